//! Slanted bounds, for long thin polygons whose boxes say little about them.

use crate::kernel::coord::ordered;
use crate::kernel::predicates::cross_sign;
use crate::polygon::ring_area;
use crate::{BoundingBox, Coord, Point, convex_hull};

/// The hull of a polygon that fills little of its box, and the direction in which it lies.
pub(super) struct Sliver<T> {
    along: [Point<T>; 2],
    corners: Vec<Point<T>>,
}

impl<T: Coord> Sliver<T> {
    pub fn of(vertices: &[Point<T>], bounds: BoundingBox<T>) -> Option<Self> {
        let corners: Vec<_> =
            convex_hull(vertices).ok()?.into_iter().map(|at| vertices[at]).collect();
        let length = |(a, b): (Point<T>, Point<T>)| a.x.minus(b.x).abs() + a.y.minus(b.y).abs();
        // Its longest edge is parallel to a neighbour's more often than its diagonal is.
        let along =
            crate::polygon::edges(&corners).max_by(|&a, &b| length(a).total_cmp(&length(b)))?;
        let box_area = bounds.max.x.minus(bounds.min.x) * bounds.max.y.minus(bounds.min.y);
        let along = ordered(along.0, along.1).into();
        (4.0 * ring_area(&corners).ok()? < box_area).then_some(Self { along, corners })
    }

    /// Roughly how far `other` lies to the left of this one.
    pub fn offset_of(&self, other: &Self) -> f64 {
        let ([a, b], [c, d]) = (self.along, other.along);
        b.x.minus(a.x) * (c.y.minus(a.y) + d.y.minus(a.y))
            - b.y.minus(a.y) * (c.x.minus(a.x) + d.x.minus(a.x))
    }
}

/// The closed strip between two parallel lines. It is built and tested exactly.
#[derive(Clone)]
pub(super) struct Band<T> {
    along: [Point<T>; 2],
    right: Point<T>,
    left: Point<T>,
}

impl<T: Coord> Band<T> {
    /// The narrowest band along `model` that holds all the `slivers`.
    pub fn around<'a>(model: &Sliver<T>, slivers: impl Iterator<Item = &'a Sliver<T>>) -> Self {
        let [a, b] = model.along;
        let mut band = Self { along: model.along, right: a, left: a };
        for &corner in slivers.flat_map(|sliver| &sliver.corners) {
            if cross_sign(a, b, band.right, corner).is_lt() {
                band.right = corner;
            } else if cross_sign(a, b, band.left, corner).is_gt() {
                band.left = corner;
            }
        }
        band
    }

    #[inline]
    pub fn contains(&self, point: Point<T>) -> bool {
        let [a, b] = self.along;
        cross_sign(a, b, self.right, point).is_ge() && cross_sign(a, b, self.left, point).is_le()
    }
}
