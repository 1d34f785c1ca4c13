//! Cells cut to a region: all their edges and the region's are triangulated together, and each cell is the outline
//! of its triangles in the region. So the pieces still tile, and are valid.

use super::diagram::polygons;
use crate::delaunay::chain;
use crate::delaunay::crossings::Planar;
use crate::index::sort::Grouped;
use crate::topology::mesh::NONE;
use crate::{Geometries, Result};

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
    let (mesh, cell) =
        (&all.mesh, |edge: u32| labels.get(edge as usize / 3).copied().unwrap_or(NONE));
    let borders = (0..mesh.corners.len() as u32)
        .filter(|&edge| cell(edge) != NONE && cell(edge) != cell(mesh.twin(edge)));
    let borders = Grouped::new(cells.len(), borders.map(|edge| (cell(edge) as usize, edge)));
    polygons(cells.len(), borders.items.len(), |row, chains| {
        for &edge in borders.group(row) {
            chains
                .points
                .extend([mesh.origin(edge), mesh.end(edge)].map(|end| points[end as usize]));
            chains.finish(0);
        }
    })
}
