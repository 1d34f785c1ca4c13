//! Turns a stream of text into UTF-8, finding its encoding at the first byte that is not that.

use crate::base::encoding::Encoding;
use crate::base::note::Remarks;
use std::io::{self, Cursor, Read};

/// How much text is decoded, and so judged, at a time.
const STRETCH: u64 = 64 << 10;

pub(crate) struct Transcoder<R> {
    source: R,
    has_ended: bool,
    encoding: Option<Encoding>,
    /// Some text that is not ASCII has passed as UTF-8.
    has_shown_utf8: bool,
    /// Read, but perhaps the start of a character.
    undecoded: Vec<u8>,
    decoded: Cursor<Vec<u8>>,
    remarks: Remarks,
}

impl<R: Read> Transcoder<R> {
    pub fn new(source: R, stated: Option<Encoding>, remarks: Remarks) -> Self {
        Self {
            source,
            has_ended: false,
            encoding: stated,
            has_shown_utf8: false,
            undecoded: Vec::new(),
            decoded: Cursor::default(),
            remarks,
        }
    }

    fn decode_stretch(&mut self) -> io::Result<()> {
        let before = self.undecoded.len();
        let count = self.source.by_ref().take(STRETCH).read_to_end(&mut self.undecoded)?;
        self.has_ended = (count as u64) < STRETCH;
        // In every encoding that is read, no byte below `0` is part of a longer character.
        let last_mark = self.undecoded[before..].iter().rposition(|&byte| byte < b'0');
        let end = match last_mark {
            _ if self.has_ended => self.undecoded.len(),
            Some(at) => before + at + 1,
            None => return Ok(()),
        };
        let rest = self.undecoded.split_off(end);
        let bytes = std::mem::replace(&mut self.undecoded, rest);
        let is_utf8 = || encoding_rs::Encoding::utf8_valid_up_to(&bytes) == bytes.len();
        if self.encoding.is_none_or(|known| known == Encoding::UTF_8) && is_utf8() {
            self.has_shown_utf8 |= !bytes.is_ascii();
            self.decoded = Cursor::new(bytes);
            return Ok(());
        }
        let encoding = *self.encoding.get_or_insert_with(|| {
            let guess = if self.has_shown_utf8 { Encoding::UTF_8 } else { Encoding::guess(&bytes) };
            self.remarks.assume(guess.remark("the text"));
            guess
        });
        if encoding == Encoding::UTF_8 {
            self.remarks.assume(encoding.remark("the text"));
        }
        self.decoded = Cursor::new(encoding.decode(&bytes).into_bytes());
        Ok(())
    }
}

impl<R: Read> Read for Transcoder<R> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        loop {
            let count = self.decoded.read(buffer)?;
            if count > 0 || self.has_ended || buffer.is_empty() {
                return Ok(count);
            }
            if self.undecoded.is_empty() {
                // ASCII is the same in all of them, and needs no copy.
                let count = self.source.read(buffer)?;
                if buffer[..count].is_ascii() {
                    return Ok(count);
                }
                self.undecoded.extend_from_slice(&buffer[..count]);
            }
            self.decode_stretch()?;
        }
    }
}
