//! The first rows of a table of any format, by which its columns are judged.

use crate::base::error::quoted;
use crate::base::names::{is_called, name_rank};
use crate::base::number::looks_numeric;
use crate::base::options::{Column, ReadOptions, position};
use crate::base::text::is_blank;
use crate::model::cell::{self, JUDGED};

/// How many rows are enough to judge the columns by.
pub(crate) const SAMPLE_ROWS: usize = 100;

pub(crate) struct Sample<'a> {
    pub header: Option<&'a [String]>,
    pub width: usize,
    /// Each cell trimmed, and cut short if it is long.
    rows: Vec<Vec<String>>,
}

impl<'a> Sample<'a> {
    pub fn new(
        header: Option<&'a [String]>,
        width: usize,
        rows: impl Iterator<Item = impl IntoIterator<Item = String>>,
    ) -> Self {
        let start = |cell: String| {
            let cell = cell.trim();
            let end = (JUDGED..cell.len()).find(|&at| cell.is_char_boundary(at));
            cell[..end.unwrap_or(cell.len())].to_owned()
        };
        let rows = rows.take(SAMPLE_ROWS).map(|row| row.into_iter().map(start).collect()).collect();
        Self { header, width, rows }
    }

    /// That of a format whose columns always have names.
    pub fn named(
        header: &'a [String],
        rows: impl Iterator<Item = impl IntoIterator<Item = String>>,
    ) -> Self {
        Self::new(Some(header), header.len(), rows)
    }

    pub(super) fn len(&self) -> usize {
        self.rows.len()
    }

    /// A column's name; empty if there is no header.
    pub(super) fn name(&self, column: usize) -> &str {
        self.header.and_then(|names| names.get(column)).map_or("", String::as_str)
    }

    pub(super) fn is_called(&self, column: usize, names: &[&str]) -> bool {
        self.header.is_some() && is_called(self.name(column), names)
    }

    /// The cells of a column that are not blank.
    pub(super) fn filled(&self, column: usize) -> impl Iterator<Item = &[u8]> + Clone {
        let cells = self.rows.iter().filter_map(move |row| row.get(column));
        cells.map(String::as_bytes).filter(|cell| !is_blank(cell))
    }

    /// Whether at least half of the column's filled cells pass, and there are some.
    pub(super) fn mostly(&self, column: usize, test: impl Fn(&[u8]) -> bool) -> bool {
        let passed = self.filled(column).filter(|cell| test(cell)).count();
        passed > 0 && 2 * passed >= self.filled(column).count()
    }

    /// Whether all of the column's filled cells pass, and there are some.
    pub(super) fn always(&self, column: usize, test: impl Fn(&[u8]) -> bool) -> bool {
        self.filled(column).next().is_some() && self.filled(column).all(test)
    }

    /// Whether a column runs 0, 1, 2, ... or 1, 2, 3, ... for longer than chance would.
    pub(super) fn counts(&self, column: usize) -> bool {
        self.rows.len() >= 4 && self.may_count(column)
    }

    /// Whether no two of a column's cells are equal.
    pub(super) fn is_distinct(&self, column: usize) -> bool {
        self.filled(column).collect::<std::collections::HashSet<_>>().len() == self.len()
    }

    /// Whether a column has some numbers, and nothing else but blanks.
    pub fn holds_numbers(&self, column: usize) -> bool {
        self.always(column, looks_numeric)
    }

    /// As [`Self::counts`], however short it is.
    pub(super) fn may_count(&self, column: usize) -> bool {
        let counts_from = |first: usize| {
            (self.rows.iter().zip(first..)).all(|(row, n)| row.get(column) == Some(&n.to_string()))
        };
        counts_from(0) || counts_from(1)
    }

    /// The column that names the rows, among those that are not `taken`.
    pub fn name_column(
        &self,
        taken: &[usize],
        options: &ReadOptions,
    ) -> Result<Option<usize>, String> {
        if let Some(column) = &options.name {
            return self.resolve(column).map(Some);
        }
        let free = || (0..self.width).filter(|column| !taken.contains(column));
        let ranked = free().filter_map(|c| Some((name_rank(&self.header?[c])?, c))).min();
        let is_label = |cell: &[u8]| !looks_numeric(cell) && !cell::starts_geometry(cell);
        Ok(ranked.map(|(_, column)| column).or_else(|| free().find(|&c| self.mostly(c, is_label))))
    }

    pub fn resolve(&self, column: &Column) -> Result<usize, String> {
        match (column, self.header) {
            (&Column::Number(number), _) if (1..=self.width).contains(&number) => Ok(number - 1),
            (Column::Number(number), _) => {
                Err(format!("there is no column {number}; they count from 1 to {}", self.width))
            }
            (Column::Name(name), Some(header)) => position(header.iter(), name).ok_or_else(|| {
                let all = self.list(&(0..self.width).collect::<Vec<_>>());
                format!("there is no column {}; the columns are {all}", quoted(name.as_bytes()))
            }),
            (Column::Name(name), None) => Err(format!(
                "there is no header to find {} in; give column numbers, or --header yes",
                quoted(name.as_bytes())
            )),
        }
    }

    /// Columns as `--columns` takes them.
    pub fn list(&self, columns: &[usize]) -> String {
        const SHOWN: usize = 20;
        let label = |&column: &usize| {
            let name = self.name(column);
            let is_usable = (1..=40).contains(&name.len())
                && !name.contains(',')
                && name.parse::<usize>().is_err()
                && (0..self.width).filter(|&other| self.name(other) == name).count() == 1;
            if is_usable { name.to_owned() } else { (column + 1).to_string() }
        };
        let shown = columns.iter().take(SHOWN).map(label).collect::<Vec<_>>().join(",");
        if columns.len() > SHOWN { shown + ",..." } else { shown }
    }
}
