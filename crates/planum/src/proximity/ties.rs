//! A proof that whole groups of edges are no nearer than a gap that is known.
//!
//! Rounded bounds cannot rule out exact ties, and two stars that are nearest at their hubs tie in every pair of
//! edges. But the lines at the ends of a gap, square to it, are as far apart as it is long. So what lies on or
//! behind one is no nearer to what lies on or behind the other.

use std::collections::HashMap;

use super::capsule::Capsule;
use super::gap::Gap;
use super::tree::Edges;
use crate::index::box_tree::BoxTree;
use crate::kernel::predicates::{cross_sign, dot_sign};
use crate::{Coord, Point};

/// The two lines of a gap that has a length.
pub(super) struct Slab<T> {
    gap: Gap<T>,
    /// The set that has the point of the gap.
    side: usize,
    /// For a set and a node of its tree, whether all its edges are behind that set's line.
    known: HashMap<(usize, u32), bool>,
}

impl<T: Coord> Slab<T> {
    pub fn new(gap: Gap<T>, side: usize) -> Self {
        Self { gap, side, known: HashMap::new() }
    }

    fn is_behind(&self, side: usize, vertex: Point<T>) -> bool {
        let Gap { point, target: [a, b] } = self.gap;
        match (a == b, side == self.side) {
            (true, true) => dot_sign(point, a, point, vertex).is_le(),
            (true, false) => dot_sign(a, point, a, vertex).is_le(),
            (false, true) => cross_sign(a, b, vertex, point) != cross_sign(a, b, a, point),
            (false, false) => cross_sign(a, b, a, vertex) != cross_sign(a, b, a, point),
        }
    }

    pub fn has_edge_behind(&self, side: usize, edges: Edges<'_, T>, edge: u32) -> bool {
        edges.get(edge).iter().all(|&end| self.is_behind(side, end))
    }

    pub fn has_node_behind(
        &mut self,
        side: usize,
        index @ (tree, edges): (&BoxTree<Capsule<T>>, Edges<'_, T>),
        node: u32,
    ) -> bool {
        if let Some(&known) = self.known.get(&(side, node)) {
            return known;
        }
        let found = if tree.node(node).is_leaf() {
            tree.items(tree.node(node)).iter().all(|&edge| self.has_edge_behind(side, edges, edge))
        } else {
            tree.children(node).into_iter().all(|child| self.has_node_behind(side, index, child))
        };
        self.known.insert((side, node), found);
        found
    }
}
