//! The box tree: a binary bounding volume hierarchy, built top-down by median splits.
//!
//! Items are known by their numbers. A [`Recipe`] says what bounds them, which may be a plain box
//! ([`Boxes`]) or something tighter. Rounded centres decide only the shape of a tree, and so the
//! time that a search takes, never its answer.

use std::ops::Range;

use crate::index::ordering::Sort;
use crate::{BoundingBox, Coord, Point};

/// Consecutive items that stay in one leaf: a single one, or a run of the edges of a chain.
#[derive(Clone, Debug)]
pub(crate) struct Entry {
    pub centre: Point<f64>,
    pub items: Range<u32>,
}

impl Entry {
    /// One item, at the centre of its box.
    #[inline]
    pub fn of_box<T: Coord>(item: u32, bounds: BoundingBox<T>) -> Self {
        let (min, max) = (bounds.min.to_f64(), bounds.max.to_f64());
        let centre = Point::new(min.x / 2.0 + max.x / 2.0, min.y / 2.0 + max.y / 2.0);
        Self { centre, items: item..item + 1 }
    }
}

/// Cuts `items` into runs of `length`, of which the last may be shorter.
pub(crate) fn runs(items: Range<u32>, length: u32) -> impl Iterator<Item = Range<u32>> {
    let end = items.end;
    items.step_by(length as usize).map(move |first| first..end.min(first + length))
}

/// How one kind of tree bounds and divides its items.
pub(crate) trait Recipe {
    type Bound;
    /// The most items in a leaf, unless it has a single entry.
    const LEAF_SIZE: u32;

    /// The bound of a leaf, which has an item.
    fn around(&mut self, items: &[u32]) -> Self::Bound;

    /// The bound of a branch, from those of its children or from all the `items` below it.
    fn union(&mut self, children: [&Self::Bound; 2], items: &[u32]) -> Self::Bound;

    /// Divides two or more entries between the children, evenly enough that the depth is
    /// logarithmic. It may drop entries that no search needs, even all of the second half.
    fn split<'e>(&mut self, entries: &'e mut [Entry]) -> [&'e mut [Entry]; 2] {
        split_at_median(entries)
    }
}

/// The recipe for plain boxes, from the box of each item.
pub(crate) struct Boxes<F, const LEAF_SIZE: u32>(pub F);

impl<T: Coord, F: Fn(u32) -> BoundingBox<T>, const N: u32> Recipe for Boxes<F, N> {
    type Bound = BoundingBox<T>;
    const LEAF_SIZE: u32 = N;

    fn around(&mut self, items: &[u32]) -> Self::Bound {
        items[1..].iter().fold(self.0(items[0]), |all, &item| all.union(&self.0(item)))
    }

    fn union(&mut self, [a, b]: [&Self::Bound; 2], _: &[u32]) -> Self::Bound {
        a.union(b)
    }
}

/// The same recipe, but that it halves the entries as they come. So each node has consecutive ones.
pub(crate) struct InOrder<R>(pub R);

impl<R: Recipe> Recipe for InOrder<R> {
    type Bound = R::Bound;
    const LEAF_SIZE: u32 = R::LEAF_SIZE;

    fn around(&mut self, items: &[u32]) -> Self::Bound {
        self.0.around(items)
    }

    fn union(&mut self, children: [&Self::Bound; 2], items: &[u32]) -> Self::Bound {
        self.0.union(children, items)
    }

    fn split<'e>(&mut self, entries: &'e mut [Entry]) -> [&'e mut [Entry]; 2] {
        entries.split_at_mut(entries.len() / 2).into()
    }
}

/// Equal halves, across the axis on which the centres spread more. Ties go by number.
pub(crate) fn split_at_median(entries: &mut [Entry]) -> [&mut [Entry]; 2] {
    let is_wide = BoundingBox::around(entries.iter().map(|entry| entry.centre))
        .is_some_and(|all| all.is_wide());
    split_by(entries, |entry| if is_wide { entry.centre.x } else { entry.centre.y })
}

/// Equal halves, the lesser keys first. Ties go by number.
#[inline]
pub(crate) fn split_by(entries: &mut [Entry], key: impl Fn(&Entry) -> f64) -> [&mut [Entry]; 2] {
    let middle = entries.len() / 2;
    entries.select_with(middle, |a, b| {
        key(a).total_cmp(&key(b)).then(a.items.start.cmp(&b.items.start))
    });
    entries.split_at_mut(middle).into()
}

#[derive(Clone, Debug)]
pub(crate) struct Node<B> {
    pub bound: B,
    /// The lowest item below it. Ties go to the lowest, so this lets a search skip the node.
    pub least: u32,
    /// How many items are below it.
    pub len: u32,
    /// Where they start among the items of the tree.
    start: u32,
    /// How many nodes its subtree has.
    span: u32,
}

impl<B> Node<B> {
    #[inline(always)]
    pub fn is_leaf(&self) -> bool {
        self.span == 1
    }
}

/// Any number of trees in two flat arrays, each tree known by its root.
#[derive(Clone, Debug)]
pub(crate) struct BoxTree<B> {
    /// Each follows its subtree: the second child's nodes, then the first child's.
    nodes: Vec<Node<B>>,
    /// Leaf after leaf, ascending in each.
    items: Vec<u32>,
}

