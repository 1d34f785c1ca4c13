//! Writes features in any of the output formats.

use super::atomic::replace_file;
use super::columns::with_id;
use super::csv::Shapes;
use super::format::{OutputFormat, Target};
#[cfg(any(feature = "geopackage", feature = "parquet"))]
use super::held::Held;
use super::shape::{Row, Syntax, Writable};
use super::{csv, geojson};
use crate::base::error::Error;
use crate::base::number::Number;
use crate::base::value::Value;
use crate::model::nested::Geometry;
use planum::{Coord, Geometries};
use std::io::{self, Write};
use std::path::Path;

/// A feature to write, with `i64` or `f64` coordinates.
#[derive(Debug, Clone, PartialEq)]
#[non_exhaustive]
pub struct OutputFeature<T> {
    /// Written as the simplest type that holds it.
    pub geometry: Geometry<T>,
    /// Names and values, in order.
    pub attributes: Vec<(String, Value)>,
    /// GeoJSON's `id`. A GeoPackage has it as `fid` if it can, and other tables as a last column `id`.
    pub id: Option<Value>,
}

impl<T> OutputFeature<T> {
    /// A feature with no attributes. See [`Self::with`] for an example.
    pub fn new(geometry: Geometry<T>) -> Self {
        Self { geometry, attributes: Vec::new(), id: None }
    }

    /// Adds an attribute.
    ///
    /// ```
    /// use planum_io::{Geometry, OutputFeature, Value};
    ///
    /// let well = OutputFeature::new(Geometry::point([1, 2])).with("name", Value::Text("North".into()));
    /// assert_eq!(well.attributes[0].0, "name");
    /// ```
    #[must_use]
    pub fn with(mut self, name: &str, value: Value) -> Self {
        self.attributes.push((name.to_owned(), value));
        self
    }
}

/// Writes features in order. Coordinates read back unchanged. Open rings are closed; their
/// direction is kept. A vertex is repeated where a line has fewer than the two, or a ring the four,
/// that other readers demand. A repeated attribute name is numbered. The writer should be buffered.
///
/// # Errors
/// Those of the writer, and `InvalidInput` for a coordinate that is not finite or a
/// [`Value::Json`] that is not JSON.
///
/// ```
/// use planum_io::{Geometry, OutputFeature, OutputFormat, write_features};
///
/// let triangle = OutputFeature::new(Geometry::<i64>::polygon(vec![vec![[0, 0], [4, 0], [0, 3]]]));
/// let mut out = Vec::new();
/// write_features(&mut out, OutputFormat::Wkt, &[triangle])?;
/// assert_eq!(out, b"POLYGON ((0 0, 4 0, 0 3, 0 0))\n");
/// # Ok::<(), std::io::Error>(())
/// ```
pub fn write_features<'c, T: Copy + Into<Number>>(
    out: &mut dyn Write,
    format: impl Into<Target<'c>>,
    features: &[OutputFeature<T>],
) -> io::Result<()> {
    let mut writer = FeatureWriter::new(out, format, features)?;
    features.iter().try_for_each(|feature| writer.write(feature))?;
    writer.finish()
}

/// Writes a column as features, row by row, in the layout of [`write_features`].
///
/// Each geometry is written as by [`write_geometry`](crate::write_geometry): it keeps its type, and
/// in GeoJSON is wound as RFC 7946 asks. `record` gives the id and the attributes of a row. It is
/// called twice a row for CSV, whose columns are found first, and never for WKT. In CSV a null row has
/// blank coordinates, and if all are null there is no column for them.
///
/// # Errors
/// Those of the writer, and `InvalidInput` for a [`Value::Json`] that is not JSON.
///
/// ```
/// use planum_io::{AnyGeometries, OutputFormat, Value, parse_wkt, write_column};
///
/// let AnyGeometries::Int(wells) = parse_wkt([Some("POINT (15 20)")])?.column().clone() else { panic!() };
/// let mut out = Vec::new();
/// write_column(&mut out, OutputFormat::Csv, &wells, 1, |row| (None, vec![("row".into(), Value::Int(row as i64))]))?;
/// assert_eq!(out, b"x,y,row\n1.5,2.0,0\n");
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
pub fn write_column<'c, T: Coord>(
    out: &mut dyn Write,
    format: impl Into<Target<'c>>,
    column: &Geometries<T>,
    places: u32,
    record: impl Fn(usize) -> (Option<Value>, Vec<(String, Value)>),
) -> io::Result<()> {
    let target = format.into();
    let rows = column.iter().map(|shape| Row { shape, places });
    let mut filled = rows.clone().filter(|row| !row.is_null()).peekable();
    let shapes = match filled.peek().is_some() {
        false if !column.is_empty() => Shapes::None,
        _ if filled.all(|row| row.as_point().is_some()) => Shapes::Points,
        _ => Shapes::Wkt,
    };
    let record =
        |row| if target.format == OutputFormat::Wkt { (None, Vec::new()) } else { record(row) };
    let all =
        (0..column.len()).map(record).map(|(id, own)| with_id(id.as_ref(), &own).into_owned());
    let mut writer = FeatureWriter::start(out, target, shapes, all)?;
    for (row, (id, attributes)) in rows.zip((0..column.len()).map(record)) {
        writer.write_row(&row, id.as_ref(), &attributes)?;
    }
    writer.finish()
}

