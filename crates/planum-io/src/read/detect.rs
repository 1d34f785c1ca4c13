//! The one place that picks a file's format.

use crate::base::error::Fault;
use crate::base::format::{Format, NPY_MAGIC, PARQUET_MAGIC, SHAPEFILE_MAGIC, ZIP_MAGIC};
use crate::base::input::{Input, Opened};
use crate::base::options::ReadOptions;
use crate::base::text;
use crate::formats::tsplib;
use crate::model::wkt;

/// The format of an input, and its plain bytes.
pub(super) fn open(input: Input, options: &ReadOptions) -> Result<(Format, Opened), Fault> {
    let name = input.name().to_owned();
    let (head, opened) = input.unpack()?;
    match options.format {
        Some(format) => Ok((format, opened)),
        None if head.starts_with(ZIP_MAGIC) => open_archive(opened),
        None => Ok((detect(&name, &head)?, opened)),
    }
}

/// What an archive holds is listed at its end.
#[cfg(any(feature = "shapefile", feature = "xlsx"))]
fn open_archive(mut opened: Opened) -> Result<(Format, Opened), Fault> {
    let mut bytes = Vec::new();
    opened.reader.read_to_end(&mut bytes)?;
    let format = crate::base::archive::Archive::open(&bytes)?.format()?;
    Ok((format, Opened { reader: Box::new(std::io::Cursor::new(bytes)), ..opened }))
}

#[cfg(not(any(feature = "shapefile", feature = "xlsx")))]
fn open_archive(_: Opened) -> Result<(Format, Opened), Fault> {
    Err(not_built("a zip archive", "`xlsx` or `shapefile`"))
}

#[cfg(not(all(feature = "parquet", feature = "shapefile", feature = "xlsx")))]
pub(super) fn not_built(what: &str, feature: &str) -> Fault {
    Fault::new(format!("reading {what} needs planum-io built with the cargo feature {feature}"))
}

const MARKED: [(&[u8], Format); 3] = [
    (NPY_MAGIC, Format::Npy),
    (PARQUET_MAGIC, Format::Parquet),
    (SHAPEFILE_MAGIC, Format::Shapefile),
];

const UNSUPPORTED: [(&[u8], &str); 4] = [
    (b"\xd0\xcf\x11\xe0", "an .xls workbook, or one with a password"),
    (b"PARE\x15", "an encrypted Parquet file"),
    (b"ARROW1\0", "an Arrow or Feather file"),
    (b"SQLite format 3\0", "an SQLite or GeoPackage file"),
];

/// Content that is unmistakable decides; then the name; and what is left is a table.
fn detect(name: &str, head: &[u8]) -> Result<Format, Fault> {
    if let Some(&(_, format)) = MARKED.iter().find(|(magic, _)| head.starts_with(magic)) {
        return Ok(format);
    }
    let unsupported = |what| {
        Fault::new(format!(
            "this is {what}; the formats read are CSV, .xlsx, Parquet, Shapefile, GeoJSON, WKT, \
             TSPLIB and .npy"
        ))
    };
    if let Some((_, what)) = UNSUPPORTED.iter().find(|(magic, _)| head.starts_with(magic)) {
        return Err(unsupported(*what));
    }
    let name = name.to_ascii_lowercase();
    if name.ends_with(".dbf") && head.first() == Some(&3) {
        return Err(Fault::new("these are the attributes of a Shapefile; give the .shp"));
    }
    // A few control bytes are ordinary in text: fixed-width exports pad with NUL.
    let start = &head[..head.len().min(1024)];
    let control = start.iter().filter(|byte| matches!(byte, 1..=8 | 14..=25)).count();
    if control > 2 + start.len() / 50 || start.first() == Some(&0) {
        return Err(unsupported("binary data"));
    }
    let extension = name.trim_end_matches(".gz").rsplit_once('.');
    let by_name = extension.and_then(|(_, extension)| extension.parse().ok());
    // The content always shows these formats, so a name such as `.xlsx` on text means nothing,
    // unless the file is cut short before the end of its mark and would pass for a table.
    let is_container = matches!(by_name, Some(Format::Xlsx | Format::Shapefile | Format::Parquet));
    if is_container && head.len() < PARQUET_MAGIC.len() {
        return Err(Fault::new("the file is empty or cut short"));
    }
    Ok(by_content(head).or(by_name.filter(|_| !is_container)).unwrap_or(Format::Table))
}

fn by_content(head: &[u8]) -> Option<Format> {
    let mut start = head.trim_ascii_start();
    while start.starts_with(b"#") {
        start = start[text::line_end(start, 0)..].trim_ascii_start();
    }
    let (&first, rest) = start.split_first()?;
    match (first, rest.trim_ascii_start().first()) {
        (b'{', Some(b'"' | b'}')) | (b'[', Some(b'[' | b'{' | b']')) | (0x1e, Some(b'{')) => {
            Some(Format::Json)
        }
        (b'[', Some(b'-' | b'0'..=b'9')) if start[..text::line_end(start, 0)].ends_with(b"]") => {
            Some(Format::Json)
        }
        _ if wkt::starts_file(start) => Some(Format::Wkt),
        _ if tsplib::starts_file(start) => Some(Format::Tsplib),
        _ => None,
    }
}
