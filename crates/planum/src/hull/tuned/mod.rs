//! The fast hull: take the hull of a sample, sieve out what it covers, and sort only the rest.
//!
//! The sample and every rounded number here only choose which points to look at. A point is
//! dropped only when it is proved to be inside the hull of others.

mod chains;
mod columns;
mod inscribed;
mod sieve;

use std::ops::Range;

use fearless_simd::Level;

use crate::kernel::point::check_finite;
use crate::kernel::simd::BLOCK;
use crate::polygon::open_len;
use crate::{AsPoint, Coord, Error, Result, parallel};
use chains::Candidates;
pub(crate) use chains::Scratch;
use sieve::Sieve;

/// The most points in a sample; inputs up to this size are not sampled.
const SAMPLE: usize = 2048;
/// The fewest points that repay looking for a box inside their hull.
const LEAST_TO_SIEVE: usize = 24;
/// The fewest points that repay waking a thread.
const LEAST_PER_THREAD: usize = 1 << 16;
/// The fewest survivors that repay building a better sieve.
const LEAST_TO_REFINE: usize = 256;
/// When most points are corners, this many are kept untested after a block that mostly survives.
const UNTESTED: usize = 63 * BLOCK;

pub(super) fn hull<P: AsPoint>(points: &[P], keep_collinear: bool) -> Result<Vec<usize>> {
    hull_at(Level::new(), points, keep_collinear)
}

fn hull_at<P: AsPoint>(level: Level, points: &[P], keep_collinear: bool) -> Result<Vec<usize>> {
    if points.len() <= SAMPLE {
        check_finite(points)?;
        return Ok(small_hull(points, 0..points.len(), keep_collinear));
    }
    let sample: Vec<usize> = spread(points.len(), SAMPLE.min(points.len() / 16)).collect();
    if !sample.iter().all(|&index| points[index].to_point().is_finite()) {
        check_finite(points)?;
    }
    let scan = Scan { level, points, keep_collinear, sample: &sample };
    let seed = small_hull(points, sample.iter().copied(), false);
    let ranges = parallel::split(points.len(), LEAST_PER_THREAD);
    let survivors = parallel::map(ranges, |range| scan.survivors(range, seed.clone()));
    Ok(chains::hull(points, survivors.into_iter().collect::<Result<_>>()?, keep_collinear))
}

/// `count` positions below `len`, one from each equal stretch. Their place in it wanders, so that
/// periodic input such as a raster does not give a sample on one line.
fn spread(len: usize, count: usize) -> impl ExactSizeIterator<Item = usize> + Clone {
    let stride = len / count;
    (0..count).map(move |k| {
        let wander = (k as u64).wrapping_mul(0x9e37_79b9_7f4a_7c15) >> 48;
        k * stride + ((wander * stride as u64) >> 16) as usize
    })
}

/// The hull of a few finite points.
fn small_hull<P: AsPoint>(
    points: &[P],
    listed: impl ExactSizeIterator<Item = usize> + Clone,
    keep_collinear: bool,
) -> Vec<usize> {
    let mut corners = Vec::new();
    Scratch::default().small_hull(points, listed, keep_collinear, &mut corners);
    corners
}

impl<T: Coord> Scratch<T> {
    /// Replaces `corners` by the [`convex_hull`](crate::convex_hull) of finite points.
    pub(crate) fn hull<P: AsPoint<Coord = T>>(&mut self, points: &[P], corners: &mut Vec<usize>) {
        if points.len() <= SAMPLE {
            self.small_hull(points, 0..open_len(points), false, corners);
        } else {
            *corners = hull(points, false).unwrap_or_default();
        }
    }

    fn small_hull<P: AsPoint<Coord = T>>(
        &mut self,
        points: &[P],
        listed: impl ExactSizeIterator<Item = usize> + Clone,
        keep_collinear: bool,
        corners: &mut Vec<usize>,
    ) {
        if listed.len() < LEAST_TO_SIEVE {
            return self.hull_of(points, listed, keep_collinear, corners);
        }
        let at = |index: usize| points[index].to_point().to_f64();
        let inner = inscribed::quadrant_box(listed.clone().map(at), 1.0);
        let outer = listed.filter(|&index| !inner.contains(at(index)));
        self.hull_of(points, outer, keep_collinear, corners);
    }
}

struct Scan<'a, P> {
    level: Level,
    points: &'a [P],
    keep_collinear: bool,
    sample: &'a [usize],
}

