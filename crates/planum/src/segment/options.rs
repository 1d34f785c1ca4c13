//! The choices in finding segments that meet.

/// A way to find whether any two of `n` segments meet.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
#[cfg_attr(feature = "serde", serde(rename_all = "snake_case"))]
#[non_exhaustive]
pub enum Algorithm {
    /// The fastest: a vector scan of near neighbours, and the sweep where that is slow. O(n log n).
    #[default]
    Auto,
    /// The sweep of Shamos and Hoey (1976), which tests only neighbours in its status. O(n log n).
    Sweep,
    /// The sweep that tests each new segment against all active ones. O(n²) at worst.
    ActiveList,
    /// Test every pair. O(n²).
    BruteForce,
}

/// Options for the questions about many segments.
///
/// ```
/// use planum::segment::{Options, count_intersections};
///
/// let road = [[0, 0, 1, 0], [1, 0, 2, 1]];
/// assert_eq!(count_intersections(&road, Options::new())?, 1);
/// assert_eq!(count_intersections(&road, Options::new().ignore_joints(true))?, 0);
/// # Ok::<(), planum::Error>(())
/// ```
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[must_use]
pub struct Options {
    pub(super) algorithm: Algorithm,
    pub(super) ignore_joints: bool,
}

impl Options {
    /// Every meeting counts, and the fastest algorithm finds it. See [`Options`] for an example.
    pub fn new() -> Self {
        Self::default()
    }

    /// Chooses the algorithm of [`any_intersection`](super::any_intersection).
    ///
    /// ```
    /// use planum::segment::{Algorithm, Options, any_intersection};
    ///
    /// let options = Options::new().algorithm(Algorithm::Sweep);
    /// assert!(any_intersection(&[[0, 0, 2, 2], [0, 2, 2, 0]], options)?.is_some());
    /// # Ok::<(), planum::Error>(())
    /// ```
    pub fn algorithm(self, algorithm: Algorithm) -> Self {
        Self { algorithm, ..self }
    }

    /// Leaves out pairs whose only common point is an end of both, as in a road network.
    /// See [`Options`] for an example.
    pub fn ignore_joints(self, ignore_joints: bool) -> Self {
        Self { ignore_joints, ..self }
    }
}
