//! An arrangement as straight pieces between exact vertices, for a triangulation.

use super::arrangement::Arrangement;
use super::edges::{Owner, Rule};
use super::mesh::NONE;
use super::vertex::Vertex;
use crate::index::ordering::Sort;
use crate::kernel::coord::ordered;
use crate::segment::Segment;
use crate::{Coord, Result};

pub(crate) struct Pieces<T> {
    /// Distinct, in order of x and then y.
    pub vertices: Vec<Vertex<T>>,
    /// Sorted pairs of vertices, the lesser first, each with a polygon that it is part of. It comes an odd number
    /// of times just if the polygon's edges do.
    pub pieces: Vec<([u32; 2], u32)>,
}

impl<T: Coord> Pieces<T> {
    /// `polygons` gives the polygon of each of the finite `edges`. Those past its end are points.
    pub fn new(edges: &[Segment<T>], polygons: &[u32]) -> Result<Self> {
        let mut graph = Arrangement::default();
        graph.edges.clear(edges.len());
        let (mut names, mut label) = (vec![NONE; graph.edges.owners.len()], NONE);
        for (at, (edge, &polygon)) in edges.iter().zip(polygons).enumerate() {
            if at == 0 || polygons[at - 1] != polygon {
                label = graph.edges.new_owner(Owner { operand: 0, rule: Rule::Line });
                names.push(polygon);
            }
            graph.edges.add_chain(&[edge.start, edge.end], false, label);
        }
        edges[polygons.len()..].iter().for_each(|point| _ = graph.edges.add_point(point.start));
        graph.build(true)?;

        let is_used = |&node: &u32| {
            graph.nodes.crossing(node).is_none() || graph.first[node as usize] != NONE
        };
        let mut vertices: Vec<_> = (0..graph.nodes.len() as u32)
            .filter(is_used)
            .map(|node| (graph.nodes.vertex(&graph.edges, node), node))
            .collect();
        vertices.sort_with(|a, b| a.0.order(&b.0));
        let mut numbers = vec![NONE; graph.nodes.len()];
        vertices.iter().zip(0..).for_each(|((_, node), number)| numbers[*node as usize] = number);
        let mut pieces = Vec::with_capacity(graph.arcs.len());
        for (half, arc) in graph.originals() {
            let mut last = numbers[arc.nodes[0] as usize];
            for next in
                graph.inner_vertices(half).chain([arc.nodes[1]]).map(|node| numbers[node as usize])
            {
                let ends = ordered(std::mem::replace(&mut last, next), next).into();
                for term in graph.edges.terms(arc.label) {
                    pieces.extend(std::iter::repeat_n(
                        (ends, names[term.owner as usize]),
                        1 + usize::from(term.weight % 2 == 0),
                    ));
                }
            }
        }
        pieces.sort_with(Ord::cmp);
        Ok(Self { vertices: vertices.into_iter().map(|pair| pair.0).collect(), pieces })
    }
}
