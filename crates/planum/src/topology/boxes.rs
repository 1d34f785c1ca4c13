//! The pairs of edges whose boxes meet, among few edges or among chains of them, eight boxes at a time.
//!
//! The boxes are moved to the origin and rounded to `f32`. Neither reverses an order, so no pair is lost.

use std::ops::Range;

use fearless_simd::{Level, dispatch, f32x8, prelude::*};

use crate::index::box_tree::{self, BoxTree, Entry};
use crate::kernel::coord::ordered;
use crate::{BoundingBox, Point};

const LANES: usize = 8;
/// Up to so many edges, each is tried against all, by blocks that have a bit each in a word.
pub(super) const FEW: usize = 504;
/// A leaf of the tree has at most so many consecutive edges.
const RUN: u32 = 16;
/// How many nodes and pairs the tree may visit for each edge.
const BUDGET: usize = 48;

#[derive(Default)]
pub(super) struct Boxes {
    /// The least x and y, and the greatest. NaN pads them. The boxes of blocks may follow.
    sides: [Vec<f32>; 4],
    pairs: Vec<[u32; 2]>,
}

impl Boxes {
    #[inline]
    pub fn fill(&mut self, edges: impl ExactSizeIterator<Item = [f64; 4]>) {
        let (len, mut origin) = (edges.len(), None);
        let [left, bottom, right, top] = self.sides.each_mut().map(|side| {
            side.resize(len + LANES, 0.0);
            side[len..].fill(f32::NAN);
            &mut side[..len]
        });
        for (at, [x1, y1, x2, y2]) in edges.enumerate() {
            let [x, y] = *origin.get_or_insert([x1, y1]);
            (left[at], right[at]) = ordered((x1 - x) as f32, (x2 - x) as f32);
            (bottom[at], top[at]) = ordered((y1 - y) as f32, (y2 - y) as f32);
        }
    }

    /// Visits each pair once, of those with an active edge; all are if `is_active` is empty. `chain_ends` divide
    /// the edges into connected chains. It stops, and gives `false`, if that would take more than linear time.
    pub fn pairs(
        &mut self,
        chain_ends: &[usize],
        is_active: &[bool],
        visit: &mut dyn FnMut(&[[u32; 2]]),
    ) -> bool {
        let (len, mut pairs) = (self.sides[0].len() - LANES, std::mem::take(&mut self.pairs));
        pairs.clear();
        let is_done = dispatch!(Level::new(), simd => if len <= FEW {
            self.by_blocks(simd, is_active, &mut pairs);
            visit(&pairs);
            true
        } else {
            self.by_tree(simd, chain_ends, is_active, &mut pairs, visit)
        });
        self.pairs = pairs;
        is_done
    }

    /// Each edge is tried against the boxes of all blocks of eight, and then against those blocks.
    #[inline(always)]
    fn by_blocks<S: Simd>(&mut self, simd: S, is_active: &[bool], pairs: &mut Vec<[u32; 2]>) {
        let len = self.sides[0].len() - LANES;
        let count = len.div_ceil(LANES);
        for (k, side) in self.sides.iter_mut().enumerate() {
            for block in 0..count {
                // These ignore the padding.
                let most =
                    |a: f32, b: f32| if (k < 2 && b < a) || (k >= 2 && b > a) { b } else { a };
                side.push(
                    side[LANES * block..][..LANES].iter().copied().reduce(most).unwrap_or_default(),
                );
            }
            side.extend([f32::NAN; LANES]);
        }
        let blocks = (len + LANES) as u32..(len + LANES + count) as u32;
        for edge in (0..len as u32).filter(|&edge| is_active.get(edge as usize) != Some(&false)) {
            let (own, mut near) = (self.of(edge), 0_u64);
            for first in blocks.clone().step_by(LANES) {
                near |=
                    u64::from(self.meeting(simd, own, first..blocks.end)) << (first - blocks.start);
            }
            near &= if is_active.is_empty() { !0 << ((edge + 1) / LANES as u32) } else { !0 };
            while near != 0 {
                let first = LANES as u32 * near.trailing_zeros();
                self.list(simd, edge, first..first + LANES as u32, is_active, pairs);
                near &= near - 1;
            }
        }
    }

