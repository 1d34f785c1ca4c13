//! `planum orient`.

use std::io::{self, Write};

use planum_draw::{Plot, Role};
use planum_io::{Geometry, OutputFeature, OutputFormat, Value};
use serde::Serialize;

use crate::coordinate::{Coordinate, TypedPoint, to_xy};
use crate::failure::Result;
use crate::geometry_file::write_features;
use crate::report::{Answer, Output, Report};
use crate::units;

/// Say whether the path through three points turns left or right, or is straight
#[derive(clap::Args)]
#[command(after_help = "Example:\n  planum orient 0,0 2,1 -3,3")]
pub struct Args {
    /// Where the path starts
    #[arg(value_name = "X,Y", allow_hyphen_values = true)]
    a: TypedPoint,
    /// Where it turns
    #[arg(value_name = "X,Y", allow_hyphen_values = true)]
    b: TypedPoint,
    /// Where it ends
    #[arg(value_name = "X,Y", allow_hyphen_values = true)]
    c: TypedPoint,
    /// Take decimals exactly as typed, not as the nearest binary floats
    #[arg(long)]
    decimal: bool,
    #[command(flatten)]
    output: Output,
}

pub fn run(args: &Args) -> Result<()> {
    let (report, points) = (args.output.check([])?, [args.a, args.b, args.c]);
    if args.decimal {
        let whole = units::whole_points(&points)?;
        return answer(&report, [whole[0], whole[1], whole[2]]);
    }
    match points.map(TypedPoint::whole) {
        [Some(a), Some(b), Some(c)] => answer(&report, [a, b, c]),
        _ => answer(&report, points.map(TypedPoint::nearest)),
    }
}

fn answer<T: Coordinate>(report: &Report, path: [[T; 2]; 3]) -> Result<()> {
    report
        .deliver(Orientation { turn: planum::orient(path[0], path[1], path[2])?.to_string(), path })
}

#[derive(Serialize)]
struct Orientation<T> {
    turn: String,
    #[serde(skip)]
    path: [[T; 2]; 3],
}

impl<T: Coordinate> Answer for Orientation<T> {
    fn print(&self, out: &mut dyn Write) -> io::Result<()> {
        writeln!(out, "{}", self.turn)
    }

    fn write(&self, out: &mut dyn Write, format: OutputFormat) -> io::Result<()> {
        let line = OutputFeature::new(Geometry::line(self.path.to_vec()));
        write_features(out, format, &[line.with("turn", Value::Text(self.turn.clone()))])
    }

    fn plot(self) -> Plot {
        let [a, b, c] = self.path.each_ref().map(to_xy);
        let mut plot = Plot::new(format!("Orientation: {}", self.turn));
        plot.points(Role::Input, "points", [a, b, c]).arrows(
            Role::Answer,
            "path",
            [[a, b], [b, c]],
        );
        plot.label(a, "a").label(b, "b").label(c, "c");
        plot
    }
}
