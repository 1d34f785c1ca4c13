//! The row-by-row calls: against the calls on slices, which have their own exact oracles, and on
//! every type of row.

#[path = "each/allocation.rs"]
mod allocation;
#[macro_use]
mod support;

use fastrand::Rng;
use planum::geometry::GeometryType::{self, *};
use planum::geometry::{Builder, Shape};
use planum::polygon::{self, multi};
use planum::proximity::{self, Set};
use planum::{Error, Geometries, Point as At, each, enclose, with_threads};
use support::Tested;

type Chain<T> = Vec<[T; 2]>;

/// Rows of every type, with chains of up to `longest` vertices.
fn column<T: Tested>(
    rng: &mut Rng,
    draw: fn(&mut Rng) -> [T; 2],
    rows: usize,
    longest: usize,
) -> Geometries<T> {
    const TYPES: [GeometryType; 7] =
        [Point, MultiPoint, LineString, LinearRing, MultiLineString, MultiPolygon, Polygon];
    let member = |rng: &mut Rng| {
        let kind = TYPES[rng.usize(..10).min(6)];
        let chain = |rng: &mut Rng| {
            let len = rng.usize(..=if kind.part_type() == Point { 1 } else { longest });
            let mut chain: Chain<T> = (0..len).map(|_| draw(rng)).collect();
            chain.extend(chain.first().copied().filter(|_| len > 1 && rng.bool()));
            chain
        };
        let part = |rng: &mut Rng| {
            let chains = if kind.part_type() == Polygon { [1, 1, 2, 0][rng.usize(..4)] } else { 1 };
            (0..chains).map(|_| chain(rng)).collect::<Vec<_>>()
        };
        let parts = if kind.part_type() == kind { 1 } else { rng.usize(..4) };
        (kind, (0..parts).map(|_| part(rng)).collect::<Vec<_>>())
    };
    let mut column = Builder::new();
    for _ in 0..rows {
        let (choice, (kind, parts)) = (rng.u8(..12), member(rng));
        match choice {
            0 => column.push_null(),
            1 | 2 => {
                column.push_empty(GeometryCollection).unwrap();
                for (kind, parts) in (0..rng.u8(..4)).map(|_| member(rng)) {
                    column.push_member(kind, parts).unwrap();
                }
            }
            _ => column.push(kind, parts).unwrap(),
        }
    }
    column.finish().unwrap()
}

fn polygons<'a, T: Tested>(shape: Shape<'a, T>) -> Vec<Vec<&'a [[T; 2]]>> {
    let parts = shape.parts().filter(|part| part.geometry_type() == Some(Polygon));
    parts.map(|part| part.chains().collect()).collect()
}

/// With linear rings closed.
fn lines<T: Tested>(shape: Shape<'_, T>) -> Vec<Chain<T>> {
    let line = |part: Shape<'_, T>| match (part.geometry_type(), part.vertices()) {
        (Some(LinearRing), ring @ [first, ..]) => Some([ring, &[*first]].concat()),
        (Some(LineString), line) => Some(line.to_vec()),
        _ => None,
    };
    shape.parts().filter_map(line).collect()
}

fn set<T: Tested>(shape: Shape<'_, T>) -> Set<T> {
    let mut set = Set::new();
    set.add_points(&shape.points().collect::<Vec<_>>()).unwrap();
    lines(shape).iter().for_each(|line| _ = set.add_line(line).unwrap());
    polygons(shape).iter().for_each(|rings| _ = set.add_polygon(rings).unwrap());
    set
}

/// Floats print differently if their bits differ, and NaN equals itself.
#[track_caller]
fn assert_same<A: std::fmt::Debug>(got: A, want: A, context: impl std::fmt::Debug) {
    assert_eq!(format!("{got:?}"), format!("{want:?}"), "{context:?}");
}

