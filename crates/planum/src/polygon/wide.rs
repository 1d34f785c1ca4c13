//! Floats of double length that track their own error, which is mostly enough to round a long sum
//! correctly.

use std::cmp::Ordering;
use std::ops::{Add, Mul, Neg, Sub};

use crate::kernel::coord::{Scalar, compare};
use crate::kernel::float::{ROUNDOFF, power_of_two, two_product, two_sum};
use crate::kernel::number::Number;

/// `high + low` is within `error` of the true value, and `|low| <= u |high|`. After an overflow,
/// `error` is infinite or NaN.
#[derive(Clone, Copy, Debug)]
pub(super) struct Wide {
    high: f64,
    low: f64,
    error: f64,
}

impl Wide {
    /// The bound on `error` may itself have been rounded a dozen times, and may leave out `low`
    /// beside `high`: `1 + 32u` covers both. The floor covers every underflow, and is high enough
    /// to keep products of errors away from the slow subnormals.
    #[inline(always)]
    pub fn new(high: f64, low: f64, error: f64) -> Self {
        let (high, low) = two_sum(high, low);
        let overflow = 0.0 * low;
        Self { high, low, error: error * (1.0 + 32.0 * ROUNDOFF) + power_of_two(-500) + overflow }
    }

    /// The nearest `f64`, if that is certain.
    pub fn try_round(self) -> Option<f64> {
        // The second term makes up for rounding `low + reach`.
        let reach = 2.0 * self.error + 4.0 * ROUNDOFF * self.low.abs();
        let stays = |offset: f64| self.high + (self.low + offset) == self.high;
        (stays(reach) && stays(-reach)).then_some(self.high)
    }

    /// The nearest `f64` to `self / divisor`, if that is certain.
    pub fn try_round_quotient(self, divisor: Self) -> Option<f64> {
        let rough = self.high / divisor.high;
        let guess = rough + (self - Self::of(rough) * divisor).high / divisor.high;
        // The quotient must lie strictly between the midpoints to the guess's neighbours.
        let side = |neighbour: f64| {
            (self - Self::new(guess, (neighbour - guess) / 2.0, 0.0) * divisor).try_sign()
        };
        divisor.try_sign()?;
        (side(guess.next_down())? != side(guess.next_up())?).then_some(guess)
    }
}

impl Number for Wide {
    #[inline(always)]
    fn of<T: Scalar>(value: T) -> Self {
        let error = if value.fits_f64() { 0.0 } else { ROUNDOFF * value.approx().abs() };
        Self { high: value.approx(), low: 0.0, error }
    }

    #[inline(always)]
    fn difference<T: Scalar>(a: T, b: T) -> Self {
        Self::of(a) - Self::of(b)
    }

    fn try_sign(&self) -> Option<Ordering> {
        (self.high.abs() > 2.0 * self.error).then(|| compare(self.high, 0.0))
    }
}

impl Add for Wide {
    type Output = Self;

    /// Only the two sums of low parts are rounded.
    #[inline(always)]
    fn add(self, other: Self) -> Self {
        let (high, lost) = two_sum(self.high, other.high);
        let lows = self.low + other.low;
        let low = lost + lows;
        Self::new(high, low, self.error + other.error + ROUNDOFF * (lows.abs() + low.abs()))
    }
}

impl Neg for Wide {
    type Output = Self;

    #[inline(always)]
    fn neg(self) -> Self {
        Self { high: -self.high, low: -self.low, ..self }
    }
}

impl Sub for Wide {
    type Output = Self;

    #[inline(always)]
    fn sub(self, other: Self) -> Self {
        self + -other
    }
}

impl Mul for Wide {
    type Output = Self;

    /// Each of the three low terms is rounded at most three times. The product of the low parts is
    /// left out, and is at most `u |left|`.
    #[inline(always)]
    fn mul(self, other: Self) -> Self {
        let (high, lost) = two_product(self.high, other.high);
        let (left, right) = (self.high * other.low, self.low * other.high);
        let rounding = 4.0 * ROUNDOFF * (lost.abs() + left.abs() + right.abs());
        let inherited =
            self.high.abs() * other.error + self.error * (other.high.abs() + other.error);
        Self::new(high, lost + (left + right), rounding + inherited)
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::kernel::exact::Exact;

    #[test]
    fn rounding_near_a_midpoint_is_right_or_silent() {
        fn product<N: Number>([value, half, nudge, factor]: [f64; 4]) -> N {
            (N::of(value) + N::of(half) + N::of(nudge)) * N::of(factor)
        }
        let (mut rng, mut decided) = (fastrand::Rng::with_seed(2), [0, 0]);
        for _ in 0..20_000 {
            let value = (1.0 + rng.f64()) * power_of_two(rng.i32(-200..200));
            let half = (value.next_up() - value) / 2.0;
            let nudge = half * (rng.f64() - 0.5) * power_of_two(rng.i32(-100..0));
            let [sum, scaled] = [1.0, 1.0 + rng.f64()].map(|factor| [value, half, nudge, factor]);
            let rounded = [
                product::<Wide>(sum).try_round(),
                product::<Wide>(scaled).try_round_quotient(Wide::of(scaled[3])),
            ];
            for (got, count) in rounded.into_iter().zip(&mut decided) {
                assert!(got.is_none_or(|got| got == product::<Exact>(sum).round()), "{scaled:?}");
                *count += usize::from(got.is_some());
            }
        }
        assert!(decided.iter().all(|count| (4_000..16_000).contains(count)), "{decided:?}");
    }
}
