//! Networks from the rows or features of any format: edges between named nodes, or lines.

use super::courses::Courses;
use super::edges::EdgeList;
use crate::base::error::{Error, Fault, quoted};
use crate::base::note::{Note, NoteKind, Notes};
use crate::base::options::{Column, ReadOptions};
use crate::base::text::is_blank;
use crate::model::attributes::Header;
use crate::model::features::Features;
use crate::table::{Costs, Sample, WayReader, Ways, named_ends};

/// The attributes of features, as a table.
pub(crate) struct Links<'a> {
    features: &'a Features,
    names: Option<&'a [String]>,
    width: usize,
    has_numbered_ends: std::cell::OnceCell<bool>,
}

impl<'a> Links<'a> {
    pub fn new(features: &'a Features) -> Self {
        let first = features.attributes.blocks.first().map(|(_, records)| &**records);
        let names = features.attributes.header.names.as_deref().or_else(|| first?.keys());
        let unnamed = || {
            features
                .record(0)
                .and_then(|(records, row)| records.values(row))
                .map_or(2, |all| all.len())
        };
        Self {
            features,
            names,
            width: names.map_or_else(unnamed, <[_]>::len),
            has_numbered_ends: Default::default(),
        }
    }

    pub fn width(&self) -> usize {
        self.width
    }

    /// What attributes call the columns.
    pub fn names(&self) -> Vec<String> {
        let header = Header::new(self.names, None);
        let width =
            if self.features.record(0).is_none() && self.names.is_none() { 0 } else { self.width };
        (0..width).map(|column| header.key(column).into_owned()).collect()
    }

    pub fn has_named_ends(&self) -> bool {
        self.names.and_then(named_ends).is_some()
    }

    fn cells(&self, position: usize, columns: &[usize]) -> Vec<String> {
        let found = self.features.record(position);
        found.map_or_else(
            || vec![String::new(); columns.len()],
            |(records, row)| records.cells(row, columns),
        )
    }

