//! All pairs that meet, in O((n + k) log n).
//!
//! The plane is cut into horizontal strips, and in each a segment is tested against those that
//! overlap it in x. That is the fastest way on ordinary data. A strip whose tests far outnumber its
//! segments and meetings is given up, and one exact sweep finds the pairs that such strips left
//! out.

mod event_queue;
mod lanes;
mod strips;
mod sweep;

use std::ops::ControlFlow;

pub(super) use strips::Strips;

use super::{AsSegment, Kind};
use crate::parallel;

const LEAST_PER_THREAD: usize = 1 << 11;

/// Calls `found(i, j, kind)`, with `i < j`, once for each pair of checked segments that meets.
pub(super) fn visit<S: AsSegment>(
    segments: &[S],
    ignore_joints: bool,
    mut found: impl FnMut(usize, usize, Kind) -> ControlFlow<()>,
) -> ControlFlow<()> {
    let strips = Strips::new(segments, ignore_joints);
    let given_up = strips.scan(strips.all(), &mut found)?;
    strips.finish(&given_up, found)
}

/// As [`visit`] on all threads, adding each pair to one of several tallies.
pub(crate) fn tally<S: AsSegment, A: Default + Send>(
    segments: &[S],
    ignore_joints: bool,
    add: impl Fn(&mut A, usize, usize, Kind) + Sync,
) -> Vec<A> {
    let add = |tally: &mut A, i, j, kind| {
        add(tally, i, j, kind);
        ControlFlow::Continue(())
    };
    let strips = Strips::new(segments, ignore_joints);
    let jobs = match parallel::workers_for(segments.len(), LEAST_PER_THREAD) {
        1 => vec![strips.all()],
        // Strips differ in cost, so there are more jobs than threads.
        workers => parallel::cut(strips.all().len(), (4 * workers).min(strips.all().len())),
    };
    let scans = parallel::map(jobs, |range| {
        let mut tally = A::default();
        let given_up = strips.scan(range, &mut |i, j, kind| add(&mut tally, i, j, kind));
        (tally, given_up.continue_value().unwrap_or_default())
    });
    let (mut tallies, given_up): (Vec<A>, Vec<_>) = scans.into_iter().unzip();
    let _never_stops =
        strips.finish(&given_up.concat(), |i, j, kind| add(&mut tallies[0], i, j, kind));
    tallies
}
