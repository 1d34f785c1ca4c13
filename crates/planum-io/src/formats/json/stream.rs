//! Reads a list of features through a window, so that the text is never held whole.

use super::Reader;
use super::quick::Scanner;
use crate::base::error::Fault;
use crate::base::input;
use crate::base::text::{Lines, count_lines};
use crate::model::json::Object;
use std::io::Read;

/// Small enough to stay in the second-level cache.
const WINDOW: usize = 256 << 10;
/// A scan that stops this near the end of the window may have stopped for want of text.
const MARGIN: usize = 1200;

struct Window {
    source: input::Reader,
    text: String,
    /// The start of a character whose end has not been read.
    tail: Vec<u8>,
    has_ended: bool,
    size: usize,
    /// Where the unread text starts: in the window, and as a line from 1 and a column from 0.
    at: usize,
    line: u64,
    column: usize,
}

impl Window {
    /// Drops what has been read, and takes more. It grows until several of the longest items fit.
    fn refill(&mut self) -> Result<(), Fault> {
        let mut bytes = std::mem::take(&mut self.text).into_bytes();
        bytes.drain(..std::mem::take(&mut self.at));
        self.size = self.size.max(3 * bytes.len());
        bytes.append(&mut self.tail);
        bytes.reserve(self.size);
        self.has_ended =
            self.source.by_ref().take(self.size as u64).read_to_end(&mut bytes)? < self.size;
        if !self.has_ended {
            let whole = bytes.iter().rposition(u8::is_ascii).map_or(0, |last| last + 1);
            self.tail = bytes.split_off(whole);
        }
        self.text = String::from_utf8(bytes).map_err(|_| Fault::new("the text is not UTF-8"))?;
        Ok(())
    }

    fn advance(&mut self, length: usize) {
        let passed = &self.text.as_bytes()[self.at..][..length];
        match memchr::memrchr2(b'\n', b'\r', passed) {
            Some(last) => {
                (self.line, self.column) =
                    (self.line + count_lines(&passed[..=last]), length - last - 1)
            }
            None => self.column += length,
        }
        self.at += length;
    }

    /// The `start` of the document, and its unread rest on the line where it was.
    fn rest(mut self, mut start: String, keeps_column: bool) -> Result<String, Fault> {
        let lines = (self.line - 1).saturating_sub(count_lines(start.as_bytes()));
        start.extend((0..lines).map(|_| '\n'));
        if keeps_column {
            let column = start.len() - start.rfind('\n').map_or(0, |end| end + 1);
            start.extend((column..self.column).map(|_| ' '));
        }
        let mut bytes = (start + &self.text[self.at..]).into_bytes();
        bytes.append(&mut self.tail);
        self.source.read_to_end(&mut bytes)?;
        String::from_utf8(bytes).map_err(|_| Fault::new("the text is not UTF-8"))
    }
}

enum Step {
    /// An item of this length, with what is in front of it, was read.
    Read(usize),
    NeedsText,
    Ended,
    /// The syntax is broken, or the item is not for this reader.
    Stuck,
}

/// Reads the features of a collection, an array or a sequence, if the document starts as one. It
/// gives the document without them, whose syntax and other content are still to be read.
pub(super) fn features(source: input::Reader, reader: &mut Reader) -> Result<String, Fault> {
    let (text, tail) = Default::default();
    let mut window =
        Window { source, text, tail, has_ended: false, size: WINDOW, at: 0, line: 1, column: 0 };
    window.refill()?;
    if !window.text.contains("\"Feature\"") {
        return window.rest(String::new(), false);
    }
    let mut scanner = Scanner::new(&window.text);
    let is_array = scanner.eat(b'[').is_some();
    let is_collection = !is_array && scanner.open_collection().is_some();
    let mut start =
        window.text[..if is_array || is_collection { scanner.at } else { 0 }].to_owned();
    window.advance(start.len());
    loop {
        match next(&window, reader, !start.is_empty(), is_collection)? {
            Step::Read(length) => window.advance(length),
            Step::NeedsText => window.refill()?,
            Step::Ended => return window.rest(start, false),
            Step::Stuck => {
                // The comma that may follow needs an item in front.
                start.extend((reader.is_geojson && !start.is_empty()).then_some('0'));
                return window.rest(start, true);
            }
        }
    }
}

fn next(
    window: &Window,
    reader: &mut Reader,
    is_listed: bool,
    is_collection: bool,
) -> Result<Step, Fault> {
    let text = &window.text[window.at..];
    let (mut scanner, is_first) = (Scanner::new(text), !reader.is_geojson);
    let is_cut = |scanner: &Scanner| !window.has_ended && scanner.at + MARGIN > text.len();
    let stop = |scanner: &Scanner, step| Ok(if is_cut(scanner) { Step::NeedsText } else { step });
    match scanner.peek() {
        None => return stop(&scanner, Step::Ended),
        Some(b']') if is_listed => return Ok(Step::Ended),
        Some(b',') if is_listed && !is_first => scanner.at += 1,
        Some(0x1e) if !is_listed => scanner.at += 1,
        _ if is_listed && !is_first => return Ok(Step::Stuck),
        _ => {}
    }
    scanner.peek();
    let (start, mut lines) = (scanner.at, Lines::from(text.as_bytes(), window.line));
    if !reader.features.draft.is_decimal {
        if let Some(feature) = scanner.feature(&mut reader.features.draft) {
            reader.is_geojson = true;
            reader.add(
                &text[start..],
                [feature.properties, feature.id],
                Ok(feature.geometry_type),
                &mut lines,
            )?;
            return Ok(Step::Read(scanner.at));
        }
        reader.features.draft.clear();
        if is_cut(&scanner) {
            return Ok(Step::NeedsText);
        }
    }
    scanner.at = start;
    let item = match scanner.value() {
        Ok(item) if !is_cut(&scanner) => item,
        _ => return stop(&scanner, Step::Stuck),
    };
    if (is_first || !is_listed) && !Object::of(item).is_some_and(|object| object.is("Feature")) {
        return Ok(Step::Stuck);
    }
    reader.item(item, !is_collection, &mut lines)?;
    Ok(Step::Read(scanner.at))
}
