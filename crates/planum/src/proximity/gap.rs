//! The exact distance from a point to an edge.

use std::cmp::Ordering;

use super::capsule::Edge;
use crate::kernel::exact::Exact;
use crate::kernel::number::{Number, exact_sign};
use crate::kernel::predicates::dot_sign;
use crate::{Coord, Point};

/// A point and what is nearest to it of an edge: one end, twice, or both if the foot is between.
#[derive(Clone, Copy, PartialEq)]
pub(super) struct Gap<T> {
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
    fn square<N: Number>(&self) -> (N, N) {
        let [a, b] = self.target;
        let [x, y] = offset::<T, N>(a, self.point);
        if a == b {
            return (x.clone() * x + y.clone() * y, N::of(1));
        }
        let [u, v] = offset::<T, N>(a, b);
        let cross = u.clone() * y - v.clone() * x;
        (cross.clone() * cross, u.clone() * u + v.clone() * v)
    }

    pub fn compare(&self, other: &Self) -> Ordering {
        fn excess<T: Coord, N: Number>(first: &Gap<T>, second: &Gap<T>) -> N {
            let ((a, b), (c, d)) = (first.square::<N>(), second.square::<N>());
            a * d - c * b
        }
        if self == other { Ordering::Equal } else { exact_sign!(|N| excess::<T, N>(self, other)) }
    }

    /// The nearest `f64` to the distance.
    pub fn distance(&self) -> f64 {
        let (numerator, denominator) = self.square::<Exact>();
        if numerator.sign().is_eq() { 0.0 } else { numerator.round_root_of_quotient(&denominator) }
    }

    /// The nearest point of the edge, each coordinate rounded once.
    pub fn foot(&self) -> Point<f64> {
        let [a, b] = self.target;
        if a == b {
            return a.to_f64();
        }
        let ([u, v], [x, y]) = (offset::<T, Exact>(a, b), offset::<T, Exact>(a, self.point));
        let (numerator, denominator) = (&u * &x + &v * &y, &u * &u + &v * &v);
        let along = |start: T, step: &Exact| {
            (&Exact::of(start) * &denominator + &numerator * step).round_quotient(&denominator)
                + 0.0
        };
        Point::new(along(a.x, &u), along(a.y, &v))
    }
}

fn offset<T: Coord, N: Number>(from: Point<T>, to: Point<T>) -> [N; 2] {
    [N::difference(to.x, from.x), N::difference(to.y, from.y)]
}
