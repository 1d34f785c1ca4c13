//! `planum intersect`.

use std::io::{self, Write};
use std::ops::ControlFlow;
use std::path::PathBuf;

use planum::segment::{self, Kind, Meeting, Options, Pair};
use planum_draw::{Plot, PointCloud, Role};
use planum_io::{FeatureWriter, Geometry, Number, OutputFeature, OutputFormat, Rows, Value};
use serde::ser::{Serialize, SerializeMap, Serializer};

use crate::coordinate::Json;
use crate::coordinate::{Coordinate, json_point, to_xy};
use crate::failure::{Result, note};
use crate::reading::{Reading, file_name};
use crate::report::{Answer, Output, Report};
use crate::source::Source;
use crate::text;
use crate::units;

/// The most pairs that are held and sorted, unless JSON needs them so.
const MOST_SORTED: u64 = 2_000_000;
/// The most meetings that a plot labels.
const MOST_LABELLED: u64 = 12;

/// Find the segments that cross, touch or overlap
///
/// A table has one segment a row, as x1,y1,x2,y2. Lines and polygons give their edges.
#[derive(clap::Args)]
#[command(after_help = "Example:\n  planum intersect roads.geojson --ignore-joints -o faults.csv")]
pub struct Args {
    /// The file of segments, or - for standard input
    #[arg(value_name = "SEGMENTS")]
    file: PathBuf,
    /// Only count the pairs
    #[arg(long, conflicts_with = "any")]
    count: bool,
    /// Stop at the first pair found
    #[arg(long)]
    any: bool,
    /// How --any searches [default: auto]
    #[arg(long, value_enum, requires = "any")]
    algorithm: Option<Algorithm>,
    /// Leave out pairs that only share an end, as the pieces of a road do
    #[arg(long)]
    ignore_joints: bool,
    #[command(flatten)]
    output: Output,
    #[command(flatten)]
    reading: Reading,
}

#[derive(Clone, Copy, clap::ValueEnum)]
enum Algorithm {
    /// The fastest
    Auto,
    /// The Shamos-Hoey sweep, O(n log n)
    Sweep,
    /// Each new segment against all active ones, O(n²)
    ActiveList,
    /// Every pair, O(n²)
    Brute,
}

pub fn run(args: &Args) -> Result<()> {
    let report = args.output.check([&args.file])?;
    let rows = args.reading.rows::<4>(&args.file)?;
    with_coords!(rows.coords(), |segments| report.deliver(find(args, &report, &rows, segments)?))
}

fn find<'a, T: Coordinate>(
    args: &'a Args,
    report: &Report,
    rows: &'a Rows<4>,
    segments: &'a [[T; 4]],
) -> Result<Meetings<'a, T>> {
    let options =
        Options::new().ignore_joints(args.ignore_joints).algorithm(match args.algorithm {
            None | Some(Algorithm::Auto) => segment::Algorithm::Auto,
            Some(Algorithm::Sweep) => segment::Algorithm::Sweep,
            Some(Algorithm::ActiveList) => segment::Algorithm::ActiveList,
            Some(Algorithm::Brute) => segment::Algorithm::BruteForce,
        });
    let count = || segment::count_intersections(segments, options);
    let listed = |pairs: Vec<Pair<T>>| (pairs.len() as u64, Some(pairs));
    let (count, pairs) = if args.any {
        listed(segment::any_intersection(segments, options)?.into_iter().collect())
    } else if report.wants_json() && !args.count {
        listed(segment::intersections_with(segments, options)?)
    } else {
        match count()? {
            count if args.count || count > MOST_SORTED => (count, None),
            _ => listed(segment::intersections_with(segments, options)?),
        }
    };
    Ok(Meetings { args, rows, segments, options, count, pairs })
}

struct Meetings<'a, T> {
    args: &'a Args,
    rows: &'a Rows<4>,
    segments: &'a [[T; 4]],
    options: Options,
    count: u64,
    /// If they are not held, a file or a plot finds them again.
    pairs: Option<Vec<Pair<T>>>,
}

/// The one or two points of a meeting, each in its own type.
fn places<T: Coordinate>(meeting: Meeting<T>) -> Vec<[Number; 2]> {
    let exact = |point: planum::Point<T>| [point.x, point.y].map(T::written);
    match meeting {
        Meeting::Cross(at) => vec![units::place(at).map(Number::Float)],
        Meeting::Touch(at) => vec![exact(at)],
        Meeting::Overlap(from, to) => vec![exact(from), exact(to)],
    }
}

impl<T: Coordinate> Meetings<'_, T> {
    fn sources(&self, indices: [usize; 2]) -> [Source; 2] {
        indices.map(|position| self.rows.source(position).into())
    }

    fn each_pair(&self, mut visit: impl FnMut(&Pair<T>) -> io::Result<()>) -> io::Result<()> {
        if let Some(pairs) = &self.pairs {
            return pairs.iter().try_for_each(visit);
        }
        let visit = |pair| visit(&pair).map_or_else(ControlFlow::Break, ControlFlow::Continue);
        let flow = segment::for_each_intersection(self.segments, self.options, visit);
        flow.map_err(io::Error::other)?.break_value().map_or(Ok(()), Err)
    }

    fn summary(&self) -> String {
        let segments = text::counted(self.segments.len(), "segment");
        let apart = if self.args.ignore_joints { ", joints apart" } else { "" };
        match self.count {
            0 => format!("No two of {segments} meet{apart}"),
            _ if self.args.any => format!("At least one pair of {segments} meets{apart}"),
            1 => format!("1 pair of {segments} meets{apart}"),
            count => format!("{} of {segments} meet{apart}", text::counted(count, "pair")),
        }
    }
}

