//! The corners of a hull, side by side in memory.

use crate::{AsPoint, Coord, Error, Point, Result, convex_hull};

pub(super) struct Ring<T> {
    /// The index of each corner among the points. There is at least one.
    pub indices: Vec<usize>,
    /// The corners, and the first again.
    closed: Vec<Point<T>>,
}

impl<T: Coord> Ring<T> {
    pub fn of<P: AsPoint<Coord = T>>(points: &[P]) -> Result<Self> {
        if points.is_empty() {
            return Err(Error::TooFewPoints { needed: 1, found: 0 });
        }
        let indices = convex_hull(points)?;
        let closed = indices.iter().chain(&indices[..1]).map(|&at| points[at].to_point()).collect();
        Ok(Self { indices, closed })
    }

    #[inline(always)]
    pub fn len(&self) -> usize {
        self.indices.len()
    }

    #[inline(always)]
    pub fn corners(&self) -> &[Point<T>] {
        &self.closed[..self.len()]
    }

    /// The corner at this position, and the next.
    #[inline(always)]
    pub fn edge(&self, at: usize) -> [Point<T>; 2] {
        [self.closed[at], self.closed[at + 1]]
    }

    #[inline(always)]
    pub fn next(&self, at: usize) -> usize {
        if at + 1 == self.len() { 0 } else { at + 1 }
    }
}