/// Writes features one at a time, as [`write_features`] does, so that they need not all exist at once.
/// GeoParquet and GeoPackage are held until the end, since all values decide the type of a column.
///
/// ```
/// use planum_io::{FeatureWriter, Geometry, OutputFeature, OutputFormat};
///
/// let (mut out, feature) = (Vec::new(), |x: i64| OutputFeature::new(Geometry::point([x, 0])));
/// let mut writer = FeatureWriter::new(&mut out, OutputFormat::Csv, &[feature(0)])?;
/// (1..3).try_for_each(|x| writer.write(&feature(x)))?;
/// writer.finish()?;
/// assert_eq!(out, b"x,y\n1,0\n2,0\n");
/// # Ok::<(), std::io::Error>(())
/// ```
pub struct FeatureWriter<'a> {
    out: &'a mut dyn Write,
    state: State,
}

#[derive(Debug)]
enum State {
    Csv(csv::Columns),
    GeoJson {
        is_first: bool,
    },
    Wkt,
    #[cfg(any(feature = "geopackage", feature = "parquet"))]
    Held(Box<Held>, fn(Held, &mut dyn Write) -> io::Result<()>),
}

impl std::fmt::Debug for FeatureWriter<'_> {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        f.debug_struct("FeatureWriter").field("state", &self.state).finish_non_exhaustive()
    }
}

impl<'a> FeatureWriter<'a> {
    /// Starts the file. A table gets the columns that the `samples` need; they are not written.
    /// See [`FeatureWriter`] for an example.
    ///
    /// # Errors
    /// Those of the writer.
    pub fn new<'c, T>(
        out: &'a mut dyn Write,
        format: impl Into<Target<'c>>,
        samples: &[OutputFeature<T>],
    ) -> io::Result<Self> {
        let all_points = samples.iter().all(|feature| feature.geometry.lone_point().is_some());
        let attributes =
            samples.iter().map(|feature| with_id(feature.id.as_ref(), &feature.attributes));
        Self::start(
            out,
            format.into(),
            if all_points { Shapes::Points } else { Shapes::Wkt },
            attributes,
        )
    }

    fn start(
        out: &'a mut dyn Write,
        Target { format, crs }: Target,
        shapes: Shapes,
        attributes: impl Iterator<Item = impl AsRef<[(String, Value)]>>,
    ) -> io::Result<Self> {
        let state = match format {
            OutputFormat::Csv => State::Csv(csv::Columns::start(out, shapes, attributes)?),
            OutputFormat::GeoJson => {
                geojson::start(out, crs)?;
                State::GeoJson { is_first: true }
            }
            OutputFormat::Wkt => State::Wkt,
            #[cfg(feature = "parquet")]
            OutputFormat::Parquet => State::Held(Held::new(crs), super::parquet::write),
            #[cfg(feature = "geopackage")]
            OutputFormat::GeoPackage => State::Held(Held::new(crs), super::geopackage::write),
            #[allow(unreachable_patterns, reason = "it is for builds that lack a feature")]
            _ => {
                let feature = format!("{format:?}").to_lowercase();
                return Err(io::Error::other(format!(
                    "this needs planum-io built with the cargo feature `{feature}`"
                )));
            }
        };
        Ok(Self { out, state })
    }

    /// Writes the next feature. See [`FeatureWriter`] for an example.
    ///
    /// # Errors
    /// As [`write_features`], and `InvalidInput` if it does not fit the columns of a table.
    pub fn write<T: Copy + Into<Number>>(&mut self, feature: &OutputFeature<T>) -> io::Result<()> {
        self.write_row(&feature.geometry, feature.id.as_ref(), &feature.attributes)
    }

    fn write_row(
        &mut self,
        geometry: &impl Writable,
        id: Option<&Value>,
        attributes: &[(String, Value)],
    ) -> io::Result<()> {
        match &mut self.state {
            State::Csv(columns) => columns.write(self.out, geometry, &with_id(id, attributes)),
            #[cfg(any(feature = "geopackage", feature = "parquet"))]
            State::Held(held, _) => held.push(geometry, id, attributes),
            State::GeoJson { is_first } => {
                writeln!(self.out, "{}", if std::mem::take(is_first) { "" } else { "," })?;
                geojson::write(self.out, geometry, id, attributes)
            }
            State::Wkt => {
                geometry.write(self.out, Syntax::Wkt)?;
                writeln!(self.out)
            }
        }
    }

    /// Ends the file. See [`FeatureWriter`] for an example.
    ///
    /// # Errors
    /// Those of the writer.
    pub fn finish(self) -> io::Result<()> {
        match self.state {
            State::GeoJson { .. } => writeln!(self.out, "\n]}}"),
            #[cfg(any(feature = "geopackage", feature = "parquet"))]
            State::Held(held, write) => write(*held, self.out),
            _ => Ok(()),
        }
    }
}

/// [`write_features`] in the format of the path's extension, through [`replace_file`].
///
/// # Errors
/// If the extension is unknown, the path is one of `inputs`, or writing fails.
///
/// ```
/// use planum_io::{Geometry, OutputFeature, Value, write_file};
///
/// # let folder = tempfile::tempdir()?;
/// # let path = folder.path().join("out.csv");
/// let town = OutputFeature::new(Geometry::point([10.7, 59.9])).with("name", Value::Text("Oslo".into()));
/// write_file(&path, &[], &[town])?;
/// assert_eq!(std::fs::read_to_string(&path)?, "x,y,name\n10.7,59.9,Oslo\n");
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
pub fn write_file<T: Copy + Into<Number>>(
    path: &Path,
    inputs: &[&Path],
    features: &[OutputFeature<T>],
) -> Result<(), Error> {
    let format = OutputFormat::from_path(path)?;
    replace_file(path, inputs, |out| write_features(out, format, features))
}
