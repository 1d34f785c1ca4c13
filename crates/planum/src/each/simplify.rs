//! Simplifying each row on its own.

use std::iter::once;

use super::rows::build_with;
use crate::simplify::{Simplifier, checked};
use crate::{Coord, Geometries, Result};

/// Each row [simplified](crate::simplify) as if it were alone. It stays valid, but rows may come to cross, and borders
/// that they share may part.
///
/// # Errors
/// As [`simplify`](crate::simplify::simplify).
///
/// ```
/// use planum::geometry::{Builder, GeometryType};
///
/// let mut tracks = Builder::new();
/// tracks.push(GeometryType::LineString, [[[[0, 0], [4, 1], [8, 0]]]])?;
/// tracks.push(GeometryType::LineString, [[[[4, -5], [4, 5]]]])?;
/// assert_eq!(planum::each::simplify(&tracks.finish()?, 1.0)?.vertices().len(), 4);
/// # Ok::<(), planum::Error>(())
/// ```
pub fn simplify<T: Coord>(column: &Geometries<T>, tolerance: f64) -> Result<Geometries<T>> {
    let tolerance = checked(tolerance)?;
    build_with(
        column.len(),
        column.vertices().len(),
        |simplifier: &mut Simplifier<T>, row, made| {
            simplifier.add(column.row(row), once(column.row(row)), tolerance, made, &mut ())
        },
    )
}
