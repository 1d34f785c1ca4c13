//! The crossing test for a point in a polygon.

use planum::locate::{Location, Step, in_polygon_observed};
use planum::{Coord, Result};
use serde_json::json;

use super::{BASICS, Method, Story, unclosed};
use crate::InputKind;
use crate::film::{Film, Form, Role, Shape};
use crate::view::{FAR, between, nearest};
use crate::words::{self, counted};

pub static STORY: Story = Story {
    method: Method::PointInPolygon,
    names: &["point-in-polygon", "locate", "ray-casting"],
    title: "Point in polygon",
    family: BASICS,
    idea: "A ray from the point crosses the boundary an odd number of times only if it starts inside.",
    cost: "O(n)",
    input: InputKind::PolygonAndPoint,
    sizes: 1..=200,
    code: &[
        "cast a ray from the point to the right",
        "for each edge:",
        "  if the point is on it: return boundary",
        "  if just one end is above the ray,",
        "      and it passes right of the point:",
        "    count a crossing",
        "return inside if the count is odd, else outside",
    ],
    legend: &[
        (Role::Guide, "ray"),
        (Role::Focus, "in hand"),
        (Role::Good, "crossed"),
        (Role::Kept, "missed"),
    ],
};

const CROSSED: &str = "Edges crossed";

pub fn tell<T: Coord>(rings: &[Vec<[T; 2]>], point: [T; 2], names: &[String]) -> Result<Film> {
    let open: Vec<_> = rings.iter().map(|ring| unclosed(ring)).collect();
    let mut steps = Vec::new();
    let location = in_polygon_observed(point, &open, &mut steps)?;
    let mut given = words::names(names, rings.iter().map(Vec::len).sum()).into_iter();
    let (mut names, mut numbered) = (Vec::new(), Vec::new());
    for (ring, open) in rings.iter().zip(&open) {
        numbered.push(Vec::from_iter(names.len()..names.len() + open.len()));
        names.extend(given.by_ref().take(ring.len()).collect::<Vec<_>>().drain(..open.len()));
    }
    let vertices = open.concat();
    let mut film = Film::of_points(&vertices, &[nearest(point)], &names);
    // One path that returns to its start after each ring fills by the even-odd rule.
    let all = numbered.iter().flat_map(|ring| ring.iter().chain(ring.first()).chain(&[0]));
    film.fix(Role::Input, film.through(Form::Area, &all.copied().collect::<Vec<_>>()));
    numbered.iter().for_each(|ring| film.fix(Role::Input, film.outline(ring)));
    let (at, query) = (film.view.place(nearest(point)), words::point(point));
    film.keep(("point", 0), Role::Focus, Shape::dot(at));
    film.fix(Role::Input, Shape::label(at, &query));
    film.open(&[CROSSED], &["edges tested", "crossings"], format!("Is {query} in this polygon?"));
    film.fix(Role::Guide, Shape::line([at, [FAR, at[1]]]));
    film.say(1, "The ray ends outside, and each crossing swaps inside and outside.");

    let mut crossed = Vec::new();
    for step in steps {
        let (Step::Miss { ring, edge }
        | Step::Cross { ring, edge, .. }
        | Step::OnEdge { ring, edge }) = step
        else {
            continue;
        };
        let ends = [edge, edge + 1].map(|k| numbered[ring][k % numbered[ring].len()]);
        let (name, line) = (film.names_of(&ends).join("–"), film.through(Form::Line, &ends));
        let heights = ends.map(|end| vertices[end][1]);
        let aside = if heights.contains(&point[1]) {
            " (a vertex level with the ray counts as below)"
        } else {
            ""
        };
        film.count(0);
        film.flash(Role::Focus, line.clone());
        film.spot(Role::Focus, &ends);
        match step {
            Step::Cross { crossings, .. } => {
                let [a, b] = ends.map(|end| film.at[end]);
                let share = if a[1] == b[1] { 0.5 } else { (at[1] - a[1]) / (b[1] - a[1]) };
                film.count(1);
                film.fix(Role::Good, line);
                film.fix(Role::Good, Shape::dot(between(a, b, share.clamp(0.0, 1.0))));
                crossed.push((name.clone(), Role::Good));
                film.list(CROSSED, crossed.clone());
                film.say(6, format!("The ray crosses {name}{aside}, which makes {crossings}."));
            }
            Step::OnEdge { .. } => {
                film.say(3, format!("The point is on {name}, which settles it."))
            }
            _ => {
                film.fix(Role::Kept, line);
                match heights.map(|y| y > point[1]) {
                    [true, true] => film.say(4, format!("Both ends of {name} are above the ray.")),
                    [false, false] => {
                        film.say(4, format!("Neither end of {name} is above the ray{aside}."));
                    }
                    _ => film.say(5, format!("{name} passes left of the point, behind the ray.")),
                }
            }
        }
    }
    film.keep(("point", 0), Role::Answer, Shape::dot(at));
    let crossings = counted(crossed.len(), "crossing");
    let (line, why) = match location {
        Location::Boundary => (3, format!("{query} is on the boundary.")),
        Location::Inside => (7, format!("{query} is inside: the count is odd, at {crossings}.")),
        Location::Outside => (7, format!("{query} is outside: the count is even, at {crossings}.")),
    };
    let location = location.to_string();
    Ok(film.close(line, why, vec![location.clone()], json!({ "location": location })))
}
