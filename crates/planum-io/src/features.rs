//! Features: geometries with attributes, stored flat.

use crate::error::Fault;
use crate::note::Notes;
use crate::number::Values;
use crate::rows::Origin;
use crate::{Coords, Note, NoteKind, Number, Rows, Source, Value, json};
use std::ops::Range;

/// The type that a file gives a geometry.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
#[non_exhaustive]
pub enum GeometryType {
    /// One point.
    Point,
    /// Any number of points.
    MultiPoint,
    /// One line.
    LineString,
    /// WKT's ring on its own, held as one line.
    LinearRing,
    /// Any number of lines.
    MultiLineString,
    /// One shell with its holes.
    Polygon,
    /// Any number of polygons.
    MultiPolygon,
    /// Any mixture. Nested collections are flattened.
    GeometryCollection,
}

impl GeometryType {
    const ALL: [Self; 8] = [
        Self::Point,
        Self::MultiPoint,
        Self::LineString,
        Self::LinearRing,
        Self::MultiLineString,
        Self::Polygon,
        Self::MultiPolygon,
        Self::GeometryCollection,
    ];

    /// The name as GeoJSON spells it.
    ///
    /// ```
    /// assert_eq!(planum_io::GeometryType::MultiPoint.name(), "MultiPoint");
    /// ```
    pub fn name(self) -> &'static str {
        match self {
            Self::Point => "Point",
            Self::MultiPoint => "MultiPoint",
            Self::LineString => "LineString",
            Self::LinearRing => "LinearRing",
            Self::MultiLineString => "MultiLineString",
            Self::Polygon => "Polygon",
            Self::MultiPolygon => "MultiPolygon",
            Self::GeometryCollection => "GeometryCollection",
        }
    }

    pub(crate) fn named(name: &[u8]) -> Option<Self> {
        Self::ALL.into_iter().find(|kind| kind.name().as_bytes().eq_ignore_ascii_case(name))
    }
}

/// The points, lines and polygons of one feature.
#[derive(Debug, Clone, PartialEq)]
#[non_exhaustive]
pub struct Geometry<T> {
    /// Lone points.
    pub points: Vec<[T; 2]>,
    /// Lines, each a list of vertices.
    pub lines: Vec<Vec<[T; 2]>>,
    /// Polygons, each a shell followed by its holes.
    pub polygons: Vec<Vec<Vec<[T; 2]>>>,
}

impl<T> Default for Geometry<T> {
    fn default() -> Self {
        Self { points: Vec::new(), lines: Vec::new(), polygons: Vec::new() }
    }
}

impl<T> Geometry<T> {
    /// One point.
    ///
    /// ```
    /// assert_eq!(planum_io::Geometry::point([1, 2]).points, [[1, 2]]);
    /// ```
    pub fn point(point: [T; 2]) -> Self {
        Self { points: vec![point], ..Self::default() }
    }

    /// One line.
    ///
    /// ```
    /// assert_eq!(planum_io::Geometry::line(vec![[0, 0], [3, 4]]).lines, [[[0, 0], [3, 4]]]);
    /// ```
    pub fn line(vertices: Vec<[T; 2]>) -> Self {
        Self { lines: vec![vertices], ..Self::default() }
    }

    /// One polygon: a shell, then its holes.
    ///
    /// ```
    /// let shell = vec![[0, 0], [4, 0], [0, 3]];
    /// assert_eq!(planum_io::Geometry::polygon(vec![shell.clone()]).polygons, [[shell]]);
    /// ```
    pub fn polygon(rings: Vec<Vec<[T; 2]>>) -> Self {
        Self { polygons: vec![rings], ..Self::default() }
    }
}

/// One geometry for each feature, all with one type of coordinate.
#[derive(Debug, Clone, PartialEq)]
pub enum Geometries {
    /// Every coordinate is written as a whole number that fits `i64`.
    Int(Vec<Geometry<i64>>),
    /// Each coordinate is the `f64` nearest to what is written.
    Float(Vec<Geometry<f64>>),
}

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(crate) enum Role {
    Points,
    Line,
    Shell,
    Hole,
}

/// Attributes as found, to be decoded when asked for.
#[derive(Debug)]
pub(crate) enum Attributes {
    None,
    /// A table's fields, and the name among them.
    Row(Vec<String>, Option<String>),
    /// The values of typed columns, and the name among them.
    Typed(Vec<Value>, Option<String>),
    /// The JSON of `properties` and of `id`.
    Json(Option<Box<str>>, Option<Box<str>>),
}

/// The geometry being read. It joins the file's numbers only once it has proved sound.
#[derive(Default)]
pub(crate) struct Draft {
    values: Values,
    parts: Vec<(Role, Range<usize>)>,
    /// Whether its numbers are to be read exactly as typed.
    pub is_decimal: bool,
}

