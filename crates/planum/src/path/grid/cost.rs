//! Lengths `a + b√2` as integers that add and compare exactly.
//!
//! A length is held as `a * STRAIGHT + b * DIAGONAL`. `DIAGONAL / STRAIGHT` is a convergent of √2,
//! so no fraction with a smaller denominator equals it or lies between the two. Two lengths whose
//! `b` differ by less than `STRAIGHT` therefore compare as their integers do. With at most 2^30
//! cells, a path plus a jump plus an estimate is shorter than 2.5 * 2^30, which keeps `b` below
//! `STRAIGHT` and the integer below 2^63.

use super::Cell;

pub(super) const STRAIGHT: u64 = 3_166_815_962;
pub(super) const DIAGONAL: u64 = 4_478_554_083;
pub(super) const MAX_CELLS: usize = 1 << 30;

const _: () = assert!((DIAGONAL as u128).pow(2) == 2 * (STRAIGHT as u128).pow(2) + 1);

/// The distance between two cells if nothing is in the way.
#[inline]
pub(super) fn octile(a: Cell, b: Cell) -> u64 {
    let [dx, dy] = [a[0].abs_diff(b[0]) as u64, a[1].abs_diff(b[1]) as u64];
    dx.max(dy) * STRAIGHT + dx.min(dy) * (DIAGONAL - STRAIGHT)
}

/// The nearest `f64` to a length.
pub(super) fn rounded(cost: u64) -> f64 {
    // By the identity above, DIAGONAL is its own inverse modulo STRAIGHT.
    let diagonals = cost % STRAIGHT * (DIAGONAL % STRAIGHT) % STRAIGHT;
    let straights = (cost - diagonals * DIAGONAL) / STRAIGHT;
    if diagonals == 0 {
        return straights as f64;
    }
    let square = 2 * u128::from(diagonals).pow(2);
    let shift = square.leading_zeros() / 2;
    let scaled = (u128::from(straights) << shift) + (square << (2 * shift)).isqrt();
    // The root has 64 bits and is irrational: a last bit of 1 stands for all that was cut off.
    (scaled | 1) as f64 / (1u128 << shift) as f64
}

/// Whether a length, once rounded, is more than `limit`.
#[inline]
pub(super) fn exceeds(cost: u64, limit: f64) -> bool {
    // The integer is within 2^-60 of STRAIGHT times the length, and four roundings add 2^-51,
    // so a length that fails the first test is below the limit.
    cost as f64 >= limit * (STRAIGHT as f64 * 0.999_999) && rounded(cost) > limit
}
