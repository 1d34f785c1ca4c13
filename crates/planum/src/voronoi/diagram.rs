//! All the cells within a box, rounded so that they still tile it.
//!
//! Neighbouring cells round their common vertices alike. So the winding numbers of all cells add up to that of the
//! box, and if each cell is simple and counter-clockwise, or has no area, they tile it. That nearly always holds.
//! Where it does not, all edges are pulled taut.

use super::clip::{Clipper, Corner, Stop};
use crate::delaunay::tiles::Tiled;
use crate::geometry::{Builder, GeometryType, Layout};
use crate::kernel::memory;
use crate::kernel::predicates::turn;
use crate::polygon::{Winding, is_simple, winding_of};
use crate::topology::mesh::{GHOST, Mesh, NONE, previous};
use crate::topology::rings::loops;
use crate::topology::rounding::Rounder;
use crate::topology::vertex::homogeneous_turn;
use crate::{BoundingBox, Coord, Geometries, Point, Result, Turn, parallel};

/// Cells are made in batches of this many.
const BATCH: usize = 1 << 12;

struct Diagram<'a, T> {
    mesh: &'a Mesh,
    clipper: Clipper<'a, T>,
    leaving: Vec<u32>,
    /// The rounded centre of each triangle, or NaN if that is not strictly inside the box.
    centres: Vec<[f64; 2]>,
    /// The vertex of a lone site, which has no edge.
    lone: Option<u32>,
}

pub(super) fn cells<T: Coord>(sites: &[[T; 2]], bounds: BoundingBox<f64>) -> Result<Geometries<f64>> {
    let Tiled { mesh, points, indices, .. } = Tiled::new(sites);
    let clipper = Clipper { sites: &points, bounds };
    let mut centres = memory::zeroed(mesh.len() as usize);
    let jobs = mesh.triangles().chunks(BATCH).zip(centres.chunks_mut(BATCH)).collect();
    parallel::map(jobs, |(triangles, centres)| clipper.centres(triangles, centres));
    let leaving = mesh.leaving(points.len());
    let lone = indices.iter().position(|&index| index == 0).filter(|&first| leaving[first] == NONE);
    let diagram = Diagram { mesh: &mesh, clipper, leaving, centres, lone: lone.map(|vertex| vertex as u32) };
    let mut vertices = vec![0; indices.len()];
    indices.iter().zip(0..).for_each(|(&index, vertex)| vertices[index as usize] = vertex);
    diagram.simply_rounded(&vertices).unwrap_or_else(|| diagram.pulled_taut(&vertices))
}

/// Starts a ring at its least vertex, and closes it.
pub(super) fn close(ring: &mut Vec<Point<f64>>) {
    let least = (1..ring.len()).fold(0, |least, at| if ring[at].precedes(ring[least]) { at } else { least });
    ring.rotate_left(least);
    ring.extend(ring.first().copied());
}

/// Drops repeated vertices, and says whether what is left is a simple counter-clockwise ring, or nothing.
fn tidy(ring: &mut Vec<Point<f64>>) -> bool {
    ring.dedup();
    if ring.first() == ring.last() {
        ring.pop();
    }
    let [.., mut a, mut b] = ring[..] else {
        ring.clear();
        return true;
    };
    if ring.len() == 2 {
        ring.clear();
    }
    // Rounding leaves a cell monotone, so it winds once at most.
    let is_convex = ring.iter().all(|&c| {
        let is_left = turn(a, b, c) == Turn::Left;
        (a, b) = (b, c);
        is_left
    });
    is_convex || (is_simple(ring) == Ok(true) && winding_of(ring) == Some(Winding::CounterClockwise))
}

