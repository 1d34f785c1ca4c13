//! The monotone chain, fed by a bucket sort that stays in the cache and splits between threads.

use std::cmp::Ordering;
use std::ops::Range;

use fearless_simd::{Level, dispatch, i32x16, prelude::*};

use crate::index::memory::large_vec;
use crate::index::sort::{Buckets, Grouped};
use crate::kernel::determinant::error_bound;
use crate::kernel::predicates::turn;
use crate::kernel::simd::prefetch;
use crate::{AsPoint, Coord, Point, Turn, parallel};

/// The points of one bucket, on average: few enough to sort within the fastest caches.
const PER_BUCKET: usize = 1024;
/// Up to this many points, comparing all pairs with no branch is the fastest way to sort.
const FEW: usize = 32;
/// The fewest points that repay dividing them between the chains.
const LEAST_TO_SPLIT: usize = 6;
/// How far ahead the points of a bucket are asked for.
const PREFETCHED: usize = 32;
const LEAST_PER_THREAD: usize = 1 << 14;

#[derive(Clone, Copy, Default)]
struct Entry<T> {
    point: Point<T>,
    index: usize,
}

impl<T: Coord> Entry<T> {
    #[inline(always)]
    fn order(&self, other: &Self) -> Ordering {
        self.point.order(other.point).then(self.index.cmp(&other.index))
    }
}

/// Indices of points that may be on the hull. One may come more than once.
#[derive(Default)]
pub(super) struct Candidates {
    pub listed: Vec<usize>,
    /// Stretches of the input that are taken whole, and so need no list.
    pub stretches: Vec<Range<usize>>,
}

impl Candidates {
    pub fn len(&self) -> usize {
        self.listed.len() + self.stretches.iter().map(Range::len).sum::<usize>()
    }

    fn iter(&self) -> impl Iterator<Item = usize> + Clone {
        self.listed.iter().copied().chain(self.stretches.iter().cloned().flatten())
    }
}

/// The hull of the finite points that are listed.
pub(super) fn hull_of<P: AsPoint>(
    points: &[P],
    listed: Vec<usize>,
    keep_collinear: bool,
) -> Vec<usize> {
    hull(points, vec![Candidates { listed, stretches: Vec::new() }], keep_collinear)
}

/// The hull of the finite points in `parts`, each of which is sorted into buckets on its own thread.
pub(super) fn hull<P: AsPoint>(
    points: &[P],
    parts: Vec<Candidates>,
    keep_collinear: bool,
) -> Vec<usize> {
    let total: usize = parts.iter().map(Candidates::len).sum();
    let entry = |index: usize| Entry { point: points[index].to_point(), index };
    // The buckets hold indices of 32 bits.
    if total <= 4 * PER_BUCKET || u32::try_from(points.len()).is_err() {
        let (listed, mut corners) = (parts.iter().flat_map(Candidates::iter), Vec::new());
        Scratch::default().hull_of(points, listed, keep_collinear, &mut corners);
        return corners;
    }

    let x = move |index: usize| points[index].to_point().to_f64().x;
    let sample = parts.iter().flat_map(|part| part.iter().step_by(total / 1024)).map(entry);
    let by_place = |a: &Point<_>, b: &Point<_>| a.order(*b);
    let sample: Vec<_> = sample.map(|entry| entry.point).collect();
    let sample = sample.iter().copied();
    let chord = sample.clone().min_by(by_place).zip(sample.clone().max_by(by_place));
    let buckets =
        Buckets::covering(sample.map(|p| p.to_f64().x), (total / PER_BUCKET).min(1 << 13));
    let grouped = parallel::map(parts, |part| {
        Grouped::new(
            buckets.count(),
            part.iter().map(move |index| (buckets.of(x(index)), index as u32)),
        )
    });

    let ranges = parallel::split(buckets.count(), LEAST_PER_THREAD / PER_BUCKET);
    let pieces = parallel::map(ranges, |range| {
        let (mut halves, mut entries) =
            (Halves { keep_collinear, ..Halves::default() }, Vec::new());
        // The first lower chain grows into the whole hull.
        let own =
            grouped.iter().map(|part| part.starts[range.end] - part.starts[range.start]).sum();
        halves.chains = [if range.start == 0 { total } else { own }, own].map(large_vec);
        for bucket in range {
            entries.clear();
            for part in &grouped {
                let ahead = part.items[part.starts[bucket]..]
                    .iter()
                    .skip(PREFETCHED)
                    .chain(std::iter::repeat(&0));
                entries.extend(part.group(bucket).iter().zip(ahead).map(|(&index, &later)| {
                    prefetch(points.as_ptr().wrapping_add(later as usize));
                    entry(index as usize)
                }));
            }
            halves.extend(points, &entries, chord);
        }
        halves
    });
    drop(grouped);
    let whole = pieces.into_iter().reduce(|left, right| left.join(points, &right));
    let mut corners = whole.map_or_else(Vec::new, |mut halves| std::mem::take(halves.close()));
    corners.shrink_to(2 * corners.len());
    corners
}

