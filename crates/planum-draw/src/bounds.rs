//! Bounding boxes, and differences that survive the whole range of `f64`.

use crate::Xy;

/// `(value - origin) / unit`, even where the difference overflows.
pub(crate) fn offset(value: f64, origin: f64, unit: f64) -> f64 {
    let difference = value - origin;
    if difference.is_finite() {
        difference / unit
    } else {
        (value / 2.0 - origin / 2.0) / unit * 2.0
    }
}

pub(crate) fn is_finite(point: &Xy) -> bool {
    point[0].is_finite() && point[1].is_finite()
}

#[derive(Clone, Copy, Debug)]
pub(crate) struct Bounds {
    pub min: Xy,
    pub max: Xy,
}

impl Default for Bounds {
    fn default() -> Self {
        Bounds { min: [f64::INFINITY; 2], max: [f64::NEG_INFINITY; 2] }
    }
}

impl Bounds {
    pub fn of(points: impl IntoIterator<Item = Xy>) -> Self {
        points.into_iter().fold(Self::default(), |all, p| all.union(Bounds { min: p, max: p }))
    }

    pub fn union(self, other: Self) -> Self {
        // No NaN gets here, and `f64::min` would pay for it on every point of a stream.
        let least = |a: f64, b: f64| if a < b { a } else { b };
        let greatest = |a: f64, b: f64| if a > b { a } else { b };
        Bounds {
            min: [0, 1].map(|axis| least(self.min[axis], other.min[axis])),
            max: [0, 1].map(|axis| greatest(self.max[axis], other.max[axis])),
        }
    }

    pub fn is_empty(&self) -> bool {
        self.min[0] > self.max[0]
    }

    /// The longer side, in the given unit.
    pub fn extent(&self, unit: f64) -> f64 {
        offset(self.max[0], self.min[0], unit).max(offset(self.max[1], self.min[1], unit))
    }

    pub fn overlaps(&self, other: &Self) -> bool {
        (0..2).all(|axis| self.min[axis] < other.max[axis] && other.min[axis] < self.max[axis])
    }

    pub fn contains(&self, other: &Self) -> bool {
        (0..2).all(|axis| self.min[axis] <= other.min[axis] && other.max[axis] <= self.max[axis])
    }
}
