//! Shortest paths on a road network.

use std::path::{Path, PathBuf};

use anyhow::{Result, bail};
use planum::path::{Algorithm, Graph, Options, Search, Surface};
use planum_io::{Coords, Input, Map, ReadOptions};

use super::Suite;
use crate::bench::Bench;
use crate::cache;
use crate::peer::{Peer, Program, Report};
use crate::table::{self, Row, Target};
use crate::timing::Timer;

pub const SUITE: Suite = Suite { name: "roads", rows, run, rust_peer };

const fn peer(name: &'static str, algorithms: &'static [&'static str]) -> Peer {
    Peer { name, program: Program::Rust("roads"), algorithms, exact: true }
}

/// What is on the clock, in both Planum and its peer.
#[derive(Clone, Copy, PartialEq)]
enum Job {
    PlainSearch,
    PreparedSearch,
    QueriesAlone,
}

/// Each with a row on the generated town and one on Chicago.
const TABLES: [(&str, Job, [&str; 2], &[Peer]); 3] = [
    (
        "1,000 paths on roads, by plain A* in both",
        Job::PlainSearch,
        ["town_astar", "chicago_astar"],
        &[peer("pathfinding", &["astar"])],
    ),
    (
        "The same with preparation on the clock: Planum's landmarks, and the contraction hierarchies of fast_paths",
        Job::PreparedSearch,
        ["town_landmarks", "chicago_landmarks"],
        &[peer("fast_paths", &["whole"])],
    ),
    (
        "The same with preparation off the clock",
        Job::QueriesAlone,
        ["town_queries", "chicago_queries"],
        &[peer("fast_paths", &["queries"])],
    ),
];
/// The peers need whole-number costs.
const UNIT: f64 = 1e9;

struct Roads {
    arcs: Vec<(usize, usize, f64)>,
    places: Vec<[f64; 2]>,
    zones: Vec<usize>,
    queries: Vec<[usize; 2]>,
}

fn rows() -> Vec<&'static str> {
    TABLES.iter().flat_map(|table| table.2).collect()
}

fn run(bench: &Bench) -> Result<()> {
    for (title, job, names, peers) in TABLES {
        for (index, name) in names.into_iter().filter(|name| bench.wants(name)).enumerate() {
            if index == 0 {
                table::start(title, "nodes", None, bench.peers(peers));
            }
            let mut files = vec![bench.workload("square")?];
            if name.starts_with("chicago") {
                let file = |part| {
                    cache::outside_data(name, &format!("paths/roads/ChicagoRegional_{part}.tntp"))
                };
                let Some(both) = file("net").and_then(|net| Some([net, file("node")?])) else {
                    continue;
                };
                files.extend(both);
            }
            measure(bench, name, job, peers, &files)?;
        }
    }
    Ok(())
}

fn measure(bench: &Bench, name: &str, job: Job, peers: &[Peer], files: &[PathBuf]) -> Result<()> {
    let roads = read(files)?;
    let prepare = || {
        let graph = Graph::new(roads.places.len(), &roads.arcs)?
            .with_ends_only(roads.zones.iter().copied())?
            .with_places(&roads.places, Surface::Plane)?;
        Ok(if job == Job::PlainSearch { graph } else { graph.with_landmarks() })
    };
    let costs = |graph: &Graph| {
        let algorithm = if job == Job::PlainSearch { Algorithm::AStar } else { Algorithm::Auto };
        let searches = graph.search_all(&roads.queries, Options::new().algorithm(algorithm));
        let cost = |search: Search<usize>| search.path().map_or(f64::INFINITY, |path| path.cost);
        searches.into_iter().map(|search| search.map(cost)).collect::<Result<Vec<_>, _>>()
    };
    let ready = prepare()?;
    let ours = bench.library(name, || {
        if job == Job::QueriesAlone { costs(&ready) } else { costs(&prepare()?) }
    })?;
    let check = |costs: &[f64]| {
        let wrong = costs.iter().zip(&ours.answer).filter(|(a, b)| (*a - *b).abs() > 1e-6).count();
        (wrong > 0).then(|| format!("{wrong} costs"))
    };
    let peers = &bench.against(name, peers, files, check)?;
    let target = Target::Faster(3.0, &["pathfinding"]);
    let target = if job == Job::PlainSearch { target } else { Target::None };
    Row { name, size: roads.places.len(), ours: ours.seconds, baseline: None, peers, target }
        .print();
    Ok(())
}

