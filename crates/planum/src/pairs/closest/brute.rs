//! The closest pair by comparing all pairs.

use super::Step;
use super::best::IndexedPoint;
use super::textbook::Run;
use crate::{Coord, Observer};

pub(super) fn search<T: Coord>(run: &mut Run<T, impl Observer<Step>>, points: &[IndexedPoint<T>]) {
    for (position, a) in points.iter().enumerate() {
        for b in &points[position + 1..] {
            run.compare(a, b);
        }
    }
}
