//! Gives the attributes of features the columns of one table.

use crate::base::value::Value;
use std::borrow::Cow;
use std::collections::{HashMap, HashSet};

/// The attributes, and then the id as one more, unless that would only repeat the attribute `id`.
pub(super) fn with_id<'a>(
    id: Option<&Value>,
    attributes: &'a [(String, Value)],
) -> Cow<'a, [(String, Value)]> {
    match id.map(|id| ("id".to_owned(), id.clone())).filter(|id| !attributes.contains(id)) {
        Some(id) => [attributes, &[id]].concat().into(),
        None => attributes.into(),
    }
}

/// Each attribute's name, and how often it has come before.
fn keys(attributes: &[(String, Value)]) -> impl Iterator<Item = (&str, usize)> {
    let mut seen = HashMap::new();
    attributes.iter().map(move |(name, _)| {
        (name.as_str(), *seen.entry(name).and_modify(|count| *count += 1).or_insert(0))
    })
}

/// Names of columns that differ in more than letter case. One that is taken is numbered.
#[derive(Debug, Default)]
pub(super) struct Names {
    pub all: Vec<String>,
    taken: HashSet<String>,
    /// For each attribute name, the column of each of its repeats.
    places: HashMap<String, Vec<usize>>,
}

impl Names {
    /// The format's `own` columns come first.
    pub fn after(own: &[&str]) -> Self {
        let all: Vec<String> = own.iter().map(|&name| name.to_owned()).collect();
        Self { taken: all.iter().cloned().collect(), all, places: HashMap::new() }
    }

    /// The column of each attribute, which is added if it is new.
    pub fn add(&mut self, attributes: &[(String, Value)]) -> Vec<usize> {
        let place = |(wanted, repeat): (&str, usize)| {
            if let Some(&column) = self.places.get(wanted).and_then(|columns| columns.get(repeat)) {
                return column;
            }
            let (mut name, mut copy) = (wanted.to_owned(), repeat.max(1));
            while !self.taken.insert(name.to_lowercase()) {
                copy += 1;
                name = format!("{wanted}_{copy}");
            }
            self.places.entry(wanted.to_owned()).or_default().push(self.all.len());
            self.all.push(name);
            self.all.len() - 1
        };
        keys(attributes).map(place).collect()
    }

    pub fn find(&self, attributes: &[(String, Value)]) -> impl Iterator<Item = Option<usize>> {
        keys(attributes).map(|(name, repeat)| self.places.get(name)?.get(repeat).copied())
    }
}
