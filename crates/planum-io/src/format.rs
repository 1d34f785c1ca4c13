//! The one place that picks a file's format.

use crate::error::Fault;
use crate::{npy, parquet, shapefile, text, tsplib, wkt};
use std::str::FromStr;

/// A format that can be read. Parses from `csv`, `tsplib`, `geojson`, `json`, `wkt`, `npy`,
/// `xlsx`, `shapefile` or `parquet`.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
#[non_exhaustive]
pub enum Format {
    /// Delimited or whitespace-separated text.
    Table,
    /// A TSPLIB instance with node coordinates.
    Tsplib,
    /// GeoJSON, one GeoJSON text a line, bare arrays of points or rings, or records.
    Json,
    /// A sequence of WKT or EWKT geometries.
    Wkt,
    /// A NumPy array.
    Npy,
    /// An Excel workbook, of which one sheet is read as a table.
    Xlsx,
    /// An ESRI Shapefile, with the files beside it or in one zip archive.
    Shapefile,
    /// Parquet or GeoParquet.
    Parquet,
}

impl FromStr for Format {
    type Err = String;

    fn from_str(text: &str) -> Result<Self, String> {
        match text.to_ascii_lowercase().as_str() {
            "csv" | "tsv" | "table" => Ok(Self::Table),
            "tsplib" | "tsp" => Ok(Self::Tsplib),
            "geojson" | "json" | "geojsonl" | "geojsons" | "jsonl" | "ndjson" => Ok(Self::Json),
            "wkt" | "ewkt" => Ok(Self::Wkt),
            "npy" => Ok(Self::Npy),
            "xlsx" => Ok(Self::Xlsx),
            "shapefile" | "shp" => Ok(Self::Shapefile),
            "parquet" | "geoparquet" => Ok(Self::Parquet),
            _ => Err("expected csv, xlsx, parquet, shapefile, geojson, json, wkt, tsplib or npy"
                .to_owned()),
        }
    }
}

impl Format {
    /// Whether its content always shows it, so that a name such as `.xlsx` on text means nothing.
    fn is_container(self) -> bool {
        matches!(self, Self::Xlsx | Self::Shapefile | Self::Parquet)
    }
}

const MARKED: [(&[u8], Format); 3] = [
    (npy::MAGIC, Format::Npy),
    (parquet::MAGIC, Format::Parquet),
    (shapefile::MAGIC, Format::Shapefile),
];

const UNSUPPORTED: [(&[u8], &str); 4] = [
    (b"\xd0\xcf\x11\xe0", "an .xls workbook, or one with a password"),
    (b"PARE\x15", "an encrypted Parquet file"),
    (b"ARROW1\0", "an Arrow or Feather file"),
    (b"SQLite format 3\0", "an SQLite or GeoPackage file"),
];

/// Content that is unmistakable decides; then the name; and what is left is a table.
pub(crate) fn detect(name: &str, head: &[u8]) -> Result<Format, Fault> {
    if let Some(&(_, format)) = MARKED.iter().find(|(magic, _)| head.starts_with(magic)) {
        return Ok(format);
    }
    let unsupported = |what| {
        Fault::new(format!(
            "this is {what}; the formats read are CSV, .xlsx, Parquet, Shapefile, GeoJSON, WKT, \
             TSPLIB and .npy"
        ))
    };
    if let Some((_, what)) = UNSUPPORTED.iter().find(|(magic, _)| head.starts_with(magic)) {
        return Err(unsupported(*what));
    }
    let name = name.to_ascii_lowercase();
    if name.ends_with(".dbf") && head.first() == Some(&3) {
        return Err(Fault::new("these are the attributes of a Shapefile; give the .shp"));
    }
    // A few control bytes are ordinary in text: fixed-width exports pad with NUL.
    let start = &head[..head.len().min(1024)];
    let control = start.iter().filter(|byte| matches!(byte, 1..=8 | 14..=25)).count();
    if control > 2 + start.len() / 50 || start.first() == Some(&0) {
        return Err(unsupported("binary data"));
    }
    let extension = name.trim_end_matches(".gz").rsplit_once('.');
    let by_name = extension.and_then(|(_, extension)| extension.parse().ok());
    // Such a file cut short before the end of its mark, which would pass for a table.
    let is_container = by_name.is_some_and(Format::is_container);
    if is_container && head.len() < parquet::MAGIC.len() {
        return Err(Fault::new("the file is empty or cut short"));
    }
    Ok(by_content(head).or(by_name.filter(|_| !is_container)).unwrap_or(Format::Table))
}

fn by_content(head: &[u8]) -> Option<Format> {
    let mut start = head.trim_ascii_start();
    while start.starts_with(b"#") {
        start = start[text::line_end(start, 0)..].trim_ascii_start();
    }
    let (&first, rest) = start.split_first()?;
    match (first, rest.trim_ascii_start().first()) {
        (b'{', Some(b'"' | b'}')) | (b'[', Some(b'[' | b'{' | b']')) | (0x1e, Some(b'{')) => {
            Some(Format::Json)
        }
        (b'[', Some(b'-' | b'0'..=b'9')) if start[..text::line_end(start, 0)].ends_with(b"]") => {
            Some(Format::Json)
        }
        _ if wkt::starts_file(start) => Some(Format::Wkt),
        _ if tsplib::starts_file(start) => Some(Format::Tsplib),
        _ => None,
    }
}
