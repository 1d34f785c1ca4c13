//! Overlays and buffers, from `f64` rings to polygons.
//!
//! Results are compared by area. A peer's is also tested for validity, and for how many of the input's vertices it
//! moved, of those that Planum's result has.

mod peers;

use std::cell::RefCell;
use std::collections::HashSet;
use std::path::PathBuf;

use anyhow::{Result, bail};
use planum::overlay::{self, Fill, Operation, Options};
use planum::{Geometries, buffer, each};

use super::Suite;
use crate::bench::{Bench, Ours};
use crate::peer::{Peer, Program};
use crate::shapes::{self, read};
use crate::table::{self, Row, Target};

pub const SUITE: Suite = Suite { name: "regions", rows, run, rust_peer: peers::run };

#[derive(Clone, Copy, Debug, PartialEq)]
enum Work {
    Intersection,
    Xor,
    Dissolve,
    Repair,
    /// The intersection of each pair of rows.
    Rows,
    Buffer,
    BufferDissolved,
}

struct Task {
    name: &'static str,
    work: Work,
    inputs: &'static [&'static str],
    distance: f64,
    target: Target,
}

const ALL: &[&str] = &["i_overlay", "polyclip", "Clipper2", "GEOS"];

const fn task(
    name: &'static str,
    work: Work,
    inputs: &'static [&'static str],
    distance: f64,
    target: Target,
) -> Task {
    Task { name, work, inputs, distance, target }
}

#[rustfmt::skip]
const OVERLAYS: &[Task] = &[
    task("coasts_intersection", Work::Intersection, &["coasts_a", "coasts_b"], 0.0, Target::Faster(2.0, ALL)),
    task("discs", Work::Dissolve, &["discs"], 0.0, Target::Faster(2.0, ALL)),
    task("parcels", Work::Dissolve, &["parcels"], 0.0, Target::Faster(1.5, ALL)),
    task("checker", Work::Xor, &["checker_a", "checker_b"], 0.0, Target::Faster(1.25, ALL)),
    task("scribble", Work::Repair, &["scribble"], 0.0, Target::Faster(1.25, ALL)),
    task("countries", Work::Intersection, &["countries", "countries_shifted"], 0.0, Target::Faster(1.25, ALL)),
    task("plot_pairs", Work::Rows, &["pairs_a", "pairs_b"], 0.0, Target::Faster(5.0, &["GEOS"])),
];
#[rustfmt::skip]
const BUFFERS: &[Task] = &[
    task("railways_0.05", Work::BufferDissolved, &["railways"], 0.05, Target::Faster(2.0, ALL)),
    task("coast_0.001", Work::Buffer, &["coasts_a"], 0.001, Target::Faster(5.0, ALL)),
    task("coast_0.01", Work::Buffer, &["coasts_a"], 0.01, Target::None),
    task("plots_0.5", Work::Buffer, &["plots_a"], 0.5, Target::Faster(5.0, &["GEOS"])),
];
/// Each with the row that it is ten times.
#[rustfmt::skip]
const LARGER: &[(Task, &Task)] = &[
    (task("coasts_10x", Work::Intersection, &["coasts_a_10x", "coasts_b_10x"], 0.0, Target::Within(15.0)), &OVERLAYS[0]),
    (task("discs_10x", Work::Dissolve, &["discs_10x"], 0.0, Target::Within(15.0)), &OVERLAYS[1]),
    (task("discs_10x_deeper", Work::Dissolve, &["discs_10x_deeper"], 0.0, Target::Within(15.0)), &OVERLAYS[1]),
    (task("parcels_10x", Work::Dissolve, &["parcels_10x"], 0.0, Target::Within(15.0)), &OVERLAYS[2]),
    (task("coast_0.001_10x", Work::Buffer, &["coasts_a_10x"], 0.001, Target::Within(15.0)), &BUFFERS[1]),
];

fn rows() -> Vec<&'static str> {
    OVERLAYS
        .iter()
        .chain(BUFFERS)
        .chain(LARGER.iter().map(|pair| &pair.0))
        .map(|task| task.name)
        .collect()
}

/// The area, whether it is invalid, and how many of its vertices are the input's.
fn summary(inputs: &[Geometries<f64>], result: &Geometries<f64>) -> Vec<f64> {
    let bits = |vertex: &[f64; 2]| vertex.map(f64::to_bits);
    let given: HashSet<_> = inputs.iter().flat_map(Geometries::vertices).map(bits).collect();
    let kept: HashSet<_> =
        result.vertices().iter().map(bits).filter(|vertex| given.contains(vertex)).collect();
    vec![
        each::area(result).iter().sum(),
        f64::from(each::is_valid(result).contains(&false)),
        kept.len() as f64,
    ]
}

