//! Centres of mass of areas, lines and points.

use fearless_simd::{Level, Simd};

use super::area::shoelace_sign;
use super::outline::{Rings, rings_of};
use super::ring::{Edge, edges, open_len};
use super::ring_sum::{Block, FourRings, Lanes, RingSum, Terms, sum_side_by_side};
use crate::kernel::coord::{Scalar, ordered};
use crate::kernel::float::{Float, midpoint};
use crate::kernel::number::{Arithmetic, DoubleDouble, Rounding, cross, dot, offset, rounded};
use crate::kernel::point::check_rings;
use crate::kernel::simd::fused;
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
    check_rings([points].into_iter().chain(lines.clone()).chain(rings))?;
    let pairs = lines.clone().flat_map(|line| line.windows(2));
    let sides = pairs.map(|pair| (pair[0].to_point(), pair[1].to_point()));
    let lone = points.iter().chain(lines.filter_map(<[P]>::first)).map(P::to_point);
    Ok(centroid_of(|| (lone, sides), rings_of(polygons)))
}

/// [`collection_centroid`] of finite points. If the rings have no area, it asks for the `rest`: the
/// lone points with the first of each line, and the edges of the lines.
#[inline]
pub(crate) fn centroid_of<'a, P: AsPoint + 'a, Points, Edges>(
    rest: impl FnOnce() -> (Points, Edges),
    rings: impl Rings<'a, P>,
) -> Option<Point<f64>>
where
    Points: Iterator<Item = Point<P::Coord>> + Clone,
    Edges: Iterator<Item = Edge<P::Coord>> + Clone,
{
    // With no mass the centre is NaN. Asking first whether there is anything saves the exact stage.
    let with_mass = |[x, y]: [f64; 2]| (!x.is_nan()).then_some(Point::new(x, y));
    let mut chains = rings.clone().map(|(_, ring)| ring);
    let of_areas = chains.next().and_then(|shell| {
        let symmetric = chains.next().is_none().then(|| centre_of_symmetry(shell)).flatten();
        symmetric
            .or_else(|| with_mass(rounded!(|N| Moments::<N>::of_areas(rings.clone()).centre())))
    });
    of_areas.or_else(|| {
        let ((points, sides), chains) = (rest(), rings.map(|(_, ring)| ring));
        let sides = sides.chain(chains.clone().flat_map(edges)).filter(|(a, b)| a != b);
        let points = points.chain(chains.filter_map(<[P]>::first).map(P::to_point));
        with_mass(match sides.clone().next() {
            Some(_) => rounded!(|N| Moments::<N>::of_edges(sides.clone()).centre()),
            None => rounded!(|N| Moments::<N>::of_points(points.clone()).centre()),
        })
    })
}

/// The centroid of the region inside each ring, where the filter settles it.
pub(crate) fn four_centroids(rings: FourRings<'_>) -> [Option<Point<f64>>; 4] {
    let Some(simd) = fused(Level::new()) else { return [None; 4] };
    let [xs, ys]: [[f64; 4]; 2] = simd.vectorize(
        #[inline(always)]
        || {
            let ([x, y], sums) = sum_side_by_side::<_, Fan, 3>(simd, rings);
            let first = [Lanes::exactly(x), Lanes::exactly(y)];
            let own = Moments::of_fan(first, sums, Lanes::exactly(x.splat_like(1.5)));
            [own.x.round_over(own.mass).into(), own.y.round_over(own.mass).into()]
        },
    );
    std::array::from_fn(|k| Some(Point::new(xs[k], ys[k])).filter(|centre| centre.is_finite()))
}

/// The centroid of a ring that has an area and is the same after a half-turn, as a rectangle is.
#[inline]
fn centre_of_symmetry<P: AsPoint>(ring: &[P]) -> Option<Point<f64>> {
    let (near, far) = ring[..open_len(ring)].split_at(open_len(ring) / 2);
    let (a, b) = (near.first()?.to_point(), far.first()?.to_point());
    let are_opposite = |(near, far): (&P, &P)| {
        let (p, q) = (near.to_point(), far.to_point());
        p.x.exact_minus(a.x) == b.x.exact_minus(q.x) && p.y.exact_minus(a.y) == b.y.exact_minus(q.y)
    };
    let is_symmetric = near.len() == far.len() && near.iter().zip(far).skip(1).all(are_opposite);
    if !is_symmetric || shoelace_sign(ring).is_eq() {
        return None;
    }
    Some(Point::new(midpoint(a.x, b.x)?, midpoint(a.y, b.y)?))
}

