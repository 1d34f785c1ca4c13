//! Enclosing shapes.
