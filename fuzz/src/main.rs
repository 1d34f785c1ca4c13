//! Coverage-guided fuzzing of the readers. `scripts/fuzz` builds and runs it, and names the target in
//! `PLANUM_FUZZ_TARGET`.

#![no_main]

#[path = "../../crates/planum-io/tests/readers/mod.rs"]
mod readers;

use std::io::{Cursor, Write};
use std::sync::LazyLock;

use planum_io::{Format, ReadOptions, parse_wkb};

static TARGET: LazyLock<String> =
    LazyLock::new(|| std::env::var("PLANUM_FUZZ_TARGET").expect("a target"));

/// A .shp and its .dbf, one after the other, as an archive.
fn shapefile(bytes: &[u8]) -> Vec<u8> {
    let words =
        bytes.get(24..).and_then(<[u8]>::first_chunk).map_or(0, |&words| u32::from_be_bytes(words));
    let (shapes, table) = bytes.split_at(bytes.len().min(2 * words as usize));
    let mut zip = zip::ZipWriter::new(Cursor::new(Vec::new()));
    for (name, member) in
        [("a.shp", shapes), ("a.dbf", table)].into_iter().filter(|member| !member.1.is_empty())
    {
        zip.start_file(name, zip::write::SimpleFileOptions::default()).unwrap();
        zip.write_all(member).unwrap();
    }
    zip.finish().unwrap().into_inner()
}

fn start() {
    // The readers catch their libraries' panics. Any other still ends the run.
    std::panic::set_hook(Box::new(|panic| {
        if panic.location().is_some_and(|at| !at.file().contains("registry")) {
            eprintln!("{panic}");
        }
    }));
    if let Some(folder) = std::env::var_os("PLANUM_FUZZ_SEEDS").map(std::path::PathBuf::from) {
        for (number, seed) in readers::SEEDS.iter().enumerate() {
            std::fs::write(folder.join(format!("text{number}")), seed).unwrap();
        }
    }
}

libfuzzer_sys::fuzz_target!(init: start(), |bytes: &[u8]| {
    let format = TARGET.parse().ok();
    let mut options = match format {
        Some(Format::Table | Format::Json | Format::Wkt) | None => readers::options(&mut fastrand::Rng::with_seed(bytes.len() as u64)),
        Some(_) => ReadOptions::default(),
    };
    (options.format, options.max_unpacked) = (format, Some(16 << 20));
    // Features come up most, since every format gives those.
    let way = bytes.iter().fold(0, |sum, &byte| sum ^ usize::from(byte)) % (2 * readers::WAYS);
    let way = if way < readers::WAYS { way } else { 3 };
    match TARGET.as_str() {
        "wkb" => drop(readers::accepted(parse_wkb([Some(bytes)]))),
        "shapefile" => _ = readers::read_one_way(way, &shapefile(bytes), &options),
        _ => _ = readers::read_one_way(way, bytes, &options),
    }
});
