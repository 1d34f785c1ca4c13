//! What the textbook algorithms share.

use super::Step;
use super::best::{Best, IndexedPoint};
use crate::index::ordering::Sort;
use crate::kernel::coord::ordered;
use crate::trace::report;
use crate::{Coord, Observer};

/// One run of a textbook algorithm, on points known to be finite.
pub(super) struct Run<'a, T, O> {
    pub best: &'a mut Best<T>,
    pub observer: &'a mut O,
}

impl<T: Coord, O: Observer<Step>> Run<'_, T, O> {
    #[inline(always)]
    pub fn compare(&mut self, a: &IndexedPoint<T>, b: &IndexedPoint<T>) {
        let indices = ordered(a.index, b.index).into();
        report(self.observer, || Step::Compare { indices });
        if self.best.offer(a, b) {
            report(self.observer, || Step::Best { indices, distance: self.best.distance() });
        }
    }

    /// Sorts by x and compares equal neighbours. If there are any, the distance is 0 and the search
    /// must stop, as its bound on the points in a strip holds only for distinct ones.
    pub fn sort_and_compare_repeats(&mut self, points: &mut [IndexedPoint<T>]) {
        points.sort_with(IndexedPoint::by_x);
        report(self.observer, || Step::Sorted { order: indices(points) });
        for pair in points.windows(2).filter(|pair| pair[0].at == pair[1].at) {
            self.compare(&pair[0], &pair[1]);
        }
    }
}

pub(super) fn indices<T>(points: &[IndexedPoint<T>]) -> Vec<usize> {
    points.iter().map(|point| point.index).collect()
}
