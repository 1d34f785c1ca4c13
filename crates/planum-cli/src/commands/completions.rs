//! `planum completions`.

use crate::failure::{Failure, Result};

#[derive(clap::Args)]
pub struct Args {}

pub fn run(_args: &Args) -> Result<()> {
    Err(Failure::Usage("not built yet".to_owned()))
}
