//! DIMACS `.gr` and TNTP: numbered nodes and one arc a line.

use super::columns::find_column;
use super::count;
use super::edges::EdgeList;
use crate::base::error::{Fault, counted, quoted};
use crate::base::number::Notation;
use crate::base::options::Column;
use crate::base::text::{self, lines, words};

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

pub(crate) fn is_tntp(text: &[u8]) -> bool {
    lines(text)
        .take(30)
        .any(|(_, line)| line.to_ascii_uppercase().starts_with(b"<END OF METADATA>"))
}

pub(crate) fn is_dimacs(text: &[u8]) -> bool {
    lines(text)
        .map(|(_, line)| words(line))
        .find(|words| words.first() != Some(&&b"c"[..]))
        .is_some_and(|words| words.starts_with(&[b"p", b"sp"]))
}

pub(crate) fn dimacs(text: &[u8]) -> Result<EdgeList, Fault> {
    let (mut list, mut announced) = (EdgeList::default(), None);
    for (number, line) in lines(text) {
        match words(line)[..] {
            [b"c", ..] => {}
            [b"p", b"sp", nodes, arcs] if announced.is_none() => {
                let (nodes, arcs) = count(nodes)
                    .zip(count(arcs))
                    .ok_or_else(|| Fault::at(number, "expected \"p sp NODES ARCS\""))?;
                (list.declared, announced) = (nodes, Some((arcs, number)));
            }
            [b"a", from, to, weight] => add_arc(&mut list, [from, to], weight, number)?,
            _ => {
                return Err(Fault::at(
                    number,
                    format!("expected \"a FROM TO WEIGHT\", but found {}", quoted(line)),
                ));
            }
        }
    }
    finish(list, announced)
}

pub(crate) fn tntp(text: &[u8], weight: Option<&Column>) -> Result<EdgeList, Fault> {
    let (mut list, mut announced) = (EdgeList::default(), None);
    let (mut names, mut column) = (TNTP_COLUMNS.map(str::to_owned).to_vec(), None);
    for (number, line) in lines(text) {
        if let Some(tag) = line.strip_prefix(b"<") {
            let tag = text::decode(tag).to_ascii_uppercase();
            let (key, value) = tag.split_once('>').unwrap_or((&tag, ""));
            let value = || {
                count(value.trim().as_bytes())
                    .ok_or_else(|| Fault::at(number, format!("<{key}> needs a whole number")))
            };
            match key {
                "NUMBER OF NODES" => list.declared = value()?,
                "FIRST THRU NODE" => list.first_through = value()?,
                "NUMBER OF LINKS" => announced = Some((value()?, number)),
                _ => {}
            }
        } else if let Some(comment) = line.strip_prefix(b"~") {
            let header: Vec<_> = text::decode(comment)
                .split('\t')
                .map(|name| name.trim().to_owned())
                .filter(|name| !name.is_empty())
                .collect();
            if header.len() > TNTP_LENGTH {
                names = header;
            }
        } else {
            let chosen =
                || weight.map_or(Ok(TNTP_LENGTH), |weight| find_column(weight, &names, "--weight"));
            let at = column.map_or_else(chosen, Ok).map_err(|cause| Fault::at(number, cause))?;
            column = Some(at);
            let fields = words(line);
            if fields.len() <= at.max(1) {
                return Err(Fault::at(
                    number,
                    format!(
                        "the arc has {}, too few for its weight",
                        counted(fields.len() as u64, "field")
                    ),
                ));
            }
            add_arc(&mut list, [fields[0], fields[1]], fields[at], number)?;
        }
    }
    finish(list, announced)
}

fn add_arc(list: &mut EdgeList, ends: [&[u8]; 2], weight: &[u8], line: u64) -> Result<(), Fault> {
    let [from, to] = ends.map(|end| {
        let id = count(end)
            .filter(|&id| id > 0)
            .ok_or_else(|| Fault::at(line, format!("{} is not a node number", quoted(end))))?;
        // Only DIMACS promises numbers with no gaps.
        if id > list.declared && list.first_through == 0 && list.declared > 0 {
            return Err(Fault::at(
                line,
                format!(
                    "there is no node {id}: the file declares {}",
                    counted(list.declared, "node")
                ),
            ));
        }
        Ok(id.to_string())
    });
    list.link([&from?, &to?], Some((weight, Notation::POINT)))
        .map_err(|cause| Fault::at(line, cause))
}

fn finish(mut list: EdgeList, announced: Option<(u64, u64)>) -> Result<EdgeList, Fault> {
    let found = list.edges.len() as u64;
    if let Some((arcs, line)) = announced.filter(|&(arcs, _)| arcs != found) {
        return Err(Fault::at(
            line,
            format!("the file announces {} but has {found}", counted(arcs, "arc")),
        ));
    }
    (list.is_weighted, list.one_way) = (true, Some(vec![true; list.edges.len()]));
    Ok(list)
}
