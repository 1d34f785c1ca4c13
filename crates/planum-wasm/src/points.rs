//! Questions about points and segments.

use planum::geometry::{Builder, GeometryType};
use planum::hull;
use planum::pairs::{closest, farthest};
use planum_ops::intersect::{Columns, Extent};
use planum_ops::pair::Question;
use planum_ops::{self as ops, Result, Selection};

use crate::reply::{Reply, number};
use crate::request::{Request, table};

/// Gives its `indices` and its `points`, and hands those back.
fn select(selection: &Selection, all: &[[f64; 2]], reply: &mut Reply) -> Vec<[f64; 2]> {
    let points = Vec::from_iter(selection.positions.iter().map(|&at| all[at]));
    reply.indices("indices", &selection.positions);
    reply.array("points", points.as_flattened().to_vec());
    points
}

/// Gives the points as one shape, or as none if there are none.
pub fn chain(kind: GeometryType, points: &[[f64; 2]], reply: &mut Reply) -> Result<()> {
    let mut column = Builder::new();
    if !points.is_empty() {
        column.push(kind, [[points]])?;
    }
    reply.shapes(&column.finish()?);
    Ok(())
}

pub fn orient(request: &Request, reply: &mut Reply) -> Result<()> {
    reply.text("turn", &ops::orient::find(&table(&request.rows(0, "the points")?))?.turn);
    Ok(())
}

pub fn hull(request: &Request, reply: &mut Reply) -> Result<()> {
    let (options, rows) = (&request.options, request.rows(0, "the points")?);
    let ratio =
        (options.own("concave") == true).then(|| options.needed_number("ratio")).transpose()?;
    let (table, keeps_collinear) =
        (table(&rows), ratio.is_none() && options.flag("keepCollinear")?);
    request.options.finish()?;
    let found = match ratio {
        Some(ratio) => ops::hull::concave(&table, ratio, request),
        None => {
            ops::hull::find(&table, hull::Options::new().keep_collinear(keeps_collinear), request)
        }
    }?;
    reply.field("area", number(found.ring.area));
    reply.field("perimeter", number(found.ring.perimeter));
    let corners = select(&found.ring.vertices, &rows, reply);
    let kind = match corners.len() {
        1 => GeometryType::Point,
        _ if found.is_flat() => GeometryType::LineString,
        _ => GeometryType::Polygon,
    };
    chain(kind, &corners, reply)
}

pub fn pair(is_closest: bool, request: &Request, reply: &mut Reply) -> Result<()> {
    let (metric, rows) =
        (request.options.choice("metric", ops::words::METRICS)?, request.rows(0, "the input")?);
    let table = table(&rows);
    request.options.finish()?;
    let question = match is_closest {
        true => Question::Closest(closest::Algorithm::Auto),
        false => Question::Farthest(farthest::Algorithm::Auto),
    };
    let found = ops::pair::find(&table, question, metric, request)?;
    select(&found.ends, &rows, reply);
    reply.field("distance", number(found.distance));
    Ok(())
}

pub fn intersect(request: &Request, reply: &mut Reply) -> Result<()> {
    let (ignores_joints, rows) =
        (request.options.flag("ignoreJoints")?, request.rows(0, "the segments")?);
    let table = table(&rows);
    request.options.finish()?;
    let found = ops::intersect::find(&table, Extent::All, ignores_joints, request)?;
    let count = found.count as usize;
    let (mut positions, mut kinds, mut ends) =
        (vec![[0; 2]; count], vec![0; count], vec![[0.0; 4]; count]);
    found.fill(Columns { positions: &mut positions, kinds: &mut kinds, ends: &mut ends });
    reply.field("count", count.to_string());
    reply.array("indices", positions.as_flattened().iter().map(|&at| at as u32).collect());
    reply.array("kinds", kinds);
    reply.array("at", ends.into_flattened());
    Ok(())
}
