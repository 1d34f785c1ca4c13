//! Counting the points with whole coordinates in a polygon, by Pick's theorem.

use num_bigint::BigInt;

use super::outline::Outline;
use super::ring::edges;
use super::validity::validate;
use crate::kernel::coord::Scalar;
use crate::{AsPoint, Coord, Error, Point, Result};

/// How many points with whole coordinates a polygon holds.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
#[non_exhaustive]
pub struct LatticePoints {
    /// Those strictly inside.
    pub interior: u128,
    /// Those on a ring. A point where rings touch counts once.
    pub boundary: u128,
}

/// The exact numbers of lattice points inside a valid polygon and on its boundary.
///
/// It checks validity, and so takes O(n log n). Floats are accepted if they are whole.
///
/// # Errors
/// [`Error::NonFinite`], [`Error::TooLarge`], or [`Error::InvalidArgument`] if the polygon is not
/// [valid](super::find_problem) or a coordinate is not a whole number in the range of `i64`.
///
/// ```
/// let counts = planum::polygon::lattice_points(&[[[2, 4], [5, 5], [7, 3], [4, 1], [4, 3]]])?;
/// assert_eq!((counts.interior, counts.boundary), (6, 7));
/// # Ok::<(), planum::Error>(())
/// ```
pub fn lattice_points<P: AsPoint>(polygon: &[impl AsRef<[P]>]) -> Result<LatticePoints> {
    multi_lattice_points(&[polygon])
}

/// The [lattice points](super::lattice_points) of a valid multipolygon.
///
/// # Errors
/// As for one polygon.
///
/// ```
/// let touching = [[[[0, 0], [1, 0], [0, 1]]], [[[1, 0], [2, 0], [2, 1]]]];
/// assert_eq!(planum::polygon::multi::lattice_points(&touching)?.boundary, 5);
/// # Ok::<(), planum::Error>(())
/// ```
pub fn multi_lattice_points<P: AsPoint, R: AsRef<[P]>>(
    parts: &[impl AsRef<[R]>],
) -> Result<LatticePoints> {
    let invalid = |_| Error::InvalidArgument { name: "the polygon", expected: "valid" };
    let outline = Outline::new(parts)?.map_err(invalid)?;
    let points: Option<Vec<_>> = outline.points.iter().map(|&point| whole_point(point)).collect();
    let points = points.ok_or(Error::InvalidArgument {
        name: "every coordinate",
        expected: "a whole number in the range of i64",
    })?;
    let layout = validate(&outline).map_err(invalid)?;

    // A shell adds its A - B/2 + 1 inner points, and a hole takes away its A + B/2 + 1 points. Where
    // k rings of one part touch, that takes away k - 1 too many.
    let (mut doubled, mut boundary) = (BigInt::from(2 * layout.touches.within_parts), 0_u128);
    for ring in &outline.rings {
        let ring_points = &points[ring.first as usize..=ring.last as usize];
        let steps = edges(ring_points).map(|(a, b)| gcd(a.x.abs_diff(b.x), a.y.abs_diff(b.y)));
        let on_ring: u128 = steps.map(u128::from).sum();
        let enclosed = doubled_area(ring_points) + 2_u8;
        doubled += if ring.index.is_hole() { -enclosed } else { enclosed };
        doubled -= on_ring;
        boundary += on_ring;
    }
    // The plane of i64 has 2^128 points, and some are on the boundary.
    let interior = u128::try_from(doubled >> 1_u8).map_err(|_| Error::Overflow)?;
    Ok(LatticePoints { interior, boundary: boundary - layout.touches.count as u128 })
}

fn whole_point<T: Coord>(point: Point<T>) -> Option<Point<i64>> {
    Some(Point::new(whole(point.x)?, whole(point.y)?))
}

fn whole<T: Scalar>(value: T) -> Option<i64> {
    if T::INTEGER {
        return Some(value.dyadic().0);
    }
    let value = value.approx();
    i64::try_from(value as i128).ok().filter(|_| value.fract() == 0.0)
}

fn doubled_area(ring: &[Point<i64>]) -> BigInt {
    let (mut spilled, mut sum) = (BigInt::ZERO, 0_i128);
    for (a, b) in edges(ring) {
        let cross = i128::from(a.x) * i128::from(b.y) - i128::from(a.y) * i128::from(b.x);
        sum = sum.checked_add(cross).unwrap_or_else(|| {
            spilled += sum;
            cross
        });
    }
    (spilled + sum).into_parts().1.into()
}

fn gcd(mut a: u64, mut b: u64) -> u64 {
    while b != 0 {
        (a, b) = (b, a % b);
    }
    a
}
