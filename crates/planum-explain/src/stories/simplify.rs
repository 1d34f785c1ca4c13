//! Douglas-Peucker, with shortcuts that may sweep over nothing.

use planum::geometry::{Builder, GeometryType};
use planum::simplify::{Step, simplify_observed};
use planum::{BoundingBox, Coord, Geometries, Point, Result, distance_to_segment};
use serde_json::json;

use super::{BASICS, Method, Story};
use crate::InputKind;
use crate::film::{Film, Form, Role, Shape};
use crate::view::nearest;
use crate::words::{about, brief, rounded_point};

pub static STORY: Story = Story {
    method: Method::Simplify,
    names: &["simplify", "douglas-peucker"],
    title: "Douglas-Peucker simplification",
    family: BASICS,
    idea: "Take a shortcut where the line stays close to it, and elsewhere split at the farthest vertex.",
    cost: "O(n log n)",
    input: InputKind::Shapes,
    sizes: 2..=120,
    code: &[
        "fix the ends, and where shapes meet",
        "for each run between fixed vertices",
        "  if a vertex is too far from its shortcut,",
        "  or the shortcut would sweep over anything,",
        "    fix its farthest vertex, making two runs",
        "  else take the shortcut",
        "join the fixed vertices",
    ],
    legend: &[
        (Role::Input, "input"),
        (Role::Focus, "in hand"),
        (Role::Good, "taken"),
        (Role::Bad, "in the way"),
    ],
};

const FIXED: &str = "Fixed vertices";

pub fn tell_of_line<T: Coord>(vertices: &[[T; 2]]) -> Result<Film> {
    let mut line = Builder::new();
    line.push(GeometryType::LineString, [[vertices]])?;
    tell(&line.finish()?.map(nearest)?, None)
}

/// A tenth of the longer side, to four digits.
fn usual_tolerance(shapes: &Geometries<f64>) -> Result<f64> {
    let tenth = |all: BoundingBox<f64>| {
        (all.max().x / 10.0 - all.min().x / 10.0).max(all.max().y / 10.0 - all.min().y / 10.0)
    };
    Ok(BoundingBox::of(shapes.vertices())?
        .map(tenth)
        .map_or(0.0, |own| brief(own).parse().unwrap_or(own)))
}

pub fn tell(shapes: &Geometries<f64>, tolerance: Option<f64>) -> Result<Film> {
    let (tolerance, mut steps) =
        (tolerance.map_or_else(|| usual_tolerance(shapes), Ok)?, Vec::new());
    let result = simplify_observed(shapes, tolerance, &mut steps)?;
    let mut film = Film::new(shapes.vertices(), &[], Vec::new());
    for edge in shapes.iter().flat_map(|shape| shape.edges()) {
        film.fix(Role::Input, Shape::line(edge.map(|end| film.view.place(end))));
    }
    film.open(
        &[FIXED],
        &["splits", "shortcuts"],
        format!("No vertex may end up more than {} from the result.", about(tolerance)),
    );
    let mut fixed = Vec::new();
    let mut fix = |film: &mut Film, vertex: Point<f64>| {
        film.fix(Role::Kept, Shape::dot(film.view.place(vertex)));
        fixed.push((rounded_point(vertex), Role::Kept));
        film.list(FIXED, fixed.clone());
    };
    // Draws a run with its shortcut, and gives that.
    let show = |film: &mut Film, path: &[Point<f64>]| {
        let places = Vec::from_iter(path.iter().map(|&vertex| film.view.place(vertex)));
        let shortcut = Shape::line([places[0], places[places.len() - 1]]);
        film.flash(Role::Focus, Shape::new(Form::Area, places.clone()));
        film.flash(Role::Focus, Shape::line(places));
        film.flash(Role::Guide, shortcut.clone());
        shortcut
    };
    for step in steps {
        let (path, at, line, why, obstacle) = match step {
            Step::Fixed { vertices } => {
                vertices.into_iter().for_each(|vertex| fix(&mut film, vertex));
                film.say(
                    1,
                    "These stay: ends, places where shapes meet, and two far corners of a ring.",
                );
                continue;
            }
            Step::Shortcut { path } => {
                let (shortcut, [from, to]) =
                    (show(&mut film, &path), [0, path.len() - 1].map(|at| rounded_point(path[at])));
                film.fix(Role::Good, shortcut);
                film.count(1);
                film.say(6, format!("From {from} to {to} all is close, and the way is free."));
                continue;
            }
            Step::TooFar { path, at } => {
                let distance = about(distance_to_segment(path[at], path[0], path[path.len() - 1])?);
                let why = format!(
                    "{} is {distance} from the shortcut, which is too far.",
                    rounded_point(path[at])
                );
                let farthest = Some(path[at]);
                (path, at, 3, why, farthest)
            }
            Step::Blocked { path, at, by } => {
                let why = by.map_or("another edge has the same ends".to_owned(), |by| {
                    format!("it would sweep over {}", rounded_point(by))
                });
                (path, at, 4, format!("The shortcut is close enough, but {why}."), by)
            }
            _ => continue,
        };
        show(&mut film, &path);
        obstacle
            .into_iter()
            .for_each(|own| film.flash(Role::Bad, Shape::dot(film.view.place(own))));
        film.say(line, why);
        fix(&mut film, path[at]);
        film.flash(
            Role::Focus,
            Shape::line([0, at, path.len() - 1].map(|at| film.view.place(path[at]))),
        );
        film.count(0);
        film.say(5, format!("{} stays, and each side of it is a run.", rounded_point(path[at])));
    }
    for edge in result.iter().flat_map(|shape| shape.edges()) {
        film.flash(Role::Answer, Shape::line(edge.map(|end| film.view.place(end))));
    }
    let (chains, left) =
        (Vec::from_iter(result.iter().flat_map(|shape| shape.chains())), result.vertices().len());
    let why = format!("{left} of {} vertices are left.", shapes.vertices().len());
    Ok(film.close(
        7,
        why,
        result.vertices().iter().map(|&vertex| rounded_point(vertex.into())).collect(),
        json!({ "chains": chains, "tolerance": tolerance }),
    ))
}
