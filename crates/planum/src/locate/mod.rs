//! Where a point lies: inside a polygon, on its boundary, or outside.
//!
//! [`in_ring`], [`in_polygon`] and [`in_multipolygon`] answer for one point, with no preparation.
//! An [`Index`] answers for many points, against one shape or many features.
//!
//! A ring is a slice of points, closed or not, in either direction. It may cross itself or have no
//! area. A polygon is a slice of rings, and a multipolygon a slice of polygons.
//!
//! A point on any edge of a polygon is on its boundary. Any other is inside if a ray from it
//! crosses the rings an odd number of times. A multipolygon holds a point if one of its parts does,
//! and otherwise borders it if one of them does. So parts may overlap, and an edge that two parts
//! share is still boundary.

mod crossing;
mod frame;
mod grid;
mod index;
mod place;
mod prepared;
mod slabs;
mod slivers;
mod survey;

pub(crate) use crossing::in_shape;
pub use crossing::{Step, in_multipolygon, in_polygon, in_polygon_observed, in_ring};
pub use index::Index;
pub use place::{Location, Place};
