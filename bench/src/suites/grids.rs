//! Shortest paths on grids.

use std::fs;
use std::path::Path;

use anyhow::{Context, Result, bail, ensure};
use grid_pathfinding::PathingGrid;
use grid_util::grid::ValueGrid;
use planum::path::grid::{Cell, Grid, Moves};
use planum::path::{Algorithm, Options};

use super::Suite;
use crate::bench::Bench;
use crate::cache;
use crate::peer::{Outcome, Peer, Program};
use crate::table::{self, Row, Target};
use crate::timing::Timer;

// The peers run in this process: they are too slow to be run repeatedly.
pub const SUITE: Suite =
    Suite { name: "grids", rows, run, rust_peer: |_, _, _| bail!("this peer has no process") };

const fn peer(name: &'static str) -> Peer {
    Peer { name, program: Program::Rust("grids"), algorithms: &[], exact: false }
}

const ASTAR: &str = "pathfinding (plain A*)";
const PEERS: &[Peer] = &[peer(ASTAR), peer("grid_pathfinding (jump points, cuts corners)")];
const PLAIN_PEER: &[Peer] = &[peer("pathfinding")];
const GENERATED: [&str; 2] = ["boxes", "scatter"];
const PLAIN: [&str; 2] = ["boxes_astar", "scatter_astar"];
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
    GENERATED.into_iter().chain(MAPS).chain(PLAIN).collect()
}

fn run(bench: &Bench) -> Result<()> {
    let mut maps = Vec::new();
    for (index, name) in
        GENERATED.into_iter().chain(MAPS).filter(|name| bench.wants(name)).enumerate()
    {
        if index == 0 {
            let title = "Paths on grids by jump point search, preparation included (a peer runs once; on the maze, on every 16th query, times 16)";
            table::start(title, "queries", None, bench.peers(PEERS));
        }
        let file = |ending| cache::outside_data(name, &format!("paths/grid/{name}.{ending}"));
        if GENERATED.contains(&name) {
            measure(bench, name, &generated(bench, name)?, Algorithm::Auto, PEERS)?;
        } else if let Some(map) = file("map")
            && let Some(queries) = file("map.scen")
        {
            maps.push(measure(bench, name, &read(&map, &queries)?, Algorithm::Auto, PEERS)?);
        }
    }
    if maps.len() == MAPS.len() {
        print_total(&maps);
    }
    for (index, name) in PLAIN.into_iter().filter(|name| bench.wants(name)).enumerate() {
        if index == 0 {
            table::start(
                "Paths on grids, by plain A* in both",
                "queries",
                None,
                bench.peers(PLAIN_PEER),
            );
        }
        measure(bench, name, &generated(bench, name)?, Algorithm::AStar, PLAIN_PEER)?;
    }
    Ok(())
}

struct Measured {
    queries: usize,
    ours: [f64; 2],
    peers: Vec<Outcome>,
}

fn print_total(maps: &[Measured]) {
    let total = |(at, first): (usize, &Outcome)| Outcome {
        peer: first.peer,
        variant: None,
        seconds: maps.iter().map(|map| map.peers[at].seconds).sum(),
        flaw: maps.iter().any(|map| map.peers[at].flaw.is_some()).then(|| "on some maps".into()),
    };
    let peers: Vec<_> = maps[0].peers.iter().enumerate().map(total).collect();
    let size = maps.iter().map(|map| map.queries).sum();
    let ours = [0, 1].map(|column| maps.iter().map(|map| map.ours[column]).sum());
    let target = Target::Faster(10.0, &[ASTAR]);
    Row { name: "all seven maps", size, ours, baseline: None, peers: &peers, target }.print();
}

