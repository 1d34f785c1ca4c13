//! GeoJSON, sequences of GeoJSON texts, bare arrays of points or rings, and records.
//!
//! serde_json checks the syntax and hands over raw text, so that numbers keep their digits,
//! faults keep their lines, and properties cost nothing until someone asks.

mod coordinates;
mod members;
mod properties;
mod records;

use crate::base::error::{Fault, quoted};
use crate::base::note::{NoteKind, Notes};
use crate::base::options::ReadOptions;
use crate::base::text::{self, Lines};
use crate::model::collector::{Collector, Drafted};
use crate::model::draft::{check_nesting, type_named};
use crate::model::rows::Rows;
use coordinates::{Cursor, array_depth};
use members::{elements, select};
use planum::geometry::GeometryType;
use properties::{Properties, Spans, key_of};
use serde_json::value::RawValue;
use std::sync::Arc;

/// A cause, and the piece of the document where it lies.
type Step<'a, T = ()> = Result<T, (&'a str, String)>;

struct Reader<'a> {
    text: &'a str,
    lines: Lines<'a>,
    features: Collector,
    /// By the index of the feature.
    spans: Vec<Spans>,
    name_key: Option<String>,
    is_geojson: bool,
}

/// The members to which GeoJSON gives a meaning.
struct Object<'a> {
    text: &'a str,
    kind: Option<&'a str>,
    features: Option<&'a str>,
    geometry: Option<&'a str>,
    geometries: Option<&'a str>,
    coordinates: Option<&'a str>,
    properties: Option<&'a str>,
    id: Option<&'a str>,
}

impl<'a> Object<'a> {
    /// `None` if the text is not an object.
    fn of(text: &'a str) -> Option<Self> {
        let keys =
            ["type", "features", "geometry", "geometries", "coordinates", "properties", "id"];
        let [kind, features, geometry, geometries, coordinates, properties, id] =
            text.starts_with('{').then(|| select(text, keys))?;
        Some(Self { text, kind, features, geometry, geometries, coordinates, properties, id })
    }

    fn is(&self, kind: &str) -> bool {
        self.kind.is_some_and(|name| name.trim_matches('"').eq_ignore_ascii_case(kind))
    }
}