impl<T: Coord> Diagram<'_, T> {
    /// Lists the exact corners of a vertex's cell. A repeated site has none.
    fn corners(&self, vertex: u32, corners: &mut Vec<Corner>) {
        let first = self.leaving[vertex as usize];
        if first == NONE {
            corners.extend((0..4).map(Corner::OfBox).filter(|_| self.lone == Some(vertex)));
        } else if self.mesh.fan(first).all(|edge| !self.centres[edge as usize / 3][0].is_nan()) {
            let corner = |edge| Corner::On([vertex, self.mesh.end(edge)], Stop::Site(self.mesh.apex(edge)));
            corners.extend(self.mesh.fan(first).map(corner));
        } else {
            let neighbours: Vec<_> = self.mesh.fan(first).map(|edge| self.mesh.end(edge)).collect();
            self.clipper.cell(vertex, &neighbours, corners);
        }
    }

    /// Lists the same corners, rounded.
    #[inline]
    fn ring(&self, vertex: u32, ring: &mut Vec<Point<f64>>) {
        let (first, start) = (self.leaving[vertex as usize], ring.len());
        let (mut edge, mut is_inside) = (first, first != NONE);
        while is_inside {
            let centre = self.centres[edge as usize / 3];
            ring.push(centre.into());
            (is_inside, edge) = (!centre[0].is_nan(), self.mesh.twin(previous(edge)));
            if edge == first && is_inside {
                return;
            }
        }
        let mut corners = Vec::new();
        self.corners(vertex, &mut corners);
        ring.truncate(start);
        ring.extend(corners.into_iter().map(|corner| self.clipper.place(corner)));
    }

    /// The cell of each of the `vertices`, if rounding each corner leaves all valid. They are made in the order of
    /// the mesh, which is kind to the cache, and then copied.
    fn simply_rounded(&self, vertices: &[u32]) -> Option<Result<Geometries<f64>>> {
        let ranges = parallel::split(vertices.len(), BATCH);
        let made = parallel::map(ranges.clone(), |range| {
            let (mut all, mut ends) = (memory::with_capacity::<[f64; 2]>(8 * range.len()), vec![0]);
            let mut ring = Vec::new();
            for vertex in range {
                ring.clear();
                self.ring(vertex as u32, &mut ring);
                tidy(&mut ring).then_some(())?;
                close(&mut ring);
                all.extend(ring.iter().map(|&point| <[f64; 2]>::from(point)));
                ends.push(all.len());
            }
            Some((all, ends))
        });
        let made: Vec<_> = made.into_iter().collect::<Option<_>>()?;
        let ring_of = |&vertex: &u32| {
            let part = ranges.partition_point(|range| range.end <= vertex as usize);
            let ((all, ends), at) = (&made[part], vertex as usize - ranges[part].start);
            &all[ends[at]..ends[at + 1]]
        };
        let rings: Vec<&[[f64; 2]]> = vertices.iter().map(ring_of).collect();
        Some(column(&rings))
    }

    #[cold]
    fn pulled_taut(&self, vertices: &[u32]) -> Result<Geometries<f64>> {
        let (mut corners, mut places, mut starts) = (Vec::new(), Vec::new(), vec![0]);
        for vertex in 0..vertices.len() as u32 {
            self.corners(vertex, &mut corners);
            self.ring(vertex, &mut places);
            starts.push(corners.len());
        }
        crate::error::check_size(places.len())?;
        let rounder = Rounder::new(places.iter().copied());
        let cell = |vertex: usize| {
            let (own, mut walk) = (starts[vertex]..starts[vertex + 1], Vec::new());
            for (from, to) in own.clone().zip(own.cycle().skip(1)).filter(|&(from, to)| places[from] != places[to]) {
                let line = std::cell::LazyCell::new(|| [from, to].map(|end| self.clipper.exactly(corners[end])));
                let side = |pin: u32| homogeneous_turn([&line[0], &line[1], &self.clipper.exactly(corners[pin as usize])]);
                walk.push(places[from]);
                rounder.pull_taut([places[from], places[to]], |pin| Turn::of_sign(side(pin)), &mut walk);
            }
            let mut parts = loops(&walk, |point| [point.x.to_bits(), point.y.to_bits()]);
            parts.iter_mut().for_each(close);
            parts.into_iter().map(|shell| vec![shell]).collect()
        };
        let made = parallel::map(parallel::split(vertices.len(), BATCH), |range| range.map(cell).collect::<Vec<_>>());
        let mut made: Vec<_> = made.into_iter().flatten().collect();
        polygons(vertices.iter().map(|&vertex| std::mem::take(&mut made[vertex as usize])))
    }
}

impl<T: Coord> Clipper<'_, T> {
    fn centres(&self, triangles: &[[u32; 3]], centres: &mut [[f64; 2]]) {
        let BoundingBox { min, max } = self.bounds;
        for (&[a, b, c], centre) in triangles.iter().zip(centres) {
            let place = (![a, b, c].contains(&GHOST)).then(|| self.place(Corner::On([a, b], Stop::Site(c))));
            let inside = place.filter(|at| min.x < at.x && at.x < max.x && min.y < at.y && at.y < max.y);
            *centre = inside.map_or([f64::NAN; 2], Into::into);
        }
    }
}

/// A polygon for each ring, or a null for an empty one.
fn column(rings: &[&[[f64; 2]]]) -> Result<Geometries<f64>> {
    let mut layout = Layout::new();
    for ring in rings {
        if ring.is_empty() { layout.push_null() } else { layout.push(GeometryType::Polygon, [[ring.len()]])? }
    }
    let total = |rings: &[&[[f64; 2]]]| rings.iter().map(|ring| ring.len()).sum::<usize>();
    let mut vertices = memory::zeroed(total(rings));
    let mut rest = &mut vertices[..];
    let jobs = rings.chunks(BATCH).map(|some| (some, rest.split_off_mut(..total(some)).unwrap_or_default()));
    parallel::map(jobs.collect(), |(rings, mut rest)| {
        for (at, ring) in rings.iter().enumerate() {
            if let Some(ahead) = rings.get(at + 12).map(|ring| ring.as_ptr_range()) {
                crate::kernel::simd::prefetch(ahead.start);
                crate::kernel::simd::prefetch(ahead.start.wrapping_add(4));
                crate::kernel::simd::prefetch(ahead.end.wrapping_sub(1));
            }
            rest.split_off_mut(..ring.len()).unwrap_or_default().copy_from_slice(ring);
        }
    });
    Geometries::new(layout, vertices)
}

/// A row for each list of polygons, each of which is its closed rings. Holes and parts are put in order.
pub(super) fn polygons(rows: impl Iterator<Item = Vec<Vec<Vec<Point<f64>>>>>) -> Result<Geometries<f64>> {
    let order = |a: &Vec<Point<f64>>, b: &Vec<Point<f64>>| a[0].order(b[0]).then(a[1].order(b[1]));
    let mut column = Builder::new();
    for mut parts in rows {
        parts.iter_mut().for_each(|rings| rings[1..].sort_unstable_by(order));
        parts.sort_unstable_by(|a, b| order(&a[0], &b[0]));
        match parts.len() {
            0 => column.push_null(),
            1 => column.push(GeometryType::Polygon, parts)?,
            _ => column.push(GeometryType::MultiPolygon, parts)?,
        }
    }
    column.finish()
}
