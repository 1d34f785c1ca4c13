//! The Delaunay triangulation, by flips and by insertion.

use planum::delaunay::{Algorithm, Step, triangulate_observed};
use planum::{Coord, Error, Result};
use serde_json::json;

use super::{MESHES, Method, Story};
use crate::InputKind;
use crate::film::{Film, Form, Role, Shape};
use crate::view::circumcircle;
use crate::words::{counted, listed};

pub static FLIPS: Story = Story {
    method: Method::Delaunay(Algorithm::Flips),
    names: &["edge-flips", "flips", "flip", "lawson", "edge-flipping"],
    title: "Delaunay by edge flips",
    family: MESHES,
    idea: "Start from any triangulation, and flip each edge whose triangle's circle holds the point across it.",
    cost: "O(n²)",
    input: InputKind::Points,
    sizes: 3..=40,
    code: &[
        "join each point, from the left, to all it sees",
        "while an inner edge is waiting:",
        "  if the point across is outside the circle, keep it",
        "  else flip it; the four edges round it wait again",
        "return the triangles",
    ],
    legend: &[
        (Role::Kept, "edge"),
        (Role::Guide, "circle"),
        (Role::Good, "Delaunay"),
        (Role::Bad, "to be flipped"),
    ],
};

pub static INSERTION: Story = Story {
    method: Method::Delaunay(Algorithm::BowyerWatson),
    names: &["bowyer-watson", "delaunay", "insertion"],
    title: "Delaunay by Bowyer-Watson insertion",
    family: MESHES,
    idea: "Each new point takes the place of the triangles whose circles hold it.",
    cost: "O(n²) as shown",
    input: InputKind::Points,
    sizes: 3..=100,
    code: &[
        "start with one triangle",
        "for each further point p:",
        "  remove each triangle whose circle holds p",
        "  join p to the rim, and to any hull that it sees",
        "return the triangles",
    ],
    legend: &[
        (Role::Kept, "edge"),
        (Role::Guide, "circle"),
        (Role::Bad, "removed"),
        (Role::Good, "new"),
    ],
};

const TRIANGLES: &str = "Triangles";

/// The triangles so far, in step with the film's edges.
struct Mesh {
    film: Film,
    triangles: Vec<[usize; 3]>,
}

fn sides([a, b, c]: [usize; 3]) -> [[usize; 2]; 3] {
    [[a, b], [b, c], [c, a]]
}

pub fn title(film: &Film, corners: &[usize]) -> String {
    film.names_of(corners).join("–")
}

/// Draws the circle of a triangle in the next frame, unless it is too flat to have one in sight.
pub fn flash_circle(film: &mut Film, corners: [usize; 3]) {
    if let Some((centre, radius)) = circumcircle(corners.map(|corner| film.at[corner])) {
        film.flash(Role::Guide, Shape::circle(centre, radius));
    }
}

impl Mesh {
    fn change(&mut self, gone: &[[usize; 3]], new: &[[usize; 3]]) {
        let (film, count) = (&mut self.film, self.triangles.len());
        let key = |[a, b]: [usize; 2]| ("edge", a.min(b) << 16 | a.max(b));
        self.triangles
            .retain(|own| !gone.iter().any(|gone| gone.iter().all(|corner| own.contains(corner))));
        debug_assert_eq!(self.triangles.len() + gone.len(), count);
        self.triangles.extend(new);
        let is_left = |edge: &[usize; 2]| {
            self.triangles.iter().any(|own| edge.iter().all(|end| own.contains(end)))
        };
        gone.iter()
            .copied()
            .flat_map(sides)
            .filter(|edge| !is_left(edge))
            .for_each(|edge| film.erase(key(edge)));
        new.iter()
            .copied()
            .flat_map(sides)
            .for_each(|edge| film.keep(key(edge), Role::Kept, film.through(Form::Line, &edge)));
        let role = |own| if new.contains(own) { Role::Focus } else { Role::Kept };
        film.list(
            TRIANGLES,
            self.triangles.iter().map(|own| (title(film, own), role(own))).collect::<Vec<_>>(),
        );
    }

