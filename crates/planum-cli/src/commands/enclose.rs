//! `planum enclose`.

use std::path::PathBuf;

use planum_ops::each::Wrapping;
use planum_ops::{Result, enclose};

use super::each::Each;
use crate::reading::Reading;
use crate::report::Output;
use crate::terminal::Terminal;

/// Find the least rectangle, strip or circle that holds all points
///
/// -o writes a rectangle or a strip as a polygon, and a circle as its centre with a radius. WKT has
/// no attributes, so there a circle is a polygon of 360 sides drawn round it.
#[derive(clap::Args)]
#[command(after_help = "Example:\n  planum enclose towns.csv --shape circle --plot circle.svg")]
pub struct Args {
    /// The file of points, or - for standard input
    #[arg(value_name = "POINTS")]
    file: PathBuf,
    /// What to enclose them in
    #[arg(long, value_enum, default_value = "rectangle")]
    shape: Kind,
    #[command(flatten)]
    each: Each,
    #[command(flatten)]
    output: Output,
    #[command(flatten)]
    reading: Reading,
}

#[derive(Clone, Copy, clap::ValueEnum)]
enum Kind {
    /// The rectangle of least area, at any angle
    Rectangle,
    /// The two parallel lines that are closest together
    Strip,
    /// The circle of least radius
    Circle,
}

pub fn run(args: &Args) -> Result<()> {
    let report = args.output.check([&args.file])?;
    let kind = match args.shape {
        Kind::Rectangle => enclose::Kind::Rectangle,
        Kind::Strip => enclose::Kind::Strip,
        Kind::Circle => enclose::Kind::Circle,
    };
    if args.each.is_asked() {
        return args.each.run(Wrapping::Figure(kind), &args.file, &args.reading, &report);
    }
    report.deliver(&enclose::find(&args.reading.table(&args.file)?, kind, &Terminal)?)
}
