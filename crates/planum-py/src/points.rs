//! Questions about points.

use planum::pairs::{closest, farthest};
use planum::{Metric, enclose, hull};
use pyo3::prelude::*;

use crate::arrays::{Indices, Table, choose, indices, run, table, value_error};

#[pyfunction]
pub fn orient(points: &Bound<'_, PyAny>) -> PyResult<String> {
    with_rows!(points, 2, |points| match *points {
        [a, b, c] => planum::orient(a, b, c).map(|turn| turn.to_string()).map_err(value_error),
        _ => Err(value_error(planum::Error::InvalidArgument {
            name: "the points",
            expected: "three"
        })),
    })
}

#[pyfunction]
pub fn convex_hull<'py>(
    points: &Bound<'py, PyAny>,
    algorithm: &str,
    keep_collinear: bool,
    threads: usize,
) -> PyResult<Indices<'py>> {
    use hull::Algorithm::*;
    let choices = [
        ("auto", Auto),
        ("andrew", Andrew),
        ("graham", Graham),
        ("jarvis", Jarvis),
        ("brute", BruteForce),
    ];
    let options = hull::Options::new()
        .algorithm(choose("algorithm", algorithm, &choices)?)
        .keep_collinear(keep_collinear);
    let py = points.py();
    Ok(indices(
        py,
        with_rows!(points, 2, |points| run(py, threads, || hull::convex_hull_with(
            points, options
        )))?,
    ))
}

fn metric(name: &str) -> PyResult<Metric> {
    choose(
        "metric",
        name,
        &[
            ("euclidean", Metric::Euclidean),
            ("manhattan", Metric::Manhattan),
            ("chebyshev", Metric::Chebyshev),
        ],
    )
}

#[pyfunction]
pub fn closest_pair<'py>(
    points: &Bound<'py, PyAny>,
    measure: &str,
    algorithm: &str,
    threads: usize,
) -> PyResult<(Indices<'py>, f64)> {
    use closest::Algorithm::*;
    let choices =
        [("auto", Auto), ("divide", DivideAndConquer), ("sweep", Sweep), ("brute", BruteForce)];
    let options = closest::Options::new()
        .algorithm(choose("algorithm", algorithm, &choices)?)
        .metric(metric(measure)?);
    let py = points.py();
    let pair = with_rows!(points, 2, |points| run(py, threads, || closest::closest_pair_with(
        points, options
    )))?;
    Ok((indices(py, pair.indices.into()), pair.distance))
}

#[pyfunction]
pub fn farthest_pair<'py>(
    points: &Bound<'py, PyAny>,
    measure: &str,
    algorithm: &str,
    threads: usize,
) -> PyResult<(Indices<'py>, f64)> {
    let choices = [("auto", farthest::Algorithm::Auto), ("brute", farthest::Algorithm::BruteForce)];
    let options = farthest::Options::new()
        .algorithm(choose("algorithm", algorithm, &choices)?)
        .metric(metric(measure)?);
    let py = points.py();
    let pair = with_rows!(points, 2, |points| run(py, threads, || farthest::farthest_pair_with(
        points, options
    )))?;
    Ok((indices(py, pair.indices.into()), pair.distance))
}

#[pyfunction]
pub fn rectangle<'py>(
    points: &Bound<'py, PyAny>,
    threads: usize,
) -> PyResult<(Indices<'py>, Table<'py, f64>, f64, (f64, f64))> {
    let py = points.py();
    let found = with_rows!(points, 2, |points| run(py, threads, || enclose::rectangle(points)))?;
    Ok((
        indices(py, found.indices),
        table::<_, 2>(py, found.corners.map(Into::into).into())?,
        found.area,
        found.sides.into(),
    ))
}

#[pyfunction]
pub fn strip<'py>(
    points: &Bound<'py, PyAny>,
    threads: usize,
) -> PyResult<(Indices<'py>, Table<'py, f64>, f64)> {
    let py = points.py();
    let found = with_rows!(points, 2, |points| run(py, threads, || enclose::strip(points)))?;
    Ok((
        indices(py, found.indices),
        table::<_, 2>(py, found.corners.map(Into::into).into())?,
        found.width,
    ))
}

#[pyfunction]
pub fn circle<'py>(
    points: &Bound<'py, PyAny>,
    threads: usize,
) -> PyResult<(Indices<'py>, (f64, f64), f64)> {
    let py = points.py();
    let found = with_rows!(points, 2, |points| run(py, threads, || enclose::circle(points)))?;
    Ok((indices(py, found.indices), found.center.into(), found.radius))
}

#[pyfunction]
pub fn connect<'py>(points: &Bound<'py, PyAny>) -> PyResult<Indices<'py>> {
    let py = points.py();
    Ok(indices(
        py,
        with_rows!(points, 2, |points| run(py, 1, || planum::polygon::connect(points)))?,
    ))
}
