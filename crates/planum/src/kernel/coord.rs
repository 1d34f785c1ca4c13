//! The four coordinate types, and the few things that differ between them.

use std::cmp::Ordering;
use std::fmt::{Debug, Display};

use super::exact_sum::ExactSum;
use super::{determinant, float};

/// A coordinate type: `i32`, `i64`, `f32` or `f64`. The trait is sealed.
pub trait Coord:
    Copy + PartialOrd + Default + Debug + Display + Send + Sync + 'static + Scalar
{
}

/// What the kernel needs of a coordinate. Not exported, which seals [`Coord`].
#[doc(hidden)]
pub trait Scalar: Copy {
    /// Whether the type holds whole numbers only.
    const INTEGER: bool;

    /// The nearest `f64`. It never reverses an order, and only large `i64` values are changed.
    fn approx(self) -> f64;
    /// Some value near an `f64`; infinite if that is past the range of a float type.
    fn near(value: f64) -> Self;
    /// Whether [`Scalar::approx`] is sure to be exact for this value and all smaller ones.
    fn fits_f64(self) -> bool;
    /// Whether it is neither NaN nor infinite.
    fn finite(self) -> bool;
    /// The next value down, itself, and the next up, as far as the type has them.
    fn with_neighbours(self) -> [Self; 3];
    /// `(m, e)` such that the value is `m * 2^e`.
    fn dyadic(self) -> (i64, i32);
    /// The nearest `f64` to `self - other`, which has the true sign.
    fn minus(self, other: Self) -> f64;
    /// [`Scalar::minus`], and what that lost, exactly. Overflow gives a NaN.
    #[inline(always)]
    fn exact_minus(self, other: Self) -> (f64, f64) {
        if self.fits_f64() && other.fits_f64() {
            return float::two_sum(self.approx(), -other.approx());
        }
        // The high and the low halves each have an exact difference.
        let (a, b) = (self.dyadic().0, other.dyadic().0);
        let (high, low) = ((a >> 32) - (b >> 32), (a & 0xffff_ffff) - (b & 0xffff_ffff));
        float::two_sum(high as f64 * float::power_of_two(32), low as f64)
    }
    /// `self + other`, unless that leaves the type.
    fn sum(self, other: Self) -> Option<Self>;
    /// `self - other`, unless that leaves the type.
    fn difference(self, other: Self) -> Option<Self>;
    /// `self * other`, unless that leaves the type.
    fn product(self, other: Self) -> Option<Self>;
    /// `a * b + c * d`, or with `subtract` their difference, rounded once.
    fn two_products(factors: [Self; 4], subtract: bool) -> Option<Self>;
    /// The same slice, if this type is `f64`.
    #[inline(always)]
    fn f64_pairs(_pairs: &[[Self; 2]]) -> Option<&[[f64; 2]]> {
        None
    }
    /// The sign of `(a - b)(c - d) - (e - f)(g - h)`.
    fn determinant_sign(terms: [Self; 8]) -> Ordering;
}

macro_rules! integer {
    ($type:ty) => {
        impl Coord for $type {}

        impl Scalar for $type {
            const INTEGER: bool = true;

            #[inline(always)]
            fn approx(self) -> f64 {
                self as f64
            }
            #[inline(always)]
            fn near(value: f64) -> Self {
                value as Self
            }
            #[inline(always)]
            fn fits_f64(self) -> bool {
                u64::from(self.unsigned_abs()) < 1 << 53
            }
            #[inline(always)]
            fn finite(self) -> bool {
                true
            }
            #[inline]
            fn with_neighbours(self) -> [Self; 3] {
                [self.saturating_sub(1), self, self.saturating_add(1)]
            }
            #[inline(always)]
            fn dyadic(self) -> (i64, i32) {
                (self.into(), 0)
            }
            #[inline(always)]
            fn minus(self, other: Self) -> f64 {
                match i64::from(self).checked_sub(other.into()) {
                    Some(difference) => difference as f64,
                    None if self > other => self.abs_diff(other) as f64,
                    None => -(self.abs_diff(other) as f64),
                }
            }
            #[inline]
            fn sum(self, other: Self) -> Option<Self> {
                self.checked_add(other)
            }
            #[inline]
            fn difference(self, other: Self) -> Option<Self> {
                self.checked_sub(other)
            }
            #[inline]
            fn product(self, other: Self) -> Option<Self> {
                self.checked_mul(other)
            }
            #[inline]
            fn two_products(factors: [Self; 4], subtract: bool) -> Option<Self> {
                let [a, b, c, d] = factors.map(i128::from);
                (a * b).checked_add(if subtract { -c * d } else { c * d })?.try_into().ok()
            }
            #[inline(always)]
            fn determinant_sign(terms: [Self; 8]) -> Ordering {
                determinant::integer_sign(terms.map(i64::from))
            }
        }
    };
}

macro_rules! floating {
    ($type:ty $(, $extra:item)?) => {
        impl Coord for $type {}

        impl Scalar for $type {
            const INTEGER: bool = false;

            $($extra)?

            #[inline(always)]
            fn approx(self) -> f64 {
                self.into()
            }
            #[inline(always)]
            fn near(value: f64) -> Self {
                value as Self
            }
            #[inline(always)]
            fn fits_f64(self) -> bool {
                true
            }
            #[inline(always)]
            fn finite(self) -> bool {
                self.is_finite()
            }
            #[inline]
            fn with_neighbours(self) -> [Self; 3] {
                [self.next_down().max(Self::MIN), self, self.next_up().min(Self::MAX)]
            }
            #[inline(always)]
            fn dyadic(self) -> (i64, i32) {
                float::decompose(self.into())
            }
            #[inline(always)]
            fn minus(self, other: Self) -> f64 {
                f64::from(self) - f64::from(other)
            }
            #[inline]
            fn sum(self, other: Self) -> Option<Self> {
                Some(self + other).filter(|value| value.is_finite())
            }
            #[inline]
            fn difference(self, other: Self) -> Option<Self> {
                self.sum(-other)
            }
            #[inline]
            fn product(self, other: Self) -> Option<Self> {
                Some(self * other).filter(|value| value.is_finite())
            }
            fn two_products([a, b, c, d]: [Self; 4], subtract: bool) -> Option<Self> {
                let mut sum = ExactSum::new();
                sum.add_product(a, b);
                sum.add_product(c, if subtract { -d } else { d });
                let rounded = sum.unrounded().round_to(Self::MANTISSA_DIGITS, Self::MIN_EXP);
                Some(rounded as Self).filter(|value| value.is_finite())
            }
            #[inline(always)]
            fn determinant_sign(terms: [Self; 8]) -> Ordering {
                determinant::float_sign(terms.map(f64::from))
            }
        }
    };
}

integer!(i32);
integer!(i64);
floating!(f32);
floating!(
    f64,
    #[inline(always)]
    fn f64_pairs(pairs: &[[f64; 2]]) -> Option<&[[f64; 2]]> {
        Some(pairs)
    }
);

/// The order of two finite coordinates; `-0.0` equals `0.0`.
#[inline(always)]
pub(crate) fn compare<T: PartialOrd>(a: T, b: T) -> Ordering {
    i8::from(a > b).cmp(&i8::from(a < b))
}

/// The two coordinates, least first.
#[inline(always)]
pub(crate) fn ordered<T: PartialOrd>(a: T, b: T) -> (T, T) {
    if b < a { (b, a) } else { (a, b) }
}
