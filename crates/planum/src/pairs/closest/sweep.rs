//! The closest pair by a sweep, with the strip behind the line in a search tree.

use std::cmp::Ordering;
use std::collections::BTreeSet;

use super::Step;
use super::best::Site;
use super::textbook::Run;
use crate::trace::report;
use crate::{Coord, Observer};

pub(super) fn search<T: Coord>(run: &mut Run<T, impl Observer<Step>>, sites: &mut [Site<T>]) {
    run.sort_and_compare_repeats(sites);
    if run.best.is_zero() {
        return;
    }
    let mut strip = BTreeSet::new();
    let mut oldest = 0;
    for &site in &*sites {
        report(run.observer, || Step::Advance { index: site.index, width: run.best.distance() });
        while !run.best.reaches(sites[oldest].at.x, site.at.x) {
            strip.remove(&ByY(sites[oldest]));
            report(run.observer, || Step::Leave { index: sites[oldest].index });
            oldest += 1;
        }
        for ByY(below) in strip.range(..ByY(site)).rev() {
            if !run.best.reaches(below.at.y, site.at.y) {
                break;
            }
            run.compare(below, &site);
        }
        for ByY(above) in strip.range(ByY(site)..) {
            if !run.best.reaches(site.at.y, above.at.y) {
                break;
            }
            run.compare(above, &site);
        }
        strip.insert(ByY(site));
        report(run.observer, || Step::Enter { index: site.index });
    }
}

struct ByY<T>(Site<T>);

impl<T: Coord> Ord for ByY<T> {
    fn cmp(&self, other: &Self) -> Ordering {
        self.0.transposed().by_x(&other.0.transposed())
    }
}

impl<T: Coord> PartialOrd for ByY<T> {
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

impl<T: Coord> PartialEq for ByY<T> {
    fn eq(&self, other: &Self) -> bool {
        self.cmp(other).is_eq()
    }
}

impl<T: Coord> Eq for ByY<T> {}
