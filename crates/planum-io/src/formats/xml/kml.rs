//! KML: each Placemark is a feature, in whatever folder.

use super::{Element, walk};
use crate::base::crs::Crs;
use crate::base::error::{Fault, quoted};
use crate::base::layer::Layers;
use crate::base::note::Notes;
use crate::base::number::{self, Number};
use crate::base::options::{ReadOptions, equals_in_any_case};
use crate::base::value::Value;
use crate::model::collector::{Collector, Drafted};
use crate::model::draft::Draft;
use crate::model::features::Features;
use crate::model::properties::Properties;
use planum::geometry::GeometryType;
use std::collections::HashMap;

pub(crate) fn read(bytes: Vec<u8>, options: &ReadOptions) -> Result<Features, Fault> {
    let mut features = Collector::new(options, Notes::default());
    let mut properties = Properties::new(options.name.as_ref());
    let (mut types, mut folders, mut links) = (HashMap::new(), Vec::<String>::new(), 0);
    walk(bytes, "kml", &["Placemark", "Schema", "NetworkLink"], |element, around, line| {
        let names = around.iter().filter_map(|folder| folder.text_of("name"));
        match element.name.as_str() {
            "NetworkLink" => links += 1,
            "Schema" => types.extend(element.all("SimpleField").filter_map(|field| {
                Some((field.attribute("name")?.to_owned(), field.attribute("type")?.to_owned()))
            })),
            _ if options.layer.as_ref().is_some_and(|wanted| {
                !names.clone().any(|name| equals_in_any_case(name, wanted))
            }) =>
            {
                let new = names.filter(|&name| {
                    folders.len() < 100 && !folders.iter().any(|known| known == name)
                });
                folders.extend(new.map(str::to_owned).collect::<Vec<_>>());
            }
            _ => {
                let id = element.attribute("id").map(|id| Value::Text(id.to_owned()));
                properties.push_values(attributes(&element, &types), id);
                let (drafted, index) = (placemark(&element, &mut features.draft), features.index());
                features.add(
                    drafted.map_err(|cause| Fault::at(line, format!("feature {index}: {cause}"))),
                    Some(line),
                )?;
            }
        }
        Ok(())
    })?;
    if properties.len() == 0 && !folders.is_empty() {
        Layers { noun: "folder", names: &folders }.stated(options)?;
        return Err(Fault::new("--layer takes the name of a folder"));
    }
    if links > 0 {
        features.notes.assume(format!("did not follow its links to other files ({links})"));
    }
    features.notes.declare(Some(Crs::wgs84()));
    properties.check_name().map_err(Fault::new)?;
    features.keep(properties);
    features.finish()
}

fn attributes<'a>(
    placemark: &'a Element,
    types: &HashMap<String, String>,
) -> Vec<(&'a str, Value)> {
    let text = |text: &str| Value::Text(text.to_owned());
    let own = ["name", "description", "address"]
        .into_iter()
        .filter_map(|key| Some((key, text(placemark.text_of(key)?))));
    let times =
        placemark.all("TimeStamp").chain(placemark.all("TimeSpan")).flat_map(|time| &time.children);
    let times = times.map(|time| (time.name.as_str(), text(time.text.trim())));
    let extended = || placemark.all("ExtendedData");
    let untyped = extended().flat_map(|all| all.all("Data"));
    let untyped = untyped.filter_map(|data| {
        Some((data.attribute("name")?, data.text_of("value").map_or(Value::Null, text)))
    });
    let typed = extended()
        .flat_map(|all| all.all("SchemaData"))
        .flat_map(|all| all.all("SimpleData"))
        .filter_map(|data| {
            let (name, content) = (data.attribute("name")?, data.text.trim());
            let value = match (
                types.get(name).map_or("string", String::as_str),
                number::parse(content.as_bytes()),
            ) {
                ("int" | "uint" | "short" | "ushort", Ok(Number::Int(value))) => Value::Int(value),
                ("float" | "double", Ok(number)) => Value::Float(number.to_f64()),
                ("bool", _) if ["0", "1", "true", "false"].contains(&content) => {
                    Value::Bool(matches!(content, "1" | "true"))
                }
                _ => text(content),
            };
            Some((name, value))
        });
    own.chain(times).chain(untyped).chain(typed).collect()
}

