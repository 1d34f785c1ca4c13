//! Moving segments against the static test, made exactly at every time when anything can change.

#[macro_use]
mod support;

use fastrand::Rng;
use planum::Error;
use planum::geometry::{Builder, GeometryType};
use planum::motion::{
    earliest_body_collision, earliest_collision, earliest_collision_until, first_contact,
};
use planum::relate::{Predicate, holds};
use support::*;

/// `.0 + .1 * sqrt(d)`, for a `d` that goes with it.
type Surd = (i128, i128);

fn sign((x, y): Surd, d: i128) -> i128 {
    (x * x.abs() + y * y.abs() * d).signum()
}

/// Whether the segments meet at the time `numerator / denominator`, by boxes and straddles.
fn meet_at(rows: [[i64; 8]; 2], numerator: Surd, denominator: i128, d: i128) -> bool {
    let place = |end: usize, axis: usize| {
        let [at, speed] = [0, 4].map(|k| i128::from(rows[end / 2][end % 2 * 2 + axis + k]));
        (at * denominator + speed * numerator.0, speed * numerator.1)
    };
    let minus = |p: Surd, q: Surd| (p.0 - q.0, p.1 - q.1);
    let times = |p: Surd, q: Surd| (p.0 * q.0 + p.1 * q.1 * d, p.0 * q.1 + p.1 * q.0);
    let offset = |to, from, axis| minus(place(to, axis), place(from, axis));
    let turn = |a, b, c| {
        sign(
            minus(times(offset(b, a, 0), offset(c, a, 1)), times(offset(b, a, 1), offset(c, a, 0))),
            d,
        )
    };
    let apart = |axis| {
        [(0, 2), (0, 3), (1, 2), (1, 3)]
            .map(|(p, q)| sign(offset(p, q, axis), d))
            .iter()
            .sum::<i128>()
            .abs()
            == 4
    };
    !apart(0)
        && !apart(1)
        && turn(0, 1, 2) * turn(0, 1, 3) <= 0
        && turn(2, 3, 0) * turn(2, 3, 1) <= 0
}

fn oracle(rows: [[i64; 8]; 2]) -> Option<f64> {
    let at = |end: usize, axis: usize, t: i64| {
        let k = end % 2 * 2 + axis;
        i128::from(rows[end / 2][k] + t * rows[end / 2][k + 4])
    };
    // Each polynomial is given by its values at -1, 0 and 1.
    let mut polynomials = Vec::new();
    for (a, b, c) in [(0, 1, 2), (0, 1, 3), (2, 3, 0), (2, 3, 1)] {
        let offset = |to, axis, t| at(to, axis, t) - at(a, axis, t);
        polynomials.push(
            [-1, 0, 1]
                .map(|t| offset(b, 0, t) * offset(c, 1, t) - offset(b, 1, t) * offset(c, 0, t)),
        );
        polynomials.extend([0, 1].map(|axis| [-1, 0, 1].map(|t| at(c, axis, t) - at(a, axis, t))));
        polynomials.extend([0, 1].map(|axis| [-1, 0, 1].map(|t| at(c, axis, t) - at(b, axis, t))));
    }
    let mut candidates = vec![((0, 0), 1, 0)];
    for [before, c, after] in polynomials {
        let (a, b) = ((before + after) / 2 - c, (after - before) / 2);
        if a != 0 && b * b >= 4 * a * c {
            candidates
                .extend([-1, 1].map(|s| ((-b * a.signum(), s), 2 * a.abs(), b * b - 4 * a * c)));
        } else if a == 0 && b != 0 {
            candidates.push(((-c * b.signum(), 0), b.abs(), 0));
        }
    }
    candidates.retain(|&(numerator, denominator, d)| {
        sign(numerator, d) >= 0 && meet_at(rows, numerator, denominator, d)
    });
    let rounded = |&((x, y), denominator, d): &(Surd, i128, i128)| {
        let big = |value: i128| num::BigInt::from(value) << 200u32;
        nearest(big(x) + y * (big(d) << 200u32).sqrt(), big(denominator))
    };
    candidates.iter().map(rounded).min_by(f64::total_cmp)
}

