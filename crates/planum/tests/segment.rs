//! Segments against big integers.

#[macro_use]
mod support;

use std::ops::ControlFlow;

use num::{BigInt, Signed};
use planum::segment::{self, Algorithm, Kind, Meeting, Options, Step};
use planum::{Error, with_threads};
use support::*;

/// How the segments of points 0, 1 and 2, 3 meet.
fn oracle<T: Tested>(points: &[[T; 2]]) -> Option<Meeting<T>> {
    let (e, scale) = on_integers(points);
    let mut shared: Vec<_> = (0..4)
        .filter(|&k| on_segment(&e[k], &e[0], &e[1]) && on_segment(&e[k], &e[2], &e[3]))
        .collect();
    shared.sort_by_key(|&k| &e[k]);
    shared.dedup_by_key(|k| &e[*k]);
    let (u, v) = (cross(&e[2], &e[3], &e[0]), cross(&e[2], &e[3], &e[1]));
    let crosses = (&u * &v).is_negative()
        && (cross(&e[0], &e[1], &e[2]) * cross(&e[0], &e[1], &e[3])).is_negative();
    let along =
        |c: usize| nearest(&u * &e[1][c] - &v * &e[0][c], (&u - &v) * BigInt::clone(&scale));
    match shared[..] {
        [] => crosses.then(|| Meeting::Cross([along(0), along(1)].into())),
        [k] => Some(Meeting::Touch(points[k].into())),
        [from, .., to] => Some(Meeting::Overlap(points[from].into(), points[to].into())),
    }
}

#[test]
fn two_segments_match_the_oracle() {
    fn check<T: Tested>() {
        for_point_sets::<T>(&[4], 500, |_, p| {
            let (a, b, want) = ([p[0], p[1]], [p[2], p[3]], oracle(p));
            assert_eq!(segment::intersection(a, b), Ok(want), "{p:?}");
            assert_eq!(segment::intersects(a, b), Ok(want.is_some()), "{p:?}");
        });
    }
    for_all_types!(check);
}

/// Holds every question about many segments against the test of two.
fn assert_all_agree<T: Tested>(segments: &[[[T; 2]; 2]]) {
    let mut all = Vec::new();
    for (i, &a) in segments.iter().enumerate() {
        for (j, &b) in segments.iter().enumerate().skip(i + 1) {
            all.extend(segment::intersection(a, b).unwrap().map(|meeting| ([i, j], meeting)));
        }
    }
    for ignore in [false, true] {
        let options = Options::new().ignore_joints(ignore);
        let is_joint = |(pair, meeting): &([usize; 2], Meeting<T>)| matches!(*meeting, Meeting::Touch(at) if pair.iter().all(|&k| segments[k].contains(&at.into())));
        all.retain(|pair| !(ignore && is_joint(pair)));
        for threads in [1, 3] {
            let listed =
                with_threads(threads, || segment::intersections_with(segments, options)).unwrap();
            assert!(listed.iter().map(|pair| (pair.indices, pair.meeting)).eq(all.iter().copied()));
            let count = with_threads(threads, || segment::count_intersections(segments, options));
            assert_eq!(count, Ok(all.len() as u64));
        }
        let mut visited = Vec::new();
        let _ = segment::for_each_intersection(segments, options, |pair| {
            visited.push((pair.indices, pair.meeting));
            ControlFlow::<()>::Continue(())
        });
        visited.sort_by_key(|pair| pair.0);
        assert!(visited == all);
        for algorithm in
            [Algorithm::Auto, Algorithm::Sweep, Algorithm::ActiveList, Algorithm::BruteForce]
        {
            let found = segment::any_intersection(segments, options.algorithm(algorithm)).unwrap();
            let is_right =
                found.map_or(all.is_empty(), |pair| all.contains(&(pair.indices, pair.meeting)));
            assert!(is_right, "{algorithm:?} {ignore} {:?}", &segments[..segments.len().min(20)]);
        }
    }
}

#[test]
fn many_segments_match_every_pair() {
    fn check<T: Tested>() {
        for_point_sets::<T>(&[0, 2, 4, 6, 6, 8, 10, 40], 8, |_, p| {
            assert_all_agree(p.as_chunks().0)
        });
    }
    for_all_types!(check);
}

