//! Finds a table's delimiter, header, first data row and decimal mark from its first lines.

use super::columns::{self, Sample};
use super::{Layout, Record, SAMPLE_ROWS, WHITESPACE};
use crate::base::error::Fault;
use crate::base::note::{NoteKind, Notes};
use crate::base::number::{Notation, looks_numeric};
use crate::base::options::{Column, ReadOptions};
use crate::base::text::{after_line_end, line_end};
use crate::model::wkt;

/// In order of preference: a file with both semicolons and commas has decimal commas.
pub(crate) const DELIMITERS: [u8; 5] = [b'\t', b';', b',', b'|', WHITESPACE];
/// How many other lines are looked through to find them.
const SAMPLE_LINES: usize = 2000;
/// How far down a header is looked for when no row of numbers shows where the table starts.
const TITLE_LINES: usize = 20;

pub(super) struct Found {
    pub layout: Layout,
    pub data_offset: usize,
    pub data_line: u64,
    pub announced: Option<(u64, u64)>,
    pub notes: Notes,
}

struct Line {
    record: Record,
    offset: usize,
    number: u64,
    numeric_fields: usize,
    /// It holds two numbers or a geometry.
    is_data: bool,
}

/// The first lines as one delimiter splits them.
struct Reading<'a> {
    text: &'a [u8],
    delimiter: u8,
    lines: Vec<Line>,
    data_rows: usize,
    /// The line that names the coordinate columns.
    named: Option<usize>,
}

impl<'a> Reading<'a> {
    fn new(
        text: &'a [u8],
        start: usize,
        delimiter: u8,
        most_lines: usize,
        count: usize,
        options: &ReadOptions,
    ) -> Self {
        let mut reading = Self { text, delimiter, lines: Vec::new(), data_rows: 0, named: None };
        let (mut offset, mut number) = (start, 1 + u64::from(start > 0));
        while offset < text.len()
            && reading.data_rows < SAMPLE_ROWS
            && reading.lines.len() < most_lines
        {
            let mut record = Record::default();
            record.split(text, offset, delimiter);
            let fields = || (0..record.len()).map(|column| record.bytes(text, column));
            let numeric_fields = fields().filter(|field| looks_numeric(field)).count();
            let has_wkt = || fields().any(wkt::is_whole_geometry);
            let is_data = !record.marked && (numeric_fields >= 2 || has_wkt());
            reading.data_rows += usize::from(is_data);
            let next = (record.next, number + record.lines);
            if record.len() > 0 {
                reading.lines.push(Line { record, offset, number, numeric_fields, is_data });
            }
            (offset, number) = next;
        }
        if options.header != Some(false) {
            reading.named = reading.find_named(count, options);
        }
        reading
    }

    /// A title may hold numbers, so the search goes a little past the first line that does.
    fn find_named(&self, count: usize, options: &ReadOptions) -> Option<usize> {
        let first_data = self.lines.iter().position(|line| line.is_data);
        let end = self.lines.len().min(first_data.map_or(TITLE_LINES, |first| first + 3));
        let widest = |at: usize| {
            let below = self.lines[at + 1..].iter().filter(|line| line.is_data).take(3);
            let widths = below.map(|line| (line.record.filled(self.text), line.record.len()));
            widths.min()
        };
        let is_named = |&at: &usize| {
            let (line, names) = (&self.lines[at], self.names(at));
            let is_first = first_data.is_none_or(|first| at <= first);
            let must_fit = line.record.marked || self.delimiter == WHITESPACE;
            let fits = widest(at).is_none_or(|(filled, all)| {
                names.len() == all || !must_fit && names.len() >= filled
            });
            (is_first || line.numeric_fields == 0)
                && (fits || at == 0 && !must_fit)
                && columns::names_coordinates(&names, count, options)
        };
        let before = first_data.map_or(1.min(end), |first| first + 1);
        (0..before).rfind(is_named).or_else(|| (before..end).find(is_named))
    }

    /// A line as column names. NumPy writes its header as a comment.
    fn names(&self, at: usize) -> Vec<String> {
        let record = &self.lines[at].record;
        let name = |column| record.string(self.text, column).trim().to_owned();
        let mut names: Vec<String> = (0..record.len()).map(name).collect();
        if record.marked && names[0] != "#" {
            names[0] = names[0].trim_start_matches('#').trim().to_owned();
        } else if record.marked && self.delimiter == WHITESPACE {
            names.remove(0);
        }
        names
    }

