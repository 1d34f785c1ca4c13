//! `planum route`.

mod answer;
mod scene;

use std::path::{Path, PathBuf};

use planum_io::{Coords, Features, Geometries, Input, ReadOptions, Rows};

use crate::coordinate::{Coordinate, TypedPoint};
use crate::failure::{Failure, Result};
use crate::reading::{Reading, tell};
use crate::report::{Output, Report};
use crate::units;
use answer::Routes;
use scene::Layer;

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
    from: Option<TypedPoint>,
    /// Where it ends
    #[arg(
        long,
        value_name = "X,Y",
        allow_hyphen_values = true,
        required_unless_present = "queries"
    )]
    to: Option<TypedPoint>,
    /// Many routes: a table of x1,y1,x2,y2, or a .scen file
    #[arg(long, value_name = "FILE", conflicts_with_all = ["from", "to"])]
    queries: Option<PathBuf>,
    /// Stay within these polygons
    #[arg(long, value_name = "POLYGONS")]
    within: Option<PathBuf>,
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
        return Err(Failure::Usage("--algorithm hull cannot stay --within a region".to_owned()));
    } else if inputs().filter(|path| *path == Path::new("-")).count() > 1 {
        return Err(Failure::Usage("only one of the files can be standard input".to_owned()));
    }
    let report = args.output.check(inputs())?;
    let read =
        |path: &Option<PathBuf>| path.as_deref().map(|path| polygons(args, path)).transpose();
    let mut files = [read(&args.obstacles)?, read(&args.within)?];
    let mut rows = args.queries.as_deref().map(|path| args.reading.rows::<4>(path)).transpose()?;
    let typed = args.from.zip(args.to);
    let mut whole = typed.map(|(from, to)| from.whole().zip(to.whole()));
    if args.reading.decimal {
        files.iter().flatten().for_each(|features| units::include(features.decimal_places()));
        let ends = typed.map(|(from, to)| units::whole_points(&[from, to])).transpose()?;
        whole = ends.map(|ends| Some((ends[0], ends[1])));
        units::align(files.iter_mut().flatten(), rows.as_mut())?;
    }

    if whole == Some(None)
        || files.iter().flatten().any(Features::is_float)
        || rows.as_ref().is_some_and(Rows::is_float)
    {
        files.iter_mut().flatten().for_each(Features::make_float);
        rows.iter_mut().for_each(Rows::make_float);
        let queries = match rows.as_ref().map(Rows::coords) {
            Some(Coords::Float(rows)) => rows.as_flattened().as_chunks().0.as_chunks().0.to_vec(),
            _ => typed.iter().map(|(from, to)| [from.nearest(), to.nearest()]).collect(),
        };
        answer(args, &report, &files, rows.as_ref(), queries, |all| match all {
            Geometries::Float(all) => all,
            Geometries::Int(_) => Vec::new(),
        })
    } else {
        let queries = match rows.as_ref().map(Rows::coords) {
            Some(Coords::Int(rows)) => rows.as_flattened().as_chunks().0.as_chunks().0.to_vec(),
            _ => whole.flatten().into_iter().map(Into::into).collect(),
        };
        answer(args, &report, &files, rows.as_ref(), queries, |all| match all {
            Geometries::Int(all) => all,
            Geometries::Float(_) => Vec::new(),
        })
    }
}

fn polygons(args: &Args, path: &Path) -> Result<Features> {
    if args.queries.is_none() {
        return args.reading.features(path);
    }
    let mut options = ReadOptions::default();
    options.decimal = args.reading.decimal;
    let features = planum_io::read_features(Input::open(path)?, &options)?;
    tell(path, features.notes());
    Ok(features)
}

fn answer<T: Coordinate>(
    args: &Args,
    report: &Report,
    files: &[Option<Features>; 2],
    rows: Option<&Rows<4>>,
    queries: Vec<[[T; 2]; 2]>,
    typed: fn(Geometries) -> Vec<planum_io::Geometry<T>>,
) -> Result<()> {
    let layer = |path: &Option<PathBuf>, features: &Option<Features>, has_walls| {
        let (path, features) = path.as_deref().zip(features.as_ref())?;
        Some(Layer::new(path, features, typed(features.geometries()), has_walls))
    };
    let obstacles = layer(&args.obstacles, &files[0], true).unwrap_or_default();
    let region = layer(&args.within, &files[1], false);
    report.deliver(Routes::find(args, obstacles, region, queries, rows, report.wants_plot())?)
}
