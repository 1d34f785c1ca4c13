//! Segments grouped into horizontal strips, and the scan of one strip from left to right.

use std::cmp::Ordering;
use std::ops::{ControlFlow, Range};

use fearless_simd::Level;

use super::lanes::Columns;
use super::sweep;
use crate::index::ordering::Sort;
use crate::index::sort::{Buckets, Grouped};
use crate::kernel::coord::{compare, ordered};
use crate::segment::relation::{classify, is_joint};
use crate::segment::{AsSegment, Kind, Segment};

/// The tests that a strip may spend on each segment and each meeting. The sweep spends about as
/// long on one as these take.
const TESTS_ALLOWED: usize = 128;

pub(in crate::segment) struct Strips<'a, S> {
    segments: &'a [S],
    ignore_joints: bool,
    buckets: Buckets,
    /// Each segment is in every strip that it reaches. A pair belongs to the lowest they share.
    members: Grouped<u32>,
}

/// A segment's place in the order of a scan.
#[derive(Clone, Copy, Default)]
struct Key {
    left: f64,
    index: u32,
}

impl Key {
    fn order(&self, other: &Self) -> Ordering {
        compare(self.left, other.left).then(self.index.cmp(&other.index))
    }
}

/// A strip whose scan stopped early. The pairs among its segments from `next` on are yet to be
/// found.
#[derive(Clone, Copy)]
pub(in crate::segment) struct GivenUp {
    strip: usize,
    next: Key,
}

impl<'a, S: AsSegment> Strips<'a, S> {
    pub fn new(segments: &'a [S], ignore_joints: bool) -> Self {
        let buckets = choose_strips(segments);
        let members = segments.iter().zip(0..).flat_map(move |(segment, index)| {
            let (bottom, top) = heights(segment);
            (buckets.of(bottom)..buckets.of(top) + 1).map(move |strip| (strip, index))
        });
        Self { segments, ignore_joints, buckets, members: Grouped::new(buckets.count(), members) }
    }

    pub fn all(&self) -> Range<usize> {
        0..self.buckets.count()
    }

    /// Reports the pairs of these strips, but for those that it gives up, in O(n log n + k).
    pub fn scan(
        &self,
        strips: Range<usize>,
        found: &mut impl FnMut(usize, usize, Kind) -> ControlFlow<()>,
    ) -> ControlFlow<(), Vec<GivenUp>> {
        let level = Level::new();
        let (mut keys, mut sorted, mut given_up) = (Vec::new(), Grouped::default(), Vec::new());
        let (mut columns, mut hits) = (Columns::default(), Vec::new());
        for strip in strips {
            keys.clear();
            keys.extend(self.members.group(strip).iter().map(|&index| self.key(index)));
            let keys = sorted.sort_from(&keys, |key| key.left, Key::order);
            let segments = keys.iter().map(|key| self.at(key.index));
            columns.fill(
                segments.clone().map(|s| (s.rightwards().approx(), self.first_strip(s) == strip)),
                segments.clone().all(Segment::fits_f64),
            );
            hits.resize(columns.room(), 0);

            let mut allowed = TESTS_ALLOWED * keys.len();
            for (row, &key) in keys.iter().enumerate() {
                let (tests, count) = columns.scan(level, row, &mut hits);
                let Some(left) = allowed.checked_sub(tests) else {
                    given_up.push(GivenUp { strip, next: key });
                    break;
                };
                allowed = left;
                for &hit in &hits[..count] {
                    let (i, j) = ordered(key.index, keys[hit as usize / 2].index);
                    let kind = if hit % 2 == 1 {
                        Some(Kind::Cross)
                    } else {
                        classify(self.at(i), self.at(j))
                    };
                    if let Some(kind) = kind.filter(|&kind| self.is_wanted(i, j, kind)) {
                        allowed += TESTS_ALLOWED;
                        found(i as usize, j as usize, kind)?;
                    }
                }
            }
        }
        ControlFlow::Continue(given_up)
    }

