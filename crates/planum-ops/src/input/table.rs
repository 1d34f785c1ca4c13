//! Rows of numbers: points, segments or moving segments.

use std::borrow::Cow;

use planum_draw::PointCloud;
use planum_io::{Coords, Number, Rows, scale_to_places};

use super::{Coordinate, NumberType, Numbers, Source, Unit, Written};
use crate::earth::Space;
use crate::{Error, Result};

/// Borrowed rows, in any of the four types of coordinate.
#[derive(Clone, Copy, Debug)]
pub enum Array<'a, const N: usize> {
    F64(&'a [[f64; N]]),
    I64(&'a [[i64; N]]),
    F32(&'a [[f32; N]]),
    I32(&'a [[i32; N]]),
}

impl<'a, const N: usize> From<Coords<'a, N>> for Array<'a, N> {
    fn from(coords: Coords<'a, N>) -> Self {
        match coords {
            Coords::Int(rows) => Self::I64(rows),
            Coords::Float(rows) => Self::F64(rows),
        }
    }
}

#[derive(Debug)]
enum Store<'a, const N: usize> {
    File(Box<Rows<N>>),
    Borrowed(Array<'a, N>),
    Owned(Numbers<N>),
}

/// For rows that were picked from many more: where each came from, and what is known of the rest.
#[derive(Debug)]
struct Excerpt {
    sources: Vec<Source>,
    count: u64,
    cloud: Option<PointCloud>,
}

/// Rows of `N` numbers that can say where each came from. A *position* counts the rows that are
/// here; an *index* is a row's number in its file.
#[derive(Debug)]
pub struct Table<'a, const N: usize> {
    /// What titles and messages call it.
    pub(crate) name: Cow<'static, str>,
    pub space: Space,
    store: Store<'a, N>,
    /// The rows in another coordinate system, which stand for those of the store.
    pub(super) moved: Option<Vec<[f64; N]>>,
    unit: Unit,
    is_text: bool,
    excerpt: Option<Box<Excerpt>>,
}

impl<'a, const N: usize> Table<'a, N> {
    #[inline]
    fn new(name: impl Into<Cow<'static, str>>, store: Store<'a, N>, is_text: bool) -> Self {
        let (name, unit) = (name.into(), Unit::default());
        Self { name, space: Space::default(), store, moved: None, unit, is_text, excerpt: None }
    }

    #[inline]
    pub fn borrowed(name: &'static str, array: Array<'a, N>) -> Self {
        Self::new(name, Store::Borrowed(array), false)
    }

    pub fn from_file(name: String, rows: Rows<N>) -> Self {
        let (unit, space) =
            (Unit { places: rows.decimal_places() }, Space::of(rows.crs(), rows.notes()));
        Self { unit, space, ..Self::new(name, Store::File(Box::new(rows)), true) }
    }

    /// Points that a user typed, `N / 2` to a row. With `decimal` they count exactly as typed.
    pub fn typed(points: &[Written], decimal: bool) -> Result<Self> {
        let numbers = points.iter().flat_map(|point| point.0);
        if !decimal {
            return Ok(Self::from_numbers(numbers));
        }
        if let Some(rounded) = numbers.clone().find(|number| matches!(number, Number::Float(_))) {
            return Err(Error::Input(format!(
                "{rounded}... has too many digits for --decimal, which takes about 18"
            )));
        }
        let unit = Unit { places: numbers.clone().map(Number::places).max().unwrap_or(0) };
        let rows = scale_to_places(numbers, unit.places)?.as_chunks().0.to_vec();
        Ok(Self { unit, ..Self::new("the points", Store::Owned(Numbers::Whole(rows)), true) })
    }

    pub(crate) fn from_numbers(numbers: impl Iterator<Item = Number> + Clone) -> Self {
        Self::new("the points", Store::Owned(Numbers::collect(numbers)), true)
    }

    /// A copy of some rows, which keeps the rule on rounding them.
    pub fn picked(&self, positions: impl Iterator<Item = usize> + Clone) -> Table<'static, N> {
        let copy = Table::from_numbers(positions.flat_map(|position| self.row(position)));
        Table { name: self.name.clone(), space: self.space.clone(), is_text: self.is_text, ..copy }
    }

    /// Says that the rows have these `sources` among `count` rows, which `cloud` may picture.
    #[must_use]
    pub fn excerpt(self, sources: Vec<Source>, count: u64, cloud: Option<PointCloud>) -> Self {
        Self { excerpt: Some(Box::new(Excerpt { sources, count, cloud })), ..self }
    }

    #[inline]
    pub fn array(&self) -> Array<'_, N> {
        if let Some(moved) = &self.moved {
            return Array::F64(moved);
        }
        match &self.store {
            Store::File(rows) => rows.coords().into(),
            Store::Borrowed(array) => *array,
            Store::Owned(Numbers::Whole(rows)) => Array::I64(rows),
            Store::Owned(Numbers::Float(rows)) => Array::F64(rows),
        }
    }

    pub fn len(&self) -> usize {
        with_rows!(self.array(), |rows| rows.len())
    }

    pub fn is_empty(&self) -> bool {
        self.len() == 0
    }

    /// How many rows were read.
    pub(crate) fn count(&self) -> u64 {
        self.excerpt.as_ref().map_or(self.len() as u64, |excerpt| excerpt.count)
    }

    pub fn number_type(&self) -> NumberType {
        match self.array() {
            Array::F64([_, ..]) | Array::F32([_, ..]) => NumberType::Float,
            _ if crate::IS_LEAN => NumberType::Float,
            _ => NumberType::Whole(self.unit),
        }
    }

    pub(crate) fn unit(&self) -> Unit {
        self.unit
    }

    /// Whether its numbers were read from text or a file, and are not a program's own.
    pub(crate) fn is_text(&self) -> bool {
        self.is_text
    }

    pub(crate) fn file(&self) -> Option<&Rows<N>> {
        if let Store::File(rows) = &self.store { Some(rows) } else { None }
    }

    #[inline]
    pub(crate) fn row(&self, position: usize) -> [Number; N] {
        with_rows!(self.array(), |rows| rows[position].map(|value| value.written(self.unit)))
    }

    /// The point in a row that starts at column `2 * which`.
    #[inline]
    pub fn point(&self, position: usize, which: usize) -> Written {
        Written(self.row(position).as_chunks().0[which])
    }

    pub(crate) fn index(&self, position: usize) -> u64 {
        match (&self.excerpt, self.file()) {
            (Some(excerpt), _) => excerpt.sources[position].index,
            (None, Some(rows)) => rows.index(position),
            (None, None) => position as u64,
        }
    }

    pub fn source(&self, position: usize) -> Source {
        match (&self.excerpt, self.file()) {
            (Some(excerpt), _) => excerpt.sources[position].clone(),
            (None, Some(rows)) => rows.source(position).into(),
            (None, None) => Source::row(position as u64),
        }
    }
}

impl Table<'_, 2> {
    /// All the points that were read, for a plot.
    pub(crate) fn cloud(&self) -> PointCloud {
        let kept = self.excerpt.as_ref().and_then(|excerpt| excerpt.cloud.clone());
        kept.unwrap_or_else(|| {
            (0..self.len()).map(|at| self.space.drawn(self.point(at, 0).nearest())).collect()
        })
    }
}
