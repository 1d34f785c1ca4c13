//! The features of `-o`, in the unit of the input and with the winding of RFC 7946.

use std::io::{self, Write};

use planum::polygon::{Winding, winding};
use planum_io::{Geometry, Number, OutputFeature, OutputFormat};

use crate::coordinate::{TypedPoint, Written, to_xy};

pub fn write_features<T: Written>(
    out: &mut dyn Write,
    format: OutputFormat,
    features: &[OutputFeature<T>],
) -> io::Result<()> {
    let features: Vec<_> = features.iter().map(|feature| as_written(feature, format)).collect();
    planum_io::write_features(out, format, &features)
}

fn as_written<T: Written>(
    feature: &OutputFeature<T>,
    format: OutputFormat,
) -> OutputFeature<Number> {
    let chain =
        |points: &Vec<[T; 2]>| points.iter().map(|point| point.map(T::written)).collect::<Vec<_>>();
    let ring = |(position, points): (usize, &Vec<[T; 2]>)| {
        // In GeoJSON a shell runs counter-clockwise, and a hole clockwise.
        let wrong = if position == 0 { Winding::Clockwise } else { Winding::CounterClockwise };
        let mut ring = chain(points);
        if format == OutputFormat::GeoJson && winding_of(&ring) == Some(wrong) {
            ring.reverse();
        }
        ring
    };
    let mut geometry = Geometry::default();
    geometry.points = chain(&feature.geometry.points);
    geometry.lines = feature.geometry.lines.iter().map(chain).collect();
    geometry.polygons = feature
        .geometry
        .polygons
        .iter()
        .map(|rings| rings.iter().enumerate().map(ring).collect())
        .collect();
    let mut written = OutputFeature::new(geometry);
    written.attributes.clone_from(&feature.attributes);
    written
}

fn winding_of(ring: &[[Number; 2]]) -> Option<Winding> {
    // Large integers would be rounded as floats.
    match ring.iter().map(|&point| TypedPoint(point).whole()).collect::<Option<Vec<_>>>() {
        Some(whole) => winding(&whole).ok()?,
        None => winding(&ring.iter().map(to_xy).collect::<Vec<_>>()).ok()?,
    }
}
