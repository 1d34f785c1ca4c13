//! CSV that a spreadsheet shows as data.

use super::shape::{Syntax, Writable, finite};
use crate::base::number::looks_numeric;
use crate::base::value::Value;
use std::collections::{HashMap, HashSet};
use std::io::{self, Write};

/// Writes one CSV record, quoting as needed.
///
/// A field that a spreadsheet would run as a formula (it starts with `=`, `+`, `-` or `@` and is
/// not a number) gets an apostrophe in front.
///
/// # Errors
/// Those of the writer.
///
/// ```
/// let mut out = Vec::new();
/// planum_io::write_csv_record(&mut out, ["-1.5", "=A1", "a,b"])?;
/// assert_eq!(out, b"-1.5,'=A1,\"a,b\"\n");
/// # Ok::<(), std::io::Error>(())
/// ```
pub fn write_csv_record(
    out: &mut dyn Write,
    fields: impl IntoIterator<Item = impl AsRef<str>>,
) -> io::Result<()> {
    for (position, field) in fields.into_iter().enumerate() {
        let field = field.as_ref();
        let is_formula = field.trim_start().starts_with(['=', '+', '-', '@'])
            && !looks_numeric(field.as_bytes());
        let guard = if is_formula || field.starts_with(['\t', '\r']) { "'" } else { "" };
        let comma = if position > 0 { "," } else { "" };
        // Semicolons and tabs are delimiters to some readers, and `#` starts a comment.
        if field.contains([',', '"', '\n', '\r', ';', '\t'])
            || field.starts_with('#')
            || field.trim() != field
        {
            write!(out, "{comma}\"{guard}{}\"", field.replace('"', "\"\""))?;
        } else {
            write!(out, "{comma}{guard}{field}")?;
        }
    }
    writeln!(out)
}

/// Each attribute under a key that tells repeats of a name apart.
fn keyed(attributes: &[(String, Value)]) -> impl Iterator<Item = ((&str, usize), &Value)> {
    let mut seen = HashMap::new();
    attributes.iter().map(move |(name, value)| {
        let repeat = *seen.entry(name).and_modify(|count| *count += 1).or_insert(0);
        ((name.as_str(), repeat), value)
    })
}

/// The layout of a table of features.
#[derive(Debug)]
pub(super) struct Columns {
    all_points: bool,
    width: usize,
    /// For each attribute name, the column of each of its repeats.
    places: HashMap<String, Vec<usize>>,
}

impl Columns {
    /// Writes the header that rows with these `attributes` need.
    pub fn start(
        out: &mut dyn Write,
        all_points: bool,
        attributes: impl Iterator<Item = impl AsRef<[(String, Value)]>>,
    ) -> io::Result<Self> {
        let own: &[&str] = if all_points { &["x", "y"] } else { &["wkt"] };
        let mut header: Vec<String> = own.iter().map(|&name| name.to_owned()).collect();
        let mut taken: HashSet<String> = header.iter().cloned().collect();
        let mut places = HashMap::<String, Vec<usize>>::new();
        for row in attributes {
            for ((wanted, repeat), _) in keyed(row.as_ref()) {
                if places.get(wanted).is_none_or(|columns| columns.len() <= repeat) {
                    let (mut name, mut copy) = (wanted.to_owned(), repeat.max(1));
                    while !taken.insert(name.to_lowercase()) {
                        copy += 1;
                        name = format!("{wanted}_{copy}");
                    }
                    places.entry(wanted.to_owned()).or_default().push(header.len());
                    header.push(name);
                }
            }
        }
        write_csv_record(out, &header)?;
        Ok(Self { all_points, width: header.len(), places })
    }

    pub fn write(
        &self,
        out: &mut dyn Write,
        geometry: &impl Writable,
        attributes: &[(String, Value)],
    ) -> io::Result<()> {
        let misfit = || {
            io::Error::new(
                io::ErrorKind::InvalidInput,
                "a feature does not fit the table's columns",
            )
        };
        let mut row = vec![String::new(); self.width];
        if self.all_points {
            let [x, y] = geometry.as_point().ok_or_else(misfit)?;
            (row[0], row[1]) = (finite(x)?.to_string(), finite(y)?.to_string());
        } else {
            let mut wkt = Vec::new();
            geometry.write(&mut wkt, Syntax::Wkt)?;
            row[0] = String::from_utf8_lossy(&wkt).into_owned();
        }
        for ((name, repeat), value) in keyed(attributes) {
            row[*self
                .places
                .get(name)
                .and_then(|columns| columns.get(repeat))
                .ok_or_else(misfit)?] = value.to_text();
        }
        write_csv_record(out, &row)
    }
}
