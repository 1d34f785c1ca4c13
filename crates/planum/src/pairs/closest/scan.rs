//! The search of one slab: sort along an axis, and compare each point with the next few.

use super::best::{Best, IndexedPoint};
use super::divide;
use super::sieve::Sieve;
use super::textbook::Run;
use crate::index::sort::{Buckets, Grouped};
use crate::{BoundingBox, Coord, Point};

/// Past this many comparisons a point, divide and conquer takes over. That bounds the cost.
const COMPARISONS: usize = 32;

/// Memory that one thread reuses from slab to slab.
#[derive(Default)]
pub(super) struct Scanner<T> {
    pub points: Vec<IndexedPoint<T>>,
    sieve: Sieve,
    sorted: Grouped<IndexedPoint<T>>,
}

impl<T: Coord> Scanner<T> {
    /// Offers `best` every pair of `points` that could beat it, in O(n log n).
    pub fn search(&mut self, best: &mut Best<T>) {
        if self.points.len() < 2 {
            return;
        }
        if spreads_better_in_y(&self.points) {
            self.points.iter_mut().for_each(|point| *point = point.transposed());
        }
        self.sieve.retain_with_neighbour(&mut self.points, best.reach());
        let sorted =
            self.sorted.sort_from(&self.points, |point| point.at.x.approx(), IndexedPoint::by_x);
        if !scan(sorted, best) {
            divide::search(&mut Run { best, observer: &mut () }, &mut self.points);
        }
    }
}

/// Says whether it finished within its budget.
fn scan<T: Coord>(sorted: &[IndexedPoint<T>], best: &mut Best<T>) -> bool {
    let mut budget = COMPARISONS.saturating_mul(sorted.len());
    for (position, a) in sorted.iter().enumerate() {
        for b in &sorted[position + 1..] {
            if !best.reaches(a.at.x, b.at.x) {
                break;
            }
            if budget == 0 {
                return false;
            }
            budget -= 1;
            best.offer(a, b);
            // Equal points are neighbours, in the order of their indices.
            if best.is_zero() {
                break;
            }
        }
    }
    true
}

/// Whether a sample fills far more buckets of y than of x, or about as many and is taller than wide. It bears on
/// time only.
pub(super) fn spreads_better_in_y<T: Coord>(points: &[IndexedPoint<T>]) -> bool {
    const BUCKETS: usize = 256;
    let sample = points.iter().step_by(points.len() / 64 + 1).map(|point| point.at.to_f64());
    let Some(all) = BoundingBox::around(sample.clone()) else { return false };
    let filled = |key: fn(Point<f64>) -> f64| {
        let (buckets, mut filled) =
            (Buckets::new(key(all.min), key(all.max), BUCKETS), [false; BUCKETS]);
        sample.clone().for_each(|point| filled[buckets.of(key(point))] = true);
        filled.iter().filter(|&&filled| filled).count()
    };
    let (across, up) = (filled(|point| point.x), filled(|point| point.y));
    if 4 * across.min(up) > 3 * across.max(up) { !all.is_wide() } else { up > across }
}
