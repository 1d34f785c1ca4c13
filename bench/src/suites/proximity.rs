//! The distance between two long lines, with the building of indexes on the clock.

use std::f64::consts::TAU;
use std::fs;
use std::path::PathBuf;

use anyhow::Result;
use geo::{Distance, Euclidean};
use planum::proximity::{Set, nearest};

use super::Suite;
use crate::bench::Bench;
use crate::cache;
use crate::peer::{Peer, Program, Report};
use crate::table::{self, Row, Target};
use crate::timing::Timer;

pub const SUITE: Suite = Suite { name: "proximity", rows, run, rust_peer };

type Line = Vec<[f64; 2]>;

const PEERS: &[Peer] = &[
    Peer {
        name: "geo",
        program: Program::Rust("proximity"),
        algorithms: &["distance"],
        exact: false,
    },
    Peer {
        name: "GEOS",
        program: Program::Python("proximity"),
        algorithms: &["prepared"],
        exact: false,
    },
];
/// The rows are small because the peers take too long on more; the scaling rows are larger.
const SCENES: [(&str, usize); 3] = [("coasts", 10_000), ("rings", 4_000), ("diagonals", 4_000)];
const SCALING: [&str; 3] = ["coasts_scaling", "rings_scaling", "diagonals_scaling"];

fn rows() -> Vec<&'static str> {
    SCENES.iter().map(|row| row.0).chain(SCALING).collect()
}

fn run(bench: &Bench) -> Result<()> {
    for (index, (name, size)) in SCENES.into_iter().filter(|row| bench.wants(row.0)).enumerate() {
        if index == 0 {
            table::start("Distance between two lines", "vertices each", None, bench.peers(PEERS));
        }
        let lines = scene(bench, name, size)?;
        let files = [0, 1].map(|side| cache::in_bench(&format!("cache/{name}_{side}.f64")));
        for (file, line) in files.iter().zip(&lines) {
            fs::write(file, bytemuck::cast_slice(line.as_flattened()))?;
        }
        let ours = bench.library(name, || distance(&lines))?;
        let check = |got: &[f64]| match got {
            [got] if (got - ours.answer).abs() <= 1e-9 * ours.answer => None,
            _ => Some(format!("{got:?} for {}", ours.answer)),
        };
        let peers = &bench.against(name, PEERS, &files, check)?;
        let target = if name == "coasts" { Target::Faster(3.0, &["GEOS"]) } else { Target::None };
        Row { name, size, ours: ours.seconds, baseline: None, peers, target }.print();
    }
    for (index, name) in SCALING.into_iter().filter(|row| bench.wants(row)).enumerate() {
        if index == 0 {
            table::start("Distance on ten times the input", "vertices each", Some("a tenth"), &[]);
        }
        let size = 100_000;
        let (small, large) = (scene(bench, name, size / 10)?, scene(bench, name, size)?);
        let baseline = Some(bench.library(name, || distance(&small))?.seconds[0]);
        let ours = bench.library(name, || distance(&large))?.seconds;
        Row { name, size, ours, baseline, peers: &[], target: Target::Within(13.0) }.print();
    }
    Ok(())
}

fn distance([a, b]: &[Line; 2]) -> planum::Result<f64> {
    Ok(nearest(Set::new().add_line(a)?, Set::new().add_line(b)?)?.distance)
}

/// Two coasts side by side, two concentric rings, or two zigzags of long parallel diagonals.
fn scene(bench: &Bench, row: &str, size: usize) -> Result<[Line; 2]> {
    let both = |vertex: &dyn Fn(f64, usize) -> [f64; 2]| {
        [0.0, 1.0].map(|side| (0..size).map(|at| vertex(side, at)).collect())
    };
    Ok(if row.starts_with("coasts") {
        let coast = cache::read::<2>(&bench.workload("coast")?)?;
        let xs = || coast.iter().map(|point| point[0]);
        let width = xs().fold(f64::MIN, f64::max) - xs().fold(f64::MAX, f64::min);
        both(&|side, at| {
            let [x, y] = coast[at * coast.len() / size];
            [x + side * width, y]
        })
    } else if row.starts_with("rings") {
        both(&|side, at| {
            let (sin, cos) = (TAU * at as f64 / size as f64).sin_cos();
            [(1.0 + side) * cos, (1.0 + side) * sin]
        })
    } else {
        both(&|side, at| {
            let end = (at % 2 * size * 10) as f64;
            [end, end + at as f64 + side * (size + 5) as f64]
        })
    })
}

fn rust_peer(_algorithm: &str, timer: Timer, inputs: &[PathBuf]) -> Result<Report> {
    let line = |file| cache::read::<2>(file).map(geo::LineString::from);
    let (first, second) = (line(&inputs[0])?, line(&inputs[1])?);
    Ok(timer.time(|| vec![Euclidean.distance(&first, &second)]))
}
