//! Counting where horizontal segments meet vertical ones.

use planum::segment::{Step, count_orthogonal_observed, intersects};
use planum::{Coord, Result};
use serde_json::json;

use super::sweep::Status;
use super::{MEETINGS, Method, Story};
use crate::InputKind;
use crate::film::{Film, Form, Role, Shape};
use crate::words::counted;

pub static STORY: Story = Story {
    method: Method::Orthogonal,
    names: &["orthogonal", "orthogonal-count"],
    title: "Counting orthogonal crossings",
    family: MEETINGS,
    idea: "Keep the heights of the horizontal segments in a tree; each vertical one is a range count.",
    cost: "O(n log n)",
    input: InputKind::Segments,
    sizes: 1..=100,
    code: &[
        "for each event, from left to right:",
        "  a horizontal segment starts: add its height",
        "  a vertical one: count the heights in its range",
        "  a horizontal segment ends: remove its height",
        "return the total",
    ],
    legend: &[
        (Role::Guide, "sweep line"),
        (Role::Kept, "in the tree"),
        (Role::Focus, "in hand"),
        (Role::Good, "counted"),
        (Role::Muted, "passed"),
    ],
};

const TREE: &str = "In the tree, bottom to top";
const TOTAL: &str = "Total";

pub fn tell<T: Coord>(segments: &[[T; 4]], names: &[String]) -> Result<Film> {
    let mut steps = Vec::new();
    let count = count_orthogonal_observed(segments, &mut steps)?;
    let mut film = Film::of_segments(segments, names);
    film.open(
        &[TREE, TOTAL],
        &["events", "range counts"],
        "The meetings of horizontal and vertical segments can be counted without visiting each.",
    );
    let (mut status, mut total) = (Status { title: TREE, active: Vec::new() }, 0);
    let mut places = Vec::new();
    for step in steps {
        match step {
            Step::Insert { index, position } => {
                status.insert(&mut film, index, position);
                let name = film.name(index);
                film.say(
                    2,
                    format!("{name} starts, so vertical segments from here on may meet it."),
                );
            }
            Step::Remove { index } => {
                status.remove(&mut film, index);
                film.say(4, format!("{} ends, so its height leaves the tree.", film.name(index)));
            }
            Step::Count { index, meetings } => {
                // The algorithm only counts, so the picture must find which they are.
                let mut met = status.active.clone();
                met.retain(|&horizontal| {
                    intersects(segments[horizontal], segments[index]) == Ok(true)
                });
                let x = film.at[2 * index][0];
                let new: Vec<_> =
                    met.iter().map(|horizontal| [x, film.at[2 * horizontal][1]]).collect();
                places.extend(&new);
                total += meetings;
                status.stop_at(&mut film, index, true);
                film.count(1);
                film.fix(Role::Muted, film.segment(index));
                film.fix(Role::Good, Shape::new(Form::Dot, new));
                film.list_names(TREE, &status.active, &met);
                film.list(TOTAL, [(total.to_string(), Role::Good)]);
                let (name, heights) = (film.name(index), counted(meetings as usize, "height"));
                film.say(
                    3,
                    format!("The range of {name} holds {heights}, so the total is {total}."),
                );
            }
            _ => {}
        }
    }
    film.erase_all("line");
    film.erase_all("segment");
    film.list_names(TREE, &status.active, &[]);
    film.flash(Role::Answer, Shape::new(Form::Dot, places));
    let why = format!("Horizontal and vertical segments meet {}.", counted(count as usize, "time"));
    Ok(film.close(5, why, vec![count.to_string()], json!({ "count": count })))
}
