//! Numbers, names and lists as people read them.

use std::io::{self, Write};

use planum_io::Number;

use crate::Written;

/// The most items that a list shows on the terminal.
const MOST_LISTED: usize = 40;

/// Text from a file, with whatever could steer a terminal made visible.
pub fn printable(text: &str) -> String {
    let steers =
        |c: char| c.is_control() || matches!(c, '\u{2028}'..='\u{202e}' | '\u{2066}'..='\u{2069}');
    text.chars()
        .map(|c| if steers(c) { c.escape_default().to_string() } else { c.into() })
        .collect()
}

/// `1 corner`, `3,376 points`.
pub fn counted(count: impl TryInto<u64>, noun: &str) -> String {
    let count = count.try_into().unwrap_or(u64::MAX);
    format!("{} {noun}{}", grouped(count), if count == 1 { "" } else { "s" })
}

/// `3,376`.
pub(crate) fn grouped(count: u64) -> String {
    match count / 1000 {
        0 => count.to_string(),
        thousands => format!("{},{:03}", grouped(thousands), count % 1000),
    }
}

/// The shortest text that gives the number back, with no `.0`.
pub(crate) fn number(value: impl Into<Number>) -> String {
    match value.into().to_string() {
        text if text.ends_with("inf") => text.replace("inf", "more than 1.8e308"),
        text => text.strip_suffix(".0").unwrap_or(&text).to_owned(),
    }
}

/// A measure to six digits, for the caption of a plot.
pub(crate) fn rounded(value: f64) -> String {
    number(format!("{value:.5e}").parse::<f64>().unwrap_or(value))
}

/// `12.5 m`, `1,234.57 km`.
pub(crate) fn metres(length: f64) -> String {
    if length < 1e3 {
        format!("{} m", readable(length))
    } else {
        format!("{} km", readable(length / 1e3))
    }
}

pub(crate) fn square_metres(area: f64) -> String {
    if area.abs() < 1e6 {
        format!("{} m²", readable(area))
    } else {
        format!("{} km²", readable(area / 1e6))
    }
}

/// To six digits or to a whole number, with its thousands grouped.
fn readable(value: f64) -> String {
    let text = if value >= 1e5 { number(value.round()) } else { rounded(value) };
    let whole = &text[..text.find('.').unwrap_or(text.len())];
    whole.parse().map_or_else(|_| text.clone(), |count| grouped(count) + &text[whole.len()..])
}

pub(crate) fn point(point: [f64; 2]) -> String {
    Written::from(point).to_string()
}

/// Writes rows in aligned columns, and says how many were left out.
pub(crate) fn list<const N: usize>(
    out: &mut dyn Write,
    rows: impl ExactSizeIterator<Item = [String; N]>,
) -> io::Result<()> {
    let left_out = rows.len().saturating_sub(MOST_LISTED);
    let rows: Vec<_> = rows.take(MOST_LISTED).map(|row| row.map(|cell| printable(&cell))).collect();
    let width =
        |column: usize| rows.iter().map(|row| row[column].chars().count()).max().unwrap_or(0);
    let widths: [usize; N] = std::array::from_fn(width);
    for row in &rows {
        let cells = row.iter().zip(widths).filter(|&(_, width)| width > 0);
        let line: String =
            cells.map(|(cell, width)| format!("  {cell:0$}", width.min(60))).collect();
        writeln!(out, "{}", line.trim_end())?;
    }
    if left_out > 0 {
        let more = grouped(left_out as u64);
        writeln!(out, "  and {more} more; --json or -o FILE gives all")?;
    }
    Ok(())
}
