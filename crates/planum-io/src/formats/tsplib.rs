//! TSPLIB instances: keyword lines, then a whitespace table of `id x y`.

use crate::base::error::Fault;
use crate::base::note::Notes;
use crate::base::options::ReadOptions;
use crate::base::text::{self, after_line_end, line_end};
use crate::table::{Blocks, Coordinates, Layout, Table, WHITESPACE};
use std::io::Cursor;
use std::sync::Arc;

/// Each line with its offset.
fn lines(bytes: &[u8], mut at: usize) -> impl Iterator<Item = (usize, &[u8])> {
    std::iter::from_fn(move || {
        let (start, end) = (at, line_end(bytes, at));
        at = after_line_end(bytes, end);
        (start < bytes.len()).then(|| (start, bytes[start..end].trim_ascii()))
    })
}

fn entry(line: &[u8]) -> (String, String) {
    let line = text::decode(line).to_ascii_uppercase();
    let (key, value) = line.split_once(':').unwrap_or((&line, ""));
    (key.trim().to_owned(), value.trim().to_owned())
}

pub(crate) fn starts_file(head: &[u8]) -> bool {
    let is_keyword = |key: String| key == "NODE_COORD_SECTION" || key == "EDGE_WEIGHT_TYPE";
    lines(head, 0).take(50).any(|(_, line)| is_keyword(entry(line).0))
}

pub(crate) fn open(mut bytes: Vec<u8>, options: &ReadOptions) -> Result<Table, Fault> {
    let (mut announced, mut width, mut section) = (None, 3, None);
    let mut notes = Notes::default();
    for ((offset, line), number) in lines(&bytes, 0).zip(1..) {
        let (key, value) = entry(line);
        match key.as_str() {
            "DIMENSION" => announced = value.parse().ok().map(|count| (count, number)),
            "EDGE_WEIGHT_TYPE" | "NODE_COORD_TYPE"
                if value.ends_with("_3D") || value == "THREED_COORDS" =>
            {
                width = 4
            }
            "EDGE_WEIGHT_TYPE" if value == "GEO" => notes.assume(
                "GEO coordinates are latitude and longitude in degrees and minutes; \
                 they are taken as planar x and y, as written"
                    .to_owned(),
            ),
            "NODE_COORD_SECTION" | "DISPLAY_DATA_SECTION" => {
                section = Some((after_line_end(&bytes, line_end(&bytes, offset)), number + 1));
                break;
            }
            _ => {}
        }
    }
    let (start, first_line) = section
        .ok_or_else(|| Fault::new("this TSPLIB file has no NODE_COORD_SECTION, so no points"))?;
    let ends_section = |line: &[u8]| {
        line.first().is_some_and(u8::is_ascii_alphabetic) && {
            let key = entry(line).0;
            key == "EOF" || key.ends_with("_SECTION")
        }
    };
    let end =
        lines(&bytes, start).find(|(_, line)| ends_section(line)).map_or(bytes.len(), |l| l.0);
    bytes.truncate(end);
    bytes.drain(..start);
    let mut blocks = Blocks::new(Box::new(Cursor::new(bytes)));
    blocks.start_at(0, WHITESPACE);
    let names = ["id", "x", "y", "z"][..width].iter().map(|&name| name.to_owned()).collect();
    let mut layout =
        Layout::new(WHITESPACE, Some(names), width, Coordinates::Numbers(vec![1, 2]), options);
    layout.name = Some(0);
    Ok(Table { layout: Arc::new(layout), blocks, first_line, announced, notes })
}
