//! Convex polygons and distances between sets, against all pairs in big integers.

#[macro_use]
mod support;

use num::{BigInt, Signed, Zero};
use planum::geometry::{Builder, GeometryType};
use planum::locate::in_ring;
use planum::proximity::{ConvexPolygon, Element, Separation, Set, distance, nearest};
use planum::{Error, Point, with_threads};
use support::{Big, Tested, cross, dot, for_point_sets, on_integers, on_segment};

type Edge<'a> = [&'a Big; 2];

fn edges_meet([a, b]: Edge, [c, d]: Edge) -> bool {
    let splits = |a, b, c, d| (cross(a, b, c) * cross(a, b, d)).is_negative();
    (splits(a, b, c, d) && splits(c, d, a, b))
        || [(a, c, d), (b, c, d), (c, a, b), (d, a, b)].iter().any(|(p, q, r)| on_segment(p, q, r))
}

fn ring_edges(ring: &[Big]) -> impl Iterator<Item = Edge<'_>> {
    (0..ring.len()).map(|at| [&ring[at], &ring[(at + 1) % ring.len()]])
}

fn encloses(rings: &[&[Big]], p: &Big) -> bool {
    let crossed = |[a, b]: &Edge| {
        (a[1] > p[1]) != (b[1] > p[1]) && cross(a, b, p).is_positive() == (b[1] > a[1])
    };
    rings.iter().flat_map(|ring| ring_edges(ring)).filter(crossed).count() % 2 == 1
}

/// The squared distance as a fraction, the point, and its foot times the same denominator.
fn to_edge(p: &Big, [a, b]: Edge) -> (BigInt, BigInt, [Big; 2]) {
    let whole = dot(a, b, b).max(1.into());
    let share = dot(a, b, p).clamp(BigInt::zero(), whole.clone());
    let foot = [0, 1].map(|k| &a[k] * &whole + &share * (&b[k] - &a[k]));
    let point = [0, 1].map(|k| &p[k] * &whole);
    (dot(&point, &foot, &foot), whole, [point, foot])
}

/// Kind 0 is points, 1 is lines of 11 vertices, and 2 is one polygon with rings of 5.
fn set_of<T: Tested>(kind: usize, points: &[[T; 2]]) -> Set<T> {
    let mut set = Set::new();
    match kind {
        0 => _ = set.add_points(points).unwrap(),
        1 => points.chunks(11).for_each(|line| _ = set.add_line(line).unwrap()),
        _ => _ = set.add_polygon(&points.chunks(5).collect::<Vec<_>>()).unwrap(),
    }
    set
}

fn edges_of(kind: usize, points: &[Big]) -> Vec<(usize, Edge<'_>)> {
    let chains = points.chunks([1, 11, 5][kind]).enumerate();
    let edges = chains.flat_map(|(part, chain)| {
        let count = if kind == 1 { (chain.len() - 1).max(1) } else { chain.len() };
        ring_edges(chain).take(count).map(move |edge| (if kind == 2 { 0 } else { part }, edge))
    });
    edges.collect()
}

