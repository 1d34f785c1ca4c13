use fastrand::Rng;
use planum::geometry::{Builder, GeometryType};
use planum::overlay::{Fill, Operation, Options, dissolve, dissolve_groups, overlay, repair};
use planum::{Error, Geometries, each, with_threads};

use crate::oracle::*;

const PLAIN: fn() -> Options = Options::new;

/// On a tiny grid of whole numbers nearly every crossing is rounded far, so this tries the rounding hardest.
#[test]
fn on_tiny_grids_every_point_away_from_the_edges_is_on_its_side() {
    const FINER: i64 = 14;
    let (mut rng, mut checked, mut exact) = (Rng::with_seed(1), 0, 0);
    for case in 0..cases(4_000) {
        let (side, step) = ([2, 3, 4, 6, 12, 40][case % 6], [1, 1, 1, 3][rng.usize(..4)]);
        let [a, b] =
            [(); 2].map(|()| scribbles(&mut rng, |rng| [(); 2].map(|()| step * rng.i64(0..=side))));
        let operation = OPERATIONS[rng.usize(..4)];
        let result =
            overlay(&a, &b, operation, if step > 1 { PLAIN().grid(step as f64) } else { PLAIN() })
                .unwrap();
        assert_canonical(&result, &(&a, &b, operation, step));
        let crossings = crossings(&edges(&[&a, &b]));
        let reach = step as f64 / 2.0 + 1e-9;
        for vertex in result.vertices() {
            let is_near = |at: &[f64; 2]| {
                (0..2).all(|k| (at[k] - vertex[k] as f64).abs() <= reach && vertex[k] % step == 0)
            };
            assert!(
                a.vertices().contains(vertex)
                    || b.vertices().contains(vertex)
                    || crossings.iter().any(is_near)
            );
        }
        let is_exact = crossings.as_flattened().iter().all(|value| value % step as f64 == 0.0);
        let [a, b, result] =
            [a, b, result].map(|all| all.map(|vertex| vertex.map(|value| value * FINER)).unwrap());
        let (edges, reach) = (edges(&[&a, &b]), if is_exact { 0 } else { step * FINER / 2 });
        for _ in 0..30 {
            let point = [(); 2].map(|()| rng.i64(-FINER..=(side + 1) * step * FINER));
            if !edges.iter().any(|edge| {
                meets_box(edge, [-reach, reach].map(|offset| point.map(|value| value + offset)))
            }) {
                let expected = keeps(operation, holds(&a, point), holds(&b, point));
                assert_eq!(holds(&result, point), expected, "{a:?} {b:?} {operation:?} {point:?}");
                checked += usize::from(expected);
            }
        }
        exact += usize::from(is_exact && !crossings.is_empty());
    }
    assert!(checked > 1_000 && exact > 3, "{checked} {exact}");
}

#[test]
fn nearly_collinear_floats_give_valid_results_of_true_vertices() {
    let (mut rng, mut checked) = (Rng::with_seed(2), 0);
    for case in 0..cases(2_000) {
        let scale = [1.0, 1.0, 1e-300, 1e300, 1e-320][rng.usize(..5)];
        let (slope, wobble) = (rng.f64() * 3.0 - 1.0, [0, 2, 8, 60][case % 4]);
        let mut point = |rng: &mut Rng| {
            let x = [rng.f64(), f64::from(rng.u8(1..6)) / 7.0][case / 4 % 2];
            let y = if rng.u8(..8) == 0 { rng.f64() } else { 1.0 + slope * x };
            [x, y].map(|value| f64::from_bits((value * scale).to_bits() + rng.u64(0..=wobble)))
        };
        let ([a, b], operation) =
            ([(); 2].map(|()| scribbles(&mut rng, &mut point)), OPERATIONS[rng.usize(..4)]);
        let result = overlay(&a, &b, operation, PLAIN()).unwrap();
        assert_canonical(&result, &(&a, &b, operation));
        let edges = edges(&[&a, &b]);
        let nodes = [a.vertices(), b.vertices(), &crossings(&edges)].concat();
        assert!(result.vertices().iter().all(|vertex| nodes.contains(vertex)));
        let largest =
            nodes.as_flattened().iter().fold(0.0, |largest: f64, value| largest.max(value.abs()));
        let ulp = largest.next_up() - largest;
        for _ in 0..10 {
            let point = nodes[rng.usize(..nodes.len())]
                .map(|value| value + f64::from(rng.i8(-20..20)) * ulp);
            if !edges.iter().any(|edge| {
                meets_box(edge, [-ulp, ulp].map(|offset| point.map(|value| value + offset)))
            }) {
                let expected = keeps(operation, holds(&a, point), holds(&b, point));
                assert_eq!(holds(&result, point), expected, "{a:?} {b:?} {operation:?} {point:?}");
                checked += usize::from(expected);
            }
        }
    }
    assert!(checked > 300, "{checked}");
}

