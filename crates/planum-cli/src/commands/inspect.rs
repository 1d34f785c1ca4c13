//! `planum inspect`.

use std::path::PathBuf;

use planum_io::Input;
use planum_ops::{Result, inspect};

use crate::reading::{Reading, file_name, tell};
use crate::report::Output;
use crate::terminal::Terminal;

/// Show how a file is read, or convert it
///
/// Gives its format, its count of rows, their types and bounds, its coordinate system, what each column is taken for, and
/// what was assumed. -o writes every row with its attributes, in the format of the extension.
#[derive(clap::Args)]
#[command(after_help = "Examples:\n  planum inspect towns.xlsx --sheet Norway\n  \
                        planum inspect roads.shp -o roads.gpkg")]
pub struct Args {
    /// Any file, or - for standard input
    file: PathBuf,
    #[command(flatten)]
    output: Output,
    #[command(flatten)]
    reading: Reading,
}

pub fn run(args: &Args) -> Result<()> {
    let report = args.output.check([&args.file])?;
    let found = planum_io::inspect(Input::open(&args.file)?, &args.reading.options())?;
    // Words list these anyway.
    if report.prints_json() {
        tell(&args.file, &found.notes);
    }
    report.deliver(&inspect::describe(
        file_name(&args.file),
        found,
        &args.reading.systems.wanted(),
        &Terminal,
    )?)
}
