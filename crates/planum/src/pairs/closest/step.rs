//! What the textbook algorithms report.

use std::ops::Range;

/// A step of a textbook closest-pair algorithm. Numbers are indices into the points, and ranges
/// are positions in the order of [`Step::Sorted`].
#[derive(Clone, Debug, PartialEq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
#[cfg_attr(feature = "serde", serde(rename_all = "snake_case"))]
#[non_exhaustive]
pub enum Step {
    /// The points were sorted by x, then y. If some are equal, only those are compared after this.
    Sorted {
        /// The points in that order.
        order: Vec<usize>,
    },
    /// Divide and conquer cut a range in two, and solves the left half first.
    Divide {
        /// The range.
        range: Range<usize>,
        /// The position where the right half starts. The cut is the vertical line through it.
        middle: usize,
    },
    /// Divide and conquer has solved and merged both halves, and searches the strip about the cut.
    Strip {
        /// The range of the matching [`Step::Divide`].
        range: Range<usize>,
        /// The point that the cut runs through.
        through: usize,
        /// How far the strip extends to each side: the best distance so far.
        half_width: f64,
        /// The points in the strip, from the bottom up.
        members: Vec<usize>,
    },
    /// The sweep line reached a point.
    Advance {
        /// The point.
        index: usize,
        /// How far the strip extends behind the line: the best distance so far, or infinity.
        width: f64,
    },
    /// A point fell behind the sweep's strip.
    Leave {
        /// The point.
        index: usize,
    },
    /// A point joined the sweep's strip, after its comparisons.
    Enter {
        /// The point.
        index: usize,
    },
    /// A pair was held against the best so far.
    Compare {
        /// The pair, the lesser index first.
        indices: [usize; 2],
    },
    /// That pair is the best so far: closer, or as close with lesser indices.
    Best {
        /// The pair, the lesser index first.
        indices: [usize; 2],
        /// Its distance, rounded.
        distance: f64,
    },
}
