//! Features: a column of geometries, with their attributes.

use super::attributes::{Attributes, Numbering, Records, Source};
use super::column::AnyGeometries;
use super::nested::Geometries;
use crate::base::crs::Crs;
use crate::base::error::NumberError;
use crate::base::note::{Note, NoteKind, Notes};
use crate::base::options::Column;
use crate::base::value::Value;
use planum::geometry::{Builder, GeometryType};

/// The features of a file, without those that were skipped.
///
/// ```
/// use planum_io::{Geometries, Geometry, Input, ReadOptions, read_features};
///
/// let input = Input::bytes("wells.wkt", "POINT (1 2)\nPOINT (3 4)\n");
/// let mut wells = read_features(input, &ReadOptions::default())?;
/// assert_eq!((wells.len(), wells.is_empty(), wells.is_float()), (2, false, false));
/// assert_eq!(wells.get(1).source().line, Some(2));
/// assert_eq!(wells.iter().map(|well| well.index()).collect::<Vec<_>>(), [0, 1]);
/// assert!(wells.notes().is_empty());
///
/// wells.make_float();
/// let points = vec![Geometry::point([1.0, 2.0]), Geometry::point([3.0, 4.0])];
/// assert_eq!(wells.geometries(), Geometries::Float(points));
/// # Ok::<(), planum_io::Error>(())
/// ```
#[derive(Debug)]
pub struct Features {
    pub(super) column: AnyGeometries,
    pub(super) places: u32,
    pub(super) numbering: Numbering,
    /// The line of each feature; empty if the format has none, or its records know them.
    pub(super) lines: Vec<u64>,
    pub(crate) attributes: Attributes,
    pub(crate) notes: Notes,
}

impl Features {
    /// The number of features. See [`Features`] for an example.
    pub fn len(&self) -> usize {
        self.column.len()
    }

    /// Whether there are no features. See [`Features`] for an example.
    pub fn is_empty(&self) -> bool {
        self.column.is_empty()
    }

