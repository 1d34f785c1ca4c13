//! What joins to what: the arrangement of edges, the half-edge mesh, and rounding so that nothing crosses.
//!
//! Regions are made in five stages. [`edges`] takes weighted chains, [`noding`] finds where they meet,
//! [`arrangement`] orders the arcs between those nodes, [`cover`] labels their sides, and [`walks`] follows the
//! arcs that a rule selects. All of that is exact. Only then are the walks rounded, and cut into [`rings`].

pub(crate) mod arrangement;
mod below;
mod boxes;
pub(crate) mod chains;
pub(crate) mod cover;
pub(crate) mod edges;
pub(crate) mod lattice;
pub(crate) mod mask;
pub(crate) mod mesh;
pub(crate) mod noding;
pub(crate) mod pieces;
pub(crate) mod rings;
pub(crate) mod rounding;
mod table;
pub(crate) mod vertex;
pub(crate) mod walks;
