//! The regions that were made, in each form of output.

use std::io::{self, Write};

use planum::each;
use planum::geometry::Builder;
use planum::overlay::Operation;
use planum_draw::{Plot, Role};
use planum_io::{Target, Value};
use serde::ser::{Error, Serialize, SerializeMap, Serializer};

use super::{Kept, Question, Regions};
use crate::earth::{Space, rows};
use crate::measure::Problem;
use crate::output::{FeatureEntry, Lazy, add_measures, float_or_null};
use crate::text::{self, counted};
use crate::{Answer, Layer, Source, numbered};

/// The area and the length of each row; NaN for a null one.
fn measures(layer: &Layer, is_earth: bool) -> io::Result<Vec<[f64; 2]>> {
    if is_earth {
        return rows::measures(layer).map_err(io::Error::other);
    }
    let (areas, lengths) = with_shapes!(layer.shapes(), |all| (each::area(all), each::length(all)));
    Ok(areas
        .into_iter()
        .zip(lengths)
        .map(|(area, length)| [layer.unit().area(area), layer.unit().length(length)])
        .collect())
}

/// How many polygons, holes, lines and points a row has.
fn parts(layer: &Layer, row: usize) -> [usize; 4] {
    with_shapes!(layer.shapes(), |all| all.get(row).map_or([0; 4], |shape| {
        [
            shape.polygons().count(),
            shape.polygons().map(|polygon| polygon.chains().len() - 1).sum(),
            shape.lines().count(),
            shape.points().count(),
        ]
    }))
}

/// The measures of the result, and for a split those of its input.
struct Sizes {
    own: Vec<[f64; 2]>,
    whole: Vec<[f64; 2]>,
}

#[derive(serde::Serialize)]
struct Change<'a> {
    source: Source,
    problem: &'a Problem,
}

