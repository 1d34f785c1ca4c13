//! The farthest pair and the enclosing shapes, beside the hull that they start from.

use std::path::PathBuf;

use anyhow::Result;
use geo::{Area, MinimumRotatedRect};
use planum::enclose;
use planum::pairs::farthest::farthest_pair;

use super::Suite;
use crate::bench::Bench;
use crate::cache;
use crate::peer::{Outcome, Peer, Program, Report};
use crate::table::{self, Row, Target};
use crate::timing::Timer;

pub const SUITE: Suite = Suite { name: "enclose", rows, run, rust_peer };

type Measure = fn(&[[f64; 2]]) -> planum::Result<f64>;

const GEO: Peer = Peer {
    name: "geo",
    program: Program::Rust("enclose"),
    algorithms: &["rectangle"],
    exact: false,
};

const CGAL: Peer = Peer {
    name: "CGAL",
    program: Program::Cpp("enclose"),
    algorithms: &["Min_sphere_of_spheres_d", "Min_circle_2"],
    exact: false,
};

const fn geos(algorithms: &'static [&'static str]) -> Peer {
    Peer { name: "GEOS", program: Program::Python("enclose"), algorithms, exact: false }
}

const QUESTIONS: &[(&str, Measure, &[Peer])] = &[
    ("Farthest pair", |points| Ok(farthest_pair(points)?.distance), &[]),
    (
        "Least rectangle",
        |points| Ok(enclose::rectangle(points)?.area),
        &[GEO, geos(&["rectangle"])],
    ),
    ("Narrowest strip", |points| Ok(enclose::strip(points)?.width), &[]),
    ("Smallest circle", |points| Ok(enclose::circle(points)?.radius), &[CGAL, geos(&["circle"])]),
];
const WORKLOADS: [(&str, f64); 3] = [("square", 1.3), ("disk", 1.3), ("circle", 3.0)];
/// geo and GEOS are left out above this many corners, where quadratic work would take minutes.
const MOST_CORNERS: usize = 100_000;

fn rows() -> Vec<&'static str> {
    WORKLOADS.map(|row| row.0).to_vec()
}

fn run(bench: &Bench) -> Result<()> {
    let wanted: Vec<_> = WORKLOADS.into_iter().filter(|row| bench.wants(row.0)).collect();
    if wanted.is_empty() {
        return Ok(());
    }
    for &(title, measure, peers) in QUESTIONS {
        table::start(
            &format!("{title} of 1M points"),
            "corners",
            Some("baseline: hull"),
            bench.peers(peers),
        );
        let mut growth = Vec::new();
        for &(name, factor) in &wanted {
            let file = bench.workload(name)?;
            let points = cache::read::<2>(&file)?;
            let hull =
                planum::with_threads(1, || bench.timer.time(|| planum::convex_hull(&points)));
            let (size, baseline) = (hull.answer?.len(), Some(hull.seconds));
            let ours = bench.library(name, || measure(&points))?;
            // The peers round as they go, so only a clear difference counts.
            let check = |answer: &[f64]| {
                let close =
                    answer.first().is_some_and(|got| (got / ours.answer - 1.0).abs() < 1e-9);
                (!close).then(|| format!("{answer:?}"))
            };
            let mut outcomes = Vec::new();
            for peer in bench.peers(peers).chunks(1) {
                if size <= MOST_CORNERS || peer[0].name == CGAL.name {
                    outcomes.extend(bench.against(
                        name,
                        peer,
                        std::slice::from_ref(&file),
                        check,
                    )?);
                } else {
                    outcomes.push(left_out(&peer[0]));
                }
            }
            let peers = &outcomes;
            Row { name, size, ours: ours.seconds, baseline, peers, target: Target::Within(factor) }
                .print();
            let tenth = planum::with_threads(1, || {
                bench.timer.time(|| measure(&points[..points.len() / 10]))
            });
            growth.push(format!("{name} {:.1}×", ours.seconds[0] / tenth.seconds));
        }
        println!(
            "\nTime for 1M points over that for 100,000 (target: 15× at most): {}.",
            growth.join(", ")
        );
    }
    Ok(())
}

fn left_out(peer: &Peer) -> Outcome {
    Outcome { peer: peer.name, variant: None, seconds: None, flaw: Some("not run".to_owned()) }
}

fn rust_peer(_: &str, timer: Timer, inputs: &[PathBuf]) -> Result<Report> {
    let line = geo::LineString::from(cache::read::<2>(&inputs[0])?);
    let rectangle = timer.time(|| line.minimum_rotated_rect());
    Ok(rectangle.map(|found| found.iter().map(Area::unsigned_area).collect()))
}
