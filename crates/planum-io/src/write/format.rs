//! The formats that can be written.

use crate::base::error::{Error, Fault};
use std::path::Path;

/// A format that can be written.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
#[non_exhaustive]
pub enum OutputFormat {
    /// Columns `x,y` if every feature is one point, else `wkt`; then the attributes.
    Csv,
    /// A FeatureCollection, one feature a line.
    GeoJson,
    /// One geometry a line, without attributes.
    Wkt,
    /// GeoParquet 1.1, with WKB in the column `geometry`.
    Parquet,
    /// A GeoPackage with one layer, `features`.
    GeoPackage,
}

impl OutputFormat {
    /// The format of a path that ends in `.csv`, `.geojson`, `.json` (GeoJSON too), `.wkt`,
    /// `.parquet` or `.gpkg`.
    ///
    /// # Errors
    /// For any other extension.
    ///
    /// ```
    /// use planum_io::OutputFormat;
    /// assert_eq!(OutputFormat::from_path("hull.WKT"), Ok(OutputFormat::Wkt));
    /// ```
    pub fn from_path(path: impl AsRef<Path>) -> Result<Self, Error> {
        let path = path.as_ref();
        match path.extension().unwrap_or_default().to_ascii_lowercase().to_str() {
            Some("csv") => Ok(Self::Csv),
            Some("geojson" | "json") => Ok(Self::GeoJson),
            Some("wkt") => Ok(Self::Wkt),
            Some("parquet" | "geoparquet") => Ok(Self::Parquet),
            Some("gpkg") => Ok(Self::GeoPackage),
            _ => Err(Fault::new(
                "the name must end in .parquet, .gpkg, .csv, .geojson, .json or .wkt",
            )
            .in_file(&path.display().to_string())),
        }
    }
}
