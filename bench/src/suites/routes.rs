//! Shortest routes round obstacles.

use std::fs;
use std::path::{Path, PathBuf};

use anyhow::{Result, bail};
use glam::Vec2;
use planum::route::Router;
use planum_io::{Geometries, Input, ReadOptions};
use polyanya::{Triangulation, geo};

use super::Suite;
use crate::bench::Bench;
use crate::cache;
use crate::peer::{Peer, Program, Report};
use crate::table::{self, Row, Target};
use crate::timing::Timer;

pub const SUITE: Suite = Suite { name: "routes", rows, run, rust_peer };

const PEERS: &[Peer] = &[Peer {
    name: "polyanya",
    program: Program::Rust("routes"),
    algorithms: &["merged", "triangles"],
    exact: false,
}];
const LEVEL: &str = "level";
const SCENE: &str = "scene_mp_2p_01";
const FIRST: [&str; 5] = ["round", "blocks", "overlapping", "islands", "serpentine"];

type Polygon = Vec<Vec<[f64; 2]>>;
type Trip = [[f64; 2]; 2];

fn rows() -> Vec<&'static str> {
    [LEVEL, SCENE].into_iter().chain(FIRST).collect()
}

fn run(bench: &Bench) -> Result<()> {
    for (index, name) in [LEVEL, SCENE].into_iter().filter(|name| bench.wants(name)).enumerate() {
        if index == 0 {
            table::start(
                "Routes in a game level, preparation included",
                "queries",
                None,
                bench.peers(PEERS),
            );
        }
        let file = |ending| cache::outside_data(name, &format!("paths/euclidean/{name}.{ending}"));
        let files = match name {
            LEVEL => Some(write_level(&cache::read(&bench.workload("square")?)?)?),
            _ => file("free.wkt").and_then(|free| Some([free, file("mesh.scen")?])),
        };
        let Some([free, scenarios]) = files else { continue };
        let (region, queries) = read_scene(&free, &scenarios)?;
        let ours = bench.library(name, || {
            let routes = Router::within(&[], &region)?.route_all(&queries).into_iter();
            routes
                .map(|route| Ok(route?.map_or(f64::INFINITY, |route| route.length)))
                .collect::<Result<Vec<_>, _>>()
        })?;
        let check = |lengths: &[f64]| {
            // The peer computes in f32, so only a difference well past that counts.
            let wrong = lengths
                .iter()
                .zip(&ours.answer)
                .filter(|(got, want)| (*got - *want).abs() > 1e-4 * want.max(1.0));
            Some(wrong.count()).filter(|&count| count > 0).map(|count| format!("{count} lengths"))
        };
        let peers = &bench.against(name, PEERS, &[free, scenarios], check)?;
        let target = Target::Faster(1.0, &["polyanya"]);
        Row { name, size: queries.len(), ours: ours.seconds, baseline: None, peers, target }
            .print();
    }

    for (index, name) in FIRST.into_iter().filter(|name| bench.wants(name)).enumerate() {
        if index == 0 {
            table::start(
                "A first route across 100,000 obstacle vertices (target: 2,000 ms)",
                "waypoints",
                None,
                &[],
            );
        }
        let obstacles = obstacles(name, &cache::read(&bench.workload("square")?)?);
        let ours = bench
            .library(name, || planum::shortest_route(&obstacles, [-0.01, 0.3], [1.02, 0.8]))?;
        let size = ours.answer.map_or(0, |route| route.waypoints.len());
        Row { name, size, ours: ours.seconds, baseline: None, peers: &[], target: Target::None }
            .print();
    }
    Ok(())
}

/// A square yard with 400 rocks of eight corners, one in each cell of a lattice, and 2,000 trips between corners of
/// the cells. The files are like those of the published level.
fn write_level(random: &[[f64; 2]]) -> Result<[PathBuf; 2]> {
    const SIDE: usize = 20;
    let rock = |(k, noise): (usize, &[[f64; 2]])| {
        let corner = |at: usize| {
            let (sin, cos) =
                ((at % 8) as f64 * std::f64::consts::TAU / 8.0 + noise[0][1]).sin_cos();
            let reach = 2.0 + 2.8 * noise[at % 8][0];
            format!(
                "{:.3} {:.3}",
                (k % SIDE * 10 + 5) as f64 + reach * cos,
                (k / SIDE * 10 + 5) as f64 + reach * sin
            )
        };
        format!(", ({})", Vec::from_iter((0..=8).map(corner)).join(", "))
    };
    let (rocks, ends) = random.split_at(8 * SIDE * SIDE);
    let rocks: String = rocks.chunks(8).enumerate().map(rock).collect();
    let trip = |ends: &[[f64; 2]]| {
        let places = ends
            .concat()
            .into_iter()
            .map(|share| format!(" {}", (share * SIDE as f64).floor() * 10.0 + 0.5));
        format!("0 level 0 0{}\n", places.collect::<String>())
    };
    let files = ["wkt", "scen"].map(|ending| cache::in_bench(&format!("cache/level.{ending}")));
    fs::write(&files[0], format!("POLYGON ((0 0, 200 0, 200 200, 0 200, 0 0){rocks})"))?;
    fs::write(
        &files[1],
        format!("version 1\n{}", ends.chunks(2).take(2_000).map(trip).collect::<String>()),
    )?;
    Ok(files)
}

