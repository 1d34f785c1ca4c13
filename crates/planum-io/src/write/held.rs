//! Features that are held until all are known, for the formats whose columns have types.

use super::columns::{Names, with_id};
use super::floats::is_float;
use super::shape::Writable;
use super::times::{self, Clock};
use crate::base::crs::Crs;
use crate::base::value::Value;
use planum::Geometries;
use planum::geometry::{Builder, GeometryType};
use std::io;

#[derive(Debug, Default)]
pub(super) struct Held {
    pub crs: Option<Crs>,
    shapes: Builder<f64>,
    pub ids: Vec<Option<Value>>,
    attributes: Vec<Vec<(String, Value)>>,
}

/// The narrowest type that holds all of a column's values unchanged.
#[derive(Debug, Clone, Copy, PartialEq)]
pub(super) enum Type {
    Bool,
    Int,
    Float,
    Time(Clock),
    Json,
    Text,
}

/// Its values are null or of its type. Times and JSON are [`Value::Text`].
pub(super) struct Column {
    pub name: String,
    pub of: Type,
    pub values: Vec<Value>,
}

impl Held {
    pub fn new(crs: Option<&Crs>) -> Box<Self> {
        Box::new(Self { crs: crs.cloned(), ..Self::default() })
    }

    pub fn push(
        &mut self,
        geometry: &impl Writable,
        id: Option<&Value>,
        attributes: &[(String, Value)],
    ) -> io::Result<()> {
        self.ids.push(id.cloned());
        self.attributes.push(attributes.to_vec());
        geometry.push_to(&mut self.shapes)
    }

    /// The geometries, and the columns that follow the format's `own`. Ids that are left make one too.
    pub fn finish(self, own: &[&str]) -> io::Result<(Geometries<f64>, Vec<Column>)> {
        let (mut names, mut columns, rows) =
            (Names::after(own), Vec::<Vec<Value>>::new(), self.attributes.len());
        for (row, mut attributes) in self.attributes.into_iter().enumerate() {
            if let Some(id) = self.ids.get(row).and_then(Option::as_ref) {
                attributes = with_id(Some(id), &attributes).into_owned();
            }
            for (column, (_, value)) in names.add(&attributes).into_iter().zip(attributes) {
                columns.resize_with(names.all.len() - own.len(), || vec![Value::Null; rows]);
                columns[column - own.len()][row] = value;
            }
        }
        let columns = names
            .all
            .drain(own.len()..)
            .zip(columns)
            .map(|(name, values)| Column::new(name, values));
        Ok((self.shapes.finish().map_err(io::Error::other)?, columns.collect()))
    }
}

/// A decimal of up to 15 digits, all of which a float gives back.
fn short_decimal(digits: &str) -> Option<f64> {
    let significant = digits.trim_matches(['-', '0', '.']).replace('.', "");
    let is_short = significant.len() <= 15 && significant.bytes().all(|byte| byte.is_ascii_digit());
    digits
        .parse()
        .ok()
        .filter(|value: &f64| is_short && (value.is_normal() || significant.is_empty()))
}

impl Column {
    fn new(name: String, mut values: Vec<Value>) -> Self {
        let holds = |of: Type, value: &Value| match (of, value) {
            (_, Value::Null) | (Type::Bool, Value::Bool(_)) | (Type::Int, Value::Int(_)) => true,
            (Type::Float, Value::Float(_)) | (Type::Json, Value::Json(_)) => true,
            (Type::Float, &Value::Int(whole)) => is_float(whole),
            (Type::Float, Value::Json(digits)) => short_decimal(digits).is_some(),
            (Type::Time(clock), Value::Time(text)) => {
                times::count(text).is_some_and(|found| found.0 == clock)
            }
            _ => false,
        };
        let is_filled = values.iter().any(|value| *value != Value::Null);
        let fits = |&of: &Type| is_filled && values.iter().all(|value| holds(of, value));
        let of = [Type::Bool, Type::Int, Type::Float, Type::Json]
            .into_iter()
            .chain([Clock::None, Clock::Local, Clock::Utc].map(Type::Time))
            .find(fits)
            .unwrap_or(Type::Text);
        for value in values.iter_mut().filter(|value| **value != Value::Null) {
            match (of, &*value) {
                (Type::Float, &Value::Int(whole)) => *value = Value::Float(whole as f64),
                (Type::Float, Value::Json(digits)) => {
                    *value = short_decimal(digits).map_or(Value::Null, Value::Float)
                }
                (Type::Time(_), Value::Time(text)) => *value = Value::Text(text.replace(' ', "T")),
                (Type::Json | Type::Text, _) => {
                    *value = Value::Text(std::mem::replace(value, Value::Null).into_text())
                }
                _ => {}
            }
        }
        Self { name, of, values }
    }
}

/// The types that occur, as WKB has them.
pub(super) fn types(shapes: &Geometries<f64>) -> Vec<&'static str> {
    let written =
        |kind| if kind == GeometryType::LinearRing { GeometryType::LineString } else { kind };
    let names = shapes.iter().filter_map(|shape| Some(written(shape.geometry_type()?).name()));
    names.collect::<std::collections::BTreeSet<_>>().into_iter().collect()
}

/// The least x and y, then the greatest.
pub(super) fn bounds(vertices: &[[f64; 2]]) -> Option<[f64; 4]> {
    let bounds = planum::BoundingBox::of(vertices).ok()??;
    Some([bounds.min().x, bounds.min().y, bounds.max().x, bounds.max().y])
}