/// The centre is `(x, y) / mass`.
struct Moments<N> {
    x: N,
    y: N,
    mass: N,
}

/// Each edge makes a triangle with the first vertex, whose centre is a third of its ends' offsets.
/// Gathered by vertex, the sums are six times the moments about that vertex, and four times the area.
struct Fan;

impl Terms<3> for Fan {
    #[inline(always)]
    fn of<N: Arithmetic>(offset: [N; 2], chord: [N; 2]) -> [N; 3] {
        let (both_triangles, [x, y]) = (cross(&offset, &chord), offset);
        [x * both_triangles.clone(), y * both_triangles.clone(), both_triangles]
    }

    fn sum(block: &Block<'_>) -> [DoubleDouble; 3] {
        block.sum::<Self, 3>()
    }
}

impl<N: Arithmetic> Moments<N> {
    /// Those of a ring, from its first vertex and its [`Fan`]; negated if it runs clockwise.
    #[inline(always)]
    fn of_fan([first_x, first_y]: [N; 2], [x, y, area]: [N; 3], three_halves: N) -> Self {
        let mass = area * three_halves;
        Self { x: x + first_x * mass.clone(), y: y + first_y * mass.clone(), mass }
    }
}

impl<N: Rounding> Moments<N> {
    fn zero() -> Self {
        Self { x: N::of(0), y: N::of(0), mass: N::of(0) }
    }

    #[inline]
    fn plus(self, other: Self) -> Self {
        Self { x: self.x + other.x, y: self.y + other.y, mass: self.mass + other.mass }
    }

    #[inline]
    fn of_areas<'a, P: AsPoint + 'a>(rings: impl Rings<'a, P>) -> Self
    where
        N: RingSum,
    {
        let mut sum: Option<Self> = None;
        for (index, ring) in rings {
            let sums = N::ring_sum::<Fan, P, 3>(ring);
            let sign = sums[2].try_sign().unwrap_or_else(|| shoelace_sign(ring));
            if sign.is_eq() {
                continue;
            }
            let first = ring[0].to_point();
            let Self { x, y, mass } =
                Self::of_fan([N::of(first.x), N::of(first.y)], sums, N::of(1.5));
            let adds = sign.is_lt() == index.is_hole();
            let own = if adds { Self { x, y, mass } } else { Self { x: -x, y: -y, mass: -mass } };
            sum = Some(match sum {
                Some(earlier) => earlier.plus(own),
                None => own,
            });
        }
        sum.unwrap_or_else(Self::zero)
    }

    fn of_edges<T: Coord>(edges: impl Iterator<Item = Edge<T>>) -> Self {
        edges.fold(Self::zero(), |sum, (a, b)| {
            let (x, y) = (ordered(a.x, b.x), ordered(a.y, b.y));
            let apart = offset::<N, T>(Point::new(x.0, y.0), Point::new(x.1, y.1));
            // The root is taken of a ratio near 1, so that it cannot leave the range of floats.
            let scale = apart[0].clone() + apart[1].clone();
            let ratio =
                dot(&apart, &apart).round_root_of_quotient(&(scale.clone() * scale.clone()));
            let length = scale * N::of(ratio);
            let moment = |a: T, b: T| (N::of(a) + N::of(b)) * length.clone();
            let (x, y) = (moment(a.x, b.x), moment(a.y, b.y));
            sum.plus(Self { x, y, mass: length.clone() + length })
        })
    }

    fn of_points<T: Coord>(points: impl Iterator<Item = Point<T>>) -> Self {
        let each =
            points.map(|point| Self { x: N::of(point.x), y: N::of(point.y), mass: N::of(1) });
        each.fold(Self::zero(), Self::plus)
    }

    #[inline]
    fn centre(self) -> [f64; 2] {
        [self.x.round_quotient(&self.mass), self.y.round_quotient(&self.mass)]
    }
}
