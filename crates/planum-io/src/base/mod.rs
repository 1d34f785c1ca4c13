//! What every layer uses: errors, notes, options, numbers, text and the bytes of an input.

#[cfg(any(feature = "shapefile", feature = "xlsx"))]
pub mod archive;
pub mod binary;
pub mod error;
pub mod format;
pub mod input;
pub mod note;
pub mod number;
pub mod options;
pub mod text;
pub mod value;
