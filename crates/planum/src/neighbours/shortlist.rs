//! The best few of the candidates that a search meets.

use std::cmp::Ordering;

use crate::index::ordering::Sort;

/// Up to this many are kept in order as they come. More are sorted whenever their number has doubled.
const FEW: usize = 48;

pub(super) struct Shortlist<C> {
    k: usize,
    pub found: Vec<C>,
    /// What is not before this is not wanted.
    pub worst: Option<C>,
}

impl<C: Copy> Shortlist<C> {
    pub fn new() -> Self {
        Self { k: 1, found: Vec::new(), worst: None }
    }

    #[inline(always)]
    pub fn restart(&mut self, k: usize, worst: Option<C>) {
        self.found.clear();
        (self.k, self.worst) = (k, worst);
    }

    #[inline(always)]
    pub fn wants_one(&self) -> bool {
        self.k == 1
    }

    /// Takes a candidate that is before the worst.
    #[inline(always)]
    pub fn add(&mut self, candidate: C, order: impl Fn(&C, &C) -> Ordering) {
        if self.k > FEW {
            self.found.push(candidate);
            if self.found.len() / 2 >= self.k {
                self.finish(order);
            }
            return;
        }
        if self.found.len() < self.k {
            self.found.push(candidate);
        }
        let mut place = self.found.len() - 1;
        while place > 0 && order(&candidate, &self.found[place - 1]).is_lt() {
            self.found[place] = self.found[place - 1];
            place -= 1;
        }
        self.found[place] = candidate;
        if self.found.len() == self.k {
            self.worst = self.found.last().copied();
        }
    }

    /// Leaves the best in order.
    #[inline(always)]
    pub fn finish(&mut self, order: impl Fn(&C, &C) -> Ordering) {
        if self.k > FEW {
            self.found.sort_stably_with(order);
            self.found.truncate(self.k);
            self.worst = self.found.get(self.k - 1).copied().or(self.worst);
        }
    }
}
