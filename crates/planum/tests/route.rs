//! Routes against a plain search that tries every pair of places, a hair's breadth off the walls.

#[macro_use]
mod support;

use fastrand::Rng;
use num::{BigInt, ToPrimitive};
use planum::path::Step;
use planum::route::{Router, Waypoint, hull_detour};
use planum::{End, Error, Point, shortest_route, with_threads};
use support::*;

type Polygon = Vec<Vec<[i64; 2]>>;
type Fine = [i128; 2];

/// Every crossing of two edges of a 5 by 5 grid is a whole number at this scale, and far from other
/// features: it is the least common multiple of 1 to 32.
const SCALE: i128 = 144_403_552_893_600;

fn turn(a: Fine, b: Fine, c: Fine) -> i128 {
    ((b[0] - a[0]) * (c[1] - a[1]) - (b[1] - a[1]) * (c[0] - a[0])).signum()
}

fn meet(a: Fine, b: Fine, [c, d]: [Fine; 2]) -> bool {
    let near = (0..2).all(|k| a[k].min(b[k]) <= c[k].max(d[k]) && c[k].min(d[k]) <= a[k].max(b[k]));
    near && turn(a, b, c) * turn(a, b, d) <= 0 && turn(c, d, a) * turn(c, d, b) <= 0
}

fn crossing([a, b]: [Fine; 2], [c, d]: [Fine; 2]) -> Option<Fine> {
    let run = |p: Fine, q: Fine| [0, 1].map(|k| (q[k] - p[k]) / SCALE);
    let cross = |p: Fine, q: Fine| p[0] * q[1] - p[1] * q[0];
    let (numerator, denominator) = (cross(run(a, c), run(c, d)), cross(run(a, b), run(c, d)));
    (denominator != 0 && meet(a, b, [c, d]))
        .then(|| [0, 1].map(|k| a[k] + (b[k] - a[k]) / denominator * numerator))
}

fn sides(polygon: &Polygon) -> Vec<[Fine; 2]> {
    let fine = |p: &[i64; 2]| p.map(|v| i128::from(v) * SCALE);
    let pairs = polygon.iter().flat_map(|ring| ring.iter().zip(ring.iter().cycle().skip(1)));
    pairs.filter(|(a, b)| a != b).map(|(a, b)| [fine(a), fine(b)]).collect()
}

fn holds(sides: &[[Fine; 2]], p: Fine) -> bool {
    let crossed = |[a, b]: &&[Fine; 2]| {
        (a[1] > p[1]) != (b[1] > p[1]) && (turn(*a, *b, p) > 0) == (b[1] > a[1])
    };
    sides.iter().filter(crossed).count() % 2 == 1
}

