//! The kernel against big integers.

#[macro_use]
mod support;

use std::cmp::Ordering;

use num::{BigInt, BigRational, Signed, ToPrimitive, Zero};
use planum::{BoundingBox, Error, Metric, Point, Side, Turn, Vector, polygon};
use support::*;

#[test]
fn predicates_match_the_oracle() {
    fn check<T: Tested>() {
        for_point_sets::<T>(&[3], 600, |_, p| {
            let (e, _) = on_integers(p);
            let sign = cross(&e[0], &e[1], &e[2]).signum().to_i8().unwrap();
            assert_eq!(planum::orient(p[0], p[1], p[2]).unwrap() as i8, sign, "{p:?}");
            let side = planum::side_of_line(p[2], p[0], p[1]).map(|side| side as i8);
            assert_eq!(side, if e[0] == e[1] { Err(Error::DegenerateLine) } else { Ok(sign) });
            assert_eq!(planum::on_segment(p[2], p[0], p[1]), Ok(on_segment(&e[2], &e[0], &e[1])));

            // The position on the unit diamond grows with the angle, from 0 to 4.
            let diamond = |q: &Big| {
                let (x, y) = (&q[0] - &e[0][0], &q[1] - &e[0][1]);
                let size = x.abs() + y.abs();
                let numerator = if y.is_negative() { 3 * &size + x } else { &size - x };
                if size.is_zero() { (BigInt::from(-1), BigInt::from(1)) } else { (numerator, size) }
            };
            let (a, b) = (diamond(&e[1]), diamond(&e[2]));
            assert_eq!(
                planum::compare_angles(p[0], p[1], p[2]),
                Ok((a.0 * b.1).cmp(&(b.0 * a.1))),
                "{p:?}"
            );
        });
    }
    for_all_types!(check);
}

#[test]
fn distances_compare_exactly_and_round_closely() {
    fn check<T: Tested>() {
        for_point_sets::<T>(&[4], 200, |_, p| {
            let (e, scale) = on_integers(p);
            for metric in [Metric::Euclidean, Metric::Manhattan, Metric::Chebyshev] {
                let squared = |i: usize, j: usize| {
                    let [dx, dy] = [0, 1].map(|k| (&e[i][k] - &e[j][k]).abs());
                    match metric {
                        Metric::Euclidean => dx.pow(2) + dy.pow(2),
                        Metric::Manhattan => (dx + dy).pow(2),
                        _ => dx.max(dy).pow(2),
                    }
                };
                for (i, j) in [(2, 3), (0, 2), (1, 0)] {
                    let want = squared(0, 1).cmp(&squared(i, j));
                    assert_eq!(
                        metric.compare((p[0], p[1]), (p[i], p[j])),
                        Ok(want),
                        "{metric:?} {p:?}"
                    );
                }
                assert_within_ulps(
                    metric.distance(p[0], p[1]).unwrap(),
                    root(squared(0, 1), scale.pow(2)),
                    4,
                );
            }
        });
    }
    for_all_types!(check);
}

#[test]
fn areas_and_distances_to_lines_are_rounded_once() {
    fn check<T: Tested>() {
        for_point_sets::<T>(&[3], 200, |_, p| {
            let (e, scale) = on_integers(p);
            let (doubled, length, unit) =
                (cross(&e[0], &e[1], &e[2]), dot(&e[0], &e[1], &e[1]), scale.pow(2));
            let area = nearest(doubled.clone(), 2 * &unit);
            assert_eq!(planum::signed_triangle_area(p[0], p[1], p[2]), Ok(area), "{p:?}");
            assert_eq!(polygon::signed_ring_area(p), Ok(area));

            let along = dot(&e[0], &e[1], &e[2]);
            let to_end = |k: usize| root(dot(&e[k], &e[2], &e[2]), unit.clone());
            let mut to_segment = to_end(usize::from(along.is_positive()));
            if !length.is_zero() {
                let to_line = root(doubled.pow(2), &length * &unit);
                let signed = if doubled.is_negative() { -to_line } else { to_line };
                assert_eq!(planum::signed_distance_to_line(p[2], p[0], p[1]), Ok(signed), "{p:?}");
                if along.is_positive() && along < length {
                    to_segment = to_line;
                }
            }
            assert_within_ulps(
                planum::distance_to_segment(p[2], p[0], p[1]).unwrap(),
                to_segment,
                4,
            );
        });
    }
    for_all_types!(check);
}

#[test]
fn rings_of_many_edges_keep_their_accuracy() {
    fn check<T: Tested>() {
        for_point_sets::<T>(&[0, 1, 2, 600], 1, |_, p| {
            let (e, scale) = on_integers(p);
            let edges = || e.iter().zip(e.iter().cycle().skip(1));
            let doubled: BigInt = edges().map(|(a, b)| cross(&e[0], a, b)).sum();
            assert_eq!(polygon::signed_ring_area(p), Ok(nearest(doubled, 2 * scale.pow(2))));
            let length: BigInt = edges().map(|(a, b)| (dot(a, b, b) << 200u32).sqrt()).sum();
            assert_within_ulps(
                polygon::ring_perimeter(p).unwrap(),
                nearest(length, scale << 100u32),
                8,
            );
        });
    }
    for_all_types!(check);
}

