//! The vertices of the mesh, which need not have coordinates of the input's type.

use std::cmp::Ordering;

use super::Waypoint;
use crate::kernel::coord::compare;
use crate::kernel::exact::Exact;
use crate::kernel::float::ROUNDOFF;
use crate::kernel::number::{Bounded, Number};
use crate::kernel::predicates::turn;
use crate::segment::{Segment, crossing};
use crate::{Coord, Point, Turn};

#[derive(Clone, Debug)]
pub(super) enum Site<T> {
    Given(Point<T>),
    Crossing(Box<Crossing<T>>),
    /// Infinitely far away, so that the mesh covers the plane whatever the coordinates.
    Far(Compass),
}

/// Where two edges cross, kept as the edges so that nothing is rounded.
#[derive(Clone, Debug)]
pub(super) struct Crossing<T> {
    pub edges: [Segment<T>; 2],
    pub rounded: Point<f64>,
}

/// Counter-clockwise. North and south lean by an infinitesimal, just as the order by x and then y
/// does, so no two points are in line with them.
#[derive(Clone, Copy, Debug)]
pub(super) enum Compass {
    West,
    South,
    East,
    North,
}

impl<T: Coord> Site<T> {
    #[inline]
    pub fn is_far(&self) -> bool {
        matches!(self, Self::Far(_))
    }

    #[inline]
    pub fn waypoint(&self) -> Waypoint<T> {
        match self {
            Self::Given(point) => Waypoint::Given(*point),
            Self::Crossing(crossing) => Waypoint::Crossing(crossing.rounded),
            Self::Far(_) => unreachable!("a far site has no place"),
        }
    }

    /// The order by x, then y, of sites that are not far.
    #[inline]
    pub fn order(&self, other: &Self) -> Ordering {
        self.order_along(other, 0).then_with(|| self.order_along(other, 1))
    }

    #[inline]
    fn order_along(&self, other: &Self, axis: usize) -> Ordering {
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
    fn bounded(&self) -> [Bounded; 2] {
        let rounded = <[f64; 2]>::from(self.waypoint().to_f64());
        rounded.map(|value| Bounded { value, error: ROUNDOFF * value.abs() + f64::MIN_POSITIVE })
    }

    /// `[x w, y w, w]` with a positive `w`.
    fn homogeneous(&self) -> [Exact; 3] {
        match self {
            Self::Given(point) => [Exact::of(point.x), Exact::of(point.y), Exact::of(1)],
            Self::Crossing(crossing) => crossing::homogeneous(crossing.edges[0], crossing.edges[1]),
            Self::Far(_) => unreachable!("a far site has no place"),
        }
    }
}

/// The turn from `a` through `b` to `c`, of which at most two are far.
#[inline(always)]
pub(super) fn orient<T: Coord>(a: &Site<T>, b: &Site<T>, c: &Site<T>) -> Turn {
    match (a, b, c) {
        (Site::Given(a), Site::Given(b), Site::Given(c)) => turn(*a, *b, *c),
        _ => Turn::of_sign(symbolic_sign(a, b, c)),
    }
}

#[inline(never)]
fn symbolic_sign<T: Coord>(a: &Site<T>, b: &Site<T>, c: &Site<T>) -> Ordering {
    match (a, b, c) {
        (_, Site::Far(first), Site::Far(second)) => match (4 + *second as u8 - *first as u8) % 4 {
            1 => Ordering::Greater,
            3 => Ordering::Less,
            _ => Ordering::Equal,
        },
        (Site::Far(_), ..) | (_, Site::Far(_), _) => symbolic_sign(b, c, a),
        (.., Site::Far(Compass::North)) => b.order(a),
        (.., Site::Far(Compass::South)) => a.order(b),
        (.., Site::Far(Compass::West)) => b.order_along(a, 1),
        (.., Site::Far(Compass::East)) => a.order_along(b, 1),
        _ => {
            let [[ax, ay], [bx, by], [cx, cy]] = [a, b, c].map(Site::bounded);
            ((bx - ax) * (cy - ay) - (by - ay) * (cx - ax)).try_sign().unwrap_or_else(|| {
                let [a, b, c] = [a, b, c].map(Site::homogeneous);
                let minor = |p: &[Exact; 3], q: &[Exact; 3]| &p[0] * &q[1] - &p[1] * &q[0];
                (&a[2] * &minor(&b, &c) + &b[2] * &minor(&c, &a) + &c[2] * &minor(&a, &b)).sign()
            })
        }
    }
}
