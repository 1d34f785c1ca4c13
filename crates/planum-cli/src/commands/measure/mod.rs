//! `planum measure`.

mod answer;
mod measures;

use std::path::PathBuf;

use planum_io::{Features, Geometry, GeometryType};

use crate::coordinate::Coordinate;
use crate::failure::{Failure, Result, note};
use crate::reading::{Reading, file_name};
use crate::report::{Output, measure};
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
    geometries: Vec<Geometry<T>>,
) -> Result<Measured<T>> {
    let mut polygons = Vec::new();
    let mut sources = Vec::new();
    let only_points = geometries.iter().all(|one| one.lines.is_empty() && one.polygons.is_empty());
    if only_points && !geometries.is_empty() {
        let ring: Vec<_> = geometries.into_iter().flat_map(|one| one.points).collect();
        note(format!("{file}: took {} as one ring, in file order", counted(ring.len(), "point")));
        polygons.push(Measures::of(vec![vec![ring]], Vec::new())?);
        sources.push(Source { name: None, ..features.get(0).source().into() });
    } else {
        let mut left_out = 0_usize;
        for (feature, geometry) in features.iter().zip(geometries) {
            let is_ring = |line: &Vec<[T; 2]>| {
                feature.geometry_type() == GeometryType::LinearRing || line.first() == line.last()
            };
            let (rings, open): (Vec<_>, Vec<_>) = geometry.lines.into_iter().partition(is_ring);
            left_out += usize::from(!open.is_empty() || !geometry.points.is_empty());
            let mut parts = geometry.polygons;
            parts.extend(rings.into_iter().map(|ring| vec![ring]));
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
