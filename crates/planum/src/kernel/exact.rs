//! Exact numbers of any size: the last stage, for formulas of a degree above two, quotients and
//! roots. They allocate only past about 500 bits, so they settle everyday ties without the heap.

use std::cmp::Ordering;
use std::ops::{Add, Mul, Neg, Sub};

use num_bigint::BigUint;

use super::coord::Scalar;
use super::float::Unrounded;
use super::limbs::Limbs;

/// A dyadic rational. Sums, differences and products of coordinates stay exact.
#[derive(Debug, Default)]
pub(crate) struct Exact {
    magnitude: Limbs,
    /// Of no meaning for zero.
    negative: bool,
}

impl Exact {
    /// The value of a finite coordinate.
    pub fn of<T: Scalar>(value: T) -> Self {
        let (mantissa, exponent) = value.dyadic();
        let magnitude = Limbs::new(mantissa.unsigned_abs(), exponent.into());
        Self { magnitude, negative: mantissa < 0 }
    }

    /// `a - b`.
    pub fn difference<T: Scalar>(a: T, b: T) -> Self {
        let (rounded, lost) = a.exact_minus(b);
        if lost == 0.0 { Self::of(rounded) } else { Self::of(a) - Self::of(b) }
    }

    #[inline]
    pub fn sign(&self) -> Ordering {
        match (self.magnitude.is_zero(), self.negative) {
            (true, _) => Ordering::Equal,
            (_, true) => Ordering::Less,
            (_, false) => Ordering::Greater,
        }
    }

    /// The nearest `f64`; infinite past the range.
    pub fn round(&self) -> f64 {
        let (bits, exponent) = self.magnitude.significand();
        Unrounded { negative: self.negative, bits, exponent }.round()
    }

    /// The nearest `f64` to `self / divisor`, or NaN if the divisor is zero.
    pub fn round_quotient(&self, divisor: &Self) -> f64 {
        self.round_estimate(divisor, false)
    }

    /// The nearest `f64` to `sqrt(|self / divisor|)`, or NaN if the divisor is zero.
    pub fn round_root_of_quotient(&self, divisor: &Self) -> f64 {
        self.round_estimate(divisor, true)
    }

    /// Estimates the quotient, or its root, from the first bits, and settles the rest by one exact
    /// comparison.
    ///
    /// The estimate has 63 or 64 bits and is off by under 4 units. Rounded to 6 bits fewer, it is
    /// off by less than one, so the side on which the true value lies serves as a sticky bit.
    fn round_estimate(&self, divisor: &Self, is_root: bool) -> f64 {
        let (numerator, denominator) = (&self.magnitude, &divisor.magnitude);
        if denominator.is_zero() {
            return f64::NAN;
        } else if numerator.is_zero() {
            return 0.0;
        }
        let (upper, lower) = (numerator.significand(), denominator.significand());
        let (mut bits, mut exponent) = ((upper.0 >> 1) / (lower.0 >> 64), upper.1 - lower.1 - 63);
        if is_root {
            let shift = 62 + (exponent & 1);
            (bits, exponent) = ((bits << shift).isqrt(), (exponent - shift) / 2);
        }
        let (bits, exponent) = ((bits + 32) >> 6, exponent + 6);
        let estimate = Limbs::new(bits as u64, exponent);
        let quotient = if is_root { estimate.times(&estimate) } else { estimate };
        let side = numerator.compare(&quotient.times(denominator));
        let negative = !is_root && self.negative != divisor.negative;
        let bits = (2 * bits).wrapping_add_signed(side as i128);
        Unrounded { negative, bits, exponent: exponent - 1 }.round()
    }

    /// `sqrt(|self|)`, cut off after 128 bits or more.
    pub fn truncated_root(&self) -> Self {
        let halves = self.magnitude.limbs().iter().flat_map(|&limb| [limb, limb >> 32]);
        let shift = 4 + (self.magnitude.exponent() & 1);
        let root = (BigUint::new(halves.map(|half| half as u32).collect()) << (64 * shift)).sqrt();
        let (root, exponent) = (root.to_u64_digits(), (self.magnitude.exponent() - shift) / 2);
        let magnitude = Limbs::filled(root.len(), exponent, |limbs| limbs.copy_from_slice(&root));
        Self { magnitude, negative: false }
    }

