//! Shoelace sums, rounded once: in double-doubles where that settles it, and else exactly.

use std::cmp::Ordering;

use fearless_simd::{Level, Simd};

use super::outline::{Rings, rings_of};
use super::ring::edges;
use super::ring_sum::{Block, FourRings, RingSum, Terms, sum_side_by_side};
use crate::kernel::exact_sum::ExactSum;
use crate::kernel::number::{Arithmetic, DoubleDouble, Number};
use crate::kernel::point::check_rings;
use crate::kernel::simd::fused;
use crate::{AsPoint, Result};

/// The nearest `f64` to a polygon's area: its shell's less its holes', whatever their windings.
///
/// It takes O(n). Validity is not checked: each ring counts with its absolute shoelace sum, so
/// holes larger than their shell give a negative result. A polygon with no rings has area 0.
///
/// # Errors
/// [`Error::NonFinite`](crate::Error::NonFinite).
///
/// ```
/// let rings = [[[0, 0], [9, 0], [0, 9]], [[1, 1], [2, 1], [1, 2]]];
/// assert_eq!(planum::polygon::area(&rings), Ok(40.0));
/// ```
pub fn area<P: AsPoint>(polygon: &[impl AsRef<[P]>]) -> Result<f64> {
    multi_area(&[polygon])
}

/// A polygon's [`area`], negated if its shell runs clockwise.
///
/// # Errors
/// [`Error::NonFinite`](crate::Error::NonFinite).
///
/// ```
/// let rings = [[[0, 0], [0, 9], [9, 0]], [[1, 1], [2, 1], [1, 2]]];
/// assert_eq!(planum::polygon::signed_area(&rings), Ok(-40.0));
/// ```
pub fn signed_area<P: AsPoint>(polygon: &[impl AsRef<[P]>]) -> Result<f64> {
    let area = area(polygon)?;
    let clockwise = polygon.first().is_some_and(|shell| shoelace_sign(shell.as_ref()).is_lt());
    Ok(if clockwise { 0.0 - area } else { area })
}

/// The nearest `f64` to the sum of the parts' exact [areas](super::area()), in O(n).
///
/// # Errors
/// [`Error::NonFinite`](crate::Error::NonFinite).
///
/// ```
/// let parts = [[[[0, 0], [2, 0], [0, 2]]], [[[5, 5], [5, 6], [6, 5]]]];
/// assert_eq!(planum::polygon::multi::area(&parts), Ok(2.5));
/// ```
pub fn multi_area<P: AsPoint, R: AsRef<[P]>>(parts: &[impl AsRef<[R]>]) -> Result<f64> {
    let rings = rings_of(parts);
    filtered_area(rings.clone()).map(Ok).unwrap_or_else(|| {
        // The filter is silent on a coordinate that is not finite, which spares it this pass.
        check_rings(rings.clone().map(|(_, ring)| ring))?;
        Ok(exact_area(rings))
    })
}

/// The area of rings of finite points.
#[inline(always)]
pub(crate) fn area_of<'a, P: AsPoint + 'a>(rings: impl Rings<'a, P>) -> f64 {
    filtered_area(rings.clone()).unwrap_or_else(|| exact_area(rings))
}

#[inline(always)]
fn filtered_area<'a, P: AsPoint + 'a>(rings: impl Rings<'a, P>) -> Option<f64> {
    let mut doubled = None;
    for (index, ring) in rings {
        let sum = estimate(ring);
        let sum = if sum.try_sign()?.is_lt() == index.is_hole() { sum } else { -sum };
        doubled = Some(doubled.map_or(sum, |earlier| earlier + sum));
    }
    doubled.map_or(Some(0.0), |doubled| halved(doubled.round()))
}

/// No product is certain below 2^-950, so halving is exact.
#[inline]
fn halved(doubled: f64) -> Option<f64> {
    Some(doubled / 2.0).filter(|area| !area.is_nan())
}

/// The area inside each ring, where the filter settles it.
pub(crate) fn four_areas(rings: FourRings<'_>) -> [Option<f64>; 4] {
    let Some(simd) = fused(Level::new()) else { return [None; 4] };
    let doubled: [f64; 4] = simd.vectorize(
        #[inline(always)]
        || sum_side_by_side::<_, Shoelace, 1>(simd, rings).1[0].round().into(),
    );
    doubled.map(|doubled| halved(doubled.abs()))
}

#[inline(never)]
fn exact_area<'a, P: AsPoint + 'a>(rings: impl Rings<'a, P>) -> f64 {
    let mut doubled = ExactSum::new();
    for (index, ring) in rings {
        add_shoelace(&mut doubled, ring, shoelace_sign(ring).is_lt() != index.is_hole());
    }
    doubled.unrounded().scaled(-1).round()
}

/// The signed area of a ring of finite points.
pub(super) fn shoelace<P: AsPoint>(ring: &[P]) -> f64 {
    halved(estimate(ring).round()).unwrap_or_else(|| exact(ring).unrounded().scaled(-1).round())
}

pub(super) fn shoelace_sign<P: AsPoint>(ring: &[P]) -> Ordering {
    estimate(ring).try_sign().unwrap_or_else(|| exact(ring).sign())
}

fn exact<P: AsPoint>(ring: &[P]) -> ExactSum {
    let mut doubled = ExactSum::new();
    add_shoelace(&mut doubled, ring, false);
    doubled
}

fn add_shoelace<P: AsPoint>(doubled: &mut ExactSum, ring: &[P], negate: bool) {
    for (a, b) in edges(ring) {
        let (a, b) = if negate { (b, a) } else { (a, b) };
        doubled.add_product(a.x, b.y);
        doubled.sub_product(a.y, b.x);
    }
}

/// Twice the signed area.
#[inline(always)]
fn estimate<P: AsPoint>(ring: &[P]) -> DoubleDouble {
    DoubleDouble::ring_sum::<Shoelace, P, 1>(ring)[0]
}

/// The terms `(x[i] - x[0]) (y[i + 1] - y[i - 1])`.
struct Shoelace;

impl Terms<1> for Shoelace {
    #[inline(always)]
    fn of<N: Arithmetic>([x, _]: [N; 2], [_, rise]: [N; 2]) -> [N; 1] {
        [x * rise]
    }

    fn sum(block: &Block<'_>) -> [DoubleDouble; 1] {
        block.sum::<Self, 1>()
    }
}
