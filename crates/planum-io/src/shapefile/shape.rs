//! One record of a .shp. Z and M values follow all the x and y, and are never reached.

use super::rings::{self, Ring};
use crate::binary::{Cursor, finite};
use crate::features::{Draft, Role};
use crate::{GeometryType, Number};

const MULTIPATCH: usize = 31;

pub(super) fn read(record: &[u8], draft: &mut Draft) -> Result<GeometryType, String> {
    let cursor = &mut Cursor(record);
    let code = cursor.count()?;
    match code {
        0 => return Ok(GeometryType::GeometryCollection),
        1 | 11 | 21 => {
            add(draft, &vertices(cursor, 1)?, Role::Points);
            return Ok(GeometryType::Point);
        }
        3 | 13 | 23 | 5 | 15 | 25 | 8 | 18 | 28 | MULTIPATCH => {}
        _ => return Err(format!("{code} is not a shape type")),
    }
    let _bounding_box = cursor.take(4, 8)?;
    if code % 10 == 8 {
        let count = cursor.count()?;
        add(draft, &vertices(cursor, count)?, Role::Points);
        return Ok(GeometryType::MultiPoint);
    }
    let (part_count, count) = (cursor.count()?, cursor.count()?);
    let starts = integers(cursor, part_count)?;
    let patches = integers(cursor, if code == MULTIPATCH { part_count } else { 0 })?;
    let all = vertices(cursor, count)?;
    let bounds = [&starts[..], &[count]].concat();
    if bounds[0] != 0 || !bounds.is_sorted() {
        return Err("its parts do not divide its vertices".to_owned());
    }
    let mut parts: Vec<Ring> = bounds.windows(2).map(|ends| &all[ends[0]..ends[1]]).collect();
    if code == MULTIPATCH {
        return multipatch(&parts, &patches, draft).map(|()| GeometryType::MultiPolygon);
    }
    parts.retain(|part| !part.is_empty());
    if code % 10 == 3 {
        parts.iter().for_each(|line| add(draft, line, Role::Line));
        let is_single = parts.len() == 1;
        return Ok(if is_single {
            GeometryType::LineString
        } else {
            GeometryType::MultiLineString
        });
    }
    let polygons = rings::nest(&parts).map_err(|error| error.to_string())?;
    for rings in &polygons {
        add(draft, rings[0], Role::Shell);
        rings[1..].iter().for_each(|hole| add(draft, hole, Role::Hole));
    }
    Ok(if polygons.len() == 1 { GeometryType::Polygon } else { GeometryType::MultiPolygon })
}

/// Each triangle of a strip or fan is a polygon, and rings say themselves what they are.
fn multipatch(parts: &[Ring], patches: &[usize], draft: &mut Draft) -> Result<(), String> {
    let mut takes_holes = false;
    for (&part, &patch) in parts.iter().zip(patches).filter(|(part, _)| !part.is_empty()) {
        match patch {
            0 | 1 => {
                for last in 2..part.len() {
                    let first = part[if patch == 0 { last - 2 } else { 0 }];
                    add(draft, &[first, part[last - 1], part[last], first], Role::Shell);
                }
            }
            3 | 5 if takes_holes => add(draft, part, Role::Hole),
            2..=5 => add(draft, part, Role::Shell),
            _ => return Err(format!("{patch} is not a type of patch")),
        }
        takes_holes = matches!(patch, 2 | 4) || takes_holes && matches!(patch, 3 | 5);
    }
    Ok(())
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

fn add(draft: &mut Draft, vertices: &[[f64; 2]], role: Role) {
    vertices.iter().for_each(|vertex| draft.push(vertex.map(Number::Float)));
    draft.end_part(role);
}
