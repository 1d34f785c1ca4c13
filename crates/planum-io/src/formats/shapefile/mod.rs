//! ESRI Shapefiles: shapes from the .shp, and what the files beside it add.
//!
//! Read here rather than by a library, so that no count is trusted for allocation and holes find
//! their shells by exact tests.

mod dbf;
mod rings;
mod shape;

use crate::base::archive::Archive;
use crate::base::crs::Crs;
use crate::base::error::{Fault, counted};
use crate::base::format::{SHAPEFILE_MAGIC, ZIP_MAGIC};
use crate::base::input::Opened;
use crate::base::note::{NoteKind, Notes};
use crate::base::options::ReadOptions;
use crate::model::attributes::Header;
use crate::model::collector::Collector;
use crate::model::features::Features;
use crate::table::sample_of;
use dbf::Dbf;
use std::io::ErrorKind;
use std::path::Path;

const HEADER: usize = 100;

/// From an archive it reads the member that the input is named after.
pub(crate) fn read(mut input: Opened, options: &ReadOptions) -> Result<Features, Fault> {
    let bytes = input.read_all()?;
    if !bytes.starts_with(ZIP_MAGIC) {
        let beside =
            |extension: &str| input.path.as_ref().map_or(Ok(None), |at| beside(at, extension));
        return assemble(&bytes, beside, options);
    }
    let mut archive = Archive::open(&bytes, &input.allowance)?;
    let stem = input.name.rsplit_once('.').map_or("", |(stem, _)| stem);
    let mut member = |extension: &str| archive.member(&format!("{stem}.{extension}"));
    assemble(&member("shp")?.unwrap_or_default(), member, options)
}

fn beside(path: &Path, extension: &str) -> Result<Option<Vec<u8>>, Fault> {
    let is_gzip = path.extension().is_some_and(|last| last == "gz");
    let path = if is_gzip { &path.with_extension("") } else { path };
    for spelling in [extension.to_owned(), extension.to_uppercase()] {
        match std::fs::read(path.with_extension(spelling)) {
            Ok(bytes) => return Ok(Some(bytes)),
            Err(error) if error.kind() == ErrorKind::NotFound => {}
            Err(error) => return Err(Fault::new(format!("cannot read its .{extension}: {error}"))),
        }
    }
    Ok(None)
}

fn assemble(
    shp: &[u8],
    mut companion: impl FnMut(&str) -> Result<Option<Vec<u8>>, Fault>,
    options: &ReadOptions,
) -> Result<Features, Fault> {
    let mut notes = Notes::default();
    let records = records(shp, companion("shx")?.as_deref(), &mut notes)?;
    let (table, code_page) = (companion("dbf")?, companion("cpg")?);
    let table =
        table.map(|bytes| Dbf::open(bytes, options.encoding, code_page.as_deref(), &mut notes));
    let table = table.transpose()?.filter(|table| !table.names.is_empty() || table.rows > 0);
    let name = match &table {
        Some(table) if table.rows != records.len() => {
            return Err(Fault::new(format!(
                "it has {} but its .dbf has {}; without the .dbf, the shapes alone are read",
                counted(records.len() as u64, "shape"),
                counted(table.rows as u64, "row")
            )));
        }
        Some(table) => {
            sample_of(table, table.rows).name_column(&[], options).map_err(Fault::new)?
        }
        None if options.name.is_some() => {
            return Err(Fault::new("--name needs the attributes, but no .dbf was found"));
        }
        None => {
            notes.assume("found no .dbf, so the shapes have no names or attributes".to_owned());
            None
        }
    };
    let mut features = Collector::new(options, notes);
    for (row, record) in records.into_iter().enumerate() {
        if table.as_ref().is_some_and(|table| table.is_deleted(row)) {
            features.skip(NoteKind::EmptyGeometries, None);
        } else {
            let drafted = shape::read(record, &mut features.draft);
            features.add_numbered("feature", drafted)?;
        }
    }
    if let Some(table) = table {
        features.attributes.header = Header::new(Some(&table.names), name);
        features.keep(table);
    }
    features
        .notes
        .declare(companion("prj")?.and_then(|text| Crs::new(&crate::base::text::decode(&text))));
    features.finish()
}

/// A big-endian count of 16-bit words, in bytes.
fn length_at(bytes: &[u8], at: usize) -> Option<usize> {
    (u32::from_be_bytes(*bytes.get(at..)?.first_chunk()?) as usize).checked_mul(2)
}

/// The content of each record. Editors leave dead records behind, which only the index reveals.
fn records<'a>(
    shp: &'a [u8],
    shx: Option<&[u8]>,
    notes: &mut Notes,
) -> Result<Vec<&'a [u8]>, Fault> {
    if !shp.starts_with(SHAPEFILE_MAGIC) {
        return Err(Fault::new("this is not a Shapefile"));
    }
    if shp.len() > HEADER && shx == Some(shp) {
        return Err(Fault::new("this is the index of a Shapefile; give the .shp"));
    }
    let record_at = |at: usize| shp.get(at.checked_add(8)?..)?.get(..length_at(shp, at + 4)?);
    let cut_short = || Fault::new("the Shapefile is damaged or cut short");
    let end = length_at(shp, 24).filter(|end| (HEADER..=shp.len()).contains(end));
    let end = end.ok_or_else(cut_short)?;
    if let Some(shx) = shx {
        let listed = |at| record_at(length_at(shx, at).filter(|&start| start >= HEADER)?);
        let all: Option<Vec<_>> = (HEADER..shx.len()).step_by(8).map(listed).collect();
        let fits = |all: &Vec<&[u8]>| all.iter().map(|r| r.len() as u64).sum::<u64>() < end as u64;
        match all.filter(fits) {
            Some(all) if length_at(shx, 24) == Some(shx.len()) => return Ok(all),
            _ => notes.assume("its .shx is damaged, and was not used".to_owned()),
        }
    }
    let (mut all, mut at) = (Vec::new(), HEADER);
    while at < end {
        let record = record_at(at).ok_or_else(cut_short)?;
        at += 8 + record.len();
        all.push(record);
    }
    Ok(all)
}
