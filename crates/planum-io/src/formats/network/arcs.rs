//! DIMACS `.gr`, TNTP and Matrix Market: numbered nodes and one arc a line.

use super::count;
use super::edges::EdgeList;
use crate::base::error::{Fault, counted, quoted};
use crate::base::number::Notation;
use crate::base::options::{Column, ReadOptions};
use crate::base::text::{self, lines, words};
use crate::table::Sample;

/// The columns of a TNTP file that does not name its own.
const TNTP_COLUMNS: [&str; 10] = [
    "init_node",
    "term_node",
    "capacity",
    "length",
    "free_flow_time",
    "b",
    "power",
    "speed",
    "toll",
    "link_type",
];
const TNTP_LENGTH: usize = 3;

pub(crate) fn is_tntp(head: &[u8]) -> bool {
    let tags = lines(head).take(50).filter(|(_, line)| line.starts_with(b"<"));
    tags.map(|(_, line)| tag(line).0)
        .any(|key| key == "END OF METADATA" || key == "NUMBER OF LINKS")
}

pub(crate) fn is_dimacs(head: &[u8]) -> bool {
    lines(head)
        .map(|(_, line)| words(line))
        .find(|words| words.first() != Some(&&b"c"[..]))
        .is_some_and(|words| words.starts_with(&[b"p", b"sp"]))
}

pub(crate) fn is_matrix_market(head: &[u8]) -> bool {
    let banner = head.strip_prefix(b"%").map(|rest| rest.strip_prefix(b"%").unwrap_or(rest));
    banner
        .and_then(|rest| rest.get(..12))
        .is_some_and(|word| word.eq_ignore_ascii_case(b"MatrixMarket"))
}

pub(crate) fn dimacs(text: &[u8], options: &ReadOptions) -> Result<EdgeList, Fault> {
    let (mut list, mut announced) = (EdgeList::of_arcs(), None);
    for (number, line) in lines(text) {
        match words(line)[..] {
            [b"c", ..] => {}
            [b"p", b"sp", nodes, arcs] if announced.is_none() => {
                let (nodes, arcs) = count(nodes)
                    .zip(count(arcs))
                    .ok_or_else(|| Fault::at(number, "expected \"p sp NODES ARCS\""))?;
                (list.declared, announced) = (nodes, Some((arcs, number)));
            }
            [b"a", from, to, weight] => list.add_numbered([from, to], weight, false, number)?,
            _ => {
                let cause = format!("expected \"a FROM TO WEIGHT\", but found {}", quoted(line));
                return Err(Fault::at(number, cause));
            }
        }
    }
    list.counted(announced, options)
}

/// The entry in row `i` and column `j` is the arc from `i` to `j`, and in a symmetric matrix also back.
pub(crate) fn matrix_market(text: &[u8], options: &ReadOptions) -> Result<EdgeList, Fault> {
    let banner = lines(text).next().map(|(_, line)| line.to_ascii_lowercase()).unwrap_or_default();
    let [
        _,
        b"matrix",
        b"coordinate",
        field @ (b"real" | b"double" | b"integer" | b"pattern"),
        symmetry @ (b"general" | b"symmetric"),
    ] = words(&banner)[..]
    else {
        return Err(Fault::at(
            1,
            "a network needs a coordinate matrix, real, integer or pattern, and general or symmetric",
        ));
    };
    let (mut list, mut announced) = (EdgeList::of_arcs(), None);
    list.is_weighted = field != b"pattern";
    for (number, line) in lines(text).filter(|(_, line)| !line.starts_with(b"%")) {
        let refuse = |expected| {
            Fault::at(number, format!("expected {expected}, but found {}", quoted(line)))
        };
        match (announced, &words(line)[..]) {
            (None, &[rows, columns, entries]) if rows == columns => {
                let (nodes, entries) =
                    count(rows).zip(count(entries)).ok_or_else(|| refuse("three counts"))?;
                (list.declared, announced) = (nodes, Some((entries, number)));
            }
            (None, _) => return Err(refuse("the size of a square matrix")),
            (_, &[from, to]) if !list.is_weighted => {
                list.add_numbered([from, to], b"1", symmetry == b"symmetric", number)?
            }
            (_, &[from, to, weight]) if list.is_weighted => {
                list.add_numbered([from, to], weight, symmetry == b"symmetric", number)?
            }
            _ => return Err(refuse("a row, a column and their entry")),
        }
    }
    list.counted(announced, options)
}

/// The key and the value of a line such as `<NUMBER OF NODES> 24`.
fn tag(line: &[u8]) -> (String, String) {
    let line = text::decode(&line[1..]).to_ascii_uppercase();
    let (key, value) = line.split_once('>').unwrap_or((&line, ""));
    (
        key.split_whitespace().collect::<Vec<_>>().join(" "),
        value.split_whitespace().next().unwrap_or_default().to_owned(),
    )
}

