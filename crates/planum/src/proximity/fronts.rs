//! The parts of two sets that face each other, found with plain boxes round long runs of edges.
//!
//! One question seldom needs more of two long lines, and indexing the rest would take most of its time.

use std::ops::Range;

use super::capsule::{at_most, box_gap};
use super::tree::{EdgeTree, edges_of, link};
use crate::geometry::Shape;
use crate::index::box_tree::{BoxTree, Boxes, Entry, runs};
use crate::{BoundingBox, Coord};

const RUN_EDGES: u32 = 32;
/// How many pairs of nodes are tried for each run. Sets that need more face each other nearly everywhere.
const STEPS_PER_RUN: usize = 8;

/// A set's edges, in runs.
struct Side<'a, T> {
    vertices: &'a [[T; 2]],
    ends: Vec<u32>,
    runs: Vec<Range<u32>>,
    /// For each run, no more than its distance from the other set, unless that is beyond the reach.
    gaps: Vec<f64>,
    tree: BoxTree<BoundingBox<T>>,
    root: u32,
}

impl<'a, T: Coord> Side<'a, T> {
    /// `None` if its chains are too short for runs to save anything.
    fn new(whole: Shape<'a, T>) -> Option<Self> {
        let vertices = whole.vertices();
        let (mut ends, mut all, mut boxes) =
            (Vec::with_capacity(vertices.len()), Vec::new(), Vec::new());
        for chain in edges_of(whole, vertices) {
            link(&mut ends, &chain);
            for run in runs(chain.edges, RUN_EDGES) {
                let end = vertices[ends[run.end as usize - 1] as usize].into();
                let starts =
                    BoundingBox::of_vertices(&vertices[run.start as usize..run.end as usize])?;
                boxes.push(starts.union(&BoundingBox::spanning(end, end)));
                all.push(run);
            }
            if all.len() > 64 + vertices.len() / 8 {
                return None;
            }
        }
        let mut entries: Vec<_> =
            (0..).zip(&boxes).map(|(run, &own)| Entry::of_box(run, own)).collect();
        let mut tree = BoxTree::new();
        let root = tree.add(&mut entries, &mut Boxes::<_, 1>(|run: u32| boxes[run as usize]));
        Some(Self { vertices, ends, gaps: vec![f64::INFINITY; all.len()], runs: all, tree, root })
    }

    /// The tree of the runs within `reach`, unless they are most of them.
    fn front(self, reach: f64) -> Option<EdgeTree<T>> {
        let near = self.runs.iter().zip(&self.gaps).filter(|(_, gap)| **gap <= reach);
        let kept: Vec<_> = near.map(|(run, _)| run.clone()).collect();
        (2 * kept.len() <= self.runs.len())
            .then(|| EdgeTree::of_some(self.vertices, self.ends, &kept))
    }
}

struct Approach<'a, T> {
    sides: [Side<'a, T>; 2],
    /// No less than the least distance.
    reach: f64,
    steps_left: usize,
}

impl<T: Coord> Approach<'_, T> {
    /// `None` if it runs out of steps.
    fn descend(&mut self, numbers: [u32; 2], gap: f64) -> Option<()> {
        self.steps_left = self.steps_left.checked_sub(1)?;
        let nodes = [0, 1].map(|side| self.sides[side].tree.node(numbers[side]));
        if nodes.iter().all(|node| node.is_leaf()) {
            let runs = nodes.map(|node| node.least as usize);
            let [a, b] = [0, 1].map(|side| {
                let own = &mut self.sides[side];
                own.gaps[runs[side]] = own.gaps[runs[side]].min(gap);
                own.vertices[own.runs[runs[side]].start as usize].into()
            });
            self.reach = self.reach.min(at_most(a, [b; 2]));
            return Some(());
        }
        let side = usize::from(nodes[1].len > nodes[0].len);
        let [first, second] = self.sides[side].tree.children(numbers[side]).map(|child| {
            let mut pair = numbers;
            pair[side] = child;
            (box_gap(&self.sides[side].tree.node(child).bound, &nodes[1 - side].bound), pair)
        });
        for (gap, pair) in if second.0 < first.0 { [second, first] } else { [first, second] } {
            if gap <= self.reach {
                self.descend(pair, gap)?;
            }
        }
        Some(())
    }
}

/// For each of two columns with a vertex, a tree that has every edge of every nearest pair, if that leaves out most.
pub(super) fn fronts<T: Coord>(wholes: [Shape<'_, T>; 2]) -> Option<[Option<EdgeTree<T>>; 2]> {
    let sides = [Side::new(wholes[0])?, Side::new(wholes[1])?];
    let steps_left = STEPS_PER_RUN * (sides[0].runs.len() + sides[1].runs.len());
    let mut approach = Approach { sides, reach: f64::INFINITY, steps_left };
    approach.descend([0, 1].map(|side| approach.sides[side].root), 0.0)?;
    Some(approach.sides.map(|side| side.front(approach.reach)))
}
