//! Segment insertion: the triangles that a segment crosses are removed, and the cavity on each side is filled.
//!
//! Segments go in by random rounds, which bounds the expected changes by O(n log² n) (Shewchuk and Brown, 2015).

use super::cavity::{self, Rim};
use super::sites::Sites;
use super::tiles::scatter;
use crate::Turn;
use crate::index::ordering::Sort;
use crate::index::sort::Grouped;
use crate::topology::mesh::{GHOST, Mesh, NONE, next, previous};

/// Two vertices, and the polygon that their segment bounds or else [`NONE`].
pub(crate) type Constraint = ([u32; 2], u32);

/// A constrained Delaunay triangulation.
pub(crate) struct Constrained {
    pub mesh: Mesh,
    /// For each half-edge, the latest of the marks along it, or [`NONE`].
    pub labels: Vec<u32>,
    /// Each has the polygon of a constraint, and the mark before it on the same edge.
    marks: Vec<[u32; 2]>,
}

impl Constrained {
    /// Adds `constraints` to a Delaunay triangulation with its ghosts, of so many `vertices`. They may overlap
    /// and pass through vertices. If two cross elsewhere, there is no triangulation.
    pub fn new<S: Sites + ?Sized>(
        sites: &S,
        mesh: Mesh,
        vertices: usize,
        constraints: &[Constraint],
    ) -> Option<Self> {
        const ROUNDS: usize = 11;
        let leaving = mesh.leaving(if constraints.is_empty() { 0 } else { vertices });
        let all = Self {
            labels: vec![NONE; mesh.corners.len()],
            mesh,
            marks: Vec::with_capacity(constraints.len()),
        };
        let mut state = Inserter {
            sites,
            all,
            leaving,
            rims: Default::default(),
            slots: Vec::new(),
            parts: Vec::new(),
        };
        let round = |at: u32| ROUNDS - 1 - scatter(at).trailing_zeros() as usize / 3;
        let order = Grouped::new(ROUNDS, (0..constraints.len() as u32).map(|at| (round(at), at)));
        for ([mut a, mut b], polygon) in order.items.into_iter().map(|at| constraints[at as usize])
        {
            while a != b {
                let edge;
                (edge, [a, b]) = state.first_piece([a, b])?;
                state.all.mark(edge, polygon);
            }
        }
        Some(state.all)
    }

    fn mark(&mut self, edge: u32, polygon: u32) {
        let mark = self.marks.len() as u32;
        self.marks.push([polygon, self.labels[edge as usize]]);
        self.labels[edge as usize] = mark;
        self.labels[self.mesh.twin(edge) as usize] = mark;
    }

    /// The polygons of the constraints along a half-edge, once for each.
    pub fn polygons_along(&self, edge: u32) -> impl Iterator<Item = u32> {
        let first = self.marks.get(self.labels[edge as usize] as usize);
        let marks = std::iter::successors(first, |mark| self.marks.get(mark[1] as usize));
        marks.map(|mark| mark[0]).filter(|&polygon| polygon != NONE)
    }

    pub fn is_constrained(&self, edge: u32) -> bool {
        self.labels[edge as usize] != NONE
    }
}

struct Inserter<'a, S: ?Sized> {
    sites: &'a S,
    all: Constrained,
    /// A half-edge that leaves each vertex.
    leaving: Vec<u32>,
    /// Those of the cavities on the right and on the left, counter-clockwise.
    rims: [Vec<Rim>; 2],
    /// The triangles that were removed.
    slots: Vec<u32>,
    /// What is left to fill of a cavity: a range of its rim, and the half-edge beyond the base of that.
    parts: Vec<(usize, usize, u32)>,
}

