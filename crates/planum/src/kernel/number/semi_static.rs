//! Stage 1: a semi-static filter (Burnikel, Funke and Seel, 2001).

use std::cmp::Ordering;
use std::ops::{Add, Mul, Neg, Sub};

use super::Number;
use crate::kernel::coord::{Scalar, compare};
use crate::kernel::float::{Float, ROUNDOFF, power_of_two};

/// Added to the size of a product. Underflow costs it under 2^-1070, far below `u^2` times this.
const UNDERFLOW: f64 = power_of_two(-900);

/// A formula in plain floats, with what bounds its error. Overflow gives an infinite size or a NaN,
/// and so no sign.
#[derive(Clone, Copy, Debug)]
pub(crate) struct SemiStatic<F = f64> {
    pub(super) value: F,
    /// The formula's value with every term made positive.
    pub(super) size: F,
    /// The most roundings that a term has passed through: 1 for an input, one more than the greater
    /// weight for a sum, and one more than both together for a product. It depends on the formula
    /// alone, so the compiler folds it, and the factor of the bound, into a constant.
    pub(super) weight: i64,
}

impl<F: Float> SemiStatic<F> {
    /// A value that was rounded once at most.
    #[inline(always)]
    pub(super) fn input(value: F) -> Self {
        Self { value, size: value.abs(), weight: 1 }
    }
}

impl SemiStatic {
    /// At weight `k` the value is within `k u size`, to first order. Twice that covers the higher
    /// orders and the rounding of `size`, up to a weight of 2^40, which no memory could feed.
    #[inline(always)]
    fn error(self) -> f64 {
        2.0 * ROUNDOFF * self.weight as f64 * self.size
    }

    /// Whether the true value is sure to be negative. It does not branch.
    #[inline(always)]
    pub fn is_surely_negative(self) -> bool {
        -self.value > self.error()
    }
}

impl Number for SemiStatic {
    #[inline(always)]
    fn of<T: Scalar>(value: T) -> Self {
        Self::input(value.approx())
    }

    #[inline(always)]
    fn difference<T: Scalar>(a: T, b: T) -> Self {
        Self::input(a.minus(b))
    }

    #[inline(always)]
    fn try_sign(&self) -> Option<Ordering> {
        (self.value.abs() > self.error()).then(|| compare(self.value, 0.0))
    }
}

impl<F: Float> Add for SemiStatic<F> {
    type Output = Self;

    #[inline(always)]
    fn add(self, other: Self) -> Self {
        let weight = self.weight.max(other.weight) + 1;
        Self { value: self.value + other.value, size: self.size + other.size, weight }
    }
}

impl<F: Float> Neg for SemiStatic<F> {
    type Output = Self;

    #[inline(always)]
    fn neg(self) -> Self {
        Self { value: -self.value, ..self }
    }
}

impl<F: Float> Sub for SemiStatic<F> {
    type Output = Self;

    #[inline(always)]
    fn sub(self, other: Self) -> Self {
        self + -other
    }
}

impl<F: Float> Mul for SemiStatic<F> {
    type Output = Self;

    #[inline(always)]
    fn mul(self, other: Self) -> Self {
        let weight = self.weight + other.weight + 1;
        Self { value: self.value * other.value, size: self.size * other.size + UNDERFLOW, weight }
    }
}
