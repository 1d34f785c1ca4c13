//! Exact numbers of any size, for formulas of a degree above two, quotients and roots.

use std::cmp::Ordering;
use std::ops::{Add, Mul, Neg, Sub};

use num_bigint::{BigInt, BigUint, Sign};

use super::coord::Scalar;
use super::float::Leading;

/// `mantissa * 2^exponent`. Sums, differences and products of coordinates stay exact.
#[derive(Clone, Debug, Default)]
pub(crate) struct Exact {
    mantissa: BigInt,
    exponent: i64,
}

impl Exact {
    /// The value of a finite coordinate.
    pub fn of<T: Scalar>(value: T) -> Self {
        match value.dyadic() {
            (0, _) => Self::default(),
            (mantissa, exponent) => {
                let zeros = mantissa.trailing_zeros();
                let exponent = i64::from(exponent) + i64::from(zeros);
                Self { mantissa: (mantissa >> zeros).into(), exponent }
            }
        }
    }

    /// `a - b`.
    pub fn difference<T: Scalar>(a: T, b: T) -> Self {
        Self::of(a) - Self::of(b)
    }

    pub fn sign(&self) -> Ordering {
        self.mantissa.sign().cmp(&Sign::NoSign)
    }

    /// The nearest `f64`; infinite past the range.
    pub fn round(&self) -> f64 {
        leading(self.sign().is_lt(), self.mantissa.magnitude(), false).scaled(self.exponent).round()
    }

    /// The nearest `f64` to `self / divisor`. The divisor is not zero.
    pub fn round_quotient(&self, divisor: &Self) -> f64 {
        let (quotient, inexact, exponent) = self.divide(divisor);
        leading(self.sign() != divisor.sign(), &quotient, inexact).scaled(exponent).round()
    }

    /// The nearest `f64` to `sqrt(|self / divisor|)`. The divisor is not zero.
    pub fn round_root_of_quotient(&self, divisor: &Self) -> f64 {
        let (quotient, inexact, exponent) = self.divide(divisor);
        let root = quotient.sqrt();
        let inexact = inexact || &root * &root != quotient;
        leading(false, &root, inexact).scaled(exponent / 2).round()
    }

    /// `sqrt(|self|)`, cut off after 128 bits or more.
    pub fn truncated_root(&self) -> Self {
        let shift = 256 + (self.exponent & 1);
        let root = (self.mantissa.magnitude() << shift).sqrt();
        Self { mantissa: root.into(), exponent: (self.exponent - shift) / 2 }
    }

    /// `|self / divisor|` cut off after 128 bits or more, whether that lost any, and its exponent,
    /// which is even.
    fn divide(&self, divisor: &Self) -> (BigUint, bool, i64) {
        let (above, below) = (self.mantissa.magnitude(), divisor.mantissa.magnitude());
        let mut shift = (below.bits() + 129).saturating_sub(above.bits()) as i64;
        shift += (self.exponent - divisor.exponent - shift) & 1;
        let scaled = above << shift;
        let quotient = &scaled / below;
        let inexact = &quotient * below != scaled;
        (quotient, inexact, self.exponent - divisor.exponent - shift)
    }
}

fn leading(negative: bool, magnitude: &BigUint, inexact: bool) -> Leading {
    let dropped = magnitude.bits().saturating_sub(64);
    let more = inexact || magnitude.trailing_zeros().is_some_and(|zeros| zeros < dropped);
    let bits = (magnitude >> dropped).iter_u64_digits().next().unwrap_or(0);
    Leading { negative, bits: u128::from(bits | u64::from(more)), exponent: dropped as i64 }
}

impl Add for Exact {
    type Output = Self;

    fn add(self, other: Self) -> Self {
        let (low, high) =
            if self.exponent <= other.exponent { (self, other) } else { (other, self) };
        if low.sign().is_eq() {
            return high;
        }
        let mantissa = (high.mantissa << (high.exponent - low.exponent)) + low.mantissa;
        Self { mantissa, exponent: low.exponent }
    }
}

impl Neg for Exact {
    type Output = Self;

    fn neg(self) -> Self {
        Self { mantissa: -self.mantissa, ..self }
    }
}

impl Sub for Exact {
    type Output = Self;

    fn sub(self, other: Self) -> Self {
        self + -other
    }
}

impl Mul for &Exact {
    type Output = Exact;

    fn mul(self, other: Self) -> Exact {
        Exact {
            mantissa: &self.mantissa * &other.mantissa,
            exponent: self.exponent + other.exponent,
        }
    }
}

impl Mul for Exact {
    type Output = Self;

    fn mul(self, other: Self) -> Self {
        &self * &other
    }
}
