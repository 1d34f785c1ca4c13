//! Where a table has its coordinates, and how the cells there become numbers.

use crate::base::error::quoted;
use crate::base::number::{Angle, Notation, Number};
use crate::base::options::ReadOptions;
use crate::base::text::{self, is_blank};
use crate::model::attributes::Header;
use std::borrow::Cow;

#[derive(Debug, Clone, PartialEq)]
pub(crate) enum Coordinates {
    /// The table has none, and needs none.
    None,
    /// A column for each, in order.
    Numbers(Vec<usize>),
    /// For x and for y, columns that together spell an angle: degrees, minutes, seconds, hemisphere.
    Angles([Vec<usize>; 2]),
    /// Both in one cell.
    Pair {
        column: usize,
        is_y_first: bool,
    },
    Geometry(usize),
}

/// How the numbers of a table are written, and how they are to be kept.
#[derive(Debug, Clone, Copy)]
pub(crate) struct Numerals {
    pub notation: Notation,
    /// Exactly as typed.
    pub is_decimal: bool,
}

impl Numerals {
    pub fn new(found: Notation, options: &ReadOptions) -> Self {
        Self { notation: Notation::stated(options).unwrap_or(found), is_decimal: options.decimal }
    }

    /// A number, or an angle on this axis.
    fn coordinate(self, cell: &[u8], axis: usize) -> Result<Number, String> {
        self.notation.parse_as(cell, self.is_decimal).or_else(|cause| match Angle::parse(cell) {
            None => Err(cause),
            Some(angle) if angle.axis.is_some_and(|own| own != axis) => Err(format!(
                "{} is a {}, but is read as {}; --columns takes x first",
                quoted(cell),
                ["latitude", "longitude"][axis],
                ["x", "y"][axis]
            )),
            Some(angle) => Notation::POINT.parse_as(angle.degrees.as_bytes(), self.is_decimal),
        })
    }
}

/// The two halves of a cell such as `59.5, 10.5`, `[10.5,59.5]` or `59°30'N 10°30'E`.
pub(super) fn split_pair(cell: &[u8]) -> Option<[&[u8]; 2]> {
    let mut inner = cell;
    if let [b'(', within @ .., b')'] | [b'[', within @ .., b']'] = cell {
        // A third number is a height.
        let end = memchr::memchr_iter(b',', within).nth(1).filter(|_| within.contains(&b'.'));
        inner = &within[..end.unwrap_or(within.len())];
    }
    let is_half =
        |half: &&[u8]| half_notation(half).read(half).is_some() || Angle::parse(half).is_some();
    let marks = b";,/ ".iter().filter(|_| inner.len() < 140);
    let places = marks.flat_map(|&mark| memchr::memchr_iter(mark, inner));
    let mut splits = places.map(|at| [inner[..at].trim_ascii(), inner[at + 1..].trim_ascii()]);
    splits.find(|halves| halves.iter().all(is_half))
}

/// Within a pair, a comma can only be a decimal mark.
fn half_notation(half: &[u8]) -> Notation {
    let has_comma = half.contains(&b',') && !half.contains(&b'.');
    if has_comma { Notation::COMMA } else { Notation::POINT }
}

/// Whether a cell can hardly be anything but a pair: each half has a fraction, or is an angle.
pub(super) fn is_plain_pair(cell: &[u8]) -> bool {
    let is_plain = |half: &&[u8]| {
        Angle::parse(half)
            .map_or(half.contains(&b'.') && !half.contains(&b','), |angle| angle.is_unmistakable)
    };
    split_pair(cell).is_some_and(|halves| halves.iter().all(is_plain))
        && Angle::parse(cell).is_none()
}

impl Coordinates {
    pub fn columns(&self) -> Vec<usize> {
        match self {
            Self::None => Vec::new(),
            Self::Numbers(columns) => columns.clone(),
            Self::Angles(axes) => axes.concat(),
            &Self::Pair { column, .. } | &Self::Geometry(column) => vec![column],
        }
    }

    /// Whether the rows are features, and not rows of numbers.
    pub fn gives_features(&self) -> bool {
        matches!(self, Self::None | Self::Geometry(_))
    }

    /// The header of a table whose coordinates are these.
    pub fn header(&self, names: Option<&[String]>, name: Option<usize>) -> Header {
        const ROW: [&str; 8] = ["x1", "y1", "x2", "y2", "vx1", "vy1", "vx2", "vy2"];
        let role = |at: usize| match self {
            Self::Numbers(columns) if columns.len() > 2 => ROW[at % 8],
            Self::Numbers(_) => ["x", "y"][at],
            Self::Angles([x, _]) => ["x", "y"][usize::from(at >= x.len())],
            Self::Pair { is_y_first, .. } => ["x,y", "y,x"][usize::from(*is_y_first)],
            _ => "geometry",
        };
        let roles = self.columns().into_iter().enumerate().map(|(at, column)| (column, role(at)));
        let geometry = if let Self::Geometry(column) = *self { Some(column) } else { None };
        Header { geometry, roles: roles.collect(), ..Header::new(names, name) }
    }

    /// The numbers of a row, or `None` if one is blank. A fault comes with its column.
    pub fn read<'a, const N: usize>(
        &self,
        numerals: Numerals,
        cell: impl Fn(usize) -> Cow<'a, [u8]>,
    ) -> Result<Option<[Number; N]>, (usize, String)> {
        let (mut row, mut is_whole) = ([Number::Int(0); N], true);
        let mut put = |at: usize, column: usize, numerals: Numerals, text: &[u8]| {
            if is_blank(text) {
                is_whole = false;
            } else {
                row[at] = numerals.coordinate(text, at % 2).map_err(|cause| (column, cause))?;
            }
            Ok(())
        };
        match self {
            Self::Numbers(columns) => {
                for (at, &column) in columns.iter().enumerate() {
                    put(at, column, numerals, &cell(column))?;
                }
            }
            Self::Angles(axes) => {
                for (at, columns) in axes.iter().enumerate() {
                    let mut angle = cell(columns[0]).into_owned();
                    if !is_blank(&angle) {
                        angle.extend("°".bytes());
                        columns[1..]
                            .iter()
                            .for_each(|&more| angle.extend([b" ", &cell(more)[..]].concat()));
                    }
                    put(at, columns[0], numerals, angle.trim_ascii_end())?;
                }
            }
            &Self::Pair { column, is_y_first } => {
                let text = cell(column);
                if text.split(|&byte| byte == b',').all(|half| is_blank(half.trim_ascii())) {
                    return Ok(None);
                }
                let mut halves = split_pair(&text).ok_or_else(|| {
                    (
                        column,
                        format!(
                            "{} is not a pair of coordinates",
                            quoted(text::decode(&text).as_bytes())
                        ),
                    )
                })?;
                let own_axis = Angle::parse(halves[0]).and_then(|angle| angle.axis);
                if own_axis.map_or(is_y_first, |axis| axis == 1) {
                    halves.reverse();
                }
                for (at, half) in halves.into_iter().enumerate() {
                    put(at, column, Numerals { notation: half_notation(half), ..numerals }, half)?;
                }
            }
            Self::None | Self::Geometry(_) => return Ok(None),
        }
        Ok(is_whole.then_some(row))
    }
}
