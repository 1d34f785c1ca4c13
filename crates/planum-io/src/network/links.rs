//! Tables whose rows link two named nodes: edge lists and queries.

use super::{EdgeList, whole};
use crate::error::{Fault, counted, quoted};
use crate::note::Notes;
use crate::number::{Notation, looks_numeric};
use crate::table::{DELIMITERS, MOST_COLUMNS, Record, WHITESPACE, check_line_lengths, too_wide};
use crate::text::{after_line_end, line_end};
use crate::{Column, DecimalMark, Error, Input, NoteKind, ReadOptions, Rows, read_rows, wkt};

/// How many records are looked at to find the layout.
const SAMPLE: usize = 100;
const ENDS: [[&str; 2]; 12] = [
    ["from", "to"],
    ["source", "target"],
    ["source", "destination"],
    ["src", "dst"],
    ["start", "end"],
    ["start", "goal"],
    ["origin", "destination"],
    ["tail", "head"],
    ["u", "v"],
    ["1", "2"],
    ["init", "term"],
    ["a", "b"],
];
const WEIGHTS: [&str; 6] = ["weight", "cost", "length", "distance", "dist", "w"];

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

pub(super) fn holds_geometry(text: &[u8]) -> bool {
    let sample = || records(text, delimiter_of(text, &ReadOptions::default())).take(SAMPLE);
    sample().any(|(_, record)| {
        (0..record.len()).any(|column| wkt::is_whole_geometry(record.bytes(text, column)))
    })
}

/// A column's name in lower case, without its unit or such words as `node` and `id`.
fn stem(name: &str) -> String {
    let name = name.split(['(', '[']).next().unwrap_or(name).to_lowercase();
    name.replace("node", "").replace([' ', '_', '-', '.'], "").trim_end_matches("id").to_owned()
}

pub(super) fn find_column(column: &Column, names: &[String], flag: &str) -> Result<usize, String> {
    let found = match column {
        Column::Number(number) => number.checked_sub(1).filter(|&at| at < names.len()),
        Column::Name(name) => names
            .iter()
            .position(|n| n == name)
            .or_else(|| names.iter().position(|n| n.eq_ignore_ascii_case(name))),
    };
    found.ok_or_else(|| format!("{flag} names no column; the columns are {}", names.join(", ")))
}

struct Links<'a> {
    text: &'a [u8],
    delimiter: u8,
    /// Numbers from 1 if there is no header.
    names: Vec<String>,
    has_named_ends: bool,
    ends: [usize; 2],
    /// How many records come before the data.
    skipped: usize,
    notes: Notes,
}

impl<'a> Links<'a> {
    fn new(text: &'a [u8], options: &ReadOptions) -> Result<Self, Fault> {
        check_line_lengths(text)?;
        let delimiter = delimiter_of(text, options);
        let fields = |record: &Record| {
            (0..record.filled(text)).map(|at| record.string(text, at).trim().to_owned()).collect()
        };
        let sample: Vec<(u64, Vec<String>)> = records(text, delimiter)
            .take(SAMPLE)
            .map(|(line, record)| (line, fields(&record)))
            .collect();
        let has_number = |row: &[String]| row.iter().any(|field| looks_numeric(field.as_bytes()));
        let named_ends = |row: &[String]| {
            // `a,b` with nothing else is a row of two nodes.
            let pairs = ENDS.iter().filter(|pair| {
                !has_number(row) && (row.len() > 2 || !["a", "u"].contains(&pair[0]))
            });
            pairs.into_iter().find_map(|pair| {
                let [from, to] = pair.map(|end| row.iter().position(|name| stem(name) == end));
                Some([from?, to?])
            })
        };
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

    fn rows(&self) -> impl Iterator<Item = (u64, Record)> + use<'a> {
        records(self.text, self.delimiter).skip(self.skipped)
    }

