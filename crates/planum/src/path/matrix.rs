//! The costs from each of some starts to each of some goals, by one search from each start.

use crate::error::check_size;
use crate::{Error, Result, parallel};

/// Dijkstra's algorithm on nodes that are numbered from 0, in memory that is used again.
pub(super) trait Flood {
    /// Takes nodes in order of their cost, up to `max_cost` or until one `is_last`.
    fn flood(&mut self, start: usize, max_cost: f64, is_last: impl FnMut(u32) -> bool);
    /// That of a node which the last flood took, and infinity for one that it never came to.
    fn cost(&self, node: usize) -> f64;
}

/// Row by row, a row for each start. All are among the first `size` nodes.
pub(super) fn cost_matrix<F: Flood + Send>(
    new: impl Fn() -> F + Sync + Send,
    size: usize,
    [starts, goals]: [&[usize]; 2],
    max_cost: f64,
) -> Result<Vec<f64>> {
    if max_cost.is_nan() || max_cost < 0.0 {
        return Err(Error::InvalidArgument { name: "max_cost", expected: "zero or more" });
    }
    check_size(starts.len().saturating_mul(goals.len()))?;
    let (mut is_goal, mut costs) = (vec![false; size], vec![0.0; starts.len() * goals.len()]);
    let distinct =
        goals.iter().filter(|&&goal| !std::mem::replace(&mut is_goal[goal], true)).count();
    // Searches differ in cost, so there are more jobs than threads.
    let rows = starts.len().div_ceil(8 * parallel::threads()).max(1);
    let jobs = starts.chunks(rows).zip(costs.chunks_mut((rows * goals.len()).max(1)));
    parallel::map(jobs.collect(), |(starts, costs)| {
        let mut search = new();
        for (&start, row) in starts.iter().zip(costs.chunks_mut(goals.len())) {
            let mut left = distinct;
            search.flood(start, max_cost, |node| {
                left -= usize::from(is_goal[node as usize]);
                left == 0
            });
            row.iter_mut().zip(goals).for_each(|(cost, &goal)| *cost = search.cost(goal));
        }
    });
    Ok(costs)
}
