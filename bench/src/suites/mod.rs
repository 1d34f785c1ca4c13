//! One suite a file.

mod hull;

use crate::bench::Bench;
use crate::peer::RustPeer;

pub const SUITES: &[Suite] = &[hull::SUITE];

pub struct Suite {
    pub name: &'static str,
    /// The names that `--only` accepts.
    pub rows: fn() -> Vec<&'static str>,
    pub run: fn(&Bench) -> anyhow::Result<()>,
    pub rust_peer: RustPeer,
}
