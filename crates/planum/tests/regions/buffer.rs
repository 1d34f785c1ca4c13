use std::f64::consts::PI;

use fastrand::Rng;
use planum::buffer::{Cap, Join, Options, buffer};
use planum::{Error, Geometries, distance_to_segment, each, overlay, with_threads};

use crate::oracle::*;

/// Every point that is surely near enough is in the buffer, and none that is surely too far.
#[track_caller]
fn assert_within_bounds(rng: &mut Rng, shapes: &Geometries<f64>, distance: f64, tolerance: f64) {
    let result =
        buffer(shapes, distance, Options::new().tolerance(tolerance).dissolve(true)).unwrap();
    let input = (shapes, distance, tolerance);
    assert_canonical(&result, &input);
    let whole = overlay::dissolve(shapes, overlay::Options::new()).unwrap();
    let sides = edges(&[if distance > 0.0 { shapes } else { &whole }]);
    let gap = |point| {
        sides
            .iter()
            .map(|&[a, b]| distance_to_segment(point, a, b).unwrap())
            .fold(f64::INFINITY, f64::min)
    };
    let slack = 1e-14
        * shapes
            .vertices()
            .as_flattened()
            .iter()
            .fold(distance.abs(), |most, value| most.max(value.abs()));
    let band = distance.abs() - tolerance - slack..=distance.abs() + slack;
    // A false hole or a crack, however small, has an outline.
    for [a, b] in edges(&[&result]) {
        assert!(
            [a, [0, 1].map(|k| a[k] / 2.0 + b[k] / 2.0)]
                .into_iter()
                .all(|point| band.contains(&gap(point))),
            "{input:?} at {a:?}"
        );
    }
    for _ in 0..30 {
        let point = shapes.vertices()[rng.usize(..shapes.vertices().len())]
            .map(|value| value + (rng.f64() - 0.5) * 4.0 * distance);
        if !band.contains(&gap(point)) {
            let is_near = gap(point) < distance.abs();
            let expected = if distance > 0.0 {
                holds(&whole, point) || is_near
            } else {
                holds(&whole, point) && !is_near
            };
            assert_eq!(holds(&result, point), expected, "{input:?} at {point:?}");
        }
    }
}

fn walk(rng: &mut Rng, case: usize) -> Vec<[f64; 2]> {
    let (mut at, mut heading) = ([[0.0, 1e6][case / 5 % 2]; 2], 0.3);
    let step = |_| {
        let (turn, length) = match case % 5 {
            0 => (rng.f64() * 2.0 * PI, rng.f64()),
            1 => (rng.f64() * 0.6 - 0.2, 0.3),
            2 => (f64::from(rng.u8(..4)) * PI / 2.0, f64::from(rng.u8(..3))),
            3 => ([0.0, PI, 1e-15, -1e-9][rng.usize(..4)], rng.f64()),
            _ => (rng.f64() * 2.0 * PI, 10_f64.powi(rng.i32(-17..1))),
        };
        heading += turn;
        at = [at[0] + length * heading.cos(), at[1] + length * heading.sin()];
        at
    };
    (0..[2, 5, 12, 60][case / 10 % 4]).map(step).collect()
}

#[test]
fn round_buffers_of_hard_lines_and_rings_keep_their_bounds() {
    let mut rng = Rng::with_seed(1);
    for case in 0..cases(800) {
        let distance = 10_f64.powf(rng.f64() * 3.0 - 2.0);
        let tolerance = distance * [0.005, 0.001, 0.4][rng.usize(..3)];
        let mut chains = vec![walk(&mut rng, case)];
        let ring = column(&[chains.clone()]);
        chains.extend((0..[0, 0, 9][case % 3]).map(|_| walk(&mut rng, case % 20)));
        assert_within_bounds(&mut rng, &lines(&chains), distance, tolerance);
        assert_within_bounds(&mut rng, &ring, distance, tolerance);
        assert_within_bounds(&mut rng, &ring, -distance / 3.0, tolerance / 3.0);
    }
}

#[test]
fn a_rough_coast_is_buffered_alike_on_any_threads() {
    let mut rng = Rng::with_seed(2);
    let at = |step: u32| {
        let (angle, radius) = (f64::from(step) * PI / 1000.0, 1.0 + 0.03 * rng.f64());
        [radius * angle.cos(), radius * angle.sin()]
    };
    let coast = column(&[vec![(0..2000).map(at).collect()]]);
    for distance in [0.05, -0.05, 3.0, -0.99, -1.1] {
        assert_within_bounds(&mut rng, &coast, distance, distance.abs() / 200.0);
        assert_eq!(
            buffer(&coast, distance, Options::new()),
            with_threads(1, || buffer(&coast, distance, Options::new()))
        );
    }
}

