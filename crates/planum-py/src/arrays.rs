//! NumPy arrays as borrowed rows, and back.

use numpy::ndarray::Dimension;
use numpy::prelude::*;
use numpy::{Element, PyArray, PyArray1, PyArray2, PyReadonlyArray, PyReadonlyArray2};
use planum_ops::{Array, Numbers, Source, Table, Written};
use pyo3::exceptions::{PyTypeError, PyValueError};
use pyo3::prelude::*;

use crate::call::{Reply, run};

pub type Indices<'py> = Bound<'py, PyArray1<i64>>;

#[derive(Debug)]
enum Typed<'py> {
    F64(PyReadonlyArray2<'py, f64>),
    I64(PyReadonlyArray2<'py, i64>),
    F32(PyReadonlyArray2<'py, f32>),
    I32(PyReadonlyArray2<'py, i32>),
}

/// An array of coordinates, which is used with no copy. It may come in a tuple with the numbers that
/// its rows have among many more.
#[derive(Debug)]
pub struct Rows<'py>(Typed<'py>, Option<Vec<u64>>);

impl<'py> FromPyObject<'_, 'py> for Rows<'py> {
    type Error = PyErr;

    fn extract(object: Borrowed<'_, 'py, PyAny>) -> PyResult<Self> {
        macro_rules! try_types {
            ($($variant:ident $type:ty),*) => {$(
                if let Ok(array) = object.cast::<PyArray2<$type>>() {
                    return Ok(Self(Typed::$variant(borrowed(&array)?), None));
                }
            )*};
        }
        try_types!(F64 f64, I64 i64, F32 f32, I32 i32);
        match object.extract::<(Self, Vec<u64>)>() {
            Ok((rows, numbers)) => Ok(Self(rows.0, Some(numbers))),
            Err(_) => Err(PyTypeError::new_err("expected a two-dimensional array of coordinates")),
        }
    }
}

/// The array, or a copy if it is misaligned, as one that was unpickled may be.
pub fn borrowed<'py, T: Element, D: Dimension>(
    array: &Bound<'py, PyArray<T, D>>,
) -> PyResult<PyReadonlyArray<'py, T, D>> {
    if array.is_aligned() {
        return Ok(array.try_readonly()?);
    }
    Ok(array.call_method0("copy")?.cast_into::<PyArray<T, D>>()?.try_readonly()?)
}

impl Rows<'_> {
    pub fn width(&self) -> usize {
        match &self.0 {
            Typed::F64(array) => array.shape()[1],
            Typed::I64(array) => array.shape()[1],
            Typed::F32(array) => array.shape()[1],
            Typed::I32(array) => array.shape()[1],
        }
    }

    /// The rows, which titles and messages will call `name`.
    pub fn table<const N: usize>(&self, name: &'static str) -> PyResult<Table<'_, N>> {
        let array = match &self.0 {
            Typed::F64(array) => Array::F64(rows(array)?),
            Typed::I64(array) => Array::I64(rows(array)?),
            Typed::F32(array) => Array::F32(rows(array)?),
            Typed::I32(array) => Array::I32(rows(array)?),
        };
        let table = Table::borrowed(name, array);
        let Some(numbers) = self.1.as_ref().filter(|numbers| numbers.len() == table.len()) else {
            return Ok(table);
        };
        let sources = numbers.iter().copied().map(Source::row).collect();
        Ok(table.excerpt(sources, numbers.len() as u64, None))
    }

    pub fn points(&self) -> PyResult<Table<'_, 2>> {
        self.table("the input")
    }
}

pub fn rows<'a, T: Element, const N: usize>(
    array: &'a PyReadonlyArray2<T>,
) -> PyResult<&'a [[T; N]]> {
    if array.shape()[1] != N || !array.is_c_contiguous() {
        return Err(PyValueError::new_err(format!("expected a contiguous array of {N} columns")));
    }
    Ok(array.as_slice()?.as_chunks().0)
}

/// The rows of arrays of one or two columns, in the one type that holds them all.
#[pyfunction]
pub fn stack<'py>(py: Python<'py>, arrays: Vec<Rows<'py>>) -> Reply<'py> {
    fn of_width<'py, const N: usize>(py: Python<'py>, arrays: &[Rows]) -> Reply<'py> {
        let tables = arrays.iter().map(|rows| rows.table::<N>("")).collect::<PyResult<Vec<_>>>()?;
        numbers(py, run(py, 1, || Numbers::stack(&tables))?)
    }
    match arrays.first().map(Rows::width) {
        Some(1) => of_width::<1>(py, &arrays),
        _ => of_width::<2>(py, &arrays),
    }
}

pub fn indices(py: Python<'_>, indices: Vec<usize>) -> Indices<'_> {
    PyArray1::from_vec(py, indices.into_iter().map(|index| index as i64).collect())
}

pub fn matrix<T: Element, const N: usize>(py: Python<'_>, rows: Vec<[T; N]>) -> Reply<'_> {
    let shape = [rows.len(), N];
    Ok(PyArray1::from_vec(py, rows.into_flattened()).reshape(shape)?.into_any())
}

fn numbers<const N: usize>(py: Python<'_>, numbers: Numbers<N>) -> Reply<'_> {
    match numbers {
        Numbers::Whole(rows) => matrix(py, rows),
        Numbers::Float(rows) => matrix(py, rows),
    }
}

/// Points as int64 if all are whole, and otherwise as float64.
pub fn written(py: Python<'_>, points: impl Iterator<Item = Written> + Clone) -> Reply<'_> {
    numbers(py, Numbers::<2>::collect(points.flat_map(|point| point.0)))
}
