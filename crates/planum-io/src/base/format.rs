//! The formats that can be read.

use std::str::FromStr;

/// A format that can be read. It parses from its [name](Self::name) or its usual extensions.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
#[non_exhaustive]
pub enum Format {
    /// Delimited or whitespace-separated text.
    Table,
    /// A TSPLIB instance with node coordinates.
    Tsplib,
    /// GeoJSON, one GeoJSON text a line, TopoJSON, bare arrays of points or rings, or records.
    Json,
    /// A sequence of WKT or EWKT geometries.
    Wkt,
    /// A NumPy array.
    Npy,
    /// An Excel workbook, of which one sheet is read as a table.
    Xlsx,
    /// An ESRI Shapefile, with the files beside it or in one zip archive.
    Shapefile,
    /// Parquet or GeoParquet, in one file or a folder of parts.
    Parquet,
    /// A GeoPackage, of which one layer is read.
    GeoPackage,
    /// FlatGeobuf.
    FlatGeobuf,
    /// An Arrow IPC file or stream, also called Feather.
    Arrow,
    /// KML, or KMZ.
    Kml,
    /// GPX.
    Gpx,
    /// A `.node` or `.poly` file of the mesh generator Triangle.
    Triangle,
}

impl Format {
    /// What `--format` calls it.
    ///
    /// ```
    /// assert_eq!(planum_io::Format::Table.name(), "csv");
    /// ```
    pub fn name(self) -> &'static str {
        SPELLINGS.iter().find(|(format, _)| *format == self).map_or("", |(_, names)| names[0])
    }

    /// Whether its files are text in some encoding.
    pub(crate) fn is_text(self) -> bool {
        matches!(
            self,
            Self::Table
                | Self::Tsplib
                | Self::Json
                | Self::Wkt
                | Self::Kml
                | Self::Gpx
                | Self::Triangle
        )
    }

    pub(crate) fn list() -> String {
        SPELLINGS.map(|(_, names)| names[0]).join(", ")
    }
}

const SPELLINGS: [(Format, &[&str]); 14] = [
    (Format::Table, &["csv", "tsv", "table"]),
    (Format::Xlsx, &["xlsx"]),
    (Format::Parquet, &["parquet", "geoparquet"]),
    (Format::Arrow, &["arrow", "arrows", "feather", "ipc"]),
    (Format::Shapefile, &["shapefile", "shp"]),
    (Format::GeoPackage, &["geopackage", "gpkg"]),
    (Format::FlatGeobuf, &["flatgeobuf", "fgb"]),
    (Format::Json, &["json", "geojson", "geojsonl", "geojsons", "jsonl", "ndjson", "topojson"]),
    (Format::Kml, &["kml", "kmz"]),
    (Format::Gpx, &["gpx"]),
    (Format::Wkt, &["wkt", "ewkt"]),
    (Format::Tsplib, &["tsplib", "tsp"]),
    (Format::Npy, &["npy"]),
    (Format::Triangle, &["triangle", "node", "poly"]),
];

impl FromStr for Format {
    type Err = String;

    fn from_str(text: &str) -> Result<Self, String> {
        let text = text.to_ascii_lowercase();
        let found = SPELLINGS.iter().find(|(_, names)| names.contains(&text.as_str()));
        found.map(|(format, _)| *format).ok_or_else(|| format!("expected one of {}", Self::list()))
    }
}

// The bytes with which files start.
pub(crate) const ARROW_MAGIC: &[u8] = b"ARROW1\0\0";
/// With the major version.
pub(crate) const FLATGEOBUF_MAGIC: &[u8] = b"fgb\x03fgb";
pub(crate) const NPY_MAGIC: &[u8] = b"\x93NUMPY";
/// With the first byte of a page header.
pub(crate) const PARQUET_MAGIC: &[u8] = b"PAR1\x15";
pub(crate) const SHAPEFILE_MAGIC: &[u8] = b"\0\0\x27\x0a";
pub(crate) const ZIP_MAGIC: &[u8] = b"PK\x03\x04";
