//! Bounds on distances, in floats. They only rule out what cannot be nearest.

use crate::kernel::coord::ordered;
use crate::kernel::float::{ROUNDOFF, hypot};
use crate::{AsPoint, BoundingBox, Coord, Point};

pub(super) type Edge<T> = [Point<T>; 2];
type Offset = [f64; 2];

#[inline(always)]
fn offset<T: Coord>(from: Point<T>, to: Point<T>) -> Offset {
    [to.x.minus(from.x), to.y.minus(from.y)]
}

/// Within `3u` of the length, or one step among subnormals.
#[inline(always)]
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

#[inline(always)]
fn l1_norm([x, y]: Offset) -> f64 {
    x.abs() + y.abs()
}

/// Covers a result of at most 16 roundings, each of a term no larger than `size`: each adds at
/// most `u size`, or 2^-1075 on underflow. Four times that leaves room for applying the bound.
#[inline]
fn slack(size: f64) -> f64 {
    64.0 * ROUNDOFF * size + f64::from_bits(32)
}

/// The offset of a point from about its nearest point of an edge, and a direction for that offset
/// that does not suffer from cancellation. Both arguments start at the start of the edge. However
/// `fraction` is rounded, it names a point of the edge.
#[inline(always)]
fn from_foot(along: Offset, to_point: Offset) -> (Offset, Offset) {
    let square = along[0] * along[0] + along[1] * along[1];
    let fraction = if (1e-140..1e140).contains(&square) {
        (along[0] * to_point[0] + along[1] * to_point[1]) / square
    } else if along == [0.0; 2] {
        0.0
    } else {
        let span = length(along);
        (along[0] / span * to_point[0] + along[1] / span * to_point[1]) / span
    };
    let fraction = if fraction > 0.0 { fraction.min(1.0) } else { 0.0 };
    let rest = [to_point[0] - fraction * along[0], to_point[1] - fraction * along[1]];
    (rest, if fraction > 0.0 && fraction < 1.0 { [-along[1], along[0]] } else { rest })
}

/// About the distance from `point` to `edge`: within the [`slack_in`] of any box round both. It may be NaN.
#[inline(always)]
pub(super) fn roughly<T: Coord>(point: Point<T>, [a, b]: Edge<T>) -> f64 {
    length(from_foot(offset(a, b), offset(a, point)).0)
}

#[inline]
pub(super) fn slack_in<T: Coord>(bounds: &BoundingBox<T>) -> f64 {
    slack(2.0 * l1_norm(offset(bounds.min, bounds.max)))
}

/// No more than the distance between two boxes. Never NaN.
#[inline(always)]
pub(super) fn box_gap<T: Coord>(a: &BoundingBox<T>, b: &BoundingBox<T>) -> f64 {
    let (ahead, behind) = (offset(a.max, b.min), offset(b.max, a.min));
    let [x, y] = [0, 1].map(|k| ordered(0.0, ordered(ahead[k], behind[k]).1).1);
    let square = x * x + y * y;
    // The greater side is a bound too, at any magnitude: a subnormal difference is exact.
    let gap = if square < 1e280 { ordered(0.0, square - 1e-280).1.sqrt() } else { 0.0 };
    ordered(ordered(ordered(x, y).1, gap).1, f64::MAX).0 * (1.0 - 64.0 * ROUNDOFF)
}

/// No less than the distance from `point` to `edge`. Never NaN.
#[inline]
pub(super) fn at_most<T: Coord>(point: Point<T>, [a, b]: Edge<T>) -> f64 {
    let (along, to_point) = (offset(a, b), offset(a, point));
    let bound = length(from_foot(along, to_point).0) + slack(l1_norm(along) + l1_norm(to_point));
    if bound.is_nan() { f64::INFINITY } else { bound }
}

/// No more than the distance between two edges: the gap between their projections on a line. That
/// holds for every line, so its choice need not be exact. Never NaN.
#[inline]
pub(super) fn at_least<T: Coord>([a, b]: Edge<T>, [c, d]: Edge<T>) -> f64 {
    let [ab, ac, ad, cd, cb] = [(a, b), (a, c), (a, d), (c, d), (c, b)].map(|(p, q)| offset(p, q));
    let error = slack(l1_norm(ab) + l1_norm(ac) + l1_norm(ad));
    let (mut least, mut direction) = (f64::INFINITY, ac);
    for (rest, toward) in
        [from_foot(ab, ac), from_foot(ab, ad), from_foot(cd, [-ac[0], -ac[1]]), from_foot(cd, cb)]
    {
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

/// Surrounds some edges twice: by a box, and by all points within `radius` of `axis`. The second
/// stays tight around slanted and gently curved shapes.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Capsule<T> {
    pub bounds: BoundingBox<T>,
    axis: Edge<T>,
    radius: f64,
}

impl<T: Coord> Capsule<T> {
    pub fn of_edge(axis: Edge<T>) -> Self {
        Self { bounds: BoundingBox::spanning(axis[0], axis[1]), axis, radius: 0.0 }
    }

    /// There is at least one point.
    pub fn around<P: AsPoint<Coord = T>>(points: &[P]) -> Self {
        let (axis, each) = (far_apart(points), points.iter().map(P::to_point));
        let bounds = BoundingBox::around(each.clone()).unwrap_or(Self::of_edge(axis).bounds);
        let (radius, sum) = each
            .map(|point| roughly(point, axis))
            .fold((0.0, 0.0), |(most, sum), own| (ordered(most, own).1, sum + own));
        Self {
            bounds,
            axis,
            radius: if sum.is_nan() { f64::INFINITY } else { radius + slack_in(&bounds) },
        }
    }

    pub fn union(&self, other: &Self) -> Self {
        let axis = far_apart([self.axis, other.axis].as_flattened());
        // The distance to a segment is convex, so along another it is greatest at an end.
        let reach = |part: &Self| {
            at_most(part.axis[0], axis).max(at_most(part.axis[1], axis)) + part.radius
        };
        let radius = reach(self).max(reach(other)) * (1.0 + 4.0 * ROUNDOFF);
        Self { bounds: self.bounds.union(&other.bounds), axis, radius }
    }

    /// The width plus the height of its box. A search splits the larger of two nodes.
    pub fn extent(&self) -> f64 {
        l1_norm(offset(self.bounds.min, self.bounds.max))
    }

    /// Whether it is much thinner than its box.
    #[inline(always)]
    fn is_slanted(&self) -> bool {
        offset(self.bounds.min, self.bounds.max).iter().all(|&side| side > 8.0 * self.radius)
    }

    /// No more than the distance between the contents. It stops early once it is past `enough`.
    #[inline]
    pub fn gap(&self, other: &Self, enough: f64) -> f64 {
        let boxes = box_gap(&self.bounds, &other.bounds);
        if boxes > enough || !(self.is_slanted() || other.is_slanted()) {
            return boxes;
        }
        boxes.max(at_least(self.axis, other.axis) - self.radius - other.radius)
    }
}

/// Two of the points that are roughly the farthest apart.
fn far_apart<T: Coord, P: AsPoint<Coord = T>>(points: &[P]) -> Edge<T> {
    let farthest = |from: Point<T>| {
        let keep = |best: (f64, Point<T>), point: Point<T>| {
            let span = l1_norm(offset(from, point));
            if span > best.0 { (span, point) } else { best }
        };
        points.iter().map(P::to_point).fold((0.0, from), keep).1
    };
    let end = farthest(points[0].to_point());
    [farthest(end), end]
}
