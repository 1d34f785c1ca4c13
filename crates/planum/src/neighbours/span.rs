//! The exact distance from a point to an edge, in each metric.

use std::cmp::Ordering;

use crate::kernel::coord::compare;
use crate::kernel::exact::Exact;
use crate::kernel::number::{cross, offset};
use crate::proximity::Gap;
use crate::{Coord, Metric, Point};

#[derive(Clone, Copy)]
pub(super) struct Span<T> {
    point: Point<T>,
    edge: [Point<T>; 2],
    /// The nearest `f64`.
    pub distance: f64,
}

fn greater(a: Exact, b: Exact) -> Exact {
    if (a.clone() - b.clone()).sign().is_ge() { a } else { b }
}

fn size(value: Exact) -> Exact {
    if value.sign().is_lt() { -value } else { value }
}

impl<T: Coord> Span<T> {
    pub fn zero() -> Self {
        Self { point: Point::default(), edge: [Point::default(); 2], distance: 0.0 }
    }

    pub fn new(metric: Metric, point: Point<T>, edge: [Point<T>; 2]) -> Self {
        let span = Self { point, edge, distance: 0.0 };
        let distance = if metric == Metric::Euclidean {
            Gap::new(point, edge).distance()
        } else {
            let [numerator, denominator] = span.fraction(metric);
            numerator.round_quotient(&denominator)
        };
        Self { distance, ..span }
    }

    pub fn is_zero(&self) -> bool {
        self.edge == [self.point; 2]
    }

    /// The distance, squared if Euclidean.
    ///
    /// In the other metrics a ball is a square. It first meets the edge when no line separates them, and the lines
    /// to try are those along the square's sides and along the edge.
    fn fraction(&self, metric: Metric) -> [Exact; 2] {
        if metric == Metric::Euclidean {
            return Gap::new(self.point, self.edge).square::<Exact>().into();
        }
        let turned = |[x, y]: [Exact; 2]| match metric {
            Metric::Manhattan => [x.clone() + y.clone(), y - x],
            _ => [x, y],
        };
        let [a, b] = self.edge.map(|end| turned(offset(self.point, end)));
        let gap = |k: usize| {
            greater(-greater(a[k].clone(), b[k].clone()), -greater(-a[k].clone(), -b[k].clone()))
        };
        let along_sides = greater(greater(gap(0), gap(1)), Exact::of(0));
        let [dx, dy] = [0, 1].map(|k| size(a[k].clone() - b[k].clone()));
        let (area, width) = (size(cross(&a, &b)), dx + dy);
        if (area.clone() - &along_sides * &width).sign().is_gt() {
            [area, width]
        } else {
            [along_sides, Exact::of(1)]
        }
    }

    /// Rounding never reverses an order, so only a tie needs more.
    pub fn order(&self, other: &Self, metric: Metric) -> Ordering {
        compare(self.distance, other.distance).then_with(|| match metric {
            Metric::Euclidean => {
                Gap::new(self.point, self.edge).compare(&Gap::new(other.point, other.edge))
            }
            _ => cross(&self.fraction(metric), &other.fraction(metric)).sign(),
        })
    }

    pub fn is_within(&self, most: f64, metric: Metric) -> bool {
        let exactly = || {
            let ([numerator, denominator], most) = (self.fraction(metric), Exact::of(most));
            let most = if metric == Metric::Euclidean { &most * &most } else { most };
            (numerator - most * denominator).sign().is_le()
        };
        self.distance < most || most == f64::INFINITY || (self.distance == most && exactly())
    }
}