    #[inline(always)]
    fn by_tree<S: Simd>(
        &self,
        simd: S,
        chain_ends: &[usize],
        is_active: &[bool],
        pairs: &mut Vec<[u32; 2]>,
        visit: &mut dyn FnMut(&[[u32; 2]]),
    ) -> bool {
        let chains = [0].iter().chain(chain_ends).zip(chain_ends);
        let runs: Vec<_> = chains
            .flat_map(|(&start, &end)| box_tree::runs(start as u32..end as u32, RUN))
            .collect();
        let around = |run: &Range<u32>| {
            run.clone().fold(self.of(run.start), |all, edge| all.union(&self.of(edge)))
        };
        let bounds: Vec<_> = runs.iter().map(around).collect();
        let mut entries: Vec<_> =
            (0..).zip(&bounds).map(|(run, &own)| Entry::of_box(run, own)).collect();
        let mut tree = BoxTree::new();
        let root =
            tree.add(&mut entries, &mut box_tree::Boxes::<_, 4>(|run: u32| bounds[run as usize]));
        let mut budget = (BUDGET * self.sides[0].len()) as isize;
        for (at, (run, own)) in runs.iter().zip(&bounds).enumerate() {
            if is_active
                .get(run.start as usize..run.end as usize)
                .is_some_and(|flags| !flags.contains(&true))
            {
                continue;
            }
            let mut walk = tree.walk(root);
            while let Some(leaf) = walk.next_leaf(|node| {
                budget -= 1;
                node.bound.intersects(own)
            }) {
                for other in tree.items(leaf).iter().map(|&other| other as usize) {
                    if (other >= at || !is_active.is_empty()) && bounds[other].intersects(own) {
                        budget -= RUN as isize;
                        for first in run.clone().step_by(LANES) {
                            let mut near = self.meeting(simd, bounds[other], first..run.end);
                            while near != 0 {
                                self.list(
                                    simd,
                                    first + near.trailing_zeros(),
                                    runs[other].clone(),
                                    is_active,
                                    pairs,
                                );
                                near &= near - 1;
                            }
                        }
                    }
                }
            }
            budget -= pairs.len() as isize;
            if budget < 0 {
                return false;
            }
            visit(pairs);
            pairs.clear();
        }
        true
    }

    #[inline(always)]
    fn of(&self, edge: u32) -> BoundingBox<f32> {
        let ([left, bottom, right, top], at) = (&self.sides, edge as usize);
        BoundingBox { min: Point::new(left[at], bottom[at]), max: Point::new(right[at], top[at]) }
    }

    /// A bit for each of the first eight of some `edges` that meets a box.
    #[inline(always)]
    fn meeting<S: Simd>(
        &self,
        simd: S,
        BoundingBox { min, max }: BoundingBox<f32>,
        edges: Range<u32>,
    ) -> u32 {
        let lanes = edges.start as usize..edges.start as usize + LANES;
        let [left, bottom, right, top] = &self.sides;
        let across = f32x8::from_slice(simd, &left[lanes.clone()]).simd_le(max.x)
            & f32x8::from_slice(simd, &right[lanes.clone()]).simd_ge(min.x);
        let upright = f32x8::from_slice(simd, &bottom[lanes.clone()]).simd_le(max.y)
            & f32x8::from_slice(simd, &top[lanes]).simd_ge(min.y);
        (across & upright).to_bitmask() as u32
            & !(!0 << (edges.end - edges.start).min(LANES as u32))
    }

    /// Adds the pairs that belong to an edge, of those with some `others`.
    #[inline(always)]
    fn list<S: Simd>(
        &self,
        simd: S,
        edge: u32,
        others: Range<u32>,
        is_active: &[bool],
        pairs: &mut Vec<[u32; 2]>,
    ) {
        let mut first = match is_active.get(edge as usize) {
            None => others.start.max(edge + 1),
            Some(true) => others.start,
            Some(false) => return,
        };
        let own = self.of(edge);
        while first < others.end {
            let mut near = self.meeting(simd, own, first..others.end);
            while near != 0 {
                let other = first + near.trailing_zeros();
                if other > edge || !is_active[other as usize] {
                    pairs.push([edge, other]);
                }
                near &= near - 1;
            }
            first += LANES as u32;
        }
    }
}
