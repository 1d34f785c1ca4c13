//! Where an item of the answer came from, in each kind of output.

use planum_io::{OutputFeature, Value};
use serde::Serialize;

/// An entry of `sources`.
#[derive(Clone, Debug, Default, Serialize)]
pub struct Source {
    pub index: u64,
    pub line: Option<u64>,
    pub feature: Option<u64>,
    pub name: Option<String>,
}

impl From<planum_io::Source> for Source {
    fn from(source: planum_io::Source) -> Self {
        Self { index: source.index, line: source.line, feature: source.feature, name: source.name }
    }
}

impl Source {
    /// A row in memory, which has only its number.
    pub fn row(index: u64) -> Self {
        Self { index, ..Self::default() }
    }

    /// Its name, or else its place.
    pub(crate) fn title(&self) -> String {
        self.name.clone().unwrap_or_else(|| self.place())
    }

    /// `line 7`, `feature 3` or `row 5`: what finds it in the file.
    pub fn place(&self) -> String {
        match (self.feature, self.line) {
            (Some(feature), _) => format!("feature {feature}"),
            (None, Some(line)) => format!("line {line}"),
            (None, None) => format!("row {}", self.index),
        }
    }

    /// Its name, or else its index.
    pub fn label(&self) -> String {
        self.name.clone().unwrap_or_else(|| format!("#{}", self.index))
    }

    /// The feature with the indices and names of two items as attributes.
    pub(crate) fn describe_pair<T>(pair: &[Self], feature: OutputFeature<T>) -> OutputFeature<T> {
        let keys = [("index_a", "name_a"), ("index_b", "name_b")];
        pair.iter()
            .zip(keys)
            .fold(feature, |feature, (source, keys)| source.describe_as(keys, feature))
    }

    /// The feature with this index and name as attributes.
    pub(crate) fn describe<T>(&self, feature: OutputFeature<T>) -> OutputFeature<T> {
        self.describe_as(("index", "name"), feature)
    }

    fn describe_as<T>(&self, keys: (&str, &str), feature: OutputFeature<T>) -> OutputFeature<T> {
        let name = self.name.clone().map_or(Value::Null, Value::Text);
        feature.with(keys.0, Value::Int(self.index as i64)).with(keys.1, name)
    }
}