impl<P: AsPoint> Scan<'_, P> {
    /// The points of `range` that may be on the hull, with some from `kept`, a hull to start from.
    fn survivors(&self, range: Range<usize>, mut kept: Vec<usize>) -> Result<Candidates> {
        let mut sieve = self.sieve(&kept, None);
        let (mut judged, mut refine_at) = (kept.len(), kept.len() + LEAST_TO_REFINE);
        let (mut stretches, mut sieve_is_futile) = (Vec::new(), false);
        let mut offsets = [[0; _]; 2];
        let mut first = range.start;
        while first < range.end {
            let (block, before) = (&self.points[first..range.end.min(first + BLOCK)], kept.len());
            for &offset in sieve.coarse(self.level, block, &mut offsets) {
                let (index, point) = (first + offset as usize, block[offset as usize].to_point());
                if !point.is_finite() {
                    return Err(Error::NonFinite { index });
                }
                if !sieve.covers(index, point) {
                    kept.push(index);
                }
            }
            first += block.len();

            if sieve_is_futile && kept.len() - before > BLOCK * 3 / 4 {
                let stretch = first..range.end.min(first + UNTESTED);
                if check_finite(&self.points[stretch.clone()]).is_ok() {
                    first = stretch.end;
                    stretches.push(stretch);
                }
            }
            // Most of what is sorted each time is new, so all refinements take O(n log n).
            if kept.len() >= refine_at {
                sieve_is_futile = self.mostly_on_hull(&kept[judged..]);
                if !sieve_is_futile {
                    kept = chains::hull_of(self.points, kept, self.keep_collinear);
                    sieve = self.sieve(&kept, Some(sieve));
                }
                (judged, refine_at) = (kept.len(), 3 * kept.len() + LEAST_TO_REFINE);
            }
        }
        Ok(Candidates { listed: kept, stretches })
    }

    fn sieve(&self, hull: &[usize], earlier: Option<Sieve<P::Coord>>) -> Sieve<P::Coord> {
        let probes = self.sample.iter().step_by(8).map(|&index| self.points[index].to_point());
        Sieve::new(self.points, hull, probes, earlier, self.keep_collinear)
    }

    /// Guesses whether sorting `kept` now would drop too few of them to be worth it.
    fn mostly_on_hull(&self, kept: &[usize]) -> bool {
        const PROBES: usize = 1024;
        kept.len() >= PROBES && {
            let probes = spread(kept.len(), PROBES).map(|position| kept[position]);
            small_hull(self.points, probes, self.keep_collinear).len() > PROBES * 7 / 8
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::hull::andrew;
    use crate::kernel::simd::all_levels;

    #[test]
    fn every_level_gives_the_textbook_hull() {
        let mut rng = fastrand::Rng::with_seed(4);
        for round in [false, true] {
            let all = std::iter::repeat_with(|| [rng.i32(-999..999), rng.i32(-999..999)]);
            let whole: Vec<_> =
                all.filter(|[x, y]| !round || x * x + y * y < 900_000).take(40_001).collect();
            let tenths: Vec<_> = whole.iter().map(|p| p.map(|v| f64::from(v) / 10.0)).collect();
            for level in all_levels() {
                assert_eq!(hull_at(level, &whole, false), andrew(&whole), "{level:?}");
                assert_eq!(hull_at(level, &tenths, false), andrew(&tenths), "{level:?}");
            }
        }
    }

    #[test]
    fn a_flat_hull_keeps_what_is_an_ulp_off_its_line() {
        let mut rng = fastrand::Rng::with_seed(6);
        let lines =
            [(0.0, 0.0, 0.3), (0.0, 1.0, 0.0), (1.0, 0.0, 0.3), (1.0, -1.0, 0.0), (1.0, 3.0, 1.0)];
        for (&(run, rise, height), scale) in lines
            .iter()
            .flat_map(|line| [1.0, 2_f64.powi(-1000), 2_f64.powi(1000)].map(|s| (line, s)))
        {
            let mut place = || f64::from(rng.i32(..)) / 1024.0;
            let on_line = |t: f64| [t * run * scale, (t * rise + height) * scale];
            let mut points: Vec<_> = (0..6_000).map(|_| on_line(place())).collect();
            for _ in 0..3 {
                for (level, keep_collinear) in
                    all_levels().into_iter().zip([false, false, true, false, false])
                {
                    let all = chains::hull_of(&points, (0..points.len()).collect(), keep_collinear);
                    assert_eq!(
                        hull_at(level, &points, keep_collinear),
                        Ok(all),
                        "{run} {rise} {scale}"
                    );
                }
                let nudged = &mut points[rng.usize(..6_000)][rng.usize(..2)];
                *nudged = nudged.next_up();
            }
        }
    }

    #[test]
    fn a_misleading_sample_still_leaves_few_survivors() {
        let mut rng = fastrand::Rng::with_seed(5);
        let mut points: Vec<_> = (0..200_000).map(|_| [rng.f64(), rng.f64()]).collect();
        let sample: Vec<_> = spread(points.len(), SAMPLE).collect();
        for &index in &sample {
            let (sin, cos) = (index as f64).sin_cos();
            points[index] = [0.5 + cos / 1e3, 0.5 + sin / 1e3];
        }
        let scan =
            Scan { level: Level::new(), points: &points, keep_collinear: false, sample: &sample };
        let seed = small_hull(&points, sample.iter().copied(), false);
        assert!(scan.survivors(0..points.len(), seed).unwrap().len() < 2_000);
        assert_eq!(hull(&points, false), andrew(&points));
    }
}
