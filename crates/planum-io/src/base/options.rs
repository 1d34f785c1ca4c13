//! What the caller can settle when a file does not say.

use crate::base::encoding::Encoding;
use crate::base::format::Format;
use std::{convert::Infallible, str::FromStr};

/// How to read a file. The default finds everything from the file itself.
///
/// Messages name these fields by the flags given below.
#[derive(Debug, Clone, Default)]
#[non_exhaustive]
pub struct ReadOptions {
    /// `--format`: overrides the file's name and content.
    pub format: Option<Format>,
    /// `--columns`: the coordinate columns, x before y; or one column that holds geometries or both
    /// coordinates. In an edge list, the two ends.
    pub columns: Vec<Column>,
    /// `--name`: the column or GeoJSON property that names each item.
    pub name: Option<Column>,
    /// `--delimiter`: the byte between fields. A space stands for any run of spaces and tabs.
    pub delimiter: Option<u8>,
    /// `--decimal-mark`: when given, the other mark may group thousands.
    pub decimal_mark: Option<DecimalMark>,
    /// `--header yes|no`: whether the table has a row of column names.
    pub header: Option<bool>,
    /// `--skip-invalid`: skip unreadable rows and features, with a counted note.
    pub skip_invalid: bool,
    /// `--decimal`: take coordinates exactly as typed, scaled by a power of ten to whole numbers.
    /// Binary floats count as their shortest decimals. A [`Stream`](crate::Stream) cannot do this.
    pub decimal: bool,
    /// Keep features with a null or empty geometry, and rows with a blank coordinate (as null), with
    /// their attributes and with no note. [`Rows`](crate::Rows) cannot hold these, and skip them still.
    /// See [`Features::column`](crate::Features::column) for an example.
    pub keep_empty: bool,
    /// `--encoding`: that of a text file with no byte-order mark, or of a Shapefile's attributes.
    pub encoding: Option<Encoding>,
    /// `--layer` or `--sheet`: which layer, sheet or member to read of a file that has several, by
    /// name or by number from 1.
    pub layer: Option<String>,
    /// `--totals yes|no`: whether the last row of a text table or a sheet holds totals, and is skipped.
    pub totals: Option<bool>,
    /// `--max-unpacked`: the most bytes that the input may unpack to. The default is 512 MiB plus
    /// 100 times its size.
    pub max_unpacked: Option<u64>,
    /// `--one-way` or `--two-way`: what a network's columns say about directions is not read.
    pub ignore_directions: bool,
}

/// What a file is read for, which settles what its columns may be.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(crate) enum Want {
    /// Rows of this many coordinates.
    Rows(usize),
    Shapes,
    /// The edges of a network, which need no geometry.
    Edges,
}

impl Want {
    /// How many coordinates a row has.
    pub fn count(self) -> usize {
        if let Self::Rows(count) = self { count } else { 2 }
    }
}

/// A column of a table. Any text parses as one: digits give a number, the rest a name.
#[derive(Debug, Clone, PartialEq, Eq)]
#[non_exhaustive]
pub enum Column {
    /// By its name in the header. An exact match wins; otherwise letter case is ignored.
    Name(String),
    /// By position, counted from 1.
    Number(usize),
}

/// Where the column called `name` is, by the rule of [`Column::Name`].
pub(crate) fn position(
    mut names: impl Iterator<Item = impl AsRef<str>> + Clone,
    name: &str,
) -> Option<usize> {
    let exact = names.clone().position(|known| known.as_ref() == name);
    exact.or_else(|| names.position(|known| equals_in_any_case(known.as_ref(), name)))
}

pub(crate) fn equals_in_any_case(a: &str, b: &str) -> bool {
    a.eq_ignore_ascii_case(b)
        || !(a.is_ascii() && b.is_ascii()) && a.to_lowercase() == b.to_lowercase()
}

impl FromStr for Column {
    type Err = Infallible;

    fn from_str(text: &str) -> Result<Self, Infallible> {
        let text = text.trim();
        Ok(text.parse().map_or_else(|_| Self::Name(text.to_owned()), Self::Number))
    }
}

/// What stands between the whole part of a number and its fraction. Parses from `point`, `comma`.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
#[non_exhaustive]
pub enum DecimalMark {
    /// `1.5`
    Point,
    /// `1,5`
    Comma,
}

impl FromStr for DecimalMark {
    type Err = String;

    fn from_str(text: &str) -> Result<Self, String> {
        match text.to_ascii_lowercase().as_str() {
            "point" | "dot" | "." => Ok(Self::Point),
            "comma" | "," => Ok(Self::Comma),
            _ => Err("expected point or comma".to_owned()),
        }
    }
}
