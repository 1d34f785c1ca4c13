//! Sums over the vertices of a ring, from which come its area and its centroid.
//!
//! A vertex enters as its *offset* from the first vertex, and the *chord* from the vertex before
//! it to the one after. So the sums are as accurate far from the origin as near it, and the first
//! vertex, or a repeat of it, adds nothing.

use fearless_simd::{Level, f64x4, prelude::*};

use super::ring::open_len;
use crate::kernel::coord::Scalar;
use crate::kernel::exact::Exact;
use crate::kernel::float::two_sum;
use crate::kernel::number::{Arithmetic, DoubleDouble, Number, Rounding, offset};
use crate::kernel::simd::fused;
use crate::{AsPoint, Point};

/// What one vertex adds to each of `K` sums. That is zero if its offset is.
pub(super) trait Terms<const K: usize>: Sized {
    fn of<N: Arithmetic>(offset: [N; 2], chord: [N; 2]) -> [N; K];
    /// Just [`Block::sum`]. Not being generic, it is compiled once and not for each type of point.
    fn sum(block: &Block<'_>) -> [DoubleDouble; K];
}

/// A stage in which the sums can be taken.
pub(super) trait RingSum: Rounding {
    fn ring_sum<F: Terms<K>, P: AsPoint, const K: usize>(ring: &[P]) -> [Self; K];
}

impl RingSum for Exact {
    fn ring_sum<F: Terms<K>, P: AsPoint, const K: usize>(ring: &[P]) -> [Self; K] {
        let mut sums = std::array::from_fn(|_| Self::default());
        for at in 1..open_len(ring) {
            let [first, before, here, after] =
                [0, at - 1, at, (at + 1) % ring.len()].map(|at| ring[at].to_point());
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
        match P::as_f64_pairs(ring) {
            Some(vertices @ &[first, _, _, ..]) if ring.len() <= BLOCK => {
                F::sum(&Block { first, vertices, count: open_len(ring) - 1 })
            }
            _ => sum_in_blocks::<F, P, K>(ring),
        }
    }
}

#[inline(never)]
fn sum_in_blocks<F: Terms<K>, P: AsPoint, const K: usize>(ring: &[P]) -> [DoubleDouble; K] {
    let fits = |point: Point<P::Coord>| point.x.fits_f64() && point.y.fits_f64();
    if ring.len() < 3 || !ring.iter().map(P::to_point).all(fits) {
        return [DoubleDouble::of(f64::NAN); K];
    }
    let (pairs, last) = (P::as_f64_pairs(ring), open_len(ring) - 1);
    let pair = |point: &P| point.to_point().to_f64().into();
    let (first, step) = (pair(&ring[0]), if pairs.is_some() { BLOCK } else { CONVERTED });
    let (mut sums, mut converted) = ([DoubleDouble::of(0.0); K], [[0.0; 2]; CONVERTED + 2]);
    for before in (0..last).step_by(step) {
        let range = before..ring.len().min(before + step + 2);
        let vertices = if let Some(pairs) = pairs {
            &pairs[range]
        } else {
            let slots = &mut converted[..range.len()];
            slots.iter_mut().zip(&ring[range]).for_each(|(slot, point)| *slot = pair(point));
            slots
        };
        add(&mut sums, F::sum(&Block { first, vertices, count: step.min(last - before) }));
    }
    sums
}

/// The error bound grows with the square of a chain of additions, so long rings go in blocks.
const BLOCK: usize = 2048;
/// Points other than `[f64; 2]` are converted on the stack, this many at a time.
const CONVERTED: usize = 48;

/// A stretch of a ring, of which `vertices[1..=count]` are summed. Unless it ends the ring, `count`
/// is a multiple of four, and one more vertex follows.
pub(super) struct Block<'a> {
    first: [f64; 2],
    vertices: &'a [[f64; 2]],
    count: usize,
}

impl Block<'_> {
    #[inline(always)]
    pub fn sum<F: Terms<K>, const K: usize>(&self) -> [DoubleDouble; K] {
        match fused(Level::new()) {
            Some(simd) => simd.vectorize(
                #[inline(always)]
                || self.sum_in_lanes::<_, F, K>(simd),
            ),
            None => self.sum_one_by_one::<F, K>(),
        }
    }

