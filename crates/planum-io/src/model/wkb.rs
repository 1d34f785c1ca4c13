//! Well-known binary, in its ISO and PostGIS forms.

use super::collector::{Drafted, collect};
use super::draft::{Draft, check_nesting};
use super::features::Features;
use crate::base::binary::Cursor;
use crate::base::error::Error;
use planum::geometry::GeometryType;

/// The types whose codes are 1 to 7.
pub(crate) const TYPES: [GeometryType; 7] = [
    GeometryType::Point,
    GeometryType::LineString,
    GeometryType::Polygon,
    GeometryType::MultiPoint,
    GeometryType::MultiLineString,
    GeometryType::MultiPolygon,
    GeometryType::GeometryCollection,
];

/// Reads WKB, ISO WKB or EWKB into a column with one row for each item, in linear time.
///
/// The coordinates are always floats; Z and M are dropped. `None`, or no bytes, is a null
/// row. Empty geometries are kept, and a point of two NaNs is one.
///
/// # Errors
/// If an item is damaged, a curve or a surface, or has a coordinate that is not finite. The cause
/// names its row, from 0.
///
/// ```
/// let point = [&[1, 1, 0, 0, 0][..], &1.5_f64.to_le_bytes(), &2_f64.to_le_bytes()].concat();
/// let features = planum_io::parse_wkb([Some(&point[..]), None])?;
/// assert_eq!(features.column(), planum_io::parse_wkt([Some("POINT (1.5 2)"), None])?.column());
/// # Ok::<(), planum_io::Error>(())
/// ```
pub fn parse_wkb<'a>(items: impl IntoIterator<Item = Option<&'a [u8]>>) -> Result<Features, Error> {
    let mut features = collect(items, read_field).map_err(|fault| fault.in_file("WKB"))?;
    features.column.make_float();
    Ok(features)
}

/// Reads a table's field, which holds one geometry or is blank.
pub(crate) fn read_field(bytes: &[u8], draft: &mut Draft) -> Drafted {
    let mut cursor = Cursor(bytes);
    let found = (!bytes.is_empty()).then(|| geometry(&mut cursor, draft, 0)).transpose()?;
    // Columns of a fixed width pad with zeros.
    if cursor.0.iter().any(|&byte| byte != 0) {
        return Err("the WKB goes on past the end of its geometry".to_owned());
    }
    Ok(found)
}

/// Whether the bytes begin as a geometry does.
pub(crate) fn starts_geometry(bytes: &[u8]) -> bool {
    Tag::read(&mut Cursor(bytes)).is_ok()
}

fn geometry(cursor: &mut Cursor, draft: &mut Draft, depth: usize) -> Result<GeometryType, String> {
    check_nesting(depth)?;
    let tag = Tag::read(cursor)?;
    draft.declare(tag.srid);
    let (kind, part_type) = (tag.kind, tag.kind.part_type());
    if kind == GeometryType::GeometryCollection {
        (0..tag.word(cursor)?).try_for_each(|_| geometry(cursor, draft, depth + 1).map(drop))?;
    } else if kind == part_type {
        tag.part(cursor, draft)?;
    } else {
        for _ in 0..tag.word(cursor)? {
            let part = Tag::read(cursor)?;
            if part.kind != part_type {
                return Err(format!("a {} holds a {}", kind.name(), part.kind.name()));
            }
            part.part(cursor, draft)?;
        }
    }
    Ok(draft.end_member(kind))
}

/// What the first bytes of a geometry say.
struct Tag {
    kind: GeometryType,
    is_big_endian: bool,
    /// The bytes of one vertex.
    size: usize,
    has_z: bool,
    srid: Option<u32>,
}

impl Tag {
    fn read(cursor: &mut Cursor) -> Result<Self, String> {
        let [order @ (0 | 1)] = cursor.array()? else {
            return Err("the geometry is not WKB".to_owned());
        };
        let mut tag = Self {
            kind: GeometryType::Point,
            is_big_endian: order == 0,
            size: 0,
            has_z: false,
            srid: None,
        };
        // PostGIS flags Z, M and an SRID in the top bits; ISO adds 1000, 2000 or 3000 for Z, M or both.
        let code = tag.word(cursor)?;
        let (flags, iso) = (code >> 29, code & 0x1fff_ffff);
        if flags & 1 != 0 {
            tag.srid = Some(tag.word(cursor)?);
        }
        tag.size = 8 * (2 + ((flags >> 1) | (iso / 1000)).count_ones() as usize);
        tag.has_z = flags & 4 != 0 || matches!(iso / 1000, 1 | 3);
        tag.kind = match (iso / 1000, iso % 1000) {
            (..=3, code @ 1..=7) => TYPES[code as usize - 1],
            _ => return Err(format!("WKB type {iso} is not made of points, lines or polygons")),
        };
        Ok(tag)
    }

    fn word(&self, cursor: &mut Cursor) -> Result<u32, String> {
        cursor.array().map(if self.is_big_endian { u32::from_be_bytes } else { u32::from_le_bytes })
    }

    #[inline]
    fn number(&self, vertex: &[u8], axis: usize) -> f64 {
        let bits = u64::from_le_bytes(vertex.as_chunks().0[axis]);
        f64::from_bits(if self.is_big_endian { bits.swap_bytes() } else { bits })
    }

    #[inline]
    fn vertices(
        &self,
        count: usize,
        cursor: &mut Cursor<'_>,
        draft: &mut Draft,
    ) -> Result<(), String> {
        let vertices = cursor.take(count, self.size)?.chunks_exact(self.size);
        draft.has_z |= self.has_z && vertices.clone().any(|at| self.number(at, 2).abs() > 0.0);
        let mut vertices = vertices.map(|at| [self.number(at, 0), self.number(at, 1)]);
        if self.kind == GeometryType::Point {
            // An empty point is written as two NaNs.
            return draft.extend(vertices.find(|[x, y]| !(x.is_nan() && y.is_nan())).into_iter());
        }
        draft.extend(vertices)
    }

    fn chain(&self, cursor: &mut Cursor, draft: &mut Draft) -> Result<(), String> {
        self.vertices(self.word(cursor)? as usize, cursor, draft)
    }

    /// A point, a line or a polygon.
    fn part(&self, cursor: &mut Cursor, draft: &mut Draft) -> Result<(), String> {
        match self.kind {
            GeometryType::Point => self.vertices(1, cursor, draft)?,
            GeometryType::LineString => self.chain(cursor, draft)?,
            _ => {
                for _ in 0..self.word(cursor)? {
                    self.chain(cursor, draft)?;
                    draft.end_ring()?;
                }
            }
        }
        draft.end_part();
        Ok(())
    }
}
