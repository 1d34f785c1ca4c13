//! `planum farthest`.

use planum::pairs::farthest::{self, Options, farthest_pair_with};

use super::closest::answer::{FoundPair, Question};
use crate::failure::Result;

/// Find the two points that are farthest apart
///
/// Of pairs that tie exactly, the first in the file wins.
#[derive(clap::Args)]
#[command(after_help = "Example:\n  planum farthest towns.csv --plot pair.svg -o pair.geojson")]
pub struct Args {
    /// How to find it; both give the same answer
    #[arg(long, value_enum, default_value = "auto")]
    algorithm: Algorithm,
    #[command(flatten)]
    question: Question,
}

#[derive(Clone, Copy, clap::ValueEnum)]
enum Algorithm {
    /// The fastest: rotating calipers on the hull, or one pass for the other metrics
    Auto,
    /// Every pair, O(n²)
    Brute,
}

pub fn run(args: &Args) -> Result<()> {
    let question = &args.question;
    let options = Options::new().metric(question.metric()).algorithm(match args.algorithm {
        Algorithm::Auto => farthest::Algorithm::Auto,
        Algorithm::Brute => farthest::Algorithm::BruteForce,
    });
    let (report, rows) = question.open()?;
    with_coords!(rows.coords(), |points| {
        let pair = farthest_pair_with(points, options)?;
        report.deliver(FoundPair::new("farthest", question, &rows, points, pair))
    })
}
