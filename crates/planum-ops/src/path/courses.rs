//! The lines that the arcs of a network follow between their nodes.

use std::collections::HashMap;

use planum::path::Surface;
use planum_io::EdgeList;

use super::Network;
use crate::{Error, Listener, Result, Table, Written, text};

/// What bends the arcs. Any other arc is straight.
#[derive(Debug, Default)]
pub(super) struct Courses {
    /// For each arc of a file with lines: its edge there, and whether it runs against that.
    pub edges: Vec<(usize, bool)>,
    /// For each arc that is a piece of another.
    pub pieces: HashMap<usize, Vec<Written>>,
}

fn course(list: &EdgeList, edge: usize) -> Vec<Written> {
    list.course(edge).into_iter().map(Written).collect()
}

pub(super) fn length(course: &[Written], surface: Surface) -> Result<f64> {
    let step = |pair: &[Written]| match (pair[0].whole(), pair[1].whole()) {
        (Some(from), Some(to)) => surface.distance(from, to),
        _ => surface.distance(pair[0].nearest(), pair[1].nearest()),
    };
    Ok(course.windows(2).map(step).sum::<planum::Result<f64>>()?)
}

/// The ends of the lines, if every node is at one.
pub(super) fn places(list: &EdgeList, listener: &dyn Listener) -> Option<Table<'static, 2>> {
    let mut places = vec![None; list.names().len()];
    for (edge, &(from, to, _)) in list.edges.iter().enumerate() {
        if let [start, .., end] = course(list, edge)[..] {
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
    places: Option<&Table<2>>,
    surface: Surface,
) -> Result<()> {
    for edge in 0..list.edges.len() {
        let ((from, to, _), mut course) = (list.edges[edge], course(list, edge));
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
        list.edges[edge].2 = length(&course, surface)?;
    }
    list.is_weighted = true;
    Ok(())
}

impl Network {
    /// The vertices of an arc from its first node to its second; none if it has no line and they no places.
    pub(super) fn course(&self, arc: usize) -> Vec<Written> {
        let own = self.file.as_ref().zip(self.courses.edges.get(arc)).map(
            |(list, &(edge, is_reversed))| {
                let course = course(list, edge);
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
