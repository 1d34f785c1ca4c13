//! Text with no columns to find: a matrix of costs, and a list of names.
//!
//! In a matrix every row and field has its place, so none is ever skipped for being blank or unreadable.

use super::record::{MOST_COLUMNS, Record, too_wide};
use super::{NO_DELIMITER, WHITESPACE};
use crate::base::error::{Fault, counted, quoted};
use crate::base::note::{Note, Notes};
use crate::base::number::parse_number;
use crate::base::options::{DecimalMark, ReadOptions};
use crate::base::text::{is_blank, lines};

/// Square cells, each with the cost of crossing it.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct CostGrid {
    /// The number of columns.
    pub width: usize,
    /// The number of rows.
    pub height: usize,
    /// Row by row from the top; infinite where a cell is blocked.
    pub costs: Vec<f64>,
    /// What was assumed.
    pub notes: Vec<Note>,
}

/// Each record that is no blank line, with its line.
fn records(text: &[u8], delimiter: u8) -> impl Iterator<Item = (u64, Record)> {
    let (mut at, mut line) = (0, 1);
    let all = std::iter::from_fn(move || {
        let (mut record, own) = (Record::default(), line);
        record.split(text.get(..).filter(|_| at < text.len())?, at, delimiter);
        (at, line) = (record.next, line + record.lines);
        Some((own, record))
    });
    all.filter(|(_, record)| record.len() > 0)
}

/// As [`records`], but for comments. A spreadsheet's `#N/A` or `#DIV/0!` starts none.
fn rows(text: &[u8], delimiter: u8) -> impl Iterator<Item = (u64, Record)> {
    records(text, delimiter).filter(move |(_, record)| {
        let is_fault = |first: &[u8]| {
            let code = first.split(|byte| b" \t,;".contains(byte)).next().unwrap_or_default();
            code == b"#N/A" || code.len() > 2 && matches!(code.last(), Some(b'!' | b'?'))
        };
        !record.marked || is_fault(record.bytes(text, 0))
    })
}

/// The first of tab, semicolon and comma that divides the first record.
fn delimiter_of(text: &[u8]) -> Option<u8> {
    let divides = |&mark: &u8| rows(text, mark).next().is_some_and(|(_, row)| row.len() > 1);
    [b'\t', b';', b','].into_iter().find(divides)
}

/// The names of a text that has one on each line, with their lines; `None` if it has columns.
pub(crate) fn names(text: &[u8]) -> Option<Vec<(String, u64)>> {
    let words = lines(text).next().map(|(_, line)| String::from_utf8_lossy(line).into_owned());
    let is_point = words.is_some_and(|line| {
        line.contains(' ') && line.split_whitespace().all(|word| parse_number(word).is_ok())
    });
    let name = |(line, record): (u64, Record)| (record.string(text, 0).trim().to_owned(), line);
    (!is_point && delimiter_of(text).is_none())
        .then(|| records(text, NO_DELIMITER).map(name).collect())
}

/// What a cell holds: infinity for nothing, and `None` for a word.
fn number_in(cell: &[u8], has_decimal_commas: bool) -> Option<f64> {
    let text = std::str::from_utf8(cell).ok()?;
    let is_word = |word: &&str| text.eq_ignore_ascii_case(word);
    if is_blank(cell) || ["nan", "inf", "+inf", "infinity"].iter().any(is_word) {
        return Some(f64::INFINITY);
    }
    let number = match has_decimal_commas {
        true if text.contains('.') => return None,
        true => parse_number(&text.replace(',', ".")),
        false => parse_number(text),
    };
    number.ok().map(|number| number.to_f64())
}

/// Cells that hold the number `blocked` are blocked too.
pub(crate) fn cost_grid(
    text: &[u8],
    options: &ReadOptions,
    blocked: Option<f64>,
) -> Result<CostGrid, Fault> {
    let delimiter = options.delimiter.or_else(|| delimiter_of(text)).unwrap_or(WHITESPACE);
    let mut notes = Notes::default();
    let has_commas = options.decimal_mark.map_or_else(
        || delimiter != b',' && text.contains(&b',') && !text.contains(&b'.'),
        |mark| mark == DecimalMark::Comma,
    );
    if has_commas && options.decimal_mark.is_none() {
        notes.assume("read commas as decimal marks".to_owned());
    }
    let number = |record: &Record, column| number_in(record.bytes(text, column), has_commas);
    let mut rows = rows(text, delimiter).peekable();
    let (top, first) = rows.peek().cloned().ok_or_else(|| Fault::new("there are no costs"))?;
    if first.len() > MOST_COLUMNS {
        return Err(Fault::at(top, too_wide()));
    }
    // pandas and R leave the corner blank where they label the rows too.
    let labelled = usize::from(first.len() > 1 && first.bytes(text, 0).is_empty());
    let is_wordy = (labelled..first.len()).all(|column| number(&first, column).is_none());
    let counts_up = first.len() > 1
        && (labelled..first.len()).all(|at| number(&first, at) == Some((at - labelled) as f64));
    let labels =
        || (1..first.len()).map(|column| number(&first, column).filter(|own| own.is_finite()));
    let steps = || {
        labels().zip(labels().skip(1)).map(|(a, b)| a?.partial_cmp(&b?).filter(|step| step.is_ne()))
    };
    let is_ruled =
        steps().next().flatten().is_some_and(|step| steps().all(|own| own == Some(step)));
    let are_labels = labelled == 1 && is_ruled;
    let has_header = options.header.unwrap_or(is_wordy || counts_up || are_labels);
    let skipped = if has_header { labelled } else { 0 };
    if has_header {
        rows.next();
    }
    if has_header && options.header.is_none() || skipped > 0 {
        let labels = if skipped > 0 { ", and the first column for labels" } else { "" };
        notes.assume(format!(
            "took line {top} for a header{labels}; --header no reads all as costs"
        ));
    }
    let (width, mut costs) = (first.len() - skipped, Vec::new());
    let mut last_line = None;
    for (line, row) in rows {
        if first.len() == 1 && last_line.replace(line).is_some_and(|last| last + 1 < line) {
            return Err(Fault::at(line - 1, "a matrix of one column needs nan for a blocked cell"));
        }
        if row.len() != first.len() {
            let found = counted(row.len() as u64, "field");
            return Err(Fault::at(
                line,
                format!("the row has {found}, but the first has {}", first.len()),
            ));
        }
        for column in skipped..row.len() {
            let cost = number(&row, column)
                .map(|cost| if Some(cost) == blocked { f64::INFINITY } else { cost });
            costs.push(cost.filter(|cost| (0.0..=1e308).contains(cost) || *cost == f64::INFINITY).ok_or_else(|| {
                let cause = match cost {
                    Some(cost) => format!("but a cost is from 0 to 1e308; --blocked {cost:?} blocks such cells"),
                    None => "which is no cost".to_owned(),
                };
                let found = quoted(row.bytes(text, column));
                Fault::at(line, format!("column {} has {found}, {cause}", column + 1))
            })?);
        }
    }
    let zeros = costs.iter().filter(|&&cost| cost == 0.0).count();
    if zeros > 0 && blocked.is_none() {
        let cells = counted(zeros as u64, "cell");
        notes.assume(format!("took 0 for no cost in {cells}; --blocked 0 blocks such cells"));
    }
    match costs.len() / width {
        0 => Err(Fault::new("there are no costs")),
        height => Ok(CostGrid { width, height, costs, notes: notes.all }),
    }
}
