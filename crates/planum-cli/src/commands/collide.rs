//! `planum collide`.

use std::path::PathBuf;

use planum_io::{Column, Input, parse_number};
use planum_ops::collide::{self, Moving};
use planum_ops::{Error, Layer, Listener, Result};

use crate::reading::{Reading, file_name, tell};
use crate::report::Output;
use crate::terminal::Terminal;

/// Find when moving segments or bodies first meet
///
/// A row is x1,y1,x2,y2,vx1,vy1,vx2,vy2: the two ends at time 0, then their constant velocities. Or else each
/// shape of a file is a body, which moves whole at the velocity in its attributes vx and vy.
#[derive(clap::Args)]
#[command(
    after_help = "Examples:\n  planum collide doors.csv --until 10 --plot contact.svg\n  planum collide ships.geojson --velocity east,north"
)]
pub struct Args {
    /// The file of moving segments or bodies, or - for standard input
    #[arg(value_name = "MOVING")]
    file: PathBuf,
    /// Look no later than this time
    #[arg(long, value_name = "T", value_parser = time, allow_hyphen_values = true)]
    until: Option<f64>,
    /// Take the shapes as bodies, with their velocities in these attributes [default: vx,vy, if it has no segments]
    #[arg(long, value_name = "VX,VY", value_parser = two_columns)]
    velocity: Option<[Column; 2]>,
    #[command(flatten)]
    output: Output,
    #[command(flatten)]
    reading: Reading,
}

fn time(text: &str) -> Result<f64, String> {
    let time = parse_number(text).map_err(|error| error.to_string())?.to_f64();
    if time >= 0.0 { Ok(time) } else { Err("a time must be 0 or more".to_owned()) }
}

fn two_columns(text: &str) -> Result<[Column; 2], String> {
    let columns: Vec<Column> = text.split(',').flat_map(str::parse).collect();
    columns.try_into().map_err(|_| "expected two columns, as in vx,vy".to_owned())
}

pub fn run(args: &Args) -> Result<()> {
    let report = args.output.check([&args.file])?;
    let usual = ["vx", "vy"].map(|name| Column::Name(name.to_owned()));
    let bodies = match &args.velocity {
        Some(_) => args.reading.layer(&args.file)?,
        None => match args.reading.table(&args.file) {
            Ok(segments) => {
                let moving = Moving::Segments(&segments);
                return report.deliver(&collide::find(moving, args.until, &Terminal)?);
            }
            Err(error) => bodies_instead(args, &usual, error)?,
        },
    };
    let columns = args.velocity.as_ref().unwrap_or(&usual);
    let velocities = collide::velocities(&bodies, columns, args.reading.decimal)?;
    report.deliver(&collide::find(Moving::Bodies(&bodies, &velocities), args.until, &Terminal)?)
}

/// The shapes of a file that gave this `error` as segments, if they have velocities. A pipe cannot be read again.
fn bodies_instead(args: &Args, columns: &[Column; 2], error: Error) -> Result<Layer> {
    let Error::File(cause) = &error else { return Err(error) };
    let advised = Error::Input(format!("{cause}; for whole bodies, --velocity names their vx,vy"));
    if !args.file.is_file() {
        return Err(if cause.io_kind.is_some() { error } else { advised });
    }
    let Ok(features) = planum_io::read_features(Input::open(&args.file)?, &args.reading.options())
    else {
        return Err(error);
    };
    let notes = features.notes().to_vec();
    let bodies = Layer::from_file(file_name(&args.file), features);
    if !collide::has_velocities(&bodies, columns) {
        return Err(advised);
    }
    tell(&args.file, &notes);
    Terminal.note("each shape is a body, with its velocity in vx and vy".to_owned());
    args.reading.systems.settled(bodies)
}
