//! Exact times: the roots of quadratics, compared without taking a square root.

use std::cmp::Ordering::{self, Equal, Greater, Less};

use super::quadratic::Quadratic;
use crate::Coord;
use crate::kernel::exact::Exact;

/// `(rational + factor * sqrt(radicand)) / divisor`, with a positive divisor: a quadratic surd.
#[derive(Clone, Debug)]
pub(super) struct Time {
    rational: Exact,
    factor: Exact,
    radicand: Exact,
    divisor: Exact,
}

impl Time {
    pub fn of(value: f64) -> Self {
        Self::quotient(Exact::of(value), Exact::of(1))
    }

    fn quotient(numerator: Exact, denominator: Exact) -> Self {
        let (rational, divisor) = if denominator.sign() == Less {
            (-numerator, -denominator)
        } else {
            (numerator, denominator)
        };
        Self { rational, factor: Exact::default(), radicand: Exact::default(), divisor }
    }

    /// The distinct real roots, ascending; `None` if it is zero at all times.
    pub fn roots(Quadratic { a, b, c }: &Quadratic<Exact>) -> Option<Vec<Self>> {
        match (a.sign(), b.sign(), c.sign()) {
            (Equal, Equal, Equal) => None,
            (Equal, Equal, _) => Some(Vec::new()),
            (Equal, ..) => Some(vec![Self::quotient(-c.clone(), b.clone())]),
            _ => {
                let radicand = b * b - Exact::of(4) * (a * c);
                let middle = Self::quotient(-b.clone(), a * &Exact::of(2));
                let root = |sign| Self {
                    factor: Exact::of(sign),
                    radicand: radicand.clone(),
                    ..middle.clone()
                };
                Some(match radicand.sign() {
                    Less => Vec::new(),
                    Equal => vec![middle],
                    Greater => vec![root(-1), root(1)],
                })
            }
        }
    }

    pub fn sign(&self) -> Ordering {
        surd_sign(&self.rational, &self.factor, &self.radicand)
    }

    /// The sign of a quadratic at this time.
    pub fn sign_of(&self, Quadratic { a, b, c }: &Quadratic<Exact>) -> Ordering {
        let Self { rational, factor, radicand, divisor } = self;
        // Horner's rule, times the square of the divisor.
        let (inner, inner_factor) = (a * rational + b * divisor, a * factor);
        let outer =
            &inner * rational + &(&inner_factor * factor) * radicand + c * &(divisor * divisor);
        surd_sign(&outer, &(&inner * factor + &inner_factor * rational), radicand)
    }

    pub fn order(&self, other: &Self) -> Ordering {
        // The difference has the sign of `rational + mine sqrt(r) + theirs sqrt(s)`.
        let rational = &self.rational * &other.divisor - &other.rational * &self.divisor;
        let (mine, theirs) = (&self.factor * &other.divisor, -(&other.factor * &self.divisor));
        let (r, s) = (&self.radicand, &other.radicand);
        sign_of_sum(surd_sign(&rational, &mine, r), root_sign(&theirs, s), || {
            let squares = &rational * &rational + &(&mine * &mine) * r - &(&theirs * &theirs) * s;
            surd_sign(&squares, &(&rational * &mine * Exact::of(2)), r)
        })
    }

    /// `start + speed * time`, within one ulp.
    pub fn advance<T: Coord>(&self, start: T, speed: T) -> f64 {
        let speed = Exact::of(speed);
        let rational = &Exact::of(start) * &self.divisor + &speed * &self.rational;
        let factor = &speed * &self.factor;
        let root = &factor * &self.radicand.truncated_root();
        if rational.sign() != root.sign().reverse() || root.sign() == Equal {
            return (rational + root).round_quotient(&self.divisor);
        }
        // The two would cancel, which the conjugate does exactly.
        let product = &rational * &rational - &(&factor * &factor) * &self.radicand;
        product.round_quotient(&(&(rational - root) * &self.divisor))
    }

    /// The time, within one ulp.
    pub fn round(&self) -> f64 {
        self.advance(0, 1)
    }
}

/// The sign of a sum, from those of its two terms and, if need be, the order of their squares.
fn sign_of_sum(first: Ordering, second: Ordering, squares: impl FnOnce() -> Ordering) -> Ordering {
    match (first, second) {
        (Greater, Less) => squares(),
        (Less, Greater) => squares().reverse(),
        _ => first.then(second),
    }
}

/// The sign of `factor * sqrt(radicand)`.
fn root_sign(factor: &Exact, radicand: &Exact) -> Ordering {
    if radicand.sign() == Equal { Equal } else { factor.sign() }
}

/// The sign of `rational + factor * sqrt(radicand)`.
fn surd_sign(rational: &Exact, factor: &Exact, radicand: &Exact) -> Ordering {
    sign_of_sum(rational.sign(), root_sign(factor, radicand), || {
        (rational * rational - &(factor * factor) * radicand).sign()
    })
}
