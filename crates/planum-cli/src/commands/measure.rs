//! `planum measure`.

use std::path::PathBuf;

use planum_ops::{Listener, Result, measure};

use crate::reading::Reading;
use crate::report::Output;
use crate::terminal::Terminal;

/// Measure polygons, and check that they are valid
///
/// Gives each feature's area, perimeter and centroid, whether it is simple, convex and valid (OGC),
/// and for whole coordinates its lattice points. A closed line counts as a polygon, and so does a
/// file of points, taken in order. Measures are in the plane, in the units of the file, unless
/// --earth is given.
#[derive(clap::Args)]
#[command(
    after_help = "Example:\n  planum measure parcels.geojson -o areas.csv --plot parcels.svg"
)]
pub struct Args {
    /// The file of polygons, or - for standard input
    #[arg(value_name = "POLYGONS")]
    file: PathBuf,
    #[command(flatten)]
    output: Output,
    #[command(flatten)]
    reading: Reading,
}

pub fn run(args: &Args) -> Result<()> {
    let report = args.output.check([&args.file])?;
    let layer = args.reading.layer(&args.file)?.with_points_joined(&Terminal)?;
    let measured = measure::features(&layer, &Terminal)?;
    report.deliver(&measured)?;
    if measured.has_invalid() {
        Terminal.note("planum repair makes valid polygons of those that are not".to_owned());
    }
    Ok(())
}
