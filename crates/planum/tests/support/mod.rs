//! Hard inputs for every coordinate type, and the plain exact arithmetic of the oracles.

#![allow(dead_code, unused_macros, reason = "each test binary uses its own part")]

use fastrand::Rng;
use num::{BigInt, BigRational, One, Signed, ToPrimitive, Zero};
use planum::Coord;

pub type Family<T> = (&'static str, fn(&mut Rng) -> [T; 2]);

/// A coordinate type under test.
pub trait Tested: Coord {
    fn ratio(self) -> BigRational;
    fn small(value: i32) -> Self;
    /// Ways to draw points that tie, nearly tie, overflow or underflow.
    fn families() -> Vec<Family<Self>>;
}

/// Calls a generic test function once for each coordinate type.
macro_rules! for_all_types {
    ($check:ident) => {
        $check::<i32>();
        $check::<i64>();
        $check::<f32>();
        $check::<f64>();
    };
}

fn both<T>(rng: &mut Rng, draw: impl Fn(&mut Rng) -> T) -> [T; 2] {
    [draw(rng), draw(rng)]
}

macro_rules! integer {
    ($t:ident) => {
        impl Tested for $t {
            fn ratio(self) -> BigRational {
                BigInt::from(self).into()
            }
            fn small(value: i32) -> Self {
                value.into()
            }
            fn families() -> Vec<Family<Self>> {
                vec![
                    ("grid", |r| both(r, |r| r.$t(-2..=2))),
                    ("wide grid", |r| both(r, |r| r.$t(-40..=40))),
                    ("one point", |_| [3, -1]),
                    ("vertical", |r| [7, r.$t(-50..50)]),
                    ("line", |r| {
                        let k = r.$t(-50..50);
                        [3 * k, -2 * k]
                    }),
                    ("any", |r| both(r, |r| r.$t(..))),
                    ("far off", |r| [$t::MAX - r.$t(0..40), $t::MIN + r.$t(0..40)]),
                    ("limits", |r| {
                        both(r, |r| [$t::MIN, -2, $t::MAX - 4][r.usize(..3)] + r.$t(0..=4))
                    }),
                    ("near line", |r| {
                        let x = r.$t(..);
                        [x, x / 10 * 7 + r.$t(0..2)]
                    }),
                    ("near circle", |r| {
                        <[f64; 2]>::from((r.f64() * 7.0).sin_cos())
                            .map(|v| (v * $t::MAX as f64) as $t)
                    }),
                ]
            }
        }
    };
}

macro_rules! floating {
    ($t:ident, $bits:ident) => {
        impl Tested for $t {
            fn ratio(self) -> BigRational {
                BigRational::from_float(self).unwrap()
            }
            fn small(value: i32) -> Self {
                value as $t
            }
            fn families() -> Vec<Family<Self>> {
                vec![
                    ("grid", |r| both(r, |r| r.i8(-2..=2) as $t)),
                    ("signed zero", |r| both(r, |r| [0.0, -0.0, 1.0, -1.0][r.usize(..4)])),
                    ("tenths", |r| both(r, |r| r.i8(0..10) as $t / 10.0)),
                    ("one point", |_| [2.5, -1.0]),
                    ("vertical", |r| [0.7, r.$t()]),
                    ("uniform", |r| both(r, |r| r.$t())),
                    ("near line", |r| {
                        let x = r.$t();
                        [x, 0.7 * x + 0.1]
                    }),
                    ("near circle", |r| (r.$t() * 7.0).sin_cos().into()),
                    ("far off", |r| both(r, |r| 1.0 / $t::EPSILON + r.i8(0..40) as $t)),
                    ("huge", |r| both(r, |r| (2.0 * r.$t() - 1.0) * $t::MAX)),
                    ("limits", |r| {
                        both(r, |r| {
                            [$t::MIN, $t::MIN / 2.0, 0.0, $t::from_bits(1), $t::MAX][r.usize(..5)]
                        })
                    }),
                    ("tiny", |r| both(r, |r| r.$t() * $t::MIN_POSITIVE.sqrt() / 1e7)),
                    ("subnormal", |r| both(r, |r| r.i8(-40..40) as $t * $t::from_bits(1))),
                    ("any", |r| {
                        both(r, |r| {
                            $t::from_bits(r.$bits(..$t::MAX.to_bits()))
                                * if r.bool() { 1.0 } else { -1.0 }
                        })
                    }),
                ]
            }
        }
    };
}

integer!(i32);
integer!(i64);
floating!(f32, u32);
floating!(f64, u64);

/// Calls `check` on `rounds` seeded point sets of each size, from each family.
pub fn for_point_sets<T: Tested>(
    sizes: &[usize],
    rounds: usize,
    mut check: impl FnMut(&str, &[[T; 2]]),
) {
    let mut rng = Rng::with_seed(7);
    for (name, draw) in T::families() {
        for &size in sizes.iter().cycle().take(rounds * sizes.len()) {
            check(name, &(0..size).map(|_| draw(&mut rng)).collect::<Vec<_>>());
        }
    }
}

pub type Big = [BigInt; 2];

/// The points scaled to whole numbers, which are quicker than fractions, and the scale.
pub fn on_integers<T: Tested>(points: &[[T; 2]]) -> (Vec<Big>, BigInt) {
    let ratios: Vec<_> = points.iter().map(|point| point.map(T::ratio)).collect();
    let scale =
        ratios.iter().flatten().map(BigRational::denom).max().cloned().unwrap_or_else(BigInt::one);
    let whole = |v: &BigRational| v.numer() << (scale.bits() - v.denom().bits());
    (ratios.iter().map(|point| point.each_ref().map(whole)).collect(), scale)
}

/// Twice the signed area of the triangle.
pub fn cross(a: &Big, b: &Big, c: &Big) -> BigInt {
    (&b[0] - &a[0]) * (&c[1] - &a[1]) - (&b[1] - &a[1]) * (&c[0] - &a[0])
}

/// `(b - a) . (c - a)`.
pub fn dot(a: &Big, b: &Big, c: &Big) -> BigInt {
    (&b[0] - &a[0]) * (&c[0] - &a[0]) + (&b[1] - &a[1]) * (&c[1] - &a[1])
}

pub fn on_segment(p: &Big, a: &Big, b: &Big) -> bool {
    a.min(b) <= p && p <= a.max(b) && cross(a, b, p).is_zero()
}

/// The nearest `f64` to `numerator / denominator`.
pub fn nearest(numerator: BigInt, denominator: BigInt) -> f64 {
    BigRational::new_raw(numerator * denominator.signum(), denominator.abs()).to_f64().unwrap()
}

/// `sqrt(numerator / denominator)`, from 128 more bits than an `f64` has.
pub fn root(numerator: BigInt, denominator: BigInt) -> f64 {
    nearest(((numerator * &denominator) << 400u32).sqrt(), denominator << 200u32)
}

#[track_caller]
pub fn assert_within_ulps(got: f64, want: f64, ulps: u64) {
    let rank = |value: f64| value.abs().to_bits() as i64 * if value < 0.0 { -1 } else { 1 };
    assert!(rank(got).abs_diff(rank(want)) <= ulps, "got {got:e}, want {want:e}");
}
