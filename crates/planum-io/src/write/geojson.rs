//! GeoJSON.

use super::shape::{Syntax, Writable};
use crate::base::crs::Crs;
use crate::base::value::Value;
use serde_json::value::RawValue;
use std::borrow::Cow;
use std::collections::{HashMap, HashSet};
use std::io::{self, Write};

/// Opens a collection. RFC 7946 has only WGS 84, so any other system is named as it was before that.
pub(super) fn start(out: &mut dyn Write, crs: Option<&Crs>) -> io::Result<()> {
    write!(out, "{{\"type\":\"FeatureCollection\",")?;
    if let Some(crs) = crs.filter(|crs| !crs.is_wgs84()) {
        let name = crs.epsg().map_or_else(
            || crs.definition().to_owned(),
            |code| format!("urn:ogc:def:crs:EPSG::{code}"),
        );
        write!(
            out,
            "\"crs\":{},",
            serde_json::json!({ "type": "name", "properties": { "name": name } })
        )?;
    }
    write!(out, "\"features\":[")
}

pub(super) fn write(
    out: &mut dyn Write,
    geometry: &impl Writable,
    id: Option<&Value>,
    attributes: &[(String, Value)],
) -> io::Result<()> {
    write!(out, "{{\"type\":\"Feature\",")?;
    if let Some(id) = id {
        write!(out, "\"id\":")?;
        write_value(out, id)?;
        write!(out, ",")?;
    }
    write!(out, "\"properties\":{{")?;
    // Of two members with one name, readers keep only the last.
    let (mut taken, mut copies) = (HashSet::with_capacity(attributes.len()), HashMap::new());
    for (position, (wanted, value)) in attributes.iter().enumerate() {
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
    geometry.write(out, Syntax::Json)?;
    write!(out, "}}")
}

fn write_value(out: &mut dyn Write, value: &Value) -> io::Result<()> {
    match value {
        Value::Bool(value) => write!(out, "{value}"),
        Value::Int(value) => write!(out, "{value}"),
        Value::Float(value) if value.is_finite() => write!(out, "{value:?}"),
        Value::Null | Value::Float(_) => write!(out, "null"),
        Value::Text(text) | Value::Time(text) => Ok(serde_json::to_writer(out, text)?),
        Value::Json(text) => match serde_json::from_str::<&RawValue>(text) {
            Ok(json) => write!(out, "{json}"),
            Err(error) => Err(io::Error::new(io::ErrorKind::InvalidInput, error)),
        },
    }
}
