//! A table's first lines as one delimiter splits them, and the choice among such readings.

use super::columns::names_coordinates;
use super::coordinates::is_plain_pair;
use super::ends::names_ends;
use super::{NO_DELIMITER, Record, SAMPLE_ROWS, WHITESPACE};
use crate::base::number::{Angle, looks_numeric};
use crate::base::options::{ReadOptions, Want};
use crate::base::text::{after_line_end, line_end};
use crate::model::{cell, wkt};

/// In order of preference: a file with both semicolons and commas has decimal commas.
const DELIMITERS: [u8; 6] = [b'\t', b';', b',', b'|', WHITESPACE, NO_DELIMITER];
/// How many other lines are looked through to find the first rows.
pub(super) const SAMPLE_LINES: usize = 2000;
/// How far down a header is looked for when no row of numbers shows where the table starts.
const TITLE_LINES: usize = 20;
#[rustfmt::skip]
const UNITS: [&str; 31] = [
    "m", "km", "cm", "mm", "µm", "um", "ft", "mi", "px", "metre", "meter", "feet", "mile", "pixel", "°",
    "deg", "degree", "dd", "decimal degree", "degrees_north", "degrees_east", "degrees north",
    "degrees east", "°n", "°e", "rad", "", "min", "h", "utc", "-",
];

pub(super) struct Line {
    pub record: Record,
    pub offset: usize,
    pub number: u64,
    pub numeric_fields: usize,
    /// It holds what is wanted: two numbers, a pair, a geometry, or the two ends of an edge.
    pub is_data: bool,
}

pub(super) struct Reading<'a> {
    pub text: &'a [u8],
    pub delimiter: u8,
    pub want: Want,
    pub lines: Vec<Line>,
    pub data_rows: usize,
    /// The line that names the wanted columns.
    pub named: Option<usize>,
}

impl<'a> Reading<'a> {
    /// The stated delimiter, or the one that makes the most sense of the text.
    pub fn best(text: &'a [u8], want: Want, options: &ReadOptions) -> Self {
        // Excel's own way to state the delimiter.
        let (start, stated) = match text[..line_end(text, 0)] {
            [b's', b'e', b'p', b'=', delimiter] => (after_line_end(text, 5), Some(delimiter)),
            _ => (0, None),
        };
        let mut most_lines = SAMPLE_LINES;
        let mut read = |delimiter| {
            let mut reading = Self::new(text, start, delimiter, most_lines, want);
            // Once one delimiter has found enough rows, the others are judged on the same lines.
            if reading.data_rows == SAMPLE_ROWS {
                most_lines = reading.lines.len();
            }
            if options.header != Some(false) {
                reading.named = reading.find_named(options);
            }
            reading.admit_marked_rows();
            reading.discount_qhull_comment();
            reading
        };
        if let Some(delimiter) = options.delimiter.or(stated) {
            return read(delimiter);
        }
        let is_possible = |&delimiter: &u8| {
            matches!(delimiter, WHITESPACE | NO_DELIMITER)
                || memchr::memchr(delimiter, text).is_some()
        };
        let readings: Vec<Self> = DELIMITERS.into_iter().filter(is_possible).map(read).collect();
        let most = readings.iter().map(|reading| reading.data_rows).max().unwrap_or(0);
        let rank = |reading: &Self| {
            let splits = reading.lines.first().is_some_and(|line| line.record.len() > 1);
            // The names of nodes hold spaces far more often than other delimiters.
            let share = if want == Want::Edges && reading.delimiter == WHITESPACE { 2 } else { 1 };
            let is_named = reading.named.is_some() && 2 * reading.data_rows >= most;
            (is_named, reading.data_rows.div_ceil(share), reading.is_regular(), most == 0 && splits)
        };
        let better = |best: Self, next: Self| {
            // `1,5 2,5` and columns lined up with several tabs read better between spaces.
            let cleaner = next.delimiter == WHITESPACE
                && want != Want::Edges
                && next.numeric_share() > best.numeric_share()
                && (best.delimiter == b',' || best.named.is_none() && next.numeric_share() == 1.0);
            let is_tie = |rank: (_, _, _, _), other: (_, _, _, _)| {
                (rank.0, rank.1, rank.3) == (other.0, other.1, other.3)
            };
            if rank(&next) > rank(&best) || is_tie(rank(&next), rank(&best)) && cleaner {
                next
            } else {
                best
            }
        };
        readings.into_iter().reduce(better).expect("whitespace is always tried")
    }

