//! The distance between the shapes of two columns, row by row.

use std::sync::OnceLock;

use super::approach::Approach;
use super::rows::{map_batches, paired_len};
use crate::geometry::Shape;
use crate::proximity::{self, Set};
use crate::{Coord, Geometries, Result};

/// A shape of up to this many vertices is not worth an index.
const SMALL: usize = 128;

/// The nearest `f64` to the distance between the two shapes in each row, as by
/// [`proximity::distance`].
///
/// It is 0 where they meet, as they do if one lies in a polygon of the other, and NaN where either
/// is null or empty. A `LinearRing` is a closed line, with no inside. A column of one row is set
/// against every row of the other.
///
/// Small shapes are compared edge by edge. Large ones are indexed, in O(n log n), and one that is
/// set against many is indexed once.
///
/// # Errors
/// [`Error::InvalidArgument`](crate::Error::InvalidArgument) if the lengths differ and neither is 1, or
/// [`Error::TooLarge`](crate::Error::TooLarge).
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
    paired_len(first, second)?;
    let is_large = |shape: &Shape<'_, T>| shape.vertices().len() > SMALL;
    let shared = others.get(0).filter(|_| others.len() < many.len()).filter(is_large);
    let shared = shared.map(Set::of_shape).transpose()?;
    let between = |approach: &mut Approach<T>, row: usize, a: Shape<'_, T>| {
        let b = others.get(row.min(others.len() - 1));
        let Some(b) = b.filter(|b| !a.is_empty() && !b.is_empty()) else { return Ok(f64::NAN) };
        let [m, n] = [a, b].map(|shape| shape.vertices().len() as u64);
        Ok(match &shared {
            Some(set) if is_large(&a) => proximity::distance(&Set::of_shape(a)?, set)?.distance,
            Some(set) => approach.against_set(a, set)?,
            None if m * n <= SMALL as u64 * (m + n) => approach.between(a, b)?,
            None => proximity::distance(&Set::of_shape(a)?, &Set::of_shape(b)?)?.distance,
        })
    };
    // Errors are large and all but unheard of, so only the first is kept.
    let error = OnceLock::new();
    let distances =
        map_batches(many.len(), many.vertices().len() + others.vertices().len(), |rows| {
            let mut approach = Approach::default();
            let found =
                rows.clone().zip(many.rows(rows)).map(|(row, a)| between(&mut approach, row, a));
            found
                .map(|distance| distance.map_err(|cause| _ = error.set(cause)).unwrap_or(f64::NAN))
                .collect()
        });
    error.into_inner().map_or(Ok(distances), Err)
}
