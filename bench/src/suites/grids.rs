//! Shortest paths on grids.

use std::fs;
use std::path::Path;

use anyhow::{Context, Result, bail, ensure};
use planum::path::Options;
use planum::path::grid::{Cell, Grid};

use super::Suite;
use crate::bench::Bench;
use crate::cache;
use crate::peer::{Outcome, Peer, Program};
use crate::table::{self, Row, Target};
use crate::timing::Timer;

// The peer runs in this process: it is too slow to be run repeatedly.
pub const SUITE: Suite =
    Suite { name: "grids", rows, run, rust_peer: |_, _, _| bail!("this peer has no process") };

const PEERS: &[Peer] = &[Peer {
    name: "pathfinding",
    program: Program::Rust("grids"),
    algorithms: &["astar"],
    exact: false,
}];
const GENERATED: &str = "boxes";
const MAPS: [&str; 7] =
    ["arena", "den520d", "Berlin_0_256", "brc202d", "16room_000", "random512-10-0", "maze512-32-9"];

struct Scenario {
    width: usize,
    free: Vec<bool>,
    queries: Vec<[Cell; 2]>,
    /// Empty for a generated map.
    published: Vec<f64>,
}

fn rows() -> Vec<&'static str> {
    [GENERATED].into_iter().chain(MAPS).collect()
}

fn run(bench: &Bench) -> Result<()> {
    let title = "Paths on grids, preparation included (the peer runs once; on the maze, on every 16th query, times 16)";
    table::start(title, "queries", None, bench.peers(PEERS));
    if bench.wants(GENERATED) {
        measure(bench, GENERATED, &boxes(&cache::read(&bench.workload("square")?)?))?;
    }
    let (mut maps, mut size, mut totals) = (0, 0, [0.0; 3]);
    for name in MAPS.into_iter().filter(|name| bench.wants(name)) {
        let file = |ending| cache::outside_data(name, &format!("paths/grid/{name}.{ending}"));
        if let Some(map) = file("map")
            && let Some(queries) = file("map.scen")
        {
            let scenario = read(&map, &queries)?;
            let seconds = measure(bench, name, &scenario)?;
            totals = [0, 1, 2].map(|column| totals[column] + seconds[column]);
            (maps, size) = (maps + 1, size + scenario.queries.len());
        }
    }
    if maps == MAPS.len() {
        let target = Target::Faster(10.0, &["pathfinding"]);
        let (ours, peers) = ([totals[0], totals[1]], &outcomes(bench, totals[2]));
        Row { name: "all seven maps", size, ours, baseline: None, peers, target }.print();
    }
    Ok(())
}

fn outcomes(bench: &Bench, seconds: f64) -> Vec<Outcome> {
    let outcome = |peer: &Peer| Outcome {
        peer: peer.name,
        variant: None,
        seconds: Some(seconds),
        flaw: None,
    };
    bench.peers(PEERS).iter().map(outcome).collect()
}

/// Prints a row. Returns Planum's times on one thread and on two, then the peer's.
fn measure(bench: &Bench, name: &str, scenario: &Scenario) -> Result<[f64; 3]> {
    let ours = bench.library(name, || our_lengths(scenario))?;
    let agrees = |lengths: &[f64], stride: usize, tolerance: f64| {
        let mut pairs = ours.answer.iter().step_by(stride).zip(lengths);
        pairs.all(|(a, b)| a == b || (a - b).abs() <= tolerance * a.min(*b))
    };
    ensure!(agrees(&scenario.published, 1, 1e-5), "{name}: a length is not the published one");
    let mut seconds = 0.0;
    if !bench.peers(PEERS).is_empty() {
        // All of the maze would take the peer minutes.
        let stride = if name.starts_with("maze") { 16 } else { 1 };
        let peer = Timer { budget: 0.0, runs: 1 }.time(|| peer_lengths(scenario, stride));
        ensure!(agrees(&peer.answer, stride, 1e-9), "{name}: pathfinding does not confirm Planum");
        seconds = peer.seconds * scenario.queries.len() as f64 / peer.answer.len() as f64;
    }
    let (size, peers) = (scenario.queries.len(), &outcomes(bench, seconds));
    Row { name, size, ours: ours.seconds, baseline: None, peers, target: Target::None }.print();
    Ok([ours.seconds[0], ours.seconds[1], seconds])
}