impl Regions<'_> {
    /// The row of the first input that a shape comes from, if it comes from one.
    pub(super) fn row(&self, at: usize) -> Option<usize> {
        match self.question {
            Question::Overlay(_) | Question::Dissolve(_) => None,
            Question::Buffer(asked) if asked.dissolve => None,
            Question::Clip(Kept::Split) => Some(self.pairs[at][0]),
            _ => Some(at.min(self.first.len() - 1)),
        }
    }

    fn zone(&self, at: usize) -> Option<(&Layer, usize)> {
        self.second.as_ref().zip(self.pairs.get(at).map(|pair| pair[1]))
    }

    fn source(&self, at: usize) -> Option<Source> {
        self.groups
            .map(|groups| groups.source(&self.first, at))
            .or_else(|| Some(self.first.source(self.row(at)?)))
    }

    fn problem(&self, at: usize) -> Option<&Problem> {
        self.changed
            .binary_search_by_key(&at, |change| change.0)
            .ok()
            .map(|found| &self.changed[found].1)
    }

    fn properties(&self, at: usize) -> Vec<(String, Value)> {
        let mut own = match (self.groups, self.row(at), self.question) {
            (Some(groups), ..) => groups.properties(at),
            (_, Some(row), _) => self.first.attributes(row),
            (.., Question::Overlay(_)) => Vec::new(),
            _ => vec![("count".to_owned(), Value::Int(self.first.len() as i64))],
        };
        for (name, value) in
            self.zone(at).into_iter().flat_map(|(zones, zone)| zones.attributes(zone))
        {
            own.push((
                numbered(&name, |name| own.iter().any(|known| known.0.eq_ignore_ascii_case(name))),
                value,
            ));
        }
        own
    }

    fn sizes(&self) -> io::Result<Sizes> {
        let is_earth = self.space().is_earth();
        let whole =
            self.wholes.as_ref().map_or(Ok(Vec::new()), |wholes| measures(wholes, is_earth))?;
        Ok(Sizes { own: measures(&self.shapes, is_earth)?, whole })
    }

    fn measures(&self, sizes: &Sizes, at: usize) -> Vec<(&'static str, Option<f64>)> {
        let ([area, length], known) =
            (sizes.own[at], |value: f64| Some(value).filter(|value| !value.is_nan()));
        let share = self.pairs.get(at).map(|&[row, _]| match sizes.whole[row] {
            [whole, _] if whole > 0.0 => area / whole,
            [_, whole] if whole > 0.0 => length / whole,
            _ => parts(&self.shapes, at)[3] as f64 / parts(&self.first, row)[3] as f64,
        });
        [("area", known(area)), ("length", known(length))]
            .into_iter()
            .chain(share.map(|share| ("share", known(share))))
            .collect()
    }

    /// The rows that are listed and written. A clip leaves out those of which nothing is left.
    fn shown(&self) -> Vec<usize> {
        (0..self.shapes.len())
            .filter(|&at| !(matches!(self.question, Question::Clip(_)) && self.shapes.is_blank(at)))
            .collect()
    }

    fn title(&self) -> String {
        let (first, second) =
            (&self.first.name, self.second.as_ref().map_or("", |layer| &layer.name));
        match self.question {
            Question::Overlay(operation) | Question::EachOverlay(operation) => match operation {
                Operation::Union => format!("The union of {first} and {second}"),
                Operation::Intersection => format!("The intersection of {first} and {second}"),
                Operation::Difference => format!("{first} less {second}"),
                _ => format!("What is in just one of {first} and {second}"),
            },
            Question::Dissolve(_) => format!(
                "{first}, dissolved{}",
                self.groups.map_or(String::new(), |groups| format!(" by {}", groups.column))
            ),
            Question::Repair(_) => format!("{first}, repaired"),
            Question::Clip(Kept::Inside) => format!("{first} inside {second}"),
            Question::Clip(Kept::Outside) => format!("{first} outside {second}"),
            Question::Clip(Kept::Split) => format!("{first}, split by {second}"),
            Question::Simplify { tolerance, .. } => {
                format!("{first}, simplified by {}", self.space().lengths(text::number)(tolerance))
            }
            Question::InteriorPoint => format!("A point in each feature of {first}"),
            Question::Buffer(asked) => format!(
                "{first}, buffered by {}",
                self.space().lengths(text::number)(asked.distance)
            ),
        }
    }

    fn described(&self, at: usize, [area, length]: [f64; 2]) -> String {
        let (counts, unit) = (parts(&self.shapes, at), self.shapes.unit());
        if let (Question::InteriorPoint, [.., 1]) = (self.question, counts) {
            let points = with_shapes!(self.shapes.shapes(), |all| all
                .get(at)
                .map(|own| unit.drawn(&own.vertices()[0])));
            return points.map(text::point).unwrap_or_default();
        }
        let named =
            counts.into_iter().zip(["polygon", "hole", "line", "point"]).filter(|pair| pair.0 > 0);
        let size = match counts {
            [0, _, 0, 0] => return "nothing".to_owned(),
            [0, _, 0, _] => None,
            [0, ..] => Some(format!("length {}", self.space().lengths(text::rounded)(length))),
            _ => Some(format!("area {}", self.space().areas(text::rounded)(area))),
        };
        named.map(|(count, noun)| counted(count, noun)).chain(size).collect::<Vec<_>>().join(", ")
    }

    fn summary(&self) -> io::Result<String> {
        let features = counted(self.first.len(), "feature");
        Ok(match self.question {
            Question::Repair(_) => {
                format!("{} of {features} changed", text::grouped(self.changed.len() as u64))
            }
            Question::Clip(Kept::Split) => {
                format!("{} of {features}", counted(self.pairs.len(), "piece"))
            }
            Question::Clip(_) => {
                format!("{} of {features} left", text::grouped(self.shown().len() as u64))
            }
            Question::Simplify { .. } => {
                let [before, after] =
                    [&self.first, &self.shapes].map(|layer| layer.vertex_count() as u64);
                format!("{} of {} vertices left", text::grouped(after), text::grouped(before))
            }
            Question::InteriorPoint => features,
            _ if self.groups.is_some() => {
                format!("{} of {features}", counted(self.shapes.len(), "group"))
            }
            _ if self.shapes.len() == 1 => self.described(0, self.sizes()?.own[0]),
            _ => features,
        })
    }
}

impl Serialize for Regions<'_> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let (sizes, mut map) =
            (self.sizes().map_err(S::Error::custom)?, serializer.serialize_map(None)?);
        let shapes = self.shapes.with_nulls_for_empties().map_err(S::Error::custom)?;
        let entry = |at| FeatureEntry {
            shape: (&shapes, at),
            measures: self.measures(&sizes, at),
            source: self.source(at),
            properties: self.properties(at),
        };
        map.serialize_entry("features", &Lazy(|| (0..shapes.len()).map(entry)))?;
        if let (Question::Clip(Kept::Split), Some(zones)) = (self.question, &self.second) {
            map.serialize_entry(
                "pairs",
                &Lazy(|| {
                    self.pairs.iter().map(|&[row, zone]| [self.first.index(row), zones.index(zone)])
                }),
            )?;
        } else if let Question::Repair(_) = self.question {
            map.serialize_entry(
                "changed",
                &Lazy(|| {
                    self.changed
                        .iter()
                        .map(|(row, problem)| Change { source: self.first.source(*row), problem })
                }),
            )?;
        }
        map.end()
    }
}

