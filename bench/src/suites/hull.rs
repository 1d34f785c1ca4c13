//! The convex hull, as a library call and as a command.

use std::fmt::Write as _;
use std::fs::{self, File};
use std::path::{Path, PathBuf};
use std::process::Command;

use anyhow::{Context, Result, bail};

use super::Suite;
use crate::bench::Bench;
use crate::peer::{Peer, Program, Report};
use crate::table::{self, Row, Target};
use crate::timing::{Timed, Timer};
use crate::{cache, read_once};

pub const SUITE: Suite = Suite { name: "hull", rows, run, rust_peer };

const PEERS: &[Peer] = &[
    Peer { name: "parry", program: Program::Rust("hull"), algorithms: &["parry"], exact: false },
    Peer { name: "geo", program: Program::Rust("hull"), algorithms: &["geo"], exact: false },
    Peer {
        name: "CGAL",
        program: Program::Cpp("hull"),
        algorithms: &["default", "Andrew", "Bykat"],
        exact: true,
    },
    Peer { name: "GEOS", program: Program::Python("hull"), algorithms: &["default"], exact: false },
];
const COMMAND_PEERS: &[Peer] = &[Peer {
    name: "qconvex",
    program: Program::Process(qconvex),
    algorithms: &["Fx"],
    exact: false,
}];

const TENFOLD: Target = Target::Faster(10.0, &["parry", "geo"]);
const TABLES: &[(&str, &[(&str, Target)])] = &[
    (
        "Hull of 1M points (10M where named)",
        &[
            ("square", TENFOLD),
            ("disk", TENFOLD),
            ("gauss", TENFOLD),
            ("clusters", TENFOLD),
            ("lattice", Target::Faster(10.0, &["geo"])),
            ("circle", Target::Faster(4.0, &["CGAL"])),
            ("near_line", Target::Faster(5.0, &["CGAL"])),
            ("square_10m", Target::Within(1.5)),
            ("disk_10m", Target::None),
        ],
    ),
    (
        "Hull of 1M hostile points",
        &[
            ("sorted_square", Target::None),
            ("sorted_circle", Target::None),
            ("outliers", Target::None),
            ("thin_strip", Target::None),
            ("collinear", Target::Faster(1.5, &["parry", "geo", "CGAL", "GEOS"])),
            ("equal", Target::Faster(1.5, &["parry", "geo", "CGAL", "GEOS"])),
        ],
    ),
    (
        "Hull of 1M points of other types (the peers and the baseline get the same values as f64)",
        &[
            ("disk_f32", Target::None),
            ("disk_i32", Target::None),
            ("disk_i64", Target::None),
            ("circle_f32", Target::None),
            ("circle_i32", Target::None),
            ("circle_i64", Target::None),
        ],
    ),
];
const COMMAND_ROW: &str = "command";

fn rows() -> Vec<&'static str> {
    TABLES.iter().flat_map(|table| table.1).map(|row| row.0).chain([COMMAND_ROW]).collect()
}

fn run(bench: &Bench) -> Result<()> {
    for (title, rows) in TABLES {
        for (index, &(name, target)) in rows.iter().filter(|row| bench.wants(row.0)).enumerate() {
            if index == 0 {
                table::start(title, "corners", Some("baseline: read once"), bench.peers(PEERS));
            }
            library_row(bench, name, target)?;
        }
    }
    if bench.wants(COMMAND_ROW) { command_row(bench) } else { Ok(()) }
}

fn library_row(bench: &Bench, name: &str, target: Target) -> Result<()> {
    let file = bench.workload(name)?;
    let points = cache::read::<2>(&file)?;
    // The workload of each type holds only values that the type represents exactly.
    macro_rules! hull_as {
        ($type:ty) => {{
            let typed: Vec<_> = points.iter().map(|point| point.map(|v| v as $type)).collect();
            bench.library(name, || planum::convex_hull(&typed))?
        }};
    }
    let ours = match name.rsplit('_').next() {
        Some("f32") => hull_as!(f32),
        Some("i32") => hull_as!(i32),
        Some("i64") => hull_as!(i64),
        _ => bench.library(name, || planum::convex_hull(&points))?,
    };
    let baseline = Some(read_once::seconds(bench.timer, points.as_flattened()));
    let peers = &bench.against(name, PEERS, &[file], checker(&points, &ours.answer))?;
    Row { name, size: ours.answer.len(), ours: ours.seconds, baseline, peers, target }.print();
    Ok(())
}

