//! Rings and their measures against big-integer oracles, on hard input of every type.

#[macro_use]
mod support;

use num::{BigInt, Signed, Zero};
use planum::polygon::{self, Winding, multi};
use planum::{Error, Point};
use support::{Big, Tested, cross, for_point_sets, nearest, on_integers, on_segment};

fn sides(ring: &[Big]) -> Vec<(&Big, &Big)> {
    ring.iter().zip(ring.iter().cycle().skip(1)).filter(|(a, b)| a != b).collect()
}

fn is_simple(ring: &[Big]) -> bool {
    let sides = sides(ring);
    let n = sides.len();
    let clash = |i: usize, j: usize| {
        let ((a, b), (c, d)) = (sides[i], sides[j]);
        let parts = |a, b, c, d| (cross(a, b, c) * cross(a, b, d)).is_negative();
        (j != (i + 1) % n && on_segment(c, a, b)) || (parts(a, b, c, d) && parts(c, d, a, b))
    };
    n > 2 && (0..n).all(|i| (0..n).all(|j| i == j || !clash(i, j)))
}

/// Six times the first moments, and twice the signed area.
fn moments(ring: &[Big]) -> [BigInt; 3] {
    sides(ring).into_iter().fold(Default::default(), |[x, y, area]: [BigInt; 3], (a, b)| {
        let weight = &a[0] * &b[1] - &a[1] * &b[0];
        [x + (&a[0] + &b[0]) * &weight, y + (&a[1] + &b[1]) * &weight, area + weight]
    })
}

fn check_rings<T: Tested>() {
    for_point_sets::<T>(&[0, 1, 2, 3, 4, 5, 6, 12], 12, |name, ring| {
        let (big, scale) = on_integers(ring);
        let simple = is_simple(&big);
        assert_eq!(polygon::is_simple(ring), Ok(simple), "{name} {ring:?}");

        let doubled = moments(&big)[2].clone();
        let keeps_side = |(a, b)| big.iter().all(|c| !(cross(a, b, c) * &doubled).is_negative());
        let convex = simple && sides(&big).into_iter().all(keeps_side);
        assert_eq!(polygon::is_convex(ring), Ok(convex), "{ring:?}");
        let way =
            if doubled.is_negative() { Winding::Clockwise } else { Winding::CounterClockwise };
        assert_eq!(polygon::winding(ring), Ok((!doubled.is_zero()).then_some(way)));
        let area = Ok(nearest(doubled, &scale * &scale * 2));
        assert_eq!(polygon::signed_ring_area(ring), area, "{ring:?}");
        assert_eq!(polygon::signed_area(&[ring]), area);
        assert_eq!(polygon::signed_ring_area_observed(ring, &mut Vec::new()), area);

        let half = ring.len() / 2;
        let [shell, hole] = [&big[..half], &big[half..]].map(|ring| {
            let sums = moments(ring);
            let sign = sums[2].signum();
            sums.map(|sum| sum * &sign)
        });
        let [x, y, doubled] = [0, 1, 2].map(|k| &shell[k] - &hole[k]);
        let rings = [&ring[..half], &ring[half..]];
        assert_eq!(polygon::area(&rings), Ok(nearest(doubled.clone(), &scale * &scale * 2)));
        if !doubled.is_zero() {
            let want =
                [x, y].map(|sum| nearest(sum * doubled.signum(), doubled.abs() * &scale * 3));
            assert_eq!(polygon::centroid(&rings), Ok(Some(want.into())), "{rings:?}");
        }
    });
}

#[test]
fn rings_match_the_oracle() {
    for_all_types!(check_rings);
}

#[test]
fn symmetric_and_long_rings_have_the_nearest_area_and_centroid() {
    let mut rng = fastrand::Rng::with_seed(3);
    for half in [2, 2, 2, 3, 5].repeat(200).into_iter().chain([24, 25, 1_024, 1_025, 2_100]) {
        // Within one binade the half-turn is exact, and the centre is often halfway between floats.
        let mut draw = || [0; 2].map(|_| 1.25 + rng.f64() / 8.0);
        let (mut ring, far): (Vec<_>, _) = ((0..half).map(|_| draw()).collect(), draw());
        let turned = |at: usize| [0, 1].map(|axis| far[axis] - (ring[at][axis] - ring[0][axis]));
        ring.extend((0..half).map(turned).collect::<Vec<_>>());
        if rng.u8(..4) == 0 {
            ring[half - 1][1] = ring[half - 1][1].next_up();
        }
        ring.extend(rng.bool().then_some(ring[0]));
        let (big, scale) = on_integers(&ring);
        let [x, y, doubled] = moments(&big);
        let want = [x, y].map(|sum| nearest(sum, &doubled * &scale * 3));
        assert_eq!(polygon::ring_centroid(&ring), Ok(Some(want.into())), "{ring:?}");
        assert_eq!(polygon::signed_ring_area(&ring), Ok(nearest(doubled, &scale * &scale * 2)));
    }
}

