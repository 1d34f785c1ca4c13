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
pub(crate) use columns::{is_identifier, name_rank};
pub use named::find_columns;
#[cfg(any(feature = "parquet", feature = "xlsx"))]
pub(crate) use named::push_field;
pub(crate) use named::{Named, SAMPLE_ROWS};
pub(crate) use parse::{Block, Parsed};
pub(crate) use record::{MOST_COLUMNS, Record, too_wide};
pub(crate) use sniff::DELIMITERS;

use crate::base::error::{Fault, counted};
use crate::base::note::Notes;
use crate::base::number::Notation;
use crate::base::options::ReadOptions;
use crate::base::text;
use crate::model::attributes::{Header, Records};
use crate::model::collector::Collector;
use crate::model::features::Features;
use crate::model::wkt;
use std::sync::Arc;

/// The delimiter that stands for any run of spaces and tabs.
pub(crate) const WHITESPACE: u8 = b' ';

/// Stands for a line break within a cell of a sheet, so that lines keep the numbers of the rows. XML
/// cannot hold this character.
pub(crate) const CELL_BREAK: &str = "\u{b}";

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
    /// The text is a sheet's, with [`CELL_BREAK`] for the line breaks in cells.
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
    pub fn open(mut blocks: Blocks, count: usize, options: &ReadOptions) -> Result<Self, Fault> {
        let found = sniff::sniff(blocks.head()?, count, options)?;
        blocks.start_at(found.data_offset, found.layout.delimiter);
        Ok(Self {
            layout: Arc::new(found.layout),
            blocks,
            first_line: found.data_line,
            announced: found.announced,
            notes: found.notes,
        })
    }

    /// The geometries of its column of WKT.
    pub fn into_features(mut self, options: &ReadOptions) -> Result<Features, Fault> {
        let (layout, mut first_line) = (&self.layout, self.first_line);
        let mut features = Collector::new(options, std::mem::take(&mut self.notes));
        features.attributes.header = Header::new(layout.header.as_deref(), Some(layout.columns[0]));
        let mut text = Vec::new();
        while self.blocks.next(&mut text).map_err(|fault| Fault::at(first_line, fault.cause))? {
            let block = Arc::new(Block::new(layout.clone(), std::mem::take(&mut text), first_line));
            features.attributes.blocks.push((features.index(), block.clone()));
            for row in 0..block.starts().len() {
                let (record, line) = (block.record(row), block.line(row));
                let field = record.bytes(&block.text, layout.columns[0]);
                let drafted = (layout.check_width(&record, &block.text))
                    .and_then(|()| wkt::read_field(field, &mut features.draft));
                features.add(drafted.map_err(|cause| Fault { line, ..Fault::new(cause) }), line)?;
            }
            first_line += text::count_lines(&block.text);
        }
        self.check_count(features.index(), &mut features.notes)?;
        features.finish()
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
