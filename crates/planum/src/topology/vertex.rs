//! The vertices of an arrangement, which need not have coordinates of the input's type.

use std::cmp::Ordering;
use std::sync::OnceLock;

use crate::kernel::coord::compare;
use crate::kernel::exact::Exact;
use crate::kernel::float::ROUNDOFF;
use crate::kernel::in_circle::in_circle_sign;
use crate::kernel::number::{Number, RunningBound, cross, dot};
use crate::kernel::predicates::turn;
use crate::kernel::working::Working;
use crate::segment::{Segment, crossing};
use crate::{Coord, Point, Turn};

#[derive(Clone, Debug)]
pub(crate) enum Vertex<T> {
    Given(Point<T>),
    Crossing(Box<Crossing<T>>),
    /// Infinitely far away, so that the mesh covers the plane whatever the coordinates.
    Far(Compass),
}

/// Where two edges cross, kept as the edges so that nothing is rounded.
#[derive(Clone, Debug)]
pub(crate) struct Crossing<T> {
    edges: [Segment<T>; 2],
    rounded: Point<f64>,
    /// The true place less the rounded one, itself rounded. Few crossings are ever measured from.
    residual: OnceLock<Point<f64>>,
}

/// The directions of the far vertices, counter-clockwise. North and south lean by an infinitesimal,
/// just as the order by x and then y does, so no two points are collinear with them.
#[derive(Clone, Copy, Debug)]
pub(crate) enum Compass {
    West,
    South,
    East,
    North,
}

impl<T: Coord> Vertex<T> {
    pub fn crossing(edges: [Segment<T>; 2], rounded: Point<f64>) -> Self {
        Self::Crossing(Box::new(Crossing { edges, rounded, residual: OnceLock::new() }))
    }

    #[inline]
    pub fn is_far(&self) -> bool {
        matches!(self, Self::Far(_))
    }

    /// The nearest `f64` to one that is not far.
    #[inline]
    pub fn rounded(&self) -> Point<f64> {
        match self {
            Self::Given(point) => point.to_f64(),
            Self::Crossing(crossing) => crossing.rounded,
            Self::Far(_) => unreachable!("a far vertex has no place"),
        }
    }

    /// The nearest point of its own type.
    pub fn nearest(&self) -> Point<T>
    where
        T: Working,
    {
        match self {
            Self::Given(point) => *point,
            _ if T::INTEGER => {
                let [x, y, weight] = self.homogeneous();
                Point::new(T::nearest_quotient(&x, &weight), T::nearest_quotient(&y, &weight))
            }
            _ => Point::new(T::near(self.rounded().x + 0.0), T::near(self.rounded().y + 0.0)),
        }
    }

    /// The order by x, then y, of vertices that are not far.
    #[inline]
    pub fn order(&self, other: &Self) -> Ordering {
        self.order_along(other, 0).then_with(|| self.order_along(other, 1))
    }

    #[inline]
    pub fn order_along(&self, other: &Self, axis: usize) -> Ordering {
        if let (Self::Given(a), Self::Given(b)) = (self, other) {
            return compare([a.x, a.y][axis], [b.x, b.y][axis]);
        }
        // Rounding never reverses an order, so only a tie needs more.
        compare(self.bounded()[axis].value, other.bounded()[axis].value).then_with(|| {
            let (a, b) = (self.homogeneous(), other.homogeneous());
            (&a[axis] * &b[2] - &b[axis] * &a[2]).sign()
        })
    }

    /// A correctly rounded coordinate is off by at most `u` of itself, or 2^-1075.
    fn bounded(&self) -> [RunningBound; 2] {
        let rounded = <[f64; 2]>::from(self.rounded());
        rounded
            .map(|value| RunningBound { value, error: ROUNDOFF * value.abs() + f64::MIN_POSITIVE })
    }

    /// The rounded place and its residual; `None` for an integer that `f64` may not hold.
    #[inline]
    pub fn double_double(&self) -> Option<[Point<f64>; 2]> {
        let residual = |rounded: Point<f64>| {
            let [x, y, weight] = self.homogeneous();
            let rest = |value: Exact, rounded: f64| {
                (value - &Exact::of(rounded) * &weight).round_quotient(&weight)
            };
            Point::new(rest(x, rounded.x), rest(y, rounded.y))
        };
        match self {
            Self::Given(at) => {
                (at.x.fits_f64() && at.y.fits_f64()).then(|| [at.to_f64(), Point::default()])
            }
            Self::Crossing(at) => {
                Some([at.rounded, *at.residual.get_or_init(|| residual(at.rounded))])
            }
            Self::Far(_) => None,
        }
    }

