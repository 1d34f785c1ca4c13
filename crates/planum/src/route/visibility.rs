//! What can be seen from a vertex, by triangular expansion: cones of sight are pushed from
//! triangle to triangle.
//!
//! A line of sight ends at the first vertex on it that has a wall. A route goes on from there only
//! if that vertex is a corner.

use super::terrain::Terrain;
use crate::topology::mesh::{NONE, next, previous};
use crate::topology::vertex::{Vertex, orient};
use crate::{Coord, Turn};

/// One side of a cone: the ray from the eye through a vertex.
pub(super) struct Side<'a, T> {
    vertex: &'a Vertex<T>,
    is_ignored: bool,
    /// Whether sight goes on along the ray itself, which then belongs to the cone on its left.
    is_clear: bool,
}

impl<T> Clone for Side<'_, T> {
    fn clone(&self) -> Self {
        *self
    }
}

impl<T> Copy for Side<'_, T> {}

/// Whether `vertex` is in the cone from `eye` between two sides.
pub(super) fn is_in_cone<T: Coord>(
    eye: &Vertex<T>,
    [right, left]: [Side<T>; 2],
    vertex: &Vertex<T>,
) -> bool {
    let turn = orient(eye, right.vertex, vertex);
    (turn == Turn::Left || (turn == Turn::Collinear && right.is_clear))
        && orient(eye, left.vertex, vertex) == Turn::Right
}

/// Receives what [`look`] finds, and tells it which directions to skip.
pub(super) trait Viewer<T> {
    /// Takes a vertex in plain sight, as the half-edge that leaves it in the triangle that shows it.
    fn sees(&mut self, edge: u32);

    /// Whether the direction of a vertex is in a convex range that is of no interest.
    fn ignores(&self, vertex: &Vertex<T>, is_clear: bool) -> bool;

    /// Takes a triangle that a cone enters.
    fn enters(&mut self, triangle: u32, cone: [Side<T>; 2]);
}

/// Looks from `eye` out of the free `triangles` that hold it.
pub(super) fn look<T: Coord, V: Viewer<T>>(
    terrain: &Terrain<T>,
    eye: &Vertex<T>,
    triangles: impl Iterator<Item = u32>,
    viewer: &mut V,
) {
    let side = |viewer: &mut V, edge: u32| {
        viewer.sees(edge);
        let (vertex, is_clear) =
            (terrain.origin(edge), terrain.is_clear[terrain.mesh.origin(edge) as usize]);
        Side { vertex, is_ignored: viewer.ignores(vertex, is_clear), is_clear }
    };
    let mut cones = Vec::with_capacity(32);
    for edge in triangles.flat_map(|triangle| 3 * triangle..3 * triangle + 3) {
        if orient(eye, terrain.origin(edge), terrain.origin(next(edge))) == Turn::Left {
            cones.push((edge, side(viewer, edge), side(viewer, next(edge))));
        }
    }
    while let Some((mut edge, mut right, mut left)) = cones.pop() {
        while terrain.exits[edge as usize] != NONE && !(right.is_ignored && left.is_ignored) {
            let entry = terrain.exits[edge as usize];
            viewer.enters(entry / 3, [right, left]);
            let (right_side, left_side) = (next(entry), previous(entry));
            let apex = terrain.origin(left_side);
            edge = match orient(eye, right.vertex, apex) {
                Turn::Collinear if right.is_clear => {
                    right = side(viewer, left_side);
                    left_side
                }
                Turn::Collinear | Turn::Right => left_side,
                Turn::Left if orient(eye, left.vertex, apex) != Turn::Right => right_side,
                Turn::Left => {
                    let between = side(viewer, left_side);
                    cones.push((left_side, between, left));
                    left = between;
                    right_side
                }
            };
        }
    }
}
