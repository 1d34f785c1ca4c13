//! The distance between the shapes of two columns, row by row.

use super::rows::map_batches;
use crate::geometry::{GeometryType, Shape};
use crate::proximity::{Set, nearest};
use crate::{Coord, Error, Geometries, Result};

/// The nearest `f64` to the distance between the two shapes in each row, as by [`nearest`].
///
/// It is 0 where they meet, as they do if one lies in a polygon of the other, and NaN where either
/// is null or empty. A column of one row is set against every row of the other. Small shapes are
/// compared edge by edge. Large ones take the time of [`nearest`], and one that is set against many
/// is indexed once.
///
/// # Errors
/// [`Error::InvalidArgument`] if the lengths differ and neither is 1, or [`Error::TooLarge`] for a
/// shape of about 2^30 vertices.
///
/// ```
/// use planum::geometry::{Builder, GeometryType};
///
/// let (mut towns, mut road) = (Builder::new(), Builder::new());
/// towns.push(GeometryType::Point, [[[[4, 3]]]])?;
/// towns.push(GeometryType::Point, [[[[12, 0]]]])?;
/// road.push(GeometryType::LineString, [[[[0, 0], [10, 0]]]])?;
/// assert_eq!(planum::each::distance(&towns.finish()?, &road.finish()?)?, [3.0, 2.0]);
/// # Ok::<(), planum::Error>(())
/// ```
pub fn distance<T: Coord>(first: &Geometries<T>, second: &Geometries<T>) -> Result<Vec<f64>> {
    let (many, others) = if first.len() == 1 { (second, first) } else { (first, second) };
    if others.len() != 1 && others.len() != many.len() {
        let expected = "of one length, unless one has a single row";
        return Err(Error::InvalidArgument { name: "the two columns", expected });
    }
    let distances = map_batches(many.len(), many.vertices().len(), |rows| {
        let pairs = many.rows(rows.clone()).zip(rows);
        let distances = pairs.map(|(a, row)| match others.get(row.min(others.len() - 1)) {
            Some(b) if !a.is_empty() && !b.is_empty() => {
                Ok(nearest(&set_of(a)?, &set_of(b)?)?.distance)
            }
            _ => Ok(f64::NAN),
        });
        distances.collect()
    });
    distances.into_iter().collect()
}

fn set_of<T: Coord>(shape: Shape<'_, T>) -> Result<Set<T>> {
    let mut set = Set::new();
    for part in shape.parts() {
        let vertices = part.vertices();
        match part.geometry_type() {
            Some(GeometryType::Polygon) => set.add_polygon(&part.chains().collect::<Vec<_>>())?,
            Some(GeometryType::LinearRing) if !vertices.is_empty() => {
                set.add_line(&[vertices, &vertices[..1]].concat())?
            }
            _ => set.add_line(vertices)?,
        };
    }
    Ok(set)
}
