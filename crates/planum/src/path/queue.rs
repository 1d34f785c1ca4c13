//! The priority queue of a search: a four-way heap that picks the least child with no branch.

use super::cost::Cost;

/// Past the last entry, keys are [`u64::MAX`], so that every parent has four children to compare.
#[derive(Clone, Debug, Default)]
pub(super) struct Queue {
    keys: Vec<u64>,
    nodes: Vec<u32>,
    len: usize,
}

impl Queue {
    pub fn clear(&mut self) {
        self.keys[..std::mem::take(&mut self.len)].fill(u64::MAX);
    }

    #[inline(always)]
    pub fn push(&mut self, priority: Cost, node: u32) {
        if self.keys.len() < self.len + 5 {
            self.keys.resize(2 * self.len + 64, u64::MAX);
            self.nodes.resize(self.keys.len(), 0);
        }
        self.len += 1;
        self.sift_up(self.len - 1, priority.0, node);
    }

    #[inline(always)]
    fn sift_up(&mut self, mut at: usize, key: u64, node: u32) {
        while at > 0 && key < self.keys[(at - 1) / 4] {
            let parent = (at - 1) / 4;
            (self.keys[at], self.nodes[at]) = (self.keys[parent], self.nodes[parent]);
            at = parent;
        }
        (self.keys[at], self.nodes[at]) = (key, node);
    }

    #[inline(always)]
    pub fn pop(&mut self) -> Option<u32> {
        self.len = self.len.checked_sub(1)?;
        let (top, last) = (self.nodes[0], self.nodes[self.len]);
        let key = std::mem::replace(&mut self.keys[self.len], u64::MAX);
        if self.len > 0 {
            // The hole at the root is sifted down to a leaf, since the last entry nearly always
            // belongs at the bottom.
            let mut at = 0;
            while 4 * at + 1 < self.len {
                let first = 4 * at + 1;
                let keys = &self.keys[first..first + 4];
                let (left, right) =
                    (usize::from(keys[1] < keys[0]), 2 + usize::from(keys[3] < keys[2]));
                let (least_left, least_right) = (keys[0].min(keys[1]), keys[2].min(keys[3]));
                let child =
                    first + std::hint::select_unpredictable(least_right < least_left, right, left);
                (self.keys[at], self.nodes[at]) = (least_left.min(least_right), self.nodes[child]);
                at = child;
            }
            self.sift_up(at, key, last);
        }
        Some(top)
    }
}
