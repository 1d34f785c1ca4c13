//! The farthest pair, against all pairs in big integers.

#[macro_use]
mod support;

use num::{BigInt, Signed};
use planum::pairs::farthest::{
    Algorithm, Options, Step, farthest_pair, farthest_pair_observed, farthest_pair_with,
};
use planum::{Error, Metric};
use support::{Tested, for_point_sets, on_integers};

const METRICS: [Metric; 3] = [Metric::Euclidean, Metric::Manhattan, Metric::Chebyshev];

#[test]
fn the_least_of_the_farthest_pairs_wins() {
    fn check<T: Tested>() {
        for_point_sets::<T>(&[2, 3, 4, 7, 20], 12, |name, points| {
            let (big, _) = on_integers(points);
            for metric in METRICS {
                let rank = |&[i, j]: &[usize; 2]| -> BigInt {
                    let [dx, dy] = [0, 1].map(|k| (&big[i][k] - &big[j][k]).abs());
                    match metric {
                        Metric::Euclidean => &dx * &dx + &dy * &dy,
                        Metric::Manhattan => dx + dy,
                        _ => dx.max(dy),
                    }
                };
                let pairs = (0..big.len()).flat_map(|i| (i + 1..big.len()).map(move |j| [i, j]));
                let want = pairs.min_by_key(|pair| -rank(pair)).unwrap();
                for algorithm in [Algorithm::Auto, Algorithm::BruteForce] {
                    let (options, mut steps) =
                        (Options::new().algorithm(algorithm).metric(metric), Vec::new());
                    let got = farthest_pair_observed(points, options, &mut steps).unwrap();
                    assert_eq!(got.indices, want, "{name} {options:?} {points:?}");
                    let last = steps.iter().rfind(|step| matches!(step, Step::Best { .. }));
                    assert_eq!(last, Some(&Step::Best { indices: want }));
                }
            }
        });
    }
    for_all_types!(check);
}

#[test]
fn threads_keep_ties_and_errors() {
    let mut points = vec![[0.0, 0.0]; 200_000];
    for (at, value) in [(9, 1.0), (150_000, 1.0), (160_000, -1.0), (170_000, -1.0)] {
        points[at] = [value; 2];
    }
    let run = |points: &[[f64; 2]]| {
        METRICS.map(|metric| {
            planum::with_threads(3, || farthest_pair_with(points, Options::new().metric(metric)))
        })
    };
    assert_eq!(run(&points).map(|pair| pair.unwrap().indices), [[9, 160_000]; 3]);
    (points[70_000][1], points[190_000][0]) = (f64::NAN, f64::INFINITY);
    assert_eq!(
        run(&points).map(Result::unwrap_err),
        [70_000; 3].map(|index| Error::NonFinite { index })
    );
    assert_eq!(farthest_pair(&[[1, 1]]), Err(Error::TooFewPoints { needed: 2, found: 1 }));
}
