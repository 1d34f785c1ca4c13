//! The options that settle how a file is read, the same for every command.

use std::path::Path;

use clap::builder::BoolishValueParser;
use planum_io::{Column, DecimalMark, Encoding, Format, Input, Note, ReadOptions, Stream};
use planum_ops::{Error, Layer, Listener, Result, Table, is_about_reading};

use crate::systems::Systems;
use crate::terminal::Terminal;

#[derive(clap::Args)]
#[command(next_help_heading = "Reading (found from the file unless given)")]
pub struct Reading {
    /// csv, xlsx, parquet, arrow, shapefile, geopackage, flatgeobuf, geojson, json, kml, gpx, wkt, tsplib, npy or triangle
    #[arg(long)]
    format: Option<Format>,
    /// The coordinate columns, x before y, by name or by number from 1; or one column of geometries or pairs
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
    /// Whether the last row holds totals, and is skipped
    #[arg(long, value_name = "yes|no", value_parser = BoolishValueParser::new(), hide_possible_values = true)]
    totals: Option<bool>,
    /// The layer, sheet or zipped file to read, by name or by number from 1
    #[arg(long, visible_alias = "sheet", value_name = "NAME")]
    layer: Option<String>,
    /// That of the text, such as utf-8, latin1, windows-1251 or cp852
    #[arg(long, value_name = "NAME")]
    encoding: Option<Encoding>,
    /// The most that a file may unpack to, as in 800M or 20G [default: 512M plus 100 times its size]
    #[arg(long, value_name = "SIZE", value_parser = size)]
    max_unpacked: Option<u64>,
    /// Skip and count unreadable rows, instead of stopping at the first
    #[arg(long)]
    skip_invalid: bool,
    /// Take decimals exactly as typed, not as the nearest binary floats
    #[arg(long)]
    pub decimal: bool,
    #[command(flatten)]
    pub systems: Systems,
}

impl Reading {
    pub fn options(&self) -> ReadOptions {
        let mut options = self.for_any_file();
        options.format = self.format;
        options.columns.clone_from(&self.columns);
        options.name.clone_from(&self.name);
        options.delimiter = self.delimiter;
        options.decimal_mark = self.decimal_mark;
        options.header = self.header;
        options.totals = self.totals;
        options.layer.clone_from(&self.layer);
        options
    }

    /// Those that describe no one file's layout.
    pub fn for_any_file(&self) -> ReadOptions {
        let mut options = ReadOptions::default();
        options.skip_invalid = self.skip_invalid;
        options.decimal = self.decimal;
        options.encoding = self.encoding;
        options.max_unpacked = self.max_unpacked;
        options
    }

    pub fn table<const N: usize>(&self, path: &Path) -> Result<Table<'static, N>> {
        self.systems.settled(table(path, &self.options())?)
    }

    pub fn layer(&self, path: &Path) -> Result<Layer> {
        self.systems.settled(layer(path, &self.options())?)
    }

    pub fn stream<const N: usize>(&self, path: &Path) -> Result<Stream<N>> {
        Ok(Stream::open(Input::open(path)?, &self.options())?)
    }
}

/// The options of a command that reads two files. [`PAIR_HELP`] says which applies to which.
#[derive(clap::Args)]
#[command(next_help_heading = "Reading (found from the file unless given)")]
pub struct PairReading {
    /// As --format, for the first file
    #[arg(long, value_name = "FORMAT")]
    first_format: Option<Format>,
    /// As --columns, for the first file
    #[arg(long, value_name = "COLUMNS", value_delimiter = ',')]
    first_columns: Vec<Column>,
    /// As --layer, for the first file
    #[arg(long, visible_alias = "first-sheet", value_name = "NAME")]
    first_layer: Option<String>,
    /// As --encoding, for the first file
    #[arg(long, value_name = "NAME")]
    first_encoding: Option<Encoding>,
    /// As --name, for the second file
    #[arg(long, value_name = "COLUMN")]
    second_name: Option<Column>,
    #[command(flatten)]
    pub common: Reading,
}

pub const PAIR_HELP: &str = "\
--name applies to the first file, and --skip-invalid, --decimal and --max-unpacked to both. --format \
describes standard input if that is read, and otherwise the second file. The other reading options \
describe the second. If the files declare different systems, the second is brought into the first's.";

