//! Arrow: GeoArrow columns, and tables in IPC files and streams.

pub mod import;
pub mod ipc;
mod native;
mod values;

use planum::geometry::GeometryType;

/// The key under which a field names its extension type.
pub const EXTENSION_KEY: &str = "ARROW:extension:name";

/// Each native encoding, in the order of the numbers that a union gives them from 1: its name, its
/// type, and the names of its lists' items from the outside in.
pub const NATIVE: [(&str, GeometryType, &[&str]); 6] = [
    ("point", GeometryType::Point, &[]),
    ("linestring", GeometryType::LineString, &["vertices"]),
    ("polygon", GeometryType::Polygon, &["rings", "vertices"]),
    ("multipoint", GeometryType::MultiPoint, &["points"]),
    ("multilinestring", GeometryType::MultiLineString, &["linestrings", "vertices"]),
    ("multipolygon", GeometryType::MultiPolygon, &["polygons", "rings", "vertices"]),
];

/// Why a column is no geometry.
#[derive(Debug)]
pub enum Error {
    /// Its shapes are not sound.
    Geometry(planum::Error),
    /// Its WKT or WKB is unreadable.
    Cell(crate::base::error::Error),
    /// Anything else.
    Input(String),
}

type Result<T, E = Error> = std::result::Result<T, E>;

impl From<planum::Error> for Error {
    fn from(error: planum::Error) -> Self {
        Self::Geometry(error)
    }
}

impl From<crate::base::error::Error> for Error {
    fn from(error: crate::base::error::Error) -> Self {
        Self::Cell(error)
    }
}
