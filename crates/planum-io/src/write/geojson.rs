//! A GeoJSON FeatureCollection.

use super::shape::{self, Syntax};
use crate::{Number, OutputFeature, Value};
use serde_json::value::RawValue;
use std::io::{self, Write};

pub(super) fn write<T: Copy + Into<Number>>(
    out: &mut dyn Write,
    features: &[OutputFeature<T>],
) -> io::Result<()> {
    let comma = |position: usize| if position > 0 { "," } else { "" };
    write!(out, "{{\"type\":\"FeatureCollection\",\"features\":[")?;
    for (position, feature) in features.iter().enumerate() {
        write!(out, "{}\n{{\"type\":\"Feature\",\"properties\":{{", comma(position))?;
        for (position, (name, value)) in feature.attributes.iter().enumerate() {
            write!(out, "{}{}:", comma(position), serde_json::to_string(name)?)?;
            write_value(out, value)?;
        }
        write!(out, "}},\"geometry\":")?;
        shape::write(out, Syntax::Json, &feature.geometry)?;
        write!(out, "}}")?;
    }
    writeln!(out, "\n]}}")
}

fn write_value(out: &mut dyn Write, value: &Value) -> io::Result<()> {
    match value {
        Value::Bool(value) => write!(out, "{value}"),
        Value::Int(value) => write!(out, "{value}"),
        Value::Float(value) if value.is_finite() => write!(out, "{value:?}"),
        Value::Null | Value::Float(_) => write!(out, "null"),
        Value::Text(text) => Ok(serde_json::to_writer(out, text)?),
        Value::Json(text) => match serde_json::from_str::<&RawValue>(text) {
            Ok(json) => write!(out, "{json}"),
            Err(error) => Err(io::Error::new(io::ErrorKind::InvalidInput, error)),
        },
    }
}
