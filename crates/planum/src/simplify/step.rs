//! What a simplification reports.

use crate::Point;

/// A step of a simplification. Each `path` is a run of input vertices, and its shortcut joins the first to the last.
#[derive(Clone, Debug, PartialEq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
#[cfg_attr(feature = "serde", serde(rename_all = "snake_case"))]
#[non_exhaustive]
pub enum Step {
    /// The shapes are cut into runs at these vertices, which stay.
    Fixed {
        /// In the order of the input.
        vertices: Vec<Point<f64>>,
    },
    /// The run strays from its shortcut by more than the tolerance, and is split.
    TooFar {
        /// The run.
        path: Vec<Point<f64>>,
        /// Where in it the split is.
        at: usize,
    },
    /// The run is within the tolerance, but its shortcut is not free, so it is split.
    Blocked {
        /// The run.
        path: Vec<Point<f64>>,
        /// Where in it the split is.
        at: usize,
        /// A vertex that the shortcut would sweep over; `None` if another run has the same ends, and takes it.
        by: Option<Point<f64>>,
    },
    /// The shortcut replaces the run.
    Shortcut {
        /// The run.
        path: Vec<Point<f64>>,
    },
}
