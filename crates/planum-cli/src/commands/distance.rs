//! `planum distance`.

use std::io::{self, Write};
use std::path::PathBuf;

use planum::proximity::{ConvexPolygon, Element, Separation, Set, Site, nearest};
use planum_draw::{Plot, Role};
use planum_io::{Features, Geometries, Geometry, OutputFeature, OutputFormat, Value};
use serde::Serialize;

use crate::coordinate::json_points;
use crate::coordinate::{Coordinate, to_xy};
use crate::failure::{Failure, Result};
use crate::geometry_file::write_features;
use crate::reading::{PAIR_HELP, PairReading, file_name};
use crate::report::{Answer, Output, measure};
use crate::source::Source;
use crate::text;
use crate::units;

/// Find the distance and the nearest points between two files of points, lines or polygons
///
/// The distance is 0 if they meet, as when one lies in a polygon of the other. It is measured in
/// the plane, in the units of the files.
#[derive(clap::Args)]
#[command(after_help = format!(
    "{PAIR_HELP}\n\nExample:\n  planum distance rivers.geojson towns.csv --plot nearest.svg"
))]
pub struct Args {
    /// The first file, or - for standard input
    first: PathBuf,
    /// The second file, or - for standard input
    second: PathBuf,
    /// Compare the convex hulls of the files, and give a line that separates them
    #[arg(long)]
    hulls: bool,
    #[command(flatten)]
    output: Output,
    #[command(flatten)]
    reading: PairReading,
}

pub fn run(args: &Args) -> Result<()> {
    let report = args.output.check([&args.first, &args.second])?;
    let features = args.reading.both_features([&args.first, &args.second])?;
    match features.each_ref().map(Features::geometries) {
        [Geometries::Int(a), Geometries::Int(b)] => {
            report.deliver(Distance::new(args, &features, [a, b])?)
        }
        [Geometries::Float(a), Geometries::Float(b)] => {
            report.deliver(Distance::new(args, &features, [a, b])?)
        }
        _ => unreachable!("both files are read with one type of coordinate"),
    }
}

/// One file, ready to be measured.
struct Side<T> {
    file: String,
    shapes: Vec<Geometry<T>>,
    set: Set<T>,
    hull: Option<ConvexPolygon<T>>,
    /// The feature of each part of the set, or of each corner of the hull.
    owners: Vec<usize>,
}

impl<T: Coordinate> Side<T> {
    fn new(file: String, shapes: Vec<Geometry<T>>, as_hull: bool) -> Result<Self> {
        if shapes.iter().flat_map(vertices).next().is_none() {
            return Err(Failure::Input(format!("{file} has no points, so there is no distance")));
        }
        let (mut set, mut owners, mut hull) = (Set::new(), Vec::new(), None);
        if as_hull {
            let mut points = Vec::new();
            for (feature, shape) in shapes.iter().enumerate() {
                points.extend(vertices(shape));
                owners.resize(points.len(), feature);
            }
            let hull = hull.insert(ConvexPolygon::hull_of(&points)?);
            set.add_polygon(&[hull.corners()])?;
            owners = hull.indices().iter().map(|&at| owners[at]).collect();
        } else {
            for (feature, shape) in shapes.iter().enumerate() {
                set.add_points(&shape.points)?;
                shape.lines.iter().try_for_each(|line| set.add_line(line).map(drop))?;
                shape.polygons.iter().try_for_each(|rings| set.add_polygon(rings).map(drop))?;
                let parts = shape.points.len() + shape.lines.len() + shape.polygons.len();
                owners.resize(owners.len() + parts, feature);
            }
        }
        Ok(Self { file, shapes, set, hull, owners })
    }

    /// The feature at a site. An edge of a hull has one at each end, and its inside has none.
    fn features_at(&self, site: Site) -> [Option<usize>; 2] {
        let corner = |index: usize| Some(self.owners[index % self.owners.len()]);
        match site.element {
            _ if self.hull.is_none() => [Some(self.owners[site.part]), None],
            Element::Vertex { index, .. } => [corner(index), None],
            Element::Edge { index, .. } => [corner(index), corner(index + 1)],
            Element::Interior => [None; 2],
        }
    }

    fn draw(&self, plot: &mut Plot, role: Role) {
        let points = self.shapes.iter().flat_map(|shape| &shape.points);
        let lines = self.shapes.iter().flat_map(|shape| &shape.lines);
        let polygons = self.shapes.iter().flat_map(|shape| &shape.polygons);
        if let Some(hull) = &self.hull {
            let corners = hull.corners().iter().map(|&corner| to_xy(&corner.into()));
            plot.polygon(Role::Muted, "hulls", corners);
        }
        if polygons.clone().next().is_some() {
            let rings = polygons.map(|rings| rings.iter().map(|ring| ring.iter().map(to_xy)));
            plot.polygons(role, &self.file, rings);
        }
        if lines.clone().next().is_some() {
            plot.polylines(role, &self.file, lines.map(|line| line.iter().map(to_xy)));
        }
        if points.clone().next().is_some() {
            plot.points(role, &self.file, points.map(to_xy));
        }
    }
}

fn vertices<T: Copy>(shape: &Geometry<T>) -> impl Iterator<Item = [T; 2]> {
    let chains = shape.lines.iter().chain(shape.polygons.iter().flatten());
    shape.points.iter().chain(chains.flatten()).copied()
}

#[derive(Serialize)]
#[serde(bound = "T: Coordinate")]
struct Separator<T> {
    kind: &'static str,
    #[serde(serialize_with = "json_points")]
    points: [[T; 2]; 2],
}