/// The column with these corners for each row that is not null.
fn shapes<T: Tested, U: Tested>(
    column: &Geometries<T>,
    empty: GeometryType,
    corners: impl Fn(Shape<'_, T>) -> Chain<U>,
) -> Result<Geometries<U>, Error> {
    let mut built = Builder::new();
    for shape in column.iter() {
        match (shape.geometry_type(), corners(shape)) {
            (None, _) => built.push_null(),
            (_, none) if none.is_empty() => built.push_empty(empty)?,
            (_, few) if few.len() < 3 => built.push([Point, LineString][few.len() - 1], [[few]])?,
            (_, ring) => built.push(Polygon, [[ring.iter().chain(&ring[..1])]])?,
        }
    }
    built.finish().map_err(|error| match error {
        Error::NonFinite { index } => Error::RowOverflow { row: index },
        other => other,
    })
}

fn check_measures<T: Tested>(column: &Geometries<T>) {
    let (areas, lengths) = (each::area(column), each::length(column));
    let (valid, measures) = (each::is_valid(column), each::measure(column, true));
    for (row, shape) in column.iter().enumerate() {
        let (parts, got) = (polygons(shape), measures[row]);
        let (rings, problem) = (parts.concat(), multi::find_problem(&parts).unwrap());
        let or_null = |value| shape.geometry_type().map_or(f64::NAN, |_| value);
        assert_same(areas[row], or_null(multi::area(&parts).unwrap()), shape);
        assert_same(
            (got.area, got.perimeter, got.centroid, got.problem),
            (
                multi::area(&parts).unwrap(),
                multi::perimeter(&parts).unwrap(),
                multi::centroid(&parts).unwrap(),
                problem,
            ),
            shape,
        );
        let shells = parts.iter().filter_map(|part| part.first());
        let mut windings: Vec<_> = shells.map(|shell| polygon::winding(shell).unwrap()).collect();
        windings.dedup();
        assert_eq!(got.winding, if let [only] = windings[..] { only } else { None });
        let simple = rings.iter().all(|ring| polygon::is_simple(ring).unwrap());
        assert_eq!(got.simple, problem.is_none() || simple, "{shape:?}");
        assert_eq!(got.convex, rings.len() == 1 && polygon::is_convex(rings[0]).unwrap());
        let is_integer = std::any::type_name::<T>().starts_with('i');
        assert_eq!(got.lattice, multi::lattice_points(&parts).ok().filter(|_| is_integer));

        let sides = lines(shape).into_iter().flat_map(|line| {
            (1..line.len()).map(move |at| planum::distance(line[at - 1], line[at]).unwrap())
        });
        let length = or_null(got.perimeter + sides.sum::<f64>());
        assert!(length.is_nan() == lengths[row].is_nan(), "{shape:?}");
        support::assert_within_ulps(lengths[row], length, 64);

        let is_valid = |member: Shape<'_, T>| match member.geometry_type() {
            Some(LinearRing) => polygon::is_valid(&[member.vertices()]).unwrap(),
            _ => {
                multi::is_valid(&polygons(member)).unwrap()
                    && member.lines().all(|line| line.windows(2).any(|two| two[0] != two[1]))
            }
        };
        let want = shape.geometry_type().is_some() && shape.members().all(is_valid);
        assert_eq!(valid[row], want, "{shape:?}");
    }
    let centres = shapes(column, Point, |shape| {
        let points: Vec<_> = shape.points().collect();
        let centre = polygon::collection_centroid(&points, &lines(shape), &polygons(shape));
        centre.unwrap().into_iter().map(Into::into).collect()
    });
    assert_same(each::centroid(column), centres, column);
}

fn check_enclosures<T: Tested>(column: &Geometries<T>) {
    let hulls = shapes(column, GeometryCollection, |shape| {
        let hull = planum::hull::andrew(shape.vertices()).unwrap();
        hull.into_iter().map(|at| shape.vertices()[at]).collect()
    });
    assert_same(each::convex_hull(column), hulls, column);
    let rectangles = shapes(column, GeometryCollection, |shape| {
        let Ok(found) = enclose::rectangle(shape.vertices()) else { return Vec::new() };
        found.corners.into_iter().take(found.indices.len()).map(Into::into).collect()
    });
    assert_same(each::enclosing_rectangle(column), rectangles, column);
    let circles = column.iter().map(|shape| enclose::circle(shape.vertices()).ok());
    let circles = circles.map(|circle| circle.map(|circle| (circle.center, circle.radius)));
    assert_same(each::enclosing_circle(column), circles.collect(), column);
}

fn check_distances<T: Tested>(first: &Geometries<T>, second: &Geometries<T>) {
    let got = each::distance(first, second).unwrap();
    assert_eq!(got.len(), first.len().max(second.len()));
    for (row, got) in got.into_iter().enumerate() {
        let [a, b] = [first, second].map(|column| column.get(row % column.len()).unwrap());
        let want = proximity::nearest(&set(a), &set(b)).map_or(f64::NAN, |found| found.distance);
        assert_same(got, want, (a, b));
    }
}

#[test]
fn rows_get_the_answers_of_slices() {
    fn check<T: Tested>() {
        let mut rng = Rng::with_seed(1);
        for (_, draw) in T::families() {
            for (rows, longest) in [(1, 4), (120, 5), (12, 45)] {
                let [a, b] = [0; 2].map(|_| column(&mut rng, draw, rows, longest));
                check_measures(&a);
                check_enclosures(&a);
                check_distances(&a, &b);
            }
        }
    }
    for_all_types!(check);
}

/// A ring round `centre` with a rough outline.
fn star(rng: &mut Rng, [x, y]: [f64; 2], radius: f64, len: usize) -> Chain<f64> {
    let vertex = |at: usize| {
        let (sin, cos) = (std::f64::consts::TAU * at as f64 / len as f64).sin_cos();
        let reach = radius * (0.7 + 0.3 * rng.f64());
        [x + reach * cos, y + reach * sin]
    };
    (0..len).map(vertex).collect()
}

