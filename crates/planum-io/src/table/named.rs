//! The rules for a table's columns, applied to formats that store their own columns.

use super::Record;
use super::columns::Sample;
use crate::base::error::{Error, Fault};
use crate::base::note::{Note, Notes};
use crate::base::options::ReadOptions;

/// How many rows are enough to judge the columns by.
pub(crate) const SAMPLE_ROWS: usize = 100;

/// Appends a field of CSV, quoted where it needs to be.
pub(crate) fn push_field(text: &mut String, field: &str) {
    if field.contains([',', '"', '\n', '\r']) || field.trim_ascii() != field {
        text.extend(["\"", &field.replace('"', "\"\""), "\""]);
    } else {
        text.push_str(field);
    }
}

/// Finds the coordinates of a table that is not in a file, by the rules for files.
///
/// `sample` holds its first rows as text, with a null as empty text; 100 are looked at. The answer is
/// `count` columns from 0, x before y, or one column of WKT; and what was assumed.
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
    let mut notes = Notes::default();
    let columns = if [2, 4, 8].contains(&count) {
        let named = Named::new(header, sample.iter().cloned());
        named.coordinates(count, &ReadOptions::default(), &mut notes)
    } else {
        Err(Fault::new(format!("a row has 2, 4 or 8 coordinates, not {count}")))
    };
    Ok((columns.map_err(|fault| fault.in_file("the table"))?, notes.0))
}

/// Column names with the first rows under them.
pub(crate) struct Named<'a> {
    header: &'a [String],
    text: String,
    rows: Vec<Record>,
}

impl<'a> Named<'a> {
    pub fn new(header: &'a [String], rows: impl Iterator<Item = Vec<String>>) -> Self {
        let mut named = Self { header, text: String::new(), rows: Vec::new() };
        for row in rows.take(SAMPLE_ROWS) {
            let (start, mut record) = (named.text.len(), Record::default());
            for field in row {
                push_field(&mut named.text, &field);
                named.text.push(',');
            }
            named.text.push('\n');
            record.split(named.text.as_bytes(), start, b',');
            named.rows.push(record);
        }
        named
    }

    fn sample(&self) -> Sample<'_> {
        let (text, rows) = (self.text.as_bytes(), self.rows.iter().collect());
        Sample { text, rows, header: Some(self.header), width: self.header.len() }
    }

    /// The `count` coordinate columns, or one column of geometries.
    pub fn coordinates(
        &self,
        count: usize,
        options: &ReadOptions,
        notes: &mut Notes,
    ) -> Result<Vec<usize>, Fault> {
        self.sample().choose(count, options, notes).map_err(Fault::new)
    }

    /// The column that names the rows.
    pub fn name(&self, taken: &[usize], options: &ReadOptions) -> Result<Option<usize>, Fault> {
        self.sample().name_column(taken, options).map_err(Fault::new)
    }
}
