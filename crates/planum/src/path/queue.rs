//! The priority queue of a search: a tournament tree (Knuth, volume 3, 5.4.1).
//!
//! A change replays the matches from one leaf to the root. Unlike in a heap, which those are is known beforehand,
//! so no load waits for a comparison and there is no branch to mispredict. With the standard library's
//! `BinaryHeap` in its place, the benchmark's `chicago_astar` takes 1.2 times as long, `chicago_landmarks` 1.4
//! times and `random512` 1.2 times.

use std::hint::select_unpredictable;

use super::cost::Cost;

const FIRST_LEAVES: usize = 16;

#[derive(Clone, Copy, Debug)]
struct Entry {
    key: u64,
    /// The number of its leaf, above that of the node.
    payload: u64,
}

const EMPTY: Entry = Entry { key: u64::MAX, payload: 0 };

/// Of equal priorities, one that was just pushed goes first. Among the many equally short paths of a grid, that
/// follows one to its end.
#[derive(Clone, Debug, Default)]
pub(super) struct Queue {
    /// Place `k` holds the winner of `2k` and `2k + 1`. The second half are the leaves.
    tree: Vec<Entry>,
    free_leaves: Vec<u32>,
    /// The matches of the last free leaf are yet to be replayed. Mostly a push fills it, and does that.
    is_stale: bool,
}

impl Queue {
    pub fn clear(&mut self) {
        self.tree.clear();
        self.free_leaves.clear();
        self.is_stale = false;
    }

    #[inline(always)]
    pub fn push(&mut self, priority: Cost, node: u32) {
        let leaf = self.free_leaves.pop().unwrap_or_else(|| self.grow());
        self.replay(
            leaf,
            Entry { key: priority.0, payload: u64::from(leaf) << 32 | u64::from(node) },
        );
    }

    #[inline(always)]
    pub fn pop(&mut self) -> Option<u32> {
        if self.is_stale {
            self.replay(*self.free_leaves.last()?, EMPTY);
        }
        let winner = self.tree.get(1).filter(|winner| winner.key != EMPTY.key)?;
        self.free_leaves.push((winner.payload >> 32) as u32);
        self.is_stale = true;
        Some(winner.payload as u32)
    }

    #[inline(always)]
    fn replay(&mut self, leaf: u32, Entry { mut key, mut payload }: Entry) {
        let tree = &mut self.tree[..];
        let mut at = tree.len() / 2 + leaf as usize;
        while at > 1 {
            let rival = tree[at ^ 1];
            tree[at] = Entry { key, payload };
            payload = select_unpredictable(rival.key < key, rival.payload, payload);
            (key, at) = (key.min(rival.key), at / 2);
        }
        tree[1] = Entry { key, payload };
        self.is_stale = false;
    }

    /// Doubles the leaves, and takes a new one.
    #[cold]
    fn grow(&mut self) -> u32 {
        let (old, new) = (self.tree.len() / 2, self.tree.len().max(FIRST_LEAVES));
        self.tree.resize(2 * new, EMPTY);
        self.tree.copy_within(old..2 * old, new);
        for at in (1..new).rev() {
            let (first, second) = (self.tree[2 * at], self.tree[2 * at + 1]);
            self.tree[at] = if second.key < first.key { second } else { first };
        }
        self.free_leaves.extend((old + 1..new).rev().map(|leaf| leaf as u32));
        old as u32
    }
}

#[test]
fn it_gives_the_least_of_what_it_holds() {
    let (mut rng, mut queue) = (fastrand::Rng::with_seed(1), Queue::default());
    for _ in 0..20 {
        let mut held = std::collections::BTreeSet::new();
        queue.clear();
        for node in 0..2_000 {
            if rng.u32(..2_000) > node {
                let key = rng.u64(..50);
                held.insert((key, node));
                queue.push(Cost(key), node);
            } else {
                let (least, popped) = (held.first().map(|entry| entry.0), queue.pop());
                assert_eq!(popped.is_some(), least.is_some());
                assert!(least.zip(popped).is_none_or(|entry| held.remove(&entry)));
            }
        }
    }
}
