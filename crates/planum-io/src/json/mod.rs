//! GeoJSON, sequences of GeoJSON texts, bare arrays of points or rings, and records.
//!
//! serde_json checks the syntax and hands over raw text, so that numbers keep their digits,
//! faults keep their lines, and properties cost nothing until someone asks.

mod coordinates;
mod members;
mod records;

pub(crate) use members::{attributes, name};

use crate::error::{Fault, quoted};
use crate::features::{Attributes, Draft};
use crate::text::{self, Lines};
use crate::wkt::NESTING_LIMIT;
use crate::{Column, Features, GeometryType, ReadOptions, Rows};
use coordinates::{Cursor, array_depth};
use members::{Members, elements};
use serde_json::value::RawValue;

/// A cause, and the piece of the document where it lies.
type Step<'a, T = ()> = Result<T, (&'a str, String)>;

struct Reader<'a> {
    text: &'a str,
    lines: Lines<'a>,
    features: Features,
    draft: Draft,
    skip_invalid: bool,
    is_geojson: bool,
}

/// The file as text. RFC 8142 puts a record separator before each item of a sequence.
fn document(bytes: &[u8]) -> std::borrow::Cow<'_, str> {
    match text::decode(bytes) {
        text if text.trim_start().starts_with('\u{1e}') => text.replace('\u{1e}', " ").into(),
        text => text,
    }
}

fn top_level(text: &str) -> Result<Vec<&str>, Fault> {
    let values = serde_json::Deserializer::from_str(text).into_iter::<&RawValue>();
    values
        .map(|value| value.map(RawValue::get).map_err(|error| syntax_fault(text, &error)))
        .collect()
}

fn syntax_fault(text: &str, error: &serde_json::Error) -> Fault {
    let line = text.split('\n').nth(error.line().saturating_sub(1)).unwrap_or_default();
    let there = line.get(error.column().saturating_sub(1)..).unwrap_or_default();
    let message = error.to_string();
    let cause = match ["NaN", "Infinity"].into_iter().find(|word| there.starts_with(word)) {
        Some(word) => format!("{word} is not a finite number"),
        None if error.is_eof() => "the file ends too early".to_owned(),
        None => message.split(" at line ").next().unwrap_or_default().to_owned(),
    };
    Fault::at(error.line() as u64, format!("invalid JSON at column {}: {cause}", error.column()))
}

pub(crate) fn read(bytes: &[u8], options: &ReadOptions) -> Result<Features, Fault> {
    let text = document(bytes);
    let (reader, values) = (Reader::new(&text, options), top_level(&text)?);
    match records::find(&values) {
        Some(items) => reader.records(&items, 2, options),
        None => reader.read(&values),
    }
}

/// A bare array of rows gives those rows, numbered as a table's; the rest goes through features.
pub(crate) fn read_rows<const N: usize>(
    bytes: &[u8],
    options: &ReadOptions,
) -> Result<Rows<N>, Fault> {
    let text = document(bytes);
    let values = top_level(&text)?;
    let mut reader = Reader::new(&text, options);
    if let Some(items) = records::find(&values) {
        return reader.records(&items, N, options)?.into_rows();
    }
    let rows = match values[..] {
        [array] if array_depth(array) == 2 && N != 2 => elements(array),
        _ => return reader.read(&values)?.into_rows(),
    };
    let mut out = Rows::default();
    for row in rows {
        match Cursor(row).row::<N>(options.decimal) {
            Ok(numbers) => numbers.into_iter().for_each(|number| out.values.push(number)),
            Err(problem) => {
                out.notes.skip_or_fail(options.skip_invalid, reader.fault(problem))?;
                out.skipped.push(out.len());
            }
        }
    }
    Ok(out)
}

impl<'a> Reader<'a> {
    fn new(text: &'a str, options: &ReadOptions) -> Self {
        let mut features = Features::new(None);
        features.name_key = options.name.as_ref().map(|column| match column {
            Column::Name(name) => name.clone(),
            Column::Number(number) => number.to_string(),
        });
        let (lines, draft) = (Lines::new(text.as_bytes()), Draft::new(options.decimal));
        Self { text, lines, features, draft, skip_invalid: options.skip_invalid, is_geojson: false }
    }

    fn line(&mut self, piece: &str) -> u64 {
        self.lines.at(piece.as_ptr().addr() - self.text.as_ptr().addr())
    }

    fn fault(&mut self, (piece, cause): (&str, String)) -> Fault {
        Fault::at(self.line(piece), cause)
    }