/// The length of the shortest way through open space, which touches no wall at all. Its ends and
/// bends are tried on tiny rings about the given ends, the vertices, and the crossings of the region's
/// parts. `Err` if an end has no room.
fn oracle(
    obstacles: &[Polygon],
    region: &[Polygon],
    ends: [[i64; 2]; 2],
) -> Result<Option<f64>, End> {
    let solid: Vec<_> = obstacles.iter().map(sides).collect();
    let rooms: Vec<_> = region.iter().map(sides).collect();
    let walls: Vec<_> = solid.iter().chain(&rooms).flatten().copied().collect();
    let is_in_region = |p: Fine| rooms.is_empty() || rooms.iter().any(|room| holds(room, p));
    let is_free = |&p: &Fine| {
        !solid.iter().any(|s| holds(s, p))
            && is_in_region(p)
            && !walls.iter().any(|&w| meet(p, p, w))
    };
    // An edge of the region is a wall only where the region is not on both sides of it.
    let mut corners: Vec<_> = walls.iter().map(|wall| wall[0]).collect();
    let edges = rooms.concat();
    corners.extend(edges.iter().flat_map(|&a| edges.iter().filter_map(move |&b| crossing(a, b))));
    corners.sort_unstable();
    corners.dedup();
    let mut barriers = solid.concat();
    for &[a, b] in &edges {
        let stops: Vec<_> = corners.iter().copied().filter(|&p| meet(p, p, [a, b])).collect();
        let run = [0, 1].map(|k| (b[k] - a[k]) / SCALE);
        barriers.extend(stops.windows(2).map(|piece| [piece[0], piece[1]]).filter(|[p, q]| {
            let beside =
                |side: i128| [(p[0] + q[0]) / 2 - side * run[1], (p[1] + q[1]) / 2 + side * run[0]];
            !(is_in_region(beside(9)) && is_in_region(beside(-9)))
        }));
    }
    // Between any two walls at a point, and on every side of it, lies one of these.
    let about = |centre: Fine| {
        let through = walls.iter().filter(|&&wall| meet(centre, centre, wall));
        let runs: Vec<_> = through
            .map(|[a, b]| [0, 1].map(|k| (b[k] - a[k]) / SCALE))
            .chain([[1, 0], [0, 1]])
            .collect();
        let runs: Vec<_> = runs.iter().flat_map(|r| [*r, [-r[0], -r[1]]]).collect();
        let mut ring: Vec<Fine> = runs
            .iter()
            .flat_map(|p| runs.iter().map(move |q| [0, 1].map(|k| centre[k] + p[k] + q[k])))
            .collect();
        ring.sort_unstable();
        ring.dedup();
        ring.retain(is_free);
        ring
    };
    let [starts, goals] = ends.map(|end| about(end.map(|v| i128::from(v) * SCALE)));
    if starts.is_empty() || goals.is_empty() {
        return Err(if starts.is_empty() { End::Start } else { End::Goal });
    }
    let others = corners.into_iter().flat_map(about).chain(goals.iter().copied());
    let mut open: Vec<_> =
        starts.into_iter().map(|p| (p, 0.0)).chain(others.map(|p| (p, f64::INFINITY))).collect();
    while let Some(k) = (0..open.len())
        .filter(|&k| open[k].1.is_finite())
        .min_by(|&a, &b| open[a].1.total_cmp(&open[b].1))
    {
        let (p, cost) = open.swap_remove(k);
        if goals.contains(&p) {
            return Ok(Some(cost / SCALE as f64));
        }
        for (q, best) in &mut open {
            let through = cost + ((p[0] - q[0]) as f64).hypot((p[1] - q[1]) as f64);
            if through < *best && !barriers.iter().any(|&wall| meet(p, *q, wall)) {
                *best = through;
            }
        }
    }
    Ok(None)
}

fn length<T: Tested>(router: &Router<T>, [start, goal]: [[T; 2]; 2]) -> Result<Option<f64>, End> {
    match router.route(start, goal) {
        Ok(route) => Ok(route.map(|route| route.length)),
        Err(Error::InsideObstacle { end, .. } | Error::OutsideRegion { end }) => Err(end),
        Err(other) => panic!("{other}"),
    }
}

#[track_caller]
fn assert_same(
    got: Result<Option<f64>, End>,
    want: Result<Option<f64>, End>,
    context: impl std::fmt::Debug,
) {
    let is_close = matches!((got, want), (Ok(Some(a)), Ok(Some(b))) if (a - b).abs() < 1e-9);
    assert!(is_close || got == want, "got {got:?}, want {want:?}: {context:?}");
}

fn draw_polygon(rng: &mut Rng) -> Polygon {
    let mut point = || [rng.i64(0..5), rng.i64(0..5)];
    let [a, b, c, d] = [point(), point(), point(), point()];
    match rng.u8(..8) {
        0 => vec![vec![a, b]],
        1 => vec![vec![a, b, c, d]],
        2..5 => vec![vec![a, b, c]],
        _ => vec![vec![a, [a[0] + 1, a[1]], [a[0] + 1, a[1] + 1], [a[0], a[1] + 1]]],
    }
}

