//! Parquet and GeoParquet: coordinates in columns of their own, or a column of geometries.

mod batches;
mod cells;
mod native;
mod pages;
mod schema;

use crate::base::error::Fault;
use crate::base::input::Opened;
use crate::base::note::{NoteKind, Notes};
use crate::base::number::{Notation, Number, Values};
use crate::base::options::ReadOptions;
use crate::base::value::Value;
use crate::model::attributes::{Attributes, Header, Records};
use crate::model::collector::Collector;
use crate::model::features::Features;
use crate::model::rows::Rows;
use crate::model::wkb;
use crate::model::wkt;
use crate::table::{Named, SAMPLE_ROWS, name_rank, push_field};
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
    /// The coordinate columns in order, or the one column of geometries.
    chosen: Vec<usize>,
    name: Option<usize>,
    /// Whether only those columns are read.
    is_streamed: bool,
}

/// A batch, kept for the names and attributes of its rows.
#[derive(Debug)]
struct Kept(Arc<Columns>, Batch);

impl Records for Kept {
    fn name(&self, row: usize) -> Option<String> {
        let Self(columns, batch) = self;
        batch.value(columns.schema.columns[columns.name?], row).to_name()
    }

    fn values(&self, row: usize) -> Option<Vec<Value>> {
        (0..self.0.schema.columns.len()).map(|column| self.value(row, column)).collect()
    }

    fn value(&self, row: usize, column: usize) -> Option<Value> {
        let Self(columns, batch) = self;
        let storage = columns.schema.columns.get(column).filter(|_| !columns.is_streamed)?;
        Some(batch.value(*storage, row))
    }
}

pub(crate) struct Parquet {
    batches: Batches,
    columns: Arc<Columns>,
    options: ReadOptions,
}

fn flat_columns(schema: &Schema) -> impl Iterator<Item = Storage> {
    schema.columns.iter().copied().filter(|column| matches!(column, Storage::Flat(_)))
}

impl Parquet {
    /// Finds the columns for rows of `count` coordinates.
    pub fn open(
        input: Opened,
        count: usize,
        is_streamed: bool,
        options: &ReadOptions,
        notes: &mut Notes,
    ) -> Result<Self, Fault> {
        let mut batches = Batches::open(input)?;
        let schema = Schema::of(batches.metadata.file_metadata())?;
        if schema.columns.is_empty() {
            return Err(Fault::new("the Parquet file has no column of numbers or geometries"));
        }
        batches.restart(flat_columns(&schema));
        let declared = schema.primary.filter(|_| options.columns.is_empty());
        let is_name = |(at, name): (_, &String)| Some(at) != declared && name_rank(name).is_some();
        // A sample costs each column's dictionary, and is not needed if the schema settles all.
        let is_settled = declared.is_some() && schema.names.iter().enumerate().any(is_name);
        let first = if is_settled { None } else { batches.next(SAMPLE_ROWS)? };
        let shown = |column: Storage, row| match (column, &first) {
            (Storage::Flat(_), Some(batch)) => batch.value(column, row).to_text(),
            (Storage::Flat(_), None) => String::new(),
            _ => "POINT (0 0)".to_owned(),
        };
        let sample = (0..first.as_ref().map_or(1, |batch| batch.rows))
            .map(|row| schema.columns.iter().map(|&column| shown(column, row)).collect());
        let named = Named::new(&schema.names, sample);
        let chosen = match declared {
            Some(primary) => vec![primary],
            None => named.coordinates(count, options, notes)?,
        };
        let name = named.name(&chosen, options)?;
        let is_flat = |&column: &usize| matches!(schema.columns[column], Storage::Flat(_));
        if chosen.len() > 1 && !chosen.iter().all(is_flat) {
            return Err(Fault::new("a column of geometries must be the only one in --columns"));
        }
        if schema.in_degrees.contains(&chosen[0]) {
            notes.count(NoteKind::LonLat, None);
        }
        if !is_streamed && !schema.lists.is_empty() {
            notes.assume(format!("left out the columns of lists: {}", schema.lists.join(", ")));
        }
        let used = chosen.iter().chain(&name).map(|&column| schema.columns[column]);
        batches.restart(used.chain(flat_columns(&schema).filter(|_| !is_streamed)));
        let columns = Arc::new(Columns { schema, chosen, name, is_streamed });
        Ok(Self { batches, columns, options: options.clone() })
    }

    pub fn names(&self) -> &[String] {
        &self.columns.schema.names
    }

    pub fn holds_geometries(&self) -> bool {
        self.columns.chosen.len() == 1
    }

