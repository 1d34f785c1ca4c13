//! Whether two segments meet.

use planum::segment::{Meeting, Step, intersection, intersects_observed};
use planum::{Coord, Result, Turn};
use serde_json::json;

use super::{BASICS, Method, Story};
use crate::InputKind;
use crate::film::{Film, Form, Role, Shape};
use crate::view::{nearest, parallel};
use crate::words::{point, rounded_point};

pub static STORY: Story = Story {
    method: Method::TwoSegments,
    names: &["two-segments", "two-segment", "segments"],
    title: "Do two segments meet?",
    family: BASICS,
    idea: "They meet if their boxes overlap and each has its ends on both sides of the other's line.",
    cost: "O(1), with no division",
    input: InputKind::Segments,
    sizes: 2..=2,
    code: &[
        "if their boxes do not overlap: return no",
        "for each of the two segments:",
        "  find the side of its line for each other end",
        "  if both are strictly on one side: return no",
        "return yes",
    ],
    legend: &[
        (Role::Guide, "box or line"),
        (Role::Focus, "in hand"),
        (Role::Good, "on the left"),
        (Role::Bad, "on the right"),
    ],
};

const SIDES: &str = "Sides found";

pub fn tell<T: Coord>(pair: &[[T; 4]], names: &[String]) -> Result<Film> {
    let mut steps = Vec::new();
    let meet = intersects_observed(pair[0], pair[1], &mut steps)?;
    let mut film = Film::of_segments(pair, names);
    let end_name = |film: &Film, end: usize| film.name(end / 2) + ["₁", "₂"][end % 2];
    for end in 0..4 {
        film.fix(Role::Input, Shape::dot(film.at[end]));
        film.fix(Role::Input, Shape::label(film.at[end], &end_name(&film, end)));
    }
    film.open(
        &[SIDES],
        &["box tests", "turn tests"],
        "Whether two segments meet can be decided without working out where.",
    );
    let (mut sides, mut last_line) = (Vec::new(), 1);
    for step in steps {
        match step {
            Step::Boxes { overlap } => {
                film.count(0);
                for k in [0, 2] {
                    film.flash(Role::Guide, Shape::rectangle(film.at[k], film.at[k + 1]));
                }
                let outcome =
                    if overlap { "overlap, so they may" } else { "are apart, so they cannot" };
                film.say(1, format!("The boxes round the segments {outcome} meet."));
            }
            Step::Straddle { line, turns } => {
                let (a, b) = (2 * line, 2 * line + 1);
                let (name, other) = (film.name(line), film.name(1 - line));
                let whole = Shape::line(parallel(film.at[a], film.at[a], film.at[b]));
                film.keep(("line", 0), Role::Guide, whole);
                film.keep(("line", 1), Role::Focus, film.through(Form::Arrow, &[a, b]));
                for (end, turn) in (2 - a..).zip(turns) {
                    let (role, side, reason) = match turn {
                        Turn::Left => (Role::Good, "left of", "turns left"),
                        Turn::Right => (Role::Bad, "right of", "turns right"),
                        Turn::Collinear => (Role::Kept, "in line with", "does not turn"),
                    };
                    let path = [a, b, end].map(|end| end_name(&film, end));
                    film.count(1);
                    film.keep(("line", 2 + end), role, film.through(Form::Area, &[a, b, end]));
                    film.keep(("line", 6 + end), role, Shape::dot(film.at[end]));
                    let fact = format!("{} is {side} {name}", path[2]);
                    sides.push((fact.clone(), role));
                    film.list(SIDES, sides.clone());
                    film.say(3, format!("{} {reason}, so {fact}.", path.join(" → ")));
                }
                last_line = 4;
                film.say(
                    4,
                    match turns {
                        [Turn::Collinear, _] | [_, Turn::Collinear] => {
                            format!("An end of {other} is on the line of {name}, so they may meet.")
                        }
                        [first, second] if first == second => {
                            format!("All of {other} is on one side of {name}, so they cannot meet.")
                        }
                        _ => format!(
                            "{other} has an end on each side, so it crosses the line of {name}."
                        ),
                    },
                );
                film.erase_all("line");
            }
            _ => {}
        }
    }
    let meeting = intersection(pair[0], pair[1])?;
    let why = match meeting {
        Some(meeting) => show_meeting(&mut film, [0, 1], meeting),
        None => format!("{} do not meet.", film.names.join(" and ")),
    };
    let kind = meeting.map(|meeting| meeting.kind().to_string());
    let shown = vec![kind.clone().unwrap_or("disjoint".to_owned())];
    Ok(film.close(
        if meet { 5 } else { last_line },
        why,
        shown,
        json!({ "meet": meet, "kind": kind }),
    ))
}

/// Draws two segments that meet as the answer, and says how they do.
pub fn show_meeting<T: Coord>(film: &mut Film, pair: [usize; 2], meeting: Meeting<T>) -> String {
    let (places, words) = match meeting {
        Meeting::Cross(at) => (vec![at.into()], format!("cross at {}", rounded_point(at))),
        Meeting::Touch(at) => (vec![nearest(at.into())], format!("touch at {}", point(at.into()))),
        Meeting::Overlap(from, to) => (
            vec![nearest(from.into()), nearest(to.into())],
            format!("overlap from {} to {}", point(from.into()), point(to.into())),
        ),
    };
    film.spot_segments(Role::Answer, &pair);
    film.flash(Role::Answer, Shape::new(Form::Dot, places.iter().map(|&at| film.view.place(at))));
    format!("{} {words}.", film.names_of(&pair).join(" and "))
}
