//! A quick proof that a multipolygon is valid, from the pairs of its edges that are near each other.
//!
//! It is right or silent. It proves only the usual case, in which no two edges meet but neighbours,
//! and leaves the rest to the [sweep](super::sweep), which therefore names every problem.

use fearless_simd::{Level, dispatch, f32x8, prelude::*};

use super::blocks;
use super::outline::{Outline, Ring};
use crate::kernel::coord::ordered;
use crate::kernel::predicates::turn;
use crate::locate::{Location, in_ring};
use crate::segment::Segment;
use crate::segment::relation::classify;
use crate::{Coord, Point, Turn};

/// Past this many edges, they are taken in [blocks](super::blocks).
const MOST_EDGES: usize = 256;
/// With more rings of that many edges, the sweep is the faster way to tell how they nest.
const MOST_RINGS: usize = 8;
/// The sweep is about as fast if an edge's box meets more than this many earlier ones, on average.
const MOST_PAIRS_PER_EDGE: usize = 16;

/// The boxes of eight edges: their least x, greatest x, least y and greatest y.
pub(super) type Boxes = [[f32; 8]; 4];

/// Whether the rings are sure to be valid, and not to touch. The `boxes` are scratch memory.
pub(super) fn proves_valid<T: Coord>(outline: &Outline<T>, boxes: &mut Vec<Boxes>) -> bool {
    let count = outline.points.len();
    if count > MOST_EDGES && outline.rings.len() > MOST_RINGS {
        return false;
    }
    let edge = |at: u32, end: u32| Segment { start: outline.point(at), end: outline.point(end) };
    let are_apart = |earlier: u32, later: u32| {
        let [after_earlier, after_later] = [earlier, later].map(|at| outline.neighbours(at).1);
        after_later == earlier
            || classify(edge(earlier, after_earlier), edge(later, after_later)).is_none()
    };
    // Neighbours need no test: where an edge folds back on the one before, an end of one lies on
    // the other, and so does the next edge at that end. Only a triangle has no such next edge.
    let is_sound = |ring: &Ring| {
        !matches!(*outline.points_of(ring), [a, b, c] if turn(a, b, c) == Turn::Collinear)
            && (ring.first == 0 || are_apart(ring.first - 1, ring.first))
    };
    let mut are_all_apart = || {
        if count > MOST_EDGES {
            return blocks::all_near_pairs(Level::new(), outline, &are_apart);
        }
        fill_boxes(outline, boxes);
        all_near_pairs(Level::new(), boxes, count, &are_apart)
    };
    outline.rings.iter().all(is_sound) && are_all_apart() && nests_rightly(outline)
}

/// Moving to the first vertex and rounding never reverse an order, so boxes that meet still do.
fn fill_boxes<T: Coord>(outline: &Outline<T>, boxes: &mut Vec<Boxes>) {
    boxes.resize(outline.points.len().div_ceil(8), Boxes::default());
    let local = |point: Point<T>| {
        let origin = outline.points[0];
        (point.x.minus(origin.x) as f32, point.y.minus(origin.y) as f32)
    };
    for ring in &outline.rings {
        let mut end = local(outline.point(ring.first));
        for at in (ring.first as usize..ring.last as usize + 1).rev() {
            let ([left, right, bottom, top], lane) = (&mut boxes[at / 8], at % 8);
            let start = local(outline.points[at]);
            (left[lane], right[lane]) = ordered(start.0, end.0);
            (bottom[lane], top[lane]) = ordered(start.1, end.1);
            end = start;
        }
    }
}

/// Whether `holds(i, j)` for all `i + 1 < j < count` whose boxes meet, and these are few.
fn all_near_pairs(
    level: Level,
    boxes: &[Boxes],
    count: usize,
    holds: &dyn Fn(u32, u32) -> bool,
) -> bool {
    let mut budget = MOST_PAIRS_PER_EDGE * count;
    dispatch!(level, simd => {
        for later in 2..count {
            let ([left, right, bottom, top], lane) = (&boxes[later / 8], later % 8);
            for (group, sides) in boxes[..(later - 1).div_ceil(8)].iter().enumerate() {
                let meet = f32x8::simd_from(simd, sides[0]).simd_le(right[lane])
                    & f32x8::simd_from(simd, sides[1]).simd_ge(left[lane])
                    & f32x8::simd_from(simd, sides[2]).simd_le(top[lane])
                    & f32x8::simd_from(simd, sides[3]).simd_ge(bottom[lane]);
                let mut near = meet.to_bitmask() & ((1 << (later - 1 - 8 * group).min(8)) - 1);
                while near != 0 {
                    let earlier = 8 * group as u32 + near.trailing_zeros();
                    if budget == 0 || !holds(earlier, later as u32) {
                        return false;
                    }
                    (budget, near) = (budget - 1, near & (near - 1));
                }
            }
        }
        true
    })
}

