//! The finished triangulation.

use crate::topology::mesh::{Mesh, NONE, edges_of};

/// Triangles on the points of an input, and on any that were added.
///
/// A vertex is known by its index in the input. The [added](Self::added) ones follow those. Indices are 32 bits
/// wide, as graphics cards take them.
///
/// ```
/// let mesh = planum::delaunay::triangulate(&[[0, 0], [4, 0], [5, 3], [0, 3]])?;
/// for (triangle, corners) in mesh.triangles().iter().enumerate() {
///     // The diagonal is from 1 to 3, so it faces the other corner.
///     let facing = corners.iter().position(|corner| corner % 2 == 0).unwrap();
///     assert_eq!(mesh.neighbours(triangle)[facing], Some(1 - triangle as u32));
/// }
/// assert!(mesh.edges().any(|edge| edge == [1, 3]));
/// assert!(mesh.polygons().is_empty() && mesh.added_whole().is_none());
/// # Ok::<(), planum::Error>(())
/// ```
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Triangulation {
    pub(super) mesh: Mesh,
    /// The edges, if all points are on one line.
    pub(super) line: Vec<[u32; 2]>,
    pub(super) added: Vec<[f64; 2]>,
    pub(super) added_whole: Option<Vec<[i64; 2]>>,
    pub(super) polygons: Vec<u32>,
    pub(super) bad: Vec<u32>,
    pub(super) is_over_budget: bool,
}

impl Triangulation {
    /// The vertices of each triangle, counter-clockwise.
    pub fn triangles(&self) -> &[[u32; 3]] {
        self.mesh.triangles()
    }

    /// The triangle across the edge that faces each corner of a triangle, or `None` on the border. A triangle
    /// that is not there has none.
    pub fn neighbours(&self, triangle: usize) -> [Option<u32>; 3] {
        if triangle >= self.triangles().len() {
            return [None; 3];
        }
        edges_of(triangle as u32).map(|edge| {
            Some(self.mesh.twin(edge)).filter(|&twin| twin != NONE).map(|twin| twin / 3)
        })
    }

    /// Each edge once, with its lesser vertex first. Points on one line have no triangles, but are joined in order.
    pub fn edges(&self) -> impl Iterator<Item = [u32; 2]> + Clone {
        let first_halves = self.mesh.half_edges().filter(|&edge| edge < self.mesh.twin(edge));
        let ends = first_halves.map(|edge| [self.mesh.origin(edge), self.mesh.end(edge)]);
        ends.chain(self.line.iter().copied()).map(|[a, b]| [a.min(b), a.max(b)])
    }

    /// The points that were added: first where constraints cross, and then to mend bad triangles.
    pub fn added(&self) -> &[[f64; 2]] {
        &self.added
    }

    /// If the input has a whole number that no `f64` equals, points are added at whole numbers. These are they,
    /// and [`Self::added`] has them rounded.
    pub fn added_whole(&self) -> Option<&[[i64; 2]]> {
        self.added_whole.as_deref()
    }

    /// For each triangle, the first row whose polygon holds it. It is empty if the input had no polygon.
    pub fn polygons(&self) -> &[u32] {
        &self.polygons
    }

    /// The triangles that have a smaller angle or a greater area than the [`Options`](super::Options) asked for.
    pub fn bad(&self) -> &[u32] {
        &self.bad
    }

    /// Whether refinement stopped because it had added [all the points that it may](super::Options::max_added).
    pub fn is_over_budget(&self) -> bool {
        self.is_over_budget
    }
}
