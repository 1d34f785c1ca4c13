//! Sums over the vertices of a ring, from which come its area and its centroid.
//!
//! A vertex enters as its *offset* from the first vertex, and the *chord* from the vertex before
//! it to the one after. So the sums are as accurate far from the origin as near it, and the first
//! vertex, or a repeat of it, adds nothing.

use fearless_simd::{Level, dispatch, f64x4, prelude::*};

use crate::kernel::coord::Scalar;
use crate::kernel::exact::Exact;
use crate::kernel::float::two_sum;
use crate::kernel::number::{Arithmetic, DoubleDouble, Number, Rounding, offset};
use crate::{AsPoint, Point};

/// What one vertex adds to each of `K` sums. That is zero if its offset is.
pub(super) trait Terms<const K: usize> {
    fn of<N: Arithmetic>(offset: [N; 2], chord: [N; 2]) -> [N; K];
}

/// A stage in which the sums can be taken.
pub(super) trait RingSum: Rounding {
    fn ring_sum<F: Terms<K>, P: AsPoint, const K: usize>(ring: &[P]) -> [Self; K];
}

impl RingSum for Exact {
    fn ring_sum<F: Terms<K>, P: AsPoint, const K: usize>(ring: &[P]) -> [Self; K] {
        let mut sums = std::array::from_fn(|_| Self::default());
        for at in 1..open_len(ring) {
            let [first, before, here, after] = [0, at - 1, at, at + 1].map(|at| vertex(ring, at));
            let terms = F::of::<Self>(offset(first, here), offset(before, after));
            for (sum, term) in sums.iter_mut().zip(terms) {
                *sum = std::mem::take(sum) + term;
            }
        }
        sums
    }
}

impl RingSum for DoubleDouble {
    /// The sums are NaN for a coordinate that is not finite or does not fit an `f64`, and for a
    /// ring of under three points.
    #[inline(always)]
    fn ring_sum<F: Terms<K>, P: AsPoint, const K: usize>(ring: &[P]) -> [Self; K] {
        sum_at::<F, P, K>(Level::new(), ring)
    }
}

#[inline(always)]
fn sum_at<F: Terms<K>, P: AsPoint, const K: usize>(level: Level, ring: &[P]) -> [DoubleDouble; K] {
    let fits = |point: Point<P::Coord>| point.x.fits_f64() && point.y.fits_f64();
    if ring.len() < 3 || !ring.iter().map(P::to_point).all(fits) {
        return [DoubleDouble::of(f64::NAN); K];
    }
    dispatch!(level, simd => sum_in_lanes::<_, F, P, K>(simd, ring))
}

/// The number of vertices without a closing one.
#[inline(always)]
fn open_len<P: AsPoint>(ring: &[P]) -> usize {
    let is_closed = matches!(ring, [first, .., last] if first.to_point() == last.to_point());
    ring.len() - usize::from(is_closed)
}

/// Every place past the end holds the first vertex, which closes the ring and fills spare lanes.
#[inline(always)]
fn vertex<P: AsPoint>(ring: &[P], at: usize) -> Point<P::Coord> {
    ring.get(at).unwrap_or(&ring[0]).to_point()
}

// Closures and `array::map` are avoided here: unless inlined, they lose the processor's features.
#[inline(always)]
fn sum_in_lanes<S: Simd, F: Terms<K>, P: AsPoint, const K: usize>(
    simd: S,
    ring: &[P],
) -> [DoubleDouble; K] {
    /// The error bound grows with the square of a chain of additions, so long rings go in blocks.
    const BLOCK: usize = 2048;
    let (end, mut sums) = (open_len(ring), four_terms::<S, F, P, K>(simd, ring, 1));
    for at in (5..end.min(BLOCK + 1)).step_by(4) {
        add(&mut sums, four_terms::<S, F, P, K>(simd, ring, at));
    }
    for start in (BLOCK + 1..end).step_by(BLOCK) {
        let mut block = four_terms::<S, F, P, K>(simd, ring, start);
        for at in (start + 4..end.min(start + BLOCK)).step_by(4) {
            add(&mut block, four_terms::<S, F, P, K>(simd, ring, at));
        }
        add(&mut sums, block);
    }
    let mut totals = [DoubleDouble::of(0.0); K];
    for (total, sum) in totals.iter_mut().zip(sums) {
        let pairs = sum + sum.select(swap_halves);
        *total = pairs.select(lane::<S, 0>) + pairs.select(lane::<S, 1>);
    }
    totals
}

