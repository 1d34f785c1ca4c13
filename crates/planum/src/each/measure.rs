//! The measures and the validity of each row.

use std::iter::{empty, once};

use super::parts::{is_polygon, rings, sides};
use super::rows::{build, map, map_small_rings, map_with};
use crate::geometry::{GeometryType, Shape};
use crate::polygon::{
    FourRings, LatticePoints, Problem, RingIndex, Validator, Winding, area_and_winding, area_of,
    centroid_of, edges, four_areas, four_centroids, is_convex_ring, length_of, winding_of,
};
use crate::{Coord, Geometries, Point, Result};

/// The nearest `f64` to the area of each row's polygons, as by [`multi::area`], in O(n).
///
/// Points, lines and empty shapes have area 0. A null row gives NaN. See the [module](super) for
/// an example.
///
/// [`multi::area`]: crate::polygon::multi::area
pub fn area<T: Coord>(column: &Geometries<T>) -> Vec<f64> {
    map_small_rings(column, four_areas, |shape| {
        shape.geometry_type().map_or(f64::NAN, |_| area_of(rings(shape)))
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
    map(column, |shape| shape.geometry_type().map_or(f64::NAN, |_| length_of(sides(shape))))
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
    let four = |rings: FourRings<'_>| four_centroids(rings).map(|centre| centre.map(Some));
    let centres = map_small_rings(column, four, |shape| {
        let rest = || {
            let others = shape.parts().filter(|&part| !is_polygon(part));
            let firsts = others.clone().filter_map(|part| part.vertices().first().copied());
            (firsts.map(Point::from), others.flat_map(sides))
        };
        centroid_of(rest, rings(shape))
    });
    build(column, GeometryType::Point, |(), (row, _), out| {
        out.extend(centres[row].map(<[f64; 2]>::from));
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
    map_with(column, |validator: &mut Validator<T>, shape| {
        let mut is_valid = |member: Shape<'_, T>| match member.geometry_type() {
            Some(GeometryType::Polygon | GeometryType::MultiPolygon) => {
                validator.find_problem(rings(member), member.vertices().len()).is_none()
            }
            Some(GeometryType::LinearRing) => {
                member.is_empty() || is_simple(validator, member.vertices())
            }
            _ => member.lines().all(|line| line.iter().any(|&vertex| vertex != line[0])),
        };
        match shape.geometry_type() {
            None => false,
            Some(GeometryType::GeometryCollection) => shape.members().all(is_valid),
            Some(_) => is_valid(shape),
        }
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
    map_with(column, |validator: &mut Validator<T>, shape| {
        let rings = rings(shape);
        let problem = validator.find_problem(rings.clone(), shape.vertices().len());
        let is_counted = lattice && T::INTEGER && problem.is_none();
        let lattice = is_counted.then(|| validator.lattice_points());
        let chains = rings.clone().map(|(_, ring)| ring);
        let mut others = chains.clone();
        let lone = others.next().filter(|_| others.next().is_none());
        let (area, winding) = lone.map(area_and_winding).unwrap_or_else(|| {
            let shells = rings.clone().filter(|(index, _)| index.ring == 0);
            let windings = shells.map(|(_, shell)| winding_of(shell));
            let shared = windings.reduce(|all, next| all.filter(|_| all == next));
            (area_of(rings.clone()), shared.flatten())
        });
        Measures {
            area,
            perimeter: length_of(chains.clone().flat_map(edges)),
            centroid: centroid_of(|| (empty(), empty()), rings),
            winding,
            // The problem of a lone ring is that it is not simple.
            simple: problem.is_none()
                || (lone.is_none() && chains.clone().all(|ring| is_simple(validator, ring))),
            convex: lone.is_some_and(is_convex_ring),
            problem,
            lattice,
        }
    })
}

fn is_simple<T: Coord>(validator: &mut Validator<T>, ring: &[[T; 2]]) -> bool {
    let shell = once((RingIndex { part: 0, ring: 0 }, ring));
    !ring.is_empty() && validator.find_problem(shell, ring.len()).is_none()
}
