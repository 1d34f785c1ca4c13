//! How two segments meet.

use std::fmt;

use super::shape::{AsSegment, Segment, check_segments};
use super::{Step, crossing};
use crate::kernel::coord::ordered;
use crate::kernel::predicates::turn;
use crate::trace::report;
use crate::{Coord, Observer, Point, Result, Turn};

/// What two segments that are not disjoint have in common.
#[derive(Clone, Copy, Debug, PartialEq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
#[cfg_attr(feature = "serde", serde(rename_all = "snake_case"))]
pub enum Meeting<T> {
    /// One point inside both. That they cross is exact; each coordinate is the nearest `f64` to the
    /// true one, so the point as given may lie on neither.
    Cross(Point<f64>),
    /// One point, which is an end of either or both.
    Touch(Point<T>),
    /// A stretch of one line, from its lesser end by x, then y, to its greater.
    Overlap(Point<T>, Point<T>),
}

/// A [`Meeting`] without its place. It displays as `cross`, `touch` or `overlap`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
#[cfg_attr(feature = "serde", serde(rename_all = "snake_case"))]
pub enum Kind {
    /// See [`Meeting::Cross`].
    Cross,
    /// See [`Meeting::Touch`].
    Touch,
    /// See [`Meeting::Overlap`].
    Overlap,
}

impl<T> Meeting<T> {
    /// Which of the three it is.
    ///
    /// ```
    /// use planum::segment::{Kind, intersection};
    ///
    /// assert_eq!(intersection([0, 0, 4, 0], [2, 0, 2, 1])?.map(|m| m.kind()), Some(Kind::Touch));
    /// # Ok::<(), planum::Error>(())
    /// ```
    pub fn kind(&self) -> Kind {
        match self {
            Self::Cross(_) => Kind::Cross,
            Self::Touch(_) => Kind::Touch,
            Self::Overlap(..) => Kind::Overlap,
        }
    }
}

impl fmt::Display for Kind {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(match self {
            Self::Cross => "cross",
            Self::Touch => "touch",
            Self::Overlap => "overlap",
        })
    }
}

/// Whether two segments share a point. It takes no division.
///
/// # Errors
/// [`Error::NonFinite`](crate::Error::NonFinite), with the argument's position.
///
/// ```
/// use planum::segment::intersects;
///
/// assert_eq!(intersects([0, 0, 2, 2], [2, 2, 3, 0]), Ok(true));
/// assert_eq!(intersects([0, 0, 1, 1], [2, 2, 3, 3]), Ok(false));
/// ```
pub fn intersects<S: AsSegment>(a: S, b: S) -> Result<bool> {
    intersects_observed(a, b, &mut ())
}

/// [`intersects`], reporting each [`Step`].
///
/// # Errors
/// As [`intersects`].
///
/// ```
/// use planum::segment::{Step, intersects_observed};
///
/// let mut steps = Vec::new();
/// assert!(!intersects_observed([0, 0, 1, 1], [2, 2, 3, 3], &mut steps)?);
/// assert_eq!(steps, [Step::Boxes { overlap: false }]);
/// # Ok::<(), planum::Error>(())
/// ```
pub fn intersects_observed<S: AsSegment>(
    a: S,
    b: S,
    observer: &mut impl Observer<Step>,
) -> Result<bool> {
    let pair = [a.to_segment(), b.to_segment()];
    check_segments(&pair)?;
    // Segments on one line pass both straddle tests; only their boxes tell whether they meet.
    let overlap = pair[0].bounds().intersects(&pair[1].bounds());
    report(observer, || Step::Boxes { overlap });
    Ok(overlap
        && (0..2).all(|line| {
            let turns = sides(pair[line], pair[1 - line]);
            report(observer, || Step::Straddle { line, turns });
            !on_one_side(turns)
        }))
}

/// How two segments meet, or `None` if they are disjoint.
///
/// # Errors
/// [`Error::NonFinite`](crate::Error::NonFinite), with the argument's position.
///
/// ```
/// use planum::segment::{Meeting, intersection};
///
/// assert_eq!(intersection([0, 0, 1, 1], [0, 1, 1, 0])?, Some(Meeting::Cross([0.5, 0.5].into())));
/// let common = Meeting::Overlap([1, 0].into(), [2, 0].into());
/// assert_eq!(intersection([0, 0, 2, 0], [3, 0, 1, 0])?, Some(common));
/// # Ok::<(), planum::Error>(())
/// ```
pub fn intersection<S: AsSegment>(a: S, b: S) -> Result<Option<Meeting<S::Coord>>> {
    let pair = [a.to_segment(), b.to_segment()];
    check_segments(&pair)?;
    Ok(meeting(pair[0], pair[1]))
}

#[inline]
pub(crate) fn meeting<T: Coord>(a: Segment<T>, b: Segment<T>) -> Option<Meeting<T>> {
    relate(a, b, crossing::nearest)
}

#[inline]
pub(crate) fn classify<T: Coord>(a: Segment<T>, b: Segment<T>) -> Option<Kind> {
    relate(a, b, |_, _| Point::default()).map(|meeting| meeting.kind())
}

/// Whether segments that meet in this way only share an end.
#[inline]
pub(crate) fn is_joint<T: Coord>(a: Segment<T>, b: Segment<T>, kind: Kind) -> bool {
    kind == Kind::Touch && [a.start, a.end].iter().any(|&end| end == b.start || end == b.end)
}

#[inline(always)]
fn sides<T: Coord>(line: Segment<T>, other: Segment<T>) -> [Turn; 2] {
    // Shared ends are common, and would be ties that the filter cannot decide.
    let side = |p| {
        if p == line.end || p == line.start {
            Turn::Collinear
        } else {
            turn(line.start, line.end, p)
        }
    };
    [side(other.start), side(other.end)]
}

#[inline(always)]
fn on_one_side([first, second]: [Turn; 2]) -> bool {
    first == second && first != Turn::Collinear
}

#[inline(always)]
fn relate<T: Coord>(
    a: Segment<T>,
    b: Segment<T>,
    crossing: impl FnOnce(Segment<T>, Segment<T>) -> Point<f64>,
) -> Option<Meeting<T>> {
    if !a.bounds().intersects(&b.bounds()) {
        return None;
    }
    let of_b = Some(sides(a, b)).filter(|&turns| !on_one_side(turns))?;
    let of_a = Some(sides(b, a)).filter(|&turns| !on_one_side(turns))?;
    Some(match [of_b, of_a].map(|turns| turns.map(|turn| turn == Turn::Collinear)) {
        [[true, true], _] => {
            let (a, b) = (a.rightwards(), b.rightwards());
            let (from, to) = (ordered(a.start, b.start).1, ordered(a.end, b.end).0);
            if from == to { Meeting::Touch(from) } else { Meeting::Overlap(from, to) }
        }
        [[true, _], _] => Meeting::Touch(b.start),
        [[_, true], _] => Meeting::Touch(b.end),
        [_, [true, _]] => Meeting::Touch(a.start),
        [_, [_, true]] => Meeting::Touch(a.end),
        _ => Meeting::Cross(crossing(a, b)),
    })
}
