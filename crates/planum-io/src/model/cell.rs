//! A geometry in a table's cell: WKT, WKB in hexadecimal, or GeoJSON.

use super::collector::Drafted;
use super::draft::Draft;
use super::json::{self, Object};
use super::{wkb, wkt};
use crate::base::text::{self, is_blank};
use memchr::memmem::find;
use serde_json::value::RawValue;

/// A longer cell is judged by its start, so a sample need not keep the rest.
pub(crate) const JUDGED: usize = 4200;

/// The digits of a cell that starts as WKB does. PostgreSQL and SQL Server put a mark in front.
fn hexadecimal(cell: &[u8]) -> Option<&[u8]> {
    let digits = [&b"\\x"[..], b"\\\\x", b"0x"]
        .iter()
        .find_map(|mark| cell.strip_prefix(*mark))
        .unwrap_or(cell);
    matches!(digits, [b'0', b'0' | b'1', ..] if digits.len() >= 18).then_some(digits)
}

fn bytes_of(digits: &[u8]) -> Option<Vec<u8>> {
    let (pairs, []) = digits.as_chunks() else { return None };
    let value = |digit: u8| char::from(digit).to_digit(16);
    pairs.iter().map(|&[high, low]| Some((16 * value(high)? + value(low)?) as u8)).collect()
}

fn is_wkb(cell: &[u8]) -> bool {
    hexadecimal(cell).is_some_and(|digits| {
        // A long number may start as WKB does, but will not go on so.
        if cell.len() < JUDGED {
            bytes_of(digits).is_some_and(|all| wkb::read_field(&all, &mut Draft::default()).is_ok())
        } else {
            bytes_of(&digits[..18]).is_some_and(|start| wkb::starts_geometry(&start))
        }
    })
}

fn is_json(cell: &[u8]) -> bool {
    let has = |key: &[u8]| find(&cell[..cell.len().min(JUDGED)], key).is_some();
    cell.starts_with(b"{")
        && (has(b"\"coordinates\"") || has(b"\"geometries\""))
        && (has(b"\"type\"") || cell.len() >= JUDGED)
}

/// Whether a cell begins like a geometry.
pub(crate) fn starts_geometry(cell: &[u8]) -> bool {
    wkt::starts_geometry(cell) || is_json(cell) || is_wkb(cell)
}

/// Whether it also ends like one, so that no delimiter has cut it.
pub(crate) fn is_whole_geometry(cell: &[u8]) -> bool {
    wkt::is_whole_geometry(cell) || cell.ends_with(b"}") && is_json(cell) || is_wkb(cell)
}

/// Drafts the geometry of a cell, which is null if the cell is blank.
pub(crate) fn read(cell: &[u8], draft: &mut Draft) -> Drafted {
    if is_blank(cell) {
        Ok(None)
    } else if let Some(digits) = hexadecimal(cell) {
        wkb::read_field(
            &bytes_of(digits).ok_or("the WKB is not pairs of hexadecimal digits")?,
            draft,
        )
    } else if cell.starts_with(b"{") {
        let text = text::decode(cell);
        let checked: &RawValue = serde_json::from_str(&text)
            .map_err(|error| format!("the GeoJSON is invalid: {error}"))?;
        let feature = Object::of(checked.get()).filter(|object| object.is("Feature"));
        match feature.and_then(|feature| feature.geometry).unwrap_or(checked.get()) {
            "null" => Ok(None),
            geometry => json::geometry(geometry, draft, 0).map(Some).map_err(|(_, cause)| cause),
        }
    } else {
        wkt::read_field(cell, draft)
    }
}
