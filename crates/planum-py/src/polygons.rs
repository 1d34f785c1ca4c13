//! Questions about polygons: their measures, what they hold, and how near other shapes they come.

use numpy::PyArray1;
use planum_ops::{self as ops, Layer, NumberType};
use pyo3::prelude::*;

use crate::arrays::{Rows, matrix, written};
use crate::call::{Reply, reply, run};
use crate::column::{Column, blank};
use crate::earth::Earth;

#[pyfunction]
pub fn is_simple(py: Python, ring: Rows) -> PyResult<bool> {
    let ring = ring.points()?;
    run(py, 1, || ops::measure::is_simple(&ring))
}

#[pyfunction]
pub fn measure<'py>(py: Python<'py>, shapes: &Column, earth: Earth, draw: bool) -> Reply<'py> {
    let shapes = earth.settled(py, shapes.layer("the input"))?;
    reply(py, run(py, 1, || ops::measure::as_one(&shapes))?, draw, |found| {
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
pub struct Polygons {
    index: ops::locate::Polygons,
    /// It has no rows, and stands for the polygons when points are checked against their system.
    blank: Layer,
}

#[pymethods]
impl Polygons {
    /// It is prepared for points of the type of `expected`.
    #[new]
    fn new(
        py: Python,
        shapes: &Column,
        expected: Option<Rows>,
        earth: Earth,
        threads: usize,
    ) -> PyResult<Self> {
        let expected = expected
            .map_or(Ok(NumberType::default()), |rows| rows.points().map(|all| all.number_type()))?;
        let shapes = earth.settled(py, shapes.layer("the input"))?;
        let index =
            earth.run(py, threads, || ops::locate::Polygons::new(&shapes, expected, &earth))?;
        Ok(Self { index, blank: blank(&shapes) })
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
        let (mut points, earth) =
            (points.table("Points")?, Earth::new(self.blank.space.is_earth()));
        earth.run(py, threads, || earth.settle(&mut [&mut self.blank.clone(), &mut points]))?;
        reply(py, run(py, threads, || self.index.locate(&points))?, draw, |found| {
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
    earth: Earth,
    threads: usize,
    draw: bool,
) -> Reply<'py> {
    let [mut a, mut b] = [a.layer("a"), b.layer("b")];
    earth.run(py, threads, || earth.settle(&mut [&mut a, &mut b]))?;
    reply(
        py,
        earth.run(py, threads, || ops::distance::find([&a, &b], hulls, &earth))?,
        draw,
        |found| {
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
        },
    )
}