    fn test(&mut self, [a, b]: [usize; 2], [left, right]: [usize; 2], is_flipped: bool) {
        let film = &mut self.film;
        film.count(0);
        flash_circle(film, [a, b, left]);
        film.flash(Role::Focus, film.through(Form::Area, &[a, right, b, left]));
        film.flash(
            if is_flipped { Role::Bad } else { Role::Good },
            film.through(Form::Line, &[a, b]),
        );
        film.spot(Role::Focus, &[right]);
        let (point, triangle, edge) =
            (film.name(right), title(film, &[a, b, left]), title(film, &[a, b]));
        if !is_flipped {
            return film.say(
                3,
                format!("{point} is not inside the circle of {triangle}, so {edge} stays."),
            );
        }
        film.say(3, format!("{point} is inside the circle of {triangle}, or on it and wins the tie, so {edge} must go."));
        self.change(&[[a, b, left], [b, a, right]], &[[left, a, right], [right, b, left]]);
        let film = &mut self.film;
        film.count(1);
        film.flash(Role::Good, film.through(Form::Line, &[left, right]));
        film.say(
            4,
            format!(
                "{edge} is flipped to {}, which may spoil the edges round it.",
                title(film, &[left, right])
            ),
        );
    }

    fn dig(&mut self, point: usize, triangles: &[[usize; 3]], hull_edges: &[[usize; 2]]) {
        let film = &mut self.film;
        for &corners in triangles {
            film.count(0);
            flash_circle(film, corners);
            film.flash(Role::Bad, film.through(Form::Area, &corners));
        }
        hull_edges.iter().for_each(|edge| film.flash(Role::Focus, film.through(Form::Line, edge)));
        film.spot(Role::Focus, &[point]);
        let names: Vec<_> = triangles.iter().map(|corners| title(film, corners)).collect();
        let circles = if names.is_empty() {
            "is in no circle".to_owned()
        } else {
            format!("is in the circle of {}", listed(&names))
        };
        let hull = format!(", and sees {} of the hull", counted(hull_edges.len(), "edge"));
        film.say(
            3,
            format!(
                "{} {circles}{}.",
                film.name(point),
                if hull_edges.is_empty() { "" } else { &hull }
            ),
        );
        self.change(triangles, &[]);
    }
}

pub fn tell<T: Coord>(algorithm: Algorithm, points: &[[T; 2]], names: &[String]) -> Result<Film> {
    let mut steps = Vec::new();
    let found = triangulate_observed(points, algorithm, &mut steps)?;
    if found.triangles().is_empty() {
        return Err(Error::AllCollinear);
    }
    let mut mesh = Mesh { film: Film::of_points(points, &[], names), triangles: Vec::new() };
    let counters: &[_] = if algorithm == Algorithm::Flips {
        &["in-circle tests", "flips"]
    } else {
        &["removed", "made"]
    };
    mesh.film.open(&[TRIANGLES], counters, "The aim is triangles whose circles hold no point.");
    for step in steps {
        match step {
            Step::Start { triangles } => {
                mesh.change(&[], &triangles);
                mesh.film
                    .say(1, format!("It starts with {}.", counted(triangles.len(), "triangle")));
            }
            Step::Test { edge, apexes, is_flipped } => mesh.test(edge, apexes, is_flipped),
            Step::Cavity { point, triangles, hull_edges } => {
                mesh.dig(point, &triangles, &hull_edges)
            }
            Step::Fill { triangles } => {
                mesh.change(&[], &triangles);
                for corners in &triangles {
                    mesh.film.count(1);
                    mesh.film.flash(Role::Good, mesh.film.through(Form::Area, corners));
                }
                let made = counted(triangles.len(), "triangle");
                mesh.film
                    .say(4, format!("The point sees all of the rim, and makes {made} with it."));
            }
            _ => {}
        }
    }
    mesh.change(&[], &[]);
    let Mesh { mut film, triangles } = mesh;
    triangles.iter().for_each(|corners| film.flash(Role::Answer, film.outline(corners)));
    let why = format!(
        "No circle holds a point, so this is the Delaunay triangulation, of {}.",
        counted(triangles.len(), "triangle")
    );
    let shown = triangles.iter().map(|corners| title(&film, corners)).collect();
    Ok(film.close(5, why, shown, json!({ "triangles": found.triangles() })))
}
