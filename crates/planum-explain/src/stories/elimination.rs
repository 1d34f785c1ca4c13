//! Quick elimination, before a hull.

use planum::hull::{Algorithm, Options, Step, convex_hull_observed};
use planum::{Coord, Result, Turn};

use super::{HULLS, Method, Story, close_hull};
use crate::InputKind;
use crate::film::{Film, Form, Role, Shape};
use crate::words::{counted, listed};

pub static STORY: Story = Story {
    method: Method::Elimination,
    names: &["quick-elimination", "elimination", "akl-toussaint"],
    title: "Quick elimination",
    family: HULLS,
    idea: "Points inside the four extreme ones cannot be corners, so drop them before sorting.",
    cost: "O(n), then a hull of the rest",
    input: InputKind::Points,
    sizes: 1..=200,
    code: &[
        "Q ← the leftmost, lowest, rightmost, highest",
        "for each point p:",
        "  if p is left of every side of Q:",
        "    discard p",
        "  else keep p",
        "run Andrew's chain on the points kept",
        "return its hull",
    ],
    legend: &[
        (Role::Guide, "the extremes"),
        (Role::Focus, "side in hand"),
        (Role::Kept, "kept"),
        (Role::Muted, "discarded"),
    ],
};

const KEPT: &str = "Kept";

pub fn tell<T: Coord>(points: &[[T; 2]], names: &[String]) -> Result<Film> {
    let options = Options::new().algorithm(Algorithm::Andrew).quick_elimination(true);
    let mut steps = Vec::new();
    let hull = convex_hull_observed(points, options, &mut steps)?;
    let mut film = Film::of_points(points, &[], names);
    film.open(
        &[KEPT],
        &["turn tests", "discarded"],
        "Most points of a cloud are well inside its hull, and a cheap test finds many of them.",
    );
    let mut kept = Vec::new();
    for step in steps {
        match step {
            Step::Extremes { corners } => {
                film.fix(Role::Guide, film.through(Form::Area, &corners));
                film.fix(Role::Guide, film.outline(&corners));
                film.spot(Role::Focus, &corners);
                let names = listed(&film.names_of(&corners));
                film.say(1, format!("The hull holds the extremes {names}, and all between them."));
            }
            Step::Test { points: [a, b, p], turn } => {
                film.count(0);
                film.flash(Role::Focus, film.through(Form::Arrow, &[a, b]));
                film.spot(Role::Focus, &[p]);
                let (side, name) = (film.names_of(&[a, b]).join(" → "), film.name(p));
                if turn == Turn::Left {
                    film.say(3, format!("{name} is left of {side}, so it may be inside."));
                    continue;
                }
                kept.push(p);
                film.fix(Role::Kept, Shape::dot(film.at[p]));
                film.list_names(KEPT, &kept, &[p]);
                let place = if turn == Turn::Right { "right of" } else { "in line with" };
                film.say(5, format!("{name} is {place} {side}, so it may be a corner and stays."));
            }
            Step::Discard { index } => {
                film.count(1);
                film.fix(Role::Muted, Shape::dot(film.at[index]));
                film.spot(Role::Bad, &[index]);
                let name = film.name(index);
                film.say(4, format!("{name} is inside every side, so it cannot be a corner."));
            }
            // The rest is Andrew's chain, which has a story of its own.
            _ => break,
        }
    }
    film.list_names(KEPT, &kept, &[]);
    let all = counted(points.len(), "point");
    film.say(6, format!("That leaves {} of {all} to be sorted.", kept.len()));
    Ok(close_hull(film, 7, &hull))
}
