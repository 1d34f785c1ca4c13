//! The values to which coordinates are rounded. Every such rounding is monotone, which is all that taut paths need.

use super::vertex::Vertex;
use crate::kernel::float::{ROUNDOFF, power_of_two};
use crate::kernel::working::Working;
use crate::segment::Segment;
use crate::{Coord, Point};

/// By default, all values of the working type.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Lattice {
    /// Only the multiples of this fraction. For whole numbers, it is whole.
    step: Option<[f64; 2]>,
    /// Only those of `f32`.
    is_single: bool,
}

impl Lattice {
    /// A step such as 0.3 is taken as 3 / 10, so that each multiple is the float that its decimal reads as.
    pub fn new(step: Option<f64>, is_single: bool) -> Self {
        let fraction = |step: f64| {
            let tens = std::iter::successors(Some(1.0), |power| Some(power * 10.0)).take(23);
            let mut decimals = tens.map(|power| [(step * power).round(), power]);
            decimals
                .find(|&[digits, power]| digits < 1e4 && digits / power == step)
                .unwrap_or([step, 1.0])
        };
        Self { step: step.map(fraction), is_single }
    }

    pub fn is_grid(self) -> bool {
        self.step.is_some()
    }

    #[inline]
    pub fn snap<T: Working>(self, value: T) -> T {
        let value = self.step.map_or(value, |step| value.nearest_multiple(step));
        if self.is_single {
            T::near(f64::from((value.approx() as f32).clamp(f32::MIN, f32::MAX)))
        } else {
            value
        }
    }

    /// The place of a crossing, given its nearest `f64`.
    #[inline]
    pub fn place<T: Working>(self, edges: [Segment<T>; 2], rounded: Point<f64>) -> Point<T> {
        // Rounding cannot take a value past a half that is itself an `f64`.
        let is_sure = |value: f64| value.abs() < power_of_two(51) && value.fract().abs() != 0.5;
        let Point { x, y } = match rounded {
            Point { x, y } if !T::INTEGER => Point::new(T::near(x + 0.0), T::near(y + 0.0)),
            Point { x, y } if is_sure(x) && is_sure(y) => {
                Point::new(T::near(x.round()), T::near(y.round()))
            }
            _ => Vertex::crossing(edges, rounded).nearest(),
        };
        Point::new(self.snap(x), self.snap(y))
    }

    /// Over twice the distance from a value to the next, anywhere between `a` and `b`, and over `16u` of either.
    #[inline(always)]
    pub fn reach<T: Coord>(self, a: T, b: T) -> f64 {
        let (part, least) = match (self.is_single, T::INTEGER) {
            (true, _) => (power_of_two(-21), power_of_two(-147)),
            (_, true) => (16.0 * ROUNDOFF, 2.0),
            _ => (16.0 * ROUNDOFF, f64::from_bits(2)),
        };
        part * a.approx().abs().max(b.approx().abs())
            + least
            + 2.0 * self.step.map_or(0.0, |[digits, power]| digits / power)
    }
}
