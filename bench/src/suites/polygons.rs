//! Simplicity of one large ring, and the validity and area of real multipolygons.

use std::fs;
use std::path::{Path, PathBuf};

use anyhow::{Result, bail};
use geo::{Area, Validation};
use planum::polygon::{self, multi};

use super::Suite;
use crate::bench::Bench;
use crate::cache;
use crate::peer::{Peer, Program, Report};
use crate::table::{self, Row, Target};
use crate::timing::Timer;

pub const SUITE: Suite = Suite { name: "polygons", rows, run, rust_peer };

type Ring = Vec<[f64; 2]>;
type Feature = Vec<Vec<Ring>>;

const fn geo(algorithms: &'static [&'static str]) -> Peer {
    Peer { name: "geo", program: Program::Rust("polygons"), algorithms, exact: false }
}

const fn geos(algorithms: &'static [&'static str]) -> Peer {
    Peer { name: "GEOS", program: Program::Python("polygons"), algorithms, exact: false }
}

const CGAL: Peer =
    Peer { name: "CGAL", program: Program::Cpp("polygons"), algorithms: &["simple"], exact: true };
// geo tests every pair of edges, which takes minutes on these rings.
const SIMPLE_PEERS: &[Peer] = &[CGAL, geos(&["simple"])];
const VALID_PEERS: &[Peer] = &[geo(&["valid"]), geos(&["valid"])];
const AREA_PEERS: &[Peer] = &[geo(&["area"]), geos(&["area"])];

const RINGS: [(&str, Target); 3] =
    [("coast", Target::Faster(8.0, &["CGAL"])), ("star", Target::None), ("zigzag", Target::None)];
const SCALING: [&str; 3] = ["coast_scaling", "star_scaling", "zigzag_scaling"];
const COUNTRIES: [&str; 2] = ["countries_valid", "countries_area"];

fn rows() -> Vec<&'static str> {
    RINGS.iter().map(|row| row.0).chain(SCALING).chain(COUNTRIES).collect()
}

fn run(bench: &Bench) -> Result<()> {
    for (index, (name, target)) in RINGS.into_iter().filter(|row| bench.wants(row.0)).enumerate() {
        if index == 0 {
            table::start("Is a ring simple", "vertices", None, bench.peers(SIMPLE_PEERS));
        }
        // On the hostile rings GEOS takes quadratic time, so they are kept small.
        let ring = ring(bench, name, if name == "coast" { 100_000 } else { 10_000 })?;
        let file = cache::in_bench(&format!("cache/ring_{name}.f64"));
        fs::write(&file, bytemuck::cast_slice(ring.as_flattened()))?;
        let ours = bench.library(name, || polygon::is_simple(&ring))?;
        let want = [f64::from(ours.answer)];
        let peers = &bench.against(name, SIMPLE_PEERS, &[file], |got| differences(got, &want))?;
        Row { name, size: ring.len(), ours: ours.seconds, baseline: None, peers, target }.print();
    }
    for (index, name) in SCALING.into_iter().filter(|row| bench.wants(row)).enumerate() {
        if index == 0 {
            table::start("Is-simple on ten times the input", "vertices", Some("a tenth"), &[]);
        }
        let size = if name.starts_with("coast") { 100_000 } else { 1_000_000 };
        let (small, large) = (ring(bench, name, size / 10)?, ring(bench, name, size)?);
        let baseline = Some(bench.library(name, || polygon::is_simple(&small))?.seconds[0]);
        let ours = bench.library(name, || polygon::is_simple(&large))?.seconds;
        Row { name, size, ours, baseline, peers: &[], target: Target::Within(15.0) }.print();
    }
    COUNTRIES.into_iter().filter(|row| bench.wants(row)).try_for_each(|row| country_row(bench, row))
}

/// A simple ring of `size` vertices. In a star or a zigzag most edges are long and side by side.
fn ring(bench: &Bench, row: &str, size: usize) -> Result<Ring> {
    Ok(if row.starts_with("coast") {
        let coast = cache::read(&bench.workload("coast")?)?;
        coast.iter().copied().step_by(coast.len() / size).collect()
    } else if row.starts_with("star") {
        let points = &cache::read(&bench.workload("square")?)?[..size];
        polygon::connect(points)?.into_iter().map(|at| points[at]).collect()
    } else {
        let width = size as f64;
        let tooth = |k: usize| [(k % 2) as f64 * width, (k % 2) as f64 * width + k as f64];
        (0..size - 1).map(tooth).chain([[-1.0, 0.0]]).collect()
    })
}

