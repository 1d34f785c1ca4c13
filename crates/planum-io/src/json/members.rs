//! One level of a JSON object or array, with the values left as text.

use crate::table::name_rank;
use crate::{Number, Value, number};
use serde::de::{Deserializer as _, MapAccess, Visitor};
use serde_json::value::RawValue;

/// An object's members in file order.
pub(super) struct Members<'a>(Vec<(String, &'a str)>);

impl<'a> Visitor<'a> for Members<'a> {
    type Value = Self;

    fn expecting(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        f.write_str("an object")
    }

    fn visit_map<A: MapAccess<'a>>(mut self, mut map: A) -> Result<Self, A::Error> {
        while let Some((key, value)) = map.next_entry::<String, &RawValue>()? {
            self.0.push((key, value.get()));
        }
        Ok(self)
    }
}

impl<'a> Members<'a> {
    /// `None` if the text is not an object.
    pub fn of(text: &'a str) -> Option<Self> {
        let parse = || serde_json::Deserializer::from_str(text).deserialize_map(Self(Vec::new()));
        text.starts_with('{').then(parse)?.ok()
    }

    /// Of repeated keys the last counts, as in JavaScript.
    pub fn get(&self, key: &str) -> Option<&'a str> {
        self.0.iter().rfind(|(known, _)| known == key).map(|&(_, value)| value)
    }

    pub fn is(&self, kind: &str) -> bool {
        self.get("type").is_some_and(|name| name.trim_matches('"').eq_ignore_ascii_case(kind))
    }
}

/// The elements of an array whose syntax has been checked.
pub(super) fn elements(array: &str) -> Vec<&str> {
    let values: Vec<&RawValue> = serde_json::from_str(array).unwrap_or_default();
    values.into_iter().map(RawValue::get).collect()
}

fn value(text: &str) -> Value {
    let as_json = || Value::Json(text.to_owned());
    match text {
        "null" => Value::Null,
        "true" | "false" => Value::Bool(text == "true"),
        _ if text.starts_with('"') => {
            serde_json::from_str(text).map_or_else(|_| as_json(), Value::Text)
        }
        _ if text.starts_with(['[', '{']) => as_json(),
        _ => match number::parse(text.as_bytes()) {
            Ok(Number::Int(value)) => Value::Int(value),
            Ok(Number::Float(value)) if text.contains(['.', 'e', 'E']) => Value::Float(value),
            _ => as_json(),
        },
    }
}

pub(crate) fn attributes(properties: &str) -> Vec<(String, Value)> {
    let members = Members::of(properties).map_or(Vec::new(), |members| members.0);
    members.into_iter().map(|(key, text)| (key, value(text))).collect()
}

/// The chosen property; or else the most name-like one, or the feature's id.
pub(crate) fn name(
    properties: Option<&str>,
    id: Option<&str>,
    chosen: Option<&str>,
) -> Option<String> {
    let members = properties.and_then(Members::of).map_or(Vec::new(), |members| members.0);
    let rank = |key: &str| match chosen {
        Some(chosen) => key.eq_ignore_ascii_case(chosen).then_some(usize::from(key != chosen)),
        None => name_rank(key),
    };
    let label = |text: &str| match value(text) {
        Value::Null => None,
        Value::Text(name) => Some(name.trim().to_owned()).filter(|name| !name.is_empty()),
        _ => Some(text.to_owned()),
    };
    let entries =
        members.iter().map(|(key, text)| (key.as_str(), *text)).chain(id.map(|id| ("id", id)));
    let ranked = entries.filter_map(|(key, text)| Some((rank(key)?, label(text)?)));
    ranked.min_by_key(|(rank, _)| *rank).map(|(_, name)| name)
}
