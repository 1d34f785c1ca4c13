//! The least shapes that hold a set of points: a [`rectangle`], a [`strip`] and a [`circle`].
//!
//! Each answer depends only on the corners of the [hull](crate::convex_hull) and the order of their
//! indices, so leaving out other points does not change it. Which points fix a shape is decided
//! exactly. Its measures are then rounded once, so a point on the true outline may lie just outside
//! the rounded one. A number past the range of `f64` is infinite.

mod calipers;
mod disk;
mod hull;
mod support;
mod welzl;

use crate::{AsPoint, Coord, Point, Result};
use calipers::Frame;
use hull::Hull;

/// A rectangle at any angle. Each number is the nearest `f64` to the true one.
#[derive(Clone, Debug, PartialEq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
#[non_exhaustive]
pub struct Rectangle {
    /// Counter-clockwise. The side from the first to the second lies along an edge of the hull.
    pub corners: [Point<f64>; 4],
    /// The lengths of the first side and the second.
    pub sides: [f64; 2],
    /// Its area.
    pub area: f64,
    /// The two ends of that edge, then a point on each further side, the lowest index if there are
    /// two corners on it. A point may come twice. If the hull has one or two corners, just those.
    pub indices: Vec<usize>,
}

/// The band between two parallel lines. Each number is the nearest `f64` to the true one.
#[derive(Clone, Debug, PartialEq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
#[non_exhaustive]
pub struct Strip {
    /// The distance between the lines.
    pub width: f64,
    /// The two ends of the hull's edge on one line, counter-clockwise, then the corner with the
    /// lowest index on the other. If the hull has one or two corners, just those.
    pub indices: Vec<usize>,
    /// The shortest stretch that holds the points, as in [`Rectangle::corners`].
    pub corners: [Point<f64>; 4],
}

/// A circle. Each number is the nearest `f64` to the true one.
#[derive(Clone, Debug, PartialEq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
#[non_exhaustive]
pub struct Circle {
    /// Its centre.
    pub center: Point<f64>,
    /// Its radius.
    pub radius: f64,
    /// The one to three points that fix it, in ascending order.
    pub indices: Vec<usize>,
}

/// The rectangle of least area that holds all `points`.
///
/// One side lies along an edge of the hull (Freeman and Shapira, 1975). Of edges that tie, the
/// first in the order of [`convex_hull`](crate::convex_hull) wins. Points on one line give that
/// segment, as the corners `[a, b, b, a]`, and equal points give four equal corners.
///
/// It takes the time of the hull, O(n log n) at worst, and one turn of rotating calipers.
///
/// # Errors
/// [`Error::NonFinite`](crate::Error::NonFinite), with the index of the first such point, or
/// [`Error::TooFewPoints`](crate::Error::TooFewPoints) if there are none.
///
/// ```
/// let rectangle = planum::enclose::rectangle(&[[0, 1], [1, 0], [4, 3], [3, 4], [2, 2]])?;
/// assert_eq!(rectangle.area, 6.0);
/// assert_eq!(rectangle.corners[0], planum::Point::new(0.0, 1.0));
/// # Ok::<(), planum::Error>(())
/// ```
pub fn rectangle<P: AsPoint>(points: &[P]) -> Result<Rectangle> {
    let hull = Hull::of(points)?;
    let frame = Frame::of_least_area(&hull);
    let (corners, [length, width, area]) = (frame.corners(&hull), frame.sides_and_area(&hull));
    Ok(Rectangle { corners, sides: [length, width], area, indices: frame.indices(&hull) })
}

/// The strip of least width that holds all `points`.
///
/// One of its lines lies along an edge of the hull. Of edges that tie, the first in the order of
/// [`convex_hull`](crate::convex_hull) wins. Points on one line, or equal points, have width 0.
///
/// It takes the time of the hull, O(n log n) at worst, and one turn of rotating calipers.
///
/// # Errors
/// As [`rectangle`].
///
/// ```
/// let strip = planum::enclose::strip(&[[0, 0], [4, 0], [0, 3]])?;
/// assert_eq!((strip.width, strip.indices), (2.4, vec![1, 2, 0]));
/// # Ok::<(), planum::Error>(())
/// ```
pub fn strip<P: AsPoint>(points: &[P]) -> Result<Strip> {
    let hull = Hull::of(points)?;
    let frame = Frame::of_least_width(&hull);
    let (corners, [_, width, _]) = (frame.corners(&hull), frame.sides_and_area(&hull));
    let mut indices = frame.indices(&hull);
    if let [from, to, _, top, _] = indices[..] {
        indices = vec![from, to, top];
    }
    Ok(Strip { width, indices, corners })
}

/// The smallest circle that holds all `points`.
///
/// The circle is unique, but many points may lie on it. If some two are the ends of a diameter, the
/// least such pair is given. Otherwise it is the one with the lowest index, and the two on either
/// side of the place opposite to it. Equal points give the first, and radius 0.
///
/// It takes the time of the hull, O(n log n) at worst, and expected linear time in its corners, by
/// Welzl's method (1991) on Clarkson's samples (1995), with a fixed seed and no recursion.
///
/// # Errors
/// As [`rectangle`].
///
/// ```
/// let circle = planum::enclose::circle(&[[0, 0], [1, 1], [8, 0], [0, 6]])?;
/// assert_eq!((circle.center, circle.radius), (planum::Point::new(4.0, 3.0), 5.0));
/// assert_eq!(circle.indices, [2, 3]);
/// # Ok::<(), planum::Error>(())
/// ```
pub fn circle<P: AsPoint>(points: &[P]) -> Result<Circle> {
    let hull = Hull::of(points)?;
    let mut rim = Vec::new();
    let (center, radius) =
        welzl::smallest_disk(hull.corners(), &mut Vec::new(), &mut rim).measure();
    Ok(Circle { center, radius, indices: support::canonical(&hull, &rim) })
}

/// Encloses sets of one or more finite points, one after another in the same memory.
#[derive(Default)]
pub(crate) struct Encloser<T> {
    hull: Hull<T>,
    scratch: crate::hull::Scratch<T>,
    sample: Vec<Point<T>>,
    rim: Vec<usize>,
}

impl<T: Coord> Encloser<T> {
    /// The corners of the [`rectangle`]: four, or those of the hull if it has one or two.
    pub fn rectangle(&mut self, points: &[[T; 2]]) -> impl Iterator<Item = Point<f64>> {
        self.hull.refill(points, &mut self.scratch);
        let count = if self.hull.len() < 3 { self.hull.len() } else { 4 };
        Frame::of_least_area(&self.hull).corners(&self.hull).into_iter().take(count)
    }

    /// The centre and the radius of the [`circle`].
    pub fn circle(&mut self, points: &[[T; 2]]) -> (Point<f64>, f64) {
        self.hull.refill(points, &mut self.scratch);
        welzl::smallest_disk(self.hull.corners(), &mut self.sample, &mut self.rim).measure()
    }
}