fn country_row(bench: &Bench, name: &str) -> Result<()> {
    let Some(source) = cache::outside_data(name, "polygons/ne_50m_admin_0_countries.geojson")
    else {
        return Ok(());
    };
    let make = |draft: &Path| flatten(&source, draft);
    let file = cache::refresh(cache::in_bench("cache/country_rings.f64"), &[&source], make)?;
    let features = read_features(&file)?;
    let (title, peers, measure): (_, _, fn(&Feature) -> planum::Result<f64>) = match name {
        "countries_valid" => {
            ("Validity of each country", VALID_PEERS, |parts| multi::is_valid(parts).map(f64::from))
        }
        _ => ("Area of each country, which the peers sum in plain floats", AREA_PEERS, |parts| {
            multi::area(parts)
        }),
    };
    table::start(title, "countries", None, bench.peers(peers));
    let ours =
        bench.library(name, || features.iter().map(measure).collect::<Result<Vec<_>, _>>())?;
    let peers = &bench.against(name, peers, &[file], |got| differences(got, &ours.answer))?;
    let (size, target) = (features.len(), Target::None);
    Row { name, size, ours: ours.seconds, baseline: None, peers, target }.print();
    Ok(())
}

fn differences(got: &[f64], want: &[f64]) -> Option<String> {
    let same = got.iter().zip(want).filter(|&(a, b)| (a - b).abs() <= 1e-9 * b.abs()).count();
    (same != want.len()).then(|| format!("{} of {} differ", want.len() - same, want.len()))
}

/// Writes GeoJSON's polygons as rows of feature, part, ring, x and y.
fn flatten(source: &Path, target: &Path) -> Result<()> {
    let mut collection: serde_json::Value = serde_json::from_slice(&fs::read(source)?)?;
    let mut rows = Vec::new();
    for (number, feature) in collection["features"].as_array_mut().into_iter().flatten().enumerate()
    {
        let coordinates = feature["geometry"]["coordinates"].take();
        let parts: Feature = match feature["geometry"]["type"].as_str() {
            Some("Polygon") => vec![serde_json::from_value(coordinates)?],
            _ => serde_json::from_value(coordinates)?,
        };
        for (part, rings) in parts.iter().enumerate() {
            for (ring, points) in rings.iter().enumerate() {
                rows.extend(
                    points
                        .iter()
                        .flat_map(|&[x, y]| [number as f64, part as f64, ring as f64, x, y]),
                );
            }
        }
    }
    Ok(fs::write(target, bytemuck::cast_slice(&rows))?)
}

fn read_features(file: &Path) -> Result<Vec<Feature>> {
    fn groups(rows: &[[f64; 5]], column: usize) -> impl Iterator<Item = &[[f64; 5]]> {
        rows.chunk_by(move |a, b| a[column] == b[column])
    }
    let ring = |rows: &[[f64; 5]]| rows.iter().map(|&[.., x, y]| [x, y]).collect();
    let part = |rows| groups(rows, 2).map(ring).collect();
    let rows = cache::read(file)?;
    Ok(groups(&rows, 0).map(|rows| groups(rows, 1).map(part).collect()).collect())
}

fn rust_peer(algorithm: &str, timer: Timer, inputs: &[PathBuf]) -> Result<Report> {
    let part = |rings: Vec<Ring>| {
        let mut rings: Vec<geo::LineString> = rings.into_iter().map(Into::into).collect();
        geo::Polygon::new(rings.remove(0), rings)
    };
    let features = read_features(&inputs[0])?.into_iter();
    let shapes: Vec<geo::MultiPolygon> =
        features.map(|parts| parts.into_iter().map(part).collect()).collect();
    Ok(match algorithm {
        "valid" => timer.time(|| shapes.iter().map(|shape| f64::from(shape.is_valid())).collect()),
        "area" => timer.time(|| shapes.iter().map(Area::unsigned_area).collect()),
        _ => bail!("no polygon peer {algorithm}"),
    })
}
