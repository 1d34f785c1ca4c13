//! The two coordinate types that files give, and points typed on the command line.

use std::str::FromStr;

use planum_io::{Number, parse_decimal, parse_number};
use serde::ser::{Error, Serialize, Serializer};
use serde_json::value::RawValue;

use crate::units;

/// A number that can be shown in the unit of the files.
pub trait Written: Copy {
    fn written(self) -> Number;
}

impl Written for i64 {
    fn written(self) -> Number {
        units::written(self)
    }
}

impl Written for f64 {
    fn written(self) -> Number {
        Number::Float(self)
    }
}

impl Written for Number {
    fn written(self) -> Number {
        self
    }
}

/// `i64` or `f64`.
pub trait Coordinate: planum::Coord + Written {}

impl Coordinate for i64 {}
impl Coordinate for f64 {}

/// The nearest point in floats, as plots take it.
pub fn to_xy<T: Written>(point: &[T; 2]) -> [f64; 2] {
    point.map(|value| value.written().to_f64())
}

/// A coordinate in JSON, with all its digits.
pub struct Json(Number);

impl Serialize for Json {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        match self.0 {
            Number::Int(value) => value.serialize(serializer),
            Number::Float(value) => value.serialize(serializer),
            decimal => RawValue::from_string(decimal.to_string())
                .map_err(S::Error::custom)?
                .serialize(serializer),
        }
    }
}

pub fn json_point<T: Written>(point: [T; 2]) -> [Json; 2] {
    point.map(|value| Json(value.written()))
}

/// Serialises a field that lists points.
pub fn json_points<T: Written, S: Serializer>(
    points: &[[T; 2]],
    serializer: S,
) -> Result<S::Ok, S::Error> {
    serializer.collect_seq(points.iter().copied().map(json_point))
}

/// Evaluates `$body` with `$rows` bound to the rows of a [`planum_io::Coords`], whatever their type.
macro_rules! with_coords {
    ($coords:expr, |$rows:ident| $body:expr) => {
        match $coords {
            planum_io::Coords::Int($rows) => $body,
            planum_io::Coords::Float($rows) => $body,
        }
    };
}

/// Evaluates `$body` with `$all` bound to the vector of a [`planum_io::Geometries`].
macro_rules! with_geometries {
    ($geometries:expr, |$all:ident| $body:expr) => {
        match $geometries {
            planum_io::Geometries::Int($all) => $body,
            planum_io::Geometries::Float($all) => $body,
        }
    };
}

/// A point written as `X,Y`.
#[derive(Clone, Copy, Debug)]
pub struct TypedPoint(pub [Number; 2]);

impl TypedPoint {
    /// The point in integers, if it was written so.
    pub fn whole(self) -> Option<[i64; 2]> {
        match self.0 {
            [Number::Int(x), Number::Int(y)] => Some([x, y]),
            _ => None,
        }
    }

    pub fn nearest(self) -> [f64; 2] {
        self.0.map(Number::to_f64)
    }
}

impl FromStr for TypedPoint {
    type Err = String;

    fn from_str(text: &str) -> Result<Self, String> {
        let exactly = |text| {
            parse_decimal(text).or_else(|_| parse_number(text)).map_err(|error| error.to_string())
        };
        let inner = text.trim().strip_prefix('(').and_then(|rest| rest.strip_suffix(')'));
        match inner.unwrap_or(text).split(',').collect::<Vec<_>>()[..] {
            [x, y] => Ok(Self([exactly(x)?, exactly(y)?])),
            _ => Err("expected a point as X,Y, such as 1.5,-2".to_owned()),
        }
    }
}
