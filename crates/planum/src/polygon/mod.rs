//! Polygons and their rings.
//!
//! A ring is a slice of points, in either winding. Its last point may repeat the first, or not.

mod ring;

pub(crate) use ring::edges;
pub use ring::{ring_area, ring_perimeter, signed_ring_area};
