//! A point that is surely in each row.
//!
//! Floats choose the candidates, and the exact test accepts one.

use super::rows::build;
use crate::geometry::{GeometryType, Shape};
use crate::index::ordering::Sort;
use crate::kernel::coord::ordered;
use crate::locate::{Location, in_shape};
use crate::overlay::job::cast;
use crate::{BoundingBox, Coord, Geometries, Point, Result, delaunay};

/// The shares of a polygon's height at which it is cut across, until one cut gives a point.
const HEIGHTS: [f64; 3] = [0.5, 0.25, 0.75];

/// A point of each row, such as a label needs. A centroid may lie outside its shape, and this never does.
///
/// If the row has polygons, the point is strictly inside one: it is the middle of the widest stretch of any of them
/// along a level line at about half that one's height. Where that fails, as in a sliver, other lines are tried, and
/// then the centres of its triangles. If none of those is inside, the polygons are thinner than about the gap between
/// floats, and the point is a vertex. Otherwise the point is the vertex nearest to the middle of the row's box: of a
/// line if there is one, and between its ends if it can be. A whole number past 2^53 is rounded.
///
/// # Errors
/// [`Error::TooLarge`](crate::Error::TooLarge).
///
/// ```
/// use planum::geometry::{Builder, GeometryType};
///
/// let mut lakes = Builder::new();
/// lakes.push(GeometryType::Polygon, [[[[0, 0], [9, 0], [9, 1], [1, 1], [1, 9], [0, 9]]]])?;
/// assert_eq!(planum::each::interior_point(&lakes.finish()?)?.vertices(), [[0.5, 5.0]]);
/// # Ok::<(), planum::Error>(())
/// ```
pub fn interior_point<T: Coord>(column: &Geometries<T>) -> Result<Geometries<f64>> {
    if column.vertices().as_flattened().iter().all(|value| value.fits_f64()) {
        return in_floats(&cast(column)?);
    }
    // Rows that floats can hold get their points from there, which are finer.
    let rounded = in_floats(&cast(column)?)?;
    build(column, GeometryType::Point, |crossings, (row, shape), out| {
        let fits = shape.vertices().as_flattened().iter().all(|value| value.fits_f64());
        out.push(if fits {
            rounded.row(row).vertices()[0]
        } else {
            point_of(shape, crossings).to_f64().into()
        });
    })
}

fn in_floats(column: &Geometries<f64>) -> Result<Geometries<f64>> {
    build(column, GeometryType::Point, |crossings, (_, shape), out| {
        out.push(point_of(shape, crossings).into())
    })
}

/// The shape is not empty.
fn point_of<T: Coord>(shape: Shape<'_, T>, crossings: &mut Vec<f64>) -> Point<T> {
    let inside = |polygon: Shape<'_, T>, [x, y]: [f64; 2]| {
        Some(Point::new(T::near(x), T::near(y)))
            .filter(|&point| point.is_finite() && in_shape(point, polygon) == Location::Inside)
    };
    let on_cut = |share: f64| {
        let stretches = shape.polygons().filter_map(|polygon| {
            let (width, middle) = widest_stretch(polygon, share, crossings)?;
            Some((width, inside(polygon, middle)?))
        });
        stretches.reduce(|best, next| if next.0 > best.0 { next } else { best }).map(|best| best.1)
    };
    let in_triangle = |polygon| {
        triangle_centres(polygon).ok()?.into_iter().find_map(|centre| inside(polygon, centre))
    };
    HEIGHTS
        .into_iter()
        .find_map(on_cut)
        .or_else(|| shape.polygons().find_map(in_triangle))
        .unwrap_or_else(|| central_vertex(shape))
}

