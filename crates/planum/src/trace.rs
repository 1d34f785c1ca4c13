//! How the textbook algorithms report their steps.

/// Receives the steps of an algorithm, from the code that computes the answer.
///
/// Each family of algorithms has its own step type `S`, such as [`hull::Step`](crate::hull::Step).
/// A closure is an observer, a `Vec<S>` records every step, and `()` ignores them at no cost.
///
/// ```
/// use planum::hull::{self, Algorithm, Options, Step};
///
/// let points = [[0, 0], [4, 0], [2, 1], [2, 4]];
/// let options = Options::new().algorithm(Algorithm::Graham);
/// let mut pops = 0;
/// let mut count = |step| pops += usize::from(matches!(step, Step::Pop { .. }));
/// hull::convex_hull_observed(&points, options, &mut count)?;
/// assert_eq!(pops, 1);
/// # Ok::<(), planum::Error>(())
/// ```
pub trait Observer<S> {
    /// Takes the next step.
    fn observe(&mut self, step: S);

    /// Whether steps are wanted at all. If not, they are never built.
    fn is_active(&self) -> bool {
        true
    }
}

impl<S> Observer<S> for () {
    fn observe(&mut self, _: S) {}

    fn is_active(&self) -> bool {
        false
    }
}

impl<S> Observer<S> for Vec<S> {
    fn observe(&mut self, step: S) {
        self.push(step);
    }
}

impl<S, F: FnMut(S)> Observer<S> for F {
    fn observe(&mut self, step: S) {
        self(step);
    }
}

/// Builds and reports a step, unless nobody is listening.
#[inline(always)]
pub(crate) fn report<S>(observer: &mut impl Observer<S>, step: impl FnOnce() -> S) {
    if observer.is_active() {
        observer.observe(step());
    }
}
