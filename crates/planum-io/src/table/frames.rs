//! The rules for columns, for tables that are not in files.

use super::coordinates::Coordinates;
use super::costs::{Costs, WayReader, Ways};
use super::sample::Sample;
use crate::base::error::{Error, Fault};
use crate::base::note::{Note, Notes};
use crate::base::options::{ReadOptions, Want};

fn refuse(cause: String) -> Error {
    Fault::new(cause).in_file("the table")
}

/// Finds the coordinates of a table that is not in a file, by the rules for files.
///
/// `sample` holds its first rows as text, with a null as empty text; 100 are looked at. The answer is
/// `count` columns from 0, x before y; or some other number of them, if they hold geometries, pairs
/// or the parts of angles; and what was assumed.
///
/// # Errors
/// If `count` is not 2, 4 or 8, or the rules give no answer or two.
///
/// ```
/// let header = ["name", "lat", "lon"].map(String::from);
/// let sample = [["Oslo", "59.9", "10.7"].map(String::from).to_vec()];
/// let (columns, notes) = planum_io::find_columns(&header, &sample, 2)?;
/// assert_eq!((columns, notes[0].kind), (vec![2, 1], planum_io::NoteKind::LonLat));
/// # Ok::<(), planum_io::Error>(())
/// ```
pub fn find_columns(
    header: &[String],
    sample: &[Vec<String>],
    count: usize,
) -> Result<(Vec<usize>, Vec<Note>), Error> {
    if ![2, 4, 8].contains(&count) {
        return Err(refuse(format!("a row has 2, 4 or 8 coordinates, not {count}")));
    }
    let (sample, mut notes) = (Sample::named(header, sample.iter().cloned()), Notes::default());
    let found = sample.coordinates(Want::Rows(count), &ReadOptions::default(), &mut notes);
    Ok((Coordinates::columns(&found.map_err(refuse)?), notes.all))
}

/// The columns of an edge list, counted from 0. See [`find_edge_columns`] for an example.
#[derive(Debug, Clone, PartialEq, Eq)]
#[non_exhaustive]
pub struct EdgeColumns {
    /// Those that name the nodes from which and to which an edge runs.
    pub ends: [usize; 2],
    /// That of the weights, if there is one.
    pub weight: Option<usize>,
    /// Whether some column says which ways the edges go.
    pub has_directions: bool,
    /// What was assumed.
    pub notes: Vec<Note>,
    costs: Costs,
}

impl EdgeColumns {
    /// The ways of each edge, where `column` gives all of a column's cells as text.
    /// See [`find_edge_columns`] for an example.
    ///
    /// # Errors
    /// If a weight or a direction is unreadable. The cause names its row, from 0.
    pub fn ways(&self, column: impl FnMut(usize) -> Vec<String>) -> Result<Vec<Ways>, Error> {
        let used = self.costs.columns();
        let columns: Vec<_> = used.iter().copied().map(column).collect();
        let of = |column| &columns[used.iter().position(|&known| known == column).unwrap_or(0)];
        let any = |column, test: &dyn Fn(&str) -> bool| of(column).iter().any(|cell| test(cell));
        let reader = WayReader::new(&self.costs, &any);
        let read = |row| {
            let ways = reader.read(|column| of(column).get(row).map_or("", String::as_str));
            ways.map_err(|cause| refuse(format!("row {row}: {cause}")))
        };
        (0..columns.first().map_or(0, Vec::len)).map(read).collect()
    }
}

/// Finds the columns of an edge list that is not in a file, by the rules for files.
///
/// `sample` is as for [`find_columns`].
///
/// # Errors
/// If there are fewer than two columns, or two could be the weight.
///
/// ```
/// let header = ["id", "source", "target", "cost", "reverse_cost"].map(String::from);
/// let row = ["1", "20", "30", "4", "-1"].map(String::from).to_vec();
/// let columns = planum_io::find_edge_columns(&header, &[row.clone()])?;
/// assert_eq!((columns.ends, columns.weight, columns.has_directions), ([1, 2], Some(3), true));
/// assert_eq!(columns.ways(|column| vec![row[column].clone()])?, [[Some(4.0), None]]);
/// # Ok::<(), planum_io::Error>(())
/// ```
pub fn find_edge_columns(header: &[String], sample: &[Vec<String>]) -> Result<EdgeColumns, Error> {
    let sample = Sample::named(header, sample.iter().cloned());
    let (options, mut notes) = (ReadOptions::default(), Notes::default());
    let ends = sample.ends(&options, &mut notes).map_err(refuse)?;
    let costs = sample.costs(Some(ends), false, None, &options, &mut notes).map_err(refuse)?;
    let (weight, has_directions) = (costs.weight, costs.has_directions());
    Ok(EdgeColumns { ends, weight, has_directions, notes: notes.all, costs })
}
