//! The closest pair by a sweep, with the strip behind the line in a search tree.

use std::cmp::Ordering;
use std::collections::BTreeSet;

use super::Step;
use super::best::IndexedPoint;
use super::textbook::Run;
use crate::trace::report;
use crate::{Coord, Observer};

pub(super) fn search<T: Coord>(
    run: &mut Run<T, impl Observer<Step>>,
    points: &mut [IndexedPoint<T>],
) {
    run.sort_and_compare_repeats(points);
    if run.best.is_zero() {
        return;
    }
    let mut strip = BTreeSet::new();
    let mut oldest = 0;
    for &point in &*points {
        report(run.observer, || Step::Advance { index: point.index, width: run.best.distance() });
        while !run.best.reaches(points[oldest].at.x, point.at.x) {
            strip.remove(&ByY(points[oldest]));
            report(run.observer, || Step::Leave { index: points[oldest].index });
            oldest += 1;
        }
        for ByY(below) in strip.range(..ByY(point)).rev() {
            if !run.best.reaches(below.at.y, point.at.y) {
                break;
            }
            run.compare(below, &point);
        }
        for ByY(above) in strip.range(ByY(point)..) {
            if !run.best.reaches(point.at.y, above.at.y) {
                break;
            }
            run.compare(above, &point);
        }
        strip.insert(ByY(point));
        report(run.observer, || Step::Enter { index: point.index });
    }
}

struct ByY<T>(IndexedPoint<T>);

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
