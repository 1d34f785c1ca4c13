//! The triangles with what covers each, and finding those that hold a point.

use std::collections::BTreeSet;

use super::arrangement::Arrangement;
use super::triangulate::{NONE, Triangles, next, previous, triangulate};
use super::vertex::{Vertex, orient};
use crate::index::sort::Buckets;
use crate::{Coord, Turn};

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Cover {
    /// Free space, in the connected component with this number.
    Free(u32),
    /// The first obstacle that holds it.
    Obstacle(u32),
    OutsideRegion,
}

pub(super) struct Mesh<T> {
    pub vertices: Vec<Vertex<T>>,
    pub origins: Vec<u32>,
    twins: Vec<u32>,
    /// The twin of each half-edge that a route may cross; otherwise [`NONE`].
    pub exits: Vec<u32>,
    pub covers: Vec<Cover>,
    /// For each vertex, whether no wall meets it.
    pub is_clear: Vec<bool>,
    /// A coarse grid, with a half-edge in or near each cell from which to start a walk.
    grid: [Buckets; 2],
    starts: Vec<u32>,
}

impl<T: Coord> Mesh<T> {
    /// Polygons below `obstacles` are obstacles, and the others make up the region, if there is one.
    /// The arrangement has a vertex.
    pub fn new(mut arrangement: Arrangement<T>, obstacles: u32, has_region: bool) -> Self {
        let count = arrangement.vertices.len();
        let triangles = triangulate(&mut arrangement);
        let mut covers = find_covers(&triangles, &arrangement, obstacles, has_region);
        let Triangles { origins, twins, constrained } = triangles;
        let is_free =
            |edge: u32| edge != NONE && matches!(covers[edge as usize / 3], Cover::Free(_));
        let exit = |(edge, &twin): (u32, &u32)| {
            let along =
                || arrangement.polygons_along(origins[edge as usize], origins[twin as usize]);
            let is_open = is_free(edge)
                && is_free(twin)
                && !(constrained[edge as usize] && along().any(|p| p < obstacles));
            if is_open { twin } else { NONE }
        };
        let exits: Vec<u32> = (0..).zip(&twins).map(exit).collect();
        number_components(&mut covers, &exits);

        let vertices = arrangement.vertices;
        let mut is_clear = vec![true; vertices.len()];
        for (&vertex, _) in origins.iter().zip(&exits).filter(|(_, exit)| **exit == NONE) {
            is_clear[vertex as usize] = false;
        }
        let place = |vertex: &Vertex<T>| <[f64; 2]>::from(vertex.waypoint().to_f64());
        let grid = [0, 1].map(|axis| {
            Buckets::covering(vertices[..count].iter().map(|s| place(s)[axis]), count.isqrt())
        });
        let starts = vec![NONE; count.isqrt().pow(2)];
        let mut mesh = Self { vertices, origins, twins, exits, covers, is_clear, grid, starts };
        for edge in 0..mesh.origins.len() as u32 {
            if !mesh.origin(edge).is_far() {
                let cell = mesh.cell(mesh.origin(edge));
                mesh.starts[cell] = edge;
            }
        }
        let mut last = 0;
        for start in &mut mesh.starts {
            last = if *start == NONE { last } else { *start };
            *start = last;
        }
        mesh
    }

    #[inline(always)]
    pub fn origin(&self, edge: u32) -> &Vertex<T> {
        &self.vertices[self.origins[edge as usize] as usize]
    }

    fn cell(&self, vertex: &Vertex<T>) -> usize {
        let at = vertex.waypoint().to_f64();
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
            triangle = self.twins[edge as usize] / 3;
            random = random.wrapping_mul(1_664_525).wrapping_add(1_013_904_223);
        }
        let on: Vec<u32> = (3 * triangle..3 * triangle + 3)
            .filter(|&edge| side(edge) == Turn::Collinear)
            .collect();
        let mut triangles = match on[..] {
            [edge] => vec![triangle, self.twins[edge as usize] / 3],
            [first, second] => {
                let leaving = if next(first) == second { second } else { first };
                let turn = |&edge: &u32| {
                    Some(self.twins[previous(edge) as usize]).filter(|&e| e != leaving)
                };
                std::iter::successors(Some(leaving), turn).map(|edge| edge / 3).collect()
            }
            _ => vec![triangle],
        };
        triangles.sort_unstable();
        triangles
    }
}

/// Walks depth first through all triangles, entering or leaving a polygon at each of its edges.
fn find_covers<T: Coord>(
    triangles: &Triangles,
    arrangement: &Arrangement<T>,
    obstacles: u32,
    has_region: bool,
) -> Vec<Cover> {
    let mut covers = vec![None; triangles.origins.len() / 3];
    let mut inside = BTreeSet::new();
    // The last triangle reaches to the far east, so it is outside everything.
    let mut stack = vec![(NONE, triangles.origins.len() as u32 - 3, 0)];
    while let Some((entered, first, tried)) = stack.last_mut() {
        covers[*first as usize / 3].get_or_insert_with(|| match (inside.first(), inside.last()) {
            (Some(&polygon), _) if polygon < obstacles => Cover::Obstacle(polygon),
            (_, None) if has_region => Cover::OutsideRegion,
            _ => Cover::Free(NONE),
        });
        let crossed = if *tried == 3 {
            let back = *entered;
            stack.pop();
            back
        } else {
            let twin = triangles.twins[(*first + *tried) as usize];
            *tried += 1;
            if twin == NONE || covers[twin as usize / 3].is_some() {
                continue;
            }
            stack.push((twin, twin - twin % 3, 0));
            twin
        };
        if crossed != NONE && triangles.constrained[crossed as usize] {
            let [a, b] = [crossed, next(crossed)].map(|edge| triangles.origins[edge as usize]);
            for polygon in arrangement.polygons_along(a, b) {
                if !inside.remove(&polygon) {
                    inside.insert(polygon);
                }
            }
        }
    }
    covers.into_iter().flatten().collect()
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
