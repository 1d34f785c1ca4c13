//! The shapes and attributes of `-o`.

use std::collections::HashSet;

use planum_io::{Geometry, Number, OutputFeature, OutputFormat, Value, write_geometry};
use serde::ser::{Error, Serialize, SerializeMap, Serializer};
use serde_json::value::RawValue;

use crate::{Layer, Source, Written};

/// A point, if there is just one, or else the line through some.
pub fn chain(points: impl IntoIterator<Item = Written>) -> OutputFeature<Number> {
    let points: Vec<_> = points.into_iter().map(|point| point.0).collect();
    OutputFeature::new(if let [only] = points[..] {
        Geometry::point(only)
    } else {
        Geometry::line(points)
    })
}

pub fn float_or_null(value: Option<f64>) -> Value {
    value.map_or(Value::Null, Value::Float)
}

/// Adds measures to a feature's own attributes, under names that are still free.
pub fn add_measures(
    attributes: &mut Vec<(String, Value)>,
    measures: impl IntoIterator<Item = (&'static str, Value)>,
) {
    let own = attributes.len();
    for (name, value) in measures {
        let mut name = name.to_owned();
        while attributes[..own].iter().any(|(key, _)| key.eq_ignore_ascii_case(&name)) {
            name.insert_str(0, "planum_");
        }
        attributes.push((name, value));
    }
}

/// `wanted`, or if that is taken, the first of `wanted_2`, `wanted_3` and so on that is not.
pub fn numbered(wanted: &str, is_taken: impl Fn(&str) -> bool) -> String {
    let names =
        (1..).map(|copy| if copy == 1 { wanted.to_owned() } else { format!("{wanted}_{copy}") });
    names.into_iter().find(|name| !is_taken(name)).unwrap_or_default()
}

/// Attributes as a JSON object. Of two members with one name, readers would keep only the last.
pub struct Attributes(pub Vec<(String, Value)>);

impl Serialize for Attributes {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let (mut map, mut taken) = (serializer.serialize_map(None)?, HashSet::new());
        for (wanted, value) in &self.0 {
            let name = numbered(wanted, |name| taken.contains(name));
            map.serialize_key(&name)?;
            match value {
                Value::Bool(value) => map.serialize_value(value),
                Value::Int(value) => map.serialize_value(value),
                Value::Float(value) => map.serialize_value(value),
                Value::Text(text) | Value::Time(text) => map.serialize_value(text),
                Value::Json(text) => map.serialize_value(
                    serde_json::from_str::<&RawValue>(text).map_err(S::Error::custom)?,
                ),
                _ => map.serialize_value(&()),
            }?;
            taken.insert(name);
        }
        map.end()
    }
}

/// One of the `features` of an answer that is shapes.
pub struct FeatureEntry<'a> {
    /// A layer, and a row of it.
    pub shape: (&'a Layer, usize),
    pub measures: Vec<(&'static str, Option<f64>)>,
    pub source: Option<Source>,
    pub properties: Vec<(String, Value)>,
}

impl Serialize for FeatureEntry<'_> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let ((layer, row), mut text) = (self.shape, Vec::new());
        with_shapes!(layer.shapes(), |shapes| shapes.get(row).map_or(Ok(()), |shape| {
            write_geometry(&mut text, OutputFormat::GeoJson, shape, layer.unit().places)
        }))
        .map_err(S::Error::custom)?;
        let geometry: &RawValue = serde_json::from_slice(&text).map_err(S::Error::custom)?;
        let mut map = serializer.serialize_map(None)?;
        map.serialize_entry("geometry", geometry)?;
        self.measures.iter().try_for_each(|(name, value)| map.serialize_entry(name, value))?;
        map.serialize_entry("source", &self.source)?;
        map.serialize_entry("properties", &Attributes(self.properties.clone()))?;
        map.end()
    }
}
