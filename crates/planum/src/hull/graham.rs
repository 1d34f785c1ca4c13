//! Graham's scan: visit the points by angle about a corner, keeping only left turns.

use super::textbook::{Run, Step};
use crate::index::ordering::Sort;
use crate::kernel::predicates::cross_sign;
use crate::{AsPoint, Observer};

pub(super) fn hull<P: AsPoint, O: Observer<Step>>(
    run: &mut Run<P, O>,
    mut order: Vec<usize>,
) -> Vec<usize> {
    let Some(start) = run.least(&order) else { return order };
    run.report(|| Step::Start { index: start });

    // Seen from the least point the others span less than a half-turn, so a turn orders any two.
    // Along one ray the lesser point is the nearer, and the start itself comes first.
    let pivot = run.at(start);
    let by_angle = |a: usize, b: usize| cross_sign(pivot, run.at(b), pivot, run.at(a));
    order.sort_stably_with(|&a, &b| by_angle(a, b).then_with(|| run.at(a).order(run.at(b))));
    order.dedup_by_key(|index| run.at(*index));

    if run.keep_collinear {
        // The boundary comes home along the last ray, far to near, unless that is the only ray.
        let last = order[order.len() - 1];
        if let Some(before) = order.iter().rposition(|&index| by_angle(index, last).is_ne()) {
            order[before + 1..].reverse();
        }
    }
    run.report(|| Step::Sorted { order: order.clone() });

    let mut stack = Vec::new();
    for next in order {
        run.push_convex(&mut stack, 1, next);
    }
    stack
}
