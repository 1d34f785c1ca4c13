//! `planum enclose`.

use std::f64::consts::TAU;
use std::io::{self, Write};
use std::path::PathBuf;

use planum::enclose;
use planum_draw::{Plot, PointCloud, Role};
use planum_io::{Geometry, OutputFeature, OutputFormat, Value};
use serde::Serialize;

use crate::coordinate::json_points;
use crate::coordinate::{Coordinate, to_xy};
use crate::failure::{Failure, Result};
use crate::geometry_file::write_features;
use crate::reading::{Reading, file_name};
use crate::report::{Answer, Output, measure};
use crate::source::Source;
use crate::text;
use crate::units;

/// Find the least rectangle, strip or circle that holds all points
///
/// -o writes a rectangle or a strip as a polygon, and a circle as its centre with a radius. WKT has
/// no attributes, so there a circle is a polygon of 360 sides drawn round it.
#[derive(clap::Args)]
#[command(after_help = "Example:\n  planum enclose towns.csv --shape circle --plot circle.svg")]
pub struct Args {
    /// The file of points, or - for standard input
    #[arg(value_name = "POINTS")]
    file: PathBuf,
    /// What to enclose them in
    #[arg(long, value_enum, default_value = "rectangle")]
    shape: Kind,
    #[command(flatten)]
    output: Output,
    #[command(flatten)]
    reading: Reading,
}

#[derive(Clone, Copy, clap::ValueEnum)]
enum Kind {
    /// The rectangle of least area, at any angle
    Rectangle,
    /// The two parallel lines that are closest together
    Strip,
    /// The circle of least radius
    Circle,
}

pub fn run(args: &Args) -> Result<()> {
    let report = args.output.check([&args.file])?;
    let rows = args.reading.rows::<2>(&args.file)?;
    let file = file_name(&args.file);
    with_coords!(rows.coords(), |points| {
        if points.is_empty() {
            return Err(Failure::Input(format!("{file}: there are no points to enclose")));
        }
        let (shape, support) = Shape::round(points, args.shape)?;
        let mut cloud = PointCloud::new();
        if report.wants_plot() {
            cloud.extend(points.iter().map(to_xy));
        }
        let sources: Vec<Source> = support.iter().map(|&at| rows.source(at).into()).collect();
        report.deliver(Enclosure {
            shape,
            indices: sources.iter().map(|source| source.index).collect(),
            points: support.iter().map(|&at| points[at]).collect(),
            sources,
            count: points.len(),
            file,
            cloud,
        })
    })
}

#[derive(Serialize)]
#[serde(tag = "shape", rename_all = "lowercase")]
enum Shape {
    Rectangle { corners: [[f64; 2]; 4], area: f64, sides: [f64; 2] },
    Strip { width: f64, corners: [[f64; 2]; 4] },
    Circle { center: [f64; 2], radius: f64 },
}

impl Shape {
    /// The shape, and the positions of the points that fix it.
    fn round<T: Coordinate>(points: &[[T; 2]], kind: Kind) -> Result<(Self, Vec<usize>)> {
        let xy =
            |at: planum::Point<f64>| units::place(at).map(|v| measure("coordinate of a corner", v));
        Ok(match kind {
            Kind::Rectangle => {
                let found = enclose::rectangle(points)?;
                let (corners, area) =
                    (found.corners.map(xy), measure("area", units::area(found.area)));
                let sides =
                    found.sides.map(|side| measure("length of a side", units::length(side)));
                (Self::Rectangle { corners, area, sides }, found.indices)
            }
            Kind::Strip => {
                let found = enclose::strip(points)?;
                let width = measure("width", units::length(found.width));
                (Self::Strip { width, corners: found.corners.map(xy) }, found.indices)
            }
            Kind::Circle => {
                let found = enclose::circle(points)?;
                let radius = measure("radius", units::length(found.radius));
                (Self::Circle { center: units::place(found.center), radius }, found.indices)
            }
        })
    }

    /// What the shape is called, and the name and value of what it makes least.
    fn summary(&self) -> (&'static str, &'static str, f64) {
        match *self {
            Self::Rectangle { area, .. } => ("smallest rectangle", "area", area),
            Self::Strip { width, .. } => ("narrowest strip", "width", width),
            Self::Circle { radius, .. } => ("smallest circle", "radius", radius),
        }
    }
}

