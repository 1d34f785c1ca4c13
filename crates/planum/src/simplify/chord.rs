//! How far the vertices of a run are from its chord, the segment between its ends.

use std::ops::Range;

use fearless_simd::{Level, dispatch, f64x4, prelude::*};

use crate::kernel::coord::ordered;
use crate::kernel::float::ROUNDOFF;
use crate::kernel::number::{Number, exact_sign};
use crate::kernel::predicates::lies_on;
use crate::proximity::Gap;
use crate::{BoundingBox, Coord, Point};

const LANES: usize = 4;

/// A vertex has a *score*, in floats: the square of its distance times that of the chord's length.
pub(super) struct Chord<'a, T> {
    run: &'a [Point<T>],
    ends: [Point<T>; 2],
    /// If the ends are equal, any vector of length 1.
    along: [f64; 2],
    square: f64,
}

/// What one pass over some of the vertices shows.
pub(super) struct Scan {
    range: Range<usize>,
    /// The vertex with the greatest score, that score's root, and the root of the next greatest.
    best: usize,
    roots: [f64; 2],
    /// No root is farther than this from its true value. It is NaN where nothing is known.
    error: f64,
}

/// The two greatest of some scores, where the first is, and their sum.
#[derive(Default)]
struct Top {
    best: usize,
    first: f64,
    second: f64,
    sum: f64,
}

impl Top {
    #[inline(always)]
    fn add(&mut self, at: usize, score: f64, lesser: f64) {
        self.best = std::hint::select_unpredictable(score > self.first, at, self.best);
        self.second = ordered(ordered(self.second, lesser).1, ordered(self.first, score).0).1;
        (self.first, self.sum) = (ordered(self.first, score).1, self.sum + score);
    }
}

impl<'a, T: Coord> Chord<'a, T> {
    #[inline]
    pub fn of(run: &'a [Point<T>]) -> Self {
        let ends @ [a, b] = [run[0], run[run.len() - 1]];
        let [x, y] = [b.x.minus(a.x), b.y.minus(a.y)];
        Self { run, ends, along: if a == b { [1.0, 0.0] } else { [x, y] }, square: x * x + y * y }
    }

    /// The cross product of the chord and the way to a point. Its rounding never reverses an order in x or in y.
    #[inline(always)]
    fn across(&self, point: Point<T>) -> f64 {
        self.along[0] * point.y.minus(self.ends[0].y)
            - self.along[1] * point.x.minus(self.ends[0].x)
    }

    #[inline(always)]
    fn score(&self, point: Point<T>) -> f64 {
        let ahead = self.along[0] * point.x.minus(self.ends[0].x)
            + self.along[1] * point.y.minus(self.ends[0].y);
        let (across, past) =
            (self.across(point), ahead - ordered(ordered(0.0, ahead).1, self.square).0);
        across * across + past * past
    }

    /// Let `s` be the squared length, and `r` the true root of a score. The length times that of the way to the
    /// vertex is at most `s + r`, so each of the two products is off by at most `4u(s + r)`, and `s` by `4us`. Three
    /// more roundings of `r` keep the root within `16u(s + r)`. Twice that leaves room for applying the bound.
    /// Underflow adds less than 2^-530, and an overflow shows in the sum of the scores.
    #[inline]
    pub fn scan(&self, range: Range<usize>) -> Scan {
        let (mut top, mut rest) = (Top { best: range.start, ..Top::default() }, range.clone());
        if range.len() >= 2 * LANES {
            top = dispatch!(Level::new(), simd => self.top_by_vectors(simd, range.clone()));
            rest.start = range.end - range.len() % LANES;
        }
        for (&point, at) in self.run[rest.clone()].iter().zip(rest) {
            top.add(at, self.score(point), 0.0);
        }
        let Top { best, first, second, sum } = top;
        let is_sound = sum.is_finite()
            && ((1e-140..1e140).contains(&self.square) || self.ends[0] == self.ends[1]);
        let roots = [first, second].map(f64::sqrt);
        let error =
            if is_sound { 32.0 * ROUNDOFF * (self.square + roots[0]) + 1e-155 } else { f64::NAN };
        Scan { range, best, roots, error }
    }

