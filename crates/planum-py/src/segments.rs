//! Questions about segments, still or moving.

use numpy::prelude::*;
use numpy::{PyArray1, PyArray2};
use planum::segment::Algorithm;
use planum_ops::collide::{self as contact, Moving};
use planum_ops::intersect::{self, Columns, Extent};
use pyo3::prelude::*;

use crate::arrays::{Rows, indices};
use crate::call::{Reply, choose, reply};
use crate::column::Column;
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
            // NumPy asks for large pages, which makes its memory much quicker to fill than a `Vec`.
            let count = found.count as usize;
            let positions = PyArray2::<i64>::zeros(py, [count, 2], false);
            let (kinds, ends) = (
                PyArray1::<u8>::zeros(py, count, false),
                PyArray2::<f64>::zeros(py, [count, 4], false),
            );
            let mut arrays = (positions.readwrite(), kinds.readwrite(), ends.readwrite());
            let columns = Columns {
                positions: arrays.0.as_slice_mut()?.as_chunks_mut().0,
                kinds: arrays.1.as_slice_mut()?,
                ends: arrays.2.as_slice_mut()?.as_chunks_mut().0,
            };
            py.detach(|| planum::with_threads(threads, || found.fill(columns)));
            Ok((positions, kinds, ends))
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
    first_contact(py, Moving::Segments(&moving), until, &earth, draw)
}

#[pyfunction]
pub fn collide_bodies<'py>(
    py: Python<'py>,
    bodies: &Column,
    velocities: Rows,
    until: Option<f64>,
    earth: Earth,
    draw: bool,
) -> Reply<'py> {
    let bodies = earth.settled(py, bodies.layer("the input"))?;
    first_contact(
        py,
        Moving::Bodies(&bodies, &velocities.table("velocities")?),
        until,
        &earth,
        draw,
    )
}

fn first_contact<'py>(
    py: Python<'py>,
    moving: Moving,
    until: Option<f64>,
    earth: &Earth,
    draw: bool,
) -> Reply<'py> {
    reply(py, earth.run(py, 1, || contact::find(moving, until, earth))?, draw, |found| {
        Ok((indices(py, found.positions), found.time, found.at.map(<(f64, f64)>::from)))
    })
}
