//! Many queries of a k-d tree. Each thread takes its own along a Hilbert curve, so that they find the tree cached.

use std::ops::Range;

use super::points::Search;
use super::{Neighbours, Options};
use crate::index::hilbert;
use crate::index::kd_tree::{Item, KdTree};
use crate::topology::mesh::NONE;
use crate::{Coord, Point, parallel};

const LEAST_PER_THREAD: usize = 2048;
/// A tree with fewer points stays cached anyway.
const LEAST_FOR_SORTING: usize = 256;

/// The neighbours of `count` queries. If they are the tree's points, `own` gives their indices there, and none is
/// its own neighbour; otherwise it gives [`NONE`].
pub(super) fn search<T: Coord>(
    tree: &KdTree<T>,
    count: usize,
    query: &(dyn Fn(usize) -> Point<T> + Sync),
    own: &(dyn Fn(usize) -> u32 + Sync),
    options: Options,
) -> Neighbours {
    let targets = tree.all_items().len();
    let in_order = |range: Range<usize>| {
        let mut items = Vec::with_capacity(range.len());
        items.extend(range.map(|index| Item { at: query(index), index: index as u32 }));
        if targets >= LEAST_FOR_SORTING {
            hilbert::sort(&mut items);
        }
        items
    };
    let are_own = count > 0 && own(0) != NONE;
    let own = |item: &Item<T>| own(item.index as usize);
    let ranges = parallel::split(count, LEAST_PER_THREAD);
    if options.ties || options.max_distance < f64::INFINITY {
        let parts = parallel::map(ranges, |range| {
            let (mut search, mut found) = (Search::new(tree, options), Neighbours::default());
            let mut places = vec![0; range.len()];
            for item in in_order(range.clone()) {
                search.run(item.at, own(&item), &mut ());
                places[item.index as usize - range.start] = found.len();
                found.push(search.results());
            }
            (found, places)
        });
        let each = parts
            .iter()
            .flat_map(|(found, places)| places.iter().map(move |&place| (found, place)));
        return each.map(|(found, at)| found.of(at)).collect();
    }
    let width = options.k.min(targets.saturating_sub(are_own.into()));
    let size = count.saturating_mul(width);
    let mut all = Neighbours {
        len: count,
        starts: Vec::new(),
        indices: vec![0; size],
        distances: vec![0.0; size],
    };
    let (mut indices, mut distances) = (&mut all.indices[..], &mut all.distances[..]);
    let jobs = ranges.into_iter().map(|range| {
        let share = ..range.len() * width;
        (
            range,
            indices.split_off_mut(share).unwrap_or_default(),
            distances.split_off_mut(share).unwrap_or_default(),
        )
    });
    parallel::map(jobs.collect(), |(range, indices, distances)| {
        let mut search = Search::new(tree, options);
        for item in in_order(range.clone()) {
            let first = (item.index as usize - range.start) * width;
            // The row is fetched while the search runs.
            crate::kernel::simd::prefetch(indices.as_ptr().wrapping_add(first));
            crate::kernel::simd::prefetch(distances.as_ptr().wrapping_add(first));
            search.run(item.at, own(&item), &mut ());
            for (at, (index, distance)) in (first..).zip(search.results()) {
                (indices[at], distances[at]) = (index, distance);
            }
        }
    });
    all
}
