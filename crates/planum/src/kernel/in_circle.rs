//! The in-circle sign, in stages from cheap to always right.
//!
//! With `a`, `b` and `c` as offsets from the fourth point, it is the sign of
//! `|a|² (b × c) + |b|² (c × a) + |c|² (a × b)`: positive if that point is inside the circle of a
//! counter-clockwise triangle.

use std::cmp::Ordering;

use super::coord::{Coord, compare};
use super::float::{ROUNDOFF, power_of_two};
use super::number::{cross, dot, exact_sign, offset};
use super::point::Point;

/// A point's offset from another, and its square. Each part of the offset is rounded once.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Lifted {
    pub x: f64,
    pub y: f64,
    lift: f64,
}

impl Lifted {
    /// Stands for a vertex with no place. No filter decides anything about it.
    pub const NOWHERE: Self = Self { x: f64::NAN, y: f64::NAN, lift: f64::NAN };

    #[inline(always)]
    pub fn new<T: Coord>(from: Point<T>, to: Point<T>) -> Self {
        let (x, y) = (to.x.minus(from.x), to.y.minus(from.y));
        Self { x, y, lift: x * x + y * y }
    }
}

/// Stage 1: the determinant, and a bound on its error.
///
/// A lift has four roundings, and so has each product in a cross product. With the product of the two
/// and the two sums, a term has at most 11. The two products of `b × c` total at most `|b| |c|` in size,
/// which is at most half the sum of their lifts; so all terms total at most the sum of the products of
/// two lifts. `12u` covers the higher orders and the roundings of the bound.
///
/// A lift or a cross product that underflows is off by at most 2^-1074, and is then multiplied by no more
/// than the sum of the lifts. Adding 2^-480 to two lifts in the bound covers both this and an underflow of the
/// products. An overflow makes the bound infinite or NaN.
#[inline(always)]
pub(crate) fn estimate(a: Lifted, b: Lifted, c: Lifted) -> (f64, f64) {
    const TINY: f64 = power_of_two(-480);
    let (first, second) = (a.lift + TINY, b.lift + TINY);
    let size = first * second + c.lift * (first + second);
    (determinant(a, b, c), 12.0 * ROUNDOFF * size)
}

#[inline(always)]
fn determinant(a: Lifted, b: Lifted, c: Lifted) -> f64 {
    a.lift * (b.x * c.y - b.y * c.x)
        + b.lift * (c.x * a.y - c.y * a.x)
        + c.lift * (a.x * b.y - a.y * b.x)
}

/// Stage 2: exact in plain floats, if all coordinates are multiples of one power of two, the grain, and no
/// offset has more than 2^12 of it. No sum then passes 2^52 in units of the grain's fourth power. That
/// settles the ties of a lattice.
#[inline(always)]
fn on_small_grid<T: Coord>(points: [Point<T>; 4], [a, b, c]: [Lifted; 3]) -> Option<Ordering> {
    let sizes = [a.x, a.y, b.x, b.y, c.x, c.y].map(|part| part.to_bits() << 1);
    // Every offset is below 2^(exponent + 1).
    let exponent = (sizes.into_iter().fold(0, u64::max) >> 53) as i32 - 1023;
    if !(-200..200).contains(&exponent) {
        return None;
    }
    // Floats from here up are multiples of the grain, so the way there and back changes any other number.
    let coarse = power_of_two(exponent - 11 + 52);
    let is_whole = |value: T| {
        let size = value.approx().abs();
        value.fits_f64() & (size + coarse - coarse == size)
    };
    let on_grid = points.iter().fold(true, |all, at| all & is_whole(at.x) & is_whole(at.y));
    on_grid.then(|| compare(determinant(a, b, c), 0.0))
}

/// Stage 3: the corners of a box are cocircular, whatever their digits. That settles decimal lattices.
#[inline(always)]
fn is_box<T: Coord>([a, b, c, d]: [Point<T>; 4]) -> bool {
    let has_diagonal = |p: Point<T>, q: Point<T>, r: Point<T>, s: Point<T>| {
        let others = [Point::new(p.x, q.y), Point::new(q.x, p.y)];
        others == [r, s] || others == [s, r]
    };
    has_diagonal(a, b, c, d) || has_diagonal(a, c, b, d) || has_diagonal(a, d, b, c)
}

/// The later stages are those of any formula.
#[inline(never)]
fn in_general<T: Coord>([a, b, c, d]: [Point<T>; 4]) -> Ordering {
    exact_sign!(|N| {
        let [a, b, c] = [offset::<N, T>(d, a), offset(d, b), offset(d, c)];
        dot(&a, &a) * cross(&b, &c) + dot(&b, &b) * cross(&c, &a) + dot(&c, &c) * cross(&a, &b)
    })
}

/// Positive if the last point is inside the circle of the others and they are counter-clockwise.
#[inline]
pub(crate) fn in_circle_sign<T: Coord>(points: [Point<T>; 4]) -> Ordering {
    let [a, b, c, d] = points;
    let lifted = [Lifted::new(d, a), Lifted::new(d, b), Lifted::new(d, c)];
    let (value, error) = estimate(lifted[0], lifted[1], lifted[2]);
    if value.abs() > error {
        return compare(value, 0.0);
    }
    on_small_grid(points, lifted)
        .or_else(|| is_box(points).then_some(Ordering::Equal))
        .unwrap_or_else(|| in_general(points))
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::kernel::exact::Exact;

    #[test]
    fn each_stage_is_reached_and_agrees_with_the_last() {
        let mut rng = fastrand::Rng::with_seed(1);
        let mut decided = [0; 4];
        for _ in 0..60_000 {
            let scale =
                2f64.powi([0, 0, rng.i32(-1070..1000), rng.i32(-280..-230)][rng.usize(..4)]);
            let (kind, shift) = (rng.u8(..4), [0.0, 4096.0, 1e15][rng.usize(..3)]);
            let points = [0; 4].map(|_| {
                let (x, y) = match kind {
                    0 => (f64::from(rng.u8(..3)) + shift, f64::from(rng.u8(..3) * 2) * 1023.5),
                    1 => ([0.1, 0.3][rng.usize(..2)], [0.7, 0.9][rng.usize(..2)]),
                    2 => (rng.f64() * 7.0).sin_cos(),
                    _ => (rng.f64() * 2f64.powi(-rng.i32(0..600)), rng.f64() * 1e-90),
                };
                Point::new(x * scale, y * scale)
            });
            if !points.iter().all(|point| point.is_finite()) {
                continue;
            }
            let [a, b, c] = [0, 1, 2].map(|k| offset::<Exact, f64>(points[3], points[k]));
            let truth = dot(&a, &a) * cross(&b, &c)
                + dot(&b, &b) * cross(&c, &a)
                + dot(&c, &c) * cross(&a, &b);
            let lifted = [0, 1, 2].map(|k| Lifted::new(points[3], points[k]));
            let (value, error) = estimate(lifted[0], lifted[1], lifted[2]);
            let stages = [
                (value.abs() > error).then(|| compare(value, 0.0)),
                on_small_grid(points, lifted),
                is_box(points).then_some(Ordering::Equal),
                Some(in_general(points)),
            ];
            assert!(stages.iter().flatten().all(|&sign| sign == truth.sign()), "{points:?}");
            decided[stages.iter().position(Option::is_some).unwrap()] += 1;
        }
        assert!(decided.iter().all(|&count| count > 1_000), "{decided:?}");
    }
}
