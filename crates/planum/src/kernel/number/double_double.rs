//! Stage 2: double-double arithmetic (Dekker, 1971), with a semi-static bound.

use std::cmp::Ordering;
use std::ops::{Add, Mul, Neg, Sub};

use super::{Number, Rounding, SemiStatic};
use crate::kernel::coord::{Scalar, compare};
use crate::kernel::float::{Float, ROUNDOFF, two_sum};

/// The value of stage 1 and what it lost. At weight `k`, `low` is at most `k u size`. The two are
/// not renormalised between operations, which halves their cost.
#[derive(Clone, Copy, Debug)]
pub(crate) struct DoubleDouble<F = f64> {
    high: SemiStatic<F>,
    low: F,
}

impl<F: Float> DoubleDouble<F> {
    /// An input that is exactly the sum of a rounded value and what that lost.
    #[inline(always)]
    pub fn input((high, low): (F, F)) -> Self {
        Self { high: SemiStatic::input(high), low }
    }

    /// Picks or permutes lanes.
    #[inline(always)]
    pub fn select<G>(self, lanes: impl Fn(F) -> G) -> DoubleDouble<G> {
        let SemiStatic { value, size, weight } = self.high;
        let high = SemiStatic { value: lanes(value), size: lanes(size), weight };
        DoubleDouble { high, low: lanes(self.low) }
    }

    /// An input that is just this float.
    #[inline(always)]
    pub fn exactly(value: F) -> Self {
        Self::input((value, value.splat_like(0.0)))
    }

    /// In units of `u^2 size`, `high + low` is within `2k^2`, by induction. An input is exact. A sum
    /// inherits `2(k - 1)^2` and rounds twice, for `2k - 1`. A product of weights `i` and `j`
    /// inherits `2i^2 + 2j^2`, leaves out `ij` and rounds for `3k`. Twice that covers the higher
    /// orders, and one more rounding of a term as small as `u size`. It is NaN after any overflow.
    #[inline(always)]
    fn error(self) -> F {
        let growth = 2.0 * ROUNDOFF * self.high.weight as f64;
        self.high.size * (growth * growth) + self.approx() * 0.0
    }

    #[inline(always)]
    fn approx(self) -> F {
        self.high.value + self.low
    }

    /// The nearest `f64`, or NaN if that is not certain.
    #[inline(always)]
    pub fn round(self) -> F {
        let (high, low) = two_sum(self.high.value, self.low);
        round_within(high, low, self.error())
    }

    /// `self / divisor` in a plain float, and a bound on its error; NaN unless the divisor is known
    /// to within a quarter.
    ///
    /// With errors `e` and `f` in the two parts, a quotient `q` is off by at most
    /// `(e + |q| f) / (|divisor| - f)`. Two sums, the inverse and the product add `8u |q|`, even if
    /// the inverse is subnormal. Twice all that covers `f` in the denominator and the roundings of
    /// the bound, and 2^-1022 covers underflow.
    #[inline(always)]
    fn divide(self, divisor: Self) -> (F, F) {
        let inverse = divisor.inverse();
        let (quotient, doubt) = (self.approx() * inverse, divisor.error() * inverse.abs());
        let error = self.error() * inverse.abs() + quotient.abs() * (doubt + 8.0 * ROUNDOFF);
        (quotient, (error * 2.0 + f64::MIN_POSITIVE).if_at_most(doubt, doubt.splat_like(0.25)))
    }

    #[inline(always)]
    fn inverse(self) -> F {
        self.low.splat_like(1.0) / self.approx()
    }

    /// The nearest `f64` to `self / divisor`, or NaN if that is not certain. The quotient is a first
    /// guess, plus the remainder over the divisor.
    #[inline(always)]
    pub fn round_over(self, divisor: Self) -> F {
        let guess = self.approx() * divisor.inverse();
        let (step, error) = (self - Self::exactly(guess) * divisor).divide(divisor);
        round_within(guess, step, error)
    }
}

impl DoubleDouble {
    /// Whether the true value is sure to be negative. It does not branch.
    #[inline(always)]
    pub fn is_surely_negative(self) -> bool {
        -self.approx() > self.error()
    }
}

/// The one float to which all within `error` of `high + low` rounds, or else NaN. The `error` leaves
/// room for rounding its sum with `low`.
#[inline(always)]
fn round_within<F: Float>(high: F, low: F, error: F) -> F {
    let (least, greatest) = (high + (low - error), high + (low + error));
    greatest.if_at_most(greatest, least)
}

impl Number for DoubleDouble {
    #[inline(always)]
    fn of<T: Scalar>(value: T) -> Self {
        let low = if value.fits_f64() { 0.0 } else { value.exact_minus(T::near(0.0)).1 };
        Self::input((value.approx(), low))
    }

    #[inline(always)]
    fn difference<T: Scalar>(a: T, b: T) -> Self {
        Self::input(a.exact_minus(b))
    }

    #[inline(always)]
    fn try_sign(&self) -> Option<Ordering> {
        (self.approx().abs() > self.error()).then(|| compare(self.approx(), 0.0))
    }
}

impl Rounding for DoubleDouble {
    #[inline]
    fn round_quotient(&self, divisor: &Self) -> f64 {
        self.round_over(*divisor)
    }

    /// One step `t` of Newton's method from a guess `g` overshoots the root `r` by
    /// `(r - g)^2 / 2g`. As `|r - g| <= 2|t|`, that is at most `2t^2 / g`, which is doubled here.
    fn round_root_of_quotient(&self, divisor: &Self) -> f64 {
        let guess = (self.approx() / divisor.approx()).sqrt();
        let slope = Self::of(guess) * *divisor;
        let (step, error) = (*self - Self::of(guess) * slope).divide(slope + slope);
        let longest = step.abs() + error;
        round_within(guess, step, error + 4.0 * longest * (longest / guess))
    }
}

impl<F: Float> Add for DoubleDouble<F> {
    type Output = Self;

    #[inline(always)]
    fn add(self, other: Self) -> Self {
        let lost = two_sum(self.high.value, other.high.value).1;
        Self { high: self.high + other.high, low: lost + (self.low + other.low) }
    }
}

impl<F: Float> Neg for DoubleDouble<F> {
    type Output = Self;

    #[inline(always)]
    fn neg(self) -> Self {
        Self { high: -self.high, low: -self.low }
    }
}

impl<F: Float> Sub for DoubleDouble<F> {
    type Output = Self;

    #[inline(always)]
    fn sub(self, other: Self) -> Self {
        self + -other
    }
}

impl<F: Float> Mul for DoubleDouble<F> {
    type Output = Self;

    #[inline(always)]
    fn mul(self, other: Self) -> Self {
        let (a, b) = (self.high.value, other.high.value);
        let low = a.lost_in_product(b) + (a * other.low + self.low * b);
        Self { high: self.high * other.high, low }
    }
}
