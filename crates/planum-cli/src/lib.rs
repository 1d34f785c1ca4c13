//! The `planum` command: read, call an operation, print.
//!
//! This is a library only so that the Python package can carry the command too. It offers nothing
//! else, and may change with any release.

mod commands;
mod memory;
mod network;
mod reading;
mod report;
mod systems;
mod terminal;

use std::ffi::OsString;
use std::num::NonZeroUsize;
use std::panic;
use std::sync::{Arc, OnceLock};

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

/// Runs the command with these arguments, of which the first is its name, and gives its exit status.
#[doc(hidden)]
pub fn run(arguments: impl IntoIterator<Item = OsString>) -> u8 {
    let cli = match Cli::try_parse_from(arguments) {
        Ok(cli) => cli,
        Err(refusal) => {
            // Help and the version come this way too. If the pipe is closed, nobody is left to tell.
            let _ = refusal.print();
            return if refusal.use_stderr() { 2 } else { 0 };
        }
    };
    memory::exit_when_exhausted();
    let cores = std::thread::available_parallelism().map_or(1, usize::from);
    let threads = cli.threads.map_or(cores, |limit| cores.min(limit.get()));
    // The readers turn a decoder's panic on a damaged file into an error, which is all that should be
    // printed. So a panic is told only if it gets this far.
    let first_panic = Arc::new(OnceLock::new());
    let record = Arc::clone(&first_panic);
    panic::set_hook(Box::new(move |info| _ = record.set(info.to_string())));
    match panic::catch_unwind(|| planum::with_threads(threads, || cli.command.run(threads))) {
        Ok(result) => result.map_or_else(|error| terminal::fail(&error), |()| 0),
        Err(_) => {
            eprintln!(
                "error: this is a bug in planum, which {}",
                first_panic.get().map_or("panicked", String::as_str)
            );
            101
        }
    }
}
