//! The monotone chain, fed by a bucket sort that stays in the cache and splits between threads.

use std::ops::Range;

use crate::index::sort::{Buckets, Grouped};
use crate::kernel::determinant::error_bound;
use crate::kernel::predicates::turn;
use crate::{AsPoint, Coord, Point, Turn, parallel};

/// The points of one bucket, on average: few enough to sort within the fastest caches.
const PER_BUCKET: usize = 1024;
/// Up to this many points, comparing all pairs with no branch is the fastest way to sort.
const FEW: usize = 32;
const LEAST_PER_THREAD: usize = 1 << 14;

#[derive(Clone, Copy, Default)]
struct Entry<T> {
    point: Point<T>,
    index: usize,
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
    if total <= 4 * PER_BUCKET {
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
        Grouped::new(buckets.count(), part.iter().map(move |index| (buckets.of(x(index)), index)))
    });

    let ranges = parallel::split(buckets.count(), LEAST_PER_THREAD / PER_BUCKET);
    let pieces = parallel::map(ranges, |range| {
        let (mut halves, mut entries) =
            (Halves { keep_collinear, ..Halves::default() }, Vec::new());
        for bucket in range {
            entries.clear();
            grouped
                .iter()
                .for_each(|part| entries.extend(part.group(bucket).iter().copied().map(entry)));
            halves.extend(points, &entries, chord);
        }
        halves
    });
    drop(grouped);
    let whole = pieces.into_iter().reduce(|left, right| left.join(points, &right));
    whole.map_or_else(Vec::new, |mut halves| std::mem::take(halves.close()))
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
    fn chain<'a, P>(&'a mut self, side: usize, points: &'a [P]) -> Chain<'a, P> {
        let (indices, keep_collinear) = (&mut self.chains[side], self.keep_collinear);
        Chain { points, indices, convex: CONVEX[side], keep_collinear }
    }

    /// Adds points that all come after those so far. A `chord` between two of the points, lesser
    /// first, spares each chain those that are plainly on the far side of it. Without one, that
    /// between the ends of the `entries` serves.
    fn extend<P: AsPoint<Coord = T>>(
        &mut self,
        points: &[P],
        entries: &[Entry<T>],
        chord: Option<Chord<T>>,
    ) {
        let order = |a: &Entry<_>, b: &Entry<_>| a.point.order(b.point).then(a.index.cmp(&b.index));
        let sorted = if entries.len() <= FEW {
            sort_by_rank(entries, &mut self.sorted.items)
        } else {
            self.sorted.sort_from(entries, |entry| entry.point.to_f64().x, order)
        };
        let Some((first, last)) = sorted.first().zip(sorted.last()) else { return };
        let chord = chord.unwrap_or((first.point, last.point));
        let counts = split_by_chord(sorted, chord, &mut self.sides);
        let sides = std::mem::take(&mut self.sides);
        for side in 0..2 {
            self.chain(side, points).extend(&sides[side][..counts[side]]);
        }
        self.sides = sides;
    }

    fn join<P: AsPoint<Coord = T>>(mut self, points: &[P], right: &Self) -> Self {
        (0..2).for_each(|side| self.chain(side, points).join(&right.chains[side]));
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

/// Sorts at most [`FEW`] entries by counting those before each. Equal points get one rank, where
/// the lowest index stays.
fn sort_by_rank<'a, T: Coord>(entries: &[Entry<T>], out: &'a mut Vec<Entry<T>>) -> &'a [Entry<T>] {
    let mut ranks = [0_u64; FEW];
    let (mut xs, mut ys) = ([T::default(); FEW], [T::default(); FEW]);
    for (at, entry) in entries.iter().enumerate() {
        (xs[at], ys[at]) = entry.point.into();
    }
    let groups = ranks.as_chunks_mut::<4>().0.iter_mut().take(entries.len().div_ceil(4));
    for (ranks, (xs, ys)) in groups.zip(xs.as_chunks::<4>().0.iter().zip(ys.as_chunks::<4>().0)) {
        for entry in entries {
            for lane in 0..4 {
                ranks[lane] += u64::from(entry.point.precedes(Point::new(xs[lane], ys[lane])));
            }
        }
    }
    out.resize(entries.len(), Entry::default());
    let mut taken = 0_u32;
    for (&entry, rank) in entries.iter().zip(ranks) {
        if taken >> rank & 1 == 0 || entry.index < out[rank as usize].index {
            out[rank as usize] = entry;
        }
        taken |= 1 << rank;
    }
    let mut count = 0;
    for rank in 0..entries.len() {
        out[count] = out[rank];
        count += (taken >> rank & 1) as usize;
    }
    &out[..count]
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
    /// The point `depth` places under the top.
    #[inline(always)]
    fn under_top(&self, depth: usize) -> Option<Point<P::Coord>> {
        let index = self.indices.get(self.indices.len().wrapping_sub(depth + 1))?;
        Some(self.points[*index].to_point())
    }

    /// Adds sorted entries, of equal points only the first.
    fn extend(&mut self, entries: &[Entry<P::Coord>]) {
        self.indices.reserve(entries.len());
        let (mut second, mut top) = (self.under_top(1), self.under_top(0));
        for &Entry { point, index } in entries {
            if top == Some(point) {
                continue;
            }
            while let (Some(a), Some(b)) = (second, top) {
                let turn = turn(a, b, point);
                if turn == self.convex || (turn == Turn::Collinear && self.keep_collinear) {
                    break;
                }
                self.indices.pop();
                (second, top) = (self.under_top(1), second);
            }
            self.indices.push(index);
            (second, top) = (top, Some(point));
        }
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
