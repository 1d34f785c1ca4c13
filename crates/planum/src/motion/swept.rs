//! Boxes that move and grow so as to hold their segments at all times from 0 on.

use super::MovingSegment;
use crate::kernel::float::ROUNDOFF;
use crate::{BoundingBox, Coord};

/// At time `t`, each side is at its place plus `t` times its velocity.
#[derive(Clone, Copy)]
pub(super) struct SweptBox<T> {
    places: BoundingBox<T>,
    velocities: BoundingBox<T>,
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

    /// An interval that holds every time up to `horizon` at which the boxes meet, unless there is none.
    ///
    /// A time is the quotient of two correctly rounded differences, so it is off by a factor of
    /// `(1 + u)^3`, or by 2^-1075; widening by `8u` and 2^-1022 covers that. A difference that
    /// overflows is clamped where that widens the interval, and widens it by itself elsewhere.
    #[inline]
    pub fn overlap(&self, other: &Self, horizon: f64) -> Option<(f64, f64)> {
        let (mut enter, mut leave) = (0.0_f64, horizon);
        for (a, b) in [(self, other), (other, self)] {
            let along_x = (
                a.places.min.x.minus(b.places.max.x),
                a.velocities.min.x.minus(b.velocities.max.x),
            );
            let along_y = (
                a.places.min.y.minus(b.places.max.y),
                a.velocities.min.y.minus(b.velocities.max.y),
            );
            for (gap, rate) in [along_x, along_y] {
                if gap > 0.0 && rate >= 0.0 {
                    return None;
                } else if gap > 0.0 {
                    let time = (gap.min(f64::MAX) / -rate).min(f64::MAX);
                    enter = enter.max(time * (1.0 - 8.0 * ROUNDOFF) - f64::MIN_POSITIVE);
                } else if rate > 0.0 {
                    let time = -gap / rate.min(f64::MAX);
                    leave = leave.min(time * (1.0 + 8.0 * ROUNDOFF) + f64::MIN_POSITIVE);
                }
            }
        }
        (enter <= leave).then_some((enter, leave))
    }
}
