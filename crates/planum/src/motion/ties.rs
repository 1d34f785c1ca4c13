//! Exact boxes at the time of a collision, for when many more pairs meet at or just after it.
//!
//! Rounded bounds cannot tell such pairs from earlier ones. But if one group of segments starts
//! wholly to the left of another, and has not passed it by that time, then the two did not meet before.

use std::cmp::Ordering;

use super::quadratic::Quadratic;
use super::shape::AsMovingSegment;
use super::time::Time;
use super::tree::{Bound, Scene};
use crate::index::box_tree::BoxTree;
use crate::kernel::exact::Exact;
use crate::kernel::number::{Number, RunningBound};
use crate::{BoundingBox, Coord, Point};

/// The box of each node of a tree at one time, with the rank of each coordinate standing for it.
pub(super) struct Snapshot(Vec<BoundingBox<i64>>);

/// What a [`Snapshot`] proves of two nodes.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Apart {
    Before,
    UpToAndAt,
}

impl Snapshot {
    /// It takes O(n log n).
    pub fn new<M: AsMovingSegment>(
        scene: &Scene<M>,
        (tree, root): (&BoxTree<Bound<M::Coord>>, u32),
        time: &Time,
    ) -> Self {
        let ends = || (0..scene.segments.len() as u32).flat_map(|index| scene.get(index).ends());
        let xs = ranks(ends().map(|end| [end.at.x, end.velocity.x]), time);
        let ys = ranks(ends().map(|end| [end.at.y, end.velocity.y]), time);
        let mut boxes: Vec<BoundingBox<i64>> = Vec::with_capacity(root as usize + 1);
        // A node follows its children.
        for number in 0..=root {
            boxes.push(if tree.node(number).is_leaf() {
                let first = 2 * tree.node(number).least as usize;
                let [start, end] = [first, first + 1].map(|end| Point::new(xs[end], ys[end]));
                BoundingBox::spanning(start, end)
            } else {
                let [a, b] = tree.children(number).map(|child| boxes[child as usize]);
                a.union(&b)
            });
        }
        Self(boxes)
    }

    /// Each node comes with its box at time 0.
    pub fn apart<T: Coord>(&self, nodes: [(u32, &BoundingBox<T>); 2]) -> Option<Apart> {
        let sides = [nodes, [nodes[1], nodes[0]]].map(|[(low, below), (high, above)]| {
            let (low, high) = (self.0[low as usize], self.0[high as usize]);
            [
                (below.max.x < above.min.x, low.max.x.cmp(&high.min.x)),
                (below.max.y < above.min.y, low.max.y.cmp(&high.min.y)),
            ]
        });
        let verdict = |&side: &(bool, Ordering)| match side {
            (true, Ordering::Less) => Some(Apart::UpToAndAt),
            (true, Ordering::Equal) => Some(Apart::Before),
            _ => None,
        };
        sides.as_flattened().iter().filter_map(verdict).max()
    }
}

/// For each `[start, speed]`, how many distinct values lie below its own at `time`.
fn ranks<T: Coord>(courses: impl Iterator<Item = [T; 2]>, time: &Time) -> Vec<i64> {
    let around = [time.round().next_down(), time.round().next_up()].map(RunningBound::of);
    let order = |&([p, v], _): &([T; 2], usize), &([q, w], _): &([T; 2], usize)| {
        // The difference is linear in time, so it keeps a sign that it has on both sides.
        let [before, after] = around.map(|time| {
            (RunningBound::difference(p, q) + RunningBound::difference(v, w) * time).try_sign()
        });
        before.filter(|_| before == after).unwrap_or_else(|| {
            let (b, c) = (Exact::difference(v, w), Exact::difference(p, q));
            time.sign_of(&Quadratic { a: Exact::default(), b, c })
        })
    };
    let mut sorted: Vec<_> = courses.zip(0..).collect();
    sorted.sort_unstable_by(order);
    let mut ranks = vec![0; sorted.len()];
    for (level, rank) in sorted.chunk_by(|a, b| order(a, b).is_eq()).zip(0..) {
        level.iter().for_each(|&(_, end)| ranks[end] = rank);
    }
    ranks
}
