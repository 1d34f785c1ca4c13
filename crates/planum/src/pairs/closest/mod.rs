//! The closest pair.
