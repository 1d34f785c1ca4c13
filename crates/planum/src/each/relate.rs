//! How the shapes of two columns meet, row by row.

use super::rows::{map_batches, paired_len};
use crate::relate::{Indexes, Matrix, Operand, Operands, Predicate, Relater};
use crate::{Coord, Geometries, Result};

/// The [matrix](crate::relate::relate) of the two shapes in each row, or `None` where either is null. A column of one
/// row is prepared, and set against every row of the other.
///
/// # Errors
/// [`Error::InvalidArgument`](crate::Error::InvalidArgument) if the lengths differ and neither is 1, or
/// [`Error::TooLarge`](crate::Error::TooLarge).
///
/// ```
/// use planum::geometry::{Builder, GeometryType};
/// use planum::{each, relate::Predicate};
///
/// let (mut wells, mut field) = (Builder::new(), Builder::new());
/// wells.push(GeometryType::Point, [[[[1, 1]]]])?;
/// wells.push(GeometryType::Point, [[[[2, 2]]]])?;
/// field.push(GeometryType::Polygon, [[[[0, 0], [4, 0], [0, 4]]]])?;
/// let (wells, field) = (wells.finish()?, field.finish()?);
/// assert_eq!(each::relate(&wells, &field)?[1], Some("F0FFFF212".parse()?));
/// assert_eq!(each::holds(&wells, Predicate::Within, &field)?, [true, false]);
/// # Ok::<(), planum::Error>(())
/// ```
pub fn relate<T: Coord>(a: &Geometries<T>, b: &Geometries<T>) -> Result<Vec<Option<Matrix>>> {
    map_pairs([a, b], |relater, a, b| relater.matrix(a, b).map(Some))
}

/// Whether a predicate [holds](crate::relate::holds) in each row. None does where either shape is null. See
/// [`relate`] for the rest, and an example.
///
/// # Errors
/// As [`relate`].
pub fn holds<T: Coord>(
    a: &Geometries<T>,
    predicate: Predicate,
    b: &Geometries<T>,
) -> Result<Vec<bool>> {
    map_pairs([a, b], |relater, a, b| relater.holds(a, predicate, b))
}

fn map_pairs<T: Coord, R: Default + Send>(
    columns @ [a, b]: [&Geometries<T>; 2],
    ask: impl Fn(&mut Relater<T>, &Operand<'_, T>, &Operand<'_, T>) -> Result<R> + Sync,
) -> Result<Vec<R>> {
    let len = paired_len(a, b)?;
    let shared = columns.map(|column| (column.len() < len).then(|| Operands::new(column.clone())));
    // Errors are large and all but unheard of, so only the first is kept.
    let error = std::sync::OnceLock::new();
    let answers = map_batches(len, a.vertices().len() + b.vertices().len(), |rows| {
        let (mut relater, shared) =
            (Relater::default(), shared.each_ref().map(|one| one.as_ref().map(|one| one.get(0))));
        rows.map(|row| {
            let indexes = [Indexes::default(), Indexes::default()];
            let [a, b] = [0, 1].map(|side| {
                shared[side].unwrap_or_else(|| {
                    Operand::new(columns[side].row(row), columns[side], &indexes[side])
                })
            });
            if a.shape.geometry_type().and(b.shape.geometry_type()).is_none() {
                return R::default();
            }
            ask(&mut relater, &a, &b).map_err(|cause| _ = error.set(cause)).unwrap_or_default()
        })
        .collect()
    });
    error.into_inner().map_or(Ok(answers), Err)
}
