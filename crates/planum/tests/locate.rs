//! The index against the crossing test, and that against big integers.

#[macro_use]
mod support;

use fastrand::Rng;
use num::Signed;
use planum::geometry::{Builder, GeometryType};
use planum::locate::{Index, Location, Step, in_multipolygon, in_polygon_observed, in_ring};
use planum::{Coord, Error, with_threads};
use support::*;

type Feature<T> = Vec<Vec<Vec<[T; 2]>>>;

/// Sends its ray upwards, where the library's goes to the right.
fn oracle(point: &Big, rings: &[&[Big]]) -> Location {
    let mut odd = false;
    for (a, b) in rings.iter().flat_map(|ring| ring.iter().zip(ring.iter().cycle().skip(1))) {
        if on_segment(point, a, b) {
            return Location::Boundary;
        }
        let (left, right) = (a.min(b), a.max(b));
        odd ^=
            left[0] < point[0] && point[0] <= right[0] && cross(left, right, point).is_negative();
    }
    if odd { Location::Inside } else { Location::Outside }
}

fn assert_index_agrees<T: Coord>(features: &[Feature<T>], points: &[[T; 2]]) {
    let index = Index::of_features(features).unwrap();
    let places = index.locate_all(points).unwrap();
    for (point, place) in points.iter().zip(places) {
        let each: Vec<_> = features.iter().map(|f| in_multipolygon(point, f).unwrap()).collect();
        let first = |wanted| Some((wanted, Some(each.iter().position(|&l| l == wanted)?)));
        let want = first(Location::Inside).or(first(Location::Boundary));
        let want = want.unwrap_or((Location::Outside, None));
        assert_eq!((place.location(), place.feature()), want, "{point:?}");
        assert_eq!(index.locate(point), Ok(place));
    }
}

#[test]
fn hard_polygons_agree_with_big_integers() {
    fn check<T: Tested>() {
        for_point_sets::<T>(&[24, 25, 26, 27, 29, 33, 50], 4, |family, points| {
            let (exact, _) = on_integers(points);
            let size = points.len() - 24;
            let cut = if size > 5 { size / 3 } else { 0 };
            let rings = [&points[..cut], &points[cut..size]];
            let index = Index::of_polygon(&rings).unwrap();
            for (point, big) in points.iter().zip(&exact) {
                let want = oracle(big, &[&exact[..cut], &exact[cut..size]]);
                assert_eq!(in_multipolygon(point, &[rings]), Ok(want), "{family} {points:?}");
                assert_eq!(index.locate(point).unwrap().location(), want, "{family} {points:?}");
            }
        });
    }
    for_all_types!(check);
}

#[test]
fn overlapping_features_and_tangled_rings_agree_with_the_crossing_test() {
    fn check<T: Tested>() {
        for_point_sets::<T>(&[500], 1, |_, points| {
            let polygon = |ring: &[[T; 2]]| vec![ring.to_vec()];
            let feature = |part: &[[T; 2]]| part.chunks(3).map(polygon).collect();
            let mut features: Vec<Feature<T>> = points[..200].chunks(5).map(feature).collect();
            features.insert(1, Vec::new());
            assert_index_agrees(&features, &points[150..]);
            assert_index_agrees(&[vec![polygon(&points[..150])]], points);
        });
    }
    for_all_types!(check);
}

#[test]
fn dense_and_far_flung_shapes_agree_with_the_crossing_test() {
    let mut rng = Rng::with_seed(3);
    let diamond = |x: i64, y: i64, r: i64| vec![[x - r, y], [x, y - r], [x + r, y], [x, y + r]];
    let apart = |rings: Vec<Vec<_>>| rings.into_iter().map(|ring| vec![vec![ring]]).collect();
    let nested: Vec<_> = (1..80).map(|r| diamond(0, 0, 2 * r)).collect();
    let mut scattered: Vec<_> =
        (0..150).map(|_| diamond(rng.i64(-150..150), rng.i64(-150..150), rng.i64(0..40))).collect();
    let comb = (0..300).map(|k| [k - 200 + k % 2 * 150, k % 2 * 150 - 70]).collect();
    let mut scenes: Vec<Vec<Feature<i64>>> = vec![
        vec![vec![vec![comb]]],
        vec![vec![nested.clone()]],
        vec![vec![scattered.clone()]],
        apart(nested.iter().rev().cloned().collect()),
        apart(nested),
    ];
    for far in [900, 1 << 20, 1 << 33, 1 << 61] {
        scattered.insert(70, vec![[0, 0], [far, far / 3], [-far / 2, far]]);
        scenes.push(apart(scattered.clone()));
    }
    for scene in scenes {
        let mut draw = |reach: i64| [rng.i64(-reach..reach), rng.i64(-reach..reach)];
        let points: Vec<_> = (0..4000).map(|k| draw([170, 170, 170, 2000][k % 4])).collect();
        assert_index_agrees(&scene, &points);
    }
}