    #[inline(never)]
    fn sum_one_by_one<F: Terms<K>, const K: usize>(&self) -> [DoubleDouble; K] {
        let mut sums = [DoubleDouble::of(0.0); K];
        for at in 1..=self.count {
            let [before, here, after] = [at - 1, at, at + 1].map(|at| self.vertex(at).into());
            add(&mut sums, F::of(offset(self.first.into(), here), offset(before, after)));
        }
        sums
    }

    /// Past the end is the first vertex, which closes the ring and adds nothing itself.
    #[inline(always)]
    fn vertex(&self, at: usize) -> [f64; 2] {
        *self.vertices.get(at).unwrap_or(&self.first)
    }

    // Closures and `array::map` are avoided from here on: unless inlined, they lose the SIMD level.
    #[inline(always)]
    fn sum_in_lanes<S: Simd, F: Terms<K>, const K: usize>(&self, simd: S) -> [DoubleDouble; K] {
        let mut sums = [Lanes::exactly(f64x4::splat(simd, 0.0)); K];
        for group in 0..self.count.div_ceil(4) {
            add(&mut sums, self.four_terms::<S, F, K>(simd, 4 * group));
        }
        let mut totals = [DoubleDouble::of(0.0); K];
        for k in 0..K {
            let pairs = sums[k] + sums[k].select(swap_halves);
            totals[k] = pairs.select(lane::<S, 0>) + pairs.select(lane::<S, 1>);
        }
        totals
    }

    /// The terms of the four vertices after `before`.
    #[inline(always)]
    fn four_terms<S: Simd, F: Terms<K>, const K: usize>(
        &self,
        simd: S,
        before: usize,
    ) -> [Lanes<S>; K] {
        let (x, y) = match self.vertices[before..].first_chunk() {
            Some(six) => (axis::<S, 0>(simd, six), axis::<S, 1>(simd, six)),
            None => {
                let mut six = [self.first; 6];
                for (k, vertex) in six.iter_mut().enumerate() {
                    *vertex = self.vertex(before + k);
                }
                (axis::<S, 0>(simd, &six), axis::<S, 1>(simd, &six))
            }
        };
        let [x, run] = offsets_and_chords(f64x4::splat(simd, self.first[0]), x);
        let [y, rise] = offsets_and_chords(f64x4::splat(simd, self.first[1]), y);
        F::of([x, y], [run, rise])
    }
}

pub(super) type Lanes<S> = DoubleDouble<f64x4<S>>;

/// Small rings that are summed side by side, one a lane, so that rounding them is vector work too.
/// Each has a vertex.
pub(crate) type FourRings<'a> = [&'a [[f64; 2]]; 4];

/// A longer ring is summed alone: lanes wait for the longest of four.
pub(crate) const SMALL_RING: usize = 32;

/// The first vertex of each ring, and its sums.
#[inline(always)]
pub(super) fn sum_side_by_side<S: Simd, F: Terms<K>, const K: usize>(
    simd: S,
    rings: FourRings<'_>,
) -> ([f64x4<S>; 2], [Lanes<S>; K]) {
    let first = vertex_of_each(simd, rings, 0);
    let (mut before, mut here) = (first, vertex_of_each(simd, rings, 1));
    let mut sums = [Lanes::exactly(f64x4::splat(simd, 0.0)); K];
    for at in 1..rings.map(open_len).into_iter().fold(0, usize::max) {
        let after = vertex_of_each(simd, rings, at + 1);
        let [x, run] = offsets_and_chords(first[0], [before[0], here[0], after[0]]);
        let [y, rise] = offsets_and_chords(first[1], [before[1], here[1], after[1]]);
        add(&mut sums, F::of([x, y], [run, rise]));
        (before, here) = (here, after);
    }
    (first, sums)
}

