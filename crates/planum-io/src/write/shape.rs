//! A geometry as WKT or GeoJSON, which nest alike and differ in punctuation.

use super::format::OutputFormat;
use crate::base::number::Number;
use crate::model::nested::Geometry;
use planum::Coord;
#[cfg(any(feature = "geopackage", feature = "parquet"))]
use planum::geometry::Builder;
use planum::geometry::{GeometryType, Shape};
use planum::polygon::{Winding, winding};
use std::any::Any;
use std::io::{self, Write};

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Syntax {
    Wkt,
    Json,
}

pub(super) fn finite(number: Number) -> io::Result<Number> {
    if matches!(number, Number::Decimal { exponent: ..=0, .. }) || number.to_f64().is_finite() {
        return Ok(number);
    }
    Err(io::Error::new(
        io::ErrorKind::InvalidInput,
        format!("cannot write the coordinate {number}"),
    ))
}

/// A coordinate, where integers count units of `places` decimal places.
pub(super) fn number<T: Coord>(value: T, places: u32) -> Number {
    let value: &dyn Any = &value;
    let whole =
        value.downcast_ref::<i64>().copied().or(value.downcast_ref::<i32>().map(|&v| v.into()));
    let float =
        value.downcast_ref::<f64>().copied().or(value.downcast_ref::<f32>().map(|&v| v.into()));
    match whole {
        Some(value) if places == 0 => Number::Int(value),
        Some(digits) => Number::Decimal { digits, exponent: 0_i32.saturating_sub_unsigned(places) },
        None => Number::Float(float.expect("a coordinate is an integer or a float")),
    }
}

/// A chain of a part as other readers demand it: a ring closed and of four vertices at least, and a
/// line of two. The first vertex is repeated to make it so.
pub(super) fn padded<V: Copy + PartialEq>(
    chain: impl DoubleEndedIterator<Item = V> + ExactSizeIterator + Clone,
    part_type: GeometryType,
) -> impl Iterator<Item = V> + Clone {
    let (first, last) = (chain.clone().next(), chain.clone().next_back());
    let repeats = match part_type {
        GeometryType::Point => 0,
        GeometryType::LineString => usize::from(chain.len() == 1),
        _ => 4_usize.saturating_sub(chain.len()).max(usize::from(first != last)),
    };
    chain.chain(first.into_iter().cycle().take(repeats))
}

/// A chain, and whether to write it backwards.
type Chain<'a, T> = (&'a [[T; 2]], bool);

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

    fn vertex(&mut self, [x, y]: [Number; 2]) -> io::Result<()> {
        let (x, y) = (finite(x)?, finite(y)?);
        match self.syntax {
            Syntax::Wkt => write!(self.out, "{x} {y}"),
            Syntax::Json => write!(self.out, "[{x},{y}]"),
        }
    }

    /// A geometry other than a collection.
    fn member<'a, T: Copy + 'a>(
        &mut self,
        kind: GeometryType,
        mut parts: impl Iterator<Item = impl Iterator<Item = Chain<'a, T>>>,
        number: impl Fn(T) -> Number,
    ) -> io::Result<()> {
        let part_type = kind.part_type();
        let chain = |writer: &mut Self, (chain, is_reversed): Chain<T>| {
            let vertex =
                |at: usize| chain[if is_reversed { chain.len() - 1 - at } else { at }].map(&number);
            if (part_type, writer.syntax, chain.len()) == (GeometryType::Point, Syntax::Json, 1) {
                return writer.vertex(vertex(0));
            }
            writer.list(padded((0..chain.len()).map(vertex), part_type), Self::vertex)
        };
        let part =
            |writer: &mut Self, mut chains: &mut dyn Iterator<Item = Chain<'a, T>>| match part_type
            {
                GeometryType::Polygon => writer.list(&mut chains, chain),
                _ => chain(writer, chains.next().unwrap_or_default()),
            };
        // GeoJSON has no type for a ring.
        let name = if kind == GeometryType::LinearRing { "LineString" } else { kind.name() };
        match self.syntax {
            Syntax::Wkt => write!(self.out, "{} ", kind.name().to_ascii_uppercase()),
            Syntax::Json => write!(self.out, "{{\"type\":\"{name}\",\"coordinates\":"),
        }?;
        if kind == part_type {
            part(self, &mut parts.next().into_iter().flatten())?;
        } else {
            self.list(parts, |writer, mut chains| part(writer, &mut chains))?;
        }
        self.put("", "}")
    }

    fn collection<I>(
        &mut self,
        members: impl Iterator<Item = I>,
        member: impl FnMut(&mut Self, I) -> io::Result<()>,
    ) -> io::Result<()> {
        self.put("GEOMETRYCOLLECTION ", "{\"type\":\"GeometryCollection\",\"geometries\":")?;
        self.list(members, member)?;
        self.put("", "}")
    }

    fn null(&mut self) -> io::Result<()> {
        self.put("GEOMETRYCOLLECTION EMPTY", "null")
    }
}

