//! Union, intersection and difference of polygons; dissolving, repairing and clipping.
//!
//! A polygon is read by the even-odd rule over its rings, and the polygons of an operand are united. So no input is
//! invalid. The result is found exactly, and only then rounded to the type of the input:
//!
//! 1. It is valid by the exact test. Shells run counter-clockwise and holes clockwise. Each ring is closed and starts
//!    at its least vertex, by x and then y, and rings are in the order of those.
//! 2. Each vertex is one of the input, or the nearest value to where two of its edges cross.
//! 3. A point more than half a step of the type from the true boundary, on either axis, is on its true side.
//! 4. If the true result can be written in the type, it is the result.
//!
//! So whole numbers give whole numbers; [`map`](Geometries::map) them to `f64` for finer crossings. Where nothing is
//! left, a row is empty. With `n` edges and `k` pairs of them that meet, the time is O((n + k) log n).
//!
//! ```
//! use planum::geometry::{Builder, GeometryType};
//! use planum::overlay::{Operation, Options, overlay};
//!
//! let polygon = |ring: &[[f64; 2]]| {
//!     let mut column = Builder::new();
//!     column.push(GeometryType::Polygon, [[ring]]).and_then(|()| column.finish())
//! };
//! let field = polygon(&[[0.0, 0.0], [4.0, 0.0], [4.0, 4.0], [0.0, 4.0]])?;
//! let flood = polygon(&[[2.0, 2.0], [6.0, 0.0], [6.0, 4.0]])?;
//! let dry = overlay(&field, &flood, Operation::Difference, Options::new())?;
//! assert_eq!(planum::each::area(&dry), [14.0]);
//! # Ok::<(), planum::Error>(())
//! ```

mod clip;
mod cull;
pub(crate) mod engine;
pub(crate) mod job;
mod load;
mod options;
mod step;

pub use options::{Fill, Operation, Options};
pub use step::{Step, overlay_observed};

use crate::{Coord, Error, Geometries, Result};
use job::{Job, run};

/// One row: an operation on all the polygons of `a` and all those of `b`. Points and lines are ignored. See the
/// [module](self) for an example.
///
/// # Errors
/// [`Error::InvalidArgument`] for a bad [grid](Options::grid), or [`Error::TooLarge`].
pub fn overlay<T: Coord>(
    a: &Geometries<T>,
    b: &Geometries<T>,
    operation: Operation,
    options: Options,
) -> Result<Geometries<T>> {
    run(Job::Overlay(operation), a, Some(b), options).map(|made| made.0)
}

/// One row: the union of all the shapes. Lines are cut where they meet and joined where just two do, and points
/// come once. What a shape of more dimensions covers is left out, and the rest may make a collection.
///
/// # Errors
/// As [`overlay`].
///
/// ```
/// use planum::geometry::{Builder, GeometryType};
/// use planum::overlay::{Options, dissolve};
///
/// let mut roads = Builder::new();
/// roads.push(GeometryType::LineString, [[[[0, 0], [2, 0]]]])?;
/// roads.push(GeometryType::LineString, [[[[2, 3], [2, 0], [1, 0]]]])?;
/// assert_eq!(dissolve(&roads.finish()?, Options::new())?.vertices(), [[0, 0], [1, 0], [2, 0], [2, 3]]);
/// # Ok::<(), planum::Error>(())
/// ```
pub fn dissolve<T: Coord>(shapes: &Geometries<T>, options: Options) -> Result<Geometries<T>> {
    dissolve_groups(shapes, &[Vec::from_iter(0..shapes.len())], options)
}

/// [`dissolve`] for each of the `groups`, which are lists of rows.
///
/// # Errors
/// As [`overlay`], or if a group has a row that is not there.
///
/// ```
/// use planum::geometry::{Builder, GeometryType};
/// use planum::overlay::{Options, dissolve_groups};
///
/// let mut plots = Builder::new();
/// for x in [0, 1, 5] {
///     plots.push(GeometryType::Polygon, [[[[x, 0], [x + 2, 0], [x + 2, 1], [x, 1]]]])?;
/// }
/// let farms = dissolve_groups(&plots.finish()?, &[vec![0, 1], vec![2]], Options::new())?;
/// assert_eq!(planum::each::area(&farms), [3.0, 2.0]);
/// # Ok::<(), planum::Error>(())
/// ```
pub fn dissolve_groups<T: Coord>(
    shapes: &Geometries<T>,
    groups: &[impl AsRef<[usize]>],
    options: Options,
) -> Result<Geometries<T>> {
    let groups: Vec<&[usize]> = groups.iter().map(AsRef::as_ref).collect();
    if groups.iter().copied().flatten().any(|&row| row >= shapes.len()) {
        return Err(Error::InvalidArgument {
            name: "the groups",
            expected: "lists of rows of the column",
        });
    }
    run(Job::Dissolve(&groups), shapes, None, options).map(|made| made.0)
}

