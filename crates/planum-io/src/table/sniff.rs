//! Finds a table's header, first data row and columns from its first lines.

use super::coordinates::Numerals;
use super::reading::{Line, Reading, SAMPLE_LINES};
use super::{Layout, MOST_COLUMNS, Record, Sample};
use crate::base::error::Fault;
use crate::base::note::{NoteKind, Notes};
use crate::base::options::{Column, ReadOptions, Want};
use crate::base::text::count_lines;

pub(super) struct Found {
    pub layout: Layout,
    pub data_offset: usize,
    pub data_line: u64,
    pub announced: Option<(u64, u64)>,
    pub notes: Notes,
}

impl Reading<'_> {
    /// The header, if any, and the first line that belongs to the data.
    fn find_header(&self, options: &ReadOptions, notes: &mut Notes) -> (Option<usize>, usize) {
        let is_text = |at: &usize| !self.lines[*at].record.marked;
        let first = self.first_data().or_else(|| (0..self.lines.len()).find(is_text));
        let header = match (self.named, first) {
            (Some(named), _) => named,
            (None, None) => return (None, self.lines.len()),
            _ if self.data_rows == 0
                && self.announced(self.lines.len()).is_some_and(|a| a.0 == 0) =>
            {
                return (None, self.lines.len());
            }
            (None, Some(first)) => {
                let (header, start) = match self.want {
                    Want::Edges => self.above_edges(first, options),
                    _ => self.above_numbers(first, options),
                };
                let mut is_header =
                    || options.header.unwrap_or_else(|| self.numbers_the_columns(start, notes));
                match header.or_else(|| Some(start).filter(|_| is_header())) {
                    Some(header) => header,
                    None => return (None, start),
                }
            }
        };
        if self.lacks_row_names(header) {
            notes.assume(
                "the header is one field short, so took column 1 for row names, as R writes them"
                    .to_owned(),
            );
        }
        let has_units = self.is_units(header + 1);
        if has_units {
            notes.assume(format!(
                "skipped line {} as a row of units",
                self.lines[header + 1].number
            ));
        }
        (Some(header), header + 1 + usize::from(has_units))
    }

    /// Lines as wide as the data belong to the table, so that a bad first row is reported.
    fn above_numbers(&self, first: usize, options: &ReadOptions) -> (Option<usize>, usize) {
        let (width, mut start) = (self.lines[first].record.len(), first);
        for at in (0..first).rev().filter(|&at| !self.lines[at].record.marked) {
            let line = &self.lines[at];
            let filled = line.record.filled(self.text);
            let is_wide = line.record.len() >= width && filled <= width || self.lacks_row_names(at);
            let field = |column| line.record.bytes(self.text, column);
            let is_count = self.announced(start).is_some_and(|(_, lines)| lines.contains(&at));
            // `NA,NA` is a row of missing values, and `1;2` a damaged row rather than a title.
            let is_names = line.numeric_fields == 0 && (filled == 1 || field(0) != field(1));
            let written = &self.text[line.offset..line.record.next];
            let is_figures = written.iter().any(u8::is_ascii_digit)
                && written.iter().all(|b| b.is_ascii() && !b.is_ascii_alphabetic());
            let is_header = match options.header {
                Some(stated) => stated && filled > 0,
                None => is_wide && is_names && filled >= 2.min(width),
            };
            if is_count
                || self.is_units(at)
                    && options.header != Some(false)
                    && self.lines[at - 1].record.len() == width
            {
                continue;
            } else if is_header {
                return (Some(at), at + 1);
            } else if is_wide && (filled > 1 || line.numeric_fields > 0 || filled == 0 && at == 0)
                || is_figures && at + 1 == start
            {
                start = at;
            }
        }
        (None, start)
    }

    /// Names of nodes are text too, so an unknown header shows only by the numbers below it.
    fn above_edges(&self, first: usize, options: &ReadOptions) -> (Option<usize>, usize) {
        let is_row = |(at, line): &(usize, &Line)| line.is_data && !self.is_units(*at);
        let (line, below) =
            (&self.lines[first], self.lines.iter().enumerate().skip(first + 1).find(is_row));
        let filled = |line: &Line| line.record.filled(self.text);
        let is_unnamed = below.is_some_and(|(_, below)| {
            line.numeric_fields == 0 && below.numeric_fields > 0 && filled(line) >= filled(below)
        });
        let is_header = options.header.unwrap_or(
            is_unnamed
                || self.lacks_row_names(first)
                || matches!(options.columns[..], [Column::Name(_), ..]),
        );
        // A lone word above the edges may be a damaged one, but several are a title.
        let is_title = |line: &Line| {
            filled(line) == 1
                && line.record.len() == 1
                && line.record.bytes(self.text, 0).contains(&b' ')
        };
        let start = self
            .lines
            .iter()
            .position(|line| !line.record.marked && !is_title(line))
            .unwrap_or(first);
        (is_header.then_some(first), if is_header { first + 1 } else { start })
    }

    /// Whether a line is pandas' header `0,1` for an array. It is a fine point too, so the rows below
    /// must be unlike it; if they are not, a note tells of the doubt.
    fn numbers_the_columns(&self, at: usize, notes: &mut Notes) -> bool {
        let Some(Line { record, number, .. }) = self.lines.get(at) else { return false };
        let indices = usize::from(record.bytes(self.text, 0).is_empty());
        let is_own_number = |column: usize| {
            record.bytes(self.text, column) == (column - indices).to_string().as_bytes()
        };
        if record.len() < indices + 2 || !(indices..record.len()).all(is_own_number) {
            return false;
        }
        let rows: Vec<_> = self.lines[at + 1..].iter().filter(|line| line.is_data).collect();
        let is_whole = |line: &Line, column| {
            line.record.bytes(self.text, column).iter().all(|byte| b"-0123456789".contains(byte))
        };
        let is_unlike =
            rows.len() >= 3 && rows.iter().all(|line| !is_whole(line, 0) && !is_whole(line, 1));
        let is_header = indices == 1 || is_unlike;
        notes.assume(match is_header {
            true => format!("took line {number}, which numbers the columns, for a header; --header no reads it as a row"),
            false => format!("read line {number} as a row, though it may number the columns; --header yes skips it"),
        });
        is_header
    }
}

