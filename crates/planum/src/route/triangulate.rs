//! Triangles that cover the plane and have every piece of the arrangement as an edge.

use super::arrangement::Arrangement;
use super::site::{Compass, Site, orient};
use crate::index::status::Status;
use crate::kernel::coord::ordered;
use crate::{Coord, Turn};

pub(super) const NONE: u32 = u32::MAX;

/// Half-edge `3t + k` leaves the `k`th corner of triangle `t`, and has the triangle on its left.
pub(super) struct Triangles {
    /// The site that each half-edge leaves.
    pub origins: Vec<u32>,
    /// The same edge the other way; [`NONE`] between two far sites.
    pub twins: Vec<u32>,
    /// Whether it is a piece of the arrangement.
    pub fixed: Vec<bool>,
}

#[inline(always)]
pub(super) fn next(edge: u32) -> u32 {
    if edge % 3 == 2 { edge - 2 } else { edge + 1 }
}

#[inline(always)]
pub(super) fn previous(edge: u32) -> u32 {
    if edge.is_multiple_of(3) { edge + 2 } else { edge - 1 }
}

/// Adds the four far sites to the arrangement, and triangulates it in O(n log n).
pub(super) fn triangulate<T: Coord>(arrangement: &mut Arrangement<T>) -> Triangles {
    let far = [Compass::West, Compass::South, Compass::East, Compass::North];
    arrangement.sites.extend(far.map(Site::Far));
    let mut triangles = connect(sweep(arrangement), &arrangement.pieces);
    triangles.fatten(&arrangement.sites);
    triangles
}

/// The edge of what is triangulated between two neighbouring pieces: a chain from the left end of
/// the lower one and a chain from that of the upper, which end in the same, latest site.
#[derive(Clone, Default)]
struct Front {
    lower: Vec<u32>,
    upper: Vec<u32>,
}

impl Front {
    /// Joins a new site to all that it sees of the front.
    fn advance<T: Coord>(&mut self, new: u32, sites: &[Site<T>], origins: &mut Vec<u32>) {
        for (chain, is_lower) in [(&mut self.lower, true), (&mut self.upper, false)] {
            while let [.., earlier, later] = chain[..] {
                let triangle = if is_lower { [earlier, new, later] } else { [later, new, earlier] };
                let [a, b, c] = triangle.map(|site| &sites[site as usize]);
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
fn sweep<T: Coord>(Arrangement { sites, pieces }: &Arrangement<T>) -> Vec<u32> {
    let count = sites.len() as u32 - 4;
    let [west, south, east, north] = [0, 1, 2, 3].map(|k| count + k);
    let mut ends: Vec<[u32; 2]> = pieces.iter().map(|piece| piece.0).collect();
    ends.dedup();
    let site = |index: u32| &sites[index as usize];
    let top = ends.len();
    let mut fronts = vec![Front::default(); top + 1];
    fronts[top] = Front { lower: vec![south, west], upper: vec![north, west] };
    let (mut status, mut origins, mut started) =
        (Status::new(), Vec::with_capacity(6 * sites.len()), 0);

    for here in 0..count {
        let mut above = status.partition_point(|piece| {
            let [from, to] = ends[piece as usize];
            to != here && orient(site(from), site(to), site(here)) == Turn::Left
        });
        // The fronts under the pieces that end here, and the one over them, merge into one.
        let mut lowest = None;
        let (over, upper) = loop {
            let piece = above.map_or(top, |place| status.value(place) as usize);
            let mut front = std::mem::take(&mut fronts[piece]);
            front.advance(here, sites, &mut origins);
            lowest.get_or_insert(front.lower);
            let Some(ending) = above.filter(|_| ends[piece][1] == here) else {
                break (piece, front.upper);
            };
            above = status.above(ending);
            status.remove(ending);
        };

        let leaving = ends[started..].iter().take_while(|piece| piece[0] == here).count();
        let by_slope =
            |a: &[u32; 2], b: &[u32; 2]| (orient(site(here), site(b[1]), site(a[1])) as i8).cmp(&0);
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
    let (mut twins, mut fixed) = (vec![NONE; origins.len()], vec![false; origins.len()]);
    let mut pieces = pieces.iter().peekable();
    for pair in edges.chunk_by(|a, b| a.0 == b.0) {
        if let [(ends, a), (_, b)] = *pair {
            (twins[a as usize], twins[b as usize]) = (b, a);
            while pieces.next_if(|piece| piece.0 == ends).is_some() {
                (fixed[a as usize], fixed[b as usize]) = (true, true);
            }
        }
    }
    debug_assert!(pieces.next().is_none());
    Triangles { origins, twins, fixed }
}

impl Triangles {
    /// Flips edges towards a Delaunay triangulation, in which a line of sight meets few triangles.
    /// Any triangulation gives the same answers, so the choice of flips is rounded and their number
    /// is limited. That a flip is possible is exact.
    fn fatten<T: Coord>(&mut self, sites: &[Site<T>]) {
        let mut allowed = 24 * self.origins.len();
        let mut pending: Vec<u32> = (0..self.origins.len() as u32).rev().collect();
        while let Some(edge) = pending.pop().filter(|_| allowed > 0) {
            let twin = self.twins[edge as usize];
            if twin == NONE || self.fixed[edge as usize] {
                continue;
            }
            let quad = [edge, previous(twin), twin, previous(edge)];
            let [a, b, c, d] = quad.map(|corner| &sites[self.origins[corner as usize] as usize]);
            let is_better = !b.is_far()
                && !d.is_far()
                && (a.is_far() || c.is_far() || looks_encircled([a, c, d], b));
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
        let moved = [(edge, twin_before), (twin, before)]
            .map(|(slot, from)| (slot, self.origins[from], self.twins[from], self.fixed[from]));
        for (slot, origin, outer, fixed) in moved {
            (self.origins[slot as usize], self.twins[slot as usize], self.fixed[slot as usize]) =
                (origin, outer, fixed);
            if outer != NONE {
                self.twins[outer as usize] = slot;
            }
        }
        (self.twins[before], self.twins[twin_before]) = (twin_before as u32, before as u32);
        (self.fixed[before], self.fixed[twin_before]) = (false, false);
    }
}

/// Whether `site` seems to be inside the circle of a counter-clockwise triangle. The margin keeps
/// points on one circle from being flipped back and forth.
fn looks_encircled<T: Coord>(triangle: [&Site<T>; 3], site: &Site<T>) -> bool {
    let [a, b, c] = triangle.map(|corner| site.waypoint().offset_to(corner.waypoint()));
    let (mut sum, mut size) = (0.0, 0.0);
    for (p, q, r) in [(a, b, c), (b, c, a), (c, a, b)] {
        let lift = p.0 * p.0 + p.1 * p.1;
        sum += lift * (q.0 * r.1 - q.1 * r.0);
        size += lift * ((q.0 * r.1).abs() + (q.1 * r.0).abs());
    }
    sum > size * 1e-13
}