    fn read(mut self, values: &[&'a str]) -> Result<Features, Fault> {
        for &value in values {
            let holds_items = value.strip_prefix('[').is_some_and(|inside| {
                array_depth(value) == 2 || inside.trim_start().starts_with(['{', ']', 'n'])
            });
            if holds_items {
                elements(value).into_iter().try_for_each(|item| self.item(item, true))?;
            } else {
                self.item(value, true)?;
            }
        }
        if let Some(key) = &self.features.name_key
            && !self.features.is_empty()
            && self.features.iter().all(|feature| feature.source().name.is_none())
        {
            let key = quoted(key.as_bytes());
            return Err(Fault::new(format!("no feature has the property {key} that --name gives")));
        }
        if self.is_geojson {
            self.features.note_if_lon_lat();
        }
        Ok(self.features)
    }

    /// A feature, a geometry, bare coordinates or, at the top, a feature collection.
    fn item(&mut self, item: &'a str, at_top: bool) -> Result<(), Fault> {
        let line = self.line(item);
        let members = Members::of(item);
        let outcome = match &members {
            Some(members) if members.is("FeatureCollection") && at_top => {
                let list = members.get("features").filter(|list| list.starts_with('['));
                let list = list.ok_or_else(|| {
                    Fault::at(line, "the FeatureCollection has no \"features\" array")
                })?;
                return elements(list).into_iter().try_for_each(|item| self.item(item, false));
            }
            Some(members) if members.is("Feature") => self.feature(item, members),
            Some(members) => self.geometry(item, members, 0).map(|kind| (kind, Attributes::None)),
            None if item == "null" => Ok((GeometryType::GeometryCollection, Attributes::None)),
            None if at_top => self.bare(item).map(|kind| (kind, Attributes::None)),
            None => {
                Err((item, format!("expected a Feature, but found {}", quoted(item.as_bytes()))))
            }
        };
        self.is_geojson |= members.is_some();
        match outcome {
            Ok((kind, attributes)) => {
                self.features.add(&mut self.draft, kind, Some(line), attributes)
            }
            Err((piece, cause)) => {
                let fault =
                    self.fault((piece, format!("feature {}: {cause}", self.features.next_number)));
                self.features.reject(&mut self.draft, self.skip_invalid, fault)?;
            }
        }
        Ok(())
    }

    fn bare(&mut self, array: &'a str) -> Step<'a, GeometryType> {
        let kind = match array_depth(array) {
            1 => GeometryType::Point,
            3 => GeometryType::Polygon,
            4 => GeometryType::MultiPolygon,
            _ => {
                return Err((array, "expected GeoJSON, or an array of points or rings".to_owned()));
            }
        };
        Cursor(array).geometry(kind, &mut self.draft).map(|()| kind)
    }

    fn feature(
        &mut self,
        item: &'a str,
        members: &Members<'a>,
    ) -> Step<'a, (GeometryType, Attributes)> {
        let kind = match members.get("geometry") {
            None => return Err((item, "it has no \"geometry\" member".to_owned())),
            Some("null") => GeometryType::GeometryCollection,
            Some(geometry) => self.nested_geometry(geometry, 0)?,
        };
        let kept = |key| members.get(key).map(Box::from);
        Ok((kind, Attributes::Json(kept("properties"), kept("id"))))
    }

    fn nested_geometry(&mut self, item: &'a str, depth: usize) -> Step<'a, GeometryType> {
        let not_object = || {
            (
                item,
                format!(
                    "expected a geometry object, but found {}",
                    quoted(item.trim_matches('"').as_bytes())
                ),
            )
        };
        self.geometry(item, &Members::of(item).ok_or_else(not_object)?, depth)
    }

    fn geometry(
        &mut self,
        item: &'a str,
        members: &Members<'a>,
        depth: usize,
    ) -> Step<'a, GeometryType> {
        if depth > NESTING_LIMIT {
            return Err((
                item,
                format!("collections nest deeper than the limit of {NESTING_LIMIT}"),
            ));
        }
        let name = members.get("type");
        let name =
            name.ok_or((item, "the object has no \"type\", so it is not GeoJSON".to_owned()))?;
        let word = name.trim_matches('"').as_bytes();
        let kind = GeometryType::named(word)
            .ok_or_else(|| (name, format!("{} is not a GeoJSON geometry type", quoted(word))))?;
        let is_collection = kind == GeometryType::GeometryCollection;
        let key = if is_collection { "geometries" } else { "coordinates" };
        let array = members.get(key).filter(|array| array.starts_with('['));
        let array =
            array.ok_or_else(|| (item, format!("the {} has no \"{key}\" array", kind.name())))?;
        if is_collection {
            for member in elements(array) {
                self.nested_geometry(member, depth + 1)?;
            }
        } else {
            Cursor(array).geometry(kind, &mut self.draft)?;
        }
        Ok(kind)
    }
}
