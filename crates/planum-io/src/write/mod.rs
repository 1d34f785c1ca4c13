//! Writers, which read the model and know no reader.

pub mod atomic;
mod columns;
pub mod csv;
pub mod features;
#[cfg(any(feature = "geopackage", feature = "parquet"))]
mod floats;
pub mod format;
mod geojson;
#[cfg(feature = "geopackage")]
mod geopackage;
#[cfg(any(feature = "geopackage", feature = "parquet"))]
mod held;
#[cfg(feature = "parquet")]
mod parquet;
pub mod shape;
#[cfg(any(feature = "geopackage", feature = "parquet"))]
mod times;
pub mod wkb;
