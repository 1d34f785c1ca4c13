//! The measures of one ring.

use crate::kernel::coord::Scalar;
use crate::kernel::exact_sum::ExactSum;
use crate::kernel::float::total_length;
use crate::kernel::point::check_finite;
use crate::{AsPoint, Point, Result};

/// The nearest `f64` to a ring's shoelace sum: its area, positive if it runs counter-clockwise.
///
/// It takes O(n), and is as accurate far from the origin as near it. Fewer than three points
/// have area 0.
///
/// # Errors
/// [`Error::NonFinite`](crate::Error::NonFinite), with the point's index.
///
/// ```
/// let ring = [[2, 4], [5, 5], [7, 3], [4, 1], [4, 3]];
/// assert_eq!(planum::polygon::signed_ring_area(&ring), Ok(-8.5));
/// ```
pub fn signed_ring_area<P: AsPoint>(ring: &[P]) -> Result<f64> {
    check_finite(ring)?;
    let mut doubled = ExactSum::new();
    for (a, b) in edges(ring) {
        doubled.add_product(a.x, b.y);
        doubled.sub_product(a.y, b.x);
    }
    Ok(doubled.leading().scaled(-1).round())
}

/// The absolute value of [`signed_ring_area`].
///
/// # Errors
/// [`Error::NonFinite`](crate::Error::NonFinite), with the point's index.
///
/// ```
/// assert_eq!(planum::polygon::ring_area(&[[0, 0], [0, 3], [4, 0]]), Ok(6.0));
/// ```
pub fn ring_area<P: AsPoint>(ring: &[P]) -> Result<f64> {
    signed_ring_area(ring).map(f64::abs)
}

/// The length of the way round a ring, within 8 ulps, in O(n). Two points give twice their distance.
///
/// # Errors
/// [`Error::NonFinite`](crate::Error::NonFinite), with the point's index.
///
/// ```
/// assert_eq!(planum::polygon::ring_perimeter(&[[0, 0], [0, 3], [4, 0]]), Ok(12.0));
/// ```
pub fn ring_perimeter<P: AsPoint>(ring: &[P]) -> Result<f64> {
    check_finite(ring)?;
    Ok(total_length(edges(ring).map(|(a, b)| (b.x.minus(a.x), b.y.minus(a.y)))))
}

/// Each point with the next, and the last with the first.
pub(crate) fn edges<P: AsPoint>(
    ring: &[P],
) -> impl Iterator<Item = (Point<P::Coord>, Point<P::Coord>)> + Clone {
    let inner = ring.windows(2).map(|pair| (&pair[0], &pair[1]));
    inner.chain(ring.last().zip(ring.first())).map(|(a, b)| (a.to_point(), b.to_point()))
}
