//! Rotating calipers (Toussaint, 1983): the box on each edge of the hull, in one turn.

use std::cmp::Ordering;

use super::hull::Hull;
use crate::kernel::number::{
    Number, Rounding, SemiStatic, cross, dot, exact_sign, offset, rounded,
};
use crate::kernel::predicates::{cross_sign, dot_sign};
use crate::{Coord, Point};

/// The box that stands on an edge, as positions on the hull: the edge's start, and the first
/// corners that are farthest along it, above it and behind it.
#[derive(Clone, Copy, Default)]
pub(super) struct Frame {
    base: usize,
    front: usize,
    top: usize,
    back: usize,
}

impl Frame {
    pub fn of_least_area<T: Coord>(hull: &Hull<T>) -> Self {
        Self::least::<T, true>(hull)
    }

    pub fn of_least_width<T: Coord>(hull: &Hull<T>) -> Self {
        Self::least::<T, false>(hull).with_ends(hull)
    }

    /// The first frame of least cost. Unless that is its `AREA`, only `base` and `top` are kept up.
    fn least<T: Coord, const AREA: bool>(hull: &Hull<T>) -> Self {
        if hull.len() < 3 {
            return Self { front: hull.len() - 1, ..Self::default() };
        }
        let top = advance(hull, 0, 1, cross_sign, Ordering::Greater);
        let mut frame = Self { top, ..Self::default() }.with_ends(hull);
        let (mut best, mut least) = (frame, frame.cost::<SemiStatic, T, AREA>(hull));
        for base in 1..hull.len() {
            frame.base = base;
            frame.top = advance(hull, base, frame.top, cross_sign, Ordering::Greater);
            if AREA {
                frame.front = advance(hull, base, frame.front, dot_sign, Ordering::Greater);
                frame.back = advance(hull, base, frame.back, dot_sign, Ordering::Less);
            }
            let cost = frame.cost::<SemiStatic, T, AREA>(hull);
            let order = cross(&cost, &least).try_sign();
            if order.unwrap_or_else(|| frame.compare::<T, AREA>(best, hull)).is_lt() {
                (best, least) = (frame, cost);
            }
        }
        best
    }

    /// Finds `front` and `back` from `base` and `top`.
    fn with_ends<T: Coord>(self, hull: &Hull<T>) -> Self {
        if hull.len() < 3 {
            return self;
        }
        let front = advance(hull, self.base, self.base, dot_sign, Ordering::Greater);
        let back = advance(hull, self.base, self.top, dot_sign, Ordering::Less);
        Self { front, back, ..self }
    }

    /// The area or the squared width, as a numerator and a positive denominator.
    #[inline(always)]
    fn cost<N: Number, T: Coord, const AREA: bool>(self, hull: &Hull<T>) -> [N; 2] {
        let ([from, to], corners) = (hull.edge(self.base), hull.corners());
        let along = offset::<N, T>(from, to);
        let height = cross(&along, &offset(from, corners[self.top]));
        let factor = if AREA {
            dot(&along, &offset(corners[self.back], corners[self.front]))
        } else {
            height.clone()
        };
        [height * factor, dot(&along, &along)]
    }

    /// The exact order of two costs that are close.
    #[inline(never)]
    fn compare<T: Coord, const AREA: bool>(self, other: Self, hull: &Hull<T>) -> Ordering {
        let ([a, b], [c, d]) = (hull.edge(self.base), hull.edge(other.base));
        // The everyday ties need no arithmetic. Parallel edges have the same box, as do
        // perpendicular ones, and a box no longer than its edge has twice the area of a triangle.
        let spans = |frame: Self| frame.back == frame.base && frame.front == hull.next(frame.base);
        let same_area =
            || dot_sign(a, b, c, d).is_eq() || (hull.len() == 3 && spans(self) && spans(other));
        if cross_sign(a, b, c, d).is_eq() || (AREA && same_area()) {
            return Ordering::Equal;
        }
        exact_sign!(|N| cross(&self.cost::<N, T, AREA>(hull), &other.cost::<N, T, AREA>(hull)))
    }

