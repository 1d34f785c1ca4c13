//! Delaunay refinement (Ruppert, 1995; Shewchuk, 2002): points are added until no triangle is bad.
//!
//! The bad triangle with the shortest edge gets a point at its centre. If that would encroach on a segment, the
//! segment is split instead. New points are rounded, so each insertion is checked exactly, and one that would fold
//! a triangle is left out.

use std::collections::{BTreeMap, VecDeque};

use super::quality::{Quality, along, length, sharpest, spread, step};
use crate::kernel::in_circle::in_circle_sign;
use crate::kernel::predicates::turn;
use crate::kernel::working::Working;
use crate::topology::mesh::{Mesh, NONE, edges_of, next, previous};
use crate::{Point, Turn};

/// Segments that meet at sharp angles can split one another for ever. So for the sake of an angle, none is split
/// nearer to a vertex of the input than this part of the vertex's distance from all else.
const INNERMOST_SHELL: f64 = 1.0 / 32.0;
/// Between segments that meet at a smaller angle, in radians, good triangles would have to be too many.
const THINNEST_WEDGE: f64 = 1.0 / 32.0;
/// A shorter edge, in steps of its type, is too coarsely rounded to get a good triangle.
const FEWEST_STEPS: f64 = 64.0;

/// A constrained Delaunay triangulation with no ghosts. Its border is constrained.
pub(super) struct Domain<T> {
    pub mesh: Mesh,
    pub points: Vec<Point<T>>,
    pub is_constrained: Vec<bool>,
    /// The polygon of each triangle.
    pub polygons: Vec<u32>,
}

/// An edge of the cavity of a new point.
#[derive(Clone, Copy)]
struct Rim {
    ends: [u32; 2],
    outer: u32,
    is_constrained: bool,
    polygon: u32,
}

/// Why a point is not inserted.
enum Obstacle {
    /// It encroaches on this half-edge, or lies beyond it.
    Segment(u32),
    /// The type of coordinate has no point that would do.
    Precision,
}

struct Refiner<'a, T> {
    domain: &'a mut Domain<T>,
    quality: Quality,
    /// For each vertex of the input, how far its triangles reach in every direction.
    clearances: Vec<f64>,
    /// For each added vertex, the ends of the input's segment that it splits, or [`NONE`].
    segments: Vec<[u32; 2]>,
    /// Bad triangles, by the first bits of their shortest length. Each has the corners that it had then, starting
    /// with the one that faces that edge.
    queue: BTreeMap<u16, VecDeque<(u32, [u32; 3])>>,
    cavity: Vec<u32>,
    rim: Vec<Rim>,
    pending: Vec<u32>,
}

impl<T: Working> Domain<T> {
    /// Adds at most `budget` points, and says whether that was enough.
    pub fn refine(&mut self, quality: Quality, budget: usize) -> bool {
        let (clearances, triangles) = (self.clearances(), self.mesh.len());
        let (segments, queue, cavity, rim, pending) = Default::default();
        let mut refiner =
            Refiner { domain: self, quality, clearances, segments, queue, cavity, rim, pending };
        (0..triangles).for_each(|triangle| refiner.check(triangle));
        while let Some(mut shortest) = refiner.queue.first_entry() {
            let Some((edge, corners)) = shortest.get_mut().pop_front() else {
                shortest.remove();
                continue;
            };
            while refiner.domain.corners(edge) == corners {
                if refiner.segments.len() >= budget {
                    return false;
                } else if !refiner.mend(edge) {
                    break;
                }
            }
        }
        true
    }

    pub fn is_bad(&self, triangle: u32, quality: &Quality) -> bool {
        let places = self.places(self.shortest_edge(triangle));
        quality.is_large(places) || quality.is_skinny(places)
    }

    pub fn rough_area(&self) -> f64 {
        let area = |triangle| {
            let [a, b, c] = self.places(3 * triangle);
            (b.x.minus(a.x) * c.y.minus(a.y) - b.y.minus(a.y) * c.x.minus(a.x)) / 2.0
        };
        (0..self.mesh.len()).map(area).sum()
    }

    fn clearances(&self) -> Vec<f64> {
        let mut least = vec![f64::INFINITY; self.points.len()];
        for edge in self.mesh.half_edges() {
            let [apex, a, b] = self.places(edge);
            let gap = crate::distance_to_segment(apex, a, b).unwrap_or(0.0);
            let own = &mut least[self.mesh.apex(edge) as usize];
            *own = own.min(gap);
        }
        least
    }

    fn shortest_edge(&self, triangle: u32) -> u32 {
        3 * triangle + sharpest(self.places(3 * triangle)) as u32
    }

