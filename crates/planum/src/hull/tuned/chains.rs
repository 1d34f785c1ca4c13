//! The monotone chain, fed by a bucket sort that stays in the cache and splits between threads.

use std::ops::Range;

use crate::index::sort::{Buckets, Grouped};
use crate::kernel::determinant::error_bound;
use crate::kernel::predicates::turn;
use crate::{AsPoint, Coord, Point, Turn, parallel};

/// The points of one bucket, on average: few enough to sort within the fastest caches.
const PER_BUCKET: usize = 1024;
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
    let new_halves = || Halves::new(points, keep_collinear);
    if total <= 4 * PER_BUCKET {
        let mut halves = new_halves();
        halves.extend(
            &mut parts.iter().flat_map(Candidates::iter).map(entry).collect::<Vec<_>>(),
            None,
        );
        return halves.into_ring();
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
        let (mut halves, mut entries) = (new_halves(), Vec::new());
        for bucket in range {
            entries.clear();
            grouped
                .iter()
                .for_each(|part| entries.extend(part.group(bucket).iter().copied().map(entry)));
            halves.extend(&mut entries, chord);
        }
        halves
    });
    drop(grouped);
    pieces.into_iter().reduce(Halves::join).map_or_else(Vec::new, Halves::into_ring)
}

/// The lower and the upper chain of the points so far, which arrive from left to right.
struct Halves<'a, P: AsPoint> {
    chains: [Chain<'a, P>; 2],
    sorted: Grouped<Entry<P::Coord>>,
    sides: [Vec<Entry<P::Coord>>; 2],
}

impl<'a, P: AsPoint> Halves<'a, P> {
    fn new(points: &'a [P], keep_collinear: bool) -> Self {
        let chains = [Turn::Left, Turn::Right].map(|convex| Chain {
            points,
            indices: Vec::new(),
            convex,
            keep_collinear,
        });
        Self { chains, sorted: Grouped::default(), sides: Default::default() }
    }

    /// Adds points that all come after those so far. A `chord` between two of the points, lesser
    /// first, spares each chain those that are plainly on the far side of it.
    fn extend(&mut self, entries: &mut [Entry<P::Coord>], chord: Option<Chord<P::Coord>>) {
        let order = |a: &Entry<_>, b: &Entry<_>| a.point.order(b.point).then(a.index.cmp(&b.index));
        let sorted = if entries.len() <= 32 {
            entries.sort_unstable_by(order);
            &*entries
        } else {
            self.sorted.sort_from(entries, |entry| entry.point.to_f64().x, order)
        };
        let counts = chord.map(|chord| split_by_chord(sorted, chord, &mut self.sides));
        for (side, chain) in self.chains.iter_mut().enumerate() {
            chain.extend(counts.map_or(sorted, |counts| &self.sides[side][..counts[side]]));
        }
    }

    fn join(mut self, right: Self) -> Self {
        self.chains
            .iter_mut()
            .zip(right.chains)
            .for_each(|(chain, next)| chain.join(&next.indices));
        self
    }

    fn into_ring(self) -> Vec<usize> {
        let [mut lower, upper] = self.chains.map(|chain| chain.indices);
        // The chains are the same only when all points are on one line.
        if lower != upper {
            lower.extend(upper[1..upper.len() - 1].iter().rev());
        }
        lower
    }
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
    indices: Vec<usize>,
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
        let (mut below, mut top) = (self.under_top(1), self.under_top(0));
        for &Entry { point, index } in entries {
            if top == Some(point) {
                continue;
            }
            while let (Some(a), Some(b)) = (below, top) {
                let turn = turn(a, b, point);
                if turn == self.convex || (turn == Turn::Collinear && self.keep_collinear) {
                    break;
                }
                self.indices.pop();
                (below, top) = (self.under_top(1), below);
            }
            self.indices.push(index);
            (below, top) = (top, Some(point));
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