/// The memory in which the hulls of small sets are taken, one after another.
#[derive(Default)]
pub(crate) struct Scratch<T> {
    entries: Vec<Entry<T>>,
    halves: Halves<T>,
}

impl<T: Coord> Scratch<T> {
    /// Replaces `corners` by the hull of the finite points that are listed.
    pub(super) fn hull_of<P: AsPoint<Coord = T>>(
        &mut self,
        points: &[P],
        listed: impl Iterator<Item = usize>,
        keep_collinear: bool,
        corners: &mut Vec<usize>,
    ) {
        let Self { entries, halves } = self;
        entries.clear();
        entries.extend(listed.map(|index| Entry { point: points[index].to_point(), index }));
        halves.keep_collinear = keep_collinear;
        halves.chains.iter_mut().for_each(Vec::clear);
        // The lower chain grows into the whole hull.
        halves.chains[0].reserve(entries.len());
        halves.extend(points, entries, None);
        std::mem::swap(corners, halves.close());
    }
}

/// The way in which the lower chain, and the upper, turn at every corner.
const CONVEX: [Turn; 2] = [Turn::Left, Turn::Right];

/// The lower and the upper chain of the points so far, which arrive from left to right.
#[derive(Default)]
struct Halves<T> {
    chains: [Vec<usize>; 2],
    keep_collinear: bool,
    sorted: Grouped<Entry<T>>,
    sides: [Vec<Entry<T>>; 2],
}

impl<T: Coord> Halves<T> {
    /// Adds points that all come after those so far. A `chord` between two of the points, lesser
    /// first, spares each chain those that are plainly on the far side of it. Without one, that
    /// between the ends of the `entries` may serve.
    fn extend<P: AsPoint<Coord = T>>(
        &mut self,
        points: &[P],
        entries: &[Entry<T>],
        chord: Option<Chord<T>>,
    ) {
        let sorted = if entries.len() <= FEW {
            sort_by_rank(entries, &mut self.sorted.items)
        } else {
            self.sorted.sort_from(entries, |entry| entry.point.to_f64().x, Entry::order)
        };
        let ends = || (sorted[0].point, sorted[sorted.len() - 1].point);
        let chord = chord.or_else(|| (sorted.len() >= LEAST_TO_SPLIT).then(ends));
        let counts = chord.map(|chord| split_by_chord(sorted, chord, &mut self.sides));
        for (side, indices) in self.chains.iter_mut().enumerate() {
            let (convex, keep_collinear) = (CONVEX[side], self.keep_collinear);
            let entries = counts.map_or(sorted, |counts| &self.sides[side][..counts[side]]);
            Chain { points, indices, convex, keep_collinear }.extend(entries);
        }
    }

    fn join<P: AsPoint<Coord = T>>(mut self, points: &[P], right: &Self) -> Self {
        for (side, indices) in self.chains.iter_mut().enumerate() {
            let (convex, keep_collinear) = (CONVEX[side], self.keep_collinear);
            Chain { points, indices, convex, keep_collinear }.join(&right.chains[side]);
        }
        self
    }

    /// Continues the lower chain round the whole hull.
    fn close(&mut self) -> &mut Vec<usize> {
        let [lower, upper] = &mut self.chains;
        // The chains are the same only when all points are on one line.
        if !lower.iter().eq(upper.iter()) {
            lower.extend(upper[1..upper.len() - 1].iter().rev());
        }
        lower
    }
}

