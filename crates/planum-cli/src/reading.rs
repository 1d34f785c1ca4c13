//! The options that settle how a file is read, the same for every command.

use std::path::Path;

use clap::builder::BoolishValueParser;
use planum_io::{Column, DecimalMark, Features, Format, Input, Note, ReadOptions, Rows, Stream};

use crate::failure::{Failure, Result, note};
use crate::units;

#[derive(clap::Args)]
#[command(next_help_heading = "Reading (found from the file unless given)")]
pub struct Reading {
    /// csv, xlsx, parquet, shapefile, geojson, json, wkt, tsplib or npy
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
    /// Take decimals exactly as typed, not as the nearest binary floats
    #[arg(long)]
    pub decimal: bool,
}

impl Reading {
    pub fn options(&self) -> ReadOptions {
        let mut options = ReadOptions::default();
        options.format = self.format;
        options.columns.clone_from(&self.columns);
        options.name.clone_from(&self.name);
        options.delimiter = self.delimiter;
        options.decimal_mark = self.decimal_mark;
        options.header = self.header;
        options.skip_invalid = self.skip_invalid;
        options.decimal = self.decimal;
        options
    }

    /// Reads a whole file as rows of `N` numbers.
    pub fn rows<const N: usize>(&self, path: &Path) -> Result<Rows<N>> {
        let rows = planum_io::read_rows(Input::open(path)?, &self.options())?;
        tell(path, rows.notes());
        units::include(rows.decimal_places());
        Ok(rows)
    }

    /// Reads a whole file as features.
    pub fn features(&self, path: &Path) -> Result<Features> {
        let features = planum_io::read_features(Input::open(path)?, &self.options())?;
        tell(path, features.notes());
        units::include(features.decimal_places());
        Ok(features)
    }

    pub fn stream<const N: usize>(&self, path: &Path) -> Result<Stream<N>> {
        Ok(Stream::open(Input::open(path)?, &self.options())?)
    }
}

/// The options of a command that reads two files. [`PAIR_HELP`] says which applies to which.
#[derive(clap::Args)]
pub struct PairReading {
    #[command(flatten)]
    common: Reading,
    /// As --format, for the first file
    #[arg(long, value_name = "FORMAT")]
    first_format: Option<Format>,
    /// As --columns, for the first file
    #[arg(long, value_name = "COLUMNS", value_delimiter = ',')]
    first_columns: Vec<Column>,
    /// As --name, for the second file
    #[arg(long, value_name = "COLUMN")]
    second_name: Option<Column>,
}

pub const PAIR_HELP: &str = "\
--name applies to the first file, and --skip-invalid and --decimal to both. --columns, --delimiter, \
--decimal-mark and --header describe the second. --format describes standard input if that is \
read, and otherwise the second file.";

impl PairReading {
    /// Reads features, then rows. If either file has floats, both get them.
    pub fn features_and_rows<const N: usize>(
        &self,
        paths: [&Path; 2],
    ) -> Result<(Features, Rows<N>)> {
        let [(first, first_options), (second, second_options)] = self.open(paths)?;
        let mut features = planum_io::read_features(first, &first_options)?;
        tell(paths[0], features.notes());
        let mut rows = planum_io::read_rows(second, &second_options)?;
        tell(paths[1], rows.notes());
        if self.common.decimal {
            units::include(features.decimal_places().max(rows.decimal_places()));
            units::align([&mut features], Some(&mut rows))?;
        } else if features.is_float() || rows.is_float() {
            features.make_float();
            rows.make_float();
        }
        Ok((features, rows))
    }

    /// Reads both files as features. If either has floats, both get them.
    pub fn both_features(&self, paths: [&Path; 2]) -> Result<[Features; 2]> {
        let [(first, first_options), (second, second_options)] = self.open(paths)?;
        let mut both = [
            planum_io::read_features(first, &first_options)?,
            planum_io::read_features(second, &second_options)?,
        ];
        paths.iter().zip(&both).for_each(|(path, features)| tell(path, features.notes()));
        if self.common.decimal {
            both.iter().for_each(|features| units::include(features.decimal_places()));
            units::align::<2>(&mut both, None)?;
        } else if both.iter().any(Features::is_float) {
            both.iter_mut().for_each(Features::make_float);
        }
        Ok(both)
    }

    /// Whether the user chose the second file's coordinate columns.
    pub fn has_second_columns(&self) -> bool {
        !self.common.columns.is_empty()
    }

    /// Opens both files, each with the options that apply to it.
    fn open(&self, paths: [&Path; 2]) -> Result<[(Input, ReadOptions); 2]> {
        let piped = paths.map(|path| path == Path::new("-"));
        if piped == [true; 2] {
            return Err(Failure::Usage("only one of the files can be standard input".to_owned()));
        }
        let (mut first, mut second) = (ReadOptions::default(), self.common.options());
        first.format = self.first_format.or_else(|| second.format.take_if(|_| piped[0]));
        first.columns.clone_from(&self.first_columns);
        first.name = std::mem::replace(&mut second.name, self.second_name.clone());
        (first.skip_invalid, first.decimal) = (second.skip_invalid, second.decimal);
        Ok([(Input::open(paths[0])?, first), (Input::open(paths[1])?, second)])
    }
}

/// Passes on what the reader remarked about a file.
pub fn tell(path: &Path, notes: &[Note]) {
    crate::report::heed(notes);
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
