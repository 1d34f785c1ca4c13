//! What every search is given and gives back.

/// A way to search for a path.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
#[cfg_attr(feature = "serde", serde(rename_all = "snake_case"))]
#[non_exhaustive]
pub enum Algorithm {
    /// The fastest that finds a shortest path.
    #[default]
    Auto,
    /// A* (Hart, Nilsson and Raphael, 1968): take the least cost so far plus estimate.
    AStar,
    /// Dijkstra's algorithm (1959): take the least cost so far.
    Dijkstra,
    /// Greedy best-first search: take the least estimate. Its path may not be the shortest.
    Greedy,
}

/// Options for a search.
///
/// ```
/// use planum::path::{Algorithm, Graph, Options, Outcome};
///
/// let graph = Graph::new(3, &[(0, 1, 2.0), (1, 2, 2.0)])?;
/// let options = Options::new().algorithm(Algorithm::Dijkstra);
/// assert_eq!(graph.search(0, 2, options)?.path().unwrap().cost, 4.0);
/// assert_eq!(graph.search(0, 2, options.max_cost(3.0))?.outcome, Outcome::GaveUp);
/// assert_eq!(graph.search(0, 2, options.max_expansions(1))?.outcome, Outcome::GaveUp);
/// # Ok::<(), planum::Error>(())
/// ```
#[derive(Clone, Copy, Debug, PartialEq)]
#[must_use]
pub struct Options {
    pub(super) algorithm: Algorithm,
    pub(super) max_cost: f64,
    pub(super) max_expansions: usize,
}

impl Default for Options {
    fn default() -> Self {
        Self { algorithm: Algorithm::Auto, max_cost: f64::INFINITY, max_expansions: usize::MAX }
    }
}

impl Options {
    /// The fastest algorithm, and no limits. See [`Options`] for an example.
    pub fn new() -> Self {
        Self::default()
    }

    /// Chooses the algorithm. See [`Options`] for an example.
    pub fn algorithm(self, algorithm: Algorithm) -> Self {
        Self { algorithm, ..self }
    }

    /// Gives up on paths that cost more than this. See [`Options`] for an example.
    pub fn max_cost(self, max_cost: f64) -> Self {
        Self { max_cost, ..self }
    }

    /// Gives up after this many expansions. See [`Options`] for an example.
    pub fn max_expansions(self, max_expansions: usize) -> Self {
        Self { max_expansions, ..self }
    }
}

/// A way from the start to the goal.
#[derive(Clone, Debug, PartialEq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
#[non_exhaustive]
pub struct Path<N> {
    /// Every node on it, both ends included.
    pub nodes: Vec<N>,
    /// The sum of its weights; infinite past the range of `f64`.
    pub cost: f64,
    /// Whether the algorithm promises that no path costs less, up to the rounding of such sums.
    pub is_shortest: bool,
}

/// How a search ended.
#[derive(Clone, Debug, PartialEq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
#[cfg_attr(feature = "serde", serde(rename_all = "snake_case"))]
pub enum Outcome<N> {
    /// It reached the goal.
    Found(Path<N>),
    /// There is no path.
    Unreachable,
    /// A limit of the [`Options`] stopped it, so a path may still exist.
    GaveUp,
}

/// The result of a search.
#[derive(Clone, Debug, PartialEq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
#[non_exhaustive]
pub struct Search<N> {
    /// The path, or why there is none.
    pub outcome: Outcome<N>,
    /// How many times a node was taken from the queue, the goal included.
    pub expanded: usize,
}

impl<N> Search<N> {
    /// The path, if one was found. See [`Options`] for an example.
    pub fn path(&self) -> Option<&Path<N>> {
        match &self.outcome {
            Outcome::Found(path) => Some(path),
            _ => None,
        }
    }
}

/// A step of a search.
#[derive(Clone, Debug, PartialEq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
#[cfg_attr(feature = "serde", serde(rename_all = "snake_case"))]
#[non_exhaustive]
pub enum Step<N> {
    /// A node entered the queue, or moved up in it.
    Push {
        /// The node.
        node: N,
        /// The node that it was reached from; the start has none.
        parent: Option<N>,
        /// The cost of getting there.
        cost: f64,
        /// Its key in the queue.
        priority: f64,
    },
    /// The node with the least key left the queue, to be expanded.
    Pop {
        /// The node.
        node: N,
        /// The cost of getting there.
        cost: f64,
    },
    /// An arc was tried, and was no better than a way already known.
    Skip {
        /// The node that it leads to.
        node: N,
        /// The node that it leaves.
        parent: N,
        /// The cost of getting there by it.
        cost: f64,
    },
}
