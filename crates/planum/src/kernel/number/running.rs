//! A running error bound (Wilkinson): a filter that carries its error from step to step. It costs
//! more than the semi-static one, but takes inputs with an error, and stays tight as terms cancel.

use std::cmp::Ordering;
use std::ops::{Add, Mul, Neg, Sub};

use super::Number;
use crate::kernel::coord::{Scalar, compare};
use crate::kernel::float::ROUNDOFF;

/// A float that is within `error` of the true value. After an overflow, `error` is infinite or NaN.
#[derive(Clone, Copy, Debug)]
pub(crate) struct RunningBound {
    pub value: f64,
    pub error: f64,
}

impl RunningBound {
    /// The result of one rounding, whose exact form was off by `inherited`.
    ///
    /// Rounding adds at most `u |value|`, or 2^-1075 on underflow. The bound is itself computed in
    /// at most seven roundings of positive terms, which `1 + 8u` and 2^-1022 cover.
    #[inline(always)]
    fn rounded(value: f64, inherited: f64) -> Self {
        let error = (inherited + ROUNDOFF * value.abs()) * (1.0 + 8.0 * ROUNDOFF);
        Self { value, error: error + f64::MIN_POSITIVE }
    }
}

impl Number for RunningBound {
    #[inline(always)]
    fn of<T: Scalar>(value: T) -> Self {
        let error = if value.fits_f64() { 0.0 } else { ROUNDOFF * value.approx().abs() };
        Self { value: value.approx(), error }
    }

    #[inline(always)]
    fn difference<T: Scalar>(a: T, b: T) -> Self {
        Self::rounded(a.minus(b), 0.0)
    }

    #[inline(always)]
    fn try_sign(&self) -> Option<Ordering> {
        (self.value.abs() > self.error).then(|| compare(self.value, 0.0))
    }
}

impl Add for RunningBound {
    type Output = Self;

    #[inline(always)]
    fn add(self, other: Self) -> Self {
        Self::rounded(self.value + other.value, self.error + other.error)
    }
}

impl Neg for RunningBound {
    type Output = Self;

    #[inline(always)]
    fn neg(self) -> Self {
        Self { value: -self.value, ..self }
    }
}

impl Sub for RunningBound {
    type Output = Self;

    #[inline(always)]
    fn sub(self, other: Self) -> Self {
        self + -other
    }
}

impl Mul for RunningBound {
    type Output = Self;

    #[inline(always)]
    fn mul(self, other: Self) -> Self {
        let inherited =
            self.value.abs() * other.error + self.error * (other.value.abs() + other.error);
        Self::rounded(self.value * other.value, inherited)
    }
}