fn stars(rng: &mut Rng, rows: usize, longest: usize) -> Geometries<f64> {
    let mut column = Builder::new();
    for _ in 0..rows {
        let (centre, radius) =
            ([0; 2].map(|_| 30.0 * rng.f64() - 15.0), 30f64.powf(rng.f64()) / 2.0);
        let rings = [radius, radius / 2.0].map(|radius| {
            let len = rng.usize(3..longest);
            star(rng, centre, radius, len)
        });
        let (kind, count) =
            [(Polygon, 1), (Polygon, 2), (LinearRing, 1), (LineString, 1)][rng.usize(..4)];
        column.push(kind, [&rings[..count]]).unwrap();
    }
    column.finish().unwrap()
}

#[test]
fn large_rows_get_the_answers_of_slices() {
    let mut rng = Rng::with_seed(2);
    for (rows, longest) in [(100, 20), (60, 400), (5, 5_000)] {
        let [a, b] = [0; 2].map(|_| stars(&mut rng, rows, longest));
        check_measures(&a);
        check_enclosures(&a);
        check_distances(&a, &b);
    }
}

#[test]
fn one_row_is_set_against_all() {
    let mut rng = Rng::with_seed(3);
    for longest in [8, 300, 300, 300].repeat(3) {
        let (one, many) = (stars(&mut rng, 1, longest), stars(&mut rng, 30, 50));
        check_distances(&one, &many);
        check_distances(&many, &one);
    }
    // Islands, of which some lie inside a row's polygon and touch none of its edges.
    let mut islands = Builder::new();
    let centres = (0..49).map(|at| [at / 7, at % 7].map(|step| f64::from(5 * step - 15)));
    islands.push(MultiPolygon, centres.map(|centre| [star(&mut rng, centre, 0.1, 5)])).unwrap();
    check_distances(&stars(&mut rng, 300, 12), &islands.finish().unwrap());

    fn check<T: Tested>() {
        let mut rng = Rng::with_seed(4);
        for (_, draw) in T::families() {
            let mut line = Builder::new();
            line.push(LineString, [[(0..140).map(|_| draw(&mut rng))]]).unwrap();
            check_distances(&column(&mut rng, draw, 12, 3), &line.finish().unwrap());
        }
    }
    for_all_types!(check);
}

#[test]
fn lengths_that_do_not_match_are_an_error() {
    let mut rng = Rng::with_seed(5);
    let [none, one, two, three] = [0, 1, 2, 3].map(|rows| stars(&mut rng, rows, 5));
    assert!(matches!(each::distance(&two, &three), Err(Error::InvalidArgument { .. })));
    assert!(each::distance(&none, &two).is_err());
    assert_eq!(
        [each::distance(&none, &one), each::distance(&one, &none)],
        [Ok(vec![]), Ok(vec![])]
    );
    assert_eq!(each::convex_hull(&none), Ok(none));
}

#[test]
fn threads_change_nothing() {
    let column = column(&mut Rng::with_seed(6), |rng| [rng.i32(..9), rng.i32(0..9)], 4_000, 6);
    let all = |threads| {
        with_threads(threads, || {
            let rows = each::map(&column, |shape| shape.vertices().len());
            let shapes = (each::convex_hull(&column), each::centroid(&column));
            format!("{:?}", (rows, shapes, each::distance(&column, &column)))
        })
    };
    assert!(all(1) == all(3));
}

#[test]
fn a_result_past_the_range_names_its_row() {
    let mut column = Builder::new();
    for size in [1.0, 1.0, f64::MAX, f64::MAX] {
        let slanting = [[-size, -size], [size / 2.0, size], [size, size / 2.0]];
        column.push(Polygon, [[slanting]]).unwrap();
    }
    let error = each::enclosing_rectangle(&column.finish().unwrap()).unwrap_err();
    assert_eq!(error, Error::RowOverflow { row: 2 });
}

#[test]
fn null_empty_and_flat_rows_have_stated_answers() {
    let mut column = Builder::new();
    column.push_null();
    column.push_empty(Polygon).unwrap();
    column.push(LineString, [[[[1, 1], [1, 1]]]]).unwrap();
    column.push(LinearRing, [[[[4, 0], [0, 0]]]]).unwrap();
    let column = column.finish().unwrap();
    assert_same(each::area(&column), vec![f64::NAN, 0.0, 0.0, 0.0], ());
    assert_same(each::length(&column), vec![f64::NAN, 0.0, 0.0, 8.0], ());
    assert_eq!(each::is_valid(&column), [false, true, false, false]);
    let hulls = each::convex_hull(&column).unwrap();
    let types = each::map(&hulls, |hull| hull.geometry_type());
    assert_eq!(types, [None, Some(GeometryCollection), Some(Point), Some(LineString)]);
    assert_eq!(hulls.vertices(), [[1, 1], [0, 0], [4, 0]]);
    let circles = [None, None, Some((At::new(1.0, 1.0), 0.0)), Some((At::new(2.0, 0.0), 2.0))];
    assert_eq!(each::enclosing_circle(&column), circles);
    assert!(each::measure(&column, false).iter().all(|row| row.lattice.is_none()));
}
