//! The exact vertices of one cell within a box.
//!
//! The bisector of two sites `s` and `t` is `(s + t + λ (t - s)⊥) / 2`, which has `s` on its left as λ grows. Each
//! Voronoi edge is a range of λ. It is cut to the box, and the gaps between edges are closed along the box's sides.

use std::cmp::Ordering;

use crate::kernel::coord::compare;
use crate::kernel::exact::Exact;
use crate::kernel::number::{Number, Rounding, cross, dot, exact_sign, offset, rounded};
use crate::kernel::predicates::turn;
use crate::topology::mesh::GHOST;
use crate::{BoundingBox, Coord, Point, Turn};

/// What ends an edge.
#[derive(Clone, Copy, Debug)]
pub(super) enum Stop {
    /// A third site, which is as near.
    Site(u32),
    /// A side of the box, counter-clockwise from the bottom.
    Side(u8),
}

#[derive(Clone, Copy, Debug)]
pub(super) enum Corner {
    /// On the bisector of two sites.
    On([u32; 2], Stop),
    /// That of the box at which this side ends.
    OfBox(u8),
}

pub(super) struct Clipper<'a, T> {
    pub sites: &'a [Point<T>],
    pub bounds: BoundingBox<f64>,
}

impl<T: Coord> Clipper<'_, T> {
    fn at(&self, site: u32) -> Point<T> {
        self.sites[site as usize]
    }

    fn box_corner(&self, side: u8) -> Point<f64> {
        let BoundingBox { min, max } = self.bounds;
        [Point::new(max.x, min.y), max, Point::new(min.x, max.y), min][usize::from(side)]
    }

    /// The λ of a stop, as a fraction.
    #[inline(always)]
    fn fraction<N: Number>(&self, [s, t]: [u32; 2], stop: Stop) -> [N; 2] {
        let (s, t) = (self.at(s), self.at(t));
        let beyond = |value: f64, a: T, b: T| (N::of(value) - N::of(a)) + (N::of(value) - N::of(b));
        match stop {
            Stop::Site(u) => {
                let (from_s, from_t) =
                    (offset::<N, T>(s, self.at(u)), offset::<N, T>(t, self.at(u)));
                [dot(&from_s, &from_t), cross(&offset(s, t), &from_s)]
            }
            Stop::Side(side @ (0 | 2)) => {
                [beyond(self.box_corner(side).y, s.y, t.y), N::difference(t.x, s.x)]
            }
            Stop::Side(side) => {
                [beyond(self.box_corner(side).x, s.x, t.x), N::difference(s.y, t.y)]
            }
        }
    }

    /// Whether the denominator of a stop is negative.
    fn is_reversed(&self, [s, t]: [u32; 2], stop: Stop) -> bool {
        let (s, t) = (self.at(s), self.at(t));
        match stop {
            Stop::Site(u) => turn(s, t, self.at(u)) == Turn::Right,
            Stop::Side(0 | 2) => t.x < s.x,
            Stop::Side(_) => s.y < t.y,
        }
    }

    /// The order of two stops along a bisector.
    fn order(&self, sites: [u32; 2], first: Stop, second: Stop) -> Ordering {
        let sign = exact_sign!(|N| cross(
            &self.fraction::<N>(sites, first),
            &self.fraction(sites, second)
        ));
        if self.is_reversed(sites, first) == self.is_reversed(sites, second) {
            sign
        } else {
            sign.reverse()
        }
    }

    /// Whether a point is nearer to the first site than to the second.
    fn preference(&self, [s, t]: [u32; 2], point: Point<f64>) -> Ordering {
        let (s, t) = (self.at(s), self.at(t));
        exact_sign!(|N| {
            let beyond =
                |value: f64, a: T, b: T| (N::of(value) - N::of(a)) + (N::of(value) - N::of(b));
            dot(&[beyond(point.x, s.x, t.x), beyond(point.y, s.y, t.y)], &offset::<N, T>(t, s))
        })
    }

    /// The ends of the part of a Voronoi edge that is inside the box, if it has a length. The edge runs between
    /// the `apexes` of its Delaunay edge, of which a ghost puts no end to it.
    fn piece(&self, sites: [u32; 2], apexes: [u32; 2]) -> Option<[Stop; 2]> {
        let (s, t) = (self.at(sites[0]), self.at(sites[1]));
        // The sides through which the bisector enters and leaves, unless it is parallel to them.
        let through = |heading: Ordering, sides: [u8; 2]| match heading {
            Ordering::Greater => Some(Some(sides)),
            Ordering::Less => Some(Some([sides[1], sides[0]])),
            Ordering::Equal => {
                let [a, b] = sides.map(|side| self.preference(sites, self.box_corner(side)));
                (a.is_ne() && a == b.reverse()).then_some(None)
            }
        };
        let (across, up) =
            (through(compare(s.y, t.y), [3, 1])?, through(compare(t.x, s.x), [0, 2])?);
        let stop = |end: usize| {
            let inner = if end == 0 { Ordering::Greater } else { Ordering::Less };
            let side = match (across.map(|sides| sides[end]), up.map(|sides| sides[end])) {
                (Some(a), Some(b)) => {
                    // At a corner, it enters by the later side and leaves by the earlier.
                    let (earlier, later) = if (a + 1) % 4 == b { (a, b) } else { (b, a) };
                    let (on_tie, other) =
                        if end == 0 { (later, earlier) } else { (earlier, later) };
                    if self.order(sites, Stop::Side(other), Stop::Side(on_tie)) == inner {
                        other
                    } else {
                        on_tie
                    }
                }
                (a, b) => a.or(b)?,
            };
            let site = Stop::Site(apexes[end]);
            let is_inside =
                apexes[end] != GHOST && self.order(sites, site, Stop::Side(side)) == inner;
            Some(if is_inside { site } else { Stop::Side(side) })
        };
        let (start, end) = (stop(0)?, stop(1)?);
        self.order(sites, start, end).is_lt().then_some([start, end])
    }

    /// Lists the corners of a site's cell, counter-clockwise and perhaps with repeats. Its `neighbours` are
    /// counter-clockwise too, with a ghost for each gap.
    pub fn cell(&self, site: u32, neighbours: &[u32], corners: &mut Vec<Corner>) {
        let (count, mut pieces) = (neighbours.len(), Vec::new());
        for (at, &other) in neighbours.iter().enumerate().filter(|pair| *pair.1 != GHOST) {
            let apexes = [neighbours[(at + count - 1) % count], neighbours[(at + 1) % count]];
            pieces.extend(self.piece([site, other], apexes).map(|ends| ([site, other], ends)));
        }
        for (at, &(sites, [start, end])) in pieces.iter().enumerate() {
            corners.push(Corner::On(sites, start));
            if let (Stop::Side(exit), Stop::Side(entry)) =
                (end, pieces[(at + 1) % pieces.len()].1[0])
            {
                corners.push(Corner::On(sites, end));
                corners.extend(
                    (0..(entry + 4 - exit) % 4).map(|step| Corner::OfBox((exit + step) % 4)),
                );
            }
        }
        let holds_box = |&other: &u32| {
            other == GHOST
                || (0..4).all(|side| self.preference([site, other], self.box_corner(side)).is_ge())
        };
        if pieces.is_empty() && neighbours.iter().all(holds_box) {
            corners.extend((0..4).map(Corner::OfBox));
        }
    }

    /// `[x w, y w, w]`.
    #[inline(always)]
    fn homogeneous<N: Number>(&self, sites: [u32; 2], stop: Stop) -> [N; 3] {
        let ([numerator, denominator], [s, t]) =
            (self.fraction::<N>(sites, stop), sites.map(|site| self.at(site)));
        let ([dx, dy], weight) = (offset::<N, T>(s, t), denominator.clone() + denominator.clone());
        [
            N::of(s.x) * weight.clone()
                + (dx.clone() * denominator.clone() - dy.clone() * numerator.clone()),
            N::of(s.y) * weight.clone() + (dy * denominator + dx * numerator),
            weight,
        ]
    }

    /// The nearest `f64` to a corner, which is infinite for a far one.
    #[inline]
    pub fn place(&self, corner: Corner) -> Point<f64> {
        let (sites, stop) = match corner {
            Corner::On(sites, stop) => (sites, stop),
            Corner::OfBox(side) => return self.box_corner(side),
        };
        let [x, y] = rounded!(|N| {
            let [x, y, weight] = self.homogeneous::<N>(sites, stop);
            [Rounding::round_quotient(&x, &weight), Rounding::round_quotient(&y, &weight)]
        });
        // Adding zero turns -0.0 into 0.0.
        Point::new(x + 0.0, y + 0.0)
    }

    /// `[x w, y w, w]` with a positive `w`.
    pub fn exactly(&self, corner: Corner) -> [Exact; 3] {
        match corner {
            Corner::On(sites, stop) if self.is_reversed(sites, stop) => {
                self.homogeneous::<Exact>(sites, stop).map(|part| -part)
            }
            Corner::On(sites, stop) => self.homogeneous(sites, stop),
            Corner::OfBox(side) => {
                [self.box_corner(side).x, self.box_corner(side).y, 1.0].map(Exact::of)
            }
        }
    }
}
