//! What can be seen from a site, by pushing cones of sight from triangle to triangle.
//!
//! A line of sight ends at the first site on it that has a wall. A route goes on from there only if
//! that site is a corner.

use super::mesh::Mesh;
use super::site::{Site, orient};
use super::triangulate::{NONE, next, previous};
use crate::{Coord, Turn};

/// One side of a cone: the ray from the eye through a site.
pub(super) struct Side<'a, T> {
    site: &'a Site<T>,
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

/// Whether `site` is in the cone from `eye` between two sides.
pub(super) fn is_in_cone<T: Coord>(
    eye: &Site<T>,
    [right, left]: [Side<T>; 2],
    site: &Site<T>,
) -> bool {
    let turn = orient(eye, right.site, site);
    (turn == Turn::Left || (turn == Turn::Collinear && right.is_clear))
        && orient(eye, left.site, site) == Turn::Right
}

/// What a look is after.
pub(super) trait Viewer<T> {
    /// Takes a site in plain sight, as the half-edge that leaves it in the triangle that shows it.
    fn sees(&mut self, edge: u32);

    /// Whether the direction of a site is in a convex range that is of no interest.
    fn ignores(&self, site: &Site<T>, is_clear: bool) -> bool;

    /// Takes a triangle that a cone enters.
    fn enters(&mut self, triangle: u32, cone: [Side<T>; 2]);
}

/// Looks from `eye` out of the free `triangles` that hold it.
pub(super) fn look<T: Coord, V: Viewer<T>>(
    mesh: &Mesh<T>,
    eye: &Site<T>,
    triangles: impl Iterator<Item = u32>,
    viewer: &mut V,
) {
    let side = |viewer: &mut V, edge: u32| {
        viewer.sees(edge);
        let (site, is_clear) =
            (mesh.origin(edge), mesh.is_clear[mesh.origins[edge as usize] as usize]);
        Side { site, is_ignored: viewer.ignores(site, is_clear), is_clear }
    };
    let mut cones = Vec::with_capacity(32);
    for edge in triangles.flat_map(|triangle| 3 * triangle..3 * triangle + 3) {
        if orient(eye, mesh.origin(edge), mesh.origin(next(edge))) == Turn::Left {
            cones.push((edge, side(viewer, edge), side(viewer, next(edge))));
        }
    }
    while let Some((mut edge, mut right, mut left)) = cones.pop() {
        while mesh.exits[edge as usize] != NONE && !(right.is_ignored && left.is_ignored) {
            let entry = mesh.exits[edge as usize];
            viewer.enters(entry / 3, [right, left]);
            let (right_side, left_side) = (next(entry), previous(entry));
            let apex = mesh.origin(left_side);
            edge = match orient(eye, right.site, apex) {
                Turn::Collinear if right.is_clear => {
                    right = side(viewer, left_side);
                    left_side
                }
                Turn::Collinear | Turn::Right => left_side,
                Turn::Left if orient(eye, left.site, apex) != Turn::Right => right_side,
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
