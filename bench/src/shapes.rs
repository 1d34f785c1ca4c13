//! The workloads of region_workloads.py, which are WKT.

use std::path::{Path, PathBuf};
use std::process::Command;

use anyhow::Result;
use planum::Geometries;
use planum_io::{AnyGeometries, parse_wkt};

use crate::bench::Bench;
use crate::cache;

/// `None` if it is made from outside data that is not there.
pub fn workload(bench: &Bench, name: &str) -> Result<Option<PathBuf>> {
    let source = match name {
        "countries" | "countries_shifted" => Some("polygons/ne_50m_admin_0_countries.geojson"),
        "railways" => Some("polygons/ne_10m_railroads_north_america.json"),
        "communes" => Some("regions/coverage/communes-ile-de-france.geojson"),
        _ => None,
    };
    let source = source.map(|source| cache::outside_data(name, source));
    if source == Some(None) {
        return Ok(None);
    }
    let (script, seed) = (cache::in_bench("region_workloads.py"), bench.seed());
    let made = cache::refresh(
        cache::in_bench(&format!("cache/seed-{seed}/{name}.wkt")),
        &[&script],
        |draft| {
            let mut command = Command::new(cache::python());
            cache::output_of(
                command
                    .arg(&script)
                    .args([name, &seed.to_string()])
                    .arg(draft)
                    .args(source.flatten()),
            )
            .map(drop)
        },
    );
    made.map(Some)
}

pub fn read(path: &Path) -> Result<Geometries<f64>> {
    Ok(match parse_wkt(std::fs::read_to_string(path)?.lines().map(Some))?.column() {
        AnyGeometries::Float(shapes) => shapes.clone(),
        AnyGeometries::Int(shapes) => shapes.map(|vertex| vertex.map(|value| value as f64))?,
    })
}
