//! The stages of [`topology`](crate::topology) in a row, in memory that lasts from one region to the next.

use super::{Fill, Operation};
use crate::geometry::{Builder, GeometryType, Shape};
use crate::index::ordering::Sort;
use crate::kernel::working::Working;
use crate::topology::arrangement::Arrangement;
use crate::topology::chains::Chains;
use crate::topology::cover::Covers;
use crate::topology::edges::{Owner, Rule};
use crate::topology::mesh::NONE;
use crate::topology::rings::Rings;
use crate::topology::walks::Walks;
use crate::{Point, Result, locate};

#[derive(Default)]
pub(crate) struct Engine<T> {
    pub graph: Arrangement<T>,
    pub covers: Covers<T>,
    pub walks: Walks<T>,
    /// The row that is being made.
    pub rings: Rings<T>,
    pub lines: Chains<T>,
    pub points: Vec<Point<T>>,
}

impl<T: Working> Engine<T> {
    pub fn label(&mut self) -> Result<()> {
        self.graph.build(true)?;
        self.covers.find(&self.graph);
        Ok(())
    }

    /// Leaves the boundary of a region in the walks, and says whether rounding changed how they join.
    pub fn outline(&mut self, operation: Operation) -> Result<bool> {
        self.label()?;
        self.walks
            .trace_boundary(&self.graph, |half| operation.keeps(self.covers.left[half as usize]));
        Ok(self.walks.pull_taut(&mut self.graph))
    }

    /// Makes the polygons of the row.
    pub fn make_polygons(&mut self, operation: Operation) -> Result<()> {
        if self.outline(operation)? {
            return self.make_polygons_within_walks();
        }
        self.rings.build(&self.walks.chains, &self.walks.nodes, self.graph.nodes.len());
        Ok(())
    }

    /// The same from chains of rounded points that together wind once round a region. Their edges may be equal or
    /// opposite, and otherwise meet only at their ends.
    pub fn make_polygons_within_walks(&mut self) -> Result<()> {
        self.rejoin(Rule::Positive)?;
        self.covers.find_by_weights(&self.graph);
        self.walks.trace_boundary(&self.graph, |half| self.covers.left[half as usize] == 1);
        self.rings.build(&self.walks.chains, &self.walks.nodes, self.graph.nodes.len());
        Ok(())
    }

    /// Makes the graph of the rounded walks, in which nothing crosses.
    fn rejoin(&mut self, rule: Rule) -> Result<()> {
        let (edges, chains) = (&mut self.graph.edges, &self.walks.chains);
        edges.clear(chains.points.len());
        let label = edges.new_owner(Owner { operand: 0, rule });
        chains.iter().for_each(|walk| edges.add_chain(walk, false, label));
        self.graph.build(false)
    }

