//! Bowyer-Watson insertion, for points that were sorted along a Hilbert curve.
//!
//! They go in by rounds, each with eight times the points of the last (after Amenta, Choi and Rote, 2003), so a
//! point is found in a step or two from the one before, and changes few triangles.

use fearless_simd::{Level, Simd};

use super::divide;
use super::sites::Sites;
use crate::kernel::determinant::error_bound;
use crate::kernel::in_circle::{Lifted, estimate};
use crate::kernel::predicates::is_between;
use crate::kernel::simd::fused;
use crate::topology::mesh::{GHOST, Mesh, NONE};
use crate::{Coord, Point, Turn};

const STRIDE: usize = 8;
/// How many triangles may be visited for each point. Spread-out points need about 12.
const BUDGET: usize = 64;

/// The most edges that one insertion may test.
const MOST_TESTED: usize = 1 << 10;

/// The triangulation, with each point that repeats a vertex and that vertex. There is none if the points are on
/// one line, or would take more than linear time.
pub(super) fn triangulate<T: Coord>(points: &[Point<T>]) -> Option<(Mesh, Vec<[u32; 2]>)> {
    let (first, mut mesh) = (first_triangle(points)?, Mesh::with_capacity(2 * points.len()));
    divide::triangle(&mut mesh, first);
    mesh.corners.resize(6 * points.len() - 6, GHOST);
    mesh.twins.resize(6 * points.len() - 6, NONE);
    let repeats = match fused(Level::new()) {
        Some(simd) => simd.vectorize(
            #[inline(always)]
            || insert_all(points, first, &mut mesh),
        ),
        None => insert_all(points, first, &mut mesh),
    }?;
    Some((mesh, repeats))
}

#[inline(always)]
fn insert_all<T: Coord>(
    points: &[Point<T>],
    first: [u32; 3],
    mesh: &mut Mesh,
) -> Option<Vec<[u32; 2]>> {
    let (count, corners) = (points.len(), &mut mesh.corners[..]);
    let mut state = Inserter {
        points,
        twins: &mut mesh.twins[..corners.len()],
        corners,
        used: 4,
        last: 9,
        work: 0,
        queue: &mut [[0; 4]; MOST_TESTED],
        rim: &mut [[0; 4]; MOST_TESTED],
        slots: &mut [0; MOST_TESTED],
        made_from: &mut vec![0; count + 1],
    };
    let (mut stride, mut repeats) = (STRIDE.pow(count.ilog(STRIDE)), Vec::new());
    let (mut is_first_round, mut is_forward) = (true, true);
    while stride > 0 {
        let round = count.div_ceil(stride);
        for step in 0..round {
            let step = if is_forward { step } else { round - 1 - step };
            let site = (step * stride) as u32;
            if (step % STRIDE == 0 && !is_first_round)
                || (site == first[0]) | (site == first[1]) | (site == first[2])
            {
                continue;
            }
            match state.locate(site) {
                Ok(triangle) => {
                    state.insert(site, triangle).filter(|()| state.work <= BUDGET * count)?
                }
                Err(vertex) => repeats.push([site, vertex]),
            }
        }
        (stride, is_first_round, is_forward) = (stride / STRIDE, false, !is_forward);
    }
    Some(repeats).filter(|_| state.work <= BUDGET * count)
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

/// The first half-edge of an edge's triangle, and the next and the previous, with no branch.
#[inline(always)]
fn around(edge: u32) -> [u32; 3] {
    let corner = edge % 3;
    let first = edge - corner;
    [first, first + (0b00_10_01 >> (2 * corner) & 3), first + (0b01_00_10 >> (2 * corner) & 3)]
}

/// A vertex, and its offset from the site that is being located.
#[derive(Clone, Copy)]
struct Seen {
    x: f64,
    y: f64,
    vertex: u32,
}

impl Seen {
    #[inline(always)]
    fn new<T: Coord>(points: &[Point<T>], from: Point<T>, vertex: u32) -> Self {
        let Lifted { x, y, .. } =
            points.get(vertex as usize).map_or(Lifted::NOWHERE, |&to| Lifted::new(from, to));
        Self { x, y, vertex }
    }

    /// Whether the site is strictly to the right of the edge from here to `end`.
    #[inline(always)]
    fn is_beyond<T: Coord>(self, end: Self, points: &[Point<T>], site: u32) -> bool {
        let (left, right) = (self.x * end.y, self.y * end.x);
        if (left - right).abs() > error_bound(left, right) {
            left < right
        } else {
            turns_right(points, [self.vertex, end.vertex, site])
        }
    }
}

struct Inserter<'a, T> {
    points: &'a [Point<T>],
    corners: &'a mut [u32],
    twins: &'a mut [u32],
    /// How many triangles are in use.
    used: u32,
    /// A half-edge of the latest triangle.
    last: u32,
    work: usize,
    /// The edges that are tested, and those of them that stay. Each is its origin, its end and its twin outside the
    /// cavity, padded to a power of two.
    queue: &'a mut [[u32; 4]; MOST_TESTED],
    rim: &'a mut [[u32; 4]; MOST_TESTED],
    /// The first half-edge of each triangle that is free.
    slots: &'a mut [u32; MOST_TESTED],
    /// For the ghost and then each vertex, the slot of the new triangle on the edge of the rim that leaves it.
    made_from: &'a mut [u32],
}

