//! The offset curve on the right of a chain.
//!
//! It is the sum of the chain, a rectangle on each edge and a fan at each left turn, whose inner edges cancel. Each of
//! those winds once, so where the curve winds a positive number of times is just their union.

use std::f64::consts::TAU;

use super::{Cap, Join, Options};
use crate::kernel::float::{ROUNDOFF, hypot};
use crate::kernel::predicates::turn;
use crate::{Error, Point, Result, Turn};

/// In distances from its corner.
const MITRE_LIMIT: f64 = 5.0;
/// Points that are fewer ulps apart count as one, as rounding could turn the rectangle between them inside out.
const NOISE: f64 = 32.0 * 2.0 * ROUNDOFF;

type Vector = [f64; 2];

#[inline(always)]
fn cross(a: Vector, b: Vector) -> f64 {
    a[0] * b[1] - a[1] * b[0]
}

#[inline(always)]
fn dot(a: Vector, b: Vector) -> f64 {
    a[0] * b[0] + a[1] * b[1]
}

#[inline(always)]
fn right_of([x, y]: Vector) -> Vector {
    [y, -x]
}

/// Where the tangents of the unit circle at two points meet.
#[inline(always)]
fn tangents(a: Vector, b: Vector) -> Vector {
    [0, 1].map(|k| (a[k] + b[k]) / (1.0 + dot(a, b)))
}

/// Evenly spaced unit vectors, counter-clockwise from the x axis and twice round. All arcs take their vertices from
/// these, so none needs a sine.
struct Circle {
    directions: Vec<Vector>,
    quarter: usize,
    /// The sine of a small part of a step. A direction so near to the end of an arc is left out.
    margin: f64,
}

impl Circle {
    fn new(quarter: usize) -> Self {
        let step = TAU / (4 * quarter) as f64;
        let sine = |steps: usize| libm::sin(steps as f64 * step);
        let mut directions: Vec<Vector> =
            (0..quarter).map(|at| [sine(quarter - at), sine(at)]).collect();
        (0..7 * quarter)
            .for_each(|at| directions.push([0.0 - directions[at][1], directions[at][0]]));
        Self { directions, quarter, margin: 0.003 * step }
    }

    /// The directions between two, which are at most a half turn apart.
    #[inline(always)]
    fn between(&self, from: Vector, to: Vector) -> impl Iterator<Item = Vector> {
        let quadrant = if from[1] > 0.0 {
            usize::from(from[0] <= 0.0)
        } else {
            2 + usize::from(from[0] >= 0.0)
        };
        let after = &self.directions[quadrant * self.quarter + 1..];
        let first =
            after[..self.quarter].partition_point(|&own| cross(from, own) <= 2.0 * self.margin);
        after[first..].iter().copied().take_while(move |&own| cross(own, to) > self.margin)
    }
}

pub(super) struct Style {
    /// Its size.
    pub distance: f64,
    pub is_negative: bool,
    pub options: Options,
    circle: Circle,
    square: Circle,
}

impl Style {
    pub fn new(distance: f64, options: Options) -> Result<Self> {
        let part = options
            .tolerance
            .filter(|_| distance != 0.0)
            .map_or(1.0 / 200.0, |tolerance| tolerance / distance.abs());
        if !distance.is_finite() {
            return Err(Error::InvalidArgument { name: "the distance", expected: "finite" });
        } else if part.is_nan() || part < 1e-9 {
            return Err(Error::InvalidArgument {
                name: "the tolerance",
                expected: "at least a billionth of the distance",
            });
        }
        // A chord over an angle `a` falls short by `2 sin^2(a / 4)`, and tangents overshoot by that over the rest.
        let short = if options.is_circumscribed { 1.0 / (1.0 / part + 1.0) } else { part.min(1.0) };
        // The margins at the ends of an arc lengthen a chord by under a hundredth.
        let widest = 4.0 * libm::asin((short / 2.0).sqrt()) / 1.01;
        let circle = Circle::new((TAU / 4.0 / widest).ceil() as usize);
        Ok(Self {
            distance: distance.abs(),
            is_negative: distance < 0.0,
            options,
            circle,
            square: Circle::new(1),
        })
    }
}

/// A vertex, with the direction and the length of the edge that leaves it.
#[derive(Clone, Copy)]
pub(super) struct Leg {
    pub from: Point<f64>,
    heading: Vector,
    length: f64,
}

