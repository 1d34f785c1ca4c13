//! Reads networks, grids and queries, each found from its content.

use super::detect::{self, Detected};
use super::stream::Stream;
use super::whole::read_rows;
use crate::base::error::{Error, Fault};
use crate::base::format::Format;
use crate::base::input::Input;
use crate::base::note::Note;
use crate::base::options::{Column, ReadOptions, Want};
use crate::formats::network::edges::EdgeList;
use crate::formats::network::grid::GridMap;
use crate::formats::network::links::{self, Links};
use crate::formats::network::{arcs, grid, networkx};
use crate::model::features::Features;
use crate::model::rows::Rows;
use crate::table::{self, CostGrid};

/// What [`read_map`] found.
#[derive(Debug)]
#[non_exhaustive]
#[allow(clippy::large_enum_variant, reason = "one is made for a whole file")]
pub enum Map {
    /// Edges between named nodes: a table or features that name their ends, DIMACS `.gr`, TNTP or
    /// Matrix Market.
    Edges(EdgeList),
    /// Geometries, whose lines are the network. [`line_costs`](crate::line_costs) reads their
    /// directions and weights.
    Lines(Features),
    /// A Moving AI `.map`.
    Grid(GridMap),
}

/// Reads a network or a grid, found from its content.
///
/// In a table, `options.columns` may name the columns of the two ends. `weight` chooses the column
/// of weights of an edge list.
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
    open_map(input, options, weight).map(|(_, map)| map)
}

/// As [`read_map`], with the name of the format.
pub(super) fn open_map(
    input: Input,
    options: &ReadOptions,
    weight: Option<&Column>,
) -> Result<(&'static str, Map), Error> {
    let name = input.name().to_owned();
    let in_file = |fault: Fault| fault.in_file(&name);
    let all_rows = ReadOptions { keep_empty: true, ..options.clone() };
    let mut detected = detect::open(input, &all_rows).map_err(in_file)?;
    let (format, remarks) = (detected.format, detected.input.remarks.clone());
    let head =
        if format == Format::Table { std::mem::take(&mut detected.input.head) } else { Vec::new() };
    let mut text = || detected.input.read_all().map_err(|error| in_file(error.into()));
    let edges = |list: Result<EdgeList, Fault>| list.map(Map::Edges);
    let of_rows = |features| match links::edge_list(features, options, weight)? {
        Ok(list) => Ok(Map::Edges(list)),
        Err(lines) if options.keep_empty => Ok(Map::Lines(lines)),
        Err(mut lines) => Ok(lines.skip_empty().map(|()| Map::Lines(lines))?),
    };
    let (format, map) = if grid::starts_file(&head) {
        ("grid", grid::read(&text()?).map(Map::Grid))
    } else if arcs::is_tntp(&head) {
        ("tntp", edges(arcs::tntp(&text()?, options, weight)))
    } else if arcs::is_dimacs(&head) {
        ("dimacs", edges(arcs::dimacs(&text()?, options)))
    } else if arcs::is_matrix_market(&head) {
        ("matrix market", edges(arcs::matrix_market(&text()?, options)))
    } else if networkx::starts_file(&head) {
        ("networkx", networkx::read(&text()?, &all_rows).and_then(of_rows))
    } else {
        let features = rows(&name, detected)?;
        (features.attributes.dialect.unwrap_or(format.name()), of_rows(features))
    };
    let mut map = map.map_err(in_file)?;
    if let Map::Edges(list) = &mut map {
        list.notes.extend(remarks.take());
    }
    Ok((format, map))
}

/// Every row or feature, with or without a geometry.
fn rows(name: &str, detected: Detected) -> Result<Features, Error> {
    let options = detected.options.clone();
    let rows = Stream::<2>::of(name.to_owned(), detected, Want::Edges, false)?.collect(&options)?;
    rows.into_features(true).map_err(|fault| fault.in_file(name))
}

/// Reads a matrix of costs from delimited text. A cell is blocked if it is blank, `NA`, `nan` or `inf`, or
/// holds the number `blocked`.
///
/// # Errors
/// If the input is no text, its rows differ in length, or a cost is negative or no number.
///
/// ```
/// use planum_io::{Input, ReadOptions, read_cost_grid};
///
/// let grid = read_cost_grid(Input::bytes("marsh.csv", "1,9,1\n2,,1\n"), &ReadOptions::default(), None)?;
/// assert_eq!((grid.width, grid.costs[4]), (3, f64::INFINITY));
/// # Ok::<(), planum_io::Error>(())
/// ```
pub fn read_cost_grid(
    input: Input,
    options: &ReadOptions,
    blocked: Option<f64>,
) -> Result<CostGrid, Error> {
    let name = input.name().to_owned();
    let read = || {
        let (text, remarks) = plain_text(input, options)?;
        let mut grid = table::cost_grid(&text, options, blocked)?;
        grid.notes.extend(remarks);
        Ok(grid)
    };
    read().map_err(|fault: Fault| fault.in_file(&name))
}

