//! The step player.

use planum_explain::{Algorithm, InputKind};
use planum_ops::Quiet;
use planum_ops::explain::{on_polygon, on_rows, on_shapes, on_two_polygons, on_world};
use pyo3::exceptions::PyValueError;
use pyo3::prelude::*;

use crate::arrays::Rows;
use crate::call::exception;
use crate::column::Column;
use crate::searches::World;

/// The name and the title of each algorithm that can be explained.
#[pyfunction]
pub fn algorithms() -> Vec<(&'static str, &'static str)> {
    Algorithm::all().map(|algorithm| (algorithm.name(), algorithm.title())).collect()
}

/// What an algorithm runs on.
#[pyfunction]
pub fn explain_input(name: &str) -> PyResult<&'static str> {
    Ok(match Algorithm::named(name).map_err(exception)?.input() {
        InputKind::Points | InputKind::Ring => "points",
        InputKind::Segments => "segments",
        InputKind::MovingSegments => "moving",
        InputKind::PolygonAndPoint => "polygon",
        InputKind::TwoPolygons => "polygons",
        InputKind::Shapes => "shapes",
        _ => "search",
    })
}

/// The page and the JSON. With a `polygon`, the `rows` are the point, and with a `world` the query.
/// With none, it runs the algorithm's example.
#[pyfunction]
#[pyo3(signature = (name, rows = None, polygon = None, world = None, op = None, tolerance = None))]
pub fn explain(
    name: &str,
    rows: Option<Rows>,
    polygon: Option<&Column>,
    world: Option<&World>,
    op: Option<&str>,
    tolerance: Option<f64>,
) -> PyResult<(String, String)> {
    let algorithm = Algorithm::named(name).map_err(exception)?;
    let explained = match (rows, polygon, world) {
        (None, Some(shapes), _) if op.is_none() => {
            on_shapes(algorithm, &shapes.layer("the input"), tolerance)
        }
        (None, Some(polygons), _) => {
            let operation = crate::regions::operation(op.unwrap_or("intersection"))?;
            on_two_polygons(algorithm, &polygons.layer("the input"), operation, &Quiet)
        }
        (None, ..) => Ok(algorithm.example().into()),
        (Some(point), Some(polygon), _) => {
            on_polygon(algorithm, &polygon.layer(""), Some(&point.points()?), &[], &Quiet)
        }
        (Some(query), _, Some(world)) => match world.ends(&query)?[..] {
            [ends] => on_world(algorithm, &world.0, ends),
            _ => return Err(PyValueError::new_err("expected one start and one goal")),
        },
        (Some(rows), ..) => match rows.width() {
            8 => on_rows::<8>(algorithm, &rows.table("")?),
            4 => on_rows::<4>(algorithm, &rows.table("")?),
            _ => on_rows::<2>(algorithm, &rows.table("")?),
        },
    };
    let explanation = explained.map_err(exception)?.explanation;
    Ok((explanation.to_html(), explanation.to_json()))
}
