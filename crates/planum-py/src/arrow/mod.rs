//! Columns of shapes to and from GeoArrow. Interleaved coordinates are shared, not copied.

pub mod capsules;
mod export;

use arrow_array::ArrayRef;
use arrow_schema::Field;
use planum_io::AnyGeometries;
use planum_io::arrow::{self, EXTENSION_KEY, NATIVE};
use planum_ops::{Error, Result};

pub use export::export;

/// The shapes, and what had to be assumed; or `None` if there is no geometry.
pub fn import(
    field: &Field,
    chunks: &[ArrayRef],
    is_table: bool,
) -> Result<Option<(AnyGeometries, Option<String>)>> {
    arrow::import(field, chunks, is_table).map_err(|error| match error {
        arrow::Error::Geometry(error) => error.into(),
        arrow::Error::Cell(error) => error.into(),
        arrow::Error::Input(cause) => Error::Input(cause),
    })
}
