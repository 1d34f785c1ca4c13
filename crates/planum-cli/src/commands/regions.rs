//! `planum overlay`, `dissolve`, `repair`, `clip`, `buffer`, `simplify` and `interior-point`.

use std::path::PathBuf;

use planum::{buffer, overlay};
use planum_ops::regions::{self, Kept, Question, dissolve_by, find};
use planum_ops::{Groups, Layer, Result};

use crate::reading::{self, PAIR_HELP, PairReading, Reading};
use crate::report::Output;
use crate::terminal::Terminal;

#[derive(clap::Args)]
struct Grid {
    /// Round the input and the result to multiples of this, which joins borders that differ in their last digits
    #[arg(long, value_name = "STEP", allow_hyphen_values = true)]
    grid: Option<f64>,
}

#[derive(Clone, Copy, Debug, clap::ValueEnum)]
pub enum Operation {
    /// What is in either
    Union,
    /// What is in both
    Intersection,
    /// What is in the first and not in the second
    Difference,
    /// What is in just one
    Xor,
}

impl From<Operation> for overlay::Operation {
    fn from(operation: Operation) -> Self {
        [Self::Union, Self::Intersection, Self::Difference, Self::Xor][operation as usize]
    }
}

fn every_row(file: &std::path::Path, reading: &Reading) -> Result<Layer> {
    reading.systems.settled(reading::every_row(file, reading.options())?)
}

/// Find the union, intersection or difference of the polygons of two files
///
/// Each polygon is read by the even-odd rule, and those of a file are united, so no input is invalid. The result is
/// one feature, and always valid. To keep attributes, use clip.
#[derive(clap::Args)]
#[command(after_help = format!("{PAIR_HELP}\n\nExample:\n  planum overlay forest.geojson fire.gpkg --op difference -o left.geojson"))]
pub struct Overlay {
    /// The first file of polygons, or - for standard input
    a: PathBuf,
    /// The second
    b: PathBuf,
    /// What to keep
    #[arg(long, value_enum)]
    op: Operation,
    #[command(flatten)]
    grid: Grid,
    #[command(flatten)]
    output: Output,
    #[command(flatten)]
    reading: PairReading,
}

impl Overlay {
    pub fn run(&self) -> Result<()> {
        let report = self.output.check([&self.a, &self.b])?;
        let [a, b] = self.reading.layers([&self.a, &self.b])?;
        report.deliver(&find(
            Question::Overlay(self.op.into()),
            &a,
            Some(&b),
            self.grid.grid,
            &Terminal,
        )?)
    }
}

/// Unite all the features of a file, or those that share a value
///
/// Polygons become one region. Lines are cut where they meet, and joined where just two do.
#[derive(clap::Args)]
#[command(after_help = "Example:\n  planum dissolve counties.shp --by state -o states.gpkg")]
pub struct Dissolve {
    /// The file of shapes, or - for standard input
    file: PathBuf,
    /// Give one feature for each value in the column of this name
    #[arg(long, value_name = "COLUMN")]
    by: Option<String>,
    #[command(flatten)]
    grid: Grid,
    #[command(flatten)]
    output: Output,
    #[command(flatten)]
    reading: Reading,
}

impl Dissolve {
    pub fn run(&self) -> Result<()> {
        let (report, layer) =
            (self.output.check([&self.file])?, every_row(&self.file, &self.reading)?);
        match &self.by {
            Some(column) => report.deliver(&dissolve_by(
                &layer,
                &Groups::new(&layer, column)?,
                self.grid.grid,
                &Terminal,
            )?),
            None => report.deliver(&find(
                Question::Dissolve(None),
                &layer,
                None,
                self.grid.grid,
                &Terminal,
            )?),
        }
    }
}

#[derive(Clone, Copy, clap::ValueEnum)]
enum Fill {
    /// What its rings go round an odd number of times
    EvenOdd,
    /// What its rings do not go round equally often in each direction
    NonZero,
}

/// Make invalid polygons valid, and say which they were and why
///
/// A valid polygon keeps its vertices, but that a ring which runs the wrong way is reversed. Points and lines stay.
#[derive(clap::Args)]
#[command(after_help = "Example:\n  planum repair parcels.shp -o parcels.gpkg")]
pub struct Repair {
    /// The file of polygons, or - for standard input
    file: PathBuf,
    /// What is inside an invalid polygon
    #[arg(long, value_enum, default_value = "even-odd")]
    fill: Fill,
    #[command(flatten)]
    grid: Grid,
    #[command(flatten)]
    output: Output,
    #[command(flatten)]
    reading: Reading,
}

impl Repair {
    pub fn run(&self) -> Result<()> {
        let (report, layer) =
            (self.output.check([&self.file])?, every_row(&self.file, &self.reading)?);
        let fill = [overlay::Fill::EvenOdd, overlay::Fill::NonZero][self.fill as usize];
        report.deliver(&find(Question::Repair(fill), &layer, None, self.grid.grid, &Terminal)?)
    }
}

