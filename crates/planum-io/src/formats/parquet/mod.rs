//! Parquet and GeoParquet: coordinates in columns of their own, or a column of geometries.

mod batches;
mod cells;
mod native;
mod pages;
mod parts;
mod schema;

use crate::base::error::Fault;
use crate::base::input::Opened;
use crate::base::names::name_rank;
use crate::base::note::{NoteKind, Notes};
use crate::base::number::{Notation, Number, Values};
use crate::base::options::{DecimalMark, ReadOptions, Want};
use crate::base::value::Value;
use crate::model::attributes::{Attributes, Header, Records};
use crate::model::collector::Collector;
use crate::model::features::Features;
use crate::model::rows::Rows;
use crate::model::{cell, wkb};
use crate::table::{Coordinates, Numerals, SAMPLE_ROWS, Sample};
use batches::{Batch, Batches};
use cells::{Cells, Data};
use native::Native;
use schema::{Schema, Storage};
use std::sync::Arc;

const BATCH_ROWS: usize = 1 << 14;
/// Few enough that their pages are still in the cache when they are decoded.
const GEOMETRY_BATCH_ROWS: usize = 1 << 11;

/// The columns, and what each is used for.
#[derive(Debug)]
struct Columns {
    schema: Schema,
    coordinates: Coordinates,
    name: Option<usize>,
    /// Whether only those columns are read.
    is_streamed: bool,
}

/// A batch, kept for the names and attributes of its rows.
#[derive(Debug)]
struct Kept(Arc<Columns>, Batch);

impl Records for Kept {
    fn values(&self, row: usize) -> Option<Vec<Value>> {
        (0..self.0.schema.columns.len()).map(|column| self.value(row, column)).collect()
    }

    fn value(&self, row: usize, column: usize) -> Option<Value> {
        let Self(columns, batch) = self;
        let is_read = !columns.is_streamed || columns.name == Some(column);
        let storage = columns.schema.columns.get(column).filter(|_| is_read)?;
        Some(batch.value(*storage, row))
    }
}

pub(crate) struct Parquet {
    batches: Batches,
    columns: Arc<Columns>,
    options: ReadOptions,
}

fn flat_columns(schema: &Schema) -> impl Iterator<Item = Storage> {
    schema.columns.iter().copied().filter(|column| !column.is_geometry())
}

impl Parquet {
    pub fn open(
        input: Opened,
        want: Want,
        is_streamed: bool,
        options: &ReadOptions,
        notes: &mut Notes,
    ) -> Result<Self, Fault> {
        let mut batches = Batches::open(input)?;
        let schema = Schema::of(batches.metadata.file_metadata(), &batches.parts.keys)?;
        if schema.columns.is_empty() {
            return Err(Fault::new("the Parquet file has no column of numbers or geometries"));
        }
        batches.restart(flat_columns(&schema))?;
        let is_chosen =
            options.columns.len() == 1 || !options.columns.is_empty() && want != Want::Edges;
        let declared =
            schema.primary.filter(|&primary| !is_chosen && schema.columns[primary].is_geometry());
        let is_name = |(at, name): (_, &String)| Some(at) != declared && name_rank(name).is_some();
        // A sample costs each column's dictionary, and is not needed if the schema settles all.
        let is_settled = declared.is_some() && schema.names.iter().enumerate().any(is_name);
        let first = if is_settled { None } else { batches.next(SAMPLE_ROWS)? };
        let shown = |column: Storage, row| match &first {
            _ if column.is_geometry() => "LINESTRING (0 0, 0 0)".to_owned(),
            Some(batch) => batch.value(column, row).into_text(),
            None => String::new(),
        };
        let rows = 0..first.as_ref().map_or(1, |batch| batch.rows);
        let sample = Sample::named(
            &schema.names,
            rows.map(|row| schema.columns.iter().map(move |&column| shown(column, row))),
        );
        let coordinates = match declared {
            Some(primary) => Coordinates::Geometry(primary),
            None => sample.coordinates(want, options, notes).map_err(|cause| {
                let unread = schema.lists.iter().find(|name| name.to_lowercase().contains("geom"));
                unread.map_or(Fault::new(cause), |name| schema::unreadable(name))
            })?,
        };
        let chosen = coordinates.columns();
        let name = sample.name_column(&chosen, options).map_err(Fault::new)?;
        if !coordinates.gives_features()
            && chosen.iter().any(|&column| schema.columns[column].is_geometry())
        {
            return Err(Fault::new("a column of geometries must be the only one in --columns"));
        }
        if let Some((crs, is_spherical)) =
            chosen.first().and_then(|&column| schema.systems.get(column))
        {
            notes.declare(crs.clone());
            is_spherical.then(|| notes.count(NoteKind::SphericalEdges, None));
        }
        if schema.has_z && coordinates.gives_features() {
            notes.count(NoteKind::Heights, None);
        }
        if !is_streamed && !schema.lists.is_empty() {
            notes.assume(format!("left out the columns of lists: {}", schema.lists.join(", ")));
        }
        let used = chosen.iter().chain(&name).map(|&column| schema.columns[column]);
        batches.restart(used.chain(flat_columns(&schema).filter(|_| !is_streamed)))?;
        let columns = Arc::new(Columns { schema, coordinates, name, is_streamed });
        Ok(Self { batches, columns, options: options.clone() })
    }

