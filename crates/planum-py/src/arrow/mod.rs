//! Columns of shapes to and from GeoArrow. Interleaved coordinates are shared, not copied.

pub mod capsules;
mod export;
mod import;
mod native;

use planum::geometry::GeometryType;

pub use export::export;
pub use import::import;

const EXTENSION_KEY: &str = "ARROW:extension:name";

/// Each native encoding, in the order of the numbers that a union gives them from 1: its name, its
/// type, and the names of its lists' items from the outside in.
const NATIVE: [(&str, GeometryType, &[&str]); 6] = [
    ("point", GeometryType::Point, &[]),
    ("linestring", GeometryType::LineString, &["vertices"]),
    ("polygon", GeometryType::Polygon, &["rings", "vertices"]),
    ("multipoint", GeometryType::MultiPoint, &["points"]),
    ("multilinestring", GeometryType::MultiLineString, &["linestrings", "vertices"]),
    ("multipolygon", GeometryType::MultiPolygon, &["polygons", "rings", "vertices"]),
];
