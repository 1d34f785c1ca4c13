//! The places of a network's nodes.

use super::network::whole;
use super::whole::read_rows;
use crate::base::error::{Error, Fault, quoted};
use crate::base::input::Input;
use crate::base::options::{Column, ReadOptions};
use crate::base::text::{lines, words};
use crate::formats::network::edges::EdgeList;
use crate::model::rows::Rows;

/// Reads where the nodes of `list` are, from a table, a DIMACS `.co` or a TNTP node file, or named
/// point features. Nodes with no edge are added to the list. It returns the rows, and for each node
/// of the list the position of its row.
///
/// # Errors
/// If the input is unreadable, or a node has no row or two.
///
/// ```
/// use planum_io::{Input, Map, ReadOptions, read_map, read_nodes};
///
/// let edges = Input::bytes("edges.csv", "p,q,1\n");
/// let Map::Edges(mut list) = read_map(edges, &ReadOptions::default(), None)? else { panic!() };
/// let (_, positions) = read_nodes(Input::bytes("nodes.csv", "id,x,y\nq,0,0\np,1,1\n"), &mut list)?;
/// assert_eq!(positions, [1, 0]);
/// # Ok::<(), planum_io::Error>(())
/// ```
pub fn read_nodes(input: Input, list: &mut EdgeList) -> Result<(Rows<2>, Vec<usize>), Error> {
    let (name, mut options) = (input.name().to_owned(), ReadOptions::default());
    let again = input.replayer();
    let (_, mut text) = whole(input, &options)?;
    if lines(&text).take(100).any(|(_, line)| words(line).starts_with(&[b"p", b"aux"])) {
        text = as_table(&text);
    }
    let rows = read_rows::<2>(again(text.clone()), &options).or_else(|error| {
        // With no header, a node's id comes before its coordinates.
        (options.columns, options.header) =
            (vec![Column::Number(2), Column::Number(3)], Some(false));
        let has_three = |rows: &Rows<2>| rows.fields(0).is_some_and(|fields| fields.len() == 3);
        read_rows(again(text), &options).ok().filter(has_three).ok_or(error)
    })?;

    // The ids are the first column or attribute that accounts for the most nodes.
    let attributes = |position| {
        let features = rows.features().filter(|features| features.len() == rows.len())?;
        Some(
            features
                .get(position)
                .attributes()
                .into_iter()
                .map(|(_, value)| value.to_text())
                .collect(),
        )
    };
    let fields = |position| {
        rows.fields(rows.index(position)).or_else(|| attributes(position)).unwrap_or_default()
    };
    let mut table: Vec<Vec<String>> = (0..rows.len()).map(fields).collect();
    table.iter_mut().enumerate().for_each(|(position, row)| row.extend(rows.source(position).name));
    let id =
        |position: usize, column: usize| table[position].get(column).map_or("", |id| id.trim());
    let accounted = |&column: &usize| {
        let found = (0..table.len()).filter_map(|position| list.known(id(position, column)));
        found.collect::<std::collections::HashSet<_>>().len()
    };
    let column = (0..table.first().map_or(0, Vec::len)).rev().max_by_key(accounted).unwrap_or(0);

    let mut positions = Vec::new();
    for position in 0..table.len() {
        let node = list.add(id(position, column));
        positions.resize(list.names().len(), None);
        if positions[node].replace(position).is_some() {
            let cause = format!("node {} is listed twice", quoted(id(position, column).as_bytes()));
            return Err(
                Fault { line: rows.source(position).line, ..Fault::new(cause) }.in_file(&name)
            );
        }
    }
    let place = |(node, id): (usize, &String)| {
        let missing = || {
            Fault::new(format!("node {} of the network is not listed", quoted(id.as_bytes())))
                .in_file(&name)
        };
        positions.get(node).copied().flatten().ok_or_else(missing)
    };
    let positions = list.names().iter().enumerate().map(place).collect::<Result<_, _>>()?;
    Ok((rows, positions))
}

/// A DIMACS `.co` file as a plain table, with every line where it was.
fn as_table(text: &[u8]) -> Vec<u8> {
    let (mut table, mut written) = (Vec::new(), 1);
    for (number, line) in lines(text) {
        table.resize(table.len() + (number - written) as usize, b'\n');
        written = number;
        table.extend(match line[0] {
            b'c' => &[][..],
            b'p' => b"id x y",
            _ => line.strip_prefix(b"v").unwrap_or(line),
        });
    }
    table
}
