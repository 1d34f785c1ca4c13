//! NumPy arrays as borrowed rows and back, and how every call into the library is made.

use numpy::prelude::*;
use numpy::{Element, PyArray1, PyArray2, PyReadonlyArray2};
use pyo3::exceptions::PyValueError;
use pyo3::prelude::*;

pub type Indices<'py> = Bound<'py, PyArray1<i64>>;
pub type Table<'py, T> = Bound<'py, PyArray2<T>>;

/// Evaluates `$body` with `$rows` bound to the rows of an array of `$width` columns, with no copy.
macro_rules! with_rows {
    ($array:expr, $width:literal, |$rows:ident| $body:expr) => {
        with_rows!([f64, i64, f32, i32], $array, $width, |$rows| $body)
    };
    ([$($type:ty),*], $array:expr, $width:literal, |$rows:ident| $body:expr) => {
        $(if let Ok(typed) = $array.cast::<numpy::PyArray2<$type>>() {
            let borrowed = numpy::PyArrayMethods::try_readonly(typed)?;
            let $rows = $crate::arrays::rows::<$type, $width>(&borrowed)?;
            $body
        } else)* {
            Err(pyo3::exceptions::PyTypeError::new_err("expected a two-dimensional array of coordinates"))
        }
    };
}

pub fn rows<'a, T: Element, const N: usize>(
    array: &'a PyReadonlyArray2<T>,
) -> PyResult<&'a [[T; N]]> {
    if array.shape()[1] != N || !array.is_c_contiguous() {
        return Err(PyValueError::new_err(format!("expected a contiguous array of {N} columns")));
    }
    Ok(array.as_slice()?.as_chunks().0)
}

/// Polygons as lists of rings.
pub type Polygons<'py, T> = Vec<Vec<PyReadonlyArray2<'py, T>>>;

pub fn chains<'a, T: Element>(arrays: &'a [PyReadonlyArray2<T>]) -> PyResult<Vec<&'a [[T; 2]]>> {
    arrays.iter().map(rows).collect()
}

pub fn polygons<'a, T: Element>(polygons: &'a Polygons<T>) -> PyResult<Vec<Vec<&'a [[T; 2]]>>> {
    polygons.iter().map(|rings| chains(rings)).collect()
}

/// Calls the library without the GIL, on at most `threads` threads, or all for 0.
pub fn run<R: Send>(
    py: Python<'_>,
    threads: usize,
    work: impl FnOnce() -> planum::Result<R> + Send,
) -> PyResult<R> {
    py.detach(|| planum::with_threads(threads, work)).map_err(value_error)
}

pub fn value_error(error: planum::Error) -> PyErr {
    PyValueError::new_err(match error {
        planum::Error::NonFinite { index } => {
            format!("row {index} has a coordinate that is NaN or infinite")
        }
        other => other.to_string(),
    })
}

pub fn indices(py: Python<'_>, indices: Vec<usize>) -> Indices<'_> {
    PyArray1::from_vec(py, indices.into_iter().map(|index| index as i64).collect())
}

pub fn table<T: Element, const N: usize>(
    py: Python<'_>,
    rows: Vec<[T; N]>,
) -> PyResult<Table<'_, T>> {
    let shape = [rows.len(), N];
    PyArray1::from_vec(py, rows.into_flattened()).reshape(shape)
}

/// The value that goes with a name.
pub fn choose<T: Copy>(what: &str, name: &str, choices: &[(&str, T)]) -> PyResult<T> {
    choices.iter().find(|choice| choice.0 == name).map(|choice| choice.1).ok_or_else(|| {
        let names: Vec<_> = choices.iter().map(|choice| choice.0).collect();
        PyValueError::new_err(format!("{what} must be one of {}, not {name:?}", names.join(", ")))
    })
}
