//! What can be seen from a site, by pushing cones of sight from triangle to triangle.
//!
//! Cones are open, so a line of sight ends at the first site on it. A route goes on from there only
//! if that site is a corner.

use super::mesh::Mesh;
use super::site::{Site, orient};
use super::triangulate::{NONE, next, previous};
use crate::{Coord, Turn};

/// What a look is after.
pub(super) trait Viewer<T> {
    /// Takes a site in plain sight, as the half-edge that leaves it in the triangle that shows it.
    fn sees(&mut self, edge: u32);

    /// Whether the direction of a site is in a convex range that is of no interest.
    fn ignores(&self, _site: &Site<T>) -> bool {
        false
    }

    /// Takes a triangle that the cone between `right` and `left` enters.
    fn enters(&mut self, _triangle: u32, _right: &Site<T>, _left: &Site<T>) {}
}

/// Looks from `eye` out of the free `triangles` that hold it.
pub(super) fn look<T: Coord>(
    mesh: &Mesh<T>,
    eye: &Site<T>,
    triangles: impl Iterator<Item = u32>,
    viewer: &mut impl Viewer<T>,
) {
    let mut cones = Vec::with_capacity(32);
    for edge in triangles.flat_map(|triangle| 3 * triangle..3 * triangle + 3) {
        let [right, left] = [edge, next(edge)].map(|end| mesh.origin(end));
        if orient(eye, right, left) == Turn::Left {
            viewer.sees(edge);
            viewer.sees(next(edge));
            cones.push((edge, (right, viewer.ignores(right)), (left, viewer.ignores(left))));
        }
    }
    while let Some((mut edge, right, mut left)) = cones.pop() {
        while mesh.exits[edge as usize] != NONE && !(right.1 && left.1) {
            let entry = mesh.exits[edge as usize];
            viewer.enters(entry / 3, right.0, left.0);
            let (right_side, left_side) = (next(entry), previous(entry));
            let apex = mesh.origin(left_side);
            if orient(eye, right.0, apex) != Turn::Left {
                edge = left_side;
            } else if orient(eye, left.0, apex) != Turn::Right {
                edge = right_side;
            } else {
                let between = (apex, viewer.ignores(apex));
                viewer.sees(left_side);
                cones.push((left_side, between, left));
                (edge, left) = (right_side, between);
            }
        }
    }
}