fn our_lengths(
    Scenario { width, free, queries, .. }: &Scenario,
) -> Result<Vec<f64>, planum::Error> {
    let grid = Grid::new(*width, free.len() / width, free)?;
    // Batches keep the paths, which list every cell, from piling up in memory.
    let searches = queries.chunks(512).flat_map(|batch| grid.search_all(batch, Options::new()));
    searches.map(|search| Ok(search?.path().map_or(f64::INFINITY, |path| path.cost))).collect()
}

/// A* with the octile estimate, 32-bit nodes, integer costs and a table of the allowed steps.
fn peer_lengths(Scenario { width, free, queries, .. }: &Scenario, stride: usize) -> Vec<f64> {
    const STEPS: [[i32; 2]; 8] =
        [[1, 0], [0, 1], [-1, 0], [0, -1], [1, 1], [-1, 1], [-1, -1], [1, -1]];
    const STRAIGHT: u64 = 1 << 36;
    const DIAGONAL: u64 = (STRAIGHT as f64 * std::f64::consts::SQRT_2) as u64;
    let (width, height) = (*width as i32, (free.len() / width) as i32);
    let is_free = |x, y| {
        (0..width).contains(&x) && (0..height).contains(&y) && free[(y * width + x) as usize]
    };
    let allowed = |index: i32| {
        let (x, y) = (index % width, index / width);
        STEPS.map(|[dx, dy]| is_free(x + dx, y + dy) && is_free(x + dx, y) && is_free(x, y + dy))
    };
    let allowed: Vec<_> = (0..width * height).map(allowed).collect();
    let split = |node: i32| [node & 0xffff, node >> 16];
    let successors = |&node: &i32| {
        let [x, y] = split(node);
        let allowed = allowed[(y * width + x) as usize];
        (0..8).filter(move |&k| allowed[k]).map(move |k| {
            (node + STEPS[k][0] + (STEPS[k][1] << 16), if k < 4 { STRAIGHT } else { DIAGONAL })
        })
    };
    let length = |ends: &[Cell; 2]| {
        let [start, goal] = ends.map(|[x, y]| ((y << 16) | x) as i32);
        let estimate = |&node: &i32| {
            let [dx, dy] = [0, 1].map(|k| u64::from(split(node)[k].abs_diff(split(goal)[k])));
            dx.max(dy) * STRAIGHT + dx.min(dy) * (DIAGONAL - STRAIGHT)
        };
        pathfinding::prelude::astar(&start, successors, estimate, |&node| node == goal)
            .map_or(f64::INFINITY, |(_, cost)| cost as f64 / STRAIGHT as f64)
    };
    queries.iter().step_by(stride).map(length).collect()
}

/// 600 boxes on 512 by 512 cells and 1,000 queries, made from uniform `random` points.
fn boxes(random: &[[f64; 2]]) -> Scenario {
    let width = 512;
    let scale = |point: [f64; 2], size: usize| point.map(|value| (value * size as f64) as usize);
    let mut free = vec![true; width * width];
    let (boxes, ends) = random.split_at(1_200);
    for pair in boxes.chunks(2) {
        let ([x, y], [across, down]) = (scale(pair[0], width - 20), scale(pair[1], 20));
        (y..=y + down).for_each(|row| free[row * width + x..][..=across].fill(false));
    }
    let ends = ends.iter().map(|&end| scale(end, width)).filter(|[x, y]| free[y * width + x]);
    let queries = ends
        .take(2_000)
        .collect::<Vec<_>>()
        .chunks_exact(2)
        .map(|ends| [ends[0], ends[1]])
        .collect();
    Scenario { width, free, queries, published: Vec::new() }
}

fn read(map: &Path, scenarios: &Path) -> Result<Scenario> {
    let map = fs::read_to_string(map)?;
    let rows: Vec<&str> = map.lines().skip(4).collect();
    let width = rows.first().context("the map has no rows")?.len();
    let free = rows.concat().chars().map(|cell| ".GS".contains(cell)).collect();
    let (mut queries, mut published) = (Vec::new(), Vec::new());
    for line in fs::read_to_string(scenarios)?.lines().skip(1).filter(|line| !line.is_empty()) {
        let v = line.split_whitespace().skip(4).map(str::parse).collect::<Result<Vec<f64>, _>>()?;
        ensure!(v.len() == 5, "not a scenario: {line}");
        queries.push([0, 2].map(|k| [v[k] as usize, v[k + 1] as usize]));
        published.push(v[4]);
    }
    Ok(Scenario { width, free, queries, published })
}
