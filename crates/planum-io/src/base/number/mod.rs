//! The one place where text becomes a number.

mod angle;
mod decimal;
mod quick;
mod values;

pub(crate) use angle::Angle;
pub(crate) use values::Values;

use crate::base::error::{NumberError, quoted};
use crate::base::options::{DecimalMark, ReadOptions};
use crate::base::text;
use decimal::as_typed;
pub use decimal::{parse_decimal, scale_to_places};
use std::fmt;

/// The longest number in a table. Every float written out in full takes under 1,100 characters.
const LONGEST: usize = 4096;

/// A coordinate. It displays in the shortest form that reads back as the same value and type.
#[derive(Debug, Clone, Copy, PartialEq)]
pub enum Number {
    /// Written as a whole number that fits.
    Int(i64),
    /// Anything else.
    Float(f64),
    /// `digits * 10^exponent`: a decimal exactly as typed, where that was asked for.
    Decimal {
        /// Its digits, with its sign.
        digits: i64,
        /// The power of ten.
        exponent: i32,
    },
}

impl Number {
    /// The nearest `f64`.
    ///
    /// ```
    /// assert_eq!(planum_io::Number::Decimal { digits: 25, exponent: -1 }.to_f64(), 2.5);
    /// ```
    pub fn to_f64(self) -> f64 {
        match self {
            Self::Int(value) => value as f64,
            Self::Float(value) => value,
            Self::Decimal { digits, exponent } => {
                format!("{digits}e{exponent}").parse().unwrap_or(f64::NAN)
            }
        }
    }
}

impl From<i64> for Number {
    fn from(value: i64) -> Self {
        Self::Int(value)
    }
}

impl From<f64> for Number {
    fn from(value: f64) -> Self {
        Self::Float(value)
    }
}

impl fmt::Display for Number {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Int(value) => write!(f, "{value}"),
            Self::Float(value) => write!(f, "{value:?}"),
            Self::Decimal { digits, exponent } => decimal::write(f, *digits, *exponent),
        }
    }
}

