//! Well-known binary, in its ISO and PostGIS forms.

use crate::GeometryType;
use crate::binary::{Cursor, finite};
use crate::features::{Draft, Role};
use crate::wkt::NESTING_LIMIT;

pub(crate) fn read(bytes: &[u8], draft: &mut Draft) -> Result<GeometryType, String> {
    geometry(&mut Cursor(bytes), draft, 0)
}

fn geometry(cursor: &mut Cursor, draft: &mut Draft, depth: usize) -> Result<GeometryType, String> {
    if depth > NESTING_LIMIT {
        return Err(format!("collections nest deeper than the limit of {NESTING_LIMIT}"));
    }
    let is_big_endian = match cursor.array()? {
        [order @ (0 | 1)] => order == 0,
        _ => return Err("the geometry is not WKB".to_owned()),
    };
    let word = |cursor: &mut Cursor| {
        cursor.array().map(if is_big_endian { u32::from_be_bytes } else { u32::from_le_bytes })
    };
    // PostGIS flags Z, M and an SRID in the top bits; ISO adds 1000, 2000 or 3000 for Z, M or both.
    let code = word(cursor)?;
    let (flags, iso) = (code >> 29, code & 0x1fff_ffff);
    if flags & 1 != 0 {
        word(cursor)?;
    }
    let size = 8 * (2 + ((flags >> 1) | (iso / 1000)).count_ones() as usize);
    let vertex = |bytes: &[u8]| {
        let float = if is_big_endian { f64::from_be_bytes } else { f64::from_le_bytes };
        [0, 1].map(|axis| float(bytes.as_chunks().0[axis]))
    };
    let path = |cursor: &mut Cursor, draft: &mut Draft, role| {
        let count = word(cursor)? as usize;
        for [x, y] in cursor.take(count, size)?.chunks_exact(size).map(vertex) {
            draft.push([finite(x)?, finite(y)?]);
        }
        Ok::<_, String>(draft.end_part(role))
    };
    let kind = match (iso / 1000, iso % 1000) {
        (..=3, 1) => GeometryType::Point,
        (..=3, 2) => GeometryType::LineString,
        (..=3, 3) => GeometryType::Polygon,
        (..=3, 4) => GeometryType::MultiPoint,
        (..=3, 5) => GeometryType::MultiLineString,
        (..=3, 6) => GeometryType::MultiPolygon,
        (..=3, 7) => GeometryType::GeometryCollection,
        _ => return Err(format!("WKB type {iso} is not made of points, lines or polygons")),
    };
    match kind {
        GeometryType::Point => {
            // An empty point is written as two NaNs.
            let [x, y] = vertex(cursor.take(1, size)?);
            if !(x.is_nan() && y.is_nan()) {
                draft.push([finite(x)?, finite(y)?]);
                draft.end_part(Role::Points);
            }
        }
        GeometryType::LineString => _ = path(cursor, draft, Role::Line)?,
        GeometryType::Polygon => {
            let rings = word(cursor)?;
            let has_shell = rings > 0 && path(cursor, draft, Role::Shell)?;
            for _ in 1..rings {
                if path(cursor, draft, Role::Hole)? && !has_shell {
                    return Err("a polygon has a hole but an empty shell".to_owned());
                }
            }
        }
        _ => {
            for _ in 0..word(cursor)? {
                geometry(cursor, draft, depth + 1)?;
            }
        }
    }
    Ok(kind)
}
