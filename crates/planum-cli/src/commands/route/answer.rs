//! The routes that were found, in each form of output.

use std::io::{self, Write};

use planum::path::Step;
use planum::route::{Route, Router, Waypoint, hull_detour};
use planum::{End, Error};
use planum_draw::{Plot, Role};
use planum_io::{Geometry, Number, OutputFeature, OutputFormat, Rows, Value};
use serde::Serialize;

use super::scene::Layer;
use super::{Algorithm, Args};
use crate::coordinate::{Coordinate, json_points, to_xy};
use crate::failure::{Failure, Result};
use crate::geometry_file::write_features;
use crate::progress::in_batches;
use crate::reading::file_name;
use crate::report::{Answer, measure};
use crate::source::Source;
use crate::text;
use crate::units;

#[derive(Serialize)]
struct Found {
    /// Tells "no route" from a length past the range of `f64`, which is null too.
    reachable: bool,
    length: Option<f64>,
    #[serde(serialize_with = "json_points")]
    points: Vec<[Number; 2]>,
    #[serde(skip_serializing_if = "Option::is_none")]
    source: Option<Source>,
}

impl Found {
    fn new<T: Coordinate>(route: Option<Route<T>>, source: Option<Source>) -> Self {
        let point = |waypoint: &Waypoint<T>| match *waypoint {
            Waypoint::Given(at) => [at.x, at.y].map(T::written),
            Waypoint::Crossing(at) => units::place(at).map(Number::Float),
        };
        let points = route.iter().flat_map(|route| &route.waypoints).map(point).collect();
        let length = route.map(|route| measure("length", units::length(route.length)));
        Self { reachable: length.is_some(), length, points, source }
    }

    fn drawn(&self) -> impl Iterator<Item = [f64; 2]> {
        self.points.iter().map(|point| point.map(Number::to_f64))
    }
}

pub struct Routes<T> {
    obstacles: Layer<T>,
    region: Option<Layer<T>>,
    queries: Vec<[[T; 2]; 2]>,
    found: Vec<Found>,
    is_batch: bool,
    /// The lines of sight that the search for a single route took up.
    explored: Vec<[[f64; 2]; 2]>,
}

impl<T: Coordinate> Routes<T> {
    pub fn find(
        args: &Args,
        obstacles: Layer<T>,
        region: Option<Layer<T>>,
        queries: Vec<[[T; 2]; 2]>,
        rows: Option<&Rows<4>>,
        wants_plot: bool,
    ) -> Result<Self> {
        let mut explored = Vec::new();
        let routes = if args.algorithm == Algorithm::Hull {
            let vertices = obstacles.polygons.concat().concat();
            let corners: Vec<_> =
                planum::convex_hull(&vertices)?.into_iter().map(|at| vertices[at]).collect();
            queries.iter().map(|[from, to]| hull_detour(&corners, from, to).map(Some)).collect()
        } else {
            let router = match &region {
                Some(region) => Router::within(&obstacles.polygons, &region.polygons)?,
                None => Router::new(&obstacles.polygons)?,
            };
            if let ([[from, to]], true) = (&queries[..], wants_plot) {
                vec![router.route_observed(from, to, &mut |step: Step<Waypoint<T>>| {
                    if let Step::Push { node, parent: Some(parent), .. } = step {
                        explored.push([parent, node].map(|at| units::place(at.to_f64())));
                    }
                })]
            } else {
                in_batches(&queries, |batch| router.route_all(batch))
            }
        };
        let found = routes.into_iter().enumerate().map(|(position, route)| {
            let source: Option<Source> = rows.map(|rows| rows.source(position).into());
            let route = route.map_err(|error| {
                let cause = explain(&error, &obstacles, &queries[position]);
                Failure::Input(match args.queries.as_ref().zip(source.as_ref()) {
                    Some((path, source)) => {
                        format!("{}, {}: {cause}", file_name(path), source.place())
                    }
                    None => cause,
                })
            })?;
            Ok(Found::new(route, source))
        });
        let found = found.collect::<Result<_>>()?;
        Ok(Self { obstacles, region, queries, found, is_batch: rows.is_some(), explored })
    }

