//! Files, the rules by which their columns are found, and the command.

use std::collections::HashMap;
use std::ffi::OsString;
use std::path::PathBuf;

use planum_io::{Features, Input, Note, NoteKind, ReadOptions, Value};
use planum_ops::numbered;
use pyo3::IntoPyObjectExt;
use pyo3::exceptions::PyValueError;
use pyo3::prelude::*;

use crate::call::run;
use crate::column::Column;

/// Runs the command, and gives its exit status.
#[pyfunction]
pub fn command(py: Python, arguments: Vec<OsString>) -> u8 {
    py.detach(|| planum_cli::run(arguments))
}

/// That coordinates are in degrees is no guess, and matters only to measures.
fn remarks(notes: &[Note]) -> Vec<String> {
    notes.iter().filter(|note| note.kind != NoteKind::LonLat).map(Note::to_string).collect()
}

/// The format, the delimiter, the decimal mark, and whether there is a header.
type Dialect = (Option<String>, Option<u8>, Option<String>, Option<bool>);
type Attributes<'py> = Vec<(String, Vec<Option<Bound<'py, PyAny>>>)>;

/// A file's shapes, its attributes column by column, and the reader's remarks.
#[pyfunction]
pub fn read<'py>(
    py: Python<'py>,
    path: PathBuf,
    columns: Vec<String>,
    dialect: Dialect,
    skip_invalid: bool,
) -> PyResult<(Column, Attributes<'py>, Vec<String>)> {
    let (format, delimiter, decimal_mark, header) = dialect;
    let refuse = |name| move |cause| PyValueError::new_err(format!("{name}: {cause}"));
    let mut options = ReadOptions::default();
    options.format = format.map(|text| text.parse()).transpose().map_err(refuse("format"))?;
    options.decimal_mark =
        decimal_mark.map(|text| text.parse()).transpose().map_err(refuse("decimal_mark"))?;
    options.columns = columns.into_iter().map(planum_io::Column::Name).collect();
    (options.delimiter, options.header) = (delimiter, header);
    (options.skip_invalid, options.keep_empty) = (skip_invalid, true);
    let features = run(py, 0, || Ok(planum_io::read_features(Input::open(&path)?, &options)?))?;
    Ok((Column(features.column().clone()), attributes(py, &features)?, remarks(features.notes())))
}

fn attributes<'py>(py: Python<'py>, features: &Features) -> PyResult<Attributes<'py>> {
    let (mut columns, mut positions) = (Attributes::new(), HashMap::<String, usize>::new());
    let loads = py.import("json")?.getattr("loads")?;
    for (row, feature) in features.iter().enumerate() {
        for (wanted, value) in feature.attributes() {
            let name = numbered(&wanted, |name| {
                positions.get(name).is_some_and(|&at| columns[at].1.len() > row)
            });
            let at = *positions.entry(name).or_insert_with_key(|name| {
                columns.push((name.clone(), Vec::with_capacity(features.len())));
                columns.len() - 1
            });
            let value = match value {
                Value::Bool(value) => value.into_bound_py_any(py),
                Value::Int(value) => value.into_bound_py_any(py),
                Value::Float(value) => value.into_bound_py_any(py),
                Value::Text(text) => text.into_bound_py_any(py),
                Value::Json(text) => loads.call1((text,)),
                _ => Ok(py.None().into_bound(py)),
            }?;
            columns[at].1.resize(row, None);
            columns[at].1.push(Some(value));
        }
    }
    columns.iter_mut().for_each(|(_, values)| values.resize(features.len(), None));
    Ok(columns)
}

/// The `count` columns of coordinates, or one of WKT, and what was assumed.
#[pyfunction]
pub fn find_columns(
    header: Vec<String>,
    sample: Vec<Vec<String>>,
    count: usize,
) -> PyResult<(Vec<usize>, Vec<String>)> {
    let found = planum_io::find_columns(&header, &sample, count);
    found
        .map(|(columns, notes)| (columns, remarks(&notes)))
        .map_err(|error| PyValueError::new_err(error.cause))
}

/// The columns of the two ends, of the weight and of whether an edge is one-way, and what was assumed.
#[pyfunction]
pub fn find_edge_columns(
    header: Vec<String>,
    sample: Vec<Vec<String>>,
) -> PyResult<([usize; 2], Option<usize>, Option<usize>, Vec<String>)> {
    let found = planum_io::find_edge_columns(&header, &sample)
        .map_err(|error| PyValueError::new_err(error.cause))?;
    Ok((found.ends, found.weight, found.one_way, remarks(&found.notes)))
}

#[pyfunction]
pub fn parse_one_way(text: &str) -> Option<bool> {
    planum_io::parse_one_way(text)
}
