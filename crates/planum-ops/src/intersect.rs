//! The segments that cross, touch or overlap.

use std::io::{self, Write};
use std::ops::ControlFlow;

use planum::segment::{self, Algorithm, Kind, Listing, Meeting, Options};
use planum_draw::{Plot, PointCloud, Role};
use planum_io::{FeatureWriter, Number, OutputFeature, Target, Value};
use serde::ser::{Serialize, SerializeMap, Serializer};

use crate::earth::{Plane, Space};
use crate::input::Coordinate;
use crate::output::{Lazy, chain};
use crate::{Answer, Listener, Result, Source, Table, Written, text};

/// The most pairs that are held and sorted, unless all are asked for.
const MOST_SORTED: u64 = 2_000_000;
/// The most meetings that a plot labels.
const MOST_LABELLED: u64 = 12;

/// How much is wanted.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Extent {
    /// Every pair, sorted.
    All,
    /// Every pair, sorted if they are not too many to hold.
    AsManyAsFit,
    Count,
    /// The first pair that this algorithm finds.
    Any(Algorithm),
}

/// Two segments, by position, and what they share. Its ends are equal, unless they overlap.
#[derive(Clone, Copy, Debug)]
pub struct Pair {
    pub positions: [usize; 2],
    pub kind: Kind,
    pub ends: [Written; 2],
}

impl Pair {
    #[inline]
    fn new<T: Coordinate>(pair: &segment::Pair<T>, plane: &Plane) -> Self {
        let ends = match pair.meeting {
            Meeting::Cross(at) => [plane.place(at).into(); 2],
            Meeting::Touch(at) => [plane.written(at); 2],
            Meeting::Overlap(from, to) => [plane.written(from), plane.written(to)],
        };
        Self { positions: pair.indices, kind: pair.meeting.kind(), ends }
    }

    /// The one or two points of the meeting.
    fn at(&self) -> &[Written] {
        &self.ends[..1 + usize::from(self.kind == Kind::Overlap)]
    }

    fn feature(&self, sources: &[Source; 2]) -> OutputFeature<Number> {
        let shape =
            chain(self.at().iter().copied()).with("kind", Value::Text(self.kind.to_string()));
        Source::describe_pair(sources, shape)
    }
}

/// Room for the pairs, as arrays. `kinds` are 0 to 2 for cross, touch and overlap.
#[derive(Debug)]
pub struct Columns<'a> {
    pub positions: &'a mut [[i64; 2]],
    pub kinds: &'a mut [u8],
    pub ends: &'a mut [[f64; 4]],
}

pub struct Meetings<'a> {
    pub count: u64,
    segments: &'a Table<'a, 4>,
    plane: Plane,
    extent: Extent,
    ignores_joints: bool,
    /// If they are not held, a file or a plot finds them again.
    held: Option<Listing>,
    listener: &'a dyn Listener,
}

impl std::fmt::Debug for Meetings<'_> {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        f.debug_struct("Meetings").field("count", &self.count).finish_non_exhaustive()
    }
}

pub fn find<'a>(
    segments: &'a Table<4>,
    extent: Extent,
    ignore_joints: bool,
    listener: &'a dyn Listener,
) -> Result<Meetings<'a>> {
    let options = Options::new().ignore_joints(ignore_joints);
    let plane = Plane::of_table(segments, listener)?;
    let (count, held) = with_rows!(plane.rows(segments), |rows| {
        let hold = |listing: Listing| (listing.len() as u64, Some(listing));
        match extent {
            Extent::All => hold(Listing::new(rows, options)?),
            _ if crate::IS_LEAN => unreachable!(),
            Extent::Any(algorithm) => {
                let found = segment::any_intersection(rows, options.algorithm(algorithm))?;
                hold(found.as_ref().map(Listing::of_pair).unwrap_or_default())
            }
            _ => match segment::count_intersections(rows, options)? {
                count if extent == Extent::Count || count > MOST_SORTED => (count, None),
                _ => hold(Listing::new(rows, options)?),
            },
        }
    });
    Ok(Meetings { count, segments, plane, extent, ignores_joints: ignore_joints, held, listener })
}

