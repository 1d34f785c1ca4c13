//! The fast path: plain rows, read in one pass with no splitting.
//!
//! It is right or silent. At the first row with anything unusual it stops, and the general path
//! reads that row.

use super::{Coordinates, Layout, WHITESPACE};
use crate::base::number::ParsePrefix;
use crate::base::options::DecimalMark;

const IGNORED: usize = usize::MAX;

/// For each column, the coordinate that it holds.
pub(super) struct Plan {
    slots: Vec<usize>,
    delimiter: u8,
    mark: u8,
    /// The columns are the coordinates, in order.
    bare: bool,
}

impl Plan {
    pub fn new(layout: &Layout) -> Option<Self> {
        let Coordinates::Numbers(columns) = &layout.coordinates else { return None };
        let slot = |column| columns.iter().position(|&c| c == column).unwrap_or(IGNORED);
        let slots: Vec<usize> = (0..layout.width).map(slot).collect();
        let has_comma = layout.numerals.notation.mark == DecimalMark::Comma;
        // Where the comma also delimits, a decimal comma is inside quotes and needs the general path.
        let mark = match (has_comma, layout.delimiter) {
            (false, _) => b'.',
            (true, b',') => return None,
            (true, _) => b',',
        };
        Some(Self {
            mark,
            bare: slots.iter().copied().eq(0..layout.width),
            slots,
            delimiter: layout.delimiter,
        })
    }

    /// Reads rows of one line each from `at` on, and returns where it stopped.
    pub fn run<T: ParsePrefix, const N: usize>(
        &self,
        text: &[u8],
        at: usize,
        out: &mut Vec<T>,
    ) -> usize {
        let mut rest = &text[at..];
        while self.bare
            && let Some((row, next)) = self.bare_row::<T, N>(rest)
        {
            out.extend_from_slice(&row);
            rest = next;
        }
        while let Some((row, next)) = self.row::<T, N>(rest) {
            out.extend_from_slice(&row);
            rest = next;
        }
        text.len() - rest.len()
    }

    #[inline(always)]
    fn bare_row<'a, T: ParsePrefix, const N: usize>(
        &self,
        mut rest: &'a [u8],
    ) -> Option<([T; N], &'a [u8])> {
        let mut row = [T::default(); N];
        for (column, value) in row.iter_mut().enumerate() {
            if column > 0 {
                rest = rest.strip_prefix(&[self.delimiter])?;
            }
            let (number, length) = T::parse_prefix(rest, self.mark)?;
            (*value, rest) = (number, &rest[length..]);
        }
        Some((row, after_row(rest)?))
    }

    #[inline(always)]
    fn row<'a, T: ParsePrefix, const N: usize>(
        &self,
        mut rest: &'a [u8],
    ) -> Option<([T; N], &'a [u8])> {
        let mut row = [T::default(); N];
        rest = after_spaces(rest);
        if matches!(rest.first(), Some(b'#' | b'%')) {
            return None;
        }
        for (column, &slot) in self.slots.iter().enumerate() {
            if column > 0 {
                if self.delimiter != WHITESPACE {
                    rest = after_spaces(rest);
                }
                rest = after_spaces(rest.strip_prefix(&[self.delimiter])?);
            }
            let length = if slot == IGNORED {
                self.ignored_length(rest)?
            } else {
                let (number, length) = T::parse_prefix(rest, self.mark)?;
                row[slot] = number;
                length
            };
            rest = &rest[length..];
        }
        Some((row, after_row(after_spaces(rest))?))
    }

    #[inline(always)]
    fn ignored_length(&self, rest: &[u8]) -> Option<usize> {
        if let [b'"', inside @ ..] = rest {
            let close = inside.iter().position(|byte| matches!(byte, b'"' | b'\n' | b'\r'))?;
            return (inside[close] == b'"').then_some(close + 2);
        }
        let ends = |&byte: &u8| byte == self.delimiter || matches!(byte, b'\t' | b'\n' | b'\r');
        rest.iter().position(ends).filter(|&length| length > 0 || self.delimiter != WHITESPACE)
    }
}

#[inline(always)]
fn after_spaces(mut rest: &[u8]) -> &[u8] {
    while let [b' ', tail @ ..] = rest {
        rest = tail;
    }
    rest
}

#[inline(always)]
fn after_row(rest: &[u8]) -> Option<&[u8]> {
    match rest {
        [b'\n', next @ ..] | [b'\r', b'\n', next @ ..] => Some(next),
        _ => None,
    }
}
