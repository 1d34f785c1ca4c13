//! GPX: a waypoint is a point, a route a line, and a track a line for each of its segments.

use super::{Element, walk};
use crate::base::crs::Crs;
use crate::base::error::Fault;
use crate::base::layer::Layers;
use crate::base::note::Notes;
use crate::base::number::{self, Number};
use crate::base::options::ReadOptions;
use crate::base::value::Value;
use crate::model::collector::{Collector, Drafted};
use crate::model::draft::Draft;
use crate::model::features::Features;
use crate::model::properties::Properties;
use planum::geometry::GeometryType;

const LAYERS: [&str; 3] = ["waypoints", "routes", "tracks"];
const ELEMENTS: [&str; 3] = ["wpt", "rte", "trk"];

pub(crate) fn read(bytes: Vec<u8>, options: &ReadOptions) -> Result<Features, Fault> {
    let stated = Layers { noun: "layer", names: &LAYERS.map(str::to_owned) }.stated(options)?;
    let mut features = Collector::new(options, Notes::default());
    let mut properties = Properties::new(options.name.as_ref());
    walk(bytes, "gpx", &ELEMENTS, |element, _, line| {
        if stated.is_some_and(|layer| ELEMENTS[layer] != element.name) {
            return Ok(());
        }
        let simple = element
            .children
            .iter()
            .filter(|child| child.children.is_empty() && !child.text.is_empty());
        properties.push_values(simple.map(|child| (&child.name, value(child))), None);
        let (drafted, index) = (geometry(&element, &mut features.draft), features.index());
        features.add(
            drafted.map_err(|cause| Fault::at(line, format!("feature {index}: {cause}"))),
            Some(line),
        )
    })?;
    features.notes.declare(Some(Crs::wgs84()));
    properties.check_name().map_err(Fault::new)?;
    features.keep(properties);
    features.finish()
}

/// With the type that the schema of GPX 1.1 gives it.
fn value(element: &Element) -> Value {
    let text = element.text.trim();
    match (element.name.as_str(), number::parse(text.as_bytes())) {
        ("number" | "sat" | "dgpsid", Ok(Number::Int(value))) => Value::Int(value),
        (
            "ele" | "magvar" | "geoidheight" | "hdop" | "vdop" | "pdop" | "ageofdgpsdata",
            Ok(number),
        ) => Value::Float(number.to_f64()),
        _ => Value::Text(text.to_owned()),
    }
}

fn geometry(element: &Element, draft: &mut Draft) -> Drafted {
    let (kind, chains): (_, Vec<Vec<_>>) = match element.name.as_str() {
        "wpt" => (GeometryType::Point, vec![vec![element]]),
        "rte" => (GeometryType::LineString, vec![element.all("rtept").collect()]),
        _ => (
            GeometryType::MultiLineString,
            element.all("trkseg").map(|segment| segment.all("trkpt").collect()).collect(),
        ),
    };
    for points in chains {
        for point in points {
            let coordinate = |name| {
                let text = point
                    .attribute(name)
                    .ok_or_else(|| format!("a {} has no {name}", point.name))?;
                number::parse_as(text.trim().as_bytes(), draft.is_decimal)
                    .map_err(|cause| format!("{name}: {cause}"))
            };
            let vertex = [coordinate("lon")?, coordinate("lat")?];
            draft.push(vertex);
            // A waypoint keeps its height as an attribute.
            draft.has_z |= kind != GeometryType::Point
                && point.text_of("ele").is_some_and(|z| z.parse() != Ok(0.0));
        }
        draft.end_part();
    }
    Ok(Some(draft.end_member(kind)))
}
