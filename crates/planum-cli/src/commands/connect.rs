//! `planum connect`.

use std::io::{self, Write};
use std::path::PathBuf;

use planum::polygon::{connect, ring_area, ring_perimeter};
use planum_draw::{Plot, Role};
use planum_io::{Geometry, OutputFeature, OutputFormat, Value};
use serde::Serialize;

use crate::coordinate::json_points;
use crate::coordinate::{Coordinate, to_xy};
use crate::failure::{Failure, Result, note};
use crate::geometry_file::write_features;
use crate::reading::{Reading, file_name};
use crate::report::{Answer, Output, measure};
use crate::source::Source;
use crate::text;
use crate::units;

const MOST_LABELLED: usize = 100;

/// Join points into a polygon that does not cross itself
///
/// It starts at the least point by x, then y, and visits every other distinct point by its angle
/// about that one, counter-clockwise. It is not the shortest such polygon.
#[derive(clap::Args)]
#[command(after_help = "Example:\n  planum connect towns.csv --plot ring.svg -o ring.geojson")]
pub struct Args {
    /// The file of points, or - for standard input
    #[arg(value_name = "POINTS")]
    file: PathBuf,
    #[command(flatten)]
    output: Output,
    #[command(flatten)]
    reading: Reading,
}

pub fn run(args: &Args) -> Result<()> {
    let report = args.output.check([&args.file])?;
    let rows = args.reading.rows::<2>(&args.file)?;
    let file = file_name(&args.file);
    with_coords!(rows.coords(), |all| {
        let ring = connect(all).map_err(|error| {
            let cause = match all.len() {
                found @ ..3 => planum::Error::TooFewPoints { needed: 3, found },
                _ => error,
            };
            Failure::Input(format!("{file}: cannot make a polygon: {cause}"))
        })?;
        if ring.len() < all.len() {
            note(format!("left out {}", text::counted(all.len() - ring.len(), "repeated point")));
        }
        let points: Vec<_> = ring.iter().map(|&at| all[at]).collect();
        let sources: Vec<Source> = ring.iter().map(|&at| rows.source(at).into()).collect();
        report.deliver(Connected {
            indices: sources.iter().map(|source| source.index).collect(),
            area: measure("area", units::area(ring_area(&points)?)),
            perimeter: measure("perimeter", units::length(ring_perimeter(&points)?)),
            points,
            sources,
            file,
        })
    })
}

#[derive(Serialize)]
#[serde(bound = "T: Coordinate")]
struct Connected<T> {
    indices: Vec<u64>,
    #[serde(serialize_with = "json_points")]
    points: Vec<[T; 2]>,
    area: f64,
    perimeter: f64,
    sources: Vec<Source>,
    #[serde(skip)]
    file: String,
}

impl<T: Coordinate> Answer for Connected<T> {
    fn print(&self, out: &mut dyn Write) -> io::Result<()> {
        let size = text::counted(self.points.len(), "point");
        writeln!(out, "A simple polygon through {size}, counter-clockwise:")?;
        let rows = self.points.iter().zip(&self.sources).map(|(at, source)| {
            [source.name.clone().unwrap_or_default(), text::point(at), source.place()]
        });
        text::list(out, rows)?;
        let (area, perimeter) = (text::number(self.area), text::number(self.perimeter));
        writeln!(out, "area {area}, perimeter {perimeter}")
    }

    /// A table lists the points in order; the geometry formats hold the shape.
    fn write(&self, out: &mut dyn Write, format: OutputFormat) -> io::Result<()> {
        let features: Vec<_> = if format == OutputFormat::Csv {
            let row = |(&at, source): (&[T; 2], &Source)| {
                source.describe(OutputFeature::new(Geometry::point(at)))
            };
            self.points.iter().zip(&self.sources).map(row).collect()
        } else {
            let shape = OutputFeature::new(Geometry::polygon(vec![self.points.clone()]));
            let shape = shape.with("area", Value::Float(self.area));
            vec![shape.with("perimeter", Value::Float(self.perimeter))]
        };
        write_features(out, format, &features)
    }

    fn plot(self) -> Plot {
        let mut plot = Plot::new(format!("A simple polygon through {}", self.file));
        let (area, perimeter) = (text::rounded(self.area), text::rounded(self.perimeter));
        let size = text::counted(self.points.len(), "point");
        plot.subtitle(format!("area {area}, perimeter {perimeter}"))
            .polygon(Role::Answer, "polygon", self.points.iter().map(to_xy))
            .points(Role::Answer, size, self.points.iter().map(to_xy))
            .points(Role::SecondAnswer, "pivot", [to_xy(&self.points[0])]);
        // In a crowd, only the pivot is named.
        let named = if self.points.len() <= MOST_LABELLED { self.points.len() } else { 1 };
        for (at, source) in self.points.iter().zip(&self.sources).take(named) {
            plot.label(to_xy(at), source.label());
        }
        plot
    }
}