    pub fn header(&self) -> Header {
        let Columns { schema, coordinates, name, .. } = &*self.columns;
        coordinates.header(Some(&schema.names), *name)
    }

    pub fn gives_features(&self) -> bool {
        self.columns.coordinates.gives_features()
    }

    fn geometry(&self) -> Option<Storage> {
        self.columns
            .coordinates
            .columns()
            .first()
            .map(|&column| self.columns.schema.columns[column])
    }

    /// Fills an empty chunk with the next rows; false at the end.
    pub fn next<const N: usize>(
        &mut self,
        chunk: &mut Rows<N>,
        notes: &mut Notes,
    ) -> Result<bool, Fault> {
        let Some(batch) = self.batches.next(BATCH_ROWS)? else { return Ok(false) };
        if self.gives_features() {
            let mut features = self.collector(std::mem::take(notes));
            features.numbering.first = batch.first_row;
            self.add_features(batch, &mut features)?;
            *chunk = Rows::of_features(features.finish()?)?;
            *notes = std::mem::take(&mut chunk.notes);
        } else {
            self.add_numbers(&batch, chunk, notes)?;
            self.keep(batch, &mut chunk.attributes);
        }
        Ok(true)
    }

    fn add_numbers<const N: usize>(
        &self,
        batch: &Batch,
        chunk: &mut Rows<N>,
        notes: &mut Notes,
    ) -> Result<(), Fault> {
        let Columns { schema, coordinates, .. } = &*self.columns;
        let leaf = |&column: &usize| match schema.columns[column] {
            Storage::Flat(leaf) => Some(batch.leaf(leaf)),
            _ => None,
        };
        let axes: Option<[&Cells; N]> = match coordinates {
            Coordinates::Numbers(columns) => {
                columns.iter().filter_map(leaf).collect::<Vec<_>>().try_into().ok()
            }
            _ => None,
        };
        if let Some(values) = axes.and_then(interleaved) {
            chunk.values = values;
            return Ok(());
        }
        let numerals = Numerals::new(Notation::POINT, &self.options);
        let cell = |column: usize, row| match batch.value(schema.columns[column], row) {
            Value::Text(text) => text.trim().to_owned(),
            Value::Float(value) => format!("{value:?}"),
            // A decimal is a number already, whatever mark the text columns have.
            Value::Json(digits)
                if numerals.notation.mark == DecimalMark::Comma && !digits.starts_with('[') =>
            {
                digits.replace('.', ",")
            }
            other => other.into_text(),
        };
        for row in 0..batch.rows {
            let own = axes
                .map_or([None; N], |axes| axes.map(|cells| cells.number(row, numerals.is_decimal)));
            let numbers = if own.contains(&None) {
                // Numbers that are stored as such stand in as 0, and are put back after.
                let chosen = coordinates.columns();
                let is_own = |column| {
                    chosen.iter().zip(own).any(|(&known, own)| known == column && own.is_some())
                };
                coordinates.read::<N>(numerals, |column| {
                    if is_own(column) { b"0".into() } else { cell(column, row).into_bytes().into() }
                })
            } else {
                Ok(Some([Number::Int(0); N]))
            };
            let numbers = numbers.map(|read| {
                read.map(|read| std::array::from_fn(|axis| own[axis].unwrap_or(read[axis])))
            });
            let index = batch.first_row + row as u64;
            let numbers = numbers.map_err(|(column, cause)| {
                Fault::new(format!("row {index}: {}: {cause}", schema.names[column]))
            });
            chunk.add(numbers, None, self.options.skip_invalid, notes)?;
        }
        Ok(())
    }

