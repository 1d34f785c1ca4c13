//! The two types in which shapes are made. Their code is compiled once, whatever the type of the input.

use std::borrow::Cow;

use super::coord::{Coord, Scalar};
use super::exact::Exact;
use super::float::power_of_two;
use super::point::{AsPoint, Point};

/// A type in which new points are made.
pub(crate) trait Working: Coord {
    /// The nearest value to `numerator / denominator`, which is within range, and whose denominator is positive.
    fn nearest_quotient(numerator: &Exact, denominator: &Exact) -> Self;
    /// About `self + offset`, unless that leaves the type.
    fn shifted(self, offset: f64) -> Option<Self>;
    /// About the nearest multiple of a positive fraction. A greater value never gets a lesser one.
    fn nearest_multiple(self, step: [f64; 2]) -> Self;
}

impl Working for f64 {
    fn nearest_quotient(numerator: &Exact, denominator: &Exact) -> Self {
        numerator.round_quotient(denominator) + 0.0
    }

    #[inline]
    fn shifted(self, offset: f64) -> Option<Self> {
        Some(self + offset).filter(|sum| sum.is_finite())
    }

    fn nearest_multiple(self, [numerator, denominator]: [f64; 2]) -> Self {
        // Past this, floats are hardly finer than the step, and a multiple might not round to itself.
        let limit = (power_of_two(49) * numerator / denominator).min(f64::MAX);
        let multiple = (self * denominator / numerator).round() * numerator / denominator;
        if self.abs() > limit { self } else { multiple.clamp(-limit, limit) + 0.0 }
    }
}

impl Working for i64 {
    fn nearest_quotient(numerator: &Exact, denominator: &Exact) -> Self {
        let rest = |whole: i64| numerator.clone() - &Exact::of(whole) * denominator;
        let rough = numerator.round_quotient(denominator) as i64;
        // The rest is at most 2^10, so this is the whole part, or one more just below a whole number.
        let below = rough.saturating_add(rest(rough).round_quotient(denominator).floor() as i64);
        let is_nearer_next = (rest(below) * Exact::of(2) - denominator.clone()).sign().is_ge();
        below.saturating_add(is_nearer_next.into())
    }

    fn shifted(self, offset: f64) -> Option<Self> {
        let offset = Some(offset).filter(|offset| offset.abs() < 1e20)?;
        (i128::from(self) + offset.round() as i128).try_into().ok()
    }

    fn nearest_multiple(self, [step, _]: [f64; 2]) -> Self {
        let step = i128::from((step as i64).max(1));
        ((i128::from(self) + step / 2).div_euclid(step) * step)
            .clamp(i64::MIN.into(), i64::MAX.into()) as i64
    }
}

/// Points as whole numbers, if an `f64` would change one.
pub(crate) fn past_floats<P: AsPoint>(points: &[P]) -> Option<Vec<[i64; 2]>> {
    let each = || points.iter().map(P::to_point);
    let is_float = |value: P::Coord| {
        value.fits_f64() || value.approx() as i128 == i128::from(value.dyadic().0)
    };
    let whole = || each().map(|Point { x, y }| [x.dyadic().0, y.dyadic().0]).collect();
    each().any(|Point { x, y }| !is_float(x) || !is_float(y)).then(whole)
}

pub(crate) fn as_floats<P: AsPoint>(points: &[P]) -> Cow<'_, [[f64; 2]]> {
    let converted = || points.iter().map(|point| point.to_point().to_f64().into()).collect();
    P::as_f64_pairs(points).map_or_else(converted, Cow::from)
}

/// Calls a function on points of the type `$P`, as `f64` unless that would change one. A program that has only floats
/// links none of the code for whole numbers.
macro_rules! in_working_type {
    ($P:ty, |$points:ident $(, $name:ident: $type:ty)*| -> $result:ty $body:block) => {{
        use $crate::kernel::working::{as_floats, past_floats};
        #[inline(never)]
        fn in_floats($points: &[[f64; 2]] $(, $name: $type)*) -> $result $body
        #[inline(never)]
        fn in_whole_numbers($points: &[[i64; 2]] $(, $name: $type)*) -> $result $body
        if <<$P as $crate::AsPoint>::Coord as $crate::kernel::coord::Scalar>::INTEGER
            && let Some(whole) = past_floats($points)
        {
            in_whole_numbers(&whole $(, $name)*)
        } else {
            in_floats(&as_floats($points) $(, $name)*)
        }
    }};
}
pub(crate) use in_working_type;

#[test]
fn a_quotient_goes_to_the_nearest_whole_number() {
    for whole in [0, -7, 1 << 53, (1 << 62) + 1, i64::MIN, i64::MAX - 1] {
        for (sixths, step) in [(0, 0), (2, 0), (3, 1), (5, 1)] {
            let numerator = Exact::of(whole) * Exact::of(6) + Exact::of(sixths);
            assert_eq!(i64::nearest_quotient(&numerator, &Exact::of(6)), whole + step);
        }
    }
}
