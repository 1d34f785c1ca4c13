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

fn cell(value: &Value) -> String {
    match value {
        Value::Bool(value) => value.to_string(),
        Value::Int(value) => value.to_string(),
        Value::Float(value) if value.is_finite() => format!("{value:?}"),
        Value::Null | Value::Float(_) => String::new(),
        Value::Text(text) | Value::Json(text) => text.clone(),
    }
}

/// Each attribute under a key that tells repeats of a name apart.
fn keyed(attributes: &[(String, Value)]) -> impl Iterator<Item = ((&str, usize), &Value)> {
    let mut seen = HashMap::new();
    attributes.iter().map(move |(name, value)| {
        let repeat = *seen.entry(name).and_modify(|count| *count += 1).or_insert(0);
        ((name.as_str(), repeat), value)
    })
}

pub(super) fn write<T: Copy + Into<Number>>(
    out: &mut dyn Write,
    features: &[OutputFeature<T>],
) -> io::Result<()> {
    let is_point =
        |g: &Geometry<T>| g.points.len() == 1 && g.lines.is_empty() && g.polygons.is_empty();
    let all_points = features.iter().all(|feature| is_point(&feature.geometry));
    let own: &[&str] = if all_points { &["x", "y"] } else { &["wkt"] };
    let mut header: Vec<String> = own.iter().map(|&name| name.to_owned()).collect();
    let mut taken: HashSet<String> = header.iter().cloned().collect();
    let mut columns = HashMap::new();
    for (key, _) in features.iter().flat_map(|feature| keyed(&feature.attributes)) {
        columns.entry(key).or_insert_with(|| {
            let (mut name, mut copy) = (key.0.to_owned(), 1);
            while !taken.insert(name.to_lowercase()) {
                copy += 1;
                name = format!("{}_{copy}", key.0);
            }
            header.push(name);
            header.len() - 1
        });
    }
    write_csv_record(out, &header)?;
    for feature in features {
        let mut row = vec![String::new(); header.len()];
        if all_points {
            let [x, y] = feature.geometry.points[0];
            (row[0], row[1]) = (finite(x)?.to_string(), finite(y)?.to_string());
        } else {
            let mut wkt = Vec::new();
            shape::write(&mut wkt, Syntax::Wkt, &feature.geometry)?;
            row[0] = String::from_utf8_lossy(&wkt).into_owned();
        }
        keyed(&feature.attributes).for_each(|(key, value)| row[columns[&key]] = cell(value));
        write_csv_record(out, &row)?;
    }
    Ok(())
}
