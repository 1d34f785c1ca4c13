//! The fast path: a plain feature, checked and read in one pass.
//!
//! It is right or silent. At anything unusual it stops, and the general path reads that feature.

use crate::base::number::{self, Number, ParsePrefix};
use crate::model::draft::{Draft, type_named};
use planum::geometry::GeometryType;
use serde_json::value::RawValue;

/// JSON whose syntax has not been checked, and how much of it has been read.
pub(super) struct Scanner<'a> {
    text: &'a str,
    pub at: usize,
}

pub(super) struct Feature<'a> {
    pub geometry_type: Option<GeometryType>,
    pub properties: Option<&'a str>,
    pub id: Option<&'a str>,
}

/// How many bytes come before the first quote, backslash or control character.
#[inline(always)]
fn plain_length(bytes: &[u8]) -> Option<usize> {
    const ONES: u64 = u64::MAX / 255;
    // A borrow may mark bytes after one that is below the limit, but never before it.
    let below = |word: u64, limit: u64| word.wrapping_sub(limit * ONES) & !word & (0x80 * ONES);
    let (words, rest) = bytes.as_chunks();
    for (at, word) in words.iter().map(|&word| u64::from_le_bytes(word)).enumerate() {
        let marks =
            below(word ^ (0x22 * ONES), 1) | below(word ^ (0x5c * ONES), 1) | below(word, 0x20);
        if marks != 0 {
            return Some(8 * at + marks.trailing_zeros() as usize / 8);
        }
    }
    Some(8 * words.len() + rest.iter().position(|&byte| matches!(byte, b'"' | b'\\' | ..0x20))?)
}

impl<'a> Scanner<'a> {
    pub fn new(text: &'a str) -> Self {
        Self { text, at: 0 }
    }

    /// The next byte after white space.
    #[inline(always)]
    pub fn peek(&mut self) -> Option<u8> {
        loop {
            match *self.text.as_bytes().get(self.at)? {
                b' ' | b'\n' | b'\t' | b'\r' => self.at += 1,
                byte => return Some(byte),
            }
        }
    }

    #[inline(always)]
    pub fn eat(&mut self, mark: u8) -> Option<()> {
        (self.peek()? == mark).then(|| self.at += 1)
    }

