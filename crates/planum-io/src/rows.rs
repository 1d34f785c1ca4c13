//! Rows of numbers that can say where each came from.

use crate::note::Notes;
use crate::number::Values;
use crate::parquet::{Batch, Columns};
use crate::table::{Block, Layout, Record};
use crate::{Coords, Features, Note, Value};
use std::sync::Arc;

/// Where an item came from.
#[derive(Debug, Clone, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Source {
    /// Its index, from 0: the data row of a table or array (skipped rows keep their numbers), or
    /// the vertex or edge in file order.
    pub index: u64,
    /// The line, from 1, on which its row or feature starts. In a workbook it is the
    /// sheet's row. Other binary files have none.
    pub line: Option<u64>,
    /// In a geometry file, its feature, from 0. Skipped features keep their numbers.
    pub feature: Option<u64>,
    /// The name of its row or feature.
    pub name: Option<String>,
}

#[derive(Debug, Default)]
pub(crate) enum Origin {
    #[default]
    Array,
    Table(Arc<Layout>, Vec<Block>),
    Parquet(Arc<Columns>, Vec<Batch>),
    /// The features, and for each the number of rows up to its end.
    Features(Box<Features>, Vec<usize>),
}

/// Rows of `N` numbers: a whole file, or one chunk of a [`Stream`](crate::Stream).
///
/// Methods take a `position` in [`coords`](Self::coords), and panic if there is none such.
///
/// ```
/// use planum_io::{Coords, Input, ReadOptions, read_points};
///
/// let mut options = ReadOptions::default();
/// options.skip_invalid = true;
/// let input = Input::bytes("wells.csv", "name,x,y\nNorth,1,2\nLost,,\nSouth,3,4\n");
/// let mut wells = read_points(input, &options)?;
/// assert_eq!((wells.len(), wells.is_empty(), wells.is_float()), (2, false, false));
/// assert_eq!(wells.header().unwrap(), ["name", "x", "y"]);
///
/// // The skipped row keeps its index, and leaves a note.
/// assert_eq!((wells.index(1), wells.indices(), wells.notes().len()), (2, 0..3, 1));
/// assert_eq!(wells.source(1).line, Some(4));
/// assert_eq!(wells.fields(1).unwrap(), ["Lost", "", ""]);
///
/// wells.make_float();
/// assert_eq!(wells.coords(), Coords::Float(&[[1.0, 2.0], [3.0, 4.0]]));
/// # Ok::<(), planum_io::Error>(())
/// ```
#[derive(Debug, Default)]
pub struct Rows<const N: usize> {
    pub(crate) values: Values,
    pub(crate) places: u32,
    pub(crate) first_index: u64,
    /// For each skipped row, the number of rows kept before it.
    pub(crate) skipped: Vec<usize>,
    pub(crate) origin: Origin,
    pub(crate) notes: Notes,
}

