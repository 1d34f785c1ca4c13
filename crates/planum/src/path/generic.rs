//! Searches of a graph that the caller describes with closures.

use std::collections::HashMap;
use std::fmt::Debug;
use std::hash::Hash;

use super::engine::{Space, State, check_weight};
use super::{Algorithm, Options, Search, Step};
use crate::error::check_size;
use crate::{Error, Observer, Result};

/// The shortest path from `start` to `goal`, by A*.
///
/// `arcs` gives the neighbours of a node, each with a weight, and may describe an endless graph.
/// `estimate` must never exceed the true cost to the goal. It need not be consistent: a node is
/// expanded again if a better way to it turns up. With a consistent one, it takes O(m log m) for the
/// `m` arcs that it meets. An infinite estimate says that the goal cannot be reached from there, so
/// limit one that may overflow to [`f64::MAX`].
///
/// # Errors
/// [`Error::InvalidWeight`] for a weight that is negative or not finite, and
/// [`Error::InvalidArgument`] for an estimate that is negative or NaN.
///
/// ```
/// let arcs = |&n: &i32| [(n + 1, 1.0), (n * 2, 1.0)];
/// let search = planum::path::astar(1, 10, arcs, |&n| f64::from(n != 10))?;
/// assert_eq!(search.path().unwrap().nodes, [1, 2, 4, 5, 10]);
/// # Ok::<(), planum::Error>(())
/// ```
pub fn astar<N: Clone + Eq + Hash + Debug, A: IntoIterator<Item = (N, f64)>>(
    start: N,
    goal: N,
    arcs: impl FnMut(&N) -> A,
    estimate: impl FnMut(&N) -> f64,
) -> Result<Search<N>> {
    search_observed(start, goal, arcs, estimate, Options::new(), &mut ())
}

/// The shortest path by Dijkstra's algorithm: [`astar`] with no estimate.
///
/// # Errors
/// As [`astar`].
///
/// ```
/// let search = planum::path::dijkstra(1, 10, |&n: &i32| [(n + 1, 1.0), (n * 2, 1.0)])?;
/// assert_eq!(search.path().unwrap().cost, 4.0);
/// # Ok::<(), planum::Error>(())
/// ```
pub fn dijkstra<N: Clone + Eq + Hash + Debug, A: IntoIterator<Item = (N, f64)>>(
    start: N,
    goal: N,
    arcs: impl FnMut(&N) -> A,
) -> Result<Search<N>> {
    astar(start, goal, arcs, |_| 0.0)
}

/// A path by greedy best-first search, which follows the estimate alone. It may not be the shortest.
///
/// # Errors
/// As [`astar`].
///
/// ```
/// let arcs = |&n: &i32| [(n + 1, 1.0), (n * 2, 1.0)];
/// let search = planum::path::greedy(1, 10, arcs, |&n| f64::from((10 - n).abs()))?;
/// assert_eq!(search.path().map(|path| (path.cost, path.is_shortest)), Some((5.0, false)));
/// # Ok::<(), planum::Error>(())
/// ```
pub fn greedy<N: Clone + Eq + Hash + Debug, A: IntoIterator<Item = (N, f64)>>(
    start: N,
    goal: N,
    arcs: impl FnMut(&N) -> A,
    estimate: impl FnMut(&N) -> f64,
) -> Result<Search<N>> {
    search_observed(
        start,
        goal,
        arcs,
        estimate,
        Options::new().algorithm(Algorithm::Greedy),
        &mut (),
    )
}

/// [`astar`], [`dijkstra`] or [`greedy`] with [`Options`], reporting each [`Step`].
///
/// # Errors
/// As [`astar`].
///
/// ```
/// use planum::path::{Options, Outcome, search_observed};
///
/// let options = Options::new().max_expansions(100);
/// let search = search_observed(1, 0, |&n: &u64| [(n + 1, 1.0)], |_| 0.0, options, &mut ())?;
/// assert_eq!((search.outcome, search.expanded), (Outcome::GaveUp, 100));
/// # Ok::<(), planum::Error>(())
/// ```
pub fn search_observed<N: Clone + Eq + Hash + Debug, A: IntoIterator<Item = (N, f64)>>(
    start: N,
    goal: N,
    arcs: impl FnMut(&N) -> A,
    mut estimate: impl FnMut(&N) -> f64,
    options: Options,
    observer: &mut impl Observer<Step<N>>,
) -> Result<Search<N>> {
    let estimate =
        |node: &N| if options.algorithm == Algorithm::Dijkstra { 0.0 } else { estimate(node) };
    let mut space = Described {
        arcs,
        estimate,
        numbers: HashMap::new(),
        nodes: Vec::new(),
        listed: Vec::new(),
    };
    let [start, goal] = [space.number(start)?, space.number(goal)?];
    State::default().search(&mut space, start, |node| node == goal, options, observer)
}

/// Numbers the nodes as it meets them.
struct Described<N, F, H> {
    arcs: F,
    estimate: H,
    numbers: HashMap<N, u32>,
    /// Each with its estimate.
    nodes: Vec<(N, f64)>,
    listed: Vec<(u32, f64)>,
}

impl<N: Clone + Eq + Hash, F, H: FnMut(&N) -> f64> Described<N, F, H> {
    fn number(&mut self, node: N) -> Result<u32> {
        if let Some(&number) = self.numbers.get(&node) {
            return Ok(number);
        }
        check_size(self.nodes.len())?;
        let (number, estimate) = (self.nodes.len() as u32, (self.estimate)(&node));
        if estimate.is_nan() || estimate < 0.0 {
            return Err(Error::InvalidArgument { name: "an estimate", expected: "0 or more" });
        }
        self.numbers.insert(node.clone(), number);
        self.nodes.push((node, estimate));
        Ok(number)
    }
}

impl<N, A, F, H> Space for Described<N, F, H>
where
    N: Clone + Eq + Hash + Debug,
    A: IntoIterator<Item = (N, f64)>,
    F: FnMut(&N) -> A,
    H: FnMut(&N) -> f64,
{
    type Node = N;

    fn expand(&mut self, number: u32) -> Result<()> {
        self.listed.clear();
        for (next, weight) in (self.arcs)(&self.nodes[number as usize].0) {
            check_weight(&self.nodes[number as usize].0, &next, weight)?;
            let next = self.number(next)?;
            self.listed.push((next, weight));
        }
        Ok(())
    }

    fn arcs(&self) -> &[(u32, f64)] {
        &self.listed
    }

    fn size(&self) -> usize {
        self.nodes.len()
    }

    fn estimate(&self, number: u32) -> f64 {
        self.nodes[number as usize].1
    }

    fn node(&self, number: u32) -> N {
        self.nodes[number as usize].0.clone()
    }
}
