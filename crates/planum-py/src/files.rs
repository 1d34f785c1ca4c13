//! Files, the rules by which their columns are found, and the command.

use std::collections::HashMap;
use std::ffi::OsString;
use std::path::PathBuf;

use planum_io::{Features, Input, Note, NoteKind, ReadOptions, Value, Ways};
use planum_ops::{Table, numbered};
use pyo3::IntoPyObjectExt;
use pyo3::exceptions::PyValueError;
use pyo3::prelude::*;

use crate::arrays::written;
use crate::call::{Reply, run};
use crate::column::Column;
use crate::meshes::Graph;

/// Runs the command, and gives its exit status.
#[pyfunction]
pub fn command(py: Python, arguments: Vec<OsString>) -> u8 {
    py.detach(|| planum_cli::run(arguments))
}

/// That coordinates are in degrees is no guess, and matters only to measures.
fn remarks(notes: &[Note]) -> Vec<String> {
    notes.iter().filter(|note| note.kind != NoteKind::LonLat).map(Note::to_string).collect()
}

/// The options of `read`, as the keys of a dictionary.
#[derive(FromPyObject)]
#[pyo3(from_item_all)]
pub struct Reading {
    format: Option<String>,
    columns: Vec<String>,
    delimiter: Option<u8>,
    decimal_mark: Option<String>,
    header: Option<bool>,
    totals: Option<bool>,
    layer: Option<String>,
    encoding: Option<String>,
    max_unpacked: Option<u64>,
    skip_invalid: bool,
}

fn parsed<T: std::str::FromStr<Err = String>>(
    name: &str,
    text: Option<String>,
) -> PyResult<Option<T>> {
    let parsed = text.map(|text| text.parse()).transpose();
    parsed.map_err(|cause| PyValueError::new_err(format!("{name}: {cause}")))
}

type Attributes<'py> = Vec<(String, Vec<Option<Bound<'py, PyAny>>>)>;

/// A file's shapes, its attributes column by column, the reader's remarks, and a .poly file's graph.
#[pyfunction]
pub fn read<'py>(
    py: Python<'py>,
    path: PathBuf,
    reading: Reading,
) -> PyResult<(Column, Attributes<'py>, Vec<String>, Option<Graph>)> {
    let mut options = ReadOptions::default();
    options.format = parsed("format", reading.format)?;
    options.decimal_mark = parsed("decimal_mark", reading.decimal_mark)?;
    options.encoding = parsed("encoding", reading.encoding)?;
    options.columns = reading.columns.into_iter().map(planum_io::Column::Name).collect();
    (options.delimiter, options.header) = (reading.delimiter, reading.header);
    (options.totals, options.layer) = (reading.totals, reading.layer);
    options.max_unpacked = reading.max_unpacked;
    (options.skip_invalid, options.keep_empty) = (reading.skip_invalid, true);
    let features = run(py, 0, || Ok(planum_io::read_features(Input::open(&path)?, &options)?))?;
    let (attributes, remarks) = (attributes(py, &features)?, remarks(features.notes()));
    let graph =
        features.planar_graph().cloned().map(|graph| (graph.vertices, graph.segments, graph.holes));
    Ok((features.into(), attributes, remarks, graph))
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

/// What the CSV of a frame's chosen columns holds: a column of shapes, or the points of rows of `count` numbers.
#[pyfunction]
pub fn read_cells(py: Python<'_>, csv: String, count: usize) -> Reply<'_> {
    fn points<const N: usize>(py: Python<'_>, input: Input, options: ReadOptions) -> Reply<'_> {
        let rows = planum_io::read_rows::<N>(input, &options).map_err(refusal)?;
        if let Some(blank) = rows.notes().iter().find(|note| note.kind == NoteKind::BlankRows) {
            return Err(refuse(blank.line, "a coordinate is missing"));
        }
        let table = Table::from_file(String::new(), rows);
        written(py, (0..table.len() * N / 2).map(|at| table.point(at / (N / 2), at % (N / 2))))
    }
    fn refuse(line: Option<u64>, cause: &str) -> PyErr {
        let row = line.and_then(|line| line.checked_sub(2)).map(|row| format!("row {row}: "));
        PyValueError::new_err(row.unwrap_or_default() + cause)
    }
    fn refusal(error: planum_io::Error) -> PyErr {
        refuse(error.line, &error.cause)
    }
    let (input, mut options) = (Input::bytes("frame.csv", csv), ReadOptions::default());
    (options.format, options.delimiter) = (Some(planum_io::Format::Table), Some(b','));
    (options.header, options.totals, options.keep_empty) = (Some(true), Some(false), true);
    match count {
        0 => Column::from(planum_io::read_features(input, &options).map_err(refusal)?)
            .into_bound_py_any(py),
        2 => points::<2>(py, input, options),
        4 => points::<4>(py, input, options),
        _ => points::<8>(py, input, options),
    }
}

/// The columns of `count` coordinates, or of geometries, and what was assumed.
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

/// The columns of an edge list.
#[pyclass(frozen)]
#[derive(Debug)]
pub struct EdgeColumns(planum_io::EdgeColumns);

#[pymethods]
impl EdgeColumns {
    /// Those of the two ends and of the weight, and what was assumed.
    fn found(&self) -> ([usize; 2], Option<usize>, Vec<String>) {
        (self.0.ends, self.0.weight, remarks(&self.0.notes))
    }

    /// The weight of each way of each edge, if the table gives directions. `column` gives cells as text.
    fn ways(&self, column: &Bound<PyAny>) -> PyResult<Option<Vec<Ways>>> {
        if !self.0.has_directions {
            return Ok(None);
        }
        let mut failure = None;
        let ways = self.0.ways(|at| {
            let cells = column.call1((at,)).and_then(|cells| cells.extract());
            cells.map_err(|error| failure = Some(error)).unwrap_or_default()
        });
        failure
            .map_or_else(|| ways.map(Some).map_err(|error| PyValueError::new_err(error.cause)), Err)
    }
}

#[pyfunction]
pub fn find_edge_columns(header: Vec<String>, sample: Vec<Vec<String>>) -> PyResult<EdgeColumns> {
    planum_io::find_edge_columns(&header, &sample)
        .map(EdgeColumns)
        .map_err(|error| PyValueError::new_err(error.cause))
}