    fn numeric_share(&self) -> f64 {
        let data = || self.lines.iter().filter(|line| line.is_data);
        let numeric: usize = data().map(|line| line.numeric_fields).sum();
        numeric as f64 / data().map(|line| line.record.len()).sum::<usize>().max(1) as f64
    }

    /// The header, if any, and the first line that belongs to the data.
    fn find_header(&self, count: usize, options: &ReadOptions) -> (Option<usize>, usize) {
        if let Some(named) = self.named {
            return (Some(named), named + 1);
        }
        let is_text = |at: &usize| !self.lines[*at].record.marked;
        let first_data = self.lines.iter().position(|line| line.is_data);
        let Some(first) = first_data.or_else(|| (0..self.lines.len()).find(is_text)) else {
            return (None, self.lines.len());
        };
        if first_data.is_none() && self.announced(self.lines.len(), count).is_some_and(|a| a.0 == 0)
        {
            return (None, self.lines.len());
        }
        // Lines as wide as the data belong to the table, so that a bad first row is reported.
        let width = self.lines[first].record.len();
        let mut start = first;
        for at in (0..first).rev().filter(is_text) {
            let line = &self.lines[at];
            let filled = line.record.filled(self.text);
            let is_wide = line.record.len() >= width && filled <= width;
            let field = |column| line.record.bytes(self.text, column);
            let is_count =
                self.announced(start, count).is_some_and(|(_, lines)| lines.contains(&at));
            // `NA,NA` is a row of missing values, and `1;2` a damaged row rather than a title.
            let is_names = line.numeric_fields == 0 && (filled == 1 || field(0) != field(1));
            let written = &self.text[line.offset..line.record.next];
            let is_figures = written.iter().any(u8::is_ascii_digit)
                && written.iter().all(|b| b.is_ascii() && !b.is_ascii_alphabetic());
            let is_header = match options.header {
                Some(stated) => stated && filled > 0,
                None => is_wide && is_names && filled >= 2.min(width),
            };
            if is_count {
                continue;
            } else if is_header {
                return (Some(at), at + 1);
            } else if is_wide && (filled > 1 || line.numeric_fields > 0 || filled == 0 && at == 0)
                || is_figures && at + 1 == start
            {
                start = at;
            }
        }
        if options.header == Some(true) { (Some(start), start + 1) } else { (None, start) }
    }

    fn count_on(&self, at: usize) -> Option<u64> {
        let record = &self.lines[at].record;
        record.string(self.text, 0).parse().ok().filter(|_| record.filled(self.text) == 1)
    }

    /// A count of rows just above line `end`: the count, and the lines that it takes.
    fn announced(&self, end: usize, count: usize) -> Option<(u64, std::ops::Range<usize>)> {
        let at = (0..end).rfind(|&at| !self.lines[at].record.marked)?;
        let rows = self.count_on(at)?;
        // Qhull puts the dimension, and perhaps a comment, on the line before.
        let has_dimension = at > 0 && {
            let first = self.lines[at - 1].record.string(self.text, 0);
            first.split_whitespace().next() == Some(&count.to_string())
        };
        Some((rows, at - usize::from(has_dimension)..at + 1))
    }

    /// When every row starts with `#`, as colours and ranks do, those rows are not comments.
    fn admit_marked_rows(&mut self) {
        if self.data_rows > 0 || self.delimiter == WHITESPACE {
            return;
        }
        for line in self.lines.iter_mut().filter(|line| line.numeric_fields >= 2) {
            if line.record.bytes(self.text, 0).get(1).is_some_and(u8::is_ascii_alphanumeric) {
                (line.is_data, line.record.marked) = (true, false);
                self.data_rows += 1;
            }
        }
    }

    /// Drops Qhull's first line, such as `2 rbox 10 D2`, from the rows that look like data.
    fn discount_qhull_comment(&mut self, count: usize) {
        if self.lines.len() >= 2
            && self.announced(2, count).is_some_and(|(_, lines)| lines == (0..2))
        {
            let first = &mut self.lines[0];
            if first.is_data
                && first.record.bytes(self.text, 1).first().is_some_and(u8::is_ascii_alphabetic)
            {
                first.is_data = false;
                first.numeric_fields = 0;
                self.data_rows -= 1;
            }
        }
    }
}

