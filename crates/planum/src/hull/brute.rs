//! Brute force: a pair is an edge if every other point is on its left or between its ends.

use super::textbook::{Run, Step};
use crate::kernel::predicates::is_between;
use crate::{AsPoint, Observer, Turn};

pub(super) fn hull<P: AsPoint, O: Observer<Step>>(
    run: &mut Run<P, O>,
    mut distinct: Vec<usize>,
) -> Vec<usize> {
    run.sort_distinct(&mut distinct);
    let Some(&start) = distinct.first() else { return distinct };
    // In sorted order a witness against a pair often comes last; in the given order, early.
    distinct.sort_unstable();

    let mut successor = vec![start; run.points.len()];
    for &from in &distinct {
        for &to in distinct.iter().filter(|&&to| to != from) {
            run.report(|| Step::Candidate { from, to });
            let mut others = distinct.iter().filter(|&&other| other != from && other != to);
            let is_edge = others.all(|&other| match run.turn(from, to, other) {
                Turn::Left => true,
                Turn::Collinear => is_between(run.at(other), run.at(from), run.at(to)),
                Turn::Right => false,
            });
            if is_edge {
                run.report(|| Step::Edge { from, to });
                successor[from] = to;
            }
        }
    }

    let next = |&corner: &usize| Some(successor[corner]).filter(|&next| next != start);
    run.with_edge_points(std::iter::successors(Some(start), next).collect(), &distinct)
}
