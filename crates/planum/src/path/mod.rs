//! Shortest paths in graphs and on grids.

pub mod grid;
mod search;

pub use search::{Algorithm, Options, Outcome, Path, Search, Step};
