//! Delaunay triangulations of points, lines and polygons, and meshes with no bad triangle.
//!
//! No vertex is inside the circle of any triangle, unless a constraint hides it. Every distinct point is a vertex,
//! and of equal points the lowest index stands for all. Of four points on one empty circle, the least by x and
//! then y takes the diagonal. So the triangles depend neither on the order of the points nor on the threads.
//!
//! ```
//! let mesh = planum::delaunay::triangulate(&[[0, 0], [4, 0], [4, 3], [0, 3], [2, 1]])?;
//! assert_eq!((mesh.triangles().len(), mesh.edges().count()), (4, 8));
//! # Ok::<(), planum::Error>(())
//! ```
//!
//! # Constraints
//!
//! The edges of lines and polygons become edges of the triangulation, cut at each vertex that lies on them. They
//! may repeat, overlap and cross. A crossing becomes a vertex at the nearest `f64`, and an edge that passes within
//! an ulp of a vertex may then be bent through it, so that every triangle is counter-clockwise as it is stored.
//!
//! # From the triangulation
//!
//! [`spanning_tree`] and [`concave_hull`] are here; the dual is in [`voronoi`](crate::voronoi).

mod cavity;
mod concave;
pub(crate) mod constrain;
pub(crate) mod crossings;
pub(crate) mod divide;
mod insert;
mod making;
mod options;
mod quality;
mod refine;
mod regions;
mod sites;
mod textbook;
pub(crate) mod tiles;
mod tree;
mod triangulation;

pub use concave::concave_hull;
pub use options::Options;
pub use textbook::{Algorithm, Step, triangulate_observed};
pub use tree::{SpanningTree, spanning_tree};
pub use triangulation::Triangulation;

use crate::geometry::GeometryType;
use crate::kernel::in_circle::in_circle_sign;
use crate::kernel::point::{check_finite, check_rings, finite_points};
use crate::kernel::predicates::turn;
use crate::locate::Location;
use crate::topology::mesh::NONE;
use crate::{AsPoint, Coord, Error, Geometries, Result, Turn};
use constrain::Constraint;
use making::{Region, make};

/// The Delaunay triangulation of some points. It fills their convex hull, and has no triangles if all are on one
/// line. It takes O(n log n) time on any input, and about 70 bytes a point. See the [module](self) for an example.
///
/// # Errors
/// [`Error::NonFinite`], or [`Error::TooLarge`] past 700 million points.
pub fn triangulate<P: AsPoint>(points: &[P]) -> Result<Triangulation> {
    triangulate_with(points, Options::new())
}

/// [`triangulate`], with points added within the hull until the triangles are as the `options` ask.
///
/// # Errors
/// As [`triangulate`], or [`Error::InvalidArgument`] for an option.
///
/// ```
/// use planum::delaunay::{Options, triangulate_with};
///
/// let mesh = triangulate_with(&[[0, 0], [9, 0], [9, 1], [0, 1]], Options::new().min_angle(25.0))?;
/// assert!(mesh.bad().is_empty() && !mesh.added().is_empty());
/// # Ok::<(), planum::Error>(())
/// ```
pub fn triangulate_with<P: AsPoint>(points: &[P], options: Options) -> Result<Triangulation> {
    check_finite(points)?;
    make(points, &[], Region::Hull, options)
}

/// The constrained Delaunay triangulation of the inside of a polygon, by the even-odd rule over its rings. They
/// may be closed or not, and their vertices are counted through them all. It takes expected O(n log² n) time, and
/// more for each crossing.
///
/// # Errors
/// As [`triangulate_with`].
///
/// ```
/// use planum::delaunay::{Options, triangulate_polygon};
///
/// let with_hole = [[[0, 0], [9, 0], [0, 9]], [[1, 1], [5, 1], [1, 5]]];
/// assert_eq!(triangulate_polygon(&with_hole, Options::new())?.triangles().len(), 6);
/// # Ok::<(), planum::Error>(())
/// ```
pub fn triangulate_polygon<P: AsPoint>(
    rings: &[impl AsRef<[P]>],
    options: Options,
) -> Result<Triangulation> {
    check_vertex_count(check_rings(rings.iter().map(AsRef::as_ref))?)?;
    let (mut points, mut constraints) = (Vec::<[P::Coord; 2]>::new(), Vec::new());
    for ring in rings {
        let first = points.len() as u32;
        points.extend(ring.as_ref().iter().map(|vertex| <[_; 2]>::from(vertex.to_point())));
        constraints.extend(chain(first..points.len() as u32, true, 0));
    }
    make(&points, &constraints, Region::Polygons(&[0]), options)
}

