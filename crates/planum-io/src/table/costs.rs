//! What it costs to go each way along an edge: which columns say, and how they say it.

use super::sample::Sample;
use crate::base::error::quoted;
use crate::base::names::{is_identifier, words};
use crate::base::note::Notes;
use crate::base::number::{Notation, looks_numeric};
use crate::base::options::{Column, DecimalMark, ReadOptions};
use crate::base::text::is_blank;
use std::cell::OnceCell;

pub(super) const WEIGHTS: [&str; 6] = ["weight", "cost", "length", "distance", "dist", "w"];
const DIRECTIONS: [&str; 4] = ["oneway", "isoneway", "directed", "isdirected"];

/// The weight of an edge from its first end to its second, and of the way back; `None` for a way that
/// is closed. With no weights, an open way has 1.
pub type Ways = [Option<f64>; 2];

/// The columns of the weights and the directions.
#[derive(Debug, Clone, Default, PartialEq, Eq)]
pub(crate) struct Costs {
    pub weight: Option<usize>,
    /// That of the way back, if it has its own.
    pub reverse_weight: Option<usize>,
    /// pgRouting's `cost` and `reverse_cost`, where a negative number closes that way.
    pub signs: Option<[usize; 2]>,
    /// `oneway` or `directed`.
    pub direction: Option<usize>,
    ignores_directions: bool,
    decimal_mark: Option<DecimalMark>,
}

impl Sample<'_> {
    /// Lines that are not between named `ends` cost their length, unless a `weight` is stated.
    pub fn costs(
        &self,
        ends: Option<[usize; 2]>,
        has_lines: bool,
        weight: Option<&Column>,
        options: &ReadOptions,
        notes: &mut Notes,
    ) -> Result<Costs, String> {
        let called = |names: &[&str]| (0..self.width).find(|&column| self.is_called(column, names));
        let reverse_of = |column: usize| {
            let name = words(self.name(column)).concat();
            called(&[
                &format!("reverse{name}"),
                &format!("{name}reverse"),
                if name == "cost" { "rcost" } else { "reverse" },
            ])
            .filter(|_| !name.is_empty())
        };
        let signs = called(&["cost"]).and_then(|cost| Some([cost, reverse_of(cost)?]));
        // Gephi has `Type`.
        let says_so = |&column: &usize| {
            self.is_called(column, &["type"])
                && self.always(column, |cell| cell.to_ascii_lowercase().ends_with(b"directed"))
        };
        let direction = called(&DIRECTIONS).or_else(|| (0..self.width).find(says_so));
        let named: Vec<usize> = WEIGHTS.iter().filter_map(|word| called(&[word])).collect();
        let weight = match (weight, ends, &named[..]) {
            (Some(stated), ..) => {
                Some(self.resolve(stated).map_err(|cause| format!("--weight: {cause}"))?)
            }
            (None, Some(_), &[only]) => Some(only),
            (None, Some(_), &[first, other, ..]) => {
                let (chosen, other) = (self.list(&[first]), self.list(&[other]));
                notes.assume(format!(
                    "took the column {chosen} for the weight; --weight {other} takes that one"
                ));
                Some(first)
            }
            (None, Some(ends), []) => {
                self.spare_weight(&[&ends[..], direction.as_slice()].concat(), has_lines, notes)?
            }
            (None, None, _) => {
                if let Some(name) = named.first().map(|&column| self.list(&[column])) {
                    notes.assume(format!(
                        "the lines cost their lengths; --weight {name} takes that column"
                    ));
                }
                None
            }
        };
        let ignores_directions = options.ignore_directions;
        Ok(Costs {
            weight,
            reverse_weight: weight.and_then(reverse_of),
            signs,
            direction: direction.filter(|_| !ignores_directions),
            ignores_directions,
            decimal_mark: options.decimal_mark,
        })
    }

    /// The only column of numbers that is not `taken`, and is no id.
    fn spare_weight(
        &self,
        taken: &[usize],
        has_lines: bool,
        notes: &mut Notes,
    ) -> Result<Option<usize>, String> {
        let is_spare = |&column: &usize| {
            let name = self.name(column);
            let is_key = self.header.is_some()
                && (is_identifier(name)
                    || words(name).concat().starts_with("reverse")
                    || column < taken[0] && self.may_count(column));
            !taken.contains(&column)
                && !is_key
                && self.filled(column).any(looks_numeric)
                && !self.mostly(column, crate::model::cell::starts_geometry)
        };
        let spare: Vec<usize> = (0..self.width).filter(is_spare).collect();
        match spare[..] {
            [] => Ok(None),
            // Lanes or a speed limit beside a line are not what it costs.
            [..] if has_lines => {
                notes.assume(format!(
                    "the lines cost their lengths; --weight takes one of {}",
                    self.list(&spare)
                ));
                Ok(None)
            }
            [only] => {
                if self.header.is_some() || self.width > 3 {
                    notes.assume(format!(
                        "took the column {} for the weight; --weight chooses otherwise",
                        self.list(&[only])
                    ));
                }
                Ok(Some(only))
            }
            [one, other, ..] => Err(format!(
                "columns {} and {} could both be the weight; choose with --weight",
                self.list(&[one]),
                self.list(&[other])
            )),
        }
    }
}

impl Costs {
    pub fn columns(&self) -> Vec<usize> {
        self.roles().map(|(column, _)| column).collect()
    }

