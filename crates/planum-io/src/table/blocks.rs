//! Cuts a byte stream into blocks of whole records.

use super::Record;
use crate::base::error::Fault;
use crate::base::input::Reader;
use crate::base::text::is_line_end;
use std::io::{self, Read};

/// Small enough that a block and its numbers stay in the second-level cache.
const BLOCK: usize = 128 << 10;
/// The longest record. The WKT of a detailed country takes a few megabytes.
const RECORD_LIMIT: usize = 64 << 20;

pub(crate) struct Blocks {
    reader: Reader,
    /// Read but not yet handed out.
    pending: Vec<u8>,
    ended: bool,
    delimiter: u8,
}

fn too_long() -> Fault {
    let limit = RECORD_LIMIT >> 20;
    Fault::new(format!("a row is longer than the limit of {limit} MiB; is a quote left open?"))
}

impl Blocks {
    pub fn new(reader: Reader) -> Self {
        Self { reader, pending: Vec::new(), ended: false, delimiter: b',' }
    }

    /// The first lines of the file, whole, without using them up; and whether there are no more.
    pub fn head(&mut self) -> Result<(&[u8], bool), Fault> {
        const LEAST_LINES: usize = 8;
        let mut text = std::mem::take(&mut self.pending);
        let lines =
            |text: &[u8]| memchr::memchr2_iter(b'\n', b'\r', text).take(LEAST_LINES).count();
        while !self.ended && lines(&text) < LEAST_LINES && text.len() < RECORD_LIMIT {
            let more = text.len().max(BLOCK).min(RECORD_LIMIT - text.len());
            self.fill(&mut text, more)?;
        }
        self.pending = text;
        let end = if self.ended { self.pending.len() } else { last_line_start(&self.pending) };
        if end == 0 && !self.ended {
            return Err(too_long());
        }
        Ok((&self.pending[..end], self.ended))
    }

    pub fn start_at(&mut self, offset: usize, delimiter: u8) {
        self.pending.drain(..offset);
        self.delimiter = delimiter;
    }

    /// Whether the last block has been handed out.
    pub fn is_finished(&self) -> bool {
        self.ended && self.pending.is_empty()
    }

    /// Puts the next block in `text`; false at the end of the input.
    pub fn next(&mut self, text: &mut Vec<u8>) -> Result<bool, Fault> {
        text.clear();
        text.append(&mut self.pending);
        let mut size = BLOCK;
        loop {
            self.fill(text, size.saturating_sub(text.len()))?;
            if self.ended {
                return Ok(!text.is_empty());
            }
            let cut = self.last_record_start(text);
            if cut > 0 {
                self.pending.extend_from_slice(&text[cut..]);
                text.truncate(cut);
                return Ok(true);
            }
            if text.len() >= RECORD_LIMIT {
                return Err(too_long());
            }
            size = (2 * text.len()).min(RECORD_LIMIT);
        }
    }

    fn fill(&mut self, text: &mut Vec<u8>, more: usize) -> io::Result<()> {
        if !self.ended {
            text.reserve(more);
            self.ended = self.reader.by_ref().take(more as u64).read_to_end(text)? < more;
        }
        Ok(())
    }

    /// An open field holds only doubled quotes after its first, so the last run of an odd number
    /// of quotes would be the one that opens it, at the start of a field.
    fn may_end_in_quotes(&self, mut text: &[u8]) -> bool {
        while let Some(last) = memchr::memrchr(b'"', text) {
            let run = text[..=last].iter().rev().take_while(|&&byte| byte == b'"').count();
            text = &text[..last + 1 - run];
            if run % 2 == 1 {
                return text
                    .last()
                    .is_none_or(|&byte| byte == self.delimiter || byte.is_ascii_whitespace());
            }
        }
        false
    }

    /// Only records that hold a quote need splitting; any other line end is a record's end.
    fn last_record_start(&self, text: &[u8]) -> usize {
        let text = &text[..last_line_start(text)];
        if !self.may_end_in_quotes(text) {
            return text.len();
        }
        let (mut record, mut at) = (Record::default(), 0);
        while let Some(quote) = memchr::memchr(b'"', &text[at..]) {
            at += memchr::memrchr2(b'\n', b'\r', &text[at..at + quote]).map_or(0, |end| end + 1);
            record.split(text, at, self.delimiter);
            if record.unclosed {
                return at;
            }
            at = record.next;
        }
        text.len()
    }
}

/// Where the last, unfinished line starts. CRs at the very end may yet be followed by an LF.
fn last_line_start(text: &[u8]) -> usize {
    let open = text.iter().rev().take(2).take_while(|&&byte| byte == b'\r').count();
    text[..text.len() - open].iter().rposition(|&byte| is_line_end(byte)).map_or(0, |end| end + 1)
}
