//! Routes round obstacles.

use numpy::Element;
use planum::route::{self, Route, Waypoint};
use planum::{Coord, Point};
use pyo3::exceptions::PyValueError;
use pyo3::prelude::*;

use crate::arrays::{Polygons, polygons, run, table};

/// The length and the points, or `None` if there is no route.
type Found<'py> = Option<(f64, Bound<'py, PyAny>)>;

/// The points keep their type, unless one is a crossing.
fn found<T: Coord + Element>(py: Python<'_>, route: Option<Route<T>>) -> PyResult<Found<'_>> {
    let Some(Route { waypoints, length, .. }) = route else { return Ok(None) };
    let given = |waypoint: &Waypoint<T>| {
        if let Waypoint::Given(Point { x, y }) = *waypoint { Some([x, y]) } else { None }
    };
    let points = match waypoints.iter().map(given).collect() {
        Some(points) => table(py, points)?.into_any(),
        None => {
            table::<_, 2>(py, waypoints.iter().map(|at| at.to_f64().into()).collect())?.into_any()
        }
    };
    Ok(Some((length, points)))
}

fn all_found<T: Coord + Element>(
    py: Python<'_>,
    routes: Vec<planum::Result<Option<Route<T>>>>,
) -> PyResult<Vec<Found<'_>>> {
    let is_batch = routes.len() > 1;
    let refuse = |row, error| {
        PyValueError::new_err(if is_batch {
            format!("row {row}: {error}")
        } else {
            format!("{error}")
        })
    };
    routes
        .into_iter()
        .enumerate()
        .map(|(row, route)| found(py, route.map_err(|error| refuse(row, error))?))
        .collect()
}

#[pyclass(frozen)]
#[derive(Debug)]
pub struct Router(Prepared);

#[derive(Debug)]
enum Prepared {
    Whole(route::Router<i64>),
    Float(route::Router<f64>),
}

fn prepare<T: Coord + Element>(
    obstacles: &Bound<'_, PyAny>,
    region: Option<&Bound<'_, PyAny>>,
    threads: usize,
) -> PyResult<route::Router<T>> {
    let borrowed: (Polygons<T>, Option<Polygons<T>>) =
        (obstacles.extract()?, region.map(|region| region.extract()).transpose()?);
    let (solid, region) = (polygons(&borrowed.0)?, borrowed.1.as_ref().map(polygons).transpose()?);
    run(obstacles.py(), threads, || match &region {
        Some(region) => route::Router::within(&solid, region),
        None => route::Router::new(&solid),
    })
}

#[pymethods]
impl Router {
    #[new]
    fn new(
        obstacles: &Bound<'_, PyAny>,
        region: Option<&Bound<'_, PyAny>>,
        whole: bool,
        threads: usize,
    ) -> PyResult<Self> {
        Ok(Self(if whole {
            Prepared::Whole(prepare(obstacles, region, threads)?)
        } else {
            Prepared::Float(prepare(obstacles, region, threads)?)
        }))
    }

    /// Rows of `ends` are a start and a goal by turns.
    fn routes<'py>(&self, ends: &Bound<'py, PyAny>, threads: usize) -> PyResult<Vec<Found<'py>>> {
        let py = ends.py();
        match &self.0 {
            Prepared::Whole(router) => with_rows!([i64], ends, 2, |ends| all_found(
                py,
                run(py, threads, || Ok(router.route_all(ends.as_chunks().0)))?
            )),
            Prepared::Float(router) => with_rows!([f64], ends, 2, |ends| all_found(
                py,
                run(py, threads, || Ok(router.route_all(ends.as_chunks().0)))?
            )),
        }
    }
}

/// The rows are the start, the goal, and then the obstacles' vertices.
#[pyfunction]
pub fn hull_detour<'py>(points: &Bound<'py, PyAny>) -> PyResult<Found<'py>> {
    let py = points.py();
    with_rows!([f64, i64], points, 2, |points| match points {
        [start, goal, vertices @ ..] =>
            found(py, Some(run(py, 0, || route::hull_detour(vertices, start, goal))?)),
        _ => Err(PyValueError::new_err("a route needs a start and a goal")),
    })
}
