//! Voronoi diagrams: for each site, the part of a region that is nearest to it.
//!
//! The cells come in the order of the sites. Each is a valid polygon, closed and counter-clockwise from its least
//! vertex, and together they tile the region with no gap or overlap. A cell's row is null if its site repeats an
//! earlier one, or if nothing of it is left.
//!
//! Each vertex is the nearest `f64` to a true one. Where those are only ulps apart, an edge may be bent through
//! another vertex so that no two cross; a cell may then be a multipolygon, or too small to have any area.
//!
//! ```
//! let bounds = planum::BoundingBox::new([0.0, 0.0], [4.0, 2.0])?;
//! let cells = planum::voronoi::cells_in_box(&[[1, 1], [2, 1], [1, 1]], bounds)?;
//! assert_eq!(planum::each::area(&cells)[..2], [3.0, 5.0]);
//! assert_eq!(cells.get(2).unwrap().geometry_type(), None);
//! # Ok::<(), planum::Error>(())
//! ```

mod clip;
mod diagram;
mod within;

use crate::delaunay::check_vertex_count;
use crate::kernel::point::check_finite;
use crate::kernel::working::in_working_type;
use crate::{AsPoint, BoundingBox, Error, Geometries, Point, Result};

/// The cells within the box of the sites, widened on every side by a tenth of its longer side, or by 1 round a
/// lone site. It takes O(n log n).
///
/// # Errors
/// [`Error::NonFinite`] or [`Error::TooLarge`].
///
/// ```
/// assert_eq!(planum::each::area(&planum::voronoi::cells(&[[0, 0], [10, 0]])?), [12.0, 12.0]);
/// # Ok::<(), planum::Error>(())
/// ```
pub fn cells<P: AsPoint>(sites: &[P]) -> Result<Geometries<f64>> {
    let Some(bounds) = BoundingBox::of(sites)? else { return Ok(Geometries::default()) };
    cells_in_box(sites, widened(BoundingBox::spanning(bounds.min.to_f64(), bounds.max.to_f64())))
}

/// The cells within a box. Sites may lie outside it. See the [module](self) for an example.
///
/// # Errors
/// As [`cells`], or [`Error::InvalidArgument`] if the box has no area.
pub fn cells_in_box<P: AsPoint>(sites: &[P], bounds: BoundingBox<f64>) -> Result<Geometries<f64>> {
    check_finite(sites)?;
    check_vertex_count(sites.len())?;
    if bounds.min.x == bounds.max.x || bounds.min.y == bounds.max.y {
        return Err(Error::InvalidArgument {
            name: "the bounds",
            expected: "a box with a width and a height",
        });
    }
    in_working_type!(P, |sites, bounds: BoundingBox<f64>| -> Result<Geometries<f64>> {
        diagram::cells(sites, bounds)
    })
}

/// The cells within the polygons of a `region`, which are each read by the even-odd rule, and united. A cell may
/// then have holes and several parts. Where it crosses the region's border, its edges are rounded a second time.
///
/// # Errors
/// As [`cells`].
///
/// ```
/// use planum::geometry::{Builder, GeometryType};
///
/// let mut land = Builder::new();
/// land.push(GeometryType::Polygon, [[[[0.0, 0.0], [4.0, 0.0], [0.0, 4.0]]]])?;
/// let cells = planum::voronoi::cells_within(&[[1, 0], [3, 0]], &land.finish()?)?;
/// assert_eq!(planum::each::area(&cells), [6.0, 2.0]);
/// # Ok::<(), planum::Error>(())
/// ```
pub fn cells_within<P: AsPoint>(sites: &[P], region: &Geometries<f64>) -> Result<Geometries<f64>> {
    let bounds = BoundingBox::of(region.vertices())?
        .unwrap_or(BoundingBox::spanning(Point::default(), Point::default()));
    within::clip(&cells_in_box(sites, widened(bounds))?, region)
}

fn widened(BoundingBox { min, max }: BoundingBox<f64>) -> BoundingBox<f64> {
    let tenth = |from: f64, to: f64| {
        if (to - from).is_finite() { (to - from) / 10.0 } else { to / 10.0 - from / 10.0 }
    };
    let margin = if min == max { 1.0 } else { tenth(min.x, max.x).max(tenth(min.y, max.y)) };
    let down = |value: f64| (value - margin).min(value.next_down()).max(f64::MIN);
    BoundingBox {
        min: Point::new(down(min.x), down(min.y)),
        max: Point::new(-down(-max.x), -down(-max.y)),
    }
}
