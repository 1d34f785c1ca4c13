//! `planum distance`.

use std::path::PathBuf;

use planum_ops::{Result, distance};

use crate::reading::{self, PAIR_HELP, PairReading};
use crate::report::Output;
use crate::terminal::Terminal;

/// Find the distance and the nearest points between two files of points, lines or polygons
///
/// The distance is 0 if they meet, as when one lies in a polygon of the other. It is measured in
/// the plane, in the units of the files, unless --earth is given.
#[derive(clap::Args)]
#[command(after_help = format!(
    "{PAIR_HELP}\n\nExample:\n  planum distance rivers.geojson towns.csv --plot nearest.svg"
))]
pub struct Args {
    /// The first file, or - for standard input
    first: PathBuf,
    /// The second file, or - for standard input
    second: PathBuf,
    /// Compare the convex hulls of the files, and give a line that separates them
    #[arg(long)]
    hulls: bool,
    #[command(flatten)]
    output: Output,
    #[command(flatten)]
    reading: PairReading,
}

pub fn run(args: &Args) -> Result<()> {
    let report = args.output.check([&args.first, &args.second])?;
    let [first, second] = args.reading.options([&args.first, &args.second])?;
    let [mut first, mut second] =
        [reading::layer(&args.first, &first)?, reading::layer(&args.second, &second)?];
    args.reading.common.systems.settle(&mut [&mut first, &mut second])?;
    report.deliver(&distance::find([&first, &second], args.hulls, &Terminal)?)
}