/// `text` is the start of the file, or with `is_all` all of it.
pub(super) fn sniff(
    text: &[u8],
    is_all: bool,
    want: Want,
    options: &ReadOptions,
) -> Result<Found, Fault> {
    if options.delimiter.is_some_and(|d| d.is_ascii_alphanumeric() || b"\"\r\n.+-".contains(&d)) {
        return Err(Fault::new("--delimiter cannot be a quote, a line end or part of a number"));
    }
    let (reading, mut notes) = (Reading::best(text, want, options), Notes::default());
    let lines = &reading.lines;
    let goes_on = !is_all || lines.len() == SAMPLE_LINES;
    if goes_on
        && reading.named.is_none()
        && lines.iter().all(|line| line.record.marked)
        && options.columns.is_empty()
    {
        return Err(Fault::new(
            "found no table within the limit for comments and blank lines above one: 2,000 lines or 128 KiB",
        ));
    }
    let (header_at, start) = reading.find_header(options, &mut notes);
    let top = header_at.unwrap_or(start);
    let announced = reading.announced(top);
    for line in &lines[..announced.as_ref().map_or(top, |(_, lines)| lines.start)] {
        if !line.record.marked && line.record.filled(text) > 0 {
            notes.count(NoteKind::Title, Some(line.number));
        }
    }

    let body = || lines[start..].iter().filter(|line| !line.record.marked);
    let mut rows: Vec<&Record> =
        body().filter(|line| line.is_data).map(|line| &line.record).collect();
    if rows.is_empty() {
        rows = body().map(|line| &line.record).collect();
    }
    let header = header_at.map(|at| reading.names(at));
    let width = match (&header, rows.first()) {
        (Some(names), _) => names.len(),
        (None, Some(first)) => first.len(),
        (None, None) => options.columns.iter().fold(want.count(), |width, column| match column {
            Column::Number(number) => width.max(*number).min(SAMPLE_LINES),
            Column::Name(_) => width,
        }),
    };
    let at_top = |cause| Fault::at(lines.get(top).map_or(1, |line| line.number), cause);
    if width > MOST_COLUMNS {
        return Err(at_top(super::record::too_wide()));
    }
    let cells =
        rows.iter().map(|row| (0..width.min(row.len())).map(|column| row.string(text, column)));
    let sample = Sample::new(header.as_deref(), width, cells);
    let coordinates = sample.coordinates(want, options, &mut notes).map_err(at_top)?;
    let name = sample.name_column(&coordinates.columns(), options).map_err(at_top)?;
    let numerals = Numerals::new(sample.notation(&coordinates), options);
    let layout = Layout {
        numerals,
        name,
        is_named: reading.named.is_some(),
        ..Layout::new(reading.delimiter, header, width, coordinates, options)
    };

    // With no header, rows such as `#7,1,2` may stand above the first plain one.
    let is_marked_row = |line: &&Line| {
        line.record.marked
            && (layout.has_form_of_row(&line.record, text) || layout.is_data(&line.record, text))
    };
    let start = start
        - lines[header_at.map_or(0, |_| start)..start]
            .iter()
            .rev()
            .take_while(is_marked_row)
            .count();
    let (data_offset, data_line) = match (lines.get(start), lines.last()) {
        (Some(line), _) => (line.offset, line.number),
        (None, Some(last)) => (last.record.next, last.number + last.record.lines),
        (None, None) => (text.len(), 1 + count_lines(text)),
    };
    let announced = announced.map(|(rows, at)| (rows, lines[at.end - 1].number));
    Ok(Found { layout, data_offset, data_line, announced, notes })
}