    pub fn roles(&self) -> impl Iterator<Item = (usize, &'static str)> {
        let signs = self.signs.into_iter().flatten().map(Some);
        let columns = [self.weight, self.reverse_weight, self.direction].into_iter().chain(signs);
        let roles = ["weight", "reverse weight", "direction", "direction", "direction"];
        columns.zip(roles).filter_map(|(column, role)| Some((column?, role)))
    }

    /// Whether the file says which ways its edges go.
    pub fn has_directions(&self) -> bool {
        !self.ignores_directions
            && (self.direction.or(self.reverse_weight).is_some() || self.signs.is_some())
    }
}

/// Whether some cell of a column passes a test.
type AnyCell<'a> = &'a dyn Fn(usize, &dyn Fn(&str) -> bool) -> bool;

/// Reads the [`Ways`] of rows. What one cell leaves open, the rest of its column settles.
pub(crate) struct WayReader<'a> {
    costs: &'a Costs,
    any: AnyCell<'a>,
    has_decimal_commas: OnceCell<bool>,
    has_letter_for_both: OnceCell<bool>,
}

impl<'a> WayReader<'a> {
    pub fn new(costs: &'a Costs, any: AnyCell<'a>) -> Self {
        Self {
            costs,
            any,
            has_decimal_commas: OnceCell::new(),
            has_letter_for_both: OnceCell::new(),
        }
    }

    pub fn read<'c>(&self, cell: impl Fn(usize) -> &'c str) -> Result<Ways, String> {
        let Costs { weight, reverse_weight, signs, direction, ignores_directions, .. } =
            *self.costs;
        let number = |column| self.number(cell(column).trim(), column);
        // A blank is what SQL's NULL leaves of a way that does not exist.
        let open = |column| match cell(column).trim() {
            text if is_blank(text.as_bytes()) || text.parse() == Ok(f64::INFINITY) => Ok(None),
            _ => number(column).map(|cost| Some(cost).filter(|&cost| cost >= 0.0)),
        };
        let mut ways = match (weight, reverse_weight) {
            (Some(there), Some(back)) => [open(there)?, open(back)?],
            (Some(column), None) => match number(column)? {
                cost if cost < 0.0 => {
                    return Err(format!(
                        "the weight {} is negative",
                        quoted(cell(column).trim().as_bytes())
                    ));
                }
                cost => [Some(cost); 2],
            },
            (None, _) => [Some(1.0); 2],
        };
        if ignores_directions {
            return Ok([ways[0].or(ways[1]); 2]);
        }
        let by_sign = signs
            .map(|[there, back]| Ok::<_, String>([open(there)?.is_some(), open(back)?.is_some()]));
        let by_word = direction.map(|column| self.direction(cell(column).trim(), column));
        // Beside its signs, pgRouting has codes of its own.
        let by_word = by_word.filter(|read| read.is_ok() || signs.is_none());
        for is_open in [by_sign.transpose()?, by_word.transpose()?].into_iter().flatten() {
            (0..2).for_each(|way| ways[way] = ways[way].filter(|_| is_open[way]));
        }
        Ok(ways)
    }

    fn number(&self, cell: &str, column: usize) -> Result<f64, String> {
        let is_comma = |cell: &str| {
            Notation::shown_by(cell.trim().as_bytes())
                .is_some_and(|shown| shown.mark == DecimalMark::Comma)
        };
        let has_commas = || {
            *self
                .has_decimal_commas
                .get_or_init(|| (self.any)(column, &|cell| cell.contains(',') && is_comma(cell)))
        };
        let notation = match self.costs.decimal_mark {
            _ if is_blank(cell.as_bytes()) => return Err("its weight is blank".to_owned()),
            Some(mark) => Notation { mark, stated: true },
            // Only a comma, or what could be a group of thousands, needs the rest of the column.
            None if (cell.contains(',')
                || cell.rsplit_once('.').is_some_and(|(_, last)| last.len() == 3))
                && has_commas() =>
            {
                Notation::COMMA
            }
            None => Notation::POINT,
        };
        Ok(notation.parse(cell.as_bytes())?.to_f64())
    }

    fn direction(&self, cell: &str, column: usize) -> Result<[bool; 2], String> {
        // Geofabrik's shapefiles have B for both, F for forward and T for the other way.
        let has_b = || {
            *self.has_letter_for_both.get_or_init(|| (self.any)(column, &|cell| cell.trim() == "B"))
        };
        let word = cell.to_ascii_lowercase();
        Ok(match word.strip_suffix(".0").unwrap_or(&word) {
            "f" if has_b() => [true, false],
            "t" if has_b() => [false, true],
            "1" | "true" | "t" | "yes" | "y" | "directed" | "ft" => [true, false],
            "-1" | "reverse" | "reversed" | "tf" => [false, true],
            "0" | "false" | "f" | "no" | "n" | "undirected" | "b" | "both" | "unknown"
            | "reversible" | "alternating" | "nan" => [true; 2],
            _ if is_blank(cell.as_bytes()) => [true; 2],
            _ => {
                return Err(format!(
                    "the direction {} is neither yes nor no; --two-way ignores the column",
                    quoted(cell.as_bytes())
                ));
            }
        })
    }

    /// What the cells that were read have shown.
    pub fn remark(&self) -> Option<String> {
        (self.has_letter_for_both.get() == Some(&true)).then(|| {
            "read the directions B, F and T as both, forward and backward; --two-way ignores them".to_owned()
        })
    }
}