/// 100,000 vertices about the unit square, made from uniform `random` points.
fn obstacles(name: &str, random: &[[f64; 2]]) -> Vec<Polygon> {
    let ring = |[x, y]: [f64; 2], radius: f64, noise: &[[f64; 2]], roughness: f64| -> Polygon {
        let corner = |(k, [wobble, _]): (usize, &[f64; 2])| {
            let (sin, cos) = (k as f64 * std::f64::consts::TAU / noise.len() as f64
                + noise[0][1] * 7.0)
                .sin_cos();
            let reach = radius * (1.0 - roughness * wobble);
            [x + reach * cos, y + reach * sin]
        };
        vec![noise.iter().enumerate().map(corner).collect()]
    };
    let cell = |k: usize, side: usize| [k % side, k / side].map(|v| (v as f64 + 0.5) / side as f64);
    let quads = random.chunks(5).take(25_000);
    match name {
        "round" => vec![ring([0.5, 0.5], 0.45, &random[..100_000], 0.0)],
        "blocks" => quads
            .enumerate()
            .map(|(k, noise)| ring(cell(k, 158), 0.003, &noise[1..], 0.3))
            .collect(),
        "overlapping" => quads.map(|noise| ring(noise[0], 0.004, &noise[1..], 0.3)).collect(),
        "islands" => random
            .chunks(1_000)
            .take(100)
            .enumerate()
            .map(|(k, noise)| ring(cell(k, 10), 0.048, noise, 0.002))
            .collect(),
        // Two combs with their teeth between each other's, so long that the route must thread them.
        _ => [(1.0, 0.0), (-1.0, 0.5)]
            .into_iter()
            .map(|(side, shift)| {
                let tooth = |k: usize| {
                    let x = (k as f64 + shift) / 12_500.0;
                    [(0.0, 1e-4), (0.0, -1e-5), (1e-5, -1e-5 * (1.0 + random[k][0])), (1e-5, 1e-4)]
                        .map(|(dx, y)| [x + dx, 0.5 + side * y])
                };
                let back = [[1.0, 0.5 + side * 9.0], [0.0, 0.5 + side * 9.0]];
                vec![(0..12_500).flat_map(tooth).chain(back).collect()]
            })
            .collect(),
    }
}

fn read_scene(free: &Path, scenarios: &Path) -> Result<(Vec<Polygon>, Vec<Trip>)> {
    let Geometries::Float(shapes) =
        planum_io::read_features(Input::open(free)?, &ReadOptions::default())?.geometries()
    else {
        bail!("{} has whole numbers only", free.display());
    };
    let mut queries = Vec::new();
    for line in fs::read_to_string(scenarios)?.lines().skip(1) {
        let v = line.split_whitespace().skip(4).map(str::parse).collect::<Result<Vec<f64>, _>>()?;
        queries.push([[v[0], v[1]], [v[2], v[3]]]);
    }
    Ok((shapes.into_iter().flat_map(|shape| shape.polygons).collect(), queries))
}

/// A mesh for each polygon of the region, the largest tried first.
fn rust_peer(algorithm: &str, timer: Timer, inputs: &[PathBuf]) -> Result<Report> {
    let (mut region, queries) = read_scene(&inputs[0], &inputs[1])?;
    region.sort_by_key(|rings| std::cmp::Reverse(rings.concat().len()));
    let single = |point: &[f64; 2]| point.map(|value| value as f32);
    let ring = |ring: &Vec<[f64; 2]>| geo::LineString::from_iter(ring.iter().map(single));
    let polygons: Vec<_> = region
        .iter()
        .map(|rings| geo::Polygon::new(ring(&rings[0]), rings[1..].iter().map(ring).collect()))
        .collect();
    let queries: Vec<_> =
        queries.iter().map(|ends| ends.each_ref().map(|end| Vec2::from(single(end)))).collect();
    Ok(timer.time(|| {
        let prepare = |polygon: &geo::Polygon<f32>| {
            let mut mesh = Triangulation::from_geo_polygon(polygon.clone()).as_navmesh();
            while algorithm == "merged" && mesh.merge_polygons() {}
            mesh.bake();
            mesh
        };
        let meshes: Vec<_> = polygons.iter().map(prepare).collect();
        let length = |&[from, to]: &[Vec2; 2]| {
            meshes
                .iter()
                .find_map(|mesh| mesh.path(from, to))
                .map_or(f64::INFINITY, |path| path.length.into())
        };
        queries.iter().map(length).collect()
    }))
}
