//! Running one function over the rows, in batches that threads take as they come free.

use std::ops::Range;

use crate::geometry::{Builder, GeometryType, Layout, Shape};
use crate::polygon::{FourRings, SMALL_RING};
use crate::{Coord, Error, Geometries, Result, parallel};

/// The fewest vertices and rows that repay waking a thread.
const LEAST_PER_BATCH: usize = 4096;
/// Rows differ in cost, so each thread should get several batches.
const BATCHES_PER_THREAD: usize = 8;

/// Calls `work` on the shape of each row, on all threads, and gives the results in row order.
///
/// ```
/// use planum::geometry::{Builder, GeometryType};
///
/// let mut roads = Builder::new();
/// roads.push(GeometryType::LineString, [[[[0, 0], [3, 4], [9, 4]]]])?;
/// roads.push_null();
/// assert_eq!(planum::each::map(&roads.finish()?, |shape| shape.vertices().len()), [3, 0]);
/// # Ok::<(), planum::Error>(())
/// ```
pub fn map<T: Coord, R: Send>(
    column: &Geometries<T>,
    work: impl Fn(Shape<'_, T>) -> R + Sync,
) -> Vec<R> {
    map_with(column, |(), shape| work(shape))
}

/// [`map`] with scratch memory that lasts from row to row.
pub(super) fn map_with<T: Coord, S: Default, R: Send>(
    column: &Geometries<T>,
    work: impl Fn(&mut S, Shape<'_, T>) -> R + Sync,
) -> Vec<R> {
    map_batches(column.len(), column.vertices().len(), |rows| {
        let mut scratch = S::default();
        column.rows(rows).map(|shape| work(&mut scratch, shape)).collect()
    })
}

/// [`map`], where small polygons of floats with no holes are first tried four at a time.
#[inline(always)]
pub(super) fn map_small_rings<T: Coord, R: Send>(
    column: &Geometries<T>,
    four: impl Fn(FourRings<'_>) -> [Option<R>; 4] + Sync,
    otherwise: impl Fn(Shape<'_, T>) -> R + Sync,
) -> Vec<R> {
    /// Stands in for any other row. No filter settles a NaN.
    const NO_RING: &[[f64; 2]] = &[[f64::NAN; 2]; 3];
    map_batches(column.len(), column.vertices().len(), |rows| {
        let mut results = Vec::with_capacity(rows.len());
        for first in rows.clone().step_by(4) {
            let (some, mut rings) = (first..rows.end.min(first + 4), [NO_RING; 4]);
            for (slot, shape) in rings.iter_mut().zip(column.rows(some.clone())) {
                let ring = shape.lone_ring().and_then(T::f64_pairs);
                *slot =
                    ring.filter(|ring| (3..=SMALL_RING).contains(&ring.len())).unwrap_or(NO_RING);
            }
            for (row, settled) in some.zip(four(rings)) {
                results.push(settled.unwrap_or_else(|| otherwise(column.row(row))));
            }
        }
        results
    })
}

/// Joins what `work` gives for each batch of `0..rows`.
pub(super) fn map_batches<R: Send>(
    rows: usize,
    vertices: usize,
    work: impl Fn(Range<usize>) -> Vec<R> + Sync,
) -> Vec<R> {
    let mut results = parallel::map(batches(rows, vertices), work).into_iter();
    let mut all = results.next().unwrap_or_default();
    all.reserve_exact(rows - all.len());
    results.for_each(|batch| all.extend(batch));
    all
}

pub(crate) fn batches(rows: usize, vertices: usize) -> Vec<Range<usize>> {
    let workers = parallel::workers_for(rows + vertices, LEAST_PER_BATCH);
    let count = if workers == 1 { 1 } else { workers * BATCHES_PER_THREAD };
    parallel::cut(rows, count.min(rows).max(1))
}

/// Makes a column of what `work` adds for each of so many `rows`, which have so many `vertices`, with scratch memory
/// that lasts from row to row.
pub(crate) fn build_with<U: Coord, S: Default>(
    rows: usize,
    vertices: usize,
    work: impl Fn(&mut S, usize, &mut Builder<U>) -> Result<()> + Sync,
) -> Result<Geometries<U>> {
    let mut batches = parallel::map(batches(rows, vertices), |mut rows| {
        let (mut scratch, mut column) = (S::default(), Builder::new());
        rows.try_for_each(|row| work(&mut scratch, row, &mut column)).map(|()| column)
    })
    .into_iter();
    let mut all = batches.next().transpose()?.unwrap_or_default();
    batches.try_for_each(|batch| all.append(batch?))?;
    all.finish()
}

/// Makes a column with one row for each of `column`. A null row stays null, and an empty one gets
/// the type `empty`. For any other, `work` adds a point, the ends of a line, or an open ring.
pub(super) fn build<T: Coord, U: Coord, S: Default>(
    column: &Geometries<T>,
    empty: GeometryType,
    work: impl Fn(&mut S, (usize, Shape<'_, T>), &mut Vec<[U; 2]>) + Sync,
) -> Result<Geometries<U>> {
    let batches = parallel::map(batches(column.len(), column.vertices().len()), |rows| {
        let (mut scratch, mut layout, mut vertices) = (S::default(), Layout::new(), Vec::new());
        for (row, shape) in rows.clone().zip(column.rows(rows)) {
            if shape.geometry_type().is_none() {
                layout.push_null();
            } else if shape.is_empty() {
                layout.push(empty, [[]; 0])?;
            } else {
                let first = vertices.len();
                work(&mut scratch, (row, shape), &mut vertices);
                let geometry_type = match vertices.len() - first {
                    1 => GeometryType::Point,
                    2 => GeometryType::LineString,
                    _ => {
                        vertices.push(vertices[first]);
                        GeometryType::Polygon
                    }
                };
                layout.push(geometry_type, [[vertices.len() - first]])?;
            }
        }
        Ok((layout, vertices))
    });
    let mut batches = batches.into_iter().collect::<Result<Vec<_>>>()?.into_iter();
    let (mut layout, mut vertices) = batches.next().unwrap_or_default();
    vertices.reserve_exact(batches.as_slice().iter().map(|batch| batch.1.len()).sum());
    for (more, more_vertices) in batches {
        layout.append(&more)?;
        vertices.extend(more_vertices);
    }
    Geometries::new(layout, vertices).map_err(|error| match error {
        Error::NonFinite { index } => Error::RowOverflow { row: index },
        other => other,
    })
}

/// How many rows two columns make side by side, where a single row goes with each of the other's.
pub(crate) fn paired_len<T: Coord>(a: &Geometries<T>, b: &Geometries<T>) -> Result<usize> {
    match (a.len(), b.len()) {
        (1, len) | (len, 1) => Ok(len),
        (len, other) if len == other => Ok(len),
        _ => Err(Error::InvalidArgument {
            name: "the two columns",
            expected: "of one length, unless one has a single row",
        }),
    }
}
