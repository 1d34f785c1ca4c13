//! The step player.

use planum::geometry::GeometryType::{LineString, Polygon};
use planum::overlay::Operation;
use planum_explain::{Algorithm, Explanation, Input, InputKind};
use planum_ops::explain::{algorithms, first_polygon, on_polygon, on_shapes, on_two_polygons};
use planum_ops::words::OPERATIONS;
use planum_ops::{Error, Result};
use serde_json::Value;

use crate::options::{count, list};
use crate::reply::Reply;
use crate::request::{Request, table};

const NAME: &str = "the input";

pub fn list_algorithms(reply: &mut Reply) -> Result<()> {
    reply.field("algorithms", algorithms().to_string());
    Ok(())
}

fn algorithm(request: &Request) -> Result<Algorithm> {
    Ok(Algorithm::named(request.options.needed("algorithm", "a string", Value::as_str)?)?)
}

pub fn row_width(request: &Request, reply: &mut Reply) -> Result<()> {
    let width = match algorithm(request)?.input() {
        InputKind::Segments => 4,
        InputKind::MovingSegments => 8,
        _ => 2,
    };
    reply.field("width", width.to_string());
    Ok(())
}

pub fn explain(request: &Request, reply: &mut Reply) -> Result<()> {
    let algorithm = algorithm(request)?;
    let has_input = request.options.own("hasInput") == true;
    let has_backdrop = request.options.own("hasBackdrop") == true;
    let has_point = request.len() > usize::from(has_input) + usize::from(has_backdrop);
    if has_point != (has_input && algorithm.input() == InputKind::PolygonAndPoint) {
        return Err(Error::Usage(
            "point-in-polygon takes a polygon and a point together, and no other takes a point"
                .to_owned(),
        ));
    }
    let mut explanation =
        if has_input { on_input(algorithm, request)? } else { algorithm.example() };
    let finished = request.options.finish();
    if !has_input && (has_backdrop || finished.is_err()) {
        return Err(Error::Usage("with no input, explain takes no options".to_owned()));
    }
    finished?;
    if has_backdrop {
        let shapes = request.layer(1, "backdrop", Polygon)?;
        explanation = explanation.with_backdrop(&shapes.floats()?);
    }
    reply.text("run", &explanation.to_json());
    reply.text("html", &explanation.to_html());
    Ok(())
}

fn on_input(algorithm: Algorithm, request: &Request) -> Result<Explanation> {
    let options = &request.options;
    let names = options
        .get("names", "a list of strings", |all| {
            list(all, |name| name.as_str().map(str::to_owned))
        })?
        .unwrap_or_default();
    let on = |input: Input<f64>| Ok(algorithm.explain(input, &names)?);
    let explained = match algorithm.input() {
        InputKind::Points => return on(Input::Points(&request.rows(0, NAME)?)),
        InputKind::Segments => return on(Input::Segments(&request.rows(0, NAME)?)),
        InputKind::MovingSegments => return on(Input::MovingSegments(&request.rows(0, NAME)?)),
        InputKind::Ring | InputKind::PolygonAndPoint => {
            let (polygon, _) = first_polygon(&request.layer(0, NAME, Polygon)?, request)?;
            let has_point = algorithm.input() == InputKind::PolygonAndPoint;
            let point =
                has_point.then(|| request.rows(request.len() - 1, "the point")).transpose()?;
            on_polygon(algorithm, &polygon, point.as_deref().map(table).as_ref(), &names, request)
        }
        InputKind::TwoPolygons => on_two_polygons(
            algorithm,
            &request.layer(0, NAME, Polygon)?,
            options.choice_or("op", OPERATIONS, Operation::Intersection)?,
            request,
        ),
        InputKind::Shapes => {
            on_shapes(algorithm, &request.layer(0, NAME, LineString)?, options.number("tolerance")?)
        }
        _ => {
            let places = request.rows(0, NAME)?;
            let (nodes, arcs) = (places.len(), arcs(&places, request)?);
            let ends = [
                options.count("from")?.unwrap_or(0),
                options.count("to")?.unwrap_or(nodes.saturating_sub(1)),
            ];
            return on(Input::Graph { nodes, arcs: &arcs, places: &places, ends });
        }
    };
    Ok(explained?.explanation)
}

/// Each edge both ways, at the cost of its length.
fn arcs(places: &[[f64; 2]], request: &Request) -> Result<Vec<(usize, usize, f64)>> {
    let pair = |ends: &Value| <[usize; 2]>::try_from(list(ends, count)?).ok();
    let edges = request.options.get("edges", "a list of pairs of nodes", |all| list(all, pair))?;
    let place = |node: usize| places.get(node).ok_or(planum::Error::UnknownNode { node });
    let mut arcs = Vec::new();
    for [a, b] in edges.ok_or_else(|| Error::Usage("a search needs edges".to_owned()))? {
        let length = planum::distance(place(a)?, place(b)?)?;
        arcs.extend([(a, b, length), (b, a, length)]);
    }
    Ok(arcs)
}
