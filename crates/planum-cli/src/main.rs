//! The `planum` command.

fn main() -> std::process::ExitCode {
    planum_cli::run(std::env::args_os()).into()
}