    /// A string with no escapes.
    #[inline(always)]
    fn word(&mut self) -> Option<&'a str> {
        self.eat(b'"')?;
        let (start, rest) = (self.at, &self.text.as_bytes()[self.at..]);
        let length = plain_length(rest)?;
        self.at += length + 1;
        (rest[length] == b'"').then(|| &self.text[start..start + length])
    }

    /// Any value, which serde_json checks.
    pub fn value(&mut self) -> Result<&'a str, Option<serde_json::Error>> {
        let mut values =
            serde_json::Deserializer::from_str(&self.text[self.at..]).into_iter::<&RawValue>();
        let value = values.next().ok_or(None)?.map_err(|error| {
            if error.is_eof() {
                self.at = self.text.len();
            }
            Some(error)
        })?;
        self.at += values.byte_offset();
        Ok(value.get())
    }

    /// As [`Self::value`], with no call to serde_json for what is plain.
    #[inline(always)]
    fn member(&mut self) -> Option<&'a str> {
        let (first, start) = (self.peek()?, self.at);
        let plain = match first {
            b'"' => self.word().map(drop),
            b'-' | b'0'..=b'9' => self.number(true).map(drop),
            _ => None,
        };
        if plain.is_none() {
            self.at = start;
            return self.value().ok();
        }
        Some(&self.text[start..self.at])
    }

    fn properties(&mut self) -> Option<&'a str> {
        self.peek()?;
        let start = self.at;
        if self.object(|scanner, _| scanner.member().map(drop)).is_some() {
            return Some(&self.text[start..self.at]);
        }
        self.at = start;
        self.value().ok()
    }

    #[inline(always)]
    fn list(
        &mut self,
        [open, close]: [u8; 2],
        mut item: impl FnMut(&mut Self) -> Option<()>,
    ) -> Option<()> {
        self.eat(open)?;
        if self.eat(close).is_some() {
            return Some(());
        }
        loop {
            item(self)?;
            if self.eat(b',').is_none() {
                return self.eat(close);
            }
        }
    }

    fn object(&mut self, mut member: impl FnMut(&mut Self, &'a str) -> Option<()>) -> Option<()> {
        self.list(*b"{}", |scanner| {
            let key = scanner.word()?;
            scanner.eat(b':')?;
            member(scanner, key)
        })
    }

    /// Goes into the `features` array of the object that starts here, unless it has another type.
    pub fn open_collection(&mut self) -> Option<()> {
        let mut is_open = false;
        self.object(|scanner, key| match key {
            "features" => {
                is_open = scanner.eat(b'[').is_some();
                None
            }
            "type" => (scanner.word()? == "FeatureCollection").then_some(()),
            _ => scanner.value().ok().map(drop),
        });
        is_open.then_some(())
    }

    pub fn feature(&mut self, draft: &mut Draft) -> Option<Feature<'a>> {
        let (mut is_feature, mut geometry_type, mut properties, mut id) = (false, None, None, None);
        self.object(|scanner, key| {
            match key {
                "type" => is_feature = scanner.word()? == "Feature",
                "geometry" if geometry_type.is_some() => return None,
                "geometry" if scanner.peek()? == b'n' => {
                    geometry_type = Some(None).filter(|_| scanner.value().is_ok());
                    geometry_type?;
                }
                "geometry" => geometry_type = Some(Some(scanner.geometry(draft)?)),
                "properties" => properties = Some(scanner.properties()?),
                "id" => id = Some(scanner.member()?),
                _ => _ = scanner.value().ok()?,
            }
            Some(())
        })?;
        is_feature.then_some(Feature { geometry_type: geometry_type?, properties, id })
    }

    fn geometry(&mut self, draft: &mut Draft) -> Option<GeometryType> {
        let (mut kind, mut is_read) = (None, false);
        self.object(|scanner, key| match key {
            "type" if is_read => (type_named(scanner.word()?.as_bytes()) == kind).then_some(()),
            "coordinates" if is_read => None,
            "type" => type_named(scanner.word()?.as_bytes()).map(|named| kind = Some(named)),
            "coordinates" => {
                (is_read, kind) = (true, kind.or_else(|| scanner.coming_type()));
                match kind? {
                    GeometryType::GeometryCollection => None,
                    kind if kind == kind.part_type() => scanner.part(kind, draft),
                    kind => scanner.list(*b"[]", |scanner| scanner.part(kind.part_type(), draft)),
                }
            }
            _ => scanner.value().ok().map(drop),
        })?;
        kind.filter(|_| is_read).map(|kind| draft.end_member(kind))
    }

    /// The type that follows these coordinates, as it does where keys are sorted.
    fn coming_type(&self) -> Option<GeometryType> {
        let rest = &self.text[self.at..];
        let end = memchr::memchr2(b'"', b'}', rest.as_bytes())?;
        let mut ahead = Scanner::new(rest[end..].strip_prefix("\"type\"")?);
        ahead.eat(b':')?;
        type_named(ahead.word()?.as_bytes())
    }

    fn part(&mut self, part_type: GeometryType, draft: &mut Draft) -> Option<()> {
        match part_type {
            GeometryType::Point => self.position(draft),
            GeometryType::Polygon => {
                self.list(*b"[]", |ring| ring.chain(draft).and_then(|()| draft.end_ring().ok()))
            }
            _ => self.chain(draft),
        }?;
        draft.end_part();
        Some(())
    }

    fn chain(&mut self, draft: &mut Draft) -> Option<()> {
        self.list(*b"[]", |scanner| scanner.position(draft))
    }

    #[inline(always)]
    fn position(&mut self, draft: &mut Draft) -> Option<()> {
        self.eat(b'[')?;
        // Apart, each branch knows the type of its numbers.
        if draft.is_float() {
            let x = self.number(true)?;
            self.eat(b',')?;
            draft.push([x, self.number(true)?]);
        } else {
            let x = self.number(false)?;
            self.eat(b',')?;
            draft.push([x, self.number(false)?]);
        }
        if self.eat(b']').is_none() {
            self.eat(b',')?;
            draft.has_z |= self.number(true)?.to_f64() != 0.0;
            self.eat(b']')?;
        }
        Some(())
    }

    /// With `is_float`, whether it is whole no longer matters.
    #[inline(always)]
    fn number(&mut self, is_float: bool) -> Option<Number> {
        let sign = usize::from(self.peek()? == b'-');
        let rest = &self.text.as_bytes()[self.at..];
        // JSON has no leading zeros, and a digit on both sides of the point.
        if !matches!(rest[sign..], [b'1'..=b'9', ..] | [b'0', ..b'0' | b':'.., ..]) {
            return None;
        }
        let (number, length) = match is_float {
            true => {
                f64::parse_prefix(rest, b'.').map(|(value, length)| (Number::Float(value), length))
            }
            false => number::parse_prefix(rest),
        }?;
        self.at += length;
        rest[length - 1].is_ascii_digit().then_some(number)
    }
}
