//! Polygons whose edges go the short way round, as planar ones that cover the same longitudes and
//! latitudes.

use planum::geometry::{Builder, GeometryType, Shape};
use planum::{Geometries, overlay};

use super::geodesic::{self, Place};
use crate::Result;

/// The longest straight piece of a declared spherical edge, in metres. It strays by under 0.1 m times the
/// tangent of the latitude.
const PIECE: f64 = 2000.0;

/// Whether an edge is written the long way round. One along a pole has no length either way.
pub(crate) fn jumps([from, to]: [Place; 2]) -> bool {
    (to[0] - from[0]).abs() > 180.0 && !(from[1].abs() == 90.0 && from[1] == to[1])
}

fn edges(ring: &[Place]) -> impl Iterator<Item = [Place; 2]> {
    ring.iter().zip(ring.iter().cycle().skip(1)).map(|(&from, &to)| [from, to])
}

/// A band or a cap is written with all its corners on the antimeridian.
fn is_band(ring: &[Place]) -> bool {
    ring.iter().all(|vertex| vertex[0].abs() == 180.0)
}

/// The same shapes, in which each band follows its parallels, in steps that miss under 1e-8 of its area.
pub(crate) fn with_parallels(shapes: Geometries<f64>) -> Result<Geometries<f64>> {
    const STEPS: u32 = 36_000;
    let has_band = |shape: Shape<f64>| {
        shape.polygons().flat_map(Shape::chains).any(|ring| is_band(ring) && edges(ring).any(jumps))
    };
    if !shapes.iter().any(has_band) {
        return Ok(shapes);
    }
    let followed = |ring: &[Place]| -> Vec<Place> {
        let is_band = is_band(ring);
        let steps = |[from, to]: [Place; 2]| {
            let count = if is_band && jumps([from, to]) { STEPS } else { 1 };
            (0..count).map(move |step| {
                [0, 1].map(|k| from[k] + (to[k] - from[k]) * f64::from(step) / f64::from(count))
            })
        };
        edges(ring).flat_map(steps).collect()
    };
    let mut column = Builder::new();
    for shape in shapes.iter() {
        if has_band(shape) {
            column.push(
                GeometryType::MultiPolygon,
                shape.polygons().map(|polygon| polygon.chains().map(followed)),
            )?;
        } else {
            column.push_shape(shape)?;
        }
    }
    Ok(column.finish()?)
}

fn along_geodesics(ring: &[Place]) -> Vec<Place> {
    edges(ring).flat_map(|edge| geodesic::pieces(edge, PIECE)).collect()
}

/// Rings that, by the even-odd rule, hold what this one does from -180 to 180. A vertex is moved by whole
/// turns, so it is exact in the copy that shows it.
fn copies(ring: &[Place]) -> Vec<Vec<Place>> {
    let is_band = is_band(ring);
    let (mut turns, mut hemisphere) = (vec![0.0], 0.0);
    for [from, to] in edges(ring) {
        let turn =
            if jumps([from, to]) && !is_band { ((from[0] - to[0]) / 360.0).round() } else { 0.0 };
        hemisphere += (to[0] + 360.0 * turn - from[0]).abs()
            * (from[1].to_radians().sin() + to[1].to_radians().sin());
        turns.push(turns[turns.len() - 1] + turn);
    }
    let copy = |shift: f64| {
        ring.iter().zip(&turns).map(move |(&[x, y], turn)| [x + 360.0 * (turn + shift), y])
    };
    let (west, east) =
        copy(0.0).fold((f64::MAX, f64::MIN), |(west, east), [x, _]| (x.min(west), x.max(east)));
    // A ring that spirals round more than this is read in part.
    let [first, last] = [((-180.0 - east) / 360.0).ceil(), ((180.0 - west) / 360.0).floor()]
        .map(|shift| shift.clamp(-4.0, 4.0) as i32);
    let winding = turns[ring.len()];
    if winding == 0.0 {
        return (first..=last).map(|shift| copy(shift.into()).collect()).collect();
    }
    // It goes round a pole: lay its turns end to end, and close them beyond the nearer pole.
    let mut shifts: Vec<f64> = (first - 1..=last + 1).map(f64::from).collect();
    if winding < 0.0 {
        shifts.reverse();
    }
    let mut line: Vec<Place> = shifts.into_iter().flat_map(copy).collect();
    line.extend([line[line.len() - 1], line[0]].map(|[x, _]| [x, 91.0_f64.copysign(hemisphere)]));
    vec![line]
}

fn unwrapped(
    polygon: Shape<'_, f64>,
    has_spherical_edges: bool,
) -> impl Iterator<Item = Vec<Place>> {
    polygon.chains().flat_map(move |ring| {
        if has_spherical_edges { copies(&along_geodesics(ring)) } else { copies(ring) }
    })
}

