//! What the textbook polygon algorithms report.

/// A step of [`signed_ring_area_observed`](super::signed_ring_area_observed) or
/// [`connect_observed`](super::connect_observed). Points are given by their index.
#[derive(Clone, Debug, PartialEq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
#[cfg_attr(feature = "serde", serde(rename_all = "snake_case"))]
#[non_exhaustive]
pub enum Step {
    /// The shoelace sum takes in the triangle of the origin and one edge.
    Term {
        /// The start of the edge.
        from: usize,
        /// Its end.
        to: usize,
        /// The triangle's signed area, rounded once.
        area: f64,
        /// The sum so far, rounded once.
        total: f64,
    },
    /// The least point by x, then y, becomes the pivot.
    Pivot {
        /// That point.
        point: usize,
    },
    /// The other distinct points are sorted by angle about the pivot, the nearer first on a ray.
    Sorted {
        /// The points in that order.
        order: Vec<usize>,
    },
    /// Several points lie on the last ray, so they are visited on the way back to the pivot.
    ReverseLastRay {
        /// Those points, now the farthest first.
        points: Vec<usize>,
    },
    /// An edge joins the polygon.
    Edge {
        /// Its start.
        from: usize,
        /// Its end.
        to: usize,
    },
}
