//! The forms that every answer takes: JSON, words, a file and a picture.

mod file;
mod selection;
pub mod text;

use std::io::{self, Write};

use planum_draw::Plot;
use planum_io::Target;
use serde::{Serialize, Serializer};

use crate::earth::Space;
pub use file::numbered;
pub(crate) use file::{Attributes, FeatureEntry, add_measures, chain, float_or_null};
pub(crate) use selection::Ring;
pub use selection::Selection;

/// What an operation found. Its serialised form is what `--json` prints.
pub trait Answer: Serialize {
    /// The short answer for people.
    fn print(&self, out: &mut dyn Write) -> io::Result<()>;
    /// The file of `-o`.
    fn write(&self, out: &mut dyn Write, target: Target) -> io::Result<()>;
    /// The picture of `--plot`, and of a notebook.
    fn plot(&self) -> Plot;
    /// What its coordinates mean.
    fn space(&self) -> &Space;
    /// Whether it has a length or an area in the unit of its coordinates.
    fn has_measures(&self) -> bool {
        true
    }
}

/// A list that is made as it is written.
pub(crate) struct Lazy<F>(pub F);

impl<I: Iterator<Item: Serialize>, F: Fn() -> I> Serialize for Lazy<F> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.collect_seq(self.0())
    }
}
