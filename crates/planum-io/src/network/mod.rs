//! The files that paths are found in: edge lists, road networks and grids.

mod arcs;
mod edges;
mod grid;
mod links;
mod nodes;
pub(crate) mod scenario;

pub use edges::EdgeList;
pub use grid::GridMap;
pub use links::{Queries, read_queries};
pub use nodes::read_nodes;

use crate::error::Fault;
use crate::text::{after_line_end, line_end};
use crate::{Column, Error, Features, Format, Input, ReadOptions, read_features};

/// What [`read_map`] found.
#[derive(Debug)]
#[non_exhaustive]
pub enum Map {
    /// An edge list: a table, DIMACS `.gr` or TNTP.
    Edges(EdgeList),
    /// Geometries, whose lines are the network.
    Lines(Features),
    /// A Moving AI `.map`.
    Grid(GridMap),
}

/// Reads a network or a grid, found from its content.
///
/// In a table, `options.columns` may name the columns of the two ends. `weight` chooses the column
/// of weights of a table or a TNTP file.
///
/// # Errors
/// If the input is unreadable or ambiguous, or a weight is negative or not finite.
///
/// ```
/// use planum_io::{Input, Map, ReadOptions, read_map};
///
/// let file = Input::bytes("roads.csv", "from,to,km\nOslo,Bergen,463\n");
/// let Map::Edges(list) = read_map(file, &ReadOptions::default(), None)? else { panic!() };
/// assert_eq!((list.names(), &list.edges[..]), (&["Oslo".into(), "Bergen".into()][..], &[(0, 1, 463.0)][..]));
/// # Ok::<(), planum_io::Error>(())
/// ```
pub fn read_map(
    input: Input,
    options: &ReadOptions,
    weight: Option<&Column>,
) -> Result<Map, Error> {
    let name = input.name().to_owned();
    let again = input.replayer();
    let (format, text) = whole(input, options)?;
    let map = if format != Format::Table || links::holds_geometry(&text) {
        let options = ReadOptions { format: Some(format), ..options.clone() };
        return read_features(again(text), &options).map(Map::Lines);
    } else if grid::starts_file(&text) {
        grid::read(&text).map(Map::Grid)
    } else if arcs::is_tntp(&text) {
        arcs::tntp(&text, weight).map(Map::Edges)
    } else if arcs::is_dimacs(&text) {
        arcs::dimacs(&text).map(Map::Edges)
    } else {
        links::edge_list(&text, options, weight).map(Map::Edges)
    };
    map.map_err(|fault| fault.in_file(&name))
}

/// The format, and all the text with compression and UTF-16 undone. A workbook, and Parquet
/// without geometries, become a table.
fn whole(input: Input, options: &ReadOptions) -> Result<(Format, Vec<u8>), Error> {
    let name = input.name().to_owned();
    let read = || {
        let opened = input.unpack(options)?;
        let (format, bytes) = (opened.format, opened.read_all()?);
        let table = match format {
            Format::Xlsx => Some(crate::xlsx::to_csv(&bytes, &mut Default::default())?),
            Format::Parquet => {
                crate::parquet::to_csv(Input::bytes(&name, bytes.clone()).unpack(options)?)?
            }
            _ => None,
        };
        Ok(table.map_or((format, bytes), |text| (Format::Table, text)))
    };
    read().map_err(|fault: Fault| fault.in_file(&name))
}

/// The lines that are not blank, trimmed, each with its number.
fn lines(text: &[u8]) -> impl Iterator<Item = (u64, &[u8])> {
    let mut at = 0;
    let all = std::iter::from_fn(move || {
        let (start, end) = (at, line_end(text, at));
        at = after_line_end(text, end);
        (start < text.len()).then(|| text[start..end].trim_ascii())
    });
    (1..).zip(all).filter(|(_, line)| !line.is_empty() && *line != b"\x1a")
}

fn words(line: &[u8]) -> Vec<&[u8]> {
    line.split(|&byte| byte.is_ascii_whitespace() || byte == b';')
        .filter(|word| !word.is_empty())
        .collect()
}

fn count(word: &[u8]) -> Option<u64> {
    std::str::from_utf8(word).ok()?.parse().ok()
}
