//! Turns a block into numbers, and finds its rows again when someone asks about one.

use super::fast::Plan;
use super::{CELL_BREAK, Coordinates, Layout, Record, WHITESPACE};
use crate::base::error::{Fault, counted};
use crate::base::note::{NoteKind, Notes};
use crate::base::number::{self, Number, Values, looks_numeric};
use crate::base::value::Value;
use crate::model::attributes::Records;
use crate::model::cell;
use crate::model::rows::Rows;
use std::sync::{Arc, OnceLock};

/// Whole records of a table, kept so that lines, names and fields can be had on demand.
#[derive(Debug)]
pub(crate) struct Block {
    pub layout: Arc<Layout>,
    pub text: Vec<u8>,
    pub first_line: u64,
    /// Whether the table starts with it, and whether it ends with it.
    pub is_first: bool,
    pub is_last: bool,
    starts: OnceLock<Vec<(usize, u64)>>,
}

impl Block {
    pub fn new(layout: Arc<Layout>, text: Vec<u8>, first_line: u64) -> Self {
        Self { layout, text, first_line, is_first: false, is_last: false, starts: OnceLock::new() }
    }

    /// Each data row's offset, and its line counted from the block's first.
    pub fn starts(&self) -> &[(usize, u64)] {
        self.starts_noting(&mut Notes::default())
    }

