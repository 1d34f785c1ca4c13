//! Segments, and where they meet.
//!
//! Segments are closed, and one of zero length is a point. [`intersects`] and [`intersection`]
//! relate two. Among many, [`intersections`] lists the pairs that meet, [`for_each_intersection`]
//! and [`count_intersections`] need no memory for them, and [`any_intersection`] stops at the first.

mod any;
pub(crate) mod crossing;
mod list;
mod listing;
mod options;
mod orthogonal;
pub(crate) mod pairs;
pub(crate) mod relation;
mod shape;
mod step;

pub use any::{any_intersection, any_intersection_observed};
pub use list::{
    Pair, count_intersections, for_each_intersection, intersections, intersections_with,
};
#[doc(hidden)]
pub use listing::Listing;
pub use options::{Algorithm, Options};
pub use orthogonal::{count_orthogonal, count_orthogonal_observed};
pub use relation::{Kind, Meeting, intersection, intersects, intersects_observed};
pub use shape::{AsSegment, Segment};
pub use step::Step;