/// Of simple rings that do not meet, any one vertex shows which lies in which.
fn nests_rightly<T: Coord>(outline: &Outline<T>) -> bool {
    let encloses = |outer: &Ring, inner: &Ring| {
        outer.first != inner.first
            && in_ring(outline.point(inner.first), outline.points_of(outer)) == Ok(Location::Inside)
    };
    let is_in = |part: &[Ring], ring: &Ring| {
        encloses(&part[0], ring) && !part[1..].iter().any(|hole| encloses(hole, ring))
    };
    let parts = || outline.rings.chunk_by(|a, b| a.index.part == b.index.part);
    outline.rings.len() == 1
        || parts().all(|part| {
            part[1..].iter().all(|hole| is_in(part, hole))
                && !parts().any(|other| is_in(other, &part[0]))
        })
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::kernel::simd::all_levels;
    use crate::polygon::outline::rings_of;
    use crate::polygon::validity::validate_by_sweep;

    #[test]
    fn it_proves_just_those_that_the_sweep_finds_valid_and_untouched() {
        let (mut rng, mut proved) = (fastrand::Rng::with_seed(1), [0; 4]);
        let (mut outline, mut boxes) = (Outline::default(), Vec::new());
        for _ in 0..150_000 {
            let mut parts = vec![vec![]];
            for _ in 0..rng.usize(1..4) {
                let (size, [x, y]) = ([2, 4, 12][rng.usize(..3)], [0; 2].map(|_| rng.i32(-3..3)));
                let corners = [[-1, -1], [1, -1], [1, 1], [-1, 1], [-1, 0]];
                let ring = corners[..rng.usize(3..6)].iter().map(|corner| {
                    let [dx, dy] = corner.map(|side| side * size + rng.i32(-2..=2));
                    [x + dx, y + dy]
                });
                let ring: Vec<_> = ring.collect();
                if rng.u8(..3) == 0 {
                    parts.push(vec![]);
                }
                parts.last_mut().unwrap().push(ring);
            }
            if outline.refill(rings_of(&parts), 0).is_ok() {
                let truth = validate_by_sweep(&outline).is_ok_and(|touches| touches.count == 0);
                assert_eq!(proves_valid(&outline, &mut boxes), truth, "{parts:?}");
                proved[outline.rings.len()] += usize::from(truth);
            }
        }
        assert!(proved[1..].iter().all(|&count| count > 50), "{proved:?}");
    }

    #[test]
    fn every_level_offers_the_pairs_whose_boxes_meet() {
        let mut rng = fastrand::Rng::with_seed(2);
        for (count, level) in (0..26).flat_map(|n| all_levels().into_iter().map(move |l| (n, l))) {
            let mut group = || [0, 3, 0, 3].map(|low| [0; 8].map(|_| f32::from(low + rng.u8(..6))));
            let boxes = [group(), group(), group(), group()];
            let side = |at: u32, side: usize| boxes[at as usize / 8][side][at as usize % 8];
            let reaches = |i, j| side(i, 0) <= side(j, 1) && side(i, 2) <= side(j, 3);
            let pairs = (2..count).flat_map(|j| (0..j - 1).map(move |i| (i, j)));
            let near: Vec<_> = pairs.filter(|&(i, j)| reaches(i, j) && reaches(j, i)).collect();
            let offered = std::cell::RefCell::new(Vec::new());
            let note = |i, j| (offered.borrow_mut().push((i, j)), true).1;
            assert!(all_near_pairs(level, &boxes, count as usize, &note));
            assert_eq!(offered.into_inner(), near, "{level:?}");
        }
    }
}
