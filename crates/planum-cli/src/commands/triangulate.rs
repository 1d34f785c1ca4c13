//! `planum triangulate`.

use std::path::PathBuf;

use planum_ops::Result;
use planum_ops::triangulate::{Question, find};

use crate::reading::Reading;
use crate::report::Output;
use crate::terminal::Terminal;

/// Cut points or polygons into Delaunay triangles, or make a mesh of good ones
///
/// Points give their hull, with any lines as edges. Polygons give their inside, by the even-odd rule.
/// Edges that cross are split. Triangle's .node and .poly files are read too, and -o also writes .obj.
#[derive(clap::Args)]
#[command(after_help = "Examples:\n  planum triangulate towns.csv --plot triangles.svg\n  \
                        planum triangulate lake.geojson --min-angle 25 -o mesh.obj")]
pub struct Args {
    /// The file of points, lines or polygons, or - for standard input
    file: PathBuf,
    /// Ignore edges, and fill the hull of the vertices
    #[arg(long)]
    points: bool,
    /// Add points until no angle is smaller, up to 30
    #[arg(long, value_name = "DEGREES", allow_hyphen_values = true)]
    min_angle: Option<f64>,
    /// Add points until no triangle is larger
    #[arg(long, value_name = "AREA", allow_hyphen_values = true)]
    max_area: Option<f64>,
    /// The budget of points for that [default: 100,000 + 100 a vertex + 2 a --max-area, up to 20 million]
    #[arg(long, value_name = "N")]
    max_added: Option<usize>,
    #[command(flatten)]
    output: Output,
    #[command(flatten)]
    reading: Reading,
}

pub fn run(args: &Args) -> Result<()> {
    let (report, &Args { min_angle, max_area, max_added, .. }) =
        (args.output.check_for_mesh([&args.file])?, args);
    let layer = args.reading.layer(&args.file)?;
    let question =
        Question { only_points: args.points, min_angle, max_area, max_added, graph: None };
    let meshed = find(&layer, question, &Terminal)?;
    report.deliver_with(&meshed, &|out| meshed.write_obj(out))
}
