//! How near two shapes come.
