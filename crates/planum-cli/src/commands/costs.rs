//! `planum costs`.

use std::path::{Path, PathBuf};

use planum_io::{Stops, parse_number, read_stops};
use planum_ops::earth::Placed;
use planum_ops::path::{End, Snap, Stop, World, costs};
use planum_ops::{Error, Listener, Quiet, Result, Table, text};

use crate::network::{NetworkOptions, check_plot};
use crate::reading::{Reading, beside, check_piped, file_name};
use crate::report::Output;
use crate::terminal::Terminal;

/// Find the costs from a start to all nodes, or between many
///
/// It takes the networks and grids of `path`. A file of starts or goals has a name on each line, or points,
/// each of which stands for its nearest node.
#[derive(clap::Args)]
#[command(
    after_help = "Examples:\n  planum costs roads.csv --from Oslo --max-cost 500\n  planum costs roads.csv --nodes towns.csv --from-file depots.csv --to-file shops.csv -o matrix.csv"
)]
pub struct Args {
    /// The network or the grid, or - for standard input
    #[arg(value_name = "NETWORK")]
    file: PathBuf,
    /// A start: a node's name, or X,Y for the nearest node; it can be repeated
    #[arg(
        long,
        value_name = "NODE",
        allow_hyphen_values = true,
        required_unless_present = "from_file"
    )]
    from: Vec<String>,
    /// A file of starts
    #[arg(long, value_name = "FILE", conflicts_with = "from")]
    from_file: Option<PathBuf>,
    /// A goal; it can be repeated [default: every node, or every free cell]
    #[arg(long, value_name = "NODE", allow_hyphen_values = true)]
    to: Vec<String>,
    /// A file of goals
    #[arg(long, value_name = "FILE", conflicts_with = "to")]
    to_file: Option<PathBuf>,
    /// Look no further than this cost
    #[arg(long, value_name = "COST", value_parser = |text: &str| parse_number(text).map(|cost| cost.to_f64()))]
    max_cost: Option<f64>,
    #[command(flatten)]
    network: NetworkOptions,
    #[command(flatten)]
    output: Output,
    #[command(flatten)]
    reading: Reading,
}

pub fn run(args: &Args) -> Result<()> {
    let sibling = args.network.nodes_beside(&args.file);
    let inputs = [&args.network.nodes, &sibling, &args.from_file, &args.to_file];
    let inputs = inputs.into_iter().flatten().chain([&args.file]);
    check_piped(inputs.clone().map(PathBuf::as_path))?;
    let report = args.output.check(inputs)?;
    let reading = args.network.reading(&args.reading, sibling.as_deref())?;
    let mut sides = [
        Side::read(&args.from, args.from_file.as_deref(), &args.reading)?,
        Side::read(&args.to, args.to_file.as_deref(), &args.reading)?,
    ];
    let places = sides.iter_mut().filter_map(|side| match side {
        Side::Places(_, table) => Some(&mut **table as &mut dyn Placed),
        _ => None,
    });
    let mut world = reading.world(&args.file, places.collect())?;
    check_plot(&report, &world)?;
    let [starts, goals] = [sides[0].nodes(&mut world)?, sides[1].nodes(&mut world)?];
    let is_to_all = args.to.is_empty() && args.to_file.is_none();
    let goals = if is_to_all { world.open_nodes() } else { goals };
    let name = file_name(&args.file);
    let found = costs(&name, &world, [starts, goals], args.max_cost)?;
    if found.may_have_overflowed() {
        Terminal.note(
            "a cost may be past the range of a 64-bit float, and then counts as not reached"
                .to_owned(),
        );
    }
    report.deliver(&found)
}

/// The starts or the goals. Those of a file come with its name.
enum Side<'a> {
    Typed(&'a [String]),
    Names(String, Vec<(String, u64)>),
    Places(String, Box<Table<'static, 2>>),
}

impl<'a> Side<'a> {
    fn read(typed: &'a [String], file: Option<&Path>, reading: &Reading) -> Result<Self> {
        let Some(file) = file else { return Ok(Self::Typed(typed)) };
        let name = file_name(file);
        match beside(file, |input| read_stops(input, &reading.for_any_file()))? {
            Stops::Names(names) => Ok(Self::Names(name, names)),
            Stops::Places(rows) => {
                Ok(Self::Places(name.clone(), Box::new(Table::from_file(name, rows))))
            }
            _ => Err(Error::Input(format!("{name} holds no names and no points"))),
        }
    }

    fn nodes(&self, world: &mut World) -> Result<Vec<usize>> {
        let mut snapped = 0_usize;
        let mut node = |stop: Stop, listener: &dyn Listener| {
            let (end, did_snap) = world.end_at(&stop, Snap::Node, listener)?;
            snapped += usize::from(did_snap);
            let End::Node(node) = end else { unreachable!("a stop snaps to a node") };
            Ok::<_, Error>(node)
        };
        let mut nodes = Vec::new();
        match self {
            Self::Typed(all) => {
                return all.iter().map(|text| node(Stop::Text(text.clone()), &Terminal)).collect();
            }
            Self::Names(file, names) => {
                for (at, (name, line)) in names.iter().enumerate() {
                    match node(Stop::Text(name.clone()), &Quiet) {
                        Ok(found) => nodes.push(found),
                        Err(_) if at == 0 && names.len() > 1 && is_header(name) => {
                            Terminal.note(format!(
                                "{file}: took \"{name}\", which is no node, for a header"
                            ));
                        }
                        Err(cause) => {
                            return Err(Error::Input(format!("{file}, line {line}: {cause}")));
                        }
                    }
                }
            }
            Self::Places(file, table) => {
                for at in 0..table.len() {
                    nodes.push(node(Stop::Place(table.point(at, 0)), &Quiet).map_err(|cause| {
                        Error::Input(format!("{file}, {}: {cause}", table.source(at).place()))
                    })?);
                }
            }
        }
        if snapped > 0 {
            Terminal
                .note(format!("snapped {} to the nearest nodes", text::counted(snapped, "place")));
        }
        Ok(nodes)
    }
}

/// Any other word that names no node may be a misspelling.
fn is_header(text: &str) -> bool {
    const WORDS: [&str; 10] =
        ["name", "id", "node", "from", "to", "start", "goal", "source", "target", "label"];
    let mut words = text.split(['_', ' ']);
    words.any(|word| {
        WORDS.iter().any(|known| word.trim_end_matches('s').eq_ignore_ascii_case(known))
    })
}
