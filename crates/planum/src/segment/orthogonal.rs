//! Counting the meetings of horizontal and vertical segments without listing them.

use super::shape::check_segments;
use super::{AsSegment, Segment, Step};
use crate::index::ordering::Sort;
use crate::kernel::coord::compare;
use crate::trace::report;
use crate::{Coord, Error, Observer, Point, Result};

/// How many times a horizontal segment meets a vertical one, in O(n log n), by a sweep with a
/// Fenwick tree.
///
/// A point counts as horizontal. Two segments along one line are not counted;
/// [`count_intersections`](super::count_intersections) adds those.
///
/// # Errors
/// As [`intersections`](super::intersections), or [`Error::InvalidArgument`] for a slanting segment.
///
/// ```
/// let grid = [[0, 1, 3, 1], [0, 2, 3, 2], [1, 0, 1, 3], [2, 0, 2, 1]];
/// assert_eq!(planum::segment::count_orthogonal(&grid), Ok(3));
/// ```
pub fn count_orthogonal<S: AsSegment>(segments: &[S]) -> Result<u64> {
    count_orthogonal_observed(segments, &mut ())
}

/// [`count_orthogonal`], reporting each [`Step`].
///
/// # Errors
/// As [`count_orthogonal`].
///
/// ```
/// use planum::segment::{Step, count_orthogonal_observed};
///
/// let mut steps = Vec::new();
/// count_orthogonal_observed(&[[0, 1, 3, 1], [1, 0, 1, 3]], &mut steps)?;
/// assert_eq!(steps[1], Step::Count { index: 1, meetings: 1 });
/// # Ok::<(), planum::Error>(())
/// ```
pub fn count_orthogonal_observed<S: AsSegment>(
    segments: &[S],
    observer: &mut impl Observer<Step>,
) -> Result<u64> {
    check_segments(segments)?;
    if !segments.iter().all(is_orthogonal) {
        return Err(Error::InvalidArgument { name: "every segment", expected: "level or upright" });
    }
    Ok(count_across(&rightwards(segments), observer))
}

pub(super) fn is_orthogonal(segment: &impl AsSegment) -> bool {
    let Segment { start, end } = segment.to_segment();
    start.x == end.x || start.y == end.y
}

/// The number of pairs that meet in any way, among checked orthogonal segments.
pub(super) fn count_all<S: AsSegment>(segments: &[S], ignore_joints: bool) -> u64 {
    let segments = rightwards(segments);
    let flipped = |p: Point<S::Coord>| Point::new(p.y, p.x);
    let horizontal =
        segments.iter().filter(|s| is_horizontal(s)).map(|s| (flipped(s.start), flipped(s.end)));
    let vertical = segments.iter().filter(|s| !is_horizontal(s)).map(|s| (s.start, s.end));
    let joints = if ignore_joints { count_joints(&segments) } else { 0 };
    count_across(&segments, &mut ())
        + count_along(horizontal.unzip())
        + count_along(vertical.unzip())
        - joints
}

fn rightwards<S: AsSegment>(segments: &[S]) -> Vec<Segment<S::Coord>> {
    segments.iter().map(|segment| segment.to_segment().rightwards()).collect()
}

fn is_horizontal<T: Coord>(segment: &Segment<T>) -> bool {
    segment.start.y == segment.end.y
}

/// Events at one x come in this order, so that segments that only touch are counted.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Event {
    Open,
    Count,
    Close,
}

fn count_across<T: Coord>(segments: &[Segment<T>], observer: &mut impl Observer<Step>) -> u64 {
    let (mut heights, mut events) = (Vec::new(), Vec::new());
    for (index, segment) in segments.iter().enumerate() {
        if is_horizontal(segment) {
            heights.push(segment.start.y);
            events.extend([
                (segment.start.x, Event::Open, index),
                (segment.end.x, Event::Close, index),
            ]);
        } else {
            events.push((segment.start.x, Event::Count, index));
        }
    }
    heights.sort_with(|a, b| compare(a, b));
    events.sort_with(|a, b| compare(a.0, b.0).then((a.1, a.2).cmp(&(b.1, b.2))));

    let (mut open, mut total) = (Fenwick(vec![0; heights.len() + 1]), 0);
    for (_, event, index) in events {
        let Segment { start, end } = segments[index];
        let rank = heights.partition_point(|&y| y < start.y);
        match event {
            Event::Open => {
                report(observer, || Step::Insert {
                    index,
                    position: open.sum_below(rank) as usize,
                });
                open.add(rank, 1);
            }
            Event::Count => {
                let meetings =
                    open.sum_below(heights.partition_point(|&y| y <= end.y)) - open.sum_below(rank);
                report(observer, || Step::Count { index, meetings });
                total += meetings;
            }
            Event::Close => {
                report(observer, || Step::Remove { index });
                open.add(rank, -1);
            }
        }
    }
    total
}

/// The pairs of vertical segments that meet: each meets those that start before it and have not
/// ended.
fn count_along<T: Coord>((mut starts, mut ends): (Vec<Point<T>>, Vec<Point<T>>)) -> u64 {
    starts.sort_with(|a, b| a.order(*b));
    ends.sort_with(|a, b| a.order(*b));
    let active = |(started, start): (usize, &Point<T>)| {
        started - ends.partition_point(|end| end.precedes(*start))
    };
    starts.iter().enumerate().map(|start| active(start) as u64).sum()
}

/// The pairs that share an end, less those that leave it the same way and so overlap.
fn count_joints<T: Coord>(segments: &[Segment<T>]) -> u64 {
    let mut ends = Vec::new();
    for segment in segments {
        if segment.start == segment.end {
            ends.push((segment.start, None));
        } else {
            let horizontal = is_horizontal(segment);
            ends.extend([
                (segment.start, Some((horizontal, true))),
                (segment.end, Some((horizontal, false))),
            ]);
        }
    }
    ends.sort_with(|a, b| a.0.order(b.0).then(a.1.cmp(&b.1)));
    let pairs = |group: &[_]| group.len() as u64 * (group.len() as u64 - 1) / 2;
    let sharing: u64 = ends.chunk_by(|a, b| a.0 == b.0).map(pairs).sum();
    sharing - ends.chunk_by(|a, b| a == b && a.1.is_some()).map(pairs).sum::<u64>()
}

/// Counts by rank, with O(log n) changes and prefix sums.
struct Fenwick(Vec<i32>);

impl Fenwick {
    fn add(&mut self, rank: usize, change: i32) {
        let mut node = rank + 1;
        while let Some(count) = self.0.get_mut(node) {
            *count += change;
            node += node & node.wrapping_neg();
        }
    }

    fn sum_below(&self, rank: usize) -> u64 {
        let nodes =
            std::iter::successors(Some(rank), |&node| (node > 0).then(|| node & (node - 1)));
        nodes.map(|node| self.0[node] as u64).sum()
    }
}
