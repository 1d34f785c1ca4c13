//! Paths in graphs and on grids.

use numpy::prelude::*;
use numpy::{PyArray1, PyReadonlyArray1, PyReadonlyArray2};
use planum::path::{self, Algorithm, Options, Outcome, Search, Surface, grid};
use pyo3::exceptions::PyValueError;
use pyo3::prelude::*;

use crate::arrays::{Table, chains, choose, indices, rows, run, table, value_error};

/// The algorithm's name, and the limits on cost and on expansions.
type Settings = (String, Option<f64>, Option<usize>);
/// The outcome, the cost, the nodes, and how many were expanded.
type Found<'py> = (&'static str, Option<f64>, Bound<'py, PyAny>, usize);

fn options((algorithm, cost, expansions): Settings) -> PyResult<Options> {
    let choices = [
        ("auto", Algorithm::Auto),
        ("astar", Algorithm::AStar),
        ("dijkstra", Algorithm::Dijkstra),
        ("greedy", Algorithm::Greedy),
    ];
    let options = Options::new().algorithm(choose("algorithm", &algorithm, &choices)?);
    Ok(options
        .max_cost(cost.unwrap_or(f64::INFINITY))
        .max_expansions(expansions.unwrap_or(usize::MAX)))
}

fn all_found<'py, N>(
    searches: Vec<planum::Result<Search<N>>>,
    nodes: impl Fn(Vec<N>) -> PyResult<Bound<'py, PyAny>>,
) -> PyResult<Vec<Found<'py>>> {
    let found = |search: planum::Result<Search<N>>| {
        let Search { outcome, expanded, .. } = search.map_err(value_error)?;
        let (outcome, cost, path) = match outcome {
            Outcome::Found(path) => ("found", Some(path.cost), path.nodes),
            Outcome::Unreachable => ("unreachable", None, Vec::new()),
            Outcome::GaveUp => ("gave-up", None, Vec::new()),
        };
        Ok((outcome, cost, nodes(path)?, expanded))
    };
    searches.into_iter().map(found).collect()
}

fn surface(great_circle: bool) -> Surface {
    if great_circle { Surface::Earth } else { Surface::Plane }
}

pub fn node_pairs(array: &PyReadonlyArray2<i64>) -> PyResult<Vec<[usize; 2]>> {
    let node = |value: i64| {
        usize::try_from(value)
            .map_err(|_| PyValueError::new_err(format!("there is no node or cell {value}")))
    };
    rows(array)?.iter().map(|&[a, b]| Ok([node(a)?, node(b)?])).collect()
}

pub fn weighted(
    ends: &PyReadonlyArray2<i64>,
    weights: &PyReadonlyArray1<f64>,
) -> PyResult<Vec<(usize, usize, f64)>> {
    Ok(node_pairs(ends)?
        .into_iter()
        .zip(weights.as_slice()?)
        .map(|([a, b], &weight)| (a, b, weight))
        .collect())
}

#[pyclass(frozen)]
#[derive(Debug)]
pub struct Graph(path::Graph);

#[pymethods]
impl Graph {
    #[new]
    fn new(
        py: Python<'_>,
        nodes: usize,
        arcs: (PyReadonlyArray2<i64>, PyReadonlyArray1<f64>),
        places: Option<PyReadonlyArray2<f64>>,
        great_circle: bool,
        ends_only: Vec<usize>,
        landmarks: bool,
    ) -> PyResult<Self> {
        let (arcs, places) =
            (weighted(&arcs.0, &arcs.1)?, places.as_ref().map(rows::<f64, 2>).transpose()?);
        run(py, 1, || {
            let mut graph = path::Graph::new(nodes, &arcs)?.with_ends_only(ends_only)?;
            if let Some(places) = places {
                graph = graph.with_places(places, surface(great_circle))?;
            }
            Ok(Self(if landmarks { graph.with_landmarks() } else { graph }))
        })
    }