    fn summary(&self, number: fn(f64) -> String) -> String {
        match &self.found[..] {
            [Found { length: Some(length), points, .. }] if !self.is_batch => {
                format!(
                    "The route has length {}, with {}",
                    number(*length),
                    text::counted(points.len() - 2, "bend")
                )
            }
            [_] if !self.is_batch => "There is no route".to_owned(),
            all => {
                let reached = all.iter().filter(|found| found.reachable).count();
                format!(
                    "Found {} for {}",
                    text::counted(reached, "route"),
                    text::counted(all.len(), "trip")
                )
            }
        }
    }
}

fn explain<T: Coordinate>(error: &Error, obstacles: &Layer<T>, ends: &[[T; 2]; 2]) -> String {
    let at = |end: End| format!("the {end} {}", text::point(&ends[usize::from(end == End::Goal)]));
    match *error {
        Error::InsideObstacle { end, index } => {
            let source = &obstacles.sources[index];
            format!(
                "{} is inside obstacle {} ({}, {})",
                at(end),
                source.label(),
                obstacles.file,
                source.place()
            )
        }
        Error::OutsideRegion { end } => format!("{} is outside the region of --within", at(end)),
        Error::InsideHull { .. } => format!("{error}; use --algorithm auto"),
        _ => error.to_string(),
    }
}

impl<T> Serialize for Routes<T> {
    fn serialize<S: serde::Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        if self.is_batch {
            serializer.collect_map([("results", &self.found)])
        } else {
            self.found[0].serialize(serializer)
        }
    }
}

impl<T: Coordinate> Answer for Routes<T> {
    fn print(&self, out: &mut dyn Write) -> io::Result<()> {
        let has_list = self.found.first().is_some_and(|first| self.is_batch || first.reachable);
        writeln!(out, "{}{}", self.summary(text::number), if has_list { ":" } else { "." })?;
        if !self.is_batch {
            return text::list(out, self.found[0].points.iter().map(|at| [text::point(at)]));
        }
        text::list(
            out,
            self.queries.iter().zip(&self.found).map(|([from, to], found)| {
                let label = found.source.as_ref().map_or(String::new(), Source::label);
                let length = found.length.map_or("no route".to_owned(), text::number);
                [label, format!("{} to {}", text::point(from), text::point(to)), length]
            }),
        )
    }

    /// One route is its points in a table; otherwise each route is a line, empty if there is none.
    fn write(&self, out: &mut dyn Write, format: OutputFormat) -> io::Result<()> {
        let features: Vec<_> = if format == OutputFormat::Csv && !self.is_batch {
            self.found[0].points.iter().map(|&at| OutputFeature::new(Geometry::point(at))).collect()
        } else {
            let line = |found: &Found| {
                let line = OutputFeature::new(Geometry::line(found.points.clone()));
                let line = found.source.iter().fold(line, |line, source| source.describe(line));
                line.with("length", found.length.map_or(Value::Null, Value::Float))
            };
            self.found.iter().map(line).collect()
        };
        write_features(out, format, &features)
    }

    fn plot(self) -> Plot {
        let file = self
            .region
            .as_ref()
            .filter(|_| self.obstacles.file.is_empty())
            .unwrap_or(&self.obstacles);
        let mut plot = Plot::new(format!("Route in {}", file.file));
        plot.subtitle(self.summary(text::rounded));
        if !self.explored.is_empty() {
            plot.segments(Role::Muted, "explored", self.explored.iter().copied());
        }
        if let Some(region) = &self.region {
            plot.polygons(Role::SecondInput, "region", region.drawn());
        }
        if !self.obstacles.polygons.is_empty() {
            plot.polygons(Role::Input, "obstacles", self.obstacles.drawn());
        }
        plot.polylines(Role::Answer, "route", self.found.iter().map(Found::drawn));
        plot.points(Role::Answer, "route", self.queries.as_flattened().iter().map(to_xy));
        if let [[from, to]] = &self.queries[..] {
            plot.label(to_xy(from), "start").label(to_xy(to), "goal");
        }
        plot
    }
}
