//! Which of the corners on the smallest circle are said to fix it.

use super::hull::Hull;
use crate::Coord;
use crate::kernel::coord::ordered;
use crate::kernel::predicates::dot_sign;

/// The least pair that spans a diameter, or else the lowest index and the two corners round the
/// place opposite to it. `rim` holds the ascending positions of all corners on the circle.
pub(super) fn canonical<T: Coord>(hull: &Hull<T>, rim: &[usize]) -> Vec<usize> {
    let count = rim.len();
    let index = |at: usize| hull.indices[rim[at % count]];
    let point = |at: usize| hull.corners()[rim[at % count]];
    // How the arc between two corners compares with a half-turn, from the angle at a third.
    let arc = |from: usize, to: usize| {
        let angle = |at: usize| dot_sign(point(at), point(from), point(at), point(to));
        if to == from + 1 { angle(to + 1).reverse() } else { angle(from + 1) }
    };
    let mut support: Vec<usize> = if count < 3 {
        (0..count).map(index).collect()
    } else {
        let (mut diameter, mut triangle, mut to) = (None, [usize::MAX; 3], 1);
        for from in 0..count {
            to = to.max(from + 1);
            // No gap is more than a half-turn, so this stops before it comes round.
            while arc(from, to).is_lt() {
                to += 1;
            }
            if arc(from, to).is_eq() {
                let pair: [usize; 2] = ordered(index(from), index(to)).into();
                diameter = Some(diameter.map_or(pair, |least| pair.min(least)));
            }
            triangle = triangle.min([index(from), index(to - 1), index(to)]);
        }
        diameter.map_or_else(|| triangle.to_vec(), Vec::from)
    };
    support.sort_unstable();
    support
}
