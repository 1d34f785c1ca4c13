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

/// Points as `f64`, unless that would change one.
pub(crate) enum WorkingPoints<'a> {
    Float(Cow<'a, [[f64; 2]]>),
    Whole(Vec<[i64; 2]>),
}

impl<'a> WorkingPoints<'a> {
    pub fn of<P: AsPoint>(points: &'a [P]) -> Self {
        let each = || points.iter().map(P::to_point);
        let is_float = |value: P::Coord| {
            value.fits_f64() || value.approx() as i128 == i128::from(value.dyadic().0)
        };
        if let Some(pairs) = P::as_f64_pairs(points) {
            Self::Float(pairs.into())
        } else if each().all(|Point { x, y }| is_float(x) && is_float(y)) {
            Self::Float(each().map(|point| point.to_f64().into()).collect())
        } else {
            Self::Whole(each().map(|Point { x, y }| [x.dyadic().0, y.dyadic().0]).collect())
        }
    }
}

/// Evaluates `$body` with `$points` bound to the slice of some [`WorkingPoints`].
macro_rules! with_working {
    ($working:expr, |$points:ident| $body:expr) => {
        match &$working {
            $crate::kernel::working::WorkingPoints::Float($points) => {
                let $points = &$points[..];
                $body
            }
            $crate::kernel::working::WorkingPoints::Whole($points) => {
                let $points = &$points[..];
                $body
            }
        }
    };
}
pub(crate) use with_working;

#[test]
fn a_quotient_goes_to_the_nearest_whole_number() {
    for whole in [0, -7, 1 << 53, (1 << 62) + 1, i64::MIN, i64::MAX - 1] {
        for (sixths, step) in [(0, 0), (2, 0), (3, 1), (5, 1)] {
            let numerator = Exact::of(whole) * Exact::of(6) + Exact::of(sixths);
            assert_eq!(i64::nearest_quotient(&numerator, &Exact::of(6)), whole + step);
        }
    }
}
