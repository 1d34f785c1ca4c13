//! Point location, with the building of each index on the clock.

mod peers;
mod scenes;

use std::fs;
use std::path::PathBuf;

use anyhow::{Result, bail, ensure};
use planum::locate::{Index, Location, Place, in_multipolygon};
use planum_io::{Geometries, Input, ReadOptions};

use super::Suite;
use crate::bench::{Bench, Ours};
use crate::cache;
use crate::peer::{Peer, Program};
use crate::table::{self, Row, Target};
use scenes::{Feature, HOSTILE, Xy};

pub const SUITE: Suite = Suite { name: "locate", rows, run, rust_peer: peers::run };

const PEERS: &[Peer] = &[
    Peer {
        name: "GEOS",
        program: Program::Python("locate"),
        algorithms: &["prepared", "STRtree"],
        exact: false,
    },
    in_rust("geo", &["geo"]),
    in_rust("tg", &["natural", "ystripes"]),
];
const ON_OVERLAPS: &[Peer] =
    &[in_rust("geo", &["geo in order"]), in_rust("tg", &["natural in order", "ystripes in order"])];

const fn in_rust(name: &'static str, algorithms: &'static [&'static str]) -> Peer {
    Peer { name, program: Program::Rust("locate"), algorithms, exact: false }
}

const COAST: &str = "in_coast";
const COUNTRIES: &str = "in_countries";
const COUNTRIES_FILE: &str = "polygons/ne_50m_admin_0_countries.geojson";

fn rows() -> Vec<&'static str> {
    [COAST, COUNTRIES].into_iter().chain(HOSTILE.iter().map(|row| row.0)).collect()
}

fn run(bench: &Bench) -> Result<()> {
    let square = || cache::read::<2>(&bench.workload("square")?);
    if bench.wants(COAST) || bench.wants(COUNTRIES) {
        table::start("Location of 1M points, index included", "inside", None, bench.peers(PEERS));
    }
    if bench.wants(COAST) {
        let coast = [vec![vec![cache::read(&bench.workload("coast")?)?]]];
        beside_peers(bench, COAST, &coast, &square()?, PEERS, Target::Faster(10.0, &["GEOS"]))?;
    }
    if bench.wants(COUNTRIES)
        && let Some(countries) = countries()?
    {
        let world = |[x, y]: Xy| [360.0 * x - 180.0, 180.0 * y - 90.0];
        let points: Vec<_> = square()?.into_iter().map(world).collect();
        beside_peers(bench, COUNTRIES, &countries, &points, PEERS, Target::None)?;
    }
    // The peers would take minutes on the larger scenes.
    for (row, &(name, scene)) in HOSTILE.iter().filter(|row| bench.wants(row.0)).enumerate() {
        let peers = if name == "in_nested" { ON_OVERLAPS } else { &PEERS[1..] };
        if row == 0 {
            let title = "Location of 100,000 points in hostile shapes of 10,000 vertices";
            table::start(title, "inside", None, bench.peers(peers));
        }
        beside_peers(bench, name, &scene(10_000), &square()?[..100_000], peers, Target::None)?;
    }
    for (row, &(name, scene)) in HOSTILE.iter().filter(|row| bench.wants(row.0)).enumerate() {
        if row == 0 {
            let title = "Location of 1M points in hostile shapes of 100,000 vertices";
            table::start(title, "inside", Some("baseline: a tenth of both"), &[]);
        }
        let points = square()?;
        let tenth = measure(bench, name, &scene(10_000), &points[..points.len() / 10])?;
        let ours = measure(bench, name, &scene(100_000), &points)?;
        let (size, baseline) = (holders(&ours.answer).flatten().count(), Some(tenth.seconds[0]));
        let target = Target::Within(15.0);
        Row { name, size, ours: ours.seconds, baseline, peers: &[], target }.print();
    }
    Ok(())
}

/// Times the index, and holds a sample of its answers against the crossing test.
fn measure(
    bench: &Bench,
    name: &str,
    scene: &[Feature],
    points: &[Xy],
) -> Result<Ours<Vec<Place>>> {
    let ours = bench.library(name, || Index::of_features(scene)?.locate_all(points))?;
    for (point, holder) in points.iter().zip(holders(&ours.answer)).take(200) {
        let holds = |feature: &Feature| in_multipolygon(point, feature) == Ok(Location::Inside);
        ensure!(holder == scene.iter().position(holds), "{name}: wrong at {point:?}");
    }
    Ok(ours)
}

fn holders(places: &[Place]) -> impl Iterator<Item = Option<usize>> {
    places.iter().map(|place| place.feature().filter(|_| place.location() == Location::Inside))
}

/// A peer answers with the first feature that holds each point, or -1.
fn beside_peers(
    bench: &Bench,
    name: &str,
    scene: &[Feature],
    points: &[Xy],
    peers: &[Peer],
    target: Target,
) -> Result<()> {
    let ours = measure(bench, name, scene, points)?;
    let wanted: Vec<_> = holders(&ours.answer).map(|at| at.map_or(-1.0, |at| at as f64)).collect();
    let check = |answer: &[f64]| {
        let same = wanted.iter().zip(answer).filter(|(a, b)| a == b).count();
        (answer != wanted).then(|| format!("{} points", wanted.len() - same))
    };
    let peers = &bench.against(name, peers, &write_inputs(name, scene, points)?, check)?;
    let size = holders(&ours.answer).flatten().count();
    Row { name, size, ours: ours.seconds, baseline: None, peers, target }.print();
    Ok(())
}

/// The points, the vertices, and for each closed ring its feature, place in its polygon and size.
fn write_inputs(name: &str, scene: &[Feature], points: &[Xy]) -> Result<Vec<PathBuf>> {
    let (mut vertices, mut rings) = (Vec::new(), Vec::new());
    for (feature, polygons) in scene.iter().enumerate() {
        for (place, ring) in polygons.iter().flat_map(|polygon| polygon.iter().enumerate()) {
            let start = vertices.len();
            vertices
                .extend(ring.iter().chain(ring.first().filter(|_| ring.first() != ring.last())));
            rings.extend([feature, place, vertices.len() - start].map(|value| value as f64));
        }
    }
    let vertices: &[Xy] = &vertices;
    let write = |(part, values): (&str, &[f64])| {
        let path = cache::in_bench(&format!("cache/{name}-{part}.f64"));
        fs::write(&path, bytemuck::cast_slice(values))?;
        Ok(path)
    };
    [("points", points.as_flattened()), ("vertices", vertices.as_flattened()), ("rings", &rings)]
        .into_iter()
        .map(write)
        .collect()
}

fn countries() -> Result<Option<Vec<Feature>>> {
    let Some(path) = cache::outside_data(COUNTRIES, COUNTRIES_FILE) else { return Ok(None) };
    match planum_io::read_features(Input::open(path)?, &ReadOptions::default())?.geometries() {
        Geometries::Float(all) => Ok(Some(all.into_iter().map(|shape| shape.polygons).collect())),
        Geometries::Int(_) => bail!("the countries should be in degrees"),
    }
}
