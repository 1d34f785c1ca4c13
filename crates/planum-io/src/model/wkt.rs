//! WKT and EWKT: any number of geometries, wrapped over lines in any way.
//!
//! The grammar is parsed here because WKT libraries fix the number type before reading.

use super::collector::{Collector, Drafted, collect};
use super::draft::{Draft, check_nesting, type_named};
use super::features::Features;
use crate::base::error::{Error, Fault, quoted};
use crate::base::note::Notes;
use crate::base::number;
use crate::base::options::ReadOptions;
use crate::base::text::{Lines, line_end};
use planum::geometry::GeometryType;

type Step<T = ()> = Result<T, String>;

struct Parser<'a> {
    text: &'a [u8],
    at: usize,
    /// That of the last geometry which had one.
    srid: Option<u32>,
    /// A third number is a measure, and no height.
    is_measured: bool,
}

impl<'a> Parser<'a> {
    fn new(text: &'a [u8]) -> Self {
        Self { text, at: 0, srid: None, is_measured: false }
    }

    /// The next byte after white space and comments.
    fn peek(&mut self) -> Option<u8> {
        loop {
            match *self.text.get(self.at)? {
                b'#' => self.at = line_end(self.text, self.at),
                byte if byte.is_ascii_whitespace() || byte == 0x1a => self.at += 1,
                byte => return Some(byte),
            }
        }
    }

    fn eat(&mut self, byte: u8) -> bool {
        let found = self.peek() == Some(byte);
        self.at += usize::from(found);
        found
    }

    /// The next word or number, without taking it.
    fn word(&mut self) -> &'a [u8] {
        self.peek();
        let rest = &self.text[self.at..];
        let ends = |byte: &u8| byte.is_ascii_whitespace() || b"(),;\"".contains(byte);
        &rest[..rest.iter().position(ends).unwrap_or(rest.len())]
    }

    fn eat_word(&mut self, word: &str) -> bool {
        let found = self.word().eq_ignore_ascii_case(word.as_bytes());
        self.at += if found { word.len() } else { 0 };
        found
    }

    fn unexpected(&mut self, wanted: &str) -> String {
        let found = match (self.peek(), self.word()) {
            (None, _) => "the end of the text".to_owned(),
            (Some(byte), []) => quoted(&[byte]),
            (_, word) => quoted(word),
        };
        format!("expected {wanted} in the WKT, but found {found}")
    }

    /// Takes the SRID, the type and the letters for further dimensions.
    fn tag(&mut self) -> Option<GeometryType> {
        let mut word = self.word();
        if word.get(..5).is_some_and(|start| start.eq_ignore_ascii_case(b"SRID=")) {
            self.srid = std::str::from_utf8(&word[5..]).ok().and_then(|digits| digits.parse().ok());
            self.at += word.len();
            self.eat(b';');
            word = self.word();
        }
        let kind = ["", "Z", "M", "ZM"].into_iter().find_map(|letters| {
            let (name, tail) = word.split_at(word.len().checked_sub(letters.len())?);
            type_named(name).filter(|_| tail.eq_ignore_ascii_case(letters.as_bytes()))
        })?;
        self.at += word.len();
        self.is_measured =
            word.len() == kind.name().len() + 1 && word[word.len() - 1] | 0x20 == b'm';
        self.is_measured |= !(self.eat_word("Z") || self.eat_word("ZM")) && self.eat_word("M");
        Some(kind)
    }

    /// `EMPTY`, or items between parentheses.
    fn list(&mut self, mut item: impl FnMut(&mut Self) -> Step) -> Step {
        if self.eat_word("EMPTY") {
            return Ok(());
        }
        if !self.eat(b'(') {
            return Err(self.unexpected("\"(\" or EMPTY"));
        }
        loop {
            item(self)?;
            if self.eat(b')') {
                return Ok(());
            }
            if !self.eat(b',') {
                return Err(self.unexpected("\",\" or \")\""));
            }
        }
    }

    /// A vertex, and how many numbers it has.
    fn vertex(&mut self, draft: &mut Draft) -> Step<usize> {
        let is_decimal = draft.is_decimal;
        let mut coordinate = || match self.word() {
            [] => Err(self.unexpected("a number")),
            word => number::parse_as(word, is_decimal).inspect(|_| self.at += word.len()),
        };
        draft.push([coordinate()?, coordinate()?]);
        let mut count = 2;
        while count < 4
            && let Ok(further) = fast_float2::parse::<f64, _>(self.word())
        {
            draft.has_z |= count == 2 && !self.is_measured && further.abs() > 0.0;
            self.at += self.word().len();
            count += 1;
        }
        Ok(count)
    }

    /// Vertices must agree in `size`: otherwise a missing comma would silently drop one.
    fn next_vertex(&mut self, draft: &mut Draft, size: &mut Option<usize>) -> Step {
        let found = self.vertex(draft)?;
        match *size.get_or_insert(found) {
            size if size == found => Ok(()),
            size => Err(format!(
                "a vertex has {found} numbers and the one before it {size}; is a comma missing?"
            )),
        }
    }

    fn chain(&mut self, draft: &mut Draft, is_point: bool) -> Step {
        let mut size = None;
        self.list(|parser| {
            let is_surplus = is_point && size.is_some();
            parser.next_vertex(draft, &mut size)?;
            if is_surplus { Err("a POINT has more than one vertex".to_owned()) } else { Ok(()) }
        })
    }

    /// A point, a line or a polygon.
    fn part(&mut self, draft: &mut Draft, part_type: GeometryType) -> Step {
        match part_type {
            GeometryType::Polygon => {
                self.list(|parser| parser.chain(draft, false).and_then(|()| draft.end_ring()))
            }
            _ => self.chain(draft, part_type == GeometryType::Point),
        }?;
        draft.end_part();
        Ok(())
    }

    fn geometry(&mut self, draft: &mut Draft, depth: usize) -> Step<GeometryType> {
        check_nesting(depth)?;
        let kind = self.tag().ok_or_else(|| {
            self.unexpected("POINT, LINESTRING, POLYGON, a MULTI form or GEOMETRYCOLLECTION")
        })?;
        draft.declare(self.srid);
        let mut size = None;
        match kind {
            GeometryType::GeometryCollection => {
                self.list(|parser| parser.geometry(draft, depth + 1).map(drop))
            }
            _ if kind == kind.part_type() => self.part(draft, kind),
            _ => self.list(|parser| {
                // The points of a MULTIPOINT may go without parentheses.
                if kind == GeometryType::MultiPoint
                    && !matches!(parser.peek(), Some(b'(' | b'E' | b'e'))
                {
                    return parser.next_vertex(draft, &mut size).map(|()| draft.end_part());
                }
                parser.part(draft, kind.part_type())
            }),
        }?;
        Ok(draft.end_member(kind))
    }
}

