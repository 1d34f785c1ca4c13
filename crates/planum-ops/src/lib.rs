//! Each of Planum's operations, once, for the command and the packages to share.
//!
//! An operation takes a [`Table`] of numbers or a [`Layer`] of shapes, with its options, and gives a
//! typed result. That is an [`Answer`]: it knows its JSON, its words, its file and its plot. The
//! rules that every front end must agree on are here too: which type of number a question is asked
//! in, what a closed line means, and how a network is put together.
//!
//! This crate is internal to Planum's front ends, and may change with any release. Programs should
//! use `planum` and `planum-io`.

#![allow(missing_docs, reason = "a result's fields are those of the manual's JSON")]

#[macro_use]
mod input;
mod error;
mod listener;
mod output;

pub mod cells;
pub mod collide;
pub mod connect;
pub mod distance;
pub mod each;
pub mod earth;
pub mod enclose;
pub mod explain;
pub mod hull;
pub mod inspect;
pub mod intersect;
pub mod join;
pub mod locate;
pub mod measure;
pub mod nearest;
pub mod orient;
pub mod pair;
pub mod path;
pub mod regions;
pub mod relate;
pub mod route;
pub mod tree;
pub mod triangulate;
pub mod voronoi;
pub mod words;

/// Whether this is the npm package's build, of which every byte is downloaded. It has only `f64`, as JavaScript does, no
/// Earth, and only the questions that the package asks. A branch that is marked unreachable by this is not linked.
#[doc(hidden)]
pub const IS_LEAN: bool = cfg!(target_family = "wasm");

pub use error::{Error, Result};
pub use input::{Array, Groups, Layer, NumberType, Numbers, Source, Table, Written};
pub use listener::{Listener, Quiet, Work, is_about_reading};
pub use output::{Answer, Selection, numbered, text};
