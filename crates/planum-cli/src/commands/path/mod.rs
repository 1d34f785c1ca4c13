//! `planum path`.

mod answer;
mod network;
mod world;

use std::path::PathBuf;

use planum::path::{self, Options};
use planum_io::{Column, Input, Queries, parse_number, read_queries};

use crate::coordinate::TypedPoint;
use crate::failure::{Failure, Result, note};
use crate::reading::{Reading, file_name, tell};
use crate::report::Output;
use crate::source::Source;
use answer::Paths;
use world::{Stop, World};

/// Find the shortest path in a network or on a grid
///
/// A network is a table of edges, DIMACS .gr, TNTP, or lines that join at shared vertices. A grid is
/// a Moving AI .map, whose cells are X,Y from 0,0 at the top left.
#[derive(clap::Args)]
#[command(
    after_help = "Example:\n  planum path roads.csv --nodes towns.csv --from Oslo --to 5.3,60.4 --plot path.svg"
)]
pub struct Args {
    /// The network or the grid, or - for standard input
    #[arg(value_name = "NETWORK")]
    file: PathBuf,
    /// Where it starts: a node's name, or X,Y for the nearest node
    #[arg(
        long,
        value_name = "NODE",
        allow_hyphen_values = true,
        required_unless_present = "queries"
    )]
    from: Option<String>,
    /// Where it ends
    #[arg(
        long,
        value_name = "NODE",
        allow_hyphen_values = true,
        required_unless_present = "queries"
    )]
    to: Option<String>,
    /// Many paths: a table of two names or of x1,y1,x2,y2, or a .scen file
    #[arg(long, value_name = "FILE", conflicts_with_all = ["from", "to"])]
    queries: Option<PathBuf>,
    /// Where the nodes are: a table of id,x,y, DIMACS .co or TNTP [default: such a file of the same name]
    #[arg(long, value_name = "FILE")]
    nodes: Option<PathBuf>,
    /// How to search
    #[arg(long, value_enum, default_value = "auto")]
    algorithm: Algorithm,
    /// The column of weights [default: weight, cost, length or distance]
    #[arg(long, value_name = "COLUMN")]
    weight: Option<Column>,
    /// Take every edge only from its first node to its second
    #[arg(long, visible_alias = "directed", conflicts_with = "two_way")]
    one_way: bool,
    /// Take every edge both ways [default, unless the file says otherwise]
    #[arg(long, visible_alias = "undirected")]
    two_way: bool,
    /// Coordinates are longitude and latitude: measure edges with no weight in metres on the Earth
    #[arg(long)]
    great_circle: bool,
    /// Give up on paths that cost more
    #[arg(long, value_name = "COST", value_parser = |text: &str| parse_number(text).map(|cost| cost.to_f64()))]
    max_cost: Option<f64>,
    /// Give up after expanding this many nodes
    #[arg(long, value_name = "N")]
    max_expansions: Option<usize>,
    #[command(flatten)]
    output: Output,
    #[command(flatten)]
    reading: Reading,
}

#[derive(Clone, Copy, PartialEq, clap::ValueEnum)]
enum Algorithm {
    /// The fastest: A*, with landmarks for many queries; jump point search on a grid
    Auto,
    /// A* with the straight line as its estimate, scaled so that it is never too high
    Astar,
    /// Dijkstra's algorithm
    Dijkstra,
    /// Greedy best-first search, whose path may not be the shortest
    Greedy,
}

impl Args {
    fn options(&self) -> Options {
        let options = Options::new().algorithm(match self.algorithm {
            Algorithm::Auto => path::Algorithm::Auto,
            Algorithm::Astar => path::Algorithm::AStar,
            Algorithm::Dijkstra => path::Algorithm::Dijkstra,
            Algorithm::Greedy => path::Algorithm::Greedy,
        });
        options
            .max_cost(self.max_cost.unwrap_or(f64::INFINITY))
            .max_expansions(self.max_expansions.unwrap_or(usize::MAX))
    }
}

pub fn run(args: &Args) -> Result<()> {
    if args.reading.decimal {
        return Err(Failure::Usage(
            "--decimal changes nothing in a path, whose cost is a sum of floats".to_owned(),
        ));
    }
    let nodes = args.nodes.clone().or_else(|| network::nodes_beside(&args.file));
    let report = args.output.check([&args.file].into_iter().chain(&nodes).chain(&args.queries))?;
    let mut world = World::read(args, nodes.as_deref())?;
    let (mut queries, mut sources) = (Vec::new(), Vec::new());
    for (stops, source) in trips(args)? {
        let place = args
            .queries
            .as_ref()
            .zip(source.as_ref())
            .map(|(file, at)| format!("{}, {}: ", file_name(file), at.place()));
        let [from, to] = stops.map(|stop| world.node_at(&stop, source.is_none()));
        let refuse = |cause: String| Failure::Input(place.clone().unwrap_or_default() + &cause);
        queries.push([from.map_err(refuse)?, to.map_err(refuse)?]);
        sources.push(source);
    }
    world.tell_snapping();
    if report.wants_plot() && !world.has_places() {
        return Err(Failure::Usage(
            "--plot needs to know where the nodes are; give --nodes".to_owned(),
        ));
    }
    if args.algorithm == Algorithm::Greedy {
        note("greedy search follows only the estimate, so its path may not be the shortest");
    }
    report.deliver(Paths::find(args, world, queries, sources, report.wants_plot())?)
}

/// The start and goal of each search, and where a file gives them.
fn trips(args: &Args) -> Result<Vec<([Stop; 2], Option<Source>)>> {
    let Some(file) = &args.queries else {
        return Ok(vec![(
            [&args.from, &args.to].map(|text| Stop::Text(text.clone().unwrap_or_default())),
            None,
        )]);
    };
    Ok(match read_queries(Input::open(file)?)? {
        Queries::Names(pairs) => {
            let source =
                |index, line| Source { index, line: Some(line), feature: None, name: None };
            pairs
                .into_iter()
                .zip(0..)
                .map(|((names, line), index)| (names.map(Stop::Text), Some(source(index, line))))
                .collect()
        }
        Queries::Places(rows) => {
            tell(file, rows.notes());
            with_coords!(rows.coords(), |all| all
                .iter()
                .enumerate()
                .map(|(at, row)| {
                    let stop =
                        |k: usize| Stop::Place(TypedPoint([row[k].into(), row[k + 1].into()]));
                    ([stop(0), stop(2)], Some(rows.source(at).into()))
                })
                .collect())
        }
        _ => {
            return Err(Failure::Input(format!(
                "{}: these queries are of an unknown kind",
                file_name(file)
            )));
        }
    })
}
