//! The dBASE table that holds a Shapefile's attributes.

use crate::base::binary::Cursor;
use crate::base::error::{Fault, quoted};
use crate::base::note::Notes;
use crate::base::number::{self, Number};
use crate::base::text;
use crate::base::value::Value;
use crate::model::attributes::Records;
use encoding_rs::Encoding;
use std::ops::Range;

#[derive(Debug, Default)]
pub(super) struct Dbf {
    pub names: Vec<String>,
    pub rows: usize,
    /// The column that names the rows.
    pub name: Option<usize>,
    bytes: Vec<u8>,
    /// Where the first row is, and the bytes of each.
    start: usize,
    width: usize,
    fields: Vec<Field>,
    encoding: Option<&'static Encoding>,
}

#[derive(Debug)]
struct Field {
    kind: u8,
    place: Range<usize>,
}

impl Dbf {
    pub fn open(bytes: Vec<u8>, cpg: Option<&[u8]>, notes: &mut Notes) -> Result<Self, Fault> {
        let label = cpg.map(<[u8]>::trim_ascii).filter(|label| !label.is_empty());
        let stated = label.and_then(named_encoding);
        if let (Some(label), None) = (label, stated) {
            let label = quoted(label);
            notes.assume(format!(
                "its .cpg names the unknown encoding {label}; names may be garbled"
            ));
        }
        Self::parse(bytes, stated).ok_or_else(|| {
            Fault::new("its .dbf is damaged or cut short; without it, the shapes alone are read")
        })
    }

    fn parse(bytes: Vec<u8>, stated: Option<&'static Encoding>) -> Option<Self> {
        let head: &[u8; 32] = bytes.first_chunk()?;
        let short = |at: usize| usize::from(u16::from_le_bytes([head[at], head[at + 1]]));
        let (rows, start, width) = (Cursor(&head[4..]).count().ok()?, short(8), short(10));
        let encoding = stated.or_else(|| driver_encoding(head[29]));
        let mut table = Self { rows, start, width, encoding, ..Self::default() };
        // The first byte of a row marks it as deleted.
        let mut end = 1;
        let entries = bytes.get(32..start)?.as_chunks::<32>().0;
        for entry in entries.iter().take_while(|entry| entry[0] != b'\r') {
            let place = end..end + usize::from(entry[16]);
            end = place.end;
            table.names.push(table.text(&entry[..11]));
            table.fields.push(Field { kind: entry[11], place });
        }
        if end > width {
            return None;
        }
        Cursor(&bytes[start..]).take(rows, width).ok()?;
        Some(Self { bytes, ..table })
    }

    pub fn is_deleted(&self, row: usize) -> bool {
        self.row(row)[0] == b'*'
    }

    fn row(&self, row: usize) -> &[u8] {
        &self.bytes[self.start + row * self.width..][..self.width]
    }

    fn text(&self, bytes: &[u8]) -> String {
        let bytes = bytes[..memchr::memchr(0, bytes).unwrap_or(bytes.len())].trim_ascii();
        match self.encoding {
            Some(encoding) => encoding.decode_without_bom_handling(bytes).0.into_owned(),
            None => text::decode(bytes).into_owned(),
        }
    }

    fn decode(&self, kind: u8, bytes: &[u8]) -> Value {
        let text = self.text(bytes);
        match (kind, text.as_bytes()) {
            (_, []) | (b'N' | b'F', [b'*', ..]) | (b'D', b"00000000") => Value::Null,
            (b'N' | b'F', digits) => match number::parse(digits) {
                Ok(Number::Int(value)) => Value::Int(value),
                Ok(Number::Float(value)) if text.contains(['.', 'e', 'E']) => Value::Float(value),
                _ => Value::Text(text),
            },
            (b'L', [b'T' | b't' | b'Y' | b'y']) => Value::Bool(true),
            (b'L', [b'F' | b'f' | b'N' | b'n']) => Value::Bool(false),
            (b'L', _) => Value::Null,
            (b'D', digits) if digits.len() == 8 && text.is_ascii() => {
                Value::Text(format!("{}-{}-{}", &text[..4], &text[4..6], &text[6..]))
            }
            _ => Value::Text(text),
        }
    }
}

impl Records for Dbf {
    fn name(&self, row: usize) -> Option<String> {
        self.value(row, self.name?)?.to_name()
    }

    fn values(&self, row: usize) -> Option<Vec<Value>> {
        (0..self.fields.len()).map(|column| self.value(row, column)).collect()
    }

    fn value(&self, row: usize, column: usize) -> Option<Value> {
        let field = self.fields.get(column)?;
        Some(self.decode(field.kind, &self.row(row)[field.place.clone()]))
    }
}

/// A .cpg holds a name such as `UTF-8`, or a code page such as `1251`, `ANSI 1251` or `88592`.
fn named_encoding(label: &[u8]) -> Option<&'static Encoding> {
    let label = label.strip_prefix(b"\xef\xbb\xbf").unwrap_or(label);
    Encoding::for_label(label).or_else(|| {
        let digits: String = text::decode(label).matches(|c: char| c.is_ascii_digit()).collect();
        match digits.strip_prefix("8859") {
            Some(part) => Encoding::for_label(format!("iso-8859-{part}").as_bytes()),
            None => codepage::to_encoding(digits.parse().ok()?),
        }
    })
}

/// The encoding that the header's language driver stands for. Western ones are left out, since
/// writers put them on UTF-8 too.
fn driver_encoding(driver: u8) -> Option<&'static Encoding> {
    codepage::to_encoding(match driver {
        0x13 | 0x7b => 932,
        0x26 | 0x65 => 866,
        0x4d | 0x7a => 936,
        0x4e | 0x79 => 949,
        0x4f | 0x78 => 950,
        0x50 | 0x7c => 874,
        0x7d => 1255,
        0x7e => 1256,
        0xc8 => 1250,
        0xc9 => 1251,
        0xca => 1254,
        0xcb => 1253,
        0xcc => 1257,
        _ => return None,
    })
}
