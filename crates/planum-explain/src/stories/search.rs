//! Dijkstra's algorithm, A* and greedy search: one loop, with three keys for its queue.

use std::collections::BTreeMap;

use planum::path::{Algorithm, Step};
use serde_json::{Value, json};

use super::{Method, PATHS, Story};
use crate::InputKind;
use crate::film::{Film, Form, Role, Shape};
use crate::words::{about, brief, counted};

macro_rules! story {
    ($algorithm:ident, $names:expr, $title:literal, $idea:literal, $key:literal) => {
        Story {
            method: Method::Search(Algorithm::$algorithm),
            names: $names,
            title: $title,
            family: PATHS,
            idea: $idea,
            cost: "O(m log m) for m arcs",
            input: InputKind::GridOrGraph,
            sizes: 1..=200,
            code: &[
                "queue the start, with cost g = 0",
                "while the queue is not empty:",
                concat!("  u ← take the node with the least ", $key),
                "  if u is the goal: return the way back",
                "  for each neighbour v of u:",
                "    if v has a way as good, or is done: skip it",
                "    else g(v) ← g(u) + weight; queue v",
                "return no path",
            ],
            legend: &[
                (Role::Good, "in the queue"),
                (Role::Kept, "expanded"),
                (Role::Focus, "in hand"),
                (Role::Guide, "start and goal"),
            ],
        }
    };
}

pub static DIJKSTRA: Story = story!(
    Dijkstra,
    &["dijkstra"],
    "Dijkstra's algorithm",
    "Always expand the node that is cheapest to reach; no later way to it can cost less.",
    "g"
);
pub static ASTAR: Story = story!(
    AStar,
    &["astar", "a-star", "a*"],
    "A* search",
    "Add an estimate h of the cost to go, never too high, so that the search leans towards the goal.",
    "g + h"
);
pub static GREEDY: Story = story!(
    Greedy,
    &["greedy", "best-first"],
    "Greedy best-first search",
    "Follow the estimate h of the cost to go and nothing else: often quick, but not always shortest.",
    "h"
);

const QUEUE: &str = "Queue, least key first";

/// A finished search, with its nodes numbered.
pub struct Run {
    pub algorithm: Algorithm,
    /// The cells of a grid; none for a graph.
    pub squares: Vec<Shape>,
    pub ends: [usize; 2],
    /// Its nodes and its cost.
    pub path: Option<(Vec<usize>, f64)>,
    pub listed_path: Value,
    pub expanded: usize,
    /// What Dijkstra's algorithm expands and finds, for comparison.
    pub dijkstra: (usize, Option<f64>),
}

/// The queue as the steps describe it.
struct Queue {
    keys: BTreeMap<usize, f64>,
    /// When each node is taken, which is how the search broke ties.
    turns: Vec<usize>,
}

impl Queue {
    fn show(&self, film: &mut Film, in_hand: &[usize]) {
        let mut entries: Vec<_> = self.keys.iter().collect();
        entries.sort_by(|a, b| a.1.total_cmp(b.1).then(self.turns[*a.0].cmp(&self.turns[*b.0])));
        let role = |node: &usize| if in_hand.contains(node) { Role::Focus } else { Role::Good };
        let item = |&(node, key): &(&usize, &f64)| {
            (format!("{}: {}", film.name(*node), brief(*key)), role(node))
        };
        let mut items: Vec<_> = entries.iter().take(10).map(item).collect();
        if entries.len() > items.len() {
            items.push((format!("… {} more", entries.len() - items.len()), Role::Muted));
        }
        film.list(QUEUE, items);
    }
}

impl Run {
    fn is_grid(&self) -> bool {
        !self.squares.is_empty()
    }

    fn node(&self, film: &Film, node: usize) -> Shape {
        self.squares.get(node).cloned().unwrap_or_else(|| Shape::dot(film.at[node]))
    }

    fn border(&self, cell: usize) -> Shape {
        Shape::line(self.squares[cell].points.iter().cycle().take(5).copied())
    }

    pub fn tell(self, mut film: Film, steps: &[Step<usize>]) -> Film {
        for (end, label) in self.ends.into_iter().zip(["start", "goal"]) {
            if self.is_grid() {
                film.fix(Role::Guide, self.border(end));
                film.keep(
                    ("key", end),
                    Role::Guide,
                    Shape::new(Form::Note, [film.at[end]]).saying(label.into()),
                );
            } else {
                film.fix(Role::Guide, Shape::dot(film.at[end]));
            }
        }
        let [start, goal] = self.ends.map(|end| film.name(end));
        let rule = if self.is_grid() {
            "a step costs 1, or √2 on a diagonal, and each cell reached shows its key"
        } else {
            "each edge costs its weight"
        };
        let why = format!("Find a way from {start} to {goal}: {rule}.");
        film.open(&[QUEUE], &["expanded", "arcs tried", "queued"], why);

        let mut queue = Queue { keys: BTreeMap::new(), turns: vec![usize::MAX; film.at.len()] };
        for (turn, step) in steps.iter().enumerate().rev() {
            if let Step::Pop { node, .. } = step {
                queue.turns[*node] = turn;
            }
        }
        // On a grid, the eight neighbours of a cell share a frame.
        let is_arc = |step: &Step<usize>| {
            matches!(step, Step::Push { parent: Some(_), .. } | Step::Skip { .. })
        };
        for group in steps.chunk_by(|a, b| self.is_grid() && is_arc(a) && is_arc(b)) {
            let mut queued = Vec::new();
            let told: Vec<_> = group
                .iter()
                .filter_map(|step| self.show(&mut film, &mut queue, step, &mut queued))
                .collect();
            queue.show(&mut film, &queued);
            if self.is_grid() && is_arc(&group[0]) {
                let tried = counted(group.len(), "neighbour");
                match queued.len() {
                    0 => film
                        .say(6, format!("Skip its {tried}: each has a way as good, or is done.")),
                    new => film.say(
                        7,
                        format!("Queue {new} of its {tried}, for which this is the best way yet."),
                    ),
                }
            } else {
                told.into_iter().for_each(|(line, why)| film.say(line, why));
            }
        }
        self.close(film)
    }

