//! The measures and the validity of each row.

use super::rows::{build, map};
use crate::geometry::{GeometryType, Shape};
use crate::kernel::float::total_length;
use crate::polygon::{self, LatticePoints, Problem, Winding, edges, multi};
use crate::{Coord, Geometries, Point, Result};

/// The nearest `f64` to the area of each row's polygons, as by [`multi::area`], in O(n).
///
/// Points, lines and empty shapes have area 0. A null row gives NaN. See the [module](super) for
/// an example.
///
/// [`multi::area`]: crate::polygon::multi::area
pub fn area<T: Coord>(column: &Geometries<T>) -> Vec<f64> {
    map(column, |shape| {
        shape.geometry_type().and(multi::area(&parts(shape)).ok()).unwrap_or(f64::NAN)
    })
}

/// The total length of each row's lines and rings, within 8 ulps, in O(n).
///
/// The rings of polygons and a `LinearRing` count as closed, whether or not their first vertex is
/// repeated. Points and empty shapes have length 0. A null row gives NaN.
///
/// ```
/// use planum::geometry::{Builder, GeometryType};
///
/// let mut column = Builder::new();
/// column.push(GeometryType::LineString, [[[[0, 0], [4, 0], [0, 3]]]])?;
/// column.push(GeometryType::Polygon, [[[[0, 0], [4, 0], [0, 3]]]])?;
/// assert_eq!(planum::each::length(&column.finish()?), [9.0, 12.0]);
/// # Ok::<(), planum::Error>(())
/// ```
pub fn length<T: Coord>(column: &Geometries<T>) -> Vec<f64> {
    map(column, |shape| {
        let sides = shape.parts().flat_map(|part| {
            let is_open = part.geometry_type() == Some(GeometryType::LineString);
            part.chains().flat_map(move |chain| {
                edges(chain).take(chain.len().saturating_sub(usize::from(is_open)))
            })
        });
        let length = total_length(sides.map(|(a, b)| (b.x.minus(a.x), b.y.minus(a.y))));
        shape.geometry_type().map_or(f64::NAN, |_| length)
    })
}

/// The centre of mass of each row, as a `Point`, by the rules of [`collection_centroid`], in O(n).
///
/// A `LinearRing` counts as a closed line. A null row stays null, and an empty shape gives an empty
/// `Point`.
///
/// # Errors
/// [`Error::RowOverflow`](crate::Error::RowOverflow) if a centroid is past the range of `f64`,
/// which takes an invalid polygon whose rings all but cancel.
///
/// ```
/// use planum::geometry::{Builder, GeometryType};
///
/// let mut plots = Builder::new();
/// plots.push(GeometryType::Polygon, [[[[0, 0], [6, 0], [0, 3]]]])?;
/// assert_eq!(planum::each::centroid(&plots.finish()?)?.vertices(), [[2.0, 1.0]]);
/// # Ok::<(), planum::Error>(())
/// ```
///
/// [`collection_centroid`]: crate::polygon::collection_centroid
pub fn centroid<T: Coord>(column: &Geometries<T>) -> Result<Geometries<f64>> {
    build(column, GeometryType::Point, |(), shape, out| {
        let (points, lines): (Vec<_>, Vec<_>) = (shape.points().collect(), shape.lines().collect());
        let centre = polygon::collection_centroid(&points, &lines, &parts(shape));
        out.extend(centre.ok().flatten().map(<[f64; 2]>::from));
    })
}