impl<B> BoxTree<B> {
    pub fn new() -> Self {
        Self { nodes: Vec::new(), items: Vec::new() }
    }

    /// Builds a tree on one or more `entries`, in O(n log n), and returns its root.
    pub fn add<R: Recipe<Bound = B>>(&mut self, entries: &mut [Entry], recipe: &mut R) -> u32 {
        let len: usize = entries.iter().map(|entry| entry.items.len()).sum();
        self.items.reserve(len);
        self.nodes.reserve(2 * len.div_ceil(R::LEAF_SIZE as usize).min(entries.len()));
        self.add_subtree(entries, recipe)
    }

    fn add_subtree<R: Recipe<Bound = B>>(&mut self, entries: &mut [Entry], recipe: &mut R) -> u32 {
        let (first_node, start, most) = (self.nodes.len(), self.items.len(), R::LEAF_SIZE as usize);
        let sizes = entries.iter().map(|entry| entry.items.len());
        let is_leaf = entries.len() == 1 || (entries.len() <= most && sizes.sum::<usize>() <= most);
        let (bound, least) = if is_leaf {
            entries.sort_with(|a, b| a.items.start.cmp(&b.items.start));
            entries.iter().for_each(|entry| self.items.extend(entry.items.clone()));
            (recipe.around(&self.items[start..]), self.items[start])
        } else {
            let [first, second] = recipe.split(entries);
            if second.is_empty() {
                return self.add_subtree(first, recipe);
            }
            let (second, first) =
                (self.add_subtree(second, recipe), self.add_subtree(first, recipe));
            let (a, b) = (self.node(first), self.node(second));
            (recipe.union([&a.bound, &b.bound], &self.items[start..]), a.least.min(b.least))
        };
        let (len, span) = (self.items.len() - start, self.nodes.len() + 1 - first_node);
        self.nodes.push(Node {
            bound,
            least,
            len: len as u32,
            start: start as u32,
            span: span as u32,
        });
        self.nodes.len() as u32 - 1
    }

    /// How many nodes all its trees have.
    pub fn len(&self) -> usize {
        self.nodes.len()
    }

    #[inline(always)]
    pub fn node(&self, node: u32) -> &Node<B> {
        &self.nodes[node as usize]
    }

    /// The children of a branch, in the order in which [`Recipe::split`] gave them.
    #[inline(always)]
    pub fn children(&self, branch: u32) -> [u32; 2] {
        [branch - 1, branch - 1 - self.node(branch - 1).span]
    }

    /// The items below a node. Those of a leaf ascend.
    #[inline(always)]
    pub fn items(&self, node: &Node<B>) -> &[u32] {
        &self.items[node.start as usize..][..node.len as usize]
    }

    /// The nodes from `root` down, depth first.
    #[inline(always)]
    pub fn walk(&self, root: u32) -> Walk<'_, B> {
        Walk(&self.nodes[(root + 1 - self.node(root).span) as usize..=root as usize])
    }
}

/// The nodes that a depth-first search has yet to see, from the last. It needs no stack.
pub(crate) struct Walk<'a, B>(&'a [Node<B>]);

impl<'a, B> Walk<'a, B> {
    /// The next leaf that `enters` accepts, as it did every node above it.
    #[inline(always)]
    pub fn next_leaf(&mut self, mut enters: impl FnMut(&Node<B>) -> bool) -> Option<&'a Node<B>> {
        loop {
            let (node, rest) = self.0.split_last()?;
            if enters(node) {
                self.0 = rest;
                if node.is_leaf() {
                    return Some(node);
                }
            } else {
                self.0 = &self.0[..self.0.len() - node.span as usize];
            }
        }
    }
}

#[test]
fn a_walk_finds_just_the_boxes_that_hold_a_point_in_each_tree() {
    let mut rng = fastrand::Rng::with_seed(1);
    let mut point = || Point::new(rng.i32(0..9), rng.i32(0..9));
    let boxes: Vec<_> = (0..820).map(|_| BoundingBox::spanning(point(), point())).collect();
    let (mut tree, bounds) = (BoxTree::new(), |item: u32| boxes[item as usize]);
    for items in (1..=40).map(|size| size * (size - 1) / 2..size * (size + 1) / 2) {
        let mut entries: Vec<_> = items.clone().map(|at| Entry::of_box(at, bounds(at))).collect();
        let root = tree.add(&mut entries, &mut Boxes::<_, 3>(bounds));
        assert_eq!(
            (tree.node(root).least, tree.node(root).len as usize),
            (items.start, items.len())
        );
        let (point, mut walk, mut found) = (point(), tree.walk(root), Vec::new());
        while let Some(leaf) = walk.next_leaf(|node| node.bound.contains(point)) {
            assert!(leaf.len <= 3 && tree.items(leaf).is_sorted());
            found.extend(tree.items(leaf).iter().copied().filter(|&at| bounds(at).contains(point)));
        }
        found.sort_unstable();
        assert!(items.filter(|&at| bounds(at).contains(point)).eq(found));
    }
}
