//! A column of shapes that can say where each came from.

use std::borrow::Cow;
use std::io::{self, Write};
use std::sync::Arc;

use planum::Geometries;
use planum::geometry::{Builder, Shape};
use planum_draw::{Plot, Role};
use planum_io::{AnyGeometries, Features, OutputFormat, Target, Value, write_column};

use super::{Common, Coordinate, NumberType, Source, Unit};
use crate::Result;
use crate::earth::Space;

/// Shapes from a file or from memory. A clone shares them.
#[derive(Clone, Debug)]
pub struct Layer {
    /// What titles and messages call it.
    pub(crate) name: Cow<'static, str>,
    pub space: Space,
    shapes: AnyGeometries,
    unit: Unit,
    features: Option<Arc<Features>>,
    /// The feature of each row, once rows have been left out or split.
    origins: Option<Arc<[usize]>>,
    /// Whether a row still stands for its feature, and so has its name and attributes.
    is_named: bool,
}

impl Layer {
    pub fn new(name: impl Into<Cow<'static, str>>, shapes: AnyGeometries) -> Self {
        let (name, unit) = (name.into(), Unit::default());
        Self {
            name,
            space: Space::default(),
            shapes,
            unit,
            features: None,
            origins: None,
            is_named: true,
        }
    }

    pub fn from_file(name: String, features: Features) -> Self {
        let layer = Self::new(name, features.column().clone());
        Self {
            unit: Unit { places: features.decimal_places() },
            space: Space::of(features.crs(), features.notes()),
            features: Some(Arc::new(features)),
            ..layer
        }
    }

    /// Shapes that an operation made.
    pub(crate) fn made<T: Common>(shapes: Geometries<T>, unit: Unit) -> Self {
        Self { unit, ..Self::new("", T::any(shapes)) }
    }

    /// In JSON and in files, a row of which nothing is left has no geometry.
    pub fn with_nulls_for_empties(&self) -> Result<Self> {
        with_shapes!(&self.shapes, |all| {
            if all.iter().all(|shape| !shape.is_empty()) {
                return Ok(self.clone());
            }
            let mut column = Builder::new();
            for shape in all.iter() {
                if shape.is_empty() { column.push_null() } else { column.push_shape(shape)? }
            }
            Ok(self.with_shapes(column.finish()?))
        })
    }

    /// Other shapes for the same rows.
    pub(crate) fn with_shapes<T: Common>(&self, shapes: Geometries<T>) -> Self {
        Self { shapes: T::any(shapes), ..self.clone() }
    }

    /// Other shapes, each of which comes from one of these `rows`.
    pub(crate) fn with_rows<T: Common>(&self, shapes: Geometries<T>, rows: &[usize]) -> Self {
        let origins = Some(rows.iter().map(|&row| self.origin(row)).collect());
        Self { origins, ..self.with_shapes(shapes) }
    }

    /// The rows no longer stand for the features that they start with.
    pub(crate) fn unnamed(self) -> Self {
        Self { is_named: false, ..self }
    }

    pub fn shapes(&self) -> &AnyGeometries {
        &self.shapes
    }

    /// Its shapes as floats, under the integer rule.
    pub fn floats(&self) -> Result<Geometries<f64>> {
        f64::shapes(self, Unit::default())
    }

    pub(crate) fn len(&self) -> usize {
        self.shapes.len()
    }

    /// Whether a row is null or empty.
    pub(crate) fn is_blank(&self, row: usize) -> bool {
        with_shapes!(&self.shapes, |all| all.get(row).is_none_or(|shape| shape.is_empty()))
    }

    pub(crate) fn vertex_count(&self) -> usize {
        with_shapes!(&self.shapes, |shapes| shapes.vertices().len())
    }

    pub fn number_type(&self) -> NumberType {
        let is_float = crate::IS_LEAN || self.shapes.is_float() && self.vertex_count() > 0;
        if is_float { NumberType::Float } else { NumberType::Whole(self.unit) }
    }

    /// Whether it has a whole number past 2^53.
    pub(crate) fn is_past_floats(&self) -> bool {
        let is_past = |value: &i64| value.unsigned_abs() > 1 << 53;
        matches!(&self.shapes, AnyGeometries::Int(all) if all.vertices().as_flattened().iter().any(is_past))
    }

    pub(crate) fn unit(&self) -> Unit {
        self.unit
    }

    pub(crate) fn features(&self) -> Option<&Features> {
        self.features.as_deref()
    }

    /// The position among the features, or the rows first given, that a row comes from.
    pub(crate) fn origin(&self, row: usize) -> usize {
        self.origins.as_ref().map_or(row, |origins| origins[row])
    }

    /// The index of its [`Self::source`].
    pub(crate) fn index(&self, row: usize) -> u64 {
        self.features().map_or(self.origin(row) as u64, |all| all.get(self.origin(row)).index())
    }

