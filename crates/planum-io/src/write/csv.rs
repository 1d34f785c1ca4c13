//! CSV that a spreadsheet shows as data.

use super::columns::Names;
use super::shape::{Syntax, Writable, finite};
use crate::base::number::looks_numeric;
use crate::base::value::Value;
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
        // Semicolons and tabs are delimiters to some readers, and `#` and `%` start a comment.
        if field.contains([',', '"', '\n', '\r', ';', '\t'])
            || field.starts_with(['#', '%'])
            || field.trim() != field
        {
            write!(out, "{comma}\"{guard}{}\"", field.replace('"', "\"\""))?;
        } else {
            write!(out, "{comma}{guard}{field}")?;
        }
    }
    writeln!(out)
}

/// How the geometries of a table are written.
#[derive(Debug, Clone, Copy, PartialEq)]
pub(super) enum Shapes {
    /// All are null.
    None,
    Points,
    Wkt,
}

/// The layout of a table of features.
#[derive(Debug)]
pub(super) struct Columns {
    shapes: Shapes,
    names: Names,
}

impl Columns {
    /// Writes the header that rows with these `attributes` need.
    pub fn start(
        out: &mut dyn Write,
        shapes: Shapes,
        attributes: impl Iterator<Item = impl AsRef<[(String, Value)]>>,
    ) -> io::Result<Self> {
        let mut names = Names::after(match shapes {
            Shapes::None => &[],
            Shapes::Points => &["x", "y"],
            Shapes::Wkt => &["wkt"],
        });
        attributes.for_each(|row| _ = names.add(row.as_ref()));
        write_csv_record(out, &names.all)?;
        Ok(Self { shapes, names })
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
        let mut row = vec![String::new(); self.names.all.len()];
        if geometry.is_null() {
        } else if self.shapes == Shapes::Points {
            let [x, y] = geometry.as_point().ok_or_else(misfit)?;
            (row[0], row[1]) = (finite(x)?.to_string(), finite(y)?.to_string());
        } else {
            let mut wkt = Vec::new();
            geometry.write(&mut wkt, Syntax::Wkt)?;
            row[0] = String::from_utf8_lossy(&wkt).into_owned();
        }
        for (column, (_, value)) in self.names.find(attributes).zip(attributes) {
            row[column.ok_or_else(misfit)?] = value.to_text();
        }
        write_csv_record(out, &row)
    }
}
