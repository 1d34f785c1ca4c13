//! The pairs of edges of long rings that may meet, from a box tree of blocks of consecutive edges.
//!
//! Two blocks are tested against each other with vectors. Where boxes say little, as among the rays of a star,
//! convex hulls take over. If those fail too, as in a spiral, it gives up in time for the sweep.

use fearless_simd::{Level, dispatch, f64x8, prelude::*};

use super::outline::Outline;
use crate::index::box_tree::{BoxTree, Entry, InOrder, Recipe, runs};
use crate::kernel::float::ROUNDOFF;
use crate::proximity::ConvexPolygon;
use crate::{BoundingBox, Coord, Point};

const LANES: usize = 8;
/// The steps that each block earns, and those that there are to begin with. A step is a pair of nodes or of edges,
/// or a corner of a hull.
const STEPS_PER_BLOCK: isize = 128;
const FIRST_STEPS: isize = 4096;
/// Fewer blocks are quicker to test than their hull is to build.
const LEAST_FOR_HULL: u32 = 6;

/// Whether `holds(i, j)` for all `i + 1 < j` whose edges may meet, and these are few.
pub(super) fn all_near_pairs<T: Coord>(
    level: Level,
    outline: &Outline<T>,
    holds: &dyn Fn(u32, u32) -> bool,
) -> bool {
    // The filter below takes coordinates as they are.
    if !outline.points.iter().all(|point| point.x.fits_f64() && point.y.fits_f64()) {
        return false;
    }
    let firsts = outline.rings.iter().flat_map(|ring| (ring.first..=ring.last).step_by(LANES));
    let blocks = &Blocks { outline, firsts: firsts.chain([outline.points.len() as u32]).collect() };
    let entry = |items| Entry { centre: Point::default(), items };
    let mut entries: Vec<_> = runs(0..blocks.firsts.len() as u32 - 1, 1).map(entry).collect();
    let mut tree = BoxTree::new();
    let root = tree.add(&mut entries, &mut InOrder(blocks));
    drop(entries);
    let mut search =
        Search { level, blocks, tree: &tree, holds, steps: FIRST_STEPS, hulls: Vec::new() };
    search.within(root).is_some()
}

/// Up to eight consecutive edges of a ring each.
struct Blocks<'a, T> {
    outline: &'a Outline<T>,
    /// The first edge of each, and then the number of edges.
    firsts: Vec<u32>,
}

impl<T: Coord> Blocks<'_, T> {
    /// The first edge of some consecutive blocks, and how many they have.
    #[inline(always)]
    fn edges(&self, least: u32, count: u32) -> (u32, u32) {
        let first = self.firsts[least as usize];
        (first, self.firsts[(least + count) as usize] - first)
    }

    /// The vertices at which the edges of a block start, and the one at which the last ends.
    #[inline(always)]
    fn vertices(&self, block: u32) -> (&[Point<T>], Point<T>) {
        let (outline, (first, len)) = (self.outline, self.edges(block, 1));
        (
            &outline.points[first as usize..][..len as usize],
            outline.point(outline.neighbours(first + len - 1).1),
        )
    }
}

impl<T: Coord> Recipe for &Blocks<'_, T> {
    type Bound = BoundingBox<T>;
    const LEAF_SIZE: u32 = 1;

    fn around(&mut self, only: &[u32]) -> Self::Bound {
        let (starts, end) = self.vertices(only[0]);
        let at = |point| BoundingBox { min: point, max: point };
        starts.iter().fold(at(end), |all, &point| all.union(&at(point)))
    }

    fn union(&mut self, [a, b]: [&Self::Bound; 2], _: &[u32]) -> Self::Bound {
        a.union(b)
    }
}

/// Each method gives `None` if a pair fails, or the steps run out.
struct Search<'a, T> {
    level: Level,
    blocks: &'a Blocks<'a, T>,
    tree: &'a BoxTree<BoundingBox<T>>,
    holds: &'a dyn Fn(u32, u32) -> bool,
    steps: isize,
    /// Empty until boxes have proved too loose; then that of each node, once it is needed.
    hulls: Vec<Option<Box<ConvexPolygon<T>>>>,
}

