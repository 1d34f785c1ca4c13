//! The point where two segments cross: correctly rounded, or compared exactly with another.

use std::cmp::Ordering;

use fearless_simd::{Level, dispatch};

use super::Segment;
use crate::kernel::coord::compare;
use crate::kernel::exact::Exact;
use crate::kernel::float::{ROUNDOFF, power_of_two, two_product, two_sum};
use crate::kernel::number::{Number, exact_sign, out_of_line};
use crate::kernel::predicates::cross_sign;
use crate::{Coord, Point};

/// The nearest point to the crossing of two segments that are known to cross.
#[inline]
pub(crate) fn nearest<T: Coord>(a: Segment<T>, b: Segment<T>) -> Point<f64> {
    settle(a, b, estimate(a.approx(), b.approx()))
}

/// The estimate where it is certain, and otherwise the exact point, rounded.
#[inline(always)]
pub(super) fn settle<T: Coord>(a: Segment<T>, b: Segment<T>, [x, y]: [f64; 2]) -> Point<f64> {
    if x.is_nan() | y.is_nan() | !a.fits_f64() | !b.fits_f64() {
        exactly(a, b)
    } else {
        Point::new(x, y)
    }
}

#[cold]
fn exactly<T: Coord>(a: Segment<T>, b: Segment<T>) -> Point<f64> {
    let [x, y, weight] = homogeneous(a, b);
    Point::new(x.round_quotient(&weight), y.round_quotient(&weight))
}

/// The true crossing as `[x w, y w, w]`, with a positive `w`.
pub(crate) fn homogeneous<T: Coord>(a: Segment<T>, b: Segment<T>) -> [Exact; 3] {
    let [numerator, denominator] =
        fraction::<Exact, T>(a, b).map(|part| if part.sign().is_lt() { -part } else { part });
    let along =
        |from, to| &Exact::of(from) * &denominator + &numerator * &Exact::difference(to, from);
    [along(a.start.x, a.end.x), along(a.start.y, a.end.y), denominator]
}

/// The crossing is this fraction of the way along `a`. Both parts have the same sign.
#[inline(always)]
fn fraction<N: Number, T: Coord>(a: Segment<T>, b: Segment<T>) -> [N; 2] {
    [b.start, a.end].map(|to| {
        N::difference(to.x, a.start.x) * N::difference(b.end.y, b.start.y)
            - N::difference(to.y, a.start.y) * N::difference(b.end.x, b.start.x)
    })
}

/// The order, by x and then y, of the true crossing and `point`. `rounded` is the [`nearest`].
pub(super) fn compare_with<T: Coord>(
    a: Segment<T>,
    b: Segment<T>,
    rounded: Point<f64>,
    point: Point<T>,
) -> Ordering {
    compare_x(a, b, rounded, point.x)
        .then_with(|| compare_along(a, b, rounded.y, [a.start.y, a.end.y], point.y))
}

#[inline(always)]
pub(crate) fn compare_x<T: Coord>(
    a: Segment<T>,
    b: Segment<T>,
    rounded: Point<f64>,
    x: T,
) -> Ordering {
    compare_along(a, b, rounded.x, [a.start.x, a.end.x], x)
}

/// On an axis along which `a` runs `from` one value `to` another.
#[inline(always)]
fn compare_along<T: Coord>(
    a: Segment<T>,
    b: Segment<T>,
    rounded: f64,
    [from, to]: [T; 2],
    other: T,
) -> Ordering {
    // Rounding never reverses an order, so only a tie needs more.
    compare(rounded, other.approx()).then_with(|| {
        out_of_line(|| {
            exact_sign!(|N| {
                let [numerator, denominator] = fraction::<N, T>(a, b);
                (N::difference(from, other) * N::clone(&denominator)
                    + numerator * N::difference(to, from))
                    * denominator
            })
        })
    })
}

/// The order, from the start of `edge`, of its crossings with two others.
pub(crate) fn order_along<T: Coord>(
    edge: Segment<T>,
    first: Segment<T>,
    second: Segment<T>,
) -> Ordering {
    let order = exact_sign!(|N| {
        let ([a, b], [c, d]) = (fraction::<N, T>(edge, first), fraction::<N, T>(edge, second));
        a * d - c * b
    });
    let [b, d] =
        [first, second].map(|other| cross_sign(edge.start, edge.end, other.start, other.end));
    if b == d { order } else { order.reverse() }
}

/// Lists the [`nearest`] point to the crossing of each pair of `segments`.
pub(crate) fn nearest_all<T: Coord>(
    segments: &[Segment<T>],
    pairs: &[[u32; 2]],
    points: &mut Vec<Point<f64>>,
) {
    /// Small, so that a few crossings cost little.
    const SOME: usize = 8;
    points.clear();
    let both = |&[a, b]: &[u32; 2]| (segments[a as usize], segments[b as usize]);
    let (level, mut ends, mut estimates) = (Level::new(), [[0.0; SOME]; 8], [[0.0; SOME]; 2]);
    for batch in pairs.chunks(SOME) {
        for (k, (a, b)) in batch.iter().map(both).enumerate() {
            [ends[0][k], ends[1][k], ends[2][k], ends[3][k]] = a.approx();
            [ends[4][k], ends[5][k], ends[6][k], ends[7][k]] = b.approx();
        }
        estimate_batch(level, &ends, &mut estimates);
        points.extend(
            batch
                .iter()
                .map(both)
                .enumerate()
                .map(|(k, (a, b))| settle(a, b, [estimates[0][k], estimates[1][k]])),
        );
    }
}

