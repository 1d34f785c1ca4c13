//! The Euclidean minimum spanning tree, by Kruskal's algorithm on the Delaunay edges.

use super::check_vertex_count;
use super::tiles::Tiled;
use crate::kernel::float::total_length;
use crate::kernel::metric::surely_above;
use crate::kernel::point::check_finite;
use crate::kernel::working::in_working_type;
use crate::topology::mesh::GHOST;
use crate::{AsPoint, Coord, Metric, Result};

/// The shortest set of edges that joins some points.
#[derive(Clone, Debug, PartialEq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
#[non_exhaustive]
pub struct SpanningTree {
    /// Pairs of indices, the lesser first, in order of length and then of index.
    pub edges: Vec<[usize; 2]>,
    /// Their total, within 8 ulps; infinite past the range of `f64`.
    pub length: f64,
}

/// The Euclidean minimum spanning tree, in O(n log n).
///
/// Lengths are compared exactly, and of equal ones the least pair of indices wins. So a repeated point is joined,
/// at length 0, to the first at its place.
///
/// # Errors
/// As [`triangulate`](super::triangulate).
///
/// ```
/// let tree = planum::delaunay::spanning_tree(&[[0, 0], [3, 4], [3, 0], [0, 0]])?;
/// assert_eq!((tree.edges, tree.length), (vec![[0, 3], [0, 2], [1, 2]], 7.0));
/// # Ok::<(), planum::Error>(())
/// ```
pub fn spanning_tree<P: AsPoint>(points: &[P]) -> Result<SpanningTree> {
    check_finite(points)?;
    check_vertex_count(points.len())?;
    Ok(in_working_type!(P, |points| -> SpanningTree { kruskal(&Tiled::new(points)) }))
}

#[derive(Clone, Copy)]
struct Edge {
    rank: f64,
    ends: [u32; 2],
}

fn kruskal<T: Coord>(Tiled { mesh, points, indices, repeats, .. }: &Tiled<T>) -> SpanningTree {
    let at = |vertex: u32| points[vertex as usize];
    let named = |edge: &Edge| {
        let [a, b] = edge.ends.map(|end| indices[end as usize] as usize);
        [a.min(b), a.max(b)]
    };
    let halves = mesh.half_edges().map(|edge| [mesh.origin(edge), mesh.end(edge)]);
    let ends = halves.filter(|&[a, b]| a < b && b != GHOST).chain(repeats.iter().copied());
    let mut edges: Vec<_> = ends
        .map(|ends| Edge { rank: Metric::Euclidean.rank(at(ends[0]), at(ends[1])), ends })
        .collect();
    edges.sort_unstable_by_key(|edge| edge.rank.to_bits());
    for unsure in
        edges.chunk_by_mut(|a, b| b.rank <= surely_above(a.rank)).filter(|run| run.len() > 1)
    {
        // After the first sort a run of true ties is in order, which the second sees in one pass.
        unsure.sort_unstable_by_key(named);
        unsure.sort_by(|a, b| {
            Metric::Euclidean.order([a.ends[0], a.ends[1], b.ends[0], b.ends[1]].map(at))
        });
    }
    let mut parents: Vec<u32> = (0..points.len() as u32).collect();
    edges.retain(|edge| {
        let [a, b] = edge.ends.map(|mut vertex| {
            while parents[vertex as usize] != vertex {
                let grandparent = parents[parents[vertex as usize] as usize];
                (parents[vertex as usize], vertex) = (grandparent, grandparent);
            }
            vertex
        });
        parents[a.max(b) as usize] = a.min(b);
        a != b
    });
    let offset =
        |&Edge { ends: [a, b], .. }: &Edge| (at(b).x.minus(at(a).x), at(b).y.minus(at(a).y));
    SpanningTree {
        length: total_length(edges.iter().map(offset)),
        edges: edges.iter().map(named).collect(),
    }
}
