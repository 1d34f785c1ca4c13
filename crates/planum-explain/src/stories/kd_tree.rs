//! The search of a k-d tree for the nearest point.

use planum::neighbours::{Step, nearest_observed};
use planum::{Coord, Error, Result, distance};
use serde_json::json;

use super::closest::BEST;
use super::{MESHES, Method, Story};
use crate::InputKind;
use crate::film::{Film, Form, Role, Shape};
use crate::words::{about, brief, listed};

pub static STORY: Story = Story {
    method: Method::KdTree,
    names: &["kd-tree", "k-d-tree", "kdtree", "nearest"],
    title: "Nearest neighbour in a k-d tree",
    family: MESHES,
    idea: "The last point asks. Search its side of each cut first; then most boxes are too far to hold a nearer one.",
    cost: "O(log n) for spread-out points",
    input: InputKind::Points,
    sizes: 2..=200,
    code: &[
        "search(node):",
        "  if its box is no nearer than the best, leave it",
        "  if it is a leaf, measure its points",
        "    on a nearer one: best ← it",
        "  else search the query's side, then the other",
        "return best",
    ],
    legend: &[
        (Role::Focus, "box in hand"),
        (Role::Guide, "reach of the best"),
        (Role::Good, "best so far"),
        (Role::Bad, "left out"),
    ],
};

const NODE: &str = "Points of this node";

fn bounds(film: &Film, points: &[usize]) -> Shape {
    let extreme = |axis: usize, pick: fn(f64, f64) -> f64| {
        points.iter().map(|&at| film.at[at][axis]).reduce(pick).unwrap_or(0.0)
    };
    // A margin keeps a flat box in sight.
    Shape::rectangle(
        [0, 1].map(|axis| extreme(axis, f64::min) - 8.0),
        [0, 1].map(|axis| extreme(axis, f64::max) + 8.0),
    )
}

pub fn tell<T: Coord>(points: &[[T; 2]], names: &[String]) -> Result<Film> {
    let (query, mut steps) = (points.len() - 1, Vec::new());
    let nearest = nearest_observed(&points[..query], points[query], &mut steps)?;
    let nearest = nearest.ok_or(Error::TooFewPoints { needed: 2, found: points.len() })?;
    let mut film = Film::of_points(points, &[], names);
    film.fix(Role::Focus, Shape::dot(film.at[query]));
    let asking = film.name(query);
    film.open(
        &[NODE, BEST],
        &["nodes entered", "nodes left out"],
        format!("The aim is the point that is nearest to {asking}."),
    );
    for step in steps {
        match step {
            Step::Enter { points: below, first_child } => {
                film.count(0);
                film.list_names(NODE, &below, &[]);
                film.flash(Role::Focus, bounds(&film, &below));
                let second_child: Vec<_> =
                    below.iter().copied().filter(|point| !first_child.contains(point)).collect();
                if first_child.is_empty() {
                    film.say(
                        3,
                        format!(
                            "This leaf is near enough, so it measures {}.",
                            listed(&film.names_of(&below))
                        ),
                    );
                } else {
                    [&first_child, &second_child]
                        .into_iter()
                        .for_each(|child| film.flash(Role::Guide, bounds(&film, child)));
                    let (first, second) = (first_child.len(), second_child.len());
                    film.say(5, format!("This box is cut across its longer side into {first} and {second}; the side of {asking} goes first."));
                }
            }
            Step::Skip { points: below } => {
                film.count(1);
                film.list_names(NODE, &below, &[]);
                film.flash(Role::Bad, bounds(&film, &below));
                film.fix(Role::Muted, film.through(Form::Dot, &below));
                film.say(
                    2,
                    format!(
                        "The box of {} does not reach into the circle, so none of them is nearer.",
                        listed(&film.names_of(&below))
                    ),
                );
            }
            Step::Best { point } => {
                let ([x, y], [u, v], length) =
                    (film.at[query], film.at[point], distance(points[query], points[point])?);
                film.keep(("best", 0), Role::Guide, Shape::circle([x, y], (u - x).hypot(v - y)));
                film.keep(("best", 1), Role::Good, film.through(Form::Line, &[query, point]));
                film.list(BEST, [(format!("{}: {}", film.name(point), brief(length)), Role::Good)]);
                film.say(
                    4,
                    format!("{} is the nearest so far, {} away.", film.name(point), about(length)),
                );
            }
            _ => {}
        }
    }
    film.list(NODE, []);
    film.flash(Role::Answer, film.through(Form::Line, &[query, nearest]));
    film.spot(Role::Answer, &[nearest]);
    let (name, length) = (film.name(nearest), distance(points[query], points[nearest])?);
    let why = format!("The nearest to {asking} is {name}, {} away.", about(length));
    Ok(film.close(6, why, vec![name], json!({ "indices": [nearest], "distance": length })))
}
