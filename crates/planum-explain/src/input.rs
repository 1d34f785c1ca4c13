//! What the algorithms run on.

use std::fmt;

/// The data for an algorithm. [`Algorithm::input`](crate::Algorithm::input) says which it takes.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub enum Input<'a, T> {
    /// Points, or the vertices of one ring, closed or not. Where two polygons are wanted, its halves are the rings
    /// of an intersection, and where shapes are, it is a line.
    Points(&'a [[T; 2]]),
    /// Segments as `[x1, y1, x2, y2]`.
    Segments(&'a [[T; 4]]),
    /// A polygon and a point to locate in it.
    PolygonAndPoint {
        /// The shell, then the holes, each closed or not.
        rings: &'a [Vec<[T; 2]>],
        /// The point.
        point: [T; 2],
    },
    /// Segments as `[x1, y1, x2, y2, vx1, vy1, vx2, vy2]`.
    MovingSegments(&'a [[T; 8]]),
    /// A grid of cells, with row 0 at the top. Any `T` will do.
    Grid {
        /// The number of columns.
        width: usize,
        /// Whether each cell is free, row by row.
        free: &'a [bool],
        /// The start and the goal, each as a column and a row.
        ends: [[usize; 2]; 2],
    },
    /// A weighted graph.
    Graph {
        /// The number of nodes.
        nodes: usize,
        /// One-way arcs as `(from, to, weight)`.
        arcs: &'a [(usize, usize, f64)],
        /// The place of each node. With none, they are drawn on a circle and every estimate is 0.
        places: &'a [[T; 2]],
        /// The start and the goal.
        ends: [usize; 2],
    },
    /// Two polygons, and what to make of them.
    TwoPolygons {
        /// The rings of each.
        polygons: [&'a [Vec<[T; 2]>]; 2],
        /// What is kept.
        operation: planum::overlay::Operation,
    },
    /// Shapes to simplify. Any `T` will do.
    Shapes {
        /// Lines and polygons, and points that they may not pass over.
        shapes: &'a planum::Geometries<f64>,
        /// By default, a tenth of the longer side of their box.
        tolerance: Option<f64>,
    },
}

/// The kind of data that an algorithm takes. It displays as words.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum InputKind {
    /// [`Input::Points`], in any order.
    Points,
    /// [`Input::Points`], in their order round a ring.
    Ring,
    /// [`Input::Segments`].
    Segments,
    /// [`Input::PolygonAndPoint`].
    PolygonAndPoint,
    /// [`Input::MovingSegments`].
    MovingSegments,
    /// [`Input::Grid`] or [`Input::Graph`].
    GridOrGraph,
    /// [`Input::TwoPolygons`].
    TwoPolygons,
    /// [`Input::Shapes`].
    Shapes,
}

impl fmt::Display for InputKind {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(match self {
            Self::Points => "points",
            Self::Ring => "a ring",
            Self::Segments => "segments",
            Self::PolygonAndPoint => "a polygon and a point",
            Self::MovingSegments => "moving segments",
            Self::TwoPolygons => "two polygons",
            Self::Shapes => "lines or polygons",
            Self::GridOrGraph => "a grid or a graph",
        })
    }
}
