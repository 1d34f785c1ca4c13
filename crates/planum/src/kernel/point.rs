//! Points, and the types that can stand for one.

use std::cmp::Ordering;
use std::fmt;

use super::coord::{Coord, compare};
use super::exact::Exact;
use super::vector::Vector;
use crate::{Error, Result};

/// A point in the plane. Points are ordered by x, then y.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
#[repr(C)]
pub struct Point<T> {
    /// The first coordinate, growing to the right.
    pub x: T,
    /// The second coordinate, growing upwards.
    pub y: T,
}

/// Anything that is a point: [`Point`], `[x, y]`, `(x, y)`, or a type of your own.
///
/// ```
/// struct Town { name: &'static str, at: [f32; 2] }
///
/// impl planum::AsPoint for Town {
///     type Coord = f32;
///     fn to_point(&self) -> planum::Point<f32> {
///         self.at.into()
///     }
/// }
///
/// let towns = [Town { name: "East", at: [9.0, 1.0] }, Town { name: "West", at: [0.0, 2.0] }];
/// assert_eq!(towns[planum::convex_hull(&towns)?[0]].name, "West");
/// # Ok::<(), planum::Error>(())
/// ```
pub trait AsPoint: Sync {
    /// The type of its coordinates.
    type Coord: Coord;

    /// Its position. This is called often, so it must be cheap, and the same every time.
    fn to_point(&self) -> Point<Self::Coord>;

    /// The same points with no copy, for types that are `[f64; 2]`.
    #[doc(hidden)]
    #[inline(always)]
    fn as_f64_pairs(_points: &[Self]) -> Option<&[[f64; 2]]>
    where
        Self: Sized,
    {
        None
    }
}

impl<T: Coord> AsPoint for Point<T> {
    type Coord = T;

    #[inline(always)]
    fn to_point(&self) -> Self {
        *self
    }
}

impl<T: Coord> AsPoint for [T; 2] {
    type Coord = T;

    #[inline(always)]
    fn to_point(&self) -> Point<T> {
        Point::new(self[0], self[1])
    }

    #[inline(always)]
    fn as_f64_pairs(points: &[Self]) -> Option<&[[f64; 2]]> {
        T::f64_pairs(points)
    }
}

impl<T: Coord> AsPoint for (T, T) {
    type Coord = T;

    #[inline(always)]
    fn to_point(&self) -> Point<T> {
        Point::new(self.0, self.1)
    }
}

impl<P: AsPoint> AsPoint for &P {
    type Coord = P::Coord;

    #[inline(always)]
    fn to_point(&self) -> Point<P::Coord> {
        P::to_point(self)
    }
}

impl<T> Point<T> {
    /// The point `(x, y)`.
    ///
    /// ```
    /// assert_eq!(planum::Point::new(1, 2), [1, 2].into());
    /// ```
    #[inline(always)]
    pub const fn new(x: T, y: T) -> Self {
        Self { x, y }
    }
}

impl<T: Coord> Point<T> {
    /// The nearest point with `f64` coordinates. Only `i64` values past 2^53 change.
    ///
    /// ```
    /// assert_eq!(planum::Point::new(1, 2).to_f64(), planum::Point::new(1.0, 2.0));
    /// ```
    #[inline(always)]
    pub fn to_f64(self) -> Point<f64> {
        Point::new(self.x.approx(), self.y.approx())
    }

    /// The vector from the origin to this point.
    ///
    /// ```
    /// assert_eq!(planum::Point::new(1, 2).to_vector(), planum::Vector::new(1, 2));
    /// ```
    pub fn to_vector(self) -> Vector<T> {
        Vector::new(self.x, self.y)
    }

    /// The vector from this point to `other`. It fails as [`Vector`] arithmetic does.
    ///
    /// ```
    /// # use planum::{Point, Vector};
    /// assert_eq!(Point::new(4, 2).vector_to(Point::new(3, -1)), Ok(Vector::new(-1, -3)));
    /// ```
    pub fn vector_to(self, other: Self) -> Result<Vector<T>> {
        finite_points([self, other])?;
        other.to_vector().try_sub(self.to_vector())
    }