    /// Draws a step, and gives its line and its sentence.
    fn show(
        &self,
        film: &mut Film,
        queue: &mut Queue,
        step: &Step<usize>,
        queued: &mut Vec<usize>,
    ) -> Option<(usize, String)> {
        Some(match *step {
            Step::Push { node, parent, cost, priority } => {
                let was_queued = queue.keys.insert(node, priority).is_some();
                queued.push(node);
                film.count(2);
                film.keep(("node", node), Role::Good, self.node(film, node));
                if !self.is_grid() {
                    film.keep(
                        ("key", node),
                        Role::Kept,
                        Shape::label(film.at[node], &brief(priority)),
                    );
                } else if !self.ends.contains(&node) {
                    let key = format!("{priority:.1}").trim_end_matches(".0").to_owned();
                    film.keep(
                        ("key", node),
                        Role::Input,
                        Shape::new(Form::Note, [film.at[node]]).saying(key),
                    );
                }
                let (name, key) = (film.name(node), self.key(cost, priority));
                let Some(parent) = parent else {
                    return Some((1, format!("Only the start {name} is known, with {key}.")));
                };
                film.count(1);
                if self.is_grid() {
                    film.flash(Role::Good, self.node(film, node));
                } else {
                    film.keep(("way", node), Role::Kept, film.through(Form::Line, &[parent, node]));
                    film.flash(Role::Focus, film.through(Form::Arrow, &[parent, node]));
                    film.spot(Role::Good, &[node]);
                }
                let (from, way) =
                    (film.name(parent), if was_queued { "a cheaper" } else { "a new" });
                (7, format!("{from} gives {way} way to {name}, which is queued with {key}."))
            }
            Step::Pop { node, cost } => {
                let key = self.key(cost, queue.keys.remove(&node)?);
                film.count(0);
                film.keep(("node", node), Role::Kept, self.node(film, node));
                film.keep(("current", 0), Role::Focus, self.node(film, node));
                if self.is_grid() {
                    film.keep(("current", 1), Role::Focus, self.border(node));
                } else {
                    film.spot(Role::Focus, &[node]);
                }
                let reason = match self.algorithm {
                    Algorithm::Dijkstra => "no other way to it can cost less",
                    Algorithm::Greedy => "it looks nearest to the goal",
                    _ => "no other node promises a cheaper path",
                };
                (3, format!("Take {}, with {key}: {reason}.", film.name(node)))
            }
            Step::Skip { node, parent, cost } => {
                film.count(1);
                if !self.is_grid() {
                    film.flash(Role::Bad, film.through(Form::Arrow, &[parent, node]));
                }
                let (name, from, cost) = (film.name(node), film.name(parent), about(cost));
                let reason =
                    if queue.keys.contains_key(&node) { "has a way as cheap" } else { "is done" };
                (6, format!("By {from}, {name} would cost {cost}, but it {reason} already."))
            }
            _ => return None,
        })
    }

    fn key(&self, cost: f64, priority: f64) -> String {
        let (g, key) = (brief(cost), brief(priority));
        match self.algorithm {
            Algorithm::Dijkstra => format!("g = {g}"),
            Algorithm::Greedy => format!("h = {key}"),
            _ if priority.is_infinite() => format!("g + h = {key}"),
            _ => format!("g + h = {g} + {} = {key}", brief(priority - cost)),
        }
    }

    fn close(self, mut film: Film) -> Film {
        film.erase_all("current");
        let cost = self.path.as_ref().map(|path| path.1);
        let answer = json!({ "cost": cost, "path": self.listed_path, "expanded": self.expanded });
        let expanded = counted(self.expanded, "node");
        let Some((nodes, cost)) = &self.path else {
            let reason =
                if self.expanded == 0 { "an end is blocked" } else { "the queue is empty" };
            let why = format!("There is no path: {reason}, with {expanded} expanded.");
            return film.close(8, why, vec!["no path".to_owned()], answer);
        };
        film.flash(Role::Answer, film.through(Form::Line, nodes));
        if !self.is_grid() {
            film.spot(Role::Answer, nodes);
        }
        let comparison = match (self.algorithm, self.dijkstra) {
            (Algorithm::Greedy, (count, Some(least))) => {
                format!(
                    "; Dijkstra's algorithm expands {count} and finds the least, {}",
                    about(least)
                )
            }
            (Algorithm::AStar, (count, _)) => format!("; Dijkstra's algorithm expands {count}"),
            _ => String::new(),
        };
        let path = if self.algorithm == Algorithm::Greedy { "path" } else { "shortest path" };
        let why =
            format!("The {path} costs {}, with {expanded} expanded{comparison}.", about(*cost));
        let names = film.names_of(nodes);
        film.close(4, why, names, answer)
    }
}