    /// The first call notes the lines that are both like rows and like comments.
    pub fn starts_noting(&self, notes: &mut Notes) -> &[(usize, u64)] {
        self.starts.get_or_init(|| {
            let (mut record, mut line, mut starts) = (Record::default(), 0, Vec::new());
            while record.next < self.text.len() {
                let at = record.next;
                record.split(&self.text, at, self.layout.delimiter);
                if self.layout.admits(&record, &self.text, self.first_line + line, notes) {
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

impl Block {
    /// A sheet's text is quoted, and its other cells have types.
    fn typed(&self, record: &Record, column: usize) -> Value {
        match record.bytes(&self.text, column) {
            _ if !self.layout.is_sheet || record.is_quoted(column) => {
                Value::Text(self.field(record, column))
            }
            b"" => Value::Null,
            word @ (b"TRUE" | b"FALSE") => Value::Bool(word == b"TRUE"),
            digits => match number::parse(digits) {
                Ok(Number::Int(value)) => Value::Int(value),
                Ok(number) => Value::Float(number.to_f64()),
                Err(_) => Value::Time(self.field(record, column)),
            },
        }
    }
}

impl Records for Block {
    fn line(&self, row: usize) -> Option<u64> {
        Some(self.first_line + self.starts()[row].1)
    }

    fn is_marked(&self, row: usize) -> bool {
        self.record(row).marked
    }

    fn values(&self, row: usize) -> Option<Vec<Value>> {
        let record = self.record(row);
        Some((0..self.layout.width).map(|column| self.typed(&record, column)).collect())
    }

    fn value(&self, row: usize, column: usize) -> Option<Value> {
        (column < self.layout.width).then(|| self.typed(&self.record(row), column))
    }

    fn cells(&self, row: usize, columns: &[usize]) -> Vec<String> {
        let record = self.record(row);
        columns.iter().map(|&column| self.field(&record, column)).collect()
    }
}

/// What a block holds besides its numbers. Lines count from 0 at its start.
#[derive(Debug, Default)]
pub(crate) struct Parsed {
    pub lines: u64,
    pub notes: Notes,
}

impl Layout {
    pub fn parse<const N: usize>(
        &self,
        block: &Block,
        rows: &mut Rows<N>,
    ) -> Result<Parsed, Fault> {
        let (plan, text) = (Plan::new(self).filter(|_| !self.numerals.is_decimal), &block.text[..]);
        let (mut parsed, mut record, mut at) = (Parsed::default(), Record::default(), 0);
        loop {
            let before = rows.values.len();
            at = match (&plan, &mut rows.values) {
                (Some(plan), Values::Int(out)) => plan.run::<i64, N>(text, at, out),
                (Some(plan), Values::Float(out)) => plan.run::<f64, N>(text, at, out),
                _ => at,
            };
            let blank_lines = text[at..].iter().take_while(|&&byte| byte == b'\n').count();
            parsed.lines += ((rows.values.len() - before) / N + blank_lines) as u64;
            at += blank_lines;
            if at == text.len() {
                break;
            }
            record.split(text, at, self.delimiter);
            if self.admits(&record, text, parsed.lines, &mut parsed.notes) {
                let numbers = self
                    .numbers::<N>(&record, text)
                    .map_err(|cause| Fault::at(parsed.lines, cause));
                rows.add(numbers, Some(parsed.lines), self.skip_invalid, &mut parsed.notes)?;
            }
            parsed.lines += record.lines;
            at = record.next;
        }
        if block.is_last {
            self.drop_totals(block, rows, &mut parsed.notes);
        }
        Ok(parsed)
    }

    /// Blank lines and comments are not data. `#12,3,4` is, when its first field is no coordinate.
    pub fn is_data(&self, record: &Record, text: &[u8]) -> bool {
        if !record.marked {
            return record.len() > 0;
        }
        let first = record.bytes(text, 0);
        // Spreadsheets write a failed formula as `#N/A` or `#DIV/0!`.
        let failed_formula =
            first == b"#N/A" || matches!(first, [b'#', b'A'..=b'Z', .., b'!' | b'?']);
        first.get(1).is_some_and(|byte| !byte.is_ascii_whitespace())
            && (failed_formula && record.len() == self.width || self.has_form_of_row(record, text))
    }

    /// Whether a line that starts as a comment has the table's width, and coordinates in their places.
    pub fn has_form_of_row(&self, record: &Record, text: &[u8]) -> bool {
        let is_number = |column| self.numerals.notation.read(record.bytes(text, column)).is_some();
        record.len() == self.width
            && match &self.coordinates {
                Coordinates::None => {
                    record
                        .bytes(text, 0)
                        .get(1)
                        .is_some_and(|byte| byte.is_ascii_alphanumeric() || !byte.is_ascii())
                        || (0..self.width).any(|column| looks_numeric(record.bytes(text, column)))
                            && self.delimiter != WHITESPACE
                }
                &Coordinates::Geometry(column) => cell::starts_geometry(record.bytes(text, column)),
                Coordinates::Numbers(columns) if columns.len() > 2 => {
                    columns.iter().copied().all(is_number)
                }
                _ => matches!(self.numbers::<2>(record, text), Ok(Some(_))),
            }
    }

    /// As [`Self::is_data`], with a note on a line that could be taken the other way.
    fn admits(&self, record: &Record, text: &[u8], line: u64, notes: &mut Notes) -> bool {
        let is_data = self.is_data(record, text);
        if record.marked && !is_data && self.has_form_of_row(record, text) {
            notes.count(NoteKind::CommentedRows, Some(line));
        } else if record.marked && is_data && self.coordinates != Coordinates::None {
            notes.count(NoteKind::MarkedRows, Some(line));
        }
        is_data
    }

    /// Whether the record's fields can be matched with the columns.
    pub fn check_width(&self, record: &Record, text: &[u8]) -> Result<(), String> {
        if record.unclosed {
            return Err("a quote is opened and never closed".to_owned());
        }
        // Between spaces, a missing field would shift the others unseen.
        let least = match self.delimiter {
            WHITESPACE => self.width,
            _ => self.needed,
        };
        let filled = record.filled(text);
        if filled > 0 && (record.len() < least || filled > self.width) {
            let found = counted(record.len() as u64, "field");
            return Err(format!("the row has {found}, but the table has {} columns", self.width));
        }
        Ok(())
    }

    /// The record's coordinates, or `None` if one is blank.
    pub(super) fn numbers<const N: usize>(
        &self,
        record: &Record,
        text: &[u8],
    ) -> Result<Option<[Number; N]>, String> {
        self.check_width(record, text)?;
        let read = self.coordinates.read(self.numerals, |column| record.cell(text, column));
        read.map_err(|(column, cause)| format!("{}: {cause}", self.label(column)))
    }
}
