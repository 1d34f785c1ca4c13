//! Planum.
