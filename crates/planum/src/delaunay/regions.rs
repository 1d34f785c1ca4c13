//! What covers each triangle of a constrained triangulation with its ghosts.

use std::collections::BTreeSet;

use super::constrain::Constrained;
use crate::topology::mesh::{GHOST, NONE, edges_of};

impl Constrained {
    /// For each triangle, what `judge` says of the polygons that hold it by the even-odd rule.
    ///
    /// The faces between constraints are searched depth first, entering or leaving a polygon at each of its edges.
    pub fn cover<C: Copy>(&self, judge: impl Fn(&BTreeSet<u32>) -> C) -> Vec<C> {
        let (mesh, mut inside) = (&self.mesh, BTreeSet::new());
        let mut covers = vec![judge(&inside); mesh.len() as usize];
        let mut is_reached = vec![false; covers.len()];
        let outside =
            mesh.half_edges().find(|&edge| mesh.apex(edge) == GHOST && mesh.twin(edge) != NONE);
        // Half-edges by which to enter a face, or by which one was entered and is now left.
        let (mut crossings, mut pending) =
            (Vec::from_iter(outside.map(|edge| (edge, true))), Vec::new());
        while let Some((edge, enters)) = crossings.pop() {
            if enters && std::mem::replace(&mut is_reached[edge as usize / 3], true) {
                continue;
            }
            for polygon in self.polygons_along(edge).filter(|_| Some(edge) != outside) {
                if !inside.remove(&polygon) {
                    inside.insert(polygon);
                }
            }
            if enters {
                crossings.push((edge, false));
                pending.push(edge / 3);
            }
            let cover = judge(&inside);
            while let Some(triangle) = pending.pop() {
                covers[triangle as usize] = cover;
                for twin in edges_of(triangle).map(|edge| mesh.twin(edge)) {
                    if is_reached[twin as usize / 3] {
                        continue;
                    } else if self.is_constrained(twin) {
                        crossings.push((twin, true));
                    } else {
                        is_reached[twin as usize / 3] = true;
                        pending.push(twin / 3);
                    }
                }
            }
        }
        covers
    }

    /// For each triangle, whether it is a ghost or one of the `seeds`, or is reached from those with no constraint
    /// crossed.
    pub fn flood(&self, mut seeds: Vec<u32>) -> Vec<bool> {
        let mut is_reached = vec![false; self.mesh.len() as usize];
        seeds.extend((0..self.mesh.len()).filter(|&triangle| self.mesh.is_ghost(triangle)));
        while let Some(triangle) = seeds.pop() {
            if !std::mem::replace(&mut is_reached[triangle as usize], true) {
                let open =
                    edges_of(triangle).into_iter().filter(|&edge| !self.is_constrained(edge));
                seeds.extend(
                    open.map(|edge| self.mesh.twin(edge))
                        .filter(|&twin| twin != NONE)
                        .map(|twin| twin / 3),
                );
            }
        }
        is_reached
    }
}
