//! The routes that were found, in each form of output.

use std::io::{self, Write};

use planum_draw::{Plot, Role};
use planum_io::{OutputFormat, Target, write_features};
use serde::{Serialize, Serializer};

use super::{Route, Routes, Scene};
use crate::earth::Space;
use crate::output::{chain, float_or_null};
use crate::{Answer, Source, text};

impl Routes<'_> {
    fn single(&self) -> Option<&Route> {
        self.found.first().filter(|_| !self.is_batch())
    }

    fn summary(&self, number: fn(f64) -> String) -> String {
        match self.single() {
            Some(Route { length: Some(length), points, .. }) => {
                let bends = text::counted(points.len() - 2, "bend");
                format!(
                    "The route has length {}, with {bends}",
                    self.space().lengths(number)(*length)
                )
            }
            Some(_) => "There is no route".to_owned(),
            None => {
                let reached = self.found.iter().filter(|found| found.reachable).count();
                let trips = text::counted(self.found.len(), "trip");
                format!("Found {} for {trips}", text::counted(reached, "route"))
            }
        }
    }
}

impl Serialize for Routes<'_> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        match self.single() {
            Some(route) => route.serialize(serializer),
            None => serializer.collect_map([("results", &self.found)]),
        }
    }
}

impl Answer for Routes<'_> {
    fn print(&self, out: &mut dyn Write) -> io::Result<()> {
        let has_list = self.found.first().is_some_and(|first| self.is_batch() || first.reachable);
        writeln!(out, "{}{}", self.summary(text::number), if has_list { ":" } else { "." })?;
        if let Some(route) = self.single() {
            return text::list(out, route.points.iter().map(|at| [at.to_string()]));
        }
        let row = |(position, found): (usize, &Route)| {
            let [from, to] = [0, 1].map(|end| self.queries.point(position, end));
            let label = found.source.as_ref().map_or(String::new(), Source::label);
            [
                label,
                format!("{from} to {to}"),
                found.length.map_or("no route".to_owned(), self.space().lengths(text::number)),
            ]
        };
        text::list(out, self.found.iter().enumerate().map(row))
    }

    /// One route is its points in a table; otherwise each route is a line, empty if there is none.
    fn write(&self, out: &mut dyn Write, target: Target) -> io::Result<()> {
        let line = |found: &Route| {
            let line = chain(found.points.iter().copied());
            let line = found.source.iter().fold(line, |line, source| source.describe(line));
            line.with("length", float_or_null(found.length))
        };
        let features: Vec<_> = match self.single().filter(|_| target.format == OutputFormat::Csv) {
            Some(route) => route.points.iter().map(|&at| chain([at])).collect(),
            None => self.found.iter().map(line).collect(),
        };
        write_features(out, target, &features)
    }

    fn space(&self) -> &Space {
        self.scene.space()
    }

    fn plot(&self) -> Plot {
        let (Scene { obstacles, region, .. }, queries) = (self.scene, self.queries);
        let named = region.as_ref().filter(|_| obstacles.name.is_empty()).unwrap_or(obstacles);
        let title = if named.name.is_empty() {
            "Route".to_owned()
        } else {
            format!("Route in {}", named.name)
        };
        let mut plot = self.space().plot(title);
        plot.subtitle(self.summary(text::rounded));
        if !self.explored.is_empty() {
            plot.segments(Role::Muted, "explored", self.explored.iter().copied());
        }
        if let Some(region) = region {
            region.draw(&mut plot, Role::SecondInput, "region");
        }
        obstacles.draw(&mut plot, Role::Input, "obstacles");
        let lines = self.found.iter().map(|found| found.points.iter().map(|at| at.nearest()));
        let ends = |position| [0, 1].map(|end| queries.point(position, end).nearest());
        plot.polylines(Role::Answer, "route", lines);
        plot.points(Role::Answer, "route", (0..queries.len()).flat_map(ends));
        if queries.len() == 1 {
            plot.label(ends(0)[0], "start").label(ends(0)[1], "goal");
        }
        plot
    }
}
