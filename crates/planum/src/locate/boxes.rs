//! A tree of boxes, for finding the polygons that may hold a point.

use super::band::{Band, Sliver};
use super::outline::Outline;
use crate::{BoundingBox, Coord, Point};

const LEAF_SIZE: usize = 8;

/// A box, and the number of what it surrounds.
pub(super) type Boxed<T> = (BoundingBox<T>, u32);

/// Cuts two or more items into equal halves, across the axis on which they spread more.
pub(super) fn halve<T: Coord>(items: &mut [Boxed<T>]) -> (&mut [Boxed<T>], &mut [Boxed<T>]) {
    let centre = |(bounds, _): &Boxed<T>| {
        let (min, max) = (bounds.min.to_f64(), bounds.max.to_f64());
        Point::new(min.x / 2.0 + max.x / 2.0, min.y / 2.0 + max.y / 2.0)
    };
    let wide = BoundingBox::around(items.iter().map(centre))
        .is_some_and(|all| all.max.x - all.min.x > all.max.y - all.min.y);
    let key = |item: &Boxed<T>| if wide { centre(item).x } else { centre(item).y };
    let middle = items.len() / 2;
    items.select_nth_unstable_by(middle, |a, b| key(a).total_cmp(&key(b)).then(a.1.cmp(&b.1)));
    items.split_at_mut(middle)
}

/// Nodes lie in depth-first order, so a search needs no stack.
#[derive(Clone)]
struct Node<T> {
    bounds: BoundingBox<T>,
    /// Set if all the polygons below are slivers.
    band: Option<Band<T>>,
    /// The lowest number below this node.
    least: u32,
    /// The node after all those below this one.
    next: u32,
    /// A leaf's place among the members. A branch has none.
    members: [u32; 2],
}

#[derive(Clone)]
pub(super) struct BoxTree<T> {
    nodes: Vec<Node<T>>,
    members: Vec<u32>,
}

impl<T: Coord> BoxTree<T> {
    pub fn new(polygons: impl Iterator<Item = u32>, outlines: &[Outline<T>]) -> Self {
        let boxes = polygons.map(|polygon| (outlines[polygon as usize].bounds, polygon));
        let mut items: Vec<_> = boxes.collect();
        let mut tree = Self { nodes: Vec::new(), members: Vec::with_capacity(items.len()) };
        tree.add(&mut items, outlines);
        tree
    }

    fn add(&mut self, items: &mut [Boxed<T>], outlines: &[Outline<T>]) {
        let least = |items: &[Boxed<T>]| items.iter().map(|item| item.1).min().unwrap_or(0);
        let Some(bounds) = items.iter().map(|item| item.0).reduce(|a, b| a.union(&b)) else {
            return;
        };
        let (at, start) = (self.nodes.len(), self.members.len() as u32);
        let sliver = |item: &Boxed<T>| outlines[item.1 as usize].sliver();
        let slivers = items.iter().filter(|item| sliver(item).is_some()).count();
        let model: Option<&Sliver<T>> =
            sliver(&items[items.len() / 2]).filter(|_| slivers == items.len());
        let band = model.map(|model| Band::around(model, items.iter().filter_map(sliver)));
        self.nodes.push(Node { bounds, band, least: least(items), next: 0, members: [start; 2] });
        if items.len() <= LEAF_SIZE {
            items.sort_unstable_by_key(|item| item.1);
            self.members.extend(items.iter().map(|item| item.1));
            self.nodes[at].members[1] = self.members.len() as u32;
        } else {
            let mut halves: [_; 2] = if slivers == 0 {
                halve(items)
            } else {
                // Slivers are first set apart from the others, and then split across their length.
                let key = |item: &Boxed<T>| {
                    sliver(item).map_or(-1.0, |it| model.map_or(0.0, |m| m.offset_of(it)))
                };
                let middle = if model.is_some() { items.len() / 2 } else { items.len() - slivers };
                items.select_nth_unstable_by(middle, |a, b| key(a).total_cmp(&key(b)));
                items.split_at_mut(middle)
            }
            .into();
            // Low numbers win, so seeing them first lets a search skip more.
            halves.sort_by_key(|half| least(half));
            halves.into_iter().for_each(|half| self.add(half, outlines));
        }
        self.nodes[at].next = self.nodes.len() as u32;
    }

    /// Offers `visit` the members, rising, of each leaf that holds `point`. It returns the number
    /// from which members are of no more use.
    pub fn search(&self, point: Point<T>, mut visit: impl FnMut(&[u32]) -> u32) {
        let (mut at, mut limit) = (0, u32::MAX);
        while let Some(node) = self.nodes.get(at) {
            if node.least < limit
                && node.bounds.contains(point)
                && node.band.as_ref().is_none_or(|band| band.contains(point))
            {
                let [start, end] = node.members.map(|at| at as usize);
                if start < end {
                    limit = visit(&self.members[start..end]);
                }
                at += 1;
            } else {
                at = node.next as usize;
            }
        }
    }
}