/// The names in a TNTP comment, if they can be those of so many fields. Names may hold spaces, if
/// tabs divide them.
fn tntp_names(comment: &[u8], fields: usize) -> Option<Vec<String>> {
    let comment = text::decode(comment);
    let split = |marks: &[char]| -> Vec<String> {
        comment
            .split(marks)
            .map(str::trim)
            .filter(|name| !name.is_empty())
            .map(str::to_owned)
            .collect()
    };
    let by_tabs = Some(split(&['\t', ';'])).filter(|names| names.len() > TNTP_LENGTH);
    by_tabs.or_else(|| Some(split(&['\t', ';', ' '])).filter(|names| names.len() == fields))
}

pub(crate) fn tntp(
    text: &[u8],
    options: &ReadOptions,
    weight: Option<&Column>,
) -> Result<EdgeList, Fault> {
    let (mut list, mut announced, mut nodes) = (EdgeList::of_arcs(), None, 0);
    let (mut comments, mut column) = (Vec::new(), None);
    for (number, line) in lines(text) {
        let fields = words(line);
        if line.starts_with(b"<") {
            let (key, value) = tag(line);
            let value = || {
                count(value.as_bytes())
                    .ok_or_else(|| Fault::at(number, format!("<{key}> needs a whole number")))
            };
            match key.as_str() {
                "NUMBER OF NODES" => nodes = value()?,
                "FIRST THRU NODE" => list.first_through = value().unwrap_or(0),
                "NUMBER OF LINKS" => announced = value().ok().map(|links| (links, number)),
                _ => {}
            }
        } else if let Some(comment) = line.strip_prefix(b"~") {
            comments.extend(column.is_none().then_some(comment));
        } else if !fields.is_empty() {
            let chosen = |weight| {
                let names =
                    comments.iter().rev().find_map(|comment| tntp_names(comment, fields.len()));
                let names = names.unwrap_or_else(|| TNTP_COLUMNS.map(str::to_owned).to_vec());
                let found =
                    Sample::named(&names, std::iter::empty::<[String; 0]>()).resolve(weight);
                found.map_err(|cause| Fault::at(number, format!("--weight: {cause}")))
            };
            let at = column.map_or_else(|| weight.map_or(Ok(TNTP_LENGTH), chosen), Ok)?;
            column = Some(at);
            if fields.len() <= at.max(1) {
                let found = counted(fields.len() as u64, "field");
                return Err(Fault::at(
                    number,
                    format!("the arc has {found}, too few for its weight"),
                ));
            }
            let id = |end: &[u8]| {
                count(end).map_or_else(|| text::decode(end).into_owned(), |id| id.to_string())
            };
            list.add_arc([&id(fields[0]), &id(fields[1])], fields[at], false, number)?;
        }
    }
    // The count tells which nodes there are only if their ids have no gaps.
    if list.names().iter().all(|name| name.parse().is_ok_and(|id| (1..=nodes).contains(&id))) {
        list.declared = nodes;
    }
    list.counted(announced, options)
}

impl EdgeList {
    fn of_arcs() -> Self {
        let mut list = Self::default();
        (list.is_weighted, list.one_way) = (true, Some(Vec::new()));
        list
    }

    /// Its ends are among the numbers that the file declares.
    fn add_numbered(
        &mut self,
        ends: [&[u8]; 2],
        weight: &[u8],
        is_two_way: bool,
        line: u64,
    ) -> Result<(), Fault> {
        let [from, to] = ends.map(|end| match count(end) {
            None | Some(0) => Err(format!("{} is not a node number", quoted(end))),
            Some(id) if id > self.declared && self.declared > 0 => Err(format!(
                "there is no node {id}: the file declares {}",
                counted(self.declared, "node")
            )),
            Some(id) => Ok(id.to_string()),
        });
        let at_line = |cause| Fault::at(line, cause);
        self.add_arc([&from.map_err(at_line)?, &to.map_err(at_line)?], weight, is_two_way, line)
    }

    fn add_arc(
        &mut self,
        ends: [&str; 2],
        weight: &[u8],
        is_two_way: bool,
        line: u64,
    ) -> Result<(), Fault> {
        let refuse = |cause| {
            let [from, to] = ends.map(|end| quoted(end.as_bytes()));
            Fault::at(line, format!("the weight from {from} to {to}: {cause}"))
        };
        let cost = Notation::POINT.parse(weight).map_err(refuse)?.to_f64();
        if cost < 0.0 {
            return Err(refuse(format!("{} is negative", quoted(weight))));
        }
        let nodes = ends.map(|end| self.add(end));
        self.link(nodes, [Some(cost), Some(cost).filter(|_| is_two_way)], |_| ());
        Ok(())
    }

    /// A file with fewer or more arcs than it announces is cut short, or is not what it seems.
    fn counted(
        mut self,
        announced: Option<(u64, u64)>,
        options: &ReadOptions,
    ) -> Result<Self, Fault> {
        let found = self.edges.len() as u64;
        if let Some((arcs, line)) = announced.filter(|&(arcs, _)| arcs != found) {
            let cause = format!("the file announces {} but has {found}", counted(arcs, "arc"));
            if !options.skip_invalid {
                return Err(Fault::at(line, format!("{cause}; --skip-invalid reads it anyway")));
            }
            self.notes.assume(cause);
        }
        Ok(self)
    }
}
