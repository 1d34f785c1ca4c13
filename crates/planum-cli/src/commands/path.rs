//! `planum path`.

use std::path::{Path, PathBuf};

use planum::path;
use planum_io::{Queries, ReadOptions, parse_number, read_queries_with};
use planum_ops::earth::Placed;
use planum_ops::path::{Options, Stop, find};
use planum_ops::{Error, Listener, Quiet, Result, Source, Table, text};

use crate::network::{NetworkOptions, check_plot};
use crate::reading::{Reading, beside, file_name};
use crate::report::Output;
use crate::terminal::Terminal;

/// Find the shortest path in a network or on a grid
///
/// A network is a table of edges, DIMACS .gr, TNTP, Matrix Market, or lines that join at shared
/// vertices. A grid is a Moving AI .map or a matrix of costs, whose cells are X,Y from 0,0 at the top left.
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
    /// What a place X,Y is moved to
    #[arg(long, value_enum, default_value = "node")]
    snap: Snap,
    /// How to search
    #[arg(long, value_enum, default_value = "auto")]
    algorithm: Algorithm,
    /// Give up on paths that cost more
    #[arg(long, value_name = "COST", value_parser = |text: &str| parse_number(text).map(|cost| cost.to_f64()))]
    max_cost: Option<f64>,
    /// Give up after expanding this many nodes
    #[arg(long, value_name = "N")]
    max_expansions: Option<usize>,
    #[command(flatten)]
    network: NetworkOptions,
    #[command(flatten)]
    output: Output,
    #[command(flatten)]
    reading: Reading,
}

#[derive(Clone, Copy, PartialEq, clap::ValueEnum)]
enum Algorithm {
    /// The fastest: A*, with landmarks for many queries; jump point search on a plain grid
    Auto,
    /// A* with the straight line as its estimate, scaled so that it is never too high
    Astar,
    /// Dijkstra's algorithm
    Dijkstra,
    /// Greedy best-first search, whose path may not be the shortest
    Greedy,
}

#[derive(Clone, Copy, clap::ValueEnum)]
enum Snap {
    /// The nearest node
    Node,
    /// The nearest place on an edge, whose weight is shared by length
    Edge,
}

pub fn run(args: &Args) -> Result<()> {
    let sibling = args.network.nodes_beside(&args.file);
    let inputs = [&args.network.nodes, &sibling, &args.queries].into_iter().flatten();
    let report = args.output.check(inputs.chain([&args.file]))?;
    let reading = args.network.reading(&args.reading, sibling.as_deref())?;
    let read = |file| Trips::read(file, &args.reading.for_any_file());
    let mut trips = args.queries.as_deref().map(read).transpose()?;
    let places = match &mut trips {
        Some(Trips::Places(table)) => vec![&mut **table as &mut dyn Placed],
        _ => Vec::new(),
    };
    let mut world = reading.world(&args.file, places)?;

    let (snap, target) = match args.snap {
        Snap::Node => (planum_ops::path::Snap::Node, "nodes"),
        Snap::Edge => (planum_ops::path::Snap::Edge, "edges"),
    };
    let (mut queries, mut sources) = (Vec::new(), None);
    if let Some((file, trips)) = args.queries.as_ref().zip(trips) {
        let (mut snapped, sources) = (0_usize, sources.insert(Vec::new()));
        for (stops, source) in trips.stops() {
            let refuse =
                |cause| Error::Input(format!("{}, {}: {cause}", file_name(file), source.place()));
            let [from, to] = stops.map(|stop| world.end_at(&stop, snap, &Quiet).map_err(refuse));
            let ends = [from?, to?];
            snapped += ends.iter().filter(|(_, did_snap)| *did_snap).count();
            queries.push(ends.map(|(end, _)| end));
            sources.push(source);
        }
        if snapped > 0 {
            Terminal.note(format!(
                "snapped {} to the nearest {target}",
                text::counted(snapped, "place")
            ));
        }
    } else {
        let stops = [&args.from, &args.to].map(|text| Stop::Text(text.clone().unwrap_or_default()));
        let [from, to] = stops.map(|stop| world.end_at(&stop, snap, &Terminal));
        queries.push([from?.0, to?.0]);
    }
    let queries = world.attach(&queries)?;
    check_plot(&report, &world)?;

    let algorithm = match args.algorithm {
        Algorithm::Auto => path::Algorithm::Auto,
        Algorithm::Astar => path::Algorithm::AStar,
        Algorithm::Dijkstra => path::Algorithm::Dijkstra,
        Algorithm::Greedy => path::Algorithm::Greedy,
    };
    let Args { max_cost, max_expansions, .. } = *args;
    let options = Options { algorithm, max_cost, max_expansions, for_plot: report.wants_plot() };
    let name = file_name(&args.file);
    let mut paths = find(&name, &world, queries, options, &Terminal)?;
    paths.sources = sources;
    paths.tell_of_dead_ends(&Terminal);
    report.deliver(&paths)
}

/// A file of queries.
enum Trips {
    /// Each with its line.
    Names(Vec<([String; 2], u64)>),
    Places(Box<Table<'static, 4>>),
}

impl Trips {
    fn read(file: &Path, options: &ReadOptions) -> Result<Self> {
        match beside(file, |input| read_queries_with(input, options))? {
            Queries::Names(pairs) => Ok(Self::Names(pairs)),
            Queries::Places(rows) => {
                Ok(Self::Places(Box::new(Table::from_file(file_name(file), rows))))
            }
            _ => Err(Error::Input(format!(
                "{}: these queries are of an unknown kind",
                file_name(file)
            ))),
        }
    }

    /// The start and goal of each search, and where the file gives them.
    fn stops(self) -> Vec<([Stop; 2], Source)> {
        match self {
            Self::Names(pairs) => {
                let trip = |((names, line), index): (([String; 2], u64), u64)| {
                    (names.map(Stop::Text), Source { line: Some(line), ..Source::row(index) })
                };
                pairs.into_iter().zip(0..).map(trip).collect()
            }
            Self::Places(table) => {
                let trip =
                    |at| ([0, 1].map(|end| Stop::Place(table.point(at, end))), table.source(at));
                (0..table.len()).map(trip).collect()
            }
        }
    }
}
