//! What readers fill and writers read, and the encodings of a geometry that any cell may hold.
//!
//! It knows no file format: a reader leaves its records behind [`attributes::Records`].

pub mod attributes;
pub mod cell;
pub mod collector;
pub mod column;
pub mod draft;
pub mod features;
pub mod json;
pub mod nested;
pub mod properties;
pub mod rows;
pub mod wkb;
pub mod wkt;
