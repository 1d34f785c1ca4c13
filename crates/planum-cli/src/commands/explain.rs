//! `planum explain`.

use std::fs;
use std::io::{self, BufWriter, Write};
use std::path::{Path, PathBuf};

use planum_explain::{Algorithm, InputKind, gallery_html};
use planum_io::{Column, check_output, replace_file};
use planum_ops::explain::{self, Explained};
use planum_ops::path::{Direction, Ruler, Stop, World};
use planum_ops::text::{counted, printable};
use planum_ops::{Error, Listener, Result, Table, Written};
use serde_json::json;

use super::regions::Operation;
use crate::network::NetworkReading;
use crate::reading::Reading;
use crate::terminal::Terminal;

/// Show an algorithm step by step, in a web page
///
/// The page works offline. It has the drawing, the pseudocode, the data structure and the reason
/// for each step. With no -o, the steps are printed.
#[derive(clap::Args)]
#[command(after_help = "Examples:\n  planum explain graham towns.csv -o steps.html\n  \
                        planum explain all -o gallery")]
pub struct Args {
    /// Its name, or "all" for a folder of every example [default: list the names]
    algorithm: Option<String>,
    /// A small input, or - for standard input [default: a built-in example]
    file: Option<PathBuf>,
    /// For point-in-polygon: the point
    #[arg(long, value_name = "X,Y", allow_hyphen_values = true, requires = "file")]
    point: Option<Written>,
    /// For overlay, on the first two polygons of the file: what to keep [default: intersection]
    #[arg(long, value_enum, requires = "file")]
    op: Option<Operation>,
    /// For simplify: the farthest that a shape may move [default: a tenth of the longer side]
    #[arg(long, value_name = "T", requires = "file")]
    tolerance: Option<f64>,
    #[command(flatten)]
    trip: Trip,
    /// Write the page to an .html file; for "all", to a folder
    #[arg(short, long, value_name = "FILE", requires = "algorithm", help_heading = "Output")]
    output: Option<PathBuf>,
    /// Print the steps and the answer as one JSON object
    #[arg(long, help_heading = "Output")]
    json: bool,
    #[command(flatten)]
    reading: Reading,
}

#[derive(clap::Args, Default, PartialEq)]
#[command(next_help_heading = "Shortest paths")]
struct Trip {
    /// Where it starts: a node's name, or X,Y [default: the first node or free cell]
    #[arg(long, value_name = "NODE", allow_hyphen_values = true, requires = "file")]
    from: Option<String>,
    /// Where it ends [default: the last]
    #[arg(long, value_name = "NODE", allow_hyphen_values = true, requires = "file")]
    to: Option<String>,
    /// Where the nodes are: a table of id,x,y, DIMACS .co or TNTP
    #[arg(long, value_name = "FILE", requires = "file")]
    nodes: Option<PathBuf>,
    /// The column of weights [default: weight, cost, length or distance]
    #[arg(long, value_name = "COLUMN", requires = "file")]
    weight: Option<Column>,
    /// Take every edge only from its first node to its second
    #[arg(long, requires = "file")]
    one_way: bool,
}

fn usage<T>(message: &str) -> Result<T> {
    Err(Error::Usage(message.to_owned()))
}

pub fn run(args: &Args) -> Result<()> {
    if args.reading.decimal {
        return usage("explain does not take --decimal; scale the file to whole numbers instead");
    } else if args.reading.systems.earth {
        return usage(
            "explain shows steps in the plane, so it does not take --earth; --crs projects the file",
        );
    }
    let mut out = BufWriter::new(io::stdout().lock());
    match args.algorithm.as_deref() {
        None => list(&mut out, args.json)?,
        Some(name) if name.eq_ignore_ascii_case("all") => gallery(&mut out, args)?,
        Some(name) => one(&mut out, args, Algorithm::named(name)?)?,
    }
    Ok(out.flush()?)
}

fn list(out: &mut impl Write, as_json: bool) -> io::Result<()> {
    if as_json {
        return writeln!(out, "{}", json!({ "algorithms": explain::algorithms() }));
    }
    let all: Vec<_> = Algorithm::all().collect();
    for family in all.chunk_by(|a, b| a.family() == b.family()) {
        writeln!(out, "{}", family[0].family())?;
        for one in family {
            writeln!(out, "  {:19}{:38}{}", one.name(), one.title(), one.input())?;
        }
    }
    writeln!(out, "\nTry: planum explain graham -o steps.html")
}

