//! Paths in graphs and on grids.

use numpy::prelude::*;
use numpy::{PyArray1, PyReadonlyArray1, PyReadonlyArray2};
use planum::path::Algorithm;
use planum_ops::path::{self, Cells, Corners, Direction, Edges, Network, Options, Ruler};
use planum_ops::{Array, Error, Quiet};
use pyo3::exceptions::PyValueError;
use pyo3::prelude::*;

use crate::arrays::{Rows, indices, matrix, rows, written};
use crate::call::{Reply, choose, exception, reply, run};
use crate::column::Column;
use crate::earth::Earth;

/// The algorithm's name, and the limits on cost and on expansions.
type Settings = (String, Option<f64>, Option<usize>);
/// The two nodes of each edge, and perhaps its weight.
type EdgeArrays<'py> = (PyReadonlyArray2<'py, i64>, Option<PyReadonlyArray1<'py, f64>>);

fn named_ruler(name: &str) -> PyResult<Ruler> {
    choose(
        "ruler",
        name,
        &[("plane", Ruler::Plane), ("sphere", Ruler::Sphere), ("ellipsoid", Ruler::Ellipsoid)],
    )
}

#[pyclass(frozen)]
#[derive(Debug)]
pub struct World(pub path::World);

impl World {
    /// The ends of each query: two node numbers, or on a grid two cells.
    pub fn ends(&self, queries: &Rows) -> PyResult<Vec<[usize; 2]>> {
        let path::World::Grid(cells) = &self.0 else {
            let table = queries.table::<2>("")?;
            let Array::I64(pairs) = table.array() else { return Ok(Vec::new()) };
            return Ok(pairs.iter().map(|pair| pair.map(|node| node as usize)).collect());
        };
        let table = queries.table::<4>("")?;
        let ends = |row| {
            let [from, to] = [0, 1].map(|end| cells.at(table.point(row, end)));
            from.and_then(|from| Ok([from, to?]))
                .map_err(|cause| Error::Input(format!("row {row}: {cause}")))
        };
        (0..table.len()).map(ends).collect::<Result<_, _>>().map_err(exception)
    }
}

#[pymethods]
impl World {
    /// Names are only for pictures and explanations.
    #[staticmethod]
    fn network(
        py: Python,
        nodes: (usize, Vec<String>),
        edges: EdgeArrays,
        places: Option<Rows>,
        all_one_way: bool,
        ruler: &str,
        ends_only: Vec<usize>,
    ) -> PyResult<Self> {
        let ((nodes, names), (ends, weights)) = (nodes, edges);
        let weights = weights.as_ref().map(|weights| weights.as_slice()).transpose()?;
        let weight = |edge: usize| weights.and_then(|all| all.get(edge)).copied().unwrap_or(1.0);
        let list = rows(&ends)?
            .iter()
            .enumerate()
            .map(|(edge, &[a, b])| (a as usize, b as usize, weight(edge)));
        let edges = Edges {
            nodes,
            list: list.collect(),
            is_weighted: weights.is_some(),
            one_way: None,
            ends_only,
            names,
        };
        let ruler = named_ruler(ruler)?;
        let places = places
            .map(|rows| rows.table::<2>("places").map(|all| all.picked(0..all.len())))
            .transpose()?;
        let places = places
            .map(|places| Earth::new(ruler == Ruler::Ellipsoid).settled(py, places))
            .transpose()?;
        let direction = if all_one_way { Direction::OneWay } else { Direction::AsStated };
        run(py, 1, || {
            let network = Network::new(edges, places, direction, ruler)?;
            network.graph(false)?;
            Ok(Self(path::World::Network(Box::new(network))))
        })
    }

    #[staticmethod]
    fn grid(costs: PyReadonlyArray2<f64>, neighbours: i64, corners: &str) -> PyResult<Self> {
        let choices =
            [("avoid", Corners::Avoid), ("cut", Corners::Cut), ("squeeze", Corners::Squeeze)];
        let moves =
            path::moves(neighbours, choose("corners", corners, &choices)?).map_err(exception)?;
        let cells = Cells::with_costs(costs.shape()[1], costs.shape()[0], costs.to_vec()?, moves);
        run(costs.py(), 1, || cells.grid().map(drop))?;
        Ok(Self(path::World::Grid(Box::new(cells))))
    }