#[test]
fn touching_and_overlapping_obstacles_match_the_oracle() {
    let mut rng = Rng::with_seed(1);
    let (mut bent, mut walled_off) = (0, 0);
    for round in 0..600 {
        let obstacles: Vec<_> = (0..rng.usize(1..6)).map(|_| draw_polygon(&mut rng)).collect();
        let region = (round % 3 == 0)
            .then(|| vec![vec![[0, 0], [4, 0], [4, 4], [rng.i64(1..4), rng.i64(2..5)], [0, 4]]]);
        // Repeats change no route, but bring in the Steiner points that dense scenes get.
        let repeated = [&obstacles[..]].repeat([1, 1, 2, 1, 4][round % 5]).concat();
        macro_rules! router {
            ($convert:expr) => {{
                let convert = |all: &[Polygon]| -> Vec<Vec<Vec<_>>> {
                    all.iter()
                        .map(|rings| {
                            rings
                                .iter()
                                .map(|r| r.iter().map(|p| p.map($convert)).collect())
                                .collect()
                        })
                        .collect()
                };
                match region.as_slice() {
                    [] => Router::new(&convert(&repeated)).unwrap(),
                    region => Router::within(&convert(&repeated), &convert(region)).unwrap(),
                }
            }};
        }
        let (plain, small) = (router!(|v| v as i32), router!(|v| v as f32));
        let (far_off, tiny) =
            (router!(|v| i64::MAX - 9 + v), router!(|v| v as f64 * 2f64.powi(-900)));
        for _ in 0..4 {
            let ends = [0; 2].map(|_| [rng.i64(-1..6), rng.i64(0..5)]);
            let want = oracle(&obstacles, region.as_slice(), ends);
            let context = (&obstacles, &region, ends);
            assert_same(length(&plain, ends.map(|p| p.map(|v| v as i32))), want, context);
            assert_same(length(&small, ends.map(|p| p.map(|v| v as f32))), want, context);
            assert_same(length(&far_off, ends.map(|p| p.map(|v| i64::MAX - 9 + v))), want, context);
            let scaled = length(&tiny, ends.map(|p| p.map(|v| v as f64 * 2f64.powi(-900))));
            assert_same(
                scaled.map(|found| found.map(|length| length * 2f64.powi(900))),
                want,
                context,
            );
            walled_off += usize::from(want == Ok(None));
            bent += usize::from(
                matches!(want, Ok(Some(length)) if length > 1e-6 + planum::distance(ends[0], ends[1]).unwrap()),
            );
        }
    }
    assert!(bent > 400 && walled_off > 30, "{bent} {walled_off}");
}

/// The length through some points of a route on the 5 by 5 grid, from 100 more bits than it needs.
fn true_length(waypoints: &[Waypoint<i64>], region: &[Polygon], exponent: i32) -> f64 {
    let edges: Vec<_> = region.iter().flat_map(sides).collect();
    let place = |waypoint: &Waypoint<i64>| {
        let Point { x, y } = waypoint.to_f64();
        let is_here = |p: &Fine| {
            (p[0] as f64 / SCALE as f64 - x).hypot(p[1] as f64 / SCALE as f64 - y) < 1e-9
        };
        let mut all = edges.iter().flat_map(|&a| edges.iter().filter_map(move |&b| crossing(a, b)));
        all.find(is_here).unwrap_or([x, y].map(|v| v as i128 * SCALE))
    };
    let roots = waypoints.windows(2).map(|leg| {
        let (a, b) = (place(&leg[0]), place(&leg[1]));
        (BigInt::from((b[0] - a[0]).pow(2) + (b[1] - a[1]).pow(2)) << 200u32).sqrt()
    });
    nearest(
        roots.sum::<BigInt>() << exponent.max(0),
        BigInt::from(SCALE) << (100 - exponent.min(0)),
    )
}

#[test]
fn overlapping_region_parts_match_the_oracle_at_any_place_and_scale() {
    /// Moves the scene by `place`, which multiplies lengths by `2^exponent`.
    fn check<T: Tested>(
        scene: [&[Polygon]; 2],
        ends: [[i64; 2]; 2],
        want: &[Waypoint<i64>],
        exponent: i32,
        place: impl Fn(i64) -> T + Copy,
    ) {
        let ring = |ring: &Vec<[i64; 2]>| ring.iter().map(|p| p.map(place)).collect::<Vec<_>>();
        let [obstacles, region] = scene.map(|all| {
            all.iter().map(|rings| rings.iter().map(ring).collect()).collect::<Vec<Vec<_>>>()
        });
        let (router, mut steps) = (Router::within(&obstacles, &region).unwrap(), Vec::new());
        let route = router.route_observed(ends[0].map(place), ends[1].map(place), &mut steps);
        let (route, length) = (route.unwrap().unwrap(), true_length(want, scene[1], exponent));
        assert_within_ulps(route.length, length, 8);
        // An infinite or subnormal length says little of the way that was taken, but its bends do.
        let unit = place(1).ratio() - place(0).ratio();
        let back = |value: f64| ((value.ratio() - place(0).ratio()) / &unit).to_f64().unwrap();
        if exponent > 0 {
            let bends = route
                .waypoints
                .iter()
                .map(|at| Point::new(back(at.to_f64().x), back(at.to_f64().y)));
            let bends: Vec<_> = bends.map(Waypoint::Crossing).collect();
            assert_within_ulps(true_length(&bends, scene[1], 0), true_length(want, scene[1], 0), 8);
        }
        let last_push = steps.iter().rev().find_map(|step| match step {
            Step::Push { node, cost, .. } if Some(node) == route.waypoints.last() => Some(*cost),
            _ => None,
        });
        assert!(
            last_push.is_none_or(|cost| cost <= length || cost.to_bits() - length.to_bits() < 32)
        );
    }

    let mut rng = Rng::with_seed(4);
    let mut at_crossings = 0;
    for round in 0..90 {
        let mut triangle = || loop {
            let [a, b, c] = [0; 3].map(|_| [rng.i64(0..5), rng.i64(0..5)]);
            if planum::orient(a, b, c) != Ok(planum::Turn::Collinear) {
                break vec![vec![a, b, c]];
            }
        };
        let region: Vec<_> = (0..2 + round % 3).map(|_| triangle()).collect();
        let obstacles: Vec<_> =
            (0..usize::from(round % 4 == 0)).map(|_| draw_polygon(&mut rng)).collect();
        let (router, scene) =
            (Router::within(&obstacles, &region).unwrap(), [&obstacles[..], &region]);
        for _ in 0..4 {
            let ends = [0; 2].map(|_| region[rng.usize(..region.len())][0][rng.usize(..3)]);
            assert_same(length(&router, ends), oracle(&obstacles, &region, ends), (scene, ends));
            let Ok(Some(route)) = router.route(ends[0], ends[1]) else { continue };
            let want = &route.waypoints;
            at_crossings += usize::from(want.iter().any(|at| matches!(at, Waypoint::Crossing(_))));
            check(scene, ends, want, 0, |v| v);
            check(scene, ends, want, 0, |v| (1_i64 << 62) + v);
            check(scene, ends, want, 0, |v| 5e6 + v as f64);
            check(scene, ends, want, 0, |v| v as f64 - 2f64.powi(53));
            check(scene, ends, want, 0, |v| 1e7 + v as f32);
            check(scene, ends, want, -1074, |v| v as f64 * 5e-324);
            check(scene, ends, want, -1060, |v| f64::from_bits((v as u64) << 14));
            check(scene, ends, want, 1022, |v| (v - 2) as f64 * 2f64.powi(1022));
        }
    }
    assert!(at_crossings > 50, "{at_crossings}");
}

