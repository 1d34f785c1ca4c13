//! Divide and conquer (Guibas and Stolfi, 1985), with cuts that alternate (Dwyer, 1987), in O(n log n).
//!
//! A triangulation is known by an edge of its hull whose apex is the ghost. Those run clockwise.

use super::sites::Sites;
use crate::Turn;
use crate::index::ordering::Sort;
use crate::topology::mesh::{GHOST, Mesh, next, previous};

/// Adds the triangulation of two or more sites to the mesh.
pub(crate) fn triangulate<S: Sites + ?Sized>(sites: &S, some: &mut [u32], mesh: &mut Mesh) -> u32 {
    halves(sites, some, mesh, false)
}

fn halves<S: Sites + ?Sized>(sites: &S, some: &mut [u32], mesh: &mut Mesh, in_y: bool) -> u32 {
    if some.len() <= 3 {
        some.sort_with(|&a, &b| sites.order(a, b, false));
        return match *some {
            [a, b, c] => match sites.turn([a, b, c]) {
                Turn::Left => triangle(mesh, [a, b, c]),
                Turn::Right => triangle(mesh, [a, c, b]),
                Turn::Collinear => outline(mesh, &[a, b, c, b]),
            },
            _ => outline(mesh, some),
        };
    }
    some.select_with(some.len() / 2, |&a, &b| sites.order(a, b, in_y));
    let (first, second) = some.split_at_mut(some.len() / 2);
    let hulls = [halves(sites, first, mesh, !in_y), halves(sites, second, mesh, !in_y)];
    merge(sites, mesh, hulls, in_y)
}

/// Adds a counter-clockwise triangle with its ghosts.
pub(super) fn triangle(mesh: &mut Mesh, [a, b, c]: [u32; 3]) -> u32 {
    let (hull, inner) = (ghosts(mesh, &[c, b, a]), mesh.push([a, b, c]));
    [(0, 0), (1, 2), (2, 1)]
        .into_iter()
        .for_each(|(ghost, own)| mesh.link(hull + 3 * ghost, inner + own));
    hull
}

/// Adds a line with no triangles, from a walk there and back.
fn outline(mesh: &mut Mesh, walk: &[u32]) -> u32 {
    let (hull, len) = (ghosts(mesh, walk), walk.len() as u32);
    (0..len / 2).for_each(|edge| mesh.link(hull + 3 * edge, hull + 3 * (len - 1 - edge)));
    hull
}

/// Adds a ghost triangle for each edge of a clockwise walk.
fn ghosts(mesh: &mut Mesh, walk: &[u32]) -> u32 {
    let (first, len) = (3 * mesh.len(), walk.len() as u32);
    (0..walk.len()).for_each(|at| _ = mesh.push([GHOST, walk[at], walk[(at + 1) % walk.len()]]));
    (0..len).for_each(|at| mesh.link(first + 3 * at + 1, first + 3 * ((at + 1) % len) + 2));
    first
}

/// Joins two triangulations, where all sites of the first come before those of the second in x, or else in y.
/// It takes time linear in their hulls and in the edges that change.
pub(super) fn merge<S: Sites + ?Sized>(
    sites: &S,
    mesh: &mut Mesh,
    hulls: [u32; 2],
    in_y: bool,
) -> u32 {
    let top = bridge(sites, mesh, hulls, in_y);
    knit(sites, mesh, top)
}

/// Joins two hulls by their lower common tangent, and gives its upper side.
fn bridge<S: Sites + ?Sized>(sites: &S, mesh: &mut Mesh, hulls: [u32; 2], in_y: bool) -> u32 {
    // The first leaves its end of the tangent, and the second arrives at its end.
    let by_origin = |&a: &u32, &b: &u32| sites.order(mesh.origin(a), mesh.origin(b), in_y);
    let mut leaving = mesh.hull(hulls[0]).max_by(by_origin).unwrap_or(hulls[0]);
    let mut arriving =
        mesh.previous_on_hull(mesh.hull(hulls[1]).min_by(by_origin).unwrap_or(hulls[1]));
    let faces =
        |edge: u32, site: u32| sites.turn([mesh.origin(edge), mesh.end(edge), site]) == Turn::Left;
    loop {
        if faces(leaving, mesh.end(arriving)) {
            leaving = mesh.next_on_hull(leaving);
        } else if faces(arriving, mesh.origin(leaving)) {
            arriving = mesh.previous_on_hull(arriving);
        } else {
            break;
        }
    }
    let (left, right) = (mesh.origin(leaving), mesh.end(arriving));
    let (above_left, above_right) = (mesh.twin(previous(leaving)), mesh.twin(next(arriving)));
    let (bottom, top) = (mesh.push([GHOST, right, left]), mesh.push([GHOST, left, right]));
    mesh.link(bottom, top);
    mesh.link(next(bottom), previous(leaving));
    mesh.link(previous(bottom), next(arriving));
    mesh.link(previous(top), above_left);
    mesh.link(next(top), above_right);
    top
}

/// Fills the gap above an edge between two triangulations. Every change is a flip: one beside a ghost triangle
/// deletes an edge, and one between two ghost triangles adds one.
fn knit<S: Sites + ?Sized>(sites: &S, mesh: &mut Mesh, mut top: u32) -> u32 {
    loop {
        let (left, right) = (mesh.origin(top), mesh.end(top));
        let mut candidate = |is_left: bool| loop {
            let edge = if is_left { mesh.previous_on_hull(top) } else { mesh.next_on_hull(top) };
            let (ends, beyond) = ([mesh.origin(edge), mesh.end(edge)], mesh.apex(mesh.twin(edge)));
            let (site, across) = if is_left { (ends[0], right) } else { (ends[1], left) };
            if sites.turn([left, right, site]) != Turn::Left {
                break None;
            } else if beyond == GHOST || !sites.should_flip(ends, across, beyond) {
                break Some(site);
            }
            mesh.flip(edge);
        };
        let takes_left = match (candidate(true), candidate(false)) {
            (None, None) => return top,
            (Some(on_left), Some(on_right)) => !sites.should_flip([right, on_left], left, on_right),
            (on_left, _) => on_left.is_some(),
        };
        let spoke = if takes_left { previous(top) } else { mesh.twin(next(top)) };
        mesh.flip(spoke);
        top = next(spoke);
    }
}
