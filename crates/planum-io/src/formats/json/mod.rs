//! GeoJSON, sequences of GeoJSON texts, TopoJSON, bare arrays of points or rings, and records.
//!
//! `stream` takes a list of features a piece at a time. Any other document is held whole: serde_json
//! checks its syntax and hands over raw text, so that numbers keep their digits, faults keep their
//! lines, and properties cost nothing until someone asks.

mod quick;
mod records;
mod stream;
mod topology;

use crate::base::crs::Crs;
use crate::base::error::{Fault, quoted};
use crate::base::input::Opened;
use crate::base::note::Notes;
use crate::base::options::{ReadOptions, Want};
use crate::base::text::Lines;
use crate::model::collector::{Collector, Drafted};
use crate::model::json::{Cursor, Object, Step, array_depth, elements, geometry, members, select};
use crate::model::properties::Properties;
use crate::model::rows::Rows;
use planum::geometry::GeometryType;
use serde_json::value::RawValue;

/// Features in the making.
struct Reader {
    features: Collector,
    /// A record for each feature, skipped or not.
    properties: Properties,
    is_geojson: bool,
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
    input: Opened,
    want: Want,
    options: &ReadOptions,
) -> Result<Rows<N>, Fault> {
    let mut reader = Reader {
        features: Collector::new(options, Notes::default()),
        properties: Properties::new(options.name.as_ref()),
        is_geojson: false,
    };
    let mut text = stream::features(input.reader, &mut reader)?;
    // RFC 8142 puts a record separator before each item of a sequence.
    if text.trim_start().starts_with('\u{1e}') {
        text = text.replace('\u{1e}', " ");
    }
    let (mut values, mut lines) = (top_level(&text)?, Lines::new(text.as_bytes()));
    if let [only] = &mut values[..]
        && let [(key, rows)] = &members(only).take(2).collect::<Vec<_>>()[..]
        && key != "coordinates"
        && array_depth(rows) == 2
    {
        *only = rows;
    }
    let mut dialect = "json";
    match values[..] {
        _ if reader.is_geojson => reader.read(&values, &mut lines)?,
        [only] if Object::of(only).is_some_and(|object| object.is("Topology")) => {
            topology::read(only, &mut reader, &mut lines, &input.allowance, options)?;
            dialect = "topojson";
        }
        [array] if N != 2 && array_depth(array) == 2 => return rows(array, &mut lines, options),
        [array] if want != Want::Rows(2) && is_segments(array) => {
            for segment in elements(array) {
                let drafted =
                    Cursor(segment).geometry(GeometryType::LineString, &mut reader.features.draft);
                reader.add(segment, [None; 2], drafted.map(Some), &mut lines)?;
            }
        }
        _ => match records::find(&values, &mut lines, want, options)? {
            Some(records) if N == 8 => return records.into_rows(options),
            Some(records) => return records.into_features(options),
            None => reader.read(&values, &mut lines)?,
        },
    }
    let Reader { mut features, properties, is_geojson } = reader;
    if is_geojson {
        features.notes.declare(values.first().and_then(|document| declared(document)));
        features.note_if_lon_lat();
    }
    properties.check_name().map_err(Fault::new)?;
    features.attributes.dialect = Some(if is_geojson { "geojson" } else { dialect });
    features.keep(properties);
    Rows::of_features(features.finish()?)
}

/// The `crs` of GeoJSON from before RFC 7946, which GDAL still writes.
fn declared(document: &str) -> Option<Crs> {
    let member: serde_json::Value = serde_json::from_str(select(document, ["crs"])[0]?).ok()?;
    let properties = &member["properties"];
    let code = || Crs::new(&format!("EPSG:{}", properties["code"].as_u64()?));
    Crs::of_json(&properties["name"])
        .or_else(code)
        .or_else(|| Crs::new(properties["href"].as_str().or(member.as_str())?))
}

/// No ring has just two vertices.
fn is_segments(array: &str) -> bool {
    array_depth(array) == 3
        && elements(array).all(|one| one.starts_with('[') && elements(one).count() == 2)
}

fn rows<const N: usize>(
    array: &str,
    lines: &mut Lines,
    options: &ReadOptions,
) -> Result<Rows<N>, Fault> {
    let (mut rows, mut notes) = (Rows::default(), Notes::default());
    for row in elements(array) {
        let numbers = Cursor(row).row::<N>(options.decimal).map(Some);
        let numbers = numbers.map_err(|(piece, cause)| Fault::at(lines.of(piece), cause));
        rows.add(numbers, None, options.skip_invalid, &mut notes)?;
    }
    rows.notes = notes;
    Ok(rows)
}

impl Reader {
    fn read(&mut self, values: &[&str], lines: &mut Lines) -> Result<(), Fault> {
        for &value in values {
            let holds_items = value.strip_prefix('[').is_some_and(|inside| {
                array_depth(value) == 2 || inside.trim_start().starts_with(['{', ']', 'n'])
            });
            if holds_items {
                elements(value).try_for_each(|item| self.item(item, true, lines))?;
            } else {
                self.item(value, true, lines)?;
            }
        }
        Ok(())
    }

    /// A feature, a geometry, bare coordinates or, at the top, a feature collection.
    fn item(&mut self, item: &str, at_top: bool, lines: &mut Lines) -> Result<(), Fault> {
        let (object, draft, mut kept) = (Object::of(item), &mut self.features.draft, [None; 2]);
        let drafted = match &object {
            Some(object) if object.is("FeatureCollection") && at_top => {
                let list =
                    object.features.filter(|list| list.starts_with('[')).ok_or_else(|| {
                        Fault::at(lines.of(item), "the FeatureCollection has no \"features\" array")
                    })?;
                return elements(list).try_for_each(|item| self.item(item, false, lines));
            }
            Some(object) if object.is("Feature") => {
                kept = [object.properties, object.id];
                match object.geometry {
                    None => Err((item, "it has no \"geometry\" member".to_owned())),
                    Some("null") => Ok(None),
                    Some(member) => geometry(member, draft, 0).map(Some),
                }
            }
            Some(object) => object.draft(draft, 0).map(Some),
            None if item == "null" => Ok(None),
            None if at_top => {
                bare(item).and_then(|kind| Cursor(item).geometry(kind, draft)).map(Some)
            }
            None => {
                Err((item, format!("expected a Feature, but found {}", quoted(item.as_bytes()))))
            }
        };
        self.is_geojson |= object.is_some();
        self.add(item, kept, drafted, lines)
    }

    /// Takes the draft as the feature of an `item`, with its properties and its id.
    fn add(
        &mut self,
        item: &str,
        [properties, id]: [Option<&str>; 2],
        drafted: Drafted<(&str, String)>,
        lines: &mut Lines,
    ) -> Result<(), Fault> {
        let (line, index) = (lines.of(item), self.features.index());
        let drafted = drafted.map_err(|(piece, cause)| {
            Fault::at(lines.of(piece), format!("feature {index}: {cause}"))
        });
        self.properties.push(properties, id);
        self.features.add(drafted, Some(line))
    }
}

fn bare(array: &str) -> Step<'_, GeometryType> {
    match array_depth(array) {
        1 => Ok(GeometryType::Point),
        3 => Ok(GeometryType::Polygon),
        4 => Ok(GeometryType::MultiPolygon),
        _ => Err((array, "expected GeoJSON, or an array of points or rings".to_owned())),
    }
}