#[test]
fn the_shorter_side_is_taken_where_lengths_overflow_or_underflow() {
    // In whole subnormal steps, the legs of the two sides have the same sum.
    for (unit, reach) in [(5e-324, 9.0), (1e307, 17.0)] {
        for side in [1.0, -1.0] {
            let wall = [[0.0, side * unit], [0.0, -2.0 * side * unit]];
            let (start, goal) = ([-reach * unit, 0.0], [reach * unit, 0.0]);
            let routes = [
                shortest_route(&[[wall]], start, goal).unwrap(),
                hull_detour(&wall, start, goal).ok(),
            ];
            for route in routes {
                assert_eq!(route.unwrap().waypoints[1], Waypoint::Given(wall[0].into()));
            }
        }
    }
}

#[test]
fn the_side_of_a_detour_is_chosen_exactly() {
    for side in [1, -1] {
        let wall = [[0, side], [0, -2 * side]];
        let route = hull_detour(&wall, [-i64::MAX, 0], [i64::MAX, 0]).unwrap();
        assert_eq!(route.waypoints[1], Waypoint::Given(wall[0].into()));
        let wall = wall.map(|p| p.map(|v| v as f64 * 5e-324));
        let route = hull_detour(&wall, [-1e300, 0.0], [1e300, 0.0]).unwrap();
        assert_eq!(route.waypoints[1], Waypoint::Given(wall[0].into()));
    }
}

#[test]
fn on_hard_coordinates_no_leg_crosses_a_wall_and_both_ways_agree() {
    fn check<T: Tested>() {
        for_point_sets::<T>(&[20], 4, |_, points| {
            let obstacles: Vec<_> = points[..12].chunks(3).map(|ring| [ring]).collect();
            let router = Router::new(&obstacles).unwrap();
            for pair in points[9..].windows(2) {
                let (Ok(there), Ok(back)) =
                    (router.route(pair[0], pair[1]), router.route(pair[1], pair[0]))
                else {
                    continue;
                };
                assert_eq!(there.is_some(), back.is_some());
                let Some((there, back)) = there.zip(back) else { continue };
                assert_within_ulps(there.length, back.length, 16);
                for leg in there.waypoints.windows(2) {
                    let [Waypoint::Given(a), Waypoint::Given(b)] = *leg else { panic!("{leg:?}") };
                    for (ring, k) in
                        obstacles.iter().flat_map(|[ring]| (0..3).map(move |k| (ring, k)))
                    {
                        let met = planum::segment::intersection(
                            [a.into(), b.into()],
                            [ring[k], ring[(k + 1) % 3]],
                        )
                        .unwrap();
                        assert!(
                            !matches!(met, Some(planum::segment::Meeting::Cross(_))),
                            "{points:?}"
                        );
                    }
                }
            }
        });
    }
    for_all_types!(check);
}

