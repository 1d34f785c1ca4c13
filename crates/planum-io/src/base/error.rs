//! The one error type, and the file-less form in which parsers raise it.

use std::{fmt, io};

/// Why a file could not be read or written. It displays as one line: file, line and cause.
#[derive(Debug, Clone, PartialEq, Eq)]
#[non_exhaustive]
pub struct Error {
    /// The file's name, as it was given.
    pub file: String,
    /// The line, counted from 1, where the fault has one.
    pub line: Option<u64>,
    /// What is wrong, and which option settles it if one does.
    pub cause: String,
    /// Set when the operating system or the decompressor reported the fault.
    pub io_kind: Option<io::ErrorKind>,
}

impl fmt::Display for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}", printable(&self.file))?;
        if let Some(line) = self.line {
            write!(f, ", line {line}")?;
        }
        write!(f, ": {}", printable(&self.cause))
    }
}

impl std::error::Error for Error {}

/// Why text is no coordinate, or a coordinate does not fit. It displays as a phrase.
#[derive(Debug, Clone, PartialEq, Eq)]
pub struct NumberError(pub(crate) String);

impl fmt::Display for NumberError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.0)
    }
}

impl std::error::Error for NumberError {}

/// An [`Error`] that does not know its file yet.
#[derive(Debug)]
pub(crate) struct Fault {
    pub line: Option<u64>,
    pub cause: String,
    pub io_kind: Option<io::ErrorKind>,
}

impl Fault {
    pub fn new(cause: impl Into<String>) -> Self {
        Self { line: None, cause: cause.into(), io_kind: None }
    }

    pub fn at(line: u64, cause: impl Into<String>) -> Self {
        Self { line: Some(line), ..Self::new(cause) }
    }

    pub fn in_file(self, file: &str) -> Error {
        Error { file: file.to_owned(), line: self.line, cause: self.cause, io_kind: self.io_kind }
    }
}

impl From<io::Error> for Fault {
    fn from(error: io::Error) -> Self {
        let cause = match error.kind() {
            io::ErrorKind::NotFound => "no such file or folder".to_owned(),
            io::ErrorKind::IsADirectory => "this is a folder, not a file".to_owned(),
            _ => error.to_string(),
        };
        Self { io_kind: Some(error.kind()), ..Self::new(cause) }
    }
}

impl From<NumberError> for Fault {
    fn from(error: NumberError) -> Self {
        Self::new(error.0)
    }
}

impl From<planum::Error> for Fault {
    fn from(error: planum::Error) -> Self {
        Self::new(error.to_string())
    }
}

/// Escapes control characters, which would break the line or drive the terminal.
pub(crate) fn printable(text: &str) -> String {
    let mut out = String::with_capacity(text.len());
    for c in text.chars() {
        if c.is_control() {
            out.extend(c.escape_default());
        } else {
            out.push(c);
        }
    }
    out
}

/// A piece of the file, quoted and cut short for a message.
pub(crate) fn quoted(bytes: &[u8]) -> String {
    const SHOWN: usize = 40;
    let text = crate::base::text::decode(bytes);
    match text.char_indices().nth(SHOWN) {
        Some((end, _)) => format!("\"{}...\"", &text[..end]),
        None => format!("\"{text}\""),
    }
}

/// "1 row", "2 rows".
pub(crate) fn counted(count: u64, noun: &str) -> String {
    format!("{count} {noun}{}", if count == 1 { "" } else { "s" })
}
