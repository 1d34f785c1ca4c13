use fastrand::Rng;
use planum::geometry::GeometryType::*;
use planum::relate::{Predicate, holds};
use planum::{Geometries, each};

use crate::shapes::*;

#[test]
fn an_interior_point_is_in_its_shape_and_inside_it_if_that_has_an_area() {
    let mut rng = Rng::with_seed(1);
    for scale in [1.0, 0.1, 1e-300, 3e307] {
        let shapes = on_grid(&mut rng, cases(2000), 6)
            .map(|vertex| vertex.map(|value| value as f64 * scale))
            .unwrap();
        let points = each::interior_point(&shapes).unwrap();
        let areas = each::area(
            &planum::overlay::repair(
                &shapes.map(|at| at.map(|value| (value / scale).round())).unwrap(),
                Default::default(),
                Default::default(),
            )
            .unwrap(),
        );
        for ((shape, point), area) in shapes.iter().zip(points.iter()).zip(areas) {
            let predicate = if area > 0.0 { Predicate::Contains } else { Predicate::Covers };
            assert_eq!(
                holds(shape, predicate, point),
                Ok(!shape.is_empty()),
                "{shape:?} {point:?}"
            );
        }
    }
}

#[test]
fn a_polygon_that_is_thin_on_every_cut_gets_a_point_in_its_one_thick_place() {
    let next = 1.0_f64.next_up();
    let flag = column(&[(
        Polygon,
        vec![vec![vec![[1.0, 0.0], [9.0, 0.5], [next, 1.0], [next, 100.0], [1.0, 100.0]]]],
    )]);
    assert_eq!(holds(&flag, Predicate::Contains, &each::interior_point(&flag).unwrap()), Ok(true));
}

#[test]
fn whole_numbers_past_floats_get_the_nearest_point() {
    let square = |at: i64, side: i64| {
        (Polygon, vec![vec![vec![[at, 0], [at + side, 0], [at + side, side], [at, side]]]])
    };
    let plots: Geometries<i64> = column(&[square(0, 1), square(1 << 60, 1024)]);
    assert_eq!(
        each::interior_point(&plots).unwrap().vertices(),
        [[0.5, 0.5], [2.0_f64.powi(60) + 512.0, 512.0]]
    );
}
