//! Moving segments, and the types that can stand for one.

use crate::error::check_size;
use crate::segment::Segment;
use crate::{Coord, Error, Point, Result, Vector};

/// A segment whose ends move in straight lines at constant speeds.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
pub struct MovingSegment<T> {
    /// Where it is at time 0.
    pub segment: Segment<T>,
    /// The velocities of its start and its end.
    pub velocities: [Vector<T>; 2],
}

/// Anything that is a moving segment: [`MovingSegment`], `[x1, y1, x2, y2, vx1, vy1, vx2, vy2]`, or
/// a type of your own.
///
/// ```
/// use planum::motion::{AsMovingSegment, MovingSegment};
/// use planum::{Vector, segment::Segment};
///
/// let velocities = [Vector::new(0, 0), Vector::new(0, 3)];
/// let door = MovingSegment { segment: Segment::new([0, 0], [1, 0]), velocities };
/// assert_eq!([0, 0, 1, 0, 0, 0, 0, 3].to_moving_segment(), door);
/// ```
pub trait AsMovingSegment: Sync {
    /// The type of its coordinates.
    type Coord: Coord;

    /// Its ends and their velocities. This must be cheap, and the same every time.
    fn to_moving_segment(&self) -> MovingSegment<Self::Coord>;
}

impl<T: Coord> AsMovingSegment for MovingSegment<T> {
    type Coord = T;

    fn to_moving_segment(&self) -> Self {
        *self
    }
}

impl<T: Coord> AsMovingSegment for [T; 8] {
    type Coord = T;

    fn to_moving_segment(&self) -> MovingSegment<T> {
        let [x1, y1, x2, y2, vx1, vy1, vx2, vy2] = *self;
        let velocities = [Vector::new(vx1, vy1), Vector::new(vx2, vy2)];
        MovingSegment { segment: Segment::new([x1, y1], [x2, y2]), velocities }
    }
}

/// One end of a moving segment.
#[derive(Clone, Copy)]
pub(super) struct End<T> {
    pub at: Point<T>,
    pub velocity: Vector<T>,
}

impl<T: Coord> MovingSegment<T> {
    pub(super) fn ends(self) -> [End<T>; 2] {
        let [first, second] = self.velocities;
        [
            End { at: self.segment.start, velocity: first },
            End { at: self.segment.end, velocity: second },
        ]
    }
}

/// Fails with the first one that is not finite, or if there are too many to index.
pub(super) fn check_moving<M: AsMovingSegment>(segments: &[M]) -> Result<()> {
    check_size(segments.len())?;
    let finite = |end: &End<_>| end.at.is_finite() && end.velocity.to_point().is_finite();
    let first_bad = segments.iter().position(|s| !s.to_moving_segment().ends().iter().all(finite));
    first_bad.map_or(Ok(()), |index| Err(Error::NonFinite { index }))
}
