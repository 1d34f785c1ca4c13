//! Moving segments.
