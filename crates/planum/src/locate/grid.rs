//! A grid that answers at once for cells that no edge comes near, and otherwise names the few
//! polygons to ask.

use super::frame::Frame;
use super::prepared::{Prepared, Shortcut};
use super::slivers::{Bound, PolygonBounds};
use super::survey::{NONE, survey};
use crate::index::box_tree::BoxTree;
use crate::index::sort::Grouped;
use crate::{Coord, Point};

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
    /// One for each polygon of the lists.
    shortcuts: Vec<Shortcut>,
    trees: BoxTree<Bound<T>>,
}

impl<T: Coord> Grid<T> {
    pub fn new(prepared: &Prepared<T>) -> Self {
        let frame = Frame::around(prepared).unwrap_or_else(Frame::single);
        let (covers, touches) = survey(&frame, prepared);
        let feature =
            |&cover: &u32| prepared.polygons.get(cover as usize).map_or(NONE, |it| it.feature);
        let (cells, trees) = (covers.iter().map(feature).collect(), BoxTree::new());
        let (lists, shortcuts) = (Vec::new(), Vec::new());
        let mut grid = Self { frame, cells, boundary_cells: Vec::new(), lists, shortcuts, trees };
        let mut recipe = PolygonBounds::new(prepared);
        let by_cell = touches.iter().map(|touch| (touch.cell as usize, *touch));
        let touches = Grouped::new(covers.len(), by_cell).items;
        for group in touches.chunk_by(|a, b| a.cell == b.cell) {
            let cell = group[0].cell as usize;
            let polygons = group.iter().map(|touch| (touch.polygon, touch.shortcut));
            grid.cells[cell] = grid.add_boundary_cell(covers[cell], polygons, &mut recipe);
        }
        if frame.is_partial {
            let all =
                (0..prepared.polygons.len() as u32).map(|polygon| (polygon, Shortcut::default()));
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
        polygons: impl ExactSizeIterator<Item = (u32, Shortcut)>,
        recipe: &mut PolygonBounds<T>,
    ) -> u32 {
        let candidates = if polygons.len() <= LONGEST_LIST {
            let list = Candidates::List { start: self.lists.len(), len: polygons.len() as u8 };
            for (polygon, shortcut) in polygons {
                self.lists.push(polygon);
                self.shortcuts.push(shortcut);
            }
            list
        } else {
            let mut entries: Vec<_> = polygons.map(|(polygon, _)| recipe.entry(polygon)).collect();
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

    /// Offers `visit` ascending lists of the candidates that may hold `point`, with a shortcut for each or for none. It returns the number
    /// from which polygons are of no more use.
    #[inline]
    pub fn search(
        &self,
        cell: &BoundaryCell,
        point: Point<T>,
        mut visit: impl FnMut(&[u32], &[Shortcut]) -> u32,
    ) {
        // One loop serves a list and a tree, so that `visit` is inlined.
        let (mut list, mut walk) = match cell.candidates {
            Candidates::List { start, len } => {
                let own = start..start + usize::from(len);
                (Some((&self.lists[own.clone()], &self.shortcuts[own])), None)
            }
            Candidates::Tree { root } => (None, Some(self.trees.walk(root))),
        };
        let mut next_leaf = |limit: u32| {
            let leaf = walk.as_mut()?.next_leaf(|node| {
                let (bounds, band) = &node.bound;
                node.least < limit
                    && bounds.contains(point)
                    && band.as_ref().is_none_or(|band| band.contains(point))
            });
            leaf.map(|leaf| (self.trees.items(leaf), &[][..]))
        };
        let mut limit = NONE;
        while let Some((polygons, shortcuts)) = list.take().or_else(|| next_leaf(limit)) {
            limit = visit(polygons, shortcuts);
        }
    }
}