fn best_reading<'a>(text: &'a [u8], count: usize, options: &ReadOptions) -> Reading<'a> {
    // Excel's own way to state the delimiter.
    let (start, stated) = match text[..line_end(text, 0)] {
        [b's', b'e', b'p', b'=', delimiter] => (after_line_end(text, 5), Some(delimiter)),
        _ => (0, None),
    };
    let mut most_lines = SAMPLE_LINES;
    let mut read = |delimiter| {
        let mut reading = Reading::new(text, start, delimiter, most_lines, count, options);
        // Once one delimiter has found enough rows, the others are judged on the same lines.
        if reading.data_rows == SAMPLE_ROWS {
            most_lines = reading.lines.len();
        }
        reading.admit_marked_rows();
        reading.discount_qhull_comment(count);
        reading
    };
    if let Some(delimiter) = options.delimiter.or(stated) {
        return read(delimiter);
    }
    let present =
        |&delimiter: &u8| delimiter == WHITESPACE || memchr::memchr(delimiter, text).is_some();
    let readings: Vec<Reading> = DELIMITERS.into_iter().filter(present).map(read).collect();
    let most = readings.iter().map(|reading| reading.data_rows).max().unwrap_or(0);
    let rank = |reading: &Reading| {
        let splits = reading.lines.first().is_some_and(|line| line.record.len() > 1);
        (
            reading.named.is_some() && 2 * reading.data_rows >= most,
            reading.data_rows,
            most == 0 && splits,
        )
    };
    let better = |best: Reading<'a>, next: Reading<'a>| {
        // `1,5 2,5` and columns lined up with several tabs read better between spaces.
        let cleaner = next.delimiter == WHITESPACE
            && next.numeric_share() > best.numeric_share()
            && (best.delimiter == b',' || best.named.is_none() && next.numeric_share() == 1.0);
        if rank(&next) > rank(&best) || rank(&next) == rank(&best) && cleaner { next } else { best }
    };
    readings.into_iter().reduce(better).expect("whitespace is always tried")
}

pub(super) fn sniff(text: &[u8], count: usize, options: &ReadOptions) -> Result<Found, Fault> {
    if options.delimiter.is_some_and(|d| d.is_ascii_alphanumeric() || b"\"\r\n.+-".contains(&d)) {
        return Err(Fault::new("--delimiter cannot be a quote, a line end or part of a number"));
    }
    let reading = best_reading(text, count, options);
    let (header_at, start) = reading.find_header(count, options);
    let lines = &reading.lines;
    let top = header_at.unwrap_or(start);
    let announced = reading.announced(top, count);
    let mut notes = Notes::default();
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
        (None, None) => options.columns.iter().fold(count, |width, column| match column {
            Column::Number(number) => width.max(*number).min(SAMPLE_LINES),
            Column::Name(_) => width,
        }),
    };
    let sample = Sample { text, rows, header: header.as_deref(), width };
    let at_top = |cause| Fault::at(lines.get(top).map_or(1, |line| line.number), cause);
    if width > super::MOST_COLUMNS {
        return Err(at_top(super::too_wide()));
    }
    let columns = sample.choose(count, options, &mut notes).map_err(at_top)?;
    let name = sample.name_column(&columns, options).map_err(at_top)?;
    let notation = notation(&sample, &columns, options);

    let layout = Layout {
        delimiter: reading.delimiter,
        notation,
        header,
        width,
        holds_wkt: columns.len() == 1,
        columns,
        name,
        skip_invalid: options.skip_invalid,
        decimal: options.decimal,
        is_sheet: false,
    };
    // With no header, rows such as `#7,1,2` may stand above the first plain one.
    let is_marked_row = |line: &&Line| line.record.marked && layout.is_data(&line.record, text);
    let start = start - lines[..start].iter().rev().take_while(is_marked_row).count();
    let (data_offset, data_line) = match (lines.get(start), lines.last()) {
        (Some(line), _) => (line.offset, line.number),
        (None, Some(last)) => (last.record.next, last.number + last.record.lines),
        (None, None) => (text.len(), 1 + crate::base::text::count_lines(text)),
    };
    let announced = announced.map(|(rows, at)| (rows, lines[at.end - 1].number));
    Ok(Found { layout, data_offset, data_line, announced, notes })
}

/// The mark of the first coordinate that can be read in one way only.
fn notation(sample: &Sample, columns: &[usize], options: &ReadOptions) -> Notation {
    if let Some(mark) = options.decimal_mark {
        return Notation { mark, stated: true };
    }
    let fields =
        sample.rows.iter().flat_map(|row| columns.iter().map(|&c| row.bytes(sample.text, c)));
    for field in fields {
        let fits = |notation| Notation { stated: true, ..notation }.read(field).is_some();
        match (fits(Notation::POINT), fits(Notation::COMMA)) {
            (true, false) => return Notation::POINT,
            (false, true) => return Notation::COMMA,
            _ => {}
        }
    }
    Notation::POINT
}
