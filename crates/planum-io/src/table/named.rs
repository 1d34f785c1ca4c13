//! The rules for a table's columns, applied to formats that store their own columns.

use super::Record;
use super::columns::Sample;
use crate::ReadOptions;
use crate::error::Fault;
use crate::note::Notes;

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
