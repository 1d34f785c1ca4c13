//! Shortest routes in the plane, round obstacles.
//!
//! [`shortest_route`] answers once, and a [`Router`] many times. [`hull_detour`] is the textbook way
//! round everything at once.
//!
//! An obstacle is a polygon: a slice of rings, closed or not, filled by the even-odd rule. Obstacles
//! may be concave, touch and overlap. A ring with no area, such as a line walked there and back, is
//! a thin wall. A route may run along a wall and start or end on one, but never passes between two
//! things that touch, at a point or along an edge.
//!
//! What can be seen from where is decided exactly. Lengths are sums of floats, so a route is the
//! shortest up to their rounding. That is relative to its length, wherever it lies, and holds for
//! subnormal lengths and those past the range of `f64` too.

mod corners;
mod detour;
mod disc;
mod length;
mod root_sum;
mod router;
mod search;
mod steiner;
mod terrain;
mod visibility;
mod way;

pub use detour::hull_detour;
pub use router::{Router, shortest_route};
pub use way::{Route, Waypoint};
