//! Triangle areas, and distances from a point to a line or a segment.

use super::coord::Coord;
use super::exact_sum::ExactSum;
use super::metric::Metric;
use super::number::{Rounding, cross, dot, offset, rounded};
use super::point::{AsPoint, Point, finite_points};
use super::predicates::{cross_sign, dot_sign};
use crate::{Error, Result};

/// The nearest `f64` to the triangle's area: positive if `a`, `b`, `c` turn left.
///
/// # Errors
/// [`Error::NonFinite`], with the argument's position.
///
/// ```
/// assert_eq!(planum::signed_triangle_area([0, 0], [1, 2], [4, 2]), Ok(-3.0));
/// ```
pub fn signed_triangle_area<P: AsPoint>(a: P, b: P, c: P) -> Result<f64> {
    let [a, b, c] = finite_points([a, b, c])?;
    let mut doubled = ExactSum::new();
    doubled.add_product_of_differences([b.x, a.x, c.y, a.y]);
    doubled.add_product_of_differences([a.y, b.y, c.x, a.x]);
    Ok(doubled.unrounded().scaled(-1).round())
}

/// The nearest `f64` to the triangle's area.
///
/// # Errors
/// [`Error::NonFinite`], with the argument's position.
///
/// ```
/// assert_eq!(planum::triangle_area([0, 0], [1, 2], [4, 2]), Ok(3.0));
/// ```
pub fn triangle_area<P: AsPoint>(a: P, b: P, c: P) -> Result<f64> {
    signed_triangle_area(a, b, c).map(f64::abs)
}

/// The nearest `f64` to the distance from `point` to the line from `a` to `b`: positive on its
/// left, negative on its right.
///
/// # Errors
/// [`Error::NonFinite`], or [`Error::DegenerateLine`] if `a` equals `b`.
///
/// ```
/// assert_eq!(planum::signed_distance_to_line([9, -2], [0, 0], [1, 0]), Ok(-2.0));
/// ```
pub fn signed_distance_to_line<P: AsPoint>(point: P, a: P, b: P) -> Result<f64> {
    let [point, a, b] = finite_points([point, a, b])?;
    if a == b { Err(Error::DegenerateLine) } else { Ok(offset_from_line(point, a, b)) }
}

/// The nearest `f64` to the distance from `point` to the line through `a` and `b`.
///
/// # Errors
/// [`Error::NonFinite`], or [`Error::DegenerateLine`] if `a` equals `b`.
///
/// ```
/// assert_eq!(planum::distance_to_line([9, -2], [0, 0], [1, 0]), Ok(2.0));
/// ```
pub fn distance_to_line<P: AsPoint>(point: P, a: P, b: P) -> Result<f64> {
    signed_distance_to_line(point, a, b).map(f64::abs)
}

/// The distance from `point` to the segment from `a` to `b`, within 4 ulps. The ends may be equal.
///
/// # Errors
/// [`Error::NonFinite`], with the argument's position.
///
/// ```
/// assert_eq!(planum::distance_to_segment([4, -4], [0, 0], [1, 0]), Ok(5.0));
/// ```
pub fn distance_to_segment<P: AsPoint>(point: P, a: P, b: P) -> Result<f64> {
    let [point, a, b] = finite_points([point, a, b])?;
    Ok(if dot_sign(a, b, a, point).is_le() {
        Metric::Euclidean.measure(point, a)
    } else if dot_sign(a, b, b, point).is_ge() {
        Metric::Euclidean.measure(point, b)
    } else {
        offset_from_line(point, a, b).abs()
    })
}

/// The signed distance to the line through two distinct points.
pub(crate) fn offset_from_line<T: Coord>(point: Point<T>, a: Point<T>, b: Point<T>) -> f64 {
    fn distance<N: Rounding, T: Coord>(point: Point<T>, a: Point<T>, b: Point<T>) -> f64 {
        let along = offset::<N, T>(a, b);
        let doubled_area = cross(&along, &offset(a, point));
        (doubled_area.clone() * doubled_area).round_root_of_quotient(&dot(&along, &along))
    }
    let [distance] = rounded!(|N| [distance::<N, T>(point, a, b)]);
    if cross_sign(a, b, a, point).is_lt() { -distance } else { distance }
}
