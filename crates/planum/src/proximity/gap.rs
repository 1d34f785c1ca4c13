//! The exact distance from a point to an edge.

use std::cmp::Ordering;

use super::capsule::Edge;
use crate::kernel::exact::Exact;
use crate::kernel::number::{Number, Rounding, cross, dot, exact_sign, offset, rounded};
use crate::kernel::predicates::{cross_sign, dot_sign};
use crate::{Coord, Point};

/// A point and what is nearest to it of an edge: one end, twice, or both if the foot is between.
#[derive(Clone, Copy, PartialEq)]
pub(crate) struct Gap<T> {
    pub point: Point<T>,
    pub target: Edge<T>,
}

impl<T: Coord> Gap<T> {
    pub fn new(point: Point<T>, [a, b]: Edge<T>) -> Self {
        let target = if a == b || dot_sign(a, b, a, point).is_le() {
            [a, a]
        } else if dot_sign(b, a, b, point).is_le() {
            [b, b]
        } else {
            [a, b]
        };
        Self { point, target }
    }

    /// The square of the distance, as a numerator and a denominator.
    pub fn square<N: Number>(&self) -> (N, N) {
        let [a, b] = self.target;
        let away = offset::<N, T>(a, self.point);
        if a == b {
            return (dot(&away, &away), N::of(1));
        }
        let along = offset::<N, T>(a, b);
        let doubled_area = cross(&along, &away);
        (doubled_area.clone() * doubled_area, dot(&along, &along))
    }

    pub fn compare(&self, other: &Self) -> Ordering {
        fn excess<T: Coord, N: Number>(first: &Gap<T>, second: &Gap<T>) -> N {
            let ((a, b), (c, d)) = (first.square::<N>(), second.square::<N>());
            a * d - c * b
        }
        let [a, b] = self.target;
        if self == other || (other.target == [self.point; 2] && self.target == [other.point; 2]) {
            return Ordering::Equal;
        } else if a != b && self.target == other.target {
            // On one side of one edge, the way from one point to the other tells.
            let (side, rise) =
                (cross_sign(a, b, a, self.point), cross_sign(a, b, other.point, self.point));
            if side.is_ne() && side == cross_sign(a, b, a, other.point) {
                return if side.is_gt() { rise } else { rise.reverse() };
            }
        }
        exact_sign!(|N| excess::<T, N>(self, other))
    }

    /// The nearest `f64` to the distance.
    pub fn distance(&self) -> f64 {
        rounded!(|N| {
            let (numerator, denominator) = self.square::<N>();
            [Rounding::round_root_of_quotient(&numerator, &denominator)]
        })[0]
    }

    /// The nearest point of the edge, each coordinate rounded once.
    pub fn foot(&self) -> Point<f64> {
        let [a, b] = self.target;
        if a == b {
            return a.to_f64();
        }
        let ([u, v], [x, y]) = (offset::<Exact, T>(a, b), offset::<Exact, T>(a, self.point));
        let (numerator, denominator) = (&u * &x + &v * &y, &u * &u + &v * &v);
        let along = |start: T, step: &Exact| {
            (&Exact::of(start) * &denominator + &numerator * step).round_quotient(&denominator)
                + 0.0
        };
        Point::new(along(a.x, &u), along(a.y, &v))
    }
}