#[derive(Serialize)]
#[serde(bound = "T: Coordinate")]
struct Distance<T> {
    distance: f64,
    meet: bool,
    points: [[f64; 2]; 2],
    on: [&'static str; 2],
    sources: [Option<Source>; 2],
    #[serde(skip_serializing_if = "Option::is_none")]
    separator: Option<Separator<T>>,
    /// Where each nearest edge of a hull ends.
    #[serde(skip)]
    edge_ends: [Option<Source>; 2],
    #[serde(skip)]
    sides: [Side<T>; 2],
}

impl<T: Coordinate> Distance<T> {
    fn new(args: &Args, features: &[Features; 2], [a, b]: [Vec<Geometry<T>>; 2]) -> Result<Self> {
        let side = |path: &PathBuf, shapes| Side::new(file_name(path), shapes, args.hulls);
        let sides = [side(&args.first, a)?, side(&args.second, b)?];
        let found = nearest(&sides[0].set, &sides[1].set)?;
        let [sources, edge_ends] = [0, 1].map(|end| {
            [0, 1].map(|side| {
                let feature = sides[side].features_at(found.sites[side])[end]?;
                Some(features[side].get(feature).source().into())
            })
        });
        let hulls = sides[0].hull.as_ref().zip(sides[1].hull.as_ref());
        let separator = hulls.and_then(|(a, b)| a.separation(b)).map(|line| {
            let (kind, a, b) = match line {
                Separation::EdgeOfFirst(a, b) => ("edge_of_first", a, b),
                Separation::EdgeOfSecond(a, b) => ("edge_of_second", a, b),
                Separation::Across(a, b) => ("across", a, b),
            };
            Separator { kind, points: [a.into(), b.into()] }
        });
        Ok(Self {
            distance: measure("distance", units::length(found.distance)),
            meet: found.meet,
            points: found.sites.map(|site| units::place(site.point)),
            on: found.sites.map(|site| match site.element {
                Element::Vertex { .. } => "vertex",
                Element::Edge { .. } => "edge",
                Element::Interior => "interior",
            }),
            sources,
            separator,
            edge_ends,
            sides,
        })
    }

    fn summary(&self, number: fn(f64) -> String) -> String {
        let subject = if self.sides[0].hull.is_some() { "The hulls" } else { "They" };
        let verb = if self.meet { "meet" } else { "do not meet" };
        format!("{subject} {verb}: distance {}", number(self.distance))
    }

    fn place(&self, side: usize) -> String {
        let called = |source: &Source| match &source.name {
            Some(name) => format!("{name} ({})", source.place()),
            None => source.place(),
        };
        match (&self.sources[side], &self.edge_ends[side], self.on[side]) {
            (None, ..) => "inside the hull".to_owned(),
            (Some(start), Some(end), _) => format!("between {} and {}", called(start), called(end)),
            (Some(source), _, "edge") => format!("on an edge of {}", called(source)),
            (Some(source), _, "interior") => format!("inside {}", called(source)),
            (Some(source), ..) => called(source),
        }
    }
}

impl<T: Coordinate> Answer for Distance<T> {
    fn print(&self, out: &mut dyn Write) -> io::Result<()> {
        writeln!(out, "{}", self.summary(text::number))?;
        let row = |at: usize| {
            [self.sides[at].file.clone(), text::point(&self.points[at]), self.place(at)]
        };
        text::list(out, (0..2).map(row))?;
        let Some(Separator { kind, points }) = &self.separator else { return Ok(()) };
        let [a, b] = points.each_ref().map(text::point);
        let line = if *kind == "across" { "Any perpendicular between" } else { "The line through" };
        writeln!(out, "{line} {a} and {b} separates them.")
    }

    /// A table lists the two points; the geometry formats hold the line between them.
    fn write(&self, out: &mut dyn Write, format: OutputFormat) -> io::Result<()> {
        let source = |side: usize| self.sources[side].as_ref();
        let index = |side| source(side).map_or(Value::Null, |at| Value::Int(at.index as i64));
        let name =
            |side| source(side).and_then(|at| at.name.clone()).map_or(Value::Null, Value::Text);
        let measured =
            |shape| OutputFeature::new(shape).with("distance", Value::Float(self.distance));
        let features = if format == OutputFormat::Csv {
            let row = |side: usize| {
                let point = measured(Geometry::point(self.points[side]));
                point.with("index", index(side)).with("name", name(side))
            };
            vec![row(0), row(1)]
        } else {
            let [a, b] = self.points;
            let shape =
                measured(if a == b { Geometry::point(a) } else { Geometry::line(vec![a, b]) });
            let shape = shape.with("index_a", index(0)).with("name_a", name(0));
            vec![shape.with("index_b", index(1)).with("name_b", name(1))]
        };
        write_features(out, format, &features)
    }

    fn plot(self) -> Plot {
        let [first, second] = &self.sides;
        let mut plot = Plot::new(format!("From {} to {}", first.file, second.file));
        plot.subtitle(self.summary(text::rounded));
        first.draw(&mut plot, Role::Input);
        second.draw(&mut plot, Role::SecondInput);
        if let Some(line) = self.separator.as_ref().filter(|line| line.kind != "across") {
            plot.segments(
                Role::SecondAnswer,
                "separating edge",
                [line.points.each_ref().map(to_xy)],
            );
        }
        if !self.meet {
            plot.segments(Role::Answer, "shortest way", [self.points]);
        }
        plot.points(
            Role::Answer,
            if self.meet { "common point" } else { "nearest points" },
            self.points,
        );
        for side in (0..2).filter(|&side| self.edge_ends[side].is_none()) {
            if let Some(source) = &self.sources[side] {
                plot.label(self.points[side], source.label());
            }
        }
        plot
    }
}