fn draw(rng: &mut Rng, side: i64) -> [i64; 8] {
    let mut row = [side, side, side, side, 2, 2, 2, 2].map(|most| rng.i64(-most..=most));
    match rng.u8(..6) {
        0 => row.copy_within(4..6, 6),
        1 => row[4..].fill(0),
        2 => (1..8).step_by(2).for_each(|k| row[k] = 0),
        _ => {}
    }
    row
}

#[test]
fn two_segments_match_the_oracle_in_every_type_and_at_any_scale() {
    let mut rng = Rng::with_seed(1);
    let mut later = 0;
    for round in 0..12_000 {
        let rows = [draw(&mut rng, 2), draw(&mut rng, 2)];
        let (want, got) = (oracle(rows), first_contact(rows[0], rows[1]).unwrap());
        assert_eq!(got.map(|collision| collision.time), want, "{rows:?}");
        later += usize::from(want > Some(0.0));
        for (row, collision) in got.iter().flat_map(|collision| rows.map(|row| (row, collision))) {
            let end =
                |k: usize| [k, k + 1].map(|k| row[k] as f64 + collision.time * row[k + 4] as f64);
            assert!(
                planum::distance_to_segment(collision.at.into(), end(0), end(2)).unwrap() < 1e-12,
                "{rows:?}"
            );
        }
        macro_rules! time_with {
            ($convert:expr) => {
                earliest_collision(&rows.map(|row| row.map($convert))).unwrap().map(|c| c.time)
            };
        }
        let scaled = match round % 6 {
            0 => time_with!(|v| v as i32 * 1_000_000_007),
            1 => time_with!(|v| v * (i64::MAX / 2)),
            2 => time_with!(|v| v as f32 * 1e-44),
            3 => time_with!(|v| v as f64 * 5e-324),
            4 => time_with!(|v| v as f64 * (f64::MAX / 2.0)),
            _ => time_with!(|v| v as f64 * 0.1),
        };
        assert_eq!(scaled, want, "{rows:?} in round {round}");
    }
    assert!(later > 2_000, "{later}");
}

fn assert_is_earliest<T: Tested>(rows: &[[T; 8]], exact_ties: bool) {
    let pairs = (0..rows.len()).flat_map(|i| (i + 1..rows.len()).map(move |j| [i, j]));
    let times =
        pairs.filter_map(|[i, j]| Some((first_contact(rows[i], rows[j]).unwrap()?.time, [i, j])));
    let want = times.min_by(|a, b| a.partial_cmp(b).unwrap());
    let got = earliest_collision(rows).unwrap();
    assert_eq!(got.map(|c| c.time), want.map(|w| w.0), "{rows:?}");
    if let Some((time, pair)) = want {
        assert!(!exact_ties || got.unwrap().indices == pair, "{rows:?}");
        assert_eq!(earliest_collision_until(rows, time.next_up()), Ok(got));
        if time > 0.0 {
            assert_eq!(earliest_collision_until(rows, time.next_down()), Ok(None));
        }
    }
}

#[test]
fn the_tree_finds_the_least_of_the_earliest_pairs() {
    let mut rng = Rng::with_seed(2);
    for round in 0..400 {
        let spread = [2, 10, 60][round % 3];
        let mut rows: Vec<_> = (0..round % 17).map(|_| draw(&mut rng, 1)).collect();
        for row in &mut rows {
            let shift = [rng.i64(0..spread), rng.i64(0..spread)];
            (0..4).for_each(|k| row[k] += shift[k % 2]);
        }
        assert_is_earliest(&rows, true);
    }
    fn check<T: Tested>() {
        for_point_sets::<T>(&[8, 8, 12], 12, |_, p| {
            assert_is_earliest(p.as_flattened().as_chunks().0, false)
        });
    }
    for_all_types!(check);
    assert_eq!(earliest_collision(&vec![[1; 8]; 50_000]).unwrap().unwrap().indices, [0, 1]);
}

