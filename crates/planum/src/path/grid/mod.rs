//! Shortest paths on a grid of free and blocked cells.
//!
//! A step goes to any of the eight neighbours and costs 1 or √2. A diagonal step needs both cells
//! beside it to be free. Lengths are compared exactly, and rounded once, to the nearest `f64`.

mod cost;
mod jumps;
mod searcher;

pub use searcher::Searcher;

use super::{Options, Search};
use crate::{Error, Result, parallel};

/// A column and a row, both from 0.
pub type Cell = [usize; 2];

/// A grid that is prepared for searches from any thread.
#[derive(Clone, Debug)]
pub struct Grid {
    width: usize,
    height: usize,
    /// Row by row, inside a border of blocked cells.
    free: Vec<bool>,
    /// Free cells have the same number if a path joins them.
    components: Vec<u32>,
    jumps: Vec<jumps::Jumps>,
}

impl Grid {
    /// Prepares a grid from its cells, row by row, in linear time and 21 bytes a cell.
    ///
    /// Fails unless there are `width * height` cells, or if with a border they exceed 2^30.
    ///
    /// ```
    /// let grid = planum::path::grid::Grid::new(2, 1, &[true, false])?;
    /// assert_eq!((grid.width(), grid.height()), (2, 1));
    /// assert!(grid.is_free([0, 0]) && !grid.is_free([1, 0]));
    /// # Ok::<(), planum::Error>(())
    /// ```
    pub fn new(width: usize, height: usize, free: &[bool]) -> Result<Self> {
        if width.checked_mul(height) != Some(free.len()) {
            let expected = "width times height";
            return Err(Error::InvalidArgument { name: "the number of cells", expected });
        }
        let size = width.saturating_add(2).saturating_mul(height.saturating_add(2));
        if size > cost::MAX_CELLS {
            return Err(Error::TooLarge { limit: cost::MAX_CELLS });
        }
        let mut grid = Self {
            width,
            height,
            free: vec![false; size],
            components: Vec::new(),
            jumps: Vec::new(),
        };
        for (y, row) in free.chunks(width.max(1)).enumerate() {
            let first = grid.index([0, y]);
            grid.free[first..first + width].copy_from_slice(row);
        }
        grid.components = grid.number_components();
        grid.jumps = grid.measure_jumps();
        Ok(grid)
    }

    /// The number of columns. See [`Grid::new`] for an example.
    pub fn width(&self) -> usize {
        self.width
    }

    /// The number of rows. See [`Grid::new`] for an example.
    pub fn height(&self) -> usize {
        self.height
    }

    /// Whether the cell is on the grid and not blocked. See [`Grid::new`] for an example.
    pub fn is_free(&self, cell: Cell) -> bool {
        self.contains(cell) && self.free[self.index(cell)]
    }

    /// Finds a path, and lists every cell on it. For many queries, keep a [`Searcher`].
    ///
    /// `Auto` is jump point search, and knows without searching when the goal is walled off.
    /// If either end is blocked, the goal is unreachable. Which of several shortest paths is
    /// found depends only on the query and the algorithm. A* takes O(n log n) time for n cells.
    ///
    /// Fails with [`Error::OutsideRegion`] if an end is off the grid, and with
    /// [`Error::InvalidArgument`] if the cost limit is negative or NaN.
    ///
    /// ```
    /// use planum::path::{Options, grid::Grid};
    ///
    /// let grid = Grid::new(2, 2, &[true, false, true, true])?;
    /// let search = grid.search([0, 0], [1, 1], Options::new())?;
    /// assert_eq!(search.path().unwrap().nodes, [[0, 0], [0, 1], [1, 1]]);
    /// # Ok::<(), planum::Error>(())
    /// ```
    pub fn search(&self, start: Cell, goal: Cell, options: Options) -> Result<Search<Cell>> {
        self.searcher().search(start, goal, options)
    }

    /// Sets aside the memory for any number of searches.
    ///
    /// ```
    /// use planum::path::{Options, grid::Grid};
    ///
    /// let grid = Grid::new(4, 1, &[true; 4])?;
    /// let mut searcher = grid.searcher();
    /// for x in 0..4 {
    ///     let search = searcher.search([0, 0], [x, 0], Options::new())?;
    ///     assert_eq!(search.path().unwrap().cost, x as f64);
    /// }
    /// # Ok::<(), planum::Error>(())
    /// ```
    pub fn searcher(&self) -> Searcher<'_> {
        Searcher::new(self)
    }

    /// Answers each `[start, goal]` as [`search`](Self::search) does, in order, using threads.
    ///
    /// ```
    /// use planum::path::{Options, grid::Grid};
    ///
    /// let grid = Grid::new(3, 1, &[true; 3])?;
    /// let answers = grid.search_all(&[[[0, 0], [2, 0]], [[0, 0], [9, 9]]], Options::new());
    /// assert!(answers[0].is_ok() && answers[1].is_err());
    /// # Ok::<(), planum::Error>(())
    /// ```
    pub fn search_all(&self, queries: &[[Cell; 2]], options: Options) -> Vec<Result<Search<Cell>>> {
        parallel::map_with(
            queries,
            || self.searcher(),
            |searcher, &[start, goal]| searcher.search(start, goal, options),
        )
    }

    fn contains(&self, [x, y]: Cell) -> bool {
        x < self.width && y < self.height
    }

    #[inline]
    fn stride(&self) -> usize {
        self.width + 2
    }

    #[inline]
    fn index(&self, [x, y]: Cell) -> usize {
        (y + 1) * self.stride() + x + 1
    }

    #[inline]
    fn cell(&self, index: u32) -> Cell {
        let stride = self.stride() as u32;
        [(index % stride - 1) as usize, (index / stride - 1) as usize]
    }

    /// Floods by straight steps, since every diagonal step can be made as two of them.
    fn number_components(&self) -> Vec<u32> {
        let mut components = vec![0; self.free.len()];
        let mut pending = Vec::new();
        for seed in 0..components.len() {
            if !self.free[seed] || components[seed] != 0 {
                continue;
            }
            components[seed] = seed as u32;
            pending.push(seed as u32);
            while let Some(index) = pending.pop().map(|index| index as usize) {
                for next in [index - self.stride(), index + self.stride(), index - 1, index + 1] {
                    if self.free[next] && components[next] == 0 {
                        components[next] = seed as u32;
                        pending.push(next as u32);
                    }
                }
            }
        }
        components
    }
}
