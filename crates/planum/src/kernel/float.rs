//! Error-free transformations, taking floats apart, and rounding exact values into them.

use std::ops::{Add, Div, Mul, Neg, Sub};

use super::coord::{Scalar, ordered};

/// The unit roundoff `u = 2^-53`: an operation that neither overflows nor underflows is off by a
/// factor of at most `1 + u`.
pub(crate) const ROUNDOFF: f64 = f64::EPSILON / 2.0;

/// `2^exponent`, for exponents of normal numbers.
#[inline(always)]
pub(crate) const fn power_of_two(exponent: i32) -> f64 {
    debug_assert!(-1022 <= exponent && exponent <= 1023);
    f64::from_bits(((exponent + 1023) as u64) << 52)
}

/// An `f64`, or a vector of them.
pub(crate) trait Float:
    Copy
    + Add<Output = Self>
    + Sub<Output = Self>
    + Mul<Output = Self>
    + Div<Output = Self>
    + Neg<Output = Self>
    + Add<f64, Output = Self>
    + Mul<f64, Output = Self>
{
    fn abs(self) -> Self;
    /// The second part of [`two_product`].
    fn lost_in_product(self, other: Self) -> Self;
    /// `value` in every lane.
    fn splat_like(self, value: f64) -> Self;
    /// Itself where `a <= b`, and elsewhere NaN.
    fn if_at_most(self, a: Self, b: Self) -> Self;
}

impl Float for f64 {
    #[inline(always)]
    fn abs(self) -> Self {
        self.abs()
    }

    #[inline(always)]
    fn lost_in_product(self, other: Self) -> Self {
        two_product(self, other).1
    }

    #[inline(always)]
    fn splat_like(self, value: f64) -> Self {
        value
    }

    #[inline(always)]
    fn if_at_most(self, a: Self, b: Self) -> Self {
        if a <= b { self } else { f64::NAN }
    }
}

/// `a + b` rounded, and what that lost, exactly (Knuth). Overflow gives a NaN.
#[inline(always)]
pub(crate) fn two_sum<F: Float>(a: F, b: F) -> (F, F) {
    let sum = a + b;
    let b_part = sum - a;
    (sum, (a - (sum - b_part)) + (b - b_part))
}

/// `a * b` rounded, and what that lost (Dekker): exactly, or within 2^-1072 if it underflows.
/// Overflow gives infinity or a NaN. It needs no fused multiply-add, which portable builds lack.
#[inline(always)]
pub(crate) fn two_product(a: f64, b: f64) -> (f64, f64) {
    let halves = |value: f64| {
        let spread = value * (power_of_two(27) + 1.0);
        let high = spread - (spread - value);
        (high, value - high)
    };
    let (product, (a_high, a_low), (b_high, b_low)) = (a * b, halves(a), halves(b));
    (product, a_high * b_high - product + a_high * b_low + a_low * b_high + a_low * b_low)
}

/// `(m, e)` such that the finite `value` is `m * 2^e`, with `|m| < 2^53` and `e >= -1074`.
#[inline(always)]
pub(crate) fn decompose(value: f64) -> (i64, i32) {
    let bits = value.to_bits();
    let biased = (bits >> 52 & 0x7ff) as i32;
    let magnitude = (bits & ((1 << 52) - 1) | u64::from(biased != 0) << 52) as i64;
    (if value.is_sign_negative() { -magnitude } else { magnitude }, biased.max(1) - 1075)
}

/// The finite `values` times one power of two, as integers below `2^62`, if they have few enough
/// bits between them.
#[inline(always)]
pub(crate) fn on_common_grid<const N: usize>(values: [f64; N]) -> Option<[i64; N]> {
    let largest = values.iter().fold(0, |most, value| most.max(value.to_bits() << 1));
    // Every value is below 2^(exponent + 1). The floor keeps both powers of two normal.
    let exponent = ((largest >> 53) as i32 - 1023).max(-960);
    let (up, down) = (power_of_two(61 - exponent), power_of_two(exponent - 61));
    let integers = values.map(|value| (value * up) as i64);
    // Truncation leaves at most 53 bits, so the way back is exact and shows any bit that was lost.
    let whole = (0..N).fold(true, |whole, i| whole & (integers[i] as f64 * down == values[i]));
    whole.then_some(integers)
}