/// Compares sets of corners: a peer may start anywhere, turn either way and close its ring.
fn checker(points: &[[f64; 2]], hull: &[usize]) -> impl Fn(&[f64]) -> Option<String> + use<> {
    let key = |point: &[f64; 2]| point.map(|value| (value + 0.0).to_bits());
    let mut ours: Vec<_> = hull.iter().map(|&index| key(&points[index])).collect();
    ours.sort_unstable();
    move |answer| {
        let mut theirs: Vec<_> = answer.as_chunks().0.iter().map(key).collect();
        theirs.sort_unstable();
        theirs.dedup();
        let other = if theirs.len() == ours.len() { ", not the same" } else { "" };
        (theirs != ours).then(|| format!("{} corners{other}", theirs.len()))
    }
}

fn rust_peer(algorithm: &str, timer: Timer, inputs: &[PathBuf]) -> Result<Report> {
    let points = cache::read::<2>(&inputs[0])?;
    Ok(match algorithm {
        "parry" => {
            let vectors: Vec<_> = points.iter().map(|&point| point.into()).collect();
            let hull = timer.time(|| parry2d_f64::transformation::convex_hull_idx(&vectors));
            hull.map(|indices| indices.iter().flat_map(|&index| points[index]).collect())
        }
        "geo" => {
            // What geo's `ConvexHull` trait calls, less the copy that the trait makes.
            let coords: Vec<geo::Coord> = points.iter().map(|&point| point.into()).collect();
            let hull = timer.time_with(
                &mut coords.clone(),
                |scratch| scratch.copy_from_slice(&coords),
                |scratch| geo::convex_hull::quick_hull(scratch),
            );
            hull.map(|ring| ring.coords().flat_map(|corner| [corner.x, corner.y]).collect())
        }
        _ => bail!("no hull peer {algorithm}"),
    })
}

fn command_row(bench: &Bench) -> Result<()> {
    let planum = cache::planum_command()?;
    let file = bench.workload("square")?;
    let points = cache::read::<2>(&file)?;
    let csv = as_text(&file, "csv", "x,y", ',')?;
    let ours = bench.on_threads(COMMAND_ROW, |threads| {
        let mut command = Command::new(&planum);
        command.arg("hull").arg(&csv).args(["--threads", &threads.to_string()]);
        let Timed { seconds, answer } = bench.timer.time(|| cache::output_of(&mut command));
        answer?;
        let mut json: serde_json::Value =
            serde_json::from_slice(&cache::output_of(command.arg("--json"))?)?;
        Ok(Timed { seconds, answer: serde_json::from_value::<Vec<usize>>(json["indices"].take())? })
    })?;
    let name = COMMAND_ROW;
    let peers = &bench.against(name, COMMAND_PEERS, &[file], checker(&points, &ours.answer))?;
    let title = "`planum hull` on `square` as 1M CSV rows, whole process";
    table::start(title, "corners", None, bench.peers(COMMAND_PEERS));
    let target = Target::Faster(4.0, &["qconvex"]);
    Row { name, size: ours.answer.len(), ours: ours.seconds, baseline: None, peers, target }
        .print();
    Ok(())
}

fn qconvex(timer: Timer, inputs: &[PathBuf]) -> Result<Report> {
    let points = cache::read::<2>(&inputs[0])?;
    let text = as_text(&inputs[0], "qhull", &format!("2\n{}", points.len()), ' ')?;
    let Timed { seconds, answer } = timer
        .time(|| cache::output_of(Command::new("qconvex").arg("Fx").stdin(File::open(&text)?)));
    let mut corners = Vec::new();
    // The first line is the number of corners.
    for line in String::from_utf8(answer?)?.lines().skip(1) {
        corners.extend(points.get(line.trim().parse::<usize>()?).context("no such point")?);
    }
    Ok(Timed { seconds, answer: corners })
}

/// A workload as a table, each number with the fewest digits that give it back exactly.
fn as_text(file: &Path, extension: &str, header: &str, separator: char) -> Result<PathBuf> {
    cache::refresh(file.with_extension(extension), &[file], |draft| {
        let mut text = format!("{header}\n");
        for [x, y] in cache::read(file)? {
            writeln!(text, "{x}{separator}{y}")?;
        }
        Ok(fs::write(draft, text)?)
    })
}

#[test]
fn the_check_ignores_order_and_nothing_else() {
    let check = checker(&[[0.0, 0.0], [1.0, 1.0], [4.0, 0.0], [0.0, 4.0]], &[0, 2, 3]);
    assert_eq!(check(&[0.0, 4.0, 4.0, 0.0, -0.0, 0.0, 0.0, 4.0]), None);
    assert_eq!(check(&[0.0, 4.0, 4.0, 0.0]).unwrap(), "2 corners");
    assert_eq!(check(&[0.0, 4.0, 4.0, 0.0, 1.0, 1.0]).unwrap(), "3 corners, not the same");
}
