//! The closest pair, by divide and conquer and by a sweep.

use std::ops::Range;

use planum::pairs::Pair;
use planum::pairs::closest::{Algorithm, Options, Step, closest_pair_observed};
use planum::{Coord, Result, distance};
use serde_json::json;

use super::{Method, PAIRS, Story};
use crate::InputKind;
use crate::film::{Film, Form, Role, Shape};
use crate::words::{about, brief, counted};

const LEGEND: &[(Role, &str)] = &[
    (Role::Guide, "strip"),
    (Role::Kept, "in the strip"),
    (Role::Focus, "in hand"),
    (Role::Good, "closest so far"),
];

pub static DIVIDE: Story = Story {
    method: Method::Closest(Algorithm::DivideAndConquer),
    names: &["closest-divide", "divide", "divide-and-conquer"],
    title: "Closest pair by divide and conquer",
    family: PAIRS,
    idea: "Solve each half; a closer pair across the cut must lie in a thin strip about it.",
    cost: "O(n log n)",
    input: InputKind::Points,
    sizes: 2..=200,
    code: &[
        "sort the points by x; d ← ∞",
        "solve(points):",
        "  if there are at most 3, measure every pair",
        "  else cut in half, and solve each half",
        "    strip ← those within d of the cut, by y",
        "    measure each to those up to d above it",
        "on a closer pair: best ← it; d ← its distance",
        "return best",
    ],
    legend: LEGEND,
};

pub static SWEEP: Story = Story {
    method: Method::Closest(Algorithm::Sweep),
    names: &["closest-sweep"],
    title: "Closest pair by a sweep",
    family: PAIRS,
    idea: "Sweep from left to right; only a small box behind each point can hold a closer one.",
    cost: "O(n log n)",
    input: InputKind::Points,
    sizes: 2..=200,
    code: &[
        "sort the points by x; d ← ∞",
        "for each point p, from left to right:",
        "  drop from the strip those over d behind p",
        "  measure p to those within d of its height",
        "    if closer: best ← the pair; d ← its distance",
        "  add p to the strip",
        "return best",
    ],
    legend: LEGEND,
};

pub const BEST: &str = "Best so far";
const STRIP: &str = "Strip, bottom to top";
const CALLS: &str = "Open calls, outermost first";

struct Search<'a, T> {
    film: Film,
    points: &'a [[T; 2]],
    is_sweep: bool,
    order: Vec<usize>,
    strip: Vec<usize>,
    /// The calls that have been cut and not finished, with the position of each cut.
    calls: Vec<(Range<usize>, usize)>,
    /// The call whose strip is being searched.
    merging: Range<usize>,
    /// The point on the sweep line.
    current: usize,
    best: f64,
}

pub fn tell<T: Coord>(algorithm: Algorithm, points: &[[T; 2]], names: &[String]) -> Result<Film> {
    let mut steps = Vec::new();
    let found = closest_pair_observed(points, Options::new().algorithm(algorithm), &mut steps)?;
    let is_sweep = algorithm == Algorithm::Sweep;
    let mut film = Film::of_points(points, &[], names);
    let pairs = counted(points.len() * (points.len() - 1) / 2, "pair");
    film.open(
        if is_sweep { &[STRIP, BEST] } else { &[CALLS, STRIP, BEST] },
        &["pairs measured", "improvements"],
        format!("The aim is to find the closest of {pairs} while measuring few of them."),
    );
    let mut search = Search {
        film,
        points,
        is_sweep,
        order: Vec::new(),
        strip: Vec::new(),
        calls: Vec::new(),
        merging: 0..0,
        current: 0,
        best: f64::INFINITY,
    };
    steps.into_iter().try_for_each(|step| search.show(step))?;
    search.leave_strip();
    if !is_sweep {
        search.film.list(CALLS, []);
    }
    Ok(close_pair(search.film, if is_sweep { 7 } else { 8 }, "closest", found))
}

