//! Numbers, names and lists as people read them.

use std::io::{self, Write};

use crate::coordinate::Written;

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
    format!("{} {noun}{}", indicatif::HumanCount(count), if count == 1 { "" } else { "s" })
}

/// The shortest text that gives the number back, with no `.0`.
pub fn number(value: impl Written) -> String {
    match value.written().to_string() {
        text if text.ends_with("inf") => text.replace("inf", "more than 1.8e308"),
        text => text.strip_suffix(".0").unwrap_or(&text).to_owned(),
    }
}

/// A measure to six digits, for the caption of a plot.
pub fn rounded(value: f64) -> String {
    number(format!("{value:.5e}").parse().unwrap_or(value))
}

pub fn point<T: Written>(&[x, y]: &[T; 2]) -> String {
    format!("({}, {})", number(x), number(y))
}

/// Writes rows in aligned columns, and says how many were left out.
pub fn list<const N: usize>(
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
        let more = indicatif::HumanCount(left_out as u64);
        writeln!(out, "  and {more} more; --json or -o FILE gives all")?;
    }
    Ok(())
}
