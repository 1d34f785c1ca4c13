//! How two shapes meet: the DE-9IM [`Matrix`], and the [`Predicate`]s that are read from it.
//!
//! A shape is the union of its parts, and no input is invalid:
//!
//! - A polygon is its edges, and what is inside its rings by the even-odd rule. Polygons are united, so an edge that
//!   has them on both sides is interior. Any other edge is boundary.
//! - Away from the polygons, a place where an odd number of lines end is boundary. The rest of the lines is interior,
//!   as are lone points and lines of no length.
//!
//! The answer is read from the unrounded arrangement of the edges, in O((n + k) log n) if `k` pairs of them meet.
//! [`holds`] stops as soon as its predicate is decided, and [`Prepared`] looks only at the edges near the other shape.
//! See [`each::relate`](crate::each::relate) for rows, and [`join`](crate::join) for all pairs.
//!
//! ```
//! use planum::geometry::{Builder, GeometryType};
//! use planum::relate::{Predicate, Prepared, holds, relate};
//!
//! let mut map = Builder::new();
//! map.push(GeometryType::Polygon, [[[[0, 0], [4, 0], [0, 4]]]])?;
//! map.push(GeometryType::LineString, [[[[1, 1], [5, 1]]]])?;
//! let map = map.finish()?;
//! let (field, path) = (map.get(0).unwrap(), map.get(1).unwrap());
//!
//! assert_eq!(relate(path, field)?.to_string(), "1010F0212");
//! assert!(holds(path, Predicate::Crosses, field)? && holds(&map, Predicate::Covers, path)?);
//!
//! let field = Prepared::new(field)?;
//! assert!(!field.holds(Predicate::Contains, path)?);
//! assert_eq!(field.relate(path)?.to_string(), "1020F1102");
//! # Ok::<(), planum::Error>(())
//! ```

mod cells;
mod contact;
mod knowledge;
mod matrix;
mod operand;
mod predicate;
mod relater;

use std::fmt;

pub use matrix::{Matrix, Pattern};
pub(crate) use operand::{Indexes, Operand, Operands};
pub use predicate::Predicate;
pub(crate) use relater::Relater;

use crate::geometry::{Builder, Shape};
use crate::{Coord, Geometries, Result};

/// The matrix of two shapes. Each is a row, or a whole column as one collection. A null row counts as empty. See the
/// [module](self) for an example.
///
/// # Errors
/// [`Error::TooLarge`](crate::Error::TooLarge).
pub fn relate<'a, T: Coord>(
    a: impl Into<Shape<'a, T>>,
    b: impl Into<Shape<'a, T>>,
) -> Result<Matrix> {
    with_operand(a.into(), |a| with_operand(b.into(), |b| Relater::default().matrix(a, b)))
}

/// Whether a predicate holds from `a` to `b`. See the [module](self) for an example.
///
/// # Errors
/// As [`relate`].
pub fn holds<'a, T: Coord>(
    a: impl Into<Shape<'a, T>>,
    predicate: Predicate,
    b: impl Into<Shape<'a, T>>,
) -> Result<bool> {
    with_operand(a.into(), |a| {
        with_operand(b.into(), |b| Relater::default().holds(a, predicate, b))
    })
}

fn copied<T: Coord>(shape: Shape<'_, T>) -> Result<Geometries<T>> {
    let mut column = Builder::new();
    column.push_shape(shape)?;
    column.finish()
}

/// Indexes need a column, which a shape does not know.
fn with_operand<T: Coord, R>(
    shape: Shape<'_, T>,
    ask: impl FnOnce(&Operand<'_, T>) -> Result<R>,
) -> Result<R> {
    if shape.vertices().len() <= operand::SMALL {
        return ask(&Operand::unindexed(shape));
    }
    let column = copied(shape)?;
    ask(&Operand::new(column.row(0), &column, &Indexes::default()))
}

/// One shape, to be related to many. Threads can share it.
///
/// Its indexes are built when a question first needs them. A question then usually takes O(log n) time, and more for
/// the other shape and the edges in its box. See the [module](self) for an example.
pub struct Prepared<T>(Operands<T>);

impl<T: Coord> Prepared<T> {
    /// Keeps a copy of a row, or of a whole column as one collection. See the [module](self) for an example.
    ///
    /// # Errors
    /// As [`relate`].
    pub fn new<'a>(shape: impl Into<Shape<'a, T>>) -> Result<Self> {
        Ok(Self(Operands::new(copied(shape.into())?)))
    }

    /// As [`relate`], with this shape first. See the [module](self) for an example.
    ///
    /// # Errors
    /// As [`relate`].
    pub fn relate<'a>(&self, other: impl Into<Shape<'a, T>>) -> Result<Matrix> {
        with_operand(other.into(), |other| Relater::default().matrix(&self.0.get(0), other))
    }

    /// As [`holds`], with this shape first. See the [module](self) for an example.
    ///
    /// # Errors
    /// As [`relate`].
    pub fn holds<'a>(&self, predicate: Predicate, other: impl Into<Shape<'a, T>>) -> Result<bool> {
        with_operand(other.into(), |other| {
            Relater::default().holds(&self.0.get(0), predicate, other)
        })
    }
}

impl<T> fmt::Debug for Prepared<T> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Prepared").finish_non_exhaustive()
    }
}
