//! The choices in computing a hull.

/// A way to find a hull. All give the same answer; `n` counts the points and `h` the corners.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
#[cfg_attr(feature = "serde", serde(rename_all = "snake_case"))]
#[non_exhaustive]
pub enum Algorithm {
    /// The fastest: a sieve with SIMD and threads, then a monotone chain. O(n log n).
    #[default]
    Auto,
    /// Andrew's monotone chain (1979): sort by x, then build the lower and upper half. O(n log n).
    Andrew,
    /// Graham's scan (1972): sort by angle about a corner, then go round once. O(n log n).
    Graham,
    /// Jarvis's march (1973): wrap from each corner to the next. O(nh).
    Jarvis,
    /// Test every pair of points against all the others. O(n³).
    BruteForce,
}

/// Options for [`convex_hull_with`](super::convex_hull_with).
///
/// ```
/// use planum::hull::{Algorithm, Options, convex_hull_with};
///
/// let options = Options::new().algorithm(Algorithm::Jarvis).quick_elimination(true);
/// assert_eq!(convex_hull_with(&[[0, 0], [1, 1], [2, 2]], options)?, [0, 2]);
/// assert_eq!(convex_hull_with(&[[0, 0], [1, 1], [2, 2]], options.keep_collinear(true))?, [0, 1, 2]);
/// # Ok::<(), planum::Error>(())
/// ```
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[must_use]
pub struct Options {
    pub(super) algorithm: Algorithm,
    pub(super) keep_collinear: bool,
    pub(super) quick_elimination: bool,
}

impl Options {
    /// The fastest algorithm, and corners only. See [`Options`] for an example.
    pub fn new() -> Self {
        Self::default()
    }

    /// Chooses the algorithm. See [`Options`] for an example.
    pub fn algorithm(self, algorithm: Algorithm) -> Self {
        Self { algorithm, ..self }
    }

    /// Also lists the distinct points along the edges, in their order round the hull. If all
    /// points are on one line, each comes once, from the least to the greatest.
    /// See [`Options`] for an example.
    pub fn keep_collinear(self, keep_collinear: bool) -> Self {
        Self { keep_collinear, ..self }
    }

    /// First discards, in O(n), the points strictly inside the quadrilateral of the leftmost,
    /// lowest, rightmost and highest points (Akl and Toussaint, 1978). [`Algorithm::Auto`] always
    /// runs a finer sieve of its own. See [`Options`] for an example.
    pub fn quick_elimination(self, quick_elimination: bool) -> Self {
        Self { quick_elimination, ..self }
    }
}
