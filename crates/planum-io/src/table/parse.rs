//! Turns a block into numbers, and finds its rows again when someone asks about one.

use super::fast::Plan;
use super::{CELL_BREAK, Layout, Record, WHITESPACE};
use crate::base::error::{Fault, counted};
use crate::base::note::{NoteKind, Notes};
use crate::base::number::{Number, Values};
use crate::base::value::Value;
use crate::model::attributes::Records;
use crate::model::rows::Rows;
use crate::model::wkt;
use std::sync::{Arc, OnceLock};

/// Whole records of a table, kept so that lines, names and fields can be had on demand.
#[derive(Debug)]
pub(crate) struct Block {
    pub layout: Arc<Layout>,
    pub text: Vec<u8>,
    pub first_line: u64,
    starts: OnceLock<Vec<(usize, u64)>>,
}

impl Block {
    pub fn new(layout: Arc<Layout>, text: Vec<u8>, first_line: u64) -> Self {
        Self { layout, text, first_line, starts: OnceLock::new() }
    }

    /// Each data row's offset, and its line counted from the block's first.
    pub fn starts(&self) -> &[(usize, u64)] {
        self.starts.get_or_init(|| {
            let (mut record, mut line, mut starts) = (Record::default(), 0, Vec::new());
            while record.next < self.text.len() {
                let at = record.next;
                record.split(&self.text, at, self.layout.delimiter);
                if self.layout.is_data(&record, &self.text) {
                    starts.push((at, line));
                }
                line += record.lines;
            }
            starts
        })
    }

    pub fn record(&self, row: usize) -> Record {
        let mut record = Record::default();
        record.split(&self.text, self.starts()[row].0, self.layout.delimiter);
        record
    }

    fn field(&self, record: &Record, column: usize) -> String {
        let field = record.string(&self.text, column);
        if self.layout.is_sheet { field.replace(CELL_BREAK, "\n") } else { field }
    }
}

impl Records for Block {
    fn name(&self, row: usize) -> Option<String> {
        let column = self.layout.name?;
        Some(self.field(&self.record(row), column).trim().to_owned())
            .filter(|name| !name.is_empty())
    }

    fn line(&self, row: usize) -> Option<u64> {
        Some(self.first_line + self.starts()[row].1)
    }

    fn values(&self, row: usize) -> Option<Vec<Value>> {
        let record = self.record(row);
        Some(
            (0..self.layout.width).map(|column| Value::Text(self.field(&record, column))).collect(),
        )
    }

    fn value(&self, row: usize, column: usize) -> Option<Value> {
        (column < self.layout.width).then(|| Value::Text(self.field(&self.record(row), column)))
    }
}

/// What a block holds besides its numbers. Lines count from 0 at its start.
#[derive(Debug, Default)]
pub(crate) struct Parsed {
    pub lines: u64,
    pub notes: Notes,
}

impl Layout {
    pub fn parse<const N: usize>(&self, text: &[u8], rows: &mut Rows<N>) -> Result<Parsed, Fault> {
        let plan = Plan::new(self).filter(|_| !self.decimal);
        let (mut parsed, mut record, mut at) = (Parsed::default(), Record::default(), 0);
        loop {
            let values = &mut rows.values;
            let before = values.len();
            at = match (&plan, &mut *values) {
                (Some(plan), Values::Int(out)) => plan.run::<i64, N>(text, at, out),
                (Some(plan), Values::Float(out)) => plan.run::<f64, N>(text, at, out),
                _ => at,
            };
            parsed.lines += ((values.len() - before) / N) as u64;
            if at == text.len() {
                return Ok(parsed);
            }
            record.split(text, at, self.delimiter);
            if self.is_data(&record, text) {
                match self.numbers::<N>(&record, text) {
                    Ok(Some(row)) => row.into_iter().for_each(|number| values.push(number)),
                    Ok(None) => {
                        rows.skip(NoteKind::BlankRows);
                        parsed.notes.count(NoteKind::BlankRows, Some(parsed.lines));
                    }
                    Err(cause) => {
                        rows.skip(NoteKind::Invalid);
                        let fault = Fault::at(parsed.lines, cause);
                        parsed.notes.skip_or_fail(self.skip_invalid, fault)?;
                    }
                }
            }
            parsed.lines += record.lines;
            at = record.next;
        }
    }

    /// Blank lines and comments are not data. `#12,3,4` is, when its first field is no coordinate.
    pub fn is_data(&self, record: &Record, text: &[u8]) -> bool {
        if !record.marked {
            return record.len() > 0;
        }
        let readable = |&column: &usize| match record.bytes(text, column) {
            field if self.holds_wkt => wkt::starts_geometry(field),
            field => self.notation.read(field).is_some(),
        };
        let first = record.bytes(text, 0);
        // Spreadsheets write a failed formula as `#N/A` or `#DIV/0!`.
        let failed_formula =
            first == b"#N/A" || matches!(first, [b'#', b'A'..=b'Z', .., b'!' | b'?']);
        record.len() == self.width
            && first.get(1).is_some_and(|byte| !byte.is_ascii_whitespace())
            && (failed_formula || self.columns.iter().all(readable))
    }

    /// Whether the record's fields can be matched with the columns.
    pub fn check_width(&self, record: &Record, text: &[u8]) -> Result<(), String> {
        if record.unclosed {
            return Err("a quote is opened and never closed".to_owned());
        }
        // Between spaces, a missing field would shift the others unseen.
        let least = match self.delimiter {
            WHITESPACE => self.width,
            _ => self.columns.iter().max().map_or(0, |last| last + 1),
        };
        let filled = record.filled(text);
        if filled > 0 && (record.len() < least || filled > self.width) {
            let found = counted(record.len() as u64, "field");
            return Err(format!("the row has {found}, but the table has {} columns", self.width));
        }
        Ok(())
    }

    /// The record's coordinates, or `None` if one is blank.
    fn numbers<const N: usize>(
        &self,
        record: &Record,
        text: &[u8],
    ) -> Result<Option<[Number; N]>, String> {
        self.check_width(record, text)?;
        let (mut row, mut blank) = ([Number::Int(0); N], false);
        for (value, &column) in row.iter_mut().zip(&self.columns) {
            match record.bytes(text, column) {
                [] => blank = true,
                field => {
                    let labelled = |cause| format!("{}: {cause}", self.label(column));
                    *value = self.notation.parse_as(field, self.decimal).map_err(labelled)?;
                }
            }
        }
        Ok((!blank).then_some(row))
    }

    /// Whether the block's last line is labelled as a spreadsheet's row of sums.
    pub fn ends_with_total(&self, text: &[u8]) -> bool {
        let text = text.trim_ascii_end();
        let start = memchr::memrchr2(b'\n', b'\r', text).map_or(0, |end| end + 1);
        let mut record = Record::default();
        record.split(text, start, self.delimiter);
        let label = record.string(text, 0).to_lowercase();
        ["total", "totals", "grand total", "sum"].contains(&label.trim_end_matches(':'))
            && matches!(self.numbers::<2>(&record, text), Ok(Some(_)))
    }
}
