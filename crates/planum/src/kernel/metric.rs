//! Distances between points, and their exact comparison.

use std::cmp::Ordering;

use super::coord::{Coord, ordered};
use super::exact_sum::ExactSum;
use super::float::{ROUNDOFF, hypot, on_common_grid};
use super::point::{AsPoint, Point, finite_points};
use crate::Result;

/// A way to measure the distance between two points.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
#[cfg_attr(feature = "serde", serde(rename_all = "snake_case"))]
#[non_exhaustive]
pub enum Metric {
    /// The straight line: `sqrt(dx^2 + dy^2)`.
    #[default]
    Euclidean,
    /// Along the axes: `|dx| + |dy|`.
    Manhattan,
    /// The king's move: `max(|dx|, |dy|)`.
    Chebyshev,
}

/// The Euclidean distance, within 4 ulps; infinite past the range of `f64`.
///
/// # Errors
/// [`Error::NonFinite`](crate::Error::NonFinite), with the argument's position.
///
/// ```
/// assert_eq!(planum::distance([4, 2], [3, -1]), Ok(10f64.sqrt()));
/// ```
pub fn distance<P: AsPoint>(a: P, b: P) -> Result<f64> {
    Metric::Euclidean.distance(a, b)
}

impl Metric {
    /// The distance from `a` to `b`, within 4 ulps; infinite past the range of `f64`.
    ///
    /// # Errors
    /// [`Error::NonFinite`](crate::Error::NonFinite), with the argument's position.
    ///
    /// ```
    /// assert_eq!(planum::Metric::Manhattan.distance([1, 0], [3, 3]), Ok(5.0));
    /// ```
    pub fn distance<P: AsPoint>(self, a: P, b: P) -> Result<f64> {
        finite_points([a, b]).map(|[a, b]| self.measure(a, b))
    }

    /// Compares the distance from `a` to `b` with that from `c` to `d`, exactly.
    ///
    /// # Errors
    /// [`Error::NonFinite`](crate::Error::NonFinite), with the position among the four points.
    ///
    /// ```
    /// // Both distances round to 1.0.
    /// let origin = [0.0, 0.0];
    /// let order = planum::Metric::Euclidean.compare((origin, [1.0, 1e-30]), (origin, [1.0, 0.0]));
    /// assert_eq!(order, Ok(std::cmp::Ordering::Greater));
    /// ```
    pub fn compare<P: AsPoint>(self, (a, b): (P, P), (c, d): (P, P)) -> Result<Ordering> {
        finite_points([a, b, c, d]).map(|points| self.order(points))
    }

    #[inline]
    pub(crate) fn measure<T: Coord>(self, a: Point<T>, b: Point<T>) -> f64 {
        match self {
            Self::Euclidean => hypot(a.x.minus(b.x), a.y.minus(b.y)),
            _ => self.rank(a, b),
        }
    }

    /// The distance, squared if Euclidean, in at most four roundings.
    #[inline(always)]
    pub(crate) fn rank<T: Coord>(self, a: Point<T>, b: Point<T>) -> f64 {
        let (dx, dy) = (a.x.minus(b.x).abs(), a.y.minus(b.y).abs());
        match self {
            Self::Euclidean => dx * dx + dy * dy,
            Self::Manhattan => dx + dy,
            Self::Chebyshev => ordered(dx, dy).1,
        }
    }

    /// The exact order of `|ab|` and `|cd|`.
    #[inline]
    pub(crate) fn order<T: Coord>(self, points: [Point<T>; 4]) -> Ordering {
        let [a, b, c, d] = points;
        filtered(self.rank(a, b), self.rank(c, d))
            .or_else(|| self.order_on_grid(points))
            .unwrap_or_else(|| self.order_in_big_integer(points))
    }

    /// Stage 2: exact in 128 bits and a carry, for all integers and for floats of like size.
    fn order_on_grid<T: Coord>(self, [a, b, c, d]: [Point<T>; 4]) -> Option<Ordering> {
        let terms = [a.x, b.x, a.y, b.y, c.x, d.x, c.y, d.y];
        let grid = if T::INTEGER {
            terms.map(|term| term.dyadic().0)
        } else {
            on_common_grid(terms.map(T::approx))?
        };
        let rank = |at: usize| {
            let [dx, dy] = [at, at + 2].map(|k| u128::from(grid[k].abs_diff(grid[k + 1])));
            let (sum, carry) = match self {
                Self::Euclidean => (dx * dx).overflowing_add(dy * dy),
                Self::Manhattan => (dx + dy, false),
                Self::Chebyshev => (dx.max(dy), false),
            };
            (carry, sum)
        };
        Some(rank(0).cmp(&rank(4)))
    }

