//! `planum hull`.

use std::path::PathBuf;

use planum::hull::{self, Options};
use planum_ops::each::Wrapping;
use planum_ops::{Result, hull as operation};

use super::each::Each;
use crate::reading::{Reading, file_name};
use crate::report::Output;
use crate::terminal::Terminal;

/// Find the convex or a concave hull of points, or of the vertices of geometries
///
/// The corners run counter-clockwise from the least point by x, then y. Tables are streamed, so
/// they may be larger than memory.
#[derive(clap::Args)]
#[command(after_help = "Examples:\n  planum hull towns.csv --plot hull.svg -o hull.geojson\n  \
                        planum hull airports.csv --by state -o states.geojson")]
pub struct Args {
    /// The file of points, or - for standard input
    #[arg(value_name = "POINTS")]
    file: PathBuf,
    /// How to find it; all give the same answer
    #[arg(long, value_enum, default_value = "auto", conflicts_with = "Each")]
    algorithm: Algorithm,
    /// Also list the points along the edges
    #[arg(long, conflicts_with = "Each")]
    keep_collinear: bool,
    /// Before a textbook algorithm, discard the points inside the four extreme ones
    #[arg(long, conflicts_with = "Each")]
    quick_elimination: bool,
    /// Follow the points more closely: 0 is the tightest simple polygon, and 1 the convex hull
    #[arg(long, value_name = "RATIO", allow_hyphen_values = true)]
    #[arg(conflicts_with_all = ["Each", "algorithm", "keep_collinear", "quick_elimination"])]
    concave: Option<f64>,
    #[command(flatten)]
    each: Each,
    #[command(flatten)]
    output: Output,
    #[command(flatten)]
    reading: Reading,
}

#[derive(Clone, Copy, clap::ValueEnum)]
enum Algorithm {
    /// The fastest, and the only one that streams
    Auto,
    /// Andrew's monotone chain, O(n log n)
    Andrew,
    /// Graham's scan, O(n log n)
    Graham,
    /// Jarvis's march, O(nh)
    Jarvis,
    /// Every pair against every point, O(n³)
    Brute,
}

pub fn run(args: &Args, threads: usize) -> Result<()> {
    let report = args.output.check([&args.file])?;
    if args.each.is_asked() {
        return args.each.run(Wrapping::Hull, &args.file, &args.reading, &report);
    } else if let Some(ratio) = args.concave {
        return report.deliver(&operation::concave(
            &args.reading.table(&args.file)?,
            ratio,
            &Terminal,
        )?);
    }
    let algorithm = match args.algorithm {
        Algorithm::Auto => hull::Algorithm::Auto,
        Algorithm::Andrew => hull::Algorithm::Andrew,
        Algorithm::Graham => hull::Algorithm::Graham,
        Algorithm::Jarvis => hull::Algorithm::Jarvis,
        Algorithm::Brute => hull::Algorithm::BruteForce,
    };
    let systems = &args.reading.systems;
    // The unit of exact decimals is known only at the end of the file, and so is the centre of a projection.
    let points =
        if algorithm == hull::Algorithm::Auto && !args.reading.decimal && !systems.move_places() {
            let (name, stream) = (file_name(&args.file), args.reading.stream(&args.file)?);
            systems.settled(operation::candidates(
                name,
                stream,
                args.keep_collinear,
                report.wants_plot(),
                threads,
                &Terminal,
            )?)?
        } else {
            args.reading.table(&args.file)?
        };
    let options = Options::new()
        .algorithm(algorithm)
        .keep_collinear(args.keep_collinear)
        .quick_elimination(args.quick_elimination);
    report.deliver(&operation::find(&points, options, &Terminal)?)
}
