//! Cells cut to a region: all their edges and the region's are triangulated together, and each cell is the outline
//! of its triangles in the region. So the pieces still tile, and are valid.

use super::diagram::{close, polygons};
use crate::delaunay::chain;
use crate::delaunay::crossings::Planar;
use crate::polygon::{Winding, winding_of};
use crate::topology::mesh::NONE;
use crate::topology::outlines::outlines;
use crate::{Geometries, Point, Result};

pub(super) fn clip(cells: &Geometries<f64>, region: &Geometries<f64>) -> Result<Geometries<f64>> {
    let points = [cells.vertices(), region.vertices()].concat();
    crate::delaunay::check_vertex_count(points.len().max(cells.len() + region.vertices().len()))?;
    // The cells are numbered as polygons first, and then the parts of the region.
    let (count, shift, mut constraints) =
        (cells.len() as u32, cells.vertices().len() as u32, Vec::new());
    for (cell, row) in cells.iter().zip(0..) {
        constraints.extend(cell.chain_ranges().flat_map(|ring| chain(ring, true, row)));
    }
    for (polygon, number) in region.iter().flat_map(|shape| shape.polygons()).zip(count..) {
        let rings = polygon.chain_ranges().map(|ring| ring.start + shift..ring.end + shift);
        constraints.extend(rings.flat_map(|ring| chain(ring, true, number)));
    }
    let Planar { all, points, .. } = Planar::new(&points, &constraints)?;
    let labels = all.cover(|inside| match (inside.first(), inside.last()) {
        (Some(&cell), Some(&part)) if cell < count && part >= count => cell,
        _ => NONE,
    });
    let mut rows = vec![Vec::new(); cells.len()];
    outlines(&all.mesh, &labels, |cell, rings| {
        let places =
            |ring: Vec<u32>| ring.into_iter().map(|vertex| points[vertex as usize]).collect();
        let mut rings: Vec<Vec<Point<f64>>> = rings.into_iter().map(places).collect();
        rings.sort_by_cached_key(|ring| winding_of(ring) != Some(Winding::CounterClockwise));
        rings.iter_mut().for_each(close);
        rows[cell as usize].push(rings);
    });
    polygons(rows.into_iter())
}
