//! `planum farthest`.

use planum::pairs::farthest;
use planum_ops::Result;
use planum_ops::pair::Question;

use super::pair::PairArgs;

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
    pair: PairArgs,
}

#[derive(Clone, Copy, clap::ValueEnum)]
enum Algorithm {
    /// The fastest: rotating calipers on the hull, or one pass for the other metrics
    Auto,
    /// Every pair, O(n²)
    Brute,
}

pub fn run(args: &Args) -> Result<()> {
    args.pair.run(Question::Farthest(match args.algorithm {
        Algorithm::Auto => farthest::Algorithm::Auto,
        Algorithm::Brute => farthest::Algorithm::BruteForce,
    }))
}
