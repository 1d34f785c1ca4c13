//! Convex polygons: point location and separating lines.

use crate::kernel::point::check_finite;
use crate::kernel::predicates::{cross_sign, lies_on, turn};
use crate::locate::Location;
use crate::{AsPoint, Coord, Error, Point, Result, Turn, convex_hull};

/// A convex polygon, which may be just a segment or a point.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct ConvexPolygon<T> {
    corners: Vec<Point<T>>,
    indices: Vec<usize>,
}

/// A line between two convex polygons, given by their corners and so exact.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
#[cfg_attr(feature = "serde", serde(rename_all = "snake_case"))]
pub enum Separation<T> {
    /// The line along this edge of the first polygon, which lies on it or to its left. All of the
    /// second lies strictly to its right.
    EdgeOfFirst(Point<T>, Point<T>),
    /// The same, with the polygons exchanged.
    EdgeOfSecond(Point<T>, Point<T>),
    /// Both lie on one line, and these are the nearest points of the first and of the second.
    /// Every perpendicular between the two separates them.
    Across(Point<T>, Point<T>),
}

impl<T: Coord> ConvexPolygon<T> {
    /// The polygon of a ring, closed or not, in either direction. Repeated and collinear vertices
    /// are dropped. It costs one [`convex_hull`].
    ///
    /// # Errors
    /// As [`ConvexPolygon::hull_of`], or [`Error::InvalidArgument`] unless the ring goes once
    /// around a convex shape.
    ///
    /// ```
    /// # use planum::proximity::ConvexPolygon;
    /// assert!(ConvexPolygon::new(&[[0, 0], [0, 4], [4, 0]]).is_ok());
    /// assert!(ConvexPolygon::new(&[[0, 0], [0, 4], [1, 1], [4, 0]]).is_err());
    /// ```
    pub fn new<P: AsPoint<Coord = T>>(ring: &[P]) -> Result<Self> {
        check_finite(ring)?;
        let mut path: Vec<_> = ring.iter().map(P::to_point).collect();
        path.dedup();
        if path.len() > 1 && path.first() == path.last() {
            path.pop();
        }
        let (mut left, mut right, mut reversals) = (false, false, 0);
        for at in 0..path.len() {
            let [a, b, c] = [0, 1, 2].map(|step| path[(at + step) % path.len()]);
            let bend = turn(a, b, c);
            left |= bend == Turn::Left;
            right |= bend == Turn::Right;
            reversals += usize::from(a.precedes(b) != b.precedes(c));
        }
        if (left && right) || reversals > 2 {
            return Err(Error::InvalidArgument { name: "the ring", expected: "convex" });
        }
        Self::hull_of(ring)
    }

    /// The convex hull of some points.
    ///
    /// # Errors
    /// As [`convex_hull`], or [`Error::TooFewPoints`] if there are none.
    ///
    /// ```
    /// let hull = planum::proximity::ConvexPolygon::hull_of(&[[2, 2], [1, 1], [0, 0]])?;
    /// assert_eq!(hull.indices(), [2, 0]);
    /// assert_eq!(hull.corners()[1], planum::Point::new(2, 2));
    /// # Ok::<(), planum::Error>(())
    /// ```
    pub fn hull_of<P: AsPoint<Coord = T>>(points: &[P]) -> Result<Self> {
        if points.is_empty() {
            return Err(Error::TooFewPoints { needed: 1, found: 0 });
        }
        let indices = convex_hull(points)?;
        Ok(Self { corners: indices.iter().map(|&at| points[at].to_point()).collect(), indices })
    }

    /// The corners, counter-clockwise from the least by x, then y. See [`Self::hull_of`].
    pub fn corners(&self) -> &[Point<T>] {
        &self.corners
    }

    /// The index of each corner in the input. See [`Self::hull_of`].
    pub fn indices(&self) -> &[usize] {
        &self.indices
    }

