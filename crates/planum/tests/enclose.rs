//! Enclosing shapes, against plain searches in big integers.

#[macro_use]
mod support;

use num::{BigInt, Signed, Zero};
use planum::enclose::{circle, rectangle, strip};
use planum::{Error, Point, convex_hull};
use support::{Big, Tested, cross, dot, for_point_sets, nearest, on_integers, root};

fn check_boxes<T: Tested>(name: &str, points: &[[T; 2]]) {
    let ((big, scale), hull) = (on_integers(points), convex_hull(points).unwrap());
    let (rectangle, strip) = (rectangle(points).unwrap(), strip(points).unwrap());
    if hull.len() < 3 {
        let [a, b] = [0, hull.len() - 1].map(|at| Point::from(points[hull[at]]).to_f64());
        assert_eq!(
            (rectangle.area, rectangle.corners, &rectangle.indices),
            (0.0, [a, b, b, a], &hull)
        );
        assert_eq!((strip.width, strip.indices), (0.0, hull));
        return;
    }
    let boxes = (0..hull.len()).map(|at| {
        let (i, j) = (hull[at], hull[(at + 1) % hull.len()]);
        let least =
            |key: &dyn Fn(&Big) -> BigInt| hull.iter().map(|&k| (key(&big[k]), k)).min().unwrap();
        let (a, b) = (&big[i], &big[j]);
        let (front, top, back) =
            (least(&|p| -dot(a, b, p)), least(&|p| -cross(a, b, p)), least(&|p| dot(a, b, p)));
        ([i, j, front.1, top.1, back.1], [-front.0, -top.0, back.0, dot(a, b, b)])
    });
    let boxes: Vec<_> = boxes.collect();
    let best = |cost: fn(&[BigInt; 4]) -> BigInt| {
        boxes.iter().min_by(|a, b| (cost(&a.1) * &b.1[3]).cmp(&(cost(&b.1) * &a.1[3]))).unwrap()
    };
    let (indices, [front, top, back, norm]) = best(|[front, top, back, _]| (front - back) * top);
    assert_eq!(rectangle.indices, indices, "{name} {points:?}");
    assert_eq!(rectangle.area, nearest((front - back) * top, norm * &scale * &scale));
    assert_eq!(
        rectangle.sides,
        [&(front - back), top].map(|side| root(side * side, norm * &scale * &scale))
    );
    let ([ax, ay], [bx, by], zero) = (&big[indices[0]], &big[indices[1]], &BigInt::zero());
    let corners = [(back, zero), (front, zero), (front, top), (back, top)].map(|(s, t)| {
        let at =
            [ax * norm + s * (bx - ax) - t * (by - ay), ay * norm + s * (by - ay) + t * (bx - ax)];
        Point::from(at.map(|value| nearest(value, norm * &scale)))
    });
    assert_eq!(rectangle.corners, corners, "{name} {points:?}");
    let &([i, j, _, k, _], [_, ref top, _, ref norm]) = best(|[_, top, ..]| top * top);
    assert_eq!(
        (strip.indices, strip.width),
        (vec![i, j, k], root(top * top, norm * &scale * &scale)),
        "{name} {points:?}"
    );
}

/// A circle is the smallest if it holds all points, and rests on a diameter or an acute triangle.
fn check_circle<T: Tested>(name: &str, points: &[[T; 2]]) {
    let ((big, scale), got) = (on_integers(points), circle(points).unwrap());
    let square = |p: &Big| &p[0] * &p[0] + &p[1] * &p[1];
    let (center, denominator): (Big, BigInt) =
        match got.indices.iter().map(|&at| &big[at]).collect::<Vec<_>>()[..] {
            [a] => (a.clone(), 1.into()),
            [a, b] => ([&a[0] + &b[0], &a[1] + &b[1]], 2.into()),
            [a, b, c] => {
                let turns = [[a, b, c], [b, c, a], [c, a, b]];
                assert!(
                    turns.iter().all(|[a, b, c]| dot(a, b, c).is_positive()),
                    "{name} {points:?}"
                );
                let sum = |k: usize| {
                    turns.iter().map(|[a, b, c]| square(a) * (&b[k] - &c[k])).sum::<BigInt>()
                };
                ([sum(1), -sum(0)], cross(a, b, c) * 2)
            }
            _ => panic!("{got:?}"),
        };
    let spokes: Vec<Big> =
        big.iter().map(|p| [0, 1].map(|k| &p[k] * &denominator - &center[k])).collect();
    let reach = square(&spokes[got.indices[0]]);
    assert!(spokes.iter().all(|spoke| square(spoke) <= reach), "{name} {points:?}");
    assert_eq!(got.center, center.map(|value| nearest(value, &denominator * &scale)).into());
    assert_eq!(got.radius, root(reach.clone(), (&denominator * &scale).pow(2)));

    let rim: Vec<usize> = (0..big.len()).filter(|&at| square(&spokes[at]) == reach).collect();
    let mut pairs = rim.iter().flat_map(|&i| rim.iter().map(move |&j| [i, j]));
    match pairs.find(|&[i, j]| spokes[i] == spokes[j].each_ref().map(|v| -v)) {
        Some([i, j]) if i == j => assert_eq!(got.indices, [0]),
        Some(pair) => assert_eq!(got.indices, pair, "{name} {points:?}"),
        None => {
            let [a, b, c] = [0, 1, 2].map(|k| &big[got.indices[k]]);
            assert_eq!(got.indices[0], rim[0], "{name} {points:?}");
            assert!(rim.iter().all(|&at| !(cross(b, c, a) * cross(b, c, &big[at])).is_negative()));
        }
    }
}

#[test]
fn every_shape_is_least_canonical_and_rounded_once() {
    fn check<T: Tested>() {
        for_point_sets::<T>(&[1, 2, 3, 4, 7, 24], 8, |name, points| {
            check_boxes(name, points);
            check_circle(name, points);
        });
    }
    for_all_types!(check);
}

#[test]
fn cocircular_points_follow_the_tie_rule() {
    let grid = (-65..=65).flat_map(|x| (-65..=65).map(move |y| [x, y]));
    let mut rim: Vec<[i32; 2]> = grid.filter(|[x, y]| x * x + y * y == 65 * 65).collect();
    let mut rng = fastrand::Rng::with_seed(8);
    for round in 0..600 {
        rng.shuffle(&mut rim);
        check_circle("cocircular", &rim[..3 + round % 12]);
        check_boxes("cocircular", &rim[..3 + round % 30]);
    }
}

#[test]
fn many_nearly_cocircular_corners_are_told_apart() {
    let regular = |count: u32| -> Vec<[f64; 2]> {
        let angles = (0..count).map(|k| f64::from(k) * std::f64::consts::TAU / f64::from(count));
        angles.map(|angle| angle.sin_cos().into()).collect()
    };
    check_boxes("regular", &regular(201));
    planum::with_threads(2, || check_circle("regular", &regular(70_001)));
    let whole: Vec<_> = regular(3_001).iter().map(|p| p.map(|v| (v * 9e18) as i64 | 1)).collect();
    check_circle("regular", &whole);
}

#[test]
fn bad_input_is_an_error() {
    let errors =
        |points: &[[f64; 2]]| [rectangle(points).err(), strip(points).err(), circle(points).err()];
    assert_eq!(errors(&[]), [0; 3].map(|found| Some(Error::TooFewPoints { needed: 1, found })));
    assert_eq!(
        errors(&[[0.0; 2], [f64::NAN; 2]]),
        [1; 3].map(|index| Some(Error::NonFinite { index }))
    );
}
