//! A geometry as WKT or GeoJSON, which nest alike and differ in punctuation.

use crate::{Geometry, GeometryType, Number};
use std::io::{self, Write};

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Syntax {
    Wkt,
    Json,
}

pub(super) fn finite(number: impl Into<Number>) -> io::Result<Number> {
    let number = number.into();
    if number.to_f64().is_finite() {
        return Ok(number);
    }
    Err(io::Error::new(
        io::ErrorKind::InvalidInput,
        format!("cannot write the coordinate {number}"),
    ))
}

struct Writer<'a> {
    out: &'a mut dyn Write,
    syntax: Syntax,
}

impl Writer<'_> {
    fn put(&mut self, wkt: &str, json: &str) -> io::Result<()> {
        self.out.write_all(if self.syntax == Syntax::Wkt { wkt } else { json }.as_bytes())
    }

    fn list<I>(
        &mut self,
        items: impl IntoIterator<Item = I>,
        mut item: impl FnMut(&mut Self, I) -> io::Result<()>,
    ) -> io::Result<()> {
        let mut any = false;
        for next in items {
            if any { self.put(", ", ",") } else { self.put("(", "[") }?;
            item(self, next)?;
            any = true;
        }
        if any { self.put(")", "]") } else { self.put("EMPTY", "[]") }
    }

    fn vertex<T: Copy + Into<Number>>(&mut self, &[x, y]: &[T; 2]) -> io::Result<()> {
        let (x, y) = (finite(x)?, finite(y)?);
        match self.syntax {
            Syntax::Wkt => write!(self.out, "{x} {y}"),
            Syntax::Json => write!(self.out, "[{x},{y}]"),
        }
    }

    fn point<T: Copy + Into<Number>>(&mut self, point: &[T; 2]) -> io::Result<()> {
        self.put("(", "")?;
        self.vertex(point)?;
        self.put(")", "")
    }

    fn ring<T: Copy + Into<Number>>(&mut self, ring: &[[T; 2]]) -> io::Result<()> {
        let value = |vertex: Option<&[T; 2]>| vertex.map(|vertex| vertex.map(Into::<Number>::into));
        let closing = ring.first().filter(|_| value(ring.first()) != value(ring.last()));
        let missing = 4_usize.saturating_sub(ring.len() + closing.iter().len());
        let padding = ring.first().into_iter().cycle().take(missing);
        self.list(ring.iter().chain(closing).chain(padding), Self::vertex)
    }

    fn line<T: Copy + Into<Number>>(&mut self, line: &[[T; 2]]) -> io::Result<()> {
        self.list(line.iter().chain(line.first().filter(|_| line.len() == 1)), Self::vertex)
    }

    /// One item under its own type, or several under the type for many.
    fn tagged<I>(
        &mut self,
        [one, many]: [GeometryType; 2],
        items: &[I],
        item: impl Fn(&mut Self, &I) -> io::Result<()>,
    ) -> io::Result<()> {
        let name = if items.len() == 1 { one } else { many }.name();
        match self.syntax {
            Syntax::Wkt => write!(self.out, "{} ", name.to_ascii_uppercase()),
            Syntax::Json => write!(self.out, "{{\"type\":\"{name}\",\"coordinates\":"),
        }?;
        match items {
            [only] => item(self, only),
            _ => self.list(items, item),
        }?;
        self.put("", "}")
    }
}

pub(super) fn write<T: Copy + Into<Number>>(
    out: &mut dyn Write,
    syntax: Syntax,
    geometry: &Geometry<T>,
) -> io::Result<()> {
    use GeometryType::{LineString, MultiLineString, MultiPoint, MultiPolygon, Point, Polygon};
    let Geometry { points, lines, polygons } = geometry;
    let counts = [(Point, points.len()), (LineString, lines.len()), (Polygon, polygons.len())];
    let present = || counts.into_iter().filter(|&(_, count)| count > 0).map(|(kind, _)| kind);
    let member = |writer: &mut Writer, kind| match kind {
        Point => writer.tagged([Point, MultiPoint], points, Writer::point),
        LineString => writer.tagged([LineString, MultiLineString], lines, |w, line| w.line(line)),
        _ => writer.tagged([Polygon, MultiPolygon], polygons, |w, rings| {
            w.list(rings, |w, ring| w.ring(ring))
        }),
    };
    let mut writer = Writer { out, syntax };
    match present().count() {
        0 => writer.put("GEOMETRYCOLLECTION EMPTY", "null"),
        1 => present().try_for_each(|kind| member(&mut writer, kind)),
        _ => {
            writer
                .put("GEOMETRYCOLLECTION ", "{\"type\":\"GeometryCollection\",\"geometries\":")?;
            writer.list(present(), member)?;
            writer.put("", "}")
        }
    }
}
