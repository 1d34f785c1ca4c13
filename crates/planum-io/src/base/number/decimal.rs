//! Decimals exactly as typed, and scaling them to whole numbers.

use std::fmt;

use super::{Number, parse_number};
use crate::base::error::{NumberError, quoted};

/// Past this many places, lengths and areas would underflow on their way back to the file's unit.
const MOST_PLACES: u32 = 150;

/// Reads one number exactly as typed: a [`Number::Int`], or else a [`Number::Decimal`].
///
/// # Errors
/// As [`parse_number`], or if it has more digits than fit an `i64`.
///
/// ```
/// use planum_io::{Number, parse_decimal};
/// assert_eq!(parse_decimal("-0.90"), Ok(Number::Decimal { digits: -9, exponent: -1 }));
/// ```
pub fn parse_decimal(text: &str) -> Result<Number, NumberError> {
    match parse_number(text)? {
        Number::Float(_) => digits_of(text.as_bytes(), b'.').map_err(NumberError),
        whole => Ok(whole),
    }
}

/// A `number` that was read from `token` with this decimal `mark`, without its rounding.
pub(crate) fn as_typed(number: Number, token: &[u8], mark: u8) -> Result<Number, String> {
    let Number::Float(_) = number else { return Ok(number) };
    // One form for each value, so that equal vertices compare equal.
    digits_of(token, mark).map(|typed| typed.scaled(0).map_or(typed, Number::Int))
}

/// The token is known to be a number, so anything else in it groups digits.
fn digits_of(token: &[u8], mark: u8) -> Result<Number, String> {
    let unfit =
        || format!("{} has too many digits for --decimal, which takes about 18", quoted(token));
    let end = token.iter().position(|byte| byte.eq_ignore_ascii_case(&b'e')).unwrap_or(token.len());
    let figures = |part: &[u8]| {
        part.iter()
            .filter(|byte| byte.is_ascii_digit())
            .map(|&byte| char::from(byte))
            .collect::<String>()
    };
    let is_negative = |part: &[u8]| crate::base::text::decode(part).contains(['-', '\u{2212}']);
    let (mantissa, power) = token.split_at(end);
    let all = figures(mantissa);
    let kept = all.trim_end_matches('0');
    if kept.is_empty() {
        return Ok(Number::Decimal { digits: 0, exponent: 0 });
    }
    let places = mantissa
        .iter()
        .position(|&byte| byte == mark)
        .map_or(0, |at| figures(&mantissa[at..]).len());
    let signed = |part: &[u8], figures: &str| {
        format!("{}0{figures}", if is_negative(part) { "-" } else { "" }).parse::<i64>()
    };
    let power = signed(power, &figures(power)).map_err(|_| unfit())?;
    let exponent = power.saturating_add((all.len() - kept.len()) as i64 - places as i64);
    Ok(Number::Decimal {
        digits: signed(mantissa, kept).map_err(|_| unfit())?,
        exponent: exponent.try_into().map_err(|_| unfit())?,
    })
}

impl Number {
    /// A float as the shortest decimal that reads back as it.
    fn decimal(self) -> (i64, i32) {
        match self {
            Self::Int(value) => (value, 0),
            Self::Decimal { digits, exponent } => (digits, exponent),
            Self::Float(value) => {
                digits_of(format!("{value:e}").as_bytes(), b'.').map_or((0, 0), Self::decimal)
            }
        }
    }

    /// How many decimal places it needs.
    ///
    /// ```
    /// assert_eq!(planum_io::Number::Float(0.25).places(), 2);
    /// ```
    pub fn places(self) -> u32 {
        self.decimal().1.min(0).unsigned_abs()
    }

    /// The number times `10^places`, if that is a whole number that fits.
    ///
    /// ```
    /// let quarter = planum_io::Number::Float(0.25);
    /// assert_eq!((quarter.scaled(3), quarter.scaled(1)), (Some(250), None));
    /// ```
    pub fn scaled(self, places: u32) -> Option<i64> {
        match self.decimal() {
            (0, _) => Some(0),
            (digits, exponent) => {
                digits.checked_mul(10_i64.checked_pow(places.checked_add_signed(exponent)?)?)
            }
        }
    }
}

/// Whole numbers for `numbers` at this many places, or why they do not fit.
///
/// # Errors
/// The cause, as a phrase.
///
/// ```
/// use planum_io::{Number, parse_decimal, scale_to_places};
/// assert_eq!(scale_to_places([parse_decimal("0.25")?, Number::Int(3)], 2), Ok(vec![25, 300]));
/// # Ok::<(), planum_io::NumberError>(())
/// ```
pub fn scale_to_places(
    numbers: impl IntoIterator<Item = Number>,
    places: u32,
) -> Result<Vec<i64>, NumberError> {
    if places > MOST_PLACES {
        return Err(NumberError(format!(
            "--decimal takes at most {MOST_PLACES} decimal places, but a coordinate has {places}"
        )));
    }
    let scale = |number: Number| {
        number.scaled(places).ok_or_else(|| {
            format!("--decimal needs {places} decimal places for the finest coordinate, and with those {number} does not fit 64 bits")
        })
    };
    numbers.into_iter().map(scale).collect::<Result<_, _>>().map_err(NumberError)
}

/// Writes `digits * 10^exponent` exactly, in a form that does not read as a whole number.
pub(super) fn write(f: &mut fmt::Formatter<'_>, digits: i64, exponent: i32) -> fmt::Result {
    if !(-40..=0).contains(&exponent) {
        return write!(f, "{digits}e{exponent}");
    }
    let places = exponent.unsigned_abs() as usize;
    let padded = format!("{:01$}", digits.unsigned_abs(), places + 1);
    let (whole, fraction) = padded.split_at(padded.len() - places);
    write!(f, "{}{whole}.{:0<1}", if digits < 0 { "-" } else { "" }, fraction.trim_end_matches('0'))
}