    /// The apex, the origin and the end of a half-edge.
    #[inline(always)]
    fn corners(&self, edge: u32) -> [u32; 3] {
        [self.mesh.apex(edge), self.mesh.origin(edge), self.mesh.end(edge)]
    }

    #[inline(always)]
    fn places(&self, edge: u32) -> [Point<T>; 3] {
        let [a, b, c] = self.corners(edge);
        [self.points[a as usize], self.points[b as usize], self.points[c as usize]]
    }
}

impl<T: Working> Refiner<'_, T> {
    fn check(&mut self, triangle: u32) {
        let edge = self.domain.shortest_edge(triangle);
        let places = self.domain.places(edge);
        if self.quality.is_large(places)
            || (self.quality.is_skinny(places)
                && !self.is_at_sharp_corner(edge)
                && length(places[1], places[2]) >= FEWEST_STEPS * step(places[1]))
        {
            let key = (length(places[1], places[2]).to_bits() >> 50) as u16;
            self.queue.entry(key).or_default().push_back((edge, self.domain.corners(edge)));
        }
    }

    fn segment_of(&self, vertex: u32) -> Option<[u32; 2]> {
        let added = (vertex as usize).checked_sub(self.clearances.len())?;
        Some(self.segments[added]).filter(|ends| ends[0] != NONE)
    }

    /// Whether a short edge spans a corner of the input, so that mending its triangle would only make a smaller
    /// one like it: the other edges are segments, or its ends are on one circle about the corner (Miller, Pav and
    /// Walkington, 2003).
    fn is_at_sharp_corner(&self, edge: u32) -> bool {
        let (is_constrained, [_, a, b]) = (&self.domain.is_constrained, self.domain.corners(edge));
        if is_constrained[next(edge) as usize] && is_constrained[previous(edge) as usize] {
            return true;
        }
        let (Some(first), Some(second)) = (self.segment_of(a), self.segment_of(b)) else {
            return false;
        };
        let mut shared = first.into_iter().filter(|end| second.contains(end));
        let (Some(corner), None) = (shared.next(), shared.next()) else { return false };
        let at = |vertex: u32| self.domain.points[vertex as usize];
        let radii = [a, b].map(|end| length(at(corner), at(end)));
        // Split points are put on the same circles, but rounded.
        let far = |ends: [u32; 2]| at(ends[usize::from(ends[0] == corner)]);
        (radii[0] - radii[1]).abs() < radii[0] / 1024.0
            || spread(at(corner), [far(first), far(second)]) < THINNEST_WEDGE
    }

    fn is_innermost(&self, segment: u32) -> bool {
        let ([_, a, b], [_, from, to]) =
            (self.domain.corners(segment), self.domain.places(segment));
        let clearance = |end: u32| self.clearances.get(end as usize).copied().unwrap_or(0.0);
        length(from, to) < INNERMOST_SHELL * clearance(a).max(clearance(b))
    }

    /// Adds one point for the triangle of a shortest edge, if one fits.
    fn mend(&mut self, edge: u32) -> bool {
        let Some(centre) = self.quality.centre(self.domain.places(edge)) else { return false };
        let inserted = self.locate(edge / 3, centre).and_then(|triangle| {
            self.clear();
            self.cavity.push(triangle);
            self.pending.extend(edges_of(triangle).into_iter().rev());
            self.dig(centre, true)
        });
        match inserted {
            Ok(()) => self.fill(centre, [NONE; 2]),
            Err(Obstacle::Segment(segment)) => {
                let is_large = || self.quality.is_large(self.domain.places(edge));
                return (!self.is_innermost(segment) || is_large()) && self.split(segment);
            }
            Err(Obstacle::Precision) => return false,
        }
        true
    }

    fn clear(&mut self) {
        self.cavity.clear();
        self.rim.clear();
        self.pending.clear();
    }

    /// Walks from a triangle whose circle holds `point`. It is then beyond one edge at most, at every step.
    fn locate(&self, mut triangle: u32, point: Point<T>) -> Result<u32, Obstacle> {
        let domain = &*self.domain;
        for _ in 0..domain.mesh.len() {
            let [a, b, c] = domain.places(3 * triangle);
            if in_circle_sign([a, b, c, point]).is_le() {
                break;
            }
            let mut sides = edges_of(triangle).into_iter().zip([(b, c), (c, a), (a, b)]);
            match sides.find(|&(_, (from, to))| turn(from, to, point) == Turn::Right) {
                None => return Ok(triangle),
                Some((edge, _)) if domain.is_constrained[edge as usize] => {
                    return Err(Obstacle::Segment(edge));
                }
                Some((edge, _)) => triangle = domain.mesh.twin(edge) / 3,
            }
        }
        Err(Obstacle::Precision)
    }

    /// Grows the cavity of a point across the pending half-edges, and lists its rim in order.
    fn dig(&mut self, point: Point<T>, may_encroach: bool) -> Result<(), Obstacle> {
        let domain = &*self.domain;
        while let Some(edge) = self.pending.pop() {
            let ([_, a, b], [_, from, to]) = (domain.corners(edge), domain.places(edge));
            let (outer, is_constrained) =
                (domain.mesh.twin(edge), domain.is_constrained[edge as usize]);
            if is_constrained && may_encroach && self.quality.encroaches(point, [from, to]) {
                return Err(Obstacle::Segment(edge));
            }
            let side = turn(from, to, point);
            let beyond = || domain.points[domain.mesh.apex(outer) as usize];
            // Only the triangle that holds the point can have it on an edge.
            if (side == Turn::Left || (side == Turn::Collinear && edge / 3 == self.cavity[0]))
                && !is_constrained
                && in_circle_sign([to, from, beyond(), point]).is_gt()
            {
                self.cavity.push(outer / 3);
                self.pending.extend([previous(outer), next(outer)]);
            } else if side == Turn::Left {
                self.rim.push(Rim {
                    ends: [a, b],
                    outer,
                    is_constrained,
                    polygon: domain.polygons[edge as usize / 3],
                });
            } else {
                return Err(Obstacle::Precision);
            }
        }
        Ok(())
    }

    /// Splits a constrained half-edge in the middle. Beside a corner of the input it splits at a power of two
    /// from that, so that all segments there are split on the same circles.
    fn split(&mut self, edge: u32) -> bool {
        let ([_, a, b], [_, from, to]) = (self.domain.corners(edge), self.domain.places(edge));
        let (own, twin) = ([a, b].map(|end| self.segment_of(end)), self.domain.mesh.twin(edge));
        let span = length(from, to);
        let shell = f64::from_bits((span / 1.5).to_bits() & 0x7ff << 52) / span;
        let point = match own {
            [None, Some(_)] if shell > 0.0 => along(from, to, shell),
            [Some(_), None] if shell > 0.0 => along(to, from, shell),
            _ => along(from, to, 0.5),
        };
        // On the border it must not lie outside, where it might cross another part of the border.
        let is_allowed = |point: &Point<T>| twin != NONE || turn(from, to, *point) != Turn::Right;
        let near = point.into_iter().flat_map(|Point { x, y }| {
            let (xs, ys) = (x.with_neighbours(), y.with_neighbours());
            [(1, 1), (0, 1), (2, 1), (1, 0), (1, 2), (0, 0), (0, 2), (2, 0), (2, 2)]
                .map(|(i, j)| Point::new(xs[i], ys[j]))
        });
        let Some(point) = near.into_iter().find(is_allowed) else { return false };
        self.clear();
        for side in [twin, edge].into_iter().filter(|&side| side != NONE) {
            self.cavity.push(side / 3);
            self.pending.extend([previous(side), next(side)]);
        }
        // No triangle holds it in the sense of `dig`.
        self.cavity.insert(0, NONE);
        if self.dig(point, false).is_err() {
            return false;
        }
        self.cavity.swap_remove(0);
        self.fill(point, [a, b]);
        if let Some(segment) = self.segments.last_mut() {
            *segment = own[0].or(own[1]).unwrap_or([a, b]);
        }
        true
    }

    /// Joins a new point to the rim. Its edges to the ends of a `split` segment are constrained.
    fn fill(&mut self, point: Point<T>, split: [u32; 2]) {
        let Domain { mesh, points, is_constrained, polygons } = &mut *self.domain;
        let new = points.len() as u32;
        points.push(point);
        self.segments.push([NONE; 2]);
        while self.cavity.len() < self.rim.len() {
            self.cavity.push(mesh.push([NONE; 3]) / 3);
            is_constrained.extend([false; 3]);
            polygons.push(NONE);
        }
        for (rim, &triangle) in self.rim.iter().zip(&self.cavity) {
            let ([a, b], first) = (rim.ends, 3 * triangle as usize);
            mesh.corners[first..first + 3].copy_from_slice(&[new, a, b]);
            mesh.twins[first..first + 3].fill(NONE);
            mesh.link(first as u32, rim.outer);
            is_constrained[first..first + 3].copy_from_slice(&[
                rim.is_constrained,
                split.contains(&b),
                split.contains(&a),
            ]);
            polygons[triangle as usize] = rim.polygon;
        }
        for at in 0..self.rim.len() {
            let following = (at + 1) % self.rim.len();
            if self.rim[at].ends[1] == self.rim[following].ends[0] {
                mesh.link(3 * self.cavity[at] + 1, 3 * self.cavity[following] + 2);
            }
        }
        (0..self.cavity.len()).for_each(|at| self.check(self.cavity[at]));
    }
}
