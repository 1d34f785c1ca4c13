//! Sums of weights that do not overflow.

use std::ops::Add;

use crate::kernel::float::power_of_two;

const INFINITE_BITS: u64 = f64::INFINITY.to_bits();

/// A float of 0 or more with an extended exponent range: the bits of an `f64`, whose exponent may
/// go on past the largest into the sign bit. The bits order as the values do.
///
/// Sums round just as those of `f64`, subnormal ones too, but stay finite up to 2^1500.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct Cost(pub u64);

impl Cost {
    /// `value` is not negative or NaN.
    #[inline(always)]
    pub fn of(value: f64) -> Self {
        Self(value.abs().to_bits())
    }

    /// Infinite past the range.
    #[inline(always)]
    pub fn to_f64(self) -> f64 {
        f64::from_bits(self.0.min(INFINITE_BITS))
    }

    /// The product with `2^exponent`, for an exponent from -512 to 512.
    pub fn scaled(self, exponent: i32) -> Self {
        let product = self.to_f64() * power_of_two(exponent);
        // If that overflowed, neither the factor nor the true product is zero or subnormal.
        let shifted = Self(self.0.wrapping_add_signed(i64::from(exponent) << 52));
        if product.is_finite() { Self::of(product) } else { shifted }
    }

    /// One term is at least 2^1022, so what the other loses by underflow is far below half an ulp.
    #[cold]
    fn add_past_range(self, other: Self) -> Self {
        Self::of(self.scaled(-512).to_f64() + other.scaled(-512).to_f64()).scaled(512)
    }
}

impl Add<f64> for Cost {
    type Output = Self;

    #[inline(always)]
    fn add(self, other: f64) -> Self {
        let sum = self.to_f64() + other;
        if sum < f64::INFINITY { Self(sum.to_bits()) } else { self.add_past_range(Self::of(other)) }
    }
}

impl Add for Cost {
    type Output = Self;

    #[inline(always)]
    fn add(self, other: Self) -> Self {
        if other.0 < INFINITE_BITS { self + other.to_f64() } else { self.add_past_range(other) }
    }
}

#[test]
fn sums_past_the_range_round_as_those_within_it() {
    let mut rng = fastrand::Rng::with_seed(1);
    for _ in 0..20_000 {
        let terms = [0; 4].map(|_| rng.f64() * power_of_two(rng.i32(460..520)));
        let [a, b, c, d] = terms.map(|term| Cost::of(term).scaled(512));
        let want = (terms[0] + terms[1]) + (terms[2] + terms[3]);
        assert_eq!(((a + b) + (c + d)).scaled(-512).to_f64(), want);
        assert_eq!(a.cmp(&b), terms[0].total_cmp(&terms[1]));
    }
}
