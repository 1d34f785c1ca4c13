//! The Chebyshev diameter is the larger extent along the two axes, and the Manhattan diameter that
//! along the two diagonals.

use std::cmp::Ordering;
use std::ops::Range;

use super::search::{Search, Step};
use crate::kernel::coord::{Scalar, compare};
use crate::kernel::exact_sum::ExactSum;
use crate::kernel::float::two_sum;
use crate::{AsPoint, Coord, Error, Observer, Point, Result, parallel};

/// The fewest points that repay waking a thread.
const LEAST_PER_THREAD: usize = 1 << 16;

pub(super) fn along_axes<P: AsPoint>(
    points: &[P],
    search: &mut Search<P::Coord, impl Observer<Step>>,
) -> Result<()> {
    offer_extremes(points, search, [[1, 0], [0, 1]], |direction, a, b| match direction {
        0 => compare(a.x, b.x),
        _ => compare(a.y, b.y),
    })
}

pub(super) fn along_diagonals<P: AsPoint>(
    points: &[P],
    search: &mut Search<P::Coord, impl Observer<Step>>,
) -> Result<()> {
    offer_extremes(points, search, [[1, 1], [1, -1]], |direction, a, b| match direction {
        0 => compare_differences([a.x, b.x, b.y, a.y]),
        _ => compare_differences([a.x, b.x, a.y, b.y]),
    })
}

/// The exact order of `a - b` and `c - d`.
#[inline(always)]
fn compare_differences<T: Scalar>([a, b, c, d]: [T; 4]) -> Ordering {
    if T::INTEGER {
        let [a, b, c, d] = [a, b, c, d].map(|term| i128::from(term.dyadic().0));
        return (a - b).cmp(&(c - d));
    }
    // Rounding never reverses an order, so what it lost matters only on a tie.
    let (left, right) = (a.minus(b), c.minus(d));
    if left == right { break_tie([a, b, c, d].map(T::approx)) } else { compare(left, right) }
}

#[inline(never)]
fn break_tie([a, b, c, d]: [f64; 4]) -> Ordering {
    let lost = two_sum(a, -b).1 - two_sum(c, -d).1;
    if lost.is_finite() {
        return compare(lost, 0.0);
    }
    let mut sum = ExactSum::new();
    sum.add_difference(a, b);
    sum.add_difference(d, c);
    sum.sign()
}

/// For each of two directions, the first of the least points and the first of the greatest.
struct Extremes<T>([[(usize, Point<T>); 2]; 2]);

impl<T: Coord> Extremes<T> {
    #[inline(always)]
    fn widen(
        &mut self,
        direction: usize,
        next: (usize, Point<T>),
        order: impl Fn(usize, Point<T>, Point<T>) -> Ordering,
    ) {
        let [least, greatest] = &mut self.0[direction];
        if order(direction, next.1, least.1).is_lt() {
            *least = next;
        } else if order(direction, next.1, greatest.1).is_gt() {
            *greatest = next;
        }
    }
}

fn offer_extremes<P: AsPoint>(
    points: &[P],
    search: &mut Search<P::Coord, impl Observer<Step>>,
    directions: [[i8; 2]; 2],
    order: impl Fn(usize, Point<P::Coord>, Point<P::Coord>) -> Ordering + Copy + Sync,
) -> Result<()> {
    let start = |index: usize| Extremes([[(index, points[index].to_point()); 2]; 2]);
    let scan = |range: Range<usize>| {
        let mut found = start(range.start);
        for (index, point) in range.clone().zip(points[range].iter().map(P::to_point)) {
            if !point.is_finite() {
                return Err(Error::NonFinite { index });
            }
            found.widen(0, (index, point), order);
            found.widen(1, (index, point), order);
        }
        Ok(found)
    };
    let mut all = start(0);
    for part in parallel::map(parallel::split(points.len(), LEAST_PER_THREAD), scan) {
        for (direction, ends) in part?.0.into_iter().enumerate() {
            ends.into_iter().for_each(|end| all.widen(direction, end, order));
        }
    }
    for (direction, [(least, a), (greatest, b)]) in directions.into_iter().zip(all.0) {
        search.report(|| Step::Extremes { direction, least, greatest });
        if least != greatest {
            search.offer([least, greatest], [a, b]);
        }
    }
    Ok(())
}