#[test]
fn every_type_gives_valid_results_at_its_extremes() {
    let mut rng = Rng::with_seed(3);
    for _ in 0..cases(300) / 4 + 200 {
        let [a, b] = [(); 2].map(|()| scribbles(&mut rng, |rng| [rng.i32(0..7), rng.i32(0..7)]));
        let expected = overlay(&a, &b, Operation::Xor, PLAIN()).unwrap();
        let far = |all: &Geometries<i32>| {
            all.map(|vertex| vertex.map(|value| i64::MAX - 6 + i64::from(value))).unwrap()
        };
        assert_eq!(overlay(&far(&a), &far(&b), Operation::Xor, PLAIN()).unwrap(), far(&expected));
        let wide = |all: &Geometries<i32>| {
            all.map(|vertex| vertex.map(|value| f64::from(value - 3) * 5.9e307)).unwrap()
        };
        assert_canonical(
            &overlay(&wide(&a), &wide(&b), Operation::Xor, PLAIN()).unwrap(),
            &(&a, &b),
        );
        let single = |all: &Geometries<i32>| {
            all.map(|vertex| vertex.map(|value| 16_777_212.0 + value as f32)).unwrap()
        };
        assert_canonical(
            &overlay(&single(&a), &single(&b), Operation::Xor, PLAIN()).unwrap(),
            &(&a, &b),
        );
        let tenths = |all: &Geometries<i32>| {
            all.map(|vertex| vertex.map(|value| f64::from(value) * 0.137)).unwrap()
        };
        let gridded = overlay(&tenths(&a), &tenths(&b), Operation::Xor, PLAIN().grid(0.1)).unwrap();
        assert_canonical(&gridded, &(&a, &b));
        assert!(gridded.vertices().as_flattened().iter().all(|value| value.to_string().len() <= 3));
    }
}

fn discs(rng: &mut Rng, count: usize, radius: f64) -> Vec<Polygon<f64>> {
    let mut disc = || {
        let (x, y, radius, sides) =
            (rng.f64(), rng.f64(), radius * (0.5 + rng.f64()), rng.u32(3..12));
        let angles =
            (0..sides).map(|side| f64::from(side) * std::f64::consts::TAU / f64::from(sides));
        let mut rings = vec![Vec::from_iter(
            angles.map(|angle| [x + radius * angle.cos(), y + radius * angle.sin()]),
        )];
        match rng.u8(..8) {
            0 => rings[0].reverse(),
            1 => rings[0].swap(0, 1),
            2 => rings.extend(rectangle([x, y, x + radius / 3.0, y + radius / 3.0])),
            _ => {}
        }
        rings
    };
    (0..count).map(|_| disc()).collect()
}

