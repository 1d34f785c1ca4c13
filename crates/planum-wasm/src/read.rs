//! Text to GeoJSON, for the playground.

use planum_io::{AnyGeometries, Inspection, OutputFormat, ReadOptions, text};
use planum_ops::earth::Wanted;
use planum_ops::inspect::describe;
use planum_ops::{Answer, Listener, Result};
use serde_json::Value;

use crate::reply::Reply;
use crate::request::Request;

fn file(request: &Request) -> Result<&str> {
    request.options.needed("file", "a string", Value::as_str)
}

pub fn check_text(request: &Request) -> Result<()> {
    Ok(text::check(file(request)?, request.bytes(0))?)
}

/// JavaScript has no other numbers. It passes on the reader's notes.
fn in_floats(name: &str, mut found: Inspection, listener: &dyn Listener) -> Inspection {
    listener.tell(name, &found.notes);
    let Some(features) = &mut found.features else { return found };
    if let AnyGeometries::Int(all) = features.column()
        && all.vertices().as_flattened().iter().any(|value| value.unsigned_abs() > 1 << 53)
    {
        listener.note(format!("{name}: whole numbers past 2^53 are rounded to the nearest floats"));
    }
    features.make_float();
    found
}

pub fn read(request: &Request, reply: &mut Reply) -> Result<()> {
    let (name, mut options) = (file(request)?, ReadOptions::default());
    options.keep_empty = true;
    let found = in_floats(name, text::read(name, request.bytes(0), &options)?, request);
    let (found, mut geojson) =
        (describe(name.to_owned(), found, &Wanted::default(), request)?, Vec::new());
    found.write(&mut geojson, OutputFormat::GeoJson.with_crs(found.space().crs.as_ref()))?;
    reply.array("geojson", geojson);
    Ok(())
}
