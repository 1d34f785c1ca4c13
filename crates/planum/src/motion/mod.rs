//! When moving segments, or whole bodies, first meet.
//!
//! Each end of a segment moves at its own constant velocity, so a segment may turn, stretch, or
//! shrink through a point. Whether and in what order segments meet is decided exactly, even for a
//! graze that lasts one instant. Only the time and place that are returned are rounded.

mod bodies;
mod contact;
mod earliest;
mod lanes;
mod quadratic;
mod shape;
mod swept;
mod ties;
mod time;
mod tree;

pub use bodies::earliest_body_collision;
pub use contact::{Collision, Step, first_contact, first_contact_observed};
pub use earliest::{earliest_collision, earliest_collision_until};
pub use shape::{AsMovingSegment, MovingSegment};
