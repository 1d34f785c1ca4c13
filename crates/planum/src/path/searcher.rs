//! Searches of a compact graph, in memory that is used again.

use super::engine::{NONE, Space, State};
use super::graph::{Arcs, check_node};
use super::{Algorithm, Graph, Options, Search, Step};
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
        check_node(start.max(goal), is_end_only.len())?;
        macro_rules! search_with {
            ($estimate:expr) => {{
                let estimate = $estimate;
                // No path leads on from a node that is only an end.
                let estimate = |node| {
                    if is_end_only[node] && node != goal && node != start {
                        f64::INFINITY
                    } else {
                        estimate(node)
                    }
                };
                self.state.search(
                    &mut Flat { arcs, listed: &[], estimate },
                    [start as u32, goal as u32],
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

/// The cost of the shortest path from `start` to each node that it reaches.
pub(super) fn costs_from(arcs: &Arcs, start: usize, state: &mut State) -> Vec<Option<f64>> {
    let mut space = Flat { arcs, listed: &[], estimate: |_| 0.0 };
    state
        .search(&mut space, [start as u32, NONE], Options::new(), &mut ())
        .expect("the graph is checked");
    (0..space.size()).map(|node| state.cost(node)).collect()
}

struct Flat<'a, H> {
    arcs: &'a Arcs,
    listed: &'a [(u32, f64)],
    estimate: H,
}

impl<H: Fn(usize) -> f64> Space for Flat<'_, H> {
    type Node = usize;

    #[inline(always)]
    fn expand(&mut self, number: u32) -> Result<()> {
        self.listed = self.arcs.group(number as usize);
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
}