    /// The numbers of some cells of a grid.
    fn cells(&self, cells: Rows) -> PyResult<Vec<usize>> {
        let (path::World::Grid(map), table) = (&self.0, cells.points()?) else {
            return Ok(Vec::new());
        };
        let number = |row| {
            map.at(table.point(row, 0)).map_err(|cause| Error::Input(format!("row {row}: {cause}")))
        };
        (0..table.len()).map(number).collect::<Result<_, _>>().map_err(exception)
    }

    /// Row by row, a row for each start.
    fn costs<'py>(
        &self,
        py: Python<'py>,
        starts: Vec<usize>,
        goals: PyReadonlyArray1<i64>,
        max_cost: Option<f64>,
        threads: usize,
    ) -> PyResult<Bound<'py, PyArray1<f64>>> {
        let goals = goals.as_slice()?.iter().map(|&node| node as usize).collect();
        let found = run(py, threads, || path::costs("", &self.0, [starts, goals], max_cost))?;
        Ok(PyArray1::from_vec(py, found.costs))
    }

    fn nearest(&self, py: Python, point: Rows) -> PyResult<usize> {
        let point = point.points()?;
        let node = match &self.0 {
            path::World::Network(network) => run(py, 1, || network.nearest(&point))?,
            path::World::Grid(_) => None,
        };
        node.ok_or_else(|| PyValueError::new_err("the nodes have no places"))
    }

    /// The outcome, the cost, the nodes or cells, how many were expanded, and whether it is sure to
    /// be the shortest, for each query.
    fn paths<'py>(
        &self,
        py: Python<'py>,
        queries: Rows,
        settings: Settings,
        threads: usize,
        draw: bool,
    ) -> Reply<'py> {
        let choices = [
            ("auto", Algorithm::Auto),
            ("astar", Algorithm::AStar),
            ("dijkstra", Algorithm::Dijkstra),
            ("greedy", Algorithm::Greedy),
        ];
        let (algorithm, max_cost, max_expansions) = settings;
        let options = Options {
            algorithm: choose("algorithm", &algorithm, &choices)?,
            max_cost,
            max_expansions,
            for_plot: draw,
        };
        let name = if matches!(self.0, path::World::Grid(_)) { "the grid" } else { "the graph" };
        let ends = self.ends(&queries)?;
        reply(
            py,
            run(py, threads, || path::find(name, &self.0, ends, options, &Quiet))?,
            draw,
            |paths| {
                let fields = |found: path::Path| {
                    let nodes = match &self.0 {
                        path::World::Network(_) => indices(py, found.nodes).into_any(),
                        grid => {
                            written(py, found.nodes.iter().filter_map(|&node| grid.place(node)))?
                        }
                    };
                    Ok((found.outcome, found.cost, nodes, found.expanded, paths.are_shortest))
                };
                paths.found.into_iter().map(fields).collect::<PyResult<Vec<_>>>()
            },
        )
    }
}

/// The places of the nodes, the two nodes of each edge, and how many edges each row has.
#[pyfunction]
pub fn join_lines<'py>(
    py: Python<'py>,
    lines: &Column,
    ruler: &str,
) -> PyResult<(Bound<'py, PyAny>, Bound<'py, PyAny>, Vec<usize>)> {
    let ruler = named_ruler(ruler)?;
    let lines = Earth::new(ruler == Ruler::Ellipsoid).settled(py, lines.layer("the lines"))?;
    let path::Joined { edges, places, counts } = run(py, 1, || path::join(&lines, ruler))?;
    let ends = edges.list.iter().map(|edge| [edge.0 as i64, edge.1 as i64]).collect();
    Ok((
        written(py, (0..places.len()).map(|node| places.point(node, 0)))?,
        matrix(py, ends)?,
        counts,
    ))
}
