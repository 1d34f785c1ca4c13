//! Neighbours as JSON, words, rows and a picture.

use std::io::{self, Write};

use planum::Metric;
use planum::geometry::Builder;
use planum::neighbours::Neighbours;
use planum::proximity::{self, Set};
use planum_draw::{Plot, Role};
use planum_io::{OutputFormat, Target, Value};
use serde::ser::{Serialize, SerializeMap, Serializer};

use super::Question;
use crate::earth::Space;
use crate::input::Unit;
use crate::output::{Lazy, add_measures, float_or_null};
use crate::{Answer, Layer, text};

/// A plot shows the ways to this many neighbours.
const MOST_DRAWN: usize = 5000;
const MOST_LABELLED: usize = 40;

#[derive(Debug)]
pub struct Nearest<'a> {
    pub(super) queries: &'a Layer,
    pub(super) targets: &'a Layer,
    pub found: Neighbours,
    pub(super) question: Question,
    pub(super) unit: Unit,
}

impl Nearest<'_> {
    pub(super) fn greatest(&self) -> f64 {
        (0..self.found.len())
            .filter_map(|row| self.found.distances(row).last())
            .fold(0.0, |most, &own| own.max(most))
    }

    /// The row and the distance of a query's neighbour, by its rank from 0.
    pub(crate) fn neighbour(&self, row: usize, rank: usize) -> Option<(usize, f64)> {
        Some((
            *self.found.indices(row).get(rank)? as usize,
            self.unit.length(self.found.distances(row)[rank]),
        ))
    }

    /// Each query with the rank of each of its neighbours, or once if it has none.
    fn pairs(&self) -> Vec<(usize, usize)> {
        let ranks = |row| (0..self.found.indices(row).len().max(1)).map(move |rank| (row, rank));
        (0..self.found.len()).flat_map(ranks).collect()
    }

    /// The row of each item of the file, or for a skipped one a row that is not there.
    fn items(&self) -> impl Iterator<Item = usize> {
        (0..self.queries.len()).flat_map(|row| {
            let follows = row.checked_sub(1).map_or(0, |before| self.queries.index(before) + 1);
            (follows..self.queries.index(row)).map(|_| usize::MAX).chain([row])
        })
    }

    fn summary(&self) -> String {
        let count: usize = (0..self.found.len()).map(|row| self.found.indices(row).len()).sum();
        format!(
            "{} of {}",
            text::counted(count, "neighbour"),
            text::counted(self.queries.len(), "item")
        )
    }

    /// The nearest points of a query and a target, in the plane of the picture.
    fn way(&self, row: usize, target: usize) -> Option<[[f64; 2]; 2]> {
        let set = |layer: &Layer, row| {
            let one = with_shapes!(layer.shapes(), |all| {
                let mut column = Builder::new();
                column.push_shape(all.get(row)?).ok()?;
                column
                    .finish()
                    .ok()?
                    .map(|vertex| self.space().drawn(layer.unit().drawn(&vertex)))
                    .ok()?
            });
            Set::from_geometries(&one).ok()
        };
        let found =
            proximity::distance(&set(self.queries, row)?, &set(self.targets, target)?).ok()?;
        Some(found.sites.map(|site| site.point.into()))
    }
}

