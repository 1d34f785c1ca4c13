//! Several neighbours with few branches. A query's last neighbour is about as far as those of the queries before
//! it. So all points within a little more than that are gathered, and put in order by counting.
//!
//! A guess changes only the time: the caller checks the order, and that nothing nearer was left out.

use super::Options;
use crate::index::kd_tree::Item;

/// The most points that are gathered.
const ROOM: usize = 64;
const MOST_WANTED: usize = 24;
/// A key has this many bits of the rank, above the number of its point. Equal bits are under 1e-7 of the limit apart.
const RANK_BITS: u32 = 24;

pub(super) struct Guess<T> {
    /// The limit is this many times the usual rank of the last neighbour; 0 if no guess is made.
    factor: f64,
    usual: f64,
    /// That of the points being gathered, or 0.
    limit: f64,
    count: usize,
    gathered: [(f64, Item<T>); ROOM],
}

impl<T: Copy + Default> Guess<T> {
    pub fn new(Options { k, max_distance, metric, .. }: Options) -> Self {
        // The number of points in a disc is Poisson-distributed, and this is about two deviations over `k`.
        let area = 1.0 + 2.6 / (k as f64).sqrt();
        let factor = if metric == crate::Metric::Euclidean { area } else { area.sqrt() };
        let is_worth_it = (2..=MOST_WANTED).contains(&k) && max_distance == f64::INFINITY;
        Self {
            factor: if is_worth_it { factor } else { 0.0 },
            usual: 0.0,
            limit: 0.0,
            count: 0,
            gathered: [Default::default(); ROOM],
        }
    }

    /// Takes the rank of a query's last neighbour.
    #[inline(always)]
    pub fn learn(&mut self, rank: f64) {
        let is_alike = rank < 4.0 * self.usual && self.usual < 4.0 * rank;
        self.usual = if is_alike { 0.75 * self.usual + 0.25 * rank } else { rank };
    }

    /// Starts to gather, if there is a guess, and gives the greatest rank that is wanted.
    #[inline(always)]
    pub fn start(&mut self) -> Option<f64> {
        let limit =
            Some(self.usual * self.factor).filter(|limit| (1e-290..1e290).contains(limit))?;
        (self.limit, self.count) = (limit, 0);
        Some(limit)
    }

    #[inline(always)]
    pub fn is_gathering(&self) -> bool {
        self.limit > 0.0
    }

    /// Says whether there is room for more.
    #[inline(always)]
    pub fn gather(&mut self, items: &[Item<T>], rank: impl Fn(&Item<T>) -> f64) -> bool {
        let mut count = if items.len() < ROOM { self.count } else { ROOM };
        for item in items.iter().take(ROOM) {
            let rank = rank(item);
            self.gathered[count % ROOM] = (rank, *item);
            count += usize::from(rank <= self.limit);
        }
        self.count = count;
        count < ROOM
    }

    /// The points with their ranks, in order as far as the keys tell; `None` if they are too many or fewer than `k`.
    #[inline(always)]
    pub fn finish(
        &mut self,
        k: usize,
    ) -> Option<impl ExactSizeIterator<Item = (f64, &Item<T>)> + Clone> {
        let (count, scale) =
            (self.count, f64::from(1 << RANK_BITS) / std::mem::take(&mut self.limit));
        if !(k..ROOM).contains(&count) {
            return None;
        }
        let (mut keys, mut order) = ([i32::MAX; ROOM], [0_u8; ROOM]);
        for ((key, &(rank, _)), at) in keys.iter_mut().zip(&self.gathered[..count]).zip(0..) {
            *key = ((rank * scale) as i32) * ROOM as i32 + at;
        }
        let mut places = [0_i32; ROOM];
        for (places, own) in places
            .as_chunks_mut::<16>()
            .0
            .iter_mut()
            .zip(keys.as_chunks::<16>().0)
            .take(count.div_ceil(16))
        {
            for &other in &keys[..count] {
                places
                    .iter_mut()
                    .zip(own)
                    .for_each(|(place, &own)| *place += i32::from(other < own));
            }
        }
        places[..count].iter().zip(0..).for_each(|(&place, at)| order[place as usize % ROOM] = at);
        let gathered = &self.gathered;
        Some((0..count).map(move |place| {
            let (rank, item) = &gathered[usize::from(order[place]) % ROOM];
            (*rank, item)
        }))
    }
}
