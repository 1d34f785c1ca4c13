//! The paths that were found, in each form of output.

use std::io::{self, Write};

use planum::path::grid::{Cell, Grid};
use planum::path::{Outcome, Search, Step};
use planum_draw::{Plot, Role};
use planum_io::{Geometry, OutputFeature, OutputFormat, Value};
use serde::ser::{Serialize, SerializeMap, Serializer};

use super::world::{World, shown};
use super::{Algorithm, Args};
use crate::coordinate::json_point;
use crate::failure::Result;
use crate::geometry_file::write_features;
use crate::progress::in_batches;
use crate::reading::file_name;
use crate::report::{Answer, Lazy, measure};
use crate::source::Source;
use crate::text;

/// From this many queries on, landmarks repay their preparation.
const MANY_QUERIES: usize = 100;
const MOST_STOPS_LABELLED: usize = 20;

struct Found {
    cost: Option<f64>,
    nodes: Vec<usize>,
    expanded: usize,
    outcome: &'static str,
}

impl Found {
    fn new<N>(search: planum::Result<Search<N>>, number: impl Fn(N) -> usize) -> Result<Self> {
        let Search { outcome, expanded, .. } = search?;
        let (cost, nodes, outcome) = match outcome {
            Outcome::Found(path) => (Some(measure("cost", path.cost)), path.nodes, "found"),
            Outcome::Unreachable => (None, Vec::new(), "unreachable"),
            Outcome::GaveUp => (None, Vec::new(), "gave-up"),
        };
        Ok(Self { cost, nodes: nodes.into_iter().map(number).collect(), expanded, outcome })
    }

    fn verdict(&self, number: fn(f64) -> String) -> String {
        let ending =
            if self.outcome == "gave-up" { "no path within the limits" } else { "no path" };
        self.cost.map_or(ending.to_owned(), |cost| format!("cost {}", number(cost)))
    }
}

pub struct Paths<'a> {
    args: &'a Args,
    world: World,
    queries: Vec<[usize; 2]>,
    sources: Vec<Option<Source>>,
    found: Vec<Found>,
    /// The nodes that the search for a single path expanded.
    explored: Vec<usize>,
}

impl<'a> Paths<'a> {
    pub fn find(
        args: &'a Args,
        world: World,
        queries: Vec<[usize; 2]>,
        sources: Vec<Option<Source>>,
        wants_plot: bool,
    ) -> Result<Self> {
        let (options, mut explored) = (args.options(), Vec::new());
        let mut watched =
            queries.first().filter(|_| wants_plot && queries.len() == 1).copied().into_iter();
        macro_rules! search {
            ($space:expr, $node:expr, $number:expr) => {
                match watched.next().map(|ends| ends.map($node)) {
                    Some([from, to]) => {
                        let mut watch = |step| {
                            if let Step::Pop { node, .. } = step {
                                explored.push($number(node));
                            }
                        };
                        vec![Found::new(
                            $space.searcher().search_observed(from, to, options, &mut watch),
                            $number,
                        )]
                    }
                    None => in_batches(&queries, |batch| {
                        let batch: Vec<_> = batch.iter().map(|ends| ends.map($node)).collect();
                        $space
                            .search_all(&batch, options)
                            .into_iter()
                            .map(|search| Found::new(search, $number))
                            .collect()
                    }),
                }
            };
        }
        let found = match &world {
            World::Grid(map) => {
                let grid = Grid::new(map.width, map.height, &map.free)?;
                search!(grid, |node| [node % map.width, node / map.width], |[x, y]: Cell| y * map
                    .width
                    + x)
            }
            World::Network(network, _) => {
                let mut graph = network.graph()?;
                if args.algorithm == Algorithm::Auto && queries.len() >= MANY_QUERIES {
                    graph = graph.with_landmarks();
                }
                search!(graph, std::convert::identity, std::convert::identity)
            }
        };
        Ok(Self {
            args,
            world,
            queries,
            sources,
            found: found.into_iter().collect::<Result<_>>()?,
            explored,
        })
    }

    fn single(&self) -> Option<&Found> {
        self.found.first().filter(|_| self.args.queries.is_none())
    }

    fn trip(&self, at: usize) -> String {
        let [from, to] = self.queries[at].map(|node| self.world.label(node));
        format!("{from} to {to}")
    }

    fn summary(&self, number: fn(f64) -> String) -> String {
        let expanded =
            text::counted(self.found.iter().map(|found| found.expanded).sum::<usize>(), "node");
        match self.single() {
            Some(found) => format!(
                "From {}: {}, with {expanded} expanded",
                self.trip(0),
                found.verdict(number)
            ),
            None => {
                let paths = text::counted(
                    self.found.iter().filter(|found| found.cost.is_some()).count(),
                    "path",
                );
                format!(
                    "Found {paths} for {}, with {expanded} expanded",
                    text::counted(self.found.len(), "trip")
                )
            }
        }
    }
}

/// One of the results, by its position.
struct Entry<'a>(&'a Paths<'a>, usize);

