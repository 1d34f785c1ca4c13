//! The options that `hull` and `enclose` share, for one answer a feature or a group.

use std::path::Path;

use planum_ops::Result;
use planum_ops::each::{Wrapping, find};

use crate::reading::{self, Reading};
use crate::report::Report;
use crate::terminal::Terminal;

#[derive(clap::Args)]
#[group(multiple = false)]
pub struct Each {
    /// Give one for each feature, with its attributes
    #[arg(long)]
    each: bool,
    /// Give one for each group of features that share a value in the column of this name
    #[arg(long, value_name = "COLUMN")]
    by: Option<String>,
}

impl Each {
    pub fn is_asked(&self) -> bool {
        self.each || self.by.is_some()
    }

    pub fn run(
        &self,
        wrapping: Wrapping,
        file: &Path,
        reading: &Reading,
        report: &Report,
    ) -> Result<()> {
        let layer = reading.systems.settled(reading::every_row(file, reading.options())?)?;
        report.deliver(&find(&layer, wrapping, self.by.as_deref(), &Terminal)?)
    }
}
