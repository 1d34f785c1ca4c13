//! The exact order of all ends at the time of a collision, for when many more pairs meet at or just after it.
//!
//! Rounded bounds cannot tell such pairs from earlier ones. But if one group of segments starts wholly to one
//! side of another, and has not passed it by that time, then the two did not meet before.

use std::cmp::Ordering;

use super::quadratic::Quadratic;
use super::shape::{AsMovingSegment, End};
use super::time::Time;
use super::tree::{Bound, Scene};
use crate::index::box_tree::BoxTree;
use crate::kernel::coord::compare;
use crate::kernel::exact::Exact;
use crate::kernel::number::{Number, RunningBound, cross, offset};
use crate::kernel::predicates::cross_sign;
use crate::segment::Segment;
use crate::{BoundingBox, Coord, Point};

/// For each axis and each node of a tree, a box of the ranks of its ends: at time 0 in x, and at a later time in y.
pub(super) struct Snapshot(Vec<Vec<BoundingBox<i64>>>);

/// What a [`Snapshot`] proves of two nodes.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Apart {
    Before,
    UpToAndAt,
}

#[derive(Clone, Copy)]
enum Axis<T> {
    X,
    Y,
    Across(Segment<T>),
}

impl Snapshot {
    /// Along x, along y, and across a `slant` that others may share. It takes O(n log n).
    pub fn new<M: AsMovingSegment>(
        scene: &Scene<M>,
        (tree, root): (&BoxTree<Bound<M::Coord>>, u32),
        time: &Time,
        slant: Segment<M::Coord>,
    ) -> Self {
        let ends: Vec<_> =
            (0..scene.segments.len() as u32).flat_map(|index| scene.get(index).ends()).collect();
        let around = [time.round().next_down(), time.round().next_up()].map(RunningBound::of);
        let boxes = |axis: Axis<M::Coord>| {
            let first = ranks(&ends, |a, b| axis.order(a.at, b.at));
            let last = ranks(&ends, |a, b| axis.order_at(time, around, [a, b]));
            let mut boxes: Vec<BoundingBox<i64>> = Vec::with_capacity(root as usize + 1);
            // A node follows its children.
            for number in 0..=root {
                boxes.push(if tree.node(number).is_leaf() {
                    let start = 2 * tree.node(number).least as usize;
                    let [a, b] = [start, start + 1].map(|end| Point::new(first[end], last[end]));
                    BoundingBox::spanning(a, b)
                } else {
                    let [a, b] = tree.children(number).map(|child| boxes[child as usize]);
                    a.union(&b)
                });
            }
            boxes
        };
        let is_slanted = slant.start.x != slant.end.x && slant.start.y != slant.end.y;
        Self(
            [Axis::X, Axis::Y]
                .into_iter()
                .chain(is_slanted.then_some(Axis::Across(slant)))
                .map(boxes)
                .collect(),
        )
    }

    pub fn apart(&self, [a, b]: [u32; 2]) -> Option<Apart> {
        let verdict = |[low, high]: [BoundingBox<i64>; 2]| match low.max.y.cmp(&high.min.y) {
            Ordering::Less if low.max.x < high.min.x => Some(Apart::UpToAndAt),
            Ordering::Equal if low.max.x < high.min.x => Some(Apart::Before),
            _ => None,
        };
        let sides = self
            .0
            .iter()
            .flat_map(|boxes| [[a, b], [b, a]].map(|pair| pair.map(|node| boxes[node as usize])));
        sides.filter_map(verdict).max()
    }
}

impl<T: Coord> Axis<T> {
    /// How far `a` is ahead of `b`.
    fn lead<N: Number>(self, a: Point<T>, b: Point<T>) -> N {
        match self {
            Self::X => N::difference(a.x, b.x),
            Self::Y => N::difference(a.y, b.y),
            Self::Across(slant) => cross(&offset(slant.start, slant.end), &offset(b, a)),
        }
    }

    /// The sign of that.
    fn order(self, a: Point<T>, b: Point<T>) -> Ordering {
        match self {
            Self::X => compare(a.x, b.x),
            Self::Y => compare(a.y, b.y),
            Self::Across(slant) => cross_sign(slant.start, slant.end, b, a),
        }
    }

    /// The same at a `time`, which lies between the two `around` it.
    fn order_at(self, time: &Time, around: [RunningBound; 2], [a, b]: [End<T>; 2]) -> Ordering {
        let (v, w) = (a.velocity.to_point(), b.velocity.to_point());
        // The lead is linear in time, so it keeps a sign that it has on both sides.
        let (lead, gain) = (self.lead::<RunningBound>(a.at, b.at), self.lead::<RunningBound>(v, w));
        let [before, after] = around.map(|time| (lead + gain * time).try_sign());
        before.filter(|_| before == after).unwrap_or_else(|| {
            time.sign_of(&Quadratic {
                a: Exact::default(),
                b: self.lead(v, w),
                c: self.lead(a.at, b.at),
            })
        })
    }
}

/// For each end, how many distinct places come before its own.
fn ranks<T: Copy>(ends: &[End<T>], order: impl Fn(End<T>, End<T>) -> Ordering) -> Vec<i64> {
    let mut sorted: Vec<_> = ends.iter().copied().zip(0..).collect();
    sorted.sort_unstable_by(|a, b| order(a.0, b.0));
    let mut ranks = vec![0; sorted.len()];
    for (level, rank) in sorted.chunk_by(|a, b| order(a.0, b.0).is_eq()).zip(0..) {
        level.iter().for_each(|&(_, end): &(_, usize)| ranks[end] = rank);
    }
    ranks
}
