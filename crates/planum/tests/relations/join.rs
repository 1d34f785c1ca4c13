use fastrand::Rng;
use planum::geometry::Builder;
use planum::relate::{Predicate, relate};
use planum::{Error, Geometries, each, join, with_threads};

use crate::shapes::*;

fn all_pairs(a: &Geometries<i64>, b: &Geometries<i64>) -> impl Iterator<Item = [usize; 2]> {
    (0..a.len())
        .flat_map(|i| (0..b.len()).map(move |j| [i, j]))
        .filter(|&[i, j]| !a.get(i).unwrap().is_empty() && !b.get(j).unwrap().is_empty())
}

#[test]
fn a_join_is_the_test_of_all_pairs() {
    let mut rng = Rng::with_seed(1);
    for case in 0..cases(600) / 30 {
        let mut side = || {
            let rows = rng.usize(..50);
            if case % 2 == 0 { on_grid(&mut rng, rows, 4) } else { walks(&mut rng, rows, 20, 8) }
        };
        let a = side();
        let b = if case % 5 < 2 { a.clone() } else { side() };
        let matrices = Vec::from_iter(
            all_pairs(&a, &b)
                .map(|[i, j]| ([i, j], relate(a.get(i).unwrap(), b.get(j).unwrap()).unwrap())),
        );
        let patterns = ["F***1****", "**F**F***", "1********"].map(|text| text.parse().unwrap());
        for &predicate in
            Predicate::NAMED.iter().chain(&patterns).filter(|&&own| own != Predicate::Disjoint)
        {
            let holding = matrices.iter().filter(|own| own.1.satisfies(predicate)).map(|own| own.0);
            assert_eq!(
                join::pairs(&a, predicate, &b).unwrap(),
                Vec::from_iter(holding),
                "{predicate} {a:?} {b:?}"
            );
        }
        let distances = Vec::from_iter(a.iter().map(|shape| {
            let mut one = Builder::new();
            one.push_shape(shape).unwrap();
            each::distance(&one.finish().unwrap(), &b).unwrap()
        }));
        for most in [0.0, 1.0, 2.5] {
            let near = all_pairs(&a, &b).filter(|&[i, j]| distances[i][j] <= most);
            assert_eq!(join::pairs_within(&a, most, &b).unwrap(), Vec::from_iter(near));
        }
    }
}

#[test]
fn a_large_join_is_the_same_on_any_number_of_threads() {
    let mut rng = Rng::with_seed(2);
    let [a, b] = [9000, 7000].map(|rows| {
        let mut centre = [0, 0];
        mixture(&mut rng, rows, |rng, len| {
            centre = [(centre[0] + 1) % 700, (centre[1] + 2) % 611];
            (0..len).map(|_| centre.map(|value| value + rng.i64(0..6))).collect()
        })
    });
    let found = with_threads(1, || join::pairs(&a, Predicate::Intersects, &b)).unwrap();
    assert!(found.len() > 1000);
    assert_eq!(with_threads(3, || join::pairs(&a, Predicate::Intersects, &b)).unwrap(), found);
    assert_eq!(join::pairs_within(&a, 0.0, &b).unwrap(), found);
}

#[test]
fn a_predicate_that_holds_for_shapes_apart_is_refused() {
    let none = Geometries::<f64>::default();
    for predicate in
        [Predicate::Disjoint, "F********".parse().unwrap(), "**T***T**".parse().unwrap()]
    {
        assert!(matches!(join::pairs(&none, predicate, &none), Err(Error::InvalidArgument { .. })));
    }
    assert!(join::pairs_within(&none, -1.0, &none).is_err());
}
