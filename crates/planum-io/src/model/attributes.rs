//! What a file holds beside its coordinates, kept as found and decoded when asked for.

use crate::base::note::NoteKind;
use crate::base::options::{Column, position};
use crate::base::value::Value;
use std::borrow::Cow;
use std::fmt::Debug;
use std::sync::Arc;

/// Where an item came from.
#[derive(Debug, Clone, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Source {
    /// Its index, from 0: the data row of a table or array (skipped rows keep their numbers), or
    /// the vertex or edge in file order.
    pub index: u64,
    /// The line, from 1, on which its row or feature starts. In a workbook it is the
    /// sheet's row. Other binary files have none.
    pub line: Option<u64>,
    /// In a geometry file, its feature, from 0. Skipped features keep their numbers.
    pub feature: Option<u64>,
    /// The name of its row or feature.
    pub name: Option<String>,
}

/// What a `.poly` file says beside its shapes: which region is to be triangulated.
///
/// ```
/// use planum_io::{Input, PlanarGraph, ReadOptions, read_features};
///
/// let file = Input::bytes("a.poly", "2 2 0 0\n1 0 0\n2 4 0\n1 0\n1 1 2\n0\n");
/// let features = read_features(file, &ReadOptions::default())?;
/// assert_eq!(features.planar_graph(), Some(&PlanarGraph::new(2, vec![[0, 1]], Vec::new())));
/// # Ok::<(), planum_io::Error>(())
/// ```
#[derive(Debug, Clone, PartialEq)]
#[non_exhaustive]
pub struct PlanarGraph {
    /// How many vertices it has. They are the first features.
    pub vertices: usize,
    /// Pairs of vertices, counted from 0.
    pub segments: Vec<[usize; 2]>,
    /// A point in each face that is left out.
    pub holes: Vec<[f64; 2]>,
}

impl PlanarGraph {
    /// The graph with these fields.
    pub fn new(vertices: usize, segments: Vec<[usize; 2]>, holes: Vec<[f64; 2]>) -> Self {
        Self { vertices, segments, holes }
    }
}

/// Gives the items that were kept their numbers in the file.
#[derive(Debug, Default)]
pub(crate) struct Numbering {
    pub first: u64,
    /// For each skipped item, the number of those kept before it, and why it was skipped.
    pub skipped: Vec<(usize, NoteKind)>,
}

impl Numbering {
    pub fn index(&self, position: usize) -> u64 {
        self.first + (position + self.skipped.partition_point(|&(kept, _)| kept <= position)) as u64
    }
}

/// Consecutive records of a file, skipped ones included, in the form of its format. `row` counts
/// from the first of them. A format with columns gives values; any other gives attributes itself.
pub(crate) trait Records: Debug + Send + Sync {
    /// Its name, where no one column has the names.
    fn name(&self, _row: usize) -> Option<String> {
        None
    }

    /// What the file identifies it by, apart from its attributes.
    fn id(&self, _row: usize) -> Option<Value> {
        None
    }

    fn planar_graph(&self) -> Option<&PlanarGraph> {
        None
    }

    /// Whether it starts as a comment does.
    fn is_marked(&self, _row: usize) -> bool {
        false
    }

    /// The names of the columns, where only the records know them.
    fn keys(&self) -> Option<&[String]> {
        None
    }

    fn line(&self, _row: usize) -> Option<u64> {
        None
    }

    /// One value for each column; `None` unless all were read.
    fn values(&self, _row: usize) -> Option<Vec<Value>> {
        None
    }

    /// The value in a column from 0; `None` if there is no such column.
    fn value(&self, _row: usize, _column: usize) -> Option<Value> {
        None
    }

    /// Some columns as a text table would have them.
    fn cells(&self, row: usize, columns: &[usize]) -> Vec<String> {
        let text = |value| match value {
            Value::Float(value) => format!("{value:?}"),
            other => other.into_text(),
        };
        columns.iter().map(|&column| self.value(row, column).map_or(String::new(), text)).collect()
    }

    fn attributes(&self, row: usize, header: &Header) -> Vec<(String, Value)> {
        let values = self.values(row).into_iter().flatten().enumerate();
        let kept = values.filter(|&(column, _)| Some(column) != header.geometry);
        kept.map(|(column, value)| (header.key(column).into_owned(), value)).collect()
    }

    fn attribute(&self, row: usize, header: &Header, column: &Column) -> Option<Value> {
        self.value(row, header.find(column).filter(|&column| Some(column) != header.geometry)?)
    }
}

#[derive(Debug, Default, Clone)]
pub(crate) struct Header {
    pub names: Option<Arc<[String]>>,
    /// The column of geometries, which is no attribute.
    pub geometry: Option<usize>,
    /// The column that names the rows.
    pub name: Option<usize>,
    /// The columns that hold coordinates or geometries, each with the word for what.
    pub roles: Vec<(usize, &'static str)>,
}

impl Header {
    pub fn new(names: Option<&[String]>, name: Option<usize>) -> Self {
        Self { names: names.map(Arc::from), name, ..Self::default() }
    }

    pub fn key(&self, column: usize) -> Cow<'_, str> {
        match self.names.as_ref().and_then(|names| names.get(column)) {
            Some(name) if !name.is_empty() => name.into(),
            _ => format!("column{}", column + 1).into(),
        }
    }

    fn find(&self, column: &Column) -> Option<usize> {
        match column {
            Column::Number(number) => number.checked_sub(1),
            Column::Name(name) => position(self.names.iter().flat_map(|all| all.iter()), name)
                .or_else(|| {
                    let column =
                        name.get("column".len()..)?.parse::<usize>().ok()?.checked_sub(1)?;
                    self.key(column).eq_ignore_ascii_case(name).then_some(column)
                }),
        }
    }
}

/// The records of a file, or of one chunk.
#[derive(Debug, Default)]
pub(crate) struct Attributes {
    pub header: Header,
    /// Which of a format's kinds it is, if that has several.
    pub dialect: Option<&'static str>,
    /// In file order, each with the index of its first record.
    pub blocks: Vec<(u64, Arc<dyn Records>)>,
}

// Records never change, except for caches that are filled at once or not at all.
impl std::panic::UnwindSafe for Attributes {}
impl std::panic::RefUnwindSafe for Attributes {}

impl Attributes {
    /// The block that holds the record with this index in the file, and its row there.
    pub fn find(&self, index: u64) -> Option<(&dyn Records, usize)> {
        let after = self.blocks.partition_point(|&(first, _)| first <= index);
        let (first, records) = self.blocks[..after].last()?;
        Some((&**records, (index - first) as usize))
    }

    pub fn source(&self, index: u64) -> Source {
        let found = self.find(index).map(|(records, row)| {
            let named = |column| records.value(row, column)?.to_name();
            (records.line(row), self.header.name.map_or_else(|| records.name(row), named))
        });
        let (line, name) = found.unwrap_or_default();
        Source { index, line, feature: None, name }
    }
}
