//! The closest pair of points.
//!
//! [`closest_pair`] is the fast one. [`closest_pair_with`] offers other metrics and the textbook
//! algorithms, and [`closest_pair_observed`] shows their steps.

mod best;
mod brute;
mod divide;
mod options;
mod scan;
mod sieve;
mod slabs;
mod step;
mod sweep;
mod textbook;

pub use options::{Algorithm, Options};
pub use step::Step;

use super::Pair;
use crate::kernel::point::check_finite;
use crate::{AsPoint, Error, Observer, Result};
use best::{Best, IndexedPoint};
use textbook::Run;

/// The two points with the least Euclidean distance between them.
///
/// Distances are compared exactly. Of pairs that tie, the answer is the least `[i, j]` with
/// `i < j`. Equal points are a pair at distance 0.
///
/// It takes O(n log n) at worst and about linear time on spread-out points, on all threads. It
/// holds one copy of the points with their indices, and up to four if most share one x.
///
/// # Errors
/// [`Error::NonFinite`] with the index of the first such point, or else [`Error::TooFewPoints`].
///
/// ```
/// let pair = planum::pairs::closest::closest_pair(&[[0, 0], [20, 1], [3, 4], [9, 9]])?;
/// assert_eq!((pair.indices, pair.distance), ([0, 2], 5.0));
/// # Ok::<(), planum::Error>(())
/// ```
pub fn closest_pair<P: AsPoint>(points: &[P]) -> Result<Pair> {
    closest_pair_with(points, Options::new())
}

/// [`closest_pair`] with a choice of metric and algorithm.
///
/// # Errors
/// As [`closest_pair`].
///
/// ```
/// use planum::pairs::closest::{Options, closest_pair_with};
///
/// let options = Options::new().metric(planum::Metric::Manhattan);
/// let pair = closest_pair_with(&[[0, 0], [3, 3], [-5, 0]], options)?;
/// assert_eq!((pair.indices, pair.distance), ([0, 2], 5.0));
/// # Ok::<(), planum::Error>(())
/// ```
pub fn closest_pair_with<P: AsPoint>(points: &[P], options: Options) -> Result<Pair> {
    closest_pair_observed(points, options, &mut ())
}

/// [`closest_pair_with`], reporting each [`Step`]. [`Algorithm::Auto`] has none to report.
///
/// # Errors
/// As [`closest_pair`].
///
/// ```
/// use planum::pairs::closest::{Algorithm, Options, Step, closest_pair_observed};
///
/// let mut steps = Vec::new();
/// let options = Options::new().algorithm(Algorithm::Sweep);
/// closest_pair_observed(&[[1, 1], [0, 0], [5, 0]], options, &mut steps)?;
/// assert_eq!(steps[0], Step::Sorted { order: vec![1, 0, 2] });
/// assert!(steps.contains(&Step::Leave { index: 1 }));
/// # Ok::<(), planum::Error>(())
/// ```
pub fn closest_pair_observed<P: AsPoint, O: Observer<Step>>(
    points: &[P],
    options: Options,
    observer: &mut O,
) -> Result<Pair> {
    check_finite(points)?;
    if points.len() < 2 {
        return Err(Error::TooFewPoints { needed: 2, found: points.len() });
    }
    let mut best = Best::new(options.metric);
    let indexed =
        || (0..points.len()).map(|index| IndexedPoint::of(points, index)).collect::<Vec<_>>();
    let mut run = Run { best: &mut best, observer };
    match options.algorithm {
        Algorithm::Auto => slabs::search(points, run.best),
        Algorithm::DivideAndConquer => divide::search(&mut run, &mut indexed()),
        Algorithm::Sweep => sweep::search(&mut run, &mut indexed()),
        Algorithm::BruteForce => brute::search(&mut run, &indexed()),
    }
    let [a, b] = best.indices();
    Ok(Pair::new(points, a, b, options.metric))
}
