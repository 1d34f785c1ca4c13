//! The DE-9IM matrix, and patterns for it.
//!
//! Both keep three bits for each entry: whether it is 0 or more, 1 or more, and 2. So what two parts of a pair of
//! shapes show is joined by a bitwise or.

use std::fmt;
use std::str::FromStr;

use super::Predicate;
use super::knowledge::Knowledge;
use crate::locate::Location;
use crate::{Error, Result};

/// The rows and the columns, in their order.
pub(super) const INTERIOR: u32 = 0;
pub(super) const BOUNDARY: u32 = 1;
pub(super) const EXTERIOR: u32 = 2;

/// The bits of an entry that has some dimension.
#[inline(always)]
pub(super) const fn entry(row: u32, column: u32, dimension: u32) -> u32 {
    ((2 << dimension) - 1) << (9 * row + 3 * column)
}

/// How two shapes meet: the dimension of what the interior, boundary and exterior of the first (its rows) have in
/// common with those of the second (its columns).
///
/// It is written row by row as nine characters, with `F` where they have nothing in common.
///
/// ```
/// use planum::locate::Location::{Boundary, Inside};
/// use planum::relate::{Matrix, Predicate};
///
/// let matrix: Matrix = "FF2F11212".parse()?;
/// assert_eq!((matrix.get(Inside, Inside), matrix.get(Boundary, Boundary)), (None, Some(1)));
/// assert!(matrix.satisfies(Predicate::Touches) && matrix.satisfies("F***1****".parse()?));
/// assert_eq!(matrix.transposed().to_string(), "FF2F11212");
/// # Ok::<(), planum::Error>(())
/// ```
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub struct Matrix(pub(super) u32);

impl Matrix {
    /// The dimension of what a part of the first shape shares with a part of the second, or `None` if that is
    /// nothing. See [`Matrix`] for an example.
    pub fn get(self, first: Location, second: Location) -> Option<u8> {
        let [row, column] = [first, second].map(|location| 1 - location as i32);
        ((self.0 >> (9 * row + 3 * column) & 7).count_ones() as u8).checked_sub(1)
    }

    /// Whether a predicate holds from the first shape to the second. See [`Matrix`] for an example.
    pub fn satisfies(self, predicate: Predicate) -> bool {
        Knowledge { least: self.0, most: self.0 }.verdict(predicate) == Some(true)
    }

    /// That of the same shapes the other way round. See [`Matrix`] for an example.
    #[must_use]
    pub fn transposed(self) -> Self {
        Self(transposed(self.0))
    }
}

#[inline(always)]
pub(super) const fn transposed(bits: u32) -> u32 {
    let (diagonal, near, far) = (0o700_070_007, 0o000_700_070, 0o000_000_700);
    bits & diagonal | (bits & near) << 6 | bits >> 6 & near | (bits & far) << 12 | bits >> 12 & far
}

/// What the nine entries of a [`Matrix`] must be: `F`, `0`, `1` or `2`; `T` for any but `F`; or `*` for any at all.
///
/// ```
/// use planum::relate::{Pattern, Predicate};
///
/// let shares_an_edge: Pattern = "F***1****".parse()?;
/// assert_eq!(Predicate::Pattern(shares_an_edge).to_string(), "F***1****");
/// # Ok::<(), planum::Error>(())
/// ```
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub struct Pattern {
    pub(super) needed: u32,
    pub(super) barred: u32,
}

/// Each symbol of a pattern, with the bits that it needs and those that it bars.
const SYMBOLS: [(u8, u32, u32); 6] =
    [(b'F', 0, 7), (b'0', 1, 6), (b'1', 3, 4), (b'2', 7, 0), (b'T', 1, 0), (b'*', 0, 0)];

impl Pattern {
    const fn parse(text: &[u8]) -> Option<Self> {
        if text.len() != 9 {
            return None;
        }
        let (mut pattern, mut at, mut known) = (Self { needed: 0, barred: 0 }, 0, 0);
        while at < 9 * SYMBOLS.len() {
            let (place, (symbol, needed, barred)) = (at % 9, SYMBOLS[at / 9]);
            if text[place].to_ascii_uppercase() == symbol {
                pattern.needed |= needed << (3 * place);
                pattern.barred |= barred << (3 * place);
                known += 1;
            }
            at += 1;
        }
        if known == 9 { Some(pattern) } else { None }
    }

    /// For constants.
    pub(super) const fn of(text: &str) -> Self {
        Self::parse(text.as_bytes()).expect("a pattern has nine symbols")
    }

    pub(super) fn transposed(self) -> Self {
        Self { needed: transposed(self.needed), barred: transposed(self.barred) }
    }
}

impl FromStr for Pattern {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self> {
        Self::parse(text.as_bytes()).ok_or(Error::InvalidArgument {
            name: "a pattern",
            expected: "nine characters, each T, F, 0, 1, 2 or *",
        })
    }
}

const ALL: u32 = 0o777_777_777;

impl FromStr for Matrix {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self> {
        let pattern = Pattern::parse(text.as_bytes()).filter(|own| own.needed | own.barred == ALL);
        pattern.map(|own| Self(own.needed)).ok_or(Error::InvalidArgument {
            name: "a matrix",
            expected: "nine characters, each F, 0, 1 or 2",
        })
    }
}

impl fmt::Display for Pattern {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let symbol = |place: u32| {
            let bits = [self.needed, self.barred].map(|bits| bits >> (3 * place) & 7);
            SYMBOLS.iter().find(|own| [own.1, own.2] == bits).map(|own| char::from(own.0))
        };
        f.pad(&String::from_iter((0..9).filter_map(symbol)))
    }
}

impl fmt::Display for Matrix {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(&Pattern { needed: self.0, barred: ALL ^ self.0 }, f)
    }
}

impl fmt::Debug for Pattern {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "Pattern({self})")
    }
}

impl fmt::Debug for Matrix {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "Matrix({self})")
    }
}
