//! Tables: the one way of finding columns, and the reader of delimited text.
//!
//! Every format hands a [`Sample`] of its first rows to `columns`, `ends` and `costs`, and reads its
//! cells through [`Coordinates`]. For text, `blocks` cuts the bytes at record ends, `sniff` finds the
//! [`Layout`] from the first block, and `parse` turns any block into numbers without looking at the
//! others.

mod axes;
mod blocks;
mod columns;
mod coordinates;
mod costs;
mod ends;
mod fast;
mod frames;
mod matrix;
mod parse;
mod reading;
mod record;
mod sample;
mod sniff;
mod stored;
mod totals;

pub(crate) use blocks::Blocks;
pub(crate) use coordinates::{Coordinates, Numerals};
pub use costs::Ways;
pub(crate) use costs::{Costs, WayReader};
pub(crate) use ends::named_ends;
pub use frames::{EdgeColumns, find_columns, find_edge_columns};
pub use matrix::CostGrid;
pub(crate) use matrix::{cost_grid, names};
pub(crate) use parse::{Block, Parsed};
pub(crate) use sample::{SAMPLE_ROWS, Sample};
pub(crate) use stored::Stored;
#[cfg(any(feature = "arrow", feature = "shapefile"))]
pub(crate) use stored::sample_of;

use crate::base::error::{Fault, counted};
use crate::base::note::{NoteKind, Notes};
use crate::base::number::Notation;
use crate::base::options::{ReadOptions, Want};
use crate::base::text;
use crate::model::attributes::{Header, Records};
use crate::model::cell;
use crate::model::collector::Collector;
use crate::model::features::Features;
use record::{MOST_COLUMNS, Record};
use std::sync::Arc;

/// The delimiter that stands for any run of spaces and tabs.
pub(crate) const WHITESPACE: u8 = b' ';

/// The delimiter of a table of one column.
const NO_DELIMITER: u8 = b'\n';

/// Stands for a line break within a cell of a sheet, so that lines keep the numbers of the rows. XML
/// cannot hold this character.
pub(crate) const CELL_BREAK: &str = "\u{b}";

/// What is known about a table before its rows are read.
#[derive(Debug)]
pub(crate) struct Layout {
    pub delimiter: u8,
    pub numerals: Numerals,
    pub names: Option<Vec<String>>,
    /// Fields in a row.
    pub width: usize,
    pub coordinates: Coordinates,
    /// The fields up to the last of the coordinates.
    needed: usize,
    pub name: Option<usize>,
    /// Its header plainly names what is wanted.
    #[cfg_attr(not(feature = "xlsx"), expect(dead_code))]
    pub is_named: bool,
    pub skip_invalid: bool,
    totals: Option<bool>,
    /// The text is a sheet's, with [`CELL_BREAK`] for the line breaks in cells.
    pub is_sheet: bool,
}

impl Layout {
    /// One with decimal points and no column of names.
    pub fn new(
        delimiter: u8,
        names: Option<Vec<String>>,
        width: usize,
        coordinates: Coordinates,
        options: &ReadOptions,
    ) -> Self {
        Self {
            delimiter,
            numerals: Numerals { notation: Notation::POINT, is_decimal: options.decimal },
            names,
            width,
            needed: coordinates.columns().into_iter().max().map_or(0, |last| last + 1),
            coordinates,
            name: None,
            is_named: false,
            skip_invalid: options.skip_invalid,
            totals: options.totals,
            is_sheet: false,
        }
    }

    pub fn header(&self) -> Header {
        self.coordinates.header(self.names.as_deref(), self.name)
    }

    pub fn label(&self, column: usize) -> String {
        match self.names.as_ref().and_then(|names| names.get(column)) {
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
    pub fn open(mut blocks: Blocks, want: Want, options: &ReadOptions) -> Result<Self, Fault> {
        let (head, is_all) = blocks.head()?;
        let found = sniff::sniff(head, is_all, want, options)?;
        blocks.start_at(found.data_offset, found.layout.delimiter);
        Ok(Self {
            layout: Arc::new(found.layout),
            blocks,
            first_line: found.data_line,
            announced: found.announced,
            notes: found.notes,
        })
    }

    /// Each row as a feature, with the geometry in its column of them; null if there is no such column.
    pub fn into_features(mut self, options: &ReadOptions) -> Result<Features, Fault> {
        let (layout, mut first_line) = (&self.layout, self.first_line);
        let mut features = Collector::new(options, std::mem::take(&mut self.notes));
        features.attributes.header = layout.header();
        let geometry = features.attributes.header.geometry;
        let mut text = Vec::new();
        while self.blocks.next(&mut text).map_err(|fault| Fault::at(first_line, fault.cause))? {
            let block = Arc::new(Block::new(layout.clone(), std::mem::take(&mut text), first_line));
            features.attributes.blocks.push((features.index(), block.clone()));
            let rows = block.starts_noting(&mut features.notes).len();
            for row in 0..rows {
                let (record, line) = (block.record(row), block.line(row));
                if self.blocks.is_finished()
                    && row + 1 == rows
                    && layout.is_totals(&record, &block.text)
                {
                    features.skip(NoteKind::Totals, line);
                    continue;
                }
                let drafted =
                    layout.check_width(&record, &block.text).and_then(|()| match geometry {
                        Some(column) => {
                            cell::read(&record.cell(&block.text, column), &mut features.draft)
                        }
                        None => Ok(None),
                    });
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
