//! Bounds across lanes, for segments that lie side by side or move along parallel lines.
//!
//! Their boxes overlap nearly all the time, but slabs along the lanes do not. A slab holds its
//! segments whatever its direction, so the guess at that can cost time and never an answer.

use super::MovingSegment;
use super::swept::{Times, while_closed};
use crate::kernel::float::ROUNDOFF;
use crate::{Coord, Point};

/// How many vectors vote on a direction.
pub(super) const VOTES: usize = 16;

/// The direction of some lanes. Its larger part is 1/4 in size, so that no offset overflows, nor a difference of two.
#[derive(Clone, Copy)]
pub(super) struct Direction([f64; 2]);

impl Direction {
    /// One that three quarters of the `vectors` with any length have, if several do.
    pub fn common_to(vectors: [[f64; 2]; VOTES]) -> Option<Self> {
        let scaled = |[x, y]: [f64; 2]| {
            let size = x.abs().max(y.abs());
            (size > 0.0 && size.is_finite()).then(|| Self([x / size / 4.0, y / size / 4.0]))
        };
        let all: Vec<_> = vectors.into_iter().filter_map(scaled).collect();
        let support = |own: &Self| {
            all.iter().filter(|other| own.across(other.0.into()).abs() < 1.0 / 16_384.0).count()
        };
        all.iter().take(3).copied().find(|own| support(own) >= (3 * all.len()).div_ceil(4).max(4))
    }

    /// How far to the left of the line through the origin a point is, in a unit of its own.
    #[inline]
    pub fn across(self, point: Point<f64>) -> f64 {
        self.0[0] * point.y - self.0[1] * point.x
    }

    /// Holds the exact offsets of both `points`.
    ///
    /// The conversion, a product and the difference each add at most `u (|x| + |y|) / 4`, and so does applying
    /// the bound. The two products lose 2^-1074 together if they underflow.
    fn range<T: Coord>(self, points: [Point<T>; 2]) -> [f64; 2] {
        let [a, b] = points.map(Point::to_f64).map(|point| {
            let error = 2.0 * ROUNDOFF * point.x.abs() + 2.0 * ROUNDOFF * point.y.abs();
            let (offset, error) = (self.across(point), error + f64::from_bits(4));
            [offset - error, offset + error]
        });
        hull(a, b)
    }
}

fn hull(a: [f64; 2], b: [f64; 2]) -> [f64; 2] {
    [a[0].min(b[0]), a[1].max(b[1])]
}

/// What lies between two lines of one [`Direction`], each of which moves at a steady rate.
#[derive(Clone, Copy, Default)]
pub(super) struct Slab {
    offsets: [f64; 2],
    rates: [f64; 2],
}

impl Slab {
    pub fn around<T: Coord>(moving: MovingSegment<T>, direction: Direction) -> Self {
        Self {
            offsets: direction.range([moving.segment.start, moving.segment.end]),
            rates: direction.range(moving.velocities.map(|velocity| velocity.to_point())),
        }
    }

    pub fn union(&self, other: &Self) -> Self {
        Self { offsets: hull(self.offsets, other.offsets), rates: hull(self.rates, other.rates) }
    }

    /// As [`SweptBox::overlap`](super::swept::SweptBox::overlap). Slabs that `move_together` keep their distance.
    pub fn overlap(&self, other: &Self, move_together: bool, times: Times) -> Option<Times> {
        [(self, other), (other, self)].into_iter().try_fold(times, |times, (a, b)| {
            let rate = if move_together { 0.0 } else { a.rates[0] - b.rates[1] };
            while_closed(a.offsets[0] - b.offsets[1], rate, times)
        })
    }
}
