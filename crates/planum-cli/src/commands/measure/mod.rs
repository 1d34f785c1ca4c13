//! `planum measure`.

mod answer;
mod measures;

use std::path::PathBuf;

use planum_io::{Features, Geometry};

use crate::coordinate::Coordinate;
use crate::failure::{Failure, Result, note};
use crate::reading::{Reading, file_name};
use crate::report::{Output, measure};
use crate::rings::{close_lines, join_points};
use crate::source::Source;
use crate::text::counted;
use answer::Measured;
use measures::Measures;

/// Measure polygons, and check that they are valid
///
/// Gives each feature's area, perimeter and centroid, whether it is simple, convex and valid (OGC),
/// and for whole coordinates its lattice points. A closed line counts as a polygon, and so does a
/// file of points, taken in order. Measures are in the plane, in the units of the file.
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
    let features = args.reading.features(&args.file)?;
    let file = file_name(&args.file);
    with_geometries!(features.geometries(), |all| report
        .deliver(measure_all(file, &features, all)?))
}

fn measure_all<T: Coordinate>(
    file: String,
    features: &Features,
    mut geometries: Vec<Geometry<T>>,
) -> Result<Measured<T>> {
    let mut polygons = Vec::new();
    let mut sources = Vec::new();
    close_lines(features, &mut geometries);
    if join_points(&file, &mut geometries) {
        polygons.push(Measures::of(geometries.swap_remove(0).polygons, Vec::new())?);
        sources.push(Source { name: None, ..features.get(0).source().into() });
    } else {
        let mut left_out = 0_usize;
        for (feature, geometry) in features.iter().zip(geometries) {
            left_out += usize::from(!geometry.lines.is_empty() || !geometry.points.is_empty());
            let parts = geometry.polygons;
            if !parts.is_empty() {
                polygons.push(Measures::of(parts, feature.attributes())?);
                sources.push(feature.source().into());
            }
        }
        if polygons.is_empty() && left_out > 0 {
            return Err(Failure::Input(format!("{file}: there are no polygons or closed lines")));
        } else if left_out > 0 {
            let features = counted(left_out, "feature");
            note(format!("{file}: left out the points and open lines of {features}"));
        }
    }
    measure("area", polygons.iter().map(|one| one.area.abs()).fold(0.0, f64::max));
    measure("perimeter", polygons.iter().map(|one| one.perimeter).fold(0.0, f64::max));
    Ok(Measured { polygons, sources, file })
}
