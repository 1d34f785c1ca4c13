//! Lists of plain objects such as `{"x": 1, "y": 2}`, whose keys are read as a table's columns.

use super::Reader;
use super::members::{Members, attributes, elements};
use crate::error::Fault;
use crate::features::{Attributes, Role};
use crate::table::{Named, SAMPLE_ROWS};
use crate::{Features, GeometryType, NoteKind, ReadOptions, number, wkt};

/// The records, if the document is an array or a sequence of objects that are not GeoJSON.
pub(super) fn find<'a>(values: &[&'a str]) -> Option<Vec<&'a str>> {
    let is_record = |item: &str| {
        Members::of(item).is_some_and(|members| {
            let nests = |key| members.get(key).is_some_and(|value| value.starts_with(['[', '{']));
            !members.is("Feature")
                && !["geometry", "geometries", "coordinates", "features"].into_iter().any(nests)
        })
    };
    match *values {
        [array] if array.strip_prefix('[')?.trim_start().starts_with('{') => {
            Some(elements(array)).filter(|items| items.first().is_some_and(|item| is_record(item)))
        }
        [first, _, ..] if is_record(first) => Some(values.to_vec()),
        _ => None,
    }
}

/// The text of a member; empty if it is null or missing.
fn field(members: &Members, key: &str) -> String {
    match members.get(key) {
        None | Some("null") => String::new(),
        Some(text) => serde_json::from_str(text).unwrap_or_else(|_| text.to_owned()),
    }
}

impl<'a> Reader<'a> {
    /// Each record is a point if `count` is 2, a line if it is 4, or the geometry of its WKT.
    pub(super) fn records(
        mut self,
        items: &[&'a str],
        count: usize,
        options: &ReadOptions,
    ) -> Result<Features, Fault> {
        let (first, mut keys) = (&items[..items.len().min(SAMPLE_ROWS)], Vec::new());
        let mut seen = std::collections::HashSet::new();
        for (key, _) in first.iter().flat_map(|item| attributes(item)) {
            keys.extend(seen.insert(key.clone()).then_some(key));
        }
        let sample = first.iter().filter_map(|item| Members::of(item));
        let sample = sample.map(|members| keys.iter().map(|key| field(&members, key)).collect());
        let named = Named::new(&keys, sample);
        let chosen = named.coordinates(count, options, &mut self.features.notes)?;
        self.features.name_key = named.name(&chosen, options)?.map(|column| keys[column].clone());
        let chosen: Vec<&str> = chosen.iter().map(|&column| keys[column].as_str()).collect();
        for &item in items {
            let line = self.line(item);
            match self.record(item, &chosen) {
                Ok(Some(kind)) => {
                    let attributes = Attributes::Json(Some(item.into()), None);
                    self.features.add(&mut self.draft, kind, Some(line), attributes);
                }
                Ok(None) => {
                    self.features.next_number += 1;
                    self.features.notes.count(NoteKind::BlankRows, Some(line));
                }
                Err(cause) => {
                    let number = self.features.next_number;
                    let fault = Fault::at(line, format!("record {number}: {cause}"));
                    self.features.reject(&mut self.draft, self.skip_invalid, fault)?;
                }
            }
        }
        Ok(self.features)
    }

    /// `None` if a coordinate is blank.
    fn record(&mut self, item: &str, keys: &[&str]) -> Result<Option<GeometryType>, String> {
        let members = Members::of(item).ok_or("it is not an object")?;
        if let [key] = keys {
            return wkt::read_field(field(&members, key).trim().as_bytes(), &mut self.draft)
                .map(Some);
        }
        let number = |key: &&str| match field(&members, key).trim() {
            "" => Ok(None),
            text => (number::parse_as(text.as_bytes(), self.draft.is_decimal).map(Some))
                .map_err(|cause| format!("{key}: {cause}")),
        };
        let numbers = keys.iter().map(number).collect::<Result<Vec<_>, _>>()?;
        let Some(numbers) = numbers.into_iter().collect::<Option<Vec<_>>>() else {
            return Ok(None);
        };
        numbers.as_chunks().0.iter().for_each(|&vertex| self.draft.push(vertex));
        let is_point = keys.len() == 2;
        self.draft.end_part(if is_point { Role::Points } else { Role::Line });
        Ok(Some(if is_point { GeometryType::Point } else { GeometryType::LineString }))
    }
}