/// Cut points, lines and polygons to the polygons of a mask, with their attributes
///
/// The boundary of the mask is inside it. -o leaves out the features of which nothing is left.
#[derive(clap::Args)]
#[command(after_help = format!(
    "{PAIR_HELP}\n\nExamples:\n  planum clip roads.gpkg city.geojson -o streets.gpkg\n  \
     planum clip tracts.shp districts.shp --split --earth -o pieces.csv"
))]
pub struct Clip {
    /// The file of shapes, or - for standard input
    file: PathBuf,
    /// The file of polygons
    mask: PathBuf,
    /// Keep what is outside the mask instead
    #[arg(long)]
    outside: bool,
    /// Give a piece for each feature of the mask that a feature overlaps, with the attributes of both and its share
    #[arg(long, conflicts_with = "outside")]
    split: bool,
    #[command(flatten)]
    grid: Grid,
    #[command(flatten)]
    output: Output,
    #[command(flatten)]
    reading: PairReading,
}

impl Clip {
    pub fn run(&self) -> Result<()> {
        let report = self.output.check([&self.file, &self.mask])?;
        let [shapes, mask] = self.reading.layers([&self.file, &self.mask])?;
        let kept = if self.split {
            Kept::Split
        } else if self.outside {
            Kept::Outside
        } else {
            Kept::Inside
        };
        report.deliver(&find(
            Question::Clip(kept),
            &shapes,
            Some(&mask),
            self.grid.grid,
            &Terminal,
        )?)
    }
}

#[derive(Clone, Copy, clap::ValueEnum)]
enum Join {
    Round,
    /// A point, cut off at five times the distance
    #[value(alias = "miter")]
    Mitre,
    Bevel,
}

#[derive(Clone, Copy, clap::ValueEnum)]
enum Cap {
    Round,
    Flat,
    Square,
}

/// Find all that is within a distance of each feature, or shrink polygons by it
///
/// A round buffer holds every point within the distance less the tolerance, and none beyond the distance.
#[derive(clap::Args)]
#[command(
    after_help = "Example:\n  planum buffer stations.csv --earth --distance 500 --dissolve -o served.geojson"
)]
pub struct Buffer {
    /// The file of points, lines or polygons, or - for standard input
    file: PathBuf,
    /// How far; less than 0 shrinks polygons. With --earth it is in metres
    #[arg(long, value_name = "D", allow_hyphen_values = true)]
    distance: f64,
    /// How far the chords of an arc may fall short of it [default: D / 200, which is 32 to a circle]
    #[arg(long, value_name = "T", allow_hyphen_values = true)]
    tolerance: Option<f64>,
    /// The outside of a corner
    #[arg(long, value_enum, default_value = "round")]
    join: Join,
    /// The end of a line, and the shape round a point
    #[arg(long, value_enum, default_value = "round")]
    cap: Cap,
    /// Unite all the buffers in one feature
    #[arg(long)]
    dissolve: bool,
    #[command(flatten)]
    output: Output,
    #[command(flatten)]
    reading: Reading,
}

impl Buffer {
    pub fn run(&self) -> Result<()> {
        let (report, layer) =
            (self.output.check([&self.file])?, every_row(&self.file, &self.reading)?);
        let asked = regions::Buffer {
            distance: self.distance,
            tolerance: self.tolerance,
            join: [buffer::Join::Round, buffer::Join::Mitre, buffer::Join::Bevel]
                [self.join as usize],
            cap: [buffer::Cap::Round, buffer::Cap::Flat, buffer::Cap::Square][self.cap as usize],
            dissolve: self.dissolve,
        };
        report.deliver(&find(Question::Buffer(asked), &layer, None, None, &Terminal)?)
    }
}

/// Drop vertices within a tolerance, and keep what meets what
///
/// It is the method of Douglas and Peucker, with only the vertices of the input. Valid polygons stay valid, shared
/// borders stay shared, nothing comes to cross, and no hole, island or point changes sides. Edges that cross already
/// stay as they are, so for features that overlap freely use --each.
#[derive(clap::Args)]
#[command(
    after_help = "Example:\n  planum simplify counties.shp --earth --tolerance 100 -o web.geojson"
)]
pub struct Simplify {
    /// The file of lines or polygons, or - for standard input
    file: PathBuf,
    /// The farthest that a shape may move. With --earth it is in metres
    #[arg(long, value_name = "T", allow_hyphen_values = true)]
    tolerance: f64,
    /// Take each feature alone. It stays valid, but may come to cross others, or part from them
    #[arg(long)]
    each: bool,
    #[command(flatten)]
    output: Output,
    #[command(flatten)]
    reading: Reading,
}

impl Simplify {
    pub fn run(&self) -> Result<()> {
        let (report, layer) =
            (self.output.check([&self.file])?, every_row(&self.file, &self.reading)?);
        let question = Question::Simplify { tolerance: self.tolerance, each: self.each };
        report.deliver(&find(question, &layer, None, None, &Terminal)?)
    }
}

/// Find a point that is surely inside each polygon, as a label needs
///
/// A centroid may lie outside its polygon, and this never does. A line or a set of points gets one of its vertices.
#[derive(clap::Args)]
#[command(after_help = "Example:\n  planum interior-point counties.shp -o labels.geojson")]
pub struct InteriorPoint {
    /// The file of shapes, or - for standard input
    file: PathBuf,
    #[command(flatten)]
    output: Output,
    #[command(flatten)]
    reading: Reading,
}

impl InteriorPoint {
    pub fn run(&self) -> Result<()> {
        let (report, layer) =
            (self.output.check([&self.file])?, every_row(&self.file, &self.reading)?);
        report.deliver(&find(Question::InteriorPoint, &layer, None, None, &Terminal)?)
    }
}