impl<T: Coord> Search<'_, T> {
    fn show(&mut self, step: Step) -> Result<()> {
        match step {
            Step::Sorted { order } => {
                self.film.flash(Role::Guide, self.film.through(Form::Line, &order));
                self.film.say(1, "In order of x, points that are far apart in x need never meet.");
                self.order = order;
            }
            Step::Divide { range, middle } => self.divide(range, middle),
            Step::Strip { range, through, half_width, members } => {
                self.leave_strip();
                self.calls.pop();
                self.show_call(range.clone());
                (self.merging, self.strip) = (range, members);
                self.show_strip(&[]);
                let film = &mut self.film;
                let (x, reach) = (film.at[through][0], film.view.length(half_width));
                film.keep(("strip", 1), Role::Guide, Shape::band(x - reach, x + reach));
                film.keep(("strip", 2), Role::Guide, Shape::vertical(x));
                let d = brief(half_width);
                let why = format!("A closer pair across the cut must lie within d = {d} of it.");
                film.say(5, why);
            }
            Step::Advance { index, .. } => {
                self.current = index;
                self.show_window();
                self.show_strip(&[]);
                self.film.spot(Role::Focus, &[index]);
                let (name, d) = (self.film.name(index), brief(self.best));
                let why = format!("At {name}, only points within d = {d} can make a closer pair.");
                self.film.say(2, why);
            }
            Step::Leave { index } => {
                self.strip.retain(|&member| member != index);
                self.show_strip(&[]);
                self.film.fix(Role::Muted, Shape::dot(self.film.at[index]));
                self.film.spot(Role::Bad, &[index]);
                let name = self.film.name(index);
                let why = format!("{name} is over d behind the line, too far for any later point.");
                self.film.say(3, why);
            }
            Step::Enter { index } => {
                let height = |index: usize| (self.points[index][1], self.points[index][0]);
                let place = self.strip.partition_point(|&member| height(member) < height(index));
                self.strip.insert(place, index);
                self.show_strip(&[index]);
                let name = self.film.name(index);
                self.film.say(6, format!("{name} joins the strip, as a later point may be near."));
            }
            Step::Compare { indices } => self.compare(indices)?,
            Step::Best { indices, distance } => {
                self.best = distance;
                self.film.count(1);
                let pair = show_best(&mut self.film, indices, distance);
                if self.is_sweep && distance > 0.0 {
                    self.show_window();
                }
                let why = format!("{pair} are the closest so far, so d is {}.", about(distance));
                self.film.say(if self.is_sweep { 5 } else { 7 }, why);
            }
            _ => {}
        }
        Ok(())
    }

    fn divide(&mut self, range: Range<usize>, middle: usize) {
        self.leave_strip();
        self.show_call(range.clone());
        let film = &mut self.film;
        let (x, name) = (film.at[self.order[middle]][0], film.name(self.order[middle]));
        film.fix(Role::Muted, Shape::vertical(x));
        film.flash(Role::Focus, Shape::vertical(x));
        let (all, left, right) = (range.len(), middle - range.start, range.end - middle);
        film.say(
            4,
            format!("{all} points are too many, so cut at {name} into {left} and {right}."),
        );
        self.calls.push((range, middle));
    }

    fn compare(&mut self, [a, b]: [usize; 2]) -> Result<()> {
        let position = self.order.iter().position(|&index| index == a).unwrap_or(0);
        let (line, reason) = if self.points[a] == self.points[b] {
            (1, "Sorting puts equal points side by side")
        } else if self.is_sweep {
            (4, "The box holds a point")
        } else if self.merging.contains(&position) {
            (6, "Their heights differ by at most d")
        } else {
            self.leave_strip();
            self.show_call(match self.calls.last() {
                Some((range, middle)) if position < *middle => range.start..*middle,
                Some((range, middle)) => *middle..range.end,
                None => 0..self.order.len(),
            });
            (3, "With at most 3 points, every pair is measured")
        };
        self.show_strip(&[a, b]);
        let film = &mut self.film;
        film.count(0);
        film.flash(Role::Focus, film.through(Form::Line, &[a, b]));
        film.spot(Role::Focus, &[a, b]);
        let length = about(distance(self.points[a], self.points[b])?);
        let pair = film.names_of(&[a, b]).join(" and ");
        film.say(line, format!("{reason}: {pair} are {length} apart."));
        Ok(())
    }

    /// Lists the open calls, and fades the points outside the innermost.
    fn show_call(&mut self, range: Range<usize>) {
        let (film, order) = (&mut self.film, &self.order);
        let span = |range: &Range<usize>| {
            film.names_of(&[order[range.start], order[range.end - 1]]).join(" … ")
        };
        let outer = self.calls.iter().map(|call| (span(&call.0), Role::Kept));
        let calls: Vec<_> = outer.chain([(span(&range), Role::Focus)]).collect();
        film.list(CALLS, calls);
        let others = [&order[..range.start], &order[range.end..]].concat();
        film.keep(("strip", 3), Role::Muted, film.through(Form::Dot, &others));
    }

    fn show_strip(&mut self, in_hand: &[usize]) {
        self.film.keep(("strip", 0), Role::Kept, self.film.through(Form::Dot, &self.strip));
        self.film.list_names(STRIP, &self.strip, in_hand);
    }

    fn show_window(&mut self) {
        let film = &mut self.film;
        let ([x, y], d) = (film.at[self.current], film.view.length(self.best));
        film.keep(("strip", 1), Role::Guide, Shape::band(x - d, x));
        film.keep(("strip", 2), Role::Guide, Shape::vertical(x));
        film.keep(("strip", 3), Role::Focus, Shape::rectangle([x - d, y - d], [x, y + d]));
    }

    fn leave_strip(&mut self) {
        (self.merging, self.strip) = (0..0, Vec::new());
        self.film.erase_all("strip");
        self.film.list(STRIP, []);
    }
}

/// Draws and lists the best pair so far, and gives its names.
pub fn show_best(film: &mut Film, pair: [usize; 2], distance: f64) -> String {
    let names = film.names_of(&pair).join(" and ");
    film.keep(("best", 0), Role::Good, film.through(Form::Line, &pair));
    film.spot(Role::Good, &pair);
    film.list(BEST, [(format!("{names}: {}", brief(distance)), Role::Good)]);
    names
}

pub fn close_pair(mut film: Film, line: usize, extreme: &str, pair: Pair) -> Film {
    let Pair { indices, distance, .. } = pair;
    film.flash(Role::Answer, film.through(Form::Line, &indices));
    film.spot(Role::Answer, &indices);
    let names = film.names_of(&indices);
    let why = format!("The {extreme} pair is {}, {} apart.", names.join(" and "), about(distance));
    film.close(line, why, names, json!({ "indices": indices, "distance": distance }))
}
