//! `planum route`.

use std::path::{Path, PathBuf};

use planum_ops::earth::Placed;
use planum_ops::route::{Method, Scene};
use planum_ops::{Error, Result, Table, Written};

use crate::reading::{self, Reading};
use crate::report::Output;
use crate::terminal::Terminal;

/// Find the shortest route round obstacles
///
/// Polygons and closed lines are obstacles, and open lines are thin walls. A route may run along a
/// wall, but never passes between two things that touch.
#[derive(clap::Args)]
#[command(after_help = "\
The reading options describe the file of --queries if there is one, and otherwise the polygons.

Example:
  planum route buildings.geojson --from 0,0 --to 90,-40 --plot route.svg")]
pub struct Args {
    /// The file of obstacles, or - for standard input
    #[arg(value_name = "OBSTACLES", required_unless_present = "within")]
    obstacles: Option<PathBuf>,
    /// Where the route starts
    #[arg(
        long,
        value_name = "X,Y",
        allow_hyphen_values = true,
        required_unless_present = "queries"
    )]
    from: Option<Written>,
    /// Where it ends
    #[arg(
        long,
        value_name = "X,Y",
        allow_hyphen_values = true,
        required_unless_present = "queries"
    )]
    to: Option<Written>,
    /// Many routes: a table of x1,y1,x2,y2, or a .scen file
    #[arg(long, value_name = "FILE", conflicts_with_all = ["from", "to"])]
    queries: Option<PathBuf>,
    /// Stay within these polygons
    #[arg(long, value_name = "POLYGONS")]
    within: Option<PathBuf>,
    /// Move a disc of this radius, and not a point; the route is no longer than that of one 0.1% larger
    #[arg(long, value_name = "R", allow_hyphen_values = true, conflicts_with = "decimal")]
    radius: Option<f64>,
    /// How to find it
    #[arg(long, value_enum, default_value = "auto")]
    algorithm: Algorithm,
    #[command(flatten)]
    output: Output,
    #[command(flatten)]
    reading: Reading,
}

#[derive(Clone, Copy, PartialEq, clap::ValueEnum)]
enum Algorithm {
    /// The true shortest route
    Auto,
    /// The shorter way round the hull of the obstacles, start and goal
    Hull,
}

pub fn run(args: &Args) -> Result<()> {
    let inputs = || [&args.obstacles, &args.within, &args.queries].into_iter().flatten();
    if args.algorithm == Algorithm::Hull && args.within.is_some() {
        return Err(Error::Usage("--algorithm hull cannot stay --within a region".to_owned()));
    }
    reading::check_piped(inputs().map(PathBuf::as_path))?;
    let report = args.output.check(inputs())?;
    let options =
        if args.queries.is_some() { args.reading.for_any_file() } else { args.reading.options() };
    let read = |path: &Path| reading::layer(path, &options)?.with_points_joined(&Terminal);
    let mut obstacles = args.obstacles.as_deref().map(read).transpose()?;
    let mut region = args.within.as_deref().map(read).transpose()?;
    let mut queries = args
        .queries
        .as_deref()
        .map(|path| reading::table(path, &args.reading.options()))
        .transpose()?;
    let layers = obstacles.iter_mut().chain(&mut region).map(|layer| layer as &mut dyn Placed);
    let systems = &args.reading.systems;
    systems.settle(&mut Vec::from_iter(layers.chain(queries.as_mut().map(|table| table as _))))?;
    let ends = Vec::from_iter(args.from.into_iter().chain(args.to));
    ends.iter().try_for_each(|&end| systems.check_typed(end))?;
    let queries = queries.map_or_else(|| Table::typed(&ends, args.reading.decimal), Ok)?;
    let method = match args.algorithm {
        Algorithm::Auto => Method::Search { for_plot: report.wants_plot() },
        Algorithm::Hull => Method::Hull { of: None },
    };
    let scene = Scene::new(
        obstacles.as_ref(),
        region.as_ref(),
        queries.number_type(),
        args.radius.unwrap_or(0.0),
        &Terminal,
    )?;
    report.deliver(&scene.routes(&queries, method, &Terminal)?)
}
