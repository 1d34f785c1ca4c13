//! Nearest neighbours: an index of 1M points is built, and asked 1M times.

use std::num::NonZero;
use std::path::PathBuf;

use anyhow::{Context, Result};
use kiddo::{ImmutableKdTree, SquaredEuclidean};
use planum::neighbours::{Index, Options};

use super::Suite;
use crate::bench::{Bench, Ours};
use crate::cache;
use crate::peer::{Peer, Program, Report};
use crate::table::{self, Row, Target};
use crate::timing::Timer;

pub const SUITE: Suite = Suite { name: "neighbours", rows, run, rust_peer };

const fn kiddo(name: &'static str, algorithms: &'static [&'static str]) -> Peer {
    Peer { name, program: Program::Rust("neighbours"), algorithms, exact: false }
}

const SORTED: &str = "kiddo, with the queries sorted";
const FOR_ONE: &[Peer] = &[kiddo("kiddo", &["1"]), kiddo(SORTED, &["1 sorted"])];
const FOR_TEN: &[Peer] = &[kiddo("kiddo", &["10"]), kiddo(SORTED, &["10 sorted"])];

/// A name, the targets, the queries and `k`.
const ROWS: [(&str, &str, &str, usize); 7] = [
    ("nearest_1", "square", "queries", 1),
    ("nearest_10", "square", "queries", 10),
    ("clusters_from_square", "clusters", "queries", 1),
    ("square_from_afar", "square", "far_queries", 1),
    ("lattice_10", "lattice", "lattice", 10),
    ("equal_10", "equal", "queries", 10),
    ("clusters_10", "clusters", "clusters", 10),
];

fn rows() -> Vec<&'static str> {
    ROWS.map(|row| row.0).into()
}

fn run(bench: &Bench) -> Result<()> {
    for (title, rows) in [
        ("Nearest neighbours of 1M points among 1M, index included", &ROWS[..2]),
        ("The same, on hostile points", &ROWS[2..]),
    ] {
        let has_peers = rows[0].0 == ROWS[0].0;
        for (index, &(name, targets, queries, k)) in
            rows.iter().filter(|row| bench.wants(row.0)).enumerate()
        {
            let peers = if !has_peers {
                &[]
            } else if k == 1 {
                FOR_ONE
            } else {
                FOR_TEN
            };
            if index == 0 {
                table::start(title, "k", None, bench.peers(peers));
            }
            let paths = [bench.workload(targets)?, bench.workload(queries)?];
            let (targets, queries) = (cache::read::<2>(&paths[0])?, cache::read::<2>(&paths[1])?);
            let Ours { seconds: ours, answer } = bench.library(name, || {
                Index::new(&targets)?.nearest_all(&queries, Options::new().k(k))
            })?;
            let indices = answer.into_flat().0;
            let check = |theirs: &[f64]| {
                theirs
                    .iter()
                    .map(|&index| index as u32)
                    .ne(indices.iter().copied())
                    .then(|| "other neighbours".to_owned())
            };
            let peers = &bench.against(name, peers, &paths, check)?;
            let target = if has_peers { Target::Faster(2.0, &["kiddo"]) } else { Target::None };
            Row { name, size: k, ours, baseline: None, peers, target }.print();
        }
    }
    Ok(())
}

/// The numbers of points in the unit square, along a Z-order curve.
fn z_order(points: &[[f64; 2]]) -> Vec<usize> {
    let spread = |value: f64| {
        (0..10).fold(0, |key, bit| key | ((value * 1024.0) as u64 >> bit & 1) << (2 * bit))
    };
    let mut keys: Vec<u64> = points
        .iter()
        .zip(0..)
        .map(|(&[x, y], at)| (spread(x) | spread(y) << 1) << 32 | at)
        .collect();
    keys.sort_unstable();
    keys.into_iter().map(|key| key as u32 as usize).collect()
}

fn rust_peer(algorithm: &str, timer: Timer, inputs: &[PathBuf]) -> Result<Report> {
    let (targets, queries) = (cache::read::<2>(&inputs[0])?, cache::read::<2>(&inputs[1])?);
    let k: NonZero<usize> = algorithm.split(' ').next().context("no k")?.parse()?;
    let timed = timer.time(|| -> Result<Vec<u32>> {
        let tree = ImmutableKdTree::<f64, 2>::new_from_slice(&targets)?;
        let order = if algorithm.ends_with("sorted") {
            z_order(&queries)
        } else {
            (0..queries.len()).collect()
        };
        let (mut indices, mut squares) =
            (vec![0; queries.len() * k.get()], vec![0.0; queries.len() * k.get()]);
        for at in order {
            let query = tree.query(&queries[at]);
            if k.get() == 1 {
                let found = query.nearest_one::<SquaredEuclidean<f64>>().execute();
                (indices[at], squares[at]) = (found.item, found.distance);
            } else {
                for (slot, found) in
                    (at * k.get()..).zip(query.nearest_n::<SquaredEuclidean<f64>>(k).execute())
                {
                    (indices[slot], squares[slot]) = (found.item, found.distance);
                }
            }
        }
        std::hint::black_box(squares);
        Ok(indices)
    });
    Ok(Report {
        seconds: timed.seconds,
        answer: timed.answer?.into_iter().map(f64::from).collect(),
    })
}
