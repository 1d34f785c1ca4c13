//! `planum completions`.

use std::io::{self, Write};

use clap::CommandFactory;
use clap_complete::Shell;

use crate::Cli;
use planum_ops::Result;

/// Print the script that lets a shell complete commands and options
#[derive(clap::Args)]
#[command(after_help = "\
Examples:
  planum completions bash > ~/.local/share/bash-completion/completions/planum
  planum completions fish > ~/.config/fish/completions/planum.fish
  planum completions zsh > ~/.zfunc/_planum    (a folder in $fpath)
  planum completions powershell >> $PROFILE")]
pub struct Args {
    /// The shell that will read the script
    shell: Shell,
}

pub fn run(args: &Args) -> Result<()> {
    // Into memory first, because the generator panics if it cannot write.
    let mut script = Vec::new();
    clap_complete::generate(args.shell, &mut Cli::command(), "planum", &mut script);
    Ok(io::stdout().write_all(&script)?)
}