impl<T: Coord> Search<'_, T> {
    fn within(&mut self, node: u32) -> Option<()> {
        if self.tree.node(node).is_leaf() {
            self.steps += STEPS_PER_BLOCK;
            return self.test(node, node);
        }
        let [first, second] = self.tree.children(node);
        self.within(first)?;
        self.within(second)?;
        self.between(first, second)
    }

    /// The edges of `a` come before those of `b`, and their boxes meet or nearly do.
    fn between(&mut self, a: u32, b: u32) -> Option<()> {
        let (first, second) = (self.tree.node(a), self.tree.node(b));
        self.spend(1)?;
        if first.is_leaf() && second.is_leaf() {
            return self.test(a, b);
        } else if !self.hulls.is_empty()
            && first.len.min(second.len) >= LEAST_FOR_HULL
            && first.least + first.len != second.least
            && self.are_hulls_apart(a, b)?
        {
            return Some(());
        }
        let splits_first = second.is_leaf() || !first.is_leaf() && first.len >= second.len;
        let (whole, other) = if splits_first { (a, second) } else { (b, first) };
        for half in self.tree.children(whole) {
            if self.tree.node(half).bound.intersects(&other.bound) {
                if splits_first { self.between(half, b)? } else { self.between(a, half)? }
            }
        }
        Some(())
    }

    #[inline]
    fn spend(&mut self, steps: usize) -> Option<()> {
        self.steps -= steps as isize;
        if self.steps < 0 && self.hulls.is_empty() {
            self.hulls.resize_with(self.tree.len(), || None);
            self.steps += FIRST_STEPS + self.blocks.outline.points.len() as isize / 2;
        }
        (self.steps >= 0).then_some(())
    }

    fn are_hulls_apart(&mut self, a: u32, b: u32) -> Option<bool> {
        let corners = self.build_hull(a)? + self.build_hull(b)?;
        self.spend(corners / 4)?;
        let [first, second] = [a, b].map(|node| self.hulls[node as usize].as_deref());
        Some(!first?.intersects(second?))
    }

    /// Says how many corners it has.
    fn build_hull(&mut self, number: u32) -> Option<usize> {
        if let Some(hull) = &self.hulls[number as usize] {
            return Some(hull.corners().len());
        }
        let (node, mut points) = (self.tree.node(number), Vec::with_capacity(128));
        if node.len < 2 * LEAST_FOR_HULL {
            let mut leaves = self.tree.walk(number);
            while let Some(leaf) = leaves.next_leaf(|_| true) {
                let (starts, end) = self.blocks.vertices(leaf.least);
                points.pop_if(|last| *last == starts[0]);
                points.extend_from_slice(starts);
                points.push(end);
            }
        } else {
            for child in self.tree.children(number) {
                self.build_hull(child)?;
                points.extend(self.hulls[child as usize].as_ref()?.corners());
            }
        }
        self.spend(points.len() / 2)?;
        // As pairs, they need no second copy of the hull's code.
        let points: Vec<[T; 2]> = points.into_iter().map(Point::into).collect();
        let hull = Box::new(ConvexPolygon::hull_of(&points).ok()?);
        Some(self.hulls[number as usize].insert(hull).corners().len())
    }

    /// The x and y of the starts of a block's edges, and of their ends. The last vertex pads them.
    #[inline(always)]
    fn columns(&self, block: u32) -> [[f64; LANES + 1]; 2] {
        let (starts, end) = self.blocks.vertices(block);
        let mut columns = [[end.x.approx(); LANES + 1], [end.y.approx(); LANES + 1]];
        let mut copy = |starts: &[Point<T>]| {
            for (lane, point) in starts.iter().enumerate() {
                [columns[0][lane], columns[1][lane]] = [point.x.approx(), point.y.approx()];
            }
        };
        // A full block is the usual one, and its loop is unrolled.
        match starts.first_chunk::<LANES>() {
            Some(full) => copy(full),
            None => copy(starts),
        }
        columns
    }

    fn test(&mut self, a: u32, b: u32) -> Option<()> {
        let (first, second) = (self.tree.node(a), self.tree.node(b));
        let (own, others) = (self.columns(first.least), self.columns(second.least));
        let ((own_first, own_len), (other_first, other_len)) =
            (self.blocks.edges(first.least, 1), self.blocks.edges(second.least, 1));
        // A byte for each edge of the second block, with a bit for each edge of the first.
        let mut open =
            (u64::MAX >> (64 - 8 * other_len)) & (0x0101_0101_0101_0101 * ((1 << own_len) - 1));
        if a == b {
            open &= 0x3f1f_0f07_0301_0000;
        } else if first.least + 1 == second.least {
            open &= !(1 << (own_len - 1));
        }
        let BoundingBox { min, max } = first.bound.union(&second.bound);
        let size = [max.x.approx() - min.x.approx(), max.y.approx() - min.y.approx()];
        dispatch!(self.level, simd => {
            open &= !wholly_aside(simd, &own, &others, size);
            if open != 0 {
                open &= !transposed(wholly_aside(simd, &others, &own, size));
            }
        });
        self.spend(3 + open.count_ones() as usize)?;
        while open != 0 {
            let bit = open.trailing_zeros();
            (self.holds)(own_first + bit % 8, other_first + bit / 8).then_some(())?;
            open &= open - 1;
        }
        Some(())
    }
}

