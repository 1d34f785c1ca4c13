//! Neighbours against sorting all distances in rationals.

#[macro_use]
mod support;

use fastrand::Rng;
use num::{BigInt, BigRational, Signed, Zero};
use planum::geometry::{Builder, GeometryType, Shape};
use planum::locate::{Location, in_polygon};
use planum::neighbours::{Index, Neighbours, Options};
use planum::{Error, Geometries, Metric, with_threads};
use support::{Big, Tested, assert_within_ulps, dot, for_point_sets, on_integers};

const METRICS: [Metric; 3] = [Metric::Euclidean, Metric::Manhattan, Metric::Chebyshev];

/// The distance of an offset, squared.
fn square<N: Signed + Ord + Clone>(metric: Metric, [x, y]: [N; 2]) -> N {
    let (x, y) = (x.abs(), y.abs());
    match metric {
        Metric::Euclidean => x.clone() * x + y.clone() * y,
        Metric::Manhattan => (x.clone() + y.clone()) * (x + y),
        _ => x.clone().max(y.clone()) * x.max(y),
    }
}

/// `ranked` has the square of each distance, and `most` that of the greatest.
fn wanted<N: Ord>(mut ranked: Vec<(N, u32)>, k: usize, most: Option<&N>, ties: bool) -> Vec<u32> {
    ranked.retain(|entry| most.is_none_or(|most| entry.0 <= *most));
    ranked.sort();
    let is_kept =
        |(at, entry): &(usize, &(N, u32))| *at < k || (ties && entry.0 == ranked[k - 1].0);
    ranked.iter().enumerate().filter(is_kept).map(|(_, entry)| entry.1).collect()
}

#[test]
fn points_come_in_exact_order() {
    fn run<T: Tested>() {
        let mut rng = Rng::with_seed(1);
        for_point_sets::<T>(&[2, 12, 130], 1, |_, points| {
            let ((at, scale), (queries, targets)) =
                (on_integers(points), points.split_at(points.len().min(6) / 2));
            let index = Index::new(targets).unwrap();
            for (metric, k) in
                METRICS.into_iter().flat_map(|metric| [1, 3, 50, usize::MAX].map(|k| (metric, k)))
            {
                let (ties, reach) = (rng.bool(), metric.distance(points[0], points[1]).unwrap());
                let reach = Some(reach).filter(|reach| reach.is_finite() && rng.bool());
                let options = Options::new()
                    .k(k)
                    .metric(metric)
                    .ties(ties)
                    .max_distance(reach.unwrap_or(f64::INFINITY));
                let most = reach.map(|reach| (reach.ratio() * &scale).pow(2).floor().to_integer());
                let check = |found: &Neighbours, row: usize, query: usize, own: Option<u32>| {
                    let offset = |to: &Big| [&to[0] - &at[query][0], &to[1] - &at[query][1]];
                    let ranked =
                        at[queries.len()..].iter().map(|to| square(metric, offset(to))).zip(0..);
                    let wanted = wanted(
                        ranked.filter(|entry| Some(entry.1) != own).collect(),
                        k,
                        most.as_ref(),
                        ties,
                    );
                    assert_eq!(found.indices(row), wanted, "{options:?} {points:?}");
                    for (&index, &distance) in wanted.iter().zip(found.distances(row)) {
                        assert_within_ulps(
                            distance,
                            metric.distance(points[query], targets[index as usize]).unwrap(),
                            4,
                        );
                    }
                    assert!(found.distances(row).is_sorted());
                };
                let (found, others) = (
                    index.nearest_all(queries, options).unwrap(),
                    index.nearest_others(options).unwrap(),
                );
                (0..queries.len()).for_each(|row| check(&found, row, row, None));
                (0..targets.len())
                    .step_by(60)
                    .for_each(|row| check(&others, row, queries.len() + row, Some(row as u32)));
            }
        });
    }
    for_all_types!(run);
}

/// Along an edge the distance is convex, and is least at an end, at the foot, or where its formula changes.
fn to_edge(metric: Metric, point: &Big, [a, b]: [&Big; 2]) -> BigRational {
    let ([x, y], [dx, dy]) = ([0, 1].map(|k| &point[k] - &a[k]), [0, 1].map(|k| &b[k] - &a[k]));
    let one = || BigInt::from(1);
    let stops = [
        (BigInt::zero(), one()),
        (one(), one()),
        (dot(a, b, point), dot(a, b, b)),
        (x.clone(), dx.clone()),
        (y.clone(), dy.clone()),
        (&x + &y, &dx + &dy),
        (&x - &y, &dx - &dy),
    ];
    let stops = stops
        .into_iter()
        .filter(|stop| !stop.1.is_zero())
        .map(|(top, bottom)| BigRational::new(top, bottom));
    let on_edge = stops.filter(|t| !t.is_negative() && *t <= one().into());
    on_edge.map(|t| square(metric, [&t * &dx - &x, &t * &dy - &y])).min().unwrap()
}