impl<S: Sites + ?Sized> Inserter<'_, S> {
    /// Makes an edge of a segment, from one of its ends to the first vertex on it. It gives that, and the rest.
    fn first_piece(&mut self, ends: [u32; 2]) -> Option<(u32, [u32; 2])> {
        let mesh = &self.all.mesh;
        // Both ends are searched in step, so that a hub costs no more than its neighbour.
        let first = ends.map(|end| self.leaving[end as usize]);
        let (mut edges, mut side) = (first, 0);
        loop {
            if mesh.end(edges[side]) == ends[1 - side] {
                return Some((edges[side], [ends[0]; 2]));
            }
            edges[side] = mesh.rotated(edges[side]);
            if edges[side] == first[side] {
                break;
            }
            side = 1 - side;
        }
        let (from, to) = (ends[side], ends[1 - side]);
        let turn = |vertex: u32| (vertex != GHOST).then(|| self.sites.turn([from, to, vertex]));
        let (mut edge, mut own) = (first[side], turn(mesh.end(first[side])));
        loop {
            let (end, following) = (mesh.end(edge), turn(mesh.apex(edge)));
            let order = |vertex| self.sites.order(from, vertex, false);
            if own == Some(Turn::Collinear) && order(end) == order(to) {
                return Some((edge, [end, to]));
            } else if (own, following) == (Some(Turn::Right), Some(Turn::Left)) {
                let reached = self.dig(edge, [from, to])?;
                return Some((self.refill([from, reached]), [reached, to]));
            }
            (edge, own) = (mesh.rotated(edge), following);
        }
    }

    /// Lists the triangles that a segment crosses, from that of the half-edge `first`, up to a vertex on it.
    fn dig(&mut self, first: u32, [from, to]: [u32; 2]) -> Option<u32> {
        let (Constrained { mesh, labels, .. }, [right, left]) = (&self.all, &mut self.rims);
        let rim = |inner: u32, origin: u32| Rim {
            origin,
            inner,
            outer: mesh.twin(inner),
            label: labels[inner as usize],
        };
        right.clear();
        left.clear();
        self.slots.clear();
        right.push(rim(first, from));
        left.push(rim(previous(first), mesh.apex(first)));
        self.slots.push(first / 3);
        let (mut crossed, mut on_right) = (next(first), mesh.end(first));
        while labels[crossed as usize] == NONE {
            let entry = mesh.twin(crossed);
            let apex = mesh.apex(entry);
            let turn = if apex == to { Turn::Collinear } else { self.sites.turn([from, to, apex]) };
            self.slots.push(entry / 3);
            if turn != Turn::Left {
                right.push(rim(next(entry), on_right));
                (crossed, on_right) = (previous(entry), apex);
            }
            if turn != Turn::Right {
                left.push(rim(previous(entry), apex));
                crossed = next(entry);
            }
            if turn == Turn::Collinear {
                left.reverse();
                return Some(apex);
            }
        }
        None
    }

    /// Fills both cavities, and gives the edge between them.
    fn refill(&mut self, [from, to]: [u32; 2]) -> u32 {
        // An edge of the rim may have the cavity on both sides. Its twin is then known only once that is made, so
        // both halves are first marked as waiting for it.
        const WAITING: u32 = NONE - 1;
        let Constrained { mesh, labels, .. } = &mut self.all;
        self.rims.iter().flatten().for_each(|rim| mesh.twins[rim.inner as usize] = WAITING);
        let is_dangling = |rim: &Rim| mesh.twin(rim.outer) == WAITING;
        let mut dangling: Vec<_> = self
            .rims
            .iter()
            .flatten()
            .filter(|rim| is_dangling(rim))
            .map(|rim| [rim.inner, NONE])
            .collect();
        dangling.sort_with(Ord::cmp);

        let mut base = NONE;
        for (rims, last) in self.rims.iter().zip([to, from]) {
            let vertex = |at: usize| rims.get(at).map_or(last, |rim| rim.origin);
            let mut planned = cavity::plan(self.sites, rims.len(), vertex).into_iter();
            self.parts.push((0, rims.len(), base));
            while let Some((start, end, beyond)) = self.parts.pop() {
                if end - start == 1 {
                    let Rim { origin, inner, mut outer, label } = rims[start];
                    if let Ok(own) = dangling.binary_search_by_key(&inner, |pair| pair[0]) {
                        dangling[own][1] = beyond;
                        outer = dangling[dangling.partition_point(|pair| pair[0] < outer)][1];
                    }
                    mesh.link(beyond, outer);
                    (labels[beyond as usize], self.leaving[origin as usize]) = (label, beyond);
                    continue;
                }
                let apex = planned
                    .next()
                    .unwrap_or_else(|| cavity::best_apex(self.sites, start, end, vertex));
                let edge = 3 * self.slots.pop().unwrap_or_default();
                let at = edge as usize;
                mesh.corners[at..at + 3].copy_from_slice(&[
                    vertex(apex),
                    vertex(end),
                    vertex(start),
                ]);
                labels[at..at + 3].fill(NONE);
                mesh.link(edge, beyond);
                base = if base == NONE { edge } else { base };
                self.parts.extend([(apex, end, edge + 2), (start, apex, edge + 1)]);
            }
        }
        base
    }
}
