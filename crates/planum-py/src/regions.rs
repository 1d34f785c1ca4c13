//! Overlays, dissolving, repair, clipping and buffers.

use planum::buffer::{Cap, Join};
use planum::overlay::{Fill, Operation};
use planum_ops::regions::{Buffer, Kept, Question, find};
use pyo3::exceptions::PyValueError;
use pyo3::prelude::*;

use crate::arrays::{Indices, indices};
use crate::column::Column;
use crate::earth::Earth;

/// The one of some `choices` that has this name.
fn named<C: Copy>(argument: &str, name: &str, choices: &[(&str, C)]) -> PyResult<C> {
    choices.iter().find(|choice| choice.0 == name).map(|choice| choice.1).ok_or_else(|| {
        let names: Vec<_> = choices.iter().map(|choice| choice.0).collect();
        PyValueError::new_err(format!(
            "{argument} must be one of {}, not '{name}'",
            names.join(", ")
        ))
    })
}

pub fn operation(name: &str) -> PyResult<Operation> {
    let all = [
        ("union", Operation::Union),
        ("intersection", Operation::Intersection),
        ("difference", Operation::Difference),
        ("xor", Operation::Xor),
    ];
    named("op", name, &all)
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
        "repair" => Question::Repair(named(
            "fill",
            detail.extract()?,
            &[("even-odd", Fill::EvenOdd), ("non-zero", Fill::NonZero)],
        )?),
        "clip" => Question::Clip(named(
            "kept",
            detail.extract()?,
            &[("inside", Kept::Inside), ("outside", Kept::Outside), ("split", Kept::Split)],
        )?),
        _ => {
            let (distance, tolerance, join, cap, dissolve): (_, _, String, String, _) =
                detail.extract()?;
            let join = named(
                "join",
                &join,
                &[("round", Join::Round), ("mitre", Join::Mitre), ("bevel", Join::Bevel)],
            )?;
            let cap = named(
                "cap",
                &cap,
                &[("round", Cap::Round), ("flat", Cap::Flat), ("square", Cap::Square)],
            )?;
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
