//! Axis-aligned boxes.

use super::coord::{Coord, ordered};
use super::point::{AsPoint, Point, check_finite, finite_points};
use crate::Result;

/// A closed box with horizontal and vertical sides. It may be flat, or a single point.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "serde", derive(serde::Serialize))]
pub struct BoundingBox<T> {
    pub(crate) min: Point<T>,
    pub(crate) max: Point<T>,
}

#[cfg(feature = "serde")]
impl<'de, T: Coord + serde::Deserialize<'de>> serde::Deserialize<'de> for BoundingBox<T> {
    fn deserialize<D: serde::Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        #[derive(serde::Deserialize)]
        #[serde(rename = "BoundingBox")]
        struct Corners<T> {
            min: Point<T>,
            max: Point<T>,
        }

        let Corners { min, max } = Corners::<T>::deserialize(deserializer)?;
        Self::new(min, max).ok().filter(|bounds| bounds.min == min).ok_or_else(|| {
            serde::de::Error::custom("a box has finite corners, and its min is at most its max")
        })
    }
}

impl<T: Coord> BoundingBox<T> {
    /// The box with these two opposite corners, in any order.
    ///
    /// # Errors
    /// [`Error::NonFinite`](crate::Error::NonFinite), with the argument's position.
    ///
    /// ```
    /// let bounds = planum::BoundingBox::new([4, 0], [1, 2])?;
    /// assert_eq!((bounds.min(), bounds.max()), ([1, 0].into(), [4, 2].into()));
    /// # Ok::<(), planum::Error>(())
    /// ```
    pub fn new<P: AsPoint<Coord = T>>(a: P, b: P) -> Result<Self> {
        finite_points([a, b]).map(|[a, b]| Self::spanning(a, b))
    }

    /// The least box that holds all `points`, or `None` if there are none.
    ///
    /// # Errors
    /// [`Error::NonFinite`](crate::Error::NonFinite), with the point's index.
    ///
    /// ```
    /// # use planum::BoundingBox;
    /// let bounds = BoundingBox::of(&[[1, 5], [3, 0], [2, 2]])?;
    /// assert_eq!(bounds, Some(BoundingBox::new([1, 0], [3, 5])?));
    /// # Ok::<(), planum::Error>(())
    /// ```
    pub fn of<P: AsPoint<Coord = T>>(points: &[P]) -> Result<Option<Self>> {
        check_finite(points)?;
        Ok(Self::around(points.iter().map(P::to_point)))
    }

    /// The corner with the least x and y. See [`BoundingBox::new`] for an example.
    #[inline]
    pub fn min(&self) -> Point<T> {
        self.min
    }

    /// The corner with the greatest x and y. See [`BoundingBox::new`] for an example.
    #[inline]
    pub fn max(&self) -> Point<T> {
        self.max
    }

    /// Whether `point` is inside or on the boundary. A NaN is in no box.
    ///
    /// ```
    /// assert!(planum::BoundingBox::new([0, 0], [2, 2])?.contains([2, 1]));
    /// # Ok::<(), planum::Error>(())
    /// ```
    #[inline]
    pub fn contains(&self, point: impl AsPoint<Coord = T>) -> bool {
        let point = point.to_point();
        self.intersects(&Self { min: point, max: point })
    }

    /// Whether the boxes share a point. Touching counts.
    ///
    /// ```
    /// # use planum::BoundingBox;
    /// assert!(BoundingBox::new([0, 0], [2, 2])?.intersects(&BoundingBox::new([2, 2], [3, 3])?));
    /// # Ok::<(), planum::Error>(())
    /// ```
    #[inline]
    pub fn intersects(&self, other: &Self) -> bool {
        (self.min.x <= other.max.x)
            & (other.min.x <= self.max.x)
            & (self.min.y <= other.max.y)
            & (other.min.y <= self.max.y)
    }

    /// The same as [`BoundingBox::intersects`], which is the better name: in DE-9IM, shapes that
    /// only touch, or of which one holds the other, do not *overlap*.
    #[inline]
    pub fn overlaps(&self, other: &Self) -> bool {
        self.intersects(other)
    }

    /// The least box that holds both.
    ///
    /// ```
    /// # use planum::BoundingBox;
    /// let both = BoundingBox::new([0, 0], [1, 1])?.union(&BoundingBox::new([3, 0], [4, 2])?);
    /// assert_eq!(both, BoundingBox::new([0, 0], [4, 2])?);
    /// # Ok::<(), planum::Error>(())
    /// ```
    #[inline]
    #[must_use]
    pub fn union(&self, other: &Self) -> Self {
        Self {
            min: Point::new(ordered(self.min.x, other.min.x).0, ordered(self.min.y, other.min.y).0),
            max: Point::new(ordered(self.max.x, other.max.x).1, ordered(self.max.y, other.max.y).1),
        }
    }

    #[inline]
    pub(crate) fn spanning(a: Point<T>, b: Point<T>) -> Self {
        let (x, y) = (ordered(a.x, b.x), ordered(a.y, b.y));
        Self { min: Point::new(x.0, y.0), max: Point::new(x.1, y.1) }
    }

    /// Whether all of `other` is inside or on the boundary.
    #[inline]
    pub(crate) fn covers(&self, other: &Self) -> bool {
        self.contains(other.min) & self.contains(other.max)
    }

    /// What it shares with a box that it meets.
    #[inline]
    pub(crate) fn common(&self, other: &Self) -> Self {
        Self {
            min: Point::new(ordered(self.min.x, other.min.x).1, ordered(self.min.y, other.min.y).1),
            max: Point::new(ordered(self.max.x, other.max.x).0, ordered(self.max.y, other.max.y).0),
        }
    }

    /// The box a step of the type farther out, where the type has room.
    #[inline]
    pub(crate) fn widened(&self) -> Self {
        let step = |Point { x, y }: Point<T>, side: usize| {
            Point::new(x.with_neighbours()[side], y.with_neighbours()[side])
        };
        Self { min: step(self.min, 0), max: step(self.max, 2) }
    }

    #[inline]
    pub(crate) fn of_vertices(vertices: &[[T; 2]]) -> Option<Self> {
        Self::around(vertices.iter().map(|&vertex| vertex.into()))
    }

    #[inline]
    pub(crate) fn around(points: impl Iterator<Item = Point<T>>) -> Option<Self> {
        points.map(|point| Self { min: point, max: point }).reduce(|all, next| all.union(&next))
    }

    /// Half its width and height, rounded. Unlike the whole, they never overflow.
    #[inline]
    pub(crate) fn half_sides(&self) -> [f64; 2] {
        let (min, max) = (self.min.to_f64(), self.max.to_f64());
        [0.5 * max.x - 0.5 * min.x, 0.5 * max.y - 0.5 * min.y]
    }

    /// Whether it is at least about as wide as it is tall.
    #[inline]
    pub(crate) fn is_wide(&self) -> bool {
        let [width, height] = self.half_sides();
        width >= height
    }
}
