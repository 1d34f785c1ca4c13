//! Drawings of results, and the step player.

use numpy::prelude::*;
use numpy::{Element, PyReadonlyArray2};
use planum::Coord;
use planum_draw::{Plot, Role};
use planum_explain::{Algorithm, Explanation, Input, InputKind};
use pyo3::exceptions::PyValueError;
use pyo3::prelude::*;

use crate::arrays::{Polygons, chains, choose, polygons, rows};
use crate::searches::weighted;

/// Layers are a shape, a role, a legend and polygons, whose arrays each shape reads in its own way.
#[pyfunction]
pub fn draw(
    title: String,
    subtitle: String,
    layers: Vec<(String, String, String, Polygons<f64>)>,
    labels: Vec<([f64; 2], String)>,
) -> PyResult<String> {
    let mut plot = Plot::new(title);
    plot.subtitle(subtitle);
    let roles = [
        ("muted", Role::Muted),
        ("input", Role::Input),
        ("other", Role::SecondInput),
        ("answer", Role::Answer),
        ("support", Role::SecondAnswer),
    ];
    for (shape, role, legend, arrays) in layers {
        let (role, polygons) = (choose("role", &role, &roles)?, polygons(&arrays)?);
        let chains = polygons.iter().flatten();
        let pairs = chains.clone().flat_map(|chain| chain.as_chunks::<2>().0).copied();
        match &shape[..] {
            "points" => plot.points(role, legend, chains.copied().flatten().copied()),
            "segments" => plot.segments(role, legend, pairs),
            "circles" => {
                plot.circles(role, legend, pairs.map(|[centre, [radius, _]]| (centre, radius)))
            }
            "cells" => {
                // Each row of the one array is the width of the grid, and whether the next cell is filled.
                let cells = chains.copied().flatten();
                let width = cells.clone().next().map_or(0, |cell| cell[0] as usize);
                plot.columns_and_rows().cells(role, legend, width, cells.map(|cell| cell[1] != 0.0))
            }
            "lines" => plot.polylines(role, legend, chains.map(|chain| chain.iter().copied())),
            _ => plot.polygons(
                role,
                legend,
                polygons.iter().map(|rings| rings.iter().map(|ring| ring.iter().copied())),
            ),
        };
    }
    for (at, text) in labels {
        plot.label(at, text);
    }
    Ok(plot.to_svg())
}

/// The name and the title of each algorithm that can be explained.
#[pyfunction]
pub fn algorithms() -> Vec<(&'static str, &'static str)> {
    Algorithm::all().map(|algorithm| (algorithm.name(), algorithm.title())).collect()
}

/// The page and the JSON. `convert` is given the kind of input needed, and returns it, or `None` for
/// the algorithm's example.
#[pyfunction]
pub fn explain(name: &str, convert: &Bound<'_, PyAny>) -> PyResult<(String, String)> {
    let algorithm = Algorithm::named(name).map_err(refusal)?;
    let kind = match algorithm.input() {
        InputKind::Points | InputKind::Ring => "points",
        InputKind::Segments => "segments",
        InputKind::MovingSegments => "moving",
        InputKind::PolygonAndPoint => "polygon",
        _ => "search",
    };
    let explanation =
        match convert
            .call1((kind,))?
            .extract::<Option<(String, bool, Bound<'_, PyAny>, Vec<String>)>>()?
        {
            None => algorithm.example(),
            Some((kind, true, data, names)) => explain_as::<i64>(algorithm, &kind, &data, &names)?,
            Some((kind, false, data, names)) => explain_as::<f64>(algorithm, &kind, &data, &names)?,
        };
    Ok((explanation.to_html(), explanation.to_json()))
}

fn explain_as<T: Coord + Element>(
    algorithm: Algorithm,
    kind: &str,
    data: &Bound<'_, PyAny>,
    names: &[String],
) -> PyResult<Explanation> {
    let run = |input: Input<'_, T>| algorithm.explain(input, names).map_err(refusal);
    match kind {
        "points" => run(Input::Points(rows(&data.extract()?)?)),
        "segments" => run(Input::Segments(rows(&data.extract()?)?)),
        "moving" => run(Input::MovingSegments(rows(&data.extract()?)?)),
        "polygon" => {
            let arrays: Vec<PyReadonlyArray2<T>> = data.extract()?;
            let [&[point], ref rings @ ..] = chains(&arrays)?[..] else {
                return Err(PyValueError::new_err("expected one point"));
            };
            run(Input::PolygonAndPoint {
                rings: &rings.iter().map(|ring| ring.to_vec()).collect::<Vec<_>>(),
                point,
            })
        }
        "grid" => {
            let (free, ends): (PyReadonlyArray2<bool>, _) = data.extract()?;
            run(Input::Grid { width: free.shape()[1], free: free.as_slice()?, ends })
        }
        _ => {
            let (nodes, arcs, weights, places, ends) = data.extract()?;
            run(Input::Graph {
                nodes,
                arcs: &weighted(&arcs, &weights)?,
                places: rows(&places)?,
                ends,
            })
        }
    }
}

fn refusal(error: planum_explain::Error) -> PyErr {
    PyValueError::new_err(error.to_string())
}
