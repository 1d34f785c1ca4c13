//! The hull, the least rectangle and the smallest circle of each row.

use super::rows::{build, map_with};
use crate::enclose::Encloser;
use crate::geometry::GeometryType;
use crate::hull::Scratch;
use crate::{Coord, Geometries, Point, Result};

/// The type of what encloses an empty shape.
const EMPTY: GeometryType = GeometryType::GeometryCollection;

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
    type Reused<T> = (Scratch<T>, Vec<usize>);
    build(column, EMPTY, |(scratch, corners): &mut Reused<T>, (_, shape), out| {
        let vertices = shape.vertices();
        scratch.hull(vertices, corners);
        out.extend(corners.iter().map(|&at| vertices[at]));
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
    build(column, EMPTY, |encloser: &mut Encloser<T>, (_, shape), out| {
        out.extend(encloser.rectangle(shape.vertices()).map(<[f64; 2]>::from));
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
    map_with(column, |encloser: &mut Encloser<T>, shape| {
        (!shape.is_empty()).then(|| encloser.circle(shape.vertices()))
    })
}
