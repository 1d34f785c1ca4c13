//! The two coordinate types that files give, and points typed on the command line.

use std::str::FromStr;

use planum_io::{Number, parse_number};
use serde::Serialize;

/// `i64` or `f64`.
pub trait Coordinate: planum::Coord + Serialize + Into<Number> {}

impl Coordinate for i64 {}
impl Coordinate for f64 {}

/// The nearest point in floats, as plots take it.
pub fn to_xy<T: Coordinate>(point: &[T; 2]) -> [f64; 2] {
    point.map(|value| value.into().to_f64())
}

/// A point for JSON, each coordinate in its own type.
pub fn json_point(point: [Number; 2]) -> [serde_json::Value; 2] {
    point.map(|number| match number {
        Number::Int(value) => value.into(),
        Number::Float(value) => value.into(),
    })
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
        let inner = text.trim().strip_prefix('(').and_then(|rest| rest.strip_suffix(')'));
        match inner.unwrap_or(text).split(',').collect::<Vec<_>>()[..] {
            [x, y] => Ok(Self([parse_number(x)?, parse_number(y)?])),
            _ => Err("expected a point as X,Y, such as 1.5,-2".to_owned()),
        }
    }
}