    pub(crate) fn source(&self, row: usize) -> Source {
        let Some(features) = self.features() else { return Source::row(self.origin(row) as u64) };
        let source = Source::from(features.get(self.origin(row)).source());
        Source { name: source.name.filter(|_| self.is_named), ..source }
    }

    pub(crate) fn attributes(&self, row: usize) -> Vec<(String, Value)> {
        let features = self.features().filter(|_| self.is_named);
        features.map(|all| all.get(self.origin(row)).values()).unwrap_or_default()
    }

    /// What the file identifies a row by, apart from its attributes.
    pub(crate) fn id(&self, row: usize) -> Option<Value> {
        self.features().filter(|_| self.is_named)?.get(self.origin(row)).id()
    }

    /// The shapes of some `rows`, to be written. A table that has its coordinates among its attributes needs none.
    pub(crate) fn repeated(
        &self,
        rows: impl Iterator<Item = usize>,
        target: Target,
    ) -> io::Result<Self> {
        let has_own_columns = target.format == OutputFormat::Csv
            && self.features().is_some_and(Features::has_coordinate_columns);
        with_shapes!(&self.shapes, |all| {
            let mut column = Builder::new();
            for row in rows {
                match all.get(row).filter(|_| !has_own_columns) {
                    Some(shape) => column.push_shape(shape).map_err(io::Error::other)?,
                    None => column.push_null(),
                }
            }
            Ok(self.with_shapes(column.finish().map_err(io::Error::other)?))
        })
    }

    /// The same rows, from the last to the first.
    pub(crate) fn reversed(&self) -> Result<Self> {
        let rows = Vec::from_iter((0..self.len()).rev());
        with_shapes!(&self.shapes, |all| {
            let mut column = Builder::new();
            rows.iter()
                .filter_map(|&row| all.get(row))
                .try_for_each(|shape| column.push_shape(shape))?;
            Ok(self.with_rows(column.finish()?, &rows))
        })
    }

    /// Writes its shapes, each with the id and the attributes that `record` gives.
    pub(crate) fn write(
        &self,
        out: &mut dyn Write,
        target: Target,
        record: impl Fn(usize) -> (Option<Value>, Vec<(String, Value)>),
    ) -> io::Result<()> {
        with_shapes!(&self.shapes, |all| write_column(out, target, all, self.unit.places, record))
    }

    /// Draws all its shapes.
    pub(crate) fn draw(&self, plot: &mut Plot, role: Role, legend: &str) {
        self.draw_rows(plot, role, legend, |_| true);
    }

    /// Draws its polygons with no fill, so that those of an answer stand out.
    pub(crate) fn draw_outlines(&self, plot: &mut Plot, role: Role, legend: &str) {
        with_shapes!(&self.shapes, |all| {
            let mut polygons = all.iter().flat_map(Shape::polygons).peekable();
            if polygons.peek().is_some() {
                let rings = polygons.flat_map(Shape::chains);
                plot.polylines(
                    role,
                    legend,
                    rings.map(|ring| {
                        ring.iter().chain(ring.first()).map(|vertex| self.unit.drawn(vertex))
                    }),
                );
            }
            draw(
                plot,
                role,
                legend,
                all.iter().flat_map(Shape::parts).filter(|part| part.polygons().next().is_none()),
                self.unit,
            );
        });
    }

    pub(crate) fn draw_rows(
        &self,
        plot: &mut Plot,
        role: Role,
        legend: &str,
        is_drawn: impl Fn(usize) -> bool + Copy,
    ) {
        with_shapes!(&self.shapes, |all| {
            let shapes = all.iter().enumerate().filter(move |row| is_drawn(row.0)).map(|row| row.1);
            draw(plot, role, legend, shapes, self.unit);
        });
    }
}

fn draw<'a, T: Coordinate>(
    plot: &mut Plot,
    role: Role,
    legend: &str,
    shapes: impl Iterator<Item = Shape<'a, T>> + Clone,
    unit: Unit,
) {
    let chain = |chain: &'a [[T; 2]]| chain.iter().map(move |vertex| unit.drawn(vertex));
    let mut polygons = shapes.clone().flat_map(Shape::polygons).peekable();
    let mut lines = shapes.clone().flat_map(Shape::lines).peekable();
    let mut points = shapes.flat_map(Shape::points).peekable();
    if polygons.peek().is_some() {
        plot.polygons(role, legend, polygons.map(|polygon| polygon.chains().map(chain)));
    }
    if lines.peek().is_some() {
        plot.polylines(role, legend, lines.map(chain));
    }
    if points.peek().is_some() {
        plot.points(role, legend, points.map(|point| unit.drawn(&point)));
    }
}
