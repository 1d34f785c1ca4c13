//! Why a command gave no answer, and the exit status that says so.

use std::io::{self, ErrorKind, Write};
use std::process::ExitCode;

use crate::text::printable;

pub type Result<T, E = Failure> = std::result::Result<T, E>;

#[derive(Debug, thiserror::Error)]
pub enum Failure {
    #[error(transparent)]
    File(#[from] planum_io::Error),
    #[error(transparent)]
    Number(#[from] planum_io::NumberError),
    #[error(transparent)]
    Geometry(#[from] planum::Error),
    /// The input was read, but the question cannot be asked of it.
    #[error("{0}")]
    Input(String),
    #[error("{0}")]
    Usage(String),
    #[error("cannot write the answer: {0}")]
    Print(#[from] io::Error),
}

impl Failure {
    pub fn report(&self) -> ExitCode {
        let io_kind = match self {
            Self::Print(error) => Some(error.kind()),
            Self::File(error) => error.io_kind,
            _ => None,
        };
        // A reader that has seen enough, such as `head`, is no fault.
        if io_kind == Some(ErrorKind::BrokenPipe) {
            return ExitCode::SUCCESS;
        }
        remark("error", self);
        ExitCode::from(if matches!(self, Self::Usage(_)) { 2 } else { 1 })
    }
}

/// Tells the user something on standard error.
pub fn note(message: impl ToString) {
    remark("note", &message);
}

fn remark(label: &str, message: &impl ToString) {
    // If standard error is closed, there is nobody left to tell.
    let _ = writeln!(io::stderr(), "{label}: {}", printable(&message.to_string()));
}
