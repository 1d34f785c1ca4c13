//! Convex hulls.
//!
//! [`convex_hull`] is the fast one. [`andrew`], [`graham`], [`jarvis`] and [`brute_force`] give the
//! same answer by the book, and [`convex_hull_observed`] shows their steps. An [`Accumulator`]
//! takes more points than fit in memory.

mod accumulator;
mod andrew;
mod brute;
mod elimination;
mod graham;
mod jarvis;
mod options;
mod textbook;
mod tuned;

pub use accumulator::Accumulator;
pub use options::{Algorithm, Options};
pub use textbook::Step;
pub(crate) use tuned::Scratch;

use crate::kernel::point::check_finite;
use crate::{AsPoint, Observer, Result};
use textbook::Run;

/// The corners of the least convex polygon that holds all `points`, as indices.
///
/// They run counter-clockwise from the least point by x, then y, and the first is not repeated.
/// Points along an edge are left out, and of equal points the one with the lowest index stands for
/// all. No points give no corners, equal points one, and points on a line its two ends.
///
/// It takes O(n log n) at worst. When most points are well inside, as is usual, it reads the input
/// once, on all threads, and keeps only the few that could be corners. The slowest input has every
/// point on the hull, and takes about three more words a point.
///
/// # Errors
/// [`Error::NonFinite`](crate::Error::NonFinite), with the index of the first such point.
///
/// ```
/// let points = [[2, 2], [0, 0], [1, 1], [1, 0], [2, 0], [0, 2]];
/// assert_eq!(planum::convex_hull(&points)?, [1, 4, 0, 5]);
/// # Ok::<(), planum::Error>(())
/// ```
pub fn convex_hull<P: AsPoint>(points: &[P]) -> Result<Vec<usize>> {
    tuned::hull(points, false)
}

/// [`convex_hull`] with a choice of algorithm, or with the points along its edges.
///
/// # Errors
/// As [`convex_hull`].
///
/// ```
/// use planum::hull::{Options, convex_hull_with};
///
/// let points = [[0, 0], [2, 0], [1, 0], [0, 2]];
/// assert_eq!(convex_hull_with(&points, Options::new().keep_collinear(true))?, [0, 2, 1, 3]);
/// # Ok::<(), planum::Error>(())
/// ```
pub fn convex_hull_with<P: AsPoint>(points: &[P], options: Options) -> Result<Vec<usize>> {
    convex_hull_observed(points, options, &mut ())
}

/// [`convex_hull_with`], reporting each [`Step`]. [`Algorithm::Auto`] has none to report.
///
/// # Errors
/// As [`convex_hull`].
///
/// ```
/// use planum::hull::{Algorithm, Options, Step, convex_hull_observed};
///
/// let mut steps = Vec::new();
/// let options = Options::new().algorithm(Algorithm::Andrew);
/// convex_hull_observed(&[[1, 1], [0, 0], [2, 0]], options, &mut steps)?;
/// assert_eq!(steps[0], Step::Sorted { order: vec![1, 0, 2] });
/// # Ok::<(), planum::Error>(())
/// ```
pub fn convex_hull_observed<P: AsPoint, O: Observer<Step>>(
    points: &[P],
    options: Options,
    observer: &mut O,
) -> Result<Vec<usize>> {
    let algorithm = match options.algorithm {
        Algorithm::Auto => return tuned::hull(points, options.keep_collinear),
        Algorithm::Andrew => andrew::hull,
        Algorithm::Graham => graham::hull,
        Algorithm::Jarvis => jarvis::hull,
        Algorithm::BruteForce => brute::hull,
    };
    check_finite(points)?;
    let mut run = Run { points, keep_collinear: options.keep_collinear, observer };
    let mut candidates: Vec<usize> = (0..points.len()).collect();
    if options.quick_elimination {
        elimination::discard_inner(&mut run, &mut candidates);
    }
    Ok(algorithm(&mut run, candidates))
}

macro_rules! by_name {
    ($($name:ident: $algorithm:ident),*) => {$(
        #[doc = concat!("[`convex_hull`] by [`Algorithm::", stringify!($algorithm), "`].")]
        ///
        /// # Errors
        /// As [`convex_hull`].
        ///
        /// ```
        #[doc = concat!("let hull = planum::hull::", stringify!($name), "(&[[0, 4], [1, 1], [4, 0], [0, 0]]);")]
        /// assert_eq!(hull, Ok(vec![3, 2, 0]));
        /// ```
        pub fn $name<P: AsPoint>(points: &[P]) -> Result<Vec<usize>> {
            convex_hull_with(points, Options::new().algorithm(Algorithm::$algorithm))
        }
    )*};
}

by_name!(andrew: Andrew, graham: Graham, jarvis: Jarvis, brute_force: BruteForce);
