//! The cells by which `planum.dask` finds close points in different partitions.

use numpy::{PyArray1, PyReadonlyArray1};
use planum_ops::cells;
use pyo3::prelude::*;

use crate::arrays::Rows;

/// The rows and the hashes of the cells that `marks` has, or of all. It has a bit for each value of a hash's top.
#[pyfunction]
pub fn cell_members<'py>(
    py: Python<'py>,
    points: Rows,
    reach: f64,
    marks: Option<PyReadonlyArray1<u8>>,
) -> PyResult<(Bound<'py, PyArray1<i64>>, Bound<'py, PyArray1<u64>>)> {
    let (points, mut rows, mut hashes) = (points.points()?, Vec::new(), Vec::new());
    let marks = marks.as_ref().map_or(Ok(&[u8::MAX][..]), PyReadonlyArray1::as_slice)?;
    let shift = 61 - marks.len().checked_ilog2().unwrap_or(0);
    py.detach(|| {
        cells::visit(points.array(), reach, |row, hash| {
            let place = (hash >> shift) as usize;
            if marks.get(place / 8).is_some_and(|byte| byte >> (place % 8) & 1 == 1) {
                rows.push(row as i64);
                hashes.push(hash);
            }
        });
    });
    Ok((PyArray1::from_vec(py, rows), PyArray1::from_vec(py, hashes)))
}

#[pyfunction]
pub fn cell_fingerprints<'py>(
    py: Python<'py>,
    points: Rows,
    reach: f64,
    bits: u32,
) -> PyResult<Vec<Bound<'py, PyArray1<u32>>>> {
    let points = points.points()?;
    let lists = py.detach(|| cells::fingerprints(points.array(), reach, bits.clamp(1, 16)));
    Ok(lists.into_iter().map(|list| PyArray1::from_vec(py, list)).collect())
}

#[pyfunction]
pub fn repeated_fingerprints<'py>(
    py: Python<'py>,
    lists: Vec<PyReadonlyArray1<u32>>,
) -> PyResult<Bound<'py, PyArray1<u32>>> {
    let lists = lists.iter().map(PyReadonlyArray1::as_slice).collect::<Result<Vec<_>, _>>()?;
    Ok(PyArray1::from_vec(py, py.detach(|| cells::repeats(lists.concat()))))
}
