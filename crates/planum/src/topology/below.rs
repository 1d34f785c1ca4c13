//! For some points, the nearest of some curves that lies straight below each, by one sweep in O(n log n).
//!
//! The curves may touch but not cross. Each ray runs just left of its point, so it meets no vertex, and no curve
//! of which the point is the least. The sweep stops only at the rays, and holds whole monotone runs of the curves.

use std::cmp::Ordering;

use crate::index::ordering::Sort;
use crate::index::sort::Grouped;
use crate::index::status::{Handle, Status};
use crate::kernel::coord::{compare, ordered};
use crate::kernel::number::{Number, exact_sign};
use crate::kernel::predicates::{cross_sign, turn};
use crate::segment::Segment;
use crate::{Coord, Point, Turn};

/// A straight part of a curve that a ray meets.
struct Piece<T> {
    /// A rightward edge along which it runs.
    line: Segment<T>,
    /// The first ray past it.
    end: u32,
    name: u32,
}

/// Consecutive pieces that run one way.
struct Run {
    /// Its piece at the sweep.
    piece: u32,
    is_rightward: bool,
    /// The first ray that meets it, and the first past it.
    rays: [u32; 2],
    handle: Option<Handle>,
}

#[derive(Default)]
pub(super) struct Below<T> {
    /// In order of x, each with its name.
    points: Vec<(Point<T>, u32)>,
    pieces: Vec<Piece<T>>,
    runs: Vec<Run>,
    /// How many rays are left of the pen.
    passed: usize,
    /// Whether the pen is at the end of the last run.
    is_joined: bool,
    events: [Grouped<u32>; 2],
    status: Status,
}

impl<T: Coord> Below<T> {
    pub fn start(&mut self, points: impl Iterator<Item = (Point<T>, u32)>) {
        self.points.clear();
        self.points.extend(points);
        self.points.sort_with(|a, b| compare(a.0.x, b.0.x));
        self.pieces.clear();
        self.runs.clear();
        self.passed = 0;
    }

    /// Starts a curve. `reaches` says whether the place has at least some x.
    #[inline(always)]
    pub fn move_to(&mut self, reaches: impl Fn(T) -> bool) {
        self.seek(reaches);
        self.is_joined = false;
    }

    /// Goes on along an `edge`. A ray gets the first of its `names` if that runs rightwards, and else the second.
    #[inline(always)]
    pub fn line_to(&mut self, edge: Segment<T>, reaches: impl Fn(T) -> bool, names: [u32; 2]) {
        let from = self.passed as u32;
        self.seek(reaches);
        let to = self.passed as u32;
        if from == to {
            return;
        }
        let (is_rightward, (start, end), piece) =
            (from < to, ordered(from, to), self.pieces.len() as u32);
        self.pieces.push(Piece {
            line: edge.rightwards(),
            end,
            name: names[usize::from(!is_rightward)],
        });
        match self.runs.last_mut().filter(|run| self.is_joined && run.is_rightward == is_rightward)
        {
            Some(run) if is_rightward => run.rays[1] = end,
            Some(run) => (run.piece, run.rays[0]) = (piece, start),
            None => self.runs.push(Run { piece, is_rightward, rays: [start, end], handle: None }),
        }
        self.is_joined = true;
    }

    /// Gallops from where the pen was.
    #[inline(always)]
    fn seek(&mut self, reaches: impl Fn(T) -> bool) {
        let is_passed = |at: usize| reaches(self.points[at].0.x);
        let (mut low, mut high, mut step) = (self.passed, self.passed, 1);
        while high < self.points.len() && is_passed(high) {
            (low, high, step) = (high + 1, self.points.len().min(high + step), 2 * step);
        }
        while low > 0 && !is_passed(low - 1) {
            (low, high, step) = (low.saturating_sub(step), low - 1, 2 * step);
        }
        self.passed = low + self.points[low..high].partition_point(|point| reaches(point.0.x));
    }

    /// Visits, in order of x, the name of each point that is above a curve, with that of the nearest.
    pub fn finish(&mut self, mut visit: impl FnMut(u32, u32)) {
        let Self { points, pieces, runs, events, status, .. } = self;
        for (side, events) in events.iter_mut().enumerate() {
            events.refill(
                points.len() + 1,
                runs.iter().zip(0..).map(|(run, at)| (run.rays[side] as usize, at)),
            );
        }
        status.clear();
        for (ray, &(point, name)) in points.iter().enumerate() {
            events[1]
                .group(ray)
                .iter()
                .filter_map(|&run| runs[run as usize].handle)
                .for_each(|ended| status.remove(ended));
            let piece = |run: &mut Run| {
                while pieces[run.piece as usize].end as usize <= ray {
                    run.piece = if run.is_rightward { run.piece + 1 } else { run.piece - 1 };
                }
                &pieces[run.piece as usize]
            };
            for &new in events[0].group(ray) {
                let own = piece(&mut runs[new as usize]).line;
                let above = status.partition_point(|old| {
                    order_before(piece(&mut runs[old as usize]).line, own, point.x).is_lt()
                });
                runs[new as usize].handle = Some(status.insert_below(above, new));
            }
            let above = status.partition_point(|run| {
                let Segment { start, end } = piece(&mut runs[run as usize]).line;
                turn(start, end, point) == Turn::Left
            });
            if let Some(nearest) = status.below(above) {
                visit(name, piece(&mut runs[status.value(nearest) as usize]).name);
            }
        }
    }
}

/// The order of the heights of two rightward edges, just before an `x` that both reach.
#[inline]
fn order_before<T: Coord>(a: Segment<T>, b: Segment<T>, x: T) -> Ordering {
    let (own, other) = (ordered(a.start.y, a.end.y), ordered(b.start.y, b.end.y));
    if own.1 < other.0 || other.1 < own.0 {
        return compare(own.0, other.0);
    }
    let at_x = || {
        exact_sign!(|N| {
            let [p, q] = [a, b].map(|edge| N::difference(edge.end.x, edge.start.x));
            let [r, s] = [a, b].map(|edge| {
                N::difference(x, edge.start.x) * N::difference(edge.end.y, edge.start.y)
            });
            (N::difference(a.start.y, b.start.y) * N::clone(&p) + r) * q - s * p
        })
    };
    // Before they meet, the steeper is the lower.
    if a.end == b.end { Ordering::Equal } else { at_x() }
        .then_with(|| cross_sign(a.start, a.end, b.start, b.end))
}
