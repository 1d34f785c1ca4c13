//! The nodes, arcs and faces of the arrangement of two shapes, and where each lies in both.

use super::knowledge::BEYOND;
use super::matrix::{BOUNDARY, EXTERIOR, INTERIOR, entry};
use super::operand::Operand;
use crate::geometry::ChainKind;
use crate::locate::Location;
use crate::topology::arrangement::Arrangement;
use crate::topology::cover::Covers;
use crate::topology::edges::{Owner, Rule};
use crate::topology::mask::Window;
use crate::topology::mesh::NONE;
use crate::{BoundingBox, Coord, Point, Result};

/// The facts about a cell in the first shape. Those in the second are one bit higher.
///
/// Polygons cover all that is round it.
const COVERED: u8 = 1;
const ON_RING: u8 = 1 << 2;
/// It is on a line or a point.
const ON_LINE: u8 = 1 << 4;
/// An odd number of lines end at it.
const ODD_END: u8 = 1 << 6;
const BOTH_COVERED: u8 = 3 * COVERED;

#[inline(always)]
const fn location(facts: u8) -> u32 {
    if facts & COVERED != 0 {
        INTERIOR
    } else if facts & (ON_RING | ODD_END) != 0 {
        BOUNDARY
    } else if facts & ON_LINE != 0 {
        INTERIOR
    } else {
        EXTERIOR
    }
}

/// For all facts, the entry that a node with them makes.
static ENTRIES: [u32; 256] = {
    let (mut entries, mut facts) = ([0; 256], 0);
    while facts < entries.len() {
        entries[facts] = entry(location(facts as u8), location(facts as u8 >> 1), 0);
        facts += 1;
    }
    entries
};

/// For the interior and the boundary of one shape, and each dimension: a box of the vertices of such cells.
pub(super) struct Profile<T> {
    /// As the column of a matrix for the exterior of an empty shape.
    pub all: u32,
    boxes: [[Option<BoundingBox<T>>; 3]; 2],
}

impl<T: Coord> Profile<T> {
    /// The same column, for the cells that are sure to leave a box.
    pub fn beyond(&self, bounds: Option<BoundingBox<T>>) -> u32 {
        let mut bits = 0;
        for (boxes, row) in self.boxes.iter().zip(0..) {
            for (own, dimension) in boxes.iter().zip(0..) {
                if own.is_some_and(|own| !bounds.is_some_and(|bounds| bounds.covers(&own))) {
                    bits |= entry(row, EXTERIOR, dimension);
                }
            }
        }
        bits
    }
}

#[derive(Default)]
pub(super) struct Cells<T> {
    graph: Arrangement<T>,
    covers: Covers<T>,
    window: Window<T>,
    near: Vec<u32>,
    /// Vertices, each with a fact that no edge tells.
    marks: Vec<(u32, u8)>,
    /// For each node.
    facts: Vec<u8>,
}

