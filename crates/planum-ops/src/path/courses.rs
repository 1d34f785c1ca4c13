//! The lines that the arcs of a network follow between their nodes.

use std::collections::HashMap;

use planum::geometry::{Builder, GeometryType};
use planum_io::EdgeList;

use super::{Network, Ruler};
use crate::earth::Space;
use crate::input::Common;
use crate::{Error, Layer, Listener, Numbers, Result, Table, Written, text};

/// What bends the arcs. Any other arc is straight.
#[derive(Debug, Default)]
pub(super) struct Courses {
    /// One for each edge of the file, if it has any.
    pub lines: Option<Layer>,
    /// For each arc of a file with lines: its edge there, and whether it runs against that.
    pub edges: Vec<(usize, bool)>,
    /// For each arc that is a piece of another.
    pub pieces: HashMap<usize, Vec<Written>>,
}

/// The line of each edge of a file with this `name`, if any has one.
pub fn lines_of(name: String, list: &EdgeList) -> Result<Option<Layer>> {
    fn column<T: Common>(
        sizes: &[usize],
        mut vertices: &[[T; 2]],
    ) -> Result<planum_io::AnyGeometries> {
        let mut column = Builder::new();
        for &size in sizes {
            column.push(
                GeometryType::LineString,
                [[vertices.split_off(..size).unwrap_or_default()]],
            )?;
        }
        Ok(T::any(column.finish()?))
    }
    let courses = (0..list.edges.len()).map(|edge| list.course(edge));
    let sizes: Vec<usize> = courses.clone().map(|course| course.len()).collect();
    let shapes = match Numbers::collect(courses.flatten().flatten()) {
        Numbers::Whole(vertices) if vertices.is_empty() => return Ok(None),
        Numbers::Whole(vertices) => column(&sizes, &vertices),
        Numbers::Float(vertices) => column(&sizes, &vertices),
    };
    let mut lines = Layer::new(name, shapes?);
    lines.space = Space::of(list.crs(), list.notes());
    Ok(Some(lines))
}

fn course(lines: &Layer, edge: usize) -> Vec<Written> {
    with_shapes!(lines.shapes(), |all| all
        .get(edge)
        .iter()
        .flat_map(|line| line.vertices())
        .map(|&at| lines.unit().written(at))
        .collect())
}

/// The ends of the lines, if every node is at one.
pub(super) fn places(
    list: &EdgeList,
    lines: &Layer,
    listener: &dyn Listener,
) -> Option<Table<'static, 2>> {
    let mut places = vec![None; list.names().len()];
    for (edge, &(from, to, _)) in list.edges.iter().enumerate() {
        if let [start, .., end] = course(lines, edge)[..] {
            places[from].get_or_insert(start);
            places[to].get_or_insert(end);
        }
    }
    let missing = places.iter().filter(|place| place.is_none()).count();
    if missing > 0 {
        let nodes = text::counted(missing, "node");
        listener.note(format!(
            "no line gives the place of {nodes}, so none is used; --nodes gives places"
        ));
    }
    (missing == 0).then(|| Table::from_numbers(places.iter().flatten().flat_map(|place| place.0)))
}

/// Gives each edge its length as its weight: that of its line, or else that between its places.
pub(super) fn weigh(
    list: &mut EdgeList,
    lines: &Layer,
    places: Option<&Table<2>>,
    ruler: Ruler,
) -> Result<()> {
    for edge in 0..list.edges.len() {
        let ((from, to, _), mut course) = (list.edges[edge], course(lines, edge));
        if course.is_empty() {
            let [start, end] = [from, to].map(|node| &list.names()[node]);
            let refusal = || {
                Error::Input(format!(
                    "the edge from \"{start}\" to \"{end}\" has no line and no weight; give --nodes or --weight"
                ))
            };
            let places = places.ok_or_else(refusal)?;
            course = vec![places.point(from, 0), places.point(to, 0)];
        }
        list.edges[edge].2 = ruler.length(&course)?;
    }
    list.is_weighted = true;
    Ok(())
}

impl Network {
    /// The vertices of an arc from its first node to its second; none if it has no line and they no places.
    pub(super) fn course(&self, arc: usize) -> Vec<Written> {
        let own = self.courses.lines.as_ref().zip(self.courses.edges.get(arc)).map(
            |(lines, &(edge, is_reversed))| {
                let course = course(lines, edge);
                if is_reversed { course.into_iter().rev().collect() } else { course }
            },
        );
        let bent = own
            .filter(|course| !course.is_empty())
            .or_else(|| self.courses.pieces.get(&arc).cloned());
        let (from, to, _) = self.arcs[arc];
        bent.unwrap_or_else(|| self.place(from).into_iter().chain(self.place(to)).collect())
    }

    /// The arcs from one node to another, the cheapest first.
    pub(super) fn arcs_between(&self, from: usize, to: usize) -> &[usize] {
        let ends = |&arc: &usize| (self.arcs[arc].0, self.arcs[arc].1);
        let order = self.arc_order.get_or_init(|| {
            let mut order: Vec<usize> = (0..self.arcs.len()).collect();
            order.sort_by(|a, b| {
                ends(a).cmp(&ends(b)).then(self.arcs[*a].2.total_cmp(&self.arcs[*b].2))
            });
            order
        });
        let later = &order[order.partition_point(|arc| ends(arc) < (from, to))..];
        &later[..later.partition_point(|arc| ends(arc) == (from, to))]
    }

    /// The vertices of a path, with the bends of its arcs.
    pub(super) fn line(&self, nodes: &[usize]) -> Vec<Written> {
        if self.courses.edges.is_empty() || nodes.len() < 2 {
            return nodes.iter().filter_map(|&node| self.place(node)).collect();
        }
        let arcs = nodes.windows(2).filter_map(|pair| self.arcs_between(pair[0], pair[1]).first());
        let mut line: Vec<_> = arcs.flat_map(|&arc| self.course(arc)).collect();
        line.dedup_by_key(|place| place.nearest());
        line
    }
}
