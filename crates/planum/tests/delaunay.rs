//! Triangulations by their defining properties, and what is made from them against brute force.

#[macro_use]
mod support;

use std::collections::{BTreeMap, BTreeSet};

use fastrand::Rng;
use num::{BigInt, BigRational, Signed, Zero};
use planum::delaunay::{self, Algorithm, Options, Triangulation};
use planum::geometry::{Builder, GeometryType};
use planum::locate::{Location, in_polygon, in_ring};
use planum::{Error, polygon, with_threads};
use support::{Big, Tested, cross, dot, for_point_sets, on_integers, on_segment};

type Edge = [u32; 2];

fn in_circle([a, b, c, d]: [&Big; 4]) -> BigInt {
    [(a, b, c), (b, c, a), (c, a, b)]
        .map(|(p, q, r)| dot(d, p, p) * cross(d, q, r))
        .into_iter()
        .sum()
}

/// The input and the added points, on one scale.
fn vertices<T: Tested>(points: &[[T; 2]], mesh: &Triangulation) -> Vec<Big> {
    let mut all: Vec<_> = points.iter().map(|point| point.map(T::ratio)).collect();
    match mesh.added_whole() {
        Some(whole) => all.extend(whole.iter().map(|point| point.map(i64::ratio))),
        None => all.extend(mesh.added().iter().map(|point| point.map(f64::ratio))),
    }
    let bits = all.iter().flatten().map(|value| value.denom().bits()).max().unwrap_or(0);
    let whole = |value: &BigRational| value.numer() << (bits - value.denom().bits());
    all.iter().map(|point| point.each_ref().map(whole)).collect()
}

/// Checks what every triangulation must be, and gives the edges of its border and those that are not Delaunay.
fn check(at: &[Big], mesh: &Triangulation) -> [BTreeSet<Edge>; 2] {
    let (mut owners, place) = (BTreeMap::new(), |vertex: u32| &at[vertex as usize]);
    for (triangle, &[a, b, c]) in (0..).zip(mesh.triangles()) {
        assert!(cross(place(a), place(b), place(c)).is_positive(), "{at:?}");
        for (edge, apex) in [([b, c], a), ([c, a], b), ([a, b], c)] {
            assert_eq!(owners.insert(edge, (triangle, apex)), None, "{at:?}");
        }
    }
    let [mut border, mut illegal] = [BTreeSet::new(), BTreeSet::new()];
    for (triangle, &[a, b, c]) in mesh.triangles().iter().enumerate() {
        for ([from, to, apex], neighbour) in
            [[b, c, a], [c, a, b], [a, b, c]].into_iter().zip(mesh.neighbours(triangle))
        {
            let across = owners.get(&[to, from]);
            assert_eq!(neighbour, across.map(|across| across.0));
            match across {
                None => _ = border.insert([from, to]),
                Some(&(_, other))
                    if in_circle([from, to, apex, other].map(place)).is_positive() =>
                {
                    _ = illegal.insert([from, to])
                }
                Some(_) => {}
            }
        }
    }
    assert!(owners.is_empty() || 2 * mesh.edges().count() == owners.len() + border.len());
    [border, illegal]
}

fn as_set(triangles: impl Iterator<Item = [u32; 3]>) -> BTreeSet<BTreeSet<u32>> {
    triangles.map(BTreeSet::from).collect()
}

