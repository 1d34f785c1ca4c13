//! Best-first search on a grid.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use super::cost::{exceeds, octile, rounded};
use super::jumps::{DIRECTIONS, advance};
use super::{Cell, Grid};
use crate::path::{Algorithm, Options, Outcome, Path, Search, Step};
use crate::trace::report;
use crate::{End, Error, Observer, Result};

#[derive(Clone, Copy, Debug, Default)]
struct Visit {
    cost: u64,
    parent: u32,
    /// The search's stamp while queued, one more once expanded, and less if not yet reached.
    stamp: u32,
}

/// The memory for searches of one [`Grid`], 16 bytes a cell. It is not cleared between them.
#[derive(Clone, Debug)]
pub struct Searcher<'a> {
    grid: &'a Grid,
    visits: Vec<Visit>,
    stamp: u32,
    /// From the high bits down: the priority, the estimate to break ties, and the cell's index.
    queue: BinaryHeap<Reverse<u128>>,
}

impl<'a> Searcher<'a> {
    pub(super) fn new(grid: &'a Grid) -> Self {
        let visits = vec![Visit::default(); grid.free.len()];
        Self { grid, visits, stamp: 0, queue: BinaryHeap::new() }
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
        for (cell, end) in [(start, End::Start), (goal, End::Goal)] {
            if !grid.contains(cell) {
                return Err(Error::OutsideRegion { end });
            }
        }
        if options.max_cost.is_nan() || options.max_cost < 0.0 {
            return Err(Error::InvalidArgument { name: "max_cost", expected: "zero or more" });
        }
        let apart = grid.components[grid.index(start)] != grid.components[grid.index(goal)];
        if !grid.is_free(start)
            || !grid.is_free(goal)
            || apart && options.algorithm == Algorithm::Auto
        {
            return Ok(Search { outcome: Outcome::Unreachable, expanded: 0 });
        }
        if self.stamp >= u32::MAX - 2 {
            self.visits.fill(Visit::default());
            self.stamp = 0;
        }
        self.stamp += 2;
        self.queue.clear();
        Ok(self.run(start, goal, options, observer))
    }

    fn run(
        &mut self,
        start: Cell,
        goal: Cell,
        options: Options,
        observer: &mut impl Observer<Step<Cell>>,
    ) -> Search<Cell> {
        let grid = self.grid;
        let mut within_limit = self.offer(start, start, 0, goal, options, observer);
        let mut expanded = 0;
        while let Some(Reverse(key)) = self.queue.pop() {
            let index = key as u32 as usize;
            let Visit { cost, parent, stamp } = self.visits[index];
            if stamp != self.stamp {
                continue;
            }
            if expanded == options.max_expansions {
                return Search { outcome: Outcome::GaveUp, expanded };
            }
            expanded += 1;
            self.visits[index].stamp += 1;
            let cell = grid.cell(index as u32);
            report(observer, || Step::Pop { node: cell, cost: rounded(cost) });
            if cell == goal {
                let is_shortest = options.algorithm != Algorithm::Greedy;
                let path =
                    Path { nodes: self.cells(start, goal), cost: rounded(cost), is_shortest };
                return Search { outcome: Outcome::Found(path), expanded };
            }
            let mut visit = |next| {
                within_limit &=
                    self.offer(next, cell, cost + octile(cell, next), goal, options, observer);
            };
            if options.algorithm == Algorithm::Auto {
                grid.jump_from(cell, grid.cell(parent), goal, visit);
            } else {
                let open =
                    (0..DIRECTIONS.len()).filter(|&direction| grid.can_step(index, direction));
                open.for_each(|direction| visit(advance(cell, direction, 1)));
            }
        }
        Search {
            outcome: if within_limit { Outcome::Unreachable } else { Outcome::GaveUp },
            expanded,
        }
    }

    /// Queues a way to `node` if it is the best so far. False if only the cost limit forbids it.
    #[inline(always)]
    fn offer(
        &mut self,
        node: Cell,
        parent: Cell,
        cost: u64,
        goal: Cell,
        options: Options,
        observer: &mut impl Observer<Step<Cell>>,
    ) -> bool {
        let index = self.grid.index(node);
        let known = &mut self.visits[index];
        // The estimate is consistent and exact, so no expanded cell needs to be queued again.
        if known.stamp > self.stamp || known.stamp == self.stamp && known.cost <= cost {
            report(observer, || Step::Skip { node, parent, cost: rounded(cost) });
            return true;
        }
        let estimate =
            if options.algorithm == Algorithm::Dijkstra { 0 } else { octile(node, goal) };
        if exceeds(cost + estimate, options.max_cost) {
            return false;
        }
        *known = Visit { cost, parent: self.grid.index(parent) as u32, stamp: self.stamp };
        let priority =
            if options.algorithm == Algorithm::Greedy { estimate } else { cost + estimate };
        let tie = (estimate >> 30 << 32) | index as u64;
        self.queue.push(Reverse((u128::from(priority) << 64) | u128::from(tie)));
        report(observer, || Step::Push {
            node,
            parent: (parent != node).then_some(parent),
            cost: rounded(cost),
            priority: rounded(priority),
        });
        true
    }

    /// Walks back from the goal. Backwards, each jump is straight first and then diagonal.
    fn cells(&self, start: Cell, goal: Cell) -> Vec<Cell> {
        let visit = |cell| self.visits[self.grid.index(cell)];
        let mut cells = Vec::with_capacity(rounded(visit(goal).cost) as usize + 1);
        let mut at = goal;
        cells.push(at);
        while at != start {
            let parent = self.grid.cell(visit(at).parent);
            while at != parent {
                let gaps = [0, 1].map(|axis| parent[axis] as isize - at[axis] as isize);
                let [long, short] =
                    [gaps[0].abs().max(gaps[1].abs()), gaps[0].abs().min(gaps[1].abs())];
                let step = gaps.map(|gap| if gap.abs() == long { gap.signum() } else { 0 });
                let count = if long == short { long } else { long - short };
                let after = move |steps: isize| {
                    [0, 1].map(|axis| at[axis].wrapping_add_signed(step[axis] * steps))
                };
                cells.extend((1..count + 1).map(after));
                at = after(count);
            }
        }
        cells.reverse();
        cells
    }
}
