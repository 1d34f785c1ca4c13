//! The disk that one, two or three corners fix, and exact tests against it.

use std::cmp::Ordering;
use std::sync::OnceLock;

use crate::kernel::exact::Exact;
use crate::kernel::float::midpoint;
use crate::kernel::number::{
    DoubleDouble, Number, Rounding, SemiStatic, cross, dot, offset, rounded,
};
use crate::kernel::predicates::{cross_sign, dot_sign};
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
    /// The equation in stage 1, and in stage 2 once that is needed.
    filter: Equation<SemiStatic>,
    finer: OnceLock<Equation<DoubleDouble>>,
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
        Self { support, filter: Equation::through(support), finer: OnceLock::new() }
    }

    #[inline(always)]
    fn finer(&self) -> &Equation<DoubleDouble> {
        self.finer.get_or_init(|| Equation::through(self.support))
    }

    /// The in-circle test: `Less` inside, `Equal` on the rim, and `Greater` outside.
    #[inline(always)]
    pub fn place(&self, point: Point<T>) -> Ordering {
        let power = self.filter.power(self.support[0], point);
        power.try_sign().unwrap_or_else(|| self.place_closely(point))
    }

    #[inline(never)]
    fn place_closely(&self, point: Point<T>) -> Ordering {
        let [a, b, c] = self.support;
        if self.support.contains(&point) {
            Ordering::Equal
        } else if b == c {
            dot_sign(point, a, point, b)
        } else {
            let exactly = || Equation::<Exact>::through(self.support).power(a, point).sign();
            self.finer().power(a, point).try_sign().unwrap_or_else(exactly)
        }
    }

    /// Whether all the points are sure to be inside. The loops compile to vector instructions.
    #[inline(always)]
    pub fn surely_holds(&self, points: &[Point<T>; BATCH]) -> bool {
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
        let (finer, mut inside) = (self.finer(), true);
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
        let (Equation { scale, reach }, [a, b, c]) =
            (Equation::<N>::through(self.support), self.support);
        let divisor = scale.clone() + scale;
        let centre = |from: T, to: T, by: &N| {
            midpoint(from, to).filter(|_| b == c).unwrap_or_else(|| {
                (N::of(from) * divisor.clone() + by.clone()).round_quotient(&divisor)
            })
        };
        let squared_divisor = divisor.clone() * divisor.clone();
        let radius = dot(&reach, &reach).round_root_of_quotient(&squared_divisor);
        [centre(a.x, b.x, &reach[0]), centre(a.y, b.y, &reach[1]), radius]
    }
}
