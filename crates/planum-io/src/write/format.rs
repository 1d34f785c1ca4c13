//! The formats that can be written.

use crate::base::crs::Crs;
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

/// A format to write, and the coordinate system to declare in it. A format alone converts to one with none.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
#[non_exhaustive]
pub struct Target<'a> {
    /// The format.
    pub format: OutputFormat,
    /// The system.
    pub crs: Option<&'a Crs>,
}

impl From<OutputFormat> for Target<'_> {
    fn from(format: OutputFormat) -> Self {
        Self { format, crs: None }
    }
}

impl OutputFormat {
    /// This format with a coordinate system. GeoJSON takes any; a GeoPackage needs a code or WKT, and
    /// GeoParquet needs PROJJSON unless it is WGS 84. CSV and WKT hold none.
    ///
    /// ```
    /// use planum_io::{Crs, OutputFormat, write_features};
    ///
    /// let mut out = Vec::new();
    /// write_features::<f64>(&mut out, OutputFormat::GeoJson.with_crs(Crs::new("EPSG:3857").as_ref()), &[])?;
    /// assert!(String::from_utf8_lossy(&out).contains("urn:ogc:def:crs:EPSG::3857"));
    /// # Ok::<(), std::io::Error>(())
    /// ```
    pub fn with_crs(self, crs: Option<&Crs>) -> Target<'_> {
        Target { format: self, crs }
    }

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
