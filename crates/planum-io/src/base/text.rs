//! Bytes to text, and offsets to lines.

use std::borrow::Cow;

/// It differs from Latin-1 in 32 bytes. Asking `encoding_rs` would link all its tables into the npm package, 170 KB
/// when packed.
fn in_windows_1252(byte: u8) -> char {
    const FROM_128: &str = "€\u{81}‚ƒ„…†‡ˆ‰Š‹Œ\u{8d}Ž\u{8f}\u{90}‘’“”•–—˜™š›œ\u{9d}žŸ";
    FROM_128.chars().nth(byte.wrapping_sub(128).into()).unwrap_or(byte.into())
}

/// UTF-8 where the bytes are valid as such, else Windows-1252.
pub(crate) fn decode(bytes: &[u8]) -> Cow<'_, str> {
    match std::str::from_utf8(bytes) {
        Ok(text) => Cow::Borrowed(text),
        Err(_) => {
            let mut text = String::with_capacity(bytes.len());
            for run in bytes.utf8_chunks() {
                text += run.valid();
                text.extend(run.invalid().iter().map(|&byte| in_windows_1252(byte)));
            }
            Cow::Owned(text)
        }
    }
}

/// Whether a cell holds nothing, or what R, SQL and PostgreSQL write for nothing.
pub(crate) fn is_blank(cell: &[u8]) -> bool {
    matches!(cell, b"" | b"NA" | b"N/A" | b"n/a" | b"<NA>" | b"\\N" | b"None")
        || cell.eq_ignore_ascii_case(b"null")
}

pub(crate) fn is_line_end(byte: u8) -> bool {
    byte == b'\n' || byte == b'\r'
}

/// Where the line that holds `at` ends, before its line end.
pub(crate) fn line_end(text: &[u8], at: usize) -> usize {
    memchr::memchr2(b'\n', b'\r', &text[at..]).map_or(text.len(), |found| at + found)
}

/// Steps over the LF, CRLF or CR at `at`. Doubled conversion leaves CR CR LF, also one line end.
pub(crate) fn after_line_end(text: &[u8], at: usize) -> usize {
    match text[at..] {
        [] => at,
        [b'\r', b'\n', ..] => at + 2,
        [b'\r', b'\r', b'\n', ..] => at + 3,
        _ => at + 1,
    }
}

/// How many lines end in `text`.
pub(crate) fn count_lines(text: &[u8]) -> u64 {
    let ends = memchr::memchr2_iter(b'\n', b'\r', text);
    ends.filter(|&at| after_line_end(text, at) == at + 1).count() as u64
}

/// Finds the lines of offsets, in linear time overall when they ascend.
pub(crate) struct Lines<'a> {
    text: &'a [u8],
    offset: usize,
    line: u64,
}

impl<'a> Lines<'a> {
    pub fn new(text: &'a [u8]) -> Self {
        Self::from(text, 1)
    }

    /// For text that starts on this line.
    pub fn from(text: &'a [u8], line: u64) -> Self {
        Self { text, offset: 0, line }
    }

    /// The line on which a piece of the text starts.
    pub fn of(&mut self, piece: &str) -> u64 {
        self.at(piece.as_ptr().addr() - self.text.as_ptr().addr())
    }

    pub fn at(&mut self, offset: usize) -> u64 {
        if offset >= self.offset {
            self.line += count_lines(&self.text[self.offset..offset]);
        } else {
            self.line = self.line.saturating_sub(count_lines(&self.text[offset..self.offset]));
        }
        self.offset = offset;
        self.line
    }
}

/// The lines that are not blank, trimmed, each with its number.
pub(crate) fn lines(text: &[u8]) -> impl Iterator<Item = (u64, &[u8])> {
    let mut at = 0;
    let all = std::iter::from_fn(move || {
        let (start, end) = (at, line_end(text, at));
        at = after_line_end(text, end);
        (start < text.len()).then(|| text[start..end].trim_ascii())
    });
    (1..).zip(all).filter(|(_, line)| !line.is_empty() && *line != b"\x1a")
}

/// The words between white space and semicolons.
pub(crate) fn words(line: &[u8]) -> Vec<&[u8]> {
    line.split(|&byte| byte.is_ascii_whitespace() || byte == b';')
        .filter(|word| !word.is_empty())
        .collect()
}

#[test]
fn every_stray_byte_is_read_as_windows_1252() {
    for byte in 0..=255 {
        assert_eq!(
            decode(&[byte]),
            encoding_rs::WINDOWS_1252.decode_without_bom_handling(&[byte]).0
        );
    }
}
