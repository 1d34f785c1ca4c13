//! `planum connect`.

use std::path::PathBuf;

use planum_ops::{Result, connect, tree};

use crate::reading::Reading;
use crate::report::Output;
use crate::terminal::Terminal;

/// Join points into a polygon that does not cross itself, or into the shortest tree
///
/// The polygon starts at the least point by x, then y, and visits every other distinct point by its angle
/// about that one, counter-clockwise. It is not the shortest such polygon.
#[derive(clap::Args)]
#[command(after_help = "Example:\n  planum connect towns.csv --plot ring.svg -o ring.geojson")]
pub struct Args {
    /// The file of points, or - for standard input
    #[arg(value_name = "POINTS")]
    file: PathBuf,
    /// Give the minimum spanning tree instead
    #[arg(long)]
    tree: bool,
    #[command(flatten)]
    output: Output,
    #[command(flatten)]
    reading: Reading,
}

pub fn run(args: &Args) -> Result<()> {
    let report = args.output.check([&args.file])?;
    let points = args.reading.table(&args.file)?;
    if args.tree {
        return report.deliver(&tree::find(&points, &Terminal)?);
    }
    report.deliver(&connect::find(&points, &Terminal)?)
}
