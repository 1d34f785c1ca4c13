//! The integer rule: a question is asked in whole numbers if all its inputs are whole, at the finest
//! of their units, and otherwise in floats.
//!
//! Text is then taken as the nearest floats, as reading it as floats would have given. An integer
//! in memory is never silently rounded.

use std::borrow::Cow;
use std::ops::Range;
use std::sync::OnceLock;

use planum::Geometries;
use planum_io::{AnyGeometries, Number, scale_to_places};

use super::{Array, Coordinate, Layer, Table, Unit};
use crate::{Error, IS_LEAN, Result};

/// The type of an input's numbers. That of several inputs is the greatest; an empty one is whole.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum NumberType {
    Whole(Unit),
    Float,
}

impl Default for NumberType {
    fn default() -> Self {
        Self::Whole(Unit::default())
    }
}

impl NumberType {
    pub(crate) fn unit(self) -> Unit {
        if let Self::Whole(unit) = self { unit } else { Unit::default() }
    }
}

/// Rows in one of the two types in which questions are asked.
#[derive(Debug)]
pub enum Numbers<const N: usize> {
    Whole(Vec<[i64; N]>),
    Float(Vec<[f64; N]>),
}

impl<const N: usize> Numbers<N> {
    /// Whole if all the numbers are, and otherwise the nearest floats.
    pub fn collect(numbers: impl Iterator<Item = Number> + Clone) -> Self {
        fn rows<T: Copy, const N: usize>(values: Vec<T>) -> Vec<[T; N]> {
            values.as_chunks().0.to_vec()
        }
        let whole = |number| if let Number::Int(value) = number { Some(value) } else { None };
        match numbers.clone().map(whole).collect() {
            Some(values) => Self::Whole(rows(values)),
            None => Self::Float(rows(numbers.map(Number::to_f64).collect())),
        }
    }

    /// The rows of all the tables, one after another.
    pub fn stack(tables: &[Table<N>]) -> Result<Self> {
        fn all<T: Common, const N: usize>(tables: &[Table<N>], unit: Unit) -> Result<Vec<[T; N]>> {
            let mut rows = Vec::with_capacity(tables.iter().map(Table::len).sum());
            for table in tables {
                rows.extend_from_slice(&T::rows(table, unit)?);
            }
            Ok(rows)
        }
        match tables.iter().map(Table::number_type).max().unwrap_or_default() {
            NumberType::Whole(unit) => all(tables, unit).map(Self::Whole),
            NumberType::Float => all(tables, Unit::default()).map(Self::Float),
        }
    }
}

/// A type into which several inputs are brought. What has it already is not copied.
pub(crate) trait Common: Coordinate {
    fn some_rows<'t, const N: usize>(
        table: &'t Table<N>,
        positions: Range<usize>,
        unit: Unit,
    ) -> Result<Cow<'t, [[Self; N]]>>;

    fn shapes(layer: &Layer, unit: Unit) -> Result<Geometries<Self>>;

    fn any(shapes: Geometries<Self>) -> AnyGeometries;

    #[inline(always)]
    fn rows<'t, const N: usize>(table: &'t Table<N>, unit: Unit) -> Result<Cow<'t, [[Self; N]]>> {
        Self::some_rows(table, 0..table.len(), unit)
    }
}

/// Every question in whole numbers starts here, so the compiler drops them all where there are none.
#[inline(always)]
fn expect_whole_numbers() {
    if IS_LEAN {
        unreachable!()
    }
}

impl Common for i64 {
    #[inline(always)]
    fn some_rows<'t, const N: usize>(
        table: &'t Table<N>,
        positions: Range<usize>,
        unit: Unit,
    ) -> Result<Cow<'t, [[i64; N]]>> {
        expect_whole_numbers();
        Ok(match table.array() {
            Array::I64(rows) if table.unit() == unit => rows[positions].into(),
            Array::I32(rows) if table.unit() == unit => {
                rows[positions].iter().map(|row| row.map(i64::from)).collect()
            }
            _ => {
                let numbers = positions.flat_map(|position| table.row(position));
                scale_to_places(numbers, unit.places)?.as_chunks().0.to_vec().into()
            }
        })
    }

    #[inline(always)]
    fn shapes(layer: &Layer, unit: Unit) -> Result<Geometries<i64>> {
        expect_whole_numbers();
        match layer.shapes() {
            AnyGeometries::Int(shapes) if layer.unit() == unit => Ok(shapes.clone()),
            column => with_shapes!(column, |shapes| {
                let numbers = shapes.vertices().iter().flat_map(|&at| layer.unit().written(at).0);
                let mut scaled = scale_to_places(numbers, unit.places)?.into_iter();
                Ok(shapes.map(|vertex| vertex.map(|_| scaled.next().unwrap_or_default()))?)
            }),
        }
    }

    fn any(shapes: Geometries<i64>) -> AnyGeometries {
        AnyGeometries::Int(shapes)
    }
}

impl Common for f64 {
    fn some_rows<'t, const N: usize>(
        table: &'t Table<N>,
        positions: Range<usize>,
        _: Unit,
    ) -> Result<Cow<'t, [[f64; N]]>> {
        Ok(match table.array() {
            Array::F64(rows) => rows[positions].into(),
            Array::F32(rows) => rows[positions].iter().map(|row| row.map(f64::from)).collect(),
            Array::I32(rows) => rows[positions].iter().map(|row| row.map(f64::from)).collect(),
            Array::I64(rows) => {
                if !table.is_text() {
                    positions.clone().try_for_each(|row| check_exact(row, &rows[row]))?;
                }
                rows[positions].iter().map(|row| row.map(|value| value as f64)).collect()
            }
        })
    }

    fn shapes(layer: &Layer, _: Unit) -> Result<Geometries<f64>> {
        let shapes = match layer.shapes() {
            AnyGeometries::Float(shapes) => return Ok(shapes.clone()),
            AnyGeometries::Int(shapes) => shapes,
        };
        if layer.features().is_none() {
            for (row, shape) in shapes.iter().enumerate() {
                // The rows of a lone shape, such as a ring, are its vertices.
                let numbered = |at| if shapes.len() == 1 { at } else { row };
                let mut vertices = shape.vertices().iter().enumerate();
                vertices.try_for_each(|(at, vertex)| check_exact(numbered(at), vertex))?;
            }
        }
        Ok(shapes.map(|vertex| vertex.map(|value| value as f64))?)
    }

    fn any(shapes: Geometries<f64>) -> AnyGeometries {
        AnyGeometries::Float(shapes)
    }
}

#[inline]
fn check_exact(row: usize, values: &[i64]) -> Result<()> {
    let is_rounded = |&&value: &&i64| {
        value.unsigned_abs() > 1 << 53 && value as f64 as i128 != i128::from(value)
    };
    values.iter().find(is_rounded).map_or(Ok(()), |value| {
        Err(Error::Input(format!(
            "row {row} has {value}, which would be rounded as a float; \
             convert it yourself if that is fine"
        )))
    })
}

/// Something that is prepared when a query first needs it, as an index is for each type of number.
#[derive(Debug)]
pub(crate) struct Cached<T>(OnceLock<T>);

impl<T> Cached<T> {
    pub fn new() -> Self {
        Self(OnceLock::new())
    }

    /// No lock is held while it is made, since that may use threads which ask for it too.
    pub fn get_or(&self, make: impl FnOnce() -> Result<T>) -> Result<&T> {
        match self.0.get() {
            Some(made) => Ok(made),
            None => make().map(|made| self.0.get_or_init(|| made)),
        }
    }
}
