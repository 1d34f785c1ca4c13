//! `planum hull`.

mod streaming;

use std::io::{self, Write};
use std::path::PathBuf;

use planum::hull::{self, Options};
use planum::polygon::{ring_area, ring_perimeter};
use planum_draw::{Plot, PointCloud, Role};
use planum_io::{Geometry, OutputFeature, OutputFormat, Value};
use serde::Serialize;

use crate::coordinate::json_points;
use crate::coordinate::{Coordinate, to_xy};
use crate::failure::Result;
use crate::geometry_file::write_features;
use crate::reading::{Reading, file_name};
use crate::report::{Answer, Output, measure};
use crate::source::Source;
use crate::text;
use crate::units;
use streaming::Found;

/// Find the convex hull of points, or of the vertices of geometries
///
/// The corners run counter-clockwise from the least point by x, then y. Tables are streamed, so
/// they may be larger than memory.
#[derive(clap::Args)]
#[command(after_help = "Example:\n  planum hull towns.csv --plot hull.svg -o hull.geojson")]
pub struct Args {
    /// The file of points, or - for standard input
    #[arg(value_name = "POINTS")]
    file: PathBuf,
    /// How to find it; all give the same answer
    #[arg(long, value_enum, default_value = "auto")]
    algorithm: Algorithm,
    /// Also list the points along the edges
    #[arg(long)]
    keep_collinear: bool,
    /// Before a textbook algorithm, discard the points inside the four extreme ones
    #[arg(long)]
    quick_elimination: bool,
    #[command(flatten)]
    output: Output,
    #[command(flatten)]
    reading: Reading,
}

#[derive(Clone, Copy, clap::ValueEnum)]
enum Algorithm {
    /// The fastest, and the only one that streams
    Auto,
    /// Andrew's monotone chain, O(n log n)
    Andrew,
    /// Graham's scan, O(n log n)
    Graham,
    /// Jarvis's march, O(nh)
    Jarvis,
    /// Every pair against every point, O(n³)
    Brute,
}

pub fn run(args: &Args, threads: usize) -> Result<()> {
    let report = args.output.check([&args.file])?;
    let mut cloud = report.wants_plot().then(PointCloud::new);
    let algorithm = match args.algorithm {
        // The unit of exact decimals is known only at the end of the file.
        Algorithm::Auto if args.reading.decimal => hull::Algorithm::Auto,
        Algorithm::Auto => {
            return match streaming::hull(args, threads, cloud.as_mut())? {
                (count, Found::Whole(corners)) => {
                    report.deliver(Hull::new(args, corners, count, cloud)?)
                }
                (count, Found::Float(corners)) => {
                    report.deliver(Hull::new(args, corners, count, cloud)?)
                }
            };
        }
        Algorithm::Andrew => hull::Algorithm::Andrew,
        Algorithm::Graham => hull::Algorithm::Graham,
        Algorithm::Jarvis => hull::Algorithm::Jarvis,
        Algorithm::Brute => hull::Algorithm::BruteForce,
    };
    let options = Options::new()
        .algorithm(algorithm)
        .keep_collinear(args.keep_collinear)
        .quick_elimination(args.quick_elimination);
    let rows = args.reading.rows::<2>(&args.file)?;
    with_coords!(rows.coords(), |points| {
        cloud.iter_mut().for_each(|cloud| cloud.extend(points.iter().map(to_xy)));
        let hull = hull::convex_hull_with(points, options)?;
        let corners = hull.into_iter().map(|at| (points[at], rows.source(at).into())).collect();
        report.deliver(Hull::new(args, corners, points.len() as u64, cloud)?)
    })
}

#[derive(Serialize)]
#[serde(bound = "T: Coordinate")]
struct Hull<T> {
    indices: Vec<u64>,
    #[serde(serialize_with = "json_points")]
    points: Vec<[T; 2]>,
    area: f64,
    perimeter: f64,
    sources: Vec<Source>,
    /// How many points were read.
    count: u64,
    #[serde(skip)]
    context: Context,
}

struct Context {
    file: String,
    noun: &'static str,
    is_flat: bool,
    cloud: Option<PointCloud>,
}

impl<T: Coordinate> Hull<T> {
    fn new(
        args: &Args,
        corners: Vec<([T; 2], Source)>,
        count: u64,
        cloud: Option<PointCloud>,
    ) -> Result<Self> {
        let (points, sources): (Vec<_>, Vec<_>) = corners.into_iter().unzip();
        let is_flat = points
            .windows(3)
            .all(|w| planum::orient(w[0], w[1], w[2]) == Ok(planum::Turn::Collinear));
        let noun = if args.keep_collinear { "boundary point" } else { "corner" };
        Ok(Self {
            indices: sources.iter().map(|source| source.index).collect(),
            area: measure("area", units::area(ring_area(&points)?)),
            perimeter: measure("perimeter", units::length(ring_perimeter(&points)?)),
            context: Context { file: file_name(&args.file), noun, is_flat, cloud },
            points,
            sources,
            count,
        })
    }

    fn size(&self) -> String {
        text::counted(self.points.len(), self.context.noun)
    }
}

impl<T: Coordinate> Answer for Hull<T> {
    fn print(&self, out: &mut dyn Write) -> io::Result<()> {
        let order = match self.points.len() {
            0 => return writeln!(out, "There are no points, so the hull is empty."),
            1 => "",
            _ if self.context.is_flat => ", on one line",
            _ => ", counter-clockwise",
        };
        writeln!(
            out,
            "The hull of {} has {}{order}:",
            text::counted(self.count, "point"),
            self.size()
        )?;
        let corners = self.points.iter().zip(&self.sources);
        text::list(
            out,
            corners.map(|(at, source)| {
                [source.name.clone().unwrap_or_default(), text::point(at), source.place()]
            }),
        )?;
        writeln!(
            out,
            "area {}, perimeter {}",
            text::number(self.area),
            text::number(self.perimeter)
        )
    }

    /// A table lists the corners; the geometry formats hold the shape.
    fn write(&self, out: &mut dyn Write, format: OutputFormat) -> io::Result<()> {
        let features: Vec<_> = if format == OutputFormat::Csv || self.points.is_empty() {
            let corners = self.points.iter().zip(&self.sources);
            corners
                .map(|(&at, source)| source.describe(OutputFeature::new(Geometry::point(at))))
                .collect()
        } else {
            let shape = match self.points[..] {
                [only] => Geometry::point(only),
                _ if self.context.is_flat => Geometry::line(self.points.clone()),
                _ => Geometry::polygon(vec![self.points.clone()]),
            };
            let shape = OutputFeature::new(shape).with("area", Value::Float(self.area));
            vec![shape.with("perimeter", Value::Float(self.perimeter))]
        };
        write_features(out, format, &features)
    }

    fn plot(self) -> Plot {
        let mut plot = Plot::new(format!("Convex hull of {}", self.context.file));
        let (area, perimeter) = (text::rounded(self.area), text::rounded(self.perimeter));
        plot.subtitle(format!("{}, area {area}, perimeter {perimeter}", self.size()))
            .cloud(
                Role::Input,
                text::counted(self.count, "point"),
                self.context.cloud.unwrap_or_default(),
            )
            .polygon(Role::Answer, "hull", self.points.iter().map(to_xy))
            .points(Role::Answer, "hull", self.points.iter().map(to_xy));
        for (at, source) in self.points.iter().zip(&self.sources) {
            plot.label(to_xy(at), source.label());
        }
        plot
    }
}
