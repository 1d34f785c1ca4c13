//! A constrained triangulation of the plane, which has every piece of the arrangement as an edge.

use super::arrangement::Arrangement;
use super::vertex::{Compass, Vertex, orient};
use crate::index::status::Status;
use crate::kernel::coord::ordered;
use crate::{Coord, Turn};

pub(super) const NONE: u32 = u32::MAX;

/// Half-edge `3t + k` leaves the `k`th corner of triangle `t`, and has the triangle on its left.
pub(super) struct Triangles {
    /// The vertex that each half-edge leaves.
    pub origins: Vec<u32>,
    /// The same edge the other way; [`NONE`] between two far vertices.
    pub twins: Vec<u32>,
    /// Whether it is a piece of the arrangement.
    pub constrained: Vec<bool>,
}

#[inline(always)]
pub(super) fn next(edge: u32) -> u32 {
    if edge % 3 == 2 { edge - 2 } else { edge + 1 }
}

#[inline(always)]
pub(super) fn previous(edge: u32) -> u32 {
    if edge.is_multiple_of(3) { edge + 2 } else { edge - 1 }
}

/// Adds the four far vertices to the arrangement, and triangulates it in O(n log n).
pub(super) fn triangulate<T: Coord>(arrangement: &mut Arrangement<T>) -> Triangles {
    let far = [Compass::West, Compass::South, Compass::East, Compass::North];
    arrangement.vertices.extend(far.map(Vertex::Far));
    let mut triangles = connect(sweep(arrangement), &arrangement.pieces);
    triangles.lawson_flips(&arrangement.vertices);
    triangles
}

/// The edge of what is triangulated between two neighbouring pieces: a chain from the left end of
/// the lower one and a chain from that of the upper, which end in the same, latest vertex.
#[derive(Clone, Default)]
struct Front {
    lower: Vec<u32>,
    upper: Vec<u32>,
}

impl Front {
    /// Joins a new vertex to all that it sees of the front.
    fn advance<T: Coord>(&mut self, new: u32, vertices: &[Vertex<T>], origins: &mut Vec<u32>) {
        for (chain, is_lower) in [(&mut self.lower, true), (&mut self.upper, false)] {
            while let [.., earlier, later] = chain[..] {
                let triangle = if is_lower { [earlier, new, later] } else { [later, new, earlier] };
                let [a, b, c] = triangle.map(|vertex| &vertices[vertex as usize]);
                if orient(a, b, c) != Turn::Left {
                    break;
                }
                origins.extend(triangle);
                chain.pop();
            }
            chain.push(new);
        }
    }
}

/// One sweep from left to right, which keeps a front under each active piece and one above all.
fn sweep<T: Coord>(Arrangement { vertices, pieces }: &Arrangement<T>) -> Vec<u32> {
    let count = vertices.len() as u32 - 4;
    let [west, south, east, north] = [0, 1, 2, 3].map(|k| count + k);
    let mut ends: Vec<[u32; 2]> = pieces.iter().map(|piece| piece.0).collect();
    ends.dedup();
    let vertex = |index: u32| &vertices[index as usize];
    let top = ends.len();
    let mut fronts = vec![Front::default(); top + 1];
    fronts[top] = Front { lower: vec![south, west], upper: vec![north, west] };
    let (mut status, mut origins, mut started) =
        (Status::new(), Vec::with_capacity(6 * vertices.len()), 0);

    for here in 0..count {
        let mut above = status.partition_point(|piece| {
            let [from, to] = ends[piece as usize];
            to != here && orient(vertex(from), vertex(to), vertex(here)) == Turn::Left
        });
        // The fronts under the pieces that end here, and the one over them, merge into one.
        let mut lowest = None;
        let (over, upper) = loop {
            let piece = above.map_or(top, |place| status.value(place) as usize);
            let mut front = std::mem::take(&mut fronts[piece]);
            front.advance(here, vertices, &mut origins);
            lowest.get_or_insert(front.lower);
            let Some(ending) = above.filter(|_| ends[piece][1] == here) else {
                break (piece, front.upper);
            };
            above = status.above(ending);
            status.remove(ending);
        };

        let leaving = ends[started..].iter().take_while(|piece| piece[0] == here).count();
        let by_slope = |a: &[u32; 2], b: &[u32; 2]| {
            (orient(vertex(here), vertex(b[1]), vertex(a[1])) as i8).cmp(&0)
        };
        ends[started..started + leaving].sort_unstable_by(by_slope);
        let mut lower = || lowest.take().unwrap_or_else(|| vec![here]);
        for (piece, front) in fronts.iter_mut().enumerate().skip(started).take(leaving) {
            *front = Front { lower: lower(), upper: vec![here] };
            status.insert_below(above, piece as u32);
        }
        fronts[over] = Front { lower: lower(), upper };
        started += leaving;
    }
    origins.extend([count - 1, south, east, count - 1, east, north]);
    origins
}

