//! Attributes that go by keys and not by columns, kept as JSON text until someone asks.

use super::attributes::{Header, Records};
use super::json::{Object, cell, members, select, value};
use crate::base::names::name_rank;
use crate::base::options::{Column, equals_in_any_case};
use crate::base::value::Value;
use std::borrow::Cow;
use std::collections::HashSet;
use std::sync::OnceLock;

/// As many keys count as columns as a table may have.
const MOST_KEYS: usize = 16_384;
/// How deep in nested objects a column is looked for.
const DEEPEST_KEY: usize = 4;

#[derive(Debug, Default)]
pub(crate) struct Properties {
    text: String,
    /// For each record, where its object ends in the text, and then its id. Either may be empty.
    ends: Vec<[usize; 2]>,
    /// The line of each record, unless its feature knows it.
    pub lines: Vec<u64>,
    /// The property that was chosen as the name.
    name_key: Option<String>,
    /// The keys whose values are dates or times, which JSON has as text.
    times: HashSet<String>,
    columns: OnceLock<Columns>,
}

/// Each key that some record has. That of a nested object's member is named like `place.x`.
#[derive(Debug, Default)]
struct Columns {
    names: Vec<String>,
    paths: Vec<Vec<String>>,
}

/// There are no columns to count, so a number is a key too.
fn key_of(column: &Column) -> Cow<'_, str> {
    match column {
        Column::Name(name) => name.into(),
        Column::Number(number) => number.to_string().into(),
    }
}

impl Properties {
    pub fn new(name: Option<&Column>) -> Self {
        Self { name_key: name.map(|column| key_of(column).into_owned()), ..Self::default() }
    }

    pub fn len(&self) -> usize {
        self.ends.len()
    }

    /// Adds a record from the JSON of its object and of its id.
    pub fn push(&mut self, object: Option<&str>, id: Option<&str>) {
        let ends = [object, id].map(|piece| {
            self.text += piece.unwrap_or_default();
            self.text.len()
        });
        self.ends.push(ends);
    }

    /// Adds a record from its values.
    pub fn push_values<K: AsRef<str>>(
        &mut self,
        values: impl IntoIterator<Item = (K, Value)>,
        id: Option<Value>,
    ) {
        self.text.push('{');
        for (at, (key, value)) in values.into_iter().enumerate() {
            self.text.extend((at > 0).then_some(','));
            Value::Text(key.as_ref().to_owned()).push_json(&mut self.text);
            self.text.push(':');
            if matches!(value, Value::Time(_)) && !self.times.contains(key.as_ref()) {
                self.times.insert(key.as_ref().to_owned());
            }
            value.push_json(&mut self.text);
        }
        self.text.push('}');
        let end = self.text.len();
        id.inspect(|id| id.push_json(&mut self.text));
        self.ends.push([end, self.text.len()]);
    }

    /// Why `--name` cannot be met, if no record has that key.
    pub fn check_name(&self) -> Result<(), String> {
        match &self.name_key {
            Some(key) if self.len() > 0 && (0..self.len()).all(|row| self.name(row).is_none()) => {
                let key = crate::base::error::quoted(key.as_bytes());
                Err(format!("no feature has the property {key} that --name gives"))
            }
            _ => Ok(()),
        }
    }

    fn of(&self, row: usize) -> [&str; 2] {
        let start = row.checked_sub(1).map_or(0, |before| self.ends[before][1]);
        let [middle, end] = self.ends[row];
        [&self.text[start..middle], &self.text[middle..end]]
    }

    fn columns(&self) -> &Columns {
        self.columns.get_or_init(|| {
            let (mut columns, mut seen) = (Columns::default(), HashSet::new());
            let mut path = Vec::new();
            for row in 0..self.len() {
                let mut position = 0;
                each_path(self.of(row)[0], &mut path, &mut |path| {
                    // Most records have the same keys in the same order.
                    let is_usual =
                        columns.paths.get(position).is_some_and(|usual| usual.iter().eq(path));
                    position += 1;
                    if !is_usual && seen.len() < MOST_KEYS && !seen.contains(path) {
                        seen.insert(path.to_vec());
                        columns.names.push(path.join("."));
                        columns.paths.push(path.iter().map(|key| key.to_string()).collect());
                    }
                });
            }
            columns
        })
    }

    fn member(&self, row: usize, column: usize) -> Option<&str> {
        let path = self.columns().paths.get(column)?;
        path.iter().try_fold(self.of(row)[0], |object, key| select(object, [key])[0])
    }
}

fn each_path<'a>(
    object: &'a str,
    path: &mut Vec<Cow<'a, str>>,
    visit: &mut impl FnMut(&[Cow<'a, str>]),
) {
    for (key, member) in members(object) {
        path.push(key);
        if path.len() < DEEPEST_KEY && Object::of(member).is_some_and(|inner| !inner.is_geometry())
        {
            each_path(member, path, visit);
        } else {
            visit(path);
        }
        path.pop();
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
        let label = |text: &str| Some(cell(text).trim().to_owned()).filter(|name| !name.is_empty());
        let entries = members(properties).chain((!id.is_empty()).then_some(("id".into(), id)));
        let ranked = entries.filter_map(|(key, text)| Some((rank(&key)?, label(text)?)));
        ranked.min_by_key(|(rank, _)| *rank).map(|(_, name)| name)
    }

    fn id(&self, row: usize) -> Option<Value> {
        Some(self.of(row)[1]).filter(|id| !matches!(*id, "" | "null")).map(value)
    }

    fn line(&self, row: usize) -> Option<u64> {
        self.lines.get(row).copied()
    }

    fn keys(&self) -> Option<&[String]> {
        Some(&self.columns().names)
    }

    fn value(&self, row: usize, column: usize) -> Option<Value> {
        self.member(row, column).map(value)
    }

    fn cells(&self, row: usize, columns: &[usize]) -> Vec<String> {
        columns.iter().map(|&column| self.member(row, column).map_or(String::new(), cell)).collect()
    }

    fn attributes(&self, row: usize, header: &Header) -> Vec<(String, Value)> {
        let geometry = header.geometry.map(|column| header.key(column));
        let kept = members(self.of(row)[0])
            .filter(|(key, text)| text.starts_with('"') || Some(key) != geometry.as_ref());
        let typed = |key: &str, text| match value(text) {
            Value::Text(time) if self.times.contains(key) => Value::Time(time),
            other => other,
        };
        kept.map(|(key, text)| (key.to_string(), typed(&key, text))).collect()
    }

    fn attribute(&self, row: usize, _: &Header, column: &Column) -> Option<Value> {
        let (properties, wanted) = (self.of(row)[0], key_of(column));
        let similar =
            || members(properties).filter(|(key, _)| equals_in_any_case(key, &wanted)).last();
        select(properties, [&wanted])[0].or_else(|| Some(similar()?.1)).map(value)
    }
}
