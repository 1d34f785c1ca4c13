//! Shortest lines on WGS 84, by GeographicLib: Karney, "Algorithms for geodesics" (2013).

use std::sync::LazyLock;

use geographiclib_rs::{DirectGeodesic, Geodesic, InverseGeodesic, PolygonArea, Winding};
use planum::geometry::{GeometryType, Shape};

/// Longitude and latitude in degrees.
pub(crate) type Place = [f64; 2];

pub(super) const EQUATORIAL_RADIUS: f64 = 6_378_137.0;
pub(super) const POLAR_RADIUS: f64 = EQUATORIAL_RADIUS * (1.0 - 1.0 / 298.257_223_563);
pub(super) const MEAN_RADIUS: f64 = (2.0 * EQUATORIAL_RADIUS + POLAR_RADIUS) / 3.0;

static WGS_84: LazyLock<Geodesic> = LazyLock::new(Geodesic::wgs84);

pub(crate) fn distance([x1, y1]: Place, [x2, y2]: Place) -> f64 {
    WGS_84.inverse(y1, x1, y2, x2)
}

/// The distance, and the azimuth of the way at each end, in degrees clockwise from north.
pub(super) fn way([x1, y1]: Place, [x2, y2]: Place) -> (f64, [f64; 2]) {
    let (distance, first, last, _): (f64, f64, f64, f64) = WGS_84.inverse(y1, x1, y2, x2);
    (distance, [first, last])
}

pub(crate) fn travel([x, y]: Place, azimuth: f64, distance: f64) -> Place {
    let (latitude, longitude) = WGS_84.direct(y, x, azimuth, distance);
    [longitude, latitude]
}

/// Places along a geodesic, at most `step` apart, from its start up to but without its end.
pub(super) fn pieces([from, to]: [Place; 2], step: f64) -> impl Iterator<Item = Place> {
    let (length, [azimuth, _]) = way(from, to);
    let count = (length / step).ceil();
    [from].into_iter().chain(
        (1..count as usize).map(move |piece| travel(from, azimuth, length * piece as f64 / count)),
    )
}

pub(crate) fn line_length(line: &[Place]) -> f64 {
    line.windows(2).fold(0.0, |sum, edge| sum + distance(edge[0], edge[1]))
}

/// The share of the Earth that a ring holds as written, with each edge the short way round, negative if it is
/// clockwise; or 0 if it goes round a pole. It is rough, as it takes each edge for a straight one.
fn rough_share(vertices: &[Place]) -> f64 {
    let (mut area, mut turn) = (0.0, 0.0);
    for (from, to) in vertices.iter().zip(vertices.iter().cycle().skip(1)) {
        let step = to[0] - from[0];
        let step = if super::unwrap::jumps([*from, *to]) {
            step - 360.0 * (step / 360.0).round()
        } else {
            step
        };
        (area, turn) =
            (area + step * (from[1].to_radians().sin() + to[1].to_radians().sin()), turn + step);
    }
    if f64::abs(turn) < 180.0 { -area / 1440.0 } else { 0.0 }
}

/// The area and the length of a ring, which may be open. It holds the side with no pole, or if each has one, the
/// smaller.
pub(crate) fn ring(vertices: &[Place]) -> [f64; 2] {
    if vertices.is_empty() {
        return [0.0; 2];
    }
    let mut polygon = PolygonArea::new(&WGS_84, Winding::CounterClockwise);
    vertices.iter().for_each(|&[x, y]| polygon.add_point(y, x));
    let (length, area, _) = polygon.compute(true);
    // A ring that holds over half of the Earth and no pole is longer than a meridian's full circle.
    let share = if length > 6.0 * POLAR_RADIUS { rough_share(vertices) } else { 0.0 };
    let is_larger = share.abs() > 0.75 || share.abs() > 0.25 && share * area < 0.0;
    [if is_larger { WGS_84.area() - area.abs() } else { area.abs() }, length]
}

/// The area of a shape's shells less that of their holes, and the length of its rings and lines. A null
/// has NaN.
pub(crate) fn measures(shape: Shape<'_, f64>) -> [f64; 2] {
    let mut sums = [if shape.geometry_type().is_some() { 0.0 } else { f64::NAN }; 2];
    for part in shape.parts() {
        for (number, chain) in part.chains().enumerate() {
            let [area, length] = match part.geometry_type() {
                Some(GeometryType::Polygon) => ring(chain),
                Some(GeometryType::LinearRing) => [0.0, ring(chain)[1]],
                _ => [0.0, line_length(chain)],
            };
            sums = [sums[0] + if number == 0 { area } else { -area }, sums[1] + length];
        }
    }
    sums
}

/// The one way to write a place: with a longitude above -180 and up to 180, which at a pole is 0.
pub(crate) fn canonical([x, y]: Place) -> Place {
    match x {
        _ if y.abs() == 90.0 => [0.0, y],
        ..=-180.0 => [x + 360.0, y],
        _ if x > 180.0 => [x - 360.0, y],
        _ => [x, y],
    }
}

/// Its place in space, in metres from the Earth's centre.
pub(super) fn in_space([x, y]: Place) -> [f64; 3] {
    let [(sin_x, cos_x), (sin_y, cos_y)] = [x, y].map(|angle| angle.to_radians().sin_cos());
    let (a, b) = (EQUATORIAL_RADIUS, POLAR_RADIUS);
    let scale = 1.0 / ((a * cos_y).powi(2) + (b * sin_y).powi(2)).sqrt();
    [a * a * scale * cos_y * cos_x, a * a * scale * cos_y * sin_x, b * b * scale * sin_y]
}

/// The unit vectors to the east, to the north and up.
pub(super) fn compass([x, y]: Place) -> [[f64; 3]; 3] {
    let [(sin_x, cos_x), (sin_y, cos_y)] = [x, y].map(|angle| angle.to_radians().sin_cos());
    [
        [-sin_x, cos_x, 0.0],
        [-sin_y * cos_x, -sin_y * sin_x, cos_y],
        [cos_y * cos_x, cos_y * sin_x, sin_y],
    ]
}

pub(super) fn dot(a: [f64; 3], b: [f64; 3]) -> f64 {
    a[0] * b[0] + a[1] * b[1] + a[2] * b[2]
}