fn type_of(element: &Element) -> Option<GeometryType> {
    Some(match element.name.as_str() {
        "Point" => GeometryType::Point,
        "LineString" | "Track" => GeometryType::LineString,
        "LinearRing" => GeometryType::LinearRing,
        "Polygon" => GeometryType::Polygon,
        "MultiGeometry" | "MultiTrack" => GeometryType::GeometryCollection,
        _ => return None,
    })
}

/// The single geometries within an element, however they nest.
fn gather<'a>(element: &'a Element, parts: &mut Vec<(GeometryType, &'a Element)>) {
    for child in &element.children {
        match type_of(child) {
            Some(GeometryType::GeometryCollection) => gather(child, parts),
            Some(kind) => parts.push((kind, child)),
            None => {}
        }
    }
}

/// A MultiGeometry whose parts are all of one type is the multi-geometry of that type.
fn placemark(element: &Element, draft: &mut Draft) -> Drafted {
    use GeometryType::{GeometryCollection, MultiLineString, MultiPoint, MultiPolygon};
    let Some(outer) = element.children.iter().find_map(type_of) else { return Ok(None) };
    let mut parts = Vec::new();
    gather(element, &mut parts);
    let fits = |multi: &GeometryType| {
        !parts.is_empty() && parts.iter().all(|part| part.0 == multi.part_type())
    };
    let kind = match parts[..] {
        [(only, _)] if outer != GeometryCollection => only,
        _ => [MultiPoint, MultiLineString, MultiPolygon]
            .into_iter()
            .find(fits)
            .unwrap_or(GeometryCollection),
    };
    for (part_type, part) in parts {
        if part_type == GeometryType::Polygon {
            let boundaries = part.all("outerBoundaryIs").chain(part.all("innerBoundaryIs"));
            for ring in boundaries.flat_map(|boundary| boundary.all("LinearRing")) {
                chain(ring, draft)?;
                draft.end_ring()?;
            }
        } else if chain(part, draft)? > 1 && part_type == GeometryType::Point {
            return Err("a Point has more than one vertex".to_owned());
        }
        draft.end_part();
        if kind == GeometryCollection {
            draft.end_member(part_type);
        }
    }
    Ok(Some(draft.end_member(kind)))
}

/// Pushes the vertices of a `coordinates` element or of a track, and counts them.
fn chain(element: &Element, draft: &mut Draft) -> Result<usize, String> {
    // Tuples are meant to hold no spaces, but often have them beside a comma.
    let listed = element
        .text_of("coordinates")
        .unwrap_or_default()
        .split(',')
        .map(str::trim)
        .collect::<Vec<_>>()
        .join(",");
    let tuples =
        listed.split_whitespace().chain(element.all("coord").map(|coord| coord.text.trim()));
    let mut count = 0;
    for tuple in tuples.filter(|tuple| !tuple.is_empty()) {
        let words: Vec<_> = tuple.split([',', ' ']).filter(|word| !word.is_empty()).collect();
        let ([x, y] | [x, y, _]) = words[..] else {
            return Err(format!(
                "{} is not a longitude, a latitude and perhaps a height",
                quoted(tuple.as_bytes())
            ));
        };
        let coordinate = |word: &str| number::parse_as(word.as_bytes(), draft.is_decimal);
        let vertex = [coordinate(x)?, coordinate(y)?];
        draft.push(vertex);
        draft.has_z |= words.get(2).is_some_and(|z| z.parse() != Ok(0.0));
        count += 1;
    }
    Ok(count)
}