/// Whether each row is valid under OGC Simple Features, as JTS reads them, in O(n log n).
///
/// Polygons and multipolygons follow [`multi::find_problem`]. A line needs two distinct points, and
/// a `LinearRing` must be [simple](crate::polygon::is_simple). A collection is valid if each member
/// is. Points and empty shapes are valid, and a null row is not. See the [module](super) for an
/// example.
///
/// [`multi::find_problem`]: crate::polygon::multi::find_problem
pub fn is_valid<T: Coord>(column: &Geometries<T>) -> Vec<bool> {
    map(column, |shape| {
        shape.geometry_type().is_some()
            && shape.members().all(|member| match member.geometry_type() {
                Some(GeometryType::Polygon | GeometryType::MultiPolygon) => {
                    multi::is_valid(&parts(member)) == Ok(true)
                }
                Some(GeometryType::LinearRing) => {
                    polygon::is_valid(&[member.vertices()]) == Ok(true)
                }
                _ => member.lines().all(|line| line.iter().any(|&vertex| vertex != line[0])),
            })
    })
}

/// All that [`measure`] says of the polygons of one row.
#[derive(Clone, Copy, Debug, PartialEq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
#[non_exhaustive]
pub struct Measures {
    /// The nearest `f64` to the area: each shell's less its holes'.
    pub area: f64,
    /// The length of all rings, within 8 ulps.
    pub perimeter: f64,
    /// The [centroid](crate::polygon::multi::centroid), or `None` if there are no vertices.
    pub centroid: Option<Point<f64>>,
    /// The [winding](crate::polygon::winding) of the shells, if all have the same.
    pub winding: Option<Winding>,
    /// Whether they are valid, or else every ring is [simple](crate::polygon::is_simple).
    pub simple: bool,
    /// Whether there is just one ring, and it is [convex](crate::polygon::is_convex).
    pub convex: bool,
    /// Why they are not a valid multipolygon, or `None` if they are.
    pub problem: Option<Problem>,
    /// The lattice points, if they were asked for, the coordinates are of an integer type, and there
    /// is no problem.
    pub lattice: Option<LatticePoints>,
}

/// The [`Measures`] of each row's polygons, taken together as one multipolygon, in O(n log n).
///
/// Points and lines are ignored, so a row without polygons, or a null row, is measured as an empty
/// multipolygon. A [`Problem`] numbers the polygons of its row from 0, empty ones too. Lattice
/// points are counted only with `lattice`. This costs less than asking for each measure on its own.
///
/// ```
/// use planum::geometry::{Builder, GeometryType};
///
/// let mut plots = Builder::new();
/// plots.push(GeometryType::Polygon, [[[[0, 0], [4, 0], [0, 3]]]])?;
/// let plot = planum::each::measure(&plots.finish()?, true)[0];
/// assert_eq!((plot.area, plot.perimeter, plot.convex, plot.problem), (6.0, 12.0, true, None));
/// assert_eq!(plot.lattice.unwrap().interior, 3);
/// # Ok::<(), planum::Error>(())
/// ```
pub fn measure<T: Coord>(column: &Geometries<T>, lattice: bool) -> Vec<Measures> {
    map(column, |shape| {
        let parts = parts(shape);
        let problem = multi::find_problem(&parts).ok().flatten();
        let rings = parts.concat();
        let shells = parts.iter().filter_map(|part| part.first());
        let windings = shells.map(|shell| polygon::winding(shell).ok().flatten());
        let lattice = lattice && T::INTEGER && problem.is_none();
        Measures {
            area: multi::area(&parts).unwrap_or(f64::NAN),
            perimeter: multi::perimeter(&parts).unwrap_or(f64::NAN),
            centroid: multi::centroid(&parts).ok().flatten(),
            winding: windings.reduce(|all, next| all.filter(|_| all == next)).flatten(),
            simple: problem.is_none()
                || rings.iter().all(|ring| polygon::is_simple(ring) == Ok(true)),
            convex: rings.len() == 1 && polygon::is_convex(rings[0]) == Ok(true),
            problem,
            lattice: lattice.then(|| multi::lattice_points(&parts).ok()).flatten(),
        }
    })
}

fn parts<'a, T: Coord>(shape: Shape<'a, T>) -> Vec<Vec<&'a [[T; 2]]>> {
    let polygons = shape.parts().filter(|part| part.geometry_type() == Some(GeometryType::Polygon));
    polygons.map(|part| part.chains().collect()).collect()
}
