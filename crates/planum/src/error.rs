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
    /// A number lies outside the range that the function accepts.
    #[error("{name} must be {expected}")]
    InvalidArgument {
        /// The argument's name.
        name: &'static str,
        /// What it must be, in words.
        expected: &'static str,
    },
}

/// A result with this library's [`Error`].
pub type Result<T, E = Error> = std::result::Result<T, E>;
