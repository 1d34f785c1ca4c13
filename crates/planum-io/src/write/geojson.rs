//! A GeoJSON Feature.

use super::shape::{self, Syntax};
use crate::{Number, OutputFeature, Value};
use serde_json::value::RawValue;
use std::borrow::Cow;
use std::collections::{HashMap, HashSet};
use std::io::{self, Write};

pub(super) fn write<T: Copy + Into<Number>>(
    out: &mut dyn Write,
    feature: &OutputFeature<T>,
) -> io::Result<()> {
    write!(out, "{{\"type\":\"Feature\",\"properties\":{{")?;
    // Of two members with one name, readers keep only the last.
    let (mut taken, mut copies) =
        (HashSet::with_capacity(feature.attributes.len()), HashMap::new());
    for (position, (wanted, value)) in feature.attributes.iter().enumerate() {
        let mut name = Cow::from(wanted);
        while !taken.insert(name.clone()) {
            let copy = copies.entry(wanted).or_insert(1);
            *copy += 1;
            name = format!("{wanted}_{copy}").into();
        }
        write!(out, "{}{}:", if position > 0 { "," } else { "" }, serde_json::to_string(&name)?)?;
        write_value(out, value)?;
    }
    write!(out, "}},\"geometry\":")?;
    shape::write(out, Syntax::Json, &feature.geometry)?;
    write!(out, "}}")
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
