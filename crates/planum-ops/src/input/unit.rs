//! With `--decimal`, coordinates are whole numbers of some decimal place. A unit takes results back
//! to the scale of the files.

use planum::{Coord, Point};
use planum_io::Number;

use super::Written;

/// Whole coordinates count steps of `10^-places`. Floats always have the default, 1.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub struct Unit {
    pub places: u32,
}

impl Unit {
    /// An input point, as the file had it.
    pub(crate) fn written<T: Coordinate>(self, point: impl Into<[T; 2]>) -> Written {
        Written(point.into().map(|value| value.written(self)))
    }

    /// An input point in floats, as plots take it.
    pub(crate) fn drawn<T: Coordinate>(self, point: &[T; 2]) -> [f64; 2] {
        self.written(*point).nearest()
    }

    pub(crate) fn length(self, value: f64) -> f64 {
        shifted(value, self.places)
    }

    pub(crate) fn area(self, value: f64) -> f64 {
        shifted(value, 2 * self.places)
    }

    /// A point that the library computed.
    pub(crate) fn place(self, point: Point<f64>) -> [f64; 2] {
        [point.x, point.y].map(|value| self.length(value))
    }
}

/// The shortest decimal of `value`, times `10^places`, rounded once.
pub(crate) fn times_ten_to(value: f64, places: u32) -> f64 {
    if crate::IS_LEAN { value } else { format!("{value}e{places}").parse().unwrap_or(value) }
}

/// `value / 10^places`, rounded once.
fn shifted(value: f64, places: u32) -> f64 {
    match places {
        _ if crate::IS_LEAN => value,
        0 => value,
        // These powers of ten are floats themselves.
        1..=22 => value / 10_u128.pow(places) as f64,
        _ => format!("{value:.200}e-{places}").parse().unwrap_or(value),
    }
}

/// A coordinate that can be shown as it was written.
pub trait Coordinate: Coord {
    fn written(self, unit: Unit) -> Number;
}

impl Coordinate for i64 {
    #[inline]
    fn written(self, unit: Unit) -> Number {
        match unit.places {
            0 => Number::Int(self),
            places => Number::Decimal { digits: self, exponent: -(places as i32) },
        }
    }
}

impl Coordinate for i32 {
    #[inline]
    fn written(self, unit: Unit) -> Number {
        i64::from(self).written(unit)
    }
}

impl Coordinate for f64 {
    #[inline]
    fn written(self, _: Unit) -> Number {
        Number::Float(self)
    }
}

impl Coordinate for f32 {
    #[inline]
    fn written(self, _: Unit) -> Number {
        Number::Float(self.into())
    }
}