/// Past the end of a ring is its first vertex, as in [`Block::vertex`].
#[inline(always)]
fn vertex_of_each<S: Simd>(simd: S, [a, b, c, d]: FourRings<'_>, at: usize) -> [f64x4<S>; 2] {
    let (a, b) = (a.get(at).unwrap_or(&a[0]), b.get(at).unwrap_or(&b[0]));
    let (c, d) = (c.get(at).unwrap_or(&c[0]), d.get(at).unwrap_or(&d[0]));
    [[a[0], b[0], c[0], d[0]].simd_into(simd), [a[1], b[1], c[1], d[1]].simd_into(simd)]
}

#[inline(always)]
fn add<N: Arithmetic + Copy, const K: usize>(sums: &mut [N; K], terms: [N; K]) {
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

/// One coordinate of the first four of six vertices, of the middle four and of the last four. The
/// order of the lanes is the one that takes a single shuffle.
#[inline(always)]
fn axis<S: Simd, const AXIS: usize>(simd: S, six: &[[f64; 2]; 6]) -> [f64x4<S>; 3] {
    let [a, b, c, d, e, f] = six;
    [
        [a[AXIS], c[AXIS], b[AXIS], d[AXIS]].simd_into(simd),
        [b[AXIS], d[AXIS], c[AXIS], e[AXIS]].simd_into(simd),
        [c[AXIS], e[AXIS], d[AXIS], f[AXIS]].simd_into(simd),
    ]
}

#[inline(always)]
fn offsets_and_chords<S: Simd>(
    first: f64x4<S>,
    [before, here, after]: [f64x4<S>; 3],
) -> [Lanes<S>; 2] {
    [Lanes::input(two_sum(here, -first)), Lanes::input(two_sum(after, -before))]
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::kernel::number::cross;

    struct Fan;

    impl Terms<1> for Fan {
        fn of<N: Arithmetic>(offset: [N; 2], chord: [N; 2]) -> [N; 1] {
            [cross(&offset, &chord) * offset[0].clone()]
        }

        fn sum(block: &Block<'_>) -> [DoubleDouble; 1] {
            block.sum::<Self, 1>()
        }
    }

    #[test]
    fn lanes_and_scalars_round_as_the_exact_sum_does() {
        let (mut rng, mut decided) = (fastrand::Rng::with_seed(1), [0, 0]);
        for len in (3..104).cycle().take(1_000).chain(2_046..2_056).chain([4_097, 4_098, 9_000]) {
            let scale = 2f64.powi([0, 0, rng.i32(-400..400)][rng.usize(..3)]);
            let far = [0.0, 5e6][rng.usize(..2)];
            let mut ring: Vec<_> =
                (0..len).map(|_| [0, 1].map(|_| (far + rng.f64()) * scale)).collect();
            ring.extend(rng.bool().then_some(ring[0]));
            let [truth] = Exact::ring_sum::<Fan, _, 1>(&ring);
            let tuples: Vec<_> = ring.iter().map(|&[x, y]| (x, y)).collect();
            let whole = Block { first: ring[0], vertices: &ring, count: ring.len() - 1 };
            let sums = [
                DoubleDouble::ring_sum::<Fan, _, 1>(&ring),
                DoubleDouble::ring_sum::<Fan, _, 1>(&tuples),
                whole.sum_one_by_one::<Fan, 1>(),
            ];
            for got in sums.map(|[sum]| sum.round()) {
                assert!(got.is_nan() || got == truth.round(), "{ring:?}");
                decided[usize::from(got.is_nan())] += 1;
            }
        }
        assert!(decided[0] > 9 * decided[1] && decided[1] > 0, "{decided:?}");
    }
}