    /// The same scores, for as many whole vectors of vertices as there are.
    #[inline(always)]
    fn top_by_vectors<S: Simd>(&self, simd: S, range: Range<usize>) -> Top {
        let ([x, y], start, zero) = (self.along, self.ends[0], f64x4::splat(simd, 0.0));
        let (mut best, mut first, mut second, mut sum, mut at) = (zero, zero, zero, zero, zero);
        for [a, b, c, d] in self.run[range.clone()].as_chunks::<LANES>().0 {
            let two = |p: &Point<T>, q: &Point<T>| {
                f64x4::from_slice(
                    simd,
                    &[
                        p.x.minus(start.x),
                        p.y.minus(start.y),
                        q.x.minus(start.x),
                        q.y.minus(start.y),
                    ],
                )
            };
            let (dx, dy) = two(a, b).deinterleave(two(c, d));
            let (across, ahead) = (dy * x - dx * y, dx * x + dy * y);
            let past = ahead - ahead.max(zero).min(self.square);
            let score = across * across + past * past;
            best = score.simd_gt(first).select(at, best);
            (first, second, sum, at) =
                (first.max(score), second.max(first.min(score)), sum + score, at + LANES as f64);
        }
        let mut top = Top { best: range.start, ..Top::default() };
        for lane in 0..LANES {
            top.add(range.start + best[lane] as usize + lane, first[lane], second[lane]);
            top.sum += sum[lane];
        }
        top
    }

    /// All but the ends.
    #[inline]
    pub fn scan_inner(&self) -> Scan {
        self.scan(1..self.run.len() - 1)
    }

    /// The scanned vertices, but for some whose true roots are surely under `least`.
    fn reaching(&self, scan: &Scan, least: f64) -> impl Iterator<Item = usize> {
        let least = least - scan.error;
        let limit = if least > 0.0 { least * least } else { f64::NAN };
        scan.range.clone().filter(move |&at| !self.score(self.run[at]).lt(&limit))
    }

    pub fn gap(&self, at: usize) -> Gap<T> {
        Gap::new(self.run[at], self.ends)
    }

    /// The first of the farthest.
    #[inline]
    pub fn farthest(&self, scan: &Scan) -> usize {
        if scan.roots[0] - scan.roots[1] > 2.0 * scan.error {
            return scan.best;
        }
        let gaps = self.reaching(scan, scan.roots[0] - scan.error).map(|at| (at, self.gap(at)));
        gaps.reduce(|best, next| if next.1.compare(&best.1).is_gt() { next } else { best })
            .map_or(scan.best, |best| best.0)
    }

    /// Whether none is farther than the tolerance. The ends differ.
    #[inline]
    pub fn is_within(&self, scan: &Scan, tolerance: f64) -> bool {
        // This is off by `4u` of itself, which matters only where it is about the root, and is then in the error.
        let limit = tolerance * self.square.sqrt();
        if (scan.roots[0] - limit).abs() > scan.error {
            return scan.roots[0] < limit;
        }
        self.reaching(scan, limit).all(|at| {
            let gap = self.gap(at);
            lies_on(gap.point, self.ends[0], self.ends[1])
                || exact_sign!(|N| {
                    let (numerator, denominator) = gap.square::<N>();
                    numerator - N::of(tolerance) * N::of(tolerance) * denominator
                })
                .is_le()
        })
    }

    /// The box of the run, and a test that passes every box which meets its convex hull, after a scan of all of it.
    #[inline]
    pub fn hull_test(&self, scan: &Scan) -> (BoundingBox<T>, impl Fn(&BoundingBox<T>) -> bool) {
        let (mut all, mut least, mut most) =
            (BoundingBox::spanning(self.ends[0], self.ends[1]), 0.0, 0.0);
        for &point in &self.run[scan.range.clone()] {
            all = all.union(&BoundingBox { min: point, max: point });
            (least, most) =
                (ordered(least, self.across(point)).0, ordered(most, self.across(point)).1);
        }
        // The error holds throughout the hull, as distance from the chord is convex.
        let (least, most) = (least - 2.0 * scan.error, most + 2.0 * scan.error);
        let is_rising = [self.along[1] < 0.0, self.along[0] > 0.0];
        let test = move |own: &BoundingBox<T>| {
            let corner = |is_high: bool| {
                let [x, y] =
                    is_rising.map(|is_rising| if is_rising == is_high { own.max } else { own.min });
                self.across(Point::new(x.x, y.y))
            };
            own.intersects(&all) && !(corner(true) < least || corner(false) > most)
        };
        (all, test)
    }
}
