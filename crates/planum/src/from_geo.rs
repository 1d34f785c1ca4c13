//! The shapes of the geo crates, with the feature `geo-types`. No coordinate is copied.
//!
//! | In geo | Pass it as |
//! |---|---|
//! | `Coord`, `Point`, `Line`, or a slice of them | itself |
//! | `MultiPoint` | `&multi_point.0` |
//! | `LineString`, as a ring or a line | [`vertices(&line_string)`](vertices) |
//! | `MultiLineString`, or many `LineString`s | [`&lines(&multi_line_string)`](lines) |
//! | `Polygon` | [`&rings(&polygon)`](rings) |
//! | `MultiPolygon`, or many `Polygon`s | [`&polygons(&multi_polygon)`](polygons) |
//!
//! [`Point`] converts to and from geo's `Coord` and `Point`, and [`Segment`] to and from `Line`. A row of
//! a result converts with [`Shape::to_geo`](crate::geometry::Shape::to_geo).
//!
//! ```
//! use geo_types::{LineString, point, polygon};
//! use planum::from_geo;
//! use planum::locate::{Location, in_polygon};
//!
//! let field = polygon![(x: 0, y: 0), (x: 4, y: 0), (x: 1, y: 1), (x: 0, y: 4)];
//! assert_eq!(in_polygon(point!(x: 2, y: 0), &from_geo::rings(&field))?, Location::Boundary);
//!
//! let shell = from_geo::vertices(field.exterior());
//! let hull: LineString<_> = planum::convex_hull(shell)?.into_iter().map(|at| shell[at]).collect();
//! assert_eq!(hull, LineString::from(vec![(0, 0), (4, 0), (0, 4)]));
//! # Ok::<(), planum::Error>(())
//! ```

use geo_types::{self as geo, CoordNum, LineString, Polygon};

use crate::segment::{AsSegment, Segment};
use crate::{AsPoint, Coord, Point};

/// The vertices of a line string, for functions that take a ring, a line or points.
///
/// ```
/// let ring = geo_types::LineString::from(vec![(0, 0), (4, 0), (0, 3)]);
/// assert_eq!(planum::polygon::ring_area(planum::from_geo::vertices(&ring))?, 6.0);
/// # Ok::<(), planum::Error>(())
/// ```
pub fn vertices<T: CoordNum>(line: &LineString<T>) -> &[geo::Coord<T>] {
    &line.0
}

/// The [`vertices`] of each line string, in order.
///
/// ```
/// use planum::path::{Surface, join_lines};
///
/// let roads = geo_types::wkt!(MULTILINESTRING((0 0, 3 4), (3 4, 3 9)));
/// assert_eq!(join_lines(&planum::from_geo::lines(&roads), Surface::Plane)?.places.len(), 3);
/// # Ok::<(), planum::Error>(())
/// ```
pub fn lines<'a, T: CoordNum + 'a>(
    lines: impl IntoIterator<Item = &'a LineString<T>>,
) -> Vec<&'a [geo::Coord<T>]> {
    lines.into_iter().map(vertices).collect()
}

/// The shell of a polygon, then its holes.
///
/// Rings stay closed, so an index that runs through the rings counts each one's first vertex twice.
///
/// ```
/// let frame = geo_types::wkt!(POLYGON((0 0, 6 0, 6 6, 0 6), (1 1, 3 1, 1 3)));
/// assert_eq!(planum::polygon::area(&planum::from_geo::rings(&frame))?, 34.0);
/// # Ok::<(), planum::Error>(())
/// ```
pub fn rings<T: CoordNum>(polygon: &Polygon<T>) -> Vec<&[geo::Coord<T>]> {
    lines(std::iter::once(polygon.exterior()).chain(polygon.interiors()))
}

/// The [`rings`] of each polygon, in order, for functions that take a multipolygon, many polygons
/// or obstacles.
///
/// ```
/// let islands = geo_types::wkt!(MULTIPOLYGON(((0 0, 4 0, 0 3)), ((9 0, 11 0, 9 1))));
/// assert_eq!(planum::polygon::multi::area(&planum::from_geo::polygons(&islands))?, 7.0);
/// # Ok::<(), planum::Error>(())
/// ```
pub fn polygons<'a, T: CoordNum + 'a>(
    polygons: impl IntoIterator<Item = &'a Polygon<T>>,
) -> Vec<Vec<&'a [geo::Coord<T>]>> {
    polygons.into_iter().map(rings).collect()
}

impl<T: Coord + CoordNum> AsPoint for geo::Coord<T> {
    type Coord = T;

    #[inline(always)]
    fn to_point(&self) -> Point<T> {
        Point::new(self.x, self.y)
    }
}

impl<T: Coord + CoordNum> AsPoint for geo::Point<T> {
    type Coord = T;

    #[inline(always)]
    fn to_point(&self) -> Point<T> {
        self.0.to_point()
    }
}

impl<T: Coord + CoordNum> AsSegment for geo::Line<T> {
    type Coord = T;

    #[inline(always)]
    fn to_segment(&self) -> Segment<T> {
        Segment::new(self.start, self.end)
    }
}

impl<T: CoordNum> From<geo::Coord<T>> for Point<T> {
    fn from(coord: geo::Coord<T>) -> Self {
        Self::new(coord.x, coord.y)
    }
}

impl<T: CoordNum> From<Point<T>> for geo::Coord<T> {
    fn from(Point { x, y }: Point<T>) -> Self {
        Self { x, y }
    }
}

impl<T: CoordNum> From<geo::Point<T>> for Point<T> {
    fn from(point: geo::Point<T>) -> Self {
        point.0.into()
    }
}

impl<T: CoordNum> From<Point<T>> for geo::Point<T> {
    fn from(point: Point<T>) -> Self {
        Self(point.into())
    }
}

impl<T: CoordNum> From<geo::Line<T>> for Segment<T> {
    fn from(line: geo::Line<T>) -> Self {
        Self { start: line.start.into(), end: line.end.into() }
    }
}

impl<T: CoordNum> From<Segment<T>> for geo::Line<T> {
    fn from(segment: Segment<T>) -> Self {
        Self::new(segment.start, segment.end)
    }
}
