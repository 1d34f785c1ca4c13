//! One answer for each row of a column.

use numpy::PyArray1;
use planum::each;
use planum_io::AnyGeometries::{Float, Int};
use planum_ops::with_shapes;
use pyo3::prelude::*;

use crate::arrays::matrix;
use crate::call::{Reply, run};
use crate::column::Column;

/// The area, or else the length.
#[pyfunction]
pub fn each_measure<'py>(
    py: Python<'py>,
    shapes: &Column,
    is_area: bool,
    threads: usize,
) -> PyResult<Bound<'py, PyArray1<f64>>> {
    let measure =
        || with_shapes!(&shapes.0, |all| if is_area { each::area(all) } else { each::length(all) });
    Ok(PyArray1::from_vec(py, run(py, threads, || Ok(measure()))?))
}

#[pyfunction]
pub fn each_is_valid<'py>(
    py: Python<'py>,
    shapes: &Column,
    threads: usize,
) -> PyResult<Bound<'py, PyArray1<bool>>> {
    Ok(PyArray1::from_vec(
        py,
        run(py, threads, || Ok(with_shapes!(&shapes.0, |all| each::is_valid(all))))?,
    ))
}

/// The `centroid`, the `rectangle`, or else the hull.
#[pyfunction]
pub fn each_shape(py: Python, shapes: &Column, which: &str, threads: usize) -> PyResult<Column> {
    run(py, threads, || {
        Ok(Column(match (which, &shapes.0) {
            ("centroid", any) => Float(with_shapes!(any, |all| each::centroid(all))?),
            ("rectangle", any) => Float(with_shapes!(any, |all| each::enclosing_rectangle(all))?),
            (_, Int(all)) => Int(each::convex_hull(all)?),
            (_, Float(all)) => Float(each::convex_hull(all)?),
        }))
    })
}

/// Rows of `x, y, radius`.
#[pyfunction]
pub fn each_circle<'py>(py: Python<'py>, shapes: &Column, threads: usize) -> Reply<'py> {
    let circles =
        run(py, threads, || Ok(with_shapes!(&shapes.0, |all| each::enclosing_circle(all))))?;
    let row = |circle: Option<(planum::Point<f64>, f64)>| {
        circle.map_or([f64::NAN; 3], |(at, radius)| [at.x, at.y, radius])
    };
    matrix(py, circles.into_iter().map(row).collect())
}

#[pyfunction]
pub fn each_distance<'py>(
    py: Python<'py>,
    a: &Column,
    b: &Column,
    threads: usize,
) -> PyResult<Bound<'py, PyArray1<f64>>> {
    Ok(PyArray1::from_vec(
        py,
        run(py, threads, || planum_ops::each::distance(&a.layer("a"), &b.layer("b")))?,
    ))
}
