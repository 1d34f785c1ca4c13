//! One module a command.

mod connect;
mod hull;
mod intersect;
mod locate;
mod measure;
mod orient;

use crate::failure::Result;

#[derive(clap::Subcommand)]
pub enum Command {
    Orient(orient::Args),
    Hull(hull::Args),
    Intersect(intersect::Args),
    Measure(measure::Args),
    Locate(locate::Args),
    Connect(connect::Args),
}

impl Command {
    pub fn run(&self, threads: usize) -> Result<()> {
        match self {
            Self::Orient(args) => orient::run(args),
            Self::Hull(args) => hull::run(args, threads),
            Self::Intersect(args) => intersect::run(args),
            Self::Measure(args) => measure::run(args),
            Self::Locate(args) => locate::run(args),
            Self::Connect(args) => connect::run(args),
        }
    }
}