/// The geometry of a feature that is written.
pub(super) trait Writable {
    /// Its point, if that is all it has.
    fn as_point(&self) -> Option<[Number; 2]>;
    fn is_null(&self) -> bool {
        false
    }
    /// Adds it to a column of floats.
    #[cfg(any(feature = "geopackage", feature = "parquet"))]
    fn push_to(&self, column: &mut Builder<f64>) -> io::Result<()>;
    fn write(&self, out: &mut dyn Write, syntax: Syntax) -> io::Result<()>;
}

/// Written as the simplest type that holds it, with its rings as they run.
impl<T: Copy + Into<Number>> Writable for Geometry<T> {
    fn as_point(&self) -> Option<[Number; 2]> {
        self.lone_point().map(|point| point.map(T::into))
    }

    #[cfg(any(feature = "geopackage", feature = "parquet"))]
    fn push_to(&self, column: &mut Builder<f64>) -> io::Result<()> {
        use GeometryType::{MultiLineString, MultiPoint, MultiPolygon};
        let points = self.points.chunks(1).map(|point| vec![point]).collect();
        let lines = self.lines.iter().map(|line| vec![&line[..]]).collect();
        let polygons =
            self.polygons.iter().map(|rings| rings.iter().map(Vec::as_slice).collect()).collect();
        let mut members: Vec<(_, Vec<Vec<_>>)> =
            vec![(MultiPoint, points), (MultiLineString, lines), (MultiPolygon, polygons)];
        members.retain(|(_, parts)| !parts.is_empty());
        members
            .iter_mut()
            .filter(|(_, parts)| parts.len() == 1)
            .for_each(|(kind, _)| *kind = kind.part_type());
        let is_collection = members.len() > 1;
        super::floats::push_members(column, is_collection, members, T::into)
    }

    fn write(&self, out: &mut dyn Write, syntax: Syntax) -> io::Result<()> {
        use GeometryType::{MultiLineString, MultiPoint, MultiPolygon};
        let Self { points, lines, polygons } = self;
        let counts = [
            (MultiPoint, points.len()),
            (MultiLineString, lines.len()),
            (MultiPolygon, polygons.len()),
        ];
        let mut present = counts.into_iter().filter(|&(_, count)| count > 0);
        let member = |writer: &mut Writer, (multi, count): (GeometryType, usize)| {
            let kind = if count == 1 { multi.part_type() } else { multi };
            let lone = |chain| std::iter::once((chain, false));
            match multi {
                MultiPoint => writer.member(kind, points.chunks(1).map(lone), T::into),
                MultiLineString => {
                    writer.member(kind, lines.iter().map(|line| lone(line)), T::into)
                }
                _ => {
                    let parts =
                        polygons.iter().map(|rings| rings.iter().flat_map(|ring| lone(ring)));
                    writer.member(kind, parts, T::into)
                }
            }
        };
        let mut writer = Writer { out, syntax };
        match present.clone().count() {
            0 => writer.null(),
            1 => present.try_for_each(|only| member(&mut writer, only)),
            _ => writer.collection(present, member),
        }
    }
}

