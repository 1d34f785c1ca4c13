//! A shape as the algorithms take it: the rings of its polygons, and the edges of its parts.

use crate::Coord;
use crate::geometry::{GeometryType, Shape};
use crate::polygon::{Edge, RingIndex, Rings, edges};

#[inline(always)]
pub(super) fn is_polygon<T: Coord>(part: Shape<'_, T>) -> bool {
    part.geometry_type() == Some(GeometryType::Polygon)
}

/// The rings of all its polygons, as one multipolygon.
#[inline(always)]
pub(super) fn rings<T: Coord>(shape: Shape<'_, T>) -> impl Rings<'_, [T; 2]> {
    let index = |[part, ring]: [u32; 2]| RingIndex { part: part as usize, ring: ring as usize };
    shape.rings().map(move |(numbers, points)| (index(numbers), points))
}

/// The edges of single parts. Only a `LineString` stays open, so a point has one of no length.
#[inline]
pub(super) fn sides<'a, T: Coord>(
    parts: impl Iterator<Item = Shape<'a, T>> + Clone,
) -> impl Iterator<Item = Edge<T>> + Clone {
    parts.flat_map(|part| {
        let is_open = part.geometry_type() == Some(GeometryType::LineString);
        part.chains().flat_map(move |chain| {
            edges(chain).take(chain.len() - usize::from(is_open && chain.len() > 1))
        })
    })
}
