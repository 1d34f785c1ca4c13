//! Counting the points with whole coordinates in a polygon, by Pick's theorem.

use super::ProblemKind;
use super::area::shoelace_sign;
use super::outline::{Outline, rings_of};
use super::ring::edges;
use super::touch::TouchCounts;
use super::validity::{Validator, checked_count};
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
    let (rings, mut validator) = (rings_of(parts), Validator::default());
    let problem = validator.find_problem(rings.clone(), checked_count(rings.clone())?);
    let is_short = problem.is_some_and(|problem| problem.kind == ProblemKind::TooFewPoints);
    let mut points = rings.flat_map(|(_, ring)| ring).map(P::to_point);
    if !is_short && !points.all(|point| is_whole(point.x) && is_whole(point.y)) {
        let expected = "a whole number in the range of i64";
        Err(Error::InvalidArgument { name: "every coordinate", expected })
    } else if problem.is_some() {
        Err(Error::InvalidArgument { name: "the polygon", expected: "valid" })
    } else {
        Ok(validator.lattice_points())
    }
}

/// The lattice points of a valid outline with whole coordinates.
///
/// A shell adds its `A - B/2 + 1` inner points, and a hole takes away its `A + B/2 + 1` points.
/// Where `k` rings of one part touch, that takes away `k - 1` too many.
pub(super) fn count<T: Coord>(outline: &Outline<T>, touches: TouchCounts) -> LatticePoints {
    // The plane of i64 has 2^128 points, and some are on the boundary. So the count may be taken
    // modulo 2^128, if the halves that are left over are kept apart.
    let (mut interior, mut halves, mut boundary) = (touches.within_parts as u128, 0_i128, 0);
    for ring in &outline.rings {
        let (points, is_hole) = (outline.points_of(ring), ring.index.is_hole());
        let adds = shoelace_sign(points).is_lt() == is_hole;
        for (a, b) in edges(points) {
            let (a, b) = if adds { (whole(a), whole(b)) } else { (whole(b), whole(a)) };
            let cross = i128::from(a.x) * i128::from(b.y) - i128::from(a.y) * i128::from(b.x);
            let steps = gcd(a.x.abs_diff(b.x), a.y.abs_diff(b.y));
            interior = interior.wrapping_add_signed(cross >> 1);
            halves += (cross & 1) - i128::from(steps);
            boundary += u128::from(steps);
        }
        halves += if is_hole { -2 } else { 2 };
    }
    let interior = interior.wrapping_add_signed(halves / 2);
    LatticePoints { interior, boundary: boundary - touches.count as u128 }
}

fn is_whole<T: Scalar>(value: T) -> bool {
    let value = value.approx();
    T::INTEGER || (value.fract() == 0.0 && i64::try_from(value as i128).is_ok())
}

fn whole<T: Coord>(point: Point<T>) -> Point<i64> {
    let whole = |value: T| if T::INTEGER { value.dyadic().0 } else { value.approx() as i64 };
    Point::new(whole(point.x), whole(point.y))
}

fn gcd(mut a: u64, mut b: u64) -> u64 {
    while b != 0 {
        (a, b) = (b, a % b);
    }
    a
}
