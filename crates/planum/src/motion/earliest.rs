//! The earliest collision among many segments, by branch and bound on a tree of swept boxes.

use super::contact::{Collision, Contact, contact};
use super::quadratic::Tests;
use super::shape::{AsMovingSegment, End, check_moving};
use super::swept::SweptBox;
use super::time::Time;
use crate::kernel::coord::ordered;
use crate::kernel::number::Bounded;
use crate::{BoundingBox, Coord, Error, Point, Result};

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
    let leaf = |(segment, least): (&M, u32)| Node {
        bounds: SweptBox::around(segment.to_moving_segment()),
        least,
        leaves: 1,
    };
    let mut leaves: Vec<_> = segments.iter().zip(0..).map(leaf).collect();
    let mut search = Search {
        segments,
        nodes: Vec::with_capacity(2 * leaves.len()),
        horizon: until,
        best: None,
    };
    if !leaves.is_empty() {
        build(&mut leaves, &mut search.nodes);
        search.within(0);
    }
    let in_time = |best: &Best<_>| {
        until == f64::INFINITY || best.contact.time.order(&Time::of(until)).is_le()
    };
    Ok(search
        .best
        .filter(in_time)
        .map(|best| best.contact.rounded(best.pair.map(|index| index as usize))))
}

/// Nodes lie in depth-first order: each is followed by its two halves.
#[derive(Clone, Copy)]
struct Node<T> {
    bounds: SweptBox<T>,
    /// The lowest index of a segment under it.
    least: u32,
    leaves: u32,
}

fn build<T: Coord>(leaves: &mut [Node<T>], nodes: &mut Vec<Node<T>>) -> Node<T> {
    let at = nodes.len();
    nodes.push(leaves[0]);
    if leaves.len() > 1 {
        let centre = |leaf: &Node<T>| {
            let (min, max) = (leaf.bounds.places.min.to_f64(), leaf.bounds.places.max.to_f64());
            Point::new(min.x / 2.0 + max.x / 2.0, min.y / 2.0 + max.y / 2.0)
        };
        let sample = leaves.iter().step_by(1 + leaves.len() / 32).map(centre);
        let is_wide = BoundingBox::around(sample)
            .is_some_and(|all| all.max.x - all.min.x > all.max.y - all.min.y);
        let key = |leaf: &Node<T>| if is_wide { centre(leaf).x } else { centre(leaf).y };
        let middle = leaves.len() / 2;
        leaves.select_nth_unstable_by(middle, |a, b| key(a).total_cmp(&key(b)));
        let (low, high) = leaves.split_at_mut(middle);
        let (low, high) = (build(low, nodes), build(high, nodes));
        let bounds = low.bounds.union(&high.bounds);
        nodes[at] =
            Node { bounds, least: low.least.min(high.least), leaves: low.leaves + high.leaves };
    }
    nodes[at]
}

struct Best<T> {
    pair: [u32; 2],
    contact: Contact<T>,
}

struct Search<'a, M: AsMovingSegment> {
    segments: &'a [M],
    nodes: Vec<Node<M::Coord>>,
    /// No collision after this time can be the answer.
    horizon: f64,
    best: Option<Best<M::Coord>>,
}

impl<M: AsMovingSegment> Search<'_, M> {
    /// The halves of a branch, the one with the lowest index first, since that one wins ties.
    fn halves(&self, node: usize) -> [usize; 2] {
        let (low, high) = (node + 1, node + 2 * self.nodes[node + 1].leaves as usize);
        if self.nodes[low].least < self.nodes[high].least { [low, high] } else { [high, low] }
    }

    fn within(&mut self, node: usize) {
        if self.nodes[node].leaves > 1 {
            let [first, second] = self.halves(node);
            self.within(first);
            self.within(second);
            self.between(first, second);
        }
    }

    fn between(&mut self, a: usize, b: usize) {
        let (first, second) = (self.nodes[a], self.nodes[b]);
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
        let Some(times) = first.bounds.overlap(&second.bounds, self.horizon) else { return };
        if first.leaves == 1 && second.leaves == 1 {
            return self.test(least_pair, times);
        }
        let (larger, smaller) = if first.leaves >= second.leaves { (a, b) } else { (b, a) };
        self.halves(larger).into_iter().for_each(|half| self.between(half, smaller));
    }

    fn test(&mut self, pair: [u32; 2], (from, to): (f64, f64)) {
        let is_ruled_out = |point: End<M::Coord>, other: [End<M::Coord>; 2]| {
            other.iter().all(|end| end.velocity == point.velocity)
                || Tests::<Bounded>::new(point, other).rules_out(from, to)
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