    pub fn sample(&self) -> Sample<'a> {
        let all: Vec<usize> = (0..self.width).collect();
        Sample::new(
            self.names,
            self.width,
            (0..self.features.len()).map(|position| self.cells(position, &all)),
        )
    }

    pub fn fault(&self, position: usize, cause: String) -> Fault {
        match self.features.get(position).source() {
            source if source.line.is_some() => Fault { line: source.line, ..Fault::new(cause) },
            source => Fault::new(format!("row {}: {cause}", source.index)),
        }
    }

    /// The names of a row's two nodes.
    pub fn ends_of(&self, position: usize, ends: [usize; 2]) -> Result<[String; 2], String> {
        self.names_in(&self.cells(position, &ends), ends).map(|names| names.map(str::to_owned))
    }

    /// Whether a row has nothing at all, as those that Excel leaves below a table.
    pub fn is_empty(&self, position: usize) -> bool {
        self.cells(position, &(0..self.width).collect::<Vec<_>>())
            .iter()
            .all(|cell| cell.trim().is_empty())
    }

    fn has_numbered_ends(&self, ends: [usize; 2]) -> bool {
        *self.has_numbered_ends.get_or_init(|| {
            let sample = self.sample();
            ends.iter().all(|&end| sample.holds_numbers(end))
        })
    }

    fn names_in<'c>(&self, cells: &'c [String], ends: [usize; 2]) -> Result<[&'c str; 2], String> {
        let names = [cells[0].trim(), cells[1].trim()];
        // `NA` may be a name, but not among numbers.
        let is_missing = |end: usize| {
            is_blank(names[end].as_bytes())
                && (["", "\\N", "NULL", "<NA>"].contains(&names[end])
                    || self.has_numbered_ends(ends))
        };
        let Some(blank) = (0..2).find(|&end| is_missing(end)) else { return Ok(names) };
        let label =
            self.names.and_then(|names| names.get(ends[blank])).filter(|name| !name.is_empty());
        let label = label.cloned().unwrap_or_else(|| format!("column {}", ends[blank] + 1));
        Err(format!("{label} is blank, but an edge needs both ends"))
    }

    /// Calls `visit` with each row's position, the cells of its `ends` and its ways, or their fault.
    fn each_row(
        &self,
        ends: &[usize],
        costs: &Costs,
        notes: &mut Notes,
        mut visit: impl FnMut(usize, &[String], Result<Ways, String>, &mut Notes) -> Result<(), Fault>,
    ) -> Result<(), Fault> {
        let (columns, rows) = ([ends, &costs.columns()].concat(), 0..self.features.len());
        let any = |column, test: &dyn Fn(&str) -> bool| {
            rows.clone().any(|at| test(&self.cells(at, &[column])[0]))
        };
        let reader = WayReader::new(costs, &any);
        for position in rows.clone() {
            let cells = self.cells(position, &columns);
            let ways = reader.read(|column| {
                &cells[columns.iter().position(|&known| known == column).unwrap_or(0)]
            });
            visit(position, &cells, ways, notes)?;
        }
        reader.remark().into_iter().for_each(|remark| notes.assume(remark));
        Ok(())
    }

    /// The columns of the ends. Lines need none, and have them only if their names say so and their
    /// shapes agree; with `--columns` of one name they are joined by their shapes alone.
    fn find_ends(
        &self,
        options: &ReadOptions,
        notes: &mut Notes,
    ) -> Result<Option<[usize; 2]>, Fault> {
        let has_shapes = self.features.has_vertices()
            || self.names.is_none() && self.features.attributes.blocks.is_empty();
        if !has_shapes || options.columns.len() > 1 {
            return self.sample().ends(options, notes).map(Some).map_err(Fault::new);
        }
        let Some((ends, is_certain)) =
            self.names.and_then(named_ends).filter(|_| options.columns.is_empty())
        else {
            return Ok(None);
        };
        let mut nodes = EdgeList::default();
        let pair = |position| {
            self.ends_of(position, ends).ok().map(|names| names.map(|name| nodes.add(&name)))
        };
        let pairs: Vec<_> = (0..self.features.len()).map(pair).collect();
        let is_filled = 2 * pairs.iter().flatten().count() > pairs.len();
        let names = self.sample().list(&ends);
        let is_fraction =
            |name: &String| name.parse::<f64>().is_ok_and(|value| value.fract() != 0.0);
        let are_names = is_filled
            && !nodes.names().iter().any(is_fraction)
            && !Courses::are_constant(self.features, &pairs);
        if are_names && (is_certain || Courses::agree(self.features, &pairs)) {
            if Courses::disagree(self.features, &pairs) {
                notes.assume(format!("joined the edges by {names}, though their lines do not meet; --columns with the geometry's column joins the lines"));
            }
            return Ok(Some(ends));
        }
        notes.assume(format!("joined the lines where they share a vertex; --columns {names} joins them by those names"));
        Ok(None)
    }
}

