//! The minimum spanning tree of points.

use std::io::{self, Write};

use planum_draw::{Plot, Role};
use planum_io::{FeatureWriter, Target, Value};
use serde::ser::{Serialize, SerializeMap, Serializer};

use crate::earth::{Plane, Space, geodesic};
use crate::output::{Lazy, chain};
use crate::{Answer, Listener, Result, Source, Table, text};

const MOST_LABELLED: usize = 100;

#[derive(Debug)]
pub struct Tree<'a> {
    points: &'a Table<'a, 2>,
    /// Pairs of positions.
    pub edges: Vec<[usize; 2]>,
    pub length: f64,
}

pub fn find<'a>(points: &'a Table<2>, listener: &dyn Listener) -> Result<Tree<'a>> {
    let plane = Plane::of_table(points, listener)?;
    let found = with_rows!(plane.rows(points), |rows| planum::delaunay::spanning_tree(rows))?;
    let mut tree = Tree { points, edges: found.edges, length: points.unit().length(found.length) };
    if points.space.is_earth() {
        tree.length = tree.edges.iter().fold(0.0, |sum, &edge| sum + tree.length_of(edge));
    }
    listener.measure("length", tree.length);
    Ok(tree)
}

impl Tree<'_> {
    fn places(&self, edge: [usize; 2]) -> [[f64; 2]; 2] {
        edge.map(|end| self.points.point(end, 0).nearest())
    }

    fn length_of(&self, [a, b]: [usize; 2]) -> f64 {
        if self.points.space.is_earth() {
            let [from, to] = self.places([a, b]);
            return geodesic::distance(from, to);
        }
        let length = with_rows!(self.points.array(), |rows| planum::distance(rows[a], rows[b]));
        self.points.unit().length(length.unwrap_or(f64::NAN))
    }

    fn summary(&self, number: fn(f64) -> String) -> String {
        format!(
            "{}, length {}",
            text::counted(self.edges.len(), "edge"),
            self.space().lengths(number)(self.length)
        )
    }
}

impl Serialize for Tree<'_> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let mut map = serializer.serialize_map(None)?;
        let indices = |edge: &[usize; 2]| edge.map(|end| self.points.index(end));
        map.serialize_entry("edges", &Lazy(|| self.edges.iter().map(indices)))?;
        map.serialize_entry("length", &self.length)?;
        map.serialize_entry(
            "sources",
            &Lazy(|| (0..self.points.len()).map(|at| self.points.source(at))),
        )?;
        map.end()
    }
}

impl Answer for Tree<'_> {
    fn print(&self, out: &mut dyn Write) -> io::Result<()> {
        let points = text::counted(self.points.len(), "point");
        writeln!(out, "The minimum spanning tree of {points} has {}", self.summary(text::number))?;
        let row = |&edge: &[usize; 2]| {
            let [a, b] = edge.map(|end| self.points.source(end).title());
            [a, b, self.space().lengths(text::rounded)(self.length_of(edge))]
        };
        text::list(out, self.edges.iter().map(row))
    }

    fn write(&self, out: &mut dyn Write, target: Target) -> io::Result<()> {
        let feature = |&edge: &[usize; 2]| {
            // A line between equal points is not a valid geometry.
            let ends = edge.map(|end| self.points.point(end, 0));
            let shape = chain(ends.into_iter().skip((ends[0] == ends[1]).into()));
            Source::describe_pair(&edge.map(|end| self.points.source(end)), shape)
                .with("length", Value::Float(self.length_of(edge)))
        };
        let mut writer =
            FeatureWriter::new(out, target, &Vec::from_iter(self.edges.last().map(feature)))?;
        self.edges.iter().try_for_each(|edge| writer.write(&feature(edge)))?;
        writer.finish()
    }

    fn space(&self) -> &Space {
        &self.points.space
    }

    fn plot(&self) -> Plot {
        let (points, mut plot) = (
            self.points,
            self.space().plot(format!("Minimum spanning tree of {}", self.points.name)),
        );
        plot.subtitle(self.summary(text::rounded))
            .cloud(Role::Input, text::counted(points.len(), "point"), points.cloud())
            .segments(Role::Answer, "tree", self.edges.iter().map(|&edge| self.places(edge)));
        for at in (0..points.len()).filter(|_| points.len() <= MOST_LABELLED) {
            plot.label(points.point(at, 0).nearest(), points.source(at).label());
        }
        plot
    }
}