impl Serialize for Nearest<'_> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let (found, mut is_used) = (&self.found, vec![false; self.targets.len()]);
        (0..found.len())
            .flat_map(|row| found.indices(row))
            .for_each(|&target| is_used[target as usize] = true);
        let indices = |row| {
            Lazy(move || {
                found.indices(row).iter().map(|&target| self.targets.index(target as usize))
            })
        };
        let distances = |row| {
            Lazy(move || found.distances(row).iter().map(|&distance| self.unit.length(distance)))
        };
        let source = |row| (row < found.len()).then(|| self.queries.source(row));
        let used =
            || (0..is_used.len()).filter(|&row| is_used[row]).map(|row| self.targets.source(row));
        let metric = match self.question.metric {
            _ if self.space().is_earth() => "geodesic",
            Metric::Manhattan => "manhattan",
            Metric::Chebyshev => "chebyshev",
            _ => "euclidean",
        };
        let mut map = serializer.serialize_map(None)?;
        map.serialize_entry("neighbours", &Lazy(|| self.items().map(indices)))?;
        map.serialize_entry("distances", &Lazy(|| self.items().map(distances)))?;
        map.serialize_entry("metric", metric)?;
        map.serialize_entry("sources", &Lazy(|| self.items().map(source)))?;
        map.serialize_entry("neighbour_sources", &Lazy(used))?;
        map.end()
    }
}

impl Answer for Nearest<'_> {
    fn print(&self, out: &mut dyn Write) -> io::Result<()> {
        writeln!(out, "{}{}", self.summary(), if self.found.is_empty() { "." } else { ":" })?;
        let line = |(row, rank): (usize, usize)| {
            let name = if rank == 0 { self.queries.source(row).title() } else { String::new() };
            let Some((target, distance)) = self.neighbour(row, rank) else {
                return [name, "none".to_owned(), String::new()];
            };
            [
                name,
                self.targets.source(target).title(),
                self.space().lengths(text::rounded)(distance),
            ]
        };
        text::list(out, self.pairs().into_iter().map(line))
    }

    /// A row for each pair, with the query's shape and attributes.
    fn write(&self, out: &mut dyn Write, target: Target) -> io::Result<()> {
        if target.format == OutputFormat::Wkt {
            return Err(io::Error::other("WKT has no place for the answers; use .csv or .geojson"));
        }
        let (pairs, is_ranked) = (self.pairs(), self.question.count() > 1 || self.question.ties);
        self.queries.repeated(pairs.iter().map(|pair| pair.0), target)?.write(out, target, |pair| {
            let (row, rank) = pairs[pair];
            let (mut attributes, found) = (self.queries.attributes(row), self.neighbour(row, rank));
            let source = found.map(|(target, _)| self.targets.source(target));
            let added = [
                (
                    "neighbour",
                    source.as_ref().map_or(Value::Null, |source| Value::Int(source.index as i64)),
                ),
                (
                    "neighbour_name",
                    source.and_then(|source| source.name).map_or(Value::Null, Value::Text),
                ),
                ("distance", float_or_null(found.map(|found| found.1))),
                ("rank", found.map_or(Value::Null, |_| Value::Int(rank as i64 + 1))),
            ];
            add_measures(&mut attributes, added.into_iter().take(3 + usize::from(is_ranked)));
            (self.queries.id(row), attributes)
        })
    }

    fn space(&self) -> &Space {
        &self.queries.space
    }

    fn plot(&self) -> Plot {
        let (queries, targets, pairs) = (self.queries, self.targets, self.pairs());
        let mut plot = self.space().plot(format!("Nearest neighbours of {}", queries.name));
        let drawn = pairs.iter().step_by(pairs.len().div_ceil(MOST_DRAWN).max(1));
        let ways: Vec<_> = drawn
            .filter_map(|&(row, rank)| Some((row, self.way(row, self.neighbour(row, rank)?.0)?)))
            .collect();
        let legend = if pairs.len() > MOST_DRAWN {
            "a sample of the ways to neighbours"
        } else {
            "to a neighbour"
        };
        plot.subtitle(self.summary()).segments(Role::Answer, legend, ways.iter().map(|way| way.1));
        queries.draw(&mut plot, Role::Input, &queries.name);
        if !std::ptr::eq(queries, targets) {
            targets.draw(&mut plot, Role::SecondInput, &targets.name);
        }
        for own in ways.chunk_by(|a, b| a.0 == b.0).filter(|_| queries.len() <= MOST_LABELLED) {
            plot.label(own[0].1[0], queries.source(own[0].0).label());
        }
        plot
    }
}
