//! Whether shapes meet, and how far apart they are.
//!
//! [`distance`] gives the distance and the nearest points between two [`Set`]s of points, lines and
//! polygons. A [`ConvexPolygon`] locates points in O(log n), and finds a line that separates it
//! from another in O(n + m). Shapes are closed: those that only touch meet.

mod capsule;
mod convex;
mod fronts;
mod gap;
mod search;
mod set;
mod small;
mod ties;
mod tree;

pub(crate) use capsule::Capsule;
pub use convex::{ConvexPolygon, Separation};
pub(crate) use gap::Gap;
pub use search::{Nearest, distance, nearest};
pub use set::{Element, Set, Site};
pub(crate) use small::SmallGaps;
pub(crate) use tree::{EdgeTree, Edges};
