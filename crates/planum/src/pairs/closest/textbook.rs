//! What the textbook algorithms share.

use super::Step;
use super::best::{Best, Site};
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
    pub fn compare(&mut self, a: &Site<T>, b: &Site<T>) {
        let indices = ordered(a.index, b.index).into();
        report(self.observer, || Step::Compare { indices });
        if self.best.offer(a, b) {
            report(self.observer, || Step::Best { indices, distance: self.best.distance() });
        }
    }

    /// Sorts by x and compares equal neighbours. If there are any the search is over, and must be:
    /// only distinct points are sparse in a strip.
    pub fn sort_and_compare_repeats(&mut self, sites: &mut [Site<T>]) {
        sites.sort_unstable_by(Site::by_x);
        report(self.observer, || Step::Sorted { order: indices(sites) });
        for pair in sites.windows(2).filter(|pair| pair[0].at == pair[1].at) {
            self.compare(&pair[0], &pair[1]);
        }
    }
}

pub(super) fn indices<T>(sites: &[Site<T>]) -> Vec<usize> {
    sites.iter().map(|site| site.index).collect()
}
