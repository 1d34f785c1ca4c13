//! Dropping vertices from lines and polygons, so that what meets what stays as it is.
//!
//! The method is that of Douglas and Peucker (1973). A run of edges gives way to a shortcut between its ends if none
//! of its vertices is farther from that than the tolerance. Otherwise it is split at the farthest, the first of equals.
//! It is split too if the shortcut would sweep over any other vertex of the input (Saalfeld 1999). All these tests are
//! exact, so:
//!
//! 1. Every vertex of the result is one of the input, and each shape stays within the tolerance of what it was.
//! 2. A border that shapes share is simplified once, and stays shared.
//! 3. The [matrix](crate::relate) of any two shapes is unchanged. A valid polygon stays valid, nothing comes to
//!    cross, and no hole, island or point changes sides.
//!
//! To that end, the ends of lines stay, as do vertices where borders part or touch, and both ends of an edge that
//! crosses another. For shapes that overlap freely, [`each::simplify`](crate::each::simplify) takes each row alone.
//! A ring has no first vertex: it is cut at two that are far apart. Repeated vertices go.
//!
//! Zigzags and spirals would make the method quadratic. So once a run has come of 32 lopsided splits, it is split at
//! the farthest vertex of its middle half. With `k` pairs of edges that meet, the time is O((n + k) log n), and for
//! each shortcut a search for the vertices near it, which takes O(log n) on most inputs and about O(√n) on dense slanted ones.
//!
//! ```
//! use planum::geometry::{Builder, GeometryType};
//!
//! let mut map = Builder::new();
//! map.push(GeometryType::LineString, [[[[0, 0], [4, 1], [8, 0], [12, 3], [16, 0], [20, 8]]]])?;
//! map.push(GeometryType::Point, [[[[12, 2]]]])?;
//! let simple = planum::simplify::simplify(&map.finish()?, 3.0)?;
//! // The road still passes north of the house.
//! assert_eq!(simple.get(0).unwrap().vertices(), [[0, 0], [12, 3], [16, 0], [20, 8]]);
//! # Ok::<(), planum::Error>(())
//! ```

mod arcs;
mod chord;
mod obstacles;
mod shortcuts;
mod step;

pub use step::Step;

use crate::geometry::{Builder, GeometryType, Shape};
use crate::{Coord, Error, Geometries, Observer, Result};
use arcs::Arcs;

/// The same rows, of the same types, with fewer vertices. See the [module](self) for the rules and an example.
///
/// # Errors
/// [`Error::InvalidArgument`] unless the tolerance is finite and 0 or more, or [`Error::TooLarge`].
pub fn simplify<T: Coord>(shapes: &Geometries<T>, tolerance: f64) -> Result<Geometries<T>> {
    simplify_observed(shapes, tolerance, &mut ())
}

/// [`simplify`], reporting its steps.
///
/// # Errors
/// As [`simplify`].
///
/// ```
/// use planum::geometry::{Builder, GeometryType};
/// use planum::simplify::{Step, simplify_observed};
///
/// let (mut road, mut steps) = (Builder::new(), Vec::new());
/// road.push(GeometryType::LineString, [[[[0, 0], [4, 1], [8, 0]]]])?;
/// simplify_observed(&road.finish()?, 1.0, &mut steps)?;
/// assert!(matches!(steps[..], [Step::Fixed { .. }, Step::Shortcut { .. }]));
/// # Ok::<(), planum::Error>(())
/// ```
pub fn simplify_observed<T: Coord>(
    shapes: &Geometries<T>,
    tolerance: f64,
    observer: &mut impl Observer<Step>,
) -> Result<Geometries<T>> {
    let (mut simplifier, mut column) = (Simplifier::default(), Builder::new());
    simplifier.add(shapes.whole(), shapes.iter(), checked(tolerance)?, &mut column, observer)?;
    column.finish()
}

pub(crate) fn checked(tolerance: f64) -> Result<f64> {
    Some(tolerance)
        .filter(|own| (0.0..f64::INFINITY).contains(own))
        .ok_or(Error::InvalidArgument { name: "the tolerance", expected: "finite, and 0 or more" })
}

/// Memory that lasts from row to row.
#[derive(Default)]
pub(crate) struct Simplifier<T>(Arcs<T>);

impl<T: Coord> Simplifier<T> {
    /// Simplifies some `rows`, which together make up `all`, and adds them to a column.
    pub fn add<'a>(
        &mut self,
        all: Shape<'a, T>,
        rows: impl Iterator<Item = Shape<'a, T>>,
        tolerance: f64,
        column: &mut Builder<T>,
        observer: &mut impl Observer<Step>,
    ) -> Result<()> {
        self.0.cut(all)?;
        shortcuts::choose(&mut self.0, tolerance, observer);
        let (arcs, mut chains) = (&self.0, 0);
        let mut kept = |part: Shape<'a, T>| {
            let first = chains;
            chains += part.chains().len();
            part.chains()
                .zip(first..)
                .map(move |(own, chain)| arcs.kept(chain, own, part.chain_kind()))
        };
        for shape in rows {
            match shape.geometry_type() {
                None => column.push_null(),
                Some(GeometryType::GeometryCollection) => {
                    column.push_empty(GeometryType::GeometryCollection)?;
                    for member in shape.members() {
                        let member_type = member.geometry_type().unwrap_or(GeometryType::Point);
                        column.push_member(member_type, member.parts().map(&mut kept))?;
                    }
                }
                Some(geometry_type) => column.push(geometry_type, shape.parts().map(&mut kept))?,
            }
        }
        Ok(())
    }
}
