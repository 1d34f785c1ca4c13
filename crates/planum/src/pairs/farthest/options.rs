//! The choices in finding the farthest pair.

use crate::Metric;

/// A way to find the farthest pair. All give the same answer.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
#[cfg_attr(feature = "serde", serde(rename_all = "snake_case"))]
#[non_exhaustive]
pub enum Algorithm {
    /// The hull, then rotating calipers (Shamos, 1978), in O(n log n). For the Manhattan and
    /// Chebyshev metrics, the extremes along the diagonals or the axes, in O(n).
    #[default]
    Auto,
    /// Measure every pair. O(n²).
    BruteForce,
}

/// Options for [`farthest_pair_with`](super::farthest_pair_with).
///
/// ```
/// use planum::Metric;
/// use planum::pairs::farthest::{Algorithm, Options, farthest_pair_with};
///
/// let options = Options::new().algorithm(Algorithm::BruteForce).metric(Metric::Chebyshev);
/// assert_eq!(farthest_pair_with(&[[0, 0], [4, 4], [5, 0]], options)?.indices, [0, 2]);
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