struct Measured {
    paths: Vec<PathBuf>,
    seconds: [f64; 2],
    vertices: usize,
    summary: Vec<f64>,
}

fn measure(bench: &Bench, task: &Task) -> Result<Option<Measured>> {
    let paths = task
        .inputs
        .iter()
        .map(|name| shapes::workload(bench, name))
        .collect::<Result<Option<Vec<_>>>>()?;
    let Some(paths) = paths else { return Ok(None) };
    let inputs = paths.iter().map(|path| read(path)).collect::<Result<Vec<_>>>()?;
    let (a, b, options) = (&inputs[0], &inputs[inputs.len() - 1], Options::new());
    let Ours { seconds, answer } = bench.library(task.name, || match task.work {
        Work::Intersection => overlay::overlay(a, b, Operation::Intersection, options),
        Work::Xor => overlay::overlay(a, b, Operation::Xor, options),
        Work::Dissolve => overlay::dissolve(a, options),
        Work::Repair => overlay::repair(a, Fill::EvenOdd, options),
        Work::Rows => each::overlay(a, b, Operation::Intersection, options),
        work => buffer::buffer(
            a,
            task.distance,
            buffer::Options::new().dissolve(work == Work::BufferDissolved),
        ),
    })?;
    let summary = summary(&inputs, &answer);
    if summary[1] != 0.0 {
        bail!("{}: Planum's result is not valid", task.name);
    }
    Ok(Some(Measured { paths, seconds, vertices: answer.vertices().len(), summary }))
}

fn peers_for(task: &Task) -> Vec<Peer> {
    let peer = |&name: &&'static str| {
        let algorithm: &str =
            format!("{name}:{}:{:?}:{}", task.name, task.work, task.distance).leak();
        let program =
            if name == "GEOS" { Program::Python("regions") } else { Program::Rust("regions") };
        Peer { name, program, algorithms: vec![algorithm].leak(), exact: false }
    };
    ALL[usize::from(task.distance > 0.0)..].iter().map(peer).collect()
}

fn run(bench: &Bench) -> Result<()> {
    for (title, tasks) in [("Overlay, dissolve and repair", OVERLAYS), ("Buffers", BUFFERS)] {
        for (index, task) in tasks.iter().filter(|task| bench.wants(task.name)).enumerate() {
            let peers = peers_for(task);
            if index == 0 {
                table::start(title, "vertices", None, bench.peers(&peers));
            }
            let Some(ours) = measure(bench, task)? else { continue };
            // Chords may be placed otherwise.
            let (slack, mut outcomes) = (if task.distance > 0.0 { 5e-3 } else { 1e-5 }, Vec::new());
            for peer in peers {
                let remarks = RefCell::new(Vec::new());
                let check = |theirs: &[f64]| {
                    let moved = 100.0 * (1.0 - theirs[2] / ours.summary[2]);
                    remarks
                        .borrow_mut()
                        .extend((moved >= 1.0).then(|| format!("moved {moved:.0}%")));
                    let is_off = (theirs[0] / ours.summary[0] - 1.0).abs() > slack;
                    if is_off {
                        Some("area".to_owned())
                    } else {
                        (theirs[1] != 0.0).then(|| "invalid".to_owned())
                    }
                };
                for mut outcome in bench.against(task.name, &[peer], &ours.paths, check)? {
                    outcome.variant = remarks.borrow_mut().pop().map(|remark| &*remark.leak());
                    outcomes.push(outcome);
                }
            }
            Row {
                name: task.name,
                size: ours.vertices,
                ours: ours.seconds,
                baseline: None,
                peers: &outcomes,
                target: task.target,
            }
            .print();
        }
    }
    for (index, (task, smaller)) in
        LARGER.iter().filter(|pair| bench.wants(pair.0.name)).enumerate()
    {
        if index == 0 {
            table::start(
                "Regions of ten times the input",
                "vertices",
                Some("baseline: a tenth"),
                &[],
            );
        }
        if let (Some(small), Some(ours)) = (measure(bench, smaller)?, measure(bench, task)?) {
            Row {
                name: task.name,
                size: ours.vertices,
                ours: ours.seconds,
                baseline: Some(small.seconds[0]),
                peers: &[],
                target: task.target,
            }
            .print();
        }
    }
    Ok(())
}
