//! The tuned search: cut the plane into slabs that fit the cache, search each, then their seams.
//!
//! A point is in one slab and at most two seams, and each of those is searched in O(m log m). So
//! the whole is O(n log n), however badly the sample places the cuts.

use std::ops::Range;

use super::best::{Best, IndexedPoint};
use super::scan::{Scanner, spreads_better_in_y};
use crate::index::ordering::Sort;
use crate::index::sort::{Buckets, Grouped};
use crate::kernel::coord::{Scalar, ordered};
use crate::kernel::simd::prefetch;
use crate::{AsPoint, Coord, parallel};

const SLAB_POINTS: usize = 2048;
/// With more slabs than this, distributing the points among them misses the cache.
const MOST_SLABS: usize = 2048;
const SAMPLES_PER_SLAB: usize = 16;
const COLUMNS_PER_SLAB: usize = 64;
/// The fewest points that are worth a thread.
const LEAST_PER_THREAD: usize = 16_384;
/// Points are distributed in blocks, whose second reading comes from the cache.
const BLOCK_POINTS: usize = 1 << 17;

pub(super) fn search<P: AsPoint>(points: &[P], best: &mut Best<P::Coord>) {
    let count = (points.len() / SLAB_POINTS).min(MOST_SLABS);
    if count < 2 {
        let mut scanner = Scanner::default();
        scanner.points.extend((0..points.len()).map(|index| IndexedPoint::of(points, index)));
        return scanner.search(best);
    }
    let workers = parallel::workers_for(points.len(), LEAST_PER_THREAD);
    let (blocks, transpose) = distribute(points, count, workers);
    let extents = search_each(count, workers, best, |slab, bound, indexed| {
        for (start, block) in &blocks {
            // The next slab's points come from memory while this one is searched.
            let next = block.group((slab + 1).min(count - 1));
            next.iter().for_each(|&offset| {
                prefetch(points.as_ptr().wrapping_add(start + offset as usize))
            });
            let own = block
                .group(slab)
                .iter()
                .map(|&offset| IndexedPoint::of(points, start + offset as usize));
            indexed.extend(own.map(|point| if transpose { point.transposed() } else { point }));
        }
        let IndexedPoint { at, index: first_index } = *indexed.first()?;
        let (least, greatest) = indexed.iter().fold((at.x, at.x), |(least, greatest), point| {
            (ordered(least, point.at.x).0, ordered(point.at.x, greatest).1)
        });
        let is_near = |x| bound.reaches(least, x) | bound.reaches(x, greatest);
        let rim = indexed.iter().copied().filter(|point| is_near(point.at.x)).collect();
        Some(Extent { first_index, least, greatest, rim })
    });
    // Equal points share a slab.
    if best.is_zero() {
        return;
    }
    let extents: Vec<_> = extents.into_iter().flatten().collect();
    let bound = *best;
    let seams = seams(&extents, &bound);
    search_each(seams.len(), workers, best, |seam, _, indexed| {
        let extents = &extents[seams[seam].clone()];
        let (from, to) = (extents[1].least, extents[extents.len() - 2].greatest);
        for extent in extents {
            let is_near = |x| bound.reaches(x, from) & bound.reaches(to, x);
            indexed.extend(extent.rim.iter().filter(|point| is_near(point.at.x)));
        }
    });
}

/// The range of x in a slab that has points.
struct Extent<T> {
    first_index: usize,
    least: T,
    greatest: T,
    /// At least the points that a close pair could join to another slab.
    rim: Vec<IndexedPoint<T>>,
}

/// The runs of two or more slabs that a close pair could span. A run goes on through a slab only
/// if a pair could leap over it.
fn seams<T: Coord>(extents: &[Extent<T>], best: &Best<T>) -> Vec<Range<usize>> {
    let near = |left: usize, right: usize| {
        extents.get(right).is_some_and(|right| best.reaches(extents[left].greatest, right.least))
    };
    let mut seams = Vec::new();
    let mut first = 0;
    while first < extents.len() {
        let mut last = first + 1;
        if near(first, last) {
            while near(last - 1, last + 1) {
                last += 1;
            }
            seams.push(first..last + 1);
        }
        first = last;
    }
    // Across gaps as wide as the best distance, as in a lattice, a pair can only win a tie.
    seams.retain(|seam| {
        let run = &extents[seam.clone()];
        run.iter().any(|extent| extent.first_index <= best.indices()[0])
            || run.windows(2).any(|gap| best.exceeds(gap[0].greatest, gap[1].least))
    });
    seams
}

/// Searches `count` sets of points, each of which `fill` provides, and collects what that returns.
/// It is shown the best so far.
fn search_each<T: Coord, R: Send>(
    count: usize,
    workers: usize,
    best: &mut Best<T>,
    fill: impl Fn(usize, &Best<T>, &mut Vec<IndexedPoint<T>>) -> R + Sync,
) -> Vec<R> {
    let jobs = if workers == 1 { 1 } else { 4 * workers };
    let results = parallel::map(parallel::cut(count, jobs), |range| {
        let (mut best, mut scanner) = (*best, Scanner::default());
        let search = |set| {
            scanner.points.clear();
            let result = fill(set, &best, &mut scanner.points);
            scanner.search(&mut best);
            result
        };
        (range.map(search).collect::<Vec<_>>(), best)
    });
    results.iter().for_each(|result| best.merge(result.1));
    results.into_iter().flat_map(|result| result.0).collect()
}

/// The start of each block of points, and their offsets in it, in `count` slabs of about equal population in order
/// of x; and whether the points were transposed first, which may spread them better.
fn distribute<P: AsPoint>(
    points: &[P],
    count: usize,
    workers: usize,
) -> (Vec<(usize, Grouped<u32>)>, bool) {
    // Multiples of the golden ratio do not fall in step with the rows of a regular input.
    let scattered = |k: usize| {
        let fraction = u128::from((k as u64).wrapping_mul(0x9e37_79b9_7f4a_7c15));
        IndexedPoint::of(points, ((fraction * points.len() as u128) >> 64) as usize)
    };
    let sample: Vec<_> = (0..count * SAMPLES_PER_SLAB).map(scattered).collect();
    let transpose = spreads_better_in_y(&sample);
    let turned = |point: IndexedPoint<P::Coord>| if transpose { point.transposed() } else { point };
    let mut keys: Vec<f64> = sample.iter().map(|&point| turned(point).at.x.approx()).collect();
    keys.sort_with(f64::total_cmp);

    // The ends are trimmed, so that a few outliers do not squeeze the rest into one column.
    let trim = SAMPLES_PER_SLAB / 2;
    let columns = Buckets::new(keys[trim], keys[keys.len() - 1 - trim], count * COLUMNS_PER_SLAB);
    let mut slab_of = Vec::with_capacity(columns.count());
    for (slab, keys) in keys.chunks(SAMPLES_PER_SLAB).enumerate() {
        slab_of.resize(columns.of(keys[keys.len() - 1]) + 1, slab as u16);
    }
    slab_of.resize(columns.count(), count as u16 - 1);

    let blocks = points.len().div_ceil(BLOCK_POINTS).next_multiple_of(workers);
    let blocks = parallel::map(parallel::cut(points.len(), blocks), |range| {
        let slab =
            |index| slab_of[columns.of(turned(IndexedPoint::of(points, index)).at.x.approx())];
        let slabs: Vec<u16> = range.clone().map(slab).collect();
        (range.start, Grouped::new(count, slabs.iter().map(|&slab| usize::from(slab)).zip(0..)))
    });
    (blocks, transpose)
}