#[test]
fn worked_values() {
    let time = |a: [f64; 8], b: [f64; 8]| first_contact(a, b).unwrap().unwrap().time;
    let general = time(
        [-0.2, -0.1, 0.8, -0.4, 0.1, 0.1, 0.1, 0.2],
        [-0.36, 1.1, 2.1, 0.1, 0.52, -0.3, -0.3, -0.3],
    );
    assert!((general - 2.35200574724805).abs() < 1e-12);
    let whole = |a: [i32; 8], b: [i32; 8]| time(a.map(f64::from), b.map(f64::from));
    assert_eq!(whole([0, 0, 1, 0, 0, 0, 0, 0], [5, 0, 6, 0, -1, 0, -1, 0]), 4.0);
    assert_eq!(whole([0, 0, 0, 1, 0, 0, 0, 0], [-2, 3, -2, 4, 1, -1, 1, -1]), 2.0);
    assert_eq!(whole([0, 0, 0, -1, 0, 0, 0, 0], [-2, 0, -2, 1, 1, 0, 1, 0]), 2.0);
    // The side test has the double root 1, and the least nudge loses it.
    let parabola = |x: f64| {
        first_contact(
            [x, 1.0, x, 1.0, 0.0, 0.0, 0.0, 0.0],
            [0.0, 0.0, 0.0, 4.0, 2.0, 0.0, 0.0, -2.0],
        )
    };
    assert_eq!(parabola(1.0).unwrap().unwrap().time, 1.0);
    assert_eq!(parabola(1.0_f64.next_up()), Ok(None));
    assert_eq!(time([0.0; 8], [1e308, 0.0, 1e308, 0.0, -1e-9, 0.0, -1e-9, 0.0]), f64::INFINITY);
}

#[test]
fn bad_numbers_are_errors() {
    let bad = [0.0, 0.0, 0.0, 0.0, 0.0, 0.0, 0.0, f64::NAN];
    assert_eq!(earliest_collision(&[[0.0; 8], bad]), Err(Error::NonFinite { index: 1 }));
    for until in [-1.0, f64::NAN] {
        assert!(matches!(
            earliest_collision_until(&[[0; 8]], until),
            Err(Error::InvalidArgument { .. })
        ));
    }
}

#[test]
fn lanes_and_ties_match_every_pair() {
    let mut rng = Rng::with_seed(3);
    for round in 0..120 {
        let ([dx, dy], length) = ([rng.i64(-3..4), rng.i64(1..4)], [0, 1, 200][round % 3]);
        let mut lanes: Vec<i64> = (0..44).collect();
        rng.shuffle(&mut lanes);
        let mut rows = Vec::new();
        for lane in lanes {
            let (along, speed) = (rng.i64(0..50), rng.i64(-2..3));
            let [x, y] = [along * dx - lane * dy, along * dy + lane * dx];
            let ends = [x, y, x + length * dx, y + length * dy];
            // Either all reach one point together, or they keep to their lanes.
            let velocity =
                |k: usize| if round % 4 == 0 { -ends[k] } else { speed * [dx, dy][k % 2] };
            rows.push(std::array::from_fn(|k| if k < 4 { ends[k] } else { velocity(k - 4) }));
        }
        for _ in 0..rng.usize(..3) {
            let rogue = rng.usize(..rows.len());
            rows[rogue][4 + rng.usize(..4)] += rng.i64(-1..2);
        }
        assert_is_earliest::<i64>(&rows, true);
        let rounded: Vec<_> = rows.iter().map(|row| row.map(|value| value as f64 * 0.1)).collect();
        assert_is_earliest(&rounded, false);
    }
}

#[test]
fn a_slow_drift_across_lanes_is_found_in_the_long_run() {
    let stick = |lane: i64| {
        let (speed, drift) = ((lane % 3) << 40, i64::from(lane == 20));
        [0, 10 * lane, 5, 10 * lane, speed, drift, speed, drift]
    };
    let found = earliest_collision(&Vec::from_iter((0..64).map(stick))).unwrap().unwrap();
    assert_eq!((found.indices, found.time), ([20, 23], 30.0));
}

