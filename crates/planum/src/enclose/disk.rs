//! The disk that one, two or three corners fix, and exact tests against it.

use std::cmp::Ordering;

use crate::kernel::number::{
    DoubleDouble, Number, Rounding, SemiStatic, cross, dot, exact_sign, offset, out_of_line,
    rounded,
};
use crate::kernel::predicates::{cross_sign, dot_sign};
use crate::{Coord, Point};

/// How many points are tested at once, with no branch between them.
pub(super) const BATCH: usize = 32;

/// The circle `scale |d|^2 = d . reach`, where `d` is the offset from a point on it and `scale` is
/// positive. The centre is at `reach / (2 scale)`.
pub(super) struct Equation<N> {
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
    filter: Equation<SemiStatic>,
}

impl<T: Coord> Disk<T> {
    /// The ends may be equal.
    pub fn on_diameter(a: Point<T>, b: Point<T>) -> Self {
        Self::new([a, b, b])
    }

    /// The points are not on one line.
    pub fn through(a: Point<T>, b: Point<T>, c: Point<T>) -> Self {
        // A right angle stands on a diameter, for which all that follows is simpler.
        for [corner, from, to] in [[a, b, c], [b, c, a], [c, a, b]] {
            if dot_sign(corner, from, corner, to).is_eq() {
                return Self::on_diameter(from, to);
            }
        }
        Self::new(if cross_sign(a, b, a, c).is_gt() { [a, b, c] } else { [a, c, b] })
    }

    fn new(support: [Point<T>; 3]) -> Self {
        Self { support, filter: Equation::through(support) }
    }

    pub fn equation<N: Number>(&self) -> Equation<N> {
        Equation::through(self.support)
    }

    /// The in-circle test: `Less` inside, `Equal` on the rim, and `Greater` outside.
    #[inline(always)]
    pub fn place(&self, point: Point<T>) -> Ordering {
        let [a, b, c] = self.support;
        self.filter.power(a, point).try_sign().unwrap_or_else(|| {
            if self.support.contains(&point) {
                Ordering::Equal
            } else if b == c {
                dot_sign(point, a, point, b)
            } else {
                out_of_line(|| exact_sign!(|N| self.equation::<N>().power(a, point)))
            }
        })
    }

    /// Whether all the points are sure to be inside, given the [`Disk::equation`] of stage 2. The
    /// loops compile to vector instructions.
    #[inline(always)]
    pub fn surely_holds(&self, finer: &Equation<DoubleDouble>, points: &[Point<T>; BATCH]) -> bool {
        let origin = self.support[0];
        if self.filter.power(origin, points[0]).try_sign().is_some() {
            let mut inside = true;
            for &point in points {
                inside &= self.filter.power(origin, point).is_surely_negative();
            }
            if inside {
                return true;
            }
        }
        let mut inside = true;
        for &point in points {
            inside &= finer.power(origin, point).is_surely_negative();
        }
        inside
    }

    /// The centre and the radius, each rounded once.
    pub fn measure(&self) -> (Point<f64>, f64) {
        let [x, y, radius] = rounded!(|N| self.centre_and_radius::<N>());
        (Point::new(x, y), radius)
    }

    fn centre_and_radius<N: Rounding>(&self) -> [f64; 3] {
        let (Equation { scale, reach }, [a, b, c]) = (self.equation::<N>(), self.support);
        let divisor = scale.clone() + scale;
        let centre = |from: T, to: T, by: &N| {
            // Half of all midpoints lie halfway between floats, where no filter can round them. The
            // sum is exact unless halving is, so they are rounded once.
            let midpoint = (from.approx() + to.approx() + 0.0) / 2.0;
            if b == c && from.fits_f64() && to.fits_f64() && midpoint.is_finite() {
                return midpoint;
            }
            (N::of(from) * divisor.clone() + by.clone()).round_quotient(&divisor)
        };
        let squared_divisor = divisor.clone() * divisor.clone();
        let radius = dot(&reach, &reach).round_root_of_quotient(&squared_divisor);
        [centre(a.x, b.x, &reach[0]), centre(a.y, b.y, &reach[1]), radius]
    }
}
