//! One answer for each row of a column.

use numpy::PyArray1;
use planum::each;
use planum_io::AnyGeometries::{Float, Int};
use planum_ops::earth::rows::{self, Flattened};
use planum_ops::{Layer, with_shapes};
use pyo3::prelude::*;

use crate::arrays::matrix;
use crate::call::Reply;
use crate::column::Column;
use crate::earth::Earth;

/// Each row in its own projection, if none is too wide for that.
fn flattened(shapes: &Layer, earth: &Earth) -> planum_ops::Result<Flattened> {
    Flattened::new(shapes.floats()?)?.checked(|row| format!("row {row}"), earth)
}

/// The area, or else the length.
#[pyfunction]
pub fn each_measure<'py>(
    py: Python<'py>,
    shapes: &Column,
    is_area: bool,
    earth: Earth,
    threads: usize,
) -> PyResult<Bound<'py, PyArray1<f64>>> {
    let shapes = earth.settled(py, shapes.layer("the input"))?;
    let measure = || {
        Ok(match shapes.shapes() {
            _ if earth.is_asked => rows::measures(&shapes)?
                .into_iter()
                .map(|both| both[usize::from(!is_area)])
                .collect(),
            any => {
                with_shapes!(any, |all| if is_area { each::area(all) } else { each::length(all) })
            }
        })
    };
    Ok(PyArray1::from_vec(py, earth.run(py, threads, measure)?))
}

#[pyfunction]
pub fn each_is_valid<'py>(
    py: Python<'py>,
    shapes: &Column,
    earth: Earth,
    threads: usize,
) -> PyResult<Bound<'py, PyArray1<bool>>> {
    let shapes = earth.settled(py, shapes.layer("the input"))?;
    let judge = || match shapes.shapes() {
        _ if earth.is_asked => Flattened::new(shapes.floats()?)?.are_valid(),
        any => Ok(with_shapes!(any, |all| each::is_valid(all))),
    };
    Ok(PyArray1::from_vec(py, earth.run(py, threads, judge)?))
}

/// The `centroid`, the `rectangle`, or else the hull.
#[pyfunction]
pub fn each_shape(
    py: Python,
    shapes: &Column,
    which: &str,
    earth: Earth,
    threads: usize,
) -> PyResult<Column> {
    let shapes = earth.settled(py, shapes.layer("the input"))?;
    let made = earth.run(py, threads, || {
        Ok(match (which, shapes.shapes()) {
            ("centroid", _) if earth.is_asked => {
                Float(Flattened::new(shapes.floats()?)?.centroids()?)
            }
            ("rectangle", _) if earth.is_asked => Float(flattened(&shapes, &earth)?.rectangles()?),
            _ if earth.is_asked => Float(flattened(&shapes, &earth)?.hulls()?),
            ("centroid", any) => Float(with_shapes!(any, |all| each::centroid(all))?),
            ("rectangle", any) => Float(with_shapes!(any, |all| each::enclosing_rectangle(all))?),
            (_, Int(all)) => Int(each::convex_hull(all)?),
            (_, Float(all)) => Float(each::convex_hull(all)?),
        })
    })?;
    Ok(Column::in_system(made, shapes.space.crs.as_ref()))
}

/// Rows of `x, y, radius`.
#[pyfunction]
pub fn each_circle<'py>(
    py: Python<'py>,
    shapes: &Column,
    earth: Earth,
    threads: usize,
) -> Reply<'py> {
    let shapes = earth.settled(py, shapes.layer("the input"))?;
    let circles = earth.run(py, threads, || match shapes.shapes() {
        _ if earth.is_asked => Ok(flattened(&shapes, &earth)?.circles()),
        any => Ok(with_shapes!(any, |all| each::enclosing_circle(all))),
    })?;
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
    earth: Earth,
    threads: usize,
) -> PyResult<Bound<'py, PyArray1<f64>>> {
    let [mut a, mut b] = [a.layer("a"), b.layer("b")];
    let distances = earth.run(py, threads, || {
        earth.settle(&mut [&mut a, &mut b])?;
        planum_ops::each::distance(&a, &b, &earth)
    })?;
    Ok(PyArray1::from_vec(py, distances))
}
