//! From closed walks, and from sets of triangles, to the rings of valid polygons.

use std::collections::HashMap;
use std::hash::Hash;

use super::mesh::{Mesh, NONE, edges_of, next};

/// Cuts a closed walk wherever it comes back to a vertex, and gives the loops of three or more. If the walk
/// touches itself only at vertices and along whole edges, they are simple rings.
pub(crate) fn loops<V: Copy, K: Hash + Eq>(walk: &[V], key: impl Fn(V) -> K) -> Vec<Vec<V>> {
    let (mut loops, mut open, mut places) = (Vec::new(), Vec::new(), HashMap::new());
    for &vertex in walk.iter().chain(walk.first()) {
        if let Some(&place) = places.get(&key(vertex)) {
            let ring: Vec<V> = open.split_off(place);
            ring.iter().for_each(|&gone| _ = places.remove(&key(gone)));
            loops.extend(Some(ring).filter(|ring| ring.len() > 2));
        }
        places.insert(key(vertex), open.len());
        open.push(vertex);
    }
    loops
}

/// Calls `visit` with the label and the rings of each set of triangles that have one label and are joined by
/// edges. The rings have the set on their left, so one is its shell. Triangles labelled [`NONE`] are in no set.
pub(crate) fn outlines(mesh: &Mesh, labels: &[u32], mut visit: impl FnMut(u32, Vec<Vec<u32>>)) {
    let (mut is_reached, mut is_walked) =
        (vec![false; labels.len()], vec![false; 3 * labels.len()]);
    let (mut pending, mut walk) = (Vec::new(), Vec::new());
    for (first, &label) in labels.iter().enumerate() {
        if label == NONE || std::mem::replace(&mut is_reached[first], true) {
            continue;
        }
        let is_inner = |edge: u32| labels.get(mesh.twin(edge) as usize / 3) == Some(&label);
        let mut rings = Vec::new();
        pending.push(first as u32);
        while let Some(triangle) = pending.pop() {
            for mut edge in edges_of(triangle) {
                if is_inner(edge) {
                    let other = mesh.twin(edge) / 3;
                    if !std::mem::replace(&mut is_reached[other as usize], true) {
                        pending.push(other);
                    }
                    continue;
                }
                walk.clear();
                while !std::mem::replace(&mut is_walked[edge as usize], true) {
                    walk.push(mesh.origin(edge));
                    edge = next(edge);
                    while is_inner(edge) {
                        edge = next(mesh.twin(edge));
                    }
                }
                rings.extend(loops(&walk, |vertex| vertex));
            }
        }
        visit(label, rings);
    }
}
