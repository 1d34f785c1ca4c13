//! The one statistic: the least time of repeated runs. peers/harness.* follow the same rule.

use std::hint::black_box;
use std::time::Instant;

pub struct Timed<T> {
    pub seconds: f64,
    pub answer: T,
}

impl<T> Timed<T> {
    pub fn map<U>(self, convert: impl FnOnce(T) -> U) -> Timed<U> {
        Timed { seconds: self.seconds, answer: convert(self.answer) }
    }
}

/// Repeats work until it has had `runs` runs and `budget` seconds, or ten times the budget.
#[derive(Clone, Copy)]
pub struct Timer {
    pub budget: f64,
    pub runs: u32,
}

impl Timer {
    pub fn time<T>(self, mut work: impl FnMut() -> T) -> Timed<T> {
        self.time_with(&mut (), |()| (), |()| work())
    }

    /// For work that changes its input: `reset` restores it before each run, off the clock.
    pub fn time_with<S, T>(
        self,
        state: &mut S,
        mut reset: impl FnMut(&mut S),
        mut work: impl FnMut(&mut S) -> T,
    ) -> Timed<T> {
        let (mut least, mut spent, mut runs) = (f64::INFINITY, 0.0, 0);
        loop {
            reset(state);
            let start = Instant::now();
            let answer = black_box(black_box(&mut work)(state));
            let seconds = start.elapsed().as_secs_f64();
            (least, spent, runs) = (least.min(seconds), spent + seconds, runs + 1);
            if spent >= self.budget * if runs >= self.runs { 1.0 } else { 10.0 } {
                return Timed { seconds: least, answer };
            }
        }
    }
}
