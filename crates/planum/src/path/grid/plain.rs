//! Best-first search on a plain grid, in exact lengths.

use super::cost::{exceeds, octile, rounded};
use super::{Cell, Grid};
use crate::Observer;
use crate::path::cost::Cost;
use crate::path::queue::Queue;
use crate::path::{Algorithm, Options, Outcome, Path, Search, Step};
use crate::trace::report;

#[derive(Clone, Copy, Debug, Default)]
struct Visit {
    cost: u64,
    parent: u32,
    /// The search's stamp while queued, one more once expanded, and less if not yet reached.
    stamp: u32,
}

#[derive(Clone, Debug)]
pub(super) struct Plain<'a> {
    grid: &'a Grid,
    visits: Vec<Visit>,
    stamp: u32,
    queue: Queue,
    /// Room for the cells that follow one.
    successors: Vec<Cell>,
}

impl<'a> Plain<'a> {
    pub fn new(grid: &'a Grid) -> Self {
        let visits = vec![Visit::default(); grid.free.len()];
        Self { grid, visits, stamp: 0, queue: Queue::default(), successors: Vec::new() }
    }

    /// The cost at which the last search reached a cell.
    pub fn cost(&self, index: usize) -> Option<f64> {
        let visit = self.visits[index];
        (visit.stamp >= self.stamp).then(|| rounded(visit.cost))
    }

    /// From a free cell. The `goal` guides it, and `is_goal` ends it.
    pub fn search(
        &mut self,
        [start, goal]: [Cell; 2],
        mut is_goal: impl FnMut(u32) -> bool,
        options: Options,
        observer: &mut impl Observer<Step<Cell>>,
    ) -> Search<Cell> {
        if self.stamp >= u32::MAX - 2 {
            self.visits.fill(Visit::default());
            self.stamp = 0;
        }
        self.stamp += 2;
        self.queue.clear();
        let (grid, is_shortest) = (self.grid, options.algorithm != Algorithm::Greedy);
        let mut within_limit = self.offer(start, start, 0, goal, options, observer);
        let mut expanded = 0;
        while let Some(index) = self.queue.pop() {
            let Visit { cost, parent, stamp } = self.visits[index as usize];
            if stamp != self.stamp {
                continue;
            }
            if expanded == options.max_expansions {
                return Search { outcome: Outcome::GaveUp, expanded };
            }
            expanded += 1;
            self.visits[index as usize].stamp += 1;
            let cell = grid.cell(index);
            report(observer, || Step::Pop { node: cell, cost: rounded(cost) });
            if is_goal(index) {
                let path =
                    Path { nodes: self.cells(start, cell), cost: rounded(cost), is_shortest };
                return Search { outcome: Outcome::Found(path), expanded };
            }
            let mut all = std::mem::take(&mut self.successors);
            let count = if options.algorithm == Algorithm::Auto {
                grid.jump_from(cell, grid.cell(parent), goal, &mut all)
            } else {
                grid.step_from(cell, &mut all)
            };
            // Which of them gain is hard to foresee, so they are picked out with no branch.
            let mut gaining = 0;
            for at in 0..count {
                let (next, known) = (all[at], self.visits[grid.index(all[at])]);
                all[gaining] = next;
                let gains = (known.stamp < self.stamp) | (cost + octile(cell, next) < known.cost);
                gaining += usize::from(gains | observer.is_active());
            }
            for &next in &all[..gaining] {
                within_limit &=
                    self.offer(next, cell, cost + octile(cell, next), goal, options, observer);
            }
            self.successors = all;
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
        self.queue.push(Cost(priority), index as u32);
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
