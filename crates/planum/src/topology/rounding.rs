//! Shortest-path rounding (Milenkovic, 2000): new vertices are rounded, and still no two edges cross.
//!
//! Rounding is monotone on each axis, so it can bring a vertex onto an edge or past it, but only from within
//! an ulp. Such a vertex is a *pin*. Each edge is pulled taut between its rounded ends, with every pin on the
//! side where it truly lies. Taut paths round the same pins may touch but do not cross, and make no new points.

use std::cmp::Ordering;

use crate::index::kd_tree::KdTree;
use crate::kernel::float::ROUNDOFF;
use crate::kernel::predicates::{cross_sign, turn};
use crate::{BoundingBox, Coord, Point, Turn};

/// The rounded places of all the vertices of edges that meet only at their ends.
pub(crate) struct Rounder<T> {
    places: KdTree<T>,
}

impl<T: Coord> Rounder<T> {
    pub fn new(places: impl Iterator<Item = Point<T>>) -> Self {
        Self { places: KdTree::new(places) }
    }

    /// Adds to `path` the places at which the edge between two rounded `ends` now bends or is touched, in
    /// order. `side` tells where a vertex truly lies, seen along the true edge.
    pub fn pull_taut(
        &self,
        ends: [Point<T>; 2],
        side: impl Fn(u32) -> Turn,
        path: &mut Vec<Point<T>>,
    ) {
        let mut pins = self.pins(ends, side);
        if pins.is_empty() {
            return;
        }
        let [from, to] = ends;
        let along = |a: T, b: T, is_rising: bool| {
            let order = a.partial_cmp(&b).unwrap_or(Ordering::Equal);
            if is_rising { order } else { order.reverse() }
        };
        pins.sort_by(|(a, _), (b, _)| {
            along(a.x, b.x, from.x < to.x).then(along(a.y, b.y, from.y < to.y))
        });
        // The pin that is farthest on the wrong side of a chord is on the taut path.
        let (mut from, mut pending) = (from, vec![(&pins[..], to)]);
        while let Some((between, to)) = pending.pop() {
            let mut worst = [Turn::Left, Turn::Right].into_iter().filter_map(|side| {
                let wrong =
                    between.iter().filter(|pin| pin.1 == side && turn(from, to, pin.0) != side);
                let deeper = if side == Turn::Left { Ordering::Less } else { Ordering::Greater };
                let keep = |a, b| if cross_sign(from, to, a, b) == deeper { b } else { a };
                wrong.map(|pin| pin.0).reduce(keep)
            });
            let (first, second) = (worst.next(), worst.next());
            let is_off = |&pin: &Point<T>| turn(from, to, pin) != Turn::Collinear;
            if let Some(bend) = first.filter(is_off).or(second).or(first) {
                let before = between.iter().take_while(|pin| pin.0 != bend).count();
                let at_bend = between[before..].iter().take_while(|pin| pin.0 == bend).count();
                pending.extend([(&between[before + at_bend..], to), (&between[..before], bend)]);
            } else if !pending.is_empty() {
                path.push(to);
                from = to;
            }
        }
    }

    /// The vertices in the box of an edge, but for those at its ends or far from it, each with its side.
    fn pins(&self, [from, to]: [Point<T>; 2], side: impl Fn(u32) -> Turn) -> Vec<(Point<T>, Turn)> {
        let bounds = BoundingBox::spanning(from, to);
        let (dx, dy) = (to.x.minus(from.x), to.y.minus(from.y));
        // A pin and the chord each move by half a step of the type, so a taut path stays within one step of the
        // chord. A step is at most `2u` of the largest coordinate, or the least step. Each cross product has four
        // roundings of terms up to `|dx dy|`, and `|dx|` is at most twice the largest x. This covers all that.
        let least_step = if T::INTEGER { 2.0 } else { f64::from_bits(2) };
        let step =
            |a: T, b: T| 16.0 * ROUNDOFF * a.approx().abs().max(b.approx().abs()) + least_step;
        let reach =
            step(from.x, to.x) * dy.abs() + step(from.y, to.y) * dx.abs() + f64::MIN_POSITIVE;
        let is_near = |BoundingBox { min, max }: BoundingBox<T>| {
            let rises = [min.y, max.y].map(|y| dx * y.minus(from.y));
            let runs = [min.x, max.x].map(|x| dy * x.minus(from.x));
            let crosses = [0, 1, 2, 3].map(|k| rises[k / 2] - runs[k % 2]);
            let is_clear =
                |sign: f64| crosses.iter().all(|&cross| (sign * cross > reach) & cross.is_finite());
            !is_clear(1.0) && !is_clear(-1.0)
        };
        let mut pins = Vec::new();
        self.places.visit(
            |other| other.intersects(&bounds) && is_near(*other),
            |at, vertex| {
                if at != from && at != to {
                    pins.push((at, side(vertex)));
                }
            },
        );
        pins
    }
}
