//! The earliest collision among many segments, by branch and bound on a tree of swept boxes.

use super::contact::{Collision, Contact, contact};
use super::quadratic::Tests;
use super::shape::{AsMovingSegment, End, check_moving};
use super::swept::SweptBox;
use super::time::Time;
use crate::index::box_tree::{BoxTree, Entry, Recipe};
use crate::kernel::coord::ordered;
use crate::kernel::number::RunningBound;
use crate::{Error, Result};

/// The first two segments to meet from time 0 on, or `None` if no two ever do. Among pairs that
/// meet at exactly that time, it is the least.
///
/// It takes O(n log n), and constant time for each pair whose moving boxes overlap before the
/// earliest collision. That is O(n²) at worst, for many long segments side by side that do not meet.
///
/// # Errors
/// [`Error::NonFinite`] with the segment's index, or [`Error::TooLarge`] from 2^31 segments.
///
/// ```
/// let rows = [[0, 0, 0, 1, 0, 0, 0, 0], [9, 0, 9, 1, -1, 0, -1, 0], [3, 0, 3, 1, 0, 0, 0, 0]];
/// let collision = planum::motion::earliest_collision(&rows)?.unwrap();
/// assert_eq!((collision.indices, collision.time), ([1, 2], 6.0));
/// # Ok::<(), planum::Error>(())
/// ```
pub fn earliest_collision<M: AsMovingSegment>(segments: &[M]) -> Result<Option<Collision>> {
    earliest_collision_until(segments, f64::INFINITY)
}

/// [`earliest_collision`], if it comes no later than `until`. Later times are never searched.
///
/// # Errors
/// As [`earliest_collision`], or [`Error::InvalidArgument`] if `until` is negative or NaN.
///
/// ```
/// use planum::motion::earliest_collision_until;
///
/// let rows = [[0, 0, 0, 1, 0, 0, 0, 0], [9, 0, 9, 1, -1, 0, -1, 0]];
/// assert!(earliest_collision_until(&rows, 9.0)?.is_some());
/// assert!(earliest_collision_until(&rows, 8.9)?.is_none());
/// # Ok::<(), planum::Error>(())
/// ```
pub fn earliest_collision_until<M: AsMovingSegment>(
    segments: &[M],
    until: f64,
) -> Result<Option<Collision>> {
    check_moving(segments)?;
    if until.is_nan() || until < 0.0 {
        return Err(Error::InvalidArgument { name: "until", expected: "0 or more" });
    }
    let entry = |(segment, index): (&M, u32)| {
        Entry::of_box(index, segment.to_moving_segment().segment.bounds())
    };
    let mut entries: Vec<_> = segments.iter().zip(0..).map(entry).collect();
    let mut search = Search { segments, tree: BoxTree::new(), horizon: until, best: None };
    if !entries.is_empty() {
        let root = search.tree.add(&mut entries, &mut SweptBoxes(segments));
        search.within(root);
    }
    let in_time = |best: &Best<_>| {
        until == f64::INFINITY || best.contact.time.order(&Time::of(until)).is_le()
    };
    Ok(search
        .best
        .filter(in_time)
        .map(|best| best.contact.rounded(best.pair.map(|index| index as usize))))
}

struct SweptBoxes<'a, M>(&'a [M]);

impl<M: AsMovingSegment> Recipe for SweptBoxes<'_, M> {
    type Bound = SweptBox<M::Coord>;
    const LEAF_SIZE: u32 = 1;

    fn around(&mut self, only: &[u32]) -> Self::Bound {
        SweptBox::around(self.0[only[0] as usize].to_moving_segment())
    }

    fn union(&mut self, [a, b]: [&Self::Bound; 2], _: &[u32]) -> Self::Bound {
        a.union(b)
    }
}

struct Best<T> {
    pair: [u32; 2],
    contact: Contact<T>,
}

struct Search<'a, M: AsMovingSegment> {
    segments: &'a [M],
    tree: BoxTree<SweptBox<M::Coord>>,
    /// No collision after this time can be the answer.
    horizon: f64,
    best: Option<Best<M::Coord>>,
}

impl<M: AsMovingSegment> Search<'_, M> {
    /// The halves of a branch, the one with the lowest index first, since that one wins ties.
    fn halves(&self, node: u32) -> [u32; 2] {
        let [a, b] = self.tree.children(node);
        if self.tree.node(a).least < self.tree.node(b).least { [a, b] } else { [b, a] }
    }

    fn within(&mut self, node: u32) {
        if !self.tree.node(node).is_leaf() {
            let [first, second] = self.halves(node);
            self.within(first);
            self.within(second);
            self.between(first, second);
        }
    }

    fn between(&mut self, a: u32, b: u32) {
        let (first, second) = (self.tree.node(a), self.tree.node(b));
        let least_pair: [u32; 2] = ordered(first.least, second.least).into();
        // Nothing is earlier than time 0, so only a lesser pair could replace a collision then.
        if self.horizon == 0.0
            && self
                .best
                .as_ref()
                .is_some_and(|best| best.pair < least_pair && best.contact.time.sign().is_eq())
        {
            return;
        }
        let Some(times) = first.bound.overlap(&second.bound, self.horizon) else { return };
        if first.is_leaf() && second.is_leaf() {
            return self.test(least_pair, times);
        }
        let (larger, smaller) = if first.len >= second.len { (a, b) } else { (b, a) };
        self.halves(larger).into_iter().for_each(|half| self.between(half, smaller));
    }

    fn test(&mut self, pair: [u32; 2], (from, to): (f64, f64)) {
        let is_ruled_out = |point: End<M::Coord>, other: [End<M::Coord>; 2]| {
            other.iter().all(|end| end.velocity == point.velocity)
                || Tests::<RunningBound>::new(point, other).rules_out(from, to)
        };
        let segments = pair.map(|index| self.segments[index as usize].to_moving_segment());
        let Some(contact) = contact(segments, is_ruled_out, &mut ()) else { return };
        if self.best.as_ref().is_none_or(|best| {
            contact.time.order(&best.contact.time).then(pair.cmp(&best.pair)).is_lt()
        }) {
            let latest =
                if contact.time.sign().is_eq() { 0.0 } else { contact.time.round().next_up() };
            self.horizon = self.horizon.min(latest);
            self.best = Some(Best { pair, contact });
        }
    }
}
