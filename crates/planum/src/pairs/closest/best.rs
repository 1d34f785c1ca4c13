//! The best pair so far, and the exact test of whether another beats it.

use std::cmp::Ordering;

use crate::kernel::coord::{compare, ordered};
use crate::kernel::float::{ROUNDOFF, power_of_two, two_sum};
use crate::{AsPoint, Coord, Metric, Point};

/// A point with its index in the input.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct IndexedPoint<T> {
    pub at: Point<T>,
    pub index: usize,
}

impl<T: Coord> IndexedPoint<T> {
    #[inline(always)]
    pub fn of<P: AsPoint<Coord = T>>(points: &[P], index: usize) -> Self {
        Self { at: points[index].to_point(), index }
    }

    /// The mirror image in the line y = x, which changes no distance.
    #[inline(always)]
    pub fn transposed(self) -> Self {
        Self { at: Point::new(self.at.y, self.at.x), ..self }
    }

    /// The order by x, then y, then index.
    #[inline(always)]
    pub fn by_x(&self, other: &Self) -> Ordering {
        if self.at.x != other.at.x {
            return if self.at.x < other.at.x { Ordering::Less } else { Ordering::Greater };
        }
        compare(self.at.y, other.at.y).then(self.index.cmp(&other.index))
    }
}

#[derive(Clone, Copy, Debug)]
pub(super) struct Best<T> {
    metric: Metric,
    /// The lesser index first.
    pair: Option<[IndexedPoint<T>; 2]>,
    distance: f64,
    /// No less than the true distance, and within a constant factor of it unless that is 0.
    reach: f64,
    spans: Option<(f64, f64)>,
}

impl<T: Coord> Best<T> {
    pub fn new(metric: Metric) -> Self {
        Self { metric, pair: None, distance: f64::INFINITY, reach: f64::INFINITY, spans: None }
    }

    pub fn indices(&self) -> [usize; 2] {
        self.pair.map_or([usize::MAX; 2], |pair| pair.map(|point| point.index))
    }

    pub fn distance(&self) -> f64 {
        self.distance
    }

    pub fn reach(&self) -> f64 {
        self.reach
    }

    /// Whether the pair is two equal points.
    #[inline(always)]
    pub fn is_zero(&self) -> bool {
        self.spans == Some((0.0, 0.0))
    }

    /// False only if `high - low` exceeds the best distance: rounding is monotone, so it cannot
    /// carry a difference past `reach`.
    #[inline(always)]
    pub fn reaches(&self, low: T, high: T) -> bool {
        high.minus(low) <= self.reach
    }

    /// Whether `high - low` is less than the best distance, exactly.
    pub fn exceeds(&self, low: T, high: T) -> bool {
        let [a, b] = [low, high].map(|x| Point::new(x, T::default()));
        self.pair.is_none_or(|[c, d]| self.metric.order([a, b, c.at, d.at]).is_lt())
    }

    /// Keeps the pair if it is closer, or as close with lesser indices, and says whether it did.
    #[inline(always)]
    pub fn offer(&mut self, a: &IndexedPoint<T>, b: &IndexedPoint<T>) -> bool {
        let (dx, dy) = (a.at.x.minus(b.at.x).abs(), a.at.y.minus(b.at.y).abs());
        (dx <= self.reach) & (dy <= self.reach) && self.contest(a, b)
    }

    /// Takes in the result of another search.
    pub fn merge(&mut self, other: Self) {
        if let Some([a, b]) = other.pair {
            self.offer(&a, &b);
        }
    }

    #[inline]
    fn contest(&mut self, a: &IndexedPoint<T>, b: &IndexedPoint<T>) -> bool {
        let spans = exact_spans(a.at, b.at);
        if let Some([c, d]) = &self.pair {
            let is_earlier = ordered(a.index, b.index) < (c.index, d.index);
            // Every metric grows with both spans, which settles the many ties of a lattice.
            let no_closer =
                spans.zip(self.spans).is_some_and(|(new, old)| (new.0 >= old.0) & (new.1 >= old.1));
            if no_closer & !is_earlier {
                return false;
            }
            match self.metric.order([a.at, b.at, c.at, d.at]) {
                Ordering::Less => {}
                Ordering::Equal if is_earlier => {}
                _ => return false,
            }
        }
        self.pair = Some(if a.index < b.index { [*a, *b] } else { [*b, *a] });
        self.spans = spans;
        self.distance = self.metric.measure(a.at, b.at);
        // The distance is within 4 ulps, which is a factor of 1 + 8u or 4 subnormal steps. Twice
        // that covers the roundings here.
        self.reach = self.distance * (1.0 + 16.0 * ROUNDOFF) + f64::from_bits(8);
        true
    }
}

/// The lesser and the greater of `|dx|` and `|dy|`, if `f64` holds both exactly.
#[inline(always)]
fn exact_spans<T: Coord>(a: Point<T>, b: Point<T>) -> Option<(f64, f64)> {
    let span = |from: T, to: T| {
        let span = to.minus(from).abs();
        let is_exact = if T::INTEGER {
            span < power_of_two(53)
        } else {
            // Overflow makes the error NaN.
            two_sum(to.approx(), -from.approx()).1 == 0.0
        };
        is_exact.then_some(span)
    };
    Some(ordered(span(a.x, b.x)?, span(a.y, b.y)?))
}