fn connect(origins: Vec<u32>, pieces: &[([u32; 2], u32)]) -> Triangles {
    let ends =
        |edge: u32| <[u32; 2]>::from(ordered(origins[edge as usize], origins[next(edge) as usize]));
    let mut edges: Vec<_> = (0..origins.len() as u32).map(|edge| (ends(edge), edge)).collect();
    edges.sort_unstable();
    let (mut twins, mut constrained) = (vec![NONE; origins.len()], vec![false; origins.len()]);
    let mut pieces = pieces.iter().peekable();
    for pair in edges.chunk_by(|a, b| a.0 == b.0) {
        if let [(ends, a), (_, b)] = *pair {
            (twins[a as usize], twins[b as usize]) = (b, a);
            while pieces.next_if(|piece| piece.0 == ends).is_some() {
                (constrained[a as usize], constrained[b as usize]) = (true, true);
            }
        }
    }
    debug_assert!(pieces.next().is_none());
    Triangles { origins, twins, constrained }
}

impl Triangles {
    /// Lawson flips towards a Delaunay triangulation, in which a line of sight meets few triangles.
    /// Any triangulation gives the same answers, so the choice of flips is rounded and their number
    /// is limited. That a flip is possible is exact.
    fn lawson_flips<T: Coord>(&mut self, vertices: &[Vertex<T>]) {
        let mut allowed = 24 * self.origins.len();
        let mut pending: Vec<u32> = (0..self.origins.len() as u32).rev().collect();
        while let Some(edge) = pending.pop().filter(|_| allowed > 0) {
            let twin = self.twins[edge as usize];
            if twin == NONE || self.constrained[edge as usize] {
                continue;
            }
            let quad = [edge, previous(twin), twin, previous(edge)];
            let [a, b, c, d] = quad.map(|corner| &vertices[self.origins[corner as usize] as usize]);
            let is_better = !b.is_far()
                && !d.is_far()
                && (a.is_far() || c.is_far() || seems_in_circle([a, c, d], b));
            if is_better && orient(d, a, b) == Turn::Left && orient(b, c, d) == Turn::Left {
                self.flip(edge, twin);
                pending.extend([edge, next(edge), twin, next(twin)]);
                allowed -= 1;
            }
        }
    }

    /// Replaces an edge by the other diagonal. The edge and its twin become outer edges.
    fn flip(&mut self, edge: u32, twin: u32) {
        let (before, twin_before) = (previous(edge) as usize, previous(twin) as usize);
        let moved = [(edge, twin_before), (twin, before)].map(|(slot, from)| {
            (slot, self.origins[from], self.twins[from], self.constrained[from])
        });
        for (slot, origin, outer, constrained) in moved {
            (
                self.origins[slot as usize],
                self.twins[slot as usize],
                self.constrained[slot as usize],
            ) = (origin, outer, constrained);
            if outer != NONE {
                self.twins[outer as usize] = slot;
            }
        }
        (self.twins[before], self.twins[twin_before]) = (twin_before as u32, before as u32);
        (self.constrained[before], self.constrained[twin_before]) = (false, false);
    }
}

/// A rounded in-circle test of `vertex` against a counter-clockwise triangle. The margin keeps
/// cocircular points from being flipped back and forth.
fn seems_in_circle<T: Coord>(triangle: [&Vertex<T>; 3], vertex: &Vertex<T>) -> bool {
    let [a, b, c] = triangle.map(|corner| match (vertex, corner) {
        (Vertex::Given(from), Vertex::Given(to)) => (to.x.minus(from.x), to.y.minus(from.y)),
        _ => {
            let [from, to] = [vertex, corner].map(|end| end.waypoint().to_f64());
            (to.x - from.x, to.y - from.y)
        }
    });
    let (mut sum, mut size) = (0.0, 0.0);
    for (p, q, r) in [(a, b, c), (b, c, a), (c, a, b)] {
        let lift = p.0 * p.0 + p.1 * p.1;
        sum += lift * (q.0 * r.1 - q.1 * r.0);
        size += lift * ((q.0 * r.1).abs() + (q.1 * r.0).abs());
    }
    sum > size * 1e-13
}
