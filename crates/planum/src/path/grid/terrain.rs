//! A grid with a cost for each cell, as a graph.

use std::f64::consts::SQRT_2;

use super::{Cell, Grid};
use crate::Result;
use crate::kernel::float::power_of_two;
use crate::path::engine::Space;

/// The steps that a path may take from a cell.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
#[cfg_attr(feature = "serde", serde(rename_all = "snake_case"))]
#[non_exhaustive]
pub enum Moves {
    /// Along its row and its column.
    Four,
    /// Diagonally too, if both cells beside the step are free.
    #[default]
    Eight,
    /// Diagonally too, if one of the cells beside the step is free.
    CutCorners,
    /// Diagonally too, even between two blocked cells.
    SqueezeCorners,
}

#[derive(Clone, Debug)]
pub(super) struct Terrain {
    /// By the indices of the grid; infinite where it is blocked.
    pub costs: Vec<f64>,
    pub least: f64,
    pub moves: Moves,
}

/// A terrain, as one search sees it.
pub(super) struct Steps<'a> {
    grid: &'a Grid,
    terrain: &'a Terrain,
    /// Where the estimate leads, if there is one.
    goal: Option<Cell>,
    listed: [(u32, f64); 8],
    count: usize,
}

impl<'a> Steps<'a> {
    pub fn new(grid: &'a Grid, terrain: &'a Terrain, goal: Option<Cell>) -> Self {
        Self { grid, terrain, goal, listed: Default::default(), count: 0 }
    }
}

impl Space for Steps<'_> {
    type Node = Cell;

    #[inline]
    fn expand(&mut self, number: u32) -> Result<()> {
        let (Terrain { costs, moves, .. }, here) = (self.terrain, number as usize);
        let around: [usize; 8] =
            std::array::from_fn(|direction| self.grid.neighbour(here, direction));
        let is_free = |direction: usize| costs[around[direction]] < f64::INFINITY;
        // How many of the two cells beside a diagonal step must be free.
        let needed = match moves {
            Moves::Four => 3,
            Moves::Eight => 2,
            Moves::CutCorners => 1,
            Moves::SqueezeCorners => 0,
        };
        self.count = 0;
        for (direction, &next) in around.iter().enumerate() {
            let is_straight = direction < 4;
            let beside = u8::from(is_free(direction % 4)) + u8::from(is_free((direction + 1) % 4));
            let mean = costs[here].midpoint(costs[next]);
            self.listed[self.count] = (next as u32, if is_straight { mean } else { mean * SQRT_2 });
            self.count += usize::from(is_free(direction) & (is_straight | (beside >= needed)));
        }
        Ok(())
    }

    #[inline(always)]
    fn arcs(&self) -> &[(u32, f64)] {
        &self.listed[..self.count]
    }

    #[inline(always)]
    fn size(&self) -> usize {
        self.terrain.costs.len()
    }

    /// The way over the cheapest ground, with nothing blocked.
    #[inline]
    fn estimate(&self, number: u32) -> f64 {
        // A subnormal cost may round down by more than the margin.
        let Some(goal) = self.goal.filter(|_| self.terrain.least.is_normal()) else { return 0.0 };
        let cell = self.grid.cell(number);
        let [dx, dy] = [0, 1].map(|axis| cell[axis].abs_diff(goal[axis]) as f64);
        let length = if self.terrain.moves == Moves::Four {
            dx + dy
        } else {
            dx.max(dy) + dx.min(dy) * (SQRT_2 - 1.0)
        };
        // The margin covers the roundings here and in the cost of a step.
        (length * (1.0 - power_of_two(-48)) * self.terrain.least).min(f64::MAX)
    }

    fn node(&self, number: u32) -> Cell {
        self.grid.cell(number)
    }
}
