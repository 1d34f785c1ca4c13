//! The status of a sweep: a relaxed AVL tree whose order the caller decides, with stable handles.

use std::num::NonZeroU32;

/// A place in a [`Status`]. It stays valid until it is removed.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Handle(NonZeroU32);

/// Node 0 stands for "none" in the tree, and closes the ring of neighbours.
const NONE: u32 = 0;
const BELOW: usize = 0;
const ABOVE: usize = 1;
/// By how much the heights of siblings may differ. Sweeps add and drop neighbours in pairs, which
/// would make a strict tree rotate back and forth; any fixed slack keeps the height O(log n).
const SLACK: u32 = 3;

#[derive(Clone, Copy, Debug, Default)]
struct Node {
    value: u32,
    children: [u32; 2],
    parent: u32,
    neighbours: [u32; 2],
    height: u32,
}

/// Values from bottom to top. Changes and searches take O(log n), and neighbours O(1).
#[derive(Clone, Debug)]
pub(crate) struct Status {
    nodes: Vec<Node>,
    root: u32,
    free: Vec<u32>,
}

fn handle(node: u32) -> Option<Handle> {
    NonZeroU32::new(node).map(Handle)
}

fn node_of(handle: Option<Handle>) -> u32 {
    handle.map_or(NONE, |handle| handle.0.get())
}

impl Default for Status {
    fn default() -> Self {
        Self::new()
    }
}

impl Status {
    pub fn clear(&mut self) {
        self.nodes.clear();
        self.nodes.push(Node::default());
        self.free.clear();
        self.root = NONE;
    }

    pub fn new() -> Self {
        Self { nodes: vec![Node::default()], root: NONE, free: Vec::new() }
    }

    #[inline(always)]
    pub fn value(&self, at: Handle) -> u32 {
        self.node(at.0.get()).value
    }

    #[inline(always)]
    pub fn set_value(&mut self, at: Handle, value: u32) {
        self.node_mut(at.0.get()).value = value;
    }

    /// The neighbour below; below `None` is the top.
    #[inline(always)]
    pub fn below(&self, at: impl Into<Option<Handle>>) -> Option<Handle> {
        handle(self.node(node_of(at.into())).neighbours[BELOW])
    }

    /// The neighbour above; above `None` is the bottom.
    #[inline(always)]
    pub fn above(&self, at: impl Into<Option<Handle>>) -> Option<Handle> {
        handle(self.node(node_of(at.into())).neighbours[ABOVE])
    }

    /// The lowest place whose value is not `is_below`, which must hold for a bottom part only.
    #[inline]
    pub fn partition_point(&self, mut is_below: impl FnMut(u32) -> bool) -> Option<Handle> {
        let (mut at, mut found) = (self.root, NONE);
        while at != NONE {
            let below = is_below(self.node(at).value);
            found = if below { found } else { at };
            at = self.node(at).children[usize::from(below)];
        }
        handle(found)
    }

    /// Puts `value` just below a place, or with `None` on top.
    pub fn insert_below(&mut self, above: Option<Handle>, value: u32) -> Handle {
        let above = node_of(above);
        let below = self.node(above).neighbours[BELOW];
        // Of two neighbours, one has no child on the side that faces the other.
        let has_room = above != NONE && self.node(above).children[BELOW] == NONE;
        let (parent, side) = if has_room { (above, BELOW) } else { (below, ABOVE) };
        let new = self.free.pop().unwrap_or_else(|| {
            self.nodes.push(Node::default());
            self.nodes.len() as u32 - 1
        });
        *self.node_mut(new) =
            Node { value, children: [NONE; 2], parent, neighbours: [below, above], height: 1 };
        self.node_mut(below).neighbours[ABOVE] = new;
        self.node_mut(above).neighbours[BELOW] = new;
        if parent == NONE {
            self.root = new;
        } else {
            self.node_mut(parent).children[side] = new;
        }
        self.rebalance(parent);
        handle(new).expect("node 0 is never handed out")
    }