impl Draft {
    pub fn new(is_decimal: bool) -> Self {
        Self { is_decimal, ..Self::default() }
    }

    pub fn push(&mut self, [x, y]: [Number; 2]) {
        self.values.push(x);
        self.values.push(y);
    }

    /// Makes a part of the vertices pushed since the last, and says whether there were any.
    pub fn end_part(&mut self, role: Role) -> bool {
        let vertices = self.parts.last().map_or(0, |(_, last)| last.end)..self.values.len() / 2;
        let any = !vertices.is_empty();
        if any {
            self.parts.push((role, vertices));
        }
        any
    }

    fn clear(&mut self) {
        self.values.clear();
        self.parts.clear();
    }
}

#[derive(Debug)]
struct Entry {
    number: u64,
    line: Option<u64>,
    kind: GeometryType,
    parts: Range<usize>,
    attributes: Attributes,
}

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
    pub(crate) values: Values,
    pub(crate) places: u32,
    parts: Vec<(Role, Range<usize>)>,
    entries: Vec<Entry>,
    header: Option<Vec<String>>,
    pub(crate) geometry_column: Option<usize>,
    /// The property that the user chose as the name.
    pub(crate) name_key: Option<String>,
    pub(crate) next_number: u64,
    pub(crate) notes: Notes,
}

impl Features {
    /// The number of features. See [`Features`] for an example.
    pub fn len(&self) -> usize {
        self.entries.len()
    }

    /// Whether there are no features. See [`Features`] for an example.
    pub fn is_empty(&self) -> bool {
        self.entries.is_empty()
    }

    /// The feature at a position in [`geometries`](Self::geometries). Panics if there is none.
    /// See [`Features`] for an example.
    pub fn get(&self, position: usize) -> Feature<'_> {
        Feature { all: self, entry: &self.entries[position] }
    }

    /// The features in file order. See [`Features`] for an example.
    pub fn iter(&self) -> impl ExactSizeIterator<Item = Feature<'_>> {
        self.entries.iter().map(|entry| Feature { all: self, entry })
    }

    /// A copy of each feature's geometry, in file order. No line, ring or polygon is empty.
    /// See [`Features`] for an example.
    pub fn geometries(&self) -> Geometries {
        match self.values.coords() {
            Coords::Int(vertices) => Geometries::Int(self.nest(vertices)),
            Coords::Float(vertices) => Geometries::Float(self.nest(vertices)),
        }
    }

    /// Whether the coordinates are floats. See [`Features`] for an example.
    pub fn is_float(&self) -> bool {
        matches!(self.values, Values::Float(_))
    }

    /// Turns integers into the nearest floats, for use beside a file of floats.
    /// See [`Features`] for an example.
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
    pub fn set_decimal_places(&mut self, places: u32) -> Result<(), crate::NumberError> {
        self.values.rescale(self.places, places)?;
        self.places = places;
        Ok(())
    }

    /// Remarks about the file. See [`Features`] for an example.
    pub fn notes(&self) -> &[Note] {
        &self.notes.0
    }

    fn nest<T: Copy + Default>(&self, vertices: &[[T; 2]]) -> Vec<Geometry<T>> {
        let nest_one = |entry: &Entry| {
            let mut geometry = Geometry::default();
            for (role, range) in &self.parts[entry.parts.clone()] {
                let part = vertices[range.clone()].to_vec();
                match (role, geometry.polygons.last_mut()) {
                    (Role::Points, _) => geometry.points.extend(part),
                    (Role::Line, _) => geometry.lines.push(part),
                    (Role::Hole, Some(rings)) => rings.push(part),
                    (Role::Shell | Role::Hole, _) => geometry.polygons.push(vec![part]),
                }
            }
            geometry
        };
        self.entries.iter().map(nest_one).collect()
    }

    pub(crate) fn new(header: Option<Vec<String>>) -> Self {
        Self {
            values: Values::default(),
            places: 0,
            parts: Vec::new(),
            entries: Vec::new(),
            header,
            geometry_column: None,
            name_key: None,
            next_number: 0,
            notes: Notes::default(),
        }
    }

    /// Takes the draft as the next feature, or counts it as skipped if it is empty.
    pub(crate) fn add(
        &mut self,
        draft: &mut Draft,
        kind: GeometryType,
        line: Option<u64>,
        attributes: Attributes,
    ) {
        if draft.parts.is_empty() {
            self.notes.count(NoteKind::EmptyGeometries, line);
        } else {
            let (base, first_part) = (self.values.len() / 2, self.parts.len());
            let moved =
                |(role, part): &(Role, Range<usize>)| (*role, base + part.start..base + part.end);
            self.parts.extend(draft.parts.iter().map(moved));
            self.values.append(&draft.values);
            let parts = first_part..self.parts.len();
            self.entries.push(Entry { number: self.next_number, line, kind, parts, attributes });
        }
        self.next_number += 1;
        draft.clear();
    }

    /// Drops an unreadable feature if that is allowed, and raises its fault if not.
    pub(crate) fn reject(
        &mut self,
        draft: &mut Draft,
        skip: bool,
        fault: Fault,
    ) -> Result<(), Fault> {
        self.next_number += 1;
        draft.clear();
        self.notes.skip_or_fail(skip, fault)
    }

    /// For formats that are meant to hold degrees: notes it when the numbers agree.
    pub(crate) fn note_if_lon_lat(&mut self) {
        let is_in_range = |(value, limit): (Number, &f64)| value.to_f64().abs() < *limit;
        if !matches!(self.values, Values::Int(_))
            && self.values.numbers().zip([181.0, 91.0].iter().cycle()).all(is_in_range)
        {
            self.notes.count(NoteKind::LonLat, None);
        }
    }

    /// The vertices (`N` = 2) or edges (`N` = 4).
    pub(crate) fn into_rows<const N: usize>(mut self) -> Result<Rows<N>, Fault> {
        let mut notes = self.notes.clone();
        let mut ends = Vec::with_capacity(self.len());
        let mut values = Values::default();
        if N == 2 {
            ends.extend(self.entries.iter().map(|entry| self.parts[entry.parts.end - 1].1.end));
            values = self.values.clone();
        } else if N == 4 {
            let vertex = |at: usize| [self.values.get(2 * at), self.values.get(2 * at + 1)];
            for entry in &self.entries {
                for (role, part) in &self.parts[entry.parts.clone()] {
                    if *role == Role::Points {
                        part.clone().for_each(|_| notes.count(NoteKind::PointsIgnored, entry.line));
                        continue;
                    }
                    let last = part.end - 1;
                    let is_ring = *role != Role::Line || entry.kind == GeometryType::LinearRing;
                    let closes = part.len() == 1 || is_ring && vertex(last) != vertex(part.start);
                    let edges = (part.start..last).map(|from| [from, from + 1]);
                    let edges = edges.chain(closes.then_some([last, part.start]));
                    edges.flatten().flat_map(vertex).for_each(|number| values.push(number));
                }
                ends.push(values.len() / N);
            }
            if values.len() == 0 && !self.is_empty() {
                return Err(Fault::new("the file holds only points, but segments are needed"));
            }
        } else {
            return Err(Fault::new(format!(
                "geometries cannot give rows of {N} numbers; use a table"
            )));
        }
        self.notes = Notes::default();
        Ok(Rows {
            places: 0,
            values,
            notes,
            origin: Origin::Features(Box::new(self), ends),
            ..Rows::default()
        })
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
    entry: &'a Entry,
}