    /// The feature at a position in the [`column`](Self::column). Panics if there is none.
    /// See [`Features`] for an example.
    pub fn get(&self, position: usize) -> Feature<'_> {
        assert!(position < self.len(), "no feature at position {position}");
        Feature { all: self, position }
    }

    /// The features in file order. See [`Features`] for an example.
    pub fn iter(&self) -> impl ExactSizeIterator<Item = Feature<'_>> {
        (0..self.len()).map(|position| Feature { all: self, position })
    }

    /// A copy of each feature's geometry, in file order. No line, ring or polygon is empty.
    /// See [`Features`] for an example.
    pub fn geometries(&self) -> Geometries {
        Geometries::copy_of(&self.column)
    }

    /// The geometries, with no copy: row `k` belongs to [`get(k)`](Self::get).
    ///
    /// Types, and the members of collections, are as the file has them, except that nested
    /// collections are flattened and empty rings are left out. There are null and empty rows only
    /// with [`ReadOptions::keep_empty`](crate::ReadOptions::keep_empty).
    ///
    /// ```
    /// use planum_io::{AnyGeometries, GeometryType, Input, ReadOptions, read_features};
    ///
    /// let mut options = ReadOptions::default();
    /// options.keep_empty = true;
    /// let wells = read_features(Input::bytes("wells.csv", "name,x,y\nLost,,\nNorth,1,2\n"), &options)?;
    /// let AnyGeometries::Int(column) = wells.column() else { panic!() };
    /// let types: Vec<_> = column.iter().map(|well| well.geometry_type()).collect();
    /// assert_eq!(types, [None, Some(GeometryType::Point)]);
    /// assert_eq!(wells.get(0).source().name.as_deref(), Some("Lost"));
    /// # Ok::<(), planum_io::Error>(())
    /// ```
    pub fn column(&self) -> &AnyGeometries {
        &self.column
    }

    /// Whether the coordinates are floats. See [`Features`] for an example.
    pub fn is_float(&self) -> bool {
        self.column.is_float()
    }

    /// Turns integers into the nearest floats, for use beside a file of floats.
    /// See [`Features`] for an example.
    pub fn make_float(&mut self) {
        self.column.make_float();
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
    /// use planum_io::{Geometries, Geometry, Input, ReadOptions, read_features};
    ///
    /// let mut options = ReadOptions::default();
    /// options.decimal = true;
    /// let mut wells = read_features(Input::bytes("wells.wkt", "POINT (0.1 2)"), &options)?;
    /// assert_eq!(wells.decimal_places(), 1);
    /// assert_eq!(wells.set_decimal_places(2), Ok(()));
    /// assert_eq!(wells.geometries(), Geometries::Int(vec![Geometry::point([10, 200])]));
    /// # Ok::<(), planum_io::Error>(())
    /// ```
    pub fn set_decimal_places(&mut self, places: u32) -> Result<(), NumberError> {
        self.column.rescale(self.places, places)?;
        self.places = places;
        Ok(())
    }

    /// Remarks about the file. See [`Features`] for an example.
    pub fn notes(&self) -> &[Note] {
        &self.notes.all
    }

    /// The coordinate system that the file declares.
    ///
    /// ```
    /// use planum_io::{Input, ReadOptions, read_features};
    ///
    /// let wells = read_features(Input::bytes("wells.wkt", "SRID=3857;POINT (1 2)"), &ReadOptions::default())?;
    /// assert_eq!(wells.crs().and_then(|crs| crs.epsg()), Some(3857));
    /// # Ok::<(), planum_io::Error>(())
    /// ```
    pub fn crs(&self) -> Option<&Crs> {
        self.notes.crs.as_ref()
    }

    /// The segments and holes of a `.poly` file. See [`PlanarGraph`](crate::PlanarGraph) for an example.
    pub fn planar_graph(&self) -> Option<&super::attributes::PlanarGraph> {
        self.attributes.blocks.first()?.1.planar_graph()
    }

    /// Whether its coordinates are among its attributes too, as those of a table of points are.
    #[doc(hidden)]
    pub fn has_coordinate_columns(&self) -> bool {
        let header = &self.attributes.header;
        header.geometry.is_none() && header.names.is_some() && !header.roles.is_empty()
    }

    pub(crate) fn has_vertices(&self) -> bool {
        match &self.column {
            AnyGeometries::Int(column) => !column.vertices().is_empty(),
            AnyGeometries::Float(column) => !column.vertices().is_empty(),
        }
    }

    /// The records that hold the feature at a position, and its row there.
    pub(crate) fn record(&self, position: usize) -> Option<(&dyn Records, usize)> {
        self.attributes.find(self.numbering.index(position)).filter(|_| position < self.len())
    }

    /// Skips those with a null or empty geometry after all, with a note.
    pub(crate) fn skip_empty(&mut self) -> planum::Result<()> {
        fn filled<T: planum::Coord>(
            column: &mut planum::Geometries<T>,
        ) -> planum::Result<Vec<bool>> {
            let is_kept: Vec<_> = column.iter().map(|shape| !shape.is_empty()).collect();
            if is_kept.contains(&false) {
                let mut kept = Builder::new();
                column
                    .iter()
                    .filter(|shape| !shape.is_empty())
                    .try_for_each(|shape| kept.push_shape(shape))?;
                *column = kept.finish()?;
            }
            Ok(is_kept)
        }
        let is_kept = match &mut self.column {
            AnyGeometries::Int(column) => filled(column),
            AnyGeometries::Float(column) => filled(column),
        }?;
        let (mut earlier, mut kept) =
            (std::mem::take(&mut self.numbering.skipped).into_iter().peekable(), 0);
        for position in 0..=is_kept.len() {
            while let Some((_, why)) = earlier.next_if(|&(before, _)| before == position) {
                self.numbering.skipped.push((kept, why));
            }
            if is_kept.get(position) == Some(&false) {
                self.numbering.skipped.push((kept, NoteKind::EmptyGeometries));
                self.notes.count(NoteKind::EmptyGeometries, self.lines.get(position).copied());
            } else {
                kept += 1;
            }
        }
        let mut is_kept = is_kept.into_iter();
        self.lines.retain(|_| is_kept.next() == Some(true));
        Ok(())
    }
}

