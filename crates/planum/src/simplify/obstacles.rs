//! The search for a vertex that a shortcut would sweep over.
//!
//! Short blocks of consecutive vertices are in a box tree, and shortcuts that follow one another share a search of
//! it. Where the boxes of many blocks pile up, as in a spiral, a k-d tree of the vertices takes over.

use std::cell::OnceCell;
use std::ops::Range;
use std::sync::OnceLock;

use super::arcs::Run;
use super::chord::{Chord, Scan};
use crate::index::box_tree::runs;
use crate::index::kd_tree::{Item, KdTree};
use crate::index::packed::{Boxed, Packed};
use crate::locate::{self, Location, in_ring};
use crate::{BoundingBox, Coord, Point};

const BLOCK: u32 = 8;
/// A search of the box tree is for so many vertices ahead, and may look at so many boxes, and more for a longer run.
const AHEAD: u32 = 64;
const MOST_SEEN: usize = 512;
/// An index for the area that a shortcut sweeps costs about as much as so many scans of its edges.
const SCANS: usize = 32;

pub(super) struct Obstacles<'a, T> {
    points: &'a [Point<T>],
    /// Of those points. Each vertex is in one.
    blocks: Vec<Range<u32>>,
    by_block: Packed<T>,
    by_vertex: OnceLock<KdTree<T>>,
}

/// What the last search of the box tree found.
#[derive(Default)]
pub(super) struct Vicinity<T> {
    /// The box that was searched, if the search was finished.
    bounds: Option<BoundingBox<T>>,
    /// The points that it was for.
    points: Range<u32>,
    blocks: Vec<Boxed<T>>,
}

impl<'a, T: Coord> Obstacles<'a, T> {
    /// The points of the `arcs` come first, and then each vertex that is inside none, from `first_fixed` on.
    pub fn new(points: &'a [Point<T>], arcs: &[Run], first_fixed: u32) -> Self {
        let inner = arcs.iter().flat_map(|arc| runs(arc.first + 1..arc.last, BLOCK));
        let blocks = Vec::from_iter(inner.chain(runs(first_fixed..points.len() as u32, 1)));
        let boxes = blocks
            .iter()
            .zip(0..)
            .filter_map(|(block, at)| Some((at, bounds_of(points, block.clone())?)));
        Self {
            points,
            by_block: Packed::new(&Vec::from_iter(boxes)),
            blocks,
            by_vertex: OnceLock::new(),
        }
    }

    /// A vertex of something else that is on the shortcut of a run, or between the two by the even-odd rule.
    #[inline]
    pub fn swept(
        &self,
        run: Run,
        chord: &Chord<'_, T>,
        scan: &Scan,
        vicinity: &mut Vicinity<T>,
    ) -> Option<Point<T>> {
        let (ring, (bounds, is_near)) =
            (&self.points[run.first as usize..=run.last as usize], chord.hull_test(scan));
        let (index, mut scans) = (OnceCell::new(), 0);
        let mut locate = |point: Point<T>| {
            scans += 1;
            match (scans.min(ring.len()) > SCANS)
                .then(|| index.get_or_init(|| locate::Index::of_ring(ring)))
            {
                Some(Ok(index)) => Ok(index.place(point).location()),
                _ => in_ring(point, ring),
            }
        };
        let is_other = |&Item { at, index }: &Item<T>| {
            bounds.contains(at) & (index.wrapping_sub(run.first) > run.last - run.first)
        };
        let mut is_swept = |at: Point<T>| {
            is_near(&BoundingBox { min: at, max: at })
                && at != ring[0]
                && at != ring[ring.len() - 1]
                && locate(at) != Ok(Location::Outside)
        };
        if !self.look_round(run, &bounds, vicinity) {
            let tree = self.by_vertex.get_or_init(|| {
                KdTree::of_items(self.blocks.iter().flat_map(|block| self.items(block)).collect())
            });
            return tree
                .find(&is_near, |item| is_other(item) && is_swept(item.at))
                .map(|item| item.at);
        }
        for some in vicinity.blocks.chunks(64) {
            for at in set_bits(some.iter().map(|own| own.1.intersects(&bounds))) {
                let block = &self.blocks[some[at].0 as usize];
                let mut others = set_bits(self.items(block).map(|item| is_other(&item)))
                    .map(|at| self.points[block.start as usize + at]);
                if let found @ Some(_) = others.find(|&point| is_swept(point)) {
                    return found;
                }
            }
        }
        None
    }

    #[inline(always)]
    fn items(&self, block: &Range<u32>) -> impl DoubleEndedIterator<Item = Item<T>> {
        self.points[block.start as usize..block.end as usize]
            .iter()
            .zip(block.clone())
            .map(|(&at, index)| Item { at, index })
    }

    /// Whether the vicinity now has all the blocks that meet the box of a run.
    #[inline]
    fn look_round(&self, run: Run, bounds: &BoundingBox<T>, vicinity: &mut Vicinity<T>) -> bool {
        if !vicinity
            .bounds
            .map_or(vicinity.points.contains(&run.first), |known| known.covers(bounds))
        {
            let end = run.end.min(run.first + AHEAD).max(run.last) + 1;
            let around =
                bounds_of(self.points, run.last..end).map_or(*bounds, |ahead| ahead.union(bounds));
            let is_finished = self.by_block.list(
                &around,
                MOST_SEEN + (run.last - run.first) as usize,
                &mut vicinity.blocks,
            );
            (vicinity.bounds, vicinity.points) = (is_finished.then_some(around), run.first..end);
        }
        vicinity.bounds.is_some()
    }
}

/// The places of those of up to 64 `flags` that are set. They are hard to foresee, so they are gathered with no branch.
#[inline(always)]
fn set_bits(flags: impl DoubleEndedIterator<Item = bool>) -> impl Iterator<Item = usize> {
    let bits = flags.rfold(0_u64, |bits, flag| 2 * bits + u64::from(flag));
    std::iter::successors(Some(bits), |rest| Some(rest & rest.wrapping_sub(1)))
        .take_while(|&rest| rest != 0)
        .map(|rest| rest.trailing_zeros() as usize)
}

fn bounds_of<T: Coord>(points: &[Point<T>], range: Range<u32>) -> Option<BoundingBox<T>> {
    BoundingBox::around(points[range.start as usize..range.end as usize].iter().copied())
}
