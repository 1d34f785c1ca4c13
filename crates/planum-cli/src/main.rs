//! The `planum` command: read, call the library, print.

#[macro_use]
mod coordinate;
mod commands;
mod failure;
mod geometry_file;
mod progress;
mod reading;
mod report;
mod rings;
mod source;
mod text;
mod units;

use std::num::NonZeroUsize;
use std::process::ExitCode;

use clap::Parser;

/// Exact answers about points, segments and polygons in the plane.
#[derive(Parser)]
#[command(name = "planum", version, max_term_width = 100, after_help = AFTER_HELP)]
struct Cli {
    #[command(subcommand)]
    command: commands::Command,
    /// Use at most this many threads [default: all]
    #[arg(long, global = true, value_name = "N", display_order = 900)]
    threads: Option<NonZeroUsize>,
}

const AFTER_HELP: &str = "\
Example:
  planum hull towns.csv --plot hull.svg

The exit status is 0 for an answer, 1 for bad input and 2 for bad usage.";

fn main() -> ExitCode {
    let cli = Cli::parse();
    let cores = std::thread::available_parallelism().map_or(1, usize::from);
    let threads = cli.threads.map_or(cores, |limit| cores.min(limit.get()));
    match planum::with_threads(threads, || cli.command.run(threads)) {
        Ok(()) => ExitCode::SUCCESS,
        Err(failure) => failure.report(),
    }
}
