//! Each stage is right or silent, and each is reached.

use super::*;
use crate::kernel::float::{ROUNDOFF, power_of_two};

#[test]
fn each_stage_of_a_sign_is_reached_and_agrees_with_the_next() {
    /// Zero but for the difference between `c` and `nudged`.
    fn formula<N: Number>([a, b, c, nudged]: [Point<f64>; 4]) -> N {
        let [ab, ac, an] = [b, c, nudged].map(|to| offset::<N, _>(a, to));
        dot(&ab, &ac) * cross(&ab, &ac) * dot(&ab, &ab)
            - dot(&ab, &ab) * cross(&ab, &an) * dot(&ab, &an)
    }
    let (mut rng, mut decided) = (fastrand::Rng::with_seed(3), [0; 4]);
    for _ in 0..20_000 {
        let scale = power_of_two([0, 0, rng.i32(-200..200), rng.i32(-900..1020)][rng.usize(..4)]);
        let [a, b, mut c] = [0; 3].map(|_| Point::new(rng.f64() * scale, rng.f64() * scale));
        c.x *= power_of_two(-rng.i32(0..120));
        let points = [a, b, c, Point::new(c.x * [1.0, 1.5, 1.5][rng.usize(..3)], c.y)];
        let truth = formula::<Exact>(points).sign();
        let stages = [
            formula::<SemiStatic>(points).try_sign(),
            formula::<DoubleDouble>(points).try_sign(),
            Some(truth),
        ];
        let running = formula::<RunningBound>(points).try_sign();
        assert!(stages.iter().chain([&running]).flatten().all(|&sign| sign == truth), "{points:?}");
        assert_eq!(exact_sign!(|N| formula::<N>(points)), truth);
        decided[stages.iter().position(Option::is_some).unwrap()] += 1;
        decided[3] += usize::from(running.is_some());
    }
    assert!(decided.iter().all(|&count| count > 2_000), "{decided:?}");
}

/// With a bound that is fixed for some greatest weight, both filters give the wrong sign here.
#[test]
fn the_bounds_grow_with_the_weight() {
    /// Every addition loses its whole term, so the positive result looks negative.
    fn formula<N: Number>(start: [f64; 2], term: f64) -> N {
        let sum = (0..1_000).fold(N::of(start[0]) + N::of(start[1]), |sum, _| sum + N::of(term));
        sum - N::of(start[0]) - N::of(start[1]) - N::of(900.0 * term)
    }
    assert_eq!(formula::<SemiStatic>([1.0, 0.0], 0.9 * ROUNDOFF).try_sign(), None);
    assert!(exact_sign!(|N| formula::<N>([1.0, 0.0], 0.9 * ROUNDOFF)).is_gt());

    /// The same one level down: the low part first grows to 2^-43, and then loses terms of 2^-97.
    fn finer<N: Number>() -> N {
        let terms = [(1_024, ROUNDOFF), (1_000, power_of_two(-97)), (1_024, -ROUNDOFF)];
        let terms = terms.into_iter().flat_map(|(count, term)| std::iter::repeat_n(term, count));
        let sum = terms.fold(N::of(1.5), |sum, term| sum + N::of(term));
        sum - N::of(1.5) - N::of(900.0 * power_of_two(-97))
    }
    assert_eq!(finer::<DoubleDouble>().try_sign(), None);
    assert!(exact_sign!(|N| finer::<N>()).is_gt());
}

#[test]
fn rounding_near_a_midpoint_is_right_or_silent() {
    fn near_midpoint<N: Number>([value, half, nudge, _]: [f64; 4]) -> N {
        N::of(value) + N::of(half) + N::of(nudge)
    }
    fn quotient_and_root<N: Rounding>(terms: [f64; 4]) -> [f64; 2] {
        let (value, factor) = (near_midpoint::<N>(terms), N::of(terms[3]));
        let scaled = value.clone() * factor.clone();
        [scaled.round_quotient(&factor), (scaled * value).round_root_of_quotient(&factor)]
    }
    let (mut rng, mut decided) = (fastrand::Rng::with_seed(2), [0; 3]);
    for _ in 0..20_000 {
        let [value, factor] = [0; 2].map(|_| {
            let spread = [200, 200, 1022][rng.usize(..3)];
            (1.0 + rng.f64()) * power_of_two(rng.i32(-spread..=spread))
        });
        let half = (value.next_up() - value) / 2.0;
        let nudge = half * (rng.f64() - 0.5) * power_of_two(rng.i32(-70..0));
        let terms = [value, half, nudge, factor];
        let truth = near_midpoint::<Exact>(terms).round();
        let [quotient, root] = quotient_and_root::<DoubleDouble>(terms);
        let filtered = [near_midpoint::<DoubleDouble>(terms).round(), quotient, root];
        for (got, count) in filtered.into_iter().zip(&mut decided) {
            assert!(got.is_nan() || got == truth, "{terms:?}");
            *count += usize::from(got == truth);
        }
        assert_eq!(rounded!(|N| quotient_and_root::<N>(terms)), [truth; 2]);
    }
    assert!(decided.iter().all(|count| (4_000..16_000).contains(count)), "{decided:?}");
}

#[test]
fn wide_integers_enter_without_loss() {
    for value in [i64::MIN, i64::MAX, i64::MAX - 600, (1 << 53) + 1] {
        let nearer = value - value.signum();
        let truth = Some(value.cmp(&nearer));
        assert_eq!((DoubleDouble::of(value) - DoubleDouble::of(nearer)).try_sign(), truth);
        let span = |to: i64| DoubleDouble::difference(to, -1 - value);
        assert_eq!((span(value) - span(nearer)).try_sign(), truth);
    }
}