impl<T: Coord> Inserter<'_, T> {
    #[inline(always)]
    fn lifted(&self, from: Point<T>, vertex: u32) -> Lifted {
        self.points.get(vertex as usize).map_or(Lifted::NOWHERE, |&to| Lifted::new(from, to))
    }

    /// A visibility walk to a triangle that holds the site, or to a ghost that it is strictly inside. It gives a
    /// half-edge of that with its origin, its end and its apex; or else the vertex that is at the site's place.
    #[inline(always)]
    fn locate(&mut self, site: u32) -> Result<(u32, [u32; 3]), u32> {
        let (points, at) = (self.points, self.points[site as usize]);
        let (corners, twins) = (&*self.corners, &*self.twins);
        let see = |edge: u32| Seen::new(points, at, corners[edge as usize]);
        let is_beyond = |a: Seen, b: Seen| a.is_beyond(b, points, site);
        let mut edge = self.last;
        let [_, mut after, mut before] = around(edge);
        if corners[after as usize].max(corners[before as usize]) == GHOST {
            edge = if corners[after as usize] == GHOST { after } else { before };
            [_, after, before] = around(edge);
        }
        let (mut a, mut b) = (see(after), see(before));
        if is_beyond(a, b) || (corners[edge as usize] == GHOST && !is_beyond(b, a)) {
            (edge, a, b) = (twins[edge as usize], b, a);
        }
        loop {
            let (apex, [_, after, before]) = (see(edge), around(edge));
            if apex.vertex == GHOST {
                return Ok((edge, [a.vertex, b.vertex, GHOST]));
            } else if is_beyond(b, apex) {
                (edge, a) = (twins[after as usize], apex);
            } else if is_beyond(apex, a) {
                (edge, b) = (twins[before as usize], apex);
            } else {
                let is_here = |own: Seen| (own.x == 0.0) & (own.y == 0.0);
                if is_here(a) | is_here(b) | is_here(apex) {
                    return Err(if is_here(a) {
                        a.vertex
                    } else if is_here(b) {
                        b.vertex
                    } else {
                        apex.vertex
                    });
                }
                return Ok((edge, [a.vertex, b.vertex, apex.vertex]));
            }
            self.work += 1;
        }
    }

    /// Removes the triangles whose circles hold the site, and joins it to the rim of that cavity, unless that is
    /// too large.
    ///
    /// The cavity is searched breadth first, and each edge is written both as kept and as crossed. The outcome of
    /// its test only moves the ends of the lists. So no branch depends on it, and several tests run at once.
    #[inline(always)]
    fn insert(&mut self, site: u32, (edge, [a, b, c]): (u32, [u32; 3])) -> Option<()> {
        let (at, [own, after, before]) = (self.points[site as usize], around(edge));
        let twin = |edge: u32| self.twins[edge as usize];
        self.queue[..3].copy_from_slice(&[
            [a, b, twin(edge), 0],
            [b, c, twin(after), 0],
            [c, a, twin(before), 0],
        ]);
        self.slots[..3].copy_from_slice(&[own, 3 * self.used, 3 * self.used + 3]);
        self.used += 2;
        let (mut tested, mut crossed) = (0, 0);
        while tested < 3 + 2 * crossed {
            if tested > MOST_TESTED / 2 - 4 {
                return None;
            }
            let side @ [from, to, outer, _] = self.queue[tested];
            let (apex, [slot, after, before]) = (self.corners[outer as usize], around(outer));
            let (value, error) =
                estimate(self.lifted(at, to), self.lifted(at, from), self.lifted(at, apex));
            let is_crossed = if value.abs() > error {
                value > 0.0
            } else {
                conflicts(self.points, site, [from, to], apex)
            };
            self.rim[(tested - crossed) % MOST_TESTED] = side;
            self.slots[(3 + crossed) % MOST_TESTED] = slot;
            self.queue[(3 + 2 * crossed) % MOST_TESTED] =
                [from, apex, self.twins[after as usize], 0];
            self.queue[(4 + 2 * crossed) % MOST_TESTED] =
                [apex, to, self.twins[before as usize], 0];
            (tested, crossed) = (tested + 1, crossed + usize::from(is_crossed));
        }
        self.work += tested;
        let fan = || self.rim.iter().zip(&self.slots[..3 + crossed]);
        for (&[from, to, outer, _], &slot) in fan() {
            self.corners[slot as usize..][..3].copy_from_slice(&[site, from, to]);
            (self.twins[slot as usize], self.twins[outer as usize]) = (outer, slot);
            self.made_from[from.wrapping_add(1) as usize] = slot;
        }
        for (&[_, to, ..], &slot) in fan() {
            let following = self.made_from[to.wrapping_add(1) as usize];
            (self.twins[slot as usize + 1], self.twins[following as usize + 2]) =
                (following + 2, slot + 1);
        }
        self.last = own;
        Some(())
    }
}

#[inline(never)]
fn turns_right<T: Coord>(points: &[Point<T>], sites: [u32; 3]) -> bool {
    points.turn(sites) == Turn::Right
}

/// Whether the site, on the left of an edge, is in the circle of the triangle on its right. That of a ghost
/// triangle is the open half-plane outside its edge, and the inside of that edge.
#[inline(never)]
fn conflicts<T: Coord>(points: &[Point<T>], site: u32, [a, b]: [u32; 2], apex: u32) -> bool {
    let [from, to] = match (a, b, apex) {
        (_, _, GHOST) => [b, a],
        (GHOST, ..) => [apex, b],
        (_, GHOST, _) => [a, apex],
        _ => return points.should_flip([a, b], site, apex),
    };
    let at = |vertex: u32| points[vertex as usize];
    match points.turn([from, to, site]) {
        Turn::Collinear => is_between(at(site), at(from), at(to)),
        turn => turn == Turn::Left,
    }
}
