//! One format a module. Each is given an opened input, and knows no other format.
//!
//! Delimited text is the layer below, and WKT is the model's, since any table may hold it.

pub mod json;
pub mod network;
pub mod npy;
#[cfg(feature = "parquet")]
pub mod parquet;
pub mod scenario;
#[cfg(feature = "shapefile")]
pub mod shapefile;
pub mod tsplib;
#[cfg(feature = "xlsx")]
pub mod xlsx;
