//! The options that settle how a file is read, the same for every command.

use std::path::Path;

use clap::builder::BoolishValueParser;
use planum_io::{Column, DecimalMark, Features, Format, Input, Note, ReadOptions, Rows, Stream};

use crate::failure::{Result, note};

#[derive(clap::Args)]
#[command(next_help_heading = "Reading (found from the file unless given)")]
pub struct Reading {
    /// csv, tsplib, geojson, json, wkt or npy
    #[arg(long)]
    format: Option<Format>,
    /// The coordinate columns, x before y, by name or by number from 1; or one column of WKT
    #[arg(long, value_name = "X,Y", value_delimiter = ',')]
    columns: Vec<Column>,
    /// The column or property that names each item
    #[arg(long, value_name = "COLUMN")]
    name: Option<Column>,
    /// What separates fields: one character, or comma, semicolon, tab or space
    #[arg(long, value_name = "CHAR", value_parser = delimiter)]
    delimiter: Option<u8>,
    /// point or comma
    #[arg(long, value_name = "MARK")]
    decimal_mark: Option<DecimalMark>,
    /// Whether the table has a row of column names
    #[arg(long, value_name = "yes|no", value_parser = BoolishValueParser::new(), hide_possible_values = true)]
    header: Option<bool>,
    /// Skip and count unreadable rows, instead of stopping at the first
    #[arg(long)]
    skip_invalid: bool,
}

impl Reading {
    fn options(&self) -> ReadOptions {
        let mut options = ReadOptions::default();
        options.format = self.format;
        options.columns.clone_from(&self.columns);
        options.name.clone_from(&self.name);
        options.delimiter = self.delimiter;
        options.decimal_mark = self.decimal_mark;
        options.header = self.header;
        options.skip_invalid = self.skip_invalid;
        options
    }

    /// Reads a whole file as rows of `N` numbers.
    pub fn rows<const N: usize>(&self, path: &Path) -> Result<Rows<N>> {
        let rows = planum_io::read_rows(Input::open(path)?, &self.options())?;
        tell(path, rows.notes());
        Ok(rows)
    }

    /// Reads a whole file as features.
    pub fn features(&self, path: &Path) -> Result<Features> {
        let features = planum_io::read_features(Input::open(path)?, &self.options())?;
        tell(path, features.notes());
        Ok(features)
    }

    pub fn stream<const N: usize>(&self, path: &Path) -> Result<Stream<N>> {
        Ok(Stream::open(Input::open(path)?, &self.options())?)
    }
}

/// Passes on what the reader remarked about a file.
pub fn tell(path: &Path, notes: &[Note]) {
    notes.iter().for_each(|remark| note(format!("{}: {remark}", file_name(path))));
}

/// What a file is called in a title or a note.
pub fn file_name(path: &Path) -> String {
    match path.file_name() {
        Some(name) if path != Path::new("-") => name.to_string_lossy().into_owned(),
        _ => "standard input".to_owned(),
    }
}

fn delimiter(text: &str) -> Result<u8, String> {
    match (text, text.as_bytes()) {
        ("comma", _) => Ok(b','),
        ("semicolon", _) => Ok(b';'),
        ("tab" | "\\t", _) => Ok(b'\t'),
        ("space", _) => Ok(b' '),
        (_, &[byte]) if !byte.is_ascii_alphanumeric() && !b"\"\r\n".contains(&byte) => Ok(byte),
        _ => Err("expected one mark such as ';', or comma, semicolon, tab or space".to_owned()),
    }
}
