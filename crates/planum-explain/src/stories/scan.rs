//! Graham's scan and Andrew's chain: hulls that are built on a stack.

use planum::hull::{Algorithm, Options, Step, convex_hull_observed};
use planum::{Coord, Result, Turn};

use super::{HULLS, Method, Story, close_hull};
use crate::InputKind;
use crate::film::{Film, Form, Role, Shape};

const LEGEND: &[(Role, &str)] = &[
    (Role::Kept, "on the stack"),
    (Role::Focus, "in hand"),
    (Role::Good, "left turn"),
    (Role::Bad, "no left turn"),
    (Role::Muted, "popped"),
];

pub static GRAHAM: Story = Story {
    method: Method::Graham,
    names: &["graham", "graham-scan"],
    title: "Graham's scan",
    family: HULLS,
    idea: "Walk round the points by angle, and back up whenever the walk fails to turn left.",
    cost: "O(n log n)",
    input: InputKind::Points,
    sizes: 1..=200,
    code: &[
        "start ← the leftmost point",
        "sort the points by angle about start",
        "for each point p in that order:",
        "  while the top two and p do not turn left:",
        "    pop the stack",
        "  push p",
        "return the stack",
    ],
    legend: LEGEND,
};

pub static ANDREW: Story = Story {
    method: Method::Andrew,
    names: &["andrew", "monotone-chain"],
    title: "Andrew's monotone chain",
    family: HULLS,
    idea: "Build the lower half from left to right and the upper half on the way back, \
           keeping only left turns.",
    cost: "O(n log n)",
    input: InputKind::Points,
    sizes: 1..=200,
    code: &[
        "sort the points by x, then y",
        "for each point p, from left to right:",
        "  while the top two and p do not turn left:",
        "    pop the stack",
        "  push p",
        "for each point p, from right to left:",
        "  while the top two and p do not turn left:",
        "    pop the stack, but not the lower half",
        "  push p",
        "pop the repeat of the first point",
        "return the stack",
    ],
    legend: LEGEND,
};

const ORDER: &str = "Sorted points";
const STACK: &str = "Stack, bottom to top";

pub fn tell<T: Coord>(is_graham: bool, points: &[[T; 2]], names: &[String]) -> Result<Film> {
    let (algorithm, story) =
        if is_graham { (Algorithm::Graham, &GRAHAM) } else { (Algorithm::Andrew, &ANDREW) };
    let mut steps = Vec::new();
    let hull = convex_hull_observed(points, Options::new().algorithm(algorithm), &mut steps)?;
    let mut film = Film::of_points(points, &[], names);
    film.open(
        &[STACK, ORDER],
        &["turn tests", "pushes", "pops"],
        "The convex hull is the shape of a rubber band stretched round these points.",
    );
    let (mut order, mut stack) = (Vec::new(), Vec::new());
    // The line of the `while`, and the point in hand with its latest turn.
    let (mut loop_line, mut tested) = (if is_graham { 4 } else { 3 }, None);
    for step in steps {
        match step {
            Step::Start { index } => {
                film.spot(Role::Focus, &[index]);
                let name = film.name(index);
                film.say(1, format!("No point is left of {name}, so it is surely a corner."));
            }
            Step::Sorted { order: sorted } => {
                order = sorted;
                show_order(&mut film, is_graham, &order);
            }
            Step::UpperHalf => {
                loop_line = 7;
                film.list_names(STACK, &stack, &[]);
                film.say(6, "The lower half is complete, so the walk turns back for the upper.");
            }
            Step::Test { points, turn } => {
                tested = Some((points[2], turn));
                film.list_names(ORDER, &order, &points[2..]);
                film.list_names(STACK, &stack, &points[..2]);
                show_test(&mut film, loop_line, points, turn);
            }
            Step::Pop { index } => {
                stack.pop();
                film.count(2);
                show_stack(&mut film, &stack, &[]);
                let name = film.name(index);
                let Some((next, _)) = tested.take() else {
                    film.spot(Role::Focus, &[index]);
                    film.say(10, format!("The walk is back at {name}, which is listed only once."));
                    continue;
                };
                film.keep(("point", index), Role::Muted, Shape::dot(film.at[index]));
                film.spot(Role::Bad, &[index]);
                film.spot(Role::Focus, &[next]);
                let part = if is_graham { "the hull" } else { "this half of the hull" };
                film.say(loop_line + 1, format!("Pop {name}, since it is no corner of {part}."));
            }
            Step::Push { index } => {
                stack.push(index);
                film.count(1);
                film.list_names(ORDER, &order, &[index]);
                show_stack(&mut film, &stack, &[index]);
                film.spot(Role::Focus, &[index]);
                let reason = match tested.take() {
                    Some((_, Turn::Left)) => "the chain stays convex with it",
                    _ => "there is no turn to test until this chain has three points",
                };
                film.say(loop_line + 2, format!("Push {}: {reason}.", film.name(index)));
            }
            _ => {}
        }
    }
    film.erase_all("ray");
    film.list_names(ORDER, &order, &[]);
    film.list_names(STACK, &stack, &[]);
    Ok(close_hull(film, story.code.len(), &hull))
}

fn show_order(film: &mut Film, is_graham: bool, order: &[usize]) {
    film.list_names(ORDER, order, &[]);
    if !is_graham {
        film.flash(Role::Guide, film.through(Form::Line, order));
        return film.say(1, "In order of x, each new point lies beyond all that came before it.");
    }
    for &index in &order[1..] {
        film.keep(("ray", index), Role::Muted, film.through(Form::Line, &[order[0], index]));
    }
    let start = film.name(order[0]);
    film.say(2, format!("By angle about {start}, the corners come in their order round the hull."));
}

fn show_test(film: &mut Film, line: usize, points: [usize; 3], turn: Turn) {
    film.count(0);
    let [a, b, c] = points.map(|index| film.name(index));
    let (role, verdict) = match turn {
        Turn::Left => (Role::Good, format!("turns left, so {b} stays for now")),
        Turn::Right => (Role::Bad, format!("turns right, so {b} is a dent")),
        Turn::Collinear => (Role::Bad, format!("is straight, so {b} is no corner")),
    };
    film.flash(role, film.through(Form::Area, &points));
    film.flash(role, film.through(Form::Arrow, &points));
    film.spot(Role::Kept, &points[..1]);
    film.spot(role, &points[1..2]);
    film.spot(Role::Focus, &points[2..]);
    film.say(line, format!("{a} → {b} → {c} {verdict}."));
}

fn show_stack(film: &mut Film, stack: &[usize], in_hand: &[usize]) {
    film.keep(("chain", 0), Role::Kept, film.through(Form::Line, stack));
    film.keep(("chain", 1), Role::Kept, film.through(Form::Dot, stack));
    film.list_names(STACK, stack, in_hand);
}
