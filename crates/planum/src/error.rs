//! The one error type of the library.

/// Why a question has no answer.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// A coordinate is NaN or infinite.
    #[error("the item at index {index} has a coordinate that is NaN or infinite")]
    NonFinite {
        /// The first such item of a slice, or the position of such an argument, from 0.
        index: usize,
    },
    /// The result does not fit the coordinate type.
    #[error("the result does not fit the coordinate type")]
    Overflow,
    /// Two points that should define a line are the same point.
    #[error("the two points of the line are the same point")]
    DegenerateLine,
    /// There are not enough points for the question.
    #[error("this needs at least {needed} points, but there are {found}")]
    TooFewPoints {
        /// The fewest that have an answer.
        needed: usize,
        /// How many were given.
        found: usize,
    },
    /// All the points lie on one line, so they enclose nothing.
    #[error("all the points lie on one line")]
    AllCollinear,
    /// The input has more items than an index can number.
    #[error("the input has more than {limit} items")]
    TooLarge {
        /// The most that the function takes.
        limit: usize,
    },
    /// An end of a route lies inside an obstacle, or where obstacles meet with no room between.
    #[error("the {end} is inside obstacle {index}")]
    InsideObstacle {
        /// Which end.
        end: End,
        /// The first such obstacle.
        index: usize,
    },
    /// An end of a route lies outside the region to which routes are confined.
    #[error("the {end} is outside the region")]
    OutsideRegion {
        /// Which end.
        end: End,
    },
    /// An end lies inside the hull of the obstacles, so there is no way round it.
    #[error("the {end} is inside the hull of the obstacles, so the hull method does not apply")]
    InsideHull {
        /// Which end.
        end: End,
    },
    /// An arc of a graph has a weight that is negative, NaN or infinite.
    #[error("the arc from {from} to {to} has the weight {weight}; it must be finite and 0 or more")]
    InvalidWeight {
        /// The node that it leaves, as text.
        from: String,
        /// The node that it leads to, as text.
        to: String,
        /// Its weight, as text.
        weight: String,
    },
    /// A graph has no node with this number.
    #[error("there is no node {node}")]
    UnknownNode {
        /// The number.
        node: usize,
    },
    /// A number lies outside the range that the function accepts.
    #[error("{name} must be {expected}")]
    InvalidArgument {
        /// The argument's name.
        name: &'static str,
        /// What it must be, in words.
        expected: &'static str,
    },
    /// The shape that was computed for a row of a column cannot be stored.
    #[error("the result for row {row} has a coordinate past the range of 64-bit floats")]
    RowOverflow {
        /// The first such row, from 0.
        row: usize,
    },
}

/// One end of a path or a route.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
#[cfg_attr(feature = "serde", serde(rename_all = "snake_case"))]
pub enum End {
    /// Where it starts.
    Start,
    /// Where it should arrive.
    Goal,
}

impl std::fmt::Display for End {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        f.pad(if *self == Self::Start { "start" } else { "goal" })
    }
}

/// Fails unless `count` items, and a few marker values, can be numbered in 32 bits.
pub(crate) fn check_size(count: usize) -> Result<()> {
    const LIMIT: usize = i32::MAX as usize;
    if count > LIMIT { Err(Error::TooLarge { limit: LIMIT }) } else { Ok(()) }
}

/// A result with this library's [`Error`].
pub type Result<T, E = Error> = std::result::Result<T, E>;