impl<T: Coord> Cells<T> {
    /// Arranges one or two shapes. One that has a frame, and a mask, is seen only through that window.
    pub fn arrange(
        &mut self,
        operands: &[(&Operand<'_, T>, Option<BoundingBox<T>>)],
    ) -> Result<()> {
        let whole = operands.iter().filter(|own| own.1.is_none()).map(|own| own.0.len());
        self.graph.edges.clear(whole.sum::<usize>().max(64));
        self.marks.clear();
        for (&(operand, frame), side) in operands.iter().zip(0..) {
            self.load(operand, frame, side);
        }
        self.graph.build(true)?;
        self.covers.find(&self.graph);

        self.facts.clear();
        self.facts.resize(self.graph.nodes.len(), BOTH_COVERED);
        for (half, arc) in self.graph.originals() {
            let own = self.arc_facts(half);
            for node in arc.nodes {
                let facts = &mut self.facts[node as usize];
                *facts = (*facts | own) & !BOTH_COVERED | *facts & own;
            }
        }
        for &(vertex, fact) in &self.marks {
            let facts = &mut self.facts[vertex as usize];
            if *facts == BOTH_COVERED && self.graph.first[vertex as usize] == NONE {
                let place = self.graph.edges.places[vertex as usize];
                let covers = operands
                    .iter()
                    .zip(0..)
                    .map(|(own, side)| u8::from(own.0.locate(place) == Location::Inside) << side);
                *facts = covers.sum();
            }
            *facts = if fact >= ODD_END { *facts ^ fact } else { *facts | fact };
        }
        Ok(())
    }

    fn load(&mut self, operand: &Operand<'_, T>, frame: Option<BoundingBox<T>>, side: u8) {
        let Self { graph: Arrangement { edges, .. }, window, near, marks, .. } = self;
        let line = edges.new_owner(Owner { operand: side, rule: Rule::Line });
        let (mut last_part, mut polygon) = (NONE, NONE);
        let mut add = |points: &[Point<T>], vertices: &[[T; 2]], kind: ChainKind, part: u32| {
            let is_ring = kind == ChainKind::Ring;
            if is_ring && std::mem::replace(&mut last_part, part) != part {
                polygon = edges.new_owner(Owner { operand: side, rule: Rule::Closed });
            }
            let (before, label) = (edges.ends.len(), if is_ring { polygon } else { line });
            // A window's piece of a loop is open.
            edges.add_chain(points, is_ring, label);
            edges.add_chain(vertices, kind != ChainKind::Line, label);
            let first = points.first().copied().or(vertices.first().map(|&first| first.into()));
            if let Some(only) = first.filter(|_| edges.ends.len() == before) {
                marks
                    .push((edges.add_point(only), if is_ring { ON_RING } else { ON_LINE } << side));
            }
        };
        let mut ends = Vec::new();
        let mut note_ends = |line: &[[T; 2]]| {
            if let [first, .., last] = *line
                && first != last
            {
                ends.extend(
                    [first, last]
                        .map(Point::from)
                        .into_iter()
                        .filter(|&end| frame.is_none_or(|frame| frame.contains(end))),
                );
            }
        };
        if let Some((frame, mask)) = frame.and_then(|frame| Some((frame, operand.mask()?))) {
            mask.chains_at(&frame, near);
            mask.look(&frame, near, window);
            for (piece, &chain) in window.pieces.iter().zip(&window.chains) {
                let chain = &mask.chains[chain as usize];
                add(piece, &[], chain.kind, chain.part);
            }
            let lines =
                near.iter().filter(|&&chain| mask.chains[chain as usize].kind == ChainKind::Line);
            lines.for_each(|&chain| note_ends(mask.vertices(chain)));
        } else {
            for part in operand.shape.parts() {
                part.chains()
                    .for_each(|chain| add(&[], chain, part.chain_kind(), part.first_part()));
                if part.chain_kind() == ChainKind::Line {
                    note_ends(part.vertices());
                }
            }
        }
        marks.extend(ends.into_iter().map(|end| (edges.add_point(end), ODD_END << side)));
    }

    #[inline(always)]
    fn arc_facts(&self, half: u32) -> u8 {
        let (edges, left) = (&self.graph.edges, &self.covers.left);
        edges.terms(self.graph.arc(half).label).fold(
            left[half as usize] & left[half as usize + 1],
            |facts, term| {
                let Owner { operand, rule } = edges.owners[term.owner as usize];
                facts | if rule == Rule::Line { ON_LINE } else { ON_RING } << operand
            },
        )
    }

    /// The matrix of the nodes that `is_seen` accepts by their nearest points, and of the cells round them.
    #[inline]
    pub fn matrix(&self, is_seen: impl Fn(Point<f64>) -> bool) -> u32 {
        let Self { graph, covers, facts, .. } = self;
        let is_seen = |node: u32| {
            is_seen(
                graph
                    .nodes
                    .crossing(node)
                    .map_or_else(|| graph.edges.places[node as usize].to_f64(), |own| own.1),
            )
        };
        let mut bits = BEYOND;
        for (half, arc) in graph.originals() {
            for node in arc.nodes.into_iter().filter(|&node| is_seen(node)) {
                let [left, right] =
                    [half, half + 1].map(|half| ENTRIES[covers.left[half as usize] as usize]);
                // An entry of dimension 1 has the bits 011, and one of dimension 2 has 111.
                bits |= ENTRIES[facts[node as usize] as usize]
                    | (3 * ENTRIES[self.arc_facts(half) as usize])
                    | (7 * (left | right));
            }
        }
        self.marks
            .iter()
            .filter(|mark| is_seen(mark.0))
            .fold(bits, |bits, mark| bits | ENTRIES[facts[mark.0 as usize] as usize])
    }

    /// Of the one shape that was arranged.
    pub fn profile(&self) -> Profile<T> {
        let Self { graph, covers, facts, .. } = self;
        let mut boxes = [[None::<BoundingBox<T>>; 3]; 2];
        let mut add = |facts: u8, dimension: usize, own: Option<BoundingBox<T>>| {
            if let Some((boxes, own)) = boxes.get_mut(location(facts) as usize).zip(own) {
                boxes[dimension] = Some(boxes[dimension].map_or(own, |all| all.union(&own)));
            }
        };
        let place = |node: u32| graph.edges.places.get(node as usize).copied();
        for (half, arc) in graph.originals() {
            let own =
                BoundingBox::around(graph.inner_vertices(half).chain(arc.nodes).filter_map(place));
            add(self.arc_facts(half), 1, own);
            add(covers.left[half as usize] | covers.left[half as usize + 1], 2, own);
        }
        for &(vertex, _) in &self.marks {
            add(facts[vertex as usize], 0, BoundingBox::around(place(vertex).into_iter()));
        }
        Profile { all: self.matrix(|_| true) & !BEYOND, boxes }
    }
}
