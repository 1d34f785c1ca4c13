//! A column of geometries whose type of coordinate the file decides.

use crate::base::error::NumberError;
use crate::base::number::{Coords, Values};
use planum::geometry::{Geometries, GeometryType, Layout};

/// A column of geometries, all with one type of coordinate. A clone shares its memory.
///
/// ```
/// use planum_io::{AnyGeometries, parse_wkt};
///
/// let mut wells = parse_wkt([Some("POINT (1 2)"), None])?.column().clone();
/// assert_eq!((wells.len(), wells.is_empty(), wells.is_float()), (2, false, false));
/// wells.make_float();
/// let AnyGeometries::Float(wells) = wells else { panic!() };
/// assert_eq!(wells.vertices(), [[1.0, 2.0]]);
/// # Ok::<(), planum_io::Error>(())
/// ```
#[derive(Clone, Debug, PartialEq)]
pub enum AnyGeometries {
    /// Every coordinate is written as a whole number that fits `i64`.
    Int(Geometries<i64>),
    /// Each coordinate is the `f64` nearest to what is written.
    Float(Geometries<f64>),
}

/// Interleaved coordinates, lent as vertices.
struct Interleaved<T>(Vec<T>);

impl<T> AsRef<[[T; 2]]> for Interleaved<T> {
    fn as_ref(&self) -> &[[T; 2]] {
        self.0.as_chunks().0
    }
}

impl AnyGeometries {
    /// The number of rows, null and empty ones included. See [`AnyGeometries`] for an example.
    pub fn len(&self) -> usize {
        match self {
            Self::Int(column) => column.len(),
            Self::Float(column) => column.len(),
        }
    }

    /// Whether there are no rows. See [`AnyGeometries`] for an example.
    pub fn is_empty(&self) -> bool {
        self.len() == 0
    }

    /// Whether the coordinates are floats. See [`AnyGeometries`] for an example.
    pub fn is_float(&self) -> bool {
        matches!(self, Self::Float(_))
    }

    /// Turns integers into the nearest floats, for use beside a column of floats.
    /// See [`AnyGeometries`] for an example.
    pub fn make_float(&mut self) {
        if let Self::Int(column) = self {
            let floats = column.map(|vertex| vertex.map(|value| value as f64));
            *self = Self::Float(floats.expect("every integer is finite as a float"));
        }
    }

    /// Takes over settled values, with no copy.
    pub(super) fn new(layout: Layout, values: Values) -> planum::Result<Self> {
        match values {
            Values::Int(all) => Geometries::new(layout, Interleaved(all)).map(Self::Int),
            Values::Float(all) => Geometries::new(layout, Interleaved(all)).map(Self::Float),
            Values::Typed(_) => unreachable!("decimals are settled before they are handed out"),
        }
    }

    /// All the coordinates, `N` to a row.
    pub(super) fn coords<const N: usize>(&self) -> Coords<'_, N> {
        match self {
            Self::Int(column) => Coords::Int(column.vertices().as_flattened().as_chunks().0),
            Self::Float(column) => Coords::Float(column.vertices().as_flattened().as_chunks().0),
        }
    }

    pub(super) fn geometry_type(&self, row: usize) -> Option<GeometryType> {
        match self {
            Self::Int(column) => column.get(row)?.geometry_type(),
            Self::Float(column) => column.get(row)?.geometry_type(),
        }
    }

    /// As [`Values::rescale`].
    pub(super) fn rescale(&mut self, from: u32, to: u32) -> Result<(), NumberError> {
        let mut values = Values::copy_of(self.coords::<2>());
        values.rescale(from, to)?;
        let Coords::Int(scaled) = values.coords() else { unreachable!("scaled values are whole") };
        let mut scaled = scaled.iter().copied();
        let mut next = || scaled.next().unwrap_or_default();
        let column = match self {
            Self::Int(column) => column.map(|_| next()),
            Self::Float(column) => column.map(|_| next()),
        };
        *self = Self::Int(column.expect("integers are finite"));
        Ok(())
    }
}
