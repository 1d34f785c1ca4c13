//! The constrained Delaunay triangles of the cavity on one side of a new segment.
//!
//! Its vertices are numbered counter-clockwise, from one end of the segment to the other. All see the segment.

use super::sites::Sites;
use super::tiles::scatter;
use crate::Turn;
use crate::topology::mesh::{Mesh, NONE, next, previous};

/// Up to this many edges, trying every apex is quicker than planning.
const FEW: usize = 48;

/// An edge of a cavity.
#[derive(Clone, Copy)]
pub(super) struct Rim {
    pub origin: u32,
    /// Its half-edge in the triangle that was removed, and the twin of that.
    pub inner: u32,
    pub outer: u32,
    pub label: u32,
}

/// The apex of the triangle on the base from `end` to `start`: the one whose circle holds no other between them
/// (Anglada, 1997). To fill a cavity so can take quadratic time.
#[inline]
pub(super) fn best_apex<S: Sites + ?Sized>(
    sites: &S,
    start: usize,
    end: usize,
    vertex: impl Fn(usize) -> u32,
) -> usize {
    (start + 2..end).fold(start + 1, |best, other| {
        let is_better = vertex(other) != vertex(best)
            && sites.should_flip([vertex(best), vertex(end)], vertex(start), vertex(other));
        if is_better { other } else { best }
    })
}

/// The apexes of a large cavity with so many edges, depth first and the lower part first; or none. It takes
/// expected linear time, by inserting the vertices in a random order (Shewchuk and Brown, 2015).
#[inline]
pub(super) fn plan<S: Sites + ?Sized>(
    sites: &S,
    edges: usize,
    vertex: impl Fn(usize) -> u32,
) -> Vec<usize> {
    if edges <= FEW {
        Vec::new()
    } else {
        plan_large(sites, &(0..=edges).map(vertex).collect::<Vec<_>>())
    }
}

fn plan_large<S: Sites + ?Sized>(sites: &S, vertices: &[u32]) -> Vec<usize> {
    let site = |local: u32| vertices[local as usize];
    let is_upright = |corners: [u32; 3]| sites.turn(corners.map(site)) == Turn::Left;
    let should_flip = |mesh: &Mesh, edge: u32| {
        let [a, b, left, right] =
            [next(edge), previous(edge), edge, mesh.twin(edge)].map(|at| site(mesh.apex(at)));
        sites.should_flip([a, b], left, right)
    };
    // The half-edge of the outline that leaves each vertex.
    let (mut mesh, mut outline) = (Mesh::with_capacity(vertices.len()), vec![NONE; vertices.len()]);
    let flip = |mesh: &mut Mesh, outline: &mut [u32], edge: u32| {
        let twin = mesh.twin(edge);
        mesh.flip(edge);
        for moved in [edge, twin].into_iter().filter(|&moved| mesh.twin(moved) == NONE) {
            outline[mesh.origin(moved) as usize] = moved;
        }
        [edge, twin]
    };
    let (mut pending, last) = (Vec::new(), vertices.len() - 1);
    for [before, new, after] in removal_order(sites, vertices).into_iter().rev() {
        let edge = mesh.push([new, after, before]);
        mesh.link(edge, outline[before as usize]);
        if mesh.len() == 1 {
            outline[last] = edge;
        }
        (outline[before as usize], outline[new as usize]) = (edge + 1, edge + 2);
        pending.push(edge);
        while let Some(edge) = pending.pop() {
            let is_folded = !is_upright([new, mesh.origin(edge), mesh.end(edge)]);
            if mesh.twin(edge) != NONE && (is_folded || should_flip(&mesh, edge)) {
                let [_, twin] = flip(&mut mesh, &mut outline, edge);
                pending.extend([edge, previous(twin)]);
            }
        }
    }
    // The order came from rounded heights, so the result is checked, and finished by Lawson flips.
    if !mesh.triangles().iter().all(|&corners| is_upright(corners)) {
        return Vec::new();
    }
    pending.extend(mesh.half_edges());
    while let Some(edge) = pending.pop() {
        if mesh.twin(edge) != NONE && should_flip(&mesh, edge) {
            pending.extend(
                flip(&mut mesh, &mut outline, edge)
                    .into_iter()
                    .flat_map(|own| [own, previous(own)]),
            );
        }
    }
    let mut apexes = Vec::with_capacity(last);
    pending.push(outline[last]);
    while let Some(base) = pending.pop() {
        apexes.push(mesh.apex(base) as usize);
        pending.extend(
            [previous(base), next(base)]
                .map(|side| mesh.twin(side))
                .into_iter()
                .filter(|&twin| twin != NONE),
        );
    }
    apexes
}

/// Each vertex between the ends, with its neighbours when it is removed. None goes while it is lower than both.
fn removal_order<S: Sites + ?Sized>(sites: &S, vertices: &[u32]) -> Vec<[u32; 3]> {
    let (start, last) = (vertices[0], vertices.len() as u32 - 1);
    let along = sites.offset(start, vertices[last as usize]);
    let along = along.map(|part| part / along[0].abs().max(along[1].abs()));
    let height = |&vertex: &u32| {
        let [x, y] = sites.offset(start, vertex);
        x * along[1] - y * along[0]
    };
    let mut heights: Vec<f64> = vertices.iter().map(height).collect();
    (heights[0], heights[last as usize]) = (f64::NEG_INFINITY, f64::NEG_INFINITY);
    let mut beside: Vec<[u32; 2]> = (0..=last).map(|at| [at.wrapping_sub(1), at + 1]).collect();
    let (mut left, mut order): (Vec<u32>, _) = ((1..last).collect(), Vec::new());
    for draw in 0.. {
        let Some(pick) = (scatter(draw) as usize).checked_rem(left.len()) else { break };
        let (own, [before, after]) = (left[pick], beside[left[pick] as usize]);
        if ![before, after].iter().all(|&other| heights[own as usize] < heights[other as usize]) {
            left.swap_remove(pick);
            (beside[before as usize][1], beside[after as usize][0]) = (after, before);
            order.push([before, own, after]);
        }
    }
    order
}
