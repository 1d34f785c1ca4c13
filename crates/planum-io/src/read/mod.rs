//! The entrances: each finds the format of an input, and hands it to that format's reader.

mod detect;
pub mod inspect;
pub mod network;
pub mod nodes;
pub mod stream;
mod supply;
pub mod text;
pub mod whole;
