//! `planum orient`.

use planum_ops::{Result, Table, Written, orient};

use crate::report::Output;

/// Say whether the path through three points turns left or right, or is straight
#[derive(clap::Args)]
#[command(after_help = "Example:\n  planum orient 0,0 2,1 -3,3")]
pub struct Args {
    /// Where the path starts
    #[arg(value_name = "X,Y", allow_hyphen_values = true)]
    a: Written,
    /// Where it turns
    #[arg(value_name = "X,Y", allow_hyphen_values = true)]
    b: Written,
    /// Where it ends
    #[arg(value_name = "X,Y", allow_hyphen_values = true)]
    c: Written,
    /// Take decimals exactly as typed, not as the nearest binary floats
    #[arg(long)]
    decimal: bool,
    #[command(flatten)]
    output: Output,
}

pub fn run(args: &Args) -> Result<()> {
    let report = args.output.check([])?;
    report.deliver(&orient::find(&Table::typed(&[args.a, args.b, args.c], args.decimal)?)?)
}