fn feature<T: Coordinate>(meeting: Meeting<T>, sources: &[Source; 2]) -> OutputFeature<Number> {
    let shape = match places(meeting)[..] {
        [at] => Geometry::point(at),
        ref ends => Geometry::line(ends.to_vec()),
    };
    let kind = Value::Text(meeting.kind().to_string());
    Source::describe_pair(sources, OutputFeature::new(shape).with("kind", kind))
}

impl<T: Coordinate> Serialize for Meetings<'_, T> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let mut object = serializer.serialize_map(None)?;
        object.serialize_entry("count", &self.count)?;
        if let Some(pairs) = &self.pairs {
            object.serialize_entry("pairs", &JsonPairs(self, pairs))?;
        }
        object.end()
    }
}

/// Serialises one pair at a time, so that their sources need not be held.
struct JsonPairs<'a, T>(&'a Meetings<'a, T>, &'a [Pair<T>]);

#[derive(serde::Serialize)]
struct JsonPair {
    indices: [u64; 2],
    kind: String,
    at: Vec<[Json; 2]>,
    sources: [Source; 2],
}

impl<T: Coordinate> Serialize for JsonPairs<'_, T> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.collect_seq(self.1.iter().map(|pair| JsonPair {
            indices: pair.indices.map(|position| self.0.rows.index(position)),
            kind: pair.meeting.kind().to_string(),
            at: places(pair.meeting).into_iter().map(json_point).collect(),
            sources: self.0.sources(pair.indices),
        }))
    }
}

impl<T: Coordinate> Answer for Meetings<'_, T> {
    fn print(&self, out: &mut dyn Write) -> io::Result<()> {
        let Some(pairs) = self.pairs.as_ref().filter(|pairs| !pairs.is_empty()) else {
            return writeln!(out, "{}.", self.summary());
        };
        writeln!(out, "{}:", self.summary())?;
        text::list(
            out,
            pairs.iter().map(|pair| {
                let [a, b] = self.sources(pair.indices).map(|source| match &source.name {
                    Some(name) => format!("#{} {name} ({})", source.index, source.place()),
                    None => format!("#{} ({})", source.index, source.place()),
                });
                let at = match pair.meeting {
                    Meeting::Cross(at) => format!("cross at {}", text::point(&units::place(at))),
                    Meeting::Touch(at) => format!("touch at {}", text::point(&at.into())),
                    Meeting::Overlap(from, to) => {
                        format!(
                            "overlap from {} to {}",
                            text::point(&from.into()),
                            text::point(&to.into())
                        )
                    }
                };
                [a, b, at]
            }),
        )?;
        if self.rows.features().is_some() && !self.args.ignore_joints {
            writeln!(out, "Each edge touches the next; --ignore-joints leaves such pairs out.")?;
        }
        Ok(())
    }

    fn write(&self, out: &mut dyn Write, format: OutputFormat) -> io::Result<()> {
        // A table has x and y columns only if it is known to hold no overlap.
        let origin = planum::Point::<T>::default();
        let sample = match &self.pairs {
            Some(pairs) if pairs.iter().all(|pair| pair.meeting.kind() != Kind::Overlap) => {
                Meeting::Touch(origin)
            }
            Some(_) => Meeting::Overlap(origin, origin),
            None => {
                note("the pairs are written as they are found, not sorted");
                Meeting::Overlap(origin, origin)
            }
        };
        let nobody = [0, 1].map(|_| planum_io::Source::default().into());
        let mut writer = FeatureWriter::new(out, format, &[feature(sample, &nobody)])?;
        self.each_pair(|pair| writer.write(&feature(pair.meeting, &self.sources(pair.indices))))?;
        writer.finish()
    }

    fn plot(self) -> Plot {
        let mut plot = Plot::new(format!("Intersections in {}", file_name(&self.args.file)));
        let ends =
            self.segments.iter().map(|&[x1, y1, x2, y2]| [to_xy(&[x1, y1]), to_xy(&[x2, y2])]);
        plot.subtitle(self.summary()).segments(
            Role::Input,
            text::counted(self.segments.len(), "segment"),
            ends,
        );
        if self.count == 0 {
            return plot;
        }
        let (mut crossings, mut touches, mut overlaps) =
            (PointCloud::new(), PointCloud::new(), Vec::new());
        // The segments were checked, and drawing cannot fail.
        let _ = self.each_pair(|pair| {
            let at = places(pair.meeting)
                .into_iter()
                .map(|at| at.map(Number::to_f64))
                .collect::<Vec<_>>();
            match pair.meeting.kind() {
                Kind::Cross => crossings.extend([at[0]]),
                Kind::Touch => touches.extend([at[0]]),
                Kind::Overlap => overlaps.push([at[0], at[1]]),
            }
            if self.count <= MOST_LABELLED {
                let [a, b] = self.sources(pair.indices);
                let middle = [0, 1].map(|axis| at[0][axis].midpoint(at[at.len() - 1][axis]));
                plot.label(middle, format!("{} × {}", a.label(), b.label()));
            }
            Ok(())
        });
        if !overlaps.is_empty() {
            plot.segments(Role::Answer, "overlap", overlaps);
        }
        for (role, legend, cloud) in
            [(Role::SecondAnswer, "touch", touches), (Role::Answer, "cross", crossings)]
        {
            if !cloud.is_empty() {
                plot.cloud(role, legend, cloud);
            }
        }
        plot
    }
}
