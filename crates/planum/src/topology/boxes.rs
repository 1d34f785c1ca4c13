//! The pairs of edges whose boxes meet, among few edges or among chains of them, eight against eight at a time.
//!
//! The boxes are moved to the origin and rounded to `f32`. Neither reverses an order, so no pair is lost.

use std::ops::Range;

use fearless_simd::{Level, dispatch, f32x8, prelude::*};

use crate::index::box_tree::{self, BoxTree, Entry};
use crate::kernel::coord::ordered;
use crate::{BoundingBox, Point};

const LANES: usize = 8;
/// Up to so many edges, each block is tried against all.
pub(super) const FEW: usize = 1024;
/// The tree holds runs of up to so many blocks of a chain.
const RUN: u32 = 4;
/// How many nodes and pairs the tree may visit for each edge.
const BUDGET: usize = 48;
/// The lowest bit of each byte. In the 64 bits of two blocks, a byte is an edge of the first.
const COLUMN: u64 = 0x0101_0101_0101_0101;

/// The least x and y of some boxes, and the greatest. NaN pads them.
#[derive(Default)]
struct Sides([Vec<f32>; 4]);

/// Up to eight consecutive edges.
#[derive(Clone, Copy)]
struct Block {
    first: u32,
    /// A bit for each edge, and one for each that is active.
    edges: u8,
    active: u8,
}

#[derive(Default)]
pub(super) struct Boxes {
    edges: Sides,
    blocks: Vec<Block>,
    around_blocks: Sides,
    pairs: Vec<[u32; 2]>,
}

impl Sides {
    #[inline(always)]
    fn fill(&mut self, boxes: impl ExactSizeIterator<Item = [f32; 4]>) {
        let len = boxes.len();
        let [left, bottom, right, top] = self.0.each_mut().map(|side| {
            side.resize(len + LANES, 0.0);
            side[len..].fill(f32::NAN);
            &mut side[..len]
        });
        boxes.enumerate().for_each(|(at, own)| [left[at], bottom[at], right[at], top[at]] = own);
    }

    #[inline(always)]
    fn eight(&self, first: u32) -> [&[f32; LANES]; 4] {
        let side =
            |k: usize| self.0[k][first as usize..].first_chunk().expect("the sides are padded");
        [side(0), side(1), side(2), side(3)]
    }

    /// The box round up to eight.
    #[inline(always)]
    fn around(&self, first: u32, count: usize) -> [f32; 4] {
        let ([left, bottom, right, top], last) = (self.eight(first), count - 1);
        (1..LANES).map(|k| k.min(last) % LANES).fold(
            [left[0], bottom[0], right[0], top[0]],
            |[a, b, c, d], k| {
                [
                    ordered(a, left[k]).0,
                    ordered(b, bottom[k]).0,
                    ordered(right[k], c).1,
                    ordered(top[k], d).1,
                ]
            },
        )
    }
}

/// A bit for each of eight boxes that meets the one in a lane of eight others.
#[inline(always)]
fn meeting<S: Simd>(
    simd: S,
    all: [&[f32; LANES]; 4],
    others: [&[f32; LANES]; 4],
    lane: usize,
) -> u8 {
    let across = f32x8::from_slice(simd, all[0]).simd_le(others[2][lane])
        & f32x8::from_slice(simd, all[2]).simd_ge(others[0][lane]);
    let upright = f32x8::from_slice(simd, all[1]).simd_le(others[3][lane])
        & f32x8::from_slice(simd, all[3]).simd_ge(others[1][lane]);
    (across & upright).to_bitmask() as u8
}

/// All of byte `k`, for each bit `k`.
#[inline(always)]
fn bytes(bits: u8) -> u64 {
    let one_each = (u64::from(bits) * COLUMN) & 0x8040_2010_0804_0201;
    ((one_each + 0x7f * COLUMN) >> 7 & COLUMN) * 0xff
}

impl Boxes {
    #[inline]
    pub fn fill(&mut self, edges: impl ExactSizeIterator<Item = [f64; 4]> + Clone) {
        let [x, y, ..] = edges.clone().next().unwrap_or_default();
        self.edges.fill(edges.map(|[x1, y1, x2, y2]| {
            let (across, upright) = (
                ordered((x1 - x) as f32, (x2 - x) as f32),
                ordered((y1 - y) as f32, (y2 - y) as f32),
            );
            [across.0, upright.0, across.1, upright.1]
        }));
    }