/// Rows of `N` coordinates, all of one type. Floats are finite.
#[derive(Debug, Clone, Copy, PartialEq)]
pub enum Coords<'a, const N: usize> {
    /// Every coordinate is written as a whole number that fits `i64`.
    Int(&'a [[i64; N]]),
    /// Each coordinate is the `f64` nearest to what is written.
    Float(&'a [[f64; N]]),
}

/// Reads one number as the file readers do, for coordinates typed elsewhere.
///
/// # Errors
/// The cause, as a phrase, if the text is no number, NaN, infinite or past the range of `f64`.
///
/// ```
/// use planum_io::{Number, parse_number};
/// assert_eq!(parse_number("9007199254740993"), Ok(Number::Int(9007199254740993)));
/// assert_eq!(parse_number("2.0"), Ok(Number::Float(2.0)));
/// assert!(parse_number("1e999").is_err());
/// ```
pub fn parse_number(text: &str) -> Result<Number, NumberError> {
    parse(text.trim().as_bytes()).map_err(NumberError)
}

/// A type that the number at the front of some bytes can be read as.
pub(crate) trait ParsePrefix: Copy + Default {
    /// The value and how many bytes it takes; `None` leaves it to [`Notation::parse`].
    fn parse_prefix(bytes: &[u8], mark: u8) -> Option<(Self, usize)>;
}

impl ParsePrefix for i64 {
    #[inline(always)]
    fn parse_prefix(bytes: &[u8], _: u8) -> Option<(i64, usize)> {
        quick::integer(bytes).or_else(|| any_integer(bytes))
    }
}

impl ParsePrefix for f64 {
    #[inline(always)]
    fn parse_prefix(bytes: &[u8], mark: u8) -> Option<(f64, usize)> {
        quick::decimal(bytes, mark).or_else(|| (mark == b'.').then(|| any_float(bytes))?)
    }
}

#[inline(never)]
fn any_integer(bytes: &[u8]) -> Option<(i64, usize)> {
    let sign = usize::from(matches!(bytes.first(), Some(b'-' | b'+')));
    let end = sign + bytes[sign..].iter().take_while(|byte| byte.is_ascii_digit()).count();
    Some((std::str::from_utf8(&bytes[..end]).ok()?.parse().ok()?, end))
}

#[inline(never)]
fn any_float(bytes: &[u8]) -> Option<(f64, usize)> {
    fast_float2::parse_partial::<f64, _>(bytes).ok().filter(|(value, _)| value.is_finite())
}

/// The number at the front of text whose syntax is known to be sound, and its length. `None` leaves
/// it to [`parse`].
#[inline(always)]
pub(crate) fn parse_prefix(bytes: &[u8]) -> Option<(Number, usize)> {
    let (whole, length) = i64::parse_prefix(bytes, b'.')?;
    if !matches!(bytes.get(length), Some(b'.' | b'e' | b'E')) {
        return Some((Number::Int(whole), length));
    }
    f64::parse_prefix(bytes, b'.').map(|(value, length)| (Number::Float(value), length))
}

fn plain(token: &[u8]) -> Option<Number> {
    let (float, _) = any_float(token).filter(|&(_, length)| length == token.len())?;
    let is_whole = token[1..].iter().all(u8::is_ascii_digit);
    let integer = is_whole.then(|| any_integer(token)).flatten();
    Some(integer.map_or(Number::Float(float), |(value, _)| Number::Int(value)))
}

/// Reads a whole token with a decimal point.
pub(crate) fn parse(token: &[u8]) -> Result<Number, String> {
    plain(token).ok_or_else(|| refusal(token))
}

/// As [`parse`], but with `is_decimal` nothing is rounded.
pub(crate) fn parse_as(token: &[u8], is_decimal: bool) -> Result<Number, String> {
    if is_decimal { as_typed(parse(token)?, token, b'.') } else { parse(token) }
}

#[cold]
fn refusal(token: &[u8]) -> String {
    let why = match fast_float2::parse::<f64, _>(&token[..token.len().min(LONGEST)]) {
        _ if token.len() > LONGEST => "is longer than the limit of 4,096 characters for a number",
        Ok(_) if token.iter().any(u8::is_ascii_digit) => "is past the range of a 64-bit float",
        Ok(_) => return format!("{} is not a finite number", String::from_utf8_lossy(token)),
        Err(_) => "is not a number",
    };
    format!("{} {why}", quoted(token))
}

/// How a table writes its numbers.
#[derive(Debug, Clone, Copy)]
pub(crate) struct Notation {
    pub mark: DecimalMark,
    /// The user stated the mark, so `1,234` has one meaning.
    pub stated: bool,
}

impl Notation {
    pub const POINT: Self = Self { mark: DecimalMark::Point, stated: false };
    pub const COMMA: Self = Self { mark: DecimalMark::Comma, stated: false };

    /// The notation that a token shows, if it can be read in one way only.
    pub fn shown_by(token: &[u8]) -> Option<Self> {
        let fits = |notation| Self { stated: true, ..notation }.read(token).is_some();
        match (fits(Self::POINT), fits(Self::COMMA)) {
            (true, false) => Some(Self::POINT),
            (false, true) => Some(Self::COMMA),
            _ => None,
        }
    }

    /// The mark that the options state, if they do.
    pub fn stated(options: &ReadOptions) -> Option<Self> {
        options.decimal_mark.map(|mark| Self { mark, stated: true })
    }

    /// As [`Notation::parse`], but with `is_decimal` nothing is rounded.
    pub fn parse_as(self, token: &[u8], is_decimal: bool) -> Result<Number, String> {
        let mark = if self.mark == DecimalMark::Comma { b',' } else { b'.' };
        if is_decimal { as_typed(self.parse(token)?, token, mark) } else { self.parse(token) }
    }

    pub fn parse(self, token: &[u8]) -> Result<Number, String> {
        if let Some(number) = self.read(token) {
            return Ok(number);
        }
        let with = |mark| Self { mark, stated: true }.read(token).is_some();
        let shown = quoted(token);
        Err(match (with(DecimalMark::Point), with(DecimalMark::Comma)) {
            (true, true) => format!(
                "{shown} may hold a decimal mark or a thousands separator; \
                 say which with --decimal-mark comma or --decimal-mark point"
            ),
            (false, true) => format!(
                "{shown} has a decimal comma; if the whole file does, use --decimal-mark comma"
            ),
            (true, false) => format!(
                "{shown} has a decimal point; if the whole file does, use --decimal-mark point"
            ),
            (false, false) => refusal(token),
        })
    }

    pub fn read(self, token: &[u8]) -> Option<Number> {
        if token.len() > LONGEST {
            return None;
        }
        let (mark, other) = match self.mark {
            DecimalMark::Point => ('.', ','),
            DecimalMark::Comma => (',', '.'),
        };
        if (mark == '.' || !token.contains(&b'.'))
            && let Some(number) = plain(token)
        {
            return Some(number);
        }
        let text = text::decode(token);
        let text = text.trim().replace('\u{2212}', "-");
        let (whole, fraction) = text.split_at(text.find(mark).unwrap_or(text.len()));
        let digits = whole.strip_prefix(['-', '+']).unwrap_or(whole);
        // A plain space never groups: "1 234" is as likely two numbers with a delimiter missing.
        let separators = [other, '\'', '\u{2019}', '\u{a0}', '\u{202f}'];
        if let Some(separator) = digits.chars().find(|c| separators.contains(c)) {
            let groups: Vec<&str> = digits.split(separator).collect();
            let grouped = (1..=3).contains(&groups[0].len())
                && !digits.starts_with('0')
                && groups[1..].iter().all(|group| group.len() == 3)
                && groups.iter().all(|group| group.bytes().all(|byte| byte.is_ascii_digit()));
            let certain =
                self.stated || separator != other || groups.len() > 2 || !fraction.is_empty();
            if !(grouped && certain) {
                return None;
            }
        }
        if fraction == "," {
            return None;
        }
        plain((whole.replace(separators, "") + &fraction.replacen(mark, ".", 1)).as_bytes())
    }
}

/// Whether the token is meant as a number in some notation, NaN and infinity included.
pub(crate) fn looks_numeric(token: &[u8]) -> bool {
    let with = |mark| Notation { mark, stated: true }.read(token).is_some();
    if token.len() > LONGEST {
        return false;
    }
    fast_float2::parse::<f64, _>(token).is_ok()
        || token.iter().any(u8::is_ascii_digit)
            && (with(DecimalMark::Comma) || with(DecimalMark::Point))
}
