//! Searches of a compact graph, in memory that is used again.

use super::engine::{Space, State};
use super::graph::{Arcs, check_node};
use super::matrix::Flood;
use super::{Algorithm, Graph, Options, Search, Step};
use crate::kernel::simd::prefetch;
use crate::{Observer, Result};

/// Searches one [`Graph`] again and again. Each costs only what it explores, with no O(n) reset.
///
/// ```
/// use planum::path::{Graph, Options, Step};
///
/// let graph = Graph::new(2, &[(0, 1, 2.5)])?;
/// let (mut searcher, mut steps) = (graph.searcher(), Vec::new());
/// assert_eq!(searcher.search(0, 1, Options::new())?.expanded, 2);
/// searcher.search_observed(0, 1, Options::new(), &mut steps)?;
/// assert_eq!(steps.last(), Some(&Step::Pop { node: 1, cost: 2.5 }));
/// # Ok::<(), planum::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct Searcher<'a> {
    pub(super) graph: &'a Graph,
    pub(super) state: State,
}

impl Searcher<'_> {
    /// As [`Graph::search`]. See [`Searcher`] for an example.
    ///
    /// # Errors
    /// As [`Graph::search`].
    pub fn search(&mut self, start: usize, goal: usize, options: Options) -> Result<Search<usize>> {
        self.search_observed(start, goal, options, &mut ())
    }

    /// As [`Graph::search`], reporting each [`Step`]. See [`Searcher`] for an example.
    ///
    /// # Errors
    /// As [`Graph::search`].
    pub fn search_observed(
        &mut self,
        start: usize,
        goal: usize,
        options: Options,
        observer: &mut impl Observer<Step<usize>>,
    ) -> Result<Search<usize>> {
        let Graph { arcs, is_end_only, straight_lines, landmarks } = self.graph;
        check_node(start.max(goal), self.graph.node_count())?;
        macro_rules! search_with {
            ($estimate:expr) => {{
                let estimate = $estimate;
                // No path leads on from a node that is only an end.
                let estimate = |node| {
                    let is_barred = is_end_only.get(node).copied().unwrap_or(false);
                    let is_barred = is_barred & (node != goal) & (node != start);
                    estimate(node) + [0.0, f64::INFINITY][usize::from(is_barred)]
                };
                self.state.search(
                    &mut Flat { arcs, listed: &[], estimate, is_dead_end: |_| false },
                    start as u32,
                    |node| node as usize == goal,
                    options,
                    observer,
                )
            }};
        }
        match (options.algorithm, landmarks, straight_lines) {
            (Algorithm::Auto, Some(landmarks), _) => search_with!(landmarks.estimate_to(goal)),
            (Algorithm::Dijkstra, ..) | (.., None) => search_with!(|_| 0.0),
            (.., Some(lines)) => search_with!(lines.estimate_to(goal)),
        }
    }
}

impl Flood for Searcher<'_> {
    fn flood(&mut self, start: usize, max_cost: f64, is_last: impl FnMut(u32) -> bool) {
        let Graph { arcs, is_end_only, .. } = self.graph;
        let is_dead_end = |node| is_end_only.get(node) == Some(&true) && node != start;
        let mut space = Flat { arcs, listed: &[], estimate: |_| 0.0, is_dead_end };
        self.state.flood(&mut space, start, max_cost, is_last);
    }

    fn cost(&self, node: usize) -> f64 {
        self.state.cost(node).unwrap_or(f64::INFINITY)
    }
}

/// The cost of the shortest path from `start` to each node that it reaches.
pub(super) fn costs_from(arcs: &Arcs, start: usize, state: &mut State) -> Vec<Option<f64>> {
    let mut space = Flat { arcs, listed: &[], estimate: |_| 0.0, is_dead_end: |_| false };
    state.flood(&mut space, start, f64::INFINITY, |_| false);
    (0..space.size()).map(|node| state.cost(node)).collect()
}

struct Flat<'a, H, D> {
    arcs: &'a Arcs,
    listed: &'a [(u32, f64)],
    estimate: H,
    is_dead_end: D,
}

impl<H: Fn(usize) -> f64, D: Fn(usize) -> bool> Space for Flat<'_, H, D> {
    type Node = usize;

    #[inline(always)]
    fn expand(&mut self, number: u32) -> Result<()> {
        let node = number as usize;
        self.listed = if (self.is_dead_end)(node) { &[] } else { self.arcs.group(node) };
        Ok(())
    }

    #[inline(always)]
    fn arcs(&self) -> &[(u32, f64)] {
        self.listed
    }

    #[inline(always)]
    fn size(&self) -> usize {
        self.arcs.starts.len() - 1
    }

    #[inline(always)]
    fn estimate(&self, number: u32) -> f64 {
        (self.estimate)(number as usize)
    }

    fn node(&self, number: u32) -> usize {
        number as usize
    }

    #[inline(always)]
    fn foresee(&self, number: u32) {
        let first = self.arcs.items.as_ptr().wrapping_add(self.arcs.starts[number as usize]);
        prefetch(first);
        prefetch(first.wrapping_add(3));
    }
}
