//! Quick elimination: what lies strictly inside the four extreme points is not on the hull.

use super::textbook::{Run, Step};
use crate::kernel::coord::compare;
use crate::{AsPoint, Observer, Turn};

pub(super) fn discard_inner<P: AsPoint, O: Observer<Step>>(
    run: &mut Run<P, O>,
    candidates: &mut Vec<usize>,
) {
    let by_x = |a: &usize, b: &usize| run.at(*a).order(run.at(*b));
    let by_y = |a: &usize, b: &usize| compare(run.at(*a).y, run.at(*b).y).then(by_x(b, a));
    // Each tie is broken counter-clockwise, so that an axis-aligned box gives its four corners.
    let all = || candidates.iter().copied();
    let extremes = [all().min_by(by_x), all().min_by(by_y), all().max_by(by_x), all().max_by(by_y)];
    let mut corners: Vec<usize> = Vec::new();
    for extreme in extremes.into_iter().flatten() {
        if corners.iter().all(|&corner| run.at(corner) != run.at(extreme)) {
            corners.push(extreme);
        }
    }
    run.report(|| Step::Extremes { corners: corners.clone() });

    candidates.retain(|&index| {
        let inside = (0..corners.len())
            .all(|k| run.turn(corners[k], corners[(k + 1) % corners.len()], index) == Turn::Left);
        if inside {
            run.report(|| Step::Discard { index });
        }
        !inside
    });
}