fn rectangle([x0, y0, x1, y1]: [i64; 4]) -> Polygon {
    vec![vec![[x0, y0], [x1, y0], [x1, y1], [x0, y1]]]
}

#[test]
fn worked_values() {
    let router = Router::within(&[rectangle([-5, 1, 5, 2])], &[rectangle([-5, -5, 5, 5])]).unwrap();
    assert_eq!(router.route([0, 0], [0, 4]), Ok(None));
    assert_eq!(router.route([0, 0], [0, 6]), Err(Error::OutsideRegion { end: End::Goal }));
    let squares = [[0, 0, 1, 1], [1, 1, 2, 2]].map(rectangle);
    assert_eq!(shortest_route(&squares, [0, 2], [2, 0]).unwrap().unwrap().length, 4.0);
    let blocks = [[9, 9, 10, 10], [0, 0, 2, 2], [2, 0, 4, 2]].map(rectangle);
    assert_eq!(
        shortest_route(&blocks, [2, -1], [2, 1]),
        Err(Error::InsideObstacle { end: End::Goal, index: 1 })
    );
    assert_eq!(shortest_route(&blocks, [2, 0], [2, 2]).unwrap().unwrap().length, 6.0);
    assert!(matches!(
        Router::<f64>::new::<[f64; 2], [_; 0]>(&[[]; 0]).unwrap().route([0.0; 2], [f64::NAN; 2]),
        Err(Error::InvalidArgument { .. })
    ));
}

#[test]
fn a_region_is_the_union_of_its_parts() {
    let halves =
        Router::within(&[], &[[0, 0, 2, 2], [2, 0, 4, 2], [0, 2, 4, 4]].map(rectangle)).unwrap();
    assert_eq!(halves.route([0, 0], [4, 4]).unwrap().unwrap().waypoints.len(), 2);
    let cross = Router::within(&[], &[[0, 3, 9, 4], [4, 0, 5, 7]].map(rectangle)).unwrap();
    let route = cross.route([0, 3], [4, 7]).unwrap().unwrap();
    assert_eq!(
        (route.waypoints[1], route.length),
        (Waypoint::Crossing([4.0, 4.0].into()), 17f64.sqrt() + 3.0)
    );
    let far = |corners: [i64; 4]| rectangle(corners.map(|v| (1 << 62) + v));
    let cross = Router::within(&[], &[[0, 3, 9, 4], [4, 0, 5, 7]].map(far)).unwrap();
    let ends = [[0, 3], [4, 7]].map(|end| end.map(|v| (1 << 62) + v));
    assert_eq!(length(&cross, ends), Ok(Some(17f64.sqrt() + 3.0)));
    let touching = Router::within(&[], &[[0, 0, 2, 2], [2, 2, 4, 4]].map(rectangle)).unwrap();
    assert_eq!(touching.route([1, 1], [3, 3]), Ok(None));
}

#[test]
fn threads_and_earlier_routes_change_nothing() {
    let mut rng = Rng::with_seed(2);
    let mut point = || [rng.i64(0..200), rng.i64(0..200)];
    let obstacles: Vec<_> =
        (0..400).map(|_| point()).map(|[x, y]| rectangle([x, y, x + 5, y + 3])).collect();
    let queries: Vec<_> = (0..60).map(|_| [point(), point()]).collect();
    let all = with_threads(3, || Router::new(&obstacles).unwrap().route_all(&queries));
    assert!(queries.iter().map(|&[a, b]| shortest_route(&obstacles, a, b)).eq(all));
}

#[test]
fn the_detour_is_the_shortest_way_round_one_obstacle() {
    let mut rng = Rng::with_seed(3);
    let mut inside = 0;
    for _ in 0..2_000 {
        let [a, b, c, start, goal] = [0; 5].map(|_| [rng.i32(0..6), rng.i32(0..6)]);
        match hull_detour(&[a, b, c], start, goal) {
            Ok(_) if planum::orient(a, b, c) == Ok(planum::Turn::Collinear) => {}
            Ok(detour) => {
                let shortest = shortest_route(&[[[a, b, c]]], start, goal).unwrap().unwrap();
                assert!(
                    (detour.length - shortest.length).abs() < 1e-12,
                    "{:?}",
                    [a, b, c, start, goal]
                );
            }
            Err(error) => inside += usize::from(matches!(error, Error::InsideHull { .. })),
        }
    }
    assert!(inside > 100);
}
