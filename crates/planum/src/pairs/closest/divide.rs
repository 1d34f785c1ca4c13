//! The closest pair by divide and conquer, as a merge sort by y.

use super::best::IndexedPoint;
use super::textbook::{Run, indices};
use super::{Step, brute};
use crate::index::ordering::Sort;
use crate::kernel::coord::compare;
use crate::trace::report;
use crate::{Coord, Observer};

pub(super) fn search<T: Coord>(
    run: &mut Run<T, impl Observer<Step>>,
    points: &mut [IndexedPoint<T>],
) {
    run.sort_and_compare_repeats(points);
    if !run.best.is_zero() {
        solve(run, points, 0, &mut Vec::with_capacity(points.len()));
    }
}

/// Takes the points from position `start` sorted by x, and leaves them sorted by y.
fn solve<T: Coord>(
    run: &mut Run<T, impl Observer<Step>>,
    points: &mut [IndexedPoint<T>],
    start: usize,
    scratch: &mut Vec<IndexedPoint<T>>,
) {
    if points.len() <= 3 {
        brute::search(run, points);
        return points.sort_stably_with(|a, b| compare(a.at.y, b.at.y));
    }
    // Halving by position keeps the depth logarithmic when many points share an x.
    let half = points.len() / 2;
    let (cut, range) = (points[half], start..start + points.len());
    report(run.observer, || Step::Divide { range: range.clone(), middle: start + half });
    let (left, right) = points.split_at_mut(half);
    solve(run, left, start, scratch);
    solve(run, right, start + half, scratch);
    merge_by_y(left, right, scratch);
    points.copy_from_slice(scratch);

    let strip = scratch;
    strip.retain(|point| {
        run.best.reaches(point.at.x, cut.at.x) & run.best.reaches(cut.at.x, point.at.x)
    });
    report(run.observer, || Step::Strip {
        range,
        through: cut.index,
        half_width: run.best.distance(),
        members: indices(strip),
    });
    for (position, low) in strip.iter().enumerate() {
        for high in &strip[position + 1..] {
            if !run.best.reaches(low.at.y, high.at.y) {
                break;
            }
            run.compare(low, high);
        }
    }
}

fn merge_by_y<'a, T: Coord>(
    mut left: &'a [IndexedPoint<T>],
    mut right: &'a [IndexedPoint<T>],
    merged: &mut Vec<IndexedPoint<T>>,
) {
    merged.clear();
    while let (Some(a), Some(b)) = (left.first(), right.first()) {
        let lower = if b.at.y < a.at.y { &mut right } else { &mut left };
        merged.push(lower[0]);
        *lower = &lower[1..];
    }
    merged.extend_from_slice(left);
    merged.extend_from_slice(right);
}
