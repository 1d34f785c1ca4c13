//! The crossing test: count the edges that a ray to the right passes through.

use super::Location;
use crate::geometry::Shape;
use crate::kernel::point::check_rings;
use crate::kernel::predicates::{is_between, turn};
use crate::polygon::edges;
use crate::trace::report;
use crate::{AsPoint, Coord, Error, Observer, Point, Result, Turn};

/// What the ray from the point to the right does at one edge. Edge `k` starts at vertex `k`.
///
/// By the half-open rule, a vertex at the height of the point counts as below the ray.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
#[cfg_attr(feature = "serde", serde(rename_all = "snake_case"))]
#[non_exhaustive]
pub enum Step {
    /// The ray misses the edge.
    Miss {
        /// The ring's index in the polygon.
        ring: usize,
        /// The edge's index in the ring.
        edge: usize,
    },
    /// The ray crosses the edge.
    Cross {
        /// The ring's index in the polygon.
        ring: usize,
        /// The edge's index in the ring.
        edge: usize,
        /// The crossings so far, with this one. An odd total means inside.
        crossings: usize,
    },
    /// The point lies on the edge, which ends the test.
    OnEdge {
        /// The ring's index in the polygon.
        ring: usize,
        /// The edge's index in the ring.
        edge: usize,
    },
}

/// Where `point` lies with respect to one ring, in O(n). Nothing is in an empty ring.
///
/// # Errors
/// [`Error::NonFinite`] with a vertex's index, or [`Error::InvalidArgument`] if `point` is not
/// finite.
///
/// ```
/// use planum::locate::{Location, in_ring};
///
/// let triangle = [[0, 0], [4, 0], [0, 4]];
/// assert_eq!(in_ring([1, 1], &triangle), Ok(Location::Inside));
/// assert_eq!(in_ring([2, 2], &triangle), Ok(Location::Boundary));
/// ```
pub fn in_ring<P: AsPoint>(point: impl AsPoint<Coord = P::Coord>, ring: &[P]) -> Result<Location> {
    in_polygon(point, &[ring])
}

/// Where `point` lies with respect to a polygon, by the even-odd rule over its rings, in O(n).
///
/// # Errors
/// As [`in_ring`]. Vertices are counted through all the rings.
///
/// ```
/// use planum::locate::{Location, in_polygon};
///
/// let with_hole = [vec![[0, 0], [9, 0], [9, 9], [0, 9]], vec![[1, 1], [5, 1], [1, 5]]];
/// assert_eq!(in_polygon([2, 2], &with_hole), Ok(Location::Outside));
/// ```
pub fn in_polygon<P: AsPoint, R: AsRef<[P]>>(
    point: impl AsPoint<Coord = P::Coord>,
    rings: &[R],
) -> Result<Location> {
    in_polygon_observed(point, rings, &mut ())
}

/// [`in_polygon`], reporting a [`Step`] for each edge in order.
///
/// # Errors
/// As [`in_polygon`].
///
/// ```
/// use planum::locate::{Step, in_polygon_observed};
///
/// let mut steps = Vec::new();
/// in_polygon_observed([1, 1], &[[[0, 0], [4, 0], [0, 4]]], &mut steps)?;
/// assert_eq!(steps[1], Step::Cross { ring: 0, edge: 1, crossings: 1 });
/// # Ok::<(), planum::Error>(())
/// ```
pub fn in_polygon_observed<P: AsPoint, R: AsRef<[P]>, O: Observer<Step>>(
    point: impl AsPoint<Coord = P::Coord>,
    rings: &[R],
    observer: &mut O,
) -> Result<Location> {
    let point = finite_query(point)?;
    check_rings(rings.iter().map(R::as_ref))?;
    Ok(count_crossings(point, rings, observer))
}

