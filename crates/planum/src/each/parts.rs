//! A shape as the polygon algorithms take it.

use crate::geometry::{GeometryType, Shape};
use crate::polygon::{Edge, RingIndex, Rings};
use crate::{AsPoint, Coord};

#[inline(always)]
pub(super) fn is_polygon<T: Coord>(part: Shape<'_, T>) -> bool {
    part.geometry_type() == Some(GeometryType::Polygon)
}

/// The rings of all its polygons, as one multipolygon.
#[inline(always)]
pub(crate) fn rings<T: Coord>(shape: Shape<'_, T>) -> impl Rings<'_, [T; 2]> {
    let index = |[part, ring]: [u32; 2]| RingIndex { part: part as usize, ring: ring as usize };
    shape.rings().map(move |(numbers, points)| (index(numbers), points))
}

/// The edges of its lines and rings.
#[inline]
pub(super) fn sides<T: Coord>(shape: Shape<'_, T>) -> impl Iterator<Item = Edge<T>> + Clone {
    shape.edges().map(|[a, b]| (a.to_point(), b.to_point()))
}
