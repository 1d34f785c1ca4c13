//! Validity and lattice counts against brute force on a small grid, where rings often touch.

use std::collections::{BTreeSet, HashSet};

use fastrand::Rng;
use planum::polygon::{self, ProblemKind, multi};

type Xy = [i64; 2];
type Ring = Vec<Xy>;

fn side(a: Xy, b: Xy, c: Xy) -> i64 {
    ((b[0] - a[0]) * (c[1] - a[1]) - (b[1] - a[1]) * (c[0] - a[0])).signum()
}

fn edges(ring: &Ring) -> Vec<(Xy, Xy)> {
    let next = ring.iter().copied().cycle().skip(1);
    ring.iter().copied().zip(next).filter(|(a, b)| a != b).collect()
}

fn on((a, b): (Xy, Xy), p: Xy) -> bool {
    side(a, b, p) == 0 && a.min(b) <= p && p <= a.max(b)
}

fn on_ring(ring: &Ring, p: Xy) -> bool {
    edges(ring).into_iter().any(|edge| on(edge, p))
}

fn crosses((a, b): (Xy, Xy), (c, d): (Xy, Xy)) -> bool {
    side(a, b, c) * side(a, b, d) < 0 && side(c, d, a) * side(c, d, b) < 0
}

/// Strictly inside, by the even-odd rule.
fn inside(rings: &[Ring], p: Xy) -> bool {
    let hit =
        |&(a, b): &(Xy, Xy)| (a[1] > p[1]) != (b[1] > p[1]) && (side(a, b, p) > 0) == (b[1] > a[1]);
    !rings.iter().any(|ring| on_ring(ring, p))
        && rings.iter().flat_map(edges).filter(hit).count() % 2 == 1
}

fn is_simple(ring: &Ring) -> bool {
    let edges = edges(ring);
    let n = edges.len();
    let clash = |i: usize, j: usize| {
        crosses(edges[i], edges[j]) || (j != (i + 1) % n && on(edges[i], edges[j].0))
    };
    n > 2 && (0..n).all(|i| (0..n).all(|j| i == j || !clash(i, j)))
}

/// The midpoints of a ring's edges once they are cut at all `vertices`, which are even.
fn samples(ring: &Ring, vertices: &BTreeSet<Xy>) -> Vec<Xy> {
    let mut samples = Vec::new();
    for edge in edges(ring) {
        let cuts: Vec<_> = vertices.iter().filter(|&&p| on(edge, p)).collect();
        samples.extend(cuts.windows(2).map(|pair| [0, 1].map(|k| (pair[0][k] + pair[1][k]) / 2)));
    }
    samples
}

/// Whether the rings and the points where they touch form no loop.
fn is_connected(rings: &[Ring], vertices: &BTreeSet<Xy>) -> bool {
    let mut colours: Vec<_> = (0..rings.len()).collect();
    vertices.iter().all(|&p| {
        let here: Vec<_> =
            (0..rings.len()).filter(|&k| on_ring(&rings[k], p)).map(|k| colours[k]).collect();
        colours
            .iter_mut()
            .filter(|colour| here.contains(colour))
            .for_each(|colour| *colour = here[0]);
        here.iter().collect::<HashSet<_>>().len() == here.len()
    })
}

fn is_valid(parts: &[Vec<Ring>]) -> bool {
    let vertices: BTreeSet<Xy> = parts.iter().flatten().flatten().copied().collect();
    let rings = || {
        let numbered = parts.iter().enumerate();
        numbered.flat_map(|(part, rings)| {
            rings.iter().enumerate().map(move |(k, ring)| ((part, k), ring))
        })
    };
    let placed = |(i, a): ((usize, usize), &Ring), (j, b): ((usize, usize), &Ring)| {
        let within = |p| inside(std::slice::from_ref(b), p);
        let allowed = |p| match (i.1, j.1) {
            _ if i.0 != j.0 => !inside(&parts[j.0], p),
            (_, 0) => within(p),
            _ => !within(p),
        };
        !edges(a).into_iter().any(|e| edges(b).into_iter().any(|f| crosses(e, f)))
            && samples(a, &vertices).into_iter().all(|p| !on_ring(b, p) && allowed(p))
    };
    rings().all(|(_, ring)| is_simple(ring))
        && rings().all(|a| rings().all(|b| a.0 == b.0 || placed(a, b)))
        && parts.iter().all(|rings| is_connected(rings, &vertices))
}