    /// All the rows of a file that [gives features](Self::gives_features).
    pub fn into_features(mut self, notes: Notes) -> Result<Features, Fault> {
        let mut features = self.collector(notes);
        if let Some(Storage::Wkb(leaf)) = self.geometry() {
            features.reserve(self.batches.unpacked_size(leaf) / size_of::<f64>());
        }
        while let Some(batch) = self.batches.next(GEOMETRY_BATCH_ROWS)? {
            self.add_features(batch, &mut features)?;
        }
        features.finish()
    }

    fn collector(&self, notes: Notes) -> Collector {
        let mut features = Collector::new(&self.options, notes);
        features.attributes.header = self.header();
        features
    }

    fn add_features(&self, batch: Batch, features: &mut Collector) -> Result<(), Fault> {
        let storage = self.geometry();
        let mut native = match storage {
            Some(Storage::Native(encoding, [x, y])) => Some(
                Native::new(encoding, batch.leaf(x), batch.leaf(y))
                    .ok_or_else(|| Fault::new("the x and y of the geometries do not pair up"))?,
            ),
            _ => None,
        };
        for row in 0..batch.rows {
            let draft = &mut features.draft;
            let drafted = match (storage, &mut native) {
                (_, Some(native)) => native.next(draft),
                (Some(Storage::Wkb(leaf)), _) => {
                    wkb::read_field(batch.leaf(leaf).bytes(row), draft)
                }
                (Some(other), _) => {
                    cell::read(batch.value(other, row).into_text().trim().as_bytes(), draft)
                }
                (None, _) => Ok(None),
            };
            features.add_numbered("feature", drafted)?;
        }
        self.keep(batch, &mut features.attributes);
        Ok(())
    }

    /// Keeps the flat columns of a batch, and frees its geometries.
    fn keep(&self, mut batch: Batch, attributes: &mut Attributes) {
        let columns = self.columns.schema.columns.iter();
        columns.filter(|column| column.is_geometry()).for_each(|&column| batch.free(column));
        attributes.blocks.push((batch.first_row, Arc::new(Kept(self.columns.clone(), batch))));
    }
}

/// The usual case at full speed: finite doubles or plain integers, without nulls.
fn interleaved<const N: usize>(axes: [&Cells; N]) -> Option<Values> {
    fn rows_of<T: Copy, const N: usize>(axes: [Option<&Vec<T>>; N]) -> Option<Vec<T>> {
        let axes: [&Vec<T>; N] = axes.into_iter().collect::<Option<Vec<_>>>()?.try_into().ok()?;
        let rows: Vec<[T; N]> = (0..axes[0].len()).map(|row| axes.map(|axis| axis[row])).collect();
        Some(rows.into_flattened())
    }
    if axes.iter().any(|cells| !cells.defined.is_empty() || !cells.is_plain()) {
        return None;
    }
    let floats = axes.map(|cells| match &cells.data {
        Data::Double(values) if values.iter().all(|value| value.is_finite()) => Some(values),
        _ => None,
    });
    let integers = axes.map(|cells| match &cells.data {
        Data::Int(values) => Some(values),
        _ => None,
    });
    rows_of(floats).map(Values::Float).or_else(|| rows_of(integers).map(Values::Int))
}
