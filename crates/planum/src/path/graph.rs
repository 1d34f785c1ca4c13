//! A compact graph.

use super::engine::{State, check_weight};
use super::estimate::StraightLines;
use super::landmarks::Landmarks;
use super::matrix::cost_matrix;
use super::{Options, Search, Searcher, Surface};
use crate::error::check_size;
use crate::index::sort::Grouped;
use crate::kernel::point::check_finite;
use crate::{AsPoint, Error, Result, parallel};

/// For each node, where its arcs lead and what they weigh.
pub(super) type Arcs = Grouped<(u32, f64)>;

/// A directed graph with nodes numbered from 0, stored flat. Threads can share it.
///
/// With [places](Self::with_places) A* has a straight-line estimate, and with
/// [landmarks](Self::with_landmarks) a far stronger one. Both hold for any weights, in any unit.
///
/// ```
/// use planum::path::{Graph, Options, Surface};
///
/// let graph = Graph::two_way(3, &[(0, 1, 2.0), (1, 2, 2.0), (0, 2, 5.0)])?
///     .with_places(&[[0, 0], [1, 1], [2, 0]], Surface::Plane)?
///     .with_landmarks();
/// assert_eq!(graph.search(2, 0, Options::new())?.path().unwrap().nodes, [2, 1, 0]);
/// # Ok::<(), planum::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct Graph {
    pub(super) arcs: Arcs,
    /// Empty if no node is.
    pub(super) is_end_only: Vec<bool>,
    pub(super) straight_lines: Option<StraightLines>,
    pub(super) landmarks: Option<Landmarks>,
}

impl Graph {
    /// A graph of one-way `(from, to, weight)` arcs, in O(n + m). Loops and repeats are allowed.
    ///
    /// # Errors
    /// [`Error::UnknownNode`] for a node from `nodes` up, [`Error::InvalidWeight`] for a weight that
    /// is negative or not finite, and [`Error::TooLarge`] from 2^31 nodes.
    ///
    /// ```
    /// use planum::path::{Graph, Options, Outcome};
    ///
    /// let graph = Graph::new(2, &[(0, 1, 2.5)])?;
    /// assert_eq!(graph.search(1, 0, Options::new())?.outcome, Outcome::Unreachable);
    /// # Ok::<(), planum::Error>(())
    /// ```
    pub fn new(nodes: usize, arcs: &[(usize, usize, f64)]) -> Result<Self> {
        Self::of_arcs(nodes, arcs.iter().copied())
    }

    /// As [`Graph::new`], with each edge usable both ways. See [`Graph`] for an example.
    ///
    /// # Errors
    /// As [`Graph::new`].
    pub fn two_way(nodes: usize, edges: &[(usize, usize, f64)]) -> Result<Self> {
        Self::of_arcs(
            nodes,
            edges.iter().flat_map(|&(a, b, weight)| [(a, b, weight), (b, a, weight)]),
        )
    }

    fn of_arcs(
        nodes: usize,
        arcs: impl Iterator<Item = (usize, usize, f64)> + Clone,
    ) -> Result<Self> {
        check_size(nodes)?;
        for (from, to, weight) in arcs.clone() {
            check_node(from.max(to), nodes)?;
            check_weight(from, to, weight)?;
        }
        let arcs = Grouped::new(nodes, arcs.map(|(from, to, weight)| (from, (to as u32, weight))));
        Ok(Self { arcs, is_end_only: Vec::new(), straight_lines: None, landmarks: None })
    }

    /// Gives each node a place. The estimate is the straight line, scaled by the least weight that
    /// any arc has for its length. See [`Graph`] for an example.
    ///
    /// # Errors
    /// [`Error::NonFinite`], or [`Error::InvalidArgument`] unless there is one place for each node.
    pub fn with_places<P: AsPoint>(self, places: &[P], surface: Surface) -> Result<Self> {
        check_finite(places)?;
        if places.len() != self.node_count() {
            return Err(Error::InvalidArgument {
                name: "places",
                expected: "as many as the nodes",
            });
        }
        Ok(Self { straight_lines: Some(StraightLines::new(&self.arcs, places, surface)), ..self })
    }

    /// Marks nodes at which a path may start or end, but through which none may pass.
    ///
    /// # Errors
    /// [`Error::UnknownNode`].
    ///
    /// ```
    /// use planum::path::{Graph, Options};
    ///
    /// let graph = Graph::new(3, &[(0, 1, 1.0), (1, 2, 1.0), (0, 2, 5.0)])?.with_ends_only([1])?;
    /// assert_eq!(graph.search(0, 2, Options::new())?.path().unwrap().cost, 5.0);
    /// # Ok::<(), planum::Error>(())
    /// ```
    pub fn with_ends_only(mut self, nodes: impl IntoIterator<Item = usize>) -> Result<Self> {
        for node in nodes {
            check_node(node, self.node_count())?;
            self.is_end_only.resize(self.node_count(), false);
            self.is_end_only[node] = true;
        }
        Ok(self)
    }