    fn new(text: &'a [u8], start: usize, delimiter: u8, most_lines: usize, want: Want) -> Self {
        let mut reading =
            Self { text, delimiter, want, lines: Vec::new(), data_rows: 0, named: None };
        let (mut offset, mut number) = (start, 1 + u64::from(start > 0));
        while offset < text.len()
            && reading.data_rows < SAMPLE_ROWS
            && reading.lines.len() < most_lines
        {
            let mut record = Record::default();
            record.split(text, offset, delimiter);
            let next = (record.next, number + record.lines);
            if record.len() > 0 {
                let line = reading.judge(record, offset, number);
                reading.data_rows += usize::from(line.is_data);
                reading.lines.push(line);
            }
            (offset, number) = next;
        }
        reading
    }

    fn judge(&self, record: Record, offset: usize, number: u64) -> Line {
        let (text, columns) = (self.text, 0..record.len());
        let is_numeric = |&column: &usize| {
            looks_numeric(record.bytes(text, column))
                || Angle::parse(&record.cell(text, column))
                    .is_some_and(|angle| angle.is_unmistakable)
        };
        let numeric_fields = columns.clone().filter(is_numeric).count();
        let is_whole = |column| cell::is_whole_geometry(record.bytes(text, column));
        let cuts_geometry = columns.clone().any(|column| {
            let field = record.bytes(text, column);
            let is_srid = field.len() < 200 && memchr::memmem::find(field, b"SRID=").is_some();
            !is_whole(column)
                && (is_srid
                    || !record.is_quoted(column)
                        && wkt::starts_geometry(record.onward(text, column)))
        });
        // Unquoted and alone, a pair is two columns.
        let is_pair = |column| {
            (record.len() > 1 || record.is_quoted(column))
                && is_plain_pair(&record.cell(text, column))
        };
        let holds_wanted = match self.want {
            Want::Edges => record.filled(text) >= 2,
            want => numeric_fields >= 2 || want.count() == 2 && columns.clone().any(is_pair),
        };
        let is_data =
            !record.marked && !cuts_geometry && (holds_wanted || columns.clone().any(is_whole));
        Line { record, offset, number, numeric_fields, is_data }
    }

    pub fn first_data(&self) -> Option<usize> {
        self.lines.iter().position(|line| line.is_data)
    }

    /// Whether the line above the first row has as many fields. A mark that occurs only inside some
    /// field does not divide the header.
    fn is_regular(&self) -> bool {
        let width = |at: usize| self.lines[at].record.len();
        self.first_data()
            .is_some_and(|first| first > 0 && width(first - 1) == width(first) && width(first) > 1)
    }

    /// A title may hold numbers, so the search goes a little past the first line that does.
    fn find_named(&self, options: &ReadOptions) -> Option<usize> {
        let first_data = self.first_data().filter(|_| self.want != Want::Edges);
        let end = self.lines.len().min(first_data.map_or(TITLE_LINES, |first| first + 3));
        let narrowest = |at: usize| {
            let below = self.lines[at + 1..].iter().filter(|line| line.is_data).take(3);
            below.map(|line| (line.record.filled(self.text), line.record.len())).min()
        };
        let is_named = |&at: &usize| {
            let (line, names) = (&self.lines[at], self.names(at));
            let is_first = first_data.is_none_or(|first| at <= first);
            let must_fit = line.record.marked || self.delimiter == WHITESPACE;
            let fits = narrowest(at).is_none_or(|(filled, all)| {
                names.len() == all || !must_fit && names.len() >= filled
            });
            // Edges between nodes called `a` and `b`, or `start` and `end`, are no header.
            let is_among_edges = || {
                self.lines[..at].iter().any(|above| {
                    above.is_data
                        && above.record.len() == line.record.len()
                        && above.record.filled(self.text) == line.record.filled(self.text)
                })
            };
            (is_first || line.numeric_fields == 0)
                && (fits || at == 0 && !must_fit)
                && !self.is_units(at)
                && (names_coordinates(&names, self.want, options)
                    || self.want == Want::Edges && names_ends(&names) && !is_among_edges())
        };
        let before = first_data.map_or(1.min(end), |first| first + 1);
        (0..before).rfind(is_named).or_else(|| (before..end).find(is_named))
    }

