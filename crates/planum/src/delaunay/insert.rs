//! Bowyer-Watson insertion, for points that were sorted along a Hilbert curve.
//!
//! They go in by rounds, each with eight times the points of the last (after Amenta, Choi and Rote, 2003), so a
//! point is found in a step or two from the one before, and changes few triangles.

use super::divide;
use super::sites::Sites;
use crate::kernel::determinant::error_bound;
use crate::kernel::in_circle::{Lifted, estimate};
use crate::kernel::predicates::is_between;
use crate::topology::mesh::{GHOST, Mesh, NONE, next, previous};
use crate::{Coord, Point, Turn};

const STRIDE: usize = 8;
/// How many triangles may be visited for each point. Spread-out points need about 12.
const BUDGET: usize = 64;

/// The triangulation, with each point that repeats a vertex and that vertex. There is none if the points are on
/// one line, or would take more than linear time.
pub(super) fn triangulate<T: Coord>(points: &[Point<T>]) -> Option<(Mesh, Vec<[u32; 2]>)> {
    let count = points.len();
    let mut stride = STRIDE.pow(count.max(1).ilog(STRIDE));
    let first = first_triangle(points)?;
    let mut mesh = Mesh::with_capacity(2 * count);
    divide::triangle(&mut mesh, first);
    mesh.corners.resize(6 * count - 6, GHOST);
    mesh.twins.resize(6 * count - 6, NONE);
    let mut state = Inserter { points, mesh, used: 4, last: 9, work: 0, stack: Vec::new() };
    let (mut repeats, mut is_first_round, mut is_forward) = (Vec::new(), true, true);
    while stride > 0 {
        let round = count.div_ceil(stride);
        for step in 0..round {
            let step = if is_forward { step } else { round - 1 - step };
            let site = (step * stride) as u32;
            if (step % STRIDE != 0 || is_first_round) && !first.contains(&site) {
                repeats.extend(state.insert(site).map(|vertex| [site, vertex]));
                if state.work > BUDGET * count {
                    return None;
                }
            }
        }
        (stride, is_first_round, is_forward) = (stride / STRIDE, false, !is_forward);
    }
    Some((state.mesh, repeats))
}

/// Three sites, counter-clockwise.
fn first_triangle<T: Coord>(points: &[Point<T>]) -> Option<[u32; 3]> {
    let second = points.iter().rposition(|&point| point != points[0])? as u32;
    (second / 2..points.len() as u32).chain(0..second / 2).find_map(|third| {
        match points.turn([0, second, third]) {
            Turn::Left => Some([0, second, third]),
            Turn::Right => Some([0, third, second]),
            Turn::Collinear => None,
        }
    })
}

/// A vertex, as seen from the point that is being inserted.
#[derive(Clone, Copy, Default)]
struct Seen {
    lifted: Lifted,
    vertex: u32,
}

/// An edge of the cavity that has yet to be tested.
#[derive(Clone, Copy, Default)]
struct Side {
    end: Seen,
    /// Its twin, outside the cavity.
    outer: u32,
    /// The first half-edge of a triangle that is free, for the one on this edge.
    slot: u32,
}

struct Inserter<'a, T> {
    points: &'a [Point<T>],
    mesh: Mesh,
    /// How many triangles are in use.
    used: u32,
    /// A half-edge of the latest triangle.
    last: u32,
    work: usize,
    stack: Vec<Side>,
}