fn random_ring(rng: &mut Rng) -> Ring {
    let size = rng.i64(1..=6);
    let corner = [0; 2].map(|_| rng.i64(0..=6 - size));
    let mut ring: Ring = if rng.u8(..4) == 0 {
        [[0, 0], [size, 0], [size, size], [0, size]].into()
    } else {
        (0..3 + rng.usize(..3) * rng.usize(..3))
            .map(|_| [0; 2].map(|_| rng.i64(0..=size)))
            .collect()
    };
    if rng.bool() {
        ring.reverse();
    }
    ring.into_iter().map(|p| [0, 1].map(|k| 2 * (p[k] + corner[k]))).collect()
}

#[test]
fn growing_multipolygons_match_brute_force() {
    let (mut rng, mut kinds) = (Rng::with_seed(3), HashSet::new());
    for _ in 0..500 {
        let mut parts = Vec::<Vec<Ring>>::new();
        if rng.bool() {
            parts.push(vec![vec![[0, 0], [12, 0], [12, 12], [0, 12]]]);
        }
        for _ in 0..60 {
            let mut trial = parts.clone();
            match trial.get_mut(rng.usize(..=parts.len())) {
                Some(rings) => rings.push(random_ring(&mut rng)),
                None => trial.push(vec![random_ring(&mut rng)]),
            }
            let problem = multi::find_problem(&trial).unwrap();
            assert_eq!(problem.is_none(), is_valid(&trial), "{trial:?} {problem:?}");
            match problem {
                Some(problem) => drop(kinds.insert(problem.kind)),
                None => parts = trial,
            }
        }
        let grid = || (0..13).flat_map(|x| (0..13).map(move |y| [x, y]));
        let interior = grid().filter(|&p| inside(&parts.concat(), p)).count();
        let boundary =
            grid().filter(|&p| parts.iter().flatten().any(|ring| on_ring(ring, p))).count();
        let counts = multi::lattice_points(&parts).unwrap();
        assert_eq!(
            [counts.interior, counts.boundary],
            [interior as u128, boundary as u128],
            "{parts:?}"
        );
    }
    assert_eq!(kinds.len(), 8, "{kinds:?}");
}

#[test]
fn long_rings_with_one_moved_point_match_brute_force() {
    let (mut rng, mut simple) = (Rng::with_seed(4), 0);
    for _ in 0..100 {
        let points: Ring = (0..40).map(|_| [0; 2].map(|_| rng.i64(0..14))).collect();
        let mut ring: Ring =
            polygon::connect(&points).unwrap().into_iter().map(|at| points[at]).collect();
        for _ in 0..200 {
            let mut trial = ring.clone();
            let at = rng.usize(..trial.len());
            trial[at] = trial[at].map(|v| v + rng.i64(-3..=3));
            let want = is_simple(&trial);
            assert_eq!(polygon::is_simple(&trial), Ok(want), "{trial:?}");
            if want {
                (ring, simple) = (trial, simple + 1);
            }
        }
    }
    assert!((1_000..19_000).contains(&simple), "{simple}");
}

#[test]
fn very_many_rings_may_touch_at_one_point_or_nest() {
    let n = 50_000;
    let mut rings = vec![vec![[0, 0], [9, -1], [9, 20 * n], [0, 20 * n]]];
    rings.extend((0..n).map(|k| vec![[0, 0], [5, 2 * k], [5, 2 * k + 1]]));
    assert_eq!(polygon::find_problem(&rings), Ok(None));
    rings.push(vec![[5, 0], [7, 0], [5, 3], [6, 1]]);
    let problem = polygon::find_problem(&rings).unwrap().unwrap();
    assert_eq!(
        (problem.kind, problem.at),
        (ProblemKind::DisconnectedInterior, Some([5.0, 3.0].into()))
    );

    let square = |r: i64| [[-r, -r], [r, -r], [r, r], [-r, r]];
    let nested: Vec<_> = (1..n).map(|k| [square(2 * k + 1), square(2 * k)]).collect();
    assert_eq!(multi::find_problem(&nested), Ok(None));
}