    fn ends_of(&self, record: &Record) -> Result<[String; 2], String> {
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

    fn weight_column(
        &self,
        chosen: Option<&Column>,
        one_way: Option<usize>,
    ) -> Result<Option<usize>, String> {
        if let Some(chosen) = chosen {
            return find_column(chosen, &self.names, "--weight").map(Some);
        }
        let named =
            WEIGHTS.iter().find_map(|word| self.names.iter().position(|name| stem(name) == *word));
        let sample: Vec<_> = self.rows().take(SAMPLE).map(|(_, row)| row).collect();
        let is_numeric =
            |at: usize| sample.iter().any(|row| looks_numeric(row.bytes(self.text, at)));
        let is_spare = |&at: &usize| {
            !self.ends.contains(&at)
                && Some(at) != one_way
                && !["", "edge", "index", "key"].contains(&&*stem(&self.names[at]))
        };
        match (0..self.names.len())
            .filter(is_spare)
            .filter(|&at| is_numeric(at))
            .collect::<Vec<_>>()[..]
        {
            _ if named.is_some() => Ok(named),
            [] => Ok(None),
            [only] => Ok(Some(only)),
            [a, b, ..] => Err(format!(
                "columns {} and {} could both be the weight; choose with --weight",
                self.names[a], self.names[b]
            )),
        }
    }
}

pub(super) fn edge_list(
    text: &[u8],
    options: &ReadOptions,
    weight: Option<&Column>,
) -> Result<EdgeList, Fault> {
    let links = Links::new(text, options)?;
    let one_way = links.names.iter().position(|name| stem(name) == "oneway");
    let weight = links.weight_column(weight, one_way).map_err(Fault::new)?;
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
        let mut add = || {
            let [from, to] = links.ends_of(&record)?;
            let flag = one_way.map(|at| record.bytes(text, at)).unwrap_or_default();
            let is_one_way = match &flag.to_ascii_lowercase()[..] {
                b"1" | b"true" | b"yes" | b"y" => true,
                b"" | b"0" | b"false" | b"no" | b"n" => false,
                _ => return Err(format!("oneway: {} is neither yes nor no", quoted(flag))),
            };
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

/// The starts and goals of many searches.
#[derive(Debug)]
#[non_exhaustive]
pub enum Queries {
    /// The names of two nodes, each pair with its line.
    Names(Vec<([String; 2], u64)>),
    /// `x1, y1, x2, y2`, from a table or a `.scen` file.
    Places(Rows<4>),
}

/// Reads queries: two columns of node names, or four of coordinates.
///
/// # Errors
/// If the input is unreadable or ambiguous.
///
/// ```
/// use planum_io::{Input, Queries, read_queries};
///
/// let queries = read_queries(Input::bytes("trips.csv", "from,to\nOslo,Bergen\n"))?;
/// assert!(matches!(queries, Queries::Names(pairs) if pairs[0].0[1] == "Bergen"));
/// # Ok::<(), planum_io::Error>(())
/// ```
pub fn read_queries(input: Input) -> Result<Queries, Error> {
    let (name, options) = (input.name().to_owned(), ReadOptions::default());
    let (format, text) = whole(input, &options)?;
    if format != crate::Format::Table {
        return read_rows(Input::bytes(&name, text), &options).map(Queries::Places);
    }
    let links = Links::new(&text, &options).map_err(|fault| fault.in_file(&name))?;
    let is_wide = links.rows().take(SAMPLE).any(|(_, row)| row.filled(&text) >= 4);
    if is_wide && !links.has_named_ends {
        return read_rows(Input::bytes(&name, text), &options).map(Queries::Places);
    }
    let pair = |(line, row)| {
        links
            .ends_of(&row)
            .map(|ends| (ends, line))
            .map_err(|cause| Fault::at(line, cause).in_file(&name))
    };
    links.rows().map(pair).collect::<Result<_, _>>().map(Queries::Names)
}