impl Answer for Regions<'_> {
    fn print(&self, out: &mut dyn Write) -> io::Result<()> {
        let listed = match self.question {
            Question::Repair(_) => self.changed.iter().map(|change| change.0).collect(),
            Question::Clip(_) | Question::InteriorPoint => self.shown(),
            _ if self.groups.is_none() && self.shapes.len() == 1 => Vec::new(),
            _ => self.shown(),
        };
        writeln!(out, "{}: {}.", text::printable(&self.title()), self.summary()?)?;
        let sizes = if listed.is_empty() { Vec::new() } else { self.sizes()?.own };
        let line = |at: usize| {
            let title = self.groups.map_or_else(
                || self.source(at).map(|source| source.title()).unwrap_or_default(),
                |groups| groups.title(&self.first, at),
            );
            let why = self.problem(at).map(|problem| {
                format!(
                    "{}{}",
                    problem.what,
                    problem.at.map_or(String::new(), |at| format!(" at {}", text::point(at)))
                )
            });
            let now = if why.is_some() { "now " } else { "" };
            let count = self.groups.map(|groups| counted(groups.rows[at].len(), "feature"));
            [
                title,
                why.or(count)
                    .or(self.zone(at).map(|(zones, zone)| zones.source(zone).title()))
                    .unwrap_or_default(),
                format!("{now}{}", self.described(at, sizes[at])),
            ]
        };
        text::list(out, listed.into_iter().map(line))
    }

    fn write(&self, out: &mut dyn Write, target: Target) -> io::Result<()> {
        let (sizes, shown) = (self.sizes()?, self.shown());
        let has = |kind: usize| shown.iter().any(|&at| parts(&self.shapes, at)[kind] > 0);
        let (has_polygons, has_lines) = (has(0), has(2));
        let shapes = with_shapes!(self.shapes.shapes(), |all| {
            let mut column = Builder::new();
            let copied = shown
                .iter()
                .filter_map(|&at| all.get(at))
                .try_for_each(|shape| column.push_shape(shape));
            self.shapes
                .with_shapes(copied.and_then(|()| column.finish()).map_err(io::Error::other)?)
        });
        shapes.with_nulls_for_empties().map_err(io::Error::other)?.write(out, target, |row| {
            let (at, mut attributes) = (shown[row], self.properties(shown[row]));
            let is_written =
                |name| (name != "area" || has_polygons) && (name != "length" || has_lines);
            let measures = self
                .measures(&sizes, at)
                .into_iter()
                .filter(|one| is_written(one.0))
                .map(|(name, value)| (name, float_or_null(value)));
            let fault =
                self.problem(at).map_or(Value::Null, |problem| Value::Text(problem.what.clone()));
            add_measures(
                &mut attributes,
                measures.chain(
                    matches!(self.question, Question::Repair(_)).then_some(("repaired", fault)),
                ),
            );
            (
                self.row(at).filter(|_| self.pairs.is_empty()).and_then(|row| self.first.id(row)),
                attributes,
            )
        })
    }

    fn space(&self) -> &Space {
        &self.first.space
    }

    fn plot(&self) -> Plot {
        let mut plot = self.space().plot(self.title());
        plot.subtitle(self.summary().unwrap_or_default());
        if let Some(second) = &self.second {
            second.draw_outlines(&mut plot, Role::SecondInput, &second.name);
        }
        self.first.draw_outlines(&mut plot, Role::Input, &self.first.name);
        let is_repair = matches!(self.question, Question::Repair(_));
        self.shapes.draw_rows(
            &mut plot,
            Role::Answer,
            if is_repair { "repaired" } else { "result" },
            |at| !is_repair || self.problem(at).is_some(),
        );
        plot
    }

    fn has_measures(&self) -> bool {
        with_shapes!(self.shapes.shapes(), |all| all
            .iter()
            .any(|shape| shape.edges().next().is_some()))
    }
}
