//! The arguments and the answer that `closest` and `farthest` share.

use std::io::{self, Write};
use std::path::PathBuf;

use planum::pairs::Pair;
use planum_draw::{Plot, Role};
use planum_io::{Geometry, OutputFeature, OutputFormat, Rows, Value};
use serde::Serialize;

use crate::coordinate::json_points;
use crate::coordinate::{Coordinate, to_xy};
use crate::failure::{Failure, Result};
use crate::geometry_file::write_features;
use crate::reading::{Reading, file_name};
use crate::report::{Answer, Output, Report, measure};
use crate::source::Source;
use crate::text;
use crate::units;

#[derive(clap::Args)]
pub struct Question {
    /// The file of points, or - for standard input
    #[arg(value_name = "POINTS")]
    file: PathBuf,
    /// How distance is measured
    #[arg(long, value_enum, default_value = "euclidean")]
    metric: Metric,
    #[command(flatten)]
    output: Output,
    #[command(flatten)]
    reading: Reading,
}

#[derive(Clone, Copy, clap::ValueEnum, Serialize)]
#[serde(rename_all = "lowercase")]
enum Metric {
    /// The straight line
    Euclidean,
    /// |dx| + |dy|
    Manhattan,
    /// The greater of |dx| and |dy|
    Chebyshev,
}

impl Question {
    pub fn metric(&self) -> planum::Metric {
        match self.metric {
            Metric::Euclidean => planum::Metric::Euclidean,
            Metric::Manhattan => planum::Metric::Manhattan,
            Metric::Chebyshev => planum::Metric::Chebyshev,
        }
    }

    /// Checks the outputs, and reads two or more points.
    pub fn open(&self) -> Result<(Report<'_>, Rows<2>)> {
        let report = self.output.check([&self.file])?;
        let rows = self.reading.rows::<2>(&self.file)?;
        let count = with_coords!(rows.coords(), |points| points.len());
        if count < 2 {
            let (file, found) = (file_name(&self.file), text::counted(count, "point"));
            return Err(Failure::Input(format!("{file} has {found}, and a pair needs at least 2")));
        }
        Ok((report, rows))
    }
}

#[derive(Serialize)]
#[serde(bound = "T: Coordinate")]
pub struct FoundPair<'a, T> {
    indices: [u64; 2],
    #[serde(serialize_with = "json_points")]
    points: [[T; 2]; 2],
    distance: f64,
    metric: Metric,
    sources: [Source; 2],
    /// How many points were read.
    count: usize,
    #[serde(skip)]
    superlative: &'static str,
    #[serde(skip)]
    file: String,
    #[serde(skip)]
    all: &'a [[T; 2]],
}

impl<'a, T: Coordinate> FoundPair<'a, T> {
    pub fn new(
        superlative: &'static str,
        question: &Question,
        rows: &Rows<2>,
        all: &'a [[T; 2]],
        pair: Pair,
    ) -> Self {
        let sources = pair.indices.map(|at| Source::from(rows.source(at)));
        Self {
            indices: sources.each_ref().map(|source| source.index),
            points: pair.indices.map(|at| all[at]),
            distance: measure("distance", units::length(pair.distance)),
            metric: question.metric,
            sources,
            count: all.len(),
            superlative,
            file: file_name(&question.file),
            all,
        }
    }

    fn distance_name(&self) -> &'static str {
        match self.metric {
            Metric::Euclidean => "distance",
            Metric::Manhattan => "Manhattan distance",
            Metric::Chebyshev => "Chebyshev distance",
        }
    }

    fn ends(&self) -> impl ExactSizeIterator<Item = (&[T; 2], &Source)> {
        self.points.iter().zip(&self.sources)
    }
}

impl<T: Coordinate> Answer for FoundPair<'_, T> {
    fn print(&self, out: &mut dyn Write) -> io::Result<()> {
        writeln!(out, "The {} pair of {}:", self.superlative, text::counted(self.count, "point"))?;
        let rows = self.ends().map(|(at, source)| {
            [source.name.clone().unwrap_or_default(), text::point(at), source.place()]
        });
        text::list(out, rows)?;
        let remark = if self.points[0] == self.points[1] { ": the points are equal" } else { "" };
        writeln!(out, "{} {}{remark}", self.distance_name(), text::number(self.distance))
    }

    /// A table lists the two points; the geometry formats hold the segment between them.
    fn write(&self, out: &mut dyn Write, format: OutputFormat) -> io::Result<()> {
        let with_distance =
            |shape: OutputFeature<T>| shape.with("distance", Value::Float(self.distance));
        if format == OutputFormat::Csv {
            let rows = self.ends().map(|(&at, source)| {
                with_distance(source.describe(OutputFeature::new(Geometry::point(at))))
            });
            return write_features(out, format, &rows.collect::<Vec<_>>());
        }
        // A line between equal points is not a valid geometry.
        let shape = OutputFeature::new(match self.points {
            [a, b] if a == b => Geometry::point(a),
            ends => Geometry::line(ends.to_vec()),
        });
        let shape = Source::describe_pair(&self.sources, shape);
        write_features(out, format, &[with_distance(shape)])
    }

    fn plot(self) -> Plot {
        let legend = format!("{} pair", self.superlative);
        let ends = self.points.each_ref().map(to_xy);
        let [first, second] = self.sources.each_ref().map(Source::label);
        let distance = format!("{} {}", self.distance_name(), text::rounded(self.distance));
        let mut plot = Plot::new(format!("The {legend} in {}", self.file));
        plot.subtitle(format!("{first} and {second}, {distance}"))
            .points(Role::Input, text::counted(self.count, "point"), self.all.iter().map(to_xy))
            .segments(Role::Answer, &legend, [ends])
            .points(Role::Answer, &legend, ends)
            .label(ends[0], first)
            .label(ends[1], second);
        plot
    }
}
