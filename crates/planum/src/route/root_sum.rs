//! The exact order of the lengths of two lines, which are sums of square roots.
//!
//! Ever more digits of the roots settle any order but a tie. A tie is found by algebra: the roots of
//! distinct square-free numbers are linearly independent over the rationals, so a sum is zero only
//! if that of each class of terms is, where two radicands are of a class if their product is a
//! square.

use std::cmp::Ordering;
use std::collections::BTreeMap;

use num_bigint::{BigInt, BigUint, Sign};

use crate::{Coord, Point};

/// A radicand, and the coefficient of its root.
type Term = (BigUint, i64);

/// The order of the lengths of the lines through two lists of points.
pub(super) fn compare_lengths<T: Coord>(lines: [&[Point<T>]; 2]) -> Ordering {
    let values = lines.into_iter().flatten().flat_map(|point| [point.x.dyadic(), point.y.dyadic()]);
    let unit = values.filter(|value| value.0 != 0).map(|value| value.1).min().unwrap_or(0);
    let whole = |value: T| BigInt::from(value.dyadic().0) << (value.dyadic().1 - unit).max(0);
    let mut terms = BTreeMap::new();
    for (line, sign) in lines.into_iter().zip([1, -1]) {
        for leg in line.windows(2) {
            let (x, y) = (whole(leg[1].x) - whole(leg[0].x), whole(leg[1].y) - whole(leg[0].y));
            *terms.entry(x.magnitude().pow(2) + y.magnitude().pow(2)).or_insert(0) += sign;
        }
    }
    let terms: Vec<Term> =
        terms.into_iter().filter(|term| term.0.bits() > 0 && term.1 != 0).collect();
    // Each root is cut off by less than 1.
    let error = BigUint::from(terms.iter().map(|term| term.1.unsigned_abs()).sum::<u64>());
    let mut bits = 128_u64;
    loop {
        let root =
            |(radicand, factor): &Term| BigInt::from((radicand << (2 * bits)).sqrt()) * factor;
        let sum: BigInt = terms.iter().map(root).sum();
        if *sum.magnitude() > error {
            return sum.sign().cmp(&Sign::NoSign);
        } else if bits == 128 && is_zero(&terms) {
            return Ordering::Equal;
        }
        bits *= 2;
    }
}

fn is_zero(terms: &[Term]) -> bool {
    // For each class, its first radicand, and its sum times the root of that.
    let mut classes: BTreeMap<u64, Vec<(&BigUint, BigInt)>> = BTreeMap::new();
    for (radicand, factor) in terms {
        let alike = classes.entry(quadratic_characters(radicand)).or_default();
        let found = alike.iter_mut().find_map(|(first, sum)| {
            let product = *first * radicand;
            let root = product.sqrt();
            (root.pow(2) == product).then_some((root, sum))
        });
        match found {
            Some((root, sum)) => *sum += BigInt::from(root) * factor,
            None => alike.push((radicand, BigInt::from(radicand.clone()) * factor)),
        }
    }
    classes.values().flatten().all(|class| class.1 == BigInt::ZERO)
}

/// The Legendre symbols of the square-free part of a positive number, for the odd primes below 100.
/// They are equal within a class and seldom between two, which spares testing every pair of terms.
fn quadratic_characters(number: &BigUint) -> u64 {
    let primes = (3..100_u32).filter(|&k| (2..k).all(|divisor| k % divisor != 0));
    primes.fold(0, |key, prime| {
        let mut rest = number.clone();
        while &rest % (prime * prime) == BigUint::ZERO {
            rest /= prime * prime;
        }
        let residue = (rest % prime).iter_u32_digits().next().unwrap_or(0);
        let is_square = (1..prime).any(|root| root * root % prime == residue);
        3 * key + u64::from(residue != 0) + u64::from(is_square)
    })
}

#[test]
fn ties_of_unequal_legs_are_found() {
    let order = |a: &[[i64; 2]], b: &[[i64; 2]]| {
        let [a, b] = [a, b].map(|line| line.iter().copied().map(Point::from).collect::<Vec<_>>());
        compare_lengths([&a, &b])
    };
    // √18 + √50 + √45 against √128 + √5 + √20.
    let line = [[0, 0], [3, 3], [4, 10], [10, 13]];
    assert_eq!(order(&line, &[[0, 0], [8, 8], [9, 10], [13, 12]]), Ordering::Equal);
    assert_eq!(order(&line, &[[0, 0], [8, 8], [9, 10], [13, 13]]), Ordering::Less);
    assert_eq!(order(&[[0, 0], [0, 0]], &[]), Ordering::Equal);
}
