//! Coordinates, points, and the exact predicates and measures on which all else stands.

pub(crate) mod bounds;
pub(crate) mod coord;
pub(crate) mod determinant;
pub(crate) mod exact;
pub(crate) mod exact_sum;
pub(crate) mod float;
pub(crate) mod in_circle;
mod limbs;
pub(crate) mod measure;
pub(crate) mod metric;
pub(crate) mod number;
pub(crate) mod point;
pub(crate) mod predicates;
pub(crate) mod simd;
pub(crate) mod vector;
pub(crate) mod working;
