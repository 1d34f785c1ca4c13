//! Questions about segments, still or moving.

use numpy::PyArray1;
use planum::segment::Algorithm;
use planum_ops::collide as contact;
use planum_ops::intersect::{self, Extent};
use pyo3::prelude::*;

use crate::arrays::{Rows, indices, matrix};
use crate::call::{Reply, choose, reply};
use crate::earth::Earth;

/// With `any`, which names an algorithm, it finds at most one pair.
#[pyfunction]
pub fn intersections<'py>(
    py: Python<'py>,
    segments: Rows,
    any: Option<&str>,
    ignore_joints: bool,
    earth: Earth,
    threads: usize,
    draw: bool,
) -> Reply<'py> {
    let choices = [
        ("auto", Algorithm::Auto),
        ("sweep", Algorithm::Sweep),
        ("active-list", Algorithm::ActiveList),
        ("brute", Algorithm::BruteForce),
    ];
    let extent =
        any.map_or(Ok(Extent::All), |name| choose("algorithm", name, &choices).map(Extent::Any))?;
    let segments = earth.settled(py, segments.table("the input")?)?;
    reply(
        py,
        earth.run(py, threads, || intersect::find(&segments, extent, ignore_joints, &earth))?,
        draw,
        |found| {
            let all = py.detach(|| found.columns());
            Ok((
                matrix(py, all.positions)?,
                PyArray1::from_vec(py, all.kinds),
                matrix(py, all.ends)?,
            ))
        },
    )
}

#[pyfunction]
pub fn count_intersections(
    py: Python,
    segments: Rows,
    ignore_joints: bool,
    earth: Earth,
    threads: usize,
) -> PyResult<u64> {
    let segments = earth.settled(py, segments.table("the input")?)?;
    earth.run(py, threads, || {
        Ok(intersect::find(&segments, Extent::Count, ignore_joints, &earth)?.count)
    })
}

#[pyfunction]
pub fn collide<'py>(
    py: Python<'py>,
    moving: Rows,
    until: Option<f64>,
    earth: Earth,
    draw: bool,
) -> Reply<'py> {
    let moving = earth.settled(py, moving.table("the input")?)?;
    reply(py, earth.run(py, 1, || contact::find(&moving, until, &earth))?, draw, |found| {
        Ok((indices(py, found.positions), found.time, found.at.map(<(f64, f64)>::from)))
    })
}
