//! Tables whose rows link two named nodes: edge lists and queries.

use super::columns::{
    find_column, has_number, named_ends, one_way_column, parse_one_way, weight_column,
};
use super::edges::EdgeList;
use crate::base::error::{Fault, counted, quoted};
use crate::base::note::{NoteKind, Notes};
use crate::base::number::{Notation, looks_numeric};
use crate::base::options::{Column, DecimalMark, ReadOptions};
use crate::base::text::{after_line_end, decode, line_end};
use crate::model::wkt;
use crate::table::{DELIMITERS, MOST_COLUMNS, Record, WHITESPACE, check_line_lengths, too_wide};

/// How many records are looked at to find the layout.
pub(crate) const SAMPLE: usize = 100;

/// The records that are not blank, each with its line.
fn records(text: &[u8], delimiter: u8) -> impl Iterator<Item = (u64, Record)> {
    // Excel's line that states the delimiter is no row.
    let (mut at, mut line) = if text.starts_with(b"sep=") {
        (after_line_end(text, line_end(text, 0)), 2)
    } else {
        (0, 1)
    };
    let all = std::iter::from_fn(move || {
        let mut record = Record::default();
        (at < text.len()).then(|| record.split(text, at, delimiter))?;
        let first_line = line;
        (at, line) = (record.next, line + record.lines);
        Some((first_line, record))
    });
    all.filter(move |(_, record)| record.filled(text) > 0 && !record.marked)
}

fn delimiter_of(text: &[u8], options: &ReadOptions) -> u8 {
    let splits = |&delimiter: &u8| {
        let widths: Vec<_> =
            records(text, delimiter).take(SAMPLE).map(|(_, record)| record.filled(text)).collect();
        2 * widths.iter().filter(|&&width| width > 1).count() >= widths.len()
    };
    options.delimiter.or_else(|| DELIMITERS.into_iter().find(splits)).unwrap_or(WHITESPACE)
}

pub(crate) fn holds_geometry(text: &[u8]) -> bool {
    let sample = || records(text, delimiter_of(text, &ReadOptions::default())).take(SAMPLE);
    sample().any(|(_, record)| {
        (0..record.len()).any(|column| wkt::is_whole_geometry(record.bytes(text, column)))
    })
}

pub(crate) struct Links<'a> {
    text: &'a [u8],
    delimiter: u8,
    /// Numbers from 1 if there is no header.
    names: Vec<String>,
    pub has_named_ends: bool,
    ends: [usize; 2],
    /// How many records come before the data.
    skipped: usize,
    notes: Notes,
}

impl<'a> Links<'a> {
    pub fn new(text: &'a [u8], options: &ReadOptions) -> Result<Self, Fault> {
        check_line_lengths(text)?;
        let delimiter = delimiter_of(text, options);
        let fields = |record: &Record| {
            (0..record.filled(text)).map(|at| record.string(text, at).trim().to_owned()).collect()
        };
        let sample: Vec<(u64, Vec<String>)> = records(text, delimiter)
            .take(SAMPLE)
            .map(|(line, record)| (line, fields(&record)))
            .collect();
        let first_wide = sample.iter().position(|(_, row)| row.len() > 1).unwrap_or(0);
        let is_unnamed_header = || match &sample[first_wide..] {
            [(_, first), (_, second), ..] => {
                !has_number(first) && has_number(second) && first.len() >= second.len()
            }
            _ => false,
        };
        let named = sample.iter().take(20).position(|(_, row)| named_ends(row).is_some());
        let names_columns = matches!(options.columns[..], [Column::Name(_), ..]);
        let header = match options.header {
            Some(false) => None,
            stated => named
                .or((stated.is_some() || names_columns || is_unnamed_header())
                    .then_some(first_wide)),
        };
        let (top, mut notes) = (header.unwrap_or(0), Notes::default());
        sample.iter().take(top).for_each(|(line, _)| notes.count(NoteKind::Title, Some(*line)));
        let (line, first) = sample.get(top).cloned().unwrap_or((1, Vec::new()));
        if first.len() > MOST_COLUMNS {
            return Err(Fault::at(line, too_wide()));
        }
        let names: Vec<String> = if header.is_some() {
            first
        } else {
            (1..=first.len().max(2)).map(|at| at.to_string()).collect()
        };
        let ends = match &options.columns[..] {
            [] => Ok(named_ends(&names).unwrap_or([0, 1])),
            [from, to] => find_column(from, &names, "--columns")
                .and_then(|from| Ok([from, find_column(to, &names, "--columns")?])),
            _ => Err("--columns takes the two columns that name the ends".to_owned()),
        };
        let (ends, skipped) =
            (ends.map_err(|cause| Fault::at(line, cause))?, header.map_or(0, |at| at + 1));
        Ok(Self {
            text,
            delimiter,
            has_named_ends: named_ends(&names).is_some(),
            names,
            ends,
            skipped,
            notes,
        })
    }

