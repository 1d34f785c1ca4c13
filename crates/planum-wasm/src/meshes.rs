//! Triangulations and Voronoi cells.

use planum::geometry::GeometryType::{LineString, Point, Polygon};
use planum_ops::triangulate::Question;
use planum_ops::voronoi::Region;
use planum_ops::{self as ops, Error, Result};
use serde_json::Value;

use crate::options::list;
use crate::reply::Reply;
use crate::request::Request;

pub fn triangulate(only_points: bool, request: &Request, reply: &mut Reply) -> Result<()> {
    let question = Question {
        only_points,
        min_angle: request.options.number("minAngle")?,
        max_area: request.options.number("maxArea")?,
        max_added: request.options.count("maxAdded")?,
        graph: None,
    };
    // Where edges are ignored, one line holds points for less than a row each.
    let layer = match only_points {
        true => request.layer(0, "the points", LineString),
        false => request.layer(0, "the shapes", Polygon),
    }?;
    request.options.finish()?;
    let found = ops::triangulate::find(&layer, question, request)?;
    let (mesh, mut points) = (&found.mesh, layer.floats()?.vertices().to_vec());
    points.extend(found.added.iter().map(|point| point.nearest()));
    let neighbours = (0..mesh.triangles().len()).map(|triangle| {
        mesh.neighbours(triangle).map(|other| other.map_or(-1, |other| other as i32))
    });
    reply.array("points", points.into_flattened());
    reply.array("triangles", mesh.triangles().as_flattened().to_vec());
    reply.array("neighbours", Vec::from_iter(neighbours).into_flattened());
    reply.array("polygons", mesh.polygons().to_vec());
    reply.array("bad", mesh.bad().to_vec());
    Ok(())
}

pub fn voronoi(request: &Request, reply: &mut Reply) -> Result<()> {
    let bounds = request
        .options
        .get("bounds", "[x1, y1, x2, y2]", |all| list(all, Value::as_f64)?.try_into().ok())?;
    let (sites, within) =
        (request.layer(0, "the points", Point)?, request.polygons_if(2, 1, "within")?);
    request.options.finish()?;
    let region = match (&within, bounds) {
        (Some(_), Some(_)) => {
            return Err(Error::Usage("give bounds or within, not both".to_owned()));
        }
        (Some(polygons), None) => Region::Polygons(polygons),
        (None, bounds) => bounds.map_or(Region::Around, Region::Bounds),
    };
    let found = ops::voronoi::find(&sites, region, request)?;
    reply.indices("rows", &found.rows);
    reply.layer(&found.cells)
}
