//! One segment against the following ones of its strip, a vector at a time.

use fearless_simd::{Level, dispatch, prelude::*};

use crate::kernel::float::ROUNDOFF;

/// The most that any processor takes at once.
const MOST_LANES: usize = 8;

/// Rightward segments in order of their left ends, a column for each coordinate.
#[derive(Default)]
pub(super) struct Columns {
    /// `x1`, `y1`, `x2`, `y2`, and 1 if this is the segment's lowest strip, else 0. NaN pads them.
    columns: [Vec<f64>; 5],
    /// Whether the coordinates are the true ones. If not, only boxes may be compared.
    exact: bool,
}

impl Columns {
    #[inline]
    pub fn fill(&mut self, segments: impl ExactSizeIterator<Item = ([f64; 4], bool)>, exact: bool) {
        let len = segments.len();
        let [x1, y1, x2, y2, is_lowest] = self.columns.each_mut().map(|column| {
            column.resize(len + MOST_LANES, 0.0);
            column[len..].fill(f64::NAN);
            &mut column[..len]
        });
        for (k, (ends, lowest)) in segments.enumerate() {
            [x1[k], y1[k], x2[k], y2[k]] = ends;
            is_lowest[k] = f64::from(lowest);
        }
        self.exact = exact;
    }

    /// How long a list of hits must be.
    pub fn room(&self) -> usize {
        self.columns[0].len()
    }

    /// Lists the later rows that may meet `row` in this strip, each doubled, plus one if it surely
    /// crosses. Returns how many rows it tested and how many it listed.
    pub fn scan(&self, level: Level, row: usize, hits: &mut [u32]) -> (usize, usize) {
        dispatch!(level, simd => self.scan_with(simd, row, hits))
    }

    #[inline(always)]
    fn scan_with<S: Simd>(&self, simd: S, row: usize, hits: &mut [u32]) -> (usize, usize) {
        let [x1, y1, x2, y2, is_lowest] = &self.columns;
        let a = (S::f64s::splat(simd, x1[row]), S::f64s::splat(simd, y1[row]));
        let b = (S::f64s::splat(simd, x2[row]), S::f64s::splat(simd, y2[row]));
        let (bottom, top) = (a.1.min(b.1), a.1.max(b.1));
        let (mut next, mut count) = (row + 1, 0);
        loop {
            let lanes = next..next + S::f64s::LEN;
            let c = (
                S::f64s::from_slice(simd, &x1[lanes.clone()]),
                S::f64s::from_slice(simd, &y1[lanes.clone()]),
            );
            let d = (
                S::f64s::from_slice(simd, &x2[lanes.clone()]),
                S::f64s::from_slice(simd, &y2[lanes.clone()]),
            );
            let is_ours =
                (S::f64s::from_slice(simd, &is_lowest[lanes]) + is_lowest[row]).simd_gt(0.0);
            let in_reach = c.0.simd_le(b.0);
            let near =
                in_reach & is_ours & c.1.min(d.1).simd_le(top) & c.1.max(d.1).simd_ge(bottom);
            if near.any_true() {
                let (mut listed, mut crossing) = (near.to_bitmask(), 0);
                if self.exact {
                    let (first, second) = (straddle::<S>(a, b, c, d), straddle::<S>(c, d, a, b));
                    listed &= !(first.0 | second.0).to_bitmask();
                    crossing = (first.1 & second.1).to_bitmask();
                }
                for lane in 0..S::f64s::LEN {
                    hits[count] = 2 * (next + lane) as u32 + (crossing >> lane & 1) as u32;
                    count += (listed >> lane & 1) as usize;
                }
            }
            if !in_reach.all_true() {
                // The count is the same for any width of vector.
                return (next - row + in_reach.to_bitmask().count_ones() as usize, count);
            }
            next += S::f64s::LEN;
        }
    }
}

type Points<S> = (<S as Simd>::f64s, <S as Simd>::f64s);

/// Where `c` and `d` are surely on one side of the line `ab`, and where surely on opposite sides.
#[inline(always)]
fn straddle<S: Simd>(
    a: Points<S>,
    b: Points<S>,
    c: Points<S>,
    d: Points<S>,
) -> (S::mask64s, S::mask64s) {
    let ((c_left, c_right), (d_left, d_right)) = (side::<S>(a, b, c), side::<S>(a, b, d));
    (c_left & d_left | c_right & d_right, c_left & d_right | c_right & d_left)
}

/// The kernel's orientation filter, with its bound: where surely left, and where surely right.
#[inline(always)]
fn side<S: Simd>(a: Points<S>, b: Points<S>, p: Points<S>) -> (S::mask64s, S::mask64s) {
    let (left, right) = ((b.0 - a.0) * (p.1 - a.1), (b.1 - a.1) * (p.0 - a.0));
    let bound = (left.abs() + right.abs()) * (4.0 * ROUNDOFF) + f64::MIN_POSITIVE;
    ((left - right).simd_gt(bound), (right - left).simd_gt(bound))
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::kernel::simd::all_levels;

    #[test]
    fn every_level_lists_the_same_rows() {
        let mut rng = fastrand::Rng::with_seed(1);
        let mut listed = 0;
        for len in 1..40 {
            let mut draw = |x: f64| [x, rng.f64().round(), x + rng.f64() * 20.0, rng.f64() * 2.0];
            let mut columns = Columns::default();
            columns.fill((0..len).map(|k| (draw(k as f64), k % 3 > 0)), true);
            for row in 0..len {
                let scans = all_levels().into_iter().map(|level| {
                    let mut hits = vec![0; columns.room()];
                    let count = columns.scan(level, row, &mut hits).1;
                    hits[..count].to_vec()
                });
                let scans: Vec<_> = scans.collect();
                assert!(scans.iter().all(|scan| *scan == scans[0]));
                listed += scans[0].len();
            }
        }
        assert!(listed > 500);
    }
}