impl<T: Coord> Inserter<'_, T> {
    #[inline(always)]
    fn see(&self, from: Point<T>, vertex: u32) -> Seen {
        let lifted = self.points.get(vertex as usize).map_or(Lifted::NOWHERE, |&to| Lifted::new(from, to));
        Seen { lifted, vertex }
    }

    /// Whether the site is strictly to the right of the edge from `a` to `b`.
    #[inline(always)]
    fn is_beyond(&self, site: u32, a: Seen, b: Seen) -> bool {
        let (left, right) = (a.lifted.x * b.lifted.y, a.lifted.y * b.lifted.x);
        if (left - right).abs() > error_bound(left, right) {
            return left < right;
        }
        self.is_beyond_exactly([a.vertex, b.vertex, site])
    }

    #[inline(never)]
    fn is_beyond_exactly(&self, sites: [u32; 3]) -> bool {
        self.points.turn(sites) == Turn::Right
    }

    /// Inserts a site, or gives the vertex that is at its place.
    #[inline(always)]
    fn insert(&mut self, site: u32) -> Option<u32> {
        let at = self.points[site as usize];
        let (edge, corners) = self.locate(site, at);
        let is_here = |corner: &&Seen| (corner.lifted.x == 0.0) & (corner.lifted.y == 0.0);
        if let Some(same) = corners.iter().find(is_here) {
            return Some(same.vertex);
        }
        self.fill_cavity(site, at, edge, corners);
        None
    }

    /// A visibility walk to a triangle that holds the site, or to a ghost that it is strictly inside. It gives a
    /// half-edge of that, with its origin, its end and its apex.
    #[inline(always)]
    fn locate(&mut self, site: u32, at: Point<T>) -> (u32, [Seen; 3]) {
        let mut edge = self.last;
        if self.mesh.origin(edge) == GHOST || self.mesh.end(edge) == GHOST {
            edge = self.mesh.twin(if self.mesh.origin(edge) == GHOST { next(edge) } else { previous(edge) });
        }
        let (mut a, mut b) = (self.see(at, self.mesh.origin(edge)), self.see(at, self.mesh.end(edge)));
        if self.is_beyond(site, a, b) {
            (edge, a, b) = (self.mesh.twin(edge), b, a);
        }
        loop {
            let apex = self.see(at, self.mesh.apex(edge));
            if apex.vertex == GHOST {
                return (edge, [a, b, apex]);
            } else if self.is_beyond(site, b, apex) {
                (edge, a) = (self.mesh.twin(next(edge)), apex);
            } else if self.is_beyond(site, apex, a) {
                (edge, b) = (self.mesh.twin(previous(edge)), apex);
            } else {
                return (edge, [a, b, apex]);
            }
            self.work += 1;
        }
    }

    /// Removes the triangles whose circles hold the site, and joins it to the rim of that cavity. The cavity is
    /// searched depth first, so its rim comes in order, and each new triangle borders the last.
    #[inline(always)]
    fn fill_cavity(&mut self, site: u32, at: Point<T>, edge: u32, [a, b, c]: [Seen; 3]) {
        let (first, mesh) = (3 * self.used, &self.mesh);
        self.used += 2;
        let mut stack = std::mem::take(&mut self.stack);
        stack.push(Side { end: a, outer: mesh.twin(previous(edge)), slot: edge - edge % 3 });
        stack.push(Side { end: c, outer: mesh.twin(next(edge)), slot: first + 3 });
        let (mut start, mut side) = (a, Side { end: b, outer: mesh.twin(edge), slot: first });
        // The first triangle borders the last, which is not known yet.
        let mut before = first;
        loop {
            let apex = self.see(at, self.mesh.apex(side.outer));
            let (value, error) = estimate(side.end.lifted, start.lifted, apex.lifted);
            let conflicts = if value.abs() > error {
                value > 0.0
            } else {
                self.conflicts(site, [start.vertex, side.end.vertex], apex.vertex)
            };
            let mesh = &mut self.mesh;
            if conflicts {
                let corner = side.outer % 3;
                let slot = side.outer - corner;
                let (after, last) = (slot + (9 >> (2 * corner) & 3), slot + (18 >> (2 * corner) & 3));
                stack.push(Side { end: side.end, outer: mesh.twin(last), slot });
                side = Side { end: apex, outer: mesh.twin(after), slot: side.slot };
                self.work += 2;
                continue;
            }
            let slot = side.slot as usize;
            mesh.twins[before as usize + 1] = side.slot + 2;
            mesh.corners[slot..slot + 3].copy_from_slice(&[site, start.vertex, side.end.vertex]);
            mesh.twins[slot..slot + 3].copy_from_slice(&[side.outer, NONE, before + 1]);
            mesh.twins[side.outer as usize] = side.slot;
            (start, before) = (side.end, side.slot);
            let Some(following) = stack.pop() else { break };
            side = following;
        }
        self.mesh.link(before + 1, first + 2);
        (self.last, self.stack) = (before, stack);
    }

    /// Whether the site, on the left of an edge, is in the circle of the triangle on its right. That of a ghost
    /// triangle is the open half-plane outside its edge, and the inside of that edge.
    #[inline(never)]
    fn conflicts(&self, site: u32, [a, b]: [u32; 2], apex: u32) -> bool {
        let [from, to] = match (a, b, apex) {
            (_, _, GHOST) => [b, a],
            (GHOST, ..) => [apex, b],
            (_, GHOST, _) => [a, apex],
            _ => return self.points.should_flip([a, b], site, apex),
        };
        let at = |vertex: u32| self.points[vertex as usize];
        match self.points.turn([from, to, site]) {
            Turn::Collinear => is_between(at(site), at(from), at(to)),
            turn => turn == Turn::Left,
        }
    }
}
