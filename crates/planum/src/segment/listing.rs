//! The pairs that meet, sorted, in eight bytes each. Where they meet is worked out when it is asked for.

use std::ops::Range;

use fearless_simd::Level;

use super::crossing::{self, BATCH};
use super::list::pair_of;
use super::shape::check_segments;
use super::{AsSegment, Kind, Meeting, Options, Pair, pairs};
use crate::Result;
use crate::index::ordering::Sort;
use crate::index::sort::Grouped;

/// The lesser index, and twice the greater plus one if they are known to cross.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
struct Found(u32, u32);

/// For Planum's own front ends; it may change with any release.
#[derive(Debug, Default)]
pub struct Listing(Vec<Found>);

#[allow(missing_docs, clippy::len_without_is_empty, reason = "it is hidden")]
impl Listing {
    pub fn new<S: AsSegment>(segments: &[S], options: Options) -> Result<Self> {
        check_segments(segments)?;
        let found =
            pairs::tally(segments, options.ignore_joints, |found: &mut Vec<_>, i, j, kind| {
                found.push(Found(i as u32, 2 * j as u32 + u32::from(kind == Kind::Cross)));
            });
        Ok(Self(sorted(found, segments.len())))
    }

    pub fn of_pair<T>(pair: &Pair<T>) -> Self {
        Self(vec![Found(pair.indices[0] as u32, 2 * pair.indices[1] as u32)])
    }

    pub fn len(&self) -> usize {
        self.0.len()
    }

    /// One pair, of the `segments` that it was made from.
    pub fn get<S: AsSegment>(&self, segments: &[S], at: usize) -> Pair<S::Coord> {
        pair_of(segments, self.0[at].indices())
    }

    /// Adds some pairs. Crossings are worked out a batch at a time.
    pub fn locate<S: AsSegment>(
        &self,
        segments: &[S],
        range: Range<usize>,
        pairs: &mut Vec<Pair<S::Coord>>,
    ) {
        let level = Level::new();
        let (mut ends, mut points) = ([[0.0; BATCH]; 8], [[0.0; BATCH]; 2]);
        let both = |found: &Found| found.indices().map(|index| segments[index].to_segment());
        for batch in self.0[range].chunks(BATCH) {
            if batch.iter().any(|found| found.1 % 2 == 1) {
                for (k, found) in batch.iter().enumerate() {
                    let [a, b] = both(found);
                    [ends[0][k], ends[1][k], ends[2][k], ends[3][k]] = a.approx();
                    [ends[4][k], ends[5][k], ends[6][k], ends[7][k]] = b.approx();
                }
                crossing::estimate_batch(level, &ends, &mut points);
            }
            pairs.extend(batch.iter().enumerate().map(|(k, found)| {
                if found.1 % 2 == 0 {
                    return pair_of(segments, found.indices());
                }
                let [a, b] = both(found);
                let at = crossing::settle(a, b, [points[0][k], points[1][k]]);
                Pair { indices: found.indices(), meeting: Meeting::Cross(at) }
            }));
        }
    }
}

impl Found {
    #[inline(always)]
    fn indices(self) -> [usize; 2] {
        [self.0 as usize, self.1 as usize / 2]
    }
}

/// A radix sort from the last digit, with digits short enough for their counts to stay in the cache.
fn sorted(parts: Vec<Vec<Found>>, segments: usize) -> Vec<Found> {
    const MOST_BITS: u32 = 13;
    let mut all =
        parts.into_iter().reduce(|mut all, part| (all.extend(part), all).1).unwrap_or_default();
    if all.len() < 1 << (MOST_BITS - 2) {
        all.sort_with(Ord::cmp);
        return all;
    }
    let index_bits = segments.ilog2() + 1;
    let passes = (2 * index_bits).div_ceil(MOST_BITS);
    let (bits, mut spare) = ((2 * index_bits).div_ceil(passes), Grouped::default());
    for shift in (0..passes).map(|pass| pass * bits) {
        let key = |found: Found| u64::from(found.0) << index_bits | u64::from(found.1 / 2);
        let digit = |found| (key(found) >> shift & ((1 << bits) - 1)) as usize;
        spare.refill(1 << bits, all.iter().map(|&found| (digit(found), found)));
        std::mem::swap(&mut all, &mut spare.items);
    }
    all
}