    /// The ends of the base, and the lowest index on each further side.
    pub fn indices<T: Coord>(self, hull: &Hull<T>) -> Vec<usize> {
        if hull.len() < 3 {
            return hull.indices.clone();
        }
        let [a, b] = hull.edge(self.base);
        let lowest = |at: usize, sign: fn(_, _, _, _) -> Ordering| {
            let [c, d] = hull.edge(at);
            let last = if sign(a, b, c, d).is_eq() { hull.next(at) } else { at };
            hull.indices[at].min(hull.indices[last])
        };
        vec![
            hull.indices[self.base],
            hull.indices[hull.next(self.base)],
            lowest(self.front, dot_sign),
            lowest(self.top, cross_sign),
            lowest(self.back, dot_sign),
        ]
    }

    /// The corners, each coordinate rounded once.
    pub fn corners<T: Coord>(self, hull: &Hull<T>) -> [Point<f64>; 4] {
        let [from, to] = hull.edge(self.base);
        if hull.len() >= 3 && from.x != to.x && from.y != to.y {
            let found = rounded!(|N| self.slanting_corners::<N, T>(hull));
            return [0, 2, 4, 6].map(|at| Point::new(found[at], found[at + 1]));
        }
        // The corners of a segment or an axis-aligned box are made of given coordinates.
        let [front, top, back] = [self.front, self.top, self.back].map(|at| hull.corners()[at]);
        [(back, from), (front, from), (front, top), (back, top)].map(|(end, side)| {
            let (x, y) = match (hull.len() < 3, from.y == to.y) {
                (true, _) => (end.x, end.y),
                (_, true) => (end.x, side.y),
                (_, false) => (side.x, end.y),
            };
            // Adding zero turns -0.0 into 0.0.
            Point::new(x.approx() + 0.0, y.approx() + 0.0)
        })
    }

    /// Each corner is the foot of `back` or `front` on the base's line, or on the parallel at `top`.
    #[inline]
    fn slanting_corners<N: Rounding, T: Coord>(self, hull: &Hull<T>) -> [f64; 8] {
        let ([from, to], corners) = (hull.edge(self.base), hull.corners());
        let along = offset::<N, T>(from, to);
        let (scale, mut found) = (dot(&along, &along), [0.0; 8]);
        let feet = [
            (self.back, self.base),
            (self.front, self.base),
            (self.front, self.top),
            (self.back, self.top),
        ];
        for (at, (end, line)) in feet.into_iter().enumerate() {
            let end = corners[end];
            let height = cross(&along, &offset(end, corners[line]));
            let x = N::of(end.x) * scale.clone() - height.clone() * along[1].clone();
            let y = N::of(end.y) * scale.clone() + height * along[0].clone();
            (found[2 * at], found[2 * at + 1]) =
                (x.round_quotient(&scale), y.round_quotient(&scale));
        }
        found
    }

    /// The side along the base, the other side and the area, each rounded once.
    pub fn sides_and_area<T: Coord>(self, hull: &Hull<T>) -> [f64; 3] {
        if hull.len() == 1 {
            return [0.0; 3];
        }
        let ([from, to], corners) = (hull.edge(self.base), hull.corners());
        rounded!(|N| {
            let along = offset::<N, T>(from, to);
            let length = dot(&along, &offset(corners[self.back], corners[self.front]));
            let height = cross(&along, &offset(from, corners[self.top]));
            let scale = dot(&along, &along);
            let side = |side: &N| (N::clone(side) * N::clone(side)).round_root_of_quotient(&scale);
            [side(&length), side(&height), (length * height).round_quotient(&scale)]
        })
    }
}

/// Moves a jaw on from `at`, over every edge whose `sign` with the edge at `base` is `onward`.
#[inline(always)]
fn advance<T: Coord>(
    hull: &Hull<T>,
    base: usize,
    mut at: usize,
    sign: impl Fn(Point<T>, Point<T>, Point<T>, Point<T>) -> Ordering,
    onward: Ordering,
) -> usize {
    let [a, b] = hull.edge(base);
    loop {
        let [c, d] = hull.edge(at);
        if sign(a, b, c, d) != onward {
            return at;
        }
        at = hull.next(at);
    }
}