fn between(metric: Metric, a: Shape<'_, i32>, b: Shape<'_, i32>) -> BigRational {
    let edges = |shape: Shape<'_, i32>| {
        shape.edges().chain(shape.points().map(|at| [at; 2])).collect::<Vec<_>>()
    };
    let segment = |[p, q]: [[i32; 2]; 2]| planum::segment::Segment::new(p, q);
    let holds = |area: Shape<'_, i32>, other: Shape<'_, i32>| {
        area.polygons().any(|part| {
            in_polygon(other.vertices()[0], &Vec::from_iter(part.chains())) != Ok(Location::Outside)
        })
    };
    let crosses = edges(a).into_iter().any(|own| {
        edges(b)
            .into_iter()
            .any(|other| planum::segment::intersects(segment(own), segment(other)).unwrap())
    });
    if crosses || holds(a, b) || holds(b, a) {
        return BigRational::zero();
    }
    let big = |at: [i32; 2]| at.map(BigInt::from);
    let pairs = [(a, b), (b, a)].into_iter().flat_map(|(own, other)| {
        own.vertices()
            .iter()
            .flat_map(move |&at| edges(other).into_iter().map(move |edge| (at, edge)))
    });
    pairs.map(|(at, edge)| to_edge(metric, &big(at), edge.map(big).each_ref())).min().unwrap()
}

fn shapes(rng: &mut Rng, count: usize) -> Geometries<i32> {
    let mut column = Builder::new();
    for _ in 0..count {
        let (x, y, size) = (rng.i32(0..20), rng.i32(0..20), [2, 4, 14][rng.usize(..3)]);
        let (kind, len) =
            [(GeometryType::Point, 1), (GeometryType::LineString, 3), (GeometryType::Polygon, 4)]
                [rng.usize(..3)];
        let chain = Vec::from_iter((0..len).map(|_| [x + rng.i32(0..size), y + rng.i32(0..size)]));
        if rng.u8(..9) == 0 { column.push_null() } else { column.push(kind, [[chain]]).unwrap() }
    }
    column.finish().unwrap()
}

#[test]
fn shapes_come_in_exact_order() {
    let mut rng = Rng::with_seed(2);
    for metric in METRICS.repeat(12) {
        let (queries, targets) = (shapes(&mut rng, 4), shapes(&mut rng, 12));
        let (k, ties, reach) =
            ([1, 3, 99][rng.usize(..3)], rng.bool(), [2, 5, 999][rng.usize(..3)]);
        let options = Options::new().k(k).metric(metric).ties(ties).max_distance(reach.into());
        let found =
            Index::from_geometries(&targets).unwrap().nearest_to_shapes(&queries, options).unwrap();
        for (row, query) in queries.iter().enumerate() {
            let others =
                targets.iter().zip(0..).filter(|other| !other.0.is_empty() && !query.is_empty());
            let ranked: Vec<_> =
                others.map(|(other, at)| (between(metric, query, other), at)).collect();
            assert_eq!(
                found.indices(row),
                wanted(ranked.clone(), k, Some(&i32::ratio(reach * reach)), ties),
                "{options:?}"
            );
            for (index, &distance) in found.indices(row).iter().zip(found.distances(row)) {
                let square = &ranked.iter().find(|entry| entry.1 == *index).unwrap().0;
                assert_eq!(distance, support::root(square.numer().clone(), square.denom().clone()));
            }
        }
    }
}

#[test]
fn edges_at_any_scale_are_as_near_as_the_distance_function_says() {
    fn run<T: Tested>() {
        for_point_sets::<T>(&[21], 3, |_, points| {
            let mut lines = Builder::new();
            points[1..]
                .chunks(2)
                .for_each(|ends| lines.push(GeometryType::LineString, [[ends]]).unwrap());
            let (index, at) =
                (Index::from_geometries(&lines.finish().unwrap()).unwrap(), on_integers(points).0);
            for metric in
                METRICS.into_iter().filter(|_| at.iter().flatten().all(|value| value.bits() < 200))
            {
                let ranked = at[1..]
                    .chunks(2)
                    .map(|ends| to_edge(metric, &at[0], [&ends[0], &ends[1]]))
                    .zip(0..)
                    .collect();
                let found =
                    index.nearest_all(&points[..1], Options::new().k(3).metric(metric)).unwrap();
                assert_eq!(
                    found.indices(0),
                    wanted(ranked, 3, None, false),
                    "{metric:?} {points:?}"
                );
            }
        });
    }
    for_all_types!(run);
}

#[test]
fn threads_and_the_sorting_of_queries_change_nothing() {
    let mut rng = Rng::with_seed(3);
    let points: Vec<_> = (0..70_000)
        .map(|k| if k % 2 == 0 { [5, 5] } else { [rng.i32(0..300), rng.i32(0..300)] })
        .collect();
    for options in [Options::new().k(2), Options::new().max_distance(0.5)] {
        let found =
            with_threads(3, || Index::new(&points).unwrap().nearest_all(&points[..9000], options))
                .unwrap();
        let index = with_threads(1, || Index::new(&points)).unwrap();
        for (row, &query) in points[..9000].iter().enumerate() {
            assert!(
                index
                    .nearest(query, options)
                    .unwrap()
                    .iter()
                    .map(|one| one.0 as u32)
                    .eq(found.indices(row).iter().copied())
            );
        }
        assert_eq!(found.indices(8998)[0], 0);
    }
}

#[test]
fn nothing_has_no_neighbours_and_bad_input_is_an_error() {
    let (none, one) = (Index::new::<[f64; 2]>(&[]).unwrap(), Index::new(&[[0.0, 0.0]]).unwrap());
    assert!(none.nearest_all(&[[0.0, 0.0]], Options::new()).unwrap().indices(0).is_empty());
    assert!(one.nearest_others(Options::new()).unwrap().indices(0).is_empty());
    assert_eq!(
        one.nearest_all(&[[0.0, 0.0], [f64::NAN, 0.0]], Options::new()),
        Err(Error::NonFinite { index: 1 })
    );
    for options in [
        Options::new().k(0),
        Options::new().max_distance(-1.0),
        Options::new().max_distance(f64::NAN),
    ] {
        assert!(one.nearest([0.0, 0.0], options).is_err());
    }
}