#[test]
fn vector_products_are_exact_or_nearest_or_an_error() {
    fn check<T: Tested>(neighbours: fn(T) -> Option<[T; 2]>, range: [T; 2]) {
        for_point_sets::<T>(&[2], 60, |_, p| {
            let (a, b) = (Vector::from(p[0]), Vector::from(p[1]));
            let [[ax, ay], [bx, by]] = [p[0].map(T::ratio), p[1].map(T::ratio)];
            let holds = |got: Result<T, Error>, want: BigRational| match got {
                Err(error) => {
                    error == Error::Overflow && (want < range[0].ratio() || want > range[1].ratio())
                }
                Ok(got) => {
                    let miss = |value: T| (value.ratio() - &want).abs();
                    neighbours(got).map_or(miss(got).is_zero(), |near| {
                        near.iter().all(|&n| miss(got) <= miss(n))
                    })
                }
            };
            assert!(holds(a.dot(b), &ax * &bx + &ay * &by), "{p:?}");
            assert!(holds(a.cross(b), &ax * &by - &ay * &bx), "{p:?}");
            let horizontal = |x: T| Vector::new(x, T::small(0));
            assert!(holds(horizontal(a.x).try_add(horizontal(b.x)).map(|v| v.x), &ax + &bx));
            assert!(holds(horizontal(a.x).try_sub(horizontal(b.x)).map(|v| v.x), &ax - &bx));
            assert!(holds(horizontal(a.x).scale(b.x).map(|v| v.x), &ax * &bx));
            assert!(holds(a.perpendicular().map(|v| v.x), -ay));
        });
    }
    check::<i32>(|_| None, [i32::MIN, i32::MAX]);
    check::<i64>(|_| None, [i64::MIN, i64::MAX]);
    check::<f32>(
        |v| Some([v.next_down().max(f32::MIN), v.next_up().min(f32::MAX)]),
        [f32::MIN, f32::MAX],
    );
    check::<f64>(
        |v| Some([v.next_down().max(f64::MIN), v.next_up().min(f64::MAX)]),
        [f64::MIN, f64::MAX],
    );
}

#[test]
fn boxes_overlap_when_they_share_a_grid_point() {
    let grid: Vec<[i32; 2]> = (-2..=2).flat_map(|x| (-2..=2).map(move |y| [x, y])).collect();
    let mut rng = fastrand::Rng::with_seed(1);
    for _ in 0..2_000 {
        let p = [0; 4].map(|_| grid[rng.usize(..25)]);
        let holds =
            |k: usize, q: &[i32; 2]| (0..2).all(|c| (p[k][c] - q[c]) * (p[k + 1][c] - q[c]) <= 0);
        let (a, b) =
            (BoundingBox::new(p[0], p[1]).unwrap(), BoundingBox::of(&p[2..]).unwrap().unwrap());
        assert_eq!(a.overlaps(&b), grid.iter().any(|q| holds(0, q) && holds(2, q)));
        assert_eq!(a.contains(p[3]), holds(0, &p[3]));
    }
}

#[test]
fn worked_values() {
    assert_eq!(planum::orient([0, 0], [2, 1], [3, 3]), Ok(Turn::Left));
    assert_eq!(planum::orient([0.0, 0.0], [2.0, 1.0], [4.0000001, 2.0000001]), Ok(Turn::Left));
    assert_eq!(planum::orient([0.0, 0.0], [1e200, 0.0], [0.0, 1e200]), Ok(Turn::Left));
    assert_eq!(planum::side_of_line([0.0, -5e-324], [-1e308, 0.0], [1e308, 0.0]), Ok(Side::Right));
    assert_eq!(Vector::new(4, 2).cross(Vector::new(1, 2)), Ok(6));
    assert_eq!(planum::distance([4, 2], [3, -1]), Ok(10f64.sqrt()));
    let vector = Vector::new(4.0, 2.0);
    assert!((vector.angle().unwrap() - 0.463648).abs() < 1e-6);
    assert!((vector.rotate(0.5).unwrap().angle().unwrap() - 0.963648).abs() < 1e-6);
    assert_eq!(Vector::new(-1.0, -0.0).angle(), Ok(std::f64::consts::PI));
    assert_eq!(planum::compare_angles([0.0, 0.0], [1.0, -0.0], [1.0, 0.0]), Ok(Ordering::Equal));
    assert_eq!(
        Point::new(f64::MIN, 0.0).lerp(Point::new(f64::MAX, 2.0), 0.5),
        Ok(Point::new(0.0, 1.0))
    );
    assert_eq!(Point::new(i64::MAX, 1).to_diagonal(), Err(Error::Overflow));
}

#[test]
fn nan_and_infinity_are_errors_that_name_the_argument() {
    for bad in [f64::NAN, f64::INFINITY, f64::NEG_INFINITY] {
        let (good, bad, at) = ([0.0, 1.0], [0.0, bad], |index| Some(Error::NonFinite { index }));
        assert_eq!(planum::orient(good, bad, good).err(), at(1));
        assert_eq!(planum::on_segment(good, good, bad).err(), at(2));
        assert_eq!(planum::compare_angles(bad, good, bad).err(), at(0));
        assert_eq!(planum::distance_to_segment(good, good, bad).err(), at(2));
        assert_eq!(Metric::Manhattan.compare((good, good), (good, bad)).err(), at(3));
        assert_eq!(Vector::from(good).rotate(bad[1]).err(), at(1));
        assert_eq!(BoundingBox::of(&[good, bad]).err(), at(1));
        assert!(matches!(
            Point::from(good).lerp(good.into(), bad[1]),
            Err(Error::InvalidArgument { .. })
        ));
    }
}