#[test]
fn many_long_slanted_features_agree_with_the_crossing_test() {
    let mut rng = Rng::with_seed(4);
    let mut sliver = |k: i64| {
        let (run, width) = (300 + rng.i64(0..3) * (k % 5), rng.i64(0..4));
        vec![vec![vec![[k, 0], [k + width, 0], [k + width + run, 300], [k + run, 300]]]]
    };
    let mut features: Vec<Feature<i64>> = (0..600).map(|k| sliver(k * 7 % 200)).collect();
    features.insert(300, vec![vec![vec![[200, 100], [260, 100], [260, 160], [200, 160]]]]);
    let points: Vec<_> = (0..2_000).map(|_| [rng.i64(-5..520), rng.i64(-1..=31) * 10]).collect();
    assert_index_agrees(&features, &points);
}

#[test]
fn a_column_of_mixed_rows_agrees_with_its_polygons() {
    let mut rng = Rng::with_seed(6);
    for round in 0..30 {
        let (mut column, mut features) = (Builder::new(), Vec::<Feature<i32>>::new());
        for row in 0..60 {
            // Small rings among far ones lie within a cell or two of the grid.
            let (corner, reach) = ([rng.i32(0..400), rng.i32(0..400)], [3, 30, 300][round % 3]);
            let mut ring = |size: usize| -> Vec<_> {
                (0..rng.usize(..size)).map(|_| corner.map(|v| v + rng.i32(0..reach))).collect()
            };
            let mut polygons = vec![vec![ring(40), ring(2), ring(6)], vec![], vec![ring(6)]];
            match row % 4 {
                0 => column.push(GeometryType::MultiPolygon, &polygons).unwrap(),
                1 => {
                    column.push_empty(GeometryType::GeometryCollection).unwrap();
                    column.push_member(GeometryType::LinearRing, [[ring(9)]]).unwrap();
                    column.push_member(GeometryType::MultiPolygon, &polygons).unwrap();
                }
                2 => column.push(GeometryType::LineString, [[ring(9)]]).unwrap(),
                _ => column.push_null(),
            }
            polygons.retain(|_| row % 4 < 2);
            features.push(polygons);
        }
        let column = column.finish().unwrap();
        let near = column.vertices().iter().map(|vertex| vertex.map(|v| v + rng.i32(-1..=1)));
        let points: Vec<_> = near.collect();
        assert_index_agrees(&features, &points);
        let [borrowed, copied] = [Index::from_geometries(&column), Index::of_features(&features)];
        assert_eq!(borrowed.unwrap().locate_all(&points), copied.unwrap().locate_all(&points));
    }
}

#[test]
fn threads_change_neither_answers_nor_errors() {
    fn shared<T: Send + Sync>(value: T) -> T {
        value
    }
    let mut rng = Rng::with_seed(5);
    let mut points: Vec<_> = (0..40_000).map(|_| [rng.f64(), rng.f64()]).collect();
    let index = shared(Index::of_ring(&points[..100]).unwrap());
    assert_eq!(index.locate_all(&points), with_threads(1, || index.locate_all(&points)));
    (points[20_001][1], points[39_000][0]) = (f64::NAN, f64::INFINITY);
    assert_eq!(index.locate_all(&points), Err(Error::NonFinite { index: 20_001 }));
    let rings: Vec<_> = points.chunks(1000).collect();
    assert_eq!(Index::of_polygon(&rings).unwrap_err(), Error::NonFinite { index: 20_001 });
    assert_eq!(in_ring([0.0; 2], &points), Err(Error::NonFinite { index: 20_001 }));
    assert!(matches!(index.locate([f64::NAN; 2]), Err(Error::InvalidArgument { .. })));
}

#[test]
fn steps_follow_the_edges_and_stop_on_the_boundary() {
    let mut steps = Vec::new();
    let rings = [[[0, 0], [9, 0], [0, 9]], [[1, 1], [5, 1], [1, 5]]];
    assert_eq!(in_polygon_observed([2, 1], &rings, &mut steps), Ok(Location::Boundary));
    let miss = |edge| Step::Miss { ring: 0, edge };
    let cross = Step::Cross { ring: 0, edge: 1, crossings: 1 };
    assert_eq!(steps, [miss(0), cross, miss(2), Step::OnEdge { ring: 1, edge: 0 }]);
}

#[test]
fn nested_rings_agree_with_the_crossing_test_on_and_beside_their_edges() {
    let mut rng = Rng::with_seed(8);
    for corners in [3, 7, 40] {
        let ring = |size: i32| {
            let corner = |k: i32| {
                let (sin, cos) = (f64::from(k + size % 2) * std::f64::consts::TAU
                    / f64::from(corners))
                .sin_cos();
                [cos, sin].map(|part| 4 * (part * f64::from(size)) as i32)
            };
            (0..corners).map(corner).collect::<Vec<_>>()
        };
        let features: Vec<_> = (1..40).map(|k| vec![vec![ring(7 * k), ring(3 * k)]]).collect();
        let rings = features.iter().flatten().flatten();
        let middles = rings
            .flat_map(|ring| ring.windows(2))
            .map(|ends| [0, 1].map(|k| (ends[0][k] + ends[1][k]) / 2));
        let mut points: Vec<_> = middles.flat_map(|[x, y]| [[x, y], [x - 1, y]]).collect();
        points.extend((0..3_000).map(|_| [0; 2].map(|_| rng.i32(-1_200..1_200))));
        assert_index_agrees(&features, &points);
    }
}
