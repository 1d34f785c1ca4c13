//! The closest pair, beside k-d trees and the textbook sweep.

use std::num::NonZero;
use std::path::PathBuf;

use anyhow::{Result, ensure};
use kiddo::{ImmutableKdTree, SquaredEuclidean};
use planum::pairs::Pair;
use planum::pairs::closest::{Algorithm, Options, closest_pair, closest_pair_with};

use super::Suite;
use crate::bench::{Bench, Ours};
use crate::cache;
use crate::peer::{Peer, Program, Report};
use crate::table::{self, Row, Target};
use crate::timing::Timer;

pub const SUITE: Suite = Suite { name: "closest", rows, run, rust_peer };

const PEERS: &[Peer] = &[
    Peer {
        name: "kiddo",
        program: Program::Rust("closest"),
        algorithms: &["nearest", "shrinking radius"],
        exact: false,
    },
    Peer {
        name: "cKDTree",
        program: Program::Python("closest"),
        algorithms: &["default"],
        exact: false,
    },
];
/// For work that takes a large part of a second, or more.
const ONCE: Timer = Timer { budget: 0.0, runs: 1 };

const USUAL: &[&str] = &["square", "clusters", "lattice", "circle", "near_line"];
const HOSTILE: &[&str] = &["vertical", "cross", "tenths", "equal", "outliers", "sorted_square"];
const TENFOLD: &[&str] = &["square_10m", "clusters_10m", "lattice_10m"];

fn rows() -> Vec<&'static str> {
    [USUAL, HOSTILE, TENFOLD].concat()
}

fn run(bench: &Bench) -> Result<()> {
    let wanted = |rows: &'static [&str]| rows.iter().filter(|row| bench.wants(row)).enumerate();
    let tables = [
        ("Closest pair of 1M points", USUAL, PEERS, Target::Faster(10.0, &["kiddo", "cKDTree"])),
        ("Closest pair of 1M hostile points", HOSTILE, &[], Target::None),
    ];
    for (title, rows, peers, target) in tables {
        for (index, name) in wanted(rows) {
            if index == 0 {
                table::start(title, "points", Some("Planum's sweep"), bench.peers(peers));
            }
            beside_sweep(bench, name, peers, target)?;
        }
    }
    for (index, name) in wanted(TENFOLD) {
        if index == 0 {
            table::start("Closest pair of 10M points", "points", Some("baseline: 1M"), &[]);
        }
        let baseline = Some(measure(bench, name.trim_end_matches("_10m"))?.1.seconds[0]);
        let (points, Ours { seconds: ours, .. }) = measure(bench, name)?;
        let target = Target::Within(13.0);
        Row { name, size: points.len(), ours, baseline, peers: &[], target }.print();
    }
    Ok(())
}

fn measure(bench: &Bench, name: &str) -> Result<(Vec<[f64; 2]>, Ours<Pair>)> {
    let points = cache::read::<2>(&bench.workload(name)?)?;
    let ours = bench.library(name, || closest_pair(&points))?;
    Ok((points, ours))
}

fn beside_sweep(bench: &Bench, name: &str, peers: &[Peer], target: Target) -> Result<()> {
    let (points, Ours { seconds: ours, answer }) = measure(bench, name)?;
    let options = Options::new().algorithm(Algorithm::Sweep);
    let sweep = bench.timer.time(|| closest_pair_with(&points, options));
    ensure!(sweep.answer? == answer, "{name}: the sweep finds another pair");
    // The peers round, and break ties in their own ways, so only the distance is compared.
    let check = |theirs: &[f64]| match theirs {
        [distance] if (distance - answer.distance).abs() <= 1e-14 * answer.distance => None,
        _ => Some(format!("distance {theirs:?}")),
    };
    let peers = &bench.against(name, peers, &[bench.workload(name)?], check)?;
    Row { name, size: points.len(), ours, baseline: Some(sweep.seconds), peers, target }.print();
    Ok(())
}

fn rust_peer(algorithm: &str, _: Timer, inputs: &[PathBuf]) -> Result<Report> {
    const ITSELF_AND_ANOTHER: NonZero<usize> = NonZero::new(2).unwrap();
    let points = cache::read::<2>(&inputs[0])?;
    let shrinks = algorithm == "shrinking radius";
    let timed = ONCE.time(|| -> Result<f64> {
        let tree = ImmutableKdTree::<f64, 2>::new_from_slice(&points)?;
        // In the tree's own order, one query finds the cache warm from the last.
        let least = tree.iter().fold(f64::MAX, |least, (_, point)| {
            let query = tree.query(&point).nearest_n::<SquaredEuclidean<f64>>(ITSELF_AND_ANOTHER);
            let found = if shrinks { query.within(least).execute() } else { query.execute() };
            found.get(1).map_or(least, |other| least.min(other.distance))
        });
        Ok(least.sqrt())
    });
    Ok(Report { seconds: timed.seconds, answer: vec![timed.answer?] })
}
