//! Best-first search: the one loop behind A*, Dijkstra's algorithm and greedy search.

use super::cost::Cost;
use super::queue::Queue;
use super::{Algorithm, Options, Outcome, Path, Search, Step};
use crate::trace::report;
use crate::{Error, Observer, Result};

pub(super) const NONE: u32 = u32::MAX;

/// A graph whose nodes are numbered from 0.
pub(super) trait Space {
    /// What the caller knows a node as.
    type Node;

    /// Lists the arcs that leave a node. Their weights are checked.
    fn expand(&mut self, number: u32) -> Result<()>;
    /// The arcs of the node that was last expanded.
    fn arcs(&self) -> &[(u32, f64)];
    /// How many nodes have a number so far.
    fn size(&self) -> usize;
    /// A guess at the cost to the goal, not negative or NaN; infinite if it cannot be reached.
    fn estimate(&self, number: u32) -> f64;
    fn node(&self, number: u32) -> Self::Node;
    /// Hints that a node will be expanded before long.
    fn foresee(&self, _number: u32) {}
}

#[derive(Clone, Copy, Debug, Default)]
struct Label {
    cost: Cost,
    parent: u32,
    /// The search's round while the node is queued, and one more once it is expanded.
    round: u32,
}

/// What a search needs, kept for the next. A label from an earlier round counts as blank.
#[derive(Clone, Debug, Default)]
pub(super) struct State {
    labels: Vec<Label>,
    queue: Queue,
    round: u32,
}

pub(super) fn check_weight(
    from: impl std::fmt::Debug,
    to: impl std::fmt::Debug,
    weight: f64,
) -> Result<()> {
    if (0.0..f64::INFINITY).contains(&weight) {
        return Ok(());
    }
    Err(Error::InvalidWeight {
        from: format!("{from:?}"),
        to: format!("{to:?}"),
        weight: format!("{weight:?}"),
    })
}

impl State {
    /// The cost at which the last search reached a node.
    pub fn cost(&self, number: usize) -> Option<f64> {
        Some(self.labels[number])
            .filter(|label| label.round >= self.round)
            .map(|label| label.cost.to_f64())
    }

    /// As [`Flood::flood`](super::matrix::Flood::flood), in a checked `space` with no estimate.
    pub fn flood(
        &mut self,
        space: &mut impl Space,
        start: usize,
        max_cost: f64,
        is_last: impl FnMut(u32) -> bool,
    ) {
        self.search(space, start as u32, is_last, Options::new().max_cost(max_cost), &mut ())
            .expect("the weights and the limit are checked");
    }

    pub fn search<S: Space>(
        &mut self,
        space: &mut S,
        start: u32,
        mut is_goal: impl FnMut(u32) -> bool,
        options: Options,
        observer: &mut impl Observer<Step<S::Node>>,
    ) -> Result<Search<S::Node>> {
        if options.max_cost.is_nan() {
            return Err(Error::InvalidArgument { name: "max_cost", expected: "a number" });
        }
        if self.round >= u32::MAX - 3 {
            *self = Self::default();
        }
        self.round += 2;
        let Self { labels, queue, round } = self;
        let (open, closed, is_greedy) =
            (*round, *round + 1, options.algorithm == Algorithm::Greedy);
        let (mut expanded, mut is_cut_short) = (0, options.max_cost < 0.0);
        let max_cost = if options.max_cost == f64::INFINITY {
            Cost(u64::MAX)
        } else {
            Cost::of(options.max_cost)
        };
        queue.clear();
        labels.resize(labels.len().max(space.size()), Label::default());

        let estimate = space.estimate(start);
        labels[start as usize] = Label { cost: Cost::default(), parent: NONE, round: open };
        if !is_cut_short {
            report(observer, || Step::Push {
                node: space.node(start),
                parent: None,
                cost: 0.0,
                priority: estimate,
            });
            queue.push(Cost::of(estimate), start);
        }
        while let Some(here) = queue.pop() {
            let Label { cost: so_far, round, .. } = labels[here as usize];
            // A node that moved up in the queue left its older entry behind.
            if round == closed {
                continue;
            } else if expanded == options.max_expansions {
                return Ok(Search { outcome: Outcome::GaveUp, expanded });
            }
            labels[here as usize].round = closed;
            expanded += 1;
            report(observer, || Step::Pop { node: space.node(here), cost: so_far.to_f64() });
            if is_goal(here) {
                let back = std::iter::successors(Some(here), |&at| {
                    Some(labels[at as usize].parent).filter(|&p| p != NONE)
                });
                let mut nodes: Vec<_> = back.map(|number| space.node(number)).collect();
                nodes.reverse();
                let path = Path { nodes, cost: so_far.to_f64(), is_shortest: !is_greedy };
                return Ok(Search { outcome: Outcome::Found(path), expanded });
            }

            space.expand(here)?;
            if labels.len() < space.size() {
                labels.resize(space.size(), Label::default());
            }
            // A* takes an expanded node up again if an inconsistent estimate misled it.
            let is_no_gain = |label: &Label, cost: Cost| {
                (label.round >= open)
                    & ((label.cost <= cost) | (is_greedy & (label.round == closed)))
            };
            for arcs in space.arcs().chunks(32) {
                // Which arcs gain is hard to foresee. Marked with no branch, their labels load side by side.
                let mut marked = arcs.iter().rfold(0_u32, |marked, &(next, weight)| {
                    let gains = !is_no_gain(&labels[next as usize], so_far + weight);
                    2 * marked + u32::from(gains | observer.is_active())
                });
                while marked != 0 {
                    let (next, weight) = arcs[marked.trailing_zeros() as usize];
                    marked &= marked - 1;
                    let cost = so_far + weight;
                    let label = &mut labels[next as usize];
                    if is_no_gain(label, cost) {
                        report(observer, || Step::Skip {
                            node: space.node(next),
                            parent: space.node(here),
                            cost: cost.to_f64(),
                        });
                        continue;
                    }
                    space.foresee(next);
                    let estimate = space.estimate(next);
                    if estimate == f64::INFINITY {
                        continue;
                    } else if cost > max_cost {
                        is_cut_short = true;
                        continue;
                    }
                    let priority = if is_greedy { Cost::of(estimate) } else { cost + estimate };
                    *label = Label { cost, parent: here, round: open };
                    report(observer, || Step::Push {
                        node: space.node(next),
                        parent: Some(space.node(here)),
                        cost: cost.to_f64(),
                        priority: priority.to_f64(),
                    });
                    queue.push(priority, next);
                }
            }
        }
        Ok(Search {
            outcome: if is_cut_short { Outcome::GaveUp } else { Outcome::Unreachable },
            expanded,
        })
    }
}
