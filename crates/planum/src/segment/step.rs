//! The steps of the textbook algorithms on segments.

use crate::Turn;

/// A step of a textbook algorithm on segments. Numbers are indices into the segments.
#[derive(Clone, Debug, PartialEq, Eq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
#[cfg_attr(feature = "serde", serde(rename_all = "snake_case"))]
#[non_exhaustive]
pub enum Step {
    /// The two-segment test compared the bounding boxes.
    Boxes {
        /// Whether they share a point.
        overlap: bool,
    },
    /// The two-segment test asked on which side of one segment the other's ends are.
    Straddle {
        /// The segment whose line is used: 0 or 1.
        line: usize,
        /// The turn from it to the other's start and end.
        turns: [Turn; 2],
    },
    /// A sweep reached a segment's lesser end, and made it active.
    Insert {
        /// The segment.
        index: usize,
        /// Its place among the active ones, from 0: from the bottom if they are kept in order.
        position: usize,
    },
    /// A sweep reached a segment's greater end, and dropped it.
    Remove {
        /// The segment.
        index: usize,
    },
    /// Two segments were tested.
    Test {
        /// The segments, the lesser index first.
        indices: [usize; 2],
        /// Whether they meet.
        meet: bool,
    },
    /// The orthogonal count reached a vertical segment, and counted the horizontal ones across it.
    Count {
        /// The vertical segment.
        index: usize,
        /// How many it meets.
        meetings: u64,
    },
}
