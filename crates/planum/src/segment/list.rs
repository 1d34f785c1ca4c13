//! All the pairs that meet: listed, visited or counted.

use std::ops::ControlFlow;

use super::listing::Listing;
use super::relation::meeting;
use super::shape::check_segments;
use super::{AsSegment, Meeting, Options, orthogonal, pairs};
use crate::index::memory::large_vec;
use crate::{Result, parallel};

/// Two segments that meet.
#[derive(Clone, Copy, Debug, PartialEq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
#[non_exhaustive]
pub struct Pair<T> {
    /// Their indices, the lesser first.
    pub indices: [usize; 2],
    /// How and where they meet.
    pub meeting: Meeting<T>,
}

/// The pair of two segments that are known to meet.
pub(super) fn pair_of<S: AsSegment>(segments: &[S], indices: [usize; 2]) -> Pair<S::Coord> {
    let [a, b] = indices.map(|index| segments[index].to_segment());
    Pair { indices, meeting: meeting(a, b).expect("the pair was found to meet") }
}

/// Every pair of segments that meets, sorted by their indices.
///
/// With `k` such pairs it takes O((n + k) log n) on any input, and about linear time on ordinary
/// input, on all threads. The slowest has many long segments whose boxes overlap.
///
/// # Errors
/// [`Error::NonFinite`](crate::Error::NonFinite) with the segment's index, or
/// [`Error::TooLarge`](crate::Error::TooLarge) from 2^31 segments.
///
/// ```
/// use planum::segment::Meeting;
///
/// let pairs = planum::intersections(&[[0, 0, 4, 4], [9, 9, 9, 8], [0, 4, 4, 0]])?;
/// assert_eq!(pairs.len(), 1);
/// assert_eq!((pairs[0].indices, pairs[0].meeting), ([0, 2], Meeting::Cross([2.0, 2.0].into())));
/// # Ok::<(), planum::Error>(())
/// ```
pub fn intersections<S: AsSegment>(segments: &[S]) -> Result<Vec<Pair<S::Coord>>> {
    intersections_with(segments, Options::new())
}

/// [`intersections`] with [`Options`]. Joints that are left out cost no more than O(n log n) in all.
///
/// # Errors
/// As [`intersections`].
///
/// ```
/// use planum::segment::{Options, intersections_with};
///
/// let roads = [[0, 0, 2, 0], [2, 0, 2, 2], [1, 0, 1, 2]];
/// let faults = intersections_with(&roads, Options::new().ignore_joints(true))?;
/// assert_eq!(faults.iter().map(|pair| pair.indices).collect::<Vec<_>>(), [[0, 2]]);
/// # Ok::<(), planum::Error>(())
/// ```
pub fn intersections_with<S: AsSegment>(
    segments: &[S],
    options: Options,
) -> Result<Vec<Pair<S::Coord>>> {
    const LEAST_PER_THREAD: usize = 1 << 13;
    let listing = Listing::new(segments, options)?;
    let mut parts = parallel::map(parallel::split(listing.len(), LEAST_PER_THREAD), |range| {
        // The first part has room for the others.
        let mut pairs = large_vec(if range.start == 0 { listing.len() } else { range.len() });
        listing.locate(segments, range, &mut pairs);
        pairs
    });
    let mut all = parts.remove(0);
    parts.iter().for_each(|part| all.extend_from_slice(part));
    Ok(all)
}

/// Calls `visit` for every pair that meets, until it breaks, in O(n) memory.
///
/// The order is the same on every run, but otherwise unspecified. It uses one thread.
///
/// # Errors
/// As [`intersections`].
///
/// ```
/// use planum::segment::{Options, for_each_intersection};
/// use std::ops::ControlFlow;
///
/// let segments = [[0, 0, 4, 4], [9, 9, 9, 8], [0, 4, 4, 0]];
/// let flow = for_each_intersection(&segments, Options::new(), |pair| ControlFlow::Break(pair.indices))?;
/// assert_eq!(flow, ControlFlow::Break([0, 2]));
/// # Ok::<(), planum::Error>(())
/// ```
pub fn for_each_intersection<S: AsSegment, B>(
    segments: &[S],
    options: Options,
    mut visit: impl FnMut(Pair<S::Coord>) -> ControlFlow<B>,
) -> Result<ControlFlow<B>> {
    check_segments(segments)?;
    let mut outcome = ControlFlow::Continue(());
    let _ = pairs::visit(segments, options.ignore_joints, |i, j, _| {
        outcome = visit(pair_of(segments, [i, j]));
        if outcome.is_break() { ControlFlow::Break(()) } else { ControlFlow::Continue(()) }
    });
    Ok(outcome)
}

/// The number of pairs that meet, in O(n) memory.
///
/// If every segment is horizontal or vertical it takes O(n log n), by
/// [`count_orthogonal`](super::count_orthogonal). Otherwise its cost is that of [`intersections`].
///
/// # Errors
/// As [`intersections`].
///
/// ```
/// use planum::segment::{Options, count_intersections};
///
/// assert_eq!(count_intersections(&[[0, 0, 4, 4], [0, 4, 4, 0], [0, 0, 0, 4]], Options::new()), Ok(3));
/// ```
pub fn count_intersections<S: AsSegment>(segments: &[S], options: Options) -> Result<u64> {
    check_segments(segments)?;
    if segments.iter().all(orthogonal::is_orthogonal) {
        return Ok(orthogonal::count_all(segments, options.ignore_joints));
    }
    Ok(pairs::tally(segments, options.ignore_joints, |count: &mut u64, _, _, _| *count += 1)
        .iter()
        .sum())
}
