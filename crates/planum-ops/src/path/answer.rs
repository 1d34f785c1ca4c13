//! The paths that were found, in each form of output.

use std::io::{self, Write};

use planum_draw::{Plot, Role};
use planum_io::{Geometry, OutputFeature, OutputFormat, Target, Value, write_features};
use serde::ser::{Serialize, SerializeMap, Serializer};

use super::{Path, Paths, World};
use crate::earth::Space;
use crate::output::{Lazy, chain, float_or_null};
use crate::{Answer, Written, text};

const MOST_STOPS_LABELLED: usize = 20;

impl Path {
    fn verdict(&self, number: fn(f64) -> String) -> String {
        let ending =
            if self.outcome == "gave-up" { "no path within the limits" } else { "no path" };
        self.cost.map_or(ending.to_owned(), |cost| format!("cost {}", number(cost)))
    }
}

impl Paths<'_> {
    fn single(&self) -> Option<&Path> {
        self.found.first().filter(|_| self.sources.is_none() && self.found.len() == 1)
    }

    fn trip(&self, at: usize) -> String {
        let [from, to] = self.queries[at].map(|node| self.world.label(node));
        format!("{from} to {to}")
    }

    fn places<'p>(&'p self, path: &'p Path) -> impl Iterator<Item = Written> {
        path.nodes.iter().filter_map(|&node| self.world.place(node))
    }

    fn summary(&self, number: fn(f64) -> String) -> String {
        let expanded =
            text::counted(self.found.iter().map(|found| found.expanded).sum::<usize>(), "node");
        if let Some(found) = self.single() {
            return format!(
                "From {}: {}, with {expanded} expanded",
                self.trip(0),
                found.verdict(self.world.cost_text(number))
            );
        }
        let paths =
            text::counted(self.found.iter().filter(|found| found.cost.is_some()).count(), "path");
        format!(
            "Found {paths} for {}, with {expanded} expanded",
            text::counted(self.found.len(), "trip")
        )
    }
}

/// One of the results, by its position.
struct Entry<'a>(&'a Paths<'a>, usize);

impl Serialize for Entry<'_> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let Self(paths, at) = *self;
        let (world, found) = (paths.world, &paths.found[at]);
        let places = Lazy(|| paths.places(found));
        let mut map = serializer.serialize_map(None)?;
        map.serialize_entry("outcome", found.outcome)?;
        map.serialize_entry("cost", &found.cost)?;
        if world.name(0).is_some() {
            map.serialize_entry(
                "path",
                &Lazy(|| found.nodes.iter().map(|&node| world.name(node))),
            )?;
            map.serialize_entry("points", &world.has_places().then_some(places))?;
        } else {
            map.serialize_entry("path", &places)?;
        }
        map.serialize_entry("expanded", &found.expanded)?;
        map.serialize_entry("shortest", &paths.are_shortest)?;
        if let Some(sources) = &paths.sources {
            map.serialize_entry("source", &sources[at])?;
        }
        map.end()
    }
}

impl Serialize for Paths<'_> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let entries = Lazy(|| (0..self.found.len()).map(|at| Entry(self, at)));
        match self.single() {
            Some(_) => Entry(self, 0).serialize(serializer),
            None => serializer.collect_map([("results", entries)]),
        }
    }
}

impl Answer for Paths<'_> {
    fn print(&self, out: &mut dyn Write) -> io::Result<()> {
        writeln!(out, "{}", text::printable(&self.summary(text::number)))?;
        let Some(found) = self.single() else {
            let row = |(at, found): (usize, &Path)| {
                [self.trip(at), found.verdict(self.world.cost_text(text::number))]
            };
            return text::list(out, self.found.iter().enumerate().map(row));
        };
        let row = |&node: &usize| {
            let place = self.world.place(node).map(|place| place.to_string());
            [self.world.name(node).unwrap_or_default().to_owned(), place.unwrap_or_default()]
        };
        text::list(out, found.nodes.iter().map(row))
    }

    /// One path is its nodes in a table; otherwise each path is a line, empty if it has no places.
    fn write(&self, out: &mut dyn Write, target: Target) -> io::Result<()> {
        let stop = |&node: &usize| {
            let shape = self.world.place(node).map(|at| Geometry::point(at.0)).unwrap_or_default();
            let name =
                self.world.name(node).map_or(Value::Null, |name| Value::Text(name.to_owned()));
            OutputFeature::new(shape).with("name", name)
        };
        let line = |(found, ends): (&Path, &[usize; 2])| {
            let [from, to] = ends.map(|node| Value::Text(self.world.label(node)));
            let line = chain(self.world.line(&found.nodes)).with("from", from).with("to", to);
            line.with("cost", float_or_null(found.cost))
                .with("expanded", Value::Int(found.expanded as i64))
        };
        let features: Vec<_> = match self.single().filter(|_| target.format == OutputFormat::Csv) {
            Some(found) => found.nodes.iter().map(stop).collect(),
            None => self.found.iter().zip(&self.queries).map(line).collect(),
        };
        write_features(out, target, &features)
    }

    fn space(&self) -> &Space {
        self.world.space()
    }

    fn has_measures(&self) -> bool {
        self.world.has_measures()
    }

    fn plot(&self) -> Plot {
        let mut plot = self.space().plot(format!("Path in {}", self.name));
        plot.subtitle(self.summary(text::rounded));
        let drawn = |node: &usize| self.world.place(*node).map(Written::nearest);
        let mut explored = &self.explored[..];
        self.world.draw(&mut plot);
        // The default search jumps, and its few scattered cells show better as points.
        if let World::Grid(map) = self.world
            && !(self.jumps && map.is_plain())
        {
            let mut cells = vec![false; map.free.len()];
            std::mem::take(&mut explored).iter().for_each(|&cell| cells[cell] = true);
            // They would hide what the cells cost.
            if map.costs.is_empty() {
                plot.cells(Role::Input, "explored", map.width, cells);
            }
            map.draw_costs(&mut plot);
        }
        plot.points(Role::Input, "explored", explored.iter().filter_map(drawn));
        let lines = self
            .found
            .iter()
            .map(|found| self.world.line(&found.nodes).into_iter().map(Written::nearest));
        plot.polylines(Role::Answer, "path", lines);
        plot.points(Role::Answer, "path", self.queries.as_flattened().iter().filter_map(drawn));
        let Some(found) = self.single() else { return plot };
        for (node, end) in self.queries[0].into_iter().zip(["from", "to"]) {
            if let Some(at) = drawn(&node) {
                plot.label(at, format!("{end} {}", self.world.label(node)));
            }
        }
        if let [_, stops @ .., _] = &found.nodes[..]
            && stops.len() <= MOST_STOPS_LABELLED
        {
            for (at, name) in stops.iter().filter_map(|at| drawn(at).zip(self.world.name(*at))) {
                plot.label(at, name);
            }
        }
        plot
    }
}
