//! Simple regions that are proved to lie strictly inside a hull, or to add nothing to a flat one.

use crate::kernel::float::power_of_two;
use crate::kernel::predicates::{cross_sign, turn};
use crate::kernel::simd::{Ellipse, Line, OpenBox, Region};
use crate::polygon::edges;
use crate::{BoundingBox, Point, Turn};

/// The box between the points that are farthest along four diagonals. A `width` above 1 favours a
/// wide box, and one below 1 a tall one.
///
/// Whichever four points are picked, a point in the box has one of them strictly within each of its
/// quadrants, so it is strictly inside their hull. Only comparisons decide that, and rounding an
/// `i64` never reverses one.
pub(super) fn quadrant_box(
    points: impl Iterator<Item = Point<f64>> + Clone,
    width: f64,
) -> OpenBox {
    let mut farthest = [(f64::NEG_INFINITY, points.clone().next().unwrap_or_default()); 4];
    let (x, y) = match BoundingBox::around(points.clone()).map(|all| all.half_sides()) {
        // Weighing each axis by its extent serves long, flat input as well as square.
        Some([across, up]) => (width / across, 1.0 / up),
        None => (1.0, 1.0),
    };
    for point in points {
        let (rising, falling) = (point.x * x + point.y * y, point.x * x - point.y * y);
        for (best, reach) in farthest.iter_mut().zip([-rising, falling, rising, -falling]) {
            if reach > best.0 {
                *best = (reach, point);
            }
        }
    }
    let [south_west, south_east, north_east, north_west] = farthest.map(|best| best.1);
    OpenBox {
        min: Point::new(south_west.x.max(north_west.x), south_west.y.max(south_east.y)),
        max: Point::new(south_east.x.min(north_east.x), north_west.y.min(north_east.y)),
    }
}

/// The one point `a`, if `b` is the same, or else points strictly between them. `a` is not after `b`.
pub(super) fn flat(a: Point<f64>, b: Point<f64>) -> Option<Region> {
    if a.x == b.x || a.y == b.y {
        let side = |low: f64, high: f64| {
            if low == high { (low.next_down(), low.next_up()) } else { (low, high) }
        };
        let (x, y) = (side(a.x, b.x), side(a.y, b.y));
        return Some(Region::Box(OpenBox { min: Point::new(x.0, y.0), max: Point::new(x.1, y.1) }));
    }
    // Every offset from the origin is a float.
    let (origin, span) = (Point::default(), (b - a).to_point());
    let (anchor, direction) = match turn(a, b, origin) {
        Turn::Collinear => (origin, if b == origin { a } else { b }),
        _ => (a, span),
    };
    let is_parallel = direction.is_finite() && cross_sign(a, b, origin, direction).is_eq();
    is_parallel.then_some(Region::Line(Line {
        anchor,
        direction: direction.into(),
        between: [a.x, b.x],
    }))
}

/// A large ellipse inside a convex, counter-clockwise ring, unless the ring is too thin for one.
///
/// The centre is inside by exact tests, so the disc about its image that reaches no edge's image
/// is inside too. With the shear at most 2^20 times the scale, a computed image `v` is off by at
/// most `3u (2^21 + 1) |v| < 2^-30 |v|`, and underflow adds under 2^-1073. The corners' images are
/// within 2^6 of the origin, so they, the edges, and the edges' computed distances are off by less
/// than 2^-23. Coordinates that were off by `rounding` to begin with add 2^-24. The radius is at
/// least 2^-4, and shrinking it by 2^-10 of itself covers all that, for a tested point too.
/// Overflow gives infinity or NaN, which is in no region.
pub(super) fn ellipse(ring: &[Point<f64>], rounding: f64) -> Option<Region> {
    let mut ellipse = ellipse_of_inertia(ring)?;
    let mut sound = ellipse.centre.is_finite()
        && ellipse.shear.abs() <= ellipse.scale_x * power_of_two(20)
        && rounding * (ellipse.scale_x + ellipse.scale_y + ellipse.shear.abs()) < power_of_two(-24)
        && ellipse.scale_x > 0.0
        && ellipse.scale_y > 0.0;
    let mut nearest = f64::INFINITY;
    for (a, b) in edges(ring) {
        sound = sound && turn(a, b, ellipse.centre) == Turn::Left;
        let (a, edge) = (ellipse.image(a), ellipse.image(b) - ellipse.image(a));
        sound &= a.x * a.x + a.y * a.y <= power_of_two(12);
        let along = -(a.x * edge.x + a.y * edge.y) / (edge.x * edge.x + edge.y * edge.y);
        let foot = a + edge * if along > 0.0 { along.min(1.0) } else { 0.0 };
        nearest = nearest.min(foot.x * foot.x + foot.y * foot.y);
    }
    ellipse.limit = nearest * (1.0 - power_of_two(-9));
    (sound && nearest >= power_of_two(-8)).then_some(Region::Ellipse(ellipse))
}

/// The map that gives the ring's area a centroid of zero and a covariance of one: only a guess.
fn ellipse_of_inertia(ring: &[Point<f64>]) -> Option<Ellipse> {
    let bounds = BoundingBox::around(ring.iter().copied())?;
    let size = bounds.max - bounds.min;
    let unit = |p: Point<f64>| ((p.x - bounds.min.x) / size.x, (p.y - bounds.min.y) / size.y);
    let [mut weight, mut x, mut y, mut xx, mut xy, mut yy] = [0.0; 6];
    for ((ax, ay), (bx, by)) in edges(ring).map(|(a, b)| (unit(a), unit(b))) {
        let cross = ax * by - ay * bx;
        weight += cross;
        x += cross * (ax + bx) / 3.0;
        y += cross * (ay + by) / 3.0;
        xx += cross * (ax * ax + ax * bx + bx * bx) / 6.0;
        yy += cross * (ay * ay + ay * by + by * by) / 6.0;
        xy += cross * (ax * ay + bx * by + (ax + bx) * (ay + by)) / 12.0;
    }
    let (x, y) = (x / weight, y / weight);
    let (xx, xy, yy) = (xx / weight - x * x, xy / weight - x * y, yy / weight - y * y);
    let across = (yy - xy * xy / xx).sqrt();
    Some(Ellipse {
        centre: Point::new(bounds.min.x + x * size.x, bounds.min.y + y * size.y),
        scale_x: 1.0 / xx.sqrt() / size.x,
        scale_y: 1.0 / across / size.y,
        shear: -xy / xx / across / size.x,
        limit: 0.0,
    })
}
