//! Exact answers about the relative position of a few points.
//!
//! The public functions check their arguments. The others trust that the entrance did.

use std::cmp::Ordering;
use std::fmt;

use super::coord::{Coord, ordered};
use super::point::{AsPoint, Point, finite_points};
use crate::{Error, Result};

/// Which way a path through three points bends, with y up.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
#[cfg_attr(feature = "serde", serde(rename_all = "snake_case"))]
pub enum Turn {
    /// Clockwise.
    Right = -1,
    /// The points lie on one line, as they do when any two are equal.
    Collinear = 0,
    /// Counter-clockwise.
    Left = 1,
}

impl Turn {
    /// The turn of the same path walked backwards.
    ///
    /// ```
    /// assert_eq!(planum::Turn::Left.reverse(), planum::Turn::Right);
    /// ```
    #[inline]
    #[must_use]
    pub fn reverse(self) -> Self {
        match self {
            Self::Right => Self::Left,
            Self::Collinear => Self::Collinear,
            Self::Left => Self::Right,
        }
    }

    #[inline(always)]
    pub(crate) fn of_sign(sign: Ordering) -> Self {
        match sign {
            Ordering::Less => Self::Right,
            Ordering::Equal => Self::Collinear,
            Ordering::Greater => Self::Left,
        }
    }
}

impl fmt::Display for Turn {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(match self {
            Self::Right => "right",
            Self::Collinear => "collinear",
            Self::Left => "left",
        })
    }
}

/// Where a point lies, seen along a directed line.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
#[cfg_attr(feature = "serde", serde(rename_all = "snake_case"))]
pub enum Side {
    /// To its right.
    Right = -1,
    /// On the line.
    On = 0,
    /// To its left.
    Left = 1,
}

/// Which way the path from `a` through `b` to `c` turns.
///
/// # Errors
/// [`Error::NonFinite`], with the argument's position.
///
/// ```
/// # use planum::{Turn, orient};
/// assert_eq!(orient([0, 0], [2, 1], [3, 3]), Ok(Turn::Left));
/// assert_eq!(orient([0.0, 0.0], [2.0, 1.0], [4.0000001, 2.0000001]), Ok(Turn::Left));
/// assert_eq!(orient([i64::MIN; 2], [0, 0], [i64::MAX; 2]), Ok(Turn::Collinear));
/// ```
#[inline]
pub fn orient<P: AsPoint>(a: P, b: P, c: P) -> Result<Turn> {
    finite_points([a, b, c]).map(|[a, b, c]| turn(a, b, c))
}

/// On which side of the line from `a` to `b` the `point` lies.
///
/// # Errors
/// [`Error::NonFinite`], or [`Error::DegenerateLine`] if `a` equals `b`.
///
/// ```
/// assert_eq!(planum::side_of_line([1, 5], [0, 0], [9, 0]), Ok(planum::Side::Left));
/// ```
pub fn side_of_line<P: AsPoint>(point: P, a: P, b: P) -> Result<Side> {
    let [point, a, b] = finite_points([point, a, b])?;
    match turn(a, b, point) {
        Turn::Right => Ok(Side::Right),
        Turn::Left => Ok(Side::Left),
        Turn::Collinear if a == b => Err(Error::DegenerateLine),
        Turn::Collinear => Ok(Side::On),
    }
}

/// Whether `point` lies on the segment from `a` to `b`, ends included. The ends may be equal.
///
/// # Errors
/// [`Error::NonFinite`], with the argument's position.
///
/// ```
/// assert_eq!(planum::on_segment([2, 1], [0, 0], [4, 2]), Ok(true));
/// assert_eq!(planum::on_segment([6, 3], [0, 0], [4, 2]), Ok(false));
/// ```
pub fn on_segment<P: AsPoint>(point: P, a: P, b: P) -> Result<bool> {
    finite_points([point, a, b]).map(|[point, a, b]| lies_on(point, a, b))
}

/// Orders `a` and `b` by their angle about `pivot`, with no trigonometry or division.
///
/// Angles run counter-clockwise from the direction of the x axis, which comes first. Points on one
/// ray are equal, and the pivot itself comes before every ray.
///
/// # Errors
/// [`Error::NonFinite`], with the argument's position.
///
/// ```
/// # use std::cmp::Ordering;
/// assert_eq!(planum::compare_angles([0, 0], [-1, 1], [1, -1]), Ok(Ordering::Less));
/// assert_eq!(planum::compare_angles([0, 0], [1, 1], [5, 5]), Ok(Ordering::Equal));
/// ```
pub fn compare_angles<P: AsPoint>(pivot: P, a: P, b: P) -> Result<Ordering> {
    finite_points([pivot, a, b]).map(|[pivot, a, b]| angle_order(pivot, a, b))
}

#[inline(always)]
pub(crate) fn turn<T: Coord>(a: Point<T>, b: Point<T>, c: Point<T>) -> Turn {
    Turn::of_sign(cross_sign(a, b, a, c))
}

/// The sign of `(b - a) x (d - c)`.
#[inline(always)]
pub(crate) fn cross_sign<T: Coord>(a: Point<T>, b: Point<T>, c: Point<T>, d: Point<T>) -> Ordering {
    T::determinant_sign([b.x, a.x, d.y, c.y, b.y, a.y, d.x, c.x])
}

/// The sign of `(b - a) . (d - c)`.
#[inline(always)]
pub(crate) fn dot_sign<T: Coord>(a: Point<T>, b: Point<T>, c: Point<T>, d: Point<T>) -> Ordering {
    T::determinant_sign([b.x, a.x, d.x, c.x, a.y, b.y, d.y, c.y])
}

/// Whether `point` is from `a` to `b` in the order of points: on their segment, if on their line.
#[inline]
pub(crate) fn is_between<T: Coord>(point: Point<T>, a: Point<T>, b: Point<T>) -> bool {
    let (least, greatest) = ordered(a, b);
    !point.precedes(least) && !greatest.precedes(point)
}

#[inline]
pub(crate) fn lies_on<T: Coord>(point: Point<T>, a: Point<T>, b: Point<T>) -> bool {
    is_between(point, a, b) && turn(a, b, point) == Turn::Collinear
}

#[inline]
pub(crate) fn angle_order<T: Coord>(pivot: Point<T>, a: Point<T>, b: Point<T>) -> Ordering {
    // Within a half-turn, the turn from one ray to the other gives their order.
    let half = |p: Point<T>| (p != pivot, (p.y, p.x) < (pivot.y, pivot.x));
    half(a).cmp(&half(b)).then_with(|| cross_sign(pivot, b, pivot, a))
}
