//! The first contact of two moving segments.
//!
//! If they are apart at first, their first contact has an end of one on the other, since segments
//! that cross also crossed a moment before. So it is the earliest of four point-on-segment events.

use super::quadratic::Tests;
use super::shape::{AsMovingSegment, End, MovingSegment, check_moving};
use super::time::Time;
use crate::kernel::exact::Exact;
use crate::segment::Meeting;
use crate::segment::relation::meeting;
use crate::trace::report;
use crate::{Coord, Observer, Point, Result};

/// When and where two segments first meet.
#[derive(Clone, Copy, Debug, PartialEq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
#[non_exhaustive]
pub struct Collision {
    /// The two segments, the lesser index first.
    pub indices: [usize; 2],
    /// The time, within one ulp; infinite past the range of `f64`.
    pub time: f64,
    /// A point of both at that time, within one ulp. If they then overlap, it is an end of one.
    pub at: Point<f64>,
}

/// A step of [`first_contact_observed`]. Ends are numbered 0 and 1 on the first segment, and 2 and
/// 3 on the second.
#[derive(Clone, Debug, PartialEq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
#[cfg_attr(feature = "serde", serde(rename_all = "snake_case"))]
#[non_exhaustive]
pub enum Step {
    /// The segments were tested where they start.
    Start {
        /// Whether they meet at time 0.
        meet: bool,
    },
    /// The times were found at which an end is on the line of the other segment.
    Roots {
        /// The end.
        end: usize,
        /// Those times, past ones too, rounded and ascending.
        times: Vec<f64>,
        /// Whether it is always on that line. The times are then those at which it meets an end.
        sliding: bool,
    },
    /// One such time, not in the past, was tested.
    Candidate {
        /// The end.
        end: usize,
        /// The time, rounded.
        time: f64,
        /// Whether the end is then between the ends of the other segment.
        between: bool,
    },
    /// That contact is the earliest so far.
    Earliest {
        /// The end.
        end: usize,
        /// The time, rounded.
        time: f64,
    },
}

/// The first time from 0 on at which two moving segments meet, or `None` if they never do.
///
/// # Errors
/// [`Error::NonFinite`](crate::Error::NonFinite), with the argument's position.
///
/// ```
/// let (wall, sliding) = ([0, 0, 1, 0, 0, 0, 0, 0], [5, 0, 6, 0, -1, 0, -1, 0]);
/// let collision = planum::motion::first_contact(wall, sliding)?.unwrap();
/// assert_eq!((collision.time, collision.at), (4.0, [1.0, 0.0].into()));
/// # Ok::<(), planum::Error>(())
/// ```
pub fn first_contact<M: AsMovingSegment>(a: M, b: M) -> Result<Option<Collision>> {
    first_contact_observed(a, b, &mut ())
}

/// [`first_contact`], reporting each [`Step`].
///
/// # Errors
/// As [`first_contact`].
///
/// ```
/// use planum::motion::{Step, first_contact_observed};
///
/// let mut steps = Vec::new();
/// first_contact_observed([0, 0, 0, 2, 0, 0, 0, 0], [3, 1, 4, 1, -1, 0, -1, 0], &mut steps)?;
/// assert!(steps.contains(&Step::Earliest { end: 2, time: 3.0 }));
/// # Ok::<(), planum::Error>(())
/// ```
pub fn first_contact_observed<M: AsMovingSegment>(
    a: M,
    b: M,
    observer: &mut impl Observer<Step>,
) -> Result<Option<Collision>> {
    let pair = [a.to_moving_segment(), b.to_moving_segment()];
    check_moving(&pair)?;
    Ok(contact(pair, |_, _| false, observer).map(|contact| contact.rounded([0, 1])))
}

/// A first contact, with its exact time.
pub(super) struct Contact<T> {
    pub time: Time,
    place: Place<T>,
}

enum Place<T> {
    Fixed(Point<f64>),
    Moving(End<T>),
}

impl<T: Coord> Contact<T> {
    pub fn rounded(&self, indices: [usize; 2]) -> Collision {
        let at = match self.place {
            Place::Fixed(at) => at,
            Place::Moving(End { at, velocity }) => {
                Point::new(self.time.advance(at.x, velocity.x), self.time.advance(at.y, velocity.y))
            }
        };
        Collision { indices, time: self.time.round(), at }
    }
}

/// The first contact, leaving out each end that `is_ruled_out` against the other segment.
pub(super) fn contact<T: Coord>(
    pair: [MovingSegment<T>; 2],
    is_ruled_out: impl Fn(End<T>, [End<T>; 2]) -> bool,
    observer: &mut impl Observer<Step>,
) -> Option<Contact<T>> {
    let at_start = meeting(pair[0].segment, pair[1].segment);
    report(observer, || Step::Start { meet: at_start.is_some() });
    if let Some(meeting) = at_start {
        let at = match meeting {
            Meeting::Cross(at) => at,
            Meeting::Touch(at) | Meeting::Overlap(at, _) => at.to_f64(),
        };
        return Some(Contact { time: Time::of(0.0), place: Place::Fixed(at) });
    }
    let mut first: Option<Contact<T>> = None;
    for end in 0..4 {
        let (point, other) = (pair[end / 2].ends()[end % 2], pair[1 - end / 2].ends());
        if !is_ruled_out(point, other)
            && let Some(time) = first_on_segment(&Tests::new(point, other), end, observer)
            && first.as_ref().is_none_or(|first| time.order(&first.time).is_lt())
        {
            report(observer, || Step::Earliest { end, time: time.round() });
            first = Some(Contact { time, place: Place::Moving(point) });
        }
    }
    first
}

/// When a point that starts off a segment is first on it.
fn first_on_segment(
    tests: &Tests<Exact>,
    end: usize,
    observer: &mut impl Observer<Step>,
) -> Option<Time> {
    let on_line = Time::roots(&tests.side);
    let sliding = on_line.is_none();
    // A point that stays on the line can only come onto the segment at one of its ends.
    let times = on_line.or_else(|| Time::roots(&tests.beyond))?;
    report(observer, || Step::Roots {
        end,
        times: times.iter().map(Time::round).collect(),
        sliding,
    });
    times.into_iter().filter(|time| time.sign().is_ge()).find(|time| {
        let between = time.sign_of(&tests.beyond).is_le();
        report(observer, || Step::Candidate { end, time: time.round(), between });
        between
    })
}
