//! The places of a network's nodes.

use super::detect;
use super::supply::Supply;
use super::whole::read_rows;
use crate::base::error::{Error, Fault, quoted};
use crate::base::format::Format;
use crate::base::input::Input;
use crate::base::names::{is_called, is_row_id, mentions};
use crate::base::options::{Column, ReadOptions, Want};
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
    read_nodes_with(input, list, &ReadOptions::default())
}

/// As [`read_nodes`], with options.
///
/// # Errors
/// If the input is unreadable, or a node has no row or two.
///
/// ```
/// use planum_io::{Input, Map, ReadOptions, read_map, read_nodes_with};
///
/// let mut options = ReadOptions::default();
/// let Map::Edges(mut list) = read_map(Input::bytes("edges", "p,q,1\n"), &options, None)? else { panic!() };
/// options.skip_invalid = true;
/// let nodes = Input::bytes("nodes", "id,x,y\nq,0,0\nlost,?,?\np,1,1\n");
/// assert_eq!(read_nodes_with(nodes, &mut list, &options)?.1, [1, 0]);
/// # Ok::<(), planum_io::Error>(())
/// ```
pub fn read_nodes_with(
    input: Input,
    list: &mut EdgeList,
    options: &ReadOptions,
) -> Result<(Rows<2>, Vec<usize>), Error> {
    let (name, replay) = (input.name().to_owned(), input.replayer()?);
    let options = &with_layer(&replay, options, &["nodes", "vertices"]);
    let mut detected = detect::open(replay()?, options).map_err(|fault| fault.in_file(&name))?;
    let head = if detected.format == Format::Table { &detected.input.head[..] } else { &[] };
    let (is_dimacs, is_tntp) = (is_dimacs(head), is_tntp(head));
    let text = (is_dimacs || is_tntp).then(|| detected.input.read_all()).transpose();
    let text = text.map_err(|error| Fault::from(error).in_file(&name))?;
    let text = text.map(|text| as_table(&text, is_dimacs));
    let again = || text.as_ref().map_or_else(&replay, |text| Ok(Input::bytes(&name, text.clone())));
    let mut options = ReadOptions {
        delimiter: options.delimiter.or(text.as_ref().map(|_| b' ')),
        ..options.clone()
    };
    let mut rows = read_rows::<2>(again()?, &options).or_else(|error| {
        // With no header, a node's id comes before its coordinates.
        (options.columns, options.header) =
            (vec![Column::Number(2), Column::Number(3)], Some(false));
        let has_three = |rows: &Rows<2>| rows.fields(0).is_some_and(|fields| fields.len() == 3);
        read_rows(again()?, &options).ok().filter(has_three).ok_or(error)
    })?;

    // The ids are the column or attribute that accounts for the most nodes.
    let attributes = |position| {
        let features = rows.features().filter(|features| features.len() == rows.len())?;
        let feature = features.get(position);
        let values = feature.attributes().into_iter().map(|(_, value)| value);
        Some(values.chain(feature.id()).map(|value| value.to_text()).collect())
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
    let counts: Vec<usize> =
        (0..table.first().map_or(0, Vec::len)).map(|column| accounted(&column)).collect();
    let keys = || {
        Some(rows.features()?.iter().next()?.attributes().into_iter().map(|(key, _)| key).collect())
    };
    let names: Vec<String> = rows.header().map(<[_]>::to_vec).or_else(keys).unwrap_or_default();
    let rank = |&column: &usize| {
        names.get(column).map_or(if names.is_empty() { 2 } else { 3 }, |name| rank(name))
    };
    let mut best: Vec<usize> =
        (0..counts.len()).filter(|&column| counts.iter().max() == Some(&counts[column])).collect();
    best.sort_by_key(rank);
    let column = best.first().copied().unwrap_or(0);
    let differs = |other: &&usize| {
        rank(other) < 4 && (0..table.len()).any(|row| id(row, **other) != id(row, column))
    };
    if let (Some(own), Some(other)) =
        (names.get(column), best.iter().find(differs).and_then(|&other| names.get(other)))
    {
        rows.notes.assume(format!(
            "took the column {own} for the ids of the nodes, though \"{other}\" names them too"
        ));
    }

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

/// The options with the first of these `layers` that a workbook or a GeoPackage has, unless they choose one.
pub(super) fn with_layer(
    again: &impl Fn() -> Result<Input, Error>,
    options: &ReadOptions,
    layers: &[&str],
) -> ReadOptions {
    let opens = |options: &ReadOptions| {
        let detected = again().ok().and_then(|input| detect::open(input, options).ok());
        let layered =
            detected.filter(|found| matches!(found.format, Format::Xlsx | Format::GeoPackage));
        layered.is_some_and(|found| {
            Supply::<2>::open(found, Want::Edges, false, &mut Default::default()).is_ok()
        })
    };
    let mut tried = layers
        .iter()
        .map(|&layer| ReadOptions { layer: Some(layer.to_owned()), ..options.clone() });
    tried.find(|tried| options.layer.is_none() && opens(tried)).unwrap_or_else(|| options.clone())
}

/// Lower for a likelier name of the nodes' ids.
fn rank(name: &str) -> u8 {
    match name {
        _ if mentions(name, &["node", "vertex"]) => 0,
        _ if is_called(name, &["id", "osmid"]) => 1,
        _ if is_row_id(name) => 3,
        _ if is_called(name, &["x", "y", "lon", "lat", "longitude", "latitude"]) => 4,
        _ => 2,
    }
}

fn is_dimacs(head: &[u8]) -> bool {
    lines(head).take(100).any(|(_, line)| words(line).starts_with(&[b"p", b"aux"]))
}

/// TNTP ends each row with a semicolon, and divides it by any white space.
fn is_tntp(head: &[u8]) -> bool {
    let is_row = |line: &[u8]| {
        line.ends_with(b";") && !line[..line.len() - 1].contains(&b';') && words(line).len() >= 3
    };
    lines(head).take(3).any(|(_, line)| is_row(line))
}

/// A DIMACS `.co` or a TNTP node file as a plain table, with every line where it was.
fn as_table(text: &[u8], is_dimacs: bool) -> Vec<u8> {
    let (mut table, mut written) = (Vec::new(), 1);
    for (number, line) in lines(text) {
        table.resize(table.len() + (number - written) as usize, b'\n');
        written = number;
        table.extend(match (line[0], is_dimacs) {
            (b'c', true) | (b'<', false) => &[][..],
            (b'p', true) => b"id x y",
            (b'v', true) => &line[1..],
            _ => {
                let line = line.strip_prefix(b"~").unwrap_or(line);
                line.strip_suffix(b";").unwrap_or(line)
            }
        });
    }
    table
}
