//! `planum collide`.

use std::io::{self, Write};
use std::path::PathBuf;

use planum::motion::earliest_collision_until;
use planum_draw::{Plot, Role};
use planum_io::{Geometry, OutputFeature, OutputFormat, Value, parse_number};
use serde::Serialize;

use crate::coordinate::{Coordinate, to_xy};
use crate::failure::Result;
use crate::geometry_file::write_features;
use crate::reading::{Reading, file_name};
use crate::report::{Answer, Output, measure};
use crate::source::Source;
use crate::text;
use crate::units;

/// Find when moving segments first meet
///
/// A row is x1,y1,x2,y2,vx1,vy1,vx2,vy2: the two ends at time 0, then their constant velocities.
#[derive(clap::Args)]
#[command(after_help = "Example:\n  planum collide doors.csv --until 10 --plot contact.svg")]
pub struct Args {
    /// The file of moving segments, or - for standard input
    #[arg(value_name = "MOVING")]
    file: PathBuf,
    /// Look no later than this time
    #[arg(long, value_name = "T", value_parser = time, allow_hyphen_values = true)]
    until: Option<f64>,
    #[command(flatten)]
    output: Output,
    #[command(flatten)]
    reading: Reading,
}

fn time(text: &str) -> Result<f64, String> {
    let time = parse_number(text).map_err(|error| error.to_string())?.to_f64();
    if time >= 0.0 { Ok(time) } else { Err("a time must be 0 or more".to_owned()) }
}

pub fn run(args: &Args) -> Result<()> {
    let report = args.output.check([&args.file])?;
    let rows = args.reading.rows::<8>(&args.file)?;
    with_coords!(rows.coords(), |segments| {
        let found = earliest_collision_until(segments, args.until.unwrap_or(f64::INFINITY))?;
        let positions = found.map_or(Vec::new(), |collision| collision.indices.to_vec());
        report.deliver(Contact {
            meet: found.is_some(),
            time: found.map(|collision| measure("time", collision.time)),
            indices: positions.iter().map(|&at| rows.index(at)).collect(),
            at: found.map(|collision| units::place(collision.at).map(|v| measure("place", v))),
            sources: positions.iter().map(|&at| rows.source(at).into()).collect(),
            positions,
            segments,
            args,
        })
    })
}

#[derive(Serialize)]
struct Contact<'a, T> {
    /// Tells "never" from a time past the range of `f64`, which is null too.
    meet: bool,
    time: Option<f64>,
    indices: Vec<u64>,
    at: Option<[f64; 2]>,
    sources: Vec<Source>,
    #[serde(skip)]
    positions: Vec<usize>,
    #[serde(skip)]
    segments: &'a [[T; 8]],
    #[serde(skip)]
    args: &'a Args,
}

impl<T: Coordinate> Contact<'_, T> {
    fn never(&self) -> String {
        let segments = text::counted(self.segments.len(), "segment");
        match self.args.until {
            Some(until) => format!("No two of {segments} meet up to time {}", text::number(until)),
            None => format!("No two of {segments} ever meet"),
        }
    }
}

/// Where a row's ends are drawn at a time.
fn ends_at<T: Coordinate>(row: &[T; 8], time: f64) -> [[f64; 2]; 2] {
    [0, 2].map(|k| {
        let ([x, y], [vx, vy]) = (to_xy(&[row[k], row[k + 1]]), to_xy(&[row[k + 4], row[k + 5]]));
        [x + vx * time, y + vy * time]
    })
}

impl<T: Coordinate> Answer for Contact<'_, T> {
    fn print(&self, out: &mut dyn Write) -> io::Result<()> {
        let Some((time, at)) = self.time.zip(self.at) else {
            return writeln!(out, "{}.", self.never());
        };
        writeln!(
            out,
            "The first contact is at time {}, at {}, between:",
            text::number(time),
            text::point(&at)
        )?;
        text::list(out, self.sources.iter().map(|source| [source.label(), source.place()]))
    }

    fn write(&self, out: &mut dyn Write, format: OutputFormat) -> io::Result<()> {
        let contact = self.time.zip(self.at).map(|(time, at)| {
            Source::describe_pair(
                &self.sources,
                OutputFeature::new(Geometry::point(at)).with("time", Value::Float(time)),
            )
        });
        write_features(out, format, contact.as_slice())
    }

    fn plot(self) -> Plot {
        let mut plot = Plot::new(format!("Moving segments in {}", file_name(&self.args.file)));
        let time = self
            .time
            .or(self.args.until)
            .filter(|time| time.is_finite() && *time > 0.0)
            .unwrap_or(1.0);
        let paths = self.segments.iter().flat_map(|row| {
            let (from, to) = (ends_at(row, 0.0), ends_at(row, time));
            [[from[0], to[0]], [from[1], to[1]]]
        });
        let moved = paths.filter(|[from, to]| from != to);
        plot.arrows(Role::Muted, format!("motion up to time {}", text::rounded(time)), moved);
        plot.segments(Role::Input, "at time 0", self.segments.iter().map(|row| ends_at(row, 0.0)));
        let Some((time, at)) = self.time.zip(self.at) else {
            plot.subtitle(self.never());
            return plot;
        };
        let pair = self.positions.iter().map(|&position| ends_at(&self.segments[position], time));
        plot.subtitle(format!("first contact at time {}", text::rounded(time)))
            .segments(Role::Answer, "at contact", pair)
            .points(Role::SecondAnswer, "point of contact", [at])
            .label(at, format!("{} × {}", self.sources[0].label(), self.sources[1].label()));
        plot
    }
}
