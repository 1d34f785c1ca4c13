//! Routes against a plain search that tries every pair of places, a hair's breadth off the walls.

#[macro_use]
mod support;

use fastrand::Rng;
use planum::route::{Router, Waypoint, hull_detour};
use planum::{End, Error, shortest_route, with_threads};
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
/// bends are tried on tiny rings about the given ends and the vertices. `Err` if an end has no room.
fn oracle(
    obstacles: &[Polygon],
    region: Option<&Polygon>,
    ends: [[i64; 2]; 2],
) -> Result<Option<f64>, End> {
    let solid: Vec<_> = obstacles.iter().map(sides).collect();
    let room = region.map(sides);
    let walls: Vec<_> = solid.iter().chain(&room).flatten().copied().collect();
    let is_free = |&p: &Fine| {
        !solid.iter().any(|s| holds(s, p))
            && room.as_ref().is_none_or(|r| holds(r, p))
            && !walls.iter().any(|&w| meet(p, p, w))
    };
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
    let mut vertices: Vec<_> = walls.iter().map(|wall| wall[0]).collect();
    vertices.sort_unstable();
    vertices.dedup();
    let others = vertices.into_iter().flat_map(about).chain(goals.iter().copied());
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
            if through < *best && !walls.iter().any(|&wall| meet(p, *q, wall)) {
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
        // Repeats change no route, but bring in the extra sites that dense scenes get.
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
            let want = oracle(&obstacles, region.as_ref(), ends);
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
