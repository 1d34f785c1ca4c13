//! A route, and the points on it.

use crate::kernel::float::total_length;
use crate::{Coord, Point};

/// A way from the start to the goal.
#[derive(Clone, Debug, PartialEq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
#[non_exhaustive]
pub struct Route<T> {
    /// The start, each point at which it bends, and the goal.
    pub waypoints: Vec<Waypoint<T>>,
    /// Its length, within 8 ulps of that through the waypoints; infinite past the range of `f64`.
    pub length: f64,
}

/// A point of a [`Route`].
#[derive(Clone, Copy, Debug, PartialEq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
#[cfg_attr(feature = "serde", serde(rename_all = "snake_case"))]
pub enum Waypoint<T> {
    /// An end, or a vertex of the input.
    Given(Point<T>),
    /// The nearest point to where two edges cross. A route bends at one only where the parts of a
    /// region overlap.
    Crossing(Point<f64>),
}

impl<T: Coord> Waypoint<T> {
    /// The nearest point with `f64` coordinates.
    ///
    /// ```
    /// assert_eq!(planum::route::Waypoint::Given([1, 2].into()).to_f64(), [1.0, 2.0].into());
    /// ```
    pub fn to_f64(self) -> Point<f64> {
        match self {
            Self::Given(point) => point.to_f64(),
            Self::Crossing(point) => point,
        }
    }

    #[inline]
    pub(super) fn offset_to(self, other: Self) -> (f64, f64) {
        match (self, other) {
            (Self::Given(a), Self::Given(b)) => (b.x.minus(a.x), b.y.minus(a.y)),
            _ => (other.to_f64().x - self.to_f64().x, other.to_f64().y - self.to_f64().y),
        }
    }
}

impl<T: Coord> Route<T> {
    pub(super) fn through(waypoints: Vec<Waypoint<T>>) -> Self {
        Self {
            length: total_length(waypoints.windows(2).map(|leg| leg[0].offset_to(leg[1]))),
            waypoints,
        }
    }
}
