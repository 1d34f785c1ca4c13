//! Formulas that are written once, in any [`Number`], and evaluated in stages from cheap to exact.
//!
//! | Stage | Type | Decides | Through |
//! |---|---|---|---|
//! | 1 | [`SemiStatic`] | signs that about 48 bits show | [`exact_sign!`] |
//! | 2 | [`DoubleDouble`] | signs that about 96 bits show, and most roundings | both macros |
//! | 3 | [`Exact`] | all, zero and halfway cases too; on the stack up to about 500 bits | both macros |
//!
//! [`RunningBound`] stands in for stage 1 where the inputs themselves carry an error. Signs of
//! degree 2 have a quicker cascade of their own, in [`determinant`](super::determinant).

mod double_double;
mod running;
mod semi_static;

use std::cmp::Ordering;
use std::ops::{Add, Mul, Neg, Sub};

pub(crate) use double_double::DoubleDouble;
pub(crate) use running::RunningBound;
pub(crate) use semi_static::SemiStatic;

use super::coord::Scalar;
use super::exact::Exact;
use super::point::Point;

/// The operations of a formula.
pub(crate) trait Arithmetic:
    Clone + Add<Output = Self> + Sub<Output = Self> + Mul<Output = Self> + Neg<Output = Self>
{
}

impl<N> Arithmetic for N where
    N: Clone + Add<Output = N> + Sub<Output = N> + Mul<Output = N> + Neg<Output = N>
{
}

/// One stage: a formula's inputs, and what can be said of its result.
pub(crate) trait Number: Arithmetic {
    fn of<T: Scalar>(value: T) -> Self;
    /// `a - b`, as one input. That keeps a formula as accurate far from the origin as near it.
    fn difference<T: Scalar>(a: T, b: T) -> Self;
    /// The sign, if it is certain.
    fn try_sign(&self) -> Option<Ordering>;
}

/// A stage that is precise enough to round correctly. Where it is not certain it gives NaN, as it
/// does for a divisor of zero.
pub(crate) trait Rounding: Number {
    /// The nearest `f64` to `self / divisor`.
    fn round_quotient(&self, divisor: &Self) -> f64;
    /// The nearest `f64` to `sqrt(self / divisor)`, where neither is negative.
    fn round_root_of_quotient(&self, divisor: &Self) -> f64;
}

/// The exact sign of a formula in the [`Number`] type that it names.
macro_rules! exact_sign {
    (|$number:ident| $formula:expr) => {{
        type $number = $crate::kernel::number::SemiStatic;
        $crate::kernel::number::Number::try_sign(&$formula).unwrap_or_else(|| {
            $crate::kernel::number::out_of_line(|| {
                type $number = $crate::kernel::number::DoubleDouble;
                $crate::kernel::number::Number::try_sign(&$formula).unwrap_or_else(|| {
                    type $number = $crate::kernel::exact::Exact;
                    $crate::kernel::number::out_of_line(|| $formula.sign())
                })
            })
        })
    }};
}
pub(crate) use exact_sign;

/// The array of `f64` that a formula gives in the [`Rounding`] type that it names, each correctly
/// rounded. A NaN is left only by a divisor of zero.
macro_rules! rounded {
    (|$number:ident| $formula:expr) => {{
        type $number = $crate::kernel::number::DoubleDouble;
        let filtered = $formula;
        if filtered.iter().any(|value| value.is_nan()) {
            type $number = $crate::kernel::exact::Exact;
            $crate::kernel::number::out_of_line(|| $formula)
        } else {
            filtered
        }
    }};
}
pub(crate) use rounded;

/// Keeps a rare stage out of the caller's loop and stack frame.
#[inline(never)]
pub(crate) fn out_of_line<R>(stage: impl FnOnce() -> R) -> R {
    stage()
}

/// `to - from`.
#[inline(always)]
pub(crate) fn offset<N: Number, T: Scalar>(from: Point<T>, to: Point<T>) -> [N; 2] {
    [N::difference(to.x, from.x), N::difference(to.y, from.y)]
}

#[inline(always)]
pub(crate) fn dot<N: Arithmetic>([a, b]: &[N; 2], [c, d]: &[N; 2]) -> N {
    a.clone() * c.clone() + b.clone() * d.clone()
}

#[inline(always)]
pub(crate) fn cross<N: Arithmetic>([a, b]: &[N; 2], [c, d]: &[N; 2]) -> N {
    a.clone() * d.clone() - b.clone() * c.clone()
}

impl Number for Exact {
    fn of<T: Scalar>(value: T) -> Self {
        Self::of(value)
    }

    fn difference<T: Scalar>(a: T, b: T) -> Self {
        Self::difference(a, b)
    }

    fn try_sign(&self) -> Option<Ordering> {
        Some(self.sign())
    }
}

impl Rounding for Exact {
    fn round_quotient(&self, divisor: &Self) -> f64 {
        self.round_quotient(divisor)
    }

    fn round_root_of_quotient(&self, divisor: &Self) -> f64 {
        self.round_root_of_quotient(divisor)
    }
}

#[cfg(test)]
mod tests;