fn gallery(out: &mut impl Write, args: &Args) -> Result<()> {
    let Some(folder) = args.output.as_ref().filter(|_| args.file.is_none()) else {
        return usage("\"all\" takes -o FOLDER and no file, and writes the built-in examples");
    };
    fs::create_dir_all(folder).map_err(|error| {
        Error::Input(format!("{}: cannot make this folder: {error}", folder.display()))
    })?;
    let pages = Algorithm::all().map(|one| (one.name(), one.example().to_html()));
    let mut written = Vec::new();
    for (name, page) in pages.chain([("index", gallery_html())]) {
        let path = folder.join(name).with_extension("html");
        replace_file(&path, &[], |out| out.write_all(page.as_bytes()))?;
        written.push(path.display().to_string());
    }
    let index = written.pop().unwrap_or_default();
    if args.json {
        return Ok(writeln!(out, "{}", json!({ "index": index, "pages": written }))?);
    }
    Ok(writeln!(out, "Wrote {}. Open {}", counted(written.len(), "page"), printable(&index))?)
}

fn one(out: &mut impl Write, args: &Args, algorithm: Algorithm) -> Result<()> {
    if args.point.is_some() && algorithm.input() != InputKind::PolygonAndPoint {
        return usage("--point is for point-in-polygon");
    } else if args.op.is_some() && algorithm.input() != InputKind::TwoPolygons {
        return usage("--op is for overlay");
    } else if args.tolerance.is_some() && algorithm.input() != InputKind::Shapes {
        return usage("--tolerance is for simplify");
    } else if args.trip != Trip::default() && algorithm.input() != InputKind::GridOrGraph {
        return usage("--from, --to, --nodes, --weight and --one-way are for the path searches");
    }
    let inputs: Vec<&Path> = args.file.iter().chain(&args.trip.nodes).map(AsRef::as_ref).collect();
    if let Some(path) = &args.output {
        let extension = path.extension().unwrap_or_default().to_ascii_lowercase();
        if extension != "html" && extension != "htm" {
            return usage(&format!("{}: the name must end in .html", path.display()));
        }
        check_output(path, &inputs)?;
    }
    let explained = match &args.file {
        Some(file) => on_file(algorithm, file, args)?,
        None => algorithm.example().into(),
    };
    let explanation = &explained.explanation;
    if let Some(path) = &args.output {
        replace_file(path, &inputs, |out| out.write_all(explanation.to_html().as_bytes()))?;
    }
    if args.json {
        writeln!(out, "{}", explained.to_json()?)?;
    } else if let Some(path) = &args.output {
        let steps = counted(explanation.step_count(), "step");
        writeln!(out, "{}", printable(explanation.conclusion()))?;
        writeln!(out, "Wrote {steps} to {}", printable(&path.display().to_string()))?;
    } else {
        writeln!(out, "{}", algorithm.title())?;
        for (number, sentence) in (1..).zip(explanation.sentences()) {
            writeln!(out, "{number:4}  {}", printable(sentence))?;
        }
        out.flush()?;
        Terminal.note("-o steps.html writes a page that draws and plays these steps".to_owned());
    }
    Ok(())
}

/// Reads the input that the algorithm takes, and runs it.
fn on_file(algorithm: Algorithm, file: &Path, args: &Args) -> Result<Explained> {
    let (reading, trip) = (&args.reading, &args.trip);
    match algorithm.input() {
        InputKind::Segments => explain::on_rows::<4>(algorithm, &reading.table(file)?),
        InputKind::MovingSegments => explain::on_rows::<8>(algorithm, &reading.table(file)?),
        InputKind::PolygonAndPoint if args.point.is_none() => {
            usage("with a file, point-in-polygon needs --point X,Y")
        }
        InputKind::Ring | InputKind::PolygonAndPoint => {
            let (polygon, names) = explain::first_polygon(&reading.layer(file)?, &Terminal)?;
            let point = args.point.map(|point| Table::typed(&[point], false)).transpose()?;
            explain::on_polygon(algorithm, &polygon, point.as_ref(), &names, &Terminal)
        }
        InputKind::TwoPolygons => {
            let operation = args.op.unwrap_or(Operation::Intersection).into();
            explain::on_two_polygons(algorithm, &reading.layer(file)?, operation, &Terminal)
        }
        InputKind::Shapes => explain::on_shapes(algorithm, &reading.layer(file)?, args.tolerance),
        InputKind::GridOrGraph => {
            let reading = NetworkReading {
                reading,
                nodes: trip.nodes.as_deref(),
                nodes_beside: None,
                weight: trip.weight.as_ref(),
                direction: if trip.one_way { Direction::OneWay } else { Direction::AsStated },
                ruler: Ruler::Plane,
                cells: &Default::default(),
            };
            let mut world = reading.world(file, Vec::new())?;
            if matches!(world, World::Network(_)) && !world.has_places() {
                let note =
                    "the nodes are drawn on a circle, with no estimates; --nodes gives places";
                Terminal.note(note.to_owned());
            }
            let stops = [&trip.from, &trip.to].map(|text| text.clone().map(Stop::Text));
            let ends = explain::ends(&mut world, stops, &Terminal)?;
            explain::on_world(algorithm, &world, ends)
        }
        _ => explain::on_rows::<2>(algorithm, &reading.table(file)?),
    }
}
