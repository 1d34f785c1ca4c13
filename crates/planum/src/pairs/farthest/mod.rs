//! The farthest pair.
