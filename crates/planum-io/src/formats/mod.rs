//! One format a module. Each is given an opened input, and knows no other format.
//!
//! Delimited text is the layer below, and WKT, WKB and GeoJSON's geometries are the model's, since any
//! table may hold them.

#[cfg(feature = "arrow")]
pub mod arrow;
#[cfg(feature = "flatgeobuf")]
pub mod flatgeobuf;
#[cfg(feature = "geopackage")]
pub mod geopackage;
pub mod json;
pub mod network;
pub mod npy;
#[cfg(feature = "parquet")]
pub mod parquet;
pub mod scenario;
#[cfg(feature = "shapefile")]
pub mod shapefile;
pub mod triangle;
pub mod tsplib;
#[cfg(feature = "xlsx")]
pub mod xlsx;
#[cfg(feature = "xml")]
pub mod xml;