    fn paths<'py>(
        &self,
        queries: PyReadonlyArray2<'py, i64>,
        settings: Settings,
        threads: usize,
    ) -> PyResult<Vec<Found<'py>>> {
        let (py, options, queries) = (queries.py(), options(settings)?, node_pairs(&queries)?);
        all_found(run(py, threads, || Ok(self.0.search_all(&queries, options)))?, |nodes| {
            Ok(indices(py, nodes).into_any())
        })
    }
}

#[pyclass(frozen)]
#[derive(Debug)]
pub struct Grid(grid::Grid);

#[pymethods]
impl Grid {
    #[new]
    fn new(free: PyReadonlyArray2<bool>) -> PyResult<Self> {
        let (shape, cells) = (free.shape(), free.as_slice()?);
        run(free.py(), 1, || grid::Grid::new(shape[1], shape[0], cells).map(Self))
    }

    /// Rows of `ends` are a start and a goal by turns.
    fn paths<'py>(
        &self,
        ends: PyReadonlyArray2<'py, i64>,
        settings: Settings,
        threads: usize,
    ) -> PyResult<Vec<Found<'py>>> {
        let (py, options, ends) = (ends.py(), options(settings)?, node_pairs(&ends)?);
        let cells = |cells: Vec<grid::Cell>| {
            Ok(table(py, cells.into_iter().map(|cell| cell.map(|v| v as i64)).collect())?
                .into_any())
        };
        all_found(run(py, threads, || Ok(self.0.search_all(ends.as_chunks().0, options)))?, cells)
    }
}

/// The length of each `x1, y1, x2, y2`.
#[pyfunction]
pub fn lengths<'py>(
    edges: &Bound<'py, PyAny>,
    great_circle: bool,
) -> PyResult<Bound<'py, PyArray1<f64>>> {
    let lengths = with_rows!(edges, 4, |rows| run(edges.py(), 1, || {
        rows.iter()
            .map(|&[x1, y1, x2, y2]| surface(great_circle).distance([x1, y1], [x2, y2]))
            .collect()
    }))?;
    Ok(PyArray1::from_vec(edges.py(), lengths))
}

#[pyfunction]
pub fn nearest_node(
    places: &Bound<'_, PyAny>,
    point: &Bound<'_, PyAny>,
    great_circle: bool,
) -> PyResult<Option<usize>> {
    let (py, surface) = (places.py(), surface(great_circle));
    if let (Ok(point), Ok(_)) = (point.extract::<[i64; 2]>(), places.cast::<numpy::PyArray2<i64>>())
    {
        return with_rows!([i64], places, 2, |rows| run(py, 1, || surface.nearest(rows, point)));
    }
    let point: [f64; 2] = point.extract()?;
    with_rows!([f64], places, 2, |rows| run(py, 1, || surface.nearest(rows, point)))
}

/// The places of the nodes, and the two nodes of each edge.
#[pyfunction]
pub fn join_lines<'py>(
    lines: &Bound<'py, PyAny>,
    whole: bool,
) -> PyResult<(Bound<'py, PyAny>, Table<'py, i64>)> {
    fn join<'py, T: planum::Coord + numpy::Element>(
        lines: &Bound<'py, PyAny>,
    ) -> PyResult<(Bound<'py, PyAny>, Table<'py, i64>)> {
        let (py, borrowed) = (lines.py(), lines.extract::<Vec<PyReadonlyArray2<T>>>()?);
        let lines = chains(&borrowed)?;
        let network = run(py, 1, || path::join_lines(&lines, Surface::Plane))?;
        let edges =
            table(py, network.edges.iter().map(|edge| [edge.0 as i64, edge.1 as i64]).collect())?;
        Ok((
            table::<T, 2>(py, network.places.into_iter().map(Into::into).collect())?.into_any(),
            edges,
        ))
    }
    if whole { join::<i64>(lines) } else { join::<f64>(lines) }
}
