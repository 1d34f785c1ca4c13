//! The sign of `(a - b)(c - d) - (e - f)(g - h)`, in stages from cheap to always right.
//!
//! Orientation, and the sign of any cross or dot product of differences, has this form.

use std::cmp::Ordering;

use super::coord::compare;
use super::exact_sum::ExactSum;
use super::float::{ROUNDOFF, on_common_grid, power_of_two, two_product, two_sum};

/// Stage 1: the sign of `left - right`, if rounding cannot have changed it. Each is a rounded
/// product of two correctly rounded differences.
///
/// A difference is off by a factor of at most `1 + u`, even when subnormal. A product adds a third
/// such factor, or an absolute error of at most 2^-1075 if it underflows. So `left - right` is
/// within `(3u + 13u^2)(|left| + |right|) + 2^-1073` of the true value. Rounding that difference
/// and the bound itself costs four more factors of `1 + u`, which `4u` and 2^-1022 cover. An
/// overflow anywhere, like a NaN, makes the bound infinite or NaN, and the comparison false.
#[inline(always)]
pub(crate) fn filtered(left: f64, right: f64) -> Option<Ordering> {
    let value = left - right;
    (value.abs() > error_bound(left, right)).then_some(if value > 0.0 {
        Ordering::Greater
    } else {
        Ordering::Less
    })
}

/// The bound of [`filtered`], for callers that test it without branching.
#[inline(always)]
pub(crate) fn error_bound(left: f64, right: f64) -> f64 {
    4.0 * ROUNDOFF * (left.abs() + right.abs()) + f64::MIN_POSITIVE
}

/// Stage 2: exact in floats, when no difference was rounded, as is usual between near neighbours.
#[inline(always)]
fn with_exact_differences([a, b, c, d, e, f, g, h]: [f64; 8]) -> Option<Ordering> {
    let [p, q, r, s] = [(a, b), (c, d), (e, f), (g, h)].map(|(x, y)| two_sum(x, -y));
    if (p.1 == 0.0) & (q.1 == 0.0) & (r.1 == 0.0) & (s.1 == 0.0) {
        let (left, right) = (two_product(p.0, q.0), two_product(r.0, s.0));
        // Rounding never reverses an order, so what it lost matters only on a tie.
        let sum = if left.0 == right.0 { left.1 - right.1 } else { left.0 - right.0 };
        if sum.is_finite() & (left.0.abs() > power_of_two(-900)) {
            return Some(compare(sum, 0.0));
        }
    }
    // Shared points and horizontal or vertical lines are common ties, at any magnitude.
    ((a == b || c == d) && (e == f || g == h)).then_some(Ordering::Equal)
}

/// Stage 3: exact in 128 bits, for terms within about 2^9 of one another or with short mantissas.
#[inline(always)]
fn on_grid(terms: [f64; 8]) -> Option<Ordering> {
    let [a, b, c, d, e, f, g, h] = on_common_grid(terms)?;
    Some(compare_products([a - b, c - d, e - f, g - h]))
}

/// Stage 4: exact in a big integer, for any finite terms.
#[cold]
fn in_big_integer([a, b, c, d, e, f, g, h]: [f64; 8]) -> Ordering {
    let mut sum = ExactSum::new();
    sum.add_product_of_differences([a, b, c, d]);
    sum.add_product_of_differences([f, e, g, h]);
    sum.sign()
}

#[inline(never)]
#[allow(clippy::too_many_arguments, reason = "separate floats travel in registers")]
fn exact_sign(a: f64, b: f64, c: f64, d: f64, e: f64, f: f64, g: f64, h: f64) -> Ordering {
    let terms = [a, b, c, d, e, f, g, h];
    with_exact_differences(terms)
        .or_else(|| on_grid(terms))
        .unwrap_or_else(|| in_big_integer(terms))
}

#[inline(always)]
pub(crate) fn float_sign([a, b, c, d, e, f, g, h]: [f64; 8]) -> Ordering {
    filtered((a - b) * (c - d), (e - f) * (g - h))
        .unwrap_or_else(|| exact_sign(a, b, c, d, e, f, g, h))
}

/// Integers need no filter: two widening products cost less than converting them.
#[inline(always)]
pub(crate) fn integer_sign(terms: [i64; 8]) -> Ordering {
    let [a, b, c, d, e, f, g, h] = terms;
    match (a.checked_sub(b), c.checked_sub(d), e.checked_sub(f), g.checked_sub(h)) {
        (Some(p), Some(q), Some(r), Some(s)) => compare_products([p, q, r, s]),
        _ => wide_integer_sign(terms),
    }
}

#[inline(always)]
fn compare_products(factors: [i64; 4]) -> Ordering {
    let [p, q, r, s] = factors.map(i128::from);
    (p * q).cmp(&(r * s))
}

/// Differences of 65 bits: the products fit `u128` once their signs are set apart.
#[cold]
fn wide_integer_sign([a, b, c, d, e, f, g, h]: [i64; 8]) -> Ordering {
    let product = |a: i64, b: i64, c: i64, d: i64| {
        let sign = compare(a, b) as i8 * compare(c, d) as i8;
        (sign, u128::from(a.abs_diff(b)) * u128::from(c.abs_diff(d)))
    };
    let (left, right) = (product(a, b, c, d), product(e, f, g, h));
    if left.0 < 0 && right.0 < 0 { right.1.cmp(&left.1) } else { left.cmp(&right) }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::kernel::exact::Exact;

    #[test]
    fn each_stage_is_reached_and_agrees_with_the_next() {
        let mut rng = fastrand::Rng::with_seed(1);
        let mut decided = [0; 4];
        for _ in 0..60_000 {
            let scale = 2f64.powi([0, 0, rng.i32(-1020..1020), -520][rng.usize(..4)]);
            let (spread, nudge) = ([0, 0, 60][rng.usize(..3)], rng.f64() * 1e-15);
            let [(ax, ay), (bx, by), (cx, cy)] = [0.0, 0.0, nudge].map(|nudge| {
                let x = rng.f64() * 2f64.powi(-rng.i32(0..=spread));
                (x * scale, (0.7 + nudge) * x * scale)
            });
            let terms = [bx, ax, cy, ay, by, ay, cx, ax];
            let truth = Exact::difference(bx, ax) * Exact::difference(cy, ay)
                - Exact::difference(by, ay) * Exact::difference(cx, ax);
            let stages = [
                filtered((bx - ax) * (cy - ay), (by - ay) * (cx - ax)),
                with_exact_differences(terms),
                on_grid(terms),
                Some(in_big_integer(terms)),
            ];
            assert!(stages.iter().flatten().all(|&sign| sign == truth.sign()), "{terms:?}");
            decided[stages.iter().position(Option::is_some).unwrap()] += 1;
        }
        assert!(decided.iter().all(|&count| count > 1_000), "{decided:?}");
    }
}
