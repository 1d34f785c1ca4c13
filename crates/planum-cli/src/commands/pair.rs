//! The arguments that `closest` and `farthest` share.

use std::path::PathBuf;

use planum_ops::Result;
use planum_ops::pair::{Question, find};

use crate::reading::Reading;
use crate::report::Output;
use crate::terminal::Terminal;

#[derive(clap::Args)]
pub struct PairArgs {
    /// The file of points, or - for standard input
    #[arg(value_name = "POINTS")]
    file: PathBuf,
    /// How distance is measured
    #[arg(long, value_enum, default_value = "euclidean")]
    metric: Metric,
    #[command(flatten)]
    output: Output,
    #[command(flatten)]
    reading: Reading,
}

#[derive(Clone, Copy, Debug, clap::ValueEnum)]
pub enum Metric {
    /// The straight line
    Euclidean,
    /// |dx| + |dy|
    Manhattan,
    /// The greater of |dx| and |dy|
    Chebyshev,
}

impl From<Metric> for planum::Metric {
    fn from(metric: Metric) -> Self {
        match metric {
            Metric::Euclidean => Self::Euclidean,
            Metric::Manhattan => Self::Manhattan,
            Metric::Chebyshev => Self::Chebyshev,
        }
    }
}

impl PairArgs {
    pub fn run(&self, question: Question) -> Result<()> {
        let report = self.output.check([&self.file])?;
        report.deliver(&find(
            &self.reading.table(&self.file)?,
            question,
            self.metric.into(),
            &Terminal,
        )?)
    }
}
