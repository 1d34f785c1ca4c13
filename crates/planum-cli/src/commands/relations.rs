//! `planum relate` and `join`.

use std::path::PathBuf;

use planum::relate::{Pattern, Predicate};
use planum_ops::join::{self, Question};
use planum_ops::{Result, relate};

use crate::reading::{self, PAIR_HELP, PairReading};
use crate::report::Output;
use crate::terminal::Terminal;

/// Find how two shapes meet: their DE-9IM matrix, and the predicates that hold
///
/// The matrix has the dimension of what the interior, boundary and exterior of A share with those of B, row by row,
/// or F for nothing. Each file is one shape, the union of its features. To compare features, use join.
#[derive(clap::Args)]
#[command(after_help = format!("{PAIR_HELP}\n\nExample:\n  planum relate road.geojson park.wkt --pattern 'T*F**F***'"))]
pub struct Relate {
    /// The first file of points, lines or polygons, or - for standard input
    a: PathBuf,
    /// The second
    b: PathBuf,
    /// Also say whether the matrix matches these nine characters: F, 0, 1, 2, T for any but F, or * for any at all
    #[arg(long)]
    pattern: Option<Pattern>,
    #[command(flatten)]
    output: Output,
    #[command(flatten)]
    reading: PairReading,
}

impl Relate {
    pub fn run(&self) -> Result<()> {
        let report = self.output.check([&self.a, &self.b])?;
        let [a, b] = self.reading.layers([&self.a, &self.b])?;
        report.deliver(&relate::find([&a, &b], self.pattern, &Terminal)?)
    }
}

/// Find all pairs of features that meet in some way, or are within a distance
///
/// -o writes a row for each pair: the shape and attributes of A's feature, the attributes of B's, and its index as
/// match. Where both have a name, B's gets a number, as in name_2.
#[derive(clap::Args)]
#[command(after_help = format!(
    "{PAIR_HELP}\n\nExamples:\n  planum join homes.csv districts.shp --predicate within --left -o homes.gpkg\n  \
     planum join parcels.gpkg --predicate overlaps\n  planum join schools.csv roads.geojson --max-distance 200 --earth"
))]
pub struct Join {
    /// The first file of points, lines or polygons, or - for standard input
    a: PathBuf,
    /// The second [default: the other features of A]
    b: Option<PathBuf>,
    /// What holds from A's feature to B's: intersects, contains, within, covers, covered-by, touches, crosses,
    /// overlaps, equals, or a DE-9IM pattern [default: intersects]
    #[arg(long, value_name = "NAME")]
    predicate: Option<Predicate>,
    /// Pair instead the features that are no farther apart than this. With --earth it is in metres
    #[arg(long, value_name = "D", allow_hyphen_values = true)]
    max_distance: Option<f64>,
    /// Keep the features of A that have no match
    #[arg(long)]
    left: bool,
    #[command(flatten)]
    output: Output,
    #[command(flatten)]
    reading: PairReading,
}

impl Join {
    pub fn run(&self) -> Result<()> {
        let report = self.output.check([&self.a].into_iter().chain(&self.b))?;
        let question =
            Question::new(self.predicate.unwrap_or(Predicate::Intersects), self.max_distance)?;
        let Some(b) = self.b.as_deref() else {
            let all = reading::every_row(&self.a, self.reading.for_lone_file())?;
            let all = self.reading.common.systems.settled(all)?;
            return report.deliver(&join::find(&all, None, question, self.left, &Terminal)?);
        };
        let [a, b] = self.reading.layers([&self.a, b])?;
        report.deliver(&join::find(&a, Some(&b), question, self.left, &Terminal)?)
    }
}