fn check_delaunay<T: Tested>(points: &[[T; 2]]) -> Triangulation {
    let (mesh, at) = (delaunay::triangulate(points).unwrap(), on_integers(points).0);
    let firsts: BTreeMap<_, _> = at.iter().zip(0..at.len() as u32).rev().collect();
    let [border, illegal] = check(&at, &mesh);
    assert!(illegal.is_empty(), "{points:?}");
    let hull =
        planum::hull::convex_hull_with(points, planum::hull::Options::new().keep_collinear(true))
            .unwrap();
    if planum::convex_hull(points).unwrap().len() < 3 {
        let line: Vec<_> = firsts.values().copied().collect();
        let edges = line.windows(2).map(|pair| [pair[0].min(pair[1]), pair[0].max(pair[1])]);
        assert_eq!(
            (mesh.triangles().len(), mesh.edges().collect()),
            (0, edges.collect::<BTreeSet<_>>())
        );
    } else {
        assert_eq!(
            border,
            (0..hull.len())
                .map(|k| [hull[k], hull[(k + 1) % hull.len()]].map(|end| end as u32))
                .collect()
        );
        assert_eq!(BTreeSet::from_iter(mesh.triangles().as_flattened()), firsts.values().collect());
    }
    mesh
}

#[test]
fn every_algorithm_gives_the_one_delaunay_triangulation() {
    fn run<T: Tested>() {
        for_point_sets::<T>(&[0, 1, 2, 3, 4, 7, 20, 70], 3, |_, points| {
            let triangles = as_set(check_delaunay(points).triangles().iter().copied());
            for algorithm in [Algorithm::Flips, Algorithm::BowyerWatson] {
                let textbook = delaunay::triangulate_observed(points, algorithm, &mut ()).unwrap();
                check(&on_integers(points).0, &textbook);
                assert_eq!(
                    as_set(textbook.triangles().iter().copied()),
                    triangles,
                    "{algorithm:?} {points:?}"
                );
            }
        });
    }
    for_all_types!(run);
}

#[test]
fn tiles_merge_whatever_the_threads_and_the_order() {
    let mut rng = Rng::with_seed(1);
    let families: [fn(&mut Rng, i32) -> [i32; 2]; 6] = [
        |r, _| [r.i32(0..200), r.i32(0..200)],
        |_, k| [k, 3 * k],
        |_, k| [k / 2, k % 2 * 1_000_000],
        |_, k| if k % 2 == 0 { [k, 0] } else { [0, k] },
        |r, k| if k % 5000 == 0 { [r.i32(..), r.i32(..)] } else { [r.i32(0..2), 7] },
        |_, k| [k - 20_000, (k - 20_000).pow(2)],
    ];
    for draw in families {
        let points: Vec<_> = (0..40_000).map(|k| draw(&mut rng, k)).collect();
        let mesh = with_threads(3, || check_delaunay(&points));
        assert!(with_threads(1, || delaunay::triangulate(&points)).unwrap() == mesh);
        let reversed: Vec<_> = points.iter().rev().copied().collect();
        let places = |points: &[[i32; 2]], mesh: &Triangulation| {
            let mut all: Vec<_> = mesh
                .triangles()
                .iter()
                .map(|corners| corners.map(|k| points[k as usize]))
                .collect();
            all.iter_mut().for_each(|corners| corners.sort_unstable());
            all.sort_unstable();
            all
        };
        assert!(
            places(&reversed, &delaunay::triangulate(&reversed).unwrap()) == places(&points, &mesh)
        );
    }
}

/// The edges of a line, cut at the vertices on them.
fn pieces(at: &[Big], line: &[usize]) -> Vec<Edge> {
    let firsts: BTreeMap<_, _> = at.iter().zip(0..at.len() as u32).rev().collect();
    let cut = |ends: &[usize]| {
        let (a, b) = (&at[ends[0]], &at[ends[1]]);
        let on =
            firsts.range::<&Big, _>(a.min(b)..=a.max(b)).filter(|pair| on_segment(pair.0, a, b));
        let mut on: Vec<_> = on.map(|pair| *pair.1).collect();
        if a > b {
            on.reverse();
        }
        on.windows(2).map(|pair| [pair[0], pair[1]]).collect::<Vec<_>>()
    };
    line.windows(2).flat_map(cut).collect()
}

