//! CSV that a spreadsheet shows as data.

use super::shape::{self, Syntax, finite};
use crate::number::looks_numeric;
use crate::{Geometry, Number, OutputFeature, Value};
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

fn lone_point<T>(geometry: &Geometry<T>) -> Option<&[T; 2]> {
    let Geometry { points, lines, polygons } = geometry;
    points.first().filter(|_| points.len() == 1 && lines.is_empty() && polygons.is_empty())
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
    /// Writes the header that the `samples` need.
    pub fn start<T>(out: &mut dyn Write, samples: &[OutputFeature<T>]) -> io::Result<Self> {
        let all_points = samples.iter().all(|feature| lone_point(&feature.geometry).is_some());
        let own: &[&str] = if all_points { &["x", "y"] } else { &["wkt"] };
        let mut header: Vec<String> = own.iter().map(|&name| name.to_owned()).collect();
        let mut taken: HashSet<String> = header.iter().cloned().collect();
        let mut places = HashMap::<String, Vec<usize>>::new();
        for ((wanted, repeat), _) in samples.iter().flat_map(|feature| keyed(&feature.attributes)) {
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
        write_csv_record(out, &header)?;
        Ok(Self { all_points, width: header.len(), places })
    }

    pub fn write<T: Copy + Into<Number>>(
        &self,
        out: &mut dyn Write,
        feature: &OutputFeature<T>,
    ) -> io::Result<()> {
        let misfit = || {
            io::Error::new(
                io::ErrorKind::InvalidInput,
                "a feature does not fit the table's columns",
            )
        };
        let mut row = vec![String::new(); self.width];
        if self.all_points {
            let &[x, y] = lone_point(&feature.geometry).ok_or_else(misfit)?;
            (row[0], row[1]) = (finite(x)?.to_string(), finite(y)?.to_string());
        } else {
            let mut wkt = Vec::new();
            shape::write(&mut wkt, Syntax::Wkt, &feature.geometry)?;
            row[0] = String::from_utf8_lossy(&wkt).into_owned();
        }
        for ((name, repeat), value) in keyed(&feature.attributes) {
            row[*self
                .places
                .get(name)
                .and_then(|columns| columns.get(repeat))
                .ok_or_else(misfit)?] = value.to_text();
        }
        write_csv_record(out, &row)
    }
}
