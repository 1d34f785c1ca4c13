//! The best pair so far, and the steps that lead to it.

use crate::kernel::coord::ordered;
use crate::trace::report;
use crate::{Coord, Metric, Observer, Point};

/// A step in finding the farthest pair. All numbers are indices of points.
#[derive(Clone, Debug, PartialEq, Eq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
#[cfg_attr(feature = "serde", serde(rename_all = "snake_case"))]
#[non_exhaustive]
pub enum Step {
    /// The hull is known. The calipers start vertical, on its least and its greatest corner.
    Hull {
        /// Its corners, counter-clockwise.
        corners: Vec<usize>,
    },
    /// The calipers turn counter-clockwise until one jaw lies along an edge, and it moves on to
    /// that edge's end. Parallel edges give one such step each, with no pair measured between.
    Rotate {
        /// The edge, counter-clockwise.
        edge: [usize; 2],
        /// The corner on which the other jaw rests.
        opposite: usize,
    },
    /// The first and the last point in a direction are known.
    Extremes {
        /// An axis, for the Chebyshev metric, or a diagonal, for the Manhattan metric.
        direction: [i8; 2],
        /// The point that is least far along it.
        least: usize,
        /// The point that is farthest along it.
        greatest: usize,
    },
    /// A pair is measured against the best so far.
    Compare {
        /// The pair, the lesser index first.
        indices: [usize; 2],
    },
    /// A pair becomes the best so far. The last one is the answer.
    Best {
        /// The pair, the lesser index first.
        indices: [usize; 2],
    },
}

pub(super) struct Search<'a, T, O> {
    metric: Metric,
    best: Option<([usize; 2], [Point<T>; 2])>,
    observer: &'a mut O,
}

impl<'a, T: Coord, O: Observer<Step>> Search<'a, T, O> {
    pub fn new(metric: Metric, observer: &'a mut O) -> Self {
        Self { metric, best: None, observer }
    }

    #[inline(always)]
    pub fn report(&mut self, step: impl FnOnce() -> Step) {
        report(self.observer, step);
    }

    /// Keeps the pair if it is farther apart than the best, or as far and less.
    #[inline]
    pub fn offer(&mut self, [i, j]: [usize; 2], [a, b]: [Point<T>; 2]) {
        let pair: [usize; 2] = ordered(i, j).into();
        self.report(|| Step::Compare { indices: pair });
        let wins = self.best.is_none_or(|(best, [c, d])| {
            self.metric.order([a, b, c, d]).then_with(|| best.cmp(&pair)).is_gt()
        });
        if wins {
            self.best = Some((pair, [a, b]));
            self.report(|| Step::Best { indices: pair });
        }
    }

    /// The best pair. If none was offered, all points are equal and the first two win.
    pub fn finish(mut self) -> [usize; 2] {
        self.best.map(|(pair, _)| pair).unwrap_or_else(|| {
            self.report(|| Step::Best { indices: [0, 1] });
            [0, 1]
        })
    }
}
