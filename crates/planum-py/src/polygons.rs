//! Questions about polygons: their measures, what they hold, and how near other shapes they come.

use numpy::PyArray1;
use planum_ops::{self as ops, NumberType, Quiet};
use pyo3::prelude::*;

use crate::arrays::{Rows, matrix, written};
use crate::call::{Reply, reply, run};
use crate::column::Column;

#[pyfunction]
pub fn is_simple(py: Python, ring: Rows) -> PyResult<bool> {
    let ring = ring.points()?;
    run(py, 1, || ops::measure::is_simple(&ring))
}

#[pyfunction]
pub fn measure<'py>(py: Python<'py>, shapes: &Column, draw: bool) -> Reply<'py> {
    reply(py, run(py, 1, || ops::measure::as_one(&shapes.layer("the input")))?, draw, |found| {
        let (one, xy) = (found.get(0), <(f64, f64)>::from);
        let problem = one.problem.map(|problem| {
            let rings: Vec<_> = problem.rings.iter().map(|ring| (ring.part, ring.ring)).collect();
            (problem.what, problem.at.map(xy), rings)
        });
        let lattice = one.lattice.map(|points| (points.interior, points.boundary));
        let shape = (
            one.area,
            one.perimeter,
            one.centroid.map(xy),
            one.winding,
            one.simple,
            one.convex,
            one.valid,
        );
        Ok((shape, problem, lattice))
    })
}

#[pyclass(frozen)]
#[derive(Debug)]
pub struct Polygons(ops::locate::Polygons);

#[pymethods]
impl Polygons {
    /// It is prepared for points of the type of `expected`.
    #[new]
    fn new(py: Python, shapes: &Column, expected: Option<Rows>, threads: usize) -> PyResult<Self> {
        let expected = expected
            .map_or(Ok(NumberType::default()), |rows| rows.points().map(|all| all.number_type()))?;
        run(py, threads, || {
            ops::locate::Polygons::new(&shapes.layer("the input"), expected, &Quiet)
        })
        .map(Self)
    }

    /// Each point's location, and its polygon or -1 if those are wanted.
    fn locate<'py>(
        &self,
        py: Python<'py>,
        points: Rows,
        with_polygons: bool,
        threads: usize,
        draw: bool,
    ) -> Reply<'py> {
        let points = points.table("Points")?;
        reply(py, run(py, threads, || self.0.locate(&points))?, draw, |found| {
            let rows = found.rows().take(if with_polygons { usize::MAX } else { 0 });
            Ok((
                PyArray1::from_iter(py, found.locations().map(|location| location as i8)),
                PyArray1::from_iter(py, rows.map(|row| row.map_or(-1, |row| row as i64))),
            ))
        })
    }
}

#[pyfunction]
pub fn distance<'py>(
    py: Python<'py>,
    a: &Column,
    b: &Column,
    hulls: bool,
    threads: usize,
    draw: bool,
) -> Reply<'py> {
    let layers = [&a.layer("a"), &b.layer("b")];
    reply(py, run(py, threads, || ops::distance::find(layers, hulls, &Quiet))?, draw, |found| {
        let separator = found
            .separator
            .map(|line| written(py, line.points.into_iter()).map(|at| (line.kind, at)));
        Ok((
            found.distance,
            found.meet,
            matrix(py, found.points.into())?,
            separator.transpose()?,
            <(_, _)>::from(found.on),
        ))
    })
}
