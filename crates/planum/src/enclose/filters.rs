//! Two stages before [`Exact`](crate::kernel::exact::Exact), for formulas that run once a corner.
//!
//! Both bound their error by the formula's `size`: its value with every term made positive. Let the
//! weight `k` be 1 for an input, one more than the greater weight for a sum, and one more than both
//! together for a product. The bounds hold up to weight 16. An area comparison has 15, and a test
//! against a circle 11. Overflow gives an infinite size or a NaN, and so no sign.

use std::cmp::Ordering;
use std::ops::{Add, Mul, Neg, Sub};

use crate::Coord;
use crate::Point;
use crate::kernel::coord::{Scalar, compare};
use crate::kernel::float::{ROUNDOFF, power_of_two, two_product, two_sum};
use crate::kernel::number::Number;

/// Added to the size of a product. Underflow costs it under 2^-1070, far below `u^2` times this.
const UNDERFLOW: f64 = power_of_two(-900);

/// `to - from`.
#[inline(always)]
pub(super) fn offset<N: Number, T: Coord>(from: Point<T>, to: Point<T>) -> [N; 2] {
    [N::difference(to.x, from.x), N::difference(to.y, from.y)]
}

#[inline(always)]
pub(super) fn dot<N: Number>([a, b]: &[N; 2], [c, d]: &[N; 2]) -> N {
    a.clone() * c.clone() + b.clone() * d.clone()
}

#[inline(always)]
pub(super) fn cross<N: Number>([a, b]: &[N; 2], [c, d]: &[N; 2]) -> N {
    a.clone() * d.clone() - b.clone() * c.clone()
}

/// Stage 1: plain floats. Each term passes through at most `k` roundings, so `value` is within
/// `k u size`, to first order. Twice that covers the rest, and the rounding of `size`.
#[derive(Clone, Copy)]
pub(super) struct Rough {
    value: f64,
    size: f64,
}

impl Rough {
    /// Positive only if the true value is negative.
    #[inline(always)]
    pub fn margin_below_zero(self) -> f64 {
        -self.value - 32.0 * ROUNDOFF * self.size
    }
}

impl Number for Rough {
    #[inline(always)]
    fn of<T: Scalar>(value: T) -> Self {
        Self { value: value.approx(), size: value.approx().abs() }
    }

    #[inline(always)]
    fn difference<T: Scalar>(a: T, b: T) -> Self {
        Self::of(a.minus(b))
    }

    #[inline(always)]
    fn try_sign(&self) -> Option<Ordering> {
        (self.value.abs() > 32.0 * ROUNDOFF * self.size).then(|| compare(self.value, 0.0))
    }
}

impl Add for Rough {
    type Output = Self;

    #[inline(always)]
    fn add(self, other: Self) -> Self {
        Self { value: self.value + other.value, size: self.size + other.size }
    }
}

impl Neg for Rough {
    type Output = Self;

    #[inline(always)]
    fn neg(self) -> Self {
        Self { value: -self.value, ..self }
    }
}

impl Sub for Rough {
    type Output = Self;

    #[inline(always)]
    fn sub(self, other: Self) -> Self {
        self + -other
    }
}

impl Mul for Rough {
    type Output = Self;

    #[inline(always)]
    fn mul(self, other: Self) -> Self {
        Self { value: self.value * other.value, size: self.size * other.size + UNDERFLOW }
    }
}

/// Stage 2: the rough value and what it lost, which is at most `k u size`.
///
/// In units of `u^2 size`, their sum is within `2k^2`. An input is exact. A sum inherits
/// `2(k - 1)^2` and rounds twice, for `2k - 1`. A product of weights `i` and `j` inherits
/// `2i^2 + 2j^2`, leaves out `ij` and rounds for `3k`. So the error is at most `2^-97 size`, and
/// twice that covers the higher orders.
#[derive(Clone, Copy)]
pub(super) struct Fine {
    rough: Rough,
    lost: f64,
}

