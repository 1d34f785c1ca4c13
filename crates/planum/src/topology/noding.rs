//! Noding: edges are cut wherever they meet, so that none crosses or overlaps
//! another.

use super::vertex::Vertex;
use crate::error::check_size;
use crate::segment::{Meeting, Options, Segment, intersections_with};
use crate::{Coord, Result};

pub(crate) struct Arrangement<T> {
    /// Distinct, in order of x and then y.
    pub vertices: Vec<Vertex<T>>,
    /// Sorted pairs of vertices, the lesser first, each with a polygon that it is part of. A piece
    /// comes once for every edge that runs along it.
    pub pieces: Vec<([u32; 2], u32)>,
}

impl<T: Coord> Arrangement<T> {
    /// `polygons` gives the polygon of each of the finite `edges`. Those past its end are points.
    pub fn new(edges: &[Segment<T>], polygons: &[u32]) -> Result<Self> {
        // Every vertex with an edge that it lies on.
        let mut marks: Vec<(Vertex<T>, usize)> = Vec::with_capacity(2 * edges.len());
        for (index, edge) in edges.iter().enumerate() {
            marks.extend([edge.start, edge.end].map(|end| (Vertex::Given(end), index)));
        }
        for pair in intersections_with(edges, Options::new().ignore_joints(true))? {
            let mut mark =
                |vertex: Vertex<T>| marks.extend(pair.indices.map(|index| (vertex.clone(), index)));
            match pair.meeting {
                Meeting::Cross(rounded) => {
                    mark(Vertex::crossing(pair.indices.map(|index| edges[index]), rounded));
                }
                Meeting::Touch(at) => mark(Vertex::Given(at)),
                Meeting::Overlap(from, to) => {
                    [from, to].map(Vertex::Given).into_iter().for_each(mark)
                }
            }
        }
        // A vertex has about six half-edges.
        check_size(marks.len().saturating_mul(2))?;
        marks.sort_by(|a, b| a.0.order(&b.0));

        let (mut vertices, mut pieces) =
            (Vec::<Vertex<T>>::new(), Vec::with_capacity(marks.len() / 2));
        let mut reached: Vec<Option<u32>> = vec![None; edges.len()];
        for (vertex, edge) in marks {
            match vertices.last_mut() {
                Some(last) if last.order(&vertex).is_eq() => {
                    if matches!(vertex, Vertex::Given(_)) {
                        *last = vertex;
                    }
                }
                _ => vertices.push(vertex),
            }
            let here = vertices.len() as u32 - 1;
            if let Some(before) = reached[edge].replace(here).filter(|&before| before != here) {
                pieces.push(([before, here], polygons[edge]));
            }
        }
        pieces.sort_unstable();
        Ok(Self { vertices, pieces })
    }
}
