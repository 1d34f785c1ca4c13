//! The words by which the Python and npm packages name their options. Where there is a default, it comes first.

use planum::Metric;
use planum::buffer::{Cap, Join};
use planum::overlay::{Fill, Operation};

pub type Words<'a, T> = &'a [(&'a str, T)];

pub const CAPS: Words<Cap> = &[("round", Cap::Round), ("flat", Cap::Flat), ("square", Cap::Square)];
pub const FILLS: Words<Fill> = &[("even-odd", Fill::EvenOdd), ("non-zero", Fill::NonZero)];
pub const JOINS: Words<Join> =
    &[("round", Join::Round), ("mitre", Join::Mitre), ("bevel", Join::Bevel)];
pub const METRICS: Words<Metric> = &[
    ("euclidean", Metric::Euclidean),
    ("manhattan", Metric::Manhattan),
    ("chebyshev", Metric::Chebyshev),
];
pub const OPERATIONS: Words<Operation> = &[
    ("union", Operation::Union),
    ("intersection", Operation::Intersection),
    ("difference", Operation::Difference),
    ("xor", Operation::Xor),
];

/// The value that goes with a word. The error is what was expected, as in "one of round, flat, square".
pub fn choose<T: Copy>(word: &str, words: Words<T>) -> Result<T, String> {
    words.iter().find(|own| own.0 == word).map(|own| own.1).ok_or_else(|| {
        format!("one of {}", Vec::from_iter(words.iter().map(|own| own.0)).join(", "))
    })
}