    pub fn remove(&mut self, at: Handle) {
        let gone = at.0.get();
        let Node { children, parent, neighbours: [below, above], height, .. } = *self.node(gone);
        self.node_mut(below).neighbours[ABOVE] = above;
        self.node_mut(above).neighbours[BELOW] = below;
        self.free.push(gone);
        if children.contains(&NONE) {
            self.replace(gone, children[BELOW] | children[ABOVE]);
            return self.rebalance(parent);
        }
        // The neighbour above has no lower child, and moves into the gap.
        let mut shortened = above;
        if children[ABOVE] != above {
            shortened = self.node(above).parent;
            self.replace(above, self.node(above).children[ABOVE]);
            self.adopt(above, ABOVE, children[ABOVE]);
        }
        self.adopt(above, BELOW, children[BELOW]);
        self.replace(gone, above);
        self.node_mut(above).height = height;
        self.rebalance(shortened);
    }

    #[inline(always)]
    fn node(&self, at: u32) -> &Node {
        &self.nodes[at as usize]
    }

    #[inline(always)]
    fn node_mut(&mut self, at: u32) -> &mut Node {
        &mut self.nodes[at as usize]
    }

    fn adopt(&mut self, parent: u32, side: usize, child: u32) {
        self.node_mut(parent).children[side] = child;
        self.node_mut(child).parent = parent;
    }

    /// Hangs `new` where `old` hangs.
    fn replace(&mut self, old: u32, new: u32) {
        let parent = self.node(old).parent;
        if parent == NONE {
            self.root = new;
            self.node_mut(new).parent = NONE;
        } else {
            self.adopt(parent, usize::from(self.node(parent).children[ABOVE] == old), new);
        }
    }

    fn child_heights(&self, at: u32) -> [u32; 2] {
        self.node(at).children.map(|child| self.node(child).height)
    }

    fn update_height(&mut self, at: u32) {
        let [below, above] = self.child_heights(at);
        self.node_mut(at).height = 1 + below.max(above);
    }

    /// Lifts the child on `side` over its parent, and returns it.
    fn rotate(&mut self, at: u32, side: usize) -> u32 {
        let child = self.node(at).children[side];
        self.replace(at, child);
        self.adopt(at, side, self.node(child).children[1 - side]);
        self.adopt(child, 1 - side, at);
        self.update_height(at);
        self.update_height(child);
        child
    }

    fn rebalance(&mut self, mut at: u32) {
        while at != NONE {
            let (before, heights) = (self.node(at).height, self.child_heights(at));
            if heights[BELOW].abs_diff(heights[ABOVE]) > SLACK {
                let side = usize::from(heights[ABOVE] > heights[BELOW]);
                let child = self.node(at).children[side];
                let inner = self.child_heights(child);
                if inner[1 - side] > inner[side] {
                    self.rotate(child, 1 - side);
                }
                at = self.rotate(at, side);
            } else {
                self.update_height(at);
            }
            if self.node(at).height == before {
                return;
            }
            at = self.node(at).parent;
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn checked_height(status: &Status, at: u32, values: &mut Vec<u32>) -> u32 {
        if at == NONE {
            return 0;
        }
        let below = checked_height(status, status.node(at).children[BELOW], values);
        values.push(status.node(at).value);
        let above = checked_height(status, status.node(at).children[ABOVE], values);
        assert!(below.abs_diff(above) <= SLACK);
        1 + below.max(above)
    }

    #[test]
    fn it_stays_balanced_and_in_the_order_of_a_list() {
        let mut rng = fastrand::Rng::with_seed(1);
        let (mut status, mut list) = (Status::new(), Vec::<(u32, Handle)>::new());
        for round in 0..6_000 {
            if list.is_empty() || rng.f64() < if round < 3_000 { 0.6 } else { 0.35 } {
                let value = if round % 1_000 < 500 { round } else { rng.u32(..6_000) };
                let new = status.insert_below(status.partition_point(|other| other < value), value);
                list.insert(list.partition_point(|other| other.0 < value), (value, new));
            } else {
                status.remove(list.remove(rng.usize(..list.len())).1);
            }
            let mut values = Vec::new();
            checked_height(&status, status.root, &mut values);
            assert!(values.iter().eq(list.iter().map(|entry| &entry.0)));
            let upwards = std::iter::successors(status.above(None), |&at| status.above(at));
            assert!(upwards.eq(list.iter().map(|entry| entry.1)));
        }
    }
}