#[test]
fn large_unions_shallow_and_deep_are_right_and_the_same_in_any_order_on_any_threads() {
    let mut rng = Rng::with_seed(4);
    for (count, radius) in [(3_000, 0.004), (1_500, 0.02), (1_500, 0.09), (300, 0.7)] {
        let mut polygons = discs(&mut rng, count, radius);
        let all = column(&polygons);
        let union = dissolve(&all, PLAIN()).unwrap();
        assert_canonical(&union, &count);
        for _ in 0..200 {
            let point = all.vertices()[rng.usize(..all.vertices().len())]
                .map(|value| value + (rng.f64() - 0.5) * radius);
            assert_eq!(holds(&union, point), holds(&all, point));
        }
        rng.shuffle(&mut polygons);
        assert_eq!(with_threads(1, || dissolve(&column(&polygons), PLAIN())).unwrap(), union);
        // Halves are culled otherwise than the whole.
        let (a, b) = polygons.split_at(count / 20);
        assert_eq!(overlay(&column(a), &column(b), Operation::Union, PLAIN()).unwrap(), union);
    }
}

#[test]
fn large_scenes_on_a_coarse_grid_stay_valid() {
    let mut rng = Rng::with_seed(5);
    for case in 0..cases(40).min(2_000) {
        let size = [20.0, 60.0, 300.0][case % 3];
        let [a, b] = [(); 2].map(|()| {
            column(&discs(&mut rng, 150, [0.05, 0.4][case % 2]))
                .map(|vertex| vertex.map(|value| (value * size) as i32))
                .unwrap()
        });
        assert_canonical(&overlay(&a, &b, OPERATIONS[rng.usize(..4)], PLAIN()).unwrap(), &case);
    }
}

#[test]
fn results_fed_back_with_rotations_stay_valid() {
    let mut rng = Rng::with_seed(6);
    for chain in 0..(cases(600) / 100).max(4) {
        let mut shape = column(&discs(&mut rng, 3, 0.5));
        for round in 0..100 {
            let angle =
                [1e-16, 3e-15, std::f64::consts::FRAC_PI_2, rng.f64()][(chain + round % 2) % 4];
            let turned = shape
                .map(|[x, y]| {
                    [x * angle.cos() - y * angle.sin(), x * angle.sin() + y * angle.cos()]
                })
                .unwrap();
            let (other, operation) = match shape.vertices().len() {
                0..6 => (column(&discs(&mut rng, 3, 0.5)), Operation::Union),
                6..150 => (shape, OPERATIONS[rng.usize(..4)]),
                _ => (column(&discs(&mut rng, 1, 0.4)), Operation::Intersection),
            };
            shape = overlay(&turned, &other, operation, PLAIN()).unwrap();
            assert_canonical(&shape, &(&turned, &other, operation));
        }
    }
}

#[test]
fn nested_rings_and_islands_find_their_shells() {
    let diamond = |x: i64, size: i64| vec![[x - size, 0], [x, -size], [x + size, 0], [x, size]];
    let targets: Vec<_> =
        (0..3).map(|at| (1..=400).map(|size| diamond(1000 * at, size)).collect()).collect();
    let rings = repair(&column(&targets), Fill::EvenOdd, PLAIN()).unwrap();
    let all = dissolve(&rings, PLAIN()).unwrap();
    assert_canonical(&all, &());
    assert_eq!(
        (all.get(0).unwrap().parts().len(), each::area(&all)[0]),
        (600, 3.0 * 2.0 * 400.0 * 401.0 / 2.0)
    );
}

#[test]
fn a_coverage_and_a_hub_dissolve_to_their_outlines() {
    let squares: Vec<_> =
        (0..900).map(|at| rectangle([at % 30, at / 30, at % 30 + 1, at / 30 + 1])).collect();
    assert_eq!(dissolve(&column(&squares), PLAIN()).unwrap().vertices().len(), 121);
    let blades: Vec<_> = (0..20_000)
        .map(|at| vec![vec![[0, 0], [100_000, 2 * at], [100_000, 2 * at + 1]]])
        .collect();
    assert_eq!(dissolve(&column(&blades), PLAIN()).unwrap().get(0).unwrap().parts().len(), 20_000);
}