fn check_nearest<T: Tested>(points: &[[T; 2]], cut: usize, kinds: [usize; 2]) {
    let (own, other) = points.split_at(cut);
    let found = distance(&set_of(kinds[0], own), &set_of(kinds[1], other)).unwrap();
    let context = format!("{kinds:?} {own:?} {other:?} {found:?}");
    let (big, scale) = on_integers(points);
    let halves = <[_; 2]>::from(big.split_at(cut));
    let [first, second] = [0, 1].map(|side| edges_of(kinds[side], halves[side]));
    let pairs = || first.iter().flat_map(|a| second.iter().map(move |b| (a, b)));
    let parts = found.sites.map(|site| site.part);
    if let Some((a, b)) = pairs().find(|(a, b)| edges_meet(a.1, b.1)) {
        assert_eq!((found.meet, found.distance, parts), (true, 0.0, [a.0, b.0]), "{context}");
        return;
    }
    let holds = |side: usize| {
        let rings: Vec<_> = halves[side].chunks(5).collect();
        kinds[side] == 2 && halves[1 - side].iter().any(|point| encloses(&rings, point))
    };
    assert_eq!(found.meet, holds(0) || holds(1), "{context}");
    if found.meet {
        assert_eq!(found.sites[usize::from(holds(1))].element, Element::Interior, "{context}");
        return;
    }
    let gaps = pairs().flat_map(|(a, b)| {
        [(0, a.1[0], b.1), (0, a.1[1], b.1), (1, b.1[0], a.1), (1, b.1[1], a.1)]
            .map(|(side, point, edge)| (to_edge(point, edge), side, [a.0, b.0]))
    });
    let least = gaps.min_by(|(a, ..), (b, ..)| (&a.0 * &b.1 * &b.1).cmp(&(&b.0 * &a.1 * &a.1)));
    let ((square, whole, mut ends), side, want_parts) = least.unwrap();
    ends.swap(0, side);
    let denominator = whole * scale;
    let ends = ends.map(|end| Point::from(end.map(|v| support::nearest(v, denominator.clone()))));
    assert_eq!((parts, found.sites.map(|site| site.point)), (want_parts, ends), "{context}");
    support::assert_within_ulps(
        found.distance,
        support::root(square, &denominator * &denominator),
        1,
    );
}

#[test]
fn nearest_agrees_with_all_pairs() {
    fn check<T: Tested>() {
        let mut rng = fastrand::Rng::with_seed(1);
        for_point_sets::<T>(&[2, 3, 4, 5, 7, 12, 36], 8, |_, points| {
            let mut points = points.to_vec();
            // Sets that are mixed nearly always meet.
            if rng.bool() {
                points.sort_by(|a, b| a.partial_cmp(b).unwrap());
            }
            check_nearest(&points, rng.usize(1..points.len()), [rng.usize(..3), rng.usize(..3)]);
        });
    }
    for_all_types!(check);
}

#[test]
fn nearest_agrees_on_grids_with_deep_trees() {
    let mut rng = fastrand::Rng::with_seed(2);
    for (size, rounds) in [(4, 3000), (60, 60)] {
        for _ in 0..rounds {
            let cut = rng.usize(1..=size);
            let (shift, span) = (rng.i32(0..=2 * size as i32), size as i32);
            let mut draw = |at| [rng.i32(0..span) + shift * i32::from(at >= cut), rng.i32(0..span)];
            let points: Vec<_> = (0..cut + size).map(&mut draw).collect();
            check_nearest(&points, cut, [rng.usize(..3), rng.usize(..3)]);
        }
    }
}

#[test]
fn large_ties_go_to_the_first_edges_on_any_threads() {
    let rail = |y| (0..30_000).map(|x| [x, x + y]).collect::<Vec<_>>();
    let copies = |y| vec![[0, y]; 100_000];
    for (kind, own, other, distance) in
        [(1, rail(0), rail(2), 2f64.sqrt()), (0, copies(0), copies(2), 2.0)]
    {
        let [one, two] = [1, 2].map(|threads| {
            with_threads(threads, || nearest(&set_of(kind, &own), &set_of(kind, &other)).unwrap())
        });
        assert_eq!(one, two);
        assert_eq!((one.distance, one.sites.map(|site| site.part)), (distance, [0, 0]));
    }
}

#[test]
fn sites_name_rings_and_bad_input_is_refused() {
    let (mut frame, mut dot) = (Set::new(), Set::new());
    assert_eq!(nearest(&frame, &dot), Err(Error::TooFewPoints { needed: 1, found: 0 }));
    let square = |low: f64, high: f64| [[low, low], [high, low], [high, high], [low, high]];
    frame.add_polygon(&[square(0.0, 10.0), square(2.0, 8.0)]).unwrap();
    let refused = dot.add_points(&[[0.0, 0.0], [f64::NAN, 0.0]]);
    assert_eq!(refused.err(), Some(Error::NonFinite { index: 1 }));
    let found = nearest(&frame, dot.add_points(&[[3.0, 5.0]]).unwrap()).unwrap();
    assert_eq!(found.sites[0].element, Element::Edge { ring: 1, index: 3 });
    let found = nearest(&frame, dot.add_points(&[[10.5, 10.5]]).unwrap()).unwrap();
    assert_eq!(found.sites[0].element, Element::Vertex { ring: 0, index: 2 });
    assert!(ConvexPolygon::new(&[[0, 0], [4, 0], [0, 4], [0, 0], [4, 0], [0, 4]]).is_err());
    assert!(ConvexPolygon::new(&[[0, 0], [4, 0], [2, 0], [5, 0], [0, 4]]).is_err());
}

