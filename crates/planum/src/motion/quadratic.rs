//! The two tests of a moving point against a moving segment, as polynomials in time.

use std::cmp::Ordering;

use super::shape::End;
use crate::Coord;
use crate::kernel::number::{Number, RunningBound};

/// `a t^2 + b t + c`.
pub(super) struct Quadratic<N> {
    pub a: N,
    pub b: N,
    pub c: N,
}

/// The point is on the segment just when `side` is zero and `beyond` is not positive.
pub(super) struct Tests<N> {
    /// The cross product of the vectors from the point to the two ends.
    pub side: Quadratic<N>,
    /// Their dot product.
    pub beyond: Quadratic<N>,
}

impl<N: Number> Tests<N> {
    #[inline]
    pub fn new<T: Coord>(point: End<T>, segment: [End<T>; 2]) -> Self {
        let [(u, du), (v, dv)] = segment.map(|End { at, velocity }| {
            let offset = [N::difference(at.x, point.at.x), N::difference(at.y, point.at.y)];
            (
                offset,
                [
                    N::difference(velocity.x, point.velocity.x),
                    N::difference(velocity.y, point.velocity.y),
                ],
            )
        });
        let product = |p: &[N; 2], i: usize, q: &[N; 2], j: usize| p[i].clone() * q[j].clone();
        let cross = |p: &[N; 2], q: &[N; 2]| product(p, 0, q, 1) - product(p, 1, q, 0);
        let dot = |p: &[N; 2], q: &[N; 2]| product(p, 0, q, 0) + product(p, 1, q, 1);
        Self {
            side: Quadratic {
                a: cross(&du, &dv),
                b: cross(&u, &dv) + cross(&du, &v),
                c: cross(&u, &v),
            },
            beyond: Quadratic { a: dot(&du, &dv), b: dot(&u, &dv) + dot(&du, &v), c: dot(&u, &v) },
        }
    }
}

impl Tests<RunningBound> {
    /// Whether the point is surely off the segment at all times from `from` to `to`.
    pub fn rules_out(&self, from: f64, to: f64) -> bool {
        self.side.steady_sign(from, to).is_some()
            || self.beyond.steady_sign(from, to) == Some(Ordering::Greater)
    }
}

impl Quadratic<RunningBound> {
    /// Its sign, if that is surely the same throughout. Over an interval a quadratic lies between
    /// its three Bernstein coefficients. An infinite end makes their error infinite or NaN.
    fn steady_sign(&self, from: f64, to: f64) -> Option<Ordering> {
        let (from, to) = (RunningBound::of(from), RunningBound::of(to));
        let sign = |s: RunningBound, t: RunningBound| {
            (self.a * s * t + self.b * (s + t) * RunningBound::of(0.5) + self.c).try_sign()
        };
        sign(from, from)
            .filter(|&first| sign(to, to) == Some(first) && sign(from, to) == Some(first))
    }
}
