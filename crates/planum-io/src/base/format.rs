//! The formats that can be read.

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

// The bytes with which files start.
pub(crate) const NPY_MAGIC: &[u8] = b"\x93NUMPY";
/// With the first byte of a page header.
pub(crate) const PARQUET_MAGIC: &[u8] = b"PAR1\x15";
pub(crate) const SHAPEFILE_MAGIC: &[u8] = b"\0\0\x27\x0a";
pub(crate) const ZIP_MAGIC: &[u8] = b"PK\x03\x04";
