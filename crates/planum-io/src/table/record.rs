//! Splits one record into fields.
//!
//! CSV libraries do not take runs of spaces, padding around quotes or comments, and they accept
//! an unclosed quote, which would silently swallow the rows after it.

use super::WHITESPACE;
use crate::base::text::{self, after_line_end, count_lines, is_line_end, line_end};
use std::borrow::Cow;
use std::ops::Range;

/// The most columns of a table, as in Excel. A record keeps one more field, and forgets the rest.
pub(crate) const MOST_COLUMNS: usize = 16_384;

pub(crate) fn too_wide() -> String {
    format!("the row has more than the limit of {MOST_COLUMNS} columns")
}

/// The fields of one record, as places in the text. Reused from record to record.
#[derive(Debug, Default, Clone)]
pub(crate) struct Record {
    /// Each field without padding and outer quotes, and whether it had quotes.
    fields: Vec<(Range<usize>, bool)>,
    /// Where the next record starts.
    pub next: usize,
    /// Lines that the record takes.
    pub lines: u64,
    /// A quote is still open at the end of the text. The record then ends with its line.
    pub unclosed: bool,
    /// It starts with `#` or `%`.
    pub marked: bool,
}

impl Record {
    pub fn split(&mut self, text: &[u8], start: usize, delimiter: u8) {
        let is_padding = |byte: u8| byte == b' ' || byte == b'\t' && delimiter != b'\t';
        let skip_padding =
            |at: usize| at + text[at..].iter().take_while(|&&byte| is_padding(byte)).count();
        let ends_field = |byte: u8| {
            byte == delimiter || is_line_end(byte) || delimiter == WHITESPACE && byte == b'\t'
        };
        self.fields.clear();
        (self.lines, self.unclosed) = (1, false);
        let mut at = skip_padding(start);
        self.marked = matches!(text.get(at), Some(b'#' | b'%'));
        // A quote in a comment must not reach into the next line.
        let limit = if self.marked { line_end(text, at) } else { text.len() };
        let at_line_end = |at: usize| text.get(at).is_none_or(|&byte| is_line_end(byte));
        // 0x1a is the end-of-file mark of DOS.
        if text.get(at) == Some(&0x1a) && at_line_end(at + 1) {
            at += 1;
        }
        let mut more = !at_line_end(at);
        while more {
            let mut field = None;
            if text.get(at) == Some(&b'"') {
                match closing_quote(&text[..limit], at + 1) {
                    None => self.unclosed |= !self.marked,
                    Some(close) => {
                        let after = skip_padding(close + 1);
                        let spaced = delimiter == WHITESPACE && after > close + 1;
                        // Otherwise the quotes are part of the text, as in `"Big" Lake`.
                        if spaced || at_line_end(after) || text[after] == delimiter {
                            self.lines += count_lines(&text[at..close]);
                            field = Some((at + 1..close, true));
                            at = after;
                        }
                    }
                }
            }
            self.fields.push(field.unwrap_or_else(|| {
                let from = at;
                at += text[at..].iter().take_while(|&&byte| !ends_field(byte)).count();
                (from..from + text[from..at].trim_ascii_end().len(), false)
            }));
            self.fields.truncate(MOST_COLUMNS + 1);
            if delimiter == WHITESPACE {
                at = skip_padding(at);
                more = !at_line_end(at);
            } else if at_line_end(at) {
                more = false;
            } else {
                at = skip_padding(at + 1);
            }
        }
        self.next = after_line_end(text, at);
    }

    /// The number of fields; 0 for a blank line.
    pub fn len(&self) -> usize {
        self.fields.len()
    }

    /// A field with no padding; empty if the record has no such field.
    pub fn bytes<'a>(&self, text: &'a [u8], column: usize) -> &'a [u8] {
        self.fields.get(column).map_or(&[], |(range, _)| text[range.clone()].trim_ascii())
    }

    /// As [`Self::bytes`], with doubled quotes undone.
    pub fn cell<'a>(&self, text: &'a [u8], column: usize) -> Cow<'a, [u8]> {
        match self.bytes(text, column) {
            field if self.is_quoted(column) && field.contains(&b'"') => {
                self.string(text, column).trim().as_bytes().to_vec().into()
            }
            field => field.into(),
        }
    }

    pub fn is_quoted(&self, column: usize) -> bool {
        self.fields.get(column).is_some_and(|&(_, is_quoted)| is_quoted)
    }

    /// A little of the record from the start of a field on, whatever delimiters are in it.
    pub fn onward<'a>(&self, text: &'a [u8], column: usize) -> &'a [u8] {
        let start = self.fields[column].0.start;
        &text[start..self.next.min(start + 200)]
    }

    /// The number of fields up to the last that is not blank.
    pub fn filled(&self, text: &[u8]) -> usize {
        (0..self.len()).rfind(|&c| !self.bytes(text, c).is_empty()).map_or(0, |last| last + 1)
    }

    /// A field as the text that it stands for.
    pub fn string(&self, text: &[u8], column: usize) -> String {
        match self.fields.get(column) {
            Some((range, true)) => text::decode(&text[range.clone()]).replace("\"\"", "\""),
            Some((range, false)) => text::decode(&text[range.clone()]).into_owned(),
            None => String::new(),
        }
    }
}

fn closing_quote(text: &[u8], mut at: usize) -> Option<usize> {
    loop {
        at += memchr::memchr(b'"', &text[at..])?;
        if text.get(at + 1) != Some(&b'"') {
            return Some(at);
        }
        at += 2;
    }
}
