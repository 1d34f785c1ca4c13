//! One answer for each row of a table of many small polygons.

use std::path::{Path, PathBuf};

use anyhow::{Result, bail};
use geo::{Area, Centroid, ConvexHull, MinimumRotatedRect, Validation};
use planum::geometry::{Builder, GeometryType};
use planum::{Geometries, each};

use super::Suite;
use crate::bench::Bench;
use crate::cache;
use crate::peer::{Peer, Program, Report};
use crate::table::{self, Row, Target};
use crate::timing::Timer;

pub const SUITE: Suite = Suite { name: "columns", rows, run, rust_peer };

/// The vertices of each plot in the workload, which has no closing ones.
const CORNERS: usize = 12;

type Call = fn(&Geometries<f64>) -> planum::Result<Answer>;

/// The name of the row and of the peers' algorithm, the call, and the lead over Shapely to reach.
const QUESTIONS: &[(&str, Call, f64)] = &[
    ("each_area", |plots| Ok(Answer::Numbers(each::area(plots))), 1.0),
    ("each_centroid", |plots| each::centroid(plots).map(Answer::Points), 4.0),
    ("each_valid", |plots| Ok(Answer::Flags(each::is_valid(plots))), 4.0),
    ("each_rectangle", |plots| each::enclosing_rectangle(plots).map(Answer::Polygons), 4.0),
    ("each_hull", |plots| each::convex_hull(plots).map(Answer::Polygons), 6.0),
];

#[derive(PartialEq)]
enum Answer {
    Numbers(Vec<f64>),
    Flags(Vec<bool>),
    Points(Geometries<f64>),
    Polygons(Geometries<f64>),
}

impl Answer {
    /// As the peers report it: points by their coordinates, and polygons by their areas.
    fn numbers(self) -> Vec<f64> {
        match self {
            Self::Numbers(numbers) => numbers,
            Self::Flags(flags) => flags.into_iter().map(f64::from).collect(),
            Self::Points(points) => points.vertices().as_flattened().to_vec(),
            Self::Polygons(polygons) => each::area(&polygons),
        }
    }
}

fn rows() -> Vec<&'static str> {
    QUESTIONS.iter().map(|question| question.0).collect()
}

fn peers(algorithm: &'static &'static str) -> [Peer; 2] {
    let algorithms = std::slice::from_ref(algorithm);
    [("Shapely", Program::Python("columns")), ("geo", Program::Rust("columns"))]
        .map(|(name, program)| Peer { name, program, algorithms, exact: false })
}

fn run(bench: &Bench) -> Result<()> {
    let wanted: Vec<_> = QUESTIONS.iter().filter(|question| bench.wants(question.0)).collect();
    let Some((first, ..)) = wanted.first() else { return Ok(()) };
    table::start("Each of 100,000 small polygons", "rows", None, bench.peers(&peers(first)));
    let file = [bench.workload("plots_a")?];
    let mut plots = Builder::new();
    for ring in closed_rings(&file[0])? {
        plots.push(GeometryType::Polygon, [[ring]])?;
    }
    let plots = plots.finish()?;
    for (name, call, factor) in wanted {
        let ours = bench.library(name, || call(&plots))?;
        let want = ours.answer.numbers();
        // The peers round as they go, so only a clear difference counts.
        let check = |got: &[f64]| {
            let same = got.iter().zip(&want).filter(|&(a, b)| (a - b).abs() <= 1e-8).count();
            (same != want.len()).then(|| format!("{} of {} differ", want.len() - same, want.len()))
        };
        let peers = &bench.against(name, &peers(name), &file, check)?;
        let target = Target::Faster(*factor, &["Shapely"]);
        Row { name, size: plots.len(), ours: ours.seconds, baseline: None, peers, target }.print();
    }
    Ok(())
}

fn closed_rings(file: &Path) -> Result<Vec<Vec<[f64; 2]>>> {
    Ok(cache::read(file)?.chunks(CORNERS).map(|ring| [ring, &ring[..1]].concat()).collect())
}

fn rust_peer(algorithm: &str, timer: Timer, inputs: &[PathBuf]) -> Result<Report> {
    let rings = closed_rings(&inputs[0])?.into_iter();
    let plots: Vec<_> = rings.map(|ring| geo::Polygon::new(ring.into(), Vec::new())).collect();
    let plots = || plots.iter();
    let areas = |shapes: Vec<geo::Polygon>| shapes.iter().map(Area::unsigned_area).collect();
    Ok(match algorithm {
        "each_area" => timer.time(|| plots().map(Area::unsigned_area).collect()),
        "each_centroid" => timer
            .time(|| plots().filter_map(Centroid::centroid).map(Into::into).collect())
            .map(Vec::<[f64; 2]>::into_flattened),
        "each_valid" => timer.time(|| plots().map(|plot| f64::from(plot.is_valid())).collect()),
        "each_rectangle" => timer
            .time(|| plots().filter_map(MinimumRotatedRect::minimum_rotated_rect).collect())
            .map(areas),
        "each_hull" => timer.time(|| plots().map(|plot| plot.convex_hull()).collect()).map(areas),
        _ => bail!("no column peer {algorithm}"),
    })
}
