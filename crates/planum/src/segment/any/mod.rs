//! Whether any two segments meet.

mod active_list;
mod shamos_hoey;

use std::ops::ControlFlow;

use super::list::pair_of;
use super::pairs::Strips;
use super::relation::{classify, is_joint};
use super::shape::check_segments;
use super::{Algorithm, AsSegment, Options, Pair, Segment, Step};
use crate::index::ordering::Sort;
use crate::kernel::coord::ordered;
use crate::trace::report;
use crate::{Observer, Point, Result};

/// A pair of segments that meets, or `None` if there is none.
///
/// Which pair depends on the [`Algorithm`], and on nothing else but the input. The default takes
/// O(n log n), however many joints it is told to ignore.
///
/// # Errors
/// As [`intersections`](super::intersections).
///
/// ```
/// use planum::segment::{Options, any_intersection};
///
/// let found = any_intersection(&[[0, 0, 4, 4], [9, 9, 9, 8], [0, 4, 4, 0]], Options::new())?;
/// assert_eq!(found.map(|pair| pair.indices), Some([0, 2]));
/// # Ok::<(), planum::Error>(())
/// ```
pub fn any_intersection<S: AsSegment>(
    segments: &[S],
    options: Options,
) -> Result<Option<Pair<S::Coord>>> {
    any_intersection_observed(segments, options, &mut ())
}

/// [`any_intersection`], reporting each [`Step`]. [`Algorithm::Auto`] has none to report.
///
/// # Errors
/// As [`intersections`](super::intersections).
///
/// ```
/// use planum::segment::{Algorithm, Options, Step, any_intersection_observed};
///
/// let (mut steps, options) = (Vec::new(), Options::new().algorithm(Algorithm::Sweep));
/// any_intersection_observed(&[[0, 0, 4, 4], [0, 4, 4, 0]], options, &mut steps)?;
/// assert_eq!(steps.last(), Some(&Step::Test { indices: [0, 1], meet: true }));
/// # Ok::<(), planum::Error>(())
/// ```
pub fn any_intersection_observed<S: AsSegment>(
    segments: &[S],
    options: Options,
    observer: &mut impl Observer<Step>,
) -> Result<Option<Pair<S::Coord>>> {
    check_segments(segments)?;
    let mut run = Run { segments, ignore_joints: options.ignore_joints, observer };
    let search = match options.algorithm {
        Algorithm::Auto => tuned(segments, options.ignore_joints),
        Algorithm::Sweep => shamos_hoey::search(&mut run),
        Algorithm::ActiveList => active_list::search(&mut run),
        Algorithm::BruteForce => (0..segments.len())
            .try_for_each(|i| (i + 1..segments.len()).try_for_each(|j| run.test(i, j))),
    };
    Ok(search.break_value().map(|indices| pair_of(segments, indices)))
}

/// Breaks with the pair that was found.
type Search = ControlFlow<[usize; 2]>;

fn tuned<S: AsSegment>(segments: &[S], ignore_joints: bool) -> Search {
    let (strips, mut witness) = (Strips::new(segments, ignore_joints), [0, 0]);
    let scan = strips.scan(strips.all(), &mut |i, j, _| {
        witness = [i, j];
        ControlFlow::Break(())
    });
    if scan.map_break(|()| witness)?.is_empty() {
        return ControlFlow::Continue(());
    }
    shamos_hoey::search(&mut Run { segments, ignore_joints, observer: &mut () })
}

/// One run of a textbook algorithm, on checked segments.
struct Run<'a, S, O> {
    segments: &'a [S],
    ignore_joints: bool,
    observer: &'a mut O,
}

/// A sweep reaches an end of a segment.
struct Event<T> {
    at: Point<T>,
    /// The order among the events at one point.
    turn: (u8, usize),
    index: usize,
    starts: bool,
}

impl<S: AsSegment, O: Observer<Step>> Run<'_, S, O> {
    fn at(&self, index: usize) -> Segment<S::Coord> {
        self.segments[index].to_segment().rightwards()
    }

    fn report(&mut self, step: impl FnOnce() -> Step) {
        report(self.observer, step);
    }

    fn test(&mut self, a: usize, b: usize) -> Search {
        let (first, second, indices) = (self.at(a), self.at(b), ordered(a, b).into());
        let meet = classify(first, second)
            .is_some_and(|kind| !(self.ignore_joints && is_joint(first, second, kind)));
        self.report(|| Step::Test { indices, meet });
        if meet { ControlFlow::Break(indices) } else { ControlFlow::Continue(()) }
    }

    /// Both ends of every segment, by x and then y, so that a vertical one is just a steep one.
    ///
    /// At one point, starts come before ends, so that segments that touch there are active together.
    /// To ignore joints it is the other way round, and lone points come and go singly in between.
    fn events(&self) -> Vec<Event<S::Coord>> {
        let mut events = Vec::with_capacity(2 * self.segments.len());
        for index in 0..self.segments.len() {
            let Segment { start, end } = self.at(index);
            let (first, last) = match (self.ignore_joints, start == end) {
                (false, _) => (0, 1),
                (true, true) => (1, 1),
                (true, false) => (2, 0),
            };
            events.push(Event { at: start, turn: (first, 2 * index), index, starts: true });
            events.push(Event { at: end, turn: (last, 2 * index + 1), index, starts: false });
        }
        events.sort_with(|a, b| a.at.order(b.at).then(a.turn.cmp(&b.turn)));
        events
    }
}