    /// Makes the lines and points of the row: those of some shapes, once each, where no polygon of theirs is.
    pub fn merge_others<'a>(
        &mut self,
        shapes: impl Iterator<Item = Shape<'a, T>> + Clone,
        locator: impl FnOnce() -> locate::Index<T>,
    ) -> Result<()> {
        let (polygons, mut points) = (
            shapes.clone().flat_map(Shape::polygons),
            Vec::from_iter(shapes.clone().flat_map(Shape::points).map(Point::from)),
        );
        points.sort_with(|a, b| a.order(*b));
        points.dedup();
        if !points.is_empty() && polygons.clone().next().is_some() {
            let index = locator();
            points
                .retain(|&point| index.locate(point).is_ok_and(|place| place.feature().is_none()));
        }
        if shapes.clone().flat_map(Shape::lines).next().is_some() {
            self.graph.edges.clear(shapes.clone().map(|shape| shape.vertices().len()).sum());
            let label = self.graph.edges.new_owner(Owner { operand: 0, rule: Rule::Line });
            for line in shapes.flat_map(Shape::parts).filter(|part| part.lines().next().is_some()) {
                self.graph.edges.add_chain(
                    line.vertices(),
                    line.geometry_type() == Some(GeometryType::LinearRing),
                    label,
                );
            }
            polygons.for_each(|polygon| self.graph.edges.add_polygon(polygon, 0, Fill::EvenOdd));
            let vertices: Vec<_> =
                points.iter().map(|&point| self.graph.edges.add_point(point)).collect();
            self.label()?;
            let mut vertices = vertices.into_iter();
            points.retain(|_| {
                vertices.next().is_some_and(|vertex| self.graph.first[vertex as usize] == NONE)
            });
            self.make_lines()?;
        }
        self.points = points;
        Ok(())
    }

    /// Each runs from its lesser end, or if it is a loop with no branch, from its least vertex. They are in order.
    fn make_lines(&mut self) -> Result<()> {
        let Self { graph, covers, walks, .. } = self;
        walks.trace_lines(graph, |half| {
            let mut owners = graph
                .edges
                .terms(graph.arc(half).label)
                .map(|term| graph.edges.owners[term.owner as usize]);
            covers.left[half as usize] | covers.left[half as usize ^ 1] == 0
                && owners.any(|owner| owner.rule == Rule::Line)
        });
        if walks.pull_taut(graph) {
            self.rejoin(Rule::Line)?;
            self.walks.trace_lines(&self.graph, |_| true);
        }
        let chains = &self.walks.chains;
        let mut lines: Vec<Vec<Point<T>>> = chains.iter().map(Vec::from).collect();
        for line in &mut lines[chains.len() - self.walks.loops..] {
            line.pop();
            let least = (0..line.len()).min_by(|&a, &b| line[a].order(line[b]));
            line.rotate_left(least.unwrap_or(0));
            line.push(line[0]);
        }
        let start = |line: &[Point<T>]| [line[0], line[1]];
        let order = |[a, b]: [Point<T>; 2], [c, d]: [Point<T>; 2]| a.order(c).then(b.order(d));
        for line in lines
            .iter_mut()
            .filter(|line| order([line[line.len() - 1], line[line.len() - 2]], start(line)).is_lt())
        {
            line.reverse();
        }
        lines.sort_with(|a, b| order(start(a), start(b)));
        for line in lines {
            self.lines.points.extend(line);
            self.lines.finish(2);
        }
        Ok(())
    }

    pub fn is_empty(&self) -> bool {
        self.rings.polygons().len() + self.lines.len() + self.points.len() == 0
    }

    /// Adds the row to a column, as the simplest type that holds it, and starts another.
    pub fn push_row(&mut self, column: &mut Builder<T>, empty: GeometryType) -> Result<()> {
        self.copy_row(column, empty)?;
        self.rings.clear();
        self.lines.clear();
        self.points.clear();
        Ok(())
    }

    fn copy_row(&self, column: &mut Builder<T>, empty: GeometryType) -> Result<()> {
        use GeometryType::{
            GeometryCollection, LineString, MultiLineString, MultiPoint, MultiPolygon, Point,
            Polygon,
        };
        let (lines, points) =
            (self.lines.iter().map(|line| [line]), self.points.iter().map(|point| [[point]]));
        let simplest = |count: usize, one, many| if count == 1 { one } else { many };
        match (self.rings.polygons().len(), lines.len(), points.len()) {
            (0, 0, 0) => column.push_empty(empty)?,
            (count, 0, 0) => {
                column.push(simplest(count, Polygon, MultiPolygon), self.rings.polygons())?
            }
            (0, count, 0) => column.push(simplest(count, LineString, MultiLineString), lines)?,
            (0, 0, count) => column.push(simplest(count, Point, MultiPoint), points)?,
            _ => {
                column.push_empty(GeometryCollection)?;
                self.rings
                    .polygons()
                    .try_for_each(|polygon| column.push_member(Polygon, [polygon]))?;
                lines.into_iter().try_for_each(|line| column.push_member(LineString, [line]))?;
                points.into_iter().try_for_each(|point| column.push_member(Point, [point]))?;
            }
        }
        Ok(())
    }
}
