//! Point location.
