//! `planum closest`.

use planum::pairs::closest;
use planum_ops::Result;
use planum_ops::pair::Question;

use super::pair::PairArgs;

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
    pair: PairArgs,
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
    args.pair.run(Question::Closest(match args.algorithm {
        Algorithm::Auto => closest::Algorithm::Auto,
        Algorithm::Divide => closest::Algorithm::DivideAndConquer,
        Algorithm::Sweep => closest::Algorithm::Sweep,
        Algorithm::Brute => closest::Algorithm::BruteForce,
    }))
}