/// The legs of a chain. The last of an open one has no edge.
#[derive(Default)]
pub(super) struct Path {
    pub legs: Vec<Leg>,
    /// Whether a vertex was left out that is not the same as the last. A ring may then have become invalid.
    pub is_thinned: bool,
    noise: f64,
}

impl Path {
    /// A chain that is not closed may turn out to be. This says whether it is a ring of three legs or more.
    pub fn set(
        &mut self,
        chain: impl Iterator<Item = [f64; 2]> + Clone,
        is_closed: bool,
        distance: f64,
    ) -> bool {
        let largest =
            chain.clone().flatten().fold(distance, |largest, value| largest.max(value.abs()));
        let (legs, noise) = (&mut self.legs, NOISE * largest + f64::from_bits(32));
        let is_near = |a: Point<f64>, b: Point<f64>| {
            ((a.x - b.x).abs() <= noise) & ((a.y - b.y).abs() <= noise)
        };
        legs.clear();
        self.is_thinned = false;
        for from in chain.map(Point::from) {
            match legs.last().filter(|last| is_near(last.from, from)) {
                Some(last) => self.is_thinned |= last.from != from,
                None => legs.push(Leg { from, heading: [0.0; 2], length: 0.0 }),
            }
        }
        let mut is_ring =
            is_closed || (legs.len() > 3 && legs[0].from == legs[legs.len() - 1].from);
        while is_ring && legs.len() > 1 && is_near(legs[0].from, legs[legs.len() - 1].from) {
            self.is_thinned |= legs.pop().is_some_and(|last| last.from != legs[0].from);
        }
        is_ring &= legs.len() > 2;
        for at in 0..legs.len() - usize::from(!is_ring && !legs.is_empty()) {
            let (from, to) = (legs[at].from, legs.get(at + 1).unwrap_or(&legs[0]).from);
            let scale = if largest > 1e300 { 0.25 } else { 1.0 };
            let run = [to.x * scale - from.x * scale, to.y * scale - from.y * scale];
            let length = hypot(run[0], run[1]);
            (legs[at].heading, legs[at].length) = (run.map(|part| part / length), length / scale);
        }
        self.noise = noise;
        is_ring
    }
}

/// Draws offset curves.
pub(super) struct Pen<'a> {
    style: &'a Style,
    path: &'a Path,
    points: &'a mut Vec<Point<f64>>,
    /// That on the side which is being drawn.
    distance: f64,
}

/// Whether the offsets of two edges, on the inside of their turn, cross so early that the kite beyond lies in both
/// rectangles. It may then be left out. Otherwise the curve goes back to the vertex.
#[inline(always)]
fn is_gentle(before: &Leg, after: &Leg, distance: f64) -> bool {
    let (reach, shorter) =
        (distance * cross(before.heading, after.heading).abs(), before.length.min(after.length));
    let cosine = dot(before.heading, after.heading);
    (reach <= shorter) & (reach <= 0.45 * shorter * (1.0 + cosine)) & (cosine > -0.99)
}

/// Whether a curve goes back to the vertex between two legs: that on the right, or with `is_two_sided` either.
#[inline(always)]
pub(super) fn has_spokes(before: &Leg, after: &Leg, distance: f64, is_two_sided: bool) -> bool {
    (is_two_sided || cross(before.heading, after.heading) < 0.0)
        && !is_gentle(before, after, distance)
}

impl<'a> Pen<'a> {
    pub fn new(style: &'a Style, path: &'a Path, points: &'a mut Vec<Point<f64>>) -> Self {
        Self { style, path, points, distance: style.distance }
    }

    #[inline(always)]
    fn push(&mut self, from: Point<f64>, [x, y]: Vector) {
        self.points.push(Point::new(from.x + self.distance * x, from.y + self.distance * y));
    }

    /// The curve on the right of a ring.
    pub fn ring(&mut self) {
        let legs = &self.path.legs;
        let mut before = &legs[legs.len() - 1];
        for (after, next) in legs.iter().zip(legs[1..].iter().chain(legs)) {
            self.corner(before, after, next.from, false);
            before = after;
        }
    }

