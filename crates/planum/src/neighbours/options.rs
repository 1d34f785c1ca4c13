//! Which neighbours are wanted.

use crate::{Error, Metric, Result};

/// By default, the one nearest in a straight line.
///
/// ```
/// use planum::{Metric, neighbours::{Index, Options}};
///
/// let index = Index::new(&[[1, 0], [0, 1], [1, 1], [5, 5]])?;
/// assert_eq!(index.nearest([0, 0], Options::new().ties(true))?.len(), 2);
/// let all_near = Options::new().k(usize::MAX).max_distance(1.0).metric(Metric::Chebyshev);
/// assert_eq!(index.nearest([0, 0], all_near)?.len(), 3);
/// # Ok::<(), planum::Error>(())
/// ```
#[derive(Clone, Copy, Debug, PartialEq)]
#[must_use]
pub struct Options {
    pub(super) k: usize,
    pub(super) max_distance: f64,
    pub(super) ties: bool,
    pub(super) metric: Metric,
}

impl Default for Options {
    fn default() -> Self {
        Self { k: 1, max_distance: f64::INFINITY, ties: false, metric: Metric::Euclidean }
    }
}

impl Options {
    /// The defaults.
    pub fn new() -> Self {
        Self::default()
    }

    /// The most neighbours that each query gets, from 1; `usize::MAX` for all.
    pub fn k(self, k: usize) -> Self {
        Self { k, ..self }
    }

    /// Leaves out what is farther than this. What is exactly this far stays.
    pub fn max_distance(self, max_distance: f64) -> Self {
        Self { max_distance, ..self }
    }

    /// Adds all that are exactly as far as the last of the `k`.
    pub fn ties(self, ties: bool) -> Self {
        Self { ties, ..self }
    }

    /// How distance is measured.
    pub fn metric(self, metric: Metric) -> Self {
        Self { metric, ..self }
    }

    pub(super) fn checked(self) -> Result<Self> {
        if self.k == 0 {
            Err(Error::InvalidArgument { name: "k", expected: "1 or more" })
        } else if self.max_distance >= 0.0 {
            Ok(self)
        } else {
            Err(Error::InvalidArgument { name: "the greatest distance", expected: "0 or more" })
        }
    }
}
