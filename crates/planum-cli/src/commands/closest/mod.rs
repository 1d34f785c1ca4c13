//! `planum closest`.

pub mod answer;

use planum::pairs::closest::{self, Options, closest_pair_with};

use crate::failure::Result;
use answer::{FoundPair, Question};

/// Find the two points that are closest together
///
/// Equal points are a pair at distance 0. Of pairs that tie exactly, the first in the file wins.
#[derive(clap::Args)]
#[command(after_help = "Example:\n  planum closest towns.csv --metric manhattan --plot pair.svg")]
pub struct Args {
    /// How to find it; all give the same answer
    #[arg(long, value_enum, default_value = "auto")]
    algorithm: Algorithm,
    #[command(flatten)]
    question: Question,
}

#[derive(Clone, Copy, clap::ValueEnum)]
enum Algorithm {
    /// The fastest
    Auto,
    /// Divide and conquer, O(n log n)
    Divide,
    /// A sweep with an ordered strip, O(n log n)
    Sweep,
    /// Every pair, O(n²)
    Brute,
}

pub fn run(args: &Args) -> Result<()> {
    let question = &args.question;
    let options = Options::new().metric(question.metric()).algorithm(match args.algorithm {
        Algorithm::Auto => closest::Algorithm::Auto,
        Algorithm::Divide => closest::Algorithm::DivideAndConquer,
        Algorithm::Sweep => closest::Algorithm::Sweep,
        Algorithm::Brute => closest::Algorithm::BruteForce,
    });
    let (report, rows) = question.open()?;
    with_coords!(rows.coords(), |points| {
        let pair = closest_pair_with(points, options)?;
        report.deliver(FoundPair::new("closest", question, &rows, points, pair))
    })
}
