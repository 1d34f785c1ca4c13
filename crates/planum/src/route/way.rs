//! A route, and the points on it.

use super::length;
use crate::topology::vertex::Vertex;
use crate::{Coord, Point};

/// A way from the start to the goal.
#[derive(Clone, Debug, PartialEq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
#[non_exhaustive]
pub struct Route<T> {
    /// The start, each point at which it bends, and the goal.
    pub waypoints: Vec<Waypoint<T>>,
    /// Its length, within 8 ulps; infinite past the range of `f64`. It is measured through the true
    /// place of each crossing, not the rounded one.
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
}

impl<T: Coord> Vertex<T> {
    #[inline]
    pub(super) fn waypoint(&self) -> Waypoint<T> {
        if let Self::Given(point) = self {
            Waypoint::Given(*point)
        } else {
            Waypoint::Crossing(self.rounded())
        }
    }
}

impl<T: Coord> Route<T> {
    pub(super) fn through(vertices: &[Vertex<T>]) -> Self {
        Self {
            waypoints: vertices.iter().map(Vertex::waypoint).collect(),
            length: length::total(vertices),
        }
    }
}
