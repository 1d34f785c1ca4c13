//! Shortest paths on a grid of cells.
//!
//! On a [plain grid](Grid::new), a step goes to any of the eight neighbours and costs 1 or √2. A diagonal step
//! needs both cells beside it to be free. Lengths are compared exactly, and rounded once, to the nearest `f64`.
//!
//! A [grid with costs](Grid::with_costs) has a cost for each cell, and a choice of [`Moves`]. Its costs are sums
//! of floats, as in a graph.

mod cost;
mod jumps;
mod plain;
mod searcher;
mod terrain;

pub use searcher::Searcher;
pub use terrain::Moves;

use super::matrix::cost_matrix;
use super::{Options, Search};
use crate::{End, Error, Result, parallel};
use terrain::Terrain;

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
    /// Only a plain grid has these, and only any other a terrain.
    jumps: Vec<jumps::Jumps>,
    terrain: Option<Terrain>,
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
        let grid = Self::of_cells(width, height, free, None)?;
        Ok(Self { jumps: grid.measure_jumps(), ..grid })
    }

    /// Prepares a grid from the cost of crossing each cell, row by row, in linear time and 13 bytes a cell.
    ///
    /// A step costs its length, 1 or √2, times the mean of its two cells. An infinite cost blocks a cell. Where
    /// all others cost 1 and the moves are [`Moves::Eight`], this is a [plain grid](Grid::new).
    ///
    /// # Errors
    /// As [`Grid::new`], or [`Error::InvalidArgument`] for a cost that is negative, NaN, or finite and over 1e308.
    ///
    /// ```
    /// use planum::path::Options;
    /// use planum::path::grid::{Grid, Moves};
    ///
    /// let marsh = Grid::with_costs(3, 2, &[1.0, 9.0, 1.0, 1.0, 2.0, 1.0], Moves::Four)?;
    /// let search = marsh.search([0, 0], [2, 0], Options::new())?;
    /// assert_eq!(search.path().unwrap().cost, 5.0);
    /// # Ok::<(), planum::Error>(())
    /// ```
    pub fn with_costs(width: usize, height: usize, costs: &[f64], moves: Moves) -> Result<Self> {
        let free: Vec<_> = costs.iter().map(|&cost| cost != f64::INFINITY).collect();
        let finite = || costs.iter().copied().filter(|&cost| cost != f64::INFINITY);
        if !finite().all(|cost| (0.0..=1e308).contains(&cost)) {
            let expected = "from 0 to 1e308, or infinite";
            return Err(Error::InvalidArgument { name: "the cost of a cell", expected });
        } else if moves == Moves::Eight && finite().all(|cost| cost == 1.0) {
            return Self::new(width, height, &free);
        }
        let least = finite().fold(f64::MAX, f64::min);
        let terrain =
            Terrain { costs: bordered(width, height, costs, f64::INFINITY)?, least, moves };
        Self::of_cells(width, height, &free, Some(terrain))
    }

    fn of_cells(
        width: usize,
        height: usize,
        free: &[bool],
        terrain: Option<Terrain>,
    ) -> Result<Self> {
        let free = bordered(width, height, free, false)?;
        let grid = Self { width, height, free, components: Vec::new(), jumps: Vec::new(), terrain };
        Ok(Self { components: grid.number_components(), ..grid })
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
    /// `Auto` is jump point search on a plain grid and A* on any other, and knows without searching when the
    /// goal is walled off.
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

    /// The cost of the shortest path from `start` to each cell, row by row, in O(n log n). It is infinite where
    /// there is none that costs at most `max_cost`, which may be infinite itself.
    ///
    /// # Errors
    /// As [`Grid::search`].
    ///
    /// ```
    /// let grid = planum::path::grid::Grid::new(2, 2, &[true, false, true, true])?;
    /// assert_eq!(grid.costs_from([0, 0], f64::INFINITY)?, [0.0, f64::INFINITY, 1.0, 2.0]);
    /// # Ok::<(), planum::Error>(())
    /// ```
    pub fn costs_from(&self, start: Cell, max_cost: f64) -> Result<Vec<f64>> {
        let all = (0..self.height).flat_map(|y| (0..self.width).map(move |x| [x, y]));
        self.cost_matrix(&[start], &all.collect::<Vec<_>>(), max_cost)
    }

    /// As [`Grid::costs_from`], from each of the `starts` to each of the `goals`: row by row, a row for each start.
    /// Each row takes one search, which ends at the last goal. They run on all threads.
    ///
    /// # Errors
    /// As [`Grid::search`], or [`Error::TooLarge`] from 2^31 costs.
    ///
    /// ```
    /// let grid = planum::path::grid::Grid::new(4, 1, &[true; 4])?;
    /// assert_eq!(grid.cost_matrix(&[[0, 0], [1, 0]], &[[3, 0]], f64::INFINITY)?, [3.0, 2.0]);
    /// # Ok::<(), planum::Error>(())
    /// ```
    pub fn cost_matrix(&self, starts: &[Cell], goals: &[Cell], max_cost: f64) -> Result<Vec<f64>> {
        let indices = |cells: &[Cell], end| {
            cells.iter().map(|&cell| self.checked_index(cell, end)).collect::<Result<Vec<_>>>()
        };
        let ends = [indices(starts, End::Start)?, indices(goals, End::Goal)?];
        cost_matrix(|| self.searcher(), self.free.len(), [&ends[0], &ends[1]], max_cost)
    }

    fn checked_index(&self, cell: Cell, end: End) -> Result<usize> {
        if self.contains(cell) { Ok(self.index(cell)) } else { Err(Error::OutsideRegion { end }) }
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

    /// Floods by straight steps, since a diagonal step can be made as two of them unless it squeezes.
    fn number_components(&self) -> Vec<u32> {
        let squeezes = self.terrain.as_ref().is_some_and(|own| own.moves == Moves::SqueezeCorners);
        let mut components = vec![0; self.free.len()];
        let mut pending = Vec::new();
        for seed in 0..components.len() {
            if !self.free[seed] || components[seed] != 0 {
                continue;
            }
            components[seed] = seed as u32;
            pending.push(seed as u32);
            while let Some(index) = pending.pop().map(|index| index as usize) {
                for direction in 0..if squeezes { 8 } else { 4 } {
                    let next = self.neighbour(index, direction);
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

/// The cells, row by row, inside a `border` of one cell.
fn bordered<V: Copy>(width: usize, height: usize, cells: &[V], border: V) -> Result<Vec<V>> {
    if width.checked_mul(height) != Some(cells.len()) {
        let expected = "width times height";
        return Err(Error::InvalidArgument { name: "the number of cells", expected });
    }
    let size = width.saturating_add(2).saturating_mul(height.saturating_add(2));
    if size > cost::MAX_CELLS {
        return Err(Error::TooLarge { limit: cost::MAX_CELLS });
    }
    let mut all = vec![border; size];
    for (row, own) in all.chunks_mut(width + 2).skip(1).zip(cells.chunks(width.max(1))) {
        row[1..=width].copy_from_slice(own);
    }
    Ok(all)
}
