//! The formats other than plain tables.

mod archives;
mod documents;
mod parquet;
mod real_files;
mod records;
mod shapefile;
mod written;
mod xlsx;

use planum_io::{Error, Features, Geometries, Geometry, Input, ReadOptions, Rows};
use std::io::{Cursor, Write};

fn points(bytes: impl Into<Vec<u8>>) -> Result<Rows<2>, Error> {
    planum_io::read_points(Input::bytes("-", bytes), &ReadOptions::default())
}

fn features(bytes: impl Into<Vec<u8>>) -> Result<Features, Error> {
    planum_io::read_features(Input::bytes("-", bytes), &ReadOptions::default())
}

fn shapes(mut features: Features) -> Vec<Geometry<f64>> {
    features.make_float();
    match features.geometries() {
        Geometries::Float(shapes) => shapes,
        Geometries::Int(_) => unreachable!(),
    }
}

fn of_wkt(text: &str) -> Vec<Geometry<f64>> {
    shapes(features(text).unwrap())
}

fn zipped(members: &[(&str, &[u8])]) -> Vec<u8> {
    let mut zip = zip::ZipWriter::new(Cursor::new(Vec::new()));
    let stored =
        zip::write::SimpleFileOptions::default().compression_method(zip::CompressionMethod::Stored);
    for (name, bytes) in members {
        zip.start_file(*name, stored).unwrap();
        zip.write_all(bytes).unwrap();
    }
    zip.finish().unwrap().into_inner()
}

/// Every cut is refused, and no change of a few bytes panics or takes the process down.
fn survives_damage(file: &[u8]) {
    for length in (5..file.len()).step_by(7) {
        assert!(features(&file[..length]).is_err(), "cut at {length}");
    }
    let mut random = fastrand::Rng::with_seed(6);
    for _ in 0..1500 {
        let mut bytes = file.to_vec();
        let at = random.usize(5..bytes.len() - 4);
        match random.u8(..3) {
            0 => bytes[at] = random.u8(..),
            1 => bytes[at] ^= 1 << random.u8(..8),
            _ => bytes[at..at + 4].copy_from_slice(&[0xff, 0xff, 0xff, 0x7f]),
        }
        if let Ok(read) = features(bytes) {
            read.iter().for_each(|feature| drop((feature.source(), feature.attributes())));
            let mut vertices = shapes(read).into_iter().flat_map(|shape| shape.points);
            assert!(vertices.all(|vertex| vertex.iter().all(|value| value.is_finite())));
        }
    }
}