/// Sorts at most [`FEW`] entries. Each goes to the number of lesser keys, which is counted in vectors
/// with no branch, and an insertion sort settles those that the keys cannot tell apart.
fn sort_by_rank<'a, T: Coord>(entries: &[Entry<T>], out: &'a mut Vec<Entry<T>>) -> &'a [Entry<T>] {
    let mut keys = [0_i32; FEW];
    for ((key, entry), at) in keys.iter_mut().zip(entries).zip(0..) {
        // The bits of a float in its order, with the lowest given over to make the keys distinct.
        let bits = (entry.point.x.minus(entries[0].point.x) as f32).to_bits() as i32;
        *key = (bits ^ (bits >> 31 & i32::MAX)) & -(FEW as i32) | at;
    }
    let ranks = ranks(&keys, entries.len());
    out.resize(entries.len(), Entry::default());
    entries.iter().zip(ranks).for_each(|(&entry, rank)| out[rank as usize] = entry);
    for mut at in 1..out.len() {
        while at > 0
            && out[at].point.x <= out[at - 1].point.x
            && out[at].order(&out[at - 1]).is_lt()
        {
            out.swap(at, at - 1);
            at -= 1;
        }
    }
    out
}

/// For each of the first `len` keys, how many of them are less.
fn ranks(keys: &[i32; FEW], len: usize) -> [i32; FEW] {
    let mut ranks = [[0; 16]; FEW / 16];
    dispatch!(Level::new(), simd => {
        for (ranks, &group) in ranks.iter_mut().zip(keys.as_chunks::<16>().0).take(len.div_ceil(16)) {
            let (group, zero) = (i32x16::simd_from(simd, group), i32x16::splat(simd, 0));
            let mut counts = zero;
            for &key in &keys[..len] {
                counts -= group.simd_gt(key).select(zero - 1, zero);
            }
            *ranks = counts.into();
        }
    });
    std::array::from_fn(|at| ranks[at / 16][at % 16])
}

type Chord<T> = (Point<T>, Point<T>);

/// Copies to `sides` the entries that may be on the lower and on the upper chain, and counts them.
fn split_by_chord<T: Coord>(
    entries: &[Entry<T>],
    (a, b): Chord<T>,
    sides: &mut [Vec<Entry<T>>; 2],
) -> [usize; 2] {
    let [lower, upper] = sides.each_mut().map(|side| {
        side.resize(side.len().max(entries.len()), Entry::default());
        &mut side[..]
    });
    let (dx, dy) = (b.x.minus(a.x), b.y.minus(a.y));
    let mut counts = [0, 0];
    for &entry in entries {
        let p = entry.point;
        let (left, right) = (dx * p.y.minus(a.y), dy * p.x.minus(a.x));
        let (bound, spanned) = (error_bound(left, right), (a.x < p.x) & (p.x < b.x));
        (lower[counts[0]], upper[counts[1]]) = (entry, entry);
        counts[0] += usize::from(!(spanned & (left - right > bound)));
        counts[1] += usize::from(!(spanned & (right - left > bound)));
    }
    counts
}

struct Chain<'a, P> {
    points: &'a [P],
    indices: &'a mut Vec<usize>,
    /// The way in which it turns at every corner.
    convex: Turn,
    keep_collinear: bool,
}

impl<P: AsPoint> Chain<'_, P> {
    /// Adds sorted entries, of equal points only the first.
    fn extend(&mut self, entries: &[Entry<P::Coord>]) {
        let Self { points, convex, keep_collinear, .. } = *self;
        // As a local, the stack keeps its length in a register.
        let mut stack = std::mem::take(self.indices);
        stack.reserve(entries.len());
        let under_top = |stack: &[usize], depth: usize| {
            stack.get(stack.len().wrapping_sub(depth + 1)).map(|&index| points[index].to_point())
        };
        let (mut second, mut top) = (under_top(&stack, 1), under_top(&stack, 0));
        for &Entry { point, index } in entries {
            if top == Some(point) {
                continue;
            }
            while let (Some(a), Some(b)) = (second, top) {
                let turn = turn(a, b, point);
                if turn == convex || (turn == Turn::Collinear && keep_collinear) {
                    break;
                }
                stack.pop();
                (second, top) = (under_top(&stack, 1), second);
            }
            stack.push(index);
            (second, top) = (top, Some(point));
        }
        *self.indices = stack;
    }

    /// Adds a chain that lies wholly to the right.
    fn join(&mut self, next: &[usize]) {
        for (k, &index) in next.iter().enumerate() {
            self.extend(&[Entry { point: self.points[index].to_point(), index }]);
            // Once one of its own edges stands, the rest of it is convex already.
            if k > 0 && self.indices.ends_with(&next[k - 1..=k]) {
                self.indices.extend(&next[k + 1..]);
                return;
            }
        }
    }
}
