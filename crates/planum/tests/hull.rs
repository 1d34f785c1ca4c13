//! Every way to a hull, against big integers.

#[macro_use]
mod support;

use std::collections::BTreeMap;

use num::{Signed, Zero};
use planum::hull::{Accumulator, Algorithm, Options, Step, convex_hull_observed, convex_hull_with};
use planum::{Error, convex_hull, with_threads};
use support::*;

const TEXTBOOK: [Algorithm; 4] =
    [Algorithm::Andrew, Algorithm::Graham, Algorithm::Jarvis, Algorithm::BruteForce];

/// Holds `hull` against the definition, which allows only one answer.
fn assert_is_hull<T: Tested>(points: &[[T; 2]], hull: &[usize], keep_collinear: bool) {
    let (e, _) = on_integers(points);
    let first: BTreeMap<&Big, usize> = e.iter().enumerate().rev().map(|(i, p)| (p, i)).collect();
    let mut sorted: Vec<usize> = first.values().copied().collect();
    if e.iter().all(|p| cross(&e[sorted[0]], &e[sorted[sorted.len() - 1]], p).is_zero()) {
        if !keep_collinear && sorted.len() > 2 {
            sorted.drain(1..sorted.len() - 1);
        }
        return assert_eq!(hull, sorted, "{points:?}");
    }
    assert_eq!(hull[0], sorted[0], "{points:?}");
    for (k, &index) in hull.iter().enumerate() {
        let [a, b, c] = [0, 1, 2].map(|step| &e[hull[(k + step) % hull.len()]]);
        assert!(first[a] == index && !hull[..k].contains(&index), "{points:?}");
        assert!(keep_collinear || cross(a, b, c).is_positive(), "{points:?}");
        for &p in first.keys() {
            let skipped = keep_collinear && p != a && p != b && on_segment(p, a, b);
            assert!(!cross(a, b, p).is_negative() && !skipped, "{points:?}");
        }
    }
}

#[test]
fn all_algorithms_meet_the_definition() {
    fn check<T: Tested>() {
        for_point_sets::<T>(&[0, 1, 2, 3, 4, 5, 7, 12, 20, 45], 6, |_, points| {
            for keep in [false, true] {
                let options = Options::new().keep_collinear(keep);
                let hull = convex_hull_with(points, options).unwrap();
                assert_is_hull(points, &hull, keep);
                for (algorithm, eliminate) in
                    TEXTBOOK.into_iter().flat_map(|a| [(a, false), (a, true)])
                {
                    let options = options.algorithm(algorithm).quick_elimination(eliminate);
                    assert_eq!(
                        convex_hull_with(points, options).unwrap(),
                        hull,
                        "{options:?} {points:?}"
                    );
                }
            }
        });
    }
    for_all_types!(check);
}

fn assert_tuned_is_textbook<T: Tested>(name: &str, points: &[[T; 2]]) {
    for keep in [false, true] {
        let options = Options::new().keep_collinear(keep);
        let want = convex_hull_with(points, options.algorithm(Algorithm::Andrew)).unwrap();
        for threads in [1, 2, 7] {
            let got = with_threads(threads, || convex_hull_with(points, options)).unwrap();
            assert!(got == want, "{name}: {} points, {threads} threads, {options:?}", points.len());
        }
    }
}

#[test]
fn the_tuned_path_equals_the_textbook_on_every_family() {
    fn check<T: Tested>() {
        for_point_sets::<T>(&[300, 2_049, 9_000], 1, assert_tuned_is_textbook);
    }
    for_all_types!(check);
}

#[test]
fn threads_and_input_order_change_nothing() {
    let mut rng = fastrand::Rng::with_seed(1);
    for (name, draw) in f64::families() {
        if ["tenths", "uniform", "near line", "near circle", "vertical"].contains(&name) {
            let mut points: Vec<_> = (0..200_003).map(|_| draw(&mut rng)).collect();
            assert_tuned_is_textbook(name, &points);
            points.sort_by(|a, b| b.partial_cmp(a).unwrap());
            assert_tuned_is_textbook(name, &points);
        }
    }
}

