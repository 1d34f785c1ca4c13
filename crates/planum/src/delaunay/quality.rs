//! What makes a triangle bad, decided exactly, and where a point would mend it, which is only a choice.

use crate::kernel::float::hypot;
use crate::kernel::number::{Number, cross, dot, exact_sign, offset};
use crate::kernel::working::Working;
use crate::{Metric, Point};

/// An off-centre sees its edge at this much more than the least angle, so that rounding leaves its triangle good.
const MARGIN: f64 = 1.05;

#[derive(Clone, Copy, Debug)]
pub(super) struct Quality {
    /// The square of the sine of the least angle, rounded up.
    sine_squared: f64,
    /// The height of an off-centre above its edge, in lengths of that edge.
    height: f64,
    pub max_area: Option<f64>,
}

fn towards<T: Working>(from: Point<T>, to: Point<T>) -> [f64; 2] {
    [to.x.minus(from.x), to.y.minus(from.y)]
}

pub(super) fn length<T: Working>(from: Point<T>, to: Point<T>) -> f64 {
    hypot(to.x.minus(from.x), to.y.minus(from.y))
}

/// About the angle between two directions from a corner, in radians, if that is small.
pub(super) fn spread<T: Working>(corner: Point<T>, ends: [Point<T>; 2]) -> f64 {
    let [a, b] = ends.map(|end| towards(corner, end).map(|part| part / length(corner, end)));
    hypot(a[0] - b[0], a[1] - b[1])
}

/// How far apart the points of its type are, near a point.
pub(super) fn step<T: Working>(Point { x, y }: Point<T>) -> f64 {
    let step = |value: T| {
        let [below, _, above] = value.with_neighbours();
        above.minus(below) / 2.0
    };
    step(x).max(step(y))
}

/// About this `fraction` of the way from one point to another.
pub(super) fn along<T: Working>(from: Point<T>, to: Point<T>, fraction: f64) -> Option<Point<T>> {
    let part = |from: T, to: T| match to.minus(from) {
        step if step.is_finite() => from.shifted(step * fraction),
        _ => from.shifted(to.approx() * fraction - from.approx() * fraction),
    };
    Some(Point::new(part(from.x, to.x)?, part(from.y, to.y)?))
}

/// The corner that faces the shortest edge; of equal ones, the first.
#[inline]
pub(super) fn sharpest<T: Working>([a, b, c]: [Point<T>; 3]) -> usize {
    let (first, ends) =
        if Metric::Euclidean.order([c, a, b, c]).is_lt() { (1, [c, a]) } else { (0, [b, c]) };
    if Metric::Euclidean.order([a, b, ends[0], ends[1]]).is_lt() { 2 } else { first }
}

impl Quality {
    /// The angle is in degrees, from 0 to 30.
    pub fn new(min_angle: f64, max_area: Option<f64>) -> Self {
        let angle = min_angle.to_radians();
        // The radians, the sine and the square are off by under 8 ulps together.
        let sine_squared = libm::sin(angle).powi(2) * (1.0 + 16.0 * f64::EPSILON);
        Self { sine_squared, height: 0.5 / libm::tan(MARGIN * angle / 2.0), max_area }
    }

    /// Whether the angle at `apex`, which is at most 60 degrees, is too small.
    #[inline]
    pub fn is_skinny<T: Working>(&self, [apex, a, b]: [Point<T>; 3]) -> bool {
        let excess = || {
            exact_sign!(|N| {
                let (a, b) = (offset::<N, T>(apex, a), offset::<N, T>(apex, b));
                cross(&a, &b) * cross(&a, &b)
                    - <N as Number>::of(self.sine_squared) * dot(&a, &a) * dot(&b, &b)
            })
        };
        self.sine_squared > 0.0 && excess().is_lt()
    }

    #[inline]
    pub fn is_large<T: Working>(&self, [a, b, c]: [Point<T>; 3]) -> bool {
        self.max_area.is_some_and(|most| {
            exact_sign!(|N| cross(&offset::<N, T>(a, b), &offset(a, c))
                - <N as Number>::of(most) * <N as Number>::of(2))
            .is_gt()
        })
    }

    /// Whether `point` is in the lens of the segment from `a` to `b`: it sees it at over 90 degrees, and so widely
    /// that their triangle would be skinny.
    #[inline]
    pub fn encroaches<T: Working>(&self, point: Point<T>, [a, b]: [Point<T>; 2]) -> bool {
        let cosine = 1.0 - 2.0 * self.sine_squared.max(0.03);
        crate::kernel::predicates::dot_sign(point, a, point, b).is_lt()
            && exact_sign!(|N| {
                let (a, b) = (offset::<N, T>(point, a), offset::<N, T>(point, b));
                dot(&a, &b) * dot(&a, &b)
                    - <N as Number>::of(cosine * cosine) * dot(&a, &a) * dot(&b, &b)
            })
            .is_gt()
    }

    /// The circumcentre of a counter-clockwise triangle whose shortest edge faces `apex`; or if that is farther
    /// from the edge than a good triangle needs, the off-centre (Üngör, 2004).
    pub fn centre<T: Working>(&self, [apex, a, b]: [Point<T>; 3]) -> Option<Point<T>> {
        let (edge, to_apex) = (towards(a, b), towards(a, apex));
        let size = edge[0].abs().max(edge[1].abs());
        let ([x, y], [u, v]) = (edge.map(|part| part / size), to_apex.map(|part| part / size));
        let height = (u * (u - x) + v * (v - y)) / (2.0 * (x * v - y * u));
        // The centre is on the side of the apex, unless rounding hid how flat the triangle is.
        let height = if height > 0.0 { height.min(self.height) } else { self.height };
        let (dx, dy) = (edge[0] / 2.0 - edge[1] * height, edge[1] / 2.0 + edge[0] * height);
        Some(Point::new(a.x.shifted(dx)?, a.y.shifted(dy)?))
    }
}
