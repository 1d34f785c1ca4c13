//! Drops the points that have no other near them in x, which is cheaper than sorting them.

use super::best::IndexedPoint;
use crate::Coord;
use crate::kernel::float::power_of_two;

/// Cells share counters, which can only keep more points.
const COUNTERS: usize = 1 << 16;
const FARTHEST_CELL: f64 = power_of_two(48);
/// Adding this leaves the nearest whole number in the low bits.
const ROUNDER: f64 = 1.5 * power_of_two(52);

#[derive(Default)]
pub(super) struct Sieve {
    counts: Vec<u8>,
    cells: Vec<u16>,
}

impl Sieve {
    /// Keeps, in order, at least the points that have another within `reach` in x.
    ///
    /// Such points are at most 0.8 cells apart. Within 2^48 cells of the origin, two roundings move
    /// each by about 2^48 * 2u = 1/16 at most, and clamping never parts them. So they are under one
    /// cell apart, and land in the same cell or in neighbours. With the scale in its range, a
    /// difference that overflows is far past the clamp, as is any within `reach` of it.
    pub fn retain_with_neighbour<T: Coord>(
        &mut self,
        points: &mut Vec<IndexedPoint<T>>,
        reach: f64,
    ) {
        let scale = 0.8 / reach;
        let is_worthwhile = (256..COUNTERS / 2).contains(&points.len());
        if !is_worthwhile || !(power_of_two(-900)..f64::MAX).contains(&scale) {
            return;
        }
        let origin = points[0].at.x;
        self.cells.clear();
        self.cells.extend(points.iter().map(|point| {
            let position = (point.at.x.minus(origin) * scale).clamp(-FARTHEST_CELL, FARTHEST_CELL);
            (position + ROUNDER).to_bits() as u16
        }));
        self.counts.clear();
        self.counts.resize(COUNTERS, 0);
        let counts = &mut self.counts[..COUNTERS];
        for &cell in &self.cells {
            counts[usize::from(cell)] = counts[usize::from(cell)].saturating_add(1);
        }
        let count = |cell: u16| counts[usize::from(cell)];
        let (mut kept, slots) = (0, &mut points[..]);
        for (position, &cell) in self.cells.iter().enumerate() {
            let others =
                count(cell.wrapping_sub(1)) | (count(cell) - 1) | count(cell.wrapping_add(1));
            slots[kept] = slots[position];
            kept += usize::from(others != 0);
        }
        points.truncate(kept);
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn close_points_stay_and_most_others_go() {
        let mut rng = fastrand::Rng::with_seed(4);
        for (spread, reach) in [(1 << 24, 1), (1 << 50, 3), (1 << 62, 1 << 20)] {
            let mut points: Vec<_> = (0..1000).map(|_| [rng.i64(-spread..spread), 0]).collect();
            for k in 0..100 {
                points[2 * k + 1][0] = points[2 * k][0] + reach;
            }
            let mut points: Vec<_> =
                (0..1000).map(|index| IndexedPoint::of(&points, index)).collect();
            Sieve::default().retain_with_neighbour(&mut points, reach as f64);
            assert_eq!(points[199].index, 199);
            assert!(points.len() < 900, "{}", points.len());
        }
    }
}
