//! The places where a route can bend, or pass straight through a vertex.

use super::terrain::{Cover, Terrain};
use crate::topology::mesh::{NONE, next, previous};
use crate::topology::vertex::{Vertex, orient};
use crate::{Coord, Turn};

/// A vertex with a fan of free triangles about it that spans a half-turn or more, from wall to wall.
///
/// A route passes a vertex only within one such fan. Where things touch, the fans on either side
/// are separate, which is why no route slips between them.
pub(super) struct Corner {
    pub vertex: u32,
    /// The half-edge that leaves the vertex in the fan's first triangle, going counter-clockwise.
    first: u32,
    /// The far ends of the two walls that bound the fan.
    walls: [u32; 2],
}

impl Corner {
    /// The half-edge that leaves the vertex in each triangle of the fan.
    pub fn fan<T>(&self, terrain: &Terrain<T>) -> impl Iterator<Item = u32> {
        let turn =
            |&edge: &u32| Some(terrain.exits[previous(edge) as usize]).filter(|&e| e != NONE);
        std::iter::successors(Some(self.first), turn)
    }

    /// How the line from `other` goes on past the corner: into the obstacle (`Left`), along one of
    /// its walls (`Collinear`), or clear of it (`Right`). A taut route never has the first.
    #[inline]
    pub fn heading_from<T: Coord>(&self, other: &Vertex<T>, vertices: &[Vertex<T>]) -> Turn {
        let [first, last] = self.walls;
        let side =
            |wall: u32| orient(&vertices[self.vertex as usize], &vertices[wall as usize], other);
        match side(first) {
            Turn::Right => Turn::Right,
            Turn::Left => side(last).reverse(),
            Turn::Collinear if side(last) == Turn::Left => Turn::Right,
            Turn::Collinear => Turn::Collinear,
        }
    }
}

/// All corners, and for each half-edge the corner that it leaves, or [`NONE`].
pub(super) fn find<T: Coord>(terrain: &Terrain<T>) -> (Vec<Corner>, Vec<u32>) {
    let (mut corners, mut corner_at) = (Vec::new(), vec![NONE; terrain.exits.len()]);
    for first in
        (0..terrain.exits.len() as u32).filter(|&edge| terrain.exits[edge as usize] == NONE)
    {
        if terrain.origin(first).is_far()
            || !matches!(terrain.covers[first as usize / 3], Cover::Free(_))
        {
            continue;
        }
        let mut corner = Corner { vertex: terrain.mesh.origin(first), first, walls: [NONE; 2] };
        let walls = [next(first), previous(corner.fan(terrain).last().unwrap_or(first))];
        if orient(terrain.origin(first), terrain.origin(walls[0]), terrain.origin(walls[1]))
            != Turn::Left
        {
            corner.walls = walls.map(|edge| terrain.mesh.origin(edge));
            corner.fan(terrain).for_each(|edge| corner_at[edge as usize] = corners.len() as u32);
            corners.push(corner);
        }
    }
    (corners, corner_at)
}