#[test]
fn a_single_fault_is_found_in_a_network() {
    let mut rng = fastrand::Rng::with_seed(1);
    for _ in 0..1_500 {
        let options = Options::new().ignore_joints(rng.bool()).algorithm(Algorithm::BruteForce);
        let mut segments = Vec::new();
        for tries in (0..30).rev() {
            segments.push([0; 2].map(|_| [rng.i32(0..5), rng.i32(0..5)]));
            if tries > 0 && segment::any_intersection(&segments, options).unwrap().is_some() {
                segments.pop();
            }
        }
        rng.shuffle(&mut segments);
        assert_all_agree(&segments);
    }
}

#[test]
fn strips_and_the_sweep_share_the_work_without_loss_or_repeat() {
    let mut rng = fastrand::Rng::with_seed(2);
    for offset in [0, 1 << 62] {
        let mut segments = Vec::new();
        for _ in 0..3_200 {
            let [x, y] = [rng.i64(0..3_000), rng.i64(0..600)];
            segments.push([[x, y], [x + rng.i64(-9..9), y + rng.i64(-9..9)]]);
        }
        // Two bands of long parallel segments, each too much for its strips.
        for k in 0..1_400 {
            let y = k % 2 * 400;
            segments.push([[k * 2, y], [k * 2 + 3_000, y + 3]]);
        }
        segments.extend([[[0, -9_000_000], [2_000, 9_000_000]], [[700, 0], [700, 600]]]);
        rng.shuffle(&mut segments);
        assert_all_agree(
            &segments.iter().map(|s| s.map(|p| p.map(|v| v + offset))).collect::<Vec<_>>(),
        );
    }
    let star: Vec<_> = (0..700).map(|k| [[0, 0], [1_000, k]]).collect();
    assert_all_agree(&star);
}

#[test]
fn horizontal_and_vertical_segments_are_counted_without_listing() {
    let mut rng = fastrand::Rng::with_seed(3);
    for _ in 0..1_000 {
        let len = rng.usize(..14);
        let mut draw = |_| {
            let [a, b, c] = [0; 3].map(|_| [-1.0, -0.0, 0.0, 0.5, 2.0][rng.usize(..5)]);
            if rng.bool() { [[a, b], [c, b]] } else { [[a, b], [a, c]] }
        };
        assert_all_agree(&(0..len).map(&mut draw).collect::<Vec<_>>());
    }
    let grid: Vec<_> =
        (0..100_000).flat_map(|k| [[-1, k, 100_000, k], [k, -1, k, 100_000]]).collect();
    assert_eq!(segment::count_intersections(&grid, Options::new()), Ok(10_000_000_000));
    assert!(matches!(
        segment::count_orthogonal(&[[0, 0, 1, 1]]),
        Err(Error::InvalidArgument { .. })
    ));
}

#[test]
fn the_sweep_tests_only_neighbours() {
    let segments: Vec<_> = (0..50).map(|k| [k * 7 % 50, 0, k * 7 % 50 + 100, 100]).collect();
    let (mut steps, mut status, mut tests) = (Vec::new(), Vec::new(), 0);
    let options = Options::new().algorithm(Algorithm::Sweep);
    assert_eq!(segment::any_intersection_observed(&segments, options, &mut steps), Ok(None));
    for step in steps {
        match step {
            Step::Insert { index, position } => status.insert(position, index),
            Step::Remove { index } => status.retain(|&other| other != index),
            Step::Test { indices: [i, j], .. } => {
                assert!(status.windows(2).any(|pair| pair == [i, j] || pair == [j, i]));
                tests += 1;
            }
            _ => panic!("{step:?}"),
        }
    }
    assert_eq!((tests, status.len()), (49, 0));
}

#[test]
fn apart_on_one_line_is_disjoint_and_nan_is_named() {
    assert_eq!(segment::intersection([0, 0, 1, 1], [2, 2, 3, 3]), Ok(None));
    assert_eq!(
        segment::intersection([1, 1, 1, 1], [0, 0, 3, 3]).unwrap().unwrap().kind(),
        Kind::Touch
    );
    let segments = [[0.0; 4], [0.0, 0.0, f64::NAN, 0.0]];
    assert_eq!(planum::intersections(&segments), Err(Error::NonFinite { index: 1 }));
    assert_eq!(
        segment::any_intersection(&segments, Options::new()),
        Err(Error::NonFinite { index: 1 })
    );
}
