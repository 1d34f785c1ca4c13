//! Overlays, dissolving, repair, clipping, buffers and simplification.

use planum::overlay::Operation;
use planum_ops::regions::{Buffer, Kept, Question, find};
use planum_ops::words::{CAPS, FILLS, JOINS, OPERATIONS};
use pyo3::prelude::*;

use crate::arrays::{Indices, indices};
use crate::call::choose;
use crate::column::Column;
use crate::earth::Earth;

pub fn operation(name: &str) -> PyResult<Operation> {
    choose("op", name, OPERATIONS)
}

/// The shapes; the row of each in the first input, and in the second, where it has one; and the rows that were
/// repaired, each with its fault.
type Made<'py> = (Column, Indices<'py>, Indices<'py>, Vec<(usize, String)>);

/// `detail` is whatever that `kind` of question takes.
#[pyfunction]
#[allow(clippy::too_many_arguments, reason = "they are those of the Python functions")]
pub fn regions<'py>(
    py: Python<'py>,
    kind: &str,
    detail: Bound<'py, PyAny>,
    first: &Column,
    second: Option<&Column>,
    grid: Option<f64>,
    earth: bool,
    threads: usize,
) -> PyResult<Made<'py>> {
    let groups: Option<Vec<Vec<usize>>> = if kind == "dissolve" { detail.extract()? } else { None };
    let question = match kind {
        "overlay" => Question::Overlay(operation(detail.extract()?)?),
        "each" => Question::EachOverlay(operation(detail.extract()?)?),
        "dissolve" => Question::Dissolve(groups.as_deref()),
        "repair" => Question::Repair(choose("fill", detail.extract()?, FILLS)?),
        "clip" => Question::Clip(choose(
            "kept",
            detail.extract()?,
            &[("inside", Kept::Inside), ("outside", Kept::Outside), ("split", Kept::Split)],
        )?),
        "simplify" => {
            let (tolerance, each) = detail.extract()?;
            Question::Simplify { tolerance, each }
        }
        "interior" => Question::InteriorPoint,
        _ => {
            let (distance, tolerance, join, cap, dissolve): (_, _, String, String, _) =
                detail.extract()?;
            let join = choose("join", &join, JOINS)?;
            let cap = choose("cap", &cap, CAPS)?;
            Question::Buffer(Buffer { distance, tolerance, join, cap, dissolve })
        }
    };
    let earth = Earth::telling(earth, true);
    let (mut first, mut second) =
        (first.layer("the first input"), second.map(|shapes| shapes.layer("the second input")));
    let found = earth.run(py, threads, || {
        earth.settle(
            &mut [&mut first]
                .into_iter()
                .chain(&mut second)
                .map(|layer| layer as _)
                .collect::<Vec<_>>(),
        )?;
        find(question, &first, second.as_ref(), grid, &earth)
    })?;
    let (rows, zones) = (
        found.origins().collect::<Vec<_>>(),
        found.pairs().map(|pair| pair[1]).collect::<Vec<_>>(),
    );
    let changed = found.changed.iter().map(|(row, problem)| (*row, problem.what.clone())).collect();
    let shapes = Column::in_system(found.shapes.shapes().clone(), first.space.crs.as_ref());
    Ok((shapes, indices(py, rows), indices(py, zones), changed))
}
