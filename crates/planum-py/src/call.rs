//! How every call into an operation is made, and how its answer or its error comes back.

use std::io::ErrorKind;

use planum_ops::words::{self, Words};
use planum_ops::{Answer, Error};
use pyo3::IntoPyObjectExt;
use pyo3::exceptions::{PyFileNotFoundError, PyPermissionError, PyValueError};
use pyo3::prelude::*;

/// The fields of an answer, or its picture.
pub type Reply<'py> = PyResult<Bound<'py, PyAny>>;

/// Works without the GIL, on at most `threads` threads, or all for 0.
pub fn run<R: Send>(
    py: Python<'_>,
    threads: usize,
    work: impl FnOnce() -> planum_ops::Result<R> + Send,
) -> PyResult<R> {
    py.detach(|| planum::with_threads(threads, work)).map_err(exception)
}

pub fn reply<'py, A: Answer + Sync, F: IntoPyObject<'py>>(
    py: Python<'py>,
    answer: A,
    draw: bool,
    fields: impl FnOnce(A) -> PyResult<F>,
) -> Reply<'py> {
    if draw {
        py.detach(|| answer.plot().to_svg()).into_bound_py_any(py)
    } else {
        fields(answer)?.into_bound_py_any(py)
    }
}

pub fn warn(py: Python, message: &str) -> PyResult<()> {
    py.import("planum._numbers")?.call_method1("warn", (message,)).map(drop)
}

pub fn exception(error: impl Into<Error>) -> PyErr {
    match error.into() {
        Error::File(error) => match error.io_kind {
            Some(ErrorKind::NotFound) => PyFileNotFoundError::new_err(error.to_string()),
            Some(ErrorKind::PermissionDenied) => PyPermissionError::new_err(error.to_string()),
            _ => PyValueError::new_err(error.to_string()),
        },
        other => PyValueError::new_err(crate::earth::in_python(&other.of_rows())),
    }
}

/// The value that goes with a name.
pub fn choose<T: Copy>(what: &str, name: &str, choices: Words<T>) -> PyResult<T> {
    words::choose(name, choices).map_err(|expected| {
        PyValueError::new_err(format!("{what} must be {expected}, not {name:?}"))
    })
}