/// A shape of a column, whose integers count units of `places` decimal places.
pub(super) struct Row<'a, T> {
    pub shape: Shape<'a, T>,
    pub places: u32,
}

impl<'a, T: Coord> Writable for Row<'a, T> {
    fn is_null(&self) -> bool {
        self.shape.geometry_type().is_none()
    }

    #[cfg(any(feature = "geopackage", feature = "parquet"))]
    fn push_to(&self, column: &mut Builder<f64>) -> io::Result<()> {
        let member = |one: Shape<'a, T>| {
            Some((one.geometry_type()?, one.parts().map(|part| part.chains().collect()).collect()))
        };
        let is_collection = self.shape.geometry_type() == Some(GeometryType::GeometryCollection);
        let members = self.shape.members().filter_map(member).collect();
        super::floats::push_members(column, is_collection, members, |value| {
            number(value, self.places)
        })
    }

    fn as_point(&self) -> Option<[Number; 2]> {
        let point = self.shape.points().next().filter(|_| self.shape.vertices().len() == 1)?;
        Some(point.map(|value| number(value, self.places)))
    }

    fn write(&self, out: &mut dyn Write, syntax: Syntax) -> io::Result<()> {
        let is_json = syntax == Syntax::Json;
        let chains = |part: Shape<'a, T>| {
            let is_wound = is_json && part.geometry_type() == Some(GeometryType::Polygon);
            part.chains().filter(|chain| !chain.is_empty()).enumerate().map(move |(at, chain)| {
                // RFC 7946: a shell runs counter-clockwise, and a hole clockwise.
                let wrong = if at == 0 { Winding::Clockwise } else { Winding::CounterClockwise };
                (chain, is_wound && winding(chain) == Ok(Some(wrong)))
            })
        };
        let member = |writer: &mut Writer, member: Shape<'a, T>| {
            let Some(kind) = member.geometry_type() else { return writer.null() };
            // GeoJSON has no empty position, line or ring to write an empty part with.
            let parts = member.parts().filter(|part| !(is_json && part.is_empty()));
            writer.member(kind, parts.map(chains), |value| number(value, self.places))
        };
        let mut writer = Writer { out, syntax };
        match self.shape.geometry_type() {
            Some(GeometryType::GeometryCollection) => {
                writer.collection(self.shape.members(), member)
            }
            _ => member(&mut writer, self.shape),
        }
    }
}

/// Writes one shape under its own type, with no line end: as a GeoJSON geometry object, or as WKT for
/// the other formats.
///
/// Integers count units of `places` decimal places, as with
/// [`ReadOptions::decimal`](crate::ReadOptions::decimal); floats are written as they are. Rings are
/// closed and short chains padded, as by [`write_features`](crate::write_features).
///
/// In GeoJSON, shells run counter-clockwise and holes clockwise (RFC 7946), a linear ring is a
/// `LineString`, the empty parts of a multi-geometry are left out, and a null row is `null`. WKT has
/// no null, so there it is `GEOMETRYCOLLECTION EMPTY`.
///
/// # Errors
/// Those of the writer.
///
/// ```
/// use planum_io::{AnyGeometries, OutputFormat, parse_wkt, write_geometry};
///
/// let AnyGeometries::Int(plots) = parse_wkt([Some("POLYGON ((0 0, 0 3, 4 0, 0 0))")])?.column().clone() else { panic!() };
/// let mut out = Vec::new();
/// write_geometry(&mut out, OutputFormat::GeoJson, plots.get(0).unwrap(), 0)?;
/// assert_eq!(out, br#"{"type":"Polygon","coordinates":[[[0,0],[4,0],[0,3],[0,0]]]}"#);
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
pub fn write_geometry<T: Coord>(
    out: &mut dyn Write,
    format: OutputFormat,
    shape: Shape<'_, T>,
    places: u32,
) -> io::Result<()> {
    let syntax = if format == OutputFormat::GeoJson { Syntax::Json } else { Syntax::Wkt };
    Row { shape, places }.write(out, syntax)
}