#[derive(Serialize)]
#[serde(bound = "T: Coordinate")]
struct Enclosure<T> {
    #[serde(flatten)]
    shape: Shape,
    indices: Vec<u64>,
    #[serde(serialize_with = "json_points")]
    points: Vec<[T; 2]>,
    sources: Vec<Source>,
    /// How many points were read.
    count: usize,
    #[serde(skip)]
    file: String,
    #[serde(skip)]
    cloud: PointCloud,
}

impl<T: Coordinate> Enclosure<T> {
    /// The points that fix the shape, each once.
    fn support(&self) -> Vec<(&[T; 2], &Source)> {
        let all = self.points.iter().zip(&self.sources).enumerate();
        all.filter(|(at, (_, source))| !self.indices[..*at].contains(&source.index))
            .map(|(_, item)| item)
            .collect()
    }
}

impl<T: Coordinate> Answer for Enclosure<T> {
    fn print(&self, out: &mut dyn Write) -> io::Result<()> {
        let (name, measure, value) = self.shape.summary();
        let count = text::counted(self.count, "point");
        write!(out, "The {name} round {count} has {measure} {}", text::number(value))?;
        match &self.shape {
            Shape::Rectangle { corners, sides, .. } => {
                let [first, second] = sides.map(text::number);
                writeln!(out, ", sides {first} and {second}, and these corners:")?;
                text::list(out, corners.iter().map(|corner| [text::point(corner)]))?;
            }
            Shape::Strip { .. } => writeln!(out, ".")?,
            Shape::Circle { center, .. } => writeln!(out, " and centre {}.", text::point(center))?,
        }
        writeln!(out, "It rests on:")?;
        let row = |(at, source): (_, &Source)| {
            [source.name.clone().unwrap_or_default(), text::point(at), source.place()]
        };
        text::list(out, self.support().into_iter().map(row))
    }

    fn write(&self, out: &mut dyn Write, format: OutputFormat) -> io::Result<()> {
        let geometry = match self.shape {
            Shape::Rectangle { corners, .. } | Shape::Strip { corners, .. } => {
                match self.points.len() {
                    1 => Geometry::point(corners[0]),
                    2 => Geometry::line(corners[..2].to_vec()),
                    _ => Geometry::polygon(vec![corners.to_vec()]),
                }
            }
            Shape::Circle { center: [x, y], radius }
                if format == OutputFormat::Wkt && radius > 0.0 =>
            {
                let reach = radius / (TAU / 720.0).cos();
                let turns = (0..360).map(|degree| (f64::from(degree) * TAU / 360.0).sin_cos());
                Geometry::polygon(vec![
                    turns.map(|(sin, cos)| [x + reach * cos, y + reach * sin]).collect(),
                ])
            }
            Shape::Circle { center, .. } => Geometry::point(center),
        };
        let (_, measure, value) = self.shape.summary();
        write_features(
            out,
            format,
            &[OutputFeature::new(geometry).with(measure, Value::Float(value))],
        )
    }

    fn plot(mut self) -> Plot {
        let (name, measure, value) = self.shape.summary();
        let mut plot = Plot::new(format!("The {name} round {}", self.file));
        let cloud = std::mem::take(&mut self.cloud);
        plot.subtitle(format!("{measure} {}", text::rounded(value)));
        plot.cloud(Role::Input, text::counted(self.count, "point"), cloud);
        match self.shape {
            Shape::Rectangle { corners, .. } => plot.polygon(Role::Answer, name, corners),
            Shape::Strip { corners: [a, b, c, d], .. } => {
                plot.segments(Role::Answer, name, [[a, b], [c, d]])
            }
            Shape::Circle { center, radius } => plot
                .circles(Role::Answer, name, [(center, radius)])
                .points(Role::SecondAnswer, "centre", [center]),
        };
        plot.points(Role::Answer, name, self.points.iter().map(to_xy));
        for (at, source) in self.support() {
            plot.label(to_xy(at), source.label());
        }
        plot
    }
}
