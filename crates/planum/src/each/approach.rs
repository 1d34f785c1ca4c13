//! The least distance between two shapes of which one is small, with no index for that one.
//!
//! Rounding never reverses an order, so the least of the correctly rounded distances from vertices
//! to edges is the rounded least distance, and no two of them need an exact comparison.

use super::parts::is_polygon;
use crate::geometry::Shape;
use crate::kernel::coord::ordered;
use crate::kernel::float::ROUNDOFF;
use crate::locate::{Location, in_shape};
use crate::proximity::{Capsule, Gap, Set, SmallGaps};
use crate::relate::{Operand, Predicate, Relater};
use crate::segment::Segment;
use crate::segment::relation::classify;
use crate::{AsPoint, BoundingBox, Coord, Point, Result};

type Edge<T> = [Point<T>; 2];

/// Memory that lasts from row to row.
#[derive(Default)]
pub(super) struct Approach<T> {
    edges: Vec<Edge<T>>,
    relater: Relater<T>,
    gaps: SmallGaps<T>,
}

impl<T: Coord> Approach<T> {
    /// With no index. Neither shape is empty.
    pub fn between(&mut self, a: Shape<'_, T>, b: Shape<'_, T>) -> Result<f64> {
        let [a, b] = [a, b].map(Operand::unindexed);
        let apart = a.bounds.zip(b.bounds);
        Ok(match apart {
            Some((first, second)) if !self.relater.holds(&a, Predicate::Intersects, &b)? => self
                .gaps
                .least([(a.shape, first), (b.shape, second)], f64::INFINITY)
                .map_or(f64::INFINITY, |gap| gap.distance()),
            _ => 0.0,
        })
    }

    /// By one descent of the set's tree for each edge of `shape`. Neither is empty.
    pub fn against_set(&mut self, shape: Shape<'_, T>, set: &Set<T>) -> Result<f64> {
        if let Some(areas) = set.areas()? {
            for start in starts(shape) {
                if areas.locate(start)?.feature().is_some() {
                    return Ok(0.0);
                }
            }
        }
        self.edges.clear();
        self.edges.extend(
            shape.edges().chain(shape.points().map(|at| [at; 2])).map(|edge| edge.map(Point::from)),
        );
        let root = set.tree().root;
        if shape.parts().any(is_polygon) && self.covers_any(shape, bounds(shape), set, root) {
            return Ok(0.0);
        }
        let mut least = Least { distance: f64::INFINITY, limit: f64::INFINITY };
        self.edges.iter().for_each(|&edge| least.descend(edge, set, root));
        Ok(least.distance)
    }

    /// Whether the polygons of `shape` hold the start of any edge under a node of the set's tree.
    fn covers_any(
        &self,
        shape: Shape<'_, T>,
        bounds: BoundingBox<T>,
        set: &Set<T>,
        at: u32,
    ) -> bool {
        let nodes = &set.tree().nodes;
        let node = nodes.node(at);
        let covers = |edge: u32| covers(shape, set.edges().get(edge)[0]);
        if !node.bound.bounds.intersects(&bounds) {
            false
        } else if self.edges.iter().all(|&edge| Capsule::of_edge(edge).gap(&node.bound, 0.0) > 0.0)
        {
            // The bound is convex and clear of the boundary, so all in it is on one side.
            covers(node.least)
        } else if node.is_leaf() {
            nodes.items(node).iter().copied().any(covers)
        } else {
            nodes.children(at).into_iter().any(|child| self.covers_any(shape, bounds, set, child))
        }
    }
}

/// The least distance so far.
struct Least {
    distance: f64,
    /// What has a greater computed squared distance cannot be nearest.
    limit: f64,
}

/// A squared distance takes four roundings, and may underflow. This covers that for two of them.
fn limit(square: f64) -> f64 {
    square * (1.0 + 16.0 * ROUNDOFF) + f64::MIN_POSITIVE
}

impl Least {
    #[inline(always)]
    fn may_beat<T: Coord>(&self, a: BoundingBox<T>, b: BoundingBox<T>) -> bool {
        let apart = |ahead: f64, behind: f64| ordered(0.0, ordered(ahead, behind).1).1;
        let x = apart(a.min.x.minus(b.max.x), b.min.x.minus(a.max.x));
        let y = apart(a.min.y.minus(b.max.y), b.min.y.minus(a.max.y));
        x * x + y * y <= self.limit
    }

    #[inline(always)]
    fn offer<T: Coord>(&mut self, point: Point<T>, [a, b]: Edge<T>) {
        if self.may_beat(BoundingBox::spanning(point, point), BoundingBox::spanning(a, b)) {
            self.distance = self.distance.min(Gap::new(point, [a, b]).distance());
            self.limit = self.limit.min(limit(self.distance * self.distance));
        }
    }

    /// Offers `edge` with all under a node of the set's tree, which is balanced.
    fn descend<T: Coord>(&mut self, edge: Edge<T>, set: &Set<T>, at: u32) {
        let (nodes, capsule) = (&set.tree().nodes, Capsule::of_edge(edge));
        if nodes.node(at).is_leaf() {
            for other in nodes.items(nodes.node(at)).iter().map(|&other| set.edges().get(other)) {
                if meet(edge, other) {
                    self.distance = 0.0;
                    return;
                }
                edge.into_iter().for_each(|end| self.offer(end, other));
                other.into_iter().for_each(|end| self.offer(end, edge));
            }
            return;
        }
        let gap = |child| (capsule.gap(&nodes.node(child).bound, self.distance), child);
        let [first, second] = nodes.children(at).map(gap);
        for (gap, child) in <[_; 2]>::from(ordered(first, second)) {
            if gap < self.distance {
                self.descend(edge, set, child);
            }
        }
    }
}

fn meet<T: Coord>([a, b]: Edge<T>, [c, d]: Edge<T>) -> bool {
    classify(Segment { start: a, end: b }, Segment { start: c, end: d }).is_some()
}

fn covers<T: Coord>(shape: Shape<'_, T>, point: Point<T>) -> bool {
    in_shape(point, shape) != Location::Outside
}

/// The first vertex of each chain.
fn starts<T: Coord>(shape: Shape<'_, T>) -> impl Iterator<Item = Point<T>> {
    shape.chains().filter_map(<[_]>::first).map(AsPoint::to_point)
}

fn bounds<T: Coord>(shape: Shape<'_, T>) -> BoundingBox<T> {
    let origin = BoundingBox::spanning(Point::default(), Point::default());
    BoundingBox::of_vertices(shape.vertices()).unwrap_or(origin)
}
