//! Lists of plain objects such as `{"x": 1, "y": 2}`, whose keys are read as a table's columns.

use super::members::{elements, members, select};
use super::{Object, Reader};
use crate::base::error::Fault;
use crate::base::note::NoteKind;
use crate::base::number;
use crate::base::options::ReadOptions;
use crate::model::collector::Drafted;
use crate::model::wkt;
use crate::table::{Named, SAMPLE_ROWS};
use planum::geometry::GeometryType;
use std::collections::{HashMap, HashSet};

/// The records, if the document is an array or a sequence of objects that are not GeoJSON.
pub(super) fn find<'a>(values: &[&'a str]) -> Option<Vec<&'a str>> {
    let is_record = |item: &str| {
        Object::of(item).is_some_and(|object| {
            let nested = [object.geometry, object.geometries, object.coordinates, object.features];
            !object.is("Feature")
                && !nested.iter().flatten().any(|value| value.starts_with(['[', '{']))
        })
    };
    match *values {
        [array] if array.starts_with('[') => {
            is_record(elements(array).next()?).then(|| elements(array).collect())
        }
        [first, _, ..] if is_record(first) => Some(values.to_vec()),
        _ => None,
    }
}

/// The text of a member; empty if it is null or missing.
fn field(member: Option<&str>) -> String {
    match member {
        None | Some("null") => String::new(),
        Some(text) if !text.starts_with('"') => text.to_owned(),
        Some(text) => serde_json::from_str(text).unwrap_or_else(|_| text.to_owned()),
    }
}

impl<'a> Reader<'a> {
    /// Each record is a point if `count` is 2, a line if it is 4, or the geometry of its WKT.
    pub(super) fn records(
        &mut self,
        items: &[&'a str],
        count: usize,
        options: &ReadOptions,
    ) -> Result<(), Fault> {
        let first = items.iter().take(SAMPLE_ROWS).filter(|item| item.starts_with('{'));
        let (mut keys, mut seen) = (Vec::new(), HashSet::new());
        for (key, _) in first.clone().flat_map(|item| members(item)) {
            keys.extend(seen.insert(key.clone()).then(|| key.into_owned()));
        }
        let sample = first.map(|item| members(item).collect::<HashMap<_, _>>());
        let sample =
            sample.map(|all| keys.iter().map(|key| field(all.get(&**key).copied())).collect());
        let named = Named::new(&keys, sample);
        let chosen = named.coordinates(count, options, &mut self.features.notes)?;
        self.name_key = named.name(&chosen, options)?.map(|column| keys[column].clone());
        let chosen: Vec<&str> = chosen.iter().map(|&column| keys[column].as_str()).collect();
        for &item in items {
            let (line, index) = (self.line(item), self.features.index());
            self.keep([Some(item), None]);
            match self.record(item, &chosen) {
                Ok(None) if chosen.len() > 1 && !options.keep_empty => {
                    self.features.skip(NoteKind::BlankRows, Some(line));
                }
                drafted => {
                    let fault = |cause| Fault::at(line, format!("record {index}: {cause}"));
                    self.features.add(drafted.map_err(fault), Some(line))?;
                }
            }
        }
        Ok(())
    }

    /// A record with a blank coordinate is null.
    fn record(&mut self, item: &str, keys: &[&str]) -> Drafted {
        if !item.starts_with('{') {
            return Err("it is not an object".to_owned());
        }
        let (draft, text_of) = (&mut self.features.draft, |key| field(select(item, [key])[0]));
        if let [key] = keys {
            return wkt::read_field(text_of(key).trim().as_bytes(), draft);
        }
        let number = |&key| match text_of(key).trim() {
            "" => Ok(None),
            text => (number::parse_as(text.as_bytes(), draft.is_decimal).map(Some))
                .map_err(|cause| format!("{key}: {cause}")),
        };
        let numbers = keys.iter().map(number).collect::<Result<Vec<_>, _>>()?;
        let Some(numbers) = numbers.into_iter().collect::<Option<Vec<_>>>() else {
            return Ok(None);
        };
        numbers.as_chunks().0.iter().for_each(|&vertex| draft.push(vertex));
        draft.end_part();
        let kind = if keys.len() == 2 { GeometryType::Point } else { GeometryType::LineString };
        Ok(Some(draft.end_member(kind)))
    }
}
