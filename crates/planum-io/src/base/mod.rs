//! What every layer uses: errors, notes, options, numbers, text and the bytes of an input.

pub mod allowance;
pub mod archive;
pub mod binary;
pub mod crs;
pub mod encoding;
pub mod error;
pub mod format;
pub mod input;
pub mod layer;
pub mod names;
pub mod note;
pub mod number;
pub mod options;
pub mod text;
pub mod transcoder;
pub mod value;
