//! The overlay of the shapes of two columns, row by row.

use super::rows::paired_len;
use crate::overlay::job::{Job, run};
use crate::overlay::{Operation, Options};
use crate::{Coord, Geometries, Result};

/// An [overlay](crate::overlay::overlay) of the polygons of each pair of rows. A column of one row is set against
/// every row of the other. Where either row is null, so is the result.
///
/// # Errors
/// As [`overlay`](crate::overlay::overlay), or if the columns differ in length.
///
/// ```
/// use planum::geometry::{Builder, GeometryType};
/// use planum::overlay::{Operation, Options};
///
/// let mut plots = Builder::new();
/// plots.push(GeometryType::Polygon, [[[[0, 0], [4, 0], [0, 4]]]])?;
/// let plots = plots.finish()?;
/// let moved = plots.map(|[x, y]| [x + 2, y])?;
/// let shared = planum::each::overlay(&plots, &moved, Operation::Intersection, Options::new())?;
/// assert_eq!(shared.vertices(), [[2, 0], [4, 0], [2, 2], [2, 0]]);
/// # Ok::<(), planum::Error>(())
/// ```
pub fn overlay<T: Coord>(
    a: &Geometries<T>,
    b: &Geometries<T>,
    operation: Operation,
    options: Options,
) -> Result<Geometries<T>> {
    paired_len(a, b)?;
    run(Job::Rows(operation), a, Some(b), options).map(|made| made.0)
}
