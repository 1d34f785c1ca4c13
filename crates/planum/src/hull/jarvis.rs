//! Jarvis's march: from each corner, the next is the point with all others on its left.

use super::textbook::{Run, Step};
use crate::kernel::predicates::is_between;
use crate::{AsPoint, Observer, Turn};

pub(super) fn hull<P: AsPoint, O: Observer<Step>>(
    run: &mut Run<P, O>,
    candidates: Vec<usize>,
) -> Vec<usize> {
    let Some(start) = run.least(&candidates) else { return candidates };
    run.report(|| Step::Start { index: start });

    let (mut corners, mut from) = (vec![start], start);
    while let Some(to) = next_corner(run, &candidates, from) {
        run.report(|| Step::Edge { from, to });
        if to == start {
            break;
        }
        corners.push(to);
        from = to;
    }
    run.with_edge_points(corners, &candidates)
}

fn next_corner<P: AsPoint, O: Observer<Step>>(
    run: &mut Run<P, O>,
    candidates: &[usize],
    from: usize,
) -> Option<usize> {
    let mut best = None;
    for &to in candidates {
        let better = run.at(to) != run.at(from)
            && best.is_none_or(|best| match run.turn(from, best, to) {
                Turn::Right => true,
                // Seen from a corner, collinear points share a ray: the farthest wins.
                Turn::Collinear => !is_between(run.at(to), run.at(from), run.at(best)),
                Turn::Left => false,
            });
        if better {
            best = Some(to);
            run.report(|| Step::Candidate { from, to });
        }
    }
    best
}
