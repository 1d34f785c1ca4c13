use fastrand::Rng;
use planum::geometry::GeometryType::*;
use planum::geometry::{Builder, Shape};
use planum::relate::{Matrix, Pattern, Predicate, Prepared, holds, relate};
use planum::{Coord, Error, Geometries, each};

use crate::oracle;
use crate::shapes::*;
use crate::support::Tested;

/// Every way of asking gives what the matrix says.
#[track_caller]
fn assert_all_agree<T: Coord>(a: Shape<'_, T>, b: Shape<'_, T>, matrix: Matrix) {
    let prepared = [a, b].map(|shape| Prepared::new(shape).unwrap());
    let found =
        [relate(a, b), prepared[0].relate(b), prepared[1].relate(a).map(Matrix::transposed)];
    assert_eq!(found, [Ok(matrix), Ok(matrix), Ok(matrix)], "{a:?} {b:?}");
    let own = Predicate::Pattern(matrix.to_string().parse().unwrap());
    for predicate in Predicate::NAMED.iter().copied().chain([own, "*T*0**1**".parse().unwrap()]) {
        let found = [
            holds(a, predicate, b),
            prepared[0].holds(predicate, b),
            prepared[1].holds(predicate.converse(), a),
        ];
        assert_eq!(
            found.map(Result::unwrap),
            [matrix.satisfies(predicate); 3],
            "{predicate} {matrix} {a:?} {b:?}"
        );
    }
}

fn both<T: Coord>(pair: &Geometries<T>) -> (Shape<'_, T>, Shape<'_, T>) {
    (pair.get(0).unwrap(), pair.get(1).unwrap())
}

#[test]
fn the_matrix_is_that_of_the_oracle_however_the_edges_are_cut() {
    let mut rng = Rng::with_seed(1);
    for case in 0..cases(600) {
        let pair = on_grid(&mut rng, 2, 2 + case as i64 % 5);
        let (a, b) = both(&pair);
        let matrix = oracle::matrix(a, b).parse().unwrap();
        assert_all_agree(a, b, matrix);
        let fine = subdivided(&pair, if case % 8 == 0 { 90 } else { 12 });
        let far = fine.map(|[x, y]| [i64::MAX - x, i64::MIN + y]).unwrap();
        let tiny = fine.map(|vertex| vertex.map(|value| f64::from_bits(value as u64))).unwrap();
        match case % 3 {
            0 => assert_all_agree(both(&fine).0, both(&fine).1, matrix),
            1 => assert_all_agree(both(&far).0, both(&far).1, matrix),
            _ => assert_all_agree(both(&tiny).0, both(&tiny).1, matrix),
        }
    }
}

#[test]
fn a_window_shows_what_the_whole_shapes_do() {
    let mut rng = Rng::with_seed(2);
    for case in 0..cases(500) {
        let [large, small] = [30, [1, 1, 10][case % 3]].map(|steps| walks(&mut rng, 1, 12, steps));
        assert_all_agree((&large).into(), small.get(0).unwrap(), relate(&large, &small).unwrap());
        assert_all_agree(
            large.get(0).unwrap(),
            small.get(0).unwrap(),
            relate(&large, &small).unwrap(),
        );
    }
}

#[test]
fn hard_coordinates_give_one_answer() {
    fn check<T: Tested>() {
        let mut rng = Rng::with_seed(3);
        for (_, draw) in T::families().into_iter().cycle().take(cases(150)) {
            let pair = mixture(&mut rng, 2, |rng, len| {
                (0..len * rng.usize(1..5)).map(|_| draw(rng)).collect()
            });
            let (a, b) = both(&pair);
            assert_all_agree(a, b, relate(b, a).unwrap().transposed());
            assert!(holds(a, Predicate::Equals, a).unwrap());
        }
    }
    for_all_types!(check);
}

#[test]
fn the_named_predicates_follow_the_standard() {
    for (matrix, names) in [
        ("212101212", "intersects overlaps"),
        ("FF2F11212", "intersects touches"),
        ("212FF1FF2", "intersects contains covers"),
        ("2FFF1FFF2", "intersects contains within covers covered-by equals"),
        ("F1FF0F212", "intersects covered-by touches"),
        ("0F1FF0102", "intersects crosses"),
        ("1010F0102", "intersects overlaps"),
        ("1010F0212", "intersects crosses"),
        ("0F0FFF0F2", "intersects overlaps"),
        ("0F0FFF102", "intersects crosses"),
        ("FF0FFF212", "disjoint"),
        ("FFFFFFFF2", "disjoint equals"),
    ] {
        let matrix: Matrix = matrix.parse().unwrap();
        let holding = Predicate::NAMED.iter().filter(|&&predicate| matrix.satisfies(predicate));
        assert_eq!(Vec::from_iter(holding.map(Predicate::to_string)).join(" "), names, "{matrix}");
    }
    assert_eq!("t*f**f012".parse::<Pattern>().unwrap().to_string(), "T*F**F012");
    assert!(
        "T*F**F***".parse::<Matrix>().is_err()
            && "T*F".parse::<Pattern>().is_err()
            && "near".parse::<Predicate>().is_err()
    );
}

#[test]
fn rows_are_related_side_by_side_or_one_against_all() {
    let mut rng = Rng::with_seed(4);
    let [a, b] = [(); 2].map(|()| walks(&mut rng, 60, 9, 12));
    let pairs = a.iter().zip(b.iter());
    assert_eq!(
        each::relate(&a, &b).unwrap(),
        Vec::from_iter(pairs.map(|(a, b)| relate(a, b).ok()))
    );
    for shape in b.iter().take(12) {
        let mut one = Builder::new();
        one.push_shape(shape).unwrap();
        let one = one.finish().unwrap();
        let matrices = Vec::from_iter(a.iter().map(|own| relate(shape, own).ok()));
        assert_eq!(each::relate(&one, &a).unwrap(), matrices);
        let touching = matrices.iter().map(|matrix| matrix.unwrap().satisfies(Predicate::Touches));
        assert_eq!(each::holds(&a, Predicate::Touches, &one).unwrap(), Vec::from_iter(touching));
    }
    let (mut null, two) =
        (Builder::new(), column(&[(Point, vec![]), (Point, vec![vec![vec![[0, 0]]]])]));
    null.push_null();
    let null = null.finish().unwrap();
    assert_eq!(each::relate(&null, &two), Ok(vec![None; 2]));
    assert_eq!(each::holds(&two, Predicate::Disjoint, &null), Ok(vec![false; 2]));
    assert!(matches!(each::relate(&a, &two), Err(Error::InvalidArgument { .. })));
}

#[test]
fn slanted_lanes_whose_boxes_all_meet_are_told_apart() {
    let lane = |x: i64, lean: i64| vec![vec![[x, 0], [x + 9000 + lean, 9000]]];
    for (lean, meet) in [(0, false), (1, true)] {
        let lanes = |side: i64| {
            Vec::from_iter((0..600).map(|k| lane(2 * k + side, side * lean * i64::from(k == 598))))
        };
        let pair = column(&[(MultiLineString, lanes(0)), (MultiLineString, lanes(1))]);
        assert_eq!(holds(both(&pair).0, Predicate::Intersects, both(&pair).1), Ok(meet));
    }
}
