//! Lists of points, in one buffer that is used again and again.

use std::ops::Range;

use crate::Point;

#[derive(Clone, Debug, Default)]
pub(crate) struct Chains<T> {
    /// Those past the last end are of the chain that is being made.
    pub points: Vec<Point<T>>,
    pub ends: Vec<usize>,
}

impl<T: Copy> Chains<T> {
    pub fn clear(&mut self) {
        self.points.clear();
        self.ends.clear();
    }

    pub fn len(&self) -> usize {
        self.ends.len()
    }

    /// The chain that is being made.
    #[inline]
    pub fn open(&mut self) -> &mut [Point<T>] {
        let start = self.ends.last().map_or(0, |&end| end);
        &mut self.points[start..]
    }

    /// Ends that chain, or drops it if it has fewer than `least` points.
    #[inline]
    pub fn finish(&mut self, least: usize) {
        match self.open().len() {
            len if len < least => self.points.truncate(self.points.len() - len),
            _ => self.ends.push(self.points.len()),
        }
    }

    #[inline]
    pub fn range(&self, chain: usize) -> Range<usize> {
        chain.checked_sub(1).map_or(0, |before| self.ends[before])..self.ends[chain]
    }

    #[inline]
    pub fn get(&self, chain: usize) -> &[Point<T>] {
        &self.points[self.range(chain)]
    }

    pub fn iter(&self) -> impl ExactSizeIterator<Item = &[Point<T>]> + Clone {
        (0..self.len()).map(|chain| self.get(chain))
    }
}
