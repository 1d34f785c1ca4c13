//! A long accumulator (Kulisch): an integer on the stack, wide enough for any sum of products of
//! two coordinates.

use std::cmp::Ordering;

use super::coord::Scalar;
use super::float::Unrounded;

/// The exponent of the least product: the square of the least subnormal.
const LEAST_EXPONENT: i32 = -2148;
/// Products end below bit 4,196; the rest is room for carries.
const DIGITS: usize = 136;
const DIGIT_MASK: i64 = 0xffff_ffff;
/// A digit gains less than 2^32 a term, so this many terms cannot overflow it.
const TERMS_BETWEEN_CARRIES: u32 = 1 << 30;

/// An exact sum of products. It never allocates.
pub(crate) struct ExactSum {
    /// Signed digits in base 2^32, whose carries are put off.
    digits: [i64; DIGITS],
    /// Only `low..high` has been touched.
    low: usize,
    high: usize,
    terms: u32,
}

impl ExactSum {
    #[inline]
    pub fn new() -> Self {
        Self { digits: [0; DIGITS], low: DIGITS, high: 0, terms: 0 }
    }

    #[inline]
    pub fn add_product<T: Scalar>(&mut self, a: T, b: T) {
        self.add_term(a.dyadic(), b.dyadic(), false);
    }

    #[inline]
    pub fn sub_product<T: Scalar>(&mut self, a: T, b: T) {
        self.add_term(a.dyadic(), b.dyadic(), true);
    }

    /// Adds `a - b`.
    pub fn add_difference<T: Scalar>(&mut self, a: T, b: T) {
        self.add_term(a.dyadic(), (1, 0), false);
        self.add_term(b.dyadic(), (1, 0), true);
    }

    /// Adds `(a - b)(c - d)`.
    pub fn add_product_of_differences<T: Scalar>(&mut self, [a, b, c, d]: [T; 4]) {
        self.add_product(a, c);
        self.sub_product(a, d);
        self.sub_product(b, c);
        self.add_product(b, d);
    }

    #[inline]
    fn add_term(&mut self, a: (i64, i32), b: (i64, i32), negate: bool) {
        let magnitude = u128::from(a.0.unsigned_abs()) * u128::from(b.0.unsigned_abs());
        if magnitude == 0 {
            return;
        }
        let sign = if (a.0 < 0) ^ (b.0 < 0) ^ negate { -1 } else { 1 };
        let position = (a.1 + b.1 - LEAST_EXPONENT) as usize;
        let (first, shift) = (position / 32, position % 32);
        let (shifted, spill) = (magnitude << shift, (magnitude >> 96) as i64 >> (32 - shift));
        let digits = &mut self.digits[first..first + 5];
        for (k, digit) in digits[..4].iter_mut().enumerate() {
            *digit += sign * ((shifted >> (32 * k)) as i64 & DIGIT_MASK);
        }
        digits[4] += sign * spill;
        self.low = self.low.min(first);
        self.high = self.high.max(first + 5);
        self.terms += 1;
        if self.terms == TERMS_BETWEEN_CARRIES {
            self.carry();
        }
    }

    /// Brings every digit but the last into `0..2^32`; the last keeps the sign.
    fn carry(&mut self) {
        self.terms = 0;
        if self.low < self.high {
            self.high = (self.high + 1).min(DIGITS);
            for k in self.low..self.high - 1 {
                self.digits[k + 1] += self.digits[k] >> 32;
                self.digits[k] &= DIGIT_MASK;
            }
        }
    }

    fn top(&self) -> Option<usize> {
        (self.low..self.high).rfind(|&k| self.digits[k] != 0)
    }

    pub fn sign(&mut self) -> Ordering {
        self.carry();
        self.top().map_or(Ordering::Equal, |top| self.digits[top].cmp(&0))
    }

    /// The sum, ready to be rounded.
    pub fn unrounded(mut self) -> Unrounded {
        let negative = self.sign().is_lt();
        if negative {
            self.digits[self.low..self.high].iter_mut().for_each(|digit| *digit = -*digit);
            self.carry();
        }
        let first = self.top().unwrap_or(0).saturating_sub(2);
        let bits = self.digits[first..first + 3].iter().rfold(0, |bits, &d| bits << 32 | d as u128);
        let sticky = self.digits[self.low.min(first)..first].iter().any(|&digit| digit != 0);
        let exponent = 32 * first as i64 + i64::from(LEAST_EXPONENT);
        Unrounded { negative, bits: bits | u128::from(sticky), exponent }
    }
}
