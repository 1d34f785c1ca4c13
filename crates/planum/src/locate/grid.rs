//! A grid that answers at once for cells that no edge comes near, and otherwise names the few
//! polygons to ask.

use std::ops::Range;

use super::frame::Frame;
use super::prepared::Prepared;
use super::slivers::{Bound, PolygonBounds};
use crate::index::box_tree::BoxTree;
use crate::{AsPoint, Coord, Point};

/// Stands for no polygon.
const NONE: u32 = u32::MAX;
/// A cell with this bit, unless it is [`NONE`], holds the number of a [`BoundaryCell`].
const NEAR_EDGES: u32 = 1 << 31;
const LONGEST_LIST: usize = 32;

/// The number of the boundary cell that [`Grid::look_up`] found, if it found one.
#[inline(always)]
pub(super) fn as_boundary_cell(found: u32) -> Option<u32> {
    (NEAR_EDGES..NONE).contains(&found).then_some(found ^ NEAR_EDGES)
}

/// What is known of a cell that edges come near.
#[derive(Clone)]
pub(super) struct BoundaryCell {
    /// The first polygon that holds the whole cell, or [`NONE`].
    pub cover: u32,
    /// The earlier polygons that may hold or border a part of it.
    candidates: Candidates,
}

#[derive(Clone)]
enum Candidates {
    List { start: usize, len: u8 },
    Tree { root: u32 },
}

#[derive(Clone)]
pub(super) struct Grid<T> {
    frame: Frame<T>,
    /// The feature that answers for the whole cell, [`NONE`], or a boundary cell.
    cells: Vec<u32>,
    boundary_cells: Vec<BoundaryCell>,
    lists: Vec<u32>,
    trees: BoxTree<Bound<T>>,
}

impl<T: Coord> Grid<T> {
    pub fn new(prepared: &Prepared<T>) -> Self {
        let frame = Frame::around(prepared).unwrap_or_else(Frame::single);
        let (covers, mut touches) = survey(&frame, prepared);
        let feature =
            |&cover: &u32| prepared.polygons.get(cover as usize).map_or(NONE, |it| it.feature);
        let (cells, trees) = (covers.iter().map(feature).collect(), BoxTree::new());
        let mut grid = Self { frame, cells, boundary_cells: Vec::new(), lists: Vec::new(), trees };
        let mut recipe = PolygonBounds::new(prepared);
        touches.sort_unstable();
        for group in touches.chunk_by(|a, b| a >> 32 == b >> 32) {
            let cell = (group[0] >> 32) as usize;
            let polygons = group.iter().map(|&touch| touch as u32);
            grid.cells[cell] = grid.add_boundary_cell(covers[cell], polygons, &mut recipe);
        }
        if frame.is_partial {
            let all = 0..prepared.polygons.len() as u32;
            let everything = grid.add_boundary_cell(NONE, all, &mut recipe);
            for (row, cells) in grid.cells.chunks_mut(frame.columns).enumerate() {
                (cells[0], cells[frame.columns - 1]) = (everything, everything);
                if row == 0 || row == frame.rows - 1 {
                    cells.fill(everything);
                }
            }
        }
        grid
    }

    fn add_boundary_cell(
        &mut self,
        cover: u32,
        polygons: impl ExactSizeIterator<Item = u32>,
        recipe: &mut PolygonBounds<T>,
    ) -> u32 {
        let candidates = if polygons.len() <= LONGEST_LIST {
            let list = Candidates::List { start: self.lists.len(), len: polygons.len() as u8 };
            self.lists.extend(polygons);
            list
        } else {
            let mut entries: Vec<_> = polygons.map(|polygon| recipe.entry(polygon)).collect();
            Candidates::Tree { root: self.trees.add(&mut entries, recipe) }
        };
        self.boundary_cells.push(BoundaryCell { cover, candidates });
        NEAR_EDGES | (self.boundary_cells.len() - 1) as u32
    }

    /// The feature that holds the point's whole cell or [`NONE`], unless [`as_boundary_cell`] takes
    /// it.
    #[inline(always)]
    pub fn look_up(&self, point: Point<T>) -> u32 {
        self.cells[self.frame.cell(point)]
    }

    /// The boundary cell that stands for all beyond the frame, if polygons reach there.
    pub fn outer_cell(&self) -> Option<u32> {
        self.frame.is_partial.then(|| self.boundary_cells.len() as u32 - 1)
    }

    pub fn boundary_cell_count(&self) -> usize {
        self.boundary_cells.len()
    }

    #[inline]
    pub fn boundary_cell(&self, number: u32) -> &BoundaryCell {
        &self.boundary_cells[number as usize]
    }

    /// Offers `visit` ascending lists of the candidates that may hold `point`. It returns the number
    /// from which polygons are of no more use.
    #[inline]
    pub fn search(
        &self,
        cell: &BoundaryCell,
        point: Point<T>,
        mut visit: impl FnMut(&[u32]) -> u32,
    ) {
        // One loop serves a list and a tree, so that `visit` is inlined.
        let (mut list, mut walk) = match cell.candidates {
            Candidates::List { start, len } => (Some(&self.lists[start..][..len.into()]), None),
            Candidates::Tree { root } => (None, Some(self.trees.walk(root))),
        };
        let mut next_leaf = |limit: u32| {
            let leaf = walk.as_mut()?.next_leaf(|node| {
                let (bounds, band) = &node.bound;
                node.least < limit
                    && bounds.contains(point)
                    && band.as_ref().is_none_or(|band| band.contains(point))
            });
            leaf.map(|leaf| self.trees.items(leaf))
        };
        let mut limit = NONE;
        while let Some(polygons) = list.take().or_else(|| next_leaf(limit)) {
            limit = visit(polygons);
        }
    }
}

/// Each cell's cover, and as `cell << 32 | polygon` the earlier polygons that come near it.
fn survey<T: Coord>(frame: &Frame<T>, prepared: &Prepared<T>) -> (Vec<u32>, Vec<u64>) {
    const TOUCHED: u8 = 2;
    let size = frame.columns * frame.rows;
    let (mut covers, mut touches) = (Covers::new(size), Vec::new());
    if size == 1 {
        return (covers.polygons, touches);
    }
    // The low bit of a mark is the parity of the crossings in that cell.
    let (mut marks, mut touched) = (vec![0u8; size], Vec::new());
    for (record, polygon) in prepared.polygons.iter().zip(0u32..) {
        if let Some(cells) = frame.few_cells(record.bounds) {
            let open = cells.filter(|&cell| covers.polygons[cell] == NONE);
            open.for_each(|cell| touches.push((cell as u64) << 32 | u64::from(polygon)));
            continue;
        }
        for ring in prepared.shape(record).chains() {
            let Some(last) = ring.last() else { continue };
            let mut from = frame.position(last.to_point());
            for to in ring.iter().map(|vertex| frame.position(vertex.to_point())) {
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
