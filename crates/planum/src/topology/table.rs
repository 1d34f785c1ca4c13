//! A hash table of numbers that stand for keys kept elsewhere. It is emptied and filled again at little cost.

use super::mesh::NONE;
use crate::kernel::simd::prefetch;

/// Each slot has a number in its low bits, and above them a part of its key's hash, which settles most probes.
#[derive(Default)]
pub(super) struct Table {
    slots: Vec<u32>,
    number_mask: u32,
}

#[inline(always)]
pub(super) fn hash([a, b]: [u64; 2]) -> u64 {
    let fold = |a: u64, b: u64| {
        let product = u128::from(a) * u128::from(b);
        product as u64 ^ (product >> 64) as u64
    };
    fold(fold(a ^ 0x243f_6a88_85a3_08d3, 0x9e37_79b9_7f4a_7c15) ^ b, 0xbf58_476d_1ce4_e5b9)
}

impl Table {
    /// Empties it, for so many `keys`, whose numbers are under `limit`.
    pub fn reset(&mut self, keys: usize, limit: usize) {
        self.slots.clear();
        self.slots.resize((keys + keys / 2 + 2).max(keys.min(1024) * 4).next_power_of_two(), NONE);
        self.number_mask = ((limit.max(self.slots.len()) + 1).next_power_of_two() - 1) as u32;
    }

    /// How many keys it may hold.
    pub fn capacity(&self) -> usize {
        self.slots.len() * 2 / 3
    }

    /// Whether it is too large to stay in the nearest caches.
    #[inline(always)]
    pub fn is_large(&self) -> bool {
        self.slots.len() > 1 << 17
    }

    #[inline(always)]
    pub fn prefetch(&self, hash: u64) {
        prefetch(&self.slots[hash as usize & (self.slots.len() - 1)]);
    }

    /// The number of the key with this `hash` that `is_equal` accepts; or else `new`, which it then holds.
    #[inline(always)]
    pub fn find_or_add(&mut self, hash: u64, new: u32, is_equal: impl Fn(u32) -> bool) -> u32 {
        let (tag, last) = ((hash >> 32) as u32 & !self.number_mask, self.slots.len() - 1);
        let mut at = hash as usize & last;
        loop {
            let slot = self.slots[at];
            if slot == NONE {
                self.slots[at] = tag | new;
                return new;
            } else if slot ^ tag <= self.number_mask && is_equal(slot ^ tag) {
                return slot ^ tag;
            }
            at = (at + 1) & last;
        }
    }
}
