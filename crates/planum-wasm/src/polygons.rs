//! Questions about polygons.

use planum::geometry::GeometryType::{LineString, Polygon};
use planum::locate::Location;
use planum::relate::Pattern;
use planum_ops::route::{Method, Scene};
use planum_ops::{self as ops, Error, NumberType, Result};

use crate::points::chain;
use crate::reply::{Reply, number};
use crate::request::{Request, table};

pub fn measure(request: &Request, reply: &mut Reply) -> Result<()> {
    let layer = request.layer(0, "the polygons", Polygon)?;
    request.options.finish()?;
    let found = ops::measure::features(&layer, request)?;
    let mut rows = vec!["null".to_owned(); layer.shapes().len()];
    for (at, row) in found.origins().enumerate() {
        let one = found.get(at);
        let all = serde_json::to_string(&one).map_err(std::io::Error::from)?;
        // Of two members with one name, JavaScript takes the last.
        let [area, perimeter] = [one.area, one.perimeter].map(number);
        rows[row] = format!(
            r#"{},"area":{area},"perimeter":{perimeter}}}"#,
            all.trim_end_matches(r#","lattice":null}"#)
        );
    }
    reply.field("polygons", format!("[{}]", rows.join(",")));
    Ok(())
}

pub fn locate(request: &Request, reply: &mut Reply) -> Result<()> {
    let (layer, rows) =
        (request.layer(0, "the polygons", Polygon)?, request.rows(1, "the points")?);
    let points = table(&rows);
    request.options.finish()?;
    let polygons = ops::locate::Polygons::new(&layer, NumberType::Float, request)?;
    let found = polygons.locate(&points)?;
    let code =
        |location| i8::from(location == Location::Inside) - i8::from(location == Location::Outside);
    reply.array("locations", found.locations().map(code).collect());
    reply.array("polygons", found.rows().map(|row| row.map_or(-1, |row| row as i32)).collect());
    Ok(())
}

pub fn relate(request: &Request, reply: &mut Reply) -> Result<()> {
    let pattern = request.options.text("pattern")?.map(str::parse::<Pattern>).transpose();
    let pattern = pattern.map_err(|error| Error::Usage(error.to_string()))?;
    let (a, b) = (
        request.layer(0, "the first input", Polygon)?,
        request.layer(1, "the second input", Polygon)?,
    );
    request.options.finish()?;
    for (name, value) in ops::relate::find([&a, &b], pattern, request)?.fields() {
        match value {
            planum_io::Value::Text(text) => reply.text(&name, &text),
            verdict => reply.field(
                &name.replace("_by", "By"),
                (verdict == planum_io::Value::Bool(true)).to_string(),
            ),
        }
    }
    Ok(())
}

pub fn route(request: &Request, reply: &mut Reply) -> Result<()> {
    let radius = request.options.number("radius")?.unwrap_or(0.0);
    let (obstacles, region) =
        (request.layer(0, "the obstacles", Polygon)?, request.polygons_if(3, 1, "within")?);
    let ends = request.rows(request.len() - 1, "the ends")?;
    let ends = table(&ends);
    request.options.finish()?;
    let scene = Scene::new(Some(&obstacles), region.as_ref(), NumberType::Float, radius, request)?;
    let found = &scene.routes(&ends, Method::Search { for_plot: false }, request)?.found[0];
    let points = Vec::from_iter(found.points.iter().map(|point| point.nearest()));
    reply.field("length", number(found.length.unwrap_or_default()));
    reply.array("points", points.as_flattened().to_vec());
    chain(LineString, &points, reply)
}