/// A byte for each edge of `others`, with a bit for each edge of `own` whose line it is surely on one side of.
/// All lie in a box of this `size`.
///
/// It is the kernel's orientation filter. Rounding never reverses an order, so no offset is more than a side of the
/// box, and the kernel's bound for those serves a line against all points. If anything overflows, so does it.
#[inline(always)]
fn wholly_aside<S: Simd>(
    simd: S,
    own: &[[f64; LANES + 1]; 2],
    others: &[[f64; LANES + 1]; 2],
    size: [f64; 2],
) -> u64 {
    let (x, y) =
        (f64x8::from_slice(simd, &own[0][..LANES]), f64x8::from_slice(simd, &own[1][..LANES]));
    let (dx, dy) =
        (f64x8::from_slice(simd, &own[0][1..]) - x, f64x8::from_slice(simd, &own[1][1..]) - y);
    let bound = (dy.abs() * size[0] + dx.abs() * size[1]) * (4.0 * ROUNDOFF) + f64::MIN_POSITIVE;
    let (mut start, mut aside) = (dy * (x - others[0][0]) - dx * (y - others[1][0]), 0);
    for edge in 0..LANES {
        let end = dy * (x - others[0][edge + 1]) - dx * (y - others[1][edge + 1]);
        aside |= start.min(end).max(-start.max(end)).simd_gt(bound).to_bitmask() << (8 * edge);
        start = end;
    }
    aside
}

/// A matrix of eight by eight bits, with rows for columns: its quarters are swapped at three sizes.
#[inline(always)]
fn transposed(bits: u64) -> u64 {
    let quarters = [(7, 0x00aa_00aa_00aa_00aa), (14, 0x0000_cccc_0000_cccc), (28, 0xf0f0_f0f0)];
    quarters.into_iter().fold(bits, |bits, (shift, mask): (u32, u64)| {
        let differing = (bits ^ bits >> shift) & mask;
        bits ^ differing ^ differing << shift
    })
}

#[cfg(test)]
mod tests {
    use std::cell::RefCell;
    use std::f64::consts::TAU;

    use super::*;
    use crate::kernel::simd::all_levels;
    use crate::polygon::outline::rings_of;
    use crate::segment::Segment;
    use crate::segment::relation::classify;

    #[test]
    fn every_level_offers_each_pair_that_meets() {
        let (mut rng, mut meetings) = (fastrand::Rng::with_seed(1), 0);
        for round in 0..24 {
            // Smooth rings, and stars for which it takes hulls, on a grid coarse enough for some edges to meet.
            let mut ring = |count: usize, size: f64| {
                let vertex = |k: usize| {
                    let radius = size * (1.0 - [0.01, 0.9][round % 2] * rng.f64());
                    let angle =
                        TAU * (k as f64 + if rng.u8(..) == 0 { 9.0 } else { 0.0 }) / count as f64;
                    [radius * angle.cos(), radius * angle.sin()].map(f64::round)
                };
                (0..count).map(vertex).collect::<Vec<_>>()
            };
            let parts =
                [[ring(1500 + round, 2e4), ring(3 + round, [5e2, 2.1e4][round / 2 % 2] / 8.0)]];
            let mut outline = Outline::default();
            outline.refill(rings_of(&parts), 0).unwrap();
            let edge = |at| Segment {
                start: outline.point(at),
                end: outline.point(outline.neighbours(at).1),
            };
            let meet = |&(i, j): &(u32, u32)| classify(edge(i), edge(j)).is_some();
            let pairs =
                (2..outline.points.len() as u32).flat_map(|j| (0..j - 1).map(move |i| (i, j)));
            let mut want: Vec<_> = pairs.filter(meet).collect();
            want.sort_unstable();
            for level in all_levels() {
                let offered = RefCell::new(Vec::new());
                let note = |i, j| (offered.borrow_mut().push((i, j)), true).1;
                assert!(all_near_pairs(level, &outline, &note), "round {round}");
                let mut got: Vec<_> = offered.into_inner().into_iter().filter(meet).collect();
                got.sort_unstable();
                assert_eq!(got, want, "{level:?} in round {round}");
            }
            meetings += want.len();
        }
        assert!(meetings > 300, "{meetings}");
    }
}
