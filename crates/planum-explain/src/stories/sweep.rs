//! The two sweeps that find whether any segments meet.

use planum::segment::{Algorithm, Options, Step, any_intersection_observed};
use planum::{Coord, Result};
use serde_json::json;

use super::two_segments::show_meeting;
use super::{MEETINGS, Method, Story};
use crate::InputKind;
use crate::film::{Film, Role, Shape};

const LEGEND: &[(Role, &str)] = &[
    (Role::Guide, "sweep line"),
    (Role::Kept, "active"),
    (Role::Focus, "in hand"),
    (Role::Muted, "passed"),
];

pub static ACTIVE_LIST: Story = Story {
    method: Method::AnyIntersection(Algorithm::ActiveList),
    names: &["active-list"],
    title: "Any intersection, by an active list",
    family: MEETINGS,
    idea: "Sweep from left to right, and test each new segment against all that the line is on.",
    cost: "O(n²) at worst",
    input: InputKind::Segments,
    sizes: 1..=60,
    code: &[
        "for each end, from left to right:",
        "  if segment s starts here: add s to the list",
        "    test s against every other in the list",
        "  if s ends here: remove s from the list",
        "return the first pair that meets, or none",
    ],
    legend: LEGEND,
};

pub static SHAMOS_HOEY: Story = Story {
    method: Method::AnyIntersection(Algorithm::Sweep),
    names: &["sweep", "shamos-hoey"],
    title: "Any intersection, by Shamos and Hoey",
    family: MEETINGS,
    idea: "Two segments are neighbours on the sweep line before they meet, so test only neighbours.",
    cost: "O(n log n)",
    input: InputKind::Segments,
    sizes: 1..=200,
    code: &[
        "for each end, from left to right:",
        "  if segment s starts here: insert s by height",
        "    test s against its two neighbours",
        "  if s ends here: remove s",
        "    test the two that it kept apart",
        "return the first pair that meets, or none",
    ],
    legend: LEGEND,
};

/// The segments that the sweep line is on.
pub struct Status {
    pub title: &'static str,
    pub active: Vec<usize>,
}

impl Status {
    pub fn insert(&mut self, film: &mut Film, index: usize, position: usize) {
        self.active.insert(position, index);
        film.keep(("segment", index), Role::Kept, film.segment(index));
        self.stop_at(film, index, true);
    }

    pub fn remove(&mut self, film: &mut Film, index: usize) {
        self.active.retain(|&other| other != index);
        film.keep(("segment", index), Role::Muted, film.segment(index));
        self.stop_at(film, index, false);
    }

    /// Moves the line to the lesser or the greater end of a segment.
    pub fn stop_at(&self, film: &mut Film, index: usize, is_lesser: bool) {
        let (a, b) = (film.at[2 * index], film.at[2 * index + 1]);
        let end = if (a < b) == is_lesser { a } else { b };
        film.count(0);
        film.keep(("line", 0), Role::Guide, Shape::vertical(end[0]));
        film.flash(Role::Focus, Shape::dot(end));
        film.spot_segments(Role::Focus, &[index]);
        film.list_names(self.title, &self.active, &[index]);
    }
}

pub fn tell<T: Coord>(algorithm: Algorithm, segments: &[[T; 4]], names: &[String]) -> Result<Film> {
    let mut steps = Vec::new();
    let found =
        any_intersection_observed(segments, Options::new().algorithm(algorithm), &mut steps)?;
    let is_ordered = algorithm == Algorithm::Sweep;
    let title =
        if is_ordered { "Sweep status, bottom to top" } else { "Active list, oldest first" };
    let mut film = Film::of_segments(segments, names);
    film.open(
        &[title],
        &["events", "pair tests"],
        "Two segments can meet only if some vertical line passes through both.",
    );
    let (mut status, mut has_removed) = (Status { title, active: Vec::new() }, false);
    for step in steps {
        match step {
            Step::Insert { index, position } => {
                has_removed = false;
                status.insert(&mut film, index, position);
                let name = |at: Option<usize>| Some(film.name(*status.active.get(at?)?));
                let place = match (name(position.checked_sub(1)), name(Some(position + 1))) {
                    (None, None) => "with no other segment to test".to_owned(),
                    _ if !is_ordered => "and may meet any segment in the list".to_owned(),
                    (Some(below), Some(above)) => format!("between {below} and {above}"),
                    (Some(below), None) => format!("above {below}"),
                    (None, Some(above)) => format!("below {above}"),
                };
                film.say(2, format!("{} starts here, {place}.", film.name(index)));
            }
            Step::Remove { index } => {
                has_removed = true;
                status.remove(&mut film, index);
                let name = film.name(index);
                film.say(4, format!("{name} ends here, so nothing further on can meet it."));
            }
            Step::Test { indices, meet } => {
                film.count(1);
                film.spot_segments(Role::Focus, &indices);
                film.list_names(title, &status.active, &indices);
                let pair = film.names_of(&indices).join(" and ");
                let reason = if is_ordered { "have become neighbours" } else { "are both active" };
                let outcome = if meet { "and they meet" } else { "but they do not meet" };
                film.say(if has_removed { 5 } else { 3 }, format!("{pair} {reason}, {outcome}."));
            }
            _ => {}
        }
    }
    let line = if is_ordered { 6 } else { 5 };
    let Some(pair) = found else {
        let answer = json!({ "meet": false, "indices": [], "kind": null });
        return Ok(film.close(
            line,
            "No two segments meet.".to_owned(),
            vec!["none".into()],
            answer,
        ));
    };
    let why = show_meeting(&mut film, pair.indices, pair.meeting);
    let (names, kind) = (film.names_of(&pair.indices), pair.meeting.kind().to_string());
    Ok(film.close(line, why, names, json!({ "meet": true, "indices": pair.indices, "kind": kind })))
}
