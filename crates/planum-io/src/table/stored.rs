//! Reads a table whose records are in memory already, whatever format they came from.

use super::coordinates::{Coordinates, Numerals};
use super::sample::Sample;
use crate::base::error::Fault;
use crate::base::note::{NoteKind, Notes};
use crate::base::number::{Notation, Number};
use crate::base::options::{ReadOptions, Want};
use crate::model::attributes::{Header, Records};
use crate::model::cell;
use crate::model::collector::{Collector, Drafted};
use crate::model::draft::Draft;
use crate::model::rows::Rows;
use planum::geometry::GeometryType;
use std::borrow::Cow;
use std::sync::Arc;

/// The first rows of records that know their [`keys`](Records::keys).
pub(crate) fn sample_of(records: &dyn Records, rows: usize) -> Sample<'_> {
    let names = records.keys().unwrap_or_default();
    let all: Vec<usize> = (0..names.len()).collect();
    Sample::named(names, (0..rows).map(|row| records.cells(row, &all)))
}

/// Records that know their [`keys`](Records::keys), with the columns that were found among them.
pub(crate) struct Stored {
    records: Arc<dyn Records>,
    rows: usize,
    header: Header,
    coordinates: Coordinates,
    columns: Vec<usize>,
    numerals: Numerals,
    notes: Notes,
}

impl Stored {
    pub fn new(
        records: Arc<dyn Records>,
        rows: usize,
        want: Want,
        options: &ReadOptions,
        mut notes: Notes,
    ) -> Result<Self, Fault> {
        let sample = sample_of(&*records, rows);
        let coordinates = sample.coordinates(want, options, &mut notes).map_err(Fault::new)?;
        let columns = coordinates.columns();
        let name = sample.name_column(&columns, options).map_err(Fault::new)?;
        let (header, numerals) =
            (coordinates.header(sample.header, name), Numerals::new(Notation::POINT, options));
        Ok(Self { records, rows, header, coordinates, columns, numerals, notes })
    }

    fn numbers<const N: usize>(&self, row: usize) -> Result<Option<[Number; N]>, String> {
        let cells = self.records.cells(row, &self.columns);
        let cell = |column| {
            let at = self.columns.iter().position(|&known| known == column).unwrap_or(0);
            Cow::Borrowed(cells[at].trim().as_bytes())
        };
        // Only text can have a decimal comma.
        let has_comma = cells.iter().any(|cell| cell.contains(','));
        let notation = if has_comma { self.numerals.notation } else { Notation::POINT };
        let read = self.coordinates.read(Numerals { notation, ..self.numerals }, cell);
        read.map_err(|(column, cause)| format!("{}: {cause}", self.header.key(column)))
    }

    fn fault(&self, row: usize, cause: String) -> Fault {
        Fault { line: self.records.line(row), ..Fault::new(format!("record {row}: {cause}")) }
    }

    fn draft<const N: usize>(&self, row: usize, draft: &mut Draft) -> Drafted {
        if self.coordinates.gives_features() {
            let cells = self.records.cells(row, &self.columns);
            return cells.first().map_or(Ok(None), |one| cell::read(one.trim().as_bytes(), draft));
        }
        Ok(self.numbers::<N>(row)?.map(|numbers| {
            numbers.as_chunks().0.iter().for_each(|&vertex| draft.push(vertex));
            draft.end_part();
            draft.end_member(if N == 2 { GeometryType::Point } else { GeometryType::LineString })
        }))
    }

    /// Each record as a feature: its geometry, its point or its segment.
    pub fn into_features<const N: usize>(
        mut self,
        options: &ReadOptions,
    ) -> Result<Rows<N>, Fault> {
        let mut features = Collector::new(options, std::mem::take(&mut self.notes));
        for row in 0..self.rows {
            let line = self.records.line(row);
            match self.draft::<N>(row, &mut features.draft) {
                Ok(None) if !self.coordinates.gives_features() && !options.keep_empty => {
                    features.skip(NoteKind::BlankRows, line);
                }
                drafted => features.add(drafted.map_err(|cause| self.fault(row, cause)), line)?,
            }
        }
        features.attributes.header = self.header;
        features.attributes.blocks.push((0, self.records));
        Rows::of_features(features.finish()?)
    }

    /// Each record as a row of numbers, unless they hold geometries.
    pub fn into_rows<const N: usize>(mut self, options: &ReadOptions) -> Result<Rows<N>, Fault> {
        if self.coordinates.gives_features() {
            return self.into_features(options);
        }
        let mut rows = Rows::default();
        for row in 0..self.rows {
            let numbers = self.numbers::<N>(row).map_err(|cause| self.fault(row, cause));
            rows.add(numbers, self.records.line(row), options.skip_invalid, &mut self.notes)?;
        }
        rows.notes = self.notes;
        rows.attributes.header = self.header;
        rows.attributes.blocks.push((0, self.records));
        Ok(rows)
    }
}
