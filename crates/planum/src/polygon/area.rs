//! Shoelace sums, rounded once: in double-length floats where that settles it, and else exactly.

use std::cmp::Ordering;

use super::outline::rings_of;
use super::ring::edges;
use super::wide::Wide;
use crate::kernel::coord::Scalar;
use crate::kernel::exact_sum::ExactSum;
use crate::kernel::float::{ROUNDOFF, two_product, two_sum};
use crate::kernel::number::Number;
use crate::kernel::point::check_rings;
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
    let estimated = rings_of(parts).try_fold(Wide::of(0), |total, (index, ring)| {
        let sum = estimate(ring)?;
        Some(if sum.try_sign()?.is_lt() == index.is_hole() { total + sum } else { total - sum })
    });
    if let Some(doubled) = estimated.and_then(Wide::try_round) {
        return Ok(doubled / 2.0);
    }
    check_rings(rings_of(parts).map(|(_, ring)| ring))?;
    let mut doubled = ExactSum::new();
    for (index, ring) in rings_of(parts) {
        add_shoelace(&mut doubled, ring, shoelace_sign(ring).is_lt() != index.is_hole());
    }
    Ok(doubled.unrounded().scaled(-1).round())
}

/// The signed area of a ring of finite points.
pub(super) fn shoelace<P: AsPoint>(ring: &[P]) -> f64 {
    match estimate(ring).and_then(Wide::try_round) {
        Some(doubled) => doubled / 2.0,
        None => exact(ring).unrounded().scaled(-1).round(),
    }
}

pub(super) fn shoelace_sign<P: AsPoint>(ring: &[P]) -> Ordering {
    estimate(ring).and_then(|sum| sum.try_sign()).unwrap_or_else(|| exact(ring).sign())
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

/// Twice the signed area, as the sum of `x[i] (y[i + 1] - y[i - 1])`. A coordinate that is not
/// finite makes it NaN.
///
/// Let `M` be the sum of the products' sizes. What the differences, the products and the `n`
/// additions lose is at most `(n + 2) u M` in all, and goes into `low` through at most `n + 3`
/// roundings. So `(n + 3)^2 u^2 M` bounds the error to first order, and twice that bounds it.
fn estimate<P: AsPoint>(ring: &[P]) -> Option<Wide> {
    let [.., before, last] = ring else { return None };
    let (mut before, mut at) = (before.to_point().to_f64(), last.to_point().to_f64());
    let (mut high, mut low, mut size, mut fits) = (0.0, 0.0, 0.0, true);
    for next in ring {
        let next = next.to_point();
        fits &= next.x.fits_f64() & next.y.fits_f64();
        let next = next.to_f64();
        let (rise, rise_lost) = two_sum(next.y, -before.y);
        let (product, product_lost) = two_product(at.x, rise);
        let (sum, sum_lost) = two_sum(high, product);
        low += sum_lost + (product_lost + at.x * rise_lost);
        size += product.abs();
        (high, before, at) = (sum, at, next);
    }
    let growth = (ring.len() as f64 + 3.0) * ROUNDOFF;
    fits.then(|| Wide::new(high, low, 2.0 * growth * growth * size))
}