/// Each row with valid polygons in place of its own. Those that are valid keep their vertices and their order, but
/// that a ring is closed, and reversed if it runs the wrong way. Points and lines stay as they are.
///
/// # Errors
/// As [`overlay`].
///
/// ```
/// use planum::geometry::{Builder, GeometryType};
/// use planum::overlay::{Fill, Options, repair};
///
/// let mut bow_tie = Builder::new();
/// bow_tie.push(GeometryType::Polygon, [[[[0, 0], [2, 2], [2, 0], [0, 2]]]])?;
/// let mended = repair(&bow_tie.finish()?, Fill::EvenOdd, Options::new())?;
/// assert_eq!(mended.get(0).unwrap().parts().len(), 2);
/// # Ok::<(), planum::Error>(())
/// ```
pub fn repair<T: Coord>(
    shapes: &Geometries<T>,
    fill: Fill,
    options: Options,
) -> Result<Geometries<T>> {
    run(Job::Repair(fill), shapes, None, options).map(|made| made.0)
}

/// The part of each row that is in the polygons of a `mask`, or on their boundary. A polygon leaves only polygons,
/// and a line only lines, so none if it has no length. The mask is prepared once, and a row then costs about as much as its own edges and those
/// of the mask within its box.
///
/// # Errors
/// As [`overlay`].
///
/// ```
/// use planum::geometry::{Builder, GeometryType};
/// use planum::overlay::{Options, clip, clip_outside, split};
///
/// let (mut road, mut zones) = (Builder::new(), Builder::new());
/// road.push(GeometryType::LineString, [[[[0, 1], [9, 1]]]])?;
/// for x in [2, 4] {
///     zones.push(GeometryType::Polygon, [[[[x, 0], [x + 2, 0], [x + 2, 2], [x, 2]]]])?;
/// }
/// let (road, zones) = (road.finish()?, zones.finish()?);
/// assert_eq!(clip(&road, &zones, Options::new())?.vertices(), [[2, 1], [6, 1]]);
/// assert_eq!(planum::each::length(&clip_outside(&road, &zones, Options::new())?), [5.0]);
/// assert_eq!(split(&road, &zones, Options::new())?.pairs, [[0, 0], [0, 1]]);
/// # Ok::<(), planum::Error>(())
/// ```
pub fn clip<T: Coord>(
    shapes: &Geometries<T>,
    mask: &Geometries<T>,
    options: Options,
) -> Result<Geometries<T>> {
    run(Job::Clip { is_inside: true }, shapes, Some(mask), options).map(|made| made.0)
}

/// The rest of each row: what [`clip`] leaves out. See there for an example.
///
/// # Errors
/// As [`overlay`].
pub fn clip_outside<T: Coord>(
    shapes: &Geometries<T>,
    mask: &Geometries<T>,
    options: Options,
) -> Result<Geometries<T>> {
    run(Job::Clip { is_inside: false }, shapes, Some(mask), options).map(|made| made.0)
}

/// What [`split`] gives. See [`clip`] for an example.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Split<T: Coord> {
    /// One row for each pair.
    pub pieces: Geometries<T>,
    /// The row of the shapes and that of the zones, ascending.
    pub pairs: Vec<[usize; 2]>,
}

/// Each row clipped to each row of `zones`, wherever that leaves anything. See [`clip`] for an example.
///
/// # Errors
/// As [`overlay`].
pub fn split<T: Coord>(
    shapes: &Geometries<T>,
    zones: &Geometries<T>,
    options: Options,
) -> Result<Split<T>> {
    run(Job::Split, shapes, Some(zones), options).map(|(pieces, pairs)| Split { pieces, pairs })
}