    /// `[x w, y w, w]` with a positive `w`.
    pub fn homogeneous(&self) -> [Exact; 3] {
        match self {
            Self::Given(point) => [Exact::of(point.x), Exact::of(point.y), Exact::of(1)],
            Self::Crossing(crossing) => crossing::homogeneous(crossing.edges[0], crossing.edges[1]),
            Self::Far(_) => unreachable!("a far vertex has no place"),
        }
    }
}

/// The turn from `a` through `b` to `c`, of which at most two are far.
#[inline(always)]
pub(crate) fn orient<T: Coord>(a: &Vertex<T>, b: &Vertex<T>, c: &Vertex<T>) -> Turn {
    match (a, b, c) {
        (Vertex::Given(a), Vertex::Given(b), Vertex::Given(c)) => turn(*a, *b, *c),
        _ => Turn::of_sign(symbolic_sign(a, b, c)),
    }
}

#[inline(never)]
fn symbolic_sign<T: Coord>(a: &Vertex<T>, b: &Vertex<T>, c: &Vertex<T>) -> Ordering {
    match (a, b, c) {
        (_, Vertex::Far(first), Vertex::Far(second)) => {
            match (4 + *second as u8 - *first as u8) % 4 {
                1 => Ordering::Greater,
                3 => Ordering::Less,
                _ => Ordering::Equal,
            }
        }
        (Vertex::Far(_), ..) | (_, Vertex::Far(_), _) => symbolic_sign(b, c, a),
        (.., Vertex::Far(Compass::North)) => b.order(a),
        (.., Vertex::Far(Compass::South)) => a.order(b),
        (.., Vertex::Far(Compass::West)) => b.order_along(a, 1),
        (.., Vertex::Far(Compass::East)) => a.order_along(b, 1),
        _ => {
            let [[ax, ay], [bx, by], [cx, cy]] = [a, b, c].map(Vertex::bounded);
            ((bx - ax) * (cy - ay) - (by - ay) * (cx - ax))
                .try_sign()
                .unwrap_or_else(|| homogeneous_turn([a, b, c].map(Vertex::homogeneous).each_ref()))
        }
    }
}

/// The sign of the turn of three points, each as `[x w, y w, w]` with a positive `w`.
pub(crate) fn homogeneous_turn([a, b, c]: [&[Exact; 3]; 3]) -> Ordering {
    let minor = |p: &[Exact; 3], q: &[Exact; 3]| &p[0] * &q[1] - &p[1] * &q[0];
    (&a[2] * &minor(b, c) + &b[2] * &minor(c, a) + &c[2] * &minor(a, b)).sign()
}

/// As [`in_circle_sign`], for vertices that are not far.
#[inline]
pub(crate) fn in_circle<T: Coord>(vertices: [&Vertex<T>; 4]) -> Ordering {
    match vertices {
        [Vertex::Given(a), Vertex::Given(b), Vertex::Given(c), Vertex::Given(d)] => {
            in_circle_sign([*a, *b, *c, *d])
        }
        _ => symbolic_in_circle(vertices),
    }
}

#[inline(never)]
fn symbolic_in_circle<T: Coord>([a, b, c, d]: [&Vertex<T>; 4]) -> Ordering {
    let [x, y] = d.bounded();
    let [p, q, r] = [a, b, c].map(Vertex::bounded).map(|own| [own[0] - x, own[1] - y]);
    let rough =
        dot(&p, &p) * cross(&q, &r) + dot(&q, &q) * cross(&r, &p) + dot(&r, &r) * cross(&p, &q);
    rough.try_sign().unwrap_or_else(|| {
        // Each row of the determinant is multiplied by the square of its denominator.
        let [x, y, weight] = d.homogeneous();
        let [p, q, r] = [a, b, c].map(Vertex::homogeneous).map(|own| {
            let offset = [&own[0] * &weight - &x * &own[2], &own[1] * &weight - &y * &own[2]];
            (dot(&offset, &offset), offset.map(|part| &part * &own[2]))
        });
        (p.0 * cross(&q.1, &r.1) + q.0 * cross(&r.1, &p.1) + r.0 * cross(&p.1, &q.1)).sign()
    })
}