    /// The sum with a number of this magnitude and sign.
    fn plus(&self, other: &Limbs, negative: bool) -> Self {
        let own = &self.magnitude;
        if other.is_zero() {
            self.clone()
        } else if own.is_zero() {
            Self { magnitude: other.clone(), negative }
        } else if self.negative == negative {
            Self { magnitude: own.plus(other), negative }
        } else if own.compare(other).is_lt() {
            Self { magnitude: other.minus(own), negative }
        } else {
            Self { magnitude: own.minus(other), negative: self.negative }
        }
    }
}

/// Not derived, since that would inline it at every factor of every formula.
impl Clone for Exact {
    fn clone(&self) -> Self {
        Self { magnitude: self.magnitude.clone(), ..*self }
    }
}

impl Add for Exact {
    type Output = Self;

    fn add(self, other: Self) -> Self {
        self.plus(&other.magnitude, other.negative)
    }
}

impl Sub for Exact {
    type Output = Self;

    fn sub(self, other: Self) -> Self {
        self.plus(&other.magnitude, !other.negative)
    }
}

impl Neg for Exact {
    type Output = Self;

    #[inline]
    fn neg(self) -> Self {
        Self { negative: !self.negative, ..self }
    }
}

impl Mul for &Exact {
    type Output = Exact;

    fn mul(self, other: Self) -> Exact {
        let negative = self.negative != other.negative;
        Exact { magnitude: self.magnitude.times(&other.magnitude), negative }
    }
}

impl Mul for Exact {
    type Output = Self;

    fn mul(self, other: Self) -> Self {
        &self * &other
    }
}

#[cfg(test)]
mod tests {
    use num::{BigRational, ToPrimitive, Zero};

    use super::*;

    /// Full and short mantissas, long runs of ones, and exponents near together or far apart.
    fn draw(rng: &mut fastrand::Rng, spread: i32) -> f64 {
        let mantissa = [rng.f64(), f64::from(rng.u8(..4)), 1f64.next_down()][rng.usize(..3)];
        mantissa * 2f64.powi(rng.i32(-spread..=spread)) * if rng.bool() { 1.0 } else { -1.0 }
    }

    #[test]
    fn arithmetic_and_rounding_equal_those_of_rationals() {
        let mut rng = fastrand::Rng::with_seed(8);
        for spread in [0, 30, 64, 140, 1000].repeat(500) {
            let values = [0; 5].map(|_| draw(&mut rng, spread));
            let [a, b, c, d, e] = values.map(|value| BigRational::from_float(value).unwrap());
            let (top, bottom) = ((&a - &b) * &c + &d - &e, &a * &d + &e);
            let [a, _, c, d, e] = values.map(Exact::of);
            let numerator = Exact::difference(values[0], values[1]) * c + d.clone() - e.clone();
            let denominator = a * d + e;
            assert_eq!(numerator.sign(), top.cmp(&BigRational::zero()), "{values:?}");
            assert_eq!(Some(numerator.round()), top.to_f64(), "{values:?}");
            let quotient = numerator.round_quotient(&denominator);
            if bottom.is_zero() {
                assert!(quotient.is_nan());
                continue;
            }
            assert_eq!(Some(quotient), (&top / &bottom).to_f64(), "{values:?}");
            let squares = (&numerator * &numerator, &denominator * &denominator);
            assert_eq!(squares.0.round_root_of_quotient(&squares.1), quotient.abs());
            let root = numerator.truncated_root();
            let ratio = (&root * &root).round_quotient(&numerator);
            assert!(top.is_zero() || ratio.abs() == 1.0, "{values:?}");
        }
    }

    #[test]
    fn a_quotient_or_root_at_a_midpoint_goes_to_even_and_one_beside_it_does_not() {
        let mut rng = fastrand::Rng::with_seed(9);
        for _ in 0..2_000 {
            let (low, factor) = (1.0 + rng.f64(), Exact::of(rng.f64() + 0.1));
            let even = if low.to_bits().is_multiple_of(2) { low } else { low.next_up() };
            for (nudge, nearest) in [(-1e-90, low), (0.0, even), (1e-90, low.next_up())] {
                let value = Exact::of(low) + Exact::of(f64::EPSILON / 2.0) + Exact::of(nudge);
                let scaled = &value * &factor;
                assert_eq!((value.round(), scaled.round_quotient(&factor)), (nearest, nearest));
                assert_eq!((scaled * value).round_root_of_quotient(&factor), nearest);
            }
        }
    }
}