/// The file as text. RFC 8142 puts a record separator before each item of a sequence.
fn document(bytes: Vec<u8>) -> String {
    let text =
        String::from_utf8(bytes).unwrap_or_else(|error| text::decode(error.as_bytes()).into());
    if text.trim_start().starts_with('\u{1e}') { text.replace('\u{1e}', " ") } else { text }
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

/// A bare array of rows gives those rows, numbered as a table's; the rest goes through features.
pub(crate) fn read<const N: usize>(
    bytes: Vec<u8>,
    options: &ReadOptions,
) -> Result<Rows<N>, Fault> {
    let text = document(bytes);
    let values = top_level(&text)?;
    let mut reader = Reader::new(&text, options);
    let records = records::find(&values);
    let stated_name = reader.name_key.clone().filter(|_| records.is_none());
    match (records, &values[..]) {
        (Some(items), _) => reader.records(&items, N, options)?,
        (None, &[array]) if N != 2 && array_depth(array) == 2 => {
            return reader.rows(array, options);
        }
        _ => reader.read(&values)?,
    }
    let Reader { mut features, spans, name_key, .. } = reader;
    features.attributes.blocks.push((0, Arc::new(Properties::new(text, spans, name_key))));
    let features = features.finish()?;
    if let Some(key) = stated_name
        && !features.is_empty()
        && features.iter().all(|feature| feature.source().name.is_none())
    {
        let key = quoted(key.as_bytes());
        return Err(Fault::new(format!("no feature has the property {key} that --name gives")));
    }
    Rows::of_features(features)
}

impl<'a> Reader<'a> {
    fn new(text: &'a str, options: &ReadOptions) -> Self {
        let name_key = options.name.as_ref().map(|column| key_of(column).into_owned());
        let (lines, features) =
            (Lines::new(text.as_bytes()), Collector::new(options, Notes::default()));
        Self { text, lines, features, spans: Vec::new(), name_key, is_geojson: false }
    }

    fn offset(&self, piece: &str) -> usize {
        piece.as_ptr().addr() - self.text.as_ptr().addr()
    }

    fn line(&mut self, piece: &str) -> u64 {
        self.lines.at(self.offset(piece))
    }

    /// Keeps the `properties` and the `id` of the feature being read.
    fn keep(&mut self, pieces: [Option<&str>; 2]) {
        let span = |piece: &str| self.offset(piece)..self.offset(piece) + piece.len();
        let spans = pieces.map(|piece| piece.map_or(0..0, span));
        self.spans.resize(self.features.index() as usize, Spans::default());
        self.spans.push(spans);
    }

    fn rows<const N: usize>(
        mut self,
        array: &str,
        options: &ReadOptions,
    ) -> Result<Rows<N>, Fault> {
        let mut rows = Rows::default();
        for row in elements(array) {
            match Cursor(row).row::<N>(options.decimal) {
                Ok(numbers) => numbers.into_iter().for_each(|number| rows.values.push(number)),
                Err((piece, cause)) => {
                    let fault = Fault::at(self.line(piece), cause);
                    rows.notes.skip_or_fail(options.skip_invalid, fault)?;
                    rows.skip(NoteKind::Invalid);
                }
            }
        }
        Ok(rows)
    }

    fn read(&mut self, values: &[&'a str]) -> Result<(), Fault> {
        for &value in values {
            let holds_items = value.strip_prefix('[').is_some_and(|inside| {
                array_depth(value) == 2 || inside.trim_start().starts_with(['{', ']', 'n'])
            });
            if holds_items {
                elements(value).try_for_each(|item| self.item(item, true))?;
            } else {
                self.item(value, true)?;
            }
        }
        if self.is_geojson {
            self.features.note_if_lon_lat();
        }
        Ok(())
    }

    /// A feature, a geometry, bare coordinates or, at the top, a feature collection.
    fn item(&mut self, item: &'a str, at_top: bool) -> Result<(), Fault> {
        let (line, object) = (self.line(item), Object::of(item));
        let drafted = match &object {
            Some(object) if object.is("FeatureCollection") && at_top => {
                let list =
                    object.features.filter(|list| list.starts_with('[')).ok_or_else(|| {
                        Fault::at(line, "the FeatureCollection has no \"features\" array")
                    })?;
                return elements(list).try_for_each(|item| self.item(item, false));
            }
            Some(object) if object.is("Feature") => self.feature(object),
            Some(object) => self.geometry(object, 0).map(Some),
            None if item == "null" => Ok(None),
            None if at_top => self.bare(item).map(Some),
            None => {
                Err((item, format!("expected a Feature, but found {}", quoted(item.as_bytes()))))
            }
        };
        self.is_geojson |= object.is_some();
        let index = self.features.index();
        let drafted = drafted.map_err(|(piece, cause)| {
            Fault::at(self.line(piece), format!("feature {index}: {cause}"))
        });
        self.features.add(drafted, Some(line))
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
        Cursor(array).geometry(kind, &mut self.features.draft)
    }

    fn feature(&mut self, feature: &Object<'a>) -> Drafted<(&'a str, String)> {
        self.keep([feature.properties, feature.id]);
        match feature.geometry {
            None => Err((feature.text, "it has no \"geometry\" member".to_owned())),
            Some("null") => Ok(None),
            Some(geometry) => self.nested_geometry(geometry, 0).map(Some),
        }
    }

    fn nested_geometry(&mut self, item: &'a str, depth: usize) -> Step<'a, GeometryType> {
        let Some(object) = Object::of(item) else {
            let found = quoted(item.trim_matches('"').as_bytes());
            return Err((item, format!("expected a geometry object, but found {found}")));
        };
        self.geometry(&object, depth)
    }

    fn geometry(&mut self, object: &Object<'a>, depth: usize) -> Step<'a, GeometryType> {
        let item = object.text;
        check_nesting(depth).map_err(|cause| (item, cause))?;
        let Some(name) = object.kind else {
            return Err((item, "the object has no \"type\", so it is not GeoJSON".to_owned()));
        };
        let word = name.trim_matches('"').as_bytes();
        let kind = type_named(word)
            .ok_or_else(|| (name, format!("{} is not a GeoJSON geometry type", quoted(word))))?;
        let is_collection = kind == GeometryType::GeometryCollection;
        let (key, array) = if is_collection {
            ("geometries", object.geometries)
        } else {
            ("coordinates", object.coordinates)
        };
        let array = (array.filter(|array| array.starts_with('[')))
            .ok_or_else(|| (item, format!("the {} has no \"{key}\" array", kind.name())))?;
        if !is_collection {
            return Cursor(array).geometry(kind, &mut self.features.draft);
        }
        elements(array).try_for_each(|member| self.nested_geometry(member, depth + 1).map(drop))?;
        Ok(kind)
    }
}
