//! A grid that answers at once for cells that no edge comes near, and otherwise names the few
//! polygons to ask.

use std::ops::Range;

use super::boxes::BoxTree;
use super::frame::Frame;
use super::outline::Outline;
use crate::{Coord, Point};

/// Stands for no polygon.
pub(super) const NONE: u32 = u32::MAX;
/// A cell with this bit, unless it is [`NONE`], holds the number of a [`Crowd`].
const CROWDED: u32 = 1 << 31;
const LONGEST_LIST: usize = 32;

/// What is known of a cell that edges come near.
#[derive(Clone)]
pub(super) struct Crowd<T> {
    /// The first polygon that holds the whole cell, or [`NONE`].
    pub cover: u32,
    /// The earlier polygons that may hold or border a part of it.
    candidates: Candidates<T>,
}

#[derive(Clone)]
enum Candidates<T> {
    List(Range<usize>),
    Tree(Box<BoxTree<T>>),
}

#[derive(Clone)]
pub(super) struct Grid<T> {
    frame: Frame<T>,
    /// The feature that answers for the whole cell, [`NONE`], or a crowd.
    cells: Vec<u32>,
    crowds: Vec<Crowd<T>>,
    lists: Vec<u32>,
}

impl<T: Coord> Grid<T> {
    /// `features` gives the feature of each outline.
    pub fn new(outlines: &[Outline<T>], features: &[u32]) -> Self {
        let frame = Frame::around(outlines).unwrap_or_else(Frame::single);
        let (covers, mut touches) = survey(&frame, outlines);
        let feature = |&cover: &u32| features.get(cover as usize).copied().unwrap_or(NONE);
        let cells = covers.iter().map(feature).collect();
        let mut grid = Self { frame, cells, crowds: Vec::new(), lists: Vec::new() };
        touches.sort_unstable();
        for group in touches.chunk_by(|a, b| a >> 32 == b >> 32) {
            let cell = (group[0] >> 32) as usize;
            let polygons = group.iter().map(|&touch| touch as u32);
            grid.cells[cell] = grid.add_crowd(covers[cell], polygons, outlines);
        }
        if frame.is_partial {
            let everything = grid.add_crowd(NONE, 0..outlines.len() as u32, outlines);
            for (row, cells) in grid.cells.chunks_mut(frame.columns).enumerate() {
                (cells[0], cells[frame.columns - 1]) = (everything, everything);
                if row == 0 || row == frame.rows - 1 {
                    cells.fill(everything);
                }
            }
        }
        grid
    }

    fn add_crowd(
        &mut self,
        cover: u32,
        polygons: impl ExactSizeIterator<Item = u32>,
        outlines: &[Outline<T>],
    ) -> u32 {
        let candidates = if polygons.len() <= LONGEST_LIST {
            let start = self.lists.len();
            self.lists.extend(polygons);
            Candidates::List(start..self.lists.len())
        } else {
            Candidates::Tree(Box::new(BoxTree::new(polygons, outlines)))
        };
        self.crowds.push(Crowd { cover, candidates });
        CROWDED | (self.crowds.len() - 1) as u32
    }

    /// The feature that holds the point's whole cell or [`NONE`]; or else the cell's crowd.
    #[inline(always)]
    pub fn look_up(&self, point: Point<T>) -> Result<u32, u32> {
        let cell = self.cells[self.frame.cell(point)];
        // One branch for held and empty cells alike, as it is hard to foresee which comes.
        if (CROWDED..NONE).contains(&cell) { Err(cell ^ CROWDED) } else { Ok(cell) }
    }

    #[inline]
    pub fn crowd(&self, number: u32) -> &Crowd<T> {
        &self.crowds[number as usize]
    }

    /// As [`BoxTree::search`], over a crowd's candidates.
    #[inline]
    pub fn search(&self, crowd: &Crowd<T>, point: Point<T>, mut visit: impl FnMut(&[u32]) -> u32) {
        match &crowd.candidates {
            Candidates::List(range) => _ = visit(&self.lists[range.clone()]),
            Candidates::Tree(tree) => tree.search(point, visit),
        }
    }
}

/// Each cell's cover, and as `cell << 32 | polygon` the earlier polygons that come near it.
fn survey<T: Coord>(frame: &Frame<T>, outlines: &[Outline<T>]) -> (Vec<u32>, Vec<u64>) {
    const TOUCHED: u8 = 2;
    let size = frame.columns * frame.rows;
    let (mut covers, mut touches) = (Covers::new(size), Vec::new());
    if size == 1 {
        return (covers.polygons, touches);
    }
    // The low bit of a mark is the parity of the crossings in that cell.
    let (mut marks, mut touched) = (vec![0u8; size], Vec::new());
    for (outline, polygon) in outlines.iter().zip(0u32..) {
        for ring in outline.rings() {
            let mut from = frame.position(ring[0]);
            for to in ring[1..].iter().map(|&vertex| frame.position(vertex)) {
                frame.trace(from, to, |cell, crosses| {
                    if marks[cell] == 0 {
                        touched.push(cell as u32);
                    }
                    marks[cell] = (marks[cell] | TOUCHED) ^ u8::from(crosses);
                });
                from = to;
            }
        }
        touched.sort_unstable();
        // Rings are closed, so the parity is even again at the end of each row.
        let mut inside_from = None;
        for cell in touched.drain(..).map(|cell| cell as usize) {
            if let Some(start) = inside_from {
                covers.claim(start..cell, polygon);
            }
            let crosses = std::mem::take(&mut marks[cell]) != TOUCHED;
            inside_from = (inside_from.is_some() != crosses).then_some(cell + 1);
            if covers.polygons[cell] == NONE {
                touches.push((cell as u64) << 32 | u64::from(polygon));
            }
        }
    }
    (covers.polygons, touches)
}

/// Gives each cell to the first polygon that claims it, however many overlap.
struct Covers {
    polygons: Vec<u32>,
    /// For a claimed cell, a later one with none free between.
    skips: Vec<u32>,
}

impl Covers {
    fn new(size: usize) -> Self {
        Self { polygons: vec![NONE; size], skips: vec![0; size] }
    }

    fn claim(&mut self, cells: Range<usize>, polygon: u32) {
        let mut cell = cells.start;
        while cell < cells.end {
            let next = (self.skips[cell] as usize).max(cell + 1);
            self.polygons[cell] = self.polygons[cell].min(polygon);
            self.skips[cell] = next.max(cells.end) as u32;
            cell = next;
        }
    }
}