#[test]
fn joins_and_caps_have_their_areas() {
    let area = |shapes: &Geometries<i32>, distance, options| {
        each::area(&buffer(shapes, distance, options).unwrap())[0]
    };
    let (square, bend) =
        (column(&[rectangle([0, 0, 10, 10])]), lines(&[vec![[0, 0], [10, 0], [10, 10]]]));
    let circle = 16.0 * (PI / 16.0).sin();
    assert!((area(&square, 1.0, Options::new()) - 140.0 - circle).abs() < 1e-12);
    assert_eq!(
        [Join::Mitre, Join::Bevel].map(|join| area(&square, 1.0, Options::new().join(join))),
        [144.0, 142.0]
    );
    assert_eq!(
        [0.0, -1.0, -5.0, -6.0].map(|distance| area(&square, distance, Options::new())),
        [100.0, 64.0, 0.0, 0.0]
    );
    let mitred = Options::new().join(Join::Mitre);
    assert_eq!([Cap::Flat, Cap::Square].map(|cap| area(&bend, 1.0, mitred.cap(cap))), [40.0, 44.0]);
    let (dot, frame) =
        (lines(&[vec![[3, 3]; 2]]), lines(&[vec![[0, 0], [9, 0], [9, 9], [0, 9], [0, 0]]]));
    assert_eq!([Cap::Flat, Cap::Square].map(|cap| area(&dot, 1.0, mitred.cap(cap))), [0.0, 4.0]);
    assert_eq!((area(&frame, 1.0, mitred.cap(Cap::Flat)), area(&frame, -1.0, mitred)), (72.0, 0.0));
    assert_eq!(area(&lines(&[vec![[0, 0], [9, 0], [0, 0]]]), 1.0, mitred.cap(Cap::Flat)), 28.0);
}

#[test]
fn bad_arguments_and_overflow_are_errors() {
    let dot = lines(&[vec![[1e308, 0.0]]]);
    assert_eq!(buffer(&dot, 1e308, Options::new()), Err(Error::RowOverflow { row: 0 }));
    for (distance, tolerance) in [(f64::NAN, 1.0), (1.0, 0.0), (1.0, f64::NAN), (1.0, -1.0)] {
        assert!(matches!(
            buffer(&dot, distance, Options::new().tolerance(tolerance)),
            Err(Error::InvalidArgument { .. })
        ));
    }
}

#[test]
fn a_buffer_that_is_not_round_does_not_depend_on_where_a_ring_starts() {
    let mut rng = Rng::with_seed(3);
    for case in 0..60 {
        let at = |step: u32| {
            let (angle, radius) =
                (f64::from(step) * PI / 20.0, [2.0, 9.0][step as usize % 2] * (1.0 + rng.f64()));
            [radius * angle.cos(), 0.4 * radius * angle.sin()]
        };
        let mut star = Vec::from_iter((0..40).map(at));
        let (distance, options) = (
            [40.0, 3.0, -0.3][case % 3],
            Options::new().join([Join::Bevel, Join::Mitre][case % 2]),
        );
        let mut measure = |turn: usize| {
            star.rotate_left(turn);
            let result = buffer(&column(&[vec![star.clone()]]), distance, options).unwrap();
            (each::area(&result)[0], result.get(0).unwrap().chains().len())
        };
        let (first, second) = (measure(0), measure(5));
        assert!(
            (first.0 - second.0).abs() <= 1e-9 * first.0 && first.1 == second.1,
            "{case} {first:?} {second:?}"
        );
    }
}

#[test]
fn small_holes_and_inner_parts_leave_no_trace() {
    let holes = (0..900).flat_map(|at| {
        rectangle([0, 0, 1, 1].map(|step| step + 1))
            .into_iter()
            .map(move |ring| ring.iter().map(|[x, y]| [x + at % 30 * 2, y + at / 30 * 2]).collect())
    });
    let (solid, options) = (rectangle([0, 0, 61, 61]), Options::new().join(Join::Mitre));
    let expected = buffer(&column(std::slice::from_ref(&solid)), 30.0, options);
    assert_eq!(
        buffer(&column(&[solid.iter().cloned().chain(holes).collect()]), 30.0, options),
        expected
    );
    let mut both = planum::geometry::Builder::new();
    both.push(
        planum::geometry::GeometryType::MultiPolygon,
        [solid, vec![vec![[30, 60], [29, 5], [31, 5]]]],
    )
    .unwrap();
    assert_eq!(buffer(&both.finish().unwrap(), 30.0, options), expected);
}
