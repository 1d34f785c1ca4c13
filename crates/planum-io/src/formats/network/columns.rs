//! Decides which columns of an edge list hold the ends, the weight and the direction.

use crate::base::error::{Error, Fault, counted};
use crate::base::note::{Note, Notes};
use crate::base::number::looks_numeric;
use crate::base::options::Column;
use crate::table::{SAMPLE_ROWS, is_identifier};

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

pub(super) fn has_number(row: &[String]) -> bool {
    row.iter().any(|field| looks_numeric(field.as_bytes()))
}

/// The columns of the two ends, if this row is a header that names them.
pub(super) fn named_ends(row: &[String]) -> Option<[usize; 2]> {
    // `a,b` with nothing else is a row of two nodes.
    let is_header =
        |pair: &&[&str; 2]| !has_number(row) && (row.len() > 2 || !["a", "u"].contains(&pair[0]));
    ENDS.iter().filter(is_header).find_map(|pair| {
        let [from, to] = pair.map(|end| row.iter().position(|name| stem(name) == end));
        Some([from?, to?])
    })
}

pub(super) fn one_way_column(names: &[String]) -> Option<usize> {
    names.iter().position(|name| stem(name) == "oneway")
}

fn named_weight(names: &[String]) -> Option<usize> {
    WEIGHTS.iter().find_map(|word| names.iter().position(|name| stem(name) == *word))
}

/// The column that is named as a weight, or else the only spare one with numbers.
pub(super) fn weight_column(
    names: &[String],
    ends: [usize; 2],
    is_numeric: impl Fn(usize) -> bool,
) -> Result<Option<usize>, String> {
    if let Some(named) = named_weight(names) {
        return Ok(Some(named));
    }
    let one_way = one_way_column(names);
    let is_key =
        |name: &str| is_identifier(name) || ["", "edge", "index", "key"].contains(&&*stem(name));
    let is_spare = |&at: &usize| !ends.contains(&at) && Some(at) != one_way && !is_key(&names[at]);
    let mut spare = (0..names.len()).filter(is_spare).filter(|&at| is_numeric(at));
    match (spare.next(), spare.next()) {
        (Some(a), Some(b)) => Err(format!(
            "columns {} and {} could both be the weight; choose with --weight",
            names[a], names[b]
        )),
        (only, _) => Ok(only),
    }
}

/// Reads a cell of an edge list's `oneway` column, in any letter case: `1`, `true`, `yes` or `y`;
/// `0`, `false`, `no`, `n` or a blank. Anything else is `None`.
///
/// ```
/// let cells = ["Yes", "", "maybe"].map(planum_io::parse_one_way);
/// assert_eq!(cells, [Some(true), Some(false), None]);
/// ```
pub fn parse_one_way(text: &str) -> Option<bool> {
    match &*text.trim_ascii().to_ascii_lowercase() {
        "1" | "true" | "yes" | "y" => Some(true),
        "" | "0" | "false" | "no" | "n" => Some(false),
        _ => None,
    }
}

/// The columns of an edge list, counted from 0. See [`find_edge_columns`] for an example.
#[derive(Debug, Clone, PartialEq, Eq)]
#[non_exhaustive]
pub struct EdgeColumns {
    /// Those that name the nodes from which and to which an edge runs.
    pub ends: [usize; 2],
    /// That of the weights, if there is one.
    pub weight: Option<usize>,
    /// That which [`parse_one_way`] reads, if there is one.
    pub one_way: Option<usize>,
    /// What was assumed.
    pub notes: Vec<Note>,
}

/// Finds the columns of an edge list that is not in a file, by the rules for files.
///
/// `sample` holds its first rows as text, with a null as empty text; 100 are looked at. The ends have
/// names such as `source` and `target`, or else are the first two columns. The weight has a name such
/// as `cost`, or else is the only other column with numbers that is no id or index.
///
/// # Errors
/// If there are fewer than two columns, or two could be the weight.
///
/// ```
/// let header = ["id", "source", "target"].map(String::from);
/// let sample = [["1", "20", "30"].map(String::from).to_vec()];
/// let columns = planum_io::find_edge_columns(&header, &sample)?;
/// assert_eq!((columns.ends, columns.weight, columns.one_way), ([1, 2], None, None));
/// # Ok::<(), planum_io::Error>(())
/// ```
pub fn find_edge_columns(header: &[String], sample: &[Vec<String>]) -> Result<EdgeColumns, Error> {
    let refuse = |cause| Fault::new(cause).in_file("the table");
    let [first, second, ..] = header else {
        let found = counted(header.len() as u64, "column");
        return Err(refuse(format!("it has {found}, but an edge needs two ends")));
    };
    let mut notes = Notes::default();
    let ends = named_ends(header).unwrap_or_else(|| {
        notes.assume(format!("took the columns {first},{second} for the ends"));
        [0, 1]
    });
    let is_numeric = |at: usize| {
        let mut cells = sample.iter().take(SAMPLE_ROWS).filter_map(|row| row.get(at));
        cells.any(|cell| looks_numeric(cell.trim().as_bytes()))
    };
    let weight = weight_column(header, ends, is_numeric).map_err(refuse)?;
    if let (Some(at), None) = (weight, named_weight(header)) {
        notes.assume(format!("took the column {} for the weight", header[at]));
    }
    Ok(EdgeColumns { ends, weight, one_way: one_way_column(header), notes: notes.0 })
}
