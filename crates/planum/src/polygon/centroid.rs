//! Centres of mass of areas, lines and points.

use super::area::shoelace_sign;
use super::outline::rings_of;
use super::ring::edges;
use super::wide::Wide;
use crate::kernel::exact::Exact;
use crate::kernel::number::Number;
use crate::kernel::point::check_rings;
use crate::{AsPoint, Coord, Point, Result};

/// The centre of mass of a polygon, each coordinate the nearest `f64`, in O(n).
///
/// Rings weigh as they do in [`area`](super::area()). If the area is zero, this is the centroid of
/// the rings as lines, or failing that as points: see [`collection_centroid`]. It is `None` if
/// there are no points.
///
/// # Errors
/// [`Error::NonFinite`](crate::Error::NonFinite).
///
/// ```
/// let rings = [[[0, 0], [6, 0], [6, 6], [0, 6]], [[1, 1], [3, 1], [3, 3], [1, 3]]];
/// assert_eq!(planum::polygon::centroid(&rings), Ok(Some([3.125, 3.125].into())));
/// ```
pub fn centroid<P: AsPoint>(polygon: &[impl AsRef<[P]>]) -> Result<Option<Point<f64>>> {
    multi_centroid(&[polygon])
}

/// The [`centroid`] of the region inside one ring.
///
/// # Errors
/// [`Error::NonFinite`](crate::Error::NonFinite), with the point's index.
///
/// ```
/// let centre = planum::polygon::ring_centroid(&[[0, 0], [6, 0], [0, 3]]);
/// assert_eq!(centre, Ok(Some([2.0, 1.0].into())));
/// ```
pub fn ring_centroid<P: AsPoint>(ring: &[P]) -> Result<Option<Point<f64>>> {
    centroid(&[ring])
}

/// The [centroid](super::centroid()) of all the parts together.
///
/// # Errors
/// [`Error::NonFinite`](crate::Error::NonFinite).
///
/// ```
/// let parts = [[[[0, 0], [3, 0], [0, 3]]], [[[6, 0], [9, 0], [6, 3]]]];
/// assert_eq!(planum::polygon::multi::centroid(&parts), Ok(Some([4.0, 1.0].into())));
/// ```
pub fn multi_centroid<P: AsPoint, R: AsRef<[P]>>(
    parts: &[impl AsRef<[R]>],
) -> Result<Option<Point<f64>>> {
    collection_centroid(&[], &[] as &[&[P]], parts)
}

/// The centre of mass of an open chain of points: see [`collection_centroid`].
///
/// # Errors
/// [`Error::NonFinite`](crate::Error::NonFinite), with the point's index.
///
/// ```
/// let centre = planum::polygon::line_centroid(&[[0, 0], [4, 0], [4, 4]]);
/// assert_eq!(centre, Ok(Some([3.0, 1.0].into())));
/// ```
pub fn line_centroid<P: AsPoint>(line: &[P]) -> Result<Option<Point<f64>>> {
    collection_centroid(&[], &[line], &[] as &[&[&[P]]])
}

/// The mean of points, each coordinate the nearest `f64`, in O(n); `None` if there are none.
///
/// # Errors
/// [`Error::NonFinite`](crate::Error::NonFinite), with the point's index.
///
/// ```
/// assert_eq!(planum::polygon::mean_point(&[[0, 0], [1, 4]]), Ok(Some([0.5, 2.0].into())));
/// ```
pub fn mean_point<P: AsPoint>(points: &[P]) -> Result<Option<Point<f64>>> {
    collection_centroid(points, &[] as &[&[P]], &[] as &[&[&[P]]])
}