    /// Visits each pair, the lesser first, of those with an active edge; all are if `is_active` is empty. Past
    /// [`FEW`], `chain_ends` must divide the edges into connected chains. It then stops, and gives `false`, if it
    /// would take more than linear time.
    pub fn pairs(
        &mut self,
        chain_ends: &[usize],
        is_active: &[bool],
        visit: &mut dyn FnMut(&[[u32; 2]]),
    ) -> bool {
        let (len, mut pairs, mut runs) =
            (self.edges.0[0].len() - LANES, std::mem::take(&mut self.pairs), Vec::new());
        let (whole, mut start) = ([len], 0);
        self.blocks.clear();
        for &end in if len <= FEW { &whole } else { chain_ends } {
            let before = self.blocks.len() as u32;
            self.blocks.extend((start..end).step_by(LANES).map(|first| {
                let (last, bits) = (end.min(first + LANES), |flags: &[bool]| {
                    flags.iter().rfold(0, |bits, &flag| 2 * bits + u8::from(flag))
                });
                let edges = u8::MAX >> (first + LANES - last);
                Block {
                    first: first as u32,
                    edges,
                    active: is_active.get(first..last).map_or(edges, bits),
                }
            }));
            runs.extend(box_tree::runs(
                before..if len <= FEW { 0 } else { self.blocks.len() as u32 },
                RUN,
            ));
            start = end;
        }
        self.around_blocks.fill(
            self.blocks
                .iter()
                .map(|block| self.edges.around(block.first, block.edges.trailing_ones() as usize)),
        );
        pairs.clear();
        let is_done = dispatch!(Level::new(), simd => if len <= FEW {
            let all = 0..self.blocks.len() as u32;
            self.list(simd, all.clone(), all, &mut pairs);
            visit(&pairs);
            true
        } else {
            self.by_tree(simd, &runs, &mut pairs, visit)
        });
        self.pairs = pairs;
        is_done
    }

    #[inline(always)]
    fn by_tree<S: Simd>(
        &self,
        simd: S,
        runs: &[Range<u32>],
        pairs: &mut Vec<[u32; 2]>,
        visit: &mut dyn FnMut(&[[u32; 2]]),
    ) -> bool {
        let around = |run: &Range<u32>| {
            let [left, bottom, right, top] = self.around_blocks.around(run.start, run.len());
            BoundingBox { min: Point::new(left, bottom), max: Point::new(right, top) }
        };
        let bounds: Vec<_> = runs.iter().map(around).collect();
        let is_active: Vec<_> = runs
            .iter()
            .map(|run| run.clone().any(|block| self.blocks[block as usize].active != 0))
            .collect();
        let mut entries: Vec<_> =
            (0..).zip(&bounds).map(|(run, &own)| Entry::of_box(run, own)).collect();
        let mut tree = BoxTree::new();
        let root =
            tree.add(&mut entries, &mut box_tree::Boxes::<_, 4>(|run: u32| bounds[run as usize]));
        let mut budget = (BUDGET * self.edges.0[0].len()) as isize;
        for (at, own) in bounds.iter().enumerate().filter(|pair| is_active[pair.0]) {
            let mut walk = tree.walk(root);
            while let Some(leaf) = walk.next_leaf(|node| {
                budget -= 1;
                node.bound.intersects(own)
            }) {
                for other in tree.items(leaf).iter().map(|&other| other as usize) {
                    if (other >= at || !is_active[other]) && bounds[other].intersects(own) {
                        budget -= LANES as isize
                            * self.list(
                                simd,
                                runs[at.min(other)].clone(),
                                runs[at.max(other)].clone(),
                                pairs,
                            );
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

    /// Adds the pairs between some blocks and the same or later ones. It says how many pairs of blocks it tried.
    #[inline(always)]
    fn list<S: Simd>(
        &self,
        simd: S,
        blocks: Range<u32>,
        others: Range<u32>,
        pairs: &mut Vec<[u32; 2]>,
    ) -> isize {
        let mut tried = 0;
        for at in blocks {
            let own = self.blocks[at as usize];
            let (edges, around) = (self.edges.eight(own.first), self.around_blocks.eight(at));
            for first in (others.start.max(at)..others.end).step_by(LANES) {
                let mut near = u32::from(meeting(simd, self.around_blocks.eight(first), around, 0))
                    & !(!0 << (others.end - first).min(LANES as u32));
                while near != 0 {
                    let other = self.blocks[(first + near.trailing_zeros()) as usize];
                    near &= near - 1;
                    let mut wanted = (bytes(own.active) & (u64::from(other.edges) * COLUMN))
                        | (bytes(own.edges) & (u64::from(other.active) * COLUMN));
                    // Within a block, each edge takes those after it.
                    wanted &= if other.first == own.first { 0x0080_c0e0_f0f8_fcfe } else { !0 };
                    if wanted != 0 {
                        let (theirs, mut hits) = (self.edges.eight(other.first), 0);
                        for lane in 0..LANES {
                            hits |= u64::from(meeting(simd, theirs, edges, lane)) << (8 * lane);
                        }
                        hits &= wanted;
                        while hits != 0 {
                            pairs.push([
                                own.first + hits.trailing_zeros() / 8,
                                other.first + hits.trailing_zeros() % 8,
                            ]);
                            hits &= hits - 1;
                        }
                        tried += 1;
                    }
                }
            }
        }
        tried
    }
}
