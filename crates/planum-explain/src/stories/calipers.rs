//! The farthest pair by rotating calipers.

use planum::pairs::farthest::{Options, Step, farthest_pair_observed};
use planum::{Coord, Result, distance};

use super::closest::{BEST, close_pair, show_best};
use super::{Method, PAIRS, Story};
use crate::InputKind;
use crate::film::{Film, Form, Role, Shape};
use crate::view::parallel;
use crate::words::about;

pub static STORY: Story = Story {
    method: Method::Calipers,
    names: &["calipers", "rotating-calipers"],
    title: "Rotating calipers",
    family: PAIRS,
    idea: "Turn two parallel jaws round the hull; at some angle they hold the farthest pair.",
    cost: "O(n) after the hull",
    input: InputKind::Points,
    sizes: 2..=200,
    code: &[
        "find the convex hull",
        "put vertical jaws on its two sides",
        "until the jaws have made half a turn:",
        "  measure the two corners that they hold",
        "  if these are the farthest yet: best ← them",
        "  turn until a jaw lies along an edge",
        "return best",
    ],
    legend: &[
        (Role::Kept, "hull"),
        (Role::Guide, "jaws"),
        (Role::Focus, "in hand"),
        (Role::Good, "farthest so far"),
    ],
};

const HULL: &str = "Hull, counter-clockwise";

pub fn tell<T: Coord>(points: &[[T; 2]], names: &[String]) -> Result<Film> {
    let mut steps = Vec::new();
    let found = farthest_pair_observed(points, Options::new(), &mut steps)?;
    let mut film = Film::of_points(points, &[], names);
    film.open(
        &[HULL, BEST],
        &["pairs measured", "turns"],
        "The two points that are farthest apart can be found without measuring every pair.",
    );
    let mut hull = Vec::new();
    for step in steps {
        match step {
            Step::Hull { corners } => {
                hull = corners;
                film.fix(Role::Kept, film.outline(&hull));
                film.fix(Role::Kept, film.through(Form::Dot, &hull));
                film.list_names(HULL, &hull, &[]);
                film.say(1, "Both points of the farthest pair are corners of the hull.");
                let right = hull.iter().map(|&corner| film.at[corner][0]).fold(0.0, f64::max);
                film.keep(("jaw", 0), Role::Guide, Shape::vertical(film.at[hull[0]][0]));
                film.keep(("jaw", 1), Role::Guide, Shape::vertical(right));
                film.say(2, "Only corners that two parallel lines can hold may be the farthest.");
            }
            Step::Compare { indices: [a, b] } => {
                film.count(0);
                film.flash(Role::Focus, film.through(Form::Line, &[a, b]));
                film.spot(Role::Focus, &[a, b]);
                film.list_names(HULL, &hull, &[a, b]);
                let length = about(distance(points[a], points[b])?);
                let pair = film.names_of(&[a, b]).join(" and ");
                film.say(4, format!("The jaws hold {pair}, which are {length} apart."));
            }
            Step::Best { indices: [a, b] } => {
                let pair = show_best(&mut film, [a, b], distance(points[a], points[b])?);
                film.say(5, format!("No pair so far is farther apart than {pair}."));
            }
            Step::Rotate { edge, opposite } => {
                film.count(1);
                let [a, b] = edge.map(|corner| film.at[corner]);
                for (jaw, at) in [a, film.at[opposite]].into_iter().enumerate() {
                    film.keep(("jaw", jaw), Role::Guide, Shape::line(parallel(at, a, b)));
                }
                film.flash(Role::Focus, film.through(Form::Arrow, &edge));
                film.spot(Role::Focus, &[edge[1], opposite]);
                film.list_names(HULL, &hull, &[edge[1], opposite]);
                let [from, to] = edge.map(|corner| film.name(corner));
                film.say(6, format!("A jaw meets the edge {from} → {to}, and rolls on to {to}."));
            }
            _ => {}
        }
    }
    film.erase_all("jaw");
    film.list_names(HULL, &hull, &[]);
    Ok(close_pair(film, 7, "farthest", found))
}