    /// A line as column names. NumPy writes its header as a comment, and R gives the column of its
    /// row names no name.
    pub fn names(&self, at: usize) -> Vec<String> {
        let record = &self.lines[at].record;
        let name = |column| record.string(self.text, column).trim().to_owned();
        let mut names: Vec<String> = (0..record.len()).map(name).collect();
        let is_percentage = names[0].starts_with('%')
            && !names[0].starts_with("% ")
            && self.delimiter != WHITESPACE;
        if record.marked && !is_percentage && names[0].len() > 1 {
            names[0] = names[0].trim_start_matches(['#', '%']).trim().to_owned();
        } else if record.marked && self.delimiter == WHITESPACE {
            names.remove(0);
        } else if self.lacks_row_names(at) {
            names.insert(0, String::new());
        }
        names
    }

    /// Whether all rows have one more field than this line, in front: a quoted name, or their number.
    pub fn lacks_row_names(&self, at: usize) -> bool {
        let header = &self.lines[at];
        let rows = || {
            self.lines[at + 1..].iter().filter(|line| !line.record.marked).map(|line| &line.record)
        };
        let is_numbered = |(row, number): (&Record, usize)| {
            row.bytes(self.text, 0) == number.to_string().as_bytes()
        };
        header.numeric_fields == 0
            && !header.record.marked
            && rows().any(|row| row.filled(self.text) > header.record.len())
            && rows().all(|row| row.len() == header.record.len() + 1)
            && (rows().all(|row| row.is_quoted(0)) && header.record.is_quoted(0)
                || rows().count() > 1 && rows().zip(1..).all(is_numbered))
    }

    /// Whether a line gives the units of the columns above it.
    pub fn is_units(&self, at: usize) -> bool {
        let Some(Line { record, numeric_fields: 0, .. }) = self.lines.get(at).filter(|_| at > 0)
        else {
            return false;
        };
        let cells: Vec<_> = (0..record.len())
            .map(|column| record.string(self.text, column).to_lowercase())
            .filter(|cell| !cell.is_empty())
            .collect();
        let is_unit = |cell: &&String| {
            let is_bracketed = cell.starts_with(['(', '['])
                && cell.len() <= 16
                && !cell.contains(|c: char| c.is_ascii_digit());
            is_bracketed || UNITS.contains(&cell.strip_suffix('s').unwrap_or(cell))
        };
        match (cells.iter().filter(is_unit).count(), self.want) {
            // The ends of an edge have no unit.
            (units, Want::Edges) => {
                units > 0 && units == cells.len() && cells.len() + 2 <= record.len()
            }
            (units, _) => units >= 2 && 2 * units >= cells.len(),
        }
    }

    fn numeric_share(&self) -> f64 {
        let data = || self.lines.iter().filter(|line| line.is_data);
        let numeric: usize = data().map(|line| line.numeric_fields).sum();
        numeric as f64 / data().map(|line| line.record.len()).sum::<usize>().max(1) as f64
    }

    /// A count of rows just above line `end`: the count, and the lines that it takes.
    pub fn announced(&self, end: usize) -> Option<(u64, std::ops::Range<usize>)> {
        let at = (0..end)
            .rfind(|&at| !self.lines[at].record.marked)
            .filter(|_| self.want != Want::Edges)?;
        let record = &self.lines[at].record;
        let rows =
            record.string(self.text, 0).parse().ok().filter(|_| record.filled(self.text) == 1)?;
        // Qhull puts the dimension, and perhaps a comment, on the line before.
        let has_dimension = at > 0 && {
            let first = self.lines[at - 1].record.string(self.text, 0);
            first.split_whitespace().next() == Some(&self.want.count().to_string())
        };
        Some((rows, at - usize::from(has_dimension)..at + 1))
    }

    /// When every row starts with `#`, as colours and ranks do, those rows are not comments.
    fn admit_marked_rows(&mut self) {
        if self.data_rows > 0 || self.delimiter == WHITESPACE {
            return;
        }
        for line in
            self.lines.iter_mut().filter(|line| line.numeric_fields >= 2 && line.record.marked)
        {
            if line.record.bytes(self.text, 0).get(1).is_some_and(u8::is_ascii_alphanumeric) {
                (line.is_data, line.record.marked) = (true, false);
                self.data_rows += 1;
            }
        }
    }

    /// Drops Qhull's first line, such as `2 rbox 10 D2`, from the rows that look like data.
    fn discount_qhull_comment(&mut self) {
        if self.lines.len() >= 2 && self.announced(2).is_some_and(|(_, lines)| lines == (0..2)) {
            let first = &mut self.lines[0];
            if first.is_data
                && first.record.bytes(self.text, 1).first().is_some_and(u8::is_ascii_alphabetic)
            {
                (first.is_data, first.numeric_fields) = (false, 0);
                self.data_rows -= 1;
            }
        }
    }
}
