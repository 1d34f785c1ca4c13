//! Questions about points.

use planum::Metric;
use planum::hull::{Algorithm, Options};
use planum::pairs::{closest, farthest};
use planum_ops as ops;
use planum_ops::enclose::{Figure, Kind};
use planum_ops::pair::Question;
use pyo3::IntoPyObjectExt;
use pyo3::prelude::*;

use crate::arrays::{Indices, Rows, indices, matrix};
use crate::call::{Reply, choose, exception, reply};
use crate::earth::Earth;

#[pyfunction]
pub fn orient(points: Rows) -> PyResult<String> {
    Ok(ops::orient::find(&points.points()?).map_err(exception)?.turn)
}

pub fn metric(name: &str) -> PyResult<Metric> {
    choose("metric", name, ops::words::METRICS)
}

fn hull_options(algorithm: &str, keep_collinear: bool) -> PyResult<Options> {
    let choices = [
        ("auto", Algorithm::Auto),
        ("andrew", Algorithm::Andrew),
        ("graham", Algorithm::Graham),
        ("jarvis", Algorithm::Jarvis),
        ("brute", Algorithm::BruteForce),
    ];
    Ok(Options::new()
        .algorithm(choose("algorithm", algorithm, &choices)?)
        .keep_collinear(keep_collinear))
}

#[pyfunction]
pub fn convex_hull<'py>(
    py: Python<'py>,
    points: Rows,
    algorithm: &str,
    keep_collinear: bool,
    earth: Earth,
    threads: usize,
) -> PyResult<Indices<'py>> {
    let (points, options) =
        (earth.settled(py, points.points()?)?, hull_options(algorithm, keep_collinear)?);
    Ok(indices(py, earth.run(py, threads, || ops::hull::corners(&points, options, &earth))?))
}

#[pyfunction]
pub fn hull<'py>(
    py: Python<'py>,
    points: Rows,
    algorithm: &str,
    keep_collinear: bool,
    earth: Earth,
    threads: usize,
    draw: bool,
) -> Reply<'py> {
    let (points, options) =
        (earth.settled(py, points.points()?)?, hull_options(algorithm, keep_collinear)?);
    reply(py, earth.run(py, threads, || ops::hull::find(&points, options, &earth))?, draw, |hull| {
        Ok((indices(py, hull.ring.vertices.positions), hull.ring.area, hull.ring.perimeter))
    })
}

#[pyfunction]
#[allow(clippy::too_many_arguments, reason = "they are those of the Python function")]
pub fn pair<'py>(
    py: Python<'py>,
    points: Rows,
    is_closest: bool,
    metric: &str,
    algorithm: &str,
    earth: Earth,
    threads: usize,
    draw: bool,
) -> Reply<'py> {
    let closest = [
        ("auto", Question::Closest(closest::Algorithm::Auto)),
        ("divide", Question::Closest(closest::Algorithm::DivideAndConquer)),
        ("sweep", Question::Closest(closest::Algorithm::Sweep)),
        ("brute", Question::Closest(closest::Algorithm::BruteForce)),
    ];
    let farthest = [
        ("auto", Question::Farthest(farthest::Algorithm::Auto)),
        ("brute", Question::Farthest(farthest::Algorithm::BruteForce)),
    ];
    let question = choose("algorithm", algorithm, if is_closest { &closest } else { &farthest })?;
    let (points, metric) = (earth.settled(py, points.points()?)?, self::metric(metric)?);
    reply(
        py,
        earth.run(py, threads, || ops::pair::find(&points, question, metric, &earth))?,
        draw,
        |pair| Ok((indices(py, pair.ends.positions), pair.distance)),
    )
}

#[pyfunction]
pub fn enclose<'py>(
    py: Python<'py>,
    points: Rows,
    shape: &str,
    earth: Earth,
    threads: usize,
    draw: bool,
) -> Reply<'py> {
    let kinds = [("rectangle", Kind::Rectangle), ("strip", Kind::Strip), ("circle", Kind::Circle)];
    let (points, kind) = (earth.settled(py, points.points()?)?, choose("shape", shape, &kinds)?);
    reply(
        py,
        earth.run(py, threads, || ops::enclose::find(&points, kind, &earth))?,
        draw,
        |found| {
            let support = indices(py, found.support.positions);
            match found.figure {
                Figure::Rectangle { corners, area, sides: [first, second] } => {
                    (support, matrix(py, corners.into())?, area, (first, second))
                        .into_bound_py_any(py)
                }
                Figure::Strip { width, corners } => {
                    (support, matrix(py, corners.into())?, width).into_bound_py_any(py)
                }
                Figure::Circle { center: [x, y], radius } => {
                    (support, (x, y), radius).into_bound_py_any(py)
                }
            }
        },
    )
}

#[pyfunction]
pub fn connect<'py>(py: Python<'py>, points: Rows, earth: Earth) -> PyResult<Indices<'py>> {
    let points = earth.settled(py, points.points()?)?;
    Ok(indices(py, earth.run(py, 1, || ops::connect::order(&points, &earth))?))
}