    /// This point moved by `offset`. It fails as [`Vector`] arithmetic does.
    ///
    /// ```
    /// # use planum::{Point, Vector};
    /// assert_eq!(Point::new(4, 2).translate(Vector::new(1, 1)), Ok(Point::new(5, 3)));
    /// ```
    pub fn translate(self, offset: Vector<T>) -> Result<Self> {
        self.to_vector().try_add(offset).map(Vector::to_point)
    }

    /// The 45-degree map `(x + y, y - x)`, which turns Manhattan distances into Chebyshev ones.
    /// It fails as [`Vector`] arithmetic does.
    ///
    /// ```
    /// # use planum::Point;
    /// assert_eq!(Point::new(1, 3).to_diagonal(), Ok(Point::new(4, 2)));
    /// ```
    pub fn to_diagonal(self) -> Result<Self> {
        let [Self { x, y }] = finite_points([self])?;
        Vector::fitting(x.sum(y), y.difference(x)).map(Vector::to_point)
    }

    /// The convex combination `(1 - t) * self + t * other`, each coordinate rounded once.
    ///
    /// # Errors
    /// [`Error::NonFinite`], or [`Error::InvalidArgument`] unless `0 <= t <= 1`.
    ///
    /// ```
    /// # use planum::Point;
    /// assert_eq!(Point::new(0, 0).lerp(Point::new(4, 2), 0.25), Ok(Point::new(1.0, 0.5)));
    /// ```
    pub fn lerp(self, other: Self, t: f64) -> Result<Point<f64>> {
        finite_points([self, other])?;
        if !(0.0..=1.0).contains(&t) {
            return Err(Error::InvalidArgument { name: "t", expected: "between 0 and 1" });
        }
        let mix = |a, b| (Exact::of(a) + Exact::of(t) * Exact::difference(b, a)).round();
        Ok(Point::new(mix(self.x, other.x), mix(self.y, other.y)))
    }

    #[inline(always)]
    pub(crate) fn is_finite(self) -> bool {
        self.x.finite() & self.y.finite()
    }

    /// The order by x, then y, of finite points.
    #[inline(always)]
    pub(crate) fn order(self, other: Self) -> Ordering {
        compare(self.x, other.x).then_with(|| compare(self.y, other.y))
    }

    /// Whether this comes strictly before `other` by x, then y. It does not branch.
    #[inline(always)]
    pub(crate) fn precedes(self, other: Self) -> bool {
        (self.x < other.x) | ((self.x == other.x) & (self.y < other.y))
    }
}

impl<T> From<[T; 2]> for Point<T> {
    fn from([x, y]: [T; 2]) -> Self {
        Self { x, y }
    }
}

impl<T> From<(T, T)> for Point<T> {
    fn from((x, y): (T, T)) -> Self {
        Self { x, y }
    }
}

impl<T> From<Point<T>> for [T; 2] {
    fn from(point: Point<T>) -> Self {
        [point.x, point.y]
    }
}

impl<T> From<Point<T>> for (T, T) {
    fn from(point: Point<T>) -> Self {
        (point.x, point.y)
    }
}

impl<T: fmt::Display> fmt::Display for Point<T> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "({}, {})", self.x, self.y)
    }
}

/// Fails with the first point that is not finite.
#[inline]
pub(crate) fn check_finite<P: AsPoint>(points: &[P]) -> Result<()> {
    // A pass with no early exit vectorises; the search is only for bad input.
    if points.iter().fold(true, |finite, point| finite & point.to_point().is_finite()) {
        return Ok(());
    }
    let index = points.iter().take_while(|point| point.to_point().is_finite()).count();
    Err(Error::NonFinite { index })
}

/// The number of points in all the rings, or the first that is not finite.
pub(crate) fn check_rings<'a, P: AsPoint + 'a>(
    mut rings: impl Iterator<Item = &'a [P]>,
) -> Result<usize> {
    rings.try_fold(0, |before, ring| match check_finite(ring) {
        Err(Error::NonFinite { index }) => Err(Error::NonFinite { index: before + index }),
        checked => checked.map(|()| before + ring.len()),
    })
}

/// The arguments of a function as checked points.
#[inline]
pub(crate) fn finite_points<P: AsPoint, const N: usize>(
    points: [P; N],
) -> Result<[Point<P::Coord>; N]> {
    check_finite(&points)?;
    Ok(points.map(|point| point.to_point()))
}
