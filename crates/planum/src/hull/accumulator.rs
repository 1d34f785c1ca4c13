//! The hull of points that arrive in chunks.

use super::tuned;
use crate::{AsPoint, Coord, Error, Point, Result};

/// Takes points a chunk at a time, in memory proportional to the hull and one chunk.
///
/// Points are numbered in order of arrival, and the result is what
/// [`convex_hull`](super::convex_hull) gives for all of them in one slice. The whole takes
/// O(n log n) however the points are cut up. Accumulators that were filled apart can be merged.
///
/// ```
/// use planum::{Point, hull::Accumulator};
///
/// let mut first = Accumulator::new();
/// first.push(&[[0, 0], [1, 1], [4, 0]])?;
/// let mut second = Accumulator::new();
/// second.push(&[[2, 1], [0, 4]])?;
/// first.merge(second);
/// assert_eq!(first.count(), 5);
/// assert_eq!(first.hull(), [(0, Point::new(0, 0)), (2, Point::new(4, 0)), (4, Point::new(0, 4))]);
/// # Ok::<(), planum::Error>(())
/// ```
#[derive(Clone, Debug, Default)]
pub struct Accumulator<T> {
    /// Those that may be on the hull. Among equal points, the lowest number is first.
    kept: Vec<Numbered<T>>,
    /// How many were left by the last reduction.
    reduced: usize,
    count: usize,
    keep_collinear: bool,
}

#[derive(Clone, Copy, Debug)]
struct Numbered<T>(usize, Point<T>);

impl<T: Coord> AsPoint for Numbered<T> {
    type Coord = T;

    #[inline(always)]
    fn to_point(&self) -> Point<T> {
        self.1
    }
}

impl<T: Coord> Accumulator<T> {
    /// An empty accumulator of corners. See [`Accumulator`] for an example.
    pub fn new() -> Self {
        Self::default()
    }

    /// An empty accumulator that also keeps the points along the edges, as
    /// [`Options::keep_collinear`](super::Options::keep_collinear) does.
    ///
    /// ```
    /// let mut hull = planum::hull::Accumulator::keeping_collinear();
    /// hull.push(&[[0, 0], [2, 0], [4, 0], [0, 4]])?;
    /// assert_eq!(hull.hull().len(), 4);
    /// # Ok::<(), planum::Error>(())
    /// ```
    pub fn keeping_collinear() -> Self {
        Self { keep_collinear: true, ..Self::default() }
    }

    /// Takes the next points. See [`Accumulator`] for an example.
    ///
    /// # Errors
    /// [`Error::NonFinite`], with the point's number among all. The chunk is then not taken.
    pub fn push<P: AsPoint<Coord = T>>(&mut self, chunk: &[P]) -> Result<()> {
        let hull = tuned::hull(chunk, self.keep_collinear).map_err(|error| match error {
            Error::NonFinite { index } => Error::NonFinite { index: self.count + index },
            other => other,
        })?;
        self.append(hull.into_iter().map(|i| Numbered(i, chunk[i].to_point())), chunk.len());
        Ok(())
    }

    /// Takes all the points of `other`, numbered as if they were pushed now. Points along the
    /// edges are kept only if both accumulators keep them. See [`Accumulator`] for an example.
    pub fn merge(&mut self, other: Self) {
        self.keep_collinear &= other.keep_collinear;
        self.append(other.kept.into_iter(), other.count);
    }

    /// How many points it has taken. See [`Accumulator`] for an example.
    pub fn count(&self) -> usize {
        self.count
    }

    /// The hull so far: each point with its number. See [`Accumulator`] for an example.
    pub fn hull(&self) -> Vec<(usize, Point<T>)> {
        self.reduce().map(|Numbered(number, point)| (number, point)).collect()
    }

    /// The numbers of the points that it still holds, in no order. No other point taken so far
    /// can be on the hull, so whatever you store about the others can go.
    ///
    /// ```
    /// let mut hull = planum::hull::Accumulator::new();
    /// hull.push(&[[0, 0], [1, 1], [4, 0], [0, 4]])?;
    /// let mut names = std::collections::BTreeMap::from([(0, "a"), (1, "b"), (2, "c"), (3, "d")]);
    /// names.retain(|&number, _| hull.candidates().any(|kept| kept == number));
    /// assert_eq!(names.into_values().collect::<String>(), "acd");
    /// # Ok::<(), planum::Error>(())
    /// ```
    pub fn candidates(&self) -> impl ExactSizeIterator<Item = usize> {
        self.kept.iter().map(|kept| kept.0)
    }

    fn append(&mut self, points: impl Iterator<Item = Numbered<T>>, count: usize) {
        let first = self.count;
        self.kept.extend(points.map(|Numbered(number, point)| Numbered(first + number, point)));
        self.count += count;
        // Waiting until the store has doubled spreads the cost of a large hull over new points.
        if self.kept.len() > 2 * self.reduced + 64 {
            self.kept = self.reduce().collect();
            self.reduced = self.kept.len();
        }
    }

    fn reduce(&self) -> impl Iterator<Item = Numbered<T>> {
        let hull = tuned::hull(&self.kept, self.keep_collinear).expect("push checks every point");
        hull.into_iter().map(|position| self.kept[position])
    }
}
