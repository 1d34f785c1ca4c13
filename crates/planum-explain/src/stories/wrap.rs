//! Brute force and Jarvis's march: hulls that are found edge by edge.

use planum::hull::{Algorithm, Options, Step, convex_hull_observed};
use planum::{Coord, Result, Turn, on_segment};

use super::{HULLS, Method, Story, close_hull};
use crate::InputKind;
use crate::film::{Film, Form, Role, Shape};
use crate::view::parallel;

const LEGEND: &[(Role, &str)] = &[
    (Role::Kept, "hull edge"),
    (Role::Focus, "candidate"),
    (Role::Good, "on its left"),
    (Role::Bad, "rules it out"),
];

pub static BRUTE: Story = Story {
    method: Method::BruteHull,
    names: &["brute-hull", "brute", "brute-force", "brute-force-hull"],
    title: "The hull by brute force",
    family: HULLS,
    idea: "Try every pair of points: it is an edge if no other point lies on its right.",
    cost: "O(n³)",
    input: InputKind::Points,
    sizes: 1..=20,
    code: &[
        "for each ordered pair p → q:",
        "  for each other point r:",
        "    if r is right of p → q, or in line beyond it:",
        "      go on to the next pair",
        "  p → q is an edge",
        "return the edges, joined end to end",
    ],
    legend: LEGEND,
};

pub static JARVIS: Story = Story {
    method: Method::Jarvis,
    names: &["jarvis", "jarvis-march", "gift-wrapping"],
    title: "Jarvis's march",
    family: HULLS,
    idea: "Wrap a string round the points: from each corner, swing to the point that has all \
           others on its left.",
    cost: "O(nh) for h corners",
    input: InputKind::Points,
    sizes: 1..=60,
    code: &[
        "p ← the leftmost point",
        "repeat until p is back at the start:",
        "  q ← any other point",
        "  for each point r:",
        "    if r is right of p → q, or in line beyond q:",
        "      q ← r",
        "  p → q is an edge; p ← q",
        "return the corners",
    ],
    legend: LEGEND,
};

const EDGES: &str = "Edges found";

/// The state that the stories of brute force and Jarvis's march share.
struct Wrap {
    film: Film,
    edges: Vec<(String, Role)>,
}

impl Wrap {
    fn run<T: Coord>(
        algorithm: Algorithm,
        points: &[[T; 2]],
        names: &[String],
    ) -> Result<(Self, Vec<Step>, Vec<usize>)> {
        let mut steps = Vec::new();
        let hull = convex_hull_observed(points, Options::new().algorithm(algorithm), &mut steps)?;
        let mut film = Film::of_points(points, &[], names);
        film.open(
            &[EDGES],
            &["turn tests", "candidates"],
            "Going counter-clockwise, an edge of the convex hull has no point on its right.",
        );
        Ok((Self { film, edges: Vec::new() }, steps, hull))
    }

    fn arrow(&self, from: usize, to: usize) -> String {
        format!("{} → {}", self.film.name(from), self.film.name(to))
    }

    fn candidate(&mut self, from: usize, to: usize) -> String {
        let film = &mut self.film;
        let (a, b) = (film.at[from], film.at[to]);
        film.count(1);
        film.keep(("candidate", 0), Role::Focus, film.through(Form::Arrow, &[from, to]));
        film.keep(("candidate", 1), Role::Guide, Shape::line(parallel(a, a, b)));
        film.spot(Role::Focus, &[from, to]);
        self.arrow(from, to)
    }

    /// Shows a test, and gives the words for its outcome and whether the candidate fails it.
    fn test<T: Coord>(
        &mut self,
        points: &[[T; 2]],
        [p, q, r]: [usize; 3],
        turn: Turn,
    ) -> Result<(String, bool)> {
        let (place, fails) = match turn {
            Turn::Left => ("left of", false),
            Turn::Right => ("right of", true),
            Turn::Collinear if on_segment(points[r], points[p], points[q])? => ("on", false),
            Turn::Collinear => ("in line beyond", true),
        };
        let role = if fails { Role::Bad } else { Role::Good };
        self.film.count(0);
        self.film.flash(role, self.film.through(Form::Area, &[p, q, r]));
        self.film.spot(role, &[r]);
        Ok((format!("{} is {place} {}", self.film.name(r), self.arrow(p, q)), fails))
    }

    fn edge(&mut self, line: usize, from: usize, to: usize) {
        let arrow = self.arrow(from, to);
        self.edges.push((arrow.clone(), Role::Kept));
        let film = &mut self.film;
        film.erase_all("candidate");
        film.fix(Role::Kept, film.through(Form::Arrow, &[from, to]));
        film.fix(Role::Kept, film.through(Form::Dot, &[from, to]));
        film.list(EDGES, self.edges.clone());
        film.say(line, format!("No point is right of {arrow}, so it is an edge of the hull."));
    }
}

pub fn brute<T: Coord>(points: &[[T; 2]], names: &[String]) -> Result<Film> {
    let (mut wrap, steps, hull) = Wrap::run(Algorithm::BruteForce, points, names)?;
    for step in steps {
        match step {
            Step::Candidate { from, to } => {
                let arrow = wrap.candidate(from, to);
                wrap.film.say(1, format!("Try {arrow}, since any pair might be an edge."));
            }
            Step::Test { points: triple, turn } => match wrap.test(points, triple, turn)? {
                (fact, true) => wrap.film.say(4, format!("{fact}, which rules this pair out.")),
                (fact, false) => wrap.film.say(3, format!("{fact}, so it may still be an edge.")),
            },
            Step::Edge { from, to } => wrap.edge(5, from, to),
            _ => {}
        }
    }
    wrap.film.erase_all("candidate");
    Ok(close_hull(wrap.film, 6, &hull))
}

pub fn jarvis<T: Coord>(points: &[[T; 2]], names: &[String]) -> Result<Film> {
    let (mut wrap, steps, hull) = Wrap::run(Algorithm::Jarvis, points, names)?;
    let mut is_first = true;
    for step in steps {
        match step {
            Step::Start { index } => {
                wrap.film.spot(Role::Focus, &[index]);
                let name = wrap.film.name(index);
                wrap.film.say(1, format!("No point is left of {name}, so it is surely a corner."));
            }
            Step::Candidate { from, to } => {
                let arrow = wrap.candidate(from, to);
                if std::mem::take(&mut is_first) {
                    wrap.film.say(3, format!("Any point will do as a first guess: take {arrow}."));
                } else {
                    wrap.film.say(6, format!("Swing out to {arrow}, which wraps more points."));
                }
            }
            Step::Test { points: triple, turn } => {
                let (fact, fails) = wrap.test(points, triple, turn)?;
                let outcome = if fails { "would leave it out" } else { "wraps it already" };
                wrap.film.say(5, format!("{fact}, so the string {outcome}."));
            }
            Step::Edge { from, to } => {
                is_first = true;
                wrap.edge(7, from, to);
            }
            _ => {}
        }
    }
    Ok(close_hull(wrap.film, 8, &hull))
}