    /// Where a point lies, in O(log n). A segment or a point is all boundary.
    ///
    /// # Errors
    /// [`Error::InvalidArgument`] if the point is not finite.
    ///
    /// ```
    /// let triangle = planum::proximity::ConvexPolygon::new(&[[0, 0], [4, 0], [0, 4]])?;
    /// assert_eq!(triangle.locate([2, 2])?, planum::locate::Location::Boundary);
    /// # Ok::<(), planum::Error>(())
    /// ```
    pub fn locate(&self, point: impl AsPoint<Coord = T>) -> Result<Location> {
        let point = point.to_point();
        if !point.is_finite() {
            return Err(Error::InvalidArgument { name: "the point", expected: "finite" });
        }
        let corners = &self.corners[..];
        let (first, last) = (corners[0], corners[corners.len() - 1]);
        if corners.len() < 3 {
            let on = lies_on(point, first, last);
            return Ok(if on { Location::Boundary } else { Location::Outside });
        }
        // The diagonals from the first corner cut the polygon into a fan of triangles.
        let diagonals = &corners[2..corners.len() - 1];
        let at = 1 + diagonals.partition_point(|&end| turn(first, end, point) == Turn::Left);
        let turns = [(first, corners[1]), (corners[at], corners[at + 1]), (last, first)]
            .map(|(a, b)| turn(a, b, point));
        Ok(if turns.contains(&Turn::Right) {
            Location::Outside
        } else if turns.contains(&Turn::Collinear) {
            Location::Boundary
        } else {
            Location::Inside
        })
    }

    /// A line that separates this polygon from `other`, or `None` if they meet, in O(n + m).
    ///
    /// It is the first edge of this polygon that separates them, or else the first of `other`.
    ///
    /// ```
    /// # use planum::proximity::{ConvexPolygon, Separation};
    /// let triangle = ConvexPolygon::new(&[[0, 0], [4, 0], [0, 4]])?;
    /// let line = triangle.separation(&ConvexPolygon::new(&[[3, 3], [5, 2]])?);
    /// assert_eq!(line, Some(Separation::EdgeOfFirst([4, 0].into(), [0, 4].into())));
    /// # Ok::<(), planum::Error>(())
    /// ```
    pub fn separation(&self, other: &Self) -> Option<Separation<T>> {
        if let Some((a, b)) = separating_edge(&self.corners, &other.corners) {
            return Some(Separation::EdgeOfFirst(a, b));
        }
        if let Some((a, b)) = separating_edge(&other.corners, &self.corners) {
            return Some(Separation::EdgeOfSecond(a, b));
        }
        // Some edge separates any disjoint polygons that do not lie on one line.
        let ends = |corners: &[Point<T>]| (corners.len() < 3).then(|| corners[corners.len() - 1]);
        let (own_end, other_end) = (ends(&self.corners)?, ends(&other.corners)?);
        if own_end.precedes(other.corners[0]) {
            return Some(Separation::Across(own_end, other.corners[0]));
        }
        other_end.precedes(self.corners[0]).then(|| Separation::Across(self.corners[0], other_end))
    }

    /// Whether the two have a point in common, in O(n + m).
    ///
    /// ```
    /// # use planum::proximity::ConvexPolygon;
    /// let triangle = ConvexPolygon::new(&[[0, 0], [4, 0], [0, 4]])?;
    /// assert!(triangle.intersects(&ConvexPolygon::new(&[[2, 2], [5, 2]])?));
    /// # Ok::<(), planum::Error>(())
    /// ```
    pub fn intersects(&self, other: &Self) -> bool {
        self.separation(other).is_none()
    }

    /// The same as [`ConvexPolygon::intersects`], which has an example. It is not the DE-9IM
    /// predicate that is known as *meets* or *touches*.
    pub fn meets(&self, other: &Self) -> bool {
        self.intersects(other)
    }
}

/// The first edge of `own` with all of `other` strictly to its right, by rotating calipers.
fn separating_edge<T: Coord>(own: &[Point<T>], other: &[Point<T>]) -> Option<(Point<T>, Point<T>)> {
    let next = |at: usize, len: usize| if at + 1 == len { 0 } else { at + 1 };
    let mut leftmost = 0;
    (0..own.len()).find_map(|edge| {
        let (a, b) = (own[edge], own[next(edge, own.len())]);
        let gains = |from: usize, to: usize| cross_sign(a, b, other[from], other[to]).is_gt();
        // Calipers need each turn to be less than a half-turn, and a segment makes a half-turn at
        // each end.
        if edge == 0 || own.len() == 2 {
            leftmost = (1..other.len()).fold(0, |best, at| if gains(best, at) { at } else { best });
        }
        while gains(leftmost, next(leftmost, other.len())) {
            leftmost = next(leftmost, other.len());
        }
        (turn(a, b, other[leftmost]) == Turn::Right).then_some((a, b))
    })
}
