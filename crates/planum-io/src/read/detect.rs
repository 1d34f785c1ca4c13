//! The one place that picks a file's format.

use crate::base::archive::Archive;
use crate::base::error::Fault;
use crate::base::format::{
    ARROW_MAGIC, FLATGEOBUF_MAGIC, Format, NPY_MAGIC, PARQUET_MAGIC, SHAPEFILE_MAGIC, ZIP_MAGIC,
};
use crate::base::input::{Input, Opened};
use crate::base::options::ReadOptions;
use crate::base::text;
use crate::formats::{triangle, tsplib};
use crate::model::wkt;
use std::io::Cursor;

/// How deep archives may hold archives.
const DEEPEST_ARCHIVE: usize = 3;

/// An input as plain bytes of a known format, and in UTF-8 if that is text.
pub(super) struct Detected {
    pub format: Format,
    pub input: Opened,
    /// Those that are still to be applied.
    pub options: ReadOptions,
}

pub(super) fn open(input: Input, options: &ReadOptions) -> Result<Detected, Fault> {
    let (mut input, mut options) = (input.start(options)?, options.clone());
    let mut format = input.path.as_ref().filter(|path| path.is_dir()).map(|_| Format::Parquet);
    for _ in 0..=DEEPEST_ARCHIVE {
        input.undo_gzip()?;
        if !input.head.starts_with(ZIP_MAGIC)
            || options.format == Some(Format::Xlsx)
            || format.is_some()
        {
            break;
        }
        format = open_archive(&mut input, &mut options)?;
    }
    input.undo_marks()?;
    let format = format.or(options.format).map_or_else(|| detect(&input.name, &input.head), Ok)?;
    let has_layers = matches!(
        format,
        Format::Xlsx | Format::GeoPackage | Format::Json | Format::Kml | Format::Gpx
    );
    if options.layer.is_some() && !has_layers {
        return Err(Fault::new(format!(
            "--layer or --sheet is given, but this {} file has none",
            format.name()
        )));
    }
    if format.is_text() {
        let declared = || declared_encoding(&input.head)?.parse().ok();
        let encoding = options.encoding.or_else(declared);
        input.decode(encoding);
    }
    Ok(Detected { format, input, options })
}

/// Goes on to the one file in an archive, or gives its format if that takes the whole archive.
fn open_archive(input: &mut Opened, options: &mut ReadOptions) -> Result<Option<Format>, Fault> {
    let bytes = input.read_all()?;
    let mut archive = Archive::open(&bytes, &input.allowance)?;
    let others = [
        ("workbook.bin", "an .xlsb workbook"),
        ("content.xml", "an OpenDocument file"),
        ("word/document.xml", "a Word document"),
        (".gdbtable", "a file geodatabase"),
    ];
    let (mut format, mut member) = (Some(Format::Xlsx), None);
    if let Some((_, what)) = others.iter().find(|(name, _)| archive.has(name)) {
        return Err(unsupported(what));
    } else if !archive.has("workbook.xml") {
        let (name, remark, has_used_layer) = archive.choose(options)?;
        remark.into_iter().for_each(|remark| input.remarks.assume(remark));
        format = name.to_ascii_lowercase().ends_with(".shp").then_some(Format::Shapefile);
        options.layer.take_if(|_| has_used_layer || format.is_some());
        member = if format.is_none() { archive.member(&name)? } else { None };
        (input.name, input.path) = (name, None);
    }
    input.wrap(|_| Box::new(Cursor::new(member.unwrap_or(bytes))))?;
    Ok(format)
}

const MARKED: [(&[u8], Format); 7] = [
    (NPY_MAGIC, Format::Npy),
    (PARQUET_MAGIC, Format::Parquet),
    (SHAPEFILE_MAGIC, Format::Shapefile),
    (FLATGEOBUF_MAGIC, Format::FlatGeobuf),
    (ARROW_MAGIC, Format::Arrow),
    (b"\xff\xff\xff\xff", Format::Arrow),
    (b"SQLite format 3\0", Format::GeoPackage),
];

/// Other formats, by the bytes that they have at an offset.
const UNSUPPORTED: [(usize, &[u8], &str); 25] = [
    (0, b"\xd0\xcf\x11\xe0", "an .xls workbook, or one with a password"),
    (0, b"PARE\x15", "an encrypted Parquet file"),
    (0, b"FEA1", "Feather version 1"),
    (0, b"Obj\x01", "an Avro file"),
    (0, b"ORC\x0a", "an ORC file"),
    (0, b"\x89HDF", "an HDF5 or NetCDF file"),
    (0, b"CDF\x01", "a NetCDF file"),
    (0, b"LASF\0", "a LAS point cloud"),
    (6, b"OSMHeader", "an OpenStreetMap PBF file"),
    (0, b"PMTiles", "a PMTiles file"),
    (0, b"MATLAB 5", "a MATLAB file"),
    (0, b"RDX3\n", "an R data file"),
    (0, b"\x80\x04\x95", "a Python pickle"),
    (0, b"\x80\x05\x95", "a Python pickle"),
    (0, b"%PDF-", "a PDF document"),
    (0, b"\x89PNG", "a picture"),
    (0, b"\xff\xd8\xff", "a picture"),
    (0, b"II*\0", "a TIFF raster"),
    (0, b"\xfd7zXZ\0", "packed with xz; unpack it, or use gzip or zip"),
    (4, b"1AY&SY", "packed with bzip2; unpack it, or use gzip or zip"),
    (0, b"\x28\xb5\x2f\xfd", "packed with zstd; unpack it, or use gzip or zip"),
    (0, b"7z\xbc\xaf", "a 7z archive"),
    (0, b"Rar!\x1a", "a RAR archive"),
    (257, b"ustar", "a tar archive"),
    (0, ZIP_MAGIC, "an archive within more archives than the limit of 3"),
];

