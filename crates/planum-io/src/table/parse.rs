//! Turns a block into numbers, and finds its rows again when someone asks about one.

use super::fast::Plan;
use super::{Layout, Record, WHITESPACE};
use crate::error::{Fault, counted};
use crate::note::Notes;
use crate::number::Values;
use crate::{NoteKind, Number, wkt, xlsx};
use std::sync::OnceLock;

/// Whole records of a table, kept so that lines, names and fields can be had on demand.
#[derive(Debug, Default)]
pub(crate) struct Block {
    pub text: Vec<u8>,
    pub first_line: u64,
    /// The index of its first data row.
    pub first_row: u64,
    /// Each data row's offset, and its line counted from the block's first.
    starts: OnceLock<Vec<(usize, u64)>>,
}

impl Block {
    pub fn new(text: Vec<u8>) -> Self {
        Self { text, ..Self::default() }
    }

    pub fn starts(&self, layout: &Layout) -> &[(usize, u64)] {
        self.starts.get_or_init(|| {
            let (mut record, mut line, mut starts) = (Record::default(), 0, Vec::new());
            while record.next < self.text.len() {
                let at = record.next;
                record.split(&self.text, at, layout.delimiter);
                if layout.is_data(&record, &self.text) {
                    starts.push((at, line));
                }
                line += record.lines;
            }
            starts
        })
    }

    /// The data row with this index, and its line.
    pub fn row(&self, layout: &Layout, index: u64) -> (Record, u64) {
        let (at, line) = self.starts(layout)[(index - self.first_row) as usize];
        let mut record = Record::default();
        record.split(&self.text, at, layout.delimiter);
        (record, self.first_line + line)
    }
}

/// What a block holds besides its numbers. Lines count from 0 at its start.
#[derive(Debug, Default)]
pub(crate) struct Parsed {
    pub lines: u64,
    /// For each skipped data row, the number of rows kept before it.
    pub skipped: Vec<usize>,
    pub notes: Notes,
}

impl Layout {
    pub fn parse<const N: usize>(&self, text: &[u8], values: &mut Values) -> Result<Parsed, Fault> {
        let plan = Plan::new(self).filter(|_| !self.decimal);
        let (mut parsed, mut record, mut at) = (Parsed::default(), Record::default(), 0);
        loop {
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
                        parsed.skipped.push(values.len() / N);
                        parsed.notes.count(NoteKind::BlankRows, Some(parsed.lines));
                    }
                    Err(cause) => {
                        parsed.skipped.push(values.len() / N);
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

    pub fn name_of(&self, record: &Record, text: &[u8]) -> Option<String> {
        Some(self.field(record, text, self.name?).trim().to_owned()).filter(|name| !name.is_empty())
    }

    pub fn fields_of(&self, record: &Record, text: &[u8]) -> Vec<String> {
        (0..self.width).map(|column| self.field(record, text, column)).collect()
    }

    fn field(&self, record: &Record, text: &[u8], column: usize) -> String {
        let field = record.string(text, column);
        if self.is_sheet { field.replace(xlsx::CELL_BREAK, "\n") } else { field }
    }
}
