//! The box tree of many polygons, with slanted bounds for the long thin ones, whose boxes say
//! little.

use super::prepared::Prepared;
use crate::index::box_tree::{Entry, Recipe, split_at_median};
use crate::index::ordering::Sort;
use crate::kernel::coord::ordered;
use crate::kernel::predicates::cross_sign;
use crate::polygon::ring_area;
use crate::{AsPoint, BoundingBox, Coord, Point, convex_hull};

/// A box, and also a band if all the polygons in it are slivers.
pub(super) type Bound<T> = (BoundingBox<T>, Option<Band<T>>);

/// The recipe for trees of polygons.
pub(super) struct PolygonBounds<'a, T> {
    prepared: &'a Prepared<T>,
    /// For each polygon that a tree has taken, whether it is a sliver.
    slivers: Vec<Option<Option<Box<Sliver<T>>>>>,
}

impl<'a, T: Coord> PolygonBounds<'a, T> {
    pub fn new(prepared: &'a Prepared<T>) -> Self {
        Self { prepared, slivers: Vec::new() }
    }

    pub fn entry(&mut self, number: u32) -> Entry {
        let polygon = &self.prepared.polygons[number as usize];
        self.slivers.resize_with(self.prepared.polygons.len(), || None);
        self.slivers[number as usize].get_or_insert_with(|| {
            Sliver::of(self.prepared.shape(polygon).vertices(), polygon.bounds).map(Box::new)
        });
        Entry::of_box(number, polygon.bounds)
    }

    fn sliver(&self, polygon: u32) -> Option<&Sliver<T>> {
        self.slivers[polygon as usize].as_ref()?.as_deref()
    }

    fn band(&self, polygons: &[u32]) -> Option<Band<T>> {
        let mut slivers = polygons.iter().map(|&polygon| self.sliver(polygon));
        let band = Band::along(self.sliver(polygons[polygons.len() / 2])?);
        slivers.try_fold(band, |band, sliver| Some(band.widened(sliver?)))
    }
}

impl<T: Coord> Recipe for PolygonBounds<'_, T> {
    type Bound = Bound<T>;
    const LEAF_SIZE: u32 = 8;

    fn around(&mut self, polygons: &[u32]) -> Bound<T> {
        let bounds = |&polygon: &u32| self.prepared.polygons[polygon as usize].bounds;
        let all = polygons.iter().fold(bounds(&polygons[0]), |all, next| all.union(&bounds(next)));
        (all, self.band(polygons))
    }

    fn union(&mut self, [a, b]: [&Bound<T>; 2], polygons: &[u32]) -> Bound<T> {
        (a.0.union(&b.0), if a.1.is_some() && b.1.is_some() { self.band(polygons) } else { None })
    }

    fn split<'e>(&mut self, entries: &'e mut [Entry]) -> [&'e mut [Entry]; 2] {
        let sliver = |entry: &Entry| self.sliver(entry.items.start);
        let others = entries.iter().filter(|entry| sliver(entry).is_none()).count();
        let mut halves = if others == entries.len() {
            split_at_median(entries)
        } else {
            // Slivers are first set apart from the others, and then split across their length.
            let model = sliver(&entries[entries.len() / 2]).filter(|_| others == 0);
            let key = |entry: &Entry| {
                sliver(entry).map_or(-1.0, |it| model.map_or(0.0, |model| model.offset_of(it)))
            };
            let middle = if others == 0 { entries.len() / 2 } else { others };
            entries.select_with(middle, |a, b| key(a).total_cmp(&key(b)));
            entries.split_at_mut(middle).into()
        };
        // Low numbers win, so seeing them first lets a search skip more.
        let first = |half: &[Entry]| half.iter().map(|entry| entry.items.start).min();
        halves.sort_stably_with(|a, b| first(a).cmp(&first(b)));
        halves
    }
}

/// The hull of a polygon that fills little of its box, and the direction in which it lies.
struct Sliver<T> {
    along: [Point<T>; 2],
    corners: Vec<Point<T>>,
}

impl<T: Coord> Sliver<T> {
    fn of(vertices: &[[T; 2]], bounds: BoundingBox<T>) -> Option<Self> {
        let box_area = bounds.max.x.minus(bounds.min.x) * bounds.max.y.minus(bounds.min.y);
        // Most polygons show that they are no slivers by a triangle of their vertices, with no hull.
        let [a, b, c] = [0, 1, 2].map(|k| vertices[k * (vertices.len() - 1) / 3].to_point());
        let doubled = b.x.minus(a.x) * c.y.minus(a.y) - b.y.minus(a.y) * c.x.minus(a.x);
        if 2.0 * doubled.abs() >= box_area {
            return None;
        }
        let corners: Vec<_> =
            convex_hull(vertices).ok()?.into_iter().map(|at| vertices[at].to_point()).collect();
        let length = |(a, b): (Point<T>, Point<T>)| a.x.minus(b.x).abs() + a.y.minus(b.y).abs();
        // Its longest edge is parallel to a neighbour's more often than its diagonal is.
        let along =
            crate::polygon::edges(&corners).max_by(|&a, &b| length(a).total_cmp(&length(b)))?;
        let along = ordered(along.0, along.1).into();
        (4.0 * ring_area(&corners).ok()? < box_area).then_some(Self { along, corners })
    }

    /// Roughly how far `other` lies to the left of this one.
    fn offset_of(&self, other: &Self) -> f64 {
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
    fn along(model: &Sliver<T>) -> Self {
        Self { along: model.along, right: model.along[0], left: model.along[0] }
    }

    fn widened(mut self, sliver: &Sliver<T>) -> Self {
        let [a, b] = self.along;
        for &corner in &sliver.corners {
            if cross_sign(a, b, self.right, corner).is_lt() {
                self.right = corner;
            } else if cross_sign(a, b, self.left, corner).is_gt() {
                self.left = corner;
            }
        }
        self
    }

    #[inline]
    pub fn contains(&self, point: Point<T>) -> bool {
        let [a, b] = self.along;
        cross_sign(a, b, self.right, point).is_ge() && cross_sign(a, b, self.left, point).is_le()
    }
}