    /// The curve round some `legs`, with two `caps`. With `is_one_sided`, its left only seals it to a polygon that
    /// lies there. A wide seal is soon united with others, but may reach past a buffer that is not round.
    pub fn line(&mut self, legs: &[Leg], caps: [Cap; 2], is_one_sided: bool) {
        let [first, .., last] = legs else {
            return legs.iter().for_each(|leg| self.point(leg.from, caps[0]));
        };
        legs.windows(3).for_each(|three| self.corner(&three[0], &three[1], three[2].from, false));
        let is_narrow = is_one_sided && self.style.options.join != Join::Round;
        let [right, left] = [
            self.distance,
            if is_narrow { self.distance.min(4.0 * self.path.noise) } else { self.distance },
        ];
        self.cap(last.from, legs[legs.len() - 2].heading, caps[1], left);
        let back = |leg: &Leg, from: Point<f64>| Leg {
            from,
            heading: leg.heading.map(|part| -part),
            length: leg.length,
        };
        for three in legs.windows(3).rev() {
            self.corner(
                &back(&three[1], three[2].from),
                &back(&three[0], three[1].from),
                three[0].from,
                is_one_sided,
            );
        }
        self.cap(first.from, first.heading.map(|part| -part), caps[0], right);
    }

    fn point(&mut self, at: Point<f64>, cap: Cap) {
        let circle = &self.style.circle;
        match cap {
            Cap::Round if self.style.options.is_circumscribed => {
                circle
                    .directions
                    .windows(2)
                    .take(4 * circle.quarter)
                    .for_each(|two| self.push(at, tangents(two[0], two[1])));
            }
            Cap::Round => {
                circle.directions[..4 * circle.quarter].iter().for_each(|&own| self.push(at, own))
            }
            Cap::Square => [[1.0, 1.0], [-1.0, 1.0], [-1.0, -1.0], [1.0, -1.0]]
                .into_iter()
                .for_each(|own| self.push(at, own)),
            Cap::Flat => {}
        }
    }

    /// The distance `beyond` it may differ if it is flat.
    fn cap(&mut self, at: Point<f64>, heading: Vector, cap: Cap, beyond: f64) {
        let sides = [right_of(heading), right_of(heading).map(|part| -part)];
        match cap {
            Cap::Round => self.arc(at, sides),
            Cap::Flat => {
                self.push(at, sides[0]);
                self.distance = beyond;
                self.push(at, sides[1]);
            }
            Cap::Square => sides
                .into_iter()
                .for_each(|side| self.push(at, [side[0] + heading[0], side[1] + heading[1]])),
        }
    }

    #[inline(always)]
    fn arc(&mut self, at: Point<f64>, [mut from, to]: [Vector; 2]) {
        let between = self.style.circle.between(from, to);
        if self.style.options.is_circumscribed {
            return between
                .chain([to])
                .for_each(|own| self.push(at, tangents(std::mem::replace(&mut from, own), own)));
        }
        self.push(at, from);
        between.for_each(|own| self.push(at, own));
        self.push(at, to);
    }

    #[inline(always)]
    fn corner(&mut self, before: &Leg, after: &Leg, next: Point<f64>, is_rough: bool) {
        let (at, style, normals @ [from, to]) =
            (after.from, self.style, [right_of(before.heading), right_of(after.heading)]);
        let (sine, cosine) = (cross(from, to), dot(from, to));
        if cosine > 0.0 && self.distance * sine.abs() <= self.path.noise {
            return self.push(at, from);
        }
        // The tip of a needle has a sine that is all rounding.
        if turn(before.from, at, next) == Turn::Right {
            if is_gentle(before, after, self.distance) {
                return self.push(at, tangents(from, to));
            }
            return [from, [0.0; 2], to].into_iter().for_each(|own| self.push(at, own));
        }
        match style.options.join {
            _ if is_rough => [from]
                .into_iter()
                .chain(style.square.between(from, to))
                .chain([to])
                .for_each(|own| self.push(at, own)),
            Join::Round => self.arc(at, normals),
            Join::Mitre if (1.0 + cosine) * MITRE_LIMIT * MITRE_LIMIT >= 2.0 => {
                self.push(at, tangents(from, to))
            }
            Join::Mitre => {
                let half_cosine = ((1.0 + cosine) / 2.0).max(0.0).sqrt();
                let along = (MITRE_LIMIT - half_cosine) / ((1.0 - cosine) / 2.0).sqrt();
                self.push(at, [0, 1].map(|k| from[k] + along * before.heading[k]));
                self.push(at, [0, 1].map(|k| to[k] - along * after.heading[k]));
            }
            Join::Bevel => normals.into_iter().for_each(|own| self.push(at, own)),
        }
    }
}