#[test]
fn repair_keeps_what_is_valid_and_fills_by_either_rule() {
    let valid = column(&[vec![
        vec![[4, 0], [4, 4], [2, 4], [0, 4], [0, 0], [4, 0]],
        vec![[2, 2], [2, 1], [1, 1], [2, 2]],
    ]]);
    assert_eq!(repair(&valid, Fill::NonZero, PLAIN()).unwrap(), valid);
    let backwards = column(&[vec![vec![[4, 0], [0, 0], [0, 4]]]]);
    assert_eq!(
        repair(&backwards, Fill::EvenOdd, PLAIN()).unwrap().vertices(),
        [[4, 0], [0, 4], [0, 0], [4, 0]]
    );
    let twice = column(&[
        [rectangle([0, 0, 2, 2]), rectangle([1, 1, 3, 3])].concat(),
        vec![vec![[0, 0], [1, 1], [2, 2]]],
    ]);
    let areas = |fill| each::area(&repair(&twice, fill, PLAIN()).unwrap());
    assert_eq!((areas(Fill::EvenOdd), areas(Fill::NonZero)), (vec![6.0, 0.0], vec![7.0, 0.0]));
}

#[test]
fn dissolved_lines_meet_only_at_their_ends() {
    let mut rng = Rng::with_seed(7);
    for case in 0..cases(1_500) {
        let side = [3, 6, 30][case % 3];
        let mut given: Vec<Vec<_>> = (0..rng.usize(1..4))
            .map(|_| (0..rng.usize(2..6)).map(|_| [rng.i64(0..side), rng.i64(0..side)]).collect())
            .collect();
        let merged = dissolve(&lines(&given), PLAIN()).unwrap();
        let joints = planum::segment::Options::new().ignore_joints(true);
        assert_eq!(
            planum::segment::count_intersections(&edges(&[&merged]), joints),
            Ok(0),
            "{given:?}"
        );
        assert_eq!(dissolve(&merged, PLAIN()).unwrap(), merged, "{given:?}");
        given.reverse();
        given[0].reverse();
        assert_eq!(dissolve(&lines(&given), PLAIN()).unwrap(), merged, "{given:?}");
    }
}

#[test]
fn mixed_shapes_dissolve_to_a_collection_and_bad_arguments_are_named() {
    let mut all = Builder::new();
    all.push(GeometryType::Polygon, [rectangle([0, 0, 2, 2])]).unwrap();
    all.push(GeometryType::LineString, [[[[1, 1], [5, 1]]]]).unwrap();
    all.push(GeometryType::MultiPoint, [[1, 1], [4, 1], [9, 9], [9, 9]].map(|point| [[point]]))
        .unwrap();
    all.push_null();
    let all = all.finish().unwrap();
    let merged = dissolve(&all, PLAIN()).unwrap();
    assert_eq!(merged.vertices()[5..], [[2, 1], [4, 1], [5, 1], [9, 9]]);
    assert_eq!(merged.get(0).unwrap().members().count(), 3);
    let same =
        each::overlay(&all, &column(&[rectangle([1, 1, 3, 3])]), Operation::Intersection, PLAIN())
            .unwrap();
    assert_eq!(format!("{:?}", each::area(&same)), "[1.0, 0.0, 0.0, NaN]");
    for refused in [
        dissolve(&all, PLAIN().grid(0.5)),
        dissolve(&all, PLAIN().grid(-1.0)),
        dissolve_groups(&all, &[[4]], PLAIN()),
    ] {
        assert!(matches!(refused, Err(Error::InvalidArgument { .. })));
    }
    assert_eq!(
        dissolve(&column(&[rectangle([0, 0, i32::MAX, 9])]), PLAIN().grid(2.0)),
        Err(Error::Overflow)
    );
}