#[test]
fn a_simple_polygon_is_filled_up_to_its_edges() {
    fn run<T: Tested>() {
        for_point_sets::<T>(&[4, 9, 40], 4, |_, points| {
            let Ok(order) = polygon::connect(points) else { return };
            let ring: Vec<_> = order.into_iter().map(|index| points[index]).collect();
            let (mesh, at) = (
                delaunay::triangulate_polygon(&[&ring], Options::new()).unwrap(),
                on_integers(&ring).0,
            );
            let edges = pieces(&at, &Vec::from_iter((0..ring.len()).chain([0])));
            assert_eq!(
                check(&at, &mesh),
                [edges.into_iter().collect(), BTreeSet::new()],
                "{ring:?}"
            );
            assert!(mesh.added().is_empty() && mesh.polygons().len() == ring.len() - 2);
        });
    }
    for_all_types!(run);
}

#[test]
fn long_segments_through_rows_of_points_leave_only_themselves_not_delaunay() {
    let mut rng = Rng::with_seed(2);
    for round in 0..60 {
        let (mut shapes, height) = (Builder::new(), [1, 3, 40, 2000][round % 4]);
        for y in [0, 2 * height, -3 * height] {
            shapes
                .push(GeometryType::LineString, [[[[-9, y], [1009, y + round as i32 % 3]]]])
                .unwrap();
        }
        let points: Vec<_> =
            (0..400).map(|_| [[[rng.i32(0..1000), rng.i32(-height..=height)]]]).collect();
        shapes.push(GeometryType::MultiPoint, points).unwrap();
        let shapes = shapes.finish().unwrap();
        let (mesh, at) = (
            delaunay::triangulate_shapes(&shapes, Options::new()).unwrap(),
            on_integers(shapes.vertices()).0,
        );
        let sorted = |[a, b]: Edge| [a.min(b), a.max(b)];
        let wanted: BTreeSet<_> = [[0, 1], [2, 3], [4, 5]]
            .iter()
            .flat_map(|line| pieces(&at, line))
            .map(sorted)
            .collect();
        assert!(wanted.is_subset(&mesh.edges().collect()));
        assert!(
            check(&at, &mesh)[1].iter().all(|&edge| wanted.contains(&sorted(edge))),
            "round {round}"
        );
    }
}

#[test]
fn rings_that_cross_are_split_and_filled_by_the_even_odd_rule() {
    fn run<T: Tested>() {
        for_point_sets::<T>(&[4, 6, 12], 6, |_, ring| {
            let mesh = delaunay::triangulate_polygon(&[ring], Options::new()).unwrap();
            check(&vertices(ring, &mesh), &mesh);
        });
    }
    for_all_types!(run);
    for_point_sets::<i32>(&[5, 14], 20, |family, points| {
        if family.contains("grid") {
            let ring: Vec<_> = points.iter().map(|point| point.map(f64::from)).collect();
            let mesh = delaunay::triangulate_polygon(&[&ring], Options::new()).unwrap();
            let all = [&ring, mesh.added()].concat();
            let triangles: Vec<_> =
                mesh.triangles().iter().map(|corners| corners.map(|k| all[k as usize])).collect();
            for probe in (0..400).map(|k| {
                [k % 20, k / 20]
                    .map(|step| (f64::from(step) - 9.7) * ring[0][0].abs().max(2.0) / 9.1)
            }) {
                let probe = [probe[0] + 0.001_234, probe[1] + 0.000_771];
                let holders = triangles
                    .iter()
                    .filter(|corners| in_ring(probe, *corners) == Ok(Location::Inside));
                assert_eq!(
                    holders.count(),
                    usize::from(in_polygon(probe, &[&ring]) == Ok(Location::Inside)),
                    "{ring:?}"
                );
            }
        }
    });
}

fn least_angle([a, b, c]: [[f64; 2]; 3]) -> f64 {
    let angle = |at: [f64; 2], p: [f64; 2], q: [f64; 2]| {
        let (u, v) = ([p[0] - at[0], p[1] - at[1]], [q[0] - at[0], q[1] - at[1]]);
        (u[0] * v[1] - u[1] * v[0]).atan2(u[0] * v[0] + u[1] * v[1]).to_degrees()
    };
    angle(a, b, c).min(angle(b, c, a)).min(angle(c, a, b))
}

