//! All the cells within a box, rounded so that they still tile it.
//!
//! Neighbouring cells round their common vertices alike. So the winding numbers of all cells add up to that of the
//! box, and if each cell is simple and counter-clockwise, or has no area, they tile it. That nearly always holds.
//! Where it does not, all edges are pulled taut.

use std::ops::Range;

use super::clip::{Clipper, Corner, Stop};
use crate::delaunay::tiles::Tiled;
use crate::each::rows::build_with;
use crate::geometry::{GeometryType, Layout};
use crate::kernel::predicates::turn;
use crate::kernel::simd::prefetch;
use crate::overlay::engine::Engine;
use crate::polygon::{Winding, is_simple, winding_of};
use crate::topology::chains::Chains;
use crate::topology::mesh::{GHOST, Mesh, NONE, previous};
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

pub(super) fn cells<T: Coord>(
    sites: &[[T; 2]],
    bounds: BoundingBox<f64>,
) -> Result<Geometries<f64>> {
    let Tiled { mesh, points, indices, .. } = Tiled::new(sites);
    let clipper = Clipper { sites: &points, bounds };
    let mut centres = vec![[0.0; 2]; mesh.len() as usize];
    let jobs = mesh.triangles().chunks(BATCH).zip(centres.chunks_mut(BATCH)).collect();
    parallel::map(jobs, |(triangles, centres)| clipper.centres(triangles, centres));
    let leaving = mesh.leaving(points.len());
    let lone = indices.iter().position(|&index| index == 0).filter(|&first| leaving[first] == NONE);
    let diagram =
        Diagram { mesh: &mesh, clipper, leaving, centres, lone: lone.map(|vertex| vertex as u32) };
    diagram.simply_rounded(&indices).unwrap_or_else(|| diagram.pulled_taut(&indices))
}

#[inline]
fn least(ring: &[Point<f64>]) -> Option<usize> {
    (0..ring.len()).reduce(|least, at| {
        std::hint::select_unpredictable(ring[at].precedes(ring[least]), at, least)
    })
}

/// Whether a cell's ring is simple and counter-clockwise.
fn is_valid(ring: &[Point<f64>]) -> bool {
    let [.., mut a, mut b] = *ring else { return false };
    // Rounding leaves a cell monotone, so it winds once at most.
    let is_convex = ring.iter().all(|&c| {
        let is_left = turn(a, b, c) == Turn::Left;
        (a, b) = (b, c);
        is_left
    });
    is_convex
        || (is_simple(ring) == Ok(true) && winding_of(ring) == Some(Winding::CounterClockwise))
}

