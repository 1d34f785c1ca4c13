//! The closest pair, against big integers and across algorithms.

#[macro_use]
mod support;

use fastrand::Rng;
use num::{BigInt, Signed};
use planum::pairs::closest::{
    Algorithm, Options, Step, closest_pair, closest_pair_observed, closest_pair_with,
};
use planum::{Coord, Error, Metric, with_threads};
use support::{Tested, for_point_sets, on_integers};

const METRICS: [Metric; 3] = [Metric::Euclidean, Metric::Manhattan, Metric::Chebyshev];
const ALGORITHMS: [Algorithm; 4] =
    [Algorithm::Auto, Algorithm::DivideAndConquer, Algorithm::Sweep, Algorithm::BruteForce];

fn find<T: Coord>(points: &[[T; 2]], algorithm: Algorithm, metric: Metric) -> [usize; 2] {
    closest_pair_with(points, Options::new().algorithm(algorithm).metric(metric)).unwrap().indices
}

fn oracle<T: Tested>(points: &[[T; 2]], metric: Metric) -> [usize; 2] {
    let (big, _) = on_integers(points);
    let rank = |&[i, j]: &[usize; 2]| -> BigInt {
        let [dx, dy] = [0, 1].map(|axis| (&big[i][axis] - &big[j][axis]).abs());
        match metric {
            Metric::Euclidean => &dx * &dx + &dy * &dy,
            Metric::Manhattan => dx + dy,
            _ => dx.max(dy),
        }
    };
    (0..big.len()).flat_map(|i| (i + 1..big.len()).map(move |j| [i, j])).min_by_key(rank).unwrap()
}

#[test]
fn every_algorithm_matches_big_integers() {
    fn check<T: Tested>() {
        for_point_sets::<T>(&[2, 3, 5, 9, 30], 6, |family, points| {
            for metric in METRICS {
                let want = oracle(points, metric);
                for algorithm in ALGORITHMS {
                    let got = find(points, algorithm, metric);
                    assert_eq!(got, want, "{family} {algorithm:?} {metric:?} {points:?}");
                }
            }
        });
    }
    for_all_types!(check);
}

#[test]
fn slabs_match_the_sweep_on_hard_families() {
    fn check<T: Tested>() {
        for_point_sets::<T>(&[7000], 1, |family, points| {
            for metric in METRICS {
                let want = find(points, Algorithm::Sweep, metric);
                assert_eq!(find(points, Algorithm::Auto, metric), want, "{family} {metric:?}");
            }
        });
    }
    for_all_types!(check);
}

#[test]
fn a_tie_is_found_across_every_seam() {
    let mut points: Vec<_> = (0..130 * 130).map(|k| [k / 130, k % 130]).collect();
    for k in 0..129 {
        for pair in [[[k, 7], [k + 1, 7]], [[9, k], [9, k + 1]]] {
            for (index, point) in pair.into_iter().enumerate() {
                let from = points.iter().position(|&other| other == point).unwrap();
                points.swap(index, from);
            }
            assert_eq!(closest_pair(&points).unwrap().indices, [0, 1], "{pair:?}");
        }
    }
}

#[test]
fn one_closer_pair_is_found_across_every_seam() {
    for k in 0..129 {
        let shifted = |x: i32, y: i32| 3 * x + i32::from(x == k && y == 99);
        let points: Vec<_> =
            (0..130 * 130).map(|at| [shifted(at % 130, at / 130), at / 130 * 4]).collect();
        let index = 99 * 130 + k as usize;
        assert_eq!(closest_pair(&points).unwrap().indices, [index, index + 1]);
    }
}

#[test]
fn hostile_shapes_agree_on_any_number_of_threads() {
    let shapes: [fn(i64) -> [i64; 2]; 6] = [
        |k| [k / 250, k % 250],
        |k| [5, 3 * k],
        |k| [k % 1000, 0],
        |k| if k % 2 == 0 { [0, 9 * k] } else { [9 * k, 0] },
        |k| [i64::MAX - k / 250, i64::MIN + k % 250],
        |k| if k < 2000 { [k << 50, k << 49] } else { [-(k / 250), k % 250] },
    ];
    for (number, shape) in shapes.into_iter().enumerate() {
        let mut points: Vec<_> = (0..60_000).map(shape).collect();
        Rng::with_seed(3).shuffle(&mut points);
        for metric in METRICS {
            let want = find(&points, Algorithm::Sweep, metric);
            for threads in [1, 3] {
                let got = with_threads(threads, || find(&points, Algorithm::Auto, metric));
                assert_eq!(got, want, "shape {number} {metric:?}");
            }
        }
    }
}

#[test]
fn a_million_copies_give_the_first_two() {
    let mut points = vec![[0.5, -0.0]; 1_000_000];
    points[0] = [9.0, 9.0];
    points[2] = [0.5, 0.0];
    for &algorithm in &ALGORITHMS[..3] {
        assert_eq!(find(&points, algorithm, Metric::Euclidean), [1, 2]);
    }
}

#[test]
fn bad_input_is_a_typed_error() {
    for options in ALGORITHMS.map(|algorithm| Options::new().algorithm(algorithm)) {
        let too_few = Error::TooFewPoints { needed: 2, found: 1 };
        assert_eq!(closest_pair_with(&[[1, 2]], options), Err(too_few));
        let points = [[0.0, 0.0], [0.0, 0.0], [1.0, f64::NAN]];
        assert_eq!(closest_pair_with(&points, options), Err(Error::NonFinite { index: 2 }));
    }
}

#[test]
fn steps_stay_in_the_strip_and_end_at_the_answer() {
    let points: Vec<_> = (0..400).map(|k| [k % 20 * 3, k / 20 * 3 + k % 2]).collect();
    for algorithm in [Algorithm::DivideAndConquer, Algorithm::Sweep] {
        let mut steps = Vec::new();
        let options = Options::new().algorithm(algorithm);
        let pair = closest_pair_observed(&points, options, &mut steps).unwrap();
        let (mut strip, mut best, mut comparisons) = (Vec::new(), None, 0);
        for step in steps {
            match step {
                Step::Enter { index } => strip.push(index),
                Step::Leave { index } => assert_eq!(strip.remove(0), index),
                Step::Strip { through, half_width, members, .. } => {
                    let offset = |&k: &usize| f64::from(points[k][0] - points[through][0]).abs();
                    assert!(members.iter().all(|k| offset(k) <= half_width));
                    assert!(members.is_sorted_by_key(|&k| points[k][1]));
                }
                Step::Compare { indices } => {
                    comparisons += 1;
                    let in_strip = indices.iter().any(|index| strip.contains(index));
                    assert!(in_strip || algorithm != Algorithm::Sweep);
                }
                Step::Best { indices, distance } => best = Some((indices, distance)),
                _ => {}
            }
        }
        assert_eq!(best, Some((pair.indices, pair.distance)));
        assert!(comparisons < 20 * points.len(), "{comparisons}");
    }
}