/// How many crossings a long list gives [`estimate_batch`] at a time.
pub(super) const BATCH: usize = 64;

/// [`estimate`] for a column of each of the eight coordinates, in vector registers.
pub(super) fn estimate_batch<const N: usize>(
    level: Level,
    ends: &[[f64; N]; 8],
    points: &mut [[f64; N]; 2],
) {
    dispatch!(level, _simd => {
        for k in 0..N {
            let a = [ends[0][k], ends[1][k], ends[2][k], ends[3][k]];
            [points[0][k], points[1][k]] = estimate(a, [ends[4][k], ends[5][k], ends[6][k], ends[7][k]]);
        }
    });
}

/// A number as the sum of a float and a far smaller one.
type DoubleDouble = (f64, f64);

/// The crossing in double-double arithmetic, with no branch: each coordinate correctly rounded, or
/// NaN.
///
/// The two cross products are off by at most `32u^2` times their sizes, so the fraction `t`, which
/// is at most 1, is off by `32u^2 * condition`, and by under `16u^2` more from the division. With
/// `condition >= 1`, the remaining products and sums bring the error in a coordinate to less than
/// `128u^2 (condition * |run| + |coordinate|)`. The constants cover underflow, and overflow gives a
/// NaN. If both ends of that interval round to one float, so does the true value.
#[inline(always)]
fn estimate([ax, ay, bx, by]: [f64; 4], [cx, cy, dx, dy]: [f64; 4]) -> [f64; 2] {
    let (run_x, run_y) = (two_sum(bx, -ax), two_sum(by, -ay));
    let other = (two_sum(dx, -cx), two_sum(dy, -cy));
    let (numerator, numerator_size) = cross((two_sum(cx, -ax), two_sum(cy, -ay)), other);
    let (denominator, denominator_size) = cross((run_x, run_y), other);
    let condition = (numerator_size + denominator_size + power_of_two(-900)) / denominator.0.abs();

    let t = numerator.0 / denominator.0;
    let (product, lost) = two_product(t, denominator.0);
    let t = (t, (numerator.0 - product - lost + numerator.1 - t * denominator.1) / denominator.0);

    let (x, y) = (along(ax, run_x, t, condition), along(ay, run_y, t, condition));
    // A vertical or horizontal segment gives its coordinate as it is, even when that is zero.
    let x = if cx == dx { cx } else { x };
    let y = if cy == dy { cy } else { y };
    [if ax == bx { ax } else { x }, if ay == by { ay } else { y }]
}

#[inline(always)]
fn along(from: f64, run: DoubleDouble, t: DoubleDouble, condition: f64) -> f64 {
    let (step, lost) = two_product(t.0, run.0);
    let (high, low) = two_sum(from, step);
    let low = low + (lost + (t.0 * run.1 + t.1 * run.0));
    let error =
        128.0 * ROUNDOFF * ROUNDOFF * (condition * run.0.abs() + high.abs()) + f64::MIN_POSITIVE;
    let (least, greatest) = (high + (low - error), high + (low + error));
    if least == greatest { least } else { f64::NAN }
}

/// A cross product, and the size of its two terms. The small parts total at most `4u` times that
/// size and pass through five roundings, and the products that are left out are below `u^2` of it.
#[inline(always)]
fn cross(
    (px, py): (DoubleDouble, DoubleDouble),
    (qx, qy): (DoubleDouble, DoubleDouble),
) -> (DoubleDouble, f64) {
    let (left, right) = (two_product(px.0, qy.0), two_product(py.0, qx.0));
    let (high, low) = two_sum(left.0, -right.0);
    let small = (px.0 * qy.1 + px.1 * qy.0) - (py.0 * qx.1 + py.1 * qx.0);
    (two_sum(high, low + (left.1 - right.1) + small), left.0.abs() + right.0.abs())
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::kernel::simd::all_levels;
    use crate::segment::{Kind, relation::classify};

    #[test]
    fn the_estimate_is_right_or_silent_at_every_level() {
        let mut rng = fastrand::Rng::with_seed(1);
        let (mut certain, mut silent) = (0, 0);
        for _ in 0..1_000 {
            let (scale, width) = (2f64.powi(rng.i32(-560..560)), 2f64.powi(-rng.i32(0..56)));
            let mut draw = || [rng.f64() - 0.5, rng.f64() * width];
            let mut ends = [[0.0; BATCH]; 8];
            let pairs: [_; BATCH] = std::array::from_fn(|k| {
                let p = [draw(), draw(), draw(), draw()]
                    .map(|[x, off]| [x * scale, (0.7 * x + off) * scale]);
                ends.iter_mut()
                    .zip(p.as_flattened())
                    .for_each(|(column, &value)| column[k] = value);
                (Segment::new(p[0], p[1]), Segment::new(p[2], p[3]))
            });
            let batches = all_levels().into_iter().map(|level| {
                let mut points = [[0.0; BATCH]; 2];
                estimate_batch(level, &ends, &mut points);
                points
            });
            let batches: Vec<_> = batches.collect();
            for (k, &(a, b)) in
                pairs.iter().enumerate().filter(|(_, p)| classify(p.0, p.1) == Some(Kind::Cross))
            {
                let truth = exactly(a, b);
                assert!(
                    batches.iter().all(|[x, y]| settle(a, b, [x[k], y[k]]) == truth),
                    "{a:?} {b:?}"
                );
                *if batches[0][0][k].is_nan() { &mut silent } else { &mut certain } += 1;
            }
        }
        assert!(certain > 5_000 && silent > 1_000, "{certain} {silent}");
    }
}
