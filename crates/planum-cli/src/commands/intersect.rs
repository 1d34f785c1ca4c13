//! `planum intersect`.

use std::path::PathBuf;

use planum::segment;
use planum_ops::Result;
use planum_ops::intersect::{self, Extent};

use crate::reading::Reading;
use crate::report::Output;
use crate::terminal::Terminal;

/// Find the segments that cross, touch or overlap
///
/// A table has one segment a row, as x1,y1,x2,y2. Lines and polygons give their edges.
#[derive(clap::Args)]
#[command(after_help = "Example:\n  planum intersect roads.geojson --ignore-joints -o faults.csv")]
pub struct Args {
    /// The file of segments, or - for standard input
    #[arg(value_name = "SEGMENTS")]
    file: PathBuf,
    /// Only count the pairs
    #[arg(long, conflicts_with = "any")]
    count: bool,
    /// Stop at the first pair found
    #[arg(long)]
    any: bool,
    /// How --any searches [default: auto]
    #[arg(long, value_enum, requires = "any")]
    algorithm: Option<Algorithm>,
    /// Leave out pairs that only share an end, as the pieces of a road do
    #[arg(long)]
    ignore_joints: bool,
    #[command(flatten)]
    output: Output,
    #[command(flatten)]
    reading: Reading,
}

#[derive(Clone, Copy, clap::ValueEnum)]
enum Algorithm {
    /// The fastest
    Auto,
    /// The Shamos-Hoey sweep, O(n log n)
    Sweep,
    /// Each new segment against all active ones, O(n²)
    ActiveList,
    /// Every pair, O(n²)
    Brute,
}

pub fn run(args: &Args) -> Result<()> {
    let report = args.output.check([&args.file])?;
    let extent = match args.algorithm {
        _ if args.count => Extent::Count,
        _ if !args.any && report.wants_json() => Extent::All,
        _ if !args.any => Extent::AsManyAsFit,
        None | Some(Algorithm::Auto) => Extent::Any(segment::Algorithm::Auto),
        Some(Algorithm::Sweep) => Extent::Any(segment::Algorithm::Sweep),
        Some(Algorithm::ActiveList) => Extent::Any(segment::Algorithm::ActiveList),
        Some(Algorithm::Brute) => Extent::Any(segment::Algorithm::BruteForce),
    };
    let segments = args.reading.table(&args.file)?;
    report.deliver(&intersect::find(&segments, extent, args.ignore_joints, &Terminal)?)
}