/// Half the width of the widest stretch of a polygon along a level line, and its middle. The line is midway between
/// the heights of the vertices on either side of a `share` of the polygon's own, so it seldom meets a vertex.
fn widest_stretch<T: Coord>(
    polygon: Shape<'_, T>,
    share: f64,
    crossings: &mut Vec<f64>,
) -> Option<(f64, [f64; 2])> {
    let BoundingBox { min, max } = BoundingBox::of_vertices(polygon.vertices())?;
    let (mut below, mut above) = (min.y.approx(), max.y.approx());
    let wanted = below * (1.0 - share) + above * share;
    for y in polygon.vertices().iter().map(|vertex| vertex[1].approx()) {
        (below, above) =
            if y <= wanted { (ordered(below, y).1, above) } else { (below, ordered(above, y).0) };
    }
    let y = below / 2.0 + above / 2.0;
    crossings.clear();
    for (_, ring) in polygon.rings() {
        let Some(mut last) = ring.last().map(|vertex| vertex.map(T::approx)) else { continue };
        for vertex in ring.iter().map(|vertex| vertex.map(T::approx)) {
            if (last[1] > y) != (vertex[1] > y) {
                let along = (y / 2.0 - last[1] / 2.0) / (vertex[1] / 2.0 - last[1] / 2.0);
                crossings.push(last[0] / 2.0 + along * (vertex[0] / 2.0 - last[0] / 2.0));
            }
            last = vertex;
        }
    }
    crossings.sort_with(f64::total_cmp);
    let stretches =
        crossings.as_chunks().0.iter().map(|[left, right]| (right - left, [left + right, y]));
    stretches.reduce(|best, next| if next.0 > best.0 { next } else { best })
}

/// Those of the few fattest triangles of a polygon.
fn triangle_centres<T: Coord>(polygon: Shape<'_, T>) -> Result<Vec<[f64; 2]>> {
    const FEW: usize = 16;
    let rings = Vec::from_iter(
        polygon
            .chains()
            .map(|ring| Vec::from_iter(ring.iter().map(|vertex| vertex.map(T::approx)))),
    );
    let mesh = delaunay::triangulate_polygon(&rings, delaunay::Options::new())?;
    let points = [&rings.concat(), mesh.added()].concat();
    let mut centres = Vec::from_iter(mesh.triangles().iter().map(|triangle| {
        let [a, b, c] = triangle.map(|corner| points[corner as usize].map(|value| value / 3.0));
        let [u, v] = [b, c].map(|[x, y]| [x - a[0], y - a[1]]);
        let size = u.iter().chain(&v).fold(f64::MIN_POSITIVE, |size, part| size.max(part.abs()));
        (u[0] / size * v[1] - u[1] / size * v[0], [0, 1].map(|axis| a[axis] + b[axis] + c[axis]))
    }));
    centres.sort_stably_with(|a, b| b.0.total_cmp(&a.0));
    Ok(centres.iter().take(FEW).map(|own| own.1).collect())
}

fn central_vertex<T: Coord>(shape: Shape<'_, T>) -> Point<T> {
    let corners = BoundingBox::of_vertices(shape.vertices())
        .map_or_else(Default::default, |all| [all.min, all.max].map(Point::to_f64));
    let away = |&[x, y]: &[T; 2]| {
        let [low, high] = corners
            .map(|corner| [x.approx() / 4.0 - corner.x / 4.0, y.approx() / 4.0 - corner.y / 4.0]);
        crate::kernel::float::hypot((low[0] + high[0]) / 2.0, (low[1] + high[1]) / 2.0)
    };
    let nearest = |vertices: &mut dyn Iterator<Item = &[T; 2]>| {
        vertices
            .map(|vertex| (away(vertex), *vertex))
            .reduce(|best, next| if next.0 < best.0 { next } else { best })
    };
    nearest(&mut shape.polygons().flat_map(Shape::vertices))
        .or_else(|| {
            nearest(
                &mut shape.lines().flat_map(|line| line.get(1..line.len() - 1).unwrap_or_default()),
            )
        })
        .or_else(|| nearest(&mut shape.lines().flatten()))
        .or_else(|| nearest(&mut shape.vertices().iter()))
        .map_or_else(Point::default, |best| best.1.into())
}
