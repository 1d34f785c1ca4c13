//! All pairs of segments that meet.

use std::fs;
use std::path::PathBuf;

use anyhow::{Context, Result};
use planum::segment::{Options, count_intersections};

use super::Suite;
use crate::bench::Bench;
use crate::cache;
use crate::peer::{Outcome, Peer, Program, Report};
use crate::table::{self, Row, Target};
use crate::timing::Timer;

pub const SUITE: Suite = Suite { name: "segments", rows, run, rust_peer };

const PEERS: &[Peer] = &[
    Peer { name: "geo", program: Program::Rust("segments"), algorithms: &["sweep"], exact: false },
    Peer { name: "CGAL", program: Program::Cpp("segments"), algorithms: &["sweep"], exact: true },
    Peer {
        name: "GEOS",
        program: Program::Python("segments"),
        algorithms: &["tree"],
        exact: false,
    },
];
const ROWS: &[(&str, Target)] = &[
    ("short_sticks", Target::Faster(5.0, &["geo"])),
    ("long_sticks", Target::Faster(3.0, &["geo"])),
    (FROM_PYTHON, Target::Faster(3.0, &["geo"])),
    ("stripes", Target::Faster(2.0, &["CGAL"])),
    ("stripes_and_sticks", Target::None),
    (RAILWAYS, Target::None),
];
const FROM_PYTHON: &str = "long_sticks_from_python";
const RAILWAYS: &str = "railways";
const GROWN: [&str; 2] = ["short_sticks_10x", "stripes_10x"];
const WOVEN: &str = "woven";

fn rows() -> Vec<&'static str> {
    ROWS.iter().map(|row| row.0).chain(GROWN).chain([WOVEN]).collect()
}

fn run(bench: &Bench) -> Result<()> {
    for (index, &(name, target)) in ROWS.iter().filter(|row| bench.wants(row.0)).enumerate() {
        if index == 0 {
            table::start(
                "All pairs of segments, sorted, with their points",
                "pairs",
                None,
                bench.peers(PEERS),
            );
        }
        let workload = name.trim_end_matches("_from_python");
        let file = if name == RAILWAYS { railways()? } else { Some(bench.workload(workload)?) };
        let Some(file) = file else { continue };
        let segments = cache::read::<4>(&file)?;
        let mut ours = bench.library(name, || planum::intersections(&segments))?;
        let pairs: Vec<_> = ours.answer.iter().map(|pair| pair.indices).collect();
        // CGAL gives only a count of points, and leaves out shared ends.
        let points = count_intersections(&segments, Options::new().ignore_joints(true))?;
        let check = |answer: &[f64]| match answer {
            &[count] => (count as u64 != points).then(|| format!("{count} points")),
            _ => {
                let mut theirs: Vec<_> = answer
                    .as_chunks()
                    .0
                    .iter()
                    .map(|&[i, j]| [i.min(j) as usize, i.max(j) as usize])
                    .collect();
                theirs.sort_unstable();
                (theirs != pairs).then(|| format!("{} pairs", theirs.len()))
            }
        };
        if name == FROM_PYTHON {
            cache::install_package()?;
            for (seconds, algorithms) in ours.seconds.iter_mut().zip([&["1"], &["2"]]) {
                let program = Program::Python("python_segments");
                let package = Peer { name: "Planum", program, algorithms, exact: true };
                let outcome = package.run(bench.timer, std::slice::from_ref(&file), check)?;
                let time = outcome.seconds.filter(|_| outcome.flaw.is_none());
                *seconds = time.context("Python and Rust disagree")?;
            }
        }
        // A tree of boxes tests every pair of stripes, which takes GEOS minutes.
        let peers = &PEERS[..PEERS.len() - usize::from(name.starts_with("stripes"))];
        let mut peers = bench.against(name, peers, &[file], check)?;
        if peers.len() + 1 == PEERS.len() {
            peers.push(Outcome {
                peer: "GEOS",
                variant: None,
                seconds: None,
                flaw: Some("not run".into()),
            });
        }
        let peers = &peers;
        Row { name, size: pairs.len(), ours: ours.seconds, baseline: None, peers, target }.print();
    }

    for (index, name) in GROWN.into_iter().filter(|name| bench.wants(name)).enumerate() {
        if index == 0 {
            table::start(
                "All pairs, on ten times the segments",
                "pairs",
                Some("baseline: a tenth"),
                &[],
            );
        }
        let time = |name: &str| {
            let segments = cache::read::<4>(&bench.workload(name)?)?;
            bench.library(name, || planum::intersections(&segments))
        };
        let (tenth, ours) = (time(name.trim_end_matches("_10x"))?, time(name)?);
        let (size, baseline) = (ours.answer.len(), Some(tenth.seconds[0]));
        Row { name, size, ours: ours.seconds, baseline, peers: &[], target: Target::Within(15.0) }
            .print();
    }

    if bench.wants(WOVEN) {
        table::start("Counting 200,000 horizontal and vertical segments", "pairs", None, &[]);
        let segments = cache::read::<4>(&bench.workload(WOVEN)?)?;
        let ours = bench.library(WOVEN, || count_intersections(&segments, Options::new()))?;
        let size = ours.answer as usize;
        Row {
            name: WOVEN,
            size,
            ours: ours.seconds,
            baseline: None,
            peers: &[],
            target: Target::None,
        }
        .print();
    }
    Ok(())
}

/// Natural Earth's railways of North America, if the outside data is there.
fn railways() -> Result<Option<PathBuf>> {
    let Some(source) =
        cache::outside_data(RAILWAYS, "polygons/ne_10m_railroads_north_america.json")
    else {
        return Ok(None);
    };
    let make = |draft: &std::path::Path| {
        let mut collection: serde_json::Value = serde_json::from_slice(&fs::read(&source)?)?;
        let mut edges: Vec<[f64; 2]> = Vec::new();
        for feature in collection["features"].as_array_mut().into_iter().flatten() {
            let line: Vec<[f64; 2]> =
                serde_json::from_value(feature["geometry"]["coordinates"].take())?;
            edges.extend(line.windows(2).flatten());
        }
        Ok(fs::write(draft, bytemuck::cast_slice(edges.as_flattened()))?)
    };
    cache::refresh(cache::in_bench("cache/railways.f64"), &[&source], make).map(Some)
}

#[derive(Clone, Copy)]
struct Numbered(usize, geo::Line);

impl geo::sweep::Cross for Numbered {
    type Scalar = f64;

    fn line(&self) -> geo::Line {
        self.1
    }
}

fn rust_peer(_: &str, timer: Timer, inputs: &[PathBuf]) -> Result<Report> {
    let segments = cache::read::<4>(&inputs[0])?;
    let lines: Vec<_> = segments
        .iter()
        .enumerate()
        .map(|(index, s)| Numbered(index, geo::Line::new([s[0], s[1]], [s[2], s[3]])))
        .collect();
    let pairs = timer.time(|| {
        let found = geo::sweep::Intersections::from_iter(lines.iter().copied());
        found.map(|(a, b, at)| (a.0, b.0, at)).collect::<Vec<_>>()
    });
    Ok(pairs.map(|pairs| pairs.iter().flat_map(|pair| [pair.0 as f64, pair.1 as f64]).collect()))
}
