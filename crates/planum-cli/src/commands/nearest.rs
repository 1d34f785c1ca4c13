//! `planum nearest`.

use std::path::PathBuf;

use planum_ops::Result;
use planum_ops::nearest::{Question, Targets};

use super::pair::Metric;
use crate::reading::{self, PAIR_HELP, PairReading};
use crate::report::Output;
use crate::terminal::Terminal;

/// Find the nearest neighbours of each item, among points, lines or polygons
///
/// They come by distance, and then in file order. What lies in a polygon is at distance 0 from it. -o writes
/// each row of FROM with three more columns: neighbour (counted from 0), neighbour_name and distance. With
/// several neighbours it writes a row for each, and its rank.
#[derive(clap::Args)]
#[command(after_help = format!(
    "{PAIR_HELP}\n\nExamples:\n  planum nearest homes.csv stations.geojson --earth -o out.csv\n  \
     planum nearest towns.csv -k 3 --plot neighbours.svg"
))]
pub struct Args {
    /// The file of items, or - for standard input
    from: PathBuf,
    /// The file in which their neighbours are [default: the other items of FROM]
    to: Option<PathBuf>,
    /// How many neighbours each gets [default: 1, or with only --max-distance, all]
    #[arg(short, value_name = "N")]
    k: Option<usize>,
    /// Leave out what is farther than this
    #[arg(long, value_name = "D", allow_hyphen_values = true)]
    max_distance: Option<f64>,
    /// Add all that are exactly as far as the last neighbour
    #[arg(long)]
    ties: bool,
    /// How distance is measured
    #[arg(long, value_enum, default_value = "euclidean")]
    metric: Metric,
    #[command(flatten)]
    output: Output,
    #[command(flatten)]
    reading: PairReading,
}

pub fn run(args: &Args) -> Result<()> {
    let (report, systems) = (
        args.output.check([&args.from].into_iter().chain(&args.to))?,
        &args.reading.common.systems,
    );
    let question = Question {
        k: args.k,
        max_distance: args.max_distance,
        ties: args.ties,
        metric: args.metric.into(),
    };
    let Some(to) = &args.to else {
        let items =
            systems.settled(reading::every_row(&args.from, args.reading.for_lone_file())?)?;
        return report.deliver(&Targets::new(items).find(None, question, &Terminal)?);
    };
    let [items, targets] = args.reading.layers([&args.from, to])?;
    report.deliver(&Targets::new(targets).find(Some(&items), question, &Terminal)?)
}