#[test]
fn a_set_from_a_column_numbers_its_parts_row_by_row_and_can_grow() {
    use GeometryType::{GeometryCollection, LinearRing, MultiLineString, Point, Polygon};
    let mut rng = fastrand::Rng::with_seed(4);
    for round in 0..400 {
        let mut column = Builder::new();
        for _ in 0..4 {
            let ([x, y], kind) = ([rng.i32(0..40), rng.i32(0..40)], rng.u8(..5));
            let mut chain = |most: usize| -> Vec<_> {
                let size = rng.usize(round % 2..=most);
                (0..size).map(|_| [x + rng.i32(0..12), y + rng.i32(0..12)]).collect()
            };
            match kind {
                0 => column.push_null(),
                1 => column.push(Polygon, [[chain(12), chain(3)]]).unwrap(),
                2 => column.push(MultiLineString, [[chain(3)], [chain(12)]]).unwrap(),
                3 => column.push(LinearRing, [[chain(4)]]).unwrap(),
                _ => {
                    column.push_empty(GeometryCollection).unwrap();
                    column.push_member(Polygon, [[chain(4)]]).unwrap();
                    column.push_member(Point, [[chain(1)]]).unwrap();
                }
            }
        }
        let (column, mut added) = (column.finish().unwrap(), Set::new());
        for row in column.iter() {
            added.add_points(&row.points().collect::<Vec<_>>()).unwrap();
            for line in row.lines() {
                let is_open_ring =
                    row.geometry_type() == Some(LinearRing) && line.first() != line.last();
                added.add_line(&[line, &line[..usize::from(is_open_ring)]].concat()).unwrap();
            }
            for polygon in row.polygons() {
                added.add_polygon(&polygon.chains().collect::<Vec<_>>()).unwrap();
            }
        }
        let mut set = Set::from_geometries(&column).unwrap();
        for step in 0..20 {
            let point = [[rng.i32(0..50), rng.i32(0..50)]];
            let probe = set_of(0, &point);
            assert_eq!(distance(&set, &probe), distance(&added, &probe), "{column:?} {point:?}");
            if step % 8 == 7 {
                set.add_points(&point).unwrap();
                added.add_points(&point).unwrap();
            }
        }
    }
}

#[test]
fn convex_polygons_locate_and_separate() {
    fn check<T: Tested>() {
        let mut rng = fastrand::Rng::with_seed(3);
        for_point_sets::<T>(&[2, 3, 4, 5, 6, 9, 20], 30, |_, points| {
            let mut points = points.to_vec();
            if rng.u8(..3) == 0 {
                points.sort_by(|a, b| a.partial_cmp(b).unwrap());
            }
            let (own, other) = points.split_at(rng.usize(1..points.len()));
            let hulls = [own, other].map(|half| ConvexPolygon::hull_of(half).unwrap());
            let corners = hulls[0].corners();
            assert_eq!(ConvexPolygon::new(corners).unwrap().corners(), corners);
            for &point in &points {
                let want = in_ring(point, corners).unwrap();
                assert_eq!(hulls[0].locate(point), Ok(want), "{point:?} {own:?}");
            }
            let big = on_integers(&points).0;
            let exact = |p: Point<T>| &big[points.iter().position(|&q| p == q.into()).unwrap()];
            let [a, b] = hulls
                .each_ref()
                .map(|hull| hull.corners().iter().map(|&p| exact(p).clone()).collect::<Vec<_>>());
            let meet = ring_edges(&a).any(|e| ring_edges(&b).any(|f| edges_meet(e, f)))
                || encloses(&[&a], &b[0])
                || encloses(&[&b], &a[0]);
            let splits = |p, q, left: &[Big], right: &[Big]| {
                let is_right = |r| cross(exact(p), exact(q), r).is_negative();
                !left.iter().any(is_right) && right.iter().all(is_right)
            };
            let behind =
                |p, q, all: &[Big]| all.iter().all(|r| !dot(exact(p), exact(q), r).is_positive());
            let right = match hulls[0].separation(&hulls[1]) {
                None => meet,
                Some(Separation::EdgeOfFirst(p, q)) => splits(p, q, &a, &b),
                Some(Separation::EdgeOfSecond(p, q)) => splits(p, q, &b, &a),
                Some(Separation::Across(p, q)) => p != q && behind(p, q, &a) && behind(q, p, &b),
            };
            let answers = [hulls[0].intersects(&hulls[1]), hulls[0].meets(&hulls[1])];
            assert!(right && answers == [meet; 2], "{own:?} {other:?}");
        });
    }
    for_all_types!(check);
}