/// The edges between the named nodes of some features, or the features if they are only lines.
pub(crate) fn edge_list(
    mut features: Features,
    options: &ReadOptions,
    weight: Option<&Column>,
) -> Result<Result<EdgeList, Features>, Fault> {
    let (mut notes, mut list) = (std::mem::take(&mut features.notes), EdgeList::default());
    let links = Links::new(&features);
    let Some(ends) = links.find_ends(options, &mut notes)? else {
        features.notes = notes;
        return Ok(Err(features));
    };
    let has_lines = features.has_vertices();
    let costs = links
        .sample()
        .costs(Some(ends), has_lines, weight, options, &mut notes)
        .map_err(Fault::new)?;
    (list.is_weighted, list.one_way) =
        (costs.weight.is_some(), costs.has_directions().then(Vec::new));
    list.roles = [(ends[0], "from"), (ends[1], "to")].into_iter().chain(costs.roles()).collect();
    let (mut pairs, mut rows, mut marked) =
        (vec![None; if has_lines { features.len() } else { 0 }], Vec::new(), Vec::new());
    let mut add = |list: &mut EdgeList,
                   position: usize,
                   cells: &[String],
                   ways: Result<Ways, String>,
                   notes: &mut Notes| {
        let added = links.names_in(cells, ends).and_then(|names| {
            let [from, to] = names.map(|name| quoted(name.as_bytes()));
            let ways = ways.map_err(|cause| format!("the edge from {from} to {to}: {cause}"))?;
            let nodes = names.map(|name| list.add(name));
            pairs.get_mut(position).into_iter().for_each(|pair| *pair = Some(nodes));
            list.link(nodes, ways, |is_reversed| {
                rows.extend(has_lines.then_some((position, is_reversed)))
            });
            Ok(())
        });
        added
            .or_else(|cause| notes.skip_or_fail(options.skip_invalid, links.fault(position, cause)))
    };
    links.each_row(&ends, &costs, &mut notes, |position, cells, ways, notes| {
        let is_marked = |end: usize| cells[end].starts_with(['#', '%']);
        let is_doubtful = |end: usize| ends[end] == 0 && is_marked(end) && !is_marked(1 - end);
        match (0..2).find(|&end| is_doubtful(end)) {
            Some(end)
                if features
                    .record(position)
                    .is_some_and(|(records, row)| records.is_marked(row)) =>
            {
                marked.push((position, end, cells.to_vec(), ways));
                Ok(())
            }
            _ if cells[0].is_empty() && links.is_empty(position) => Ok(()),
            _ => add(&mut list, position, cells, ways, notes),
        }
    })?;
    // `#2,C,1` is an edge if there is a node `#2`, and otherwise one that was put out of use.
    for (position, end, cells, ways) in marked {
        if list.known(cells[end].trim()).is_some() {
            add(&mut list, position, &cells, ways, &mut notes)?;
        } else {
            notes.count(NoteKind::CommentedRows, features.get(position).source().line);
        }
    }
    list.notes = notes;
    list.note_near_duplicates();
    list.courses = has_lines.then(|| Courses::new(features.column().clone(), &pairs, rows));
    list.features = Some(features).filter(|_| options.keep_empty);
    Ok(Ok(list))
}

/// What it costs to go along each line of a network. See [`line_costs`] for an example.
#[derive(Debug, Clone, PartialEq)]
#[non_exhaustive]
pub struct LineCosts {
    /// For each feature, from its first vertex to its last and back.
    pub ways: Vec<Ways>,
    /// Whether those are weights. If not, they only say which ways are open.
    pub is_weighted: bool,
    /// What was assumed.
    pub notes: Vec<Note>,
}

/// Reads the directions of [lines](crate::Map::Lines) from their attributes, and their weights if
/// `weight` names a column. With `options.skip_invalid`, a line whose are unreadable is closed.
///
/// # Errors
/// If there is no such column, or a value is unreadable or negative. `file` is for the message.
///
/// ```
/// use planum_io::{Input, ReadOptions, line_costs, read_features};
///
/// let (text, options) = ("oneway,wkt\n-1,\"LINESTRING (0 0, 1 0)\"\n", ReadOptions::default());
/// let roads = read_features(Input::bytes("roads.csv", text), &options)?;
/// assert_eq!(line_costs("roads.csv", &roads, &options, None)?.ways, [[None, Some(1.0)]]);
/// # Ok::<(), planum_io::Error>(())
/// ```
pub fn line_costs(
    file: &str,
    features: &Features,
    options: &ReadOptions,
    weight: Option<&Column>,
) -> Result<LineCosts, Error> {
    let (links, mut notes, mut all) = (Links::new(features), Notes::default(), Vec::new());
    let costs = links.sample().costs(None, true, weight, options, &mut notes);
    let costs = costs.map_err(|cause| Fault::new(cause).in_file(file))?;
    let read = links.each_row(&[], &costs, &mut notes, |position, _, ways, notes| {
        all.push(*ways.as_ref().unwrap_or(&[None; 2]));
        ways.map(drop)
            .or_else(|cause| notes.skip_or_fail(options.skip_invalid, links.fault(position, cause)))
    });
    read.map_err(|fault| fault.in_file(file))?;
    Ok(LineCosts { ways: all, is_weighted: costs.weight.is_some(), notes: notes.all })
}