fn unsupported(what: &str) -> Fault {
    Fault::new(format!("this is {what}; the formats read are {}", Format::list()))
}

/// Content that is unmistakable decides; then the name; and what is left is a table.
pub(super) fn detect(name: &str, head: &[u8]) -> Result<Format, Fault> {
    if let Some(&(_, format)) = MARKED.iter().find(|(magic, _)| head.starts_with(magic)) {
        return Ok(format);
    }
    let has = |offset: usize, magic: &[u8]| {
        head.get(offset..).is_some_and(|rest| rest.starts_with(magic))
    };
    if let Some((.., what)) = UNSUPPORTED.iter().find(|(offset, magic, _)| has(*offset, magic)) {
        return Err(unsupported(what));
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
    if let Some(format) = by_markup(head)? {
        return Ok(format);
    }
    let extension = name.trim_end_matches(".gz").rsplit_once('.');
    let by_name = extension.and_then(|(_, extension)| extension.parse::<Format>().ok());
    let by_name =
        by_name.filter(|&format| format != Format::Triangle || triangle::starts_file(head));
    // The content always shows these formats, so a name such as `.xlsx` on text means nothing,
    // unless the file is cut short before the end of its mark and would pass for a table.
    let is_container = by_name.is_some_and(|format| !format.is_text() && format != Format::Npy);
    if is_container
        && head.len() < if by_name == Some(Format::GeoPackage) { 16 } else { PARQUET_MAGIC.len() }
    {
        return Err(Fault::new("the file is empty or cut short"));
    }
    Ok(by_content(head).or(by_name.filter(|_| !is_container)).unwrap_or(Format::Table))
}

/// XML goes by its root element. Other text formats that are not read show in their first lines.
fn by_markup(head: &[u8]) -> Result<Option<Format>, Fault> {
    let first: Vec<_> = text::lines(head).take(2).map(|(_, line)| line).collect();
    match first[..] {
        [b"0", b"SECTION"] => return Err(unsupported("a DXF drawing")),
        [b"ply", _] | [b"OFF", _] => return Err(unsupported("a mesh")),
        [version, charset]
            if version.starts_with(b"Version ") && charset.starts_with(b"Charset") =>
        {
            return Err(unsupported("a MapInfo file"));
        }
        [line, ..] if line.starts_with(b"<") => {}
        _ => return Ok(None),
    }
    let mut rest = head;
    let root = loop {
        let Some(open) = memchr::memchr(b'<', rest) else { return Ok(None) };
        rest = &rest[open + 1..];
        if rest.starts_with(b"!--") {
            rest = &rest[memchr::memmem::find(rest, b"-->").unwrap_or(0)..];
        } else if !rest.starts_with(b"?") && !rest.starts_with(b"!") {
            break rest
                .split(|byte| !byte.is_ascii_alphanumeric() && *byte != b':')
                .next()
                .unwrap_or_default();
        }
    };
    let has = |word: &[u8]| memchr::memmem::find(head, word).is_some();
    Err(unsupported(match root.rsplit(|&byte| byte == b':').next().unwrap_or_default() {
        b"kml" => return Ok(Some(Format::Kml)),
        b"Document" if has(b"<Placemark") => return Ok(Some(Format::Kml)),
        b"gpx" => return Ok(Some(Format::Gpx)),
        b"osm" => "OpenStreetMap XML",
        b"graphml" => "GraphML",
        b"svg" => "an SVG picture",
        b"html" | b"HTML" => "a web page",
        _ if has(b"opengis.net/gml") => "GML",
        _ if head.trim_ascii_start().starts_with(b"<?xml") => "XML of an unknown kind",
        _ => return Ok(None),
    }))
}

/// As in `<?xml version="1.0" encoding="ISO-8859-1"?>`.
fn declared_encoding(head: &[u8]) -> Option<&str> {
    let declaration = head.strip_prefix(b"<?xml")?.split(|&byte| byte == b'>').next()?;
    std::str::from_utf8(declaration).ok()?.split_once("encoding")?.1.split(['"', '\'']).nth(1)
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
