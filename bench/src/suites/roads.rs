//! Shortest paths on a road network.

use std::path::PathBuf;

use anyhow::{Result, bail};
use planum::path::{Algorithm, Graph, Options, Surface};
use planum_io::{Coords, Input, Map, ReadOptions};

use super::Suite;
use crate::bench::Bench;
use crate::cache;
use crate::peer::{Peer, Program, Report};
use crate::table::{self, Row, Target};
use crate::timing::Timer;

pub const SUITE: Suite = Suite { name: "roads", rows, run, rust_peer };

const PEERS: &[Peer] = &[Peer {
    name: "pathfinding",
    program: Program::Rust("roads"),
    algorithms: &["astar"],
    exact: true,
}];
const ROWS: [(&str, Algorithm, f64); 2] =
    [("chicago_landmarks", Algorithm::Auto, 5.0), ("chicago_astar", Algorithm::AStar, 2.0)];

struct Roads {
    arcs: Vec<(usize, usize, f64)>,
    places: Vec<[f64; 2]>,
    zones: Vec<usize>,
    queries: Vec<[usize; 2]>,
}

fn rows() -> Vec<&'static str> {
    ROWS.map(|row| row.0).to_vec()
}

fn run(bench: &Bench) -> Result<()> {
    for (index, (name, algorithm, factor)) in
        ROWS.into_iter().filter(|row| bench.wants(row.0)).enumerate()
    {
        let file =
            |part| cache::outside_data(name, &format!("paths/roads/ChicagoRegional_{part}.tntp"));
        let Some((network, nodes)) = file("net").zip(file("node")) else { continue };
        if index == 0 {
            table::start(
                "Paths on the roads of Chicago, preparation included",
                "queries",
                None,
                bench.peers(PEERS),
            );
        }
        let files = [network, nodes, bench.workload("square")?];
        let roads = read(&files)?;
        let ours = bench.library(name, || {
            let graph = Graph::new(roads.places.len(), &roads.arcs)?
                .with_ends_only(roads.zones.iter().copied())?;
            let graph = graph.with_places(&roads.places, Surface::Plane)?;
            let graph = if algorithm == Algorithm::Auto { graph.with_landmarks() } else { graph };
            let searches =
                graph.search_all(&roads.queries, Options::new().algorithm(algorithm)).into_iter();
            searches
                .map(|search| Ok(search?.path().map_or(f64::INFINITY, |path| path.cost)))
                .collect::<Result<Vec<_>, _>>()
        })?;
        let check = |costs: &[f64]| {
            let wrong =
                costs.iter().zip(&ours.answer).filter(|(a, b)| (*a - *b).abs() > 1e-6).count();
            (wrong > 0).then(|| format!("{wrong} costs"))
        };
        let (peers, target) =
            (&bench.against(name, PEERS, &files, check)?, Target::Faster(factor, &["pathfinding"]));
        Row { name, size: roads.queries.len(), ours: ours.seconds, baseline: None, peers, target }
            .print();
    }
    Ok(())
}

/// The network, its nodes, and uniform points that pick the queries.
fn read(files: &[PathBuf]) -> Result<Roads> {
    let Map::Edges(mut list) =
        planum_io::read_map(Input::open(&files[0])?, &ReadOptions::default(), None)?
    else {
        bail!("{} is no edge list", files[0].display());
    };
    let (mut rows, positions) = planum_io::read_nodes(Input::open(&files[1])?, &mut list)?;
    rows.make_float();
    let Coords::Float(all) = rows.coords() else { bail!("the places are not floats") };
    let places: Vec<_> = positions.iter().map(|&at| all[at]).collect();
    let pick = |point: &[f64; 2]| point.map(|share| (share * places.len() as f64) as usize);
    let queries = cache::read(&files[2])?.iter().take(1_000).map(pick).collect();
    Ok(Roads { zones: list.zones().collect(), arcs: list.edges, places, queries })
}

/// The same scaled straight line, on adjacency lists, with the whole-number costs that it needs.
fn rust_peer(_: &str, timer: Timer, inputs: &[PathBuf]) -> Result<Report> {
    const UNIT: f64 = 1e9;
    let Roads { arcs, places, zones, queries } = read(inputs)?;
    let distance = |a: usize, b: usize| {
        ((places[a][0] - places[b][0]).powi(2) + (places[a][1] - places[b][1]).powi(2)).sqrt()
    };
    Ok(timer.time(|| {
        let (mut lists, mut is_zone) = (vec![Vec::new(); places.len()], vec![false; places.len()]);
        arcs.iter().for_each(|&(from, to, weight)| {
            lists[from].push((to as u32, (weight * UNIT).round() as i64))
        });
        zones.iter().for_each(|&zone| is_zone[zone] = true);
        let scale = arcs
            .iter()
            .map(|&(from, to, weight)| weight / distance(from, to))
            .fold(f64::MAX, f64::min)
            * UNIT;
        let cost = |&[start, goal]: &[usize; 2]| {
            let is_open = |arc: &(u32, i64)| !is_zone[arc.0 as usize] || arc.0 as usize == goal;
            let found = pathfinding::prelude::astar(
                &(start as u32),
                |&node| lists[node as usize].iter().copied().filter(is_open),
                |&node| (scale * distance(node as usize, goal)) as i64,
                |&node| node as usize == goal,
            );
            found.map_or(f64::INFINITY, |(_, cost)| cost as f64 / UNIT)
        };
        queries.iter().map(cost).collect()
    }))
}