#[test]
fn round_hulls_lose_no_corner_at_any_scale_or_slant() {
    let mut rng = fastrand::Rng::with_seed(2);
    for (scale, offset) in [(1.0, 0.0), (1e307, 0.0), (1e-306, 0.0), (1e-320, 0.0), (20.0, 4e15)] {
        for (flat, slant) in [(1.0, 0.0), (0.3, 0.7), (1e-6, 1.0), (1e-14, 0.7)] {
            let mut draw = || {
                let (radius, (y, x)) = (rng.f64().powf(0.1), (rng.f64() * 7.0).sin_cos());
                [x, y * flat + x * slant].map(|v| v * radius * scale + offset)
            };
            assert_tuned_is_textbook("ellipse", &(0..20_000).map(|_| draw()).collect::<Vec<_>>());
        }
    }
}

#[test]
fn chunks_and_merges_equal_one_slice() {
    fn check<T: Tested>() {
        let mut rng = fastrand::Rng::with_seed(3);
        for_point_sets::<T>(&[0, 5, 700], 2, |name, points| {
            for keep in [false, true] {
                let new = if keep { Accumulator::keeping_collinear } else { Accumulator::new };
                let mut all = new();
                for piece in points.chunks(rng.usize(1..300)) {
                    let mut part = new();
                    piece.chunks(rng.usize(1..40)).for_each(|chunk| part.push(chunk).unwrap());
                    all.merge(part);
                }
                let want = convex_hull_with(points, Options::new().keep_collinear(keep)).unwrap();
                let want: Vec<_> = want.into_iter().map(|i| (i, points[i].into())).collect();
                assert_eq!((all.count(), all.hull()), (points.len(), want), "{name}");
            }
        });
    }
    for_all_types!(check);
}

#[test]
fn the_accumulator_holds_little_more_than_the_hull() {
    let mut rng = fastrand::Rng::with_seed(4);
    let mut all = Accumulator::new();
    for _ in 0..2_000 {
        all.push(&[0; 50].map(|_| [rng.f64(), rng.f64()])).unwrap();
        assert!(all.candidates().len() < 200);
    }
    assert_eq!(all.push(&[[9.0, 9.0], [f64::NAN, 0.0]]), Err(Error::NonFinite { index: 100_001 }));
    assert_eq!(all.count(), 100_000);
}

#[test]
fn the_first_point_that_is_not_finite_is_named() {
    let mut rng = fastrand::Rng::with_seed(5);
    for len in [1, 70, 5_000, 140_000] {
        for round in 0..12 {
            let radius = |rng: &mut fastrand::Rng| if round % 2 == 0 { rng.f64() } else { 1.0 };
            let mut points: Vec<[f64; 2]> = Vec::new();
            points.resize_with(len, || (rng.f64() * 7.0).sin_cos().into());
            points.iter_mut().for_each(|p| p[0] *= radius(&mut rng));
            let places = [rng.usize(..len), rng.usize(..len)];
            for place in places {
                points[place][rng.usize(..2)] =
                    [f64::NAN, f64::INFINITY, f64::NEG_INFINITY][round % 3];
            }
            let want = Err(Error::NonFinite { index: places[0].min(places[1]) });
            assert_eq!(convex_hull(&points), want);
            assert_eq!(planum::hull::graham(&points), want);
        }
    }
}

#[test]
fn replaying_the_steps_gives_the_hull() {
    for_point_sets::<i32>(&[3, 15], 10, |_, points| {
        let hull = convex_hull(points).unwrap();
        for algorithm in TEXTBOOK.into_iter().filter(|_| hull.len() > 1) {
            let (mut steps, mut stack, mut edges) = (Vec::new(), Vec::new(), BTreeMap::new());
            let options = Options::new().algorithm(algorithm).quick_elimination(true);
            convex_hull_observed(points, options, &mut steps).unwrap();
            for step in steps {
                match step {
                    Step::Push { index } => stack.push(index),
                    Step::Pop { index } => assert_eq!(stack.pop(), Some(index)),
                    Step::Edge { from, to } => assert_eq!(edges.insert(from, to), None),
                    Step::Discard { index } => assert!(!hull.contains(&index)),
                    Step::Test { points: [a, b, c], turn } => {
                        assert_eq!(planum::orient(points[a], points[b], points[c]), Ok(turn));
                    }
                    _ => {}
                }
            }
            stack.extend(
                std::iter::successors(Some(hull[0]), |at| edges.get(at).copied()).take(edges.len()),
            );
            assert_eq!(stack, hull, "{algorithm:?}");
        }
    });
}
