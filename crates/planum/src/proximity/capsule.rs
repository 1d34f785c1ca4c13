//! Bounds on distances, in floats. They only rule out what cannot be nearest.

use crate::kernel::float::{ROUNDOFF, hypot};
use crate::{BoundingBox, Coord, Point};

pub(super) type Edge<T> = [Point<T>; 2];
type Offset = [f64; 2];

fn offset<T: Coord>(from: Point<T>, to: Point<T>) -> Offset {
    [to.x.minus(from.x), to.y.minus(from.y)]
}

/// Within `3u` of the length, or one step among subnormals.
#[inline]
fn length([x, y]: Offset) -> f64 {
    let square = x * x + y * y;
    if (1e-280..1e280).contains(&square) {
        square.sqrt()
    } else if x == 0.0 || y == 0.0 || !(x.is_finite() && y.is_finite()) {
        x.abs() + y.abs()
    } else {
        hypot(x, y)
    }
}

fn size([x, y]: Offset) -> f64 {
    x.abs() + y.abs()
}

/// Covers a result of at most 16 roundings, each of a term no larger than `size`: each adds at
/// most `u size`, or 2^-1075 on underflow. Four times that leaves room for applying the bound.
#[inline]
fn slack(size: f64) -> f64 {
    64.0 * ROUNDOFF * size + f64::from_bits(32)
}

/// The way from near the closest point of `edge` to `point`, and a direction for it that does not
/// suffer from cancellation. Whatever `share` is, it names a point of the edge.
#[inline]
fn way(along: Offset, to_point: Offset) -> (Offset, Offset) {
    let square = along[0] * along[0] + along[1] * along[1];
    let share = if (1e-140..1e140).contains(&square) {
        (along[0] * to_point[0] + along[1] * to_point[1]) / square
    } else if along == [0.0; 2] {
        0.0
    } else {
        let span = length(along);
        (along[0] / span * to_point[0] + along[1] / span * to_point[1]) / span
    };
    let share = if share > 0.0 { share.min(1.0) } else { 0.0 };
    let rest = [to_point[0] - share * along[0], to_point[1] - share * along[1]];
    (rest, if share > 0.0 && share < 1.0 { [-along[1], along[0]] } else { rest })
}

/// No less than the distance from `point` to `edge`. Never NaN.
#[inline]
pub(super) fn at_most<T: Coord>(point: Point<T>, [a, b]: Edge<T>) -> f64 {
    let (along, to_point) = (offset(a, b), offset(a, point));
    let bound = length(way(along, to_point).0) + slack(size(along) + size(to_point));
    if bound.is_nan() { f64::INFINITY } else { bound }
}

/// No more than the distance between two edges: the gap between their shadows on a line. That
/// holds for every line, so its choice need not be exact. Never NaN.
#[inline]
pub(super) fn at_least<T: Coord>([a, b]: Edge<T>, [c, d]: Edge<T>) -> f64 {
    let [ab, ac, ad, cd, cb] = [(a, b), (a, c), (a, d), (c, d), (c, b)].map(|(p, q)| offset(p, q));
    let error = slack(size(ab) + size(ac) + size(ad));
    let (mut least, mut direction) = (f64::INFINITY, ac);
    for (rest, toward) in [way(ab, ac), way(ab, ad), way(cd, [-ac[0], -ac[1]]), way(cd, cb)] {
        let span = length(rest);
        if span < least {
            (least, direction) = (span, toward);
        }
    }
    let span = length(direction);
    if !span.is_normal() || !error.is_finite() {
        return 0.0;
    }
    let unit = direction.map(|part| part / span);
    let [b, c, d] = [ab, ac, ad].map(|[x, y]| x * unit[0] + y * unit[1]);
    ((c.min(d) - b.max(0.0)).max(b.min(0.0) - c.max(d)) - error).max(0.0)
}

/// Surrounds some edges twice: by a box, and by all points within `radius` of `spine`. The second
/// stays tight around slanted and gently curved shapes.
#[derive(Clone, Copy, Debug)]
pub(super) struct Capsule<T> {
    pub bounds: BoundingBox<T>,
    spine: Edge<T>,
    radius: f64,
}

impl<T: Coord> Capsule<T> {
    pub fn of_edge(spine: Edge<T>) -> Self {
        let [a, b] = spine.map(|end| BoundingBox { min: end, max: end });
        Self { bounds: a.union(&b), spine, radius: 0.0 }
    }

    /// There is at least one point.
    pub fn around(points: &[Point<T>]) -> Self {
        let spine = far_apart(points);
        let radius = points.iter().map(|&point| at_most(point, spine)).fold(0.0, f64::max);
        let bounds = BoundingBox::around(points.iter().copied());
        Self { bounds: bounds.unwrap_or(Self::of_edge(spine).bounds), spine, radius }
    }

    pub fn union(&self, other: &Self) -> Self {
        let spine = far_apart([self.spine, other.spine].as_flattened());
        // The distance to a segment is convex, so along another it is greatest at an end.
        let reach = |part: &Self| {
            at_most(part.spine[0], spine).max(at_most(part.spine[1], spine)) + part.radius
        };
        let radius = reach(self).max(reach(other)) * (1.0 + 4.0 * ROUNDOFF);
        Self { bounds: self.bounds.union(&other.bounds), spine, radius }
    }

    /// How much splitting it may gain.
    pub fn extent(&self) -> f64 {
        size(offset(self.bounds.min, self.bounds.max))
    }

    /// No more than the distance between the contents. It stops early once it is past `enough`.
    #[inline]
    pub fn gap(&self, other: &Self, enough: f64) -> f64 {
        let ahead = offset(self.bounds.max, other.bounds.min);
        let behind = offset(other.bounds.max, self.bounds.min);
        let boxes = length([0, 1].map(|axis| ahead[axis].max(behind[axis]).max(0.0))).min(f64::MAX);
        let boxes = (boxes - slack(boxes)).max(0.0);
        if boxes > enough {
            return boxes;
        }
        boxes.max(at_least(self.spine, other.spine) - self.radius - other.radius)
    }
}

fn far_apart<T: Coord>(points: &[Point<T>]) -> Edge<T> {
    let farthest = |from: Point<T>| {
        let keep = |best: (f64, Point<T>), &point: &Point<T>| {
            let span = size(offset(from, point));
            if span > best.0 { (span, point) } else { best }
        };
        points.iter().fold((0.0, from), keep).1
    };
    let end = farthest(points[0]);
    [farthest(end), end]
}
