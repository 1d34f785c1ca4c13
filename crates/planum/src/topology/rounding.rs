//! Shortest-path rounding (Milenkovic, 2000): new vertices are rounded, and still no two edges cross.
//!
//! Rounding is monotone on each axis, so it can bring a vertex onto an edge or past it, but only from within
//! an ulp. Such a vertex is a *pin*. Each edge is pulled taut between its rounded ends, with every pin on the
//! side where it truly lies. Taut paths round the same pins may touch but do not cross, and make no new points.

use std::cmp::Ordering;

use super::lattice::Lattice;
use crate::index::kd_tree::KdTree;
use crate::index::ordering::Sort;
use crate::kernel::predicates::{cross_sign, turn};
use crate::{BoundingBox, Coord, Point, Turn};

/// The rounded places of all the vertices of edges that meet only at their ends.
pub(crate) struct Rounder<T> {
    places: KdTree<T>,
    lattice: Lattice,
}

/// The straight edge between two rounded ends.
pub(super) struct Chord<T> {
    from: Point<T>,
    run: [f64; 2],
    /// No pin has a greater cross product with it.
    reach: f64,
}

impl<T: Coord> Chord<T> {
    /// A pin and the chord each move by half a step of the lattice, so a taut path stays within one step of the
    /// chord. Each cross product has four roundings of terms up to `|dx dy|`, and `|dx|` is at most twice the
    /// largest x. The lattice's reach covers all that.
    #[inline(always)]
    pub fn new(lattice: Lattice, [from, to]: [Point<T>; 2]) -> Self {
        let run @ [dx, dy] = [to.x.minus(from.x), to.y.minus(from.y)];
        Self {
            from,
            run,
            reach: lattice.reach(from.x, to.x) * dy.abs()
                + lattice.reach(from.y, to.y) * dx.abs()
                + f64::MIN_POSITIVE,
        }
    }

    /// Whether a box within its own may hold a pin.
    #[inline(always)]
    fn is_near(&self, BoundingBox { min, max }: BoundingBox<T>) -> bool {
        let rises = [min.y, max.y].map(|y| self.run[0] * y.minus(self.from.y));
        let runs = [min.x, max.x].map(|x| self.run[1] * x.minus(self.from.x));
        let crosses = [0, 1, 2, 3].map(|k| rises[k / 2] - runs[k % 2]);
        let is_clear = |sign: f64| {
            crosses.iter().all(|&cross| (sign * cross > self.reach) & cross.is_finite())
        };
        !is_clear(1.0) && !is_clear(-1.0)
    }

    #[inline(always)]
    pub fn is_near_point(&self, point: Point<T>) -> bool {
        self.is_near(BoundingBox { min: point, max: point })
    }
}

impl<T: Coord> Rounder<T> {
    pub fn new(places: impl Iterator<Item = Point<T>>) -> Self {
        Self::on(Lattice::default(), places)
    }

    pub fn on(lattice: Lattice, places: impl Iterator<Item = Point<T>>) -> Self {
        Self { places: KdTree::new(places), lattice }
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
        pins.sort_stably_with(|(a, _), (b, _)| {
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
        let (bounds, chord) =
            (BoundingBox::spanning(from, to), Chord::new(self.lattice, [from, to]));
        let mut pins = Vec::new();
        self.places.visit(
            |other| other.intersects(&bounds) && chord.is_near(*other),
            |at, vertex| {
                if at != from && at != to {
                    pins.push((at, side(vertex)));
                }
            },
        );
        pins
    }
}
