//! `planum voronoi`.

use std::path::PathBuf;

use planum_ops::Result;
use planum_ops::earth::Placed;
use planum_ops::voronoi::{Region, find};

use crate::reading::{self, Reading};
use crate::report::Output;
use crate::terminal::Terminal;

/// Find the part of a region that is nearest to each point
///
/// The cells come in the order of the points, with their attributes, and tile the region. A repeat of an
/// earlier point has no cell.
#[derive(clap::Args)]
#[command(
    after_help = "Example:\n  planum voronoi schools.csv --within city.geojson -o districts.geojson"
)]
pub struct Args {
    /// The file of points, or - for standard input
    #[arg(value_name = "POINTS")]
    file: PathBuf,
    /// The box to fill [default: that of the points, and a tenth more on each side]
    #[arg(long, value_name = "X1,Y1,X2,Y2", allow_hyphen_values = true, value_parser = bounds)]
    bounds: Option<[f64; 4]>,
    /// A file of polygons to fill instead
    #[arg(long, value_name = "POLYGONS", conflicts_with = "bounds")]
    within: Option<PathBuf>,
    #[command(flatten)]
    output: Output,
    #[command(flatten)]
    reading: Reading,
}

fn bounds(text: &str) -> Result<[f64; 4], String> {
    let numbers: Option<Vec<f64>> =
        text.split(',').map(|number| number.trim().parse().ok()).collect();
    numbers
        .and_then(|all| all.try_into().ok())
        .ok_or_else(|| "expected two corners, such as 0,0,10,5".to_owned())
}

pub fn run(args: &Args) -> Result<()> {
    let paths = || [&args.file].into_iter().chain(&args.within);
    let report = args.output.check(paths())?;
    reading::check_piped(paths().map(PathBuf::as_path))?;
    let mut points = reading::every_row(&args.file, args.reading.options())?;
    let region =
        args.within.as_ref().map(|path| reading::layer(path, &args.reading.for_any_file()));
    let mut polygons = region.transpose()?;
    let mut inputs: Vec<&mut dyn Placed> =
        [&mut points].into_iter().chain(&mut polygons).map(|layer| layer as _).collect();
    args.reading.systems.settle(&mut inputs)?;
    let region = polygons.as_ref().map(Region::Polygons).or(args.bounds.map(Region::Bounds));
    report.deliver(&find(&points, region.unwrap_or(Region::Around), &Terminal)?)
}
