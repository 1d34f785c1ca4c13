//! Rows of numbers that can say where each came from.

use super::attributes::{Attributes, Numbering, Source};
use super::column::AnyGeometries;
use super::features::Features;
use crate::base::crs::Crs;
use crate::base::error::{Fault, NumberError};
use crate::base::note::{Note, NoteKind, Notes};
use crate::base::number::{Coords, Number, Values};
use crate::base::value::Value;
use planum::Coord;
use planum::geometry::{Geometries, GeometryType, Layout};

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
    pub(crate) numbering: Numbering,
    pub(crate) attributes: Attributes,
    /// The features that the rows come from, and for each the number of rows up to its end.
    features: Option<(Box<Features>, Vec<usize>)>,
    /// The rows are the vertices of the features, which lend them; `values` is then not in use.
    is_lent: bool,
    pub(crate) notes: Notes,
}

impl<const N: usize> Rows<N> {
    /// The numbers, in file order, without the skipped rows. See [`Rows`] for an example.
    pub fn coords(&self) -> Coords<'_, N> {
        self.features()
            .filter(|_| self.is_lent)
            .map_or_else(|| self.values.coords(), |features| features.column.coords())
    }

    /// The number of rows in [`coords`](Self::coords). See [`Rows`] for an example.
    pub fn len(&self) -> usize {
        match &self.features {
            Some((_, ends)) => ends.last().copied().unwrap_or(0),
            None => self.values.len() / N,
        }
    }

    /// Whether there are no rows. See [`Rows`] for an example.
    pub fn is_empty(&self) -> bool {
        self.len() == 0
    }

    /// Whether the coordinates are floats. See [`Rows`] for an example.
    pub fn is_float(&self) -> bool {
        let lender = self.features().filter(|_| self.is_lent);
        lender.map_or(matches!(self.values, Values::Float(_)), Features::is_float)
    }

    /// Turns integers into the nearest floats, for use beside a file of floats.
    /// See [`Rows`] for an example.
    pub fn make_float(&mut self) {
        if !self.is_float() {
            self.own_values().make_float();
        }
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
    pub fn set_decimal_places(&mut self, places: u32) -> Result<(), NumberError> {
        let from = self.places;
        self.own_values().rescale(from, places)?;
        self.places = places;
        Ok(())
    }

    /// The row's [`Source::index`], without the cost of finding its line and name.
    /// See [`Rows`] for an example.
    pub fn index(&self, position: usize) -> u64 {
        assert!(position < self.len(), "no row at position {position}");
        self.numbering.index(position)
    }

    /// Where the row came from. See [`Rows`] for an example.
    ///
    /// Reading records nothing per row. The first question about a block of a table (128 KiB)
    /// scans that block; later ones take constant time.
    pub fn source(&self, position: usize) -> Source {
        let index = self.index(position);
        let Some((features, ends)) = &self.features else { return self.attributes.source(index) };
        Source { index, ..features.get(ends.partition_point(|&end| end <= position)).source() }
    }

    /// The column names, if the rows are those of a table that has them.
    /// See [`Rows`] for an example.
    pub fn header(&self) -> Option<&[String]> {
        self.attributes.header.names.as_deref()
    }

    /// The indices of all data rows, skipped ones included. See [`Rows`] for an example.
    pub fn indices(&self) -> std::ops::Range<u64> {
        let Numbering { first, skipped } = &self.numbering;
        *first..first + (self.len() + skipped.len()) as u64
    }

    /// The fields of a table's data row as written, unquoted, one for each column.
    /// See [`Rows`] for an example.
    ///
    /// It takes an [`index`](Self::index), not a position, so that skipped rows can be had too.
    /// `None` if the index is not among [`indices`](Self::indices) or the rows are not a table's.
    /// A [`Stream`](crate::Stream) reads only some columns of Parquet, so its chunks give `None`.
    pub fn fields(&self, index: u64) -> Option<Vec<String>> {
        Some(self.values(index)?.into_iter().map(Value::into_text).collect())
    }

    /// As [`fields`](Self::fields), with the types that the file gives them. Those of a text table are
    /// text.
    ///
    /// ```
    /// use planum_io::{Input, ReadOptions, Value, read_points};
    ///
    /// let wells = read_points(Input::bytes("wells.csv", "x,y\n1,2\n"), &ReadOptions::default())?;
    /// assert_eq!(wells.values(0).unwrap()[1], Value::Text("2".into()));
    /// # Ok::<(), planum_io::Error>(())
    /// ```
    pub fn values(&self, index: u64) -> Option<Vec<Value>> {
        let (records, row) =
            self.attributes.find(index).filter(|_| self.indices().contains(&index))?;
        records.values(row)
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
        self.features.as_ref().map(|(features, _)| &**features)
    }

    /// Remarks about the file. A chunk has none: see [`Summary`](crate::Summary).
    /// See [`Rows`] for an example.
    pub fn notes(&self) -> &[Note] {
        &self.notes.all
    }

    /// As [`Features::crs`]. A chunk has none: see [`Summary`](crate::Summary).
    pub fn crs(&self) -> Option<&Crs> {
        self.notes.crs.as_ref()
    }

    /// The values, to be changed apart from the features.
    fn own_values(&mut self) -> &mut Values {
        if self.is_lent {
            (self.values, self.is_lent) = (Values::copy_of(self.coords()), false);
        }
        &mut self.values
    }

    /// Takes the numbers of the next row of a table. A blank or unreadable one is skipped with a note.
    pub(crate) fn add(
        &mut self,
        numbers: Result<Option<[Number; N]>, Fault>,
        line: Option<u64>,
        skip_invalid: bool,
        notes: &mut Notes,
    ) -> Result<(), Fault> {
        match numbers {
            Ok(Some(row)) => row.into_iter().for_each(|number| self.values.push(number)),
            Ok(None) => {
                self.skip(NoteKind::BlankRows);
                notes.count(NoteKind::BlankRows, line);
            }
            Err(fault) => {
                self.skip(NoteKind::Invalid);
                notes.skip_or_fail(skip_invalid, fault)?;
            }
        }
        Ok(())
    }

    /// Leaves out the row that would come next.
    pub(crate) fn skip(&mut self, why: NoteKind) {
        self.numbering.skipped.push((self.len(), why));
    }

    /// Adds the chunk of a table or array that follows, taking its records.
    pub(crate) fn append(&mut self, chunk: &mut Self) {
        let kept = self.len();
        let skipped = chunk.numbering.skipped.iter().map(|&(before, why)| (kept + before, why));
        self.numbering.skipped.extend(skipped);
        self.values.append(&chunk.values);
        self.attributes.blocks.append(&mut chunk.attributes.blocks);
    }

    /// The vertices (`N` = 2) or edges (`N` = 4) of features. The notes move to the rows.
    pub(crate) fn of_features(mut features: Features) -> Result<Self, Fault> {
        if N != 2 && N != 4 {
            let cause = format!("geometries cannot give rows of {N} numbers; use a table");
            return Err(Fault::new(cause));
        }
        let (notes, places) = (std::mem::take(&mut features.notes), features.places);
        let mut rows = Self { notes, places, is_lent: N == 2, ..Self::default() };
        let ends = match &features.column {
            AnyGeometries::Int(column) => rows.fill(column, &features, Values::Int),
            AnyGeometries::Float(column) => rows.fill(column, &features, Values::Float),
        };
        if N == 4 && rows.is_empty() && !features.is_empty() {
            return Err(Fault::new("the file holds only points, but segments are needed"));
        }
        // The finest decimals may have been those of points that are left out.
        while let (4, 1.., Values::Int(values)) = (N, rows.places, &mut rows.values)
            && values.iter().all(|value| value % 10 == 0)
        {
            values.iter_mut().for_each(|value| *value /= 10);
            rows.places -= 1;
        }
        Ok(Self { features: Some((Box::new(features), ends)), ..rows })
    }

    /// Takes the edges, unless the vertices are lent. It gives the number of rows up to the end of
    /// each feature.
    fn fill<T: Coord>(
        &mut self,
        column: &Geometries<T>,
        features: &Features,
        store: fn(Vec<T>) -> Values,
    ) -> Vec<usize> {
        let (mut edges, mut ends, mut vertices) = (Vec::new(), Vec::with_capacity(column.len()), 0);
        for (position, shape) in column.iter().enumerate() {
            vertices += shape.vertices().len();
            if !self.is_lent {
                let line = features.lines.get(position).copied();
                shape.points().for_each(|_| self.notes.count(NoteKind::PointsIgnored, line));
                edges.extend(shape.edges());
            }
            ends.push(if self.is_lent { vertices } else { edges.len() });
        }
        self.values = store(edges.into_flattened().into_flattened());
        ends
    }

    /// The features that the rows come from, or else a point or a segment for each row.
    pub(crate) fn into_features(self, keep_empty: bool) -> Result<Features, Fault> {
        let Self { mut values, places, mut numbering, attributes, mut notes, features, .. } = self;
        if let Some((features, _)) = features {
            return Ok(Features { notes, ..*features });
        }
        let is_kept = |why| keep_empty && why == NoteKind::BlankRows;
        notes.all.retain(|note| !is_kept(note.kind));
        let (mut layout, count, mut nulls) = (Layout::new(), values.len() / N, 0);
        if N > 4 {
            let (all, mut ends) = (values, Values::default());
            all.numbers()
                .enumerate()
                .filter(|(at, _)| at % N < 4)
                .for_each(|(_, number)| ends.push(number));
            values = ends;
        }
        let kind = if N == 2 { GeometryType::Point } else { GeometryType::LineString };
        let mut skipped = std::mem::take(&mut numbering.skipped).into_iter().peekable();
        for point in 0..=count {
            while let Some((_, why)) = skipped.next_if(|&(before, _)| before == point) {
                if is_kept(why) {
                    layout.push_null();
                    nulls += 1;
                } else {
                    numbering.skipped.push((point + nulls, why));
                }
            }
            if point < count {
                layout.push(kind, [[N.min(4) / 2]])?;
            }
        }
        let column = AnyGeometries::new(layout, values)?;
        Ok(Features { column, places, numbering, lines: Vec::new(), attributes, notes })
    }
}
