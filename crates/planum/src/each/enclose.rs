//! The hull, the least rectangle and the smallest circle of each row.

use super::rows::{build, map};
use crate::geometry::GeometryType;
use crate::{Coord, Geometries, Point, Result};

/// The [convex hull](crate::convex_hull) of each row's vertices, in O(n log n).
///
/// It is a `Point`, a `LineString` from the lesser end, or a closed `Polygon` that runs
/// counter-clockwise from the least corner by x, then y. A null row stays null, and an empty shape
/// gives an empty `GeometryCollection`.
///
/// # Errors
/// [`Error::TooLarge`](crate::Error::TooLarge), if the hulls have 2^31 vertices or more.
///
/// ```
/// use planum::geometry::{Builder, GeometryType};
///
/// let mut roads = Builder::new();
/// roads.push(GeometryType::LineString, [[[[0, 4], [1, 1], [4, 0], [0, 0]]]])?;
/// let hulls = planum::each::convex_hull(&roads.finish()?)?;
/// assert_eq!(hulls.vertices(), [[0, 0], [4, 0], [0, 4], [0, 0]]);
/// # Ok::<(), planum::Error>(())
/// ```
pub fn convex_hull<T: Coord>(column: &Geometries<T>) -> Result<Geometries<T>> {
    build(column, GeometryType::GeometryCollection, |(), shape, out| {
        let vertices = shape.vertices();
        out.extend(crate::convex_hull(vertices).unwrap_or_default().iter().map(|&at| vertices[at]));
    })
}

/// The [rectangle of least area](crate::enclose::rectangle) round each row, in O(n log n).
///
/// It is a closed `Polygon` of the four [corners](crate::enclose::Rectangle::corners), each rounded
/// once, so a rectangle that is thinner than an ulp may come out flat. Vertices on one line give a
/// `LineString` from the lesser end, and equal ones a `Point`. A null row stays null, and an empty
/// shape gives an empty `GeometryCollection`.
///
/// # Errors
/// [`Error::RowOverflow`](crate::Error::RowOverflow) with the first row that has a corner past the
/// range of `f64`, or [`Error::TooLarge`](crate::Error::TooLarge).
///
/// ```
/// use planum::geometry::{Builder, GeometryType};
///
/// let mut plots = Builder::new();
/// plots.push(GeometryType::Polygon, [[[[0, 0], [4, 0], [4, 2], [1, 2], [0, 1]]]])?;
/// let boxes = planum::each::enclosing_rectangle(&plots.finish()?)?;
/// assert_eq!(boxes.vertices(), [[0.0, 0.0], [4.0, 0.0], [4.0, 2.0], [0.0, 2.0], [0.0, 0.0]]);
/// # Ok::<(), planum::Error>(())
/// ```
pub fn enclosing_rectangle<T: Coord>(column: &Geometries<T>) -> Result<Geometries<f64>> {
    build(column, GeometryType::GeometryCollection, |(), shape, out| {
        if let Ok(found) = crate::enclose::rectangle(shape.vertices()) {
            out.extend(found.corners.iter().take(found.indices.len()).map(|p| [p.x, p.y]));
        }
    })
}

/// The centre and the radius of the [smallest circle](crate::enclose::circle) round each row, each
/// the nearest `f64`, in O(n log n). A null or empty row gives `None`.
///
/// ```
/// use planum::geometry::{Builder, GeometryType};
///
/// let mut plots = Builder::new();
/// plots.push(GeometryType::Polygon, [[[[0, 0], [8, 0], [0, 6]]]])?;
/// let circles = planum::each::enclosing_circle(&plots.finish()?);
/// assert_eq!(circles, [Some((planum::Point::new(4.0, 3.0), 5.0))]);
/// # Ok::<(), planum::Error>(())
/// ```
pub fn enclosing_circle<T: Coord>(column: &Geometries<T>) -> Vec<Option<(Point<f64>, f64)>> {
    map(column, |shape| {
        crate::enclose::circle(shape.vertices()).ok().map(|circle| (circle.center, circle.radius))
    })
}
