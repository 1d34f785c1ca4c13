//! One record of a .shp. Z and M values follow all the x and y.

use super::rings::{self, Ring};
use crate::base::binary::{Cursor, finite};
use crate::model::collector::Drafted;
use crate::model::draft::Draft;
use planum::geometry::GeometryType;

const MULTIPATCH: usize = 31;

pub(super) fn read(record: &[u8], draft: &mut Draft) -> Drafted {
    let cursor = &mut Cursor(record);
    let code = cursor.count()?;
    match code {
        0 => return Ok(None),
        1 | 11 | 21 => {
            let point = vertices(cursor, 1)?;
            draft.has_z |= code == 11 && is_not_zero(cursor, 1);
            return add(draft, GeometryType::Point, [[&point[..]]]);
        }
        3 | 13 | 23 | 5 | 15 | 25 | 8 | 18 | 28 | MULTIPATCH => {}
        _ => return Err(format!("{code} is not a shape type")),
    }
    let _bounding_box = cursor.take(4, 8)?;
    if code % 10 == 8 {
        let count = cursor.count()?;
        let points = vertices(cursor, count)?;
        draft.has_z |= code == 18 && is_not_zero(cursor, 2);
        return add(draft, GeometryType::MultiPoint, points.chunks(1).map(|point| [point]));
    }
    let (part_count, count) = (cursor.count()?, cursor.count()?);
    let starts = integers(cursor, part_count)?;
    let patches = integers(cursor, if code == MULTIPATCH { part_count } else { 0 })?;
    let all = vertices(cursor, count)?;
    draft.has_z |= matches!(code, 13 | 15 | MULTIPATCH) && is_not_zero(cursor, 2);
    let bounds = [&starts[..], &[count]].concat();
    if bounds[0] != 0 || !bounds.is_sorted() {
        return Err("its parts do not divide its vertices".to_owned());
    }
    let mut parts: Vec<Ring> = bounds.windows(2).map(|ends| &all[ends[0]..ends[1]]).collect();
    if code == MULTIPATCH {
        return multipatch(&parts, &patches, draft);
    }
    parts.retain(|part| !part.is_empty());
    let kind = |multi: GeometryType, parts| if parts == 1 { multi.part_type() } else { multi };
    if code % 10 == 3 {
        let kind = kind(GeometryType::MultiLineString, parts.len());
        return add(draft, kind, parts.into_iter().map(|line| [line]));
    }
    let polygons = rings::nest(&parts).map_err(|error| error.to_string())?;
    add(draft, kind(GeometryType::MultiPolygon, polygons.len()), polygons)
}

/// Each triangle of a strip or fan is a polygon, and rings say themselves what they are.
fn multipatch(parts: &[Ring], patches: &[usize], draft: &mut Draft) -> Drafted {
    let (mut polygons, mut takes_holes) = (Vec::<Vec<Vec<_>>>::new(), false);
    for (&part, &patch) in parts.iter().zip(patches).filter(|(part, _)| !part.is_empty()) {
        match (patch, polygons.last_mut()) {
            (0 | 1, _) => polygons.extend((2..part.len()).map(|last| {
                let first = part[if patch == 0 { last - 2 } else { 0 }];
                vec![vec![first, part[last - 1], part[last], first]]
            })),
            (3 | 5, Some(rings)) if takes_holes => rings.push(part.to_vec()),
            (2..=5, _) => polygons.push(vec![part.to_vec()]),
            _ => return Err(format!("{patch} is not a type of patch")),
        }
        takes_holes = matches!(patch, 2 | 4) || takes_holes && matches!(patch, 3 | 5);
    }
    let polygons = polygons.iter().map(|rings| rings.iter().map(Vec::as_slice));
    add(draft, GeometryType::MultiPolygon, polygons)
}

/// Whether one of the next numbers, a height or the range of the heights, is not zero.
fn is_not_zero(cursor: &mut Cursor, count: usize) -> bool {
    let numbers = cursor.take(count, 8).unwrap_or_default().as_chunks().0;
    numbers.iter().any(|&number| f64::from_le_bytes(number).abs() > 0.0)
}

fn integers(cursor: &mut Cursor, count: usize) -> Result<Vec<usize>, String> {
    let words = cursor.take(count, 4)?.as_chunks().0;
    Ok(words.iter().map(|&word| u32::from_le_bytes(word) as usize).collect())
}

fn vertices(cursor: &mut Cursor, count: usize) -> Result<Vec<[f64; 2]>, String> {
    let pairs = cursor.take(count, 16)?.as_chunks().0.as_chunks().0;
    let vertex = |pair: &[[u8; 8]; 2]| {
        let [x, y] = pair.map(f64::from_le_bytes);
        finite(x).and(finite(y)).map(|_| [x, y])
    };
    pairs.iter().map(vertex).collect()
}

fn add<'a>(
    draft: &mut Draft,
    kind: GeometryType,
    parts: impl IntoIterator<Item = impl IntoIterator<Item = Ring<'a>>>,
) -> Drafted {
    draft.add_member(kind, parts).map(Some)
}
