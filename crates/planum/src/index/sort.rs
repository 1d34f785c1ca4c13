//! Sorting by distribution: about linear on spread-out keys, and O(n log n) on any.

use std::cmp::Ordering;

use super::memory::large_vec;

/// Equal-width buckets over a range of keys. A greater key never gets a lesser bucket, and keys
/// outside the range go to the ends, so rounding here can cost time but not correctness.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Buckets {
    /// Keys are halved, so that no difference of two overflows.
    half_origin: f64,
    scale: f64,
    last: f64,
}

impl Buckets {
    /// `count` buckets, from 1 to 2^31, between two finite keys.
    pub fn new(least: f64, greatest: f64, count: usize) -> Self {
        let scale = (count as f64 / (0.5 * greatest - 0.5 * least)).abs().min(f64::MAX);
        Self { half_origin: 0.5 * least, scale, last: (count - 1) as f64 }
    }

    /// `count` buckets over the range of `keys`.
    pub fn covering(keys: impl Iterator<Item = f64>, count: usize) -> Self {
        let (least, greatest) = keys.fold((f64::MAX, f64::MIN), |(least, greatest), key| {
            (if key < least { key } else { least }, if key > greatest { key } else { greatest })
        });
        Self::new(least, greatest, count)
    }

    pub fn count(&self) -> usize {
        self.last as usize + 1
    }

    /// The bucket of `key`; the first for a NaN.
    #[inline(always)]
    pub fn of(&self, key: f64) -> usize {
        let position = (0.5 * key - self.half_origin) * self.scale;
        let position = if position > 0.0 { position } else { 0.0 };
        let position = if position < self.last { position } else { self.last };
        // Adding 1.5 * 2^32 leaves 20 bits of fraction under the whole part, and is cheaper than a
        // saturating cast.
        ((position + 6_442_450_944.0).to_bits() >> 20) as usize & 0x7fff_ffff
    }
}

/// Items grouped by bucket, each group in the order of arrival.
#[derive(Clone, Debug, Default)]
pub(crate) struct Grouped<E> {
    pub items: Vec<E>,
    /// Bucket `k` is `starts[k]..starts[k + 1]`.
    pub starts: Vec<usize>,
}

impl<E: Copy + Default> Grouped<E> {
    /// A counting sort of `(bucket, item)` pairs, which are walked twice.
    pub fn new(buckets: usize, pairs: impl Iterator<Item = (usize, E)> + Clone) -> Self {
        let mut grouped = Self::default();
        grouped.refill(buckets, pairs);
        grouped
    }

    /// As [`Grouped::new`], in the memory at hand.
    #[inline]
    pub fn refill(&mut self, buckets: usize, pairs: impl Iterator<Item = (usize, E)> + Clone) {
        self.starts.clear();
        self.starts.resize(buckets + 1, 0);
        let cursors = &mut self.starts[1..];
        pairs.clone().for_each(|(bucket, _)| cursors[bucket] += 1);
        let total = cursors.iter_mut().fold(0, |sum, slot| sum + std::mem::replace(slot, sum));
        if self.items.capacity() == 0 {
            self.items = large_vec(total);
        }
        self.items.resize(total, E::default());
        let items = &mut self.items[..];
        pairs.for_each(|(bucket, item)| {
            items[cursors[bucket]] = item;
            cursors[bucket] += 1;
        });
    }

    #[inline(always)]
    pub fn group(&self, bucket: usize) -> &[E] {
        &self.items[self.starts[bucket]..self.starts[bucket + 1]]
    }

    /// Holds `items` sorted by `order`, under which `key` never decreases. It is at its best while
    /// the items fit the cache.
    pub fn sort_from(
        &mut self,
        items: &[E],
        key: impl Fn(&E) -> f64 + Copy,
        order: impl Fn(&E, &E) -> Ordering + Copy,
    ) -> &[E] {
        /// Insertion sort is the fastest on groups up to this size.
        const FEW: usize = 16;
        let buckets = Buckets::covering(items.iter().map(key), (2 * items.len()).clamp(1, 1 << 24));
        self.refill(buckets.count(), items.iter().map(|item| (buckets.of(key(item)), *item)));
        for range in self.starts.windows(2).filter(|range| range[1] - range[0] > FEW) {
            self.items[range[0]..range[1]].sort_unstable_by(order);
        }
        let sorted = &mut self.items[..];
        for next in 1..sorted.len() {
            let (item, mut place) = (sorted[next], next);
            if key(&sorted[next - 1]) < key(&item) {
                continue;
            }
            while place > 0 && order(&item, &sorted[place - 1]).is_lt() {
                sorted[place] = sorted[place - 1];
                place -= 1;
            }
            sorted[place] = item;
        }
        sorted
    }
}

#[test]
fn buckets_are_even_over_the_whole_range_of_floats() {
    let buckets = Buckets::new(f64::MIN, f64::MAX, 4);
    assert_eq!([-0.9, -0.3, 0.3, 0.9].map(|share| buckets.of(share * f64::MAX)), [0, 1, 2, 3]);
}
