//! Searches of a grid, in memory that is used again.

use super::plain::Plain;
use super::terrain::{Steps, Terrain};
use super::{Cell, Grid};
use crate::path::engine::State;
use crate::path::matrix::Flood;
use crate::path::{Algorithm, Options, Outcome, Search, Step};
use crate::{End, Error, Observer, Result};

/// The memory for searches of one [`Grid`], 16 bytes a cell. It is not cleared between them.
#[derive(Clone, Debug)]
pub struct Searcher<'a> {
    grid: &'a Grid,
    memory: Memory<'a>,
    /// Whether the last flood had a free cell to start from.
    has_flooded: bool,
}

#[derive(Clone, Debug)]
enum Memory<'a> {
    Plain(Plain<'a>),
    Costed(&'a Terrain, State),
}

impl<'a> Searcher<'a> {
    pub(super) fn new(grid: &'a Grid) -> Self {
        let memory = match &grid.terrain {
            Some(terrain) => Memory::Costed(terrain, State::default()),
            None => Memory::Plain(Plain::new(grid)),
        };
        Self { grid, memory, has_flooded: false }
    }

    /// As [`Grid::search`], which states the contract. See [`Grid::searcher`] for an example.
    pub fn search(&mut self, start: Cell, goal: Cell, options: Options) -> Result<Search<Cell>> {
        self.search_observed(start, goal, options, &mut ())
    }

    /// As [`search`](Self::search), and reports each step. `Auto` reports jump points only.
    ///
    /// ```
    /// use planum::path::{Options, Step, grid::Grid};
    ///
    /// let grid = Grid::new(3, 1, &[true; 3])?;
    /// let mut steps = Vec::new();
    /// grid.searcher().search_observed([0, 0], [2, 0], Options::new(), &mut steps)?;
    /// assert_eq!(steps.last(), Some(&Step::Pop { node: [2, 0], cost: 2.0 }));
    /// # Ok::<(), planum::Error>(())
    /// ```
    pub fn search_observed<O: Observer<Step<Cell>>>(
        &mut self,
        start: Cell,
        goal: Cell,
        options: Options,
        observer: &mut O,
    ) -> Result<Search<Cell>> {
        let grid = self.grid;
        let [from, to] =
            [grid.checked_index(start, End::Start)?, grid.checked_index(goal, End::Goal)?];
        if options.max_cost.is_nan() || options.max_cost < 0.0 {
            return Err(Error::InvalidArgument { name: "max_cost", expected: "zero or more" });
        }
        let apart = grid.components[from] != grid.components[to];
        if !grid.free[from] || !grid.free[to] || apart && options.algorithm == Algorithm::Auto {
            return Ok(Search { outcome: Outcome::Unreachable, expanded: 0 });
        }
        let is_goal = |index| index as usize == to;
        match &mut self.memory {
            Memory::Plain(plain) => Ok(plain.search([start, goal], is_goal, options, observer)),
            Memory::Costed(terrain, state) => {
                let aim = (options.algorithm != Algorithm::Dijkstra).then_some(goal);
                let mut steps = Steps::new(grid, terrain, aim);
                state.search(&mut steps, from as u32, is_goal, options, observer)
            }
        }
    }
}

impl Flood for Searcher<'_> {
    fn flood(&mut self, start: usize, max_cost: f64, is_last: impl FnMut(u32) -> bool) {
        self.has_flooded = self.grid.free[start];
        match &mut self.memory {
            _ if !self.has_flooded => {}
            Memory::Plain(plain) => {
                let options = Options::new().algorithm(Algorithm::Dijkstra).max_cost(max_cost);
                plain.search([self.grid.cell(start as u32); 2], is_last, options, &mut ());
            }
            Memory::Costed(terrain, state) => {
                state.flood(&mut Steps::new(self.grid, terrain, None), start, max_cost, is_last);
            }
        }
    }

    fn cost(&self, node: usize) -> f64 {
        let cost = match &self.memory {
            _ if !self.has_flooded => None,
            Memory::Plain(plain) => plain.cost(node),
            Memory::Costed(_, state) => state.cost(node),
        };
        cost.unwrap_or(f64::INFINITY)
    }
}
