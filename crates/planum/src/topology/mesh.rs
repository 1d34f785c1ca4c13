//! The half-edge mesh of triangles, as a corner table (Rossignac, 2001).
//!
//! Triangle `t` has the corners `3t` to `3t + 2`, counter-clockwise. A half-edge has the number of the
//! corner that faces it, its *apex*, and has its triangle on its left.
//!
//! While a triangulation grows, each edge of its hull has a *ghost triangle* outside it, whose third
//! corner is [`GHOST`]. Then every half-edge has a twin, and `n` vertices have `2n - 2` triangles.

/// No half-edge, label or other number.
pub(crate) const NONE: u32 = u32::MAX;
/// The vertex at infinity.
pub(crate) const GHOST: u32 = u32::MAX;

#[inline(always)]
pub(crate) fn next(edge: u32) -> u32 {
    if edge % 3 == 2 { edge - 2 } else { edge + 1 }
}

#[inline(always)]
pub(crate) fn previous(edge: u32) -> u32 {
    if edge.is_multiple_of(3) { edge + 2 } else { edge - 1 }
}

/// The half-edges of a triangle.
#[inline(always)]
pub(crate) fn edges_of(triangle: u32) -> [u32; 3] {
    [3 * triangle, 3 * triangle + 1, 3 * triangle + 2]
}

#[derive(Clone, Debug, Default, PartialEq)]
pub(crate) struct Mesh {
    /// The vertex at each corner. A triangle that is not in use has three ghosts.
    pub corners: Vec<u32>,
    /// The same edge the other way; [`NONE`] on a border.
    pub twins: Vec<u32>,
}

impl Mesh {
    pub fn with_capacity(triangles: usize) -> Self {
        Self {
            corners: Vec::with_capacity(3 * triangles),
            twins: Vec::with_capacity(3 * triangles),
        }
    }

    /// The number of triangles.
    #[inline(always)]
    pub fn len(&self) -> u32 {
        (self.corners.len() / 3) as u32
    }

    pub fn half_edges(&self) -> std::ops::Range<u32> {
        0..self.corners.len() as u32
    }

    #[inline(always)]
    pub fn triangles(&self) -> &[[u32; 3]] {
        self.corners.as_chunks().0
    }

    #[inline(always)]
    pub fn apex(&self, edge: u32) -> u32 {
        self.corners[edge as usize]
    }

    #[inline(always)]
    pub fn origin(&self, edge: u32) -> u32 {
        self.apex(next(edge))
    }

    #[inline(always)]
    pub fn end(&self, edge: u32) -> u32 {
        self.apex(previous(edge))
    }

    #[inline(always)]
    pub fn twin(&self, edge: u32) -> u32 {
        self.twins[edge as usize]
    }

    #[inline(always)]
    pub fn is_ghost(&self, triangle: u32) -> bool {
        let [a, b, c] = self.triangles()[triangle as usize];
        a.max(b).max(c) == GHOST
    }

    /// The next half-edge that leaves the same vertex, counter-clockwise.
    #[inline(always)]
    pub fn rotated(&self, edge: u32) -> u32 {
        self.twin(previous(edge))
    }

    /// All half-edges that leave the origin of `first`, counter-clockwise from it, up to any border.
    #[inline]
    pub fn fan(&self, first: u32) -> impl Iterator<Item = u32> + Clone {
        let turn =
            move |&edge: &u32| Some(self.rotated(edge)).filter(|&to| to != first && to != NONE);
        std::iter::successors(Some(first), turn)
    }

    /// The next edge of the hull, clockwise, after one whose apex is the ghost.
    pub fn next_on_hull(&self, edge: u32) -> u32 {
        next(self.twin(next(edge)))
    }

    /// All edges of the hull, clockwise from one whose apex is the ghost.
    pub fn hull(&self, first: u32) -> impl Iterator<Item = u32> {
        std::iter::successors(Some(first), move |&edge| {
            Some(self.next_on_hull(edge)).filter(|&to| to != first)
        })
    }

    pub fn previous_on_hull(&self, edge: u32) -> u32 {
        previous(self.twin(previous(edge)))
    }

    /// A half-edge that leaves each of so many vertices, or [`NONE`].
    pub fn leaving(&self, vertices: usize) -> Vec<u32> {
        let mut leaving = vec![NONE; vertices];
        for (triangle, corners) in (0..).zip(self.triangles()) {
            let [first, second, third] = edges_of(triangle);
            for (&vertex, edge) in corners.iter().zip([third, first, second]) {
                if let Some(slot) = leaving.get_mut(vertex as usize) {
                    *slot = edge;
                }
            }
        }
        leaving
    }

    /// Adds a triangle with no neighbours, and gives the half-edge that faces its first corner.
    #[inline]
    pub fn push(&mut self, corners: [u32; 3]) -> u32 {
        self.corners.extend(corners);
        self.twins.extend([NONE; 3]);
        self.corners.len() as u32 - 3
    }

    /// Makes two half-edges twins. The second may be [`NONE`].
    #[inline(always)]
    pub fn link(&mut self, edge: u32, twin: u32) {
        self.twins[edge as usize] = twin;
        if let Some(back) = self.twins.get_mut(twin as usize) {
            *back = edge;
        }
    }

    /// Replaces an edge by the other diagonal of its two triangles, which is `next(edge)` afterwards. `edge`
    /// and its twin keep their apexes, and each becomes what followed the other.
    #[inline]
    pub fn flip(&mut self, edge: u32) {
        let twin = self.twin(edge);
        let (after, after_twin) = (next(edge), next(twin));
        let outer = [self.twin(after_twin), self.twin(after)];
        self.corners[next(after) as usize] = self.apex(twin);
        self.corners[next(after_twin) as usize] = self.apex(edge);
        self.link(edge, outer[0]);
        self.link(twin, outer[1]);
        self.link(after, after_twin);
    }

    /// Removes some triangles, in ascending order, and fills their places from the end. `moved` is told
    /// of each triangle's old and new place.
    pub fn remove(&mut self, triangles: &[u32], mut moved: impl FnMut(usize, usize)) {
        for edge in triangles.iter().copied().flat_map(edges_of) {
            let twin = self.twin(edge);
            if let Some(back) = self.twins.get_mut(twin as usize) {
                *back = NONE;
            }
        }
        for &hole in triangles.iter().rev() {
            let last = self.len() - 1;
            if hole != last {
                for (from, to) in edges_of(last).into_iter().zip(edges_of(hole)) {
                    self.corners[to as usize] = self.apex(from);
                    self.link(to, self.twin(from));
                }
                moved(last as usize, hole as usize);
            }
            self.corners.truncate(3 * last as usize);
            self.twins.truncate(3 * last as usize);
        }
    }
}
