//! Decides which columns of an edge list name the two ends.

use super::sample::Sample;
use crate::base::error::counted;
use crate::base::names::{is_identifier, is_row_id, mentions, words};
use crate::base::note::Notes;
use crate::base::number::looks_numeric;
use crate::base::options::ReadOptions;
use crate::model::cell;

const ENDS: [[&str; 2]; 13] = [
    ["from", "to"],
    ["source", "target"],
    ["u", "v"],
    ["source", "destination"],
    ["src", "dst"],
    ["start", "end"],
    ["start", "goal"],
    ["origin", "destination"],
    ["tail", "head"],
    ["1", "2"],
    ["init", "term"],
    ["a", "b"],
    ["f", "t"],
];
/// With one of these, `start_x` or `end_time` names no node.
const NO_NODES: &[&str] = &[
    "x",
    "y",
    "z",
    "lat",
    "lon",
    "lng",
    "long",
    "latitude",
    "longitude",
    "easting",
    "northing",
    "time",
    "date",
    "at",
    "year",
    "m",
    "cost",
    "weight",
    "length",
];

/// A name in lower case, without its unit or such words as `node` and `id`.
fn stem(name: &str) -> String {
    let joined = words(name).concat().replace("node", "").replace("vertex", "");
    joined.strip_suffix("id").unwrap_or(&joined).to_owned()
}

/// The columns that are called as the ends of an edge, and whether only those of networks are.
pub(crate) fn named_ends(names: &[String]) -> Option<([usize; 2], bool)> {
    let stems: Vec<_> = names.iter().map(|name| stem(name)).collect();
    ENDS.iter().find_map(|pair| {
        let [from, to] = pair.map(|end| stems.iter().position(|stem| stem == end));
        let ends = [from?, to?];
        let says_node = ends.iter().all(|&end| names[end].to_lowercase().contains("node"));
        // `f` and `t` stand for ends only as in `FNODE` and `TNODE`.
        // Columns that are numbered from 0 are not the ends 1 and 2.
        let is_plain = (says_node || pair[0] != "f")
            && !(pair[0] == "1" && stems.iter().any(|stem| stem == "0"));
        is_plain.then_some((ends, says_node || matches!(pair[1], "target" | "v")))
    })
}

/// Whether this line is a header that names the ends.
pub(crate) fn names_ends(line: &[String]) -> bool {
    // `a,b` with nothing else is a row of two nodes.
    let is_row = line.len() == 2 && line.iter().all(|name| name.len() == 1);
    !is_row && !line.iter().any(|name| looks_numeric(name.as_bytes())) && named_ends(line).is_some()
}

/// Two names that differ only in a word for an end, such as `from_station` and `to_station`.
fn paired_ends(names: &[String]) -> Option<[usize; 2]> {
    let words: Vec<_> = names.iter().map(|name| words(name)).collect();
    let is_node = |&column: &usize| !mentions(&names[column], NO_NODES);
    (0..names.len()).filter(is_node).find_map(|from| {
        ENDS.iter().find_map(|[first, second]| {
            let with = |end: &str| {
                let mut other = words[from].clone();
                end.clone_into(other.iter_mut().find(|word| word == first)?);
                words.iter().position(|words| *words == other)
            };
            Some([from, with(second)?]).filter(|_| *first != "1" || with("0").is_none())
        })
    })
}

impl Sample<'_> {
    /// The stated ends, or the named ones, or the first two columns after those that number the rows.
    pub fn ends(&self, options: &ReadOptions, notes: &mut Notes) -> Result<[usize; 2], String> {
        let names = self.header.unwrap_or_default();
        match &options.columns[..] {
            [] => {}
            [from, to] => return Ok([self.resolve(from)?, self.resolve(to)?]),
            _ => return Err("--columns takes the two columns that name the ends".to_owned()),
        }
        if let Some((ends, _)) = named_ends(names) {
            return Ok(ends);
        }
        if self.width < 2 {
            let found = counted(self.width as u64, "column");
            return Err(format!(
                "the table has {found}, but an edge needs two ends; --delimiter says what divides them"
            ));
        }
        // An id of something else is an end if the next column is one too, as in `person_id,friend_id`.
        let is_own_id = |&column: &usize| {
            column + 2 < names.len()
                && (is_row_id(&names[column])
                    || is_identifier(&names[column])
                        && !is_identifier(&names[column + 1])
                        && self.is_distinct(column)
                        && !self.is_called(column + 2, &super::costs::WEIGHTS))
        };
        let first = (0..).take_while(is_own_id).count();
        let ends = paired_ends(names).unwrap_or([first, first + 1]);
        if ends.iter().any(|&end| self.mostly(end, cell::starts_geometry)) {
            return Err(
                "found no two columns that name the ends; choose them with --columns".to_owned()
            );
        }
        let is_text = |column| !self.mostly(column, looks_numeric);
        if self.header.is_some() {
            notes.assume(format!(
                "took the columns {} for the ends; --columns chooses otherwise",
                self.list(&ends)
            ));
        } else if self.len() > 0 && (0..self.width).all(is_text) {
            notes.assume(
                "took the first row for an edge; --header yes makes it a header".to_owned(),
            );
        }
        Ok(ends)
    }
}
