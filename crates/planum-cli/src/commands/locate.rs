//! `planum locate`.

use std::path::PathBuf;

use planum_ops::Result;
use planum_ops::locate::Polygons;

use crate::reading::{self, PAIR_HELP, PairReading};
use crate::report::Output;
use crate::terminal::Terminal;

/// Find the polygon that holds each point
///
/// A point is inside, on the boundary or outside, by the even-odd rule over a polygon's rings. Its
/// polygon is the first feature that holds it, else the first that it borders; join gives all. -o writes each row
/// of POINTS with three more columns: location, polygon (counted from 0) and polygon_name.
#[derive(clap::Args)]
#[command(after_help = format!(
    "{PAIR_HELP}\n\nExample:\n  planum locate countries.geojson airports.csv -o out.csv"
))]
pub struct Args {
    /// The file of polygons, or - for standard input
    polygons: PathBuf,
    /// The file of points, or - for standard input
    points: PathBuf,
    #[command(flatten)]
    output: Output,
    #[command(flatten)]
    reading: PairReading,
}

pub fn run(args: &Args) -> Result<()> {
    let report = args.output.check([&args.polygons, &args.points])?;
    let [first, second] = args.reading.options([&args.polygons, &args.points])?;
    let mut layer = reading::layer(&args.polygons, &first)?;
    let mut points = reading::table(&args.points, &second)?;
    args.reading.common.systems.settle(&mut [&mut layer, &mut points])?;
    let polygons = Polygons::new(&layer, points.number_type(), &Terminal)?;
    let mut located = polygons.locate(&points)?;
    located.columns_were_chosen = !second.columns.is_empty();
    located.tell_of_overlaps(&Terminal)?;
    report.deliver(&located)
}