/// The first nearest pair of lines, each measured alone.
fn assert_least_pair(lines: [&[Vec<[i64; 2]>]; 2]) {
    let set = |lines: &[Vec<[i64; 2]>]| {
        let mut set = Set::new();
        lines.iter().for_each(|line| _ = set.add_line(line).unwrap());
        set
    };
    let each = lines.map(|all| all.chunks(1).map(set).collect::<Vec<_>>());
    let pairs = (0..each[0].len()).flat_map(|i| (0..each[1].len()).map(move |j| [i, j]));
    let apart = pairs.map(|[i, j]| (distance(&each[0][i], &each[1][j]).unwrap().distance, [i, j]));
    let want = apart.min_by(|a, b| a.partial_cmp(b).unwrap()).unwrap();
    let found = distance(&set(lines[0]), &set(lines[1])).unwrap();
    assert_eq!((found.distance, found.sites.map(|site| site.part)), want);
}

#[test]
fn ties_at_hubs_go_to_the_first_edges() {
    let mut rng = fastrand::Rng::with_seed(11);
    for round in 0..60 {
        // Two hubs on the left face two hubs on the right, or else a bundle of lines. A stray may come nearer.
        let mut side = |sign: i64, has_hubs: bool| {
            let line = |_| {
                let (hub, reach) =
                    ([5 * sign, 90 * rng.i64(0..2)], [rng.i64(0..40) * sign, rng.i64(-40..40)]);
                let start = if has_hubs { hub } else { [hub[0], -rng.i64(50..99)] };
                let end = if has_hubs {
                    [hub[0] + reach[0], hub[1] + reach[1]]
                } else {
                    [hub[0], rng.i64(50..200)]
                };
                let stray = i64::from(rng.u8(..) == 0);
                vec![start, [end[0] - sign * stray * (reach[0].abs() + 1), end[1]]]
            };
            (0..70).map(line).collect::<Vec<_>>()
        };
        assert_least_pair([&side(-1, round % 3 != 1), &side(1, round % 3 != 2)]);
    }
}

#[test]
fn a_first_question_has_the_answer_of_a_whole_index() {
    let mut rng = fastrand::Rng::with_seed(12);
    for round in 0..200 {
        let [a, b] = [0, [0, 60, 300][round % 3]].map(|shift| {
            let (mut set, mut at) = (Set::new(), [shift, 0]);
            let mut step = |_| {
                at = at.map(|value| value + rng.i32(-2..3));
                at
            };
            let walk: Vec<_> = (0..[1, 700, 1500][(round / 3 + shift as usize / 300) % 3])
                .map(&mut step)
                .collect();
            set.add_polygon(&[&walk[..walk.len() / 3]])
                .unwrap()
                .add_line(&walk[walk.len() / 3..])
                .unwrap();
            set
        });
        assert_eq!(distance(&a, &b), distance(&a, &b), "round {round}");
    }
}

#[test]
fn ties_along_two_lines_go_to_the_first_edges() {
    let mut rng = fastrand::Rng::with_seed(13);
    for _ in 0..20 {
        let [below, above] = [0, 5].map(|height| {
            let line = |_| [0; 2].map(|_| rng.i64(-30..30)).map(|x| [x, x + height]).to_vec();
            (0..60).map(line).collect::<Vec<_>>()
        });
        assert_least_pair([&below, &above]);
    }
}