fn measure(
    bench: &Bench,
    name: &str,
    scenario: &Scenario,
    algorithm: Algorithm,
    peers: &[Peer],
) -> Result<Measured> {
    let Scenario { width, free, queries, published } = scenario;
    let height = free.len() / width;
    let ours =
        bench.library(name, || lengths(&Grid::new(*width, height, free)?, queries, algorithm))?;
    let misses = |want: &[f64], got: &[f64], stride: usize, tolerance: f64| {
        let agree = |(a, b): &(&f64, &f64)| a == b || (*a - *b).abs() <= tolerance * a.min(**b);
        want.iter().step_by(stride).zip(got).filter(|pair| !agree(pair)).count()
    };
    ensure!(
        misses(&ours.answer, published, 1, 1e-5) == 0,
        "{name}: a length is not the published one"
    );
    // All of the maze would take a peer minutes.
    let (stride, once) =
        (if name.starts_with("maze") { 16 } else { 1 }, Timer { budget: 0.0, runs: 1 });
    let mut outcomes = Vec::new();
    for peer in bench.peers(peers) {
        let (timed, wrong) = if peer.name.starts_with("pathfinding") {
            let timed = once.time(|| by_astar(scenario, stride));
            ensure!(
                misses(&ours.answer, &timed.answer, stride, 1e-9) == 0,
                "{name}: pathfinding does not confirm Planum"
            );
            (timed, 0)
        } else {
            // It is held to its own rule for corners, and to its 99/70 for √2, on every 16th path.
            let timed = once.time(|| by_jumps(scenario, stride));
            let costs: Vec<_> =
                free.iter().map(|&free| if free { 1.0 } else { f64::INFINITY }).collect();
            let grid = Grid::with_costs(*width, height, &costs, Moves::SqueezeCorners)?;
            let sample: Vec<_> = queries.iter().copied().step_by(16).collect();
            let wrong = misses(
                &timed.answer,
                &lengths(&grid, &sample, Algorithm::AStar)?,
                16 / stride,
                1e-3,
            );
            (timed, wrong)
        };
        let seconds = Some(timed.seconds * queries.len() as f64 / timed.answer.len() as f64);
        let flaw = (wrong > 0).then(|| {
            format!("{wrong} of {} lengths are off by over 0.1%", queries.len().div_ceil(16))
        });
        outcomes.push(Outcome { peer: peer.name, variant: None, seconds, flaw });
    }
    let target = Target::Faster(5.0, &[ASTAR]);
    let target = if algorithm == Algorithm::Auto { target } else { Target::None };
    Row { name, size: queries.len(), ours: ours.seconds, baseline: None, peers: &outcomes, target }
        .print();
    Ok(Measured { queries: queries.len(), ours: ours.seconds, peers: outcomes })
}

fn lengths(
    grid: &Grid,
    queries: &[[Cell; 2]],
    algorithm: Algorithm,
) -> Result<Vec<f64>, planum::Error> {
    // Batches keep the paths, which list every cell, from piling up in memory.
    let options = Options::new().algorithm(algorithm);
    let searches = queries.chunks(512).flat_map(|batch| grid.search_all(batch, options));
    searches.map(|search| Ok(search?.path().map_or(f64::INFINITY, |path| path.cost))).collect()
}

fn by_jumps(Scenario { width, free, queries, .. }: &Scenario, stride: usize) -> Vec<f64> {
    let mut grid = PathingGrid::new(*width, free.len() / width, true);
    for (at, &free) in free.iter().enumerate() {
        grid.grid.set((at % width) as i32, (at / width) as i32, !free);
    }
    grid.initialize();
    grid.generate_components();
    let length = |ends: &[Cell; 2]| {
        let [start, goal] = ends.map(|[x, y]| grid_util::point::Point::new(x as i32, y as i32));
        let Some(path) = grid.get_path_single_goal(start, goal, false) else {
            return f64::INFINITY;
        };
        let diagonals =
            path.windows(2).filter(|step| step[0].x != step[1].x && step[0].y != step[1].y);
        (path.len() - 1) as f64 + diagonals.count() as f64 * (std::f64::consts::SQRT_2 - 1.0)
    };
    queries.iter().step_by(stride).map(length).collect()
}

/// A* with the octile estimate, 32-bit nodes, integer costs and a table of the allowed steps.
fn by_astar(Scenario { width, free, queries, .. }: &Scenario, stride: usize) -> Vec<f64> {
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

/// 1,000 queries on 512 by 512 cells, with 600 boxes or with a tenth of the cells blocked.
fn generated(bench: &Bench, name: &str) -> Result<Scenario> {
    let (width, random) = (512, cache::read::<2>(&bench.workload("square")?)?);
    let scale = |point: [f64; 2], size: usize| point.map(|value| (value * size as f64) as usize);
    let mut free = vec![true; width * width];
    let (boxes, ends) = random.split_at(1_200);
    if name.starts_with("boxes") {
        for pair in boxes.chunks(2) {
            let ([x, y], [across, down]) = (scale(pair[0], width - 20), scale(pair[1], 20));
            (y..=y + down).for_each(|row| free[row * width + x..][..=across].fill(false));
        }
    } else {
        free.iter_mut().zip(random.iter().rev()).for_each(|(free, share)| *free = share[0] >= 0.1);
    }
    let ends = ends.iter().map(|&end| scale(end, width)).filter(|[x, y]| free[y * width + x]);
    let queries = ends
        .take(2_000)
        .collect::<Vec<_>>()
        .chunks_exact(2)
        .map(|ends| [ends[0], ends[1]])
        .collect();
    Ok(Scenario { width, free, queries, published: Vec::new() })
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
