//! One suite a file.

mod closest;
mod columns;
mod enclose;
mod grids;
mod hull;
mod locate;
mod meshes;
mod neighbours;
mod node;
mod polygons;
mod proximity;
mod python;
mod regions;
mod relations;
mod roads;
mod routes;
mod segments;
mod tables;

use crate::bench::Bench;
use crate::peer::RustPeer;

pub const SUITES: &[Suite] = &[
    hull::SUITE,
    segments::SUITE,
    polygons::SUITE,
    columns::SUITE,
    tables::SUITE,
    locate::SUITE,
    closest::SUITE,
    enclose::SUITE,
    proximity::SUITE,
    meshes::SUITE,
    neighbours::SUITE,
    regions::SUITE,
    relations::SUITE,
    roads::SUITE,
    grids::SUITE,
    routes::SUITE,
    python::SUITE,
    node::SUITE,
];

pub struct Suite {
    pub name: &'static str,
    /// The names that `--only` accepts.
    pub rows: fn() -> Vec<&'static str>,
    pub run: fn(&Bench) -> anyhow::Result<()>,
    pub rust_peer: RustPeer,
}
