//! Answers that are some of the input's points.

use std::io::{self, Write};

use planum::polygon::{ring_area, ring_perimeter};
use planum_draw::Plot;
use planum_io::{Geometry, Number, OutputFeature, OutputFormat, Target, Value, write_features};
use serde::ser::{Serialize, SerializeMap, Serializer};

use super::{Lazy, chain, text};
use crate::earth::geodesic;
use crate::{Listener, Result, Source, Table, Written};

/// Some points of a table. It serialises as their `indices`, `points` and `sources`.
#[derive(Debug)]
pub struct Selection<'a> {
    pub(crate) table: &'a Table<'a, 2>,
    pub positions: Vec<usize>,
}

impl Selection<'_> {
    pub(crate) fn points(&self) -> impl ExactSizeIterator<Item = Written> {
        self.positions.iter().map(|&at| self.table.point(at, 0))
    }

    pub(crate) fn drawn(&self) -> impl Iterator<Item = [f64; 2]> {
        self.points().map(Written::nearest)
    }

    pub(crate) fn sources(&self) -> impl ExactSizeIterator<Item = Source> {
        self.positions.iter().map(|&at| self.table.source(at))
    }

    pub(crate) fn list(&self, out: &mut dyn Write) -> io::Result<()> {
        let row = |(at, source): (Written, Source)| {
            [source.name.clone().unwrap_or_default(), at.to_string(), source.place()]
        };
        text::list(out, self.points().zip(self.sources()).map(row))
    }

    /// Each point, with its index and name.
    pub(crate) fn features(&self) -> impl Iterator<Item = OutputFeature<Number>> {
        self.points().zip(self.sources()).map(|(at, source)| source.describe(chain([at])))
    }

    /// Names the first so many in a plot.
    pub(crate) fn label(&self, plot: &mut Plot, most: usize) {
        for (at, source) in self.drawn().zip(self.sources()).take(most) {
            plot.label(at, source.label());
        }
    }
}

impl Serialize for Selection<'_> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let indices = || self.positions.iter().map(|&at| self.table.index(at));
        let mut map = serializer.serialize_map(None)?;
        map.serialize_entry("indices", &Lazy(indices))?;
        map.serialize_entry("points", &Lazy(|| self.points()))?;
        map.serialize_entry("sources", &Lazy(|| self.sources()))?;
        map.end()
    }
}

/// A counter-clockwise ring through some points of a table, with its measures.
#[derive(Debug, serde::Serialize)]
pub struct Ring<'a> {
    #[serde(flatten)]
    pub vertices: Selection<'a>,
    pub area: f64,
    pub perimeter: f64,
}

impl<'a> Ring<'a> {
    pub(crate) fn new(
        table: &'a Table<2>,
        positions: Vec<usize>,
        listener: &dyn Listener,
    ) -> Result<Self> {
        let [area, perimeter] = if table.space.is_earth() {
            geodesic::ring(
                &positions.iter().map(|&at| table.point(at, 0).nearest()).collect::<Vec<_>>(),
            )
        } else {
            with_rows!(table.array(), |all| {
                let ring: Vec<_> = positions.iter().map(|&at| all[at]).collect();
                [ring_area(&ring)?, ring_perimeter(&ring)?]
            })
        };
        Ok(Self {
            vertices: Selection { table, positions },
            area: listener.measure("area", table.unit().area(area)),
            perimeter: listener.measure("perimeter", table.unit().length(perimeter)),
        })
    }

    pub(crate) fn measures(&self, number: fn(f64) -> String) -> String {
        let space = &self.vertices.table.space;
        format!(
            "area {}, perimeter {}",
            space.areas(number)(self.area),
            space.lengths(number)(self.perimeter)
        )
    }

    pub(crate) fn print(&self, out: &mut dyn Write) -> io::Result<()> {
        self.vertices.list(out)?;
        writeln!(out, "{}", self.measures(text::number))
    }

    /// A table lists the vertices; the geometry formats hold the shape.
    pub(crate) fn write(
        &self,
        out: &mut dyn Write,
        target: Target,
        is_flat: bool,
    ) -> io::Result<()> {
        if target.format == OutputFormat::Csv || self.vertices.positions.is_empty() {
            return write_features(out, target, &self.vertices.features().collect::<Vec<_>>());
        }
        let points = self.vertices.points();
        let shape = if is_flat {
            chain(points)
        } else {
            OutputFeature::new(Geometry::polygon(vec![points.map(|point| point.0).collect()]))
        };
        let shape = shape.with("area", Value::Float(self.area));
        write_features(out, target, &[shape.with("perimeter", Value::Float(self.perimeter))])
    }
}