    /// Prepares landmarks for [`Algorithm::Auto`](super::Algorithm::Auto) (ALT, by Goldberg and
    /// Harrelson, 2005). That takes 33 full searches and 128 bytes a node, and repays itself after
    /// about a hundred queries. See [`Graph`] for an example.
    #[must_use]
    pub fn with_landmarks(self) -> Self {
        Self { landmarks: Landmarks::new(&self.arcs), ..self }
    }

    /// How many nodes it has.
    ///
    /// ```
    /// assert_eq!(planum::path::Graph::new(3, &[])?.node_count(), 3);
    /// # Ok::<(), planum::Error>(())
    /// ```
    pub fn node_count(&self) -> usize {
        self.arcs.starts.len() - 1
    }

    /// How many one-way arcs it has.
    ///
    /// ```
    /// assert_eq!(planum::path::Graph::two_way(3, &[(0, 1, 2.0)])?.arc_count(), 2);
    /// # Ok::<(), planum::Error>(())
    /// ```
    pub fn arc_count(&self) -> usize {
        self.arcs.items.len()
    }

    /// One search, in O(n + m log m). See [`Graph`] for an example.
    ///
    /// # Errors
    /// [`Error::UnknownNode`], or [`Error::InvalidArgument`] if the limit on cost is NaN.
    pub fn search(&self, start: usize, goal: usize, options: Options) -> Result<Search<usize>> {
        self.searcher().search(start, goal, options)
    }

    /// A state for many searches on one thread. See [`Searcher`] for an example.
    pub fn searcher(&self) -> Searcher<'_> {
        Searcher { graph: self, state: State::default() }
    }

    /// [`Graph::search`] for each `[start, goal]`, in order, on all threads.
    ///
    /// ```
    /// use planum::path::{Graph, Options};
    ///
    /// let searches = Graph::new(2, &[(0, 1, 2.5)])?.search_all(&[[0, 1], [0, 7]], Options::new());
    /// assert!(searches[0].is_ok() && searches[1].is_err());
    /// # Ok::<(), planum::Error>(())
    /// ```
    pub fn search_all(
        &self,
        queries: &[[usize; 2]],
        options: Options,
    ) -> Vec<Result<Search<usize>>> {
        parallel::map_with(
            queries,
            || self.searcher(),
            |searcher, &[start, goal]| searcher.search(start, goal, options),
        )
    }

    /// The cost of the shortest path from `start` to each node, in O(n + m log m). It is infinite where there is
    /// none that costs at most `max_cost`, which may be infinite itself, and past the range of `f64`.
    ///
    /// # Errors
    /// [`Error::UnknownNode`], or [`Error::InvalidArgument`] if `max_cost` is negative or NaN.
    ///
    /// ```
    /// let graph = planum::path::Graph::new(4, &[(0, 1, 2.0), (1, 2, 2.5), (2, 3, 1.0)])?;
    /// assert_eq!(graph.costs_from(0, 5.0)?, [0.0, 2.0, 4.5, f64::INFINITY]);
    /// # Ok::<(), planum::Error>(())
    /// ```
    pub fn costs_from(&self, start: usize, max_cost: f64) -> Result<Vec<f64>> {
        self.cost_matrix(&[start], &Vec::from_iter(0..self.node_count()), max_cost)
    }

    /// As [`Graph::costs_from`], from each of the `starts` to each of the `goals`: row by row, a row for each start.
    /// Each row takes one search, which ends at the last goal. They run on all threads.
    ///
    /// # Errors
    /// As [`Graph::costs_from`], or [`Error::TooLarge`] from 2^31 costs.
    ///
    /// ```
    /// let graph = planum::path::Graph::two_way(3, &[(0, 1, 2.0), (1, 2, 2.5)])?;
    /// assert_eq!(graph.cost_matrix(&[0, 1], &[2, 0], f64::INFINITY)?, [4.5, 0.0, 2.5, 2.0]);
    /// # Ok::<(), planum::Error>(())
    /// ```
    pub fn cost_matrix(
        &self,
        starts: &[usize],
        goals: &[usize],
        max_cost: f64,
    ) -> Result<Vec<f64>> {
        starts.iter().chain(goals).try_for_each(|&node| check_node(node, self.node_count()))?;
        cost_matrix(|| self.searcher(), self.node_count(), [starts, goals], max_cost)
    }
}

pub(super) fn check_node(node: usize, nodes: usize) -> Result<()> {
    if node < nodes { Ok(()) } else { Err(Error::UnknownNode { node }) }
}
