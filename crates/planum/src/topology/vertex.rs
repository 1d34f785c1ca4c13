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
    /// The true place less the rounded one, itself rounded, and whether it is truly zero. It is found when needed.
    residual: OnceLock<(Point<f64>, bool)>,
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
        let exactly = || {
            let (a, b) = (self.homogeneous(), other.homogeneous());
            (&a[axis] * &b[2] - &b[axis] * &a[2]).sign()
        };
        // Rounding never reverses an order, so only a tie needs more.
        compare(self.bounded()[axis].value, other.bounded()[axis].value).then_with(|| {
            let (Some(a), Some(b)) = (self.residual(), other.residual()) else { return exactly() };
            let by_residuals = compare([a.0.x, a.0.y][axis], [b.0.x, b.0.y][axis]);
            by_residuals.then_with(|| if a.1 && b.1 { Ordering::Equal } else { exactly() })
        })
    }

    fn bounded(&self) -> [RunningBound; 2] {
        correctly_rounded(self.rounded())
    }

    /// As in [`Crossing`]; `None` for an integer that `f64` may not hold.
    #[inline]
    fn residual(&self) -> Option<(Point<f64>, bool)> {
        let find = |rounded: Point<f64>| {
            let [x, y, weight] = self.homogeneous();
            let [x, y] = [(x, rounded.x), (y, rounded.y)]
                .map(|(value, rounded)| value - &Exact::of(rounded) * &weight);
            (
                Point::new(x.round_quotient(&weight), y.round_quotient(&weight)),
                x.sign().is_eq() && y.sign().is_eq(),
            )
        };
        match self {
            Self::Given(at) => {
                (at.x.fits_f64() && at.y.fits_f64()).then(|| (Point::default(), true))
            }
            Self::Crossing(at) => Some(*at.residual.get_or_init(|| find(at.rounded))),
            Self::Far(_) => None,
        }
    }

    /// The rounded place and its residual, if it has one.
    #[inline]
    pub fn double_double(&self) -> Option<[Point<f64>; 2]> {
        self.residual().map(|(residual, _)| [self.rounded(), residual])
    }

    /// Its place, if `f64` holds that exactly.
    fn float(&self) -> Option<Point<f64>> {
        self.residual().filter(|residual| residual.1).map(|_| self.rounded())
    }

    /// `self - origin`, closely enough to tell apart crossings that are within an ulp of one another.
    fn offset(&self, origin: &Self) -> Option<[RunningBound; 2]> {
        let ([high, low], [from_high, from_low]) = (self.double_double()?, origin.double_double()?);
        let (low, from_low) = (correctly_rounded(low), correctly_rounded(from_low));
        Some([
            RunningBound::difference(high.x, from_high.x) + (low[0] - from_low[0]),
            RunningBound::difference(high.y, from_high.y) + (low[1] - from_low[1]),
        ])
    }

    /// Whether it was made on an edge, or is an end of that.
    fn is_on(&self, edge: &Segment<T>) -> bool {
        match self {
            Self::Given(at) => *at == edge.start || *at == edge.end,
            Self::Crossing(at) => at.edges.contains(edge),
            Self::Far(_) => false,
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

/// Each coordinate is off by at most `u` of itself, or 2^-1075.
fn correctly_rounded(point: Point<f64>) -> [RunningBound; 2] {
    [point.x, point.y]
        .map(|value| RunningBound { value, error: ROUNDOFF * value.abs() + f64::MIN_POSITIVE })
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
                .or_else(|| share_an_edge([a, b, c]).then_some(Ordering::Equal))
                .or_else(|| cross(&b.offset(a)?, &c.offset(a)?).try_sign())
                .unwrap_or_else(|| homogeneous_turn([a, b, c].map(Vertex::homogeneous).each_ref()))
        }
    }
}

fn share_an_edge<T: Coord>(vertices: [&Vertex<T>; 3]) -> bool {
    let edges = vertices
        .iter()
        .find_map(|vertex| if let Vertex::Crossing(at) = vertex { Some(&at.edges) } else { None });
    edges.into_iter().flatten().any(|edge| vertices.iter().all(|vertex| vertex.is_on(edge)))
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
    let sign = |[p, q, r]: [[RunningBound; 2]; 3]| {
        (dot(&p, &p) * cross(&q, &r) + dot(&q, &q) * cross(&r, &p) + dot(&r, &r) * cross(&p, &q))
            .try_sign()
    };
    sign([a, b, c].map(Vertex::bounded).map(|own| [own[0] - x, own[1] - y]))
        .or_else(|| Some(in_circle_sign([a.float()?, b.float()?, c.float()?, d.float()?])))
        .or_else(|| sign([a.offset(d)?, b.offset(d)?, c.offset(d)?]))
        .unwrap_or_else(|| {
            // Each row of the determinant is multiplied by the square of its denominator.
            let [x, y, weight] = d.homogeneous();
            let [p, q, r] = [a, b, c].map(Vertex::homogeneous).map(|own| {
                let offset = [&own[0] * &weight - &x * &own[2], &own[1] * &weight - &y * &own[2]];
                (dot(&offset, &offset), offset.map(|part| &part * &own[2]))
            });
            (p.0 * cross(&q.1, &r.1) + q.0 * cross(&r.1, &p.1) + r.0 * cross(&p.1, &q.1)).sign()
        })
}