/// The centre of mass of points, lines and polygons, in O(n). The highest dimension decides.
///
/// 1. If the polygons have an area, it is their centroid, each coordinate the nearest `f64`.
/// 2. Else, if lines and rings have a length, it is the mean of their edges' midpoints by length.
///    Each length is first rounded to 53 bits, so the result is off by at most 2^-52 of the extent
///    of the edges, before it is rounded itself.
/// 3. Else it is the mean of the points, with each line and ring as one point, rounded once.
///
/// It is `None` if there are no points at all.
///
/// # Errors
/// [`Error::NonFinite`](crate::Error::NonFinite), counting through the arguments in order.
///
/// ```
/// let (points, lines) = ([[9, 9]], [[[0, 0], [2, 0]]]);
/// let flat = [[[[0, 3], [1, 3], [0, 3]]]];
/// let centre = planum::polygon::collection_centroid(&points, &lines, &flat);
/// assert_eq!(centre, Ok(Some([0.75, 1.5].into())));
/// ```
pub fn collection_centroid<P: AsPoint, R: AsRef<[P]>>(
    points: &[P],
    lines: &[impl AsRef<[P]>],
    polygons: &[impl AsRef<[R]>],
) -> Result<Option<Point<f64>>> {
    let lines = lines.iter().map(AsRef::as_ref);
    let rings = rings_of(polygons).map(|(_, ring)| ring);
    check_rings([points].into_iter().chain(lines.clone()).chain(rings.clone()))?;
    let pairs = lines.clone().flat_map(|line| line.windows(2));
    let sides = pairs.map(|pair| (pair[0].to_point(), pair[1].to_point()));
    let firsts = lines.chain(rings.clone()).filter_map(<[P]>::first);
    Ok(Moments::<Wide>::of_areas(polygons)
        .try_centre()
        .or_else(|| Moments::<Exact>::of_areas(polygons).centre())
        .or_else(|| Moments::of_edges(sides.chain(rings.flat_map(edges))).centre())
        .or_else(|| Moments::of_points(points.iter().chain(firsts)).centre()))
}

/// The centre is `(x, y) / mass`.
struct Moments<N> {
    x: N,
    y: N,
    mass: N,
}

impl<N: Number> Moments<N> {
    fn zero() -> Self {
        Self { x: N::of(0), y: N::of(0), mass: N::of(0) }
    }

    /// Adds `weight` times the sum of two points, and `weight` once to the mass.
    #[inline(always)]
    fn with_edge<T: Coord>(self, a: Point<T>, b: Point<T>, weight: N) -> Self {
        Self {
            x: self.x + (N::of(a.x) + N::of(b.x)) * weight.clone(),
            y: self.y + (N::of(a.y) + N::of(b.y)) * weight.clone(),
            mass: self.mass + weight,
        }
    }

    fn of_areas<P: AsPoint, R: AsRef<[P]>>(parts: &[impl AsRef<[R]>]) -> Self {
        let mut sum = Self::zero();
        for (index, ring) in rings_of(parts) {
            let sign = shoelace_sign(ring);
            if sign.is_eq() {
                continue;
            }
            for (a, b) in edges(ring) {
                let (a, b) = if sign.is_lt() == index.is_hole() { (a, b) } else { (b, a) };
                sum = sum.with_edge(a, b, N::of(a.x) * N::of(b.y) - N::of(a.y) * N::of(b.x));
            }
        }
        // Each edge makes a triangle with the origin, whose centre is a third of `a + b`.
        Self { mass: sum.mass * N::of(3), ..sum }
    }
}

impl Moments<Wide> {
    fn try_centre(self) -> Option<Point<f64>> {
        let round = |moment: Wide| moment.try_round_quotient(self.mass);
        Some(Point::new(round(self.x)?, round(self.y)?))
    }
}

impl Moments<Exact> {
    fn of_edges<T: Coord>(edges: impl Iterator<Item = (Point<T>, Point<T>)>) -> Self {
        let apart =
            |a: T, b: T| if a < b { Exact::difference(b, a) } else { Exact::difference(a, b) };
        let sum = edges.filter(|(a, b)| a != b).fold(Self::zero(), |sum, (a, b)| {
            // The root is taken of a ratio near 1, so that it cannot leave the range of floats.
            let (dx, dy) = (apart(a.x, b.x), apart(a.y, b.y));
            let (squared, scale) = (&dx * &dx + &dy * &dy, dx + dy);
            let ratio = squared.round_root_of_quotient(&(&scale * &scale));
            sum.with_edge(a, b, scale * Exact::of(ratio))
        });
        Self { mass: sum.mass * Exact::of(2), ..sum }
    }

    fn of_points<'a, P: AsPoint + 'a>(points: impl Iterator<Item = &'a P>) -> Self {
        points.map(P::to_point).fold(Self::zero(), |sum, point| Self {
            x: sum.x + Exact::of(point.x),
            y: sum.y + Exact::of(point.y),
            mass: sum.mass + Exact::of(1),
        })
    }

    fn centre(self) -> Option<Point<f64>> {
        let round = |moment: &Exact| moment.round_quotient(&self.mass);
        self.mass.sign().is_ne().then(|| Point::new(round(&self.x), round(&self.y)))
    }
}
