//! The edges of a set, in a box tree of capsules.

use std::cmp::Ordering;
use std::ops::Range;

use super::capsule::{Capsule, Edge};
use crate::geometry::{GeometryType, Shape};
use crate::index::box_tree::{BoxTree, Entry, Recipe, runs, split_at_median};
use crate::{AsPoint, BoundingBox, Coord, Point};

const LEAF_EDGES: u32 = 8;

/// An edge has the number of its first vertex. A lone point is an edge of no length.
#[derive(Clone, Copy)]
pub(crate) struct Edges<'a, T> {
    pub vertices: &'a [[T; 2]],
    /// The vertex at which each edge ends.
    pub ends: &'a [u32],
}

impl<T: Coord> Edges<'_, T> {
    #[inline(always)]
    pub fn get(self, edge: u32) -> Edge<T> {
        [edge, self.ends[edge as usize]].map(|vertex| self.vertices[vertex as usize].to_point())
    }
}

pub(crate) struct EdgeTree<T> {
    pub nodes: BoxTree<Capsule<T>>,
    /// That of the first shape.
    pub root: u32,
    /// As [`Edges::ends`].
    pub ends: Vec<u32>,
}

impl<T: Coord> EdgeTree<T> {
    /// `whole` is all of a column, and has a vertex.
    pub fn new(whole: Shape<'_, T>) -> Self {
        Self::of_each(whole.vertices(), [Some(whole)].into_iter()).0
    }

    /// As [`Self::new`], with only some `kept` edges, of which there is one.
    pub fn of_some(vertices: &[[T; 2]], ends: Vec<u32>, kept: &[Range<u32>]) -> Self {
        let (edges, mut nodes) = (Edges { vertices, ends: &ends }, BoxTree::new());
        let mut entries: Vec<_> = kept.iter().flat_map(|run| leaves(edges, run.clone())).collect();
        let root = nodes.add(&mut entries, &mut Capsules { edges, scratch: &mut Vec::new() });
        Self { nodes, root, ends }
    }

    /// A tree for each of some shapes of the column with these `vertices`, and their roots. An empty or missing shape has
    /// `u32::MAX`.
    pub fn of_each<'a>(
        vertices: &[[T; 2]],
        shapes: impl Iterator<Item = Option<Shape<'a, T>>>,
    ) -> (Self, Vec<u32>) {
        let mut ends = Vec::new();
        let (mut nodes, mut roots, mut entries, mut scratch) =
            (BoxTree::new(), Vec::new(), Vec::new(), Vec::new());
        for shape in shapes {
            entries.clear();
            for chain in shape.into_iter().flat_map(|shape| edges_of(shape, vertices)) {
                link(&mut ends, &chain);
                entries.extend(leaves(Edges { vertices, ends: &ends }, chain.edges));
            }
            let mut recipe =
                Capsules { edges: Edges { vertices, ends: &ends }, scratch: &mut scratch };
            roots.push(if entries.is_empty() {
                u32::MAX
            } else {
                nodes.add(&mut entries, &mut recipe)
            });
        }
        (Self { nodes, root: roots.first().copied().unwrap_or(u32::MAX), ends }, roots)
    }
}

/// The vertices of a line, a ring or a point, and its edges.
pub(super) struct Chain {
    pub vertices: Range<u32>,
    pub edges: Range<u32>,
}

/// The chains of a shape of the column with these `vertices`, but for empty ones.
pub(super) fn edges_of<'a, T: Coord>(
    shape: Shape<'a, T>,
    vertices: &[[T; 2]],
) -> impl Iterator<Item = Chain> {
    shape.parts().flat_map(move |part| {
        let has_rings = part.geometry_type() != Some(GeometryType::LineString);
        part.chain_ranges().filter(|chain| !chain.is_empty()).map(move |chain| {
            let (first, last) = (chain.start, chain.end - 1);
            let is_open = vertices[first as usize] != vertices[last as usize];
            let closes = first == last || (has_rings && is_open);
            Chain { vertices: chain, edges: first..last + u32::from(closes) }
        })
    })
}

/// Extends [`Edges::ends`] through a chain.
pub(super) fn link(ends: &mut Vec<u32>, chain: &Chain) {
    ends.extend(ends.len() as u32 + 1..chain.vertices.end);
    ends.push(chain.vertices.start);
}

fn leaves<T: Coord>(edges: Edges<'_, T>, all: Range<u32>) -> impl Iterator<Item = Entry> {
    runs(all, LEAF_EDGES).map(move |items| {
        let [a, b] = edges.get(items.start);
        Entry { items, ..Entry::of_box(0, BoundingBox::spanning(a, b)) }
    })
}

struct Capsules<'a, T> {
    edges: Edges<'a, T>,
    scratch: &'a mut Vec<Point<T>>,
}

impl<T: Coord> Recipe for Capsules<'_, T> {
    type Bound = Capsule<T>;
    const LEAF_SIZE: u32 = LEAF_EDGES;

    fn around(&mut self, edges: &[u32]) -> Capsule<T> {
        self.scratch.clear();
        for [start, end] in edges.iter().map(|&edge| self.edges.get(edge)) {
            if self.scratch.last() != Some(&start) {
                self.scratch.push(start);
            }
            if end != start {
                self.scratch.push(end);
            }
        }
        Capsule::around(self.scratch)
    }

    fn union(&mut self, [a, b]: [&Capsule<T>; 2], _: &[u32]) -> Capsule<T> {
        a.union(b)
    }

    /// Keeps only the first of equal runs. Its copies lose every tie, but no bound could rule them
    /// out.
    fn split<'e>(&mut self, entries: &'e mut [Entry]) -> [&'e mut [Entry]; 2] {
        if entries.iter().any(|entry| entry.centre != entries[0].centre) {
            return split_at_median(entries);
        }
        let edges = |entry: &Entry| entry.items.clone().map(|edge| self.edges.get(edge));
        entries.sort_unstable_by(|a, b| {
            let order = edges(a).partial_cmp(edges(b)).unwrap_or(Ordering::Equal);
            order.then(a.items.start.cmp(&b.items.start))
        });
        let mut kept = 1;
        for at in 1..entries.len() {
            if edges(&entries[at]).ne(edges(&entries[kept - 1])) {
                entries.swap(kept, at);
                kept += 1;
            }
        }
        entries[..kept].split_at_mut(kept.div_ceil(2)).into()
    }
}