fn check_connect<T: Tested>() {
    for_point_sets::<T>(&[0, 1, 2, 3, 5, 14], 3, |_, points| {
        let (big, _) = on_integers(points);
        let is_flat = sides(&big).iter().all(|(a, b)| big.iter().all(|c| cross(a, b, c).is_zero()));
        if is_flat {
            return assert_eq!(polygon::connect(points), Err(Error::AllCollinear));
        }
        let mut order = polygon::connect(points).unwrap();
        let ring: Vec<_> = order.iter().map(|&at| big[at].clone()).collect();
        assert!(is_simple(&ring) && moments(&ring)[2].is_positive(), "{points:?}");
        let ring: Vec<_> = order.iter().map(|&at| points[at]).collect();
        assert_eq!(polygon::is_simple(&ring), Ok(true), "{ring:?}");
        order.sort_unstable();
        assert!(order.into_iter().eq((0..big.len()).filter(|&at| !big[..at].contains(&big[at]))));
    });
}

#[test]
fn connected_points_make_a_simple_ring() {
    for_all_types!(check_connect);
}

#[test]
fn worked_values() {
    let pick = [[2, 4], [5, 5], [7, 3], [4, 1], [4, 3]];
    assert_eq!(polygon::ring_area(&pick), Ok(8.5));
    assert_eq!(polygon::ring_area(&pick.map(|p| p.map(|v| f64::from(v) + 1e15))), Ok(8.5));
    let xs = [0.0, 1.5, 2.5, 3.5, 5.0, 5.0, 3.5, 2.5, 1.5, 0.0];
    let ring: Vec<_> = xs.into_iter().zip([0, 0, -1, 0, 0, 2, 2, 3, 2, 2].map(f64::from)).collect();
    assert_eq!(polygon::ring_area(&ring), Ok(12.0));
    let tangle = [[1, 6], [10, 5], [3, 15], [7, 1], [2, 11], [8, 3], [8, 14], [3, 2], [4, 16]];
    assert_eq!(polygon::is_simple(&tangle), Ok(false));
}

#[test]
fn lattice_counts_cover_all_of_i64() {
    let (low, high) = (i64::MIN, i64::MAX);
    let square = [[low, low], [high, low], [high, high], [low, high]];
    let (counts, side) = (polygon::lattice_points(&[square]).unwrap(), u128::from(u64::MAX));
    assert_eq!((counts.interior, counts.boundary), ((side - 1) * (side - 1), 4 * side));
    let fractional = polygon::lattice_points(&[[[0.0, 0.0], [1.5, 0.0], [0.0, 1.0]]]);
    assert!(matches!(fractional, Err(Error::InvalidArgument { .. })));
}

#[test]
fn flat_shapes_have_centroids_at_any_size() {
    for size in [5e-324, 1.0, f64::MAX] {
        let flat = [[-size, size], [size, size], [0.0, size]];
        assert_eq!(polygon::ring_centroid(&flat), Ok(Some(Point::new(0.0, size))));
        assert_eq!(polygon::ring_centroid(&[[size; 2]; 3]), Ok(Some(Point::new(size, size))));
    }
}

#[test]
fn a_bad_number_is_counted_through_the_rings() {
    let good = [[0.0, 0.0], [4.0, 0.0], [0.0, 4.0]];
    for bad in [[f64::NAN, 1.0], [f64::INFINITY, 1.0], [1.0, f64::NEG_INFINITY]] {
        let parts = [[good], [[good[0], bad, good[1]]]];
        let error = Some(Error::NonFinite { index: 4 });
        assert_eq!(multi::area(&parts).err(), error);
        assert_eq!(multi::perimeter(&parts).err(), error);
        assert_eq!(multi::centroid(&parts).err(), error);
        assert_eq!(multi::find_problem(&parts).err(), error);
        assert_eq!(multi::lattice_points(&parts).err(), error);
    }
}