    pub fn rows(&self) -> impl Iterator<Item = (u64, Record)> + use<'a> {
        records(self.text, self.delimiter).skip(self.skipped)
    }

    pub fn ends_of(&self, record: &Record) -> Result<[String; 2], String> {
        let (found, width) = (record.filled(self.text), self.names.len());
        let ends = self.ends.map(|at| record.string(self.text, at).trim().to_owned());
        if record.unclosed {
            Err("a quote is opened and never closed".to_owned())
        } else if found > width || ends.iter().any(String::is_empty) {
            Err(format!(
                "the row has {}, but needs both ends and at most {width} columns",
                counted(found as u64, "field")
            ))
        } else {
            Ok(ends)
        }
    }
}

pub(crate) fn edge_list(
    text: &[u8],
    options: &ReadOptions,
    weight: Option<&Column>,
) -> Result<EdgeList, Fault> {
    let links = Links::new(text, options)?;
    let one_way = one_way_column(&links.names);
    let sample: Vec<_> = links.rows().take(SAMPLE).map(|(_, row)| row).collect();
    let is_numeric = |at| sample.iter().any(|row| looks_numeric(row.bytes(text, at)));
    let weight = match weight {
        Some(chosen) => find_column(chosen, &links.names, "--weight").map(Some),
        None => weight_column(&links.names, links.ends, is_numeric),
    };
    let weight = weight.map_err(Fault::new)?;
    let needs_comma = |at: usize| {
        let fits =
            |field: &[u8], notation| Notation { stated: true, ..notation }.read(field).is_some();
        links.rows().any(|(_, row)| {
            fits(row.bytes(text, at), Notation::COMMA)
                && !fits(row.bytes(text, at), Notation::POINT)
        })
    };
    let mark = options.decimal_mark.unwrap_or(if weight.is_some_and(needs_comma) {
        DecimalMark::Comma
    } else {
        DecimalMark::Point
    });
    let notation = Notation { mark, stated: options.decimal_mark.is_some() };

    let mut list = EdgeList::default();
    (list.is_weighted, list.one_way, list.notes) =
        (weight.is_some(), one_way.map(|_| Vec::new()), links.notes.clone());
    for (line, record) in links.rows() {
        let mut add = || -> Result<(), String> {
            let [from, to] = links.ends_of(&record)?;
            let flag = one_way.map(|at| record.bytes(text, at)).unwrap_or_default();
            let is_one_way = parse_one_way(&decode(flag))
                .ok_or_else(|| format!("oneway: {} is neither yes nor no", quoted(flag)))?;
            list.link([&from, &to], weight.map(|at| (record.bytes(text, at), notation)))?;
            list.one_way.iter_mut().for_each(|flags| flags.push(is_one_way));
            Ok(())
        };
        if let Err(cause) = add() {
            list.notes.skip_or_fail(options.skip_invalid, Fault::at(line, cause))?;
        }
    }
    Ok(list)
}
