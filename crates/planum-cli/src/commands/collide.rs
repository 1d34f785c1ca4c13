//! `planum collide`.

use std::path::PathBuf;

use planum_io::parse_number;
use planum_ops::{Result, collide};

use crate::reading::Reading;
use crate::report::Output;
use crate::terminal::Terminal;

/// Find when moving segments first meet
///
/// A row is x1,y1,x2,y2,vx1,vy1,vx2,vy2: the two ends at time 0, then their constant velocities.
#[derive(clap::Args)]
#[command(after_help = "Example:\n  planum collide doors.csv --until 10 --plot contact.svg")]
pub struct Args {
    /// The file of moving segments, or - for standard input
    #[arg(value_name = "MOVING")]
    file: PathBuf,
    /// Look no later than this time
    #[arg(long, value_name = "T", value_parser = time, allow_hyphen_values = true)]
    until: Option<f64>,
    #[command(flatten)]
    output: Output,
    #[command(flatten)]
    reading: Reading,
}

fn time(text: &str) -> Result<f64, String> {
    let time = parse_number(text).map_err(|error| error.to_string())?.to_f64();
    if time >= 0.0 { Ok(time) } else { Err("a time must be 0 or more".to_owned()) }
}

pub fn run(args: &Args) -> Result<()> {
    let report = args.output.check([&args.file])?;
    report.deliver(&collide::find(&args.reading.table(&args.file)?, args.until, &Terminal)?)
}
