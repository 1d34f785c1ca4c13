//! The closest and the farthest pair of points.

use std::io::{self, Write};

use planum::Metric;
use planum::pairs::{self, closest, farthest};
use planum_draw::{Plot, Role};
use planum_io::{OutputFormat, Target, Value, write_features};
use serde::Serialize;

use crate::earth::{self, Space};
use crate::output::chain;
use crate::{Answer, Error, Listener, Result, Selection, Source, Table, text};

/// Which pair is sought, and how.
#[derive(Clone, Copy, Debug)]
pub enum Question {
    Closest(closest::Algorithm),
    Farthest(farthest::Algorithm),
}

#[derive(Debug, Serialize)]
pub struct Pair<'a> {
    #[serde(flatten)]
    pub ends: Selection<'a>,
    pub distance: f64,
    metric: &'static str,
    /// How many points were read.
    count: u64,
    #[serde(skip)]
    superlative: &'static str,
    #[serde(skip)]
    distance_name: &'static str,
}

pub fn find<'a>(
    points: &'a Table<2>,
    question: Question,
    metric: Metric,
    listener: &dyn Listener,
) -> Result<Pair<'a>> {
    let is_closest = matches!(question, Question::Closest(_));
    let (positions, distance) = match (points.space.is_earth() && points.len() > 1, metric) {
        (false, _) => in_plane(points, question, metric)?,
        (true, Metric::Euclidean) => earth::pairs::find(&points.places()?, is_closest),
        (true, _) => {
            return Err(Error::Usage("on the Earth, the only metric is the geodesic".to_owned()));
        }
    };
    let (metric, distance_name) = match metric {
        _ if points.space.is_earth() => ("geodesic", "distance"),
        Metric::Manhattan => ("manhattan", "Manhattan distance"),
        Metric::Chebyshev => ("chebyshev", "Chebyshev distance"),
        _ => ("euclidean", "distance"),
    };
    Ok(Pair {
        ends: Selection { table: points, positions: positions.into() },
        distance: listener.measure("distance", distance),
        metric,
        count: points.count(),
        superlative: if is_closest { "closest" } else { "farthest" },
        distance_name,
    })
}

fn in_plane(points: &Table<2>, question: Question, metric: Metric) -> Result<([usize; 2], f64)> {
    let found = with_rows!(points.array(), |rows| match question {
        Question::Closest(algorithm) => {
            closest::closest_pair_with(
                rows,
                closest::Options::new().metric(metric).algorithm(algorithm),
            )
        }
        Question::Farthest(algorithm) => {
            farthest::farthest_pair_with(
                rows,
                farthest::Options::new().metric(metric).algorithm(algorithm),
            )
        }
    });
    if let Err(planum::Error::TooFewPoints { .. }) = found {
        let (file, found) = (&points.name, text::counted(points.len(), "point"));
        return Err(Error::Input(format!("{file} has {found}, and a pair needs at least 2")));
    }
    let pairs::Pair { indices, distance, .. } = found?;
    Ok((indices, points.unit().length(distance)))
}

impl Pair<'_> {
    fn are_equal(&self) -> bool {
        self.ends.points().next() == self.ends.points().last()
    }
}

impl Answer for Pair<'_> {
    fn print(&self, out: &mut dyn Write) -> io::Result<()> {
        writeln!(out, "The {} pair of {}:", self.superlative, text::counted(self.count, "point"))?;
        self.ends.list(out)?;
        let remark = if self.are_equal() { ": the points are equal" } else { "" };
        writeln!(
            out,
            "{} {}{remark}",
            self.distance_name,
            self.space().lengths(text::number)(self.distance)
        )
    }

    /// A table lists the two points; the geometry formats hold the segment between them.
    fn write(&self, out: &mut dyn Write, target: Target) -> io::Result<()> {
        let features = if target.format == OutputFormat::Csv {
            self.ends.features().collect()
        } else {
            // A line between equal points is not a valid geometry.
            let shape = chain(self.ends.points().skip(self.are_equal().into()));
            vec![Source::describe_pair(&self.ends.sources().collect::<Vec<_>>(), shape)]
        };
        let measured =
            features.into_iter().map(|one| one.with("distance", Value::Float(self.distance)));
        write_features(out, target, &measured.collect::<Vec<_>>())
    }

    fn space(&self) -> &Space {
        &self.ends.table.space
    }

    fn plot(&self) -> Plot {
        let (table, legend) = (self.ends.table, format!("{} pair", self.superlative));
        let names: Vec<_> = self.ends.sources().map(|source| source.label()).collect();
        let distance = format!(
            "{} {}",
            self.distance_name,
            self.space().lengths(text::rounded)(self.distance)
        );
        let mut plot = table.space.plot(format!("The {legend} in {}", table.name));
        plot.subtitle(format!("{}, {distance}", names.join(" and ")))
            .cloud(Role::Input, text::counted(self.count, "point"), table.cloud())
            .polylines(Role::Answer, &legend, [table.space.line(self.ends.drawn())])
            .points(Role::Answer, &legend, self.ends.drawn());
        self.ends.label(&mut plot, 2);
        plot
    }
}