/// The constrained Delaunay triangulation of a whole column, on its [vertices](Geometries::vertices).
///
/// If it has polygons, the triangles fill those, each by the even-odd rule, and know their
/// [row](Triangulation::polygons). Otherwise they fill the hull. Lines are constraints in either case.
///
/// # Errors
/// As [`triangulate_with`].
///
/// ```
/// use planum::delaunay::{Options, triangulate_shapes};
/// use planum::geometry::{Builder, GeometryType};
///
/// let mut lines = Builder::new();
/// lines.push(GeometryType::MultiLineString, [[[[0, 0], [2, 2]]], [[[0, 2], [2, 0]]]])?;
/// assert_eq!(triangulate_shapes(&lines.finish()?, Options::new())?.added(), [[1.0, 1.0]]);
/// # Ok::<(), planum::Error>(())
/// ```
pub fn triangulate_shapes<T: Coord>(
    shapes: &Geometries<T>,
    options: Options,
) -> Result<Triangulation> {
    let (mut constraints, mut rows) = (Vec::new(), Vec::new());
    for (shape, row) in shapes.iter().zip(0..) {
        for part in shape.parts().filter(|part| !part.is_empty()) {
            let is_polygon = part.geometry_type() == Some(GeometryType::Polygon);
            let is_ring = part.geometry_type() != Some(GeometryType::LineString);
            let polygon = if is_polygon { rows.len() as u32 } else { NONE };
            constraints
                .extend(part.chain_ranges().flat_map(|range| chain(range, is_ring, polygon)));
            rows.extend(is_polygon.then_some(row));
        }
    }
    let region = if rows.is_empty() { Region::Hull } else { Region::Polygons(&rows) };
    make(shapes.vertices(), &constraints, region, options)
}

/// The constrained Delaunay triangulation of a planar straight-line graph, as Triangle's `.poly` files give one.
///
/// The triangles fill what the `segments` enclose, less each face that holds one of the `holes`.
///
/// # Errors
/// As [`triangulate_with`], with holes counted after the points; or [`Error::UnknownNode`] for a segment.
///
/// ```
/// use planum::delaunay::{Options, triangulate_graph};
///
/// let (points, segments) = ([[0, 0], [4, 0], [4, 4], [0, 4]], [[0, 1], [1, 2], [2, 3], [3, 0], [1, 3]]);
/// assert_eq!(triangulate_graph(&points, &segments, &[[3, 3]], Options::new())?.triangles().len(), 1);
/// # Ok::<(), planum::Error>(())
/// ```
pub fn triangulate_graph<P: AsPoint>(
    points: &[P],
    segments: &[[usize; 2]],
    holes: &[P],
    options: Options,
) -> Result<Triangulation> {
    check_vertex_count(check_rings([points, holes].into_iter())?)?;
    if let Some(&node) = segments.as_flattened().iter().find(|&&end| end >= points.len()) {
        return Err(Error::UnknownNode { node });
    }
    let constraints: Vec<_> =
        segments.iter().map(|ends| (ends.map(|end| end as u32), NONE)).collect();
    let all: Vec<_> = points.iter().chain(holes).collect();
    make(&all, &constraints, Region::Enclosed { holes: holes.len() }, options)
}

/// Where `point` is relative to the circle through three others, which may come in any order.
///
/// # Errors
/// [`Error::NonFinite`] with the position among the four, or [`Error::AllCollinear`] if there is no circle.
///
/// ```
/// use planum::{delaunay::in_circle, locate::Location};
///
/// assert_eq!(in_circle([3, 4], [[5, 0], [0, -5], [-5, 0]]), Ok(Location::Boundary));
/// assert_eq!(in_circle([1e-300, 0.0], [[0.0, 0.0], [1.0, 1.0], [1.0, -1.0]]), Ok(Location::Inside));
/// ```
pub fn in_circle<P: AsPoint>(point: P, [a, b, c]: [P; 3]) -> Result<Location> {
    let [point, a, b, c] = finite_points([point, a, b, c])?;
    match (turn(a, b, c), Turn::of_sign(in_circle_sign([a, b, c, point]))) {
        (Turn::Collinear, _) => Err(Error::AllCollinear),
        (_, Turn::Collinear) => Ok(Location::Boundary),
        (winding, sign) => Ok(if winding == sign { Location::Inside } else { Location::Outside }),
    }
}

/// The edges of a line or a ring with these vertices.
pub(crate) fn chain(
    vertices: std::ops::Range<u32>,
    is_ring: bool,
    polygon: u32,
) -> impl Iterator<Item = Constraint> {
    let closing =
        vertices.clone().next_back().filter(|_| is_ring).map(|last| [last, vertices.start]);
    vertices.skip(1).map(|end| [end - 1, end]).chain(closing).map(move |ends| (ends, polygon))
}

/// So many vertices have six half-edges each, which must be numbered in 32 bits.
const MOST_VERTICES: usize = 700_000_000;

pub(crate) fn check_vertex_count(count: usize) -> Result<()> {
    if count > MOST_VERTICES { Err(Error::TooLarge { limit: MOST_VERTICES }) } else { Ok(()) }
}