/// The decoded text of a table, and the remarks on it.
fn plain_text(input: Input, options: &ReadOptions) -> Result<(Vec<u8>, Vec<Note>), Fault> {
    let mut detected = detect::open(input, options)?;
    if detected.format != Format::Table {
        let found = detected.format.name();
        return Err(Fault::new(format!("this must be delimited text, but it is {found}")));
    }
    Ok((detected.input.read_all()?, detected.input.remarks.take().all))
}

/// Some nodes of a network, or cells of a grid.
#[derive(Debug)]
#[non_exhaustive]
#[allow(clippy::large_enum_variant, reason = "one is made for a whole file")]
pub enum Stops {
    /// Their names, each with its line. The first may be a header.
    Names(Vec<(String, u64)>),
    /// Their places.
    Places(Rows<2>),
}

/// Reads a text with one name on each line, or else points. The remarks about the file come with them.
///
/// # Errors
/// If the input is unreadable or ambiguous.
///
/// ```
/// use planum_io::{Input, ReadOptions, Stops, read_stops};
///
/// let (stops, _) = read_stops(Input::bytes("depots.txt", "Oslo\nMo i Rana\n"), &ReadOptions::default())?;
/// assert!(matches!(stops, Stops::Names(names) if names[1].0 == "Mo i Rana"));
/// # Ok::<(), planum_io::Error>(())
/// ```
pub fn read_stops(input: Input, options: &ReadOptions) -> Result<(Stops, Vec<Note>), Error> {
    let (name, again) = (input.name().to_owned(), input.replayer()?);
    let error = match read_rows::<2>(again()?, options) {
        Ok(rows) if !rows.is_empty() => {
            let notes = rows.notes().to_vec();
            return Ok((Stops::Places(rows), notes));
        }
        Ok(_) => Fault::new("there are no names and no points").in_file(&name),
        Err(error) => error,
    };
    let text = plain_text(again()?, options).ok();
    let names = text.and_then(|(text, remarks)| {
        Some((Stops::Names(table::names(&text).filter(|all| !all.is_empty())?), remarks))
    });
    names.ok_or(error)
}

/// The starts and goals of many searches.
#[derive(Debug)]
#[non_exhaustive]
#[allow(clippy::large_enum_variant, reason = "one is made for a whole file")]
pub enum Queries {
    /// The names of two nodes, each pair with its line, or in a binary file its row from 1.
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
    read_queries_with(input, &ReadOptions::default()).map(|(queries, _)| queries)
}

/// As [`read_queries`], with options, and with the remarks about the file.
///
/// # Errors
/// If the input is unreadable or ambiguous.
///
/// ```
/// use planum_io::{Input, ReadOptions, read_queries_with};
///
/// let file = Input::bytes("trips.csv", "id,town1,town2\n7,Oslo,Bergen\n");
/// let (_, notes) = read_queries_with(file, &ReadOptions::default())?;
/// assert!(notes[0].to_string().contains("town1,town2"));
/// # Ok::<(), planum_io::Error>(())
/// ```
pub fn read_queries_with(
    input: Input,
    options: &ReadOptions,
) -> Result<(Queries, Vec<Note>), Error> {
    let (name, again) = (input.name().to_owned(), input.replayer()?);
    let options = &super::nodes::with_layer(&again, options, &["queries", "trips"]);
    let places = || {
        let rows = read_rows::<4>(again()?, options)?;
        let notes = rows.notes().to_vec();
        Ok((Queries::Places(rows), notes))
    };
    let all_rows = ReadOptions { keep_empty: true, ..options.clone() };
    let detected = detect::open(again()?, &all_rows).map_err(|fault| fault.in_file(&name))?;
    if detected.input.head.starts_with(b"version") {
        return places();
    }
    let features = match rows(&name, detected) {
        Ok(features) => features,
        Err(error) => return places().map_err(|_: Error| error),
    };
    let links = Links::new(&features);
    if features.has_vertices() || links.width() >= 4 && !links.has_named_ends() {
        return places();
    }
    let mut notes = features.notes.clone();
    let ends = links
        .sample()
        .ends(options, &mut notes)
        .map_err(|cause| Fault::new(cause).in_file(&name))?;
    let pair = |position| {
        let names = links
            .ends_of(position, ends)
            .map_err(|cause| links.fault(position, cause).in_file(&name))?;
        let source = features.get(position).source();
        Ok((names, source.line.unwrap_or(source.index + 1)))
    };
    Ok((
        Queries::Names(
            (0..features.len())
                .filter(|&row| !links.is_empty(row))
                .map(pair)
                .collect::<Result<_, Error>>()?,
        ),
        notes.all,
    ))
}