/// Uniform points that pick the queries, and then a network and its nodes, or else none for a town.
fn read(files: &[PathBuf]) -> Result<Roads> {
    let random = cache::read::<2>(&files[0])?;
    let mut roads = match files {
        [_, network, nodes] => published(network, nodes)?,
        _ => town(&random[1_000..]),
    };
    let pick = |point: &[f64; 2]| point.map(|share| (share * roads.places.len() as f64) as usize);
    roads.queries = random.iter().take(1_000).map(pick).collect();
    Ok(roads)
}

/// 115 by 115 shaken crossings, less a quarter of the side streets. Every eighth street is twice as fast, every
/// 32nd three times, and the weights are times.
fn town(random: &[[f64; 2]]) -> Roads {
    const SIDE: usize = 115;
    let (shakes, gaps) = random.split_at(SIDE * SIDE);
    let place = |(node, [dx, dy]): (usize, &[f64; 2])| {
        [(node % SIDE) as f64 + 0.6 * dx, (node / SIDE) as f64 + 0.6 * dy]
    };
    let (places, mut arcs): (Vec<_>, _) =
        (shakes.iter().enumerate().map(place).collect(), Vec::new());
    for (from, gaps) in gaps.iter().enumerate().take(places.len()) {
        let (column, row) = (from % SIDE, from / SIDE);
        for (to, street, along, gap) in
            [(from + 1, row, column, gaps[0]), (from + SIDE, column, row, gaps[1])]
        {
            let speed = 1 + u8::from(street % 8 == 0) + u8::from(street % 32 == 0);
            if along + 1 < SIDE && (speed > 1 || gap > 0.25) {
                let time = distance(places[from], places[to]) / f64::from(speed);
                arcs.extend([(from, to, time), (to, from, time)]);
            }
        }
    }
    Roads { arcs, places, zones: Vec::new(), queries: Vec::new() }
}

fn distance(a: [f64; 2], b: [f64; 2]) -> f64 {
    ((a[0] - b[0]).powi(2) + (a[1] - b[1]).powi(2)).sqrt()
}

fn published(network: &Path, nodes: &Path) -> Result<Roads> {
    let Map::Edges(mut list) =
        planum_io::read_map(Input::open(network)?, &ReadOptions::default(), None)?
    else {
        bail!("{} is no edge list", network.display());
    };
    let (mut rows, positions) = planum_io::read_nodes(Input::open(nodes)?, &mut list)?;
    rows.make_float();
    let Coords::Float(all) = rows.coords() else { bail!("the places are not floats") };
    let places: Vec<_> = positions.iter().map(|&at| all[at]).collect();
    Ok(Roads { zones: list.zones().collect(), arcs: list.edges, places, queries: Vec::new() })
}

fn rust_peer(algorithm: &str, timer: Timer, inputs: &[PathBuf]) -> Result<Report> {
    let roads = read(inputs)?;
    if algorithm == "astar" {
        return by_astar(timer, roads);
    }
    // A path arrives at a copy of a zone, which no arc leaves. So none passes through one.
    let mut arrivals: Vec<usize> = (0..roads.places.len()).collect();
    roads.zones.iter().zip(roads.places.len()..).for_each(|(&zone, copy)| arrivals[zone] = copy);
    let prepare = || {
        let mut input = fast_paths::InputGraph::new();
        for &(from, to, weight) in &roads.arcs {
            input.add_edge(from, arrivals[to], ((weight * UNIT).round() as usize).max(1));
        }
        input.freeze();
        fast_paths::prepare(&input)
    };
    let costs = |graph: &fast_paths::FastGraph| {
        let mut calculator = fast_paths::create_calculator(graph);
        let cost = |&[start, goal]: &[usize; 2]| {
            let ends = [start, if start == goal { goal } else { arrivals[goal] }];
            let is_known = ends.iter().all(|&end| end < graph.get_num_nodes());
            let path = is_known.then(|| calculator.calc_path(graph, ends[0], ends[1])).flatten();
            path.map_or(f64::INFINITY, |path| path.get_weight() as f64 / UNIT)
        };
        roads.queries.iter().map(cost).collect()
    };
    let ready = (algorithm == "queries").then(prepare);
    Ok(timer.time(|| ready.as_ref().map_or_else(|| costs(&prepare()), costs)))
}

/// The same scaled straight line as Planum's, on adjacency lists.
fn by_astar(timer: Timer, Roads { arcs, places, zones, queries }: Roads) -> Result<Report> {
    let distance = |a: usize, b: usize| distance(places[a], places[b]);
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