/// Whether the text begins like a geometry.
pub(crate) fn starts_geometry(text: &[u8]) -> bool {
    let mut parser = Parser::new(text);
    parser.tag().is_some()
        && (parser.eat_word("EMPTY")
            || parser.eat(b'(') && {
                let word = parser.word();
                word.is_empty()
                    || number::looks_numeric(word)
                    || parser.eat_word("EMPTY")
                    || parser.tag().is_some()
            })
}

/// Whether a field begins and ends like a geometry, so that no delimiter has cut it.
pub(crate) fn is_whole_geometry(field: &[u8]) -> bool {
    matches!(field.last(), Some(b')' | b'Y' | b'y')) && starts_geometry(field)
}

/// Whether a file begins with a geometry that is not the first field of a table row.
pub(crate) fn starts_file(head: &[u8]) -> bool {
    let mut parser = Parser::new(head);
    starts_geometry(head)
        && (parser.geometry(&mut Draft::default(), 0).is_err() || {
            let rest = &head[parser.at..line_end(head, parser.at)];
            let rest = rest.trim_ascii_start();
            let rest = rest.strip_prefix(b",").or(rest.strip_prefix(b";")).unwrap_or(rest);
            Parser::new(rest).peek().is_none() || starts_geometry(rest)
        })
}

/// Reads a table's field, which holds one geometry or is blank.
pub(crate) fn read_field(field: &[u8], draft: &mut Draft) -> Drafted {
    if field.is_empty() {
        return Ok(None);
    }
    let mut parser = Parser::new(field);
    let kind = parser.geometry(draft, 0)?;
    parser.peek().map_or(Ok(Some(kind)), |_| Err(parser.unexpected("nothing more")))
}

/// Reads WKT or EWKT into a column with one row for each item, in linear time.
///
/// The coordinates are integers if all are written as whole numbers that fit `i64`; Z and M are
/// dropped. `None`, or blank text, is a null row. Empty geometries are kept.
///
/// # Errors
/// If an item is not one geometry, or has a coordinate that is not finite. The cause names its row,
/// from 0.
///
/// ```
/// assert_eq!(planum_io::parse_wkt([Some("POINT (1 2)"), None, Some("POINT EMPTY")])?.len(), 3);
/// let error = planum_io::parse_wkt([None, Some("POINT (1 NaN)")]).unwrap_err();
/// assert_eq!(error.cause, "row 1: NaN is not a finite number");
/// # Ok::<(), planum_io::Error>(())
/// ```
pub fn parse_wkt<'a>(items: impl IntoIterator<Item = Option<&'a str>>) -> Result<Features, Error> {
    collect(items, |text, draft| read_field(text.trim().as_bytes(), draft))
        .map_err(|fault| fault.in_file("WKT"))
}

/// Reads a text of any number of geometries.
pub(crate) fn read(text: &[u8], options: &ReadOptions) -> Result<Features, Fault> {
    let (mut parser, mut lines) = (Parser::new(text), Lines::new(text));
    let mut features = Collector::new(options, Notes::default());
    loop {
        while parser.eat(b';') || parser.eat(b',') || parser.eat(b'"') {}
        if parser.peek().is_none() {
            break;
        }
        let start = parser.at;
        match parser.geometry(&mut features.draft, 0) {
            Ok(kind) => features.add(Ok(Some(kind)), Some(lines.at(start)))?,
            Err(cause) => {
                let line = lines.at(parser.at.min(text.trim_ascii_end().len()));
                features.add(Err(Fault::at(line, cause)), None)?;
                // Go on at the next line that starts a geometry, which may be the one at fault.
                let faulty_line = text[start..parser.at].trim_ascii_end().len();
                parser.at = line_end(text, start + faulty_line);
                while parser.peek().is_some() && !starts_geometry(&text[parser.at..]) {
                    parser.at = line_end(text, parser.at);
                }
            }
        }
    }
    features.finish()
}
