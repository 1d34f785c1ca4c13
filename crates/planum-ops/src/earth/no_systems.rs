//! What stands for `systems` in WebAssembly, where the projections and their catalogue would be most of the download.
//! It tells systems apart by their codes, and changes none into another.

use planum_io::{Crs, OutputFormat};

const LACK: &str = "there are no projections in this package; the command has them";

pub fn named(_: &str) -> Result<Crs, String> {
    Err(LACK.to_owned())
}

pub(super) fn is_geographic(crs: &Crs) -> bool {
    crs.epsg() == Some(4326)
}

pub(super) fn wgs84() -> Crs {
    Crs::new("EPSG:4326").expect("it is a code")
}

pub fn on_wgs84(_: &Crs) -> Crs {
    wgs84()
}

pub fn identified(crs: &Crs) -> Crs {
    crs.clone()
}

pub(super) fn are_same(a: &Crs, b: &Crs) -> bool {
    a == b || a.epsg().is_some() && a.epsg() == b.epsg()
}

pub fn fitted(crs: &Crs, _: OutputFormat) -> Option<Crs> {
    Some(crs.clone())
}

pub(super) struct Transform {
    pub remark: Option<String>,
}

impl Transform {
    pub fn new(_: &Crs, _: &Crs) -> Result<Self, String> {
        Err(LACK.to_owned())
    }

    pub fn apply(&self, _: [f64; 2]) -> Option<[f64; 2]> {
        None
    }
}