/// An exact value, cut down to all that rounding needs: `bits * 2^exponent`, with a sticky bit.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Unrounded {
    pub negative: bool,
    /// If the value has further bits, this has 56 or more, and its lowest is set.
    pub bits: u128,
    pub exponent: i64,
}

impl Unrounded {
    /// The value times `2^exponent`.
    pub fn scaled(self, exponent: i64) -> Self {
        Self { exponent: self.exponent + exponent, ..self }
    }

    /// The nearest `f64`, ties to even; infinite past the range.
    pub fn round(self) -> f64 {
        self.round_to(f64::MANTISSA_DIGITS, f64::MIN_EXP)
    }

    /// The nearest value of the format with these `MANTISSA_DIGITS` and `MIN_EXP`.
    pub fn round_to(self, digits: u32, min_exp: i32) -> f64 {
        if self.bits == 0 {
            return 0.0;
        }
        let zeros = self.bits.leading_zeros();
        let (bits, exponent) = (self.bits << zeros, self.exponent - i64::from(zeros));
        let ulp = (exponent + 128).max(min_exp.into()) - i64::from(digits);
        let magnitude = match ulp - exponent {
            _ if ulp > 1023 => f64::INFINITY,
            dropped @ ..=128 => {
                let kept = bits >> (dropped - 1) >> 1;
                let (rest, half) = (bits << (128 - dropped), 1 << 127);
                let up = rest > half || (rest == half && kept & 1 == 1);
                // Two factors, since 2^ulp may be subnormal. Only the last product can overflow.
                let first = ulp as i32 / 2;
                (kept as u64 + u64::from(up)) as f64
                    * power_of_two(first)
                    * power_of_two(ulp as i32 - first)
            }
            _ => 0.0,
        };
        if self.negative { -magnitude } else { magnitude }
    }
}

/// The nearest `f64` to `(a + b) / 2`, if plain floats give it. Half of all midpoints lie halfway
/// between floats, where no filter can round them.
#[inline]
pub(crate) fn midpoint<T: Scalar>(a: T, b: T) -> Option<f64> {
    // The sum is exact unless halving is, so only one rounds. Adding zero turns -0.0 into 0.0.
    let midpoint = (a.approx() + b.approx() + 0.0) / 2.0;
    (a.fits_f64() && b.fits_f64() && midpoint.is_finite()).then_some(midpoint)
}

/// `sqrt(x^2 + y^2)` within 2 ulps, with no early overflow or underflow. Unlike the system's
/// `hypot`, it gives the same bits everywhere.
#[inline]
pub(crate) fn hypot(x: f64, y: f64) -> f64 {
    let squared = x * x + y * y;
    if (power_of_two(-900)..power_of_two(900)).contains(&squared) {
        return squared.sqrt();
    }
    let scale = power_of_two(if squared > 1.0 { -600 } else { 600 });
    let (x, y) = (x * scale, y * scale);
    (x * x + y * y).sqrt() / scale
}

/// The total length of vectors, within a few ulps however many and however short they are.
pub(crate) fn total_length(vectors: impl Iterator<Item = (f64, f64)> + Clone) -> f64 {
    let scaled_total = |scale: f64| {
        let (sum, lost) = vectors.clone().fold(
            (0.0, 0.0),
            #[inline(always)]
            |(sum, lost): (f64, f64), (x, y)| {
                let (lesser, greater) = ordered(sum, hypot(x * scale, y * scale));
                let next = greater + lesser;
                (next, lost + (greater - next + lesser))
            },
        );
        if sum.is_finite() { (sum + lost) / scale } else { sum }
    };
    // Subnormal lengths are each rounded coarsely, and those errors would add up.
    let total = scaled_total(1.0);
    if total < power_of_two(-900) { scaled_total(power_of_two(600)) } else { total }
}
