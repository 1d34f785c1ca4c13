//! One module a command.

mod hull;
mod orient;

use crate::failure::Result;

#[derive(clap::Subcommand)]
pub enum Command {
    Orient(orient::Args),
    Hull(hull::Args),
}

impl Command {
    pub fn run(&self, threads: usize) -> Result<()> {
        match self {
            Self::Orient(args) => orient::run(args),
            Self::Hull(args) => hull::run(args, threads),
        }
    }
}