type Lanes<S> = DoubleDouble<f64x4<S>>;

#[inline(always)]
fn add<S: Simd, const K: usize>(sums: &mut [Lanes<S>; K], terms: [Lanes<S>; K]) {
    for k in 0..K {
        sums[k] = sums[k] + terms[k];
    }
}

#[inline(always)]
fn swap_halves<S: Simd>(lanes: f64x4<S>) -> f64x4<S> {
    [lanes[2], lanes[3], lanes[0], lanes[1]].simd_into(lanes.simd)
}

#[inline(always)]
fn lane<S: Simd, const AT: usize>(lanes: f64x4<S>) -> f64 {
    lanes[AT]
}

/// The terms of the vertices `at..at + 4`.
#[inline(always)]
fn four_terms<S: Simd, F: Terms<K>, P: AsPoint, const K: usize>(
    simd: S,
    ring: &[P],
    at: usize,
) -> [Lanes<S>; K] {
    let (first, mut xs, mut ys) = (vertex(ring, 0).to_f64(), [0.0; 6], [0.0; 6]);
    for k in 0..6 {
        Point { x: xs[k], y: ys[k] } = vertex(ring, at - 1 + k).to_f64();
    }
    let ([x, run], [y, rise]) = (along_axis(simd, first.x, xs), along_axis(simd, first.y, ys));
    F::of([x, y], [run, rise])
}

/// The offsets and the chords of the middle four of six vertices, along one axis.
#[inline(always)]
fn along_axis<S: Simd>(simd: S, first: f64, [a, b, c, d, e, f]: [f64; 6]) -> [Lanes<S>; 2] {
    let before: f64x4<S> = [a, b, c, d].simd_into(simd);
    let offsets = two_sum([b, c, d, e].simd_into(simd), f64x4::splat(simd, -first));
    let chords = two_sum([c, d, e, f].simd_into(simd), -before);
    [Lanes::input(offsets), Lanes::input(chords)]
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::kernel::number::cross;
    use crate::kernel::simd::all_levels;

    struct Fan;

    impl Terms<1> for Fan {
        fn of<N: Arithmetic>(offset: [N; 2], chord: [N; 2]) -> [N; 1] {
            [cross(&offset, &chord) * offset[0].clone()]
        }
    }

    #[test]
    fn every_level_rounds_as_the_exact_sum_does() {
        let (mut rng, mut decided) = (fastrand::Rng::with_seed(1), [0, 0]);
        for len in (3..40).cycle().take(1_000).chain(2_046..2_056).chain([4_097, 4_098, 9_000]) {
            let scale = 2f64.powi([0, 0, rng.i32(-400..400)][rng.usize(..3)]);
            let far = [0.0, 5e6][rng.usize(..2)];
            let mut ring: Vec<_> =
                (0..len).map(|_| [0, 1].map(|_| (far + rng.f64()) * scale)).collect();
            ring.extend(rng.bool().then_some(ring[0]));
            let [truth] = Exact::ring_sum::<Fan, _, 1>(&ring);
            for level in all_levels() {
                let got = sum_at::<Fan, _, 1>(level, &ring)[0].round();
                assert!(got.is_nan() || got == truth.round(), "{level:?} {ring:?}");
                decided[usize::from(got.is_nan())] += 1;
            }
        }
        assert!(decided[0] > 9 * decided[1] && decided[1] > 0, "{decided:?}");
    }
}