impl<T: Coord> Diagram<'_, T> {
    /// Lists the exact corners of a vertex's cell. A repeated site has none.
    fn corners(&self, vertex: u32, corners: &mut Vec<Corner>) {
        let first = self.leaving[vertex as usize];
        if first == NONE {
            corners.extend((0..4).map(Corner::OfBox).filter(|_| self.lone == Some(vertex)));
        } else if self.mesh.fan(first).all(|edge| !self.centres[edge as usize / 3][0].is_nan()) {
            let corner =
                |edge| Corner::On([vertex, self.mesh.end(edge)], Stop::Site(self.mesh.apex(edge)));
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

    /// The cells in the order of their `indices`, if rounding each corner leaves all valid. They are measured and
    /// then written, both times in the order of the mesh, which is kind to the cache.
    fn simply_rounded(&self, indices: &[u32]) -> Option<Result<Geometries<f64>>> {
        let ranges = parallel::split(indices.len(), BATCH);
        let sizes = parallel::map(ranges.clone(), |vertices| {
            let mut ring = Vec::new();
            let size = |vertex: usize| {
                self.tidy_ring(vertex as u32, &mut ring);
                (ring.is_empty() || is_valid(&ring))
                    .then_some((ring.len() + usize::from(!ring.is_empty())) as u32)
            };
            vertices.map(size).collect::<Option<Vec<u32>>>()
        });
        let mut by_index = vec![0; indices.len()];
        let sizes: Vec<_> = sizes.into_iter().collect::<Option<_>>()?;
        indices
            .iter()
            .zip(sizes.iter().flatten())
            .for_each(|(&index, &size)| by_index[index as usize] = size);
        Some(self.column(indices, &by_index, ranges))
    }

    /// Each thread writes the rows of one of the `ranges`.
    fn column(
        &self,
        indices: &[u32],
        sizes: &[u32],
        ranges: Vec<Range<usize>>,
    ) -> Result<Geometries<f64>> {
        let (mut layout, mut starts) = (Layout::new(), vec![0_u32]);
        for &size in sizes {
            if size == 0 {
                layout.push_null()
            } else {
                layout.push(GeometryType::Polygon, [[size as usize]])?
            }
            starts.push(starts[starts.len() - 1] + size);
        }
        let mut all = vec![[0.0; 2]; starts[sizes.len()] as usize];
        let mut rest = &mut all[..];
        let share = |rows: Range<usize>| {
            (
                rest.split_off_mut(..(starts[rows.end] - starts[rows.start]) as usize)
                    .unwrap_or_default(),
                rows,
            )
        };
        parallel::map(ranges.into_iter().map(share).collect(), |(own, rows)| {
            let is_own = |pair: &(&u32, u32)| rows.contains(&(*pair.0 as usize));
            let start = |(&index, vertex): (&u32, u32)| {
                (vertex, starts[index as usize] - starts[rows.start])
            };
            let (jobs, mut ring): (Vec<_>, _) =
                (indices.iter().zip(0..).filter(is_own).map(start).collect(), Vec::new());
            for (at, &(vertex, start)) in jobs.iter().enumerate() {
                let ahead = jobs.get(at + 6).map_or(0, |job| job.1 as usize);
                [0, 4, 7]
                    .into_iter()
                    .for_each(|step| prefetch(own.as_ptr().wrapping_add(ahead + step)));
                self.tidy_ring(vertex, &mut ring);
                let Some(least) = least(&ring) else { continue };
                for (slot, step) in own[start as usize..][..=ring.len()].iter_mut().zip(least..) {
                    *slot = ring[if step < ring.len() { step } else { step - ring.len() }].into();
                }
            }
        });
        Geometries::new(layout, all)
    }

    /// The rounded corners with no repeats, or none if fewer than three are left.
    #[inline]
    fn tidy_ring(&self, vertex: u32, ring: &mut Vec<Point<f64>>) {
        ring.clear();
        self.ring(vertex, ring);
        ring.dedup();
        if ring.first() == ring.last() {
            ring.pop();
        }
        if ring.len() < 3 {
            ring.clear();
        }
    }

    #[cold]
    fn pulled_taut(&self, indices: &[u32]) -> Result<Geometries<f64>> {
        let (mut corners, mut places, mut starts) = (Vec::new(), Vec::new(), vec![0]);
        for vertex in 0..indices.len() as u32 {
            self.corners(vertex, &mut corners);
            self.ring(vertex, &mut places);
            starts.push(corners.len());
        }
        crate::error::check_size(places.len())?;
        let rounder = Rounder::new(places.iter().copied());
        let cell = |vertex: usize| {
            let (own, mut walk) = (starts[vertex]..starts[vertex + 1], Vec::new());
            for (from, to) in own
                .clone()
                .zip(own.cycle().skip(1))
                .filter(|&(from, to)| places[from] != places[to])
            {
                let line = std::cell::LazyCell::new(|| {
                    [from, to].map(|end| self.clipper.exactly(corners[end]))
                });
                let side = |pin: u32| {
                    homogeneous_turn([
                        &line[0],
                        &line[1],
                        &self.clipper.exactly(corners[pin as usize]),
                    ])
                };
                walk.push(places[from]);
                rounder.pull_taut(
                    [places[from], places[to]],
                    |pin| Turn::of_sign(side(pin)),
                    &mut walk,
                );
            }
            walk.extend(walk.first().copied());
            walk
        };
        let made = parallel::map(parallel::split(indices.len(), BATCH), |range| {
            range.map(cell).collect::<Vec<_>>()
        });
        let mut rows = vec![Vec::new(); indices.len()];
        indices
            .iter()
            .zip(made.into_iter().flatten())
            .for_each(|(&index, walk)| rows[index as usize] = walk);
        polygons(rows.len(), places.len(), |row, chains| {
            chains.points.extend(&rows[row]);
            chains.finish(0);
        })
    }
}

impl<T: Coord> Clipper<'_, T> {
    fn centres(&self, triangles: &[[u32; 3]], centres: &mut [[f64; 2]]) {
        let BoundingBox { min, max } = self.bounds;
        for (&[a, b, c], centre) in triangles.iter().zip(centres) {
            let place = (![a, b, c].contains(&GHOST))
                .then(|| self.place(Corner::On([a, b], Stop::Site(c))));
            let inside =
                place.filter(|at| min.x < at.x && at.x < max.x && min.y < at.y && at.y < max.y);
            *centre = inside.map_or([f64::NAN; 2], Into::into);
        }
    }
}

/// So many `rows`, each the polygons within the rounded chains that `boundary` draws for it, or null.
pub(super) fn polygons(
    rows: usize,
    vertices: usize,
    boundary: impl Fn(usize, &mut Chains<f64>) + Sync,
) -> Result<Geometries<f64>> {
    build_with(rows, vertices, |engine: &mut Engine<f64>, row, column| {
        engine.walks.chains.clear();
        boundary(row, &mut engine.walks.chains);
        engine.make_polygons_within_walks()?;
        if engine.is_empty() {
            column.push_null();
            return Ok(());
        }
        engine.push_row(column, GeometryType::Polygon)
    })
}