#[test]
fn a_mesh_is_as_good_as_was_asked_and_fills_the_same_area() {
    let mut rng = Rng::with_seed(3);
    for (angle, most) in [(30.0, 1e9), (20.0, 0.05), (0.0, 0.1), (28.0, 0.3)].repeat(10) {
        let ((sin, cos), gap) = (rng.f64().sin_cos(), 10_f64.powi(-rng.i32(0..3)));
        let turned = |[x, y]: [f64; 2]| [x * cos - y * sin, x * sin + y * cos];
        let rings = [
            vec![
                [0.0, 0.0],
                [3.3, 0.0],
                [7.1, 0.0],
                [9.0, 0.0],
                [9.0, 4.0],
                [5.0, 4.0],
                [5.0, 9.0],
                [0.0, 9.0],
            ],
            vec![[gap, 2.0], [2.0, 2.0], [2.0, 3.0], [gap, 3.0]],
        ]
        .map(|ring| ring.into_iter().map(turned).collect::<Vec<_>>());
        let mesh =
            delaunay::triangulate_polygon(&rings, Options::new().min_angle(angle).max_area(most))
                .unwrap();
        assert!(check(&vertices(&rings.concat(), &mesh), &mesh)[1].is_empty());
        let all = [&rings.concat(), mesh.added()].concat();
        let triangles = mesh.triangles().iter().map(|corners| corners.map(|k| all[k as usize]));
        let area = |corners: [[f64; 2]; 3]| polygon::ring_area(&corners).unwrap();
        assert!(mesh.bad().is_empty() && !mesh.is_over_budget(), "{angle} {gap}");
        assert!(
            triangles.clone().all(|corners| least_angle(corners) >= angle && area(corners) <= most)
        );
        assert!((triangles.map(area).sum::<f64>() - polygon::area(&rings).unwrap()).abs() < 1e-10);
    }
}

#[test]
fn a_sharp_corner_keeps_a_few_bad_triangles_and_says_so() {
    let wedge = [[0.0, 0.0], [100.0, 0.0], [90.0, 7.0]];
    let mesh =
        delaunay::triangulate_polygon(&[wedge], Options::new().min_angle(25.0).max_area(5.0))
            .unwrap();
    let all = [&wedge, mesh.added()].concat();
    let is_bad = |triangle: &u32| {
        least_angle(mesh.triangles()[*triangle as usize].map(|k| all[k as usize])) < 25.0
    };
    assert_eq!(mesh.bad(), Vec::from_iter((0..mesh.triangles().len() as u32).filter(is_bad)));
    assert!(
        (1..5).contains(&mesh.bad().len()) && mesh.added().len() < 200 && !mesh.is_over_budget()
    );
}

#[test]
fn refinement_ends_with_sound_triangles_on_any_input() {
    fn run<T: Tested>() {
        for_point_sets::<T>(&[3, 8], 2, |_, points| {
            let options = Options::new().min_angle(30.0).max_added(60);
            for mesh in [
                delaunay::triangulate_with(points, options),
                delaunay::triangulate_polygon(&[points], options),
            ] {
                let mesh = mesh.unwrap();
                check(&vertices(points, &mesh), &mesh);
            }
        });
    }
    for_all_types!(run);
}

#[test]
fn the_spanning_tree_is_kruskals_on_all_pairs() {
    fn run<T: Tested>() {
        for_point_sets::<T>(&[0, 1, 2, 5, 30], 3, |_, points| {
            let at = on_integers(points).0;
            let mut pairs: Vec<_> =
                (0..at.len()).flat_map(|j| (0..j).map(move |i| [i, j])).collect();
            pairs.sort_by_cached_key(|&[i, j]| (dot(&at[i], &at[j], &at[j]), [i, j]));
            let mut parts: Vec<_> = (0..at.len()).collect();
            pairs.retain(|&[i, j]| {
                let (gone, kept) = (parts[i], parts[j]);
                parts.iter_mut().filter(|part| **part == gone).for_each(|part| *part = kept);
                gone != kept
            });
            assert_eq!(delaunay::spanning_tree(points).unwrap().edges, pairs, "{points:?}");
        });
    }
    for_all_types!(run);
}

