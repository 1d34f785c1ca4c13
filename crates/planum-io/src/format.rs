//! The one place that picks a file's format.

use crate::error::Fault;
use crate::{text, tsplib, wkt};
use std::str::FromStr;

/// A format that can be read. Parses from `csv`, `tsplib`, `geojson`, `json`, `wkt` or `npy`.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
#[non_exhaustive]
pub enum Format {
    /// Delimited or whitespace-separated text.
    Table,
    /// A TSPLIB instance with node coordinates.
    Tsplib,
    /// GeoJSON, one GeoJSON text a line, or bare arrays of points or rings.
    Json,
    /// A sequence of WKT or EWKT geometries.
    Wkt,
    /// A NumPy array.
    Npy,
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
            _ => Err("expected csv, tsplib, geojson, json, wkt or npy".to_owned()),
        }
    }
}

const UNSUPPORTED: [(&[u8], &str); 5] = [
    (b"PK\x03\x04", "a zip archive (such as .xlsx or .npz)"),
    (b"\xd0\xcf\x11\xe0", "an .xls workbook"),
    (b"PAR1\x15", "a Parquet file"),
    (b"\0\0\x27\x0a", "a Shapefile"),
    (b"SQLite format 3\0", "an SQLite or GeoPackage file"),
];

/// Content that is unmistakable decides; then the name; and what is left is a table.
pub(crate) fn detect(name: &str, head: &[u8]) -> Result<Format, Fault> {
    if head.starts_with(crate::npy::MAGIC) {
        return Ok(Format::Npy);
    }
    let unsupported = |what| {
        Fault::new(format!(
            "this is {what}; the formats read are CSV, TSPLIB, GeoJSON, WKT and .npy"
        ))
    };
    if let Some((_, what)) = UNSUPPORTED.iter().find(|(magic, _)| head.starts_with(magic)) {
        return Err(unsupported(*what));
    }
    // A few control bytes are ordinary in text: fixed-width exports pad with NUL.
    let start = &head[..head.len().min(1024)];
    let control = start.iter().filter(|byte| matches!(byte, 1..=8 | 14..=25)).count();
    if control > 2 + start.len() / 50 || start.first() == Some(&0) {
        return Err(unsupported("binary data"));
    }
    let name = name.to_ascii_lowercase();
    let extension = name.trim_end_matches(".gz").rsplit_once('.');
    let by_name = extension.and_then(|(_, extension)| extension.parse().ok());
    Ok(by_content(head).or(by_name).unwrap_or(Format::Table))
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
