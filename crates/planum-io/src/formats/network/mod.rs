//! The files that paths are found in: edge lists, road networks and grids.

pub mod arcs;
mod courses;
pub mod edges;
pub mod grid;
pub mod links;
pub mod networkx;

fn count(word: &[u8]) -> Option<u64> {
    std::str::from_utf8(word).ok()?.parse().ok()
}
