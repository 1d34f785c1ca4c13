//! The Python package beside the Rust call, and beside Shapely, SciPy and OpenCV.

use anyhow::{Context, Result, bail, ensure};

use super::Suite;
use crate::bench::Bench;
use crate::cache;
use crate::peer::{Outcome, Peer, Program};
use crate::table::{self, Row, Target};

pub const SUITE: Suite =
    Suite { name: "python", rows, run, rust_peer: |_, _, _| bail!("no Rust peer") };

const LIBRARIES: [&str; 3] = ["Shapely", "SciPy", "OpenCV"];
type Question = fn(&[[f64; 2]]) -> planum::Result<f64>;
const HULL: Question = |points| Ok(planum::convex_hull(points)?.len() as f64);

/// Each row with the Rust call, and the ways of peers/python.py: ours on one and two threads, then
/// that of each library, if it has one.
const ROWS: [(&str, Question, [&[&str]; 5]); 4] = [
    (
        "python_hull",
        HULL,
        [&["hull:planum"], &["hull:planum2"], &["hull:shapely"], &["hull:scipy"], &["hull:opencv"]],
    ),
    (
        "python_circle",
        |points| Ok(planum::enclose::circle(points)?.radius),
        [&["circle:planum"], &["circle:planum2"], &["circle:shapely"], &[], &["circle:opencv"]],
    ),
    (
        "python_closest",
        |points| Ok(planum::closest_pair(points)?.distance),
        [&["closest:planum"], &["closest:planum2"], &[], &["closest:scipy"], &[]],
    ),
    (
        TINY,
        HULL,
        [&["tiny:planum"], &["tiny:planum2"], &["tiny:shapely"], &["tiny:scipy"], &["tiny:opencv"]],
    ),
];
const TINY: &str = "python_10_points";

fn rows() -> Vec<&'static str> {
    ROWS.map(|row| row.0).to_vec()
}

fn peer(name: &'static str, algorithms: &'static [&'static str]) -> Peer {
    Peer { name, program: Program::Python("python"), algorithms, exact: false }
}

fn run(bench: &Bench) -> Result<()> {
    let columns = LIBRARIES.map(|name| peer(name, &[]));
    for (index, (name, question, ways)) in
        ROWS.into_iter().filter(|row| bench.wants(row.0)).enumerate()
    {
        if index == 0 {
            cache::install_package()?;
            let title = "From Python, on `square` (OpenCV gets float32; the last row is 1,000 hulls, so it reads in microseconds a call)";
            table::start(title, "points", Some("baseline: the Rust call"), bench.peers(&columns));
        }
        let files = [bench.workload("square")?];
        let mut points = cache::read::<2>(&files[0])?;
        points.truncate(if name == TINY { 10 } else { usize::MAX });
        let calls = if name == TINY { 1_000 } else { 1 };
        let rust = bench.library(name, || {
            (0..calls).try_fold(0.0, |_, _| question(std::hint::black_box(&points)))
        })?;
        let check = |answer: &[f64]| {
            ((answer[0] - rust.answer).abs() > 1e-3 * rust.answer).then(|| answer[0].to_string())
        };
        let mut ours = [0.0; 2];
        for (seconds, way) in ours.iter_mut().zip(ways) {
            let outcome = peer("Planum", way).run(bench.timer, &files, check)?;
            ensure!(outcome.flaw.is_none(), "{name}: Python and Rust disagree");
            *seconds = outcome.seconds.context("no time")?;
        }
        let time = |(column, way): (&Peer, &'static [&'static str])| match way {
            [] => Ok(Outcome {
                peer: column.name,
                variant: None,
                seconds: None,
                flaw: Some("has none".into()),
            }),
            _ => peer(column.name, way).run(bench.timer, &files, check),
        };
        let peers = bench
            .peers(&columns)
            .iter()
            .zip(ways[2..].iter().copied())
            .map(time)
            .collect::<Result<Vec<_>>>()?;
        let target = if name == TINY { Target::None } else { Target::Within(1.05) };
        Row {
            name,
            size: points.len(),
            ours,
            baseline: Some(rust.seconds[0]),
            peers: &peers,
            target,
        }
        .print();
    }
    Ok(())
}
