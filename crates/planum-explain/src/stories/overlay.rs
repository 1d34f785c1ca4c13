//! A boolean operation on two polygons: cut, label, select.

use planum::geometry::{Builder, GeometryType};
use planum::overlay::{Operation, Step, overlay_observed};
use planum::{Coord, Result, each};
use serde_json::json;

use super::{BASICS, Method, Story, unclosed};
use crate::InputKind;
use crate::film::{Film, Form, Role, Shape};
use crate::view::nearest;
use crate::words::{about, counted, rounded_point};

pub static STORY: Story = Story {
    method: Method::Overlay,
    names: &["overlay", "boolean"],
    title: "A boolean operation on polygons",
    family: BASICS,
    idea: "Cut the edges where they cross, and keep each arc that has the result on just one side.",
    cost: "O((n + k) log n)",
    input: InputKind::TwoPolygons,
    sizes: 2..=80,
    code: &[
        "cut the edges wherever they cross",
        "for each arc, find what covers each side",
        "  if the result is on just one side, keep it",
        "  else drop it",
        "join the arcs that were kept into rings",
    ],
    legend: &[
        (Role::Input, "A and B"),
        (Role::Focus, "in hand"),
        (Role::Good, "kept"),
        (Role::Bad, "dropped"),
    ],
};

const KEPT: &str = "Arcs kept";

fn covering(sides: [bool; 2]) -> &'static str {
    ["neither", "only A", "only B", "both"][usize::from(sides[0]) + 2 * usize::from(sides[1])]
}

pub fn tell<T: Coord>(polygons: [&[Vec<[T; 2]>]; 2], operation: Operation) -> Result<Film> {
    let column = |rings: &[Vec<[T; 2]>]| {
        let mut column = Builder::new();
        column.push(GeometryType::Polygon, [rings])?;
        column.finish()?.map(nearest)
    };
    let ([a, b], mut steps) = ([column(polygons[0])?, column(polygons[1])?], Vec::new());
    let result = overlay_observed(&a, &b, operation, &mut steps)?;
    let mut film = Film::new(&[a.vertices(), b.vertices()].concat(), &[], Vec::new());
    for (polygon, name) in [(&a, "A"), (&b, "B")] {
        for (number, ring) in polygon
            .iter()
            .flat_map(|shape| shape.chains())
            .map(unclosed)
            .filter(|ring| !ring.is_empty())
            .enumerate()
        {
            film.fix(
                Role::Input,
                Shape::line(ring.iter().chain(&ring[..1]).map(|&vertex| film.view.place(vertex))),
            );
            (number == 0)
                .then(|| film.fix(Role::Input, Shape::label(film.view.place(ring[0]), name)));
        }
    }
    let wanted = match operation {
        Operation::Union => "in A or in B",
        Operation::Intersection => "in both A and B",
        Operation::Difference => "in A and not in B",
        _ => "in just one of A and B",
    };
    film.open(&[KEPT], &["crossings", "arcs"], format!("The aim is all that is {wanted}."));
    let mut kept = Vec::new();
    for step in steps {
        match step {
            Step::Crossing { at } => {
                film.fix(Role::Kept, Shape::dot(film.view.place(at)));
                film.flash(Role::Focus, Shape::dot(film.view.place(at)));
                film.count(0);
                film.say(1, format!("Edges cross at {}, and are cut there.", rounded_point(at)));
            }
            Step::Arc { path, left, right, is_kept } => {
                let line = Shape::line(path.iter().map(|&vertex| film.view.place(vertex)));
                let name = format!(
                    "{} to {}",
                    rounded_point(path[0]),
                    rounded_point(path[path.len() - 1])
                );
                film.flash(Role::Focus, line.clone());
                film.count(1);
                film.say(
                    2,
                    format!(
                        "From {name}, the left is in {} and the right in {}.",
                        covering(left),
                        covering(right)
                    ),
                );
                if is_kept {
                    film.fix(Role::Good, line);
                    kept.push((name, Role::Good));
                    film.list(KEPT, kept.clone());
                    film.say(
                        3,
                        format!("Just one side is {wanted}, so the arc is on the boundary."),
                    );
                } else {
                    film.flash(Role::Bad, line);
                    film.say(
                        4,
                        "The result is on both sides or on neither, so the arc is dropped.",
                    );
                }
            }
            _ => {}
        }
    }
    let rings: Vec<_> = result.iter().flat_map(|shape| shape.chains()).collect();
    for polygon in result.iter().flat_map(|shape| shape.polygons()) {
        for ring in polygon.chains() {
            let places: Vec<_> = ring.iter().map(|&vertex| film.view.place(vertex)).collect();
            (polygon.chains().len() == 1)
                .then(|| film.flash(Role::Answer, Shape::new(Form::Area, places.clone())));
            film.flash(Role::Answer, Shape::line(places));
        }
    }
    let area = each::area(&result)[0];
    let why = format!(
        "The arcs that were kept make {}, round an area of {}.",
        counted(rings.len(), "ring"),
        about(area)
    );
    Ok(film.close(5, why, vec![crate::words::full(area)], json!({ "rings": rings, "area": area })))
}
