//! Shortest paths in graphs and on grids.
//!
//! [`astar`], [`dijkstra`] and [`greedy`] search any graph that a closure describes. A [`Graph`] is
//! compact and faster, and brings its own estimates. [`grid`] searches maps of cells.
//!
//! Costs in a graph are sums of floats, so a path is the shortest up to their rounding. That
//! holds past the range of `f64` too, where the cost is reported as infinite. Which of several
//! equally short paths is found depends on the algorithm, and on nothing else but the input.

pub(crate) mod cost;
mod engine;
mod estimate;
mod generic;
mod graph;
pub mod grid;
mod landmarks;
mod matrix;
mod network;
mod queue;
mod search;
mod searcher;

pub use generic::{astar, dijkstra, greedy, search_observed};
pub use graph::Graph;
pub use network::{Network, Surface, join_lines};
pub use search::{Algorithm, Options, Outcome, Path, Search, Step};
pub use searcher::Searcher;
