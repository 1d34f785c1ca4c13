//! The farthest pair of points.
//!
//! [`farthest_pair`] is the fast one, and [`farthest_pair_observed`] shows its steps.

mod calipers;
mod extremes;
mod options;
mod search;

pub use options::{Algorithm, Options};
pub use search::Step;

use super::Pair;
use crate::kernel::point::check_finite;
use crate::{AsPoint, Error, Metric, Observer, Result};
use search::Search;

/// The two points that are farthest apart in a straight line: the diameter of the set.
///
/// Distances are compared exactly. Of pairs that tie, it gives the least `[i, j]` with `i < j`, so
/// equal points give `[0, 1]`. It takes the time of [`convex_hull`](crate::convex_hull), O(n log n)
/// at worst, and one step for each corner.
///
/// # Errors
/// [`Error::NonFinite`], with the index of the first such point, or [`Error::TooFewPoints`] if
/// there are fewer than two.
///
/// ```
/// let pair = planum::pairs::farthest::farthest_pair(&[[1, 1], [4, 0], [0, 0], [0, 3], [4, 3]])?;
/// assert_eq!((pair.indices, pair.distance), ([1, 3], 5.0));
/// # Ok::<(), planum::Error>(())
/// ```
pub fn farthest_pair<P: AsPoint>(points: &[P]) -> Result<Pair> {
    farthest_pair_with(points, Options::new())
}

/// [`farthest_pair`] with a choice of algorithm or metric.
///
/// # Errors
/// As [`farthest_pair`].
///
/// ```
/// use planum::Metric;
/// use planum::pairs::farthest::{Options, farthest_pair_with};
///
/// let pair = farthest_pair_with(&[[1, 0], [2, 2], [3, 3]], Options::new().metric(Metric::Manhattan))?;
/// assert_eq!((pair.indices, pair.distance), ([0, 2], 5.0));
/// # Ok::<(), planum::Error>(())
/// ```
pub fn farthest_pair_with<P: AsPoint>(points: &[P], options: Options) -> Result<Pair> {
    farthest_pair_observed(points, options, &mut ())
}

/// [`farthest_pair_with`], reporting each [`Step`].
///
/// # Errors
/// As [`farthest_pair`].
///
/// ```
/// use planum::pairs::farthest::{Options, Step, farthest_pair_observed};
///
/// let mut steps = Vec::new();
/// farthest_pair_observed(&[[0, 0], [4, 0], [1, 1], [0, 3]], Options::new(), &mut steps)?;
/// assert_eq!(steps[0], Step::Hull { corners: vec![0, 1, 3] });
/// assert!(steps.contains(&Step::Best { indices: [1, 3] }));
/// # Ok::<(), planum::Error>(())
/// ```
pub fn farthest_pair_observed<P: AsPoint, O: Observer<Step>>(
    points: &[P],
    options: Options,
    observer: &mut O,
) -> Result<Pair> {
    if points.len() < 2 {
        check_finite(points)?;
        return Err(Error::TooFewPoints { needed: 2, found: points.len() });
    }
    let mut search = Search::new(options.metric, observer);
    match (options.algorithm, options.metric) {
        (Algorithm::Auto, Metric::Euclidean) => calipers::rotate(points, &mut search)?,
        (Algorithm::Auto, Metric::Manhattan) => extremes::along_diagonals(points, &mut search)?,
        (Algorithm::Auto, Metric::Chebyshev) => extremes::along_axes(points, &mut search)?,
        (Algorithm::BruteForce, _) => {
            check_finite(points)?;
            for (i, a) in points.iter().enumerate() {
                for (j, b) in points.iter().enumerate().skip(i + 1) {
                    search.offer([i, j], [a.to_point(), b.to_point()]);
                }
            }
        }
    }
    let [a, b] = search.finish();
    Ok(Pair::new(points, a, b, options.metric))
}
