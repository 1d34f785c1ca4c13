use fastrand::Rng;
use num::{BigInt, BigRational, Signed};
use planum::geometry::GeometryType::*;
use planum::relate::relate;
use planum::simplify::{Step, simplify, simplify_observed};
use planum::{Coord, Geometries, distance_to_segment, each, with_threads};

use crate::shapes::*;
use crate::support::{self, Big, Tested, on_integers};

fn line<T: Coord>(vertices: &[[T; 2]]) -> Geometries<T> {
    column(&[(LineString, vec![vec![vertices.to_vec()]])])
}

fn square_distance(p: &Big, a: &Big, b: &Big) -> BigRational {
    match [support::dot(a, b, p), support::dot(b, a, p)].map(|ahead| ahead.is_positive()) {
        [false, _] => support::dot(a, p, p).into(),
        [_, false] => support::dot(b, p, p).into(),
        _ => BigRational::new_raw(support::cross(a, b, p).pow(2), support::dot(a, b, b)),
    }
}

fn textbook(points: &[Big], first: usize, last: usize, limit: &BigRational, kept: &mut Vec<usize>) {
    let distances = (first + 1..last)
        .rev()
        .map(|at| (square_distance(&points[at], &points[first], &points[last]), at));
    match distances
        .max_by(|a, b| (a.0.numer() * b.0.denom()).cmp(&(b.0.numer() * a.0.denom())))
        .filter(|far| far.0 > *limit)
    {
        Some((_, at)) => [[first, at], [at, last]]
            .into_iter()
            .for_each(|[first, last]| textbook(points, first, last, limit, kept)),
        None => kept.push(last),
    }
}

#[test]
fn a_monotone_line_gets_the_textbook_answer() {
    fn check<T: Tested>() {
        let mut rng = Rng::with_seed(1);
        support::for_point_sets::<T>(&[3, 6, 14], 6, |name, points| {
            let mut points = points.to_vec();
            points.sort_by(|a, b| a.partial_cmp(b).unwrap());
            points.dedup();
            let [p, a, b] = [(); 3].map(|()| points[rng.usize(..points.len())]);
            let tolerance = distance_to_segment(p, a, b).unwrap().min(f64::MAX);
            let ((whole, scale), mut kept): ((_, BigInt), _) = (on_integers(&points), vec![0]);
            textbook(&whole, 0, points.len() - 1, &(tolerance.ratio() * scale).pow(2), &mut kept);
            kept.dedup();
            let found = simplify(&line(&points), tolerance).unwrap();
            assert_eq!(
                found.vertices(),
                Vec::from_iter(kept.iter().map(|&at| points[at])),
                "{name} {points:?} {tolerance}"
            );
        });
    }
    for_all_types!(check);
}

#[track_caller]
fn assert_alike<T: Coord>(before: &Geometries<T>, tolerance: f64) -> usize {
    let after = simplify(before, tolerance).unwrap();
    let context = || format!("{before:?} by {tolerance} gave {after:?}");
    for (valid_before, valid_after) in
        each::is_valid(before).into_iter().zip(each::is_valid(&after))
    {
        assert!(valid_after || !valid_before, "{}", context());
    }
    for (old, new) in before.iter().zip(after.iter()) {
        assert_eq!(
            (old.geometry_type(), old.chains().len()),
            (new.geometry_type(), new.chains().len())
        );
        for (old, new) in old.chains().zip(new.chains()) {
            let near = |vertex| {
                (0..new.len()).any(|at| {
                    distance_to_segment(vertex, new[at], new[(at + 1) % new.len()]).unwrap()
                        <= tolerance
                })
            };
            assert!(
                new.iter().all(|vertex| old.contains(vertex)) && old.iter().copied().all(near),
                "{}",
                context()
            );
        }
    }
    let matrices = |all: &Geometries<T>| {
        let parts = Vec::from_iter(all.iter().chain(all.iter().flat_map(|shape| shape.parts())));
        Vec::from_iter(
            (0..parts.len()).flat_map(|i| {
                (0..=i).map(|j| relate(parts[i], parts[j]).unwrap()).collect::<Vec<_>>()
            }),
        )
    };
    assert_eq!(matrices(before), matrices(&after), "{}", context());
    before.vertices().len() - after.vertices().len()
}

