//! Exact and fast computational geometry in the plane.
//!
//! Every decision is exact for all `i32`, `i64`, and finite `f32` and `f64` coordinates. Functions
//! borrow slices of anything that is [`AsPoint`] and return indices into them. The plain call is
//! the fast one; the textbook algorithms sit beside it by name, and report their steps to an
//! [`Observer`].
//!
//! ```
//! let points = [[0.0, 0.0], [2.0, 0.0], [1.0, 1.0], [2.0, 2.0], [0.0, 2.0]];
//! assert_eq!(planum::convex_hull(&points)?, [0, 1, 3, 4]);
//!
//! // Far too small for a floating-point determinant.
//! let turn = planum::orient([0.0, 0.0], [1e-200, 0.0], [0.0, 1e-200])?;
//! assert_eq!(turn, planum::Turn::Left);
//! # Ok::<(), planum::Error>(())
//! ```
//!
//! The y axis points up, so a left turn is counter-clockwise. `-0.0` equals `0.0`. Ties go to the
//! lowest index, whatever the algorithm, processor or number of threads. A measure beyond the
//! range of `f64` is returned as infinity.

pub mod enclose;
mod error;
pub mod hull;
mod kernel;
pub mod locate;
pub mod motion;
pub mod pairs;
mod parallel;
pub mod path;
pub mod polygon;
pub mod proximity;
pub mod route;
pub mod segment;
mod trace;

pub use error::{End, Error, Result};
pub use hull::convex_hull;
pub use kernel::bounds::BoundingBox;
pub use kernel::coord::Coord;
pub use kernel::measure::{
    distance_to_line, distance_to_segment, signed_distance_to_line, signed_triangle_area,
    triangle_area,
};
pub use kernel::metric::{Metric, distance};
pub use kernel::point::{AsPoint, Point};
pub use kernel::predicates::{Side, Turn, compare_angles, on_segment, orient, side_of_line};
pub use kernel::vector::Vector;
pub use pairs::closest::closest_pair;
pub use pairs::farthest::farthest_pair;
pub use parallel::with_threads;
pub use route::shortest_route;
pub use segment::intersections;
pub use trace::Observer;
