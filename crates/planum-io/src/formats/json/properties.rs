//! The properties of features, kept as JSON text.

use super::members::{members, select, value};
use crate::base::options::{Column, equals_in_any_case};
use crate::base::value::Value;
use crate::model::attributes::{Header, Records};
use crate::table::name_rank;
use std::ops::Range;

/// Where a feature's `properties` and `id` are in the text. One that is missing is empty.
pub(super) type Spans = [Range<usize>; 2];

#[derive(Debug)]
pub(super) struct Properties {
    text: String,
    spans: Vec<Spans>,
    /// The property that was chosen as the name.
    name_key: Option<String>,
}

/// JSON has no columns to count, so a number is a key too.
pub(super) fn key_of(column: &Column) -> std::borrow::Cow<'_, str> {
    match column {
        Column::Name(name) => name.into(),
        Column::Number(number) => number.to_string().into(),
    }
}

impl Properties {
    /// Moves the spans to the front of the document and frees the rest, so no text is held twice.
    pub fn new(document: String, mut spans: Vec<Spans>, name_key: Option<String>) -> Self {
        let (mut bytes, mut end) = (document.into_bytes(), 0);
        for [properties, id] in &mut spans {
            let in_order =
                if id.start < properties.start { [id, properties] } else { [properties, id] };
            for span in in_order {
                bytes.copy_within(span.clone(), end);
                *span = end..end + span.len();
                end = span.end;
            }
        }
        bytes.truncate(end);
        bytes.shrink_to_fit();
        Self { text: String::from_utf8(bytes).expect("spans are whole values"), spans, name_key }
    }

    fn of(&self, row: usize) -> [&str; 2] {
        self.spans.get(row).cloned().unwrap_or_default().map(|span| &self.text[span])
    }
}

impl Records for Properties {
    /// The chosen property; or else the most name-like one, or the feature's id.
    fn name(&self, row: usize) -> Option<String> {
        let [properties, id] = self.of(row);
        let rank = |key: &str| match &self.name_key {
            Some(chosen) => key.eq_ignore_ascii_case(chosen).then_some(usize::from(key != chosen)),
            None => name_rank(key),
        };
        let label = |text: &str| match value(text) {
            Value::Null => None,
            Value::Text(name) => Some(name.trim().to_owned()).filter(|name| !name.is_empty()),
            _ => Some(text.to_owned()),
        };
        let entries = members(properties).chain((!id.is_empty()).then_some(("id".into(), id)));
        let ranked = entries.filter_map(|(key, text)| Some((rank(&key)?, label(text)?)));
        ranked.min_by_key(|(rank, _)| *rank).map(|(_, name)| name)
    }

    fn attributes(&self, row: usize, _: &Header) -> Vec<(String, Value)> {
        members(self.of(row)[0]).map(|(key, text)| (key.into_owned(), value(text))).collect()
    }

    fn attribute(&self, row: usize, _: &Header, column: &Column) -> Option<Value> {
        let (properties, wanted) = (self.of(row)[0], key_of(column));
        let similar =
            || members(properties).filter(|(key, _)| equals_in_any_case(key, &wanted)).last();
        select(properties, [&wanted])[0].or_else(|| Some(similar()?.1)).map(value)
    }
}
