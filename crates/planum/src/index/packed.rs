//! A box tree of many boxes that are packed along a Hilbert curve, which is much quicker than splitting at medians.

use super::box_tree::{BoxTree, Boxes, Entry, InOrder, runs};
use super::hilbert;
use super::kd_tree::Item;
use crate::{BoundingBox, Coord, Point};

const LEAF_SIZE: u32 = 8;

/// An item's number, and its box.
pub(crate) type Boxed<T> = (u32, BoundingBox<T>);

/// The same, along the curve.
pub(crate) fn sorted<T: Coord>(boxes: &[Boxed<T>]) -> Vec<Boxed<T>> {
    let mut order = Vec::from_iter(
        boxes
            .iter()
            .zip(0..)
            .map(|(own, index)| Item { at: Entry::of_box(0, own.1).centre, index }),
    );
    hilbert::sort(&mut order);
    order.iter().map(|item| boxes[item.index as usize]).collect()
}

pub(crate) struct Packed<T> {
    nodes: BoxTree<BoundingBox<T>>,
    root: Option<u32>,
    boxes: Vec<Boxed<T>>,
}

impl<T: Coord> Packed<T> {
    pub fn new(boxes: &[Boxed<T>]) -> Self {
        let (boxes, mut nodes) = (sorted(boxes), BoxTree::new());
        let mut entries = Vec::from_iter(
            runs(0..boxes.len() as u32, LEAF_SIZE)
                .map(|items| Entry { centre: Point::default(), items }),
        );
        let mut recipe = InOrder(Boxes::<_, LEAF_SIZE>(|at: u32| boxes[at as usize].1));
        let root = (!entries.is_empty()).then(|| nodes.add(&mut entries, &mut recipe));
        Self { nodes, root, boxes }
    }

    /// Lists the boxes that meet `bounds`. It gives up, and says `false`, once it has looked at more than `most`.
    #[inline]
    pub fn list(&self, bounds: &BoundingBox<T>, most: usize, found: &mut Vec<Boxed<T>>) -> bool {
        found.clear();
        let Some(root) = self.root else { return true };
        let (mut walk, mut seen) = (self.nodes.walk(root), 0);
        while let Some(leaf) = walk.next_leaf(|node| {
            seen += 1;
            node.bound.intersects(bounds) && seen <= most
        }) {
            for own in &self.boxes[leaf.least as usize..][..leaf.len as usize] {
                // It is written either way, since the answer is hard to foresee.
                found.push(*own);
                found.truncate(found.len() - usize::from(!own.1.intersects(bounds)));
            }
            seen += leaf.len as usize;
        }
        seen <= most
    }
}
