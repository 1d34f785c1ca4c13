//! The concave hull: triangles are worn away from the border, the longest edge first (Duckham and others, 2008).

use std::cmp::Ordering;
use std::collections::BinaryHeap;

use super::check_vertex_count;
use super::tiles::Tiled;
use crate::kernel::metric::surely_above;
use crate::kernel::number::{Number, dot, exact_sign, offset};
use crate::kernel::predicates::turn;
use crate::kernel::working::in_working_type;
use crate::topology::mesh::{GHOST, NONE, next, previous};
use crate::{AsPoint, Coord, Error, Metric, Point, Result, Turn};

/// The corners of a simple polygon that holds every point, and follows them more closely than the convex hull.
///
/// An edge of the border gives way to the other two of its Delaunay triangle if it is too long, unless the border
/// would then touch itself. Too long is over `ratio` of the way from the shortest Delaunay edge to the longest, as
/// in JTS and GEOS: 0 is the tightest, and 1 gives the convex hull. A smaller ratio gives a part of what a greater
/// one gives. The corners are listed as by [`convex_hull`](crate::convex_hull), as are points on one line. It takes
/// O(n log n).
///
/// # Errors
/// As [`triangulate`](super::triangulate), or [`Error::InvalidArgument`] unless `0 <= ratio <= 1`.
///
/// ```
/// let arrow = [[0, 0], [4, 3], [8, 0], [4, 6]];
/// assert_eq!(planum::delaunay::concave_hull(&arrow, 0.9)?, [0, 1, 2, 3]);
/// assert_eq!(planum::delaunay::concave_hull(&arrow, 1.0)?, [0, 2, 3]);
/// # Ok::<(), planum::Error>(())
/// ```
pub fn concave_hull<P: AsPoint>(points: &[P], ratio: f64) -> Result<Vec<usize>> {
    if !(0.0..=1.0).contains(&ratio) {
        return Err(Error::InvalidArgument { name: "the ratio", expected: "from 0 to 1" });
    }
    let hull = crate::convex_hull(points)?;
    if hull.len() < 3 || ratio == 1.0 {
        return Ok(hull);
    }
    check_vertex_count(points.len())?;
    Ok(in_working_type!(P, |points, ratio: f64| -> Vec<usize> {
        erode(&Tiled::new(points), ratio)
    }))
}

/// A half-edge of the border. The longest is the greatest, and then the one that starts at the least point.
#[derive(Clone, Copy, PartialEq)]
struct Side<T> {
    ends: [Point<T>; 2],
    rank: f64,
    edge: u32,
}

impl<T: Coord> Eq for Side<T> {}

impl<T: Coord> Ord for Side<T> {
    #[inline(always)]
    fn cmp(&self, other: &Self) -> Ordering {
        let ([a, b], [c, d]) = (self.ends, other.ends);
        if self.rank > surely_above(other.rank) {
            Ordering::Greater
        } else if other.rank > surely_above(self.rank) {
            Ordering::Less
        } else {
            Metric::Euclidean.order([a, b, c, d]).then_with(|| c.order(a))
        }
    }
}

impl<T: Coord> PartialOrd for Side<T> {
    #[inline(always)]
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

impl<T: Coord> Side<T> {
    fn square<N: Number>(&self) -> N {
        let along = offset::<N, T>(self.ends[0], self.ends[1]);
        dot(&along, &along)
    }

    /// Whether its length `l` is over `s + g`, where those are `1 - ratio` of the shortest and `ratio` of the
    /// longest: that is, whether `l² - s² - g²` is positive, and its square over `4 s² g²`.
    fn is_too_long(&self, [shortest, longest]: [Self; 2], ratio: f64) -> bool {
        fn parts<T: Coord, N: Number>([own, short, long]: [Side<T>; 3], ratio: f64) -> [N; 2] {
            let s = N::difference(1.0, ratio) * N::difference(1.0, ratio) * short.square::<N>();
            let g = N::of(ratio) * N::of(ratio) * long.square::<N>();
            [own.square::<N>() - s.clone() - g.clone(), N::of(4) * s * g]
        }
        let excess = || {
            exact_sign!(|N| {
                let [rest, product] = parts::<T, N>([*self, shortest, longest], ratio);
                N::clone(&rest) * rest - product
            })
        };
        exact_sign!(|N| N::clone(&parts::<T, N>([*self, shortest, longest], ratio)[0])).is_gt()
            && excess().is_gt()
    }
}

/// There is a triangle.
fn erode<T: Coord>(Tiled { mesh, points, indices, .. }: &Tiled<T>, ratio: f64) -> Vec<usize> {
    let at = |vertex: u32| points[vertex as usize];
    let side = |edge: u32| {
        let (from, to) = (at(mesh.origin(edge)), at(mesh.end(edge)));
        Side { ends: [from, to], rank: Metric::Euclidean.rank(from, to), edge }
    };
    let real = mesh
        .half_edges()
        .filter(|&edge| mesh.origin(edge) < mesh.end(edge) && mesh.end(edge) != GHOST);
    let extremes = real
        .map(|edge| [side(edge); 2])
        .reduce(|[least, most], [own, _]| [least.min(own), most.max(own)]);
    let Some(extremes) = extremes else { return Vec::new() };
    // For each vertex of the border, the next.
    let (mut following, mut border) = (vec![NONE; points.len()], BinaryHeap::new());
    for ghost in
        mesh.half_edges().filter(|&edge| mesh.apex(edge) == GHOST && mesh.twin(edge) != NONE)
    {
        following[mesh.end(ghost) as usize] = mesh.origin(ghost);
        border.push(side(mesh.twin(ghost)));
    }
    while let Some(Side { edge, .. }) =
        border.pop().filter(|side| side.is_too_long(extremes, ratio))
    {
        let apex = mesh.apex(edge);
        if following[apex as usize] == NONE {
            (following[mesh.origin(edge) as usize], following[apex as usize]) =
                (apex, mesh.end(edge));
            // A vertex stays on the border, so an edge that faces one can never give way.
            let bared = [mesh.twin(next(edge)), mesh.twin(previous(edge))];
            border.extend(
                bared
                    .into_iter()
                    .filter(|&edge| following[mesh.apex(edge) as usize] == NONE)
                    .map(side),
            );
        }
    }
    let on_border = (0..points.len() as u32).filter(|&vertex| following[vertex as usize] != NONE);
    let first = on_border.min_by(|&a, &b| at(a).order(at(b))).unwrap_or_default();
    let step = |&vertex: &u32| Some(following[vertex as usize]).filter(|&to| to != first);
    let ring: Vec<u32> = std::iter::successors(Some(first), step).collect();
    let is_corner = |&k: &usize| {
        let [a, b, c] = [k + ring.len() - 1, k, k + 1].map(|k| at(ring[k % ring.len()]));
        turn(a, b, c) != Turn::Collinear
    };
    (0..ring.len()).filter(is_corner).map(|k| indices[ring[k] as usize] as usize).collect()
}
