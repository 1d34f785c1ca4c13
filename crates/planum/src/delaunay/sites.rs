//! The three questions that a triangulation asks about its vertices.

use std::cmp::Ordering;

use crate::kernel::coord::compare;
use crate::kernel::in_circle::in_circle_sign;
use crate::kernel::predicates::turn;
use crate::topology::vertex::{self, Vertex};
use crate::{Coord, Point, Turn};

/// Distinct places, known by their numbers.
pub(crate) trait Sites {
    fn turn(&self, triangle: [u32; 3]) -> Turn;
    /// Positive if the last is inside the circle of the others and they are counter-clockwise.
    fn in_circle(&self, sites: [u32; 4]) -> Ordering;
    /// The order in x, or else in y.
    fn order_along(&self, a: u32, b: u32, in_y: bool) -> Ordering;
    /// Roughly, for choices that change only the time.
    fn offset(&self, from: u32, to: u32) -> [f64; 2];

    /// The order by x and then y; or the same with the plane turned, by y and then against x.
    #[inline]
    fn order(&self, a: u32, b: u32, in_y: bool) -> Ordering {
        let tie =
            || if in_y { self.order_along(b, a, false) } else { self.order_along(a, b, true) };
        self.order_along(a, b, in_y).then_with(tie)
    }

    /// Whether the edge from `a` to `b`, which has `left` and `right` on those sides, is not Delaunay.
    ///
    /// Of four cocircular sites, the least by x and then y takes the diagonal. That is as if its lift were
    /// lowered a little, so the choices fit together, and give one triangulation whatever the algorithm.
    #[inline]
    fn should_flip(&self, [a, b]: [u32; 2], left: u32, right: u32) -> bool {
        let least = |p, q| if self.order(p, q, false).is_lt() { p } else { q };
        let tie = || self.order(least(a, b), least(left, right), false);
        self.in_circle([a, b, left, right]).then_with(tie).is_gt()
    }
}

impl<T: Coord> Sites for [Point<T>] {
    #[inline(always)]
    fn turn(&self, [a, b, c]: [u32; 3]) -> Turn {
        turn(self[a as usize], self[b as usize], self[c as usize])
    }

    #[inline(always)]
    fn in_circle(&self, [a, b, c, d]: [u32; 4]) -> Ordering {
        in_circle_sign([self[a as usize], self[b as usize], self[c as usize], self[d as usize]])
    }

    #[inline(always)]
    fn order_along(&self, a: u32, b: u32, in_y: bool) -> Ordering {
        let (a, b) = (self[a as usize], self[b as usize]);
        if in_y { compare(a.y, b.y) } else { compare(a.x, b.x) }
    }

    fn offset(&self, from: u32, to: u32) -> [f64; 2] {
        let (from, to) = (self[from as usize], self[to as usize]);
        [to.x.minus(from.x), to.y.minus(from.y)]
    }
}

/// None of them may be far.
impl<T: Coord> Sites for [Vertex<T>] {
    #[inline]
    fn turn(&self, [a, b, c]: [u32; 3]) -> Turn {
        vertex::orient(&self[a as usize], &self[b as usize], &self[c as usize])
    }

    #[inline]
    fn in_circle(&self, sites: [u32; 4]) -> Ordering {
        vertex::in_circle(sites.map(|site| &self[site as usize]))
    }

    #[inline]
    fn order_along(&self, a: u32, b: u32, in_y: bool) -> Ordering {
        self[a as usize].order_along(&self[b as usize], in_y.into())
    }

    fn offset(&self, from: u32, to: u32) -> [f64; 2] {
        match (&self[from as usize], &self[to as usize]) {
            (Vertex::Given(from), Vertex::Given(to)) => [*from, *to].offset(0, 1),
            (from, to) => [from.rounded(), to.rounded()].offset(0, 1),
        }
    }
}
