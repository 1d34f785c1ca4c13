//! Boxes that move and grow so as to hold their segments at all times from 0 on.

use super::MovingSegment;
use crate::kernel::float::ROUNDOFF;
use crate::{BoundingBox, Coord};

/// The times from the first to the second, both included.
pub(super) type Times = (f64, f64);

/// At time `t`, each side is at its place plus `t` times its velocity.
#[derive(Clone, Copy)]
pub(super) struct SweptBox<T> {
    pub places: BoundingBox<T>,
    pub velocities: BoundingBox<T>,
}

impl<T: Coord> SweptBox<T> {
    pub fn around(moving: MovingSegment<T>) -> Self {
        let [first, second] = moving.velocities.map(|velocity| velocity.to_point());
        Self { places: moving.segment.bounds(), velocities: BoundingBox::spanning(first, second) }
    }

    pub fn union(&self, other: &Self) -> Self {
        Self {
            places: self.places.union(&other.places),
            velocities: self.velocities.union(&other.velocities),
        }
    }

    /// Whether all that is in both boxes has one velocity.
    pub fn moves_with(&self, other: &Self) -> bool {
        let both = self.velocities.union(&other.velocities);
        both.min == both.max
    }

    /// An interval that holds all those `times` at which the boxes meet, unless there are none.
    #[inline]
    pub fn overlap(&self, other: &Self, mut times: Times) -> Option<Times> {
        for (a, b) in [(self, other), (other, self)] {
            let gap = a.places.min.x.minus(b.places.max.x);
            times = while_closed(gap, a.velocities.min.x.minus(b.velocities.max.x), times)?;
            let gap = a.places.min.y.minus(b.places.max.y);
            times = while_closed(gap, a.velocities.min.y.minus(b.velocities.max.y), times)?;
        }
        Some(times)
    }
}

/// An interval that holds all those times at which `gap + rate * time` is not positive, unless there are none.
///
/// A time is the quotient of two correctly rounded differences, so it is off by a factor of
/// `(1 + u)^3`, or by 2^-1075; widening by `8u` and 2^-1022 covers that. A difference that
/// overflows is clamped where that widens the interval, and widens it by itself elsewhere.
#[inline(always)]
pub(super) fn while_closed(gap: f64, rate: f64, (mut enter, mut leave): Times) -> Option<Times> {
    if gap > 0.0 && rate >= 0.0 {
        return None;
    } else if gap > 0.0 {
        let time = (gap.min(f64::MAX) / -rate).min(f64::MAX);
        enter = enter.max(time * (1.0 - 8.0 * ROUNDOFF) - f64::MIN_POSITIVE);
    } else if rate > 0.0 {
        let time = -gap / rate.min(f64::MAX);
        leave = leave.min(time * (1.0 + 8.0 * ROUNDOFF) + f64::MIN_POSITIVE);
    }
    (enter <= leave).then_some((enter, leave))
}
