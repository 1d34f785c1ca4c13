//! The npm package under Node, beside delaunator, polygon-clipping and jsts. It has one thread.
//!
//! Triangulations are compared by their number of triangles and the total perimeter of those, and regions by area and
//! validity.

use anyhow::{Context, Result, bail, ensure};

use super::Suite;
use crate::bench::Bench;
use crate::peer::{Peer, Program};
use crate::table::{self, Row, Target};
use crate::{cache, shapes};

pub const SUITE: Suite =
    Suite { name: "node", rows, run, rust_peer: |_, _, _| bail!("no Rust peer") };

/// A row, the work of peers/node.js, and its inputs.
type Task = (&'static str, &'static str, &'static [&'static str]);

/// A title, the peers, the lead that is wanted, how far their answers may differ, and the rows.
type Table = (&'static str, &'static [&'static str], f64, f64, &'static [Task]);

#[rustfmt::skip]
const TABLES: [Table; 3] = [
    ("Delaunay triangles", &["delaunator"], 1.5, 1e-9, &[
        ("node_square", "delaunay", &["square"]),
        ("node_clusters", "delaunay", &["clusters"]),
        ("node_lattice", "delaunay", &["lattice"]),
    ]),
    ("Overlays", &["polygon-clipping", "jsts"], 10.0, 1e-5, &[
        ("node_coasts", "intersection", &["coasts_a", "coasts_b"]),
        ("node_discs", "union", &["discs"]),
        ("node_parcels", "union", &["parcels"]),
        ("node_checker", "xor", &["checker_a", "checker_b"]),
        ("node_plot_pairs", "pairs", &["pairs_a", "pairs_b"]),
    ]),
    // Chords may be placed otherwise.
    ("Buffers", &["jsts"], 10.0, 5e-3, &[
        ("node_coast_0.001", "buffer:0.001", &["coasts_a"]),
        ("node_plots_0.5", "buffer:0.5", &["plots_a"]),
    ]),
];

fn rows() -> Vec<&'static str> {
    TABLES.iter().flat_map(|table| table.4).map(|task| task.0).collect()
}

fn peer(name: &'static str, work: &str) -> Peer {
    let algorithm: &str = format!("{name}:{work}").leak();
    Peer { name, program: Program::Node("node"), algorithms: vec![algorithm].leak(), exact: false }
}

fn run(bench: &Bench) -> Result<()> {
    if rows().into_iter().any(|row| bench.wants(row)) {
        cache::install_npm_packages()?;
    }
    for (title, names, lead, slack, tasks) in TABLES {
        for (index, &(name, work, inputs)) in
            tasks.iter().filter(|task| bench.wants(task.0)).enumerate()
        {
            let peers = Vec::from_iter(names.iter().map(|name| peer(name, work)));
            if index == 0 {
                table::start(
                    &format!("{title}, under Node"),
                    "triangles or features",
                    None,
                    bench.peers(&peers),
                );
            }
            let path = |input: &&str| match work {
                "delaunay" => bench.workload(input),
                _ => shapes::workload(bench, input)?.context("it needs no outside data"),
            };
            let paths = inputs.iter().map(path).collect::<Result<Vec<_>>>()?;
            let planum = peer("planum", work);
            let ours = planum
                .call(planum.algorithms[0], bench.timer, &paths)?
                .map_err(anyhow::Error::msg)?;
            let [size, measure, invalid] = ours.answer[..] else { bail!("{name}: no summary") };
            ensure!(invalid == 0.0, "{name}: Planum's result is not valid");
            let check = |theirs: &[f64]| match theirs {
                [_, _, invalid] if *invalid != 0.0 => Some("invalid".to_owned()),
                _ => ((theirs[1] / measure - 1.0).abs() > slack).then(|| theirs[1].to_string()),
            };
            Row {
                name,
                size: size as usize,
                ours: [ours.seconds, f64::NAN],
                baseline: None,
                peers: &bench.against(name, &peers, &paths, check)?,
                target: Target::Faster(lead, names),
            }
            .print();
        }
    }
    Ok(())
}