impl Fine {
    /// Positive only if the true value is negative.
    #[inline(always)]
    pub fn margin_below_zero(self) -> f64 {
        // The last term is a NaN after any overflow.
        let value = self.rough.value + self.lost;
        -value - power_of_two(-96) * self.rough.size + 0.0 * value
    }
}

impl Number for Fine {
    #[inline(always)]
    fn of<T: Scalar>(value: T) -> Self {
        let rough = Rough::of(value);
        let lost =
            if value.fits_f64() { 0 } else { i128::from(value.dyadic().0) - rough.value as i128 };
        Self { rough, lost: lost as f64 }
    }

    #[inline(always)]
    fn difference<T: Scalar>(a: T, b: T) -> Self {
        let (value, lost) = if a.fits_f64() && b.fits_f64() {
            two_sum(a.approx(), -b.approx())
        } else {
            // The high and the low halves each have an exact difference.
            let (a, b) = (a.dyadic().0, b.dyadic().0);
            let low = (a & 0xffff_ffff) - (b & 0xffff_ffff);
            two_sum(((a >> 32) - (b >> 32)) as f64 * power_of_two(32), low as f64)
        };
        Self { rough: Rough::of(value), lost }
    }

    #[inline(always)]
    fn try_sign(&self) -> Option<Ordering> {
        if self.margin_below_zero() > 0.0 {
            return Some(Ordering::Less);
        }
        ((-*self).margin_below_zero() > 0.0).then_some(Ordering::Greater)
    }
}

impl Add for Fine {
    type Output = Self;

    #[inline(always)]
    fn add(self, other: Self) -> Self {
        let lost = two_sum(self.rough.value, other.rough.value).1;
        Self { rough: self.rough + other.rough, lost: lost + (self.lost + other.lost) }
    }
}

impl Neg for Fine {
    type Output = Self;

    #[inline(always)]
    fn neg(self) -> Self {
        Self { rough: -self.rough, lost: -self.lost }
    }
}

impl Sub for Fine {
    type Output = Self;

    #[inline(always)]
    fn sub(self, other: Self) -> Self {
        self + -other
    }
}

impl Mul for Fine {
    type Output = Self;

    #[inline(always)]
    fn mul(self, other: Self) -> Self {
        let (a, b) = (self.rough.value, other.rough.value);
        let lost = two_product(a, b).1 + (a * other.lost + self.lost * b);
        Self { rough: self.rough * other.rough, lost }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::kernel::exact::Exact;

    /// Has weight 15, and is zero but for the difference between `c` and `nudged`.
    fn formula<N: Number>([a, b, c, nudged]: [Point<f64>; 4]) -> N {
        let [ab, ac, an] = [b, c, nudged].map(|to| offset::<N, _>(a, to));
        dot(&ab, &ac) * cross(&ab, &ac) * dot(&ab, &ab)
            - dot(&ab, &ab) * cross(&ab, &an) * dot(&ab, &an)
    }

    #[test]
    fn each_stage_is_reached_and_agrees_with_the_next() {
        let (mut rng, mut decided) = (fastrand::Rng::with_seed(3), [0; 3]);
        for _ in 0..20_000 {
            let scale =
                power_of_two([0, 0, rng.i32(-200..200), rng.i32(-900..1020)][rng.usize(..4)]);
            let [a, b, mut c] = [0; 3].map(|_| Point::new(rng.f64() * scale, rng.f64() * scale));
            c.x *= power_of_two(-rng.i32(0..120));
            let points = [a, b, c, Point::new(c.x * [1.0, 1.5, 1.5][rng.usize(..3)], c.y)];
            let truth = formula::<Exact>(points).sign();
            let stages = [
                formula::<Rough>(points).try_sign(),
                formula::<Fine>(points).try_sign(),
                Some(truth),
            ];
            assert!(stages.iter().flatten().all(|&sign| sign == truth), "{points:?}");
            decided[stages.iter().position(Option::is_some).unwrap()] += 1;
        }
        assert!(decided.iter().all(|&count| count > 2_000), "{decided:?}");
    }
}
