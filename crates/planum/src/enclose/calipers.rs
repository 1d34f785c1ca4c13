//! Rotating calipers (Toussaint, 1983): the box on each edge of the hull, in one turn.

use std::cmp::Ordering;

use super::filters::{Fine, Rough, cross, dot, offset};
use super::ring::Ring;
use crate::kernel::exact::Exact;
use crate::kernel::number::Number;
use crate::kernel::predicates::{cross_sign, dot_sign};
use crate::{Coord, Point};

/// The box that stands on an edge, as positions in the ring: the edge's start, and the first
/// corners that are farthest along it, above it and behind it.
#[derive(Clone, Copy, Default)]
pub(super) struct Frame {
    base: usize,
    front: usize,
    top: usize,
    back: usize,
}

impl Frame {
    pub fn of_least_area<T: Coord>(ring: &Ring<T>) -> Self {
        Self::least::<T, true>(ring)
    }

    pub fn of_least_width<T: Coord>(ring: &Ring<T>) -> Self {
        Self::least::<T, false>(ring).with_ends(ring)
    }

    /// The first frame of least cost. Unless that is its `AREA`, only `base` and `top` are kept up.
    fn least<T: Coord, const AREA: bool>(ring: &Ring<T>) -> Self {
        if ring.len() < 3 {
            return Self { front: ring.len() - 1, ..Self::default() };
        }
        let top = advance(ring, 0, 1, cross_sign, Ordering::Greater);
        let mut frame = Self { top, ..Self::default() }.with_ends(ring);
        let (mut best, mut least) = (frame, frame.cost::<Rough, T, AREA>(ring));
        for base in 1..ring.len() {
            frame.base = base;
            frame.top = advance(ring, base, frame.top, cross_sign, Ordering::Greater);
            if AREA {
                frame.front = advance(ring, base, frame.front, dot_sign, Ordering::Greater);
                frame.back = advance(ring, base, frame.back, dot_sign, Ordering::Less);
            }
            let cost = frame.cost::<Rough, T, AREA>(ring);
            let order = cross(&cost, &least).try_sign();
            if order.unwrap_or_else(|| frame.compare_closely::<T, AREA>(best, ring)).is_lt() {
                (best, least) = (frame, cost);
            }
        }
        best
    }

    /// Finds `front` and `back` from `base` and `top`.
    fn with_ends<T: Coord>(self, ring: &Ring<T>) -> Self {
        if ring.len() < 3 {
            return self;
        }
        let front = advance(ring, self.base, self.base, dot_sign, Ordering::Greater);
        let back = advance(ring, self.base, self.top, dot_sign, Ordering::Less);
        Self { front, back, ..self }
    }

    /// The area or the squared width, as a numerator and a positive denominator.
    #[inline(always)]
    fn cost<N: Number, T: Coord, const AREA: bool>(self, ring: &Ring<T>) -> [N; 2] {
        let ([from, to], corners) = (ring.edge(self.base), ring.corners());
        let along = offset::<N, T>(from, to);
        let height = cross(&along, &offset(from, corners[self.top]));
        let factor = if AREA {
            dot(&along, &offset(corners[self.back], corners[self.front]))
        } else {
            height.clone()
        };
        [height * factor, dot(&along, &along)]
    }

    #[inline(never)]
    fn compare_closely<T: Coord, const AREA: bool>(self, other: Self, ring: &Ring<T>) -> Ordering {
        let fine = cross(&self.cost::<Fine, T, AREA>(ring), &other.cost::<Fine, T, AREA>(ring));
        fine.try_sign().unwrap_or_else(|| {
            cross(&self.cost::<Exact, T, AREA>(ring), &other.cost::<Exact, T, AREA>(ring)).sign()
        })
    }

    /// The ends of the base, and the lowest index on each further side.
    pub fn indices<T: Coord>(self, ring: &Ring<T>) -> Vec<usize> {
        if ring.len() < 3 {
            return ring.indices.clone();
        }
        let [a, b] = ring.edge(self.base);
        let lowest = |at: usize, sign: fn(_, _, _, _) -> Ordering| {
            let [c, d] = ring.edge(at);
            let last = if sign(a, b, c, d).is_eq() { ring.next(at) } else { at };
            ring.indices[at].min(ring.indices[last])
        };
        vec![
            ring.indices[self.base],
            ring.indices[ring.next(self.base)],
            lowest(self.front, dot_sign),
            lowest(self.top, cross_sign),
            lowest(self.back, dot_sign),
        ]
    }

    /// The corners, the sides and the area, each rounded once.
    pub fn measure<T: Coord>(self, ring: &Ring<T>) -> ([Point<f64>; 4], [f64; 2], f64) {
        let [from, to] = ring.edge(self.base);
        if ring.len() == 1 {
            return ([Point::new(from.x.approx() + 0.0, from.y.approx() + 0.0); 4], [0.0; 2], 0.0);
        }
        let along = offset::<Exact, T>(from, to);
        let [front, top, back] =
            [self.front, self.top, self.back].map(|at| offset(from, ring.corners()[at]));
        let (front, height, back) = (dot(&along, &front), cross(&along, &top), dot(&along, &back));
        let (scale, [dx, dy], floor) = (dot(&along, &along), &along, Exact::default());
        let corners = [(&back, &floor), (&front, &floor), (&front, &height), (&back, &height)].map(
            |(ahead, up)| {
                let x = &Exact::of(from.x) * &scale + ahead * dx - up * dy;
                let y = &Exact::of(from.y) * &scale + ahead * dy + up * dx;
                Point::new(x.round_quotient(&scale), y.round_quotient(&scale))
            },
        );
        let length = front - back;
        let sides = [&length, &height].map(|side| (side * side).round_root_of_quotient(&scale));
        (corners, sides, (length * height).round_quotient(&scale))
    }
}

/// Moves a jaw on from `at`, over every edge whose `sign` with the edge at `base` is `onward`.
#[inline(always)]
fn advance<T: Coord>(
    ring: &Ring<T>,
    base: usize,
    mut at: usize,
    sign: impl Fn(Point<T>, Point<T>, Point<T>, Point<T>) -> Ordering,
    onward: Ordering,
) -> usize {
    let [a, b] = ring.edge(base);
    loop {
        let [c, d] = ring.edge(at);
        if sign(a, b, c, d) != onward {
            return at;
        }
        at = ring.next(at);
    }
}
