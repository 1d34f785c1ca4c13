//! Delimited and whitespace-separated tables.
//!
//! `blocks` cuts the bytes at record ends, `sniff` and `columns` find the [`Layout`] from the
//! first block, and `parse` turns any block into numbers without looking at the others.

mod blocks;
mod columns;
mod fast;
mod named;
mod parse;
mod record;
mod sniff;

pub(crate) use blocks::{Blocks, check_line_lengths};
pub(crate) use columns::name_rank;
pub(crate) use named::{Named, SAMPLE_ROWS, push_field};
pub(crate) use parse::{Block, Parsed};
pub(crate) use record::{MOST_COLUMNS, Record, too_wide};
pub(crate) use sniff::DELIMITERS;

use crate::error::{Fault, counted};
use crate::input::Reader;
use crate::network::scenario;
use crate::note::Notes;
use crate::number::Notation;
use crate::{ReadOptions, text, xlsx};
use std::sync::Arc;

/// The delimiter that stands for any run of spaces and tabs.
pub(crate) const WHITESPACE: u8 = b' ';

/// What is known about a table before its rows are read.
#[derive(Debug)]
pub(crate) struct Layout {
    pub delimiter: u8,
    pub notation: Notation,
    pub header: Option<Vec<String>>,
    /// Fields in a row.
    pub width: usize,
    /// The coordinate columns in order, or the one column of WKT.
    pub columns: Vec<usize>,
    pub holds_wkt: bool,
    pub name: Option<usize>,
    pub skip_invalid: bool,
    pub decimal: bool,
    /// The text is a sheet's, with [`xlsx::CELL_BREAK`] for the line breaks in cells.
    pub is_sheet: bool,
}

impl Layout {
    pub fn label(&self, column: usize) -> String {
        match self.header.as_ref().and_then(|names| names.get(column)) {
            Some(name) if !name.is_empty() => name.clone(),
            _ => format!("column {}", column + 1),
        }
    }
}

/// A table whose layout is known and whose data rows are still to be read.
pub(crate) struct Table {
    pub layout: Arc<Layout>,
    pub blocks: Blocks,
    /// The line on which the data starts.
    pub first_line: u64,
    /// A number of rows that the file announces, and the line that does.
    pub announced: Option<(u64, u64)>,
    pub notes: Notes,
}

impl Table {
    /// Finds the layout for rows of `count` coordinates.
    pub fn open(reader: Reader, count: usize, options: &ReadOptions) -> Result<Self, Fault> {
        let mut blocks = Blocks::new(reader);
        let head = blocks.head()?;
        let found = match scenario::layout(head, options).filter(|_| count == 4) {
            Some(layout) => {
                let data_offset = text::after_line_end(head, text::line_end(head, 0));
                sniff::Found {
                    layout,
                    data_offset,
                    data_line: 2,
                    announced: None,
                    notes: Notes::default(),
                }
            }
            None => sniff::sniff(head, count, options)?,
        };
        blocks.start_at(found.data_offset, found.layout.delimiter);
        Ok(Self {
            layout: Arc::new(found.layout),
            blocks,
            first_line: found.data_line,
            announced: found.announced,
            notes: found.notes,
        })
    }

    /// As [`Table::open`], for a sheet of a workbook.
    pub fn of_workbook(bytes: &[u8], count: usize, options: &ReadOptions) -> Result<Self, Fault> {
        let mut notes = Notes::default();
        let text = Box::new(std::io::Cursor::new(xlsx::to_csv(bytes, &mut notes)?));
        let options = ReadOptions { delimiter: Some(b','), ..options.clone() };
        let mut table = Self::open(text, count, &options)?;
        table.notes.0.splice(..0, notes.0);
        let layout = Arc::get_mut(&mut table.layout).expect("the layout is not shared yet");
        layout.is_sheet = true;
        for name in layout.header.iter_mut().flatten() {
            *name = name.replace(xlsx::CELL_BREAK, "\n");
        }
        Ok(table)
    }

    /// A file with fewer or more rows than it announces is cut short, or is not what it seems.
    pub fn check_count(&self, rows: u64, notes: &mut Notes) -> Result<(), Fault> {
        let Some((count, line)) = self.announced.filter(|&(count, _)| count != rows) else {
            return Ok(());
        };
        let cause = format!("the file announces {} but has {rows}", counted(count, "row"));
        if !self.layout.skip_invalid {
            return Err(Fault::at(line, format!("{cause}; --skip-invalid reads it anyway")));
        }
        notes.assume(cause);
        Ok(())
    }
}
