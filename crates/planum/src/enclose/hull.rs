//! The corners of a hull, side by side in memory.

use crate::hull::Scratch;
use crate::{AsPoint, Coord, Error, Point, Result, convex_hull};

#[derive(Default)]
pub(super) struct Hull<T> {
    /// The index of each corner among the points. There is at least one.
    pub indices: Vec<usize>,
    /// The corners, and the first again.
    closed: Vec<Point<T>>,
}

impl<T: Coord> Hull<T> {
    pub fn of<P: AsPoint<Coord = T>>(points: &[P]) -> Result<Self> {
        if points.is_empty() {
            return Err(Error::TooFewPoints { needed: 1, found: 0 });
        }
        let mut hull = Self { indices: convex_hull(points)?, closed: Vec::new() };
        hull.gather(points);
        Ok(hull)
    }

    /// As [`Hull::of`] for one or more finite points, in the memory at hand.
    pub fn refill<P: AsPoint<Coord = T>>(&mut self, points: &[P], scratch: &mut Scratch<T>) {
        scratch.hull(points, &mut self.indices);
        self.gather(points);
    }

    fn gather<P: AsPoint<Coord = T>>(&mut self, points: &[P]) {
        let closed = self.indices.iter().chain(&self.indices[..1]);
        self.closed.clear();
        self.closed.extend(closed.map(|&at| points[at].to_point()));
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
