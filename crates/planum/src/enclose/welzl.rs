//! The smallest disk round the corners of a hull.

use std::cmp::Ordering;
use std::ops::Range;

use fearless_simd::{Level, dispatch};

use super::disk::{BATCH, Disk};
use crate::{Coord, Point, parallel};

/// The fewest corners that repay waking a thread.
const LEAST_PER_THREAD: usize = 1 << 15;
/// Up to this many corners, the sample is all of them.
const FEW: usize = 128;

/// The disk. It leaves in `rim` the positions of all corners on its rim, ascending.
///
/// It solves a `sample`, adds the corners left outside, and repeats. Each round adds one of the three
/// that fix the answer, so there are at most four. A sample of `r` leaves about `3n / r` outside.
pub(super) fn smallest_disk<T: Coord>(
    corners: &[Point<T>],
    sample: &mut Vec<Point<T>>,
    rim: &mut Vec<usize>,
) -> Disk<T> {
    let (mut random, count) = (Random(0), corners.len());
    sample.clear();
    rim.clear();
    if count <= FEW {
        sample.extend(corners);
        let disk = incremental(sample, &mut random);
        rim.extend((0..count).filter(|&at| disk.place(corners[at]).is_eq()));
        return disk;
    }
    sample.extend((0..4 * count.isqrt()).map(|_| corners[random.below(count)]));
    loop {
        let (disk, before) = (incremental(sample, &mut random), sample.len());
        let ranges = parallel::split(count, LEAST_PER_THREAD);
        for (at, place) in parallel::map(ranges, |range| not_inside(&disk, corners, range)).concat()
        {
            if place.is_eq() { rim.push(at) } else { sample.push(corners[at]) }
        }
        if sample.len() == before {
            return disk;
        }
        rim.clear();
    }
}

fn not_inside<T: Coord>(
    disk: &Disk<T>,
    corners: &[Point<T>],
    range: Range<usize>,
) -> Vec<(usize, Ordering)> {
    let mut found = Vec::new();
    for (first, batch) in range.clone().step_by(BATCH).zip(corners[range].chunks(BATCH)) {
        let holds = |batch| dispatch!(Level::new(), _simd => disk.surely_holds(batch));
        if !batch.try_into().is_ok_and(holds) {
            let places = (first..).zip(batch.iter().map(|&corner| disk.place(corner)));
            found.extend(places.filter(|(_, place)| place.is_ge()));
        }
    }
    found
}

/// Welzl's method as three loops: a point outside the disk of those before it is on the rim of the
/// next. In random order, the `i`th is outside with a chance of at most `3 / i`.
fn incremental<T: Coord>(points: &mut [Point<T>], random: &mut Random) -> Disk<T> {
    for last in 1..points.len() {
        points.swap(last, random.below(last + 1));
    }
    let mut disk = Disk::on_diameter(points[0], points[0]);
    for (i, &a) in points.iter().enumerate() {
        if disk.place(a).is_le() {
            continue;
        }
        disk = Disk::on_diameter(a, a);
        for (j, &b) in points[..i].iter().enumerate() {
            if disk.place(b).is_le() {
                continue;
            }
            disk = Disk::on_diameter(a, b);
            for &c in &points[..j] {
                if disk.place(c).is_gt() {
                    disk = Disk::through(a, b, c);
                }
            }
        }
    }
    disk
}

/// A linear congruential generator, with Knuth's constants. It affects the time, never the answer.
struct Random(u64);

impl Random {
    fn below(&mut self, bound: usize) -> usize {
        self.0 =
            self.0.wrapping_mul(6_364_136_223_846_793_005).wrapping_add(1_442_695_040_888_963_407);
        ((u128::from(self.0) * bound as u128) >> 64) as usize
    }
}
