//! The choices in finding a closest pair.

use crate::Metric;

/// A way to find the closest pair. All give the same answer.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
#[cfg_attr(feature = "serde", serde(rename_all = "snake_case"))]
#[non_exhaustive]
pub enum Algorithm {
    /// The fastest: slabs that fit the cache, each sorted and scanned, on all threads. O(n log n).
    #[default]
    Auto,
    /// Solve each half, then the strip between them (Bentley and Shamos, 1976). O(n log n).
    DivideAndConquer,
    /// Sweep from left to right, with the strip behind the line ordered by y (Hinrichs, Nievergelt
    /// and Schorn, 1988). O(n log n).
    Sweep,
    /// Compare every pair. O(n²).
    BruteForce,
}

/// Options for [`closest_pair_with`](super::closest_pair_with).
///
/// ```
/// use planum::pairs::closest::{Algorithm, Options, closest_pair_with};
///
/// let options = Options::new().algorithm(Algorithm::Sweep).metric(planum::Metric::Chebyshev);
/// assert_eq!(closest_pair_with(&[[0, 0], [3, 3], [-4, 0]], options)?.indices, [0, 1]);
/// # Ok::<(), planum::Error>(())
/// ```
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[must_use]
pub struct Options {
    pub(super) algorithm: Algorithm,
    pub(super) metric: Metric,
}

impl Options {
    /// The fastest algorithm, and Euclidean distance. See [`Options`] for an example.
    pub fn new() -> Self {
        Self::default()
    }

    /// Chooses the algorithm. See [`Options`] for an example.
    pub fn algorithm(self, algorithm: Algorithm) -> Self {
        Self { algorithm, ..self }
    }

    /// Chooses how distance is measured. See [`Options`] for an example.
    pub fn metric(self, metric: Metric) -> Self {
        Self { metric, ..self }
    }
}
