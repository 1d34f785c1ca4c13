//! A point with all the digits that it was given.

use std::fmt;
use std::str::FromStr;

use planum_io::{Number, parse_decimal, parse_number};
use serde::ser::{Error, Serialize, Serializer};
use serde_json::value::RawValue;

use crate::text;

/// It parses from `X,Y`, displays as `(x, y)` and serialises as `[x, y]`.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Written(pub [Number; 2]);

impl Written {
    /// The point in integers, if it was written so.
    pub fn whole(self) -> Option<[i64; 2]> {
        match self.0 {
            [Number::Int(x), Number::Int(y)] => Some([x, y]),
            _ => None,
        }
    }

    #[inline]
    pub fn nearest(self) -> [f64; 2] {
        self.0.map(|number| if let Number::Float(value) = number { value } else { number.to_f64() })
    }
}

impl From<[f64; 2]> for Written {
    #[inline]
    fn from(point: [f64; 2]) -> Self {
        Self(point.map(Number::Float))
    }
}

impl fmt::Display for Written {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "({}, {})", text::number(self.0[0]), text::number(self.0[1]))
    }
}

impl FromStr for Written {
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

impl Serialize for Written {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        self.0.map(AllDigits).serialize(serializer)
    }
}

pub(crate) struct AllDigits(pub Number);

impl Serialize for AllDigits {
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
