//! The planar graph of some edges, with nothing rounded: arcs, and their order round each node.
//!
//! An arc is a run of consecutive edges, or of parts of them, from one node to the next. Arc `k` has the halves
//! `2k`, which runs as its edges do, and `2k + 1`, which runs back.

use super::edges::Edges;
use super::mesh::NONE;
use super::noding::Nodes;
use crate::index::ordering::Sort;
use crate::kernel::predicates::cross_sign;
use crate::segment::Segment;
use crate::{Coord, Result};

#[derive(Clone, Copy, Debug)]
pub(crate) struct Arc {
    pub nodes: [u32; 2],
    /// The first and the last that it runs along.
    pub edges: [u32; 2],
    pub label: u32,
    /// Of arcs that coincide, the first stands for all and has all their terms. The others are not in the graph.
    pub original: u32,
}

/// A half that leaves a node.
#[derive(Clone, Copy)]
struct Spoke<T> {
    /// Its edge, in order of x and then y.
    line: Segment<T>,
    is_leftward: bool,
    half: u32,
}

#[derive(Default)]
pub(crate) struct Arrangement<T> {
    pub edges: Edges<T>,
    pub nodes: Nodes<T>,
    /// In the order of the edges.
    pub arcs: Vec<Arc>,
    /// For each half, the next one clockwise round its origin.
    pub around: Vec<u32>,
    /// For each node, the first half clockwise from straight up, or [`NONE`].
    pub first: Vec<u32>,
    spokes: Vec<Spoke<T>>,
}

impl<T: Coord> Arrangement<T> {
    /// Makes the graph of its edges. With `may_meet` false, they are equal or meet only at their ends.
    pub fn build(&mut self, may_meet: bool) -> Result<()> {
        self.edges.merge_equal();
        self.nodes.find(&mut self.edges, may_meet)?;
        self.cut_arcs();
        self.first.clear();
        self.first.resize(self.nodes.len(), NONE);
        self.around.clear();
        let origins = || self.arcs.iter().flat_map(|arc| arc.nodes).zip(0..);
        self.around.extend(
            origins().map(|(node, half)| std::mem::replace(&mut self.first[node as usize], half)),
        );
        for half in 0..self.around.len() as u32 {
            if self.first[self.origin(half) as usize] == half {
                self.sort_spokes(half);
            }
        }
        Ok(())
    }

    fn cut_arcs(&mut self) {
        let Self { edges, nodes, arcs, .. } = self;
        arcs.clear();
        let (mut from, mut first) = (NONE, NONE);
        for ((&[start, end], &label), edge) in edges.ends.iter().zip(&edges.labels).zip(0..) {
            if edges.is_junction[start as usize] {
                (from, first) = (start, edge);
            }
            let mut last = start;
            let mut reach = |node: u32| {
                if std::mem::replace(&mut last, node) != node {
                    arcs.push(Arc {
                        nodes: [from, node],
                        edges: [first, edge],
                        label,
                        original: arcs.len() as u32,
                    });
                    (from, first) = (node, edge);
                }
            };
            nodes.along(edge as usize).iter().for_each(|&node| reach(node));
            if edges.is_junction[end as usize] {
                reach(end);
            }
        }
    }

    /// Makes a clockwise ring of the list of a node's halves, which starts with `last`.
    #[inline(always)]
    fn sort_spokes(&mut self, last: u32) {
        let mut spokes = std::mem::take(&mut self.spokes);
        spokes.clear();
        let mut half = last;
        while half != NONE {
            let Segment { start, end } = self.direction(half);
            spokes.push(Spoke {
                line: Segment { start, end }.rightwards(),
                is_leftward: end.precedes(start),
                half,
            });
            half = self.around[half as usize];
        }
        let order = |a: &Spoke<T>, b: &Spoke<T>| {
            a.is_leftward
                .cmp(&b.is_leftward)
                .then_with(|| cross_sign(a.line.start, a.line.end, b.line.start, b.line.end))
        };
        let mut has_ties = false;
        spokes.sort_with(|a, b| {
            order(a, b).then_with(|| {
                has_ties = true;
                a.half.cmp(&b.half)
            })
        });
        if has_ties {
            spokes.dedup_by(|copy, original| {
                let is_copy = order(copy, original).is_eq();
                if is_copy && !copy.is_leftward {
                    self.merge(copy.half, original.half);
                }
                is_copy
            });
        }
        let (node, mut next) = (self.origin(last), spokes[0].half);
        self.first[node as usize] = next;
        for spoke in spokes.iter().rev() {
            self.around[spoke.half as usize] = std::mem::replace(&mut next, spoke.half);
        }
        self.spokes = spokes;
    }

    fn merge(&mut self, copy: u32, original: u32) {
        let [own, other] = [original, copy].map(|half| self.arc(half).label);
        self.arcs[original as usize / 2].label =
            self.edges.sum(own, other, copy % 2 == original % 2);
        self.arcs[copy as usize / 2].original = original / 2;
    }

    #[inline(always)]
    pub fn arc(&self, half: u32) -> &Arc {
        &self.arcs[half as usize / 2]
    }

    /// The arcs of the graph, each with its first half.
    #[inline]
    pub fn originals(&self) -> impl Iterator<Item = (u32, &Arc)> {
        (0..).zip(&self.arcs).filter(|(at, arc)| arc.original == *at).map(|(at, arc)| (2 * at, arc))
    }

    #[inline(always)]
    pub fn origin(&self, half: u32) -> u32 {
        self.arc(half).nodes[half as usize % 2]
    }

    /// The whole edge along which a half sets out, turned its way.
    #[inline(always)]
    pub fn direction(&self, half: u32) -> Segment<T> {
        let side = half as usize % 2;
        let Segment { start, end } = &self.nodes.segments[self.arc(half).edges[side] as usize];
        Segment { start: *[start, end][side], end: *[end, start][side] }
    }

    /// The vertices between the ends of a half, in its order.
    #[inline(always)]
    pub fn inner_vertices(&self, half: u32) -> impl Iterator<Item = u32> {
        let [first, last] = self.arc(half).edges;
        (first..last).map(move |edge| {
            self.edges.ends
                [if half.is_multiple_of(2) { edge } else { first + (last - 1 - edge) } as usize][1]
        })
    }

    /// The other halves that leave the origin of one, clockwise.
    #[inline(always)]
    pub fn others(&self, half: u32) -> impl Iterator<Item = u32> {
        let next =
            move |&other: &u32| Some(self.around[other as usize]).filter(|&next| next != half);
        std::iter::successors(next(&half), next)
    }
}