impl Serialize for Entry<'_> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let (Paths { world, args, .. }, found) = (self.0, &self.0.found[self.1]);
        let places =
            Lazy(|| found.nodes.iter().filter_map(|&node| world.place(node)).map(json_point));
        let mut map = serializer.serialize_map(None)?;
        map.serialize_entry("outcome", found.outcome)?;
        map.serialize_entry("cost", &found.cost)?;
        if world.name(self.0.queries[self.1][0]).is_some() {
            map.serialize_entry(
                "path",
                &Lazy(|| found.nodes.iter().map(|&node| world.name(node))),
            )?;
            map.serialize_entry("points", &world.has_places().then_some(places))?;
        } else {
            map.serialize_entry("path", &places)?;
        }
        map.serialize_entry("expanded", &found.expanded)?;
        map.serialize_entry("shortest", &(args.algorithm != Algorithm::Greedy))?;
        if let Some(source) = &self.0.sources[self.1] {
            map.serialize_entry("source", source)?;
        }
        map.end()
    }
}

impl Serialize for Paths<'_> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        match self.single() {
            Some(_) => Entry(self, 0).serialize(serializer),
            None => serializer.collect_map([(
                "results",
                Lazy(|| (0..self.found.len()).map(|at| Entry(self, at))),
            )]),
        }
    }
}

impl Answer for Paths<'_> {
    fn print(&self, out: &mut dyn Write) -> io::Result<()> {
        writeln!(out, "{}", text::printable(&self.summary(text::number)))?;
        let Some(found) = self.single() else {
            return text::list(
                out,
                self.found
                    .iter()
                    .enumerate()
                    .map(|(at, found)| [self.trip(at), found.verdict(text::number)]),
            );
        };
        let row = |&node: &usize| {
            [
                self.world.name(node).unwrap_or_default().to_owned(),
                self.world.place(node).map(shown).unwrap_or_default(),
            ]
        };
        text::list(out, found.nodes.iter().map(row))
    }

    /// One path is its nodes in a table; otherwise each path is a line, empty if it has no places.
    fn write(&self, out: &mut dyn Write, format: OutputFormat) -> io::Result<()> {
        let named = |node: usize| {
            self.world.name(node).map_or(Value::Null, |name| Value::Text(name.to_owned()))
        };
        let features: Vec<_> = match self.single().filter(|_| format == OutputFormat::Csv) {
            Some(found) => {
                let shape = |node| self.world.place(node).map(Geometry::point).unwrap_or_default();
                found
                    .nodes
                    .iter()
                    .map(|&node| OutputFeature::new(shape(node)).with("name", named(node)))
                    .collect()
            }
            None => {
                let line = |(found, &[from, to]): (&Found, &[usize; 2])| {
                    let mut places: Vec<_> =
                        found.nodes.iter().filter_map(|&node| self.world.place(node)).collect();
                    let shape = if places.len() == 1 {
                        Geometry::point(places.remove(0))
                    } else {
                        Geometry::line(places)
                    };
                    let [from, to] = [from, to].map(|node| Value::Text(self.world.label(node)));
                    let line = OutputFeature::new(shape).with("from", from).with("to", to);
                    line.with("cost", found.cost.map_or(Value::Null, Value::Float))
                        .with("expanded", Value::Int(found.expanded as i64))
                };
                self.found.iter().zip(&self.queries).map(line).collect()
            }
        };
        write_features(out, format, &features)
    }

    fn plot(self) -> Plot {
        let mut plot = Plot::new(format!("Path in {}", file_name(&self.args.file)));
        plot.subtitle(self.summary(text::rounded));
        let drawn = |node: &usize| self.world.drawn(*node);
        let mut explored = &self.explored[..];
        match &self.world {
            World::Grid(map) => {
                let blocked = map.free.iter().map(|free| !free);
                plot.columns_and_rows().cells(Role::Muted, "blocked", map.width, blocked);
                // The default search jumps, and its few scattered cells show better as points.
                if self.args.algorithm != Algorithm::Auto {
                    let mut cells = vec![false; map.free.len()];
                    std::mem::take(&mut explored).iter().for_each(|&cell| cells[cell] = true);
                    plot.cells(Role::Input, "explored", map.width, cells);
                }
            }
            World::Network(network, _) => {
                let arc = |arc: &(usize, usize, f64)| Some([drawn(&arc.0)?, drawn(&arc.1)?]);
                plot.segments(Role::Muted, "network", network.arcs.iter().filter_map(arc));
            }
        }
        plot.points(Role::Input, "explored", explored.iter().filter_map(drawn));
        plot.polylines(
            Role::Answer,
            "path",
            self.found.iter().map(|found| found.nodes.iter().filter_map(drawn)),
        );
        plot.points(Role::Answer, "path", self.queries.as_flattened().iter().filter_map(drawn));
        for (node, end) in
            self.single().iter().flat_map(|_| self.queries[0].into_iter().zip(["from", "to"]))
        {
            if let Some(at) = drawn(&node) {
                plot.label(at, format!("{end} {}", self.world.label(node)));
            }
        }
        if let Some([_, stops @ .., _]) = self.single().map(|found| &found.nodes[..])
            && stops.len() <= MOST_STOPS_LABELLED
        {
            for (at, name) in stops.iter().filter_map(|at| drawn(at).zip(self.world.name(*at))) {
                plot.label(at, name);
            }
        }
        plot
    }
}