impl Feature<'_> {
    /// Its number in the file, from 0. Skipped features keep their numbers.
    /// See [`Feature`] for an example.
    pub fn index(&self) -> u64 {
        self.entry.number
    }

    /// The type that the file gives its geometry. See [`Feature`] for an example.
    pub fn geometry_type(&self) -> GeometryType {
        self.entry.kind
    }

    /// Its number, line and name. See [`Feature`] for an example.
    pub fn source(&self) -> Source {
        let name = match &self.entry.attributes {
            Attributes::None => None,
            Attributes::Row(_, name) | Attributes::Typed(_, name) => name.clone(),
            Attributes::Json(properties, id) => {
                json::name(properties.as_deref(), id.as_deref(), self.all.name_key.as_deref())
            }
        };
        Source { index: self.index(), line: self.entry.line, feature: Some(self.index()), name }
    }

    /// GeoJSON's properties, or a row's fields other than the geometry, in file order. Columns with
    /// no name are `column1`, `column2` and so on. See [`Feature`] for an example.
    pub fn attributes(&self) -> Vec<(String, Value)> {
        let values = match &self.entry.attributes {
            Attributes::Json(Some(properties), _) => return json::attributes(properties),
            Attributes::Row(fields, _) => fields.iter().cloned().map(Value::Text).collect(),
            Attributes::Typed(values, _) => values.clone(),
            _ => Vec::new(),
        };
        let key = |column: usize| match self.all.header.as_ref().map(|names| &names[column]) {
            Some(name) if !name.is_empty() => name.clone(),
            _ => format!("column{}", column + 1),
        };
        let kept =
            values.into_iter().enumerate().filter(|(c, _)| Some(*c) != self.all.geometry_column);
        kept.map(|(column, value)| (key(column), value)).collect()
    }
}