    /// Fills an empty chunk with the next rows; false at the end.
    pub fn next<const N: usize>(
        &mut self,
        chunk: &mut Rows<N>,
        notes: &mut Notes,
    ) -> Result<bool, Fault> {
        let Some(batch) = self.batches.next(BATCH_ROWS)? else { return Ok(false) };
        if self.holds_geometries() {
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
        let Columns { schema, chosen, .. } = &*self.columns;
        let axes: [&Cells; N] = std::array::from_fn(|axis| match schema.columns[chosen[axis]] {
            Storage::Flat(leaf) => batch.leaf(leaf),
            _ => unreachable!("coordinate columns are flat"),
        });
        if let Some(values) = interleaved(axes) {
            chunk.values = values;
            return Ok(());
        }
        let stated = self.options.decimal_mark.map(|mark| Notation { mark, stated: true });
        for row in 0..batch.rows {
            let mut numbers = Some([Number::Int(0); N]);
            let read = (0..N).try_for_each(|axis| {
                let is_text = matches!(axes[axis].data, Data::Bytes(_)) && !axes[axis].is_decimal();
                let notation = stated.filter(|_| is_text).unwrap_or(Notation::POINT);
                match (axes[axis].number(row, notation, self.options.decimal), &mut numbers) {
                    (Ok(Some(number)), Some(numbers)) => numbers[axis] = number,
                    (Ok(_), _) => numbers = None,
                    (Err(cause), _) => {
                        let (index, name) =
                            (batch.first_row + row as u64, &schema.names[chosen[axis]]);
                        return Err(Fault::new(format!("row {index}: {name}: {cause}")));
                    }
                }
                Ok(())
            });
            match (read, numbers) {
                (Ok(()), Some(numbers)) => {
                    numbers.into_iter().for_each(|number| chunk.values.push(number));
                }
                (Ok(()), None) => {
                    notes.count(NoteKind::BlankRows, None);
                    chunk.skip(NoteKind::BlankRows);
                }
                (Err(fault), _) => {
                    notes.skip_or_fail(self.options.skip_invalid, fault)?;
                    chunk.skip(NoteKind::Invalid);
                }
            }
        }
        Ok(())
    }

    /// All the rows of a file that holds geometries.
    pub fn into_features(mut self, notes: Notes) -> Result<Features, Fault> {
        let mut features = self.collector(notes);
        if let Storage::Wkb(leaf) = self.columns.schema.columns[self.columns.chosen[0]] {
            features.reserve(self.batches.unpacked_size(leaf) / size_of::<f64>());
        }
        while let Some(batch) = self.batches.next(GEOMETRY_BATCH_ROWS)? {
            self.add_features(batch, &mut features)?;
        }
        features.finish()
    }

    fn collector(&self, notes: Notes) -> Collector {
        let mut features = Collector::new(&self.options, notes);
        features.attributes.header = Header::new(Some(self.names()), Some(self.columns.chosen[0]));
        features
    }

    fn add_features(&self, batch: Batch, features: &mut Collector) -> Result<(), Fault> {
        let storage = self.columns.schema.columns[self.columns.chosen[0]];
        let mut native = match storage {
            Storage::Native(encoding, [x, y]) => Some(
                Native::new(encoding, batch.leaf(x), batch.leaf(y))
                    .ok_or_else(|| Fault::new("the x and y of the geometries do not pair up"))?,
            ),
            _ => None,
        };
        for row in 0..batch.rows {
            let draft = &mut features.draft;
            let drafted = match (storage, &mut native) {
                (_, Some(native)) => native.next(draft),
                (Storage::Wkb(leaf), _) => wkb::read_field(batch.leaf(leaf).bytes(row), draft),
                _ => {
                    wkt::read_field(batch.value(storage, row).into_text().trim().as_bytes(), draft)
                }
            };
            features.add_numbered("feature", drafted)?;
        }
        self.keep(batch, &mut features.attributes);
        Ok(())
    }

    /// Keeps the flat columns of a batch, and frees its geometries.
    fn keep(&self, mut batch: Batch, attributes: &mut Attributes) {
        let columns = self.columns.schema.columns.iter();
        columns
            .filter(|column| !matches!(column, Storage::Flat(_)))
            .for_each(|&column| batch.free(column));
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

/// A file of plain columns as CSV, for the readers of edge lists; `None` if it has geometries.
pub(crate) fn to_csv(input: Opened) -> Result<Option<Vec<u8>>, Fault> {
    let mut batches = Batches::open(input)?;
    let schema = Schema::of(batches.metadata.file_metadata())?;
    if flat_columns(&schema).count() < schema.columns.len().max(1) {
        return Ok(None);
    }
    let mut text = String::new();
    let mut push_row = |fields: &mut dyn Iterator<Item = String>| {
        for field in fields {
            push_field(&mut text, &field);
            text.push(',');
        }
        text.pop();
        text.push('\n');
    };
    push_row(&mut schema.names.iter().cloned());
    batches.restart(flat_columns(&schema));
    while let Some(batch) = batches.next(BATCH_ROWS)? {
        for row in 0..batch.rows {
            push_row(&mut schema.columns.iter().map(|&column| batch.value(column, row).to_text()));
        }
    }
    Ok(Some(text.into_bytes()))
}
