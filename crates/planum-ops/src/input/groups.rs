//! The features of a layer that share a value in a column.

use std::collections::HashMap;

use planum_io::{Column, Value};

use super::{Layer, Source};
use crate::output::add_measures;
use crate::{Error, Result};

/// In order of first appearance.
#[derive(Debug)]
pub struct Groups {
    pub(crate) column: String,
    values: Vec<Value>,
    pub(crate) rows: Vec<Vec<usize>>,
}

impl Groups {
    pub fn new(layer: &Layer, wanted: &str) -> Result<Self> {
        let column = &Column::Name(wanted.to_owned());
        let features = layer.features().into_iter().flat_map(|features| features.iter());
        let (mut values, mut rows, mut numbers, mut holder) =
            (Vec::new(), Vec::new(), HashMap::new(), None);
        for (row, feature) in features.enumerate() {
            let value = feature.attribute(column);
            holder = holder.or(value.is_some().then_some(row));
            let value = value.unwrap_or(Value::Null);
            // 1 and 1.0 are one number, but the text "1" is not.
            let key = (matches!(value, Value::Text(_)) && !shown(&value).is_empty(), shown(&value));
            let number = *numbers.entry(key).or_insert(rows.len());
            if number == rows.len() {
                values.push(value);
                rows.push(Vec::new());
            }
            rows[number].push(row);
        }
        let names =
            |row| layer.attributes(row).into_iter().map(|(name, _)| name).collect::<Vec<_>>();
        let known = if layer.len() > 0 { names(holder.unwrap_or(0)) } else { Vec::new() };
        let similar = || known.iter().find(|known| known.to_lowercase() == wanted.to_lowercase());
        let found = known.iter().find(|known| *known == wanted).or_else(similar).cloned();
        if holder.is_none() && layer.len() > 0 {
            let known = if known.is_empty() {
                "it has none".to_owned()
            } else {
                format!("it has {}", known.join(", "))
            };
            return Err(Error::Input(format!(
                "{} has no column \"{wanted}\" to group by; {known}",
                layer.name
            )));
        }
        Ok(Self { column: found.unwrap_or_else(|| wanted.to_owned()), values, rows })
    }

    /// That of its first feature, under its own name.
    pub(crate) fn source(&self, layer: &Layer, group: usize) -> Source {
        let name = Some(shown(&self.values[group])).filter(|name| !name.is_empty());
        Source { name, ..layer.source(self.rows[group][0]) }
    }

    pub(crate) fn title(&self, layer: &Layer, group: usize) -> String {
        let source = self.source(layer, group);
        if source.name.is_some() { source.title() } else { format!("no {}", self.column) }
    }

    pub(crate) fn properties(&self, group: usize) -> Vec<(String, Value)> {
        let mut properties = vec![(self.column.clone(), self.values[group].clone())];
        add_measures(&mut properties, [("count", Value::Int(self.rows[group].len() as i64))]);
        properties
    }
}

/// A value as a name. Blank text is no value, as in a table.
fn shown(value: &Value) -> String {
    match value {
        Value::Bool(value) => value.to_string(),
        Value::Int(value) => value.to_string(),
        Value::Float(value) if !value.is_nan() => (value + 0.0).to_string(),
        Value::Text(text) | Value::Json(text) => text.clone(),
        _ => String::new(),
    }
}
