//! The k-d tree of points, with a tight box at every node.
//!
//! A node is split across the middle of its box's longer side, which keeps cells fat. Where that is lopsided it
//! is split at the median, so the depth is logarithmic.

use crate::index::ordering::Sort;
use crate::kernel::coord::compare;
use crate::{BoundingBox, Coord, Point, parallel};

/// The most points in a leaf, unless they are all equal.
const LEAF_SIZE: usize = 24;
/// Subtrees of this many points are built side by side.
const LEAST_FOR_THREADS: usize = 1 << 15;

#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Item<T> {
    pub at: Point<T>,
    pub index: u32,
}

/// A branch is followed by its first child, which has the lesser coordinates.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Node<T> {
    pub bounds: BoundingBox<T>,
    /// No coordinate of the first child is greater, and none of the second is less.
    pub cut: T,
    pub is_cut_in_y: bool,
    /// How many nodes on its second child is; 0 for a leaf.
    pub second: u32,
    /// The lowest index below it.
    pub least: u32,
    start: u32,
    end: u32,
}

#[derive(Clone, Debug)]
pub(crate) struct KdTree<T> {
    /// The root is first, if there are points.
    pub nodes: Vec<Node<T>>,
    /// Leaf after leaf. In a leaf of equal points, the indices ascend.
    items: Vec<Item<T>>,
}

impl<T: Coord> KdTree<T> {
    /// On fewer than 2^32 finite points, in O(n log n).
    pub fn new(points: impl Iterator<Item = Point<T>>) -> Self {
        Self::with_leaves_of(LEAF_SIZE, points)
    }

    pub fn with_leaves_of(size: usize, points: impl Iterator<Item = Point<T>>) -> Self {
        Self::built(size, points.zip(0..).map(|(at, index)| Item { at, index }).collect())
    }

    /// On points with distinct indices of their own.
    pub fn of_items(items: Vec<Item<T>>) -> Self {
        Self::built(LEAF_SIZE, items)
    }

    fn built(size: usize, mut items: Vec<Item<T>>) -> Self {
        let mut nodes = Vec::with_capacity(items.len() / 6 + 1);
        if !items.is_empty() {
            let threads = parallel::workers_for(items.len(), LEAST_FOR_THREADS);
            build(&mut items, 0, &mut nodes, size, threads);
        }
        Self { nodes, items }
    }

    pub fn all_items(&self) -> &[Item<T>] {
        &self.items
    }

    #[inline(always)]
    pub fn items(&self, node: &Node<T>) -> &[Item<T>] {
        &self.items[node.start as usize..node.end as usize]
    }

    /// Calls `visit` with each point that `enters` accepts, as it did the box of every node above it.
    pub fn visit(
        &self,
        enters: impl Fn(&BoundingBox<T>) -> bool,
        mut visit: impl FnMut(Point<T>, u32),
    ) {
        self.find(&enters, |&Item { at, index }| {
            if enters(&BoundingBox { min: at, max: at }) {
                visit(at, index);
            }
            false
        });
    }

    /// The first item that `test` accepts, in the leaves whose boxes `enters` accepts, as it did all above them.
    #[inline]
    pub fn find(
        &self,
        enters: &impl Fn(&BoundingBox<T>) -> bool,
        mut test: impl FnMut(&Item<T>) -> bool,
    ) -> Option<&Item<T>> {
        if self.nodes.is_empty() { None } else { self.find_below(0, enters, &mut test) }
    }

    fn find_below(
        &self,
        mut at: usize,
        enters: &impl Fn(&BoundingBox<T>) -> bool,
        test: &mut impl FnMut(&Item<T>) -> bool,
    ) -> Option<&Item<T>> {
        loop {
            let node = &self.nodes[at];
            if !enters(&node.bounds) {
                return None;
            } else if node.second == 0 {
                return self.items(node).iter().find(|item| test(item));
            } else if let Some(found) = self.find_below(at + 1, enters, test) {
                return Some(found);
            }
            at += node.second as usize;
        }
    }
}

/// Adds the subtree of some `items`, the first of which is number `start` of the tree's.
fn build<T: Coord>(
    items: &mut [Item<T>],
    start: usize,
    nodes: &mut Vec<Node<T>>,
    leaf_size: usize,
    threads: usize,
) {
    let bounds = bounds_of(items);
    let (BoundingBox { min, max }, own, len) = (bounds, nodes.len(), items.len());
    let is_cut_in_y = max.y.minus(min.y) > max.x.minus(min.x);
    let (start, end) = (start as u32, (start + len) as u32);
    nodes.push(Node { bounds, cut: min.x, is_cut_in_y, second: 0, least: 0, start, end });
    if min == max {
        items.sort_with(|a, b| a.index.cmp(&b.index));
    }
    if min == max || len <= leaf_size {
        nodes[own].least = items.iter().fold(u32::MAX, |least, item| least.min(item.index));
        return;
    }
    let (cut, count) = if is_cut_in_y {
        split(items, [min.y, max.y], |item| item.at.y)
    } else {
        split(items, [min.x, max.x], |item| item.at.x)
    };
    let (first, second) = items.split_at_mut(count);
    let (start, middle) = (start as usize, start as usize + count);
    let skipped = if threads > 1 && len >= 2 * LEAST_FOR_THREADS {
        let built = parallel::map(vec![(first, start), (second, middle)], |(items, start)| {
            let (mut nodes, share) = (Vec::with_capacity(items.len() / 6), threads.div_ceil(2));
            parallel::with_threads(share, || build(items, start, &mut nodes, leaf_size, share));
            nodes
        });
        built.iter().for_each(|subtree| nodes.extend(subtree));
        built[0].len()
    } else {
        build(first, start, nodes, leaf_size, threads);
        let skipped = nodes.len() - own - 1;
        build(second, middle, nodes, leaf_size, threads);
        skipped
    };
    let least = nodes[own + 1].least.min(nodes[own + 1 + skipped].least);
    nodes[own] = Node { cut, second: skipped as u32 + 1, least, ..nodes[own] };
}

fn bounds_of<T: Coord>(items: &[Item<T>]) -> BoundingBox<T> {
    let of = |item: &Item<T>| BoundingBox { min: item.at, max: item.at };
    // Several boxes grow side by side, so that no comparison waits for the last.
    let (fours, rest) = items.as_chunks::<4>();
    let mut boxes = [of(&items[0]); 4];
    for four in fours {
        for (bounds, item) in boxes.iter_mut().zip(four) {
            *bounds = bounds.union(&of(item));
        }
    }
    let all = boxes[0].union(&boxes[1]).union(&boxes[2].union(&boxes[3]));
    rest.iter().fold(all, |all, item| all.union(&of(item)))
}

/// Brings the lesser items to the front, and gives the cut and their number.
#[inline(always)]
fn split<T: Coord>(
    items: &mut [Item<T>],
    [min, max]: [T; 2],
    key: impl Fn(&Item<T>) -> T,
) -> (T, usize) {
    let (cut, len) = (T::near(min.approx() / 2.0 + max.approx() / 2.0), items.len());
    let mut count = 0;
    // Lomuto's partition, with no branch.
    for at in 0..len {
        let is_less = key(&items[at]) < cut;
        items.swap(count, at);
        count += usize::from(is_less);
    }
    if count.min(len - count) > len / 32 {
        return (cut, count);
    }
    items.select_with(len / 2, |a, b| compare(key(a), key(b)).then(a.index.cmp(&b.index)));
    (key(&items[len / 2]), len / 2)
}