    /// Stage 3: exact for any finite points.
    #[cold]
    fn order_in_big_integer<T: Coord>(self, [a, b, c, d]: [Point<T>; 4]) -> Ordering {
        // Each span is (from, to): forwards it adds its length, backwards it takes it away.
        let spans = |p: Point<T>, q: Point<T>| [ordered(p.x, q.x), ordered(p.y, q.y)];
        let back = |(from, to)| (to, from);
        let sign_of_sum = |spans: &[(T, T)]| {
            let mut sum = ExactSum::new();
            spans.iter().for_each(|&(from, to)| sum.add_difference(to, from));
            sum.sign()
        };
        let longer = |[x, y]: [(T, T); 2]| if sign_of_sum(&[x, back(y)]).is_ge() { x } else { y };
        let (first, second) = (spans(a, b), spans(c, d));
        match self {
            Self::Euclidean => {
                let mut sum = ExactSum::new();
                for ((p, q), (r, s)) in first.into_iter().zip(second) {
                    sum.add_product_of_differences([p, q, p, q]);
                    sum.add_product_of_differences([r, s, s, r]);
                }
                sum.sign()
            }
            Self::Manhattan => sign_of_sum(&[first[0], first[1], back(second[0]), back(second[1])]),
            Self::Chebyshev => sign_of_sum(&[longer(first), back(longer(second))]),
        }
    }
}

/// Stage 1: the order of two ranks, if rounding cannot have changed it.
///
/// A rank has no cancellation, so it is off by a factor of at most `(1 + u)^4`, plus 2^-1074 if its
/// squares underflow. `5u` and 2^-1022 cover that and the roundings here. Overflow makes the bound
/// infinite, and the comparison false.
#[inline(always)]
fn filtered(first: f64, second: f64) -> Option<Ordering> {
    let bound = 5.0 * ROUNDOFF * (first + second) + f64::MIN_POSITIVE;
    ((first - second).abs() > bound).then(|| first.total_cmp(&second))
}

/// A rank above this is of a greater distance than `rank` is. By the bound of [`filtered`] each is off by about
/// `4u`, and `12u` covers both and the roundings here. It is infinite if `rank` is.
#[inline(always)]
pub(crate) fn surely_above(rank: f64) -> f64 {
    rank * (1.0 + 12.0 * ROUNDOFF) + f64::MIN_POSITIVE
}

/// As [`surely_above`], for a lesser distance. An infinite rank may have only just overflowed.
#[inline(always)]
pub(crate) fn surely_below(rank: f64) -> f64 {
    ordered(rank, f64::MAX).0 * (1.0 - 12.0 * ROUNDOFF) - f64::MIN_POSITIVE
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn each_stage_is_reached_and_agrees_with_the_next() {
        let mut rng = fastrand::Rng::with_seed(2);
        for metric in [Metric::Euclidean, Metric::Manhattan, Metric::Chebyshev] {
            let mut decided = [0; 3];
            for _ in 0..10_000 {
                let step = Point::new(rng.f64(), rng.f64()).to_vector();
                let [a, c] = [[1.0, 1e-9][rng.usize(..2)], [1.0, 99.0][rng.usize(..2)]]
                    .map(|size| Point::new(rng.f64() * size, rng.f64() * size));
                let points = [a, a + step, c, c + step];
                let truth = metric.order_in_big_integer(points);
                let ranks = (metric.rank(a, a + step), metric.rank(c, c + step));
                let stages =
                    [filtered(ranks.0, ranks.1), metric.order_on_grid(points), Some(truth)];
                assert!(stages.iter().flatten().all(|&order| order == truth), "{points:?}");
                decided[stages.iter().position(Option::is_some).unwrap()] += 1;
            }
            assert!(decided.iter().all(|&count| count > 500), "{decided:?}");
        }
    }
}