/// The same rows for points with longitudes from -180 to 180.
pub(crate) fn polygons(
    shapes: &Geometries<f64>,
    has_spherical_edges: bool,
) -> Result<Geometries<f64>> {
    let mut column = Builder::new();
    for shape in shapes.iter() {
        let parts = shape.polygons().map(|polygon| unwrapped(polygon, has_spherical_edges));
        column.push(GeometryType::MultiPolygon, parts)?;
    }
    Ok(column.finish()?)
}

/// Lines that, from -180 to 180, show what this one does.
fn line_copies(line: &[Place]) -> impl Iterator<Item = Vec<Place>> {
    let mut turns = vec![0.0];
    for edge in line.windows(2) {
        let turn = if jumps([edge[0], edge[1]]) {
            ((edge[0][0] - edge[1][0]) / 360.0).round()
        } else {
            0.0
        };
        turns.push(turns[turns.len() - 1] + turn);
    }
    let (least, greatest) = turns.iter().fold((0, 0), |(least, greatest), &turn| {
        (least.min(turn as i32), greatest.max(turn as i32))
    });
    (-greatest - 1..=1 - least).map(move |shift| {
        line.iter()
            .zip(&turns)
            .map(|(&[x, y], turn)| [x + 360.0 * (turn + f64::from(shift)), y])
            .collect()
    })
}

/// The same rows with longitudes from -180 to 180, and no edge that jumps. Only those that need it are changed.
pub(crate) fn cut_at_antimeridian(
    shapes: &Geometries<f64>,
    has_spherical_edges: bool,
) -> Result<Geometries<f64>> {
    let needs_it = |shape: &Shape<f64>| {
        has_spherical_edges
            || shape.edges().any(jumps)
            || shape.vertices().iter().any(|vertex| vertex[0].abs() > 180.0)
    };
    if !shapes.iter().any(|shape| needs_it(&shape)) {
        return Ok(shapes.clone());
    }
    let (mut spread, mut world) = (Builder::new(), Builder::new());
    for shape in shapes.iter().filter(needs_it) {
        spread.push_empty(GeometryType::GeometryCollection)?;
        spread.push_member(
            GeometryType::MultiPolygon,
            shape.polygons().map(|polygon| unwrapped(polygon, has_spherical_edges)),
        )?;
        for line in shape.lines() {
            let pieces = line
                .windows(2)
                .filter(|_| has_spherical_edges)
                .flat_map(|edge| geodesic::pieces([edge[0], edge[1]], PIECE));
            let line: Vec<_> = pieces
                .chain(line[if has_spherical_edges { line.len() - 1 } else { 0 }..].iter().copied())
                .collect();
            spread.push_member(
                GeometryType::MultiLineString,
                line_copies(&line).map(|copy| [copy]),
            )?;
        }
        spread.push_member(
            GeometryType::MultiPoint,
            shape.points().map(|point| [[geodesic::canonical(point)]]),
        )?;
    }
    world.push(
        GeometryType::Polygon,
        [[[[-180.0, -90.0], [180.0, -90.0], [180.0, 90.0], [-180.0, 90.0]]]],
    )?;
    let cut = overlay::clip(&spread.finish()?, &world.finish()?, overlay::Options::new())?;
    let (mut column, mut cut) = (Builder::new(), cut.iter());
    for shape in shapes.iter() {
        let own = if needs_it(&shape) { cut.next().filter(|_| !shape.is_empty()) } else { None };
        column.push_shape(own.unwrap_or(shape))?;
    }
    Ok(column.finish()?)
}

/// The same rows, each with its polygons united. Those that were cut at the antimeridian run on past 180.
pub(crate) fn joined_at_antimeridian(shapes: &Geometries<f64>) -> Result<Geometries<f64>> {
    let (shapes, mut vertices) = (cut_at_antimeridian(shapes, false)?, Vec::new());
    for shape in shapes.iter() {
        let has = |x: f64| shape.vertices().iter().any(|vertex| vertex[0] == x);
        let is_cut = has(180.0) && has(-180.0);
        for part in shape.parts() {
            let is_moved = is_cut && part.vertices().iter().all(|vertex| vertex[0] < 0.0);
            vertices.extend(
                part.vertices().iter().map(|&[x, y]| [if is_moved { x + 360.0 } else { x }, y]),
            );
        }
    }
    let mut vertices = vertices.into_iter();
    Ok(overlay::repair(
        &shapes.map(|own| vertices.next().unwrap_or(own))?,
        overlay::Fill::EvenOdd,
        overlay::Options::new(),
    )?)
}
