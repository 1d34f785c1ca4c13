//! Operations that make shapes of shapes.

use planum::geometry::GeometryType::{LineString, Point, Polygon};
use planum_ops::Result;
use planum_ops::regions::{Buffer, Kept, Question, find};
use planum_ops::words::{CAPS, FILLS, JOINS, OPERATIONS};

use crate::options::{Options, count, list};
use crate::reply::Reply;
use crate::request::Request;

fn buffer(options: &Options) -> Result<Buffer> {
    Ok(Buffer {
        distance: options.needed_number("distance")?,
        tolerance: options.number("tolerance")?,
        join: options.choice("join", JOINS)?,
        cap: options.choice("cap", CAPS)?,
        dissolve: options.flag("dissolve")?,
    })
}

pub fn make(operation: &str, request: &Request, reply: &mut Reply) -> Result<()> {
    let options = &request.options;
    let groups = list(options.own("groups"), |rows| list(rows, count));
    let (question, flat) = match operation {
        "overlay" => (Question::Overlay(options.needed_choice("op", OPERATIONS)?), Polygon),
        "dissolve" => (Question::Dissolve(groups.as_deref()), Polygon),
        "repair" => (Question::Repair(options.choice("fill", FILLS)?), Polygon),
        "clip" => (
            Question::Clip(if options.flag("outside")? { Kept::Outside } else { Kept::Inside }),
            Polygon,
        ),
        "buffer" => (Question::Buffer(buffer(options)?), Point),
        _ => (
            Question::Simplify {
                tolerance: options.needed_number("tolerance")?,
                each: options.flag("each")?,
            },
            LineString,
        ),
    };
    let grid = if flat == Polygon { options.number("grid")? } else { None };
    let names = if operation == "overlay" {
        ["the first input", "the second input"]
    } else {
        ["the shapes", "the mask"]
    };
    let (first, second) = (request.layer(0, names[0], flat)?, request.polygons_if(2, 1, names[1])?);
    request.options.finish()?;
    let found = find(question, &first, second.as_ref(), grid, request)?;
    reply.indices("rows", &Vec::from_iter(found.origins()));
    reply.layer(&found.shapes)
}
