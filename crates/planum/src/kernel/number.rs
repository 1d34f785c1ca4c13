//! Formulas that are written once and evaluated twice: in floats that track their own error, and
//! exactly if that leaves the sign in doubt.

use std::cmp::Ordering;
use std::ops::{Add, Mul, Neg, Sub};

use super::coord::{Scalar, compare};
use super::exact::Exact;
use super::float::ROUNDOFF;

/// The arithmetic of a formula: [`Bounded`] or [`Exact`].
pub(crate) trait Number:
    Clone + Add<Output = Self> + Sub<Output = Self> + Mul<Output = Self> + Neg<Output = Self>
{
    fn of<T: Scalar>(value: T) -> Self;
    /// `a - b`.
    fn difference<T: Scalar>(a: T, b: T) -> Self;
    /// The sign, if it is certain.
    fn try_sign(&self) -> Option<Ordering>;
}

/// The exact sign of a formula in the [`Number`] type that it names.
macro_rules! exact_sign {
    (|$number:ident| $formula:expr) => {{
        let filtered = {
            type $number = $crate::kernel::number::Bounded;
            $crate::kernel::number::Number::try_sign(&$formula)
        };
        filtered.unwrap_or_else(|| {
            type $number = $crate::kernel::exact::Exact;
            $formula.sign()
        })
    }};
}
pub(crate) use exact_sign;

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

/// A float that is within `error` of the true value. After an overflow, `error` is infinite or NaN.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Bounded {
    pub value: f64,
    pub error: f64,
}

impl Bounded {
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

impl Number for Bounded {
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

impl Add for Bounded {
    type Output = Self;

    #[inline(always)]
    fn add(self, other: Self) -> Self {
        Self::rounded(self.value + other.value, self.error + other.error)
    }
}

impl Neg for Bounded {
    type Output = Self;

    #[inline(always)]
    fn neg(self) -> Self {
        Self { value: -self.value, ..self }
    }
}

impl Sub for Bounded {
    type Output = Self;

    #[inline(always)]
    fn sub(self, other: Self) -> Self {
        self + -other
    }
}

impl Mul for Bounded {
    type Output = Self;

    #[inline(always)]
    fn mul(self, other: Self) -> Self {
        let inherited =
            self.value.abs() * other.error + self.error * (other.value.abs() + other.error);
        Self::rounded(self.value * other.value, inherited)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_bounded_sign_is_right_or_silent() {
        fn formula<N: Number>([a, b, c]: [f64; 3], nudged: f64) -> N {
            N::difference(a, b) * N::of(c) * N::of(c)
                - (N::of(nudged) * N::of(c) - N::of(b) * N::of(c)) * N::of(c)
        }
        let mut rng = fastrand::Rng::with_seed(6);
        let mut decided = 0;
        for _ in 0..20_000 {
            let scale = 2f64.powi(rng.i32(-400..400));
            let terms = [0; 3].map(|_| rng.f64() * scale);
            let nudged = f64::from_bits(terms[0].to_bits() + rng.u64(..40) - 20);
            if let Some(sign) = formula::<Bounded>(terms, nudged).try_sign() {
                assert_eq!(sign, formula::<Exact>(terms, nudged).sign(), "{terms:?}");
                decided += 1;
            }
        }
        assert!((2_000..18_000).contains(&decided), "{decided}");
    }
}