#[test]
fn a_concave_hull_is_simple_holds_every_point_and_grows_with_its_ratio() {
    fn run<T: Tested>() {
        for_point_sets::<T>(&[1, 4, 9, 50], 2, |_, points| {
            let (convex, at, mut last) =
                (planum::convex_hull(points).unwrap(), on_integers(points).0, BigInt::zero());
            for ratio in [0.0, 0.2, 0.7, 1.0] {
                let corners = delaunay::concave_hull(points, ratio).unwrap();
                if convex.len() < 3 || ratio == 1.0 {
                    assert_eq!(corners, convex);
                    continue;
                }
                let ring: Vec<_> = corners.iter().map(|&index| points[index]).collect();
                assert!(
                    polygon::is_simple(&ring).unwrap() && corners[0] == convex[0],
                    "{points:?}"
                );
                assert!(points.iter().all(|point| in_ring(point, &ring) != Ok(Location::Outside)));
                let area = corners
                    .windows(2)
                    .map(|edge| cross(&at[corners[0]], &at[edge[0]], &at[edge[1]]))
                    .sum();
                assert!(last <= area && area.is_positive());
                last = area;
            }
        });
    }
    for_all_types!(run);
}

#[test]
fn the_in_circle_test_is_exact() {
    fn run<T: Tested>() {
        for_point_sets::<T>(&[4], 150, |_, points| {
            let at = on_integers(points).0;
            let (winding, sign) =
                (cross(&at[0], &at[1], &at[2]), in_circle([&at[0], &at[1], &at[2], &at[3]]));
            let found = delaunay::in_circle(points[3], [points[0], points[1], points[2]]);
            let wanted = if winding.is_zero() {
                Err(Error::AllCollinear)
            } else {
                Ok((sign * winding).signum())
            };
            assert_eq!(found.map(|location| BigInt::from(location as i8)), wanted, "{points:?}");
        });
    }
    for_all_types!(run);
}

#[test]
fn bad_input_is_an_error() {
    assert_eq!(
        delaunay::triangulate(&[[0.0, 0.0], [f64::NAN, 1.0]]),
        Err(Error::NonFinite { index: 1 })
    );
    for options in [
        Options::new().min_angle(31.0),
        Options::new().min_angle(f64::NAN),
        Options::new().max_area(0.0),
    ] {
        assert!(matches!(
            delaunay::triangulate_with(&[[0, 0]], options),
            Err(Error::InvalidArgument { .. })
        ));
    }
    assert_eq!(
        delaunay::triangulate_graph(&[[0, 0]], &[[0, 1]], &[], Options::new()),
        Err(Error::UnknownNode { node: 1 })
    );
    assert!(delaunay::concave_hull(&[[0, 0]], 1.5).is_err());
}

#[test]
#[ignore = "needs ../shared/data"]
fn the_in_circle_signs_of_shared_data() {
    let path =
        concat!(env!("CARGO_MANIFEST_DIR"), "/../../../shared/data/points/predicates/incircle.txt");
    let numbers: Vec<f64> = std::fs::read_to_string(path)
        .unwrap()
        .split_whitespace()
        .map(|word| word.parse().unwrap())
        .collect();
    assert_eq!(numbers.len(), 10_000);
    for &[_, ax, ay, bx, by, cx, cy, dx, dy, sign] in numbers.as_chunks().0 {
        let [a, b, c] = [[ax, ay], [bx, by], [cx, cy]];
        let (location, winding) =
            (delaunay::in_circle([dx, dy], [a, b, c]).unwrap(), planum::orient(a, b, c).unwrap());
        assert_eq!(f64::from(location as i8 * winding as i8), sign);
    }
}
