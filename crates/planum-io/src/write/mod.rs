//! Writers, which read the model and know no reader.

pub mod atomic;
pub mod csv;
pub mod features;
pub mod format;
mod geojson;
pub mod shape;
pub mod wkb;