#[test]
fn bodies_match_their_edges_and_what_meets_at_the_start() {
    let (mut rng, mut outcomes) = (Rng::with_seed(4), [0; 3]);
    for round in 0..1500 {
        let (mut builder, count) = (Builder::new(), rng.usize(0..7));
        for _ in 0..count {
            let [x, y] = [0; 2].map(|_| rng.i64(0..[12, 60][round % 2]));
            let square = |from: i64, to: i64| {
                [[from, from], [to, from], [to, to], [from, to]]
                    .map(|[a, b]| [x + a, y + b])
                    .to_vec()
            };
            match rng.u8(..7) {
                0 => builder.push(GeometryType::Point, [[[[x, y]]]]),
                1 => builder.push(GeometryType::LineString, [[square(0, 2)]]),
                2 => builder.push(GeometryType::Polygon, [[square(-8, 8), square(-5, 5)]]),
                3 => builder.push(GeometryType::MultiPolygon, [[square(0, 1)], [square(3, 4)]]),
                4 => builder.push(GeometryType::Polygon, [[square(-7, 7)]]),
                5 => builder.push(GeometryType::Polygon, [[square(0, 1)]]),
                _ => builder.push_empty(GeometryType::Polygon),
            }
            .unwrap();
        }
        let bodies = builder.finish().unwrap();
        let velocities: Vec<_> = (0..count).map(|_| [0; 2].map(|_| rng.i64(-2..3))).collect();
        let rows = |body: usize| {
            let (shape, [vx, vy]) = (bodies.get(body).unwrap(), velocities[body]);
            let edges = shape.edges().chain(shape.points().map(|point| [point; 2]));
            edges.map(move |[[a, b], [c, d]]| [a, b, c, d, vx, vy, vx, vy])
        };
        let time = |[i, j]: [usize; 2]| {
            let [a, b] = [i, j].map(|body| bodies.get(body).unwrap());
            let contacts =
                rows(i).flat_map(|a| rows(j).filter_map(move |b| first_contact(a, b).unwrap()));
            let start = holds(a, Predicate::Intersects, b).unwrap().then_some(0.0);
            start.or_else(|| contacts.map(|contact| contact.time).min_by(f64::total_cmp))
        };
        let pairs = (0..count).flat_map(|i| (i + 1..count).map(move |j| [i, j]));
        let want = pairs
            .filter_map(|pair| Some((time(pair)?, pair)))
            .min_by(|a, b| a.partial_cmp(b).unwrap());
        let got = earliest_body_collision(&bodies, &velocities, f64::INFINITY).unwrap();
        assert_eq!(got.map(|found| (found.time, found.indices)), want, "round {round}");
        outcomes[want.map_or(0, |want| 1 + usize::from(want.0 > 0.0))] += 1;
    }
    assert!(outcomes.iter().all(|&count| count > 150), "{outcomes:?}");
}

#[test]
fn a_body_whose_parts_overlap_is_still_found_inside_another() {
    let mut builder = Builder::new();
    let parts = [[[[3, 3], [0, 3], [3, 0]]], [[[2, 2], [9, 2], [2, 9]]]];
    builder.push(GeometryType::MultiPolygon, parts).unwrap();
    builder.push(GeometryType::Polygon, [[[[-9, -9], [90, -9], [-9, 90]]]]).unwrap();
    let bodies = builder.finish().unwrap();
    let found = earliest_body_collision(&bodies, &[[0, 0]; 2], 5.0).unwrap().unwrap();
    assert_eq!((found.indices, found.time), ([0, 1], 0.0));
    assert!(earliest_body_collision(&bodies, &[[0, 0]], 5.0).is_err());
    assert!(earliest_body_collision(&bodies, &[[0, 0]; 2], f64::NAN).is_err());
}
