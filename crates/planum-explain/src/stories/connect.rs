//! A simple polygon through given points.

use planum::polygon::{Step, connect_observed};
use planum::{Coord, Result};
use serde_json::json;

use super::{BASICS, Method, Story};
use crate::InputKind;
use crate::film::{Film, Form, Role};
use crate::words::listed;

pub static STORY: Story = Story {
    method: Method::SimplePolygon,
    names: &["simple-polygon", "connect"],
    title: "A simple polygon through points",
    family: BASICS,
    idea: "Visit the points by angle about an extreme one, and no two edges can cross.",
    cost: "O(n log n)",
    input: InputKind::Points,
    sizes: 3..=200,
    code: &[
        "pivot ← the leftmost point",
        "sort the others by angle, the nearer first",
        "reverse the points on the last ray",
        "join each point to the next",
        "return the ring",
    ],
    legend: &[
        (Role::Muted, "ray from the pivot"),
        (Role::Kept, "joined"),
        (Role::Focus, "in hand"),
    ],
};

const ORDER: &str = "Order of visit";

pub fn tell<T: Coord>(points: &[[T; 2]], names: &[String]) -> Result<Film> {
    let mut steps = Vec::new();
    let ring = connect_observed(points, &mut steps)?;
    let mut film = Film::of_points(points, &[], names);
    film.open(
        &[ORDER],
        &["edges"],
        "The aim is a closed tour of the points that never meets itself.",
    );
    let pivot = ring[0];
    for step in steps {
        match step {
            Step::Pivot { point } => {
                film.spot(Role::Focus, &[point]);
                let name = film.name(point);
                film.say(
                    1,
                    format!("{name} is leftmost, so it sees all others within half a turn."),
                );
            }
            Step::Sorted { order } => {
                for &index in &order {
                    film.keep(
                        ("ray", index),
                        Role::Muted,
                        film.through(Form::Line, &[pivot, index]),
                    );
                }
                film.list_names(ORDER, &[&[pivot], &order[..]].concat(), &[]);
                film.say(2, "The rays cut the plane into wedges that do not overlap.");
            }
            Step::ReverseLastRay { points } => {
                film.spot(Role::Focus, &points);
                film.list_names(ORDER, &ring, &points);
                let names = listed(&film.names_of(&points));
                film.say(
                    3,
                    format!(
                        "{names} share the last ray, so the way home takes the farthest first."
                    ),
                );
            }
            Step::Edge { from, to } => {
                film.count(0);
                film.fix(Role::Kept, film.through(Form::Line, &[from, to]));
                film.flash(Role::Focus, film.through(Form::Arrow, &[from, to]));
                film.spot(Role::Focus, &[to]);
                film.list_names(ORDER, &ring, &[from, to]);
                let reason = match (from == pivot, to == pivot) {
                    (true, _) => "leaves along the first ray",
                    (_, true) => "comes home along the last ray",
                    _ => "keeps to its own wedge or ray, so it crosses no other edge",
                };
                film.say(4, format!("{} {reason}.", film.names_of(&[from, to]).join(" → ")));
            }
            _ => {}
        }
    }
    film.erase_all("ray");
    film.list_names(ORDER, &ring, &[]);
    film.spot_ring(&ring);
    let names = film.names_of(&ring);
    let why = format!("The simple polygon is {}.", listed(&names));
    Ok(film.close(5, why, names, json!({ "indices": ring })))
}
