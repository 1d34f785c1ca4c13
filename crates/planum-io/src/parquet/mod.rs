//! Parquet and GeoParquet: coordinates in columns of their own, or a column of geometries.

mod batches;
mod cells;
mod native;
mod pages;
mod schema;

pub(crate) use batches::Batch;

use crate::error::Fault;
use crate::features::{Attributes, Draft};
use crate::input::Opened;
use crate::note::Notes;
use crate::number::{Notation, Values};
use crate::rows::Origin;
use crate::table::{Named, SAMPLE_ROWS, push_field};
use crate::{Features, GeometryType, NoteKind, Number, ReadOptions, Rows, Value, wkb, wkt};
use batches::Batches;
use cells::{Cells, Data};
use native::Native;
use schema::{Schema, Storage};
use std::sync::Arc;

/// The mark of the format, and the first byte of a page header.
pub(crate) const MAGIC: &[u8] = b"PAR1\x15";
const BATCH_ROWS: usize = 1 << 14;

/// The columns, and what each is used for.
#[derive(Debug)]
pub(crate) struct Columns {
    schema: Schema,
    /// The coordinate columns in order, or the one column of geometries.
    chosen: Vec<usize>,
    name: Option<usize>,
    /// Whether only those columns are read.
    is_streamed: bool,
}

impl Columns {
    pub fn header(&self) -> &[String] {
        &self.schema.names
    }

    /// The row with this index in the file, which is in one of the batches.
    fn find(batches: &[Batch], index: u64) -> (&Batch, usize) {
        let batch = &batches[batches.partition_point(|batch| batch.first_row <= index) - 1];
        (batch, (index - batch.first_row) as usize)
    }

    pub fn name_of(&self, batches: &[Batch], index: u64) -> Option<String> {
        let (batch, row) = Self::find(batches, index);
        batch.value(self.schema.columns[self.name?], row).to_name()
    }

    pub fn values_of(&self, batches: &[Batch], index: u64) -> Option<Vec<Value>> {
        let (batch, row) = Self::find(batches, index);
        let values = self.schema.columns.iter().map(|&column| batch.value(column, row));
        (!self.is_streamed).then(|| values.collect())
    }
}

pub(crate) struct Parquet {
    batches: Batches,
    pub columns: Arc<Columns>,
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
        let first = batches.next(SAMPLE_ROWS)?;
        let shown = |column: Storage, row| match (column, &first) {
            (Storage::Flat(_), Some(batch)) => batch.value(column, row).to_text(),
            (Storage::Flat(_), None) => String::new(),
            _ => "POINT (0 0)".to_owned(),
        };
        let sample = (0..first.as_ref().map_or(1, |batch| batch.rows))
            .map(|row| schema.columns.iter().map(|&column| shown(column, row)).collect());
        let named = Named::new(&schema.names, sample);
        let chosen = match schema.primary {
            Some(primary) if options.columns.is_empty() => vec![primary],
            _ => named.coordinates(count, options, notes)?,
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
            let mut features = self.no_features();
            features.notes = std::mem::take(notes);
            self.add_features(batch, &mut features)?;
            *chunk = features.into_rows()?;
            *notes = std::mem::take(&mut chunk.notes);
        } else {
            self.add_numbers(&batch, chunk, notes)?;
            chunk.origin = Origin::Parquet(self.columns.clone(), vec![batch]);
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
                    continue;
                }
                (Ok(()), None) => notes.count(NoteKind::BlankRows, None),
                (Err(fault), _) => notes.skip_or_fail(self.options.skip_invalid, fault)?,
            }
            chunk.skipped.push(chunk.len());
        }
        Ok(())
    }

    /// All the rows of a file that holds geometries.
    pub fn into_features(mut self, notes: Notes) -> Result<Features, Fault> {
        let mut features = self.no_features();
        features.notes = notes;
        while let Some(batch) = self.batches.next(BATCH_ROWS)? {
            self.add_features(batch, &mut features)?;
        }
        Ok(features)
    }

    fn no_features(&self) -> Features {
        let mut features = Features::new(Some(self.columns.header().to_vec()));
        features.geometry_column = Some(self.columns.chosen[0]);
        features
    }

    fn add_features(&self, batch: Batch, features: &mut Features) -> Result<(), Fault> {
        let storage = self.columns.schema.columns[self.columns.chosen[0]];
        let mut native = match storage {
            Storage::Native(kind, [x, y]) => Some(
                Native::new(kind, batch.leaf(x), batch.leaf(y))
                    .ok_or_else(|| Fault::new("the x and y of the geometries do not pair up"))?,
            ),
            _ => None,
        };
        let (mut draft, batches) = (Draft::new(self.options.decimal), std::slice::from_ref(&batch));
        features.next_number = batch.first_row;
        for (row, index) in (0..batch.rows).zip(batch.first_row..) {
            let outcome = match (storage, &mut native) {
                (_, Some(native)) => native.next(&mut draft),
                (Storage::Wkb(leaf), _) if !batch.leaf(leaf).bytes(row).is_empty() => {
                    wkb::read(batch.leaf(leaf).bytes(row), &mut draft)
                }
                (Storage::Flat(_), _) => wkt::read_field(
                    batch.value(storage, row).to_text().trim().as_bytes(),
                    &mut draft,
                ),
                _ => Ok(GeometryType::GeometryCollection),
            };
            match outcome {
                Ok(kind) => {
                    let values = self.columns.values_of(batches, index).unwrap_or_default();
                    let attributes =
                        Attributes::Typed(values, self.columns.name_of(batches, index));
                    features.add(&mut draft, kind, None, attributes);
                }
                Err(cause) => {
                    let fault = Fault::new(format!("feature {index}: {cause}"));
                    features.reject(&mut draft, self.options.skip_invalid, fault)?;
                }
            }
        }
        Ok(())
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
