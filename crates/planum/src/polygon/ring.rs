//! The measures and shape of one ring, and the total length of several.

use std::cmp::Ordering;

use super::Step;
use super::area::{shoelace, shoelace_sign};
use super::outline::rings_of;
use crate::kernel::coord::compare;
use crate::kernel::exact::Exact;
use crate::kernel::float::total_length;
use crate::kernel::point::check_finite;
use crate::kernel::point::check_rings;
use crate::kernel::predicates::turn;
use crate::{AsPoint, Coord, Observer, Point, Result, Turn};

/// The way round that a ring runs, with y up.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
#[cfg_attr(feature = "serde", serde(rename_all = "snake_case"))]
pub enum Winding {
    /// Its signed area is negative.
    Clockwise,
    /// Its signed area is positive.
    CounterClockwise,
}

impl Winding {
    fn of_sign(sign: Ordering) -> Option<Self> {
        match sign {
            Ordering::Less => Some(Self::Clockwise),
            Ordering::Equal => None,
            Ordering::Greater => Some(Self::CounterClockwise),
        }
    }
}

/// The nearest `f64` to a ring's shoelace sum: its area, positive if it runs counter-clockwise.
///
/// It takes O(n), and is as accurate far from the origin as near it. Fewer than three points
/// have area 0.
///
/// # Errors
/// [`Error::NonFinite`](crate::Error::NonFinite), with the point's index.
///
/// ```
/// let ring = [[2, 4], [5, 5], [7, 3], [4, 1], [4, 3]];
/// assert_eq!(planum::polygon::signed_ring_area(&ring), Ok(-8.5));
/// ```
pub fn signed_ring_area<P: AsPoint>(ring: &[P]) -> Result<f64> {
    check_finite(ring)?;
    Ok(shoelace(ring))
}

/// [`signed_ring_area`], with a [`Step::Term`] for each edge.
///
/// # Errors
/// [`Error::NonFinite`](crate::Error::NonFinite), with the point's index.
///
/// ```
/// use planum::polygon::{Step, signed_ring_area_observed};
///
/// let mut steps = Vec::new();
/// assert_eq!(signed_ring_area_observed(&[[1, 0], [5, 0], [1, 3]], &mut steps), Ok(6.0));
/// assert_eq!(steps[2], Step::Term { from: 2, to: 0, area: -1.5, total: 6.0 });
/// ```
pub fn signed_ring_area_observed<P: AsPoint>(
    ring: &[P],
    observer: &mut impl Observer<Step>,
) -> Result<f64> {
    if !observer.is_active() {
        return signed_ring_area(ring);
    }
    check_finite(ring)?;
    let mut total = Exact::default();
    for (from, (a, b)) in edges(ring).enumerate() {
        let cross = Exact::of(a.x) * Exact::of(b.y) - Exact::of(a.y) * Exact::of(b.x);
        let area = cross * Exact::of(0.5);
        total = total + area.clone();
        let to = (from + 1) % ring.len();
        observer.observe(Step::Term { from, to, area: area.round(), total: total.round() });
    }
    Ok(total.round())
}

/// The absolute value of [`signed_ring_area`].
///
/// # Errors
/// [`Error::NonFinite`](crate::Error::NonFinite), with the point's index.
///
/// ```
/// assert_eq!(planum::polygon::ring_area(&[[0, 0], [0, 3], [4, 0]]), Ok(6.0));
/// ```
pub fn ring_area<P: AsPoint>(ring: &[P]) -> Result<f64> {
    signed_ring_area(ring).map(f64::abs)
}

/// The length of the way round a ring, within 8 ulps, in O(n). Two points give twice their distance.
///
/// # Errors
/// [`Error::NonFinite`](crate::Error::NonFinite), with the point's index.
///
/// ```
/// assert_eq!(planum::polygon::ring_perimeter(&[[0, 0], [0, 3], [4, 0]]), Ok(12.0));
/// ```
pub fn ring_perimeter<P: AsPoint>(ring: &[P]) -> Result<f64> {
    check_finite(ring)?;
    Ok(length_of(edges(ring)))
}

/// The length of all of a polygon's rings, holes included, within 8 ulps, in O(n).
///
/// # Errors
/// [`Error::NonFinite`](crate::Error::NonFinite).
///
/// ```
/// let rings = [[[0, 0], [12, 0], [0, 9]], [[1, 1], [5, 1], [1, 4]]];
/// assert_eq!(planum::polygon::perimeter(&rings), Ok(48.0));
/// ```
pub fn perimeter<P: AsPoint>(polygon: &[impl AsRef<[P]>]) -> Result<f64> {
    multi_perimeter(&[polygon])
}