/// What is known of one feature besides its coordinates.
///
/// ```
/// use planum_io::{GeometryType, Input, ReadOptions, read_features};
///
/// let input = Input::bytes("wells.csv", "name,wkt\nNorth,POINT (1 2)\n");
/// let wells = read_features(input, &ReadOptions::default())?;
/// let well = wells.get(0);
/// assert_eq!((well.index(), well.geometry_type()), (0, GeometryType::Point));
/// assert_eq!(well.source().name.as_deref(), Some("North"));
/// assert_eq!(well.attributes()[0].0, "name");
/// # Ok::<(), planum_io::Error>(())
/// ```
#[derive(Debug, Clone, Copy)]
pub struct Feature<'a> {
    all: &'a Features,
    position: usize,
}

impl Feature<'_> {
    /// Its number in the file, from 0. Skipped features keep their numbers.
    /// See [`Feature`] for an example.
    pub fn index(&self) -> u64 {
        self.all.numbering.index(self.position)
    }

    /// The type that the file gives its geometry; a null one counts as a collection.
    /// See [`Feature`] for an example.
    pub fn geometry_type(&self) -> GeometryType {
        self.all.column.geometry_type(self.position).unwrap_or(GeometryType::GeometryCollection)
    }

    /// Its number, line and name. See [`Feature`] for an example.
    pub fn source(&self) -> Source {
        let source = self.all.attributes.source(self.index());
        let line = self.all.lines.get(self.position).copied().or(source.line);
        Source { line, feature: Some(source.index), ..source }
    }

    /// What the file identifies it by, apart from its attributes: GeoJSON's `id`, or a GeoPackage's
    /// `fid`.
    ///
    /// ```
    /// use planum_io::{Input, ReadOptions, Value, read_features};
    ///
    /// let well = r#"{"type":"Feature","id":7,"geometry":{"type":"Point","coordinates":[1,2]}}"#;
    /// let wells = read_features(Input::bytes("well.geojson", well), &ReadOptions::default())?;
    /// assert_eq!(wells.get(0).id(), Some(Value::Int(7)));
    /// # Ok::<(), planum_io::Error>(())
    /// ```
    pub fn id(&self) -> Option<Value> {
        let (records, row) = self.all.attributes.find(self.index())?;
        records.id(row)
    }

    /// GeoJSON's properties, or a row's fields other than the geometry, in file order. Columns with
    /// no name are `column1`, `column2` and so on. Dates and times are text. See [`Feature`] for an example.
    pub fn attributes(&self) -> Vec<(String, Value)> {
        self.values().into_iter().map(|(name, value)| (name, value.untimed())).collect()
    }

    /// As [`attributes`](Self::attributes), but what the file has as a date or a time is a [`Value::Time`].
    ///
    /// ```
    /// use planum_io::{Input, ReadOptions, Value, read_features};
    ///
    /// let wells = read_features(Input::bytes("wells.csv", "x,y,dug\n1,2,1931-05-17\n"), &ReadOptions::default())?;
    /// // A text table has only text.
    /// assert_eq!(wells.get(0).values()[2].1, Value::Text("1931-05-17".into()));
    /// # Ok::<(), planum_io::Error>(())
    /// ```
    pub fn values(&self) -> Vec<(String, Value)> {
        let attributes = &self.all.attributes;
        let found = attributes.find(self.index());
        found.map_or(Vec::new(), |(records, row)| records.attributes(row, &attributes.header))
    }

    /// One of its [`attributes`](Self::attributes), without decoding the others.
    ///
    /// It is `None` if the feature has no such attribute, while a null one is [`Value::Null`].
    /// A [`Column::Number`] counts all the columns of a table, that of the geometry too. JSON has
    /// no columns, so there it is a key, and of repeated keys the last counts.
    ///
    /// ```
    /// use planum_io::{Column, Input, ReadOptions, Value, read_features};
    ///
    /// let input = Input::bytes("airports.csv", "x,y,State\n1,2,Ohio\n");
    /// let airports = read_features(input, &ReadOptions::default())?;
    /// let state = airports.get(0).attribute(&Column::Name("state".into()));
    /// assert_eq!(state, Some(Value::Text("Ohio".into())));
    /// assert_eq!(airports.get(0).attribute(&Column::Number(4)), None);
    /// # Ok::<(), planum_io::Error>(())
    /// ```
    pub fn attribute(&self, column: &Column) -> Option<Value> {
        let (records, row) = self.all.attributes.find(self.index())?;
        records.attribute(row, &self.all.attributes.header, column).map(Value::untimed)
    }
}
