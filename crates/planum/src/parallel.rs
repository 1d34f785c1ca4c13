//! The limit on threads, and the one way in which work is spread over them.

use std::cell::Cell;
use std::ops::Range;
use std::sync::{Mutex, PoisonError};

thread_local! {
    static LIMIT: Cell<usize> = const { Cell::new(0) };
}

/// Runs `work`, letting the calls it makes into this library use at most `threads` threads.
///
/// With 0, or outside this function, they use all of the current Rayon pool. Without the
/// `parallel` feature there is only the calling thread. Answers never depend on the number.
///
/// ```
/// let points = [[0, 0], [1, 0], [0, 1]];
/// let hull = planum::with_threads(1, || planum::convex_hull(&points))?;
/// assert_eq!(hull, [0, 1, 2]);
/// # Ok::<(), planum::Error>(())
/// ```
pub fn with_threads<R>(threads: usize, work: impl FnOnce() -> R) -> R {
    struct Restore(usize);
    impl Drop for Restore {
        fn drop(&mut self) {
            LIMIT.set(self.0);
        }
    }
    let _restore = Restore(LIMIT.replace(threads));
    work()
}

/// How many threads the current call may use.
#[inline(always)]
pub(crate) fn threads() -> usize {
    #[cfg(feature = "parallel")]
    return match LIMIT.get() {
        _ if cfg!(all(target_family = "wasm", not(target_feature = "atomics"))) => 1,
        0 => rayon::current_num_threads(),
        limit => limit,
    };
    #[cfg(not(feature = "parallel"))]
    1
}

/// How many threads are worth using on `len` items, if each should get `least` or more.
pub(crate) fn workers_for(len: usize, least: usize) -> usize {
    // Small inputs must not wake the pool.
    if len < 2 * least { 1 } else { threads().min(len / least) }
}

/// Cuts `0..len` into one range a thread, each of `least` items or more; never none.
pub(crate) fn split(len: usize, least: usize) -> Vec<Range<usize>> {
    cut(len, workers_for(len, least))
}

/// Cuts `0..len` into this many ranges, as even as can be.
pub(crate) fn cut(len: usize, parts: usize) -> Vec<Range<usize>> {
    let edge = |part: usize| len / parts * part + part.min(len % parts);
    (0..parts).map(|part| edge(part)..edge(part + 1)).collect()
}

/// Maps `jobs` in order. Threads take the next job as they come free; a job itself runs on one.
pub fn map<J: Send, R: Send>(jobs: Vec<J>, work: impl Fn(J) -> R + Sync) -> Vec<R> {
    #[cfg(feature = "parallel")]
    if jobs.len() > 1 && threads() > 1 {
        return map_on_pool(jobs, &work);
    }
    jobs.into_iter().map(work).collect()
}

/// Maps costly `items` in order, with a state that is made once for each thread and then reused.
pub(crate) fn map_with<I: Sync, S: Send, R: Send>(
    items: &[I],
    new_state: impl Fn() -> S + Sync,
    work: impl Fn(&mut S, &I) -> R + Sync,
) -> Vec<R> {
    let states = Mutex::new(Vec::new());
    let spare = || states.lock().unwrap_or_else(PoisonError::into_inner);
    let batches = map(items.chunks(8).collect(), |batch| {
        let reused = spare().pop();
        let mut state = reused.unwrap_or_else(&new_state);
        let results: Vec<R> = batch.iter().map(|item| work(&mut state, item)).collect();
        spare().push(state);
        results
    });
    batches.into_iter().flatten().collect()
}

#[cfg(feature = "parallel")]
fn map_on_pool<J: Send, R: Send>(jobs: Vec<J>, work: &(dyn Fn(J) -> R + Sync)) -> Vec<R> {
    let workers = threads().min(jobs.len());
    let mut results: Vec<Option<R>> = jobs.iter().map(|_| None).collect();
    let queue = Mutex::new(jobs.into_iter().zip(&mut results));
    let next = || queue.lock().unwrap_or_else(PoisonError::into_inner).next();
    let drain = || {
        with_threads(1, || {
            while let Some((job, result)) = next() {
                *result = Some(work(job));
            }
        });
    };
    rayon::in_place_scope(|scope| {
        for _ in 1..workers {
            scope.spawn(|_| drain());
        }
        drain();
    });
    drop(queue);
    results.into_iter().flatten().collect()
}