/// The length of all the rings of all parts, within 8 ulps, in O(n).
///
/// # Errors
/// [`Error::NonFinite`](crate::Error::NonFinite).
///
/// ```
/// let parts = [[[[0, 0], [4, 0], [0, 3]]], [[[5, 0], [9, 0], [5, 3]]]];
/// assert_eq!(planum::polygon::multi::perimeter(&parts), Ok(24.0));
/// ```
pub fn multi_perimeter<P: AsPoint, R: AsRef<[P]>>(parts: &[impl AsRef<[R]>]) -> Result<f64> {
    let rings = rings_of(parts).map(|(_, ring)| ring);
    check_rings(rings.clone())?;
    Ok(length_of(rings.flat_map(edges)))
}

/// The total length of edges between finite points.
pub(crate) fn length_of<T: Coord>(edges: impl Iterator<Item = Edge<T>> + Clone) -> f64 {
    total_length(edges.map(|(a, b)| (b.x.minus(a.x), b.y.minus(a.y))))
}

/// The way round that a ring runs, by the exact sign of its shoelace sum, in O(n).
///
/// It is `None` if the sum is zero, which it never is for a simple ring.
///
/// # Errors
/// [`Error::NonFinite`](crate::Error::NonFinite), with the point's index.
///
/// ```
/// use planum::polygon::{Winding, winding};
///
/// assert_eq!(winding(&[[0, 0], [0, 3], [4, 0]]), Ok(Some(Winding::Clockwise)));
/// assert_eq!(winding(&[[0, 0], [1, 1], [2, 2]]), Ok(None));
/// ```
pub fn winding<P: AsPoint>(ring: &[P]) -> Result<Option<Winding>> {
    check_finite(ring)?;
    Ok(winding_of(ring))
}

/// The [`winding`] of finite points.
pub(crate) fn winding_of<P: AsPoint>(ring: &[P]) -> Option<Winding> {
    Winding::of_sign(shoelace_sign(ring))
}

/// The [`ring_area`] and the [`winding`] of finite points, from one sum unless that rounds to zero.
pub(crate) fn area_and_winding<P: AsPoint>(ring: &[P]) -> (f64, Option<Winding>) {
    let area = shoelace(ring);
    (area.abs(), Winding::of_sign(compare(area, 0.0)).or_else(|| winding_of(ring)))
}

/// Whether a ring is simple and encloses a convex region, in O(n).
///
/// Repeated neighbours and points along an edge are allowed. A ring on one line is not convex, nor
/// is one that goes round more than once.
///
/// # Errors
/// [`Error::NonFinite`](crate::Error::NonFinite), with the point's index.
///
/// ```
/// use planum::polygon::is_convex;
///
/// assert_eq!(is_convex(&[[0, 0], [1, 0], [2, 0], [1, 2]]), Ok(true));
/// let pentagram = [[0, 10], [6, -8], [-10, 3], [10, 3], [-6, -8]];
/// assert_eq!(is_convex(&pentagram), Ok(false));
/// ```
pub fn is_convex<P: AsPoint>(ring: &[P]) -> Result<bool> {
    check_finite(ring)?;
    Ok(is_convex_ring(ring))
}

/// [`is_convex`] for finite points.
pub(crate) fn is_convex_ring<P: AsPoint>(ring: &[P]) -> bool {
    let sides = edges(ring).filter(|(a, b)| a != b);
    let (mut bend, mut reversals) = (Turn::Collinear, 0_usize);
    for ((a, b), (_, c)) in sides.clone().zip(sides.cycle().skip(1)) {
        let reverses = a.precedes(b) != b.precedes(c);
        reversals += usize::from(reverses);
        match turn(a, b, c) {
            Turn::Collinear if reverses => return false,
            Turn::Collinear => {}
            here if here == bend.reverse() => return false,
            here => bend = here,
        }
    }
    // A ring that always bends one way changes between rightward and leftward twice a lap.
    reversals == 2
}

/// The number of vertices without a closing one.
#[inline(always)]
pub(crate) fn open_len<P: AsPoint>(ring: &[P]) -> usize {
    let is_closed = matches!(ring, [first, .., last] if first.to_point() == last.to_point());
    ring.len() - usize::from(is_closed)
}

/// The start and the end.
pub(crate) type Edge<T> = (Point<T>, Point<T>);

/// Each point with the next, and the last with the first.
pub(crate) fn edges<P: AsPoint>(ring: &[P]) -> impl Iterator<Item = Edge<P::Coord>> + Clone {
    let inner = ring.windows(2).map(|pair| (&pair[0], &pair[1]));
    inner.chain(ring.last().zip(ring.first())).map(|(a, b)| (a.to_point(), b.to_point()))
}