impl<const N: usize> Rows<N> {
    /// The numbers, in file order, without the skipped rows. See [`Rows`] for an example.
    pub fn coords(&self) -> Coords<'_, N> {
        self.values.coords()
    }

    /// The number of rows in [`coords`](Self::coords). See [`Rows`] for an example.
    pub fn len(&self) -> usize {
        self.values.len() / N
    }

    /// Whether there are no rows. See [`Rows`] for an example.
    pub fn is_empty(&self) -> bool {
        self.len() == 0
    }

    /// Whether the coordinates are floats. See [`Rows`] for an example.
    pub fn is_float(&self) -> bool {
        matches!(self.values, Values::Float(_))
    }

    /// Turns integers into the nearest floats, for use beside a file of floats.
    /// See [`Rows`] for an example.
    pub fn make_float(&mut self) {
        self.values.make_float();
    }

    /// With [`ReadOptions::decimal`](crate::ReadOptions::decimal), the coordinates are whole
    /// numbers of this many decimal places. Otherwise it is 0.
    /// See [`Self::set_decimal_places`] for an example.
    pub fn decimal_places(&self) -> u32 {
        self.places
    }

    /// Scales the coordinates to more decimal places, for use beside a finer file.
    ///
    /// # Errors
    /// The cause, as a phrase, if one no longer fits.
    ///
    /// ```
    /// use planum_io::{Coords, Input, ReadOptions, read_points};
    ///
    /// let mut options = ReadOptions::default();
    /// options.decimal = true;
    /// let mut points = read_points(Input::bytes("points.csv", "x,y\n0.1,2\n"), &options)?;
    /// assert_eq!(points.decimal_places(), 1);
    /// assert_eq!(points.set_decimal_places(2), Ok(()));
    /// assert_eq!(points.coords(), Coords::Int(&[[10, 200]]));
    /// # Ok::<(), planum_io::Error>(())
    /// ```
    pub fn set_decimal_places(&mut self, places: u32) -> Result<(), crate::NumberError> {
        self.values.rescale(self.places, places)?;
        self.places = places;
        Ok(())
    }

    /// The row's [`Source::index`], without the cost of finding its line and name.
    /// See [`Rows`] for an example.
    pub fn index(&self, position: usize) -> u64 {
        assert!(position < self.len(), "no row at position {position}");
        let skipped = self.skipped.partition_point(|&kept| kept <= position);
        self.first_index + (position + skipped) as u64
    }

    /// Where the row came from. See [`Rows`] for an example.
    ///
    /// Reading records nothing per row. The first question about a block of a table (128 KiB)
    /// scans that block; later ones take constant time.
    pub fn source(&self, position: usize) -> Source {
        let index = self.index(position);
        if let Origin::Features(features, ends) = &self.origin {
            let feature = features.get(ends.partition_point(|&end| end <= position));
            return Source { index, ..feature.source() };
        }
        if let Origin::Parquet(columns, batches) = &self.origin {
            return Source { index, name: columns.name_of(batches, index), ..Source::default() };
        }
        match self.record(index) {
            Some((layout, text, record, line)) => Source {
                index,
                line: Some(line),
                feature: None,
                name: layout.name_of(&record, text),
            },
            None => Source { index, ..Source::default() },
        }
    }

    /// The column names, if the rows are those of a table that has them.
    /// See [`Rows`] for an example.
    pub fn header(&self) -> Option<&[String]> {
        match &self.origin {
            Origin::Table(layout, _) => layout.header.as_deref(),
            Origin::Parquet(columns, _) => Some(columns.header()),
            _ => None,
        }
    }

    /// The indices of all data rows, skipped ones included. See [`Rows`] for an example.
    pub fn indices(&self) -> std::ops::Range<u64> {
        self.first_index..self.first_index + (self.len() + self.skipped.len()) as u64
    }

    /// The fields of a table's data row as written, unquoted, one for each column.
    /// See [`Rows`] for an example.
    ///
    /// It takes an [`index`](Self::index), not a position, so that skipped rows can be had too.
    /// `None` if the index is not among [`indices`](Self::indices) or the rows are not a table's.
    /// A [`Stream`](crate::Stream) reads only some columns of Parquet, so its chunks give `None`.
    pub fn fields(&self, index: u64) -> Option<Vec<String>> {
        match self.typed_fields(index) {
            Some(values) => Some(values.iter().map(Value::to_text).collect()),
            None => self.record(index).map(|(layout, text, row, _)| layout.fields_of(&row, text)),
        }
    }

    pub(crate) fn typed_fields(&self, index: u64) -> Option<Vec<Value>> {
        let Origin::Parquet(columns, batches) = &self.origin else { return None };
        self.indices().contains(&index).then(|| columns.values_of(batches, index))?
    }

    /// The features whose vertices or edges these rows are, if they come from geometries.
    ///
    /// ```
    /// use planum_io::{Input, ReadOptions, read_points};
    ///
    /// let input = Input::bytes("road.wkt", "LINESTRING (0 0, 3 4)");
    /// let vertices = read_points(input, &ReadOptions::default())?;
    /// assert_eq!((vertices.len(), vertices.features().unwrap().len()), (2, 1));
    /// # Ok::<(), planum_io::Error>(())
    /// ```
    pub fn features(&self) -> Option<&Features> {
        match &self.origin {
            Origin::Features(features, _) => Some(features),
            _ => None,
        }
    }

    /// Remarks about the file. A chunk has none: see [`Summary`](crate::Summary).
    /// See [`Rows`] for an example.
    pub fn notes(&self) -> &[Note] {
        &self.notes.0
    }

    fn record(&self, index: u64) -> Option<(&Layout, &[u8], Record, u64)> {
        let Origin::Table(layout, blocks) = &self.origin else { return None };
        self.indices().contains(&index).then(|| {
            let block = &blocks[blocks.partition_point(|block| block.first_row <= index) - 1];
            let (record, line) = block.row(layout, index);
            (&**layout, &block.text[..], record, line)
        })
    }

    /// Adds the chunk that follows, taking its text.
    pub(crate) fn append(&mut self, chunk: &mut Self) {
        let kept = self.len();
        self.skipped.extend(chunk.skipped.iter().map(|before| kept + before));
        self.values.append(&chunk.values);
        match (&mut self.origin, std::mem::take(&mut chunk.origin)) {
            (Origin::Table(_, blocks), Origin::Table(_, more)) => blocks.extend(more),
            (Origin::Parquet(_, batches), Origin::Parquet(_, more)) => batches.extend(more),
            (origin, other) => *origin = other,
        }
    }
}