/// Where `point` lies with respect to polygons that may overlap, in O(n): inside if it is inside
/// any, else on the boundary if it is on that of any.
///
/// # Errors
/// As [`in_ring`]. Vertices are counted through all the polygons.
///
/// ```
/// use planum::locate::{Location, in_multipolygon};
///
/// let parts = [[[[0, 0], [4, 0], [0, 4]]], [[[1, 1], [9, 1], [1, 9]]]];
/// assert_eq!(in_multipolygon([2, 2], &parts), Ok(Location::Inside));
/// ```
pub fn in_multipolygon<P: AsPoint, R: AsRef<[P]>, G: AsRef<[R]>>(
    point: impl AsPoint<Coord = P::Coord>,
    polygons: &[G],
) -> Result<Location> {
    let point = finite_query(point)?;
    check_rings(polygons.iter().flat_map(G::as_ref).map(R::as_ref))?;
    let mut found = Location::Outside;
    for rings in polygons {
        match count_crossings(point, rings.as_ref(), &mut ()) {
            Location::Inside => return Ok(Location::Inside),
            Location::Boundary => found = Location::Boundary,
            Location::Outside => {}
        }
    }
    Ok(found)
}

/// As [`in_multipolygon`], for the polygons of a shape.
#[inline]
pub(crate) fn in_shape<T: Coord>(point: Point<T>, shape: Shape<'_, T>) -> Location {
    let (mut found, mut is_odd, mut is_on_edge) = (Location::Outside, false, false);
    for ([_, ring], vertices) in shape.rings() {
        if ring == 0 {
            if is_odd && !is_on_edge {
                return Location::Inside;
            }
            (is_odd, is_on_edge) = (false, false);
        }
        let Some(mut last) = vertices.last().map(AsPoint::to_point) else { continue };
        for vertex in vertices.iter().map(AsPoint::to_point) {
            match ray_at_edge(point, std::mem::replace(&mut last, vertex), vertex) {
                Ray::Misses => {}
                Ray::Crosses => is_odd = !is_odd,
                Ray::StartsOn => (found, is_on_edge) = (Location::Boundary, true),
            }
        }
    }
    if is_odd && !is_on_edge { Location::Inside } else { found }
}

fn count_crossings<P: AsPoint, R: AsRef<[P]>>(
    point: Point<P::Coord>,
    rings: &[R],
    observer: &mut impl Observer<Step>,
) -> Location {
    let mut crossings = 0;
    for (ring, vertices) in rings.iter().enumerate() {
        for (edge, (a, b)) in edges(vertices.as_ref()).enumerate() {
            match ray_at_edge(point, a, b) {
                Ray::Misses => report(observer, || Step::Miss { ring, edge }),
                Ray::Crosses => {
                    crossings += 1;
                    report(observer, || Step::Cross { ring, edge, crossings });
                }
                Ray::StartsOn => {
                    report(observer, || Step::OnEdge { ring, edge });
                    return Location::Boundary;
                }
            }
        }
    }
    Location::of_parity(crossings % 2 == 1)
}

pub(super) enum Ray {
    Misses,
    Crosses,
    StartsOn,
}

#[inline(always)]
pub(super) fn ray_at_edge<T: Coord>(point: Point<T>, a: Point<T>, b: Point<T>) -> Ray {
    // The half-open rule: an edge spans the heights from its lower end up to its upper end, without
    // that one. So a ray through a vertex counts the two edges there once if the ring passes across
    // it, and twice or not at all if the ring turns back. A horizontal edge is never crossed.
    let (a_above, b_above) = (a.y > point.y, b.y > point.y);
    if (a_above & b_above) | ((a.y < point.y) & (b.y < point.y)) {
        return Ray::Misses;
    }
    match turn(a, b, point) {
        Turn::Collinear if is_between(point, a, b) => Ray::StartsOn,
        Turn::Left if b_above => Ray::Crosses,
        Turn::Right if a_above => Ray::Crosses,
        _ => Ray::Misses,
    }
}

#[inline]
pub(super) fn finite_query<P: AsPoint>(point: P) -> Result<Point<P::Coord>> {
    let point = Some(point.to_point()).filter(|point| point.is_finite());
    point.ok_or(Error::InvalidArgument { name: "point", expected: "finite" })
}
