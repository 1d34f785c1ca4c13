//! The triangles with what covers each, and finding those that hold a point.

use crate::delaunay::constrain::Constrained;
use crate::delaunay::divide;
use crate::index::ordering::Sort;
use crate::index::sort::Buckets;
use crate::topology::mesh::{GHOST, Mesh, NONE, next, previous};
use crate::topology::pieces::Pieces;
use crate::topology::vertex::{Compass, Vertex, orient};
use crate::{Coord, Turn};

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Cover {
    /// Free space, in the connected component with this number.
    Free(u32),
    /// The first obstacle that holds it.
    Obstacle(u32),
    OutsideRegion,
}

pub(super) struct Terrain<T> {
    pub vertices: Vec<Vertex<T>>,
    pub mesh: Mesh,
    /// The twin of each half-edge that a route may cross; otherwise [`NONE`].
    pub exits: Vec<u32>,
    pub covers: Vec<Cover>,
    /// For each vertex, whether no wall meets it.
    pub is_clear: Vec<bool>,
    /// A coarse grid, with a half-edge in or near each cell from which to start a walk.
    grid: [Buckets; 2],
    starts: Vec<u32>,
}

impl<T: Coord> Terrain<T> {
    /// Polygons below `obstacles` are obstacles, and the others make up the region, if there is one.
    /// The arrangement has an edge.
    pub fn new(
        Pieces { mut vertices, pieces }: Pieces<T>,
        obstacles: u32,
        has_region: bool,
    ) -> Self {
        let (count, mut mesh) = (vertices.len(), Mesh::with_capacity(2 * vertices.len() + 2));
        divide::triangulate(&vertices[..], &mut Vec::from_iter(0..count as u32), &mut mesh);
        let all = Constrained::new(&vertices[..], mesh, count, &pieces)
            .expect("noded edges do not cross");
        let cover = |inside: Option<&u32>| match inside {
            Some(&polygon) if polygon < obstacles => Cover::Obstacle(polygon),
            None if has_region => Cover::OutsideRegion,
            _ => Cover::Free(NONE),
        };
        let mut covers = all.cover(|inside| cover(inside.first()));
        let is_wall = |edge| all.polygons_along(edge).any(|polygon| polygon < obstacles);
        let is_wall: Vec<bool> = all.mesh.half_edges().map(is_wall).collect();
        let mut mesh = all.mesh;
        surround(&mut mesh, count as u32);
        vertices.extend(
            [Compass::West, Compass::South, Compass::East, Compass::North].map(Vertex::Far),
        );
        covers.resize(mesh.len() as usize, cover(None));
        let is_free =
            |edge: u32| edge != NONE && matches!(covers[edge as usize / 3], Cover::Free(_));
        let exit = |(edge, &twin): (u32, &u32)| {
            let is_open =
                is_free(edge) && is_free(twin) && is_wall.get(edge as usize) != Some(&true);
            if is_open { twin } else { NONE }
        };
        let exits: Vec<u32> = (0..).zip(&mesh.twins).map(exit).collect();
        number_components(&mut covers, &exits);

        let mut is_clear = vec![true; vertices.len()];
        for edge in mesh.half_edges().filter(|&edge| exits[edge as usize] == NONE) {
            is_clear[mesh.origin(edge) as usize] = false;
        }
        let place = |vertex: &Vertex<T>| <[f64; 2]>::from(vertex.rounded());
        let grid = [0, 1].map(|axis| {
            Buckets::covering(vertices[..count].iter().map(|s| place(s)[axis]), count.isqrt())
        });
        let starts = vec![NONE; count.isqrt().pow(2)];
        let mut terrain = Self { vertices, mesh, exits, covers, is_clear, grid, starts };
        for edge in 0..terrain.exits.len() as u32 {
            if !terrain.origin(edge).is_far() {
                let cell = terrain.cell(terrain.origin(edge));
                terrain.starts[cell] = edge;
            }
        }
        let mut last = 0;
        for start in &mut terrain.starts {
            last = if *start == NONE { last } else { *start };
            *start = last;
        }
        terrain
    }

    #[inline(always)]
    pub fn origin(&self, edge: u32) -> &Vertex<T> {
        &self.vertices[self.mesh.origin(edge) as usize]
    }

    fn cell(&self, vertex: &Vertex<T>) -> usize {
        let at = vertex.rounded();
        self.grid[1].of(at.y) * self.grid[0].count() + self.grid[0].of(at.x)
    }

    /// The triangles that hold `vertex`, on their boundary too, ascending.
    pub fn triangles_at(&self, vertex: &Vertex<T>) -> Vec<u32> {
        let side = |edge: u32| orient(self.origin(edge), self.origin(next(edge)), vertex);
        let (mut triangle, mut random) = (self.starts[self.cell(vertex)] / 3, 1_u32);
        // A stochastic visibility walk: one that always tried the edges in one order could cycle.
        while let Some(edge) = (0..3)
            .map(|k| 3 * triangle + (k + (random >> 16)) % 3)
            .find(|&e| side(e) == Turn::Right)
        {
            triangle = self.mesh.twin(edge) / 3;
            random = random.wrapping_mul(1_664_525).wrapping_add(1_013_904_223);
        }
        let on: Vec<u32> = (3 * triangle..3 * triangle + 3)
            .filter(|&edge| side(edge) == Turn::Collinear)
            .collect();
        let mut triangles = match on[..] {
            [edge] => vec![triangle, self.mesh.twin(edge) / 3],
            [first, second] => {
                let leaving = if next(first) == second { second } else { first };
                let turn =
                    |&edge: &u32| Some(self.mesh.twin(previous(edge))).filter(|&e| e != leaving);
                std::iter::successors(Some(leaving), turn).map(|edge| edge / 3).collect()
            }
            _ => vec![triangle],
        };
        triangles.sort_with(Ord::cmp);
        triangles
    }
}

/// Puts four far vertices in place of the ghost, after the `count` others, which are in order. The lower hull is
/// joined to the south and the upper to the north. West and east come in at the first vertex and the last.
fn surround(mesh: &mut Mesh, count: u32) {
    let [west, south, east, north] = [0, 1, 2, 3].map(|k| count + k);
    let hull: Vec<u32> = mesh.half_edges().filter(|&edge| mesh.apex(edge) == GHOST).collect();
    for edge in hull {
        let (from, to) = (mesh.origin(edge), mesh.end(edge));
        mesh.corners[edge as usize] = if from < to { north } else { south };
        if to == 0 || to == count - 1 {
            let [before, far, after] =
                if to == 0 { [south, west, north] } else { [north, east, south] };
            let (spoke, beyond) = (next(edge), mesh.twin(next(edge)));
            let (first, second) = (mesh.push([to, far, before]), mesh.push([to, after, far]));
            mesh.link(first + 1, spoke);
            mesh.link(first + 2, second + 1);
            mesh.link(second + 2, beyond);
        }
    }
}

/// Numbers each connected component of free space by its first triangle.
fn number_components(covers: &mut [Cover], exits: &[u32]) {
    let mut pending = Vec::new();
    for first in 0..covers.len() {
        pending.push(first);
        while let Some(triangle) = pending.pop() {
            if covers[triangle] == Cover::Free(NONE) {
                covers[triangle] = Cover::Free(first as u32);
                let open = exits[3 * triangle..][..3].iter().filter(|&&exit| exit != NONE);
                pending.extend(open.map(|&exit| exit as usize / 3));
            }
        }
    }
}
