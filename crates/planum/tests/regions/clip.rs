use fastrand::Rng;
use planum::geometry::{Builder, GeometryType};
use planum::overlay::{Operation, Options, Split, clip, clip_outside, dissolve, overlay, split};
use planum::{Geometries, each};

use crate::oracle::*;

fn one_row<T: planum::Coord>(all: &Geometries<T>, row: usize) -> Geometries<T> {
    let mut column = Builder::new();
    column.push_shape(all.get(row).unwrap()).unwrap();
    column.finish().unwrap()
}

/// Long walks, which wind round a window in every way.
fn walks(rng: &mut Rng) -> Geometries<i64> {
    let mut walk = || {
        let mut at = [rng.i64(-9..9), rng.i64(-9..9)];
        let ring = (0..rng.usize(3..70)).map(|_| {
            at = at.map(|value| value + rng.i64(-5..=5));
            at
        });
        vec![ring.collect()]
    };
    column(&[walk(), [walk(), walk()].concat()])
}

#[test]
fn a_clipped_polygon_is_its_overlay_with_the_whole_mask() {
    let (mut rng, options) = (Rng::with_seed(1), Options::new());
    for case in 0..cases(500) {
        let shift = [0, i64::MAX - 400][case % 2];
        let [shapes, mask] =
            [scribbles(&mut rng, |rng| [rng.i64(0..6), rng.i64(0..6)]), walks(&mut rng)]
                .map(|all| all.map(|vertex| vertex.map(|value| value + shift)).unwrap());
        let (inside, outside) = (
            clip(&shapes, &mask, options).unwrap(),
            clip_outside(&shapes, &mask, options).unwrap(),
        );
        let Split { pieces, pairs, .. } = split(&shapes, &mask, options).unwrap();
        for row in 0..shapes.len() {
            let whole = |mask: &Geometries<i64>, operation| {
                overlay(&one_row(&shapes, row), mask, operation, options).unwrap()
            };
            assert_eq!(
                one_row(&inside, row),
                whole(&mask, Operation::Intersection),
                "{shapes:?} {mask:?}"
            );
            assert_eq!(
                one_row(&outside, row),
                whole(&mask, Operation::Difference),
                "{shapes:?} {mask:?}"
            );
            for zone in 0..mask.len() {
                let piece = pairs.binary_search(&[row, zone]).ok().map(|at| one_row(&pieces, at));
                assert_eq!(
                    piece,
                    Some(whole(&one_row(&mask, zone), Operation::Intersection))
                        .filter(|all| !all.vertices().is_empty())
                );
            }
        }
    }
}

#[test]
fn a_line_is_divided_between_inside_and_outside() {
    let (mut rng, options, mut checked) = (Rng::with_seed(2), Options::new(), 0);
    for _ in 0..cases(200) {
        let mask = walks(&mut rng).map(|vertex| vertex.map(|value| value as f64)).unwrap();
        let line =
            lines(&[(0..rng.usize(2..150)).map(|_| [rng.f64() * 9.0, rng.f64() * 9.0]).collect()]);
        let parts =
            [clip(&line, &mask, options).unwrap(), clip_outside(&line, &mask, options).unwrap()];
        assert!(
            (each::length(&parts[0])[0] + each::length(&parts[1])[0] - each::length(&line)[0])
                .abs()
                < 1e-9
        );
        let nothing = each::area(&dissolve(&mask, options).unwrap())[0] == 0.0;
        for (part, is_inside) in parts.iter().zip([true, false]) {
            for [a, b] in edges(&[part])
                .into_iter()
                .filter(|[a, b]| (a[0] - b[0]).abs() > 1e-6 && !nothing)
                .take(20)
            {
                assert_eq!(holds(&mask, [0, 1].map(|k| a[k] + 0.37 * (b[k] - a[k]))), is_inside);
                checked += 1;
            }
        }
    }
    assert!(checked > 1_000);
}

#[test]
fn the_boundary_belongs_to_the_inside() {
    let (mask, options) =
        (column(&[rectangle([0, 0, 2, 2]), rectangle([2, 0, 4, 2])]), Options::new());
    let mut shapes = Builder::new();
    shapes.push(GeometryType::LineString, [[[[-1, 0], [3, 0], [1, 0], [1, 5]]]]).unwrap();
    shapes.push(GeometryType::MultiPoint, [[2, 1], [5, 5]].map(|point| [[point]])).unwrap();
    shapes.push(GeometryType::Polygon, [rectangle([4, 0, 6, 2])]).unwrap();
    shapes.push_null();
    let shapes = shapes.finish().unwrap();
    assert_eq!(
        format!("{:?}", clip(&shapes, &mask, options).unwrap()),
        "[LineString[[[[0, 0], [3, 0], [1, 0], [1, 2]]]], Point[[[[2, 1]]]], Polygon[], Null[]]"
    );
    assert_eq!(
        clip_outside(&shapes, &mask, options).unwrap().vertices()[..5],
        [[-1, 0], [0, 0], [1, 2], [1, 5], [5, 5]]
    );
    assert_eq!(split(&shapes, &mask, options).unwrap().pairs, [[0, 0], [0, 1], [1, 0], [1, 1]]);
}

#[test]
fn a_large_shape_is_set_against_many_as_it_is_against_one() {
    let (mut rng, options) = (Rng::with_seed(3), Options::new());
    for _ in 0..20 {
        let large = column(&[(0..6)
            .flat_map(|_| {
                walks(&mut rng).get(1).unwrap().chains().map(<[_]>::to_vec).collect::<Vec<_>>()
            })
            .collect()]);
        let cells = column(&Vec::from_iter(
            (0..9).map(|at| rectangle([0, 0, 1, 1].map(|step| at * 3 + step * 5 - 12))),
        ));
        let expected = clip(&cells, &large, options).unwrap();
        assert_eq!(
            each::overlay(&large, &cells, Operation::Intersection, options).unwrap(),
            expected
        );
        assert_eq!(
            each::overlay(&cells, &large, Operation::Difference, options),
            clip_outside(&cells, &large, options)
        );
        assert!(
            split(&large, &cells, options)
                .unwrap()
                .pieces
                .iter()
                .eq(expected.iter().filter(|piece| !piece.is_empty()))
        );
    }
}
