//! Lengths between vertices. They come from the true place of a crossing, never the rounded one.

use crate::Coord;
use crate::kernel::exact::Exact;
use crate::kernel::float::{hypot, power_of_two, total_length};
use crate::path::cost::Cost;
use crate::topology::vertex::Vertex;

/// A search multiplies lengths by 2 to this power. A route is at least 2^-1074 long unless its ends
/// are equal, so what underflow then takes from a leg is far below an ulp of the whole.
const SCALE: i32 = 128;

/// The distance between two vertices on the scale of a search, within 6 ulps.
#[inline]
pub(super) fn leg<T: Coord>(a: &Vertex<T>, b: &Vertex<T>) -> Cost {
    if let Some((x, y)) = filtered_offset(a, b) {
        let square = x * x + y * y;
        if (power_of_two(-900)..power_of_two(900)).contains(&square) {
            return Cost::of(square.sqrt() * power_of_two(SCALE));
        }
    }
    careful_leg(a, b)
}

#[cold]
fn careful_leg<T: Coord>(a: &Vertex<T>, b: &Vertex<T>) -> Cost {
    let scaled = |exponent| {
        let (x, y) = offset(a, b, exponent);
        hypot(x, y)
    };
    let length = scaled(SCALE);
    if length.is_finite() { Cost::of(length) } else { Cost::of(scaled(-SCALE)).scaled(2 * SCALE) }
}

/// A length of a search in the unit of the input.
pub(super) fn unscaled(length: Cost) -> f64 {
    length.scaled(-SCALE).to_f64()
}

/// The length of the line through some vertices, within 8 ulps; infinite past the range of `f64`.
pub(super) fn total<T: Coord>(vertices: &[Vertex<T>]) -> f64 {
    let scaled = |exponent| {
        let offsets = vertices.windows(2).map(|leg| offset(&leg[0], &leg[1], exponent));
        total_length(offsets) * power_of_two(-exponent)
    };
    // Subnormal offsets to crossings are each rounded coarsely, and those errors would add up.
    let length = scaled(0);
    if length < power_of_two(-900) { scaled(600) } else { length }
}

/// The offset from `a` to `b`, each part within `3u` of the larger or 2^-1074, if floats can tell.
///
/// With a crossing, a part is the difference of the rounded places plus that of their residuals.
/// If the residuals total `e` in size, their own roundings and the three here add under
/// `u (2 |part| + 3e)`.
#[inline(always)]
fn filtered_offset<T: Coord>(a: &Vertex<T>, b: &Vertex<T>) -> Option<(f64, f64)> {
    if let (Vertex::Given(a), Vertex::Given(b)) = (a, b) {
        return Some((b.x.minus(a.x), b.y.minus(a.y)));
    }
    let ([from, from_rest], [to, to_rest]) = (a.double_double()?, b.double_double()?);
    let x = (to.x - from.x) + (to_rest.x - from_rest.x);
    let y = (to.y - from.y) + (to_rest.y - from_rest.y);
    let residuals = from_rest.x.abs() + from_rest.y.abs() + to_rest.x.abs() + to_rest.y.abs();
    (4.0 * residuals <= x.abs().max(y.abs())).then_some((x, y))
}

/// The offset from `a` to `b` times `2^exponent`, each part correctly rounded.
fn offset<T: Coord>(a: &Vertex<T>, b: &Vertex<T>, exponent: i32) -> (f64, f64) {
    let scale = power_of_two(exponent);
    if let (Vertex::Given(a), Vertex::Given(b), 0..) = (a, b, exponent) {
        // A difference is exact if it is subnormal, so enlarging it afterwards loses nothing.
        return (b.x.minus(a.x) * scale, b.y.minus(a.y) * scale);
    }
    let (a, b) = (a.homogeneous(), b.homogeneous());
    let (scale, denominator) = (Exact::of(scale), &a[2] * &b[2]);
    let along = |axis: usize| {
        (&(&b[axis] * &a[2] - &a[axis] * &b[2]) * &scale).round_quotient(&denominator)
    };
    (along(0), along(1))
}