/// Valid polygons that share borders, with holes and islands: the cells of a bent lattice, united by colour.
fn coverage(rng: &mut Rng, side: usize) -> Geometries<i64> {
    let nodes =
        Vec::from_iter((0..(side + 1).pow(2)).map(|at| {
            [at % (side + 1), at / (side + 1)].map(|own| 5 * own as i64 + rng.i64(-1..=1))
        }));
    let cell = |at: usize| {
        let corner = at + at / side;
        (Polygon, vec![vec![[0, 1, side + 2, side + 1].map(|step| nodes[corner + step]).to_vec()]])
    };
    let mut groups = vec![Vec::new(); 3];
    (0..side * side).for_each(|at| groups[rng.usize(..6).saturating_sub(3)].push(at));
    planum::overlay::dissolve_groups(
        &column(&Vec::from_iter((0..side * side).map(cell))),
        &groups,
        Default::default(),
    )
    .unwrap()
}

#[test]
fn what_meets_what_is_unchanged() {
    let (mut rng, mut dropped) = (Rng::with_seed(2), [0; 4]);
    for case in 0..cases(1200) {
        let (rows, side) = (rng.usize(1..4), rng.usize(2..7));
        let shapes = match case % 4 {
            0 => on_grid(&mut rng, rows, side as i64 + 2),
            1 => walks(&mut rng, rows, 15, 3),
            2 => subdivided(&on_grid(&mut rng, rows, 4), 3),
            _ => coverage(&mut rng, side),
        };
        let tolerance = [0.0, 1.0, 3.0, 100.0][rng.usize(..4)];
        dropped[case % 4] += assert_alike(&shapes, tolerance);
        if case % 7 == 0 {
            assert_alike(
                &shapes.map(|vertex| vertex.map(|value| value as f64 / 10.0)).unwrap(),
                tolerance / 10.0,
            );
            assert_alike(
                &shapes.map(|vertex| vertex.map(|value| i64::MAX - 99 + value)).unwrap(),
                tolerance,
            );
        }
    }
    assert!(dropped.iter().all(|&count| count > 50), "{dropped:?}");
}

#[test]
fn a_ring_has_no_first_vertex() {
    let ring = [[0, 0], [10, 1], [20, 0], [21, 10], [22, 21], [10, 20], [0, 20], [-1, 10]];
    for start in 0..ring.len() {
        let turned = [&ring[start..], &ring[..=start]].concat();
        let found = simplify(&column(&[(Polygon, vec![vec![turned]])]), 2.0).unwrap();
        let mut corners = found.vertices()[1..].to_vec();
        corners.sort();
        assert_eq!(
            (found.vertices()[0] == found.vertices()[4], &corners[..]),
            (true, &[[0, 0], [0, 20], [20, 0], [22, 21]][..])
        );
    }
}

#[test]
fn a_hole_keeps_the_bulge_that_it_is_in_and_rows_alone_ignore_each_other() {
    let shell = vec![[0, 0], [50, -6], [100, 0], [100, 100], [50, 106], [0, 100]];
    let hole = vec![[48, -3], [52, -3], [50, -2]];
    let shapes =
        column(&[(Polygon, vec![vec![shell.clone(), hole]]), (Point, vec![vec![vec![[50, 103]]]])]);
    let first_ring = |all: Geometries<i64>| all.get(0).unwrap().chains().next().unwrap().to_vec();
    assert_eq!(first_ring(simplify(&shapes, 10.0).unwrap()), shell);
    assert_eq!(
        first_ring(each::simplify(&shapes, 10.0).unwrap()),
        [[0, 0], [50, -6], [100, 0], [100, 100], [0, 100]]
    );
    assert!(
        [-1.0, f64::NAN, f64::INFINITY]
            .iter()
            .all(|&bad| simplify(&shapes, bad).is_err() && each::simplify(&shapes, bad).is_err())
    );
}

#[test]
fn zigzags_and_spirals_take_few_passes_and_one_answer_on_any_threads() {
    let len = 20_000;
    let zigzag = Vec::from_iter((0..len).map(|k| [f64::from(k), f64::from(k % 2 * 10)]));
    let spiral = Vec::from_iter((0..len).map(|k| {
        <[f64; 2]>::from((f64::from(k) / 30.0).sin_cos()).map(|part| part * f64::from(k + 9))
    }));
    for (points, tolerance) in [(&zigzag, 1.0), (&spiral, 30.0), (&spiral, 1e9)] {
        let mut seen = 0;
        let mut count = |step| {
            if let Step::TooFar { path, .. }
            | Step::Blocked { path, .. }
            | Step::Shortcut { path } = step
            {
                seen += path.len();
            }
        };
        let found = simplify_observed(&line(points), tolerance, &mut count).unwrap();
        assert!(seen < 100 * points.len(), "{seen}");
        assert_eq!(with_threads(3, || simplify(&line(points), tolerance)).unwrap(), found);
        let edges = Vec::from_iter(found.get(0).unwrap().edges());
        let options = planum::segment::Options::new().ignore_joints(true);
        assert_eq!(planum::segment::count_intersections(&edges, options), Ok(0));
    }
}