impl PairReading {
    /// Where the second file is left out, all options describe the first.
    pub fn for_lone_file(&self) -> ReadOptions {
        let mut options = self.common.options();
        options.columns = if self.first_columns.is_empty() {
            options.columns
        } else {
            self.first_columns.clone()
        };
        (options.format, options.encoding) =
            (self.first_format.or(options.format), self.first_encoding.or(options.encoding));
        options.layer = self.first_layer.clone().or(options.layer);
        options
    }

    /// Both files, in one system. Each row of the first keeps its place, even with no geometry.
    pub fn layers(&self, paths: [&Path; 2]) -> Result<[Layer; 2]> {
        let [first, second] = self.options(paths)?;
        let [mut first, mut second] = [every_row(paths[0], first)?, layer(paths[1], &second)?];
        self.common.systems.settle(&mut [&mut first, &mut second])?;
        Ok([first, second])
    }

    /// The options that apply to each file.
    pub fn options(&self, paths: [&Path; 2]) -> Result<[ReadOptions; 2]> {
        check_piped(paths)?;
        let (mut first, mut second) = (self.common.for_any_file(), self.common.options());
        first.format =
            self.first_format.or_else(|| second.format.take_if(|_| paths[0] == Path::new("-")));
        first.columns.clone_from(&self.first_columns);
        first.name = std::mem::replace(&mut second.name, self.second_name.clone());
        (first.layer, first.encoding) = (self.first_layer.clone(), self.first_encoding);
        Ok([first, second])
    }
}

pub fn check_piped<'a>(paths: impl IntoIterator<Item = &'a Path>) -> Result<()> {
    match paths.into_iter().filter(|path| *path == Path::new("-")).count() {
        0 | 1 => Ok(()),
        _ => Err(Error::Usage("only one of the files can be standard input".to_owned())),
    }
}

/// Reads a whole file as rows of `N` numbers.
pub fn table<const N: usize>(path: &Path, options: &ReadOptions) -> Result<Table<'static, N>> {
    let rows = planum_io::read_rows(Input::open(path)?, options)?;
    tell(path, rows.notes());
    Ok(Table::from_file(file_name(path), rows))
}

/// Reads a whole file as features.
pub fn layer(path: &Path, options: &ReadOptions) -> Result<Layer> {
    let features = planum_io::read_features(Input::open(path)?, options)?;
    tell(path, features.notes());
    Ok(Layer::from_file(file_name(path), features))
}

/// As [`layer`], where each feature keeps its place even with no geometry.
pub fn every_row(path: &Path, mut options: ReadOptions) -> Result<Layer> {
    options.keep_empty = true;
    layer(path, &options)
}

/// Passes on what the reader remarked about a file.
pub fn tell<'a>(path: &Path, notes: impl IntoIterator<Item = &'a Note>) {
    <dyn Listener>::tell(&Terminal, &file_name(path), notes);
}

/// Reads a file that goes with another, and which the options for layouts do not reach.
pub fn beside<T>(
    path: &Path,
    read: impl FnOnce(Input) -> Result<(T, Vec<Note>), planum_io::Error>,
) -> Result<T> {
    let advised = |text: String| {
        let is_out_of_reach =
            ["--columns", "--header", "--layer", "--sheet", "--delimiter", "--totals"]
                .iter()
                .any(|flag| text.contains(flag));
        if is_out_of_reach {
            text + " (for this file, convert it so with planum inspect -o)"
        } else {
            text
        }
    };
    let (found, notes) =
        read(Input::open(path)?).map_err(|error| Error::Input(advised(error.to_string())))?;
    notes.iter().filter(|note| is_about_reading(note)).for_each(|note| {
        Terminal.note(format!("{}: {}", file_name(path), advised(note.to_string())))
    });
    Ok(found)
}

/// What a file is called in a title or a note.
pub fn file_name(path: &Path) -> String {
    match path.file_name() {
        Some(name) if path != Path::new("-") => name.to_string_lossy().into_owned(),
        _ => "standard input".to_owned(),
    }
}

/// Bytes, with K, M, G or T for the powers of 1024.
fn size(text: &str) -> Result<u64, String> {
    let text = text.to_ascii_uppercase();
    let number = text.trim_end_matches(char::is_alphabetic);
    let unit = text[number.len()..].trim_end_matches('B').trim_end_matches('I');
    let power = ["", "K", "M", "G", "T"].iter().position(|known| *known == unit);
    match (number.trim().parse::<f64>(), power) {
        (Ok(count), Some(power)) if count >= 0.0 => {
            Ok((count * 1024_f64.powi(power as i32)) as u64)
        }
        _ => Err("expected a size such as 800M or 20G".to_owned()),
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
