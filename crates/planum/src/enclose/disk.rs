//! The disk that one, two or three corners fix, and exact tests against it.

use std::cmp::Ordering;

use super::filters::{Fine, Rough, cross, dot, offset};
use crate::kernel::exact::Exact;
use crate::kernel::number::Number;
use crate::kernel::predicates::cross_sign;
use crate::{Coord, Point};

/// How many points are tested at once, with no branch between them.
pub(super) const BATCH: usize = 32;

/// The circle `scale |d|^2 = d . reach`, where `d` is the offset from a point on it and `scale` is
/// positive. The centre is at `reach / (2 scale)`.
struct Equation<N> {
    scale: N,
    reach: [N; 2],
}

impl<N: Number> Equation<N> {
    fn through<T: Coord>([a, b, c]: [Point<T>; 3]) -> Self {
        if b == c {
            return Self { scale: N::of(1), reach: offset(a, b) };
        }
        let (b, c) = (offset::<N, T>(a, b), offset::<N, T>(a, c));
        let (scale, squares) = (cross(&b, &c), [dot(&b, &b), dot(&c, &c)]);
        let ([bx, by], [cx, cy]) = (b, c);
        Self { scale, reach: [cross(&squares, &[by, cy]), cross(&[bx, cx], &squares)] }
    }

    /// Negative inside, and positive outside.
    #[inline(always)]
    fn power<T: Coord>(&self, origin: Point<T>, point: Point<T>) -> N {
        let [dx, dy] = offset::<N, T>(origin, point);
        let term = |d: N, reach: &N| d.clone() * (self.scale.clone() * d - reach.clone());
        term(dx, &self.reach[0]) + term(dy, &self.reach[1])
    }
}

pub(super) struct Disk<T> {
    /// Counter-clockwise; or the ends of a diameter, the second twice.
    support: [Point<T>; 3],
    rough: Equation<Rough>,
    fine: Equation<Fine>,
}

impl<T: Coord> Disk<T> {
    /// The ends may be equal.
    pub fn on_diameter(a: Point<T>, b: Point<T>) -> Self {
        Self::new([a, b, b])
    }

    /// The points are not on one line.
    pub fn through(a: Point<T>, b: Point<T>, c: Point<T>) -> Self {
        Self::new(if cross_sign(a, b, a, c).is_gt() { [a, b, c] } else { [a, c, b] })
    }

    fn new(support: [Point<T>; 3]) -> Self {
        Self { support, rough: Equation::through(support), fine: Equation::through(support) }
    }

    /// `Less` inside, `Equal` on the rim, and `Greater` outside.
    #[inline(always)]
    pub fn place(&self, point: Point<T>) -> Ordering {
        let rough = self.rough.power(self.support[0], point);
        rough.try_sign().unwrap_or_else(|| self.place_closely(point))
    }

    #[inline(never)]
    fn place_closely(&self, point: Point<T>) -> Ordering {
        self.fine.power(self.support[0], point).try_sign().unwrap_or_else(|| {
            if self.support.contains(&point) {
                return Ordering::Equal;
            }
            Equation::<Exact>::through(self.support).power(self.support[0], point).sign()
        })
    }

    /// Whether all the points are sure to be inside. The loops compile to vector instructions.
    #[inline(always)]
    pub fn surely_holds(&self, points: &[Point<T>; BATCH]) -> bool {
        let origin = self.support[0];
        if self.rough.power(origin, points[0]).try_sign().is_some() {
            let mut inside = true;
            for &point in points {
                inside &= self.rough.power(origin, point).margin_below_zero() > 0.0;
            }
            if inside {
                return true;
            }
        }
        let mut inside = true;
        for &point in points {
            inside &= self.fine.power(origin, point).margin_below_zero() > 0.0;
        }
        inside
    }

    /// The centre and the radius, each rounded once.
    pub fn measure(&self) -> (Point<f64>, f64) {
        let Equation { scale, reach } = Equation::<Exact>::through(self.support);
        let (origin, divisor) = (self.support[0], scale * Exact::of(2));
        let radius = dot(&reach, &reach).round_root_of_quotient(&(&divisor * &divisor));
        let shifted =
            |from: T, by: Exact| (&Exact::of(from) * &divisor + by).round_quotient(&divisor);
        let [x, y] = reach;
        (Point::new(shifted(origin.x, x), shifted(origin.y, y)), radius)
    }
}
