//! Andrew's monotone chain: sweep right for the lower half, then back for the upper.

use super::textbook::{Run, Step};
use crate::kernel::predicates::turn;
use crate::{AsPoint, Observer, Turn};

pub(super) fn hull<P: AsPoint, O: Observer<Step>>(
    run: &mut Run<P, O>,
    mut order: Vec<usize>,
) -> Vec<usize> {
    run.sort_distinct(&mut order);
    run.report(|| Step::Sorted { order: order.clone() });

    let mut stack = Vec::new();
    for &next in &order {
        run.push_convex(&mut stack, 1, next);
    }
    let lower = stack.len();
    let straight = |w: &[usize]| turn(run.at(w[0]), run.at(w[1]), run.at(w[2])) == Turn::Collinear;
    if lower == order.len() && stack.windows(3).all(straight) {
        // Going back over a line would list its points twice.
        return stack;
    }

    run.report(|| Step::UpperHalf);
    for &next in order.iter().rev().skip(1) {
        run.push_convex(&mut stack, lower, next);
    }
    // The walk ended on its first point.
    run.pop(&mut stack);
    stack
}
