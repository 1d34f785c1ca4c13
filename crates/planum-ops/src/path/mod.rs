//! The shortest path in a network or on a grid.

mod answer;
mod costs;
mod courses;
mod lines;
mod network;
mod parts;
mod ruler;
mod snap;
mod world;

use planum::path::grid::Cell;
use planum::path::{self, Algorithm, Outcome, Search, Step};

use crate::{Listener, Result, Source};
pub use costs::{Costs, costs};
pub use courses::lines_of;
pub use lines::{Joined, join};
pub use network::{Direction, Edges, Network};
pub use ruler::Ruler;
pub use snap::End;
pub use world::{Cells, Corners, Snap, Stop, World, moves};

/// From this many queries on, landmarks repay their preparation.
const MANY_QUERIES: usize = 100;

#[derive(Clone, Copy, Debug)]
pub struct Options {
    pub algorithm: Algorithm,
    pub max_cost: Option<f64>,
    pub max_expansions: Option<usize>,
    /// Whether a single search keeps the nodes that it expanded.
    pub for_plot: bool,
}

#[derive(Debug)]
pub struct Path {
    pub outcome: &'static str,
    pub cost: Option<f64>,
    pub nodes: Vec<usize>,
    pub expanded: usize,
}

#[derive(Debug)]
pub struct Paths<'a> {
    pub found: Vec<Path>,
    pub are_shortest: bool,
    /// Where a file gives each query. Without that, one query is answered on its own, not as a list.
    pub sources: Option<Vec<Source>>,
    name: &'a str,
    world: &'a World,
    queries: Vec<[usize; 2]>,
    explored: Vec<usize>,
    jumps: bool,
}

/// The path between each pair of nodes of a `world` that has this `name`.
pub fn find<'a>(
    name: &'a str,
    world: &'a World,
    queries: Vec<[usize; 2]>,
    options: Options,
    listener: &dyn Listener,
) -> Result<Paths<'a>> {
    let are_shortest = options.algorithm != Algorithm::Greedy;
    if !are_shortest {
        listener.note(
            "greedy search follows only the estimate, so its path may not be the shortest"
                .to_owned(),
        );
    }
    let limits = path::Options::new()
        .algorithm(options.algorithm)
        .max_cost(options.max_cost.unwrap_or(f64::INFINITY))
        .max_expansions(options.max_expansions.unwrap_or(usize::MAX));
    let mut explored = Vec::new();
    macro_rules! search {
        ($space:expr, $node:expr, $number:expr) => {
            match queries[..] {
                [[from, to]] if options.for_plot => {
                    let mut watch = |step| {
                        if let Step::Pop { node, .. } = step {
                            explored.push($number(node));
                        }
                    };
                    let search = $space.searcher().search_observed(
                        $node(from),
                        $node(to),
                        limits,
                        &mut watch,
                    );
                    vec![Path::new(search, $number, listener)]
                }
                _ => listener.in_batches(&queries, |batch| {
                    let batch: Vec<_> = batch.iter().map(|ends| ends.map($node)).collect();
                    let searches = $space.search_all(&batch, limits).into_iter();
                    searches.map(|search| Path::new(search, $number, listener)).collect()
                }),
            }
        };
    }
    let found = match world {
        World::Grid(cells) => {
            let grid = cells.grid()?;
            search!(grid, |node| cells.cell(node), |[x, y]: Cell| y * cells.width + x)
        }
        World::Network(network) => {
            let graph = network
                .graph(options.algorithm == Algorithm::Auto && queries.len() >= MANY_QUERIES)?;
            search!(graph, std::convert::identity, std::convert::identity)
        }
    };
    let found = found.into_iter().collect::<Result<_>>()?;
    let jumps = options.algorithm == Algorithm::Auto;
    Ok(Paths { found, are_shortest, sources: None, name, world, queries, explored, jumps })
}

impl Path {
    fn new<N>(
        search: planum::Result<Search<N>>,
        number: impl Fn(N) -> usize,
        listener: &dyn Listener,
    ) -> Result<Self> {
        let Search { outcome, expanded, .. } = search?;
        let (outcome, cost, nodes) = match outcome {
            Outcome::Found(path) => {
                ("found", Some(listener.measure("cost", path.cost)), path.nodes)
            }
            Outcome::Unreachable => ("unreachable", None, Vec::new()),
            Outcome::GaveUp => ("gave-up", None, Vec::new()),
        };
        Ok(Self { outcome, cost, nodes: nodes.into_iter().map(number).collect(), expanded })
    }
}
