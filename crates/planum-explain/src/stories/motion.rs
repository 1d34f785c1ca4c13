//! The first contact of two moving segments.

use planum::motion::{Step, first_contact_observed};
use planum::{Coord, Result};
use serde_json::json;

use super::{MEETINGS, Method, Story};
use crate::InputKind;
use crate::film::{Film, Form, Role, Shape};
use crate::view::{Xy, nearest, parallel};
use crate::words::{self, about, brief, full, rounded_point};

pub static STORY: Story = Story {
    method: Method::Motion,
    names: &["moving-segments", "moving", "collide"],
    title: "When moving segments meet",
    family: MEETINGS,
    idea: "At first contact an end of one lies on the other, so solve for that at each of the four ends.",
    cost: "O(1)",
    input: InputKind::MovingSegments,
    sizes: 2..=2,
    code: &[
        "if they meet at time 0: return 0",
        "for each of the four ends p:",
        "  solve for when p is on the other's line",
        "  for each such time t ≥ 0, in order:",
        "    if p is then between the other's ends:",
        "      first ← the earlier of first and t",
        "return first, or never",
    ],
    legend: &[
        (Role::Input, "at time 0"),
        (Role::Muted, "motion"),
        (Role::Kept, "at the time tested"),
        (Role::Good, "contact"),
        (Role::Bad, "miss"),
    ],
};

const TIMES: &str = "Times for this end";
const FIRST: &str = "Earliest contact";

/// Where the four ends are at a time.
fn ends_at<T: Coord>(pair: &[[T; 8]], time: f64) -> [Xy; 4] {
    std::array::from_fn(|end| {
        let row = &pair[end / 2][end % 2 * 2..];
        let (at, velocity) = (nearest([row[0], row[1]]), nearest([row[4], row[5]]));
        [0, 1].map(|k| (at[k] + velocity[k] * time.min(f64::MAX)).clamp(f64::MIN, f64::MAX))
    })
}

fn show_at<T: Coord>(film: &mut Film, pair: &[[T; 8]], role: Role, time: f64) -> [Xy; 4] {
    let ends = ends_at(pair, time).map(|end| film.view.place(end));
    film.keep(("moved", 0), role, Shape::line([ends[0], ends[1]]));
    film.keep(("moved", 1), role, Shape::line([ends[2], ends[3]]));
    ends
}

pub fn tell<T: Coord>(pair: &[[T; 8]], names: &[String]) -> Result<Film> {
    let mut steps = Vec::new();
    let found = first_contact_observed(pair[0], pair[1], &mut steps)?;
    // The picture covers the times tested, except those long after the contact.
    let latest = found.map_or(f64::INFINITY, |contact| 3.0 * contact.time);
    let tested = steps.iter().filter_map(|step| match *step {
        Step::Candidate { time, .. } if time > 0.0 && time <= latest => Some(time),
        _ => None,
    });
    let last = ends_at(pair, tested.reduce(f64::max).unwrap_or(1.0));
    let starts: Vec<_> = pair.iter().flat_map(|row| [[row[0], row[1]], [row[2], row[3]]]).collect();
    let names = words::names(names, 2);
    let end_names: Vec<_> =
        (0..4).map(|end| names[end / 2].clone() + ["₁", "₂"][end % 2]).collect();
    let mut film = Film::of_points(&starts, &last, &end_names);
    let trail = |film: &Film, end: usize| {
        Shape::new(Form::Arrow, [film.at[end], film.view.place(last[end])])
    };
    (0..2).for_each(|index| film.fix(Role::Input, film.segment(index)));
    (0..4).for_each(|end| film.fix(Role::Muted, trail(&film, end)));
    film.open(
        &[TIMES, FIRST],
        &["equations solved", "times tested"],
        "Each end moves at its own steady velocity, so a segment may turn and stretch.",
    );
    for step in steps {
        match step {
            Step::Start { meet } => {
                film.spot_segments(Role::Focus, &[0, 1]);
                film.say(
                    1,
                    if meet {
                        "They meet before anything has moved."
                    } else {
                        "They start apart, so at first contact an end of one is on the other."
                    },
                );
            }
            Step::Roots { end, times, sliding } => {
                film.count(0);
                film.erase_all("moved");
                film.spot(Role::Focus, &[end]);
                film.flash(Role::Focus, trail(&film, end));
                film.spot_segments(Role::Focus, &[1 - end / 2]);
                let role = |time: f64| if time < 0.0 { Role::Muted } else { Role::Kept };
                film.list(TIMES, times.iter().map(|&time| (brief(time), role(time))));
                let (name, other) = (film.name(end), &names[1 - end / 2]);
                let when = times.iter().map(|&time| brief(time)).collect::<Vec<_>>().join(" and ");
                let past = if times.iter().all(|&time| time < 0.0) { ", in the past" } else { "" };
                film.say(
                    3,
                    match (sliding, times.is_empty()) {
                        (false, true) => format!("{name} is never on the line of {other}."),
                        (false, false) => {
                            format!("{name} is on the line of {other} at t = {when}{past}.")
                        }
                        (true, true) => {
                            format!("{name} stays in line with {other}, and out of reach.")
                        }
                        (true, false) => {
                            format!("{name} slides to an end of {other} at t = {when}{past}.")
                        }
                    },
                );
            }
            Step::Candidate { end, time, between } => {
                film.count(1);
                let ends = show_at(&mut film, pair, Role::Kept, time);
                let other = 1 - end / 2;
                let (a, b) = (ends[2 * other], ends[2 * other + 1]);
                let (role, place) =
                    if between { (Role::Good, "between") } else { (Role::Bad, "beyond") };
                film.keep(("moved", 2), Role::Guide, Shape::line(parallel(a, a, b)));
                film.keep(("moved", 3), role, Shape::dot(ends[end]));
                let (name, other, time) = (film.name(end), &names[other], brief(time));
                let outcome = if between { "they touch" } else { "it misses" };
                film.say(
                    5,
                    format!("At t = {time}, {name} is {place} the ends of {other}, so {outcome}."),
                );
            }
            Step::Earliest { end, time } => {
                film.list(
                    FIRST,
                    [(format!("{} at t = {}", film.name(end), brief(time)), Role::Good)],
                );
                film.say(
                    6,
                    format!("No contact found so far is earlier than t = {}.", brief(time)),
                );
            }
            _ => {}
        }
    }
    film.erase_all("moved");
    let both = names.join(" and ");
    let Some(contact) = found else {
        let answer = json!({ "meet": false, "time": null, "at": null });
        return Ok(film.close(7, format!("{both} never meet."), vec!["never".to_owned()], answer));
    };
    let (time, at) = (contact.time, contact.at);
    show_at(&mut film, pair, Role::Answer, time);
    film.flash(Role::Answer, Shape::dot(film.view.place(at)));
    let why = format!("{both} first meet at time {}, at {}.", about(time), rounded_point(at));
    let answer = json!({ "meet": true, "time": time, "at": [at.x, at.y] });
    let line = if film.frames.len() == 2 { 1 } else { 7 };
    Ok(film.close(line, why, vec![full(time)], answer))
}
