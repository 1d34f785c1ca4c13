//! The dBASE table that holds a Shapefile's attributes.

use crate::base::binary::Cursor;
use crate::base::encoding::Encoding;
use crate::base::error::{Fault, quoted};
use crate::base::note::Notes;
use crate::base::number::{self, Number};
use crate::base::text;
use crate::base::value::Value;
use crate::model::attributes::Records;
use std::ops::Range;

#[derive(Debug, Default)]
pub(super) struct Dbf {
    pub names: Vec<String>,
    pub rows: usize,
    bytes: Vec<u8>,
    /// Where the first row is, and the bytes of each.
    start: usize,
    width: usize,
    fields: Vec<Field>,
    /// `None` is UTF-8.
    encoding: Option<Encoding>,
}

#[derive(Debug)]
struct Field {
    kind: u8,
    place: Range<usize>,
}

impl Dbf {
    /// The encoding is the `stated` one, or that of the .cpg, of the header, or that the text shows.
    pub fn open(
        bytes: Vec<u8>,
        stated: Option<Encoding>,
        cpg: Option<&[u8]>,
        notes: &mut Notes,
    ) -> Result<Self, Fault> {
        let label = cpg.map(|cpg| cpg.strip_prefix(b"\xef\xbb\xbf").unwrap_or(cpg).trim_ascii());
        let label = label.filter(|label| !label.is_empty() && stated.is_none());
        let stated = stated.or_else(|| text::decode(label?).parse().ok());
        if let (Some(label), None) = (label, stated) {
            notes.assume(format!(
                "its .cpg names the unknown encoding {}; --encoding gives another",
                quoted(label)
            ));
        }
        let mut table = Self::parse(bytes).ok_or_else(|| {
            Fault::new("its .dbf is damaged or cut short; without it, the shapes alone are read")
        })?;
        table.encoding = stated.or_else(|| table.shown_encoding(notes));
        let entries = table.bytes[32..].as_chunks::<32>().0.iter().take(table.fields.len());
        table.names = entries.map(|entry| table.text(&entry[..11])).collect();
        Ok(table)
    }

    /// Writers put a language driver on UTF-8 too, so that comes first.
    fn shown_encoding(&self, notes: &mut Notes) -> Option<Encoding> {
        const JUDGED: usize = 64 << 10;
        let names = self.bytes[32..]
            .as_chunks::<32>()
            .0
            .iter()
            .take(self.fields.len())
            .map(|entry| &entry[..11]);
        let texts = || self.fields.iter().filter(|field| field.kind == b'C');
        let cells = (0..self.rows)
            .flat_map(|row| texts().map(move |field| &self.row(row)[field.place.clone()]));
        let mut sample = Vec::new();
        for cell in names.chain(cells).filter(|cell| !cell.is_ascii()) {
            sample.extend(cell[..memchr::memchr(0, cell).unwrap_or(cell.len())].trim_ascii());
            sample.push(b' ');
            if sample.len() > JUDGED {
                break;
            }
        }
        let guess = std::str::from_utf8(&sample).is_err().then(|| Encoding::guess(&sample))?;
        let declared = code_page(self.bytes[29])
            .and_then(Encoding::of_code_page)
            .filter(|_| guess != Encoding::UTF_8);
        if declared.is_none() {
            notes.assume(guess.remark("its .dbf"));
        }
        declared.or(Some(guess))
    }

    fn parse(bytes: Vec<u8>) -> Option<Self> {
        let head: &[u8; 32] = bytes.first_chunk()?;
        let short = |at: usize| usize::from(u16::from_le_bytes([head[at], head[at + 1]]));
        let (rows, start, width) = (Cursor(&head[4..]).count().ok()?, short(8), short(10));
        let mut table = Self { rows, start, width, ..Self::default() };
        // The first byte of a row marks it as deleted.
        let mut end = 1;
        let entries = bytes.get(32..start)?.as_chunks::<32>().0;
        for entry in entries.iter().take_while(|entry| entry[0] != b'\r') {
            let place = end..end + usize::from(entry[16]);
            end = place.end;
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
        self.encoding.unwrap_or(Encoding::UTF_8).decode(bytes)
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
                Value::Time(format!("{}-{}-{}", &text[..4], &text[4..6], &text[6..]))
            }
            _ => Value::Text(text),
        }
    }
}

impl Records for Dbf {
    fn keys(&self) -> Option<&[String]> {
        Some(&self.names)
    }

    fn values(&self, row: usize) -> Option<Vec<Value>> {
        (0..self.fields.len()).map(|column| self.value(row, column)).collect()
    }

    fn value(&self, row: usize, column: usize) -> Option<Value> {
        let field = self.fields.get(column)?;
        Some(self.decode(field.kind, &self.row(row)[field.place.clone()]))
    }
}

/// The code page that the header's language driver stands for. Those that only say "ANSI" are left
/// out, since they mean whatever the writer's system used.
fn code_page(driver: u8) -> Option<u16> {
    Some(match driver {
        0x01 | 0x09 | 0x0b | 0x0d | 0x0f | 0x11 | 0x15 | 0x18 | 0x19 | 0x1b => 437,
        0x02 | 0x0a | 0x0e | 0x10 | 0x12 | 0x14 | 0x16 | 0x1a | 0x1d | 0x25 | 0x37 => 850,
        0x08 | 0x17 | 0x66 => 865,
        0x13 | 0x7b => 932,
        0x1c | 0x6c => 863,
        0x1f | 0x22 | 0x23 | 0x40 | 0x64 | 0x87 => 852,
        0x24 => 860,
        0x26 | 0x65 => 866,
        0x4d | 0x7a => 936,
        0x4e | 0x79 => 949,
        0x4f | 0x78 => 950,
        0x50 | 0x7c => 874,
        0x67 => 861,
        0x6a | 0x86 => 737,
        0x6b | 0x88 => 857,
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