    /// Reports the pairs that were left out by the strips that were `given_up`, which are in order.
    pub fn finish(
        &self,
        given_up: &[GivenUp],
        mut found: impl FnMut(usize, usize, Kind) -> ControlFlow<()>,
    ) -> ControlFlow<()> {
        let is_left = |key: &Key, strip: &GivenUp| key.order(&strip.next).is_ge();
        let mut left = Vec::new();
        for strip in given_up {
            let keys = self.members.group(strip.strip).iter().map(|&index| self.key(index));
            left.extend(keys.filter(|key| is_left(key, strip)));
        }
        // Numbered from left to right, the active segments are near one another in memory.
        left.sort_with(Key::order);
        left.dedup_by_key(|key| key.index);
        let segments: Vec<_> = left.iter().map(|key| self.at(key.index).rightwards()).collect();
        sweep::visit(&segments, self.ignore_joints, |a, b, kind| {
            let (i, j) = ordered(left[a].index, left[b].index);
            let owner = self.first_strip(segments[a]).max(self.first_strip(segments[b]));
            let was_left_out = given_up
                .binary_search_by_key(&owner, |strip| strip.strip)
                .is_ok_and(|k| is_left(&left[a.min(b)], &given_up[k]));
            if was_left_out && self.is_wanted(i, j, kind) {
                found(i as usize, j as usize, kind)?;
            }
            ControlFlow::Continue(())
        })
    }

    #[inline(always)]
    fn at(&self, index: u32) -> Segment<S::Coord> {
        self.segments[index as usize].to_segment()
    }

    #[inline(always)]
    fn key(&self, index: u32) -> Key {
        let [x1, _, x2, _] = self.at(index).approx();
        Key { left: ordered(x1, x2).0, index }
    }

    #[inline(always)]
    fn first_strip(&self, segment: Segment<S::Coord>) -> usize {
        self.buckets.of(heights(&segment).0)
    }

    #[inline(always)]
    fn is_wanted(&self, i: u32, j: u32, kind: Kind) -> bool {
        !(self.ignore_joints && is_joint(self.at(i), self.at(j), kind))
    }
}

#[inline(always)]
fn heights(segment: &impl AsSegment) -> (f64, f64) {
    let [_, y1, _, y2] = segment.to_segment().approx();
    ordered(y1, y2)
}

/// Strips about three times as tall as the mean segment, so that a segment is in under three of
/// them on average, whatever the input.
fn choose_strips(segments: &[impl AsSegment]) -> Buckets {
    const LEAST_PER_STRIP: usize = 256;
    let most = segments.len() / LEAST_PER_STRIP;
    if most < 2 {
        return Buckets::new(0.0, 1.0, 1);
    }
    let mut sample: Vec<f64> = segments.iter().step_by(most).map(|s| heights(s).0).collect();
    sample.sort_with(f64::total_cmp);
    // Outliers fall into the end strips, instead of stretching all of them.
    let (bottom, top) = (sample[2], sample[sample.len() - 3]);
    // Halves, since the difference of two heights may overflow.
    let half = |(low, high): (f64, f64)| 0.5 * high - 0.5 * low;
    let scale = 1.0 / half((bottom, top));
    let share = |heights| (half(heights) * scale).min(1.0);
    let total: f64 = segments.iter().map(|segment| share(heights(segment))).sum();
    Buckets::new(bottom, top, ((segments.len() as f64 / (3.0 * total)) as usize).clamp(1, most))
}

#[test]
fn a_segment_is_in_few_strips_at_any_scale() {
    for scale in [1e-320, 1e-300, 1.0, 1e300, 1e308] {
        let stick = |k: i32| {
            let [low, high] = if k % 7 < 4 { [-1.7, 0.0] } else { [0.2, 1.0] };
            [f64::from(k), low * scale, f64::from(k) + 0.5, high * scale]
        };
        let sticks: Vec<_> = (0..20_000).map(stick).collect();
        assert!(Strips::new(&sticks, false).members.items.len() < 3 * sticks.len(), "{scale}");
    }
}
