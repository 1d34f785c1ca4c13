//! Reads networks, grids and queries, each found from its content.

use super::detect;
use super::whole::{read_features, read_rows};
use crate::base::error::{Error, Fault};
use crate::base::format::Format;
use crate::base::input::Input;
use crate::base::options::{Column, ReadOptions};
use crate::formats::network::edges::EdgeList;
use crate::formats::network::grid::GridMap;
use crate::formats::network::links::Links;
use crate::formats::network::{arcs, grid, links};
use crate::model::features::Features;
use crate::model::rows::Rows;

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
pub(super) fn whole(input: Input, options: &ReadOptions) -> Result<(Format, Vec<u8>), Error> {
    let name = input.name().to_owned();
    let read = || {
        let (format, opened) = detect::open(input, options)?;
        let bytes = opened.read_all()?;
        let table = match format {
            #[cfg(feature = "xlsx")]
            Format::Xlsx => Some(crate::formats::xlsx::to_csv(&bytes, &mut Default::default())?),
            #[cfg(feature = "parquet")]
            Format::Parquet => {
                crate::formats::parquet::to_csv(Input::bytes(&name, bytes.clone()).unpack()?.1)?
            }
            _ => None,
        };
        Ok(table.map_or((format, bytes), |text| (Format::Table, text)))
    };
    read().map_err(|fault: Fault| fault.in_file(&name))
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
    if format != Format::Table {
        return read_rows(Input::bytes(&name, text), &options).map(Queries::Places);
    }
    let links = Links::new(&text, &options).map_err(|fault| fault.in_file(&name))?;
    let is_wide = links.rows().take(links::SAMPLE).any(|(_, row)| row.filled(&text) >= 4);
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