impl Meetings<'_> {
    /// Fills columns of its `count` with the pairs that are held, on all threads.
    pub fn fill(&self, Columns { positions, kinds, ends }: Columns) {
        /// So many pairs stay in the cache on their way.
        const BATCH: usize = 512;
        const JOB: usize = 64 * BATCH;
        let Some(held) = &self.held else { return };
        let jobs = positions.chunks_mut(JOB).zip(kinds.chunks_mut(JOB)).zip(ends.chunks_mut(JOB));
        with_rows!(self.plane.rows(self.segments), |rows| {
            planum::map_on_threads(
                jobs.enumerate().collect(),
                |(job, ((positions, kinds), ends))| {
                    let mut pairs = Vec::with_capacity(BATCH);
                    for first in (0..kinds.len()).step_by(BATCH) {
                        let (start, len) = (job * JOB + first, BATCH.min(kinds.len() - first));
                        pairs.clear();
                        held.locate(rows, start..start + len, &mut pairs);
                        for (at, pair) in (first..).zip(&pairs) {
                            let [[x1, y1], [x2, y2]] = match pair.meeting {
                                Meeting::Cross(at) => [self.plane.place(at); 2],
                                _ => Pair::new(pair, &self.plane).ends.map(Written::nearest),
                            };
                            positions[at] = pair.indices.map(|index| index as i64);
                            (kinds[at], ends[at]) = (pair.meeting.kind() as u8, [x1, y1, x2, y2]);
                        }
                    }
                },
            )
        });
    }

    fn pairs(&self) -> Option<impl ExactSizeIterator<Item = Pair> + Clone> {
        let (held, plane) = (self.held.as_ref()?, &self.plane);
        let pair = |at| {
            with_rows!(plane.rows(self.segments), |rows| Pair::new(&held.get(rows, at), plane))
        };
        Some((0..held.len()).map(pair))
    }

    fn sources(&self, pair: &Pair) -> [Source; 2] {
        pair.positions.map(|position| self.segments.source(position))
    }

    fn each_pair(&self, visit: &mut dyn FnMut(Pair) -> io::Result<()>) -> io::Result<()> {
        if let Some(mut pairs) = self.pairs() {
            return pairs.try_for_each(visit);
        }
        let (options, plane) = (Options::new().ignore_joints(self.ignores_joints), &self.plane);
        let flow = with_rows!(plane.rows(self.segments), |rows| {
            segment::for_each_intersection(rows, options, |pair| {
                visit(Pair::new(&pair, plane))
                    .map_or_else(ControlFlow::Break, ControlFlow::Continue)
            })
        });
        flow.map_err(io::Error::other)?.break_value().map_or(Ok(()), Err)
    }

    fn summary(&self) -> String {
        let segments = text::counted(self.segments.len(), "segment");
        let apart = if self.ignores_joints { ", joints apart" } else { "" };
        match (self.count, self.extent) {
            (0, _) => format!("No two of {segments} meet{apart}"),
            (_, Extent::Any(_)) => format!("At least one pair of {segments} meets{apart}"),
            (1, _) => format!("1 pair of {segments} meets{apart}"),
            (count, _) => format!("{} of {segments} meet{apart}", text::counted(count, "pair")),
        }
    }
}

#[derive(serde::Serialize)]
struct Entry {
    indices: [u64; 2],
    kind: String,
    at: Vec<Written>,
    sources: [Source; 2],
}

impl Serialize for Meetings<'_> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let entry = |pair: Pair| Entry {
            indices: pair.positions.map(|position| self.segments.index(position)),
            kind: pair.kind.to_string(),
            at: pair.at().to_vec(),
            sources: self.sources(&pair),
        };
        let mut object = serializer.serialize_map(None)?;
        object.serialize_entry("count", &self.count)?;
        if let Some(pairs) = self.pairs() {
            object.serialize_entry("pairs", &Lazy(|| pairs.clone().map(entry)))?;
        }
        object.end()
    }
}

impl Answer for Meetings<'_> {
    fn print(&self, out: &mut dyn Write) -> io::Result<()> {
        let Some(pairs) = self.pairs().filter(|_| self.count > 0) else {
            return writeln!(out, "{}.", self.summary());
        };
        writeln!(out, "{}:", self.summary())?;
        let row = |pair: Pair| {
            let [a, b] = self.sources(&pair).map(|source| match &source.name {
                Some(name) => format!("#{} {name} ({})", source.index, source.place()),
                None => format!("#{} ({})", source.index, source.place()),
            });
            let at = match pair.at() {
                [from, to] => format!("overlap from {from} to {to}"),
                _ => format!("{} at {}", pair.kind, pair.ends[0]),
            };
            [a, b, at]
        };
        text::list(out, pairs.map(row))?;
        if self.segments.file().is_some_and(|rows| rows.features().is_some())
            && !self.ignores_joints
        {
            writeln!(out, "Each edge touches the next; --ignore-joints leaves such pairs out.")?;
        }
        Ok(())
    }

    fn write(&self, out: &mut dyn Write, target: Target) -> io::Result<()> {
        if self.held.is_none() {
            self.listener.note("the pairs are written as they are found, not sorted".to_owned());
        }
        // A table has x and y columns only if it is known to hold no overlap.
        let only_points =
            self.pairs().is_some_and(|mut all| all.all(|pair| pair.kind != Kind::Overlap));
        let kind = if only_points { Kind::Touch } else { Kind::Overlap };
        let sample = Pair { positions: [0; 2], kind, ends: [[0.0; 2].into(); 2] };
        let mut writer = FeatureWriter::new(out, target, &[sample.feature(&Default::default())])?;
        self.each_pair(&mut |pair| writer.write(&pair.feature(&self.sources(&pair))))?;
        writer.finish()
    }

    fn space(&self) -> &Space {
        &self.segments.space
    }

    fn has_measures(&self) -> bool {
        false
    }

    fn plot(&self) -> Plot {
        let table = self.segments;
        let mut plot = table.space.plot(format!("Intersections in {}", table.name));
        let ends = (0..table.len()).map(|at| [0, 1].map(|end| table.point(at, end).nearest()));
        plot.subtitle(self.summary()).segments(
            Role::Input,
            text::counted(table.len(), "segment"),
            ends,
        );
        if self.count == 0 {
            return plot;
        }
        let (mut crossings, mut touches, mut overlaps) =
            (PointCloud::new(), PointCloud::new(), Vec::new());
        // The segments were checked, and drawing cannot fail.
        let _ = self.each_pair(&mut |pair| {
            let [from, to] = pair.ends.map(Written::nearest);
            match pair.kind {
                Kind::Cross => crossings.extend([from]),
                Kind::Touch => touches.extend([from]),
                Kind::Overlap => overlaps.push([from, to]),
            }
            if self.count <= MOST_LABELLED {
                let [a, b] = self.sources(&pair);
                let middle = [0, 1].map(|axis| from[axis].midpoint(to[axis]));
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
