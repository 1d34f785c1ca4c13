//! The forms that every answer takes: JSON, words, a file and a picture.

mod file;
mod selection;
pub mod text;

use std::io::{self, Write};

use planum_draw::Plot;
use planum_io::OutputFormat;
use serde::{Serialize, Serializer};

pub use file::numbered;
pub(crate) use file::{Attributes, add_measures, chain, float_or_null};
pub(crate) use selection::Ring;
pub use selection::Selection;

/// What an operation found. Its serialised form is what `--json` prints.
pub trait Answer: Serialize {
    /// The short answer for people.
    fn print(&self, out: &mut dyn Write) -> io::Result<()>;
    /// The file of `-o`.
    fn write(&self, out: &mut dyn Write, format: OutputFormat) -> io::Result<()>;
    /// The picture of `--plot`, and of a notebook.
    fn plot(&self) -> Plot;
}

/// The inputs of one question share their coordinates, so one that is in degrees speaks for all.
pub(crate) fn new_plot(title: String, is_lon_lat: bool) -> Plot {
    let mut plot = Plot::new(title);
    if is_lon_lat {
        plot.lon_lat();
    }
    plot
}

/// A list that is made as it is written.
pub(crate) struct Lazy<F>(pub F);

impl<I: Iterator<Item: Serialize>, F: Fn() -> I> Serialize for Lazy<F> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.collect_seq(self.0())
    }
}
