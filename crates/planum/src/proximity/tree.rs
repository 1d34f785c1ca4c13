//! A tree of capsules over the edges of a set.

use std::cmp::Ordering;
use std::ops::Range;

use super::capsule::Capsule;
use crate::{Coord, Point};

const LEAF_EDGES: u32 = 8;

/// Consecutive edges of one chain. An edge has the number of its first vertex.
#[derive(Clone, Copy, Debug)]
struct Run {
    middle: [f64; 2],
    first: u32,
    last: u32,
}

impl Run {
    fn vertices<'a, T>(&self, all: &'a [Point<T>]) -> &'a [Point<T>] {
        &all[self.first as usize..=self.last as usize]
    }
}

#[derive(Clone, Debug)]
pub(super) struct Node<T> {
    pub capsule: Capsule<T>,
    pub least_edge: u32,
    pub content: Content,
}

#[derive(Clone, Debug)]
pub(super) enum Content {
    Children([u32; 2]),
    /// A stretch of [`Tree::edges`].
    Edges(Range<u32>),
}

/// The root is the last node.
#[derive(Clone, Debug)]
pub(super) struct Tree<T> {
    pub nodes: Vec<Node<T>>,
    pub edges: Vec<u32>,
}

impl<T: Coord> Tree<T> {
    /// Each chain is a range of edges. There is at least one, and none is empty.
    pub fn new(vertices: &[Point<T>], chains: impl Iterator<Item = Range<u32>>) -> Self {
        let mut runs = Vec::new();
        for chain in chains {
            runs.extend(chain.clone().step_by(LEAF_EDGES as usize).map(|first| {
                let last = chain.end.min(first + LEAF_EDGES);
                let [a, b] = [first, first + 1].map(|at| vertices[at as usize].to_f64());
                Run { middle: [a.x / 2.0 + b.x / 2.0, a.y / 2.0 + b.y / 2.0], first, last }
            }));
        }
        let mut tree = Self { nodes: Vec::new(), edges: Vec::with_capacity(vertices.len()) };
        tree.add(vertices, &mut runs, &mut Vec::new());
        tree
    }

    fn add(&mut self, all: &[Point<T>], mut runs: &mut [Run], scratch: &mut Vec<Point<T>>) -> u32 {
        let (mut low, mut high) = (runs[0].middle, runs[0].middle);
        for run in &*runs {
            low = [0, 1].map(|axis| low[axis].min(run.middle[axis]));
            high = [0, 1].map(|axis| high[axis].max(run.middle[axis]));
        }
        if low == high {
            runs = without_copies(all, runs);
        }
        let edges = runs.iter().map(|run| run.last - run.first);
        let node = if runs.len() <= LEAF_EDGES as usize && edges.sum::<u32>() <= LEAF_EDGES {
            let start = self.edges.len() as u32;
            scratch.clear();
            for run in &*runs {
                self.edges.extend(run.first..run.last);
                scratch.extend_from_slice(run.vertices(all));
            }
            scratch.dedup();
            Node {
                capsule: Capsule::around(scratch),
                least_edge: runs.iter().fold(u32::MAX, |least, run| least.min(run.first)),
                content: Content::Edges(start..self.edges.len() as u32),
            }
        } else {
            let (axis, half) = (usize::from(high[1] - low[1] > high[0] - low[0]), runs.len() / 2);
            if low != high {
                runs.select_nth_unstable_by(half, |a, b| a.middle[axis].total_cmp(&b.middle[axis]));
            }
            let (before, after) = runs.split_at_mut(half);
            let children = [self.add(all, before, scratch), self.add(all, after, scratch)];
            let [a, b] = children.map(|at| &self.nodes[at as usize]);
            Node {
                capsule: a.capsule.union(&b.capsule),
                least_edge: a.least_edge.min(b.least_edge),
                content: Content::Children(children),
            }
        };
        self.nodes.push(node);
        self.nodes.len() as u32 - 1
    }
}

/// Keeps the first of equal runs. Its copies lose every tie, but no bound could rule them out.
fn without_copies<'a, T: Coord>(all: &[Point<T>], runs: &'a mut [Run]) -> &'a mut [Run] {
    runs.sort_unstable_by(|a, b| {
        let order = a.vertices(all).partial_cmp(b.vertices(all));
        order.unwrap_or(Ordering::Equal).then(a.first.cmp(&b.first))
    });
    let mut kept = 1;
    for at in 1..runs.len() {
        if runs[at].vertices(all) != runs[kept - 1].vertices(all) {
            runs[kept] = runs[at];
            kept += 1;
        }
    }
    &mut runs[..kept]
}
