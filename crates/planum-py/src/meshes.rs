//! Triangulations, what is made from them, and neighbours.

use numpy::PyArray1;
use planum_io::PlanarGraph;
use planum_ops::voronoi::Region;
use planum_ops::{self as ops, nearest, triangulate};
use pyo3::prelude::*;

use crate::arrays::{Rows, indices, matrix, written};
use crate::call::{Reply, reply};
use crate::column::{Column, blank};
use crate::earth::Earth;
use crate::points::metric;

/// How many vertices it has, its segments and its holes.
pub type Graph = (usize, Vec<[usize; 2]>, Vec<[f64; 2]>);

/// A triangulation, whose neighbours and edges are listed only when they are asked for.
#[pyclass(frozen)]
#[derive(Debug)]
pub struct Mesh(planum::delaunay::Triangulation);

fn wide(numbers: &[u32]) -> Vec<i64> {
    numbers.iter().map(|&number| number.into()).collect()
}

#[pymethods]
impl Mesh {
    fn neighbours<'py>(&self, py: Python<'py>) -> Reply<'py> {
        let each = (0..self.0.triangles().len()).map(|triangle| self.0.neighbours(triangle));
        matrix(py, each.map(|three| three.map(|other| other.map_or(-1, i64::from))).collect())
    }

    fn edges<'py>(&self, py: Python<'py>) -> Reply<'py> {
        matrix(py, self.0.edges().map(|ends| ends.map(i64::from)).collect())
    }
}

#[pyfunction]
#[allow(clippy::too_many_arguments, reason = "they are those of the Python function")]
pub fn mesh<'py>(
    py: Python<'py>,
    shapes: &Column,
    only_points: bool,
    graph: Option<Graph>,
    quality: (Option<f64>, Option<f64>, Option<usize>),
    earth: bool,
    threads: usize,
    draw: bool,
) -> Reply<'py> {
    let (earth, (min_angle, max_area, max_added)) = (Earth::telling(earth, !draw), quality);
    let shapes = earth.settled(py, shapes.layer("the input"))?;
    let graph =
        graph.map(|(vertices, segments, holes)| PlanarGraph::new(vertices, segments, holes));
    let question = triangulate::Question {
        only_points,
        min_angle,
        max_area,
        max_added,
        graph: graph.as_ref(),
    };
    reply(
        py,
        earth.run(py, threads, || triangulate::find(&shapes, question, &earth))?,
        draw,
        |found| {
            let mesh = found.mesh;
            let numbers = [mesh.triangles().as_flattened(), mesh.polygons(), mesh.bad()]
                .map(|all| PyArray1::from_vec(py, wide(all)));
            Ok((written(py, found.added.into_iter())?, numbers, Mesh(mesh)))
        },
    )
}

/// The cells, and the row of each.
#[pyfunction]
pub fn voronoi<'py>(
    py: Python<'py>,
    points: &Column,
    bounds: Option<[f64; 4]>,
    within: Option<&Column>,
    earth: Earth,
    threads: usize,
) -> PyResult<(Column, crate::arrays::Indices<'py>)> {
    let (mut points, mut within) =
        (points.layer("the points"), within.map(|shapes| shapes.layer("within")));
    let (cells, rows) = earth.run(py, threads, || {
        earth.settle(
            &mut [&mut points]
                .into_iter()
                .chain(&mut within)
                .map(|layer| layer as _)
                .collect::<Vec<_>>(),
        )?;
        let region = within.as_ref().map(Region::Polygons).or(bounds.map(Region::Bounds));
        let found = ops::voronoi::find(&points, region.unwrap_or(Region::Around), &earth)?;
        Ok((found.cells.shapes().clone(), found.rows))
    })?;
    Ok((Column::in_system(cells, points.space.crs.as_ref()), indices(py, rows)))
}

#[pyfunction]
pub fn spanning_tree<'py>(
    py: Python<'py>,
    points: Rows,
    earth: Earth,
    threads: usize,
    draw: bool,
) -> Reply<'py> {
    let points = earth.settled(py, points.points()?)?;
    reply(py, earth.run(py, threads, || ops::tree::find(&points, &earth))?, draw, |tree| {
        Ok((
            matrix(py, tree.edges.into_iter().map(|ends| ends.map(|end| end as i64)).collect())?,
            tree.length,
        ))
    })
}

#[pyfunction]
pub fn concave_hull<'py>(
    py: Python<'py>,
    points: Rows,
    ratio: f64,
    earth: Earth,
    threads: usize,
    draw: bool,
) -> Reply<'py> {
    let points = earth.settled(py, points.points()?)?;
    reply(
        py,
        earth.run(py, threads, || ops::hull::concave(&points, ratio, &earth))?,
        draw,
        |hull| Ok((indices(py, hull.ring.vertices.positions), hull.ring.area, hull.ring.perimeter)),
    )
}

#[pyclass(frozen)]
#[derive(Debug)]
pub struct Targets(nearest::Targets);

#[pymethods]
impl Targets {
    #[new]
    fn new(py: Python, shapes: &Column, earth: Earth) -> PyResult<Self> {
        Ok(Self(nearest::Targets::new(earth.settled(py, shapes.layer("the targets"))?)))
    }

    /// How many neighbours each query has; and their rows and distances, query after query.
    fn nearest<'py>(
        &self,
        py: Python<'py>,
        queries: Option<&Column>,
        wanted: (Option<usize>, Option<f64>, bool, String),
        threads: usize,
        draw: bool,
    ) -> Reply<'py> {
        let (earth, mut queries) = (
            Earth::new(self.0.layer().space.is_earth()),
            queries.map(|all| all.layer("the queries")),
        );
        let question = nearest::Question {
            k: wanted.0,
            max_distance: wanted.1,
            ties: wanted.2,
            metric: metric(&wanted.3)?,
        };
        if let Some(queries) = &mut queries {
            earth.run(py, threads, || earth.settle(&mut [&mut blank(self.0.layer()), queries]))?;
        }
        reply(
            py,
            earth.run(py, threads, || self.0.find(queries.as_ref(), question, &earth))?,
            draw,
            |nearest| {
                let found = nearest.found;
                let counts = PyArray1::from_iter(
                    py,
                    (0..found.len()).map(|query| found.indices(query).len() as i64),
                );
                let (rows, distances) = found.into_flat();
                Ok((counts, PyArray1::from_vec(py, rows), PyArray1::from_vec(py, distances)))
            },
        )
    }
}
