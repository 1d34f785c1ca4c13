//! Polygons that a file gives as something else.

use planum_io::{Features, Geometry, GeometryType};

use crate::failure::note;
use crate::text::counted;

/// Turns each closed line into a polygon.
pub fn close_lines<T: PartialEq>(features: &Features, geometries: &mut [Geometry<T>]) {
    for (feature, geometry) in features.iter().zip(geometries) {
        let is_ring = feature.geometry_type() == GeometryType::LinearRing;
        let rings = geometry.lines.extract_if(.., |line| is_ring || line.first() == line.last());
        geometry.polygons.extend(rings.map(|ring| vec![ring]));
    }
}

/// If the file has only points, makes them the ring of its first feature, and says so.
pub fn join_points<T>(file: &str, geometries: &mut [Geometry<T>]) -> bool {
    let only_points = !geometries.is_empty()
        && geometries.iter().all(|one| one.lines.is_empty() && one.polygons.is_empty());
    if only_points {
        let ring: Vec<_> =
            geometries.iter_mut().flat_map(|one| std::mem::take(&mut one.points)).collect();
        note(format!("{file}: took {} as one ring, in file order", counted(ring.len(), "point")));
        geometries[0].polygons.push(vec![ring]);
    }
    only_points
}
