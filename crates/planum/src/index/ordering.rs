//! The standard library's sorts, under names that let WebAssembly share one copy.
//!
//! Each call of a standard sort with a comparison of its own adds about 6 KB of code, and a browser downloads all of
//! it. There these sort positions instead, through one copy that is handed the comparison. Elsewhere they are the
//! standard sorts. A call that a profile shows to be hot uses those directly.

use std::cmp::Ordering;

const IS_SHARED: bool = cfg!(target_family = "wasm");

pub(crate) trait Sort<E> {
    /// As `sort_unstable_by`.
    fn sort_with(&mut self, order: impl FnMut(&E, &E) -> Ordering);
    /// As `sort_by`.
    fn sort_stably_with(&mut self, order: impl FnMut(&E, &E) -> Ordering);
    /// As `select_nth_unstable_by`.
    fn select_with(&mut self, nth: usize, order: impl FnMut(&E, &E) -> Ordering);
}

impl<E> Sort<E> for [E] {
    #[inline(always)]
    fn sort_with(&mut self, order: impl FnMut(&E, &E) -> Ordering) {
        if IS_SHARED { by_positions(self, None, order) } else { self.sort_unstable_by(order) }
    }

    #[inline(always)]
    fn sort_stably_with(&mut self, order: impl FnMut(&E, &E) -> Ordering) {
        if IS_SHARED { by_positions(self, None, order) } else { self.sort_by(order) }
    }

    #[inline(always)]
    fn select_with(&mut self, nth: usize, order: impl FnMut(&E, &E) -> Ordering) {
        if IS_SHARED {
            by_positions(self, Some(nth), order)
        } else {
            _ = self.select_nth_unstable_by(nth, order)
        }
    }
}

#[inline]
fn by_positions<E>(items: &mut [E], nth: Option<usize>, mut order: impl FnMut(&E, &E) -> Ordering) {
    if items.len() > 1 {
        let sources = ordered(items.len(), nth, &mut |a, b| order(&items[a], &items[b]));
        permute(sources, &mut |a, b| items.swap(a, b));
    }
}

#[inline(never)]
fn ordered(
    len: usize,
    nth: Option<usize>,
    order: &mut dyn FnMut(usize, usize) -> Ordering,
) -> Vec<usize> {
    let (mut positions, order) = (Vec::from_iter(0..len), |a: &usize, b: &usize| order(*a, *b));
    match nth {
        Some(nth) => _ = positions.select_nth_unstable_by(nth, order),
        None => positions.sort_by(order),
    }
    positions
}

/// Brings to each place the item from its source, a cycle at a time.
#[inline(never)]
fn permute(mut sources: Vec<usize>, swap: &mut dyn FnMut(usize, usize)) {
    for start in 0..sources.len() {
        let mut place = start;
        while sources[place] != start {
            let source = std::mem::replace(&mut sources[place], place);
            swap(place, source);
            place = source;
        }
        sources[place] = place;
    }
}

#[test]
fn sorting_by_positions_is_stable_and_selects() {
    let mut rng = fastrand::Rng::with_seed(5);
    for len in 1..200 {
        let items: Vec<_> = (0..len).map(|at| (rng.u8(..20), at)).collect();
        let (mut sorted, mut selected, mut want, nth) =
            (items.clone(), items.clone(), items, rng.usize(..len));
        want.sort_unstable();
        by_positions(&mut sorted, None, |a, b| a.0.cmp(&b.0));
        by_positions(&mut selected, Some(nth), Ord::cmp);
        selected[..nth].sort_unstable();
        selected[nth + 1..].sort_unstable();
        assert_eq!([&sorted, &selected], [&want; 2]);
    }
}
